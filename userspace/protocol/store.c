// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The keys that an end has, by type, network, number and version. */
#include <stdlib.h>

#include "protocol/otar.h"

/*
 * No seal covers the network or the areas of a key, so a replay can change
 * them. These keep such copies from filling a user's quota of 200 keys.
 */
#define MAX_KEYS 128
#define MAX_FOREIGN_KEYS 48
#define MAX_CCKS 16

const struct tetra_key_kind tetra_key_kinds[] = {
#define KIND(id, name, size, sealed, ...) \
	[TETRASEC_MM_##                   \
		id] = { name, TETRASEC_##size##_SIZE, sealed, __VA_ARGS__ }
	KIND(DCK, "dck", CK, 0, 0),
	KIND(CCK, "cck", CK, TETRASEC_SEALED_SIZE, 0x3fff),
	KIND(SCK, "sck", CK, TETRASEC_SEALED_SIZE, 31),
	KIND(GCK, "gck", CK, TETRASEC_SEALED_SIZE, 0xffff),
	KIND(GSKO, "gsko", GSKO, TETRASEC_SEALED_SIZE, 0),
	KIND(DCKX, "dckx", CKX, 0, 0),
	KIND(CCKX, "cckx", CKX, TETRASEC_SEALED_CKX_SIZE, 0x3fff),
	KIND(SCKX, "sckx", CKX, TETRASEC_SEALED_CKX_SIZE, 31),
	KIND(GCKX, "gckx", CKX, TETRASEC_SEALED_CKX_SIZE, 0xffff),
	KIND(GSKOX, "gskox", GSKOX, TETRASEC_SEALED_GSKOX_SIZE, 0),
#undef KIND
};

u32 tetra_mm_network(const struct tetrasec_mm *mm, u32 mni)
{
	int64_t serving = mm->visiting ? mm->visited_mni :
					 mm->options[TETRASEC_MM_MNI];

	return mni == serving ? 0 : mni;
}

static int check_name(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key)
{
	const struct {
		const char *name;
		u32 value, max;
	} members[] = {
		{ "number", key->number,
		  tetra_key_kinds[key->type].max_number },
		{ "version", key->version, 0xffff },
		{ "mni", key->mni, TETRA_MAX_MNI },
		{ "gssi", key->gssi, 0xffffff },
		{ "ksg", key->ksg, 15 },
	};
	int err = tetra_mm_check_flags(
		mm, key->flags, TETRASEC_MM_KEY_DMO | TETRASEC_MM_KEY_FUTURE);
	size_t i;

	for (i = 0; !err && i < ARRAY_SIZE(members); i++)
		err = tetra_check_range(mm->ctx, members[i].name,
					members[i].value, 0, members[i].max);
	return err ?: tetra_areas_check(mm->ctx, &key->areas);
}

int tetra_mm_name(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key,
		  struct tetrasec_mm_key *name)
{
	int err = tetra_check_range(mm->ctx, "the type of key", key->type,
				    TETRASEC_MM_DCK, TETRASEC_MM_GSKOX);

	err = err ?: check_name(mm, key);
	if (err)
		return err;
	memset(name, 0, sizeof(*name));
	memcpy(name, key, offsetof(struct tetrasec_mm_key, key));
	name->mni = tetra_mm_network(mm, key->mni);
	return 0;
}

bool tetra_store_next(const struct tetrasec_mm *mm, struct tetra_entry **entry)
{
	size_t i = *entry ? *entry - mm->entries + 1 : 0;

	while (i < mm->nr_entries && mm->entries[i].retired)
		i++;
	*entry = i < mm->nr_entries ? &mm->entries[i] : NULL;
	return *entry;
}

bool tetra_same_key(const struct tetrasec_mm_key *a,
		    const struct tetrasec_mm_key *b)
{
	if (a->type != b->type || a->mni != b->mni)
		return false;
	if (tetra_kind_of(a->type) == TETRASEC_MM_CCK)
		return tetra_areas_meet(&a->areas, &b->areas);
	return a->number == b->number;
}

struct tetra_entry *tetra_store_find(const struct tetrasec_mm *mm,
				     const struct tetrasec_mm_key *name)
{
	/* A DCK has no versions. */
	bool any = tetra_kind_of(name->type) == TETRASEC_MM_DCK;
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(mm, &entry))
		if ((any || entry->key.version == name->version) &&
		    tetra_same_key(&entry->key, name))
			return entry;
	return NULL;
}

/* A roaming mobile keeps meeting new CCKs, so the first that came gives way. */
static bool make_room(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key)
{
	struct tetra_entry *entry = NULL, *first_cck = NULL;
	size_t all = 0, foreign = 0, ccks = 0;

	while (tetra_store_next(mm, &entry)) {
		all++;
		foreign += entry->key.mni != 0;
		if (tetra_kind_of(entry->key.type) == TETRASEC_MM_CCK &&
		    !ccks++)
			first_cck = entry;
	}
	if (key->mni && foreign >= MAX_FOREIGN_KEYS)
		return false;
	if (tetra_kind_of(key->type) == TETRASEC_MM_CCK && ccks >= MAX_CCKS) {
		first_cck->retired = true;
		return true;
	}
	return all < MAX_KEYS ||
	       (tetra_kind_of(key->type) == TETRASEC_MM_DCK && !key->mni);
}

struct tetra_entry *tetra_store_add(struct tetrasec_mm *mm,
				    const struct tetrasec_mm_key *key)
{
	struct tetra_entry *entry = tetra_store_find(mm, key);

	if (entry)
		entry->retired = true;
	else if (!make_room(mm, key))
		return NULL;
	entry = &mm->entries[mm->nr_entries++];
	memset(entry, 0, sizeof(*entry));
	entry->key = *key;
	return entry;
}

static int add_key(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key)
{
	struct tetra_entry *entry, *old;
	struct tetrasec_mm_key name;
	bool borrowed = true;
	int err = tetra_mm_name(mm, key, &name);

	if (!err)
		err = tetra_check_key(mm->ctx, tetra_key_kinds[key->type].name,
				      &key->key,
				      tetra_key_kinds[key->type].size);
	if (err)
		return err;
	/* One of our own held keys may come back, to be named anew. */
	old = tetra_store_find(mm, &name);
	if (old && old->key.key.serial == key->key.serial) {
		borrowed = old->borrowed;
		old->borrowed = true;
	}
	entry = tetra_store_add(mm, &name);
	if (!entry)
		return tetra_fail(mm->ctx, -ENOSPC,
				  "this end has all the keys that it can keep");
	entry->key.key = key->key;
	entry->borrowed = borrowed;
	return 0;
}

int tetrasec_mm_add_key(struct tetrasec_mm *mm,
			const struct tetrasec_mm_key *key)
{
	/* @key may be in the store, which is about to move. */
	struct tetrasec_mm_key copy = *key;
	int err = tetra_mm_enter(mm, mm->now,
				 TETRA_NEEDS_TRUNKED | TETRA_NEEDS_LIFE |
					 TETRA_NEEDS_ROOM);

	err = err ?: add_key(mm, &copy);
	memzero_explicit(&copy, sizeof(copy));
	return tetra_mm_leave(mm, err);
}

static bool is_sought(const struct tetrasec_mm_key *key,
		      enum tetrasec_mm_key_type type, u32 mni, u32 number)
{
	if (key->type != type || key->mni != mni)
		return false;
	if (tetra_kind_of(type) == TETRASEC_MM_CCK)
		return tetra_areas_have(&key->areas, number);
	return key->number == number;
}

const struct tetrasec_mm_key *
tetrasec_mm_find_key(const struct tetrasec_mm *mm,
		     enum tetrasec_mm_key_type type, uint32_t mni,
		     uint32_t number, unsigned int age)
{
	struct tetra_entry *entry = NULL, *other = NULL;
	unsigned int newer;

	mni = tetra_mm_network(mm, mni);
	while (tetra_store_next(mm, &entry)) {
		if (!is_sought(&entry->key, type, mni, number))
			continue;
		newer = 0;
		while (tetra_store_next(mm, &other))
			newer += is_sought(&other->key, type, mni, number) &&
				 tetra_is_newer(other->key.version,
						entry->key.version);
		if (newer == age)
			return &entry->key;
	}
	return NULL;
}

static void release(struct tetrasec_mm *mm, struct tetra_entry *entry)
{
	if (!entry->borrowed || !entry->key.key.serial)
		tetrasec_key_destroy(mm->ctx, &entry->key.key);
	memzero_explicit(entry, sizeof(*entry));
	entry->retired = true;
}

void tetrasec_mm_remove_key(struct tetrasec_mm *mm,
			    const struct tetrasec_mm_key *key)
{
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(mm, &entry))
		if (&entry->key == key)
			release(mm, entry);
}

void tetra_store_sweep(struct tetrasec_mm *mm)
{
	size_t i, kept = 0;

	for (i = 0; i < mm->nr_entries; i++) {
		if (mm->entries[i].retired) {
			release(mm, &mm->entries[i]);
		} else if (kept++ != i) {
			mm->entries[kept - 1] = mm->entries[i];
			memzero_explicit(&mm->entries[i], sizeof(*mm->entries));
		}
	}
	mm->nr_entries = kept;
}

void tetra_store_free(struct tetrasec_mm *mm)
{
	size_t i;

	for (i = 0; i < mm->nr_entries; i++)
		release(mm, &mm->entries[i]);
	free(mm->entries);
}

/* A class 2 cell cannot do without its SCK: clause 5.4.2.2. */
u32 tetra_store_shared(const struct tetrasec_mm *mm)
{
	return TETRASEC_MM_DESTROY_GCK | TETRASEC_MM_DESTROY_GSKO |
	       TETRASEC_MM_DESTROY_DM_SCK |
	       (mm->options[TETRASEC_MM_CLASS] == 2 ?
			0 :
			TETRASEC_MM_DESTROY_TM_SCK);
}

static u32 destroy_flag(const struct tetrasec_mm_key *key)
{
	static const u32 flags[] = {
		[TETRASEC_MM_DCK] = TETRASEC_MM_DESTROY_DCK,
		[TETRASEC_MM_CCK] = TETRASEC_MM_DESTROY_CCK,
		[TETRASEC_MM_GCK] = TETRASEC_MM_DESTROY_GCK,
		[TETRASEC_MM_GSKO] = TETRASEC_MM_DESTROY_GSKO,
	};

	if (tetra_kind_of(key->type) != TETRASEC_MM_SCK)
		return flags[tetra_kind_of(key->type)];
	if (key->number >= TETRA_FIRST_FALLBACK_SCKN)
		return TETRASEC_MM_DESTROY_FALLBACK_SCK;
	return key->flags & TETRASEC_MM_KEY_DMO ? TETRASEC_MM_DESTROY_DM_SCK :
						  TETRASEC_MM_DESTROY_TM_SCK;
}

void tetra_store_destroy(struct tetrasec_mm *mm, u32 which)
{
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(mm, &entry))
		if (destroy_flag(&entry->key) & which)
			entry->retired = true;
	tetra_mm_report(mm, TETRASEC_MM_DESTROY_KEYS, NULL, 0)->flags = which;
}

int tetrasec_mm_group_key(struct tetrasec_mm *mm,
			  const struct tetrasec_mm_key *gck,
			  const struct tetrasec_mm_key *cck,
			  struct tetrasec_key *mgck)
{
	struct tetrasec_hold hold;
	bool extended;

	if (!gck || !cck)
		return tetra_fail(mm->ctx, -ENOKEY, "there is no %s",
				  gck ? "CCK" : "GCK");
	extended = gck->type == TETRASEC_MM_GCKX;
	if (tetra_kind_of(gck->type) != TETRASEC_MM_GCK ||
	    cck->type != (extended ? TETRASEC_MM_CCKX : TETRASEC_MM_CCK))
		return tetra_fail(mm->ctx, -EINVAL,
				  "give a GCK and a CCK, or a GCKX and a CCKX");
	return (extended ? tetrasec_ta72 : tetrasec_ta71)(
		mm->ctx, &gck->key, &cck->key, mgck,
		tetra_mm_lasting(mm, gck->key.serial || cck->key.serial,
				 &hold));
}
