// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The standard leaves replays to us: a version older than the newest that has
 * been current is refused, unless the network says that it is in use. One that
 * the mobile has already is accepted and changes nothing. All the keys of a PDU
 * are unsealed and judged before any is stored.
 */
#include "protocol/mm/otar/accept.h"

#include "protocol/keystore/use.h"
#include "protocol/mm/end/destroy.h"
#include "protocol/mm/end/events.h"
#include "protocol/mm/otar/seal.h"

/* What goes with the management group of a GSKO: clause 4.5.11. */
#define CMG_KEYS                                              \
	(TETRASEC_MM_DESTROY_GCK | TETRASEC_MM_DESTROY_GSKO | \
	 TETRASEC_MM_DESTROY_DM_SCK)

static bool is_kind(const struct tetrasec_mm_key *key,
		    enum tetrasec_mm_key_type kind)
{
	return tetra_kind_of(key->type) == kind;
}

static u32 network_of(const struct tetrasec_mm *mm,
		      const struct tetrasec_mm_key *key)
{
	return tetra_store_network(&mm->store, key->mni);
}

/* What can be refused without opening the seal. */
static enum tetrasec_mm_result screen(const struct tetrasec_mm *mm,
				      const struct tetrasec_mm_key *key)
{
	bool sck = is_kind(key, TETRASEC_MM_SCK);

	if (tetra_is_misaddressed(mm, key))
		return TETRASEC_MM_OTAR_REJECTED;
	if (!tetra_is_numbered(key->type))
		return TETRASEC_MM_ACCEPTED;
	/* Clause 5.4.1, and clause 4.2.2.1 on GCK0. */
	if (tetra_mm_state(mm) != TETRASEC_MM_ENABLED ||
	    (!sck && !key->number && tetra_is_visiting(mm)))
		return TETRASEC_MM_OTAR_REJECTED;
	if (!(key->flags & TETRASEC_MM_KEY_NO_KSG) &&
	    !tetra_supports_ksg(mm, key->ksg))
		return TETRASEC_MM_WRONG_KSG;
	/* Table 4.2 keeps these for trunked mode. */
	if (sck && key->flags & TETRASEC_MM_KEY_DMO &&
	    key->number >= TETRA_NR_GROUPED_SCKS)
		return TETRASEC_MM_WRONG_NUMBER;
	return TETRASEC_MM_ACCEPTED;
}

static bool carries(const struct tetra_batch *batch,
		    const struct tetrasec_mm_key *key)
{
	size_t i;

	for (i = 0; i < batch->nr_keys; i++)
		if (batch->keys[i].version == key->version &&
		    batch->keys[i].number == key->number)
			return true;
	return false;
}

static bool came_in(const struct tetra_entry *entry,
		    const struct tetrasec_mm_sealed *sealed)
{
	return entry->state != TETRA_GONE &&
	       !memcmp(entry->seal, sealed->bytes, sealed->size);
}

/*
 * Whether a key that we know came in this seal, under another label. TA94 opens
 * a seal as any version, and TA82, TA84 and TA92 open those of other types.
 */
static bool is_relabelled(const struct tetrasec_mm *mm,
			  const struct tetrasec_mm_key *key,
			  const struct tetrasec_mm_sealed *sealed)
{
	const struct tetra_entry *entry;

	for (entry = mm->store.entries; entry; entry = entry->next)
		if (came_in(entry, sealed) &&
		    (entry->key.type != key->type ||
		     entry->key.version != key->version))
			return true;
	return false;
}

static bool changes_cmg(const struct tetrasec_mm *mm,
			const struct tetrasec_mm_key *key)
{
	return is_kind(key, TETRASEC_MM_GSKO) &&
	       tetra_mm_leaves_cmg(mm, network_of(mm, key), key->gssi);
}

/* The entry that makes key @i a replay or a clash, or NULL. */
static const struct tetra_entry *objection(const struct tetrasec_mm *mm,
					   const struct tetra_batch *batch,
					   size_t i)
{
	const struct tetrasec_mm_key *key = &batch->keys[i];
	const struct tetra_entry *same = tetra_store_find(&mm->store, key);
	const struct tetra_entry *floor =
		tetra_store_version_floor(&mm->store, key);
	bool stale = floor && floor->key.version != key->version &&
		     !tetra_is_newer(key->version, floor->key.version);
	const struct tetra_entry *newest;

	/* A PDU with several versions gets the same answer when repeated. */
	if (stale && !tetra_use_needs(&mm->store, key, false) &&
	    !(same && carries(batch, &floor->key)))
		return floor;
	if (!changes_cmg(mm, key)) {
		if (same && same->key.key.size && key->key.size &&
		    !tetrasec_key_same(&same->key.key, &key->key))
			return floor ? floor : same;
		return NULL;
	}

	/* An old seal does not take the mobile back to a group that it has left. */
	if (floor && came_in(floor, &batch->sealed[i]))
		return floor;
	/* No seal covers the group, so in clear only a newer key can change it. */
	newest = tetra_store_by_age(&mm->store, key->type, network_of(mm, key),
				    0, 0);
	if (batch->clear && newest &&
	    !tetra_is_newer(key->version, newest->key.version))
		return newest;
	return NULL;
}

static void judge(const struct tetrasec_mm *mm, struct tetra_batch *batch,
		  size_t i)
{
	struct tetrasec_mm_key *key = &batch->keys[i];
	const struct tetra_entry *other = objection(mm, batch, i);

	if (is_relabelled(mm, key, &batch->sealed[i])) {
		key->result = TETRASEC_MM_FAILED_TO_DECRYPT;
	} else if (other) {
		key->result = TETRASEC_MM_WRONG_VERSION;
		key->current_version = other->key.version;
	}
}

/* A new version ends those before the newest, but for any that is in use. */
static void make_way(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key)
{
	struct tetra_keystore *store = &mm->store;
	const struct tetra_entry *floor = tetra_store_version_floor(store, key);
	struct tetra_entry *entry = NULL;

	if (!floor || tetra_store_find(store, key))
		return;
	while (tetra_store_next(store, &entry))
		if (tetra_is_newer(floor->key.version, entry->key.version) &&
		    tetra_store_same_key(store, entry, key) &&
		    tetra_areas_within(&entry->key.areas, &key->areas) &&
		    !tetra_use_needs(store, &entry->key, true))
			entry->state = TETRA_GONE;
}

/* Takes what may change about a key that we have. Returns whether any did. */
static bool update(struct tetrasec_mm_key *old,
		   const struct tetrasec_mm_key *key)
{
	const u32 sticky = TETRASEC_MM_KEY_FUTURE | TETRASEC_MM_KEY_NO_KSG;
	struct tetrasec_mm_key before;

	tetra_copy_key_name(&before, old);
	if (old->flags & TETRASEC_MM_KEY_NO_KSG)
		old->ksg = key->ksg;
	old->flags = key->flags & (old->flags | ~sticky);
	if (key->gssi)
		old->gssi = key->gssi;
	if (!tetra_areas_within(&key->areas, &old->areas))
		old->areas = key->areas;
	return memcmp(&before, old, offsetof(struct tetrasec_mm_key, key));
}

/* Whether a CCK is one that we have, but for areas that do not include its own. */
static bool is_copy(const struct tetrasec_mm *mm,
		    const struct tetrasec_mm_key *key,
		    const struct tetrasec_mm_sealed *sealed)
{
	const struct tetra_entry *same = tetra_store_find(&mm->store, key);
	struct tetra_entry *entry = NULL;

	if (!is_kind(key, TETRASEC_MM_CCK))
		return false;
	if (same)
		return !tetra_areas_within(&key->areas, &same->key.areas) &&
		       !tetra_areas_within(&same->key.areas, &key->areas);
	while (tetra_store_next(&mm->store, &entry))
		if (came_in(entry, sealed))
			return true;
	return false;
}

/* Stores key @i. Sets *@news to the stored key if there is news of it. */
static int store(struct tetrasec_mm *mm, struct tetra_batch *batch, size_t i,
		 const struct tetrasec_mm_key **news)
{
	struct tetrasec_mm_key *key = &batch->keys[i];
	bool copy = is_copy(mm, key, &batch->sealed[i]);
	struct tetra_entry *entry = tetra_store_find(&mm->store, key);
	const struct tetra_entry *last =
		tetra_store_version_floor(&mm->store, key);
	int err;

	if (entry && !copy) {
		if (update(&entry->key, key))
			*news = &entry->key;
		return 0;
	}
	err = tetra_store_add(&mm->store, key, copy, &entry);
	if (err == -ENOSPC) {
		key->result = TETRASEC_MM_OTAR_REJECTED;
		return 0;
	}
	if (err)
		return err;
	memzero_explicit(&key->key, sizeof(key->key));
	memcpy(entry->seal, batch->sealed[i].bytes, batch->sealed[i].size);
	/* A group belongs to the GCKN, and so to each of its versions. */
	if (!key->gssi && last && is_kind(key, TETRASEC_MM_GCK))
		entry->key.gssi = last->key.gssi;
	*news = &entry->key;
	return 0;
}

int tetra_tie_key(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key)
{
	const struct tetra_tie tie = {
		.network = network_of(mm, key),
		.low = key->gssi,
		.high = key->gssi,
		.number = key->number,
		.is_gck = true,
	};

	if (!is_kind(key, TETRASEC_MM_GCK) || !key->gssi)
		return 0;
	return tetra_groups_tie(mm->ctx, &mm->store.groups, &tie);
}

static int take(struct tetrasec_mm *mm, struct tetra_batch *batch, size_t i,
		const struct tetrasec_mm_key **news)
{
	const struct tetrasec_mm_key *key = &batch->keys[i];
	bool removal = changes_cmg(mm, key) && !key->gssi;
	int err = 0;

	if (is_kind(key, TETRASEC_MM_GSKO))
		err = tetra_mm_join_cmg(mm, network_of(mm, key), key->gssi,
					CMG_KEYS);
	/* Clause 4.5.13.0: GSSI 0 leaves the mobile with no group, and no GSKO. */
	if (err || removal)
		return err;
	err = store(mm, batch, i, news);
	if (err || key->result)
		return err;
	if (is_kind(key, TETRASEC_MM_CCK) &&
	    !(key->flags & TETRASEC_MM_KEY_FUTURE))
		return tetra_use_follow(&mm->store, key);
	return tetra_tie_key(mm, key);
}

/* Versions go oldest first, for a caller that keeps only the last of each number. */
static void report_news(struct tetrasec_mm *mm,
			const struct tetrasec_mm_key **news, size_t nr_news)
{
	struct tetrasec_mm_key keys[TETRASEC_MM_MAX_KEYS];
	size_t i, j;

	for (i = 0; i < nr_news; i++) {
		for (j = i + 1; j < nr_news; j++) {
			const struct tetrasec_mm_key *later = news[j];

			if (later->number != news[i]->number ||
			    !tetra_is_newer(news[i]->version, later->version))
				continue;
			news[j] = news[i];
			news[i] = later;
		}
		keys[i] = *news[i];
	}
	if (nr_news)
		TETRA_REPORT(mm, NEW_KEYS, .keys = keys, .nr_keys = nr_news);
	memzero_explicit(keys, sizeof(keys));
}

static int commit(struct tetrasec_mm *mm, struct tetra_batch *batch)
{
	const struct tetrasec_mm_key *news[TETRASEC_MM_MAX_KEYS] = { 0 };
	size_t i, nr_news = 0;
	int err = 0;

	for (i = 0; i < batch->nr_keys; i++)
		if (!batch->keys[i].result)
			judge(mm, batch, i);
	for (i = 0; i < batch->nr_keys; i++)
		if (!batch->keys[i].result)
			make_way(mm, &batch->keys[i]);
	for (i = 0; !err && i < batch->nr_keys; i++) {
		if (!batch->keys[i].result)
			err = take(mm, batch, i, &news[nr_news]);
		if (news[nr_news])
			nr_news++;
	}
	report_news(mm, news, nr_news);
	return err;
}

int tetra_batch_accept(struct tetrasec_mm *mm, struct tetra_batch *batch)
{
	size_t i;
	int err;

	batch->known = true;
	for (i = 0; i < batch->nr_keys; i++) {
		batch->keys[i].result = screen(mm, &batch->keys[i]);
		if (!tetra_store_find(&mm->store, &batch->keys[i]))
			batch->known = false;
	}
	err = tetra_batch_unseal(mm, batch);
	if (!err)
		err = commit(mm, batch);
	for (i = 0; i < batch->nr_keys; i++)
		if (tetra_has_key(&batch->keys[i].key))
			tetrasec_key_destroy(mm->ctx, &batch->keys[i].key);
	return err;
}
