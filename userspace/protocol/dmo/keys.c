// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SCK sets and their subsets: clauses 6.3 and 6.4. */
#include "protocol/dmo/keys.h"

#include "lib/secret.h"
#include "protocol/keystore/use.h"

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

/* The copy passes through vector registers. */
void tetra_dmo_copy_key(struct tetrasec_key *to,
			const struct tetrasec_key *from)
{
	if (from)
		tetra_borrow_key(to, from);
	else
		tetrasec_wipe(to, sizeof(*to));
	tetra_scrub(0, TETRA_SHALLOW);
}

/* A set has one version of each key, which is an SCK or an SCKX. */
static struct tetra_entry *find_entry(const struct tetrasec_dmo *dmo, u32 mni,
				      u32 sckn)
{
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(&dmo->store, &entry))
		if (entry->network == mni && entry->key.number == sckn)
			break;
	return entry;
}

int tetra_dmo_check_sckn(struct tetrasec_dmo *dmo, u32 sckn)
{
	if (sckn < TETRA_NR_GROUPED_SCKS)
		return 0;
	return tetra_fail(
		dmo->ctx, -EINVAL,
		"sckn: %u is out of range, 0 to 29; SCK 31 and 32 are reserved for trunked mode",
		sckn);
}

static TETRA_SCRUBBED int add_key(struct tetrasec_dmo *dmo, u32 mni, u32 sckn,
				  u32 sck_vn, const struct tetrasec_key *sck)
{
	struct tetrasec_mm_key key = {
		.type = sck->size == TETRASEC_CKX_SIZE ? TETRASEC_MM_SCKX :
							 TETRASEC_MM_SCK,
		.number = sckn,
		.version = sck_vn,
		.mni = mni,
		.flags = TETRASEC_MM_KEY_DMO,
	};
	struct tetra_entry *entry;
	int err = tetra_store_add(&dmo->store, &key, false, &entry);

	if (err)
		return err;
	tetra_borrow_key(&entry->key.key, sck);
	entry->ownership = TETRA_BORROWED;
	return 0;
}

int tetrasec_dmo_set_key(struct tetrasec_dmo *dmo, uint32_t mni, uint32_t sckn,
			 uint32_t sck_vn, const struct tetrasec_key *sck)
{
	struct tetra_dmo_set *set;
	struct tetra_entry *old;
	int err;

	if (tetra_dmo_check_sckn(dmo, sckn) ||
	    tetra_check_range(dmo->ctx, "sck-vn", sck_vn, 0, UINT16_MAX) ||
	    (sck && tetra_dmo_check_key(dmo, sck)))
		return -EINVAL;
	if (sck && tetra_has_key(&dmo->trunked_sck) &&
	    tetrasec_key_same(sck, &dmo->trunked_sck))
		return tetra_fail(
			dmo->ctx, -ECONNREFUSED,
			"this SCK protects the gateway's trunked link; give direct mode another");
	err = tetra_dmo_make_set(dmo, mni, &set);
	if (err)
		return err;

	old = find_entry(dmo, mni, sckn);
	if (sck)
		err = tetra_scrub(add_key(dmo, mni, sckn, sck_vn, sck),
				  TETRA_SHALLOW);
	if (old && !err)
		tetra_store_remove(&dmo->store, old);
	return err;
}

const struct tetrasec_key *tetra_dmo_find_key(const struct tetrasec_dmo *dmo,
					      u32 mni, u32 sckn)
{
	const struct tetra_entry *entry = find_entry(dmo, mni, sckn);

	return entry ? &entry->key.key : NULL;
}

int tetra_dmo_need_key(struct tetrasec_dmo *dmo, u32 mni, u32 sckn,
		       const struct tetrasec_key **key)
{
	*key = tetra_dmo_find_key(dmo, mni, sckn);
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
	int err = tetra_dmo_make_set(dmo, mni, &set);

	if (err)
		return err;
	return tetra_use_regroup(&dmo->store, mni, type);
}

int tetrasec_dmo_activate(struct tetrasec_dmo *dmo, uint32_t mni,
			  uint32_t subset, uint32_t sck_vn)
{
	u32 grouping = tetra_store_settings(&dmo->store, mni).grouping;
	const struct tetra_choice choice = {
		.kind = TETRA_CHOICE_DM_SUBSET,
		.network = mni,
		.after = { true, subset, sck_vn },
	};
	struct tetra_entry *entry = NULL;
	bool any = false;

	if (tetra_check_range(dmo->ctx, "subset", subset, 1,
			      tetra_nr_subsets(grouping)))
		return -EINVAL;
	while (tetra_store_next(&dmo->store, &entry)) {
		const struct tetrasec_mm_key *key = &entry->key;

		if (entry->network != mni ||
		    tetra_subset_of(grouping, key->number) != subset)
			continue;
		if (key->version != sck_vn)
			return tetra_fail(
				dmo->ctx, -ENOKEY,
				"the key with sckn %u has version %u, not %u",
				key->number, key->version, sck_vn);
		any = true;
	}
	if (!any)
		return tetra_fail(dmo->ctx, -ENOKEY,
				  "subset %u of MNI %u has no keys", subset,
				  mni);
	return tetra_choices_put(dmo->ctx, &dmo->store.choices, &choice);
}

static bool has_key(const struct tetrasec_dmo *dmo,
		    const struct tetrasec_key *key)
{
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(&dmo->store, &entry))
		if (tetrasec_key_same(&entry->key.key, key))
			return true;
	return false;
}

int tetrasec_dmo_set_gateway(struct tetrasec_dmo *dmo, bool encrypted,
			     const struct tetrasec_key *trunked_sck)
{
	if (trunked_sck && tetra_dmo_check_key(dmo, trunked_sck))
		return -EINVAL;
	if (trunked_sck && has_key(dmo, trunked_sck))
		return tetra_fail(
			dmo->ctx, -ECONNREFUSED,
			"the trunked link's SCK is in a direct mode set; take it out first");
	dmo->trunked_encrypted = encrypted;
	tetra_dmo_copy_key(&dmo->trunked_sck, trunked_sck);
	return 0;
}
