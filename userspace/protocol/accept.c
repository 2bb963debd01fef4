// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What a mobile makes of sealed keys. The standard leaves replays to us: a
 * version older than the one in use is refused, and one that the mobile has
 * already is accepted and changes nothing. All the keys of a PDU are unsealed
 * and judged before any is stored.
 */
#include "protocol/otar.h"

/* What can be refused without opening the seal. */
static enum tetrasec_mm_result screen(const struct tetrasec_mm *mm,
				      const struct tetra_batch *batch,
				      const struct tetrasec_mm_key *key)
{
	bool sck = tetra_kind_of(key->type) == TETRASEC_MM_SCK;

	if (!tetra_is_numbered(key->type))
		return TETRASEC_MM_ACCEPTED;
	/* Clause 5.4.1, and clause 4.2.2.1 on GCK0. */
	if (tetra_mm_state(mm) != TETRASEC_MM_ENABLED ||
	    (!sck && !key->number && mm->visiting))
		return TETRASEC_MM_OTAR_REJECTED;
	if (!batch->no_ksg && !tetra_supports_ksg(mm, key->ksg))
		return TETRASEC_MM_WRONG_KSG;
	/* Table 4.2 keeps these for trunked mode. */
	if (sck && key->flags & TETRASEC_MM_KEY_DMO &&
	    key->number >= TETRA_FIRST_FALLBACK_SCKN)
		return TETRASEC_MM_WRONG_NUMBER;
	return TETRASEC_MM_ACCEPTED;
}

/* The newest version of @key that is not a future one, or NULL. */
static const struct tetrasec_mm_key *in_use(const struct tetrasec_mm *mm,
					    const struct tetrasec_mm_key *key)
{
	const struct tetrasec_mm_key *newest = NULL;
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(mm, &entry))
		if (!(entry->key.flags & TETRASEC_MM_KEY_FUTURE) &&
		    (!newest ||
		     tetra_is_newer(entry->key.version, newest->version)) &&
		    tetra_same_key(&entry->key, key))
			newest = &entry->key;
	return newest;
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

/* Whether @key has the version of @old but, as far as we can see, is not it. */
static bool clashes(const struct tetrasec_mm_key *old,
		    const struct tetrasec_mm_key *key)
{
	if (tetra_kind_of(key->type) == TETRASEC_MM_GSKO &&
	    old->gssi != key->gssi)
		return true;
	return old->key.size && key->key.size &&
	       !tetrasec_equal(old->key.bytes, key->key.bytes, key->key.size);
}

/*
 * Whether a key that we have came in this seal, under another label. TA94 opens
 * a seal as any version, and TA82, TA84 and TA92 open those of other types.
 */
static bool is_relabelled(const struct tetrasec_mm *mm,
			  const struct tetrasec_mm_key *key,
			  const struct tetrasec_mm_sealed *sealed)
{
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(mm, &entry))
		if (!memcmp(entry->seal, sealed->bytes, sealed->size) &&
		    (entry->key.type != key->type ||
		     entry->key.version != key->version))
			return true;
	return false;
}

static void judge(const struct tetrasec_mm *mm, struct tetra_batch *batch,
		  size_t i)
{
	struct tetrasec_mm_key *key = &batch->keys[i];
	const struct tetra_entry *same = tetra_store_find(mm, key);
	const struct tetrasec_mm_key *bar = in_use(mm, key);
	bool stale = bar && bar->version != key->version &&
		     !tetra_is_newer(key->version, bar->version);

	/* A PDU with several versions gets the same answer when repeated. */
	if (stale && same && carries(batch, bar))
		stale = false;
	if (is_relabelled(mm, key, &batch->sealed[i])) {
		key->result = TETRASEC_MM_FAILED_TO_DECRYPT;
	} else if (stale || (same && clashes(&same->key, key))) {
		key->result = TETRASEC_MM_WRONG_VERSION;
		key->current_version = bar ? bar->version : key->version;
	}
}

/* A new version ends those before the one in use, and with it clause 4.5.11. */
static void make_way(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key)
{
	const struct tetrasec_mm_key *bar = in_use(mm, key);
	struct tetra_entry *entry = NULL;

	if (!bar || tetra_store_find(mm, key))
		return;
	while (tetra_store_next(mm, &entry))
		if (tetra_is_newer(bar->version, entry->key.version) &&
		    tetra_same_key(&entry->key, key) &&
		    tetra_areas_within(&entry->key.areas, &key->areas))
			entry->retired = true;
	if (tetra_kind_of(key->type) == TETRASEC_MM_GSKO && !key->mni &&
	    key->gssi != bar->gssi)
		tetra_store_destroy(mm, tetra_store_shared(mm));
}

/* Takes what may change about a key that we have. Returns whether any did. */
static bool update(struct tetrasec_mm_key *old,
		   const struct tetrasec_mm_key *key)
{
	u32 flags = key->flags & (old->flags | ~TETRASEC_MM_KEY_FUTURE);
	u32 gssi = key->gssi ?: old->gssi;
	bool changed = old->flags != flags || old->gssi != gssi ||
		       memcmp(&old->areas, &key->areas, sizeof(old->areas));

	old->flags = flags;
	old->gssi = gssi;
	old->areas = key->areas;
	return changed;
}

/* Returns the stored key if there is news of it. */
static const struct tetrasec_mm_key *store(struct tetrasec_mm *mm,
					   struct tetra_batch *batch, size_t i)
{
	struct tetrasec_mm_key *key = &batch->keys[i];
	struct tetra_entry *entry = tetra_store_find(mm, key);

	if (entry)
		return update(&entry->key, key) ? &entry->key : NULL;
	entry = tetra_store_add(mm, key);
	if (!entry) {
		key->result = TETRASEC_MM_OTAR_REJECTED;
		return NULL;
	}
	memcpy(entry->seal, batch->sealed[i].bytes, batch->sealed[i].size);
	memzero_explicit(&key->key, sizeof(key->key));
	return &entry->key;
}

/* Whoever keeps only the last of a number is then left with its newest. */
static void sort_versions(struct tetrasec_mm_key *keys, size_t nr_keys)
{
	struct tetrasec_mm_key spare;
	size_t i, j;

	for (i = 0; i < nr_keys; i++)
		for (j = i + 1; j < nr_keys; j++)
			if (keys[i].number == keys[j].number &&
			    tetra_is_newer(keys[i].version, keys[j].version)) {
				spare = keys[i];
				keys[i] = keys[j];
				keys[j] = spare;
			}
	memzero_explicit(&spare, sizeof(spare));
}

static void commit(struct tetrasec_mm *mm, struct tetra_batch *batch)
{
	struct tetrasec_mm_key news[TETRASEC_MM_MAX_KEYS];
	const struct tetrasec_mm_key *stored;
	size_t i, nr_news = 0;

	for (i = 0; i < batch->nr_keys; i++)
		if (!batch->keys[i].result)
			judge(mm, batch, i);
	for (i = 0; i < batch->nr_keys; i++)
		if (!batch->keys[i].result)
			make_way(mm, &batch->keys[i]);
	for (i = 0; i < batch->nr_keys; i++) {
		stored = batch->keys[i].result ? NULL : store(mm, batch, i);
		if (stored)
			news[nr_news++] = *stored;
	}
	sort_versions(news, nr_news);
	if (nr_news)
		tetra_mm_report(mm, TETRASEC_MM_NEW_KEYS, news, nr_news);
	memzero_explicit(news, sizeof(news));
}

int tetra_batch_accept(struct tetrasec_mm *mm, struct tetra_batch *batch)
{
	size_t i;
	int err;

	batch->known = true;
	for (i = 0; i < batch->nr_keys; i++) {
		batch->keys[i].result = screen(mm, batch, &batch->keys[i]);
		batch->known &= !!tetra_store_find(mm, &batch->keys[i]);
	}
	err = batch->nr_keys ? tetra_batch_unseal(mm, batch) : 0;
	if (!err)
		commit(mm, batch);
	for (i = 0; i < batch->nr_keys; i++)
		tetrasec_key_destroy(mm->ctx, &batch->keys[i].key);
	return err;
}

int tetrasec_mm_accept(struct tetrasec_mm *mm,
		       const struct tetrasec_mm_key *name,
		       const struct tetrasec_mm_sealed *sealed)
{
	struct tetra_batch batch = { .sealed = { *sealed }, .nr_keys = 1 };
	int err = tetra_mm_name(mm, name, batch.keys);

	if (!err)
		err = tetra_mm_enter(mm, mm->now,
				     TETRA_NEEDS_MOBILE | TETRA_NEEDS_TRUNKED |
					     TETRA_NEEDS_LIFE |
					     TETRA_NEEDS_ROOM);
	err = err ?: tetra_batch_accept(mm, &batch);
	if (!err)
		tetra_mm_report(mm, TETRASEC_MM_KEY_RESULTS, batch.keys, 1);
	return tetra_mm_leave(mm, err ?: (int)batch.keys->result);
}
