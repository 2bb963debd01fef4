// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SCK sets, their subsets, and security profiles: clauses 5.1.1 and 6.4. */
#include <stdlib.h>

#include "lib/secret.h"
#include "protocol/dmo/cipher.h"

/* Table 6.2. Types 3 and 6 leave SCK 29 and 30 in no subset. */
static const struct grouping {
	u8 nr_subsets, size;
} groupings[] = {
	{ 1, 30 }, { 2, 15 }, { 3, 10 }, { 4, 7 },  { 5, 6 },
	{ 6, 5 },  { 7, 4 },  { 10, 3 }, { 15, 2 }, { 30, 1 },
};

int tetra_dmo_check_key(struct tetrasec_dmo *dmo,
			const struct tetrasec_key *key)
{
	if (key && !key->serial && key->size && key->size != TETRASEC_CK_SIZE &&
	    key->size != TETRASEC_CKX_SIZE)
		return tetra_fail(
			dmo->ctx, -EINVAL,
			"sck: %u bytes given, but an SCK has %d and an SCKX %d",
			key->size, TETRASEC_CK_SIZE, TETRASEC_CKX_SIZE);
	return tetra_check_key(dmo->ctx, "sck", key, key ? key->size : 0);
}

/* NULL is no key. The copy passes through vector registers. */
void tetra_dmo_copy_key(struct tetrasec_key *to,
			const struct tetrasec_key *from)
{
	if (from)
		*to = *from;
	else
		tetrasec_wipe(to, sizeof(*to));
	tetra_scrub(0, TETRA_SHALLOW);
}

static bool same_key(const struct tetrasec_key *a, const struct tetrasec_key *b)
{
	if (a->serial || b->serial)
		return a->serial == b->serial;
	return a->size == b->size &&
	       tetrasec_equal(a->bytes, b->bytes, a->size);
}

bool tetra_dmo_has_key(const struct tetrasec_dmo *dmo,
		       const struct tetrasec_key *key)
{
	const struct tetra_dmo_set *set;
	u32 sckn;

	for (set = dmo->sets; set; set = set->next)
		for (sckn = 0; sckn < TETRA_DMO_NR_SCKS; sckn++)
			if (same_key(&set->keys[sckn], key))
				return true;
	return false;
}

struct tetra_dmo_set *tetra_dmo_find_set(const struct tetrasec_dmo *dmo,
					 u32 mni)
{
	struct tetra_dmo_set *set = dmo->sets;

	while (set && set->mni != mni)
		set = set->next;
	return set;
}

static int make_set(struct tetrasec_dmo *dmo, u32 mni,
		    struct tetra_dmo_set **set)
{
	if (tetra_check_range(dmo->ctx, "mni", mni, 0, TETRASEC_DMO_OPEN_MNI))
		return -EINVAL;
	*set = tetra_dmo_find_set(dmo, mni);
	if (*set)
		return 0;
	*set = calloc(1, sizeof(**set));
	if (!*set) {
		tetra_fail_system(dmo->ctx, -ENOMEM, "make an SCK set");
		return -ENOMEM;
	}
	(*set)->mni = mni;
	(*set)->next = dmo->sets;
	dmo->sets = *set;
	return 0;
}

void tetra_dmo_free_sets(struct tetrasec_dmo *dmo)
{
	struct tetra_dmo_set *set;

	while ((set = dmo->sets)) {
		dmo->sets = set->next;
		free(set->entries);
		tetrasec_wipe(set, sizeof(*set));
		free(set);
	}
}

static int check_sckn(struct tetrasec_dmo *dmo, u32 sckn)
{
	if (sckn < TETRA_DMO_NR_SCKS)
		return 0;
	return tetra_fail(
		dmo->ctx, -EINVAL,
		"sckn: %u is out of range, 0 to 29; SCK 31 and 32 are reserved for trunked mode",
		sckn);
}

int tetrasec_dmo_set_key(struct tetrasec_dmo *dmo, uint32_t mni, uint32_t sckn,
			 uint32_t sck_vn, const struct tetrasec_key *sck)
{
	struct tetra_dmo_set *set;
	int err;

	if (check_sckn(dmo, sckn) ||
	    tetra_check_range(dmo->ctx, "sck-vn", sck_vn, 0, UINT16_MAX) ||
	    (sck && tetra_dmo_check_key(dmo, sck)))
		return -EINVAL;
	if (sck && same_key(sck, &dmo->trunked_sck))
		return tetra_fail(
			dmo->ctx, -ECONNREFUSED,
			"this SCK protects the gateway's trunked link; give direct mode another");
	err = make_set(dmo, mni, &set);
	if (err)
		return err;
	set->versions[sckn] = sck_vn;
	tetra_dmo_copy_key(&set->keys[sckn], sck);
	return 0;
}

const struct tetrasec_key *tetra_dmo_find_key(const struct tetra_dmo_set *set,
					      u32 sckn)
{
	if (!set || sckn >= TETRA_DMO_NR_SCKS)
		return NULL;
	return set->keys[sckn].serial || set->keys[sckn].size ?
		       &set->keys[sckn] :
		       NULL;
}

int tetra_dmo_need_key(struct tetrasec_dmo *dmo, u32 mni, u32 sckn,
		       const struct tetrasec_key **key)
{
	*key = tetra_dmo_find_key(tetra_dmo_find_set(dmo, mni), sckn);
	if (*key)
		return 0;
	return tetra_fail(dmo->ctx, -ENOKEY,
			  "the SCK set of MNI %u has no key with sckn %u", mni,
			  sckn);
}

int tetrasec_dmo_set_grouping(struct tetrasec_dmo *dmo, uint32_t mni,
			      uint32_t type)
{
	struct tetra_dmo_set *set;
	int err;

	if (tetra_check_range(dmo->ctx, "grouping type", type, 0,
			      ARRAY_SIZE(groupings) - 1))
		return -EINVAL;
	err = make_set(dmo, mni, &set);
	if (err)
		return err;
	set->grouping = type;
	set->active = 0;
	return 0;
}

int tetrasec_dmo_activate(struct tetrasec_dmo *dmo, uint32_t mni,
			  uint32_t subset, uint32_t sck_vn)
{
	struct tetra_dmo_set *set = tetra_dmo_find_set(dmo, mni);
	const struct grouping *grouping = &groupings[set ? set->grouping : 0];
	bool any = false;
	u32 sckn;

	if (tetra_check_range(dmo->ctx, "subset", subset, 1,
			      grouping->nr_subsets))
		return -EINVAL;
	for (sckn = (subset - 1) * grouping->size;
	     set && sckn < subset * grouping->size; sckn++) {
		if (!tetra_dmo_find_key(set, sckn))
			continue;
		if (set->versions[sckn] != sck_vn)
			return tetra_fail(
				dmo->ctx, -ENOKEY,
				"the key with sckn %u has version %u, not %u",
				sckn, set->versions[sckn], sck_vn);
		any = true;
	}
	if (!any)
		return tetra_fail(dmo->ctx, -ENOKEY,
				  "subset %u of MNI %u has no keys", subset,
				  mni);
	set->active = subset;
	return 0;
}

/* The key of @subset in the KAG of @sckn. One outside the subsets is its own. */
static u32 kag_member(const struct tetra_dmo_set *set, u32 sckn, u32 subset)
{
	const struct grouping *grouping = &groupings[set->grouping];

	if (sckn >= grouping->nr_subsets * grouping->size)
		return sckn;
	return sckn % grouping->size + (subset - 1) * grouping->size;
}

u32 tetra_dmo_current_sckn(const struct tetra_dmo_set *set,
			   const struct tetrasec_dmo_profile *profile)
{
	return set->active ? kag_member(set, profile->sckn, set->active) :
			     profile->sckn;
}

enum tetrasec_dmo_reason
tetra_dmo_match_key(const struct tetra_dmo_set *set,
		    const struct tetrasec_dmo_profile *profile,
		    const struct tetrasec_dmo_security *security)
{
	const struct tetrasec_key *key =
		tetra_dmo_find_key(set, security->sckn);

	if (security->ksg != profile->ksg)
		return TETRASEC_DMO_WRONG_KSG;
	if (kag_member(set, security->sckn, 1) !=
		    kag_member(set, profile->sckn, 1) &&
	    !(profile->other_sckns >> security->sckn & 1))
		return TETRASEC_DMO_WRONG_SCKN;
	if (!key || !tetra_dmo_key_fits(key, security->ksg))
		return TETRASEC_DMO_NO_KEY;
	return TETRASEC_DMO_MATCH;
}

static struct tetra_dmo_entry *find_entry(const struct tetra_dmo_set *set,
					  u32 address)
{
	size_t i;

	for (i = 0; set && i < set->nr_entries; i++)
		if (set->entries[i].address == address)
			return &set->entries[i];
	return NULL;
}

const struct tetrasec_dmo_profile *
tetra_dmo_find_profile(const struct tetra_dmo_set *set, u32 address)
{
	const struct tetra_dmo_entry *entry = find_entry(set, address);

	if (!entry)
		entry = find_entry(set, TETRASEC_DMO_NO_ADDRESS);
	return entry ? &entry->profile : NULL;
}

bool tetra_dmo_uses_ksg(const struct tetra_dmo_set *set, u32 ksg)
{
	size_t i;

	for (i = 0; i < set->nr_entries; i++)
		if (set->entries[i].profile.ksg == ksg)
			return true;
	return false;
}

static bool bad_profile(struct tetrasec_dmo *dmo,
			const struct tetrasec_dmo_profile *profile)
{
	struct tetrasec *ctx = dmo->ctx;

	return tetra_check_range(ctx, "ksg", profile->ksg, 0,
				 TETRA_DMO_NR_KSGS - 1) ||
	       check_sckn(dmo, profile->sckn) ||
	       tetra_check_range(ctx, "other_sckns", profile->other_sckns, 0,
				 BIT_ULL(TETRA_DMO_NR_SCKS) - 1) ||
	       tetra_check_range(ctx, "preferred", profile->preferred, 0,
				 TETRASEC_DM_2_C) ||
	       tetra_check_range(ctx, "min_transmit", profile->min_transmit, 0,
				 profile->preferred) ||
	       tetra_check_range(ctx, "min_receive", profile->min_receive, 0,
				 TETRASEC_DM_2_C) ||
	       tetra_check_range(ctx, "min_preempt", profile->min_preempt, 0,
				 TETRASEC_DM_2_C);
}

int tetrasec_dmo_set_profile(struct tetrasec_dmo *dmo, uint32_t mni,
			     uint32_t address,
			     const struct tetrasec_dmo_profile *profile)
{
	struct tetra_dmo_entry *entry;
	struct tetra_dmo_set *set;
	int err;

	if (tetra_check_range(dmo->ctx, "address", address, 0,
			      TETRASEC_DMO_NO_ADDRESS) ||
	    (profile && bad_profile(dmo, profile)))
		return -EINVAL;
	err = make_set(dmo, mni, &set);
	if (err)
		return err;

	entry = find_entry(set, address);
	if (!profile) {
		if (entry && set->nr_entries)
			*entry = set->entries[--set->nr_entries];
		return 0;
	}
	if (!entry) {
		entry = reallocarray(set->entries, set->nr_entries + 1,
				     sizeof(*entry));
		if (!entry)
			return tetra_fail_system(dmo->ctx, -ENOMEM,
						 "add a profile");
		set->entries = entry;
		entry += set->nr_entries++;
	}
	*entry = (struct tetra_dmo_entry){ address, *profile };
	return 0;
}
