// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finding, adding and taking away keys. */
#include "protocol/keystore/store.h"

#include <stdlib.h>

#include "lib/error.h"

/*
 * No seal covers the network or the areas of a key, so a replay can change
 * them. These keep such copies from filling a user's quota of 200 keys.
 */
#define MAX_FOREIGN_KEYS 48
#define MAX_CCKS 16
#define MAX_CCK_COPIES 15

static bool is_kind(const struct tetra_entry *entry,
		    enum tetrasec_mm_key_type kind)
{
	return tetra_kind_of(entry->key.type) == kind;
}

void tetra_store_init(struct tetra_keystore *store, struct tetrasec *ctx)
{
	*store = (struct tetra_keystore){
		.ctx = ctx,
		.home = TETRA_HOME,
		.la = TETRA_ANY_LA,
	};
}

void tetra_store_serve(struct tetra_keystore *store, u32 home, u32 serving)
{
	struct tetra_entry *entry;

	store->home = home;
	store->serving = serving == home ? TETRA_HOME : serving;
	for (entry = store->entries; entry; entry = entry->next)
		entry->key.mni = tetra_store_mni(store, entry->network);
}

static struct tetra_network *find_network(const struct tetra_keystore *store,
					  u32 network)
{
	u32 i;

	for (i = 0; i < store->nr_networks; i++)
		if (store->networks[i].id == network)
			return &store->networks[i];
	return NULL;
}

struct tetra_network tetra_store_settings(const struct tetra_keystore *store,
					  u32 network)
{
	const struct tetra_network *found = find_network(store, network);

	return found ? *found : (struct tetra_network){ .id = network };
}

int tetra_store_set(struct tetra_keystore *store, struct tetra_network settings)
{
	struct tetra_network *place = find_network(store, settings.id);

	if (place) {
		*place = settings;
		return 0;
	}
	if (!settings.grouping && !settings.cmg)
		return 0;
	if (store->nr_networks == TETRA_MAX_NETWORKS)
		return tetra_fail(store->ctx, -ENOSPC,
				  "no more networks can be kept");
	place = reallocarray(store->networks, store->nr_networks + 1,
			     sizeof(*place));
	if (!place)
		return tetra_fail(store->ctx, -ENOMEM, "out of memory");
	store->networks = place;
	store->networks[store->nr_networks++] = settings;
	return 0;
}

bool tetra_store_next(const struct tetra_keystore *store,
		      struct tetra_entry **entry)
{
	*entry = *entry ? (*entry)->next : store->entries;
	while (*entry && (*entry)->state != TETRA_LIVE)
		*entry = (*entry)->next;
	return *entry;
}

static bool is_version_of(const struct tetra_entry *entry, u32 network,
			  const struct tetrasec_mm_key *name)
{
	if (entry->key.type != name->type || entry->network != network)
		return false;
	if (is_kind(entry, TETRASEC_MM_CCK))
		return tetra_areas_meet(&entry->key.areas, &name->areas);
	return entry->key.number == name->number;
}

bool tetra_store_same_key(const struct tetra_keystore *store,
			  const struct tetra_entry *entry,
			  const struct tetrasec_mm_key *name)
{
	return is_version_of(entry, tetra_store_network(store, name->mni),
			     name);
}

bool tetra_entry_is(const struct tetra_entry *entry,
		    enum tetrasec_mm_key_type type, u32 network, u32 number)
{
	if (entry->key.type != type || entry->network != network)
		return false;
	if (is_kind(entry, TETRASEC_MM_CCK))
		return number == TETRA_ANY_LA ||
		       tetra_areas_have(&entry->key.areas, number);
	return entry->key.number == number;
}

struct tetra_entry *tetra_store_find(const struct tetra_keystore *store,
				     const struct tetrasec_mm_key *name)
{
	/* A DCK has no versions. */
	bool any = tetra_kind_of(name->type) == TETRASEC_MM_DCK;
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(store, &entry))
		if ((any || entry->key.version == name->version) &&
		    tetra_store_same_key(store, entry, name))
			return entry;
	return NULL;
}

struct tetra_entry *tetra_store_by_age(const struct tetra_keystore *store,
				       enum tetrasec_mm_key_type type,
				       u32 network, u32 number,
				       unsigned int age)
{
	struct tetra_entry *entry = NULL, *newest, *last = NULL;
	unsigned int nr_passed = 0;

	/* Versions that are far apart form a circle, so count the entries too. */
	do {
		unsigned int count = 0;

		newest = NULL;
		while (tetra_store_next(store, &entry)) {
			u32 version = entry->key.version;

			if (!tetra_entry_is(entry, type, network, number))
				continue;
			count++;
			if (last && !tetra_is_newer(last->key.version, version))
				continue;
			if (!newest ||
			    tetra_is_newer(version, newest->key.version))
				newest = entry;
		}
		if (nr_passed++ >= count)
			return NULL;
		last = newest;
	} while (newest && age--);
	return newest;
}

static bool sets_floor(const struct tetra_entry *entry, u32 network,
		       const struct tetrasec_mm_key *name)
{
	if (entry->state != TETRA_LIVE && entry->state != TETRA_TOMBSTONE)
		return false;
	if (entry->key.flags & TETRASEC_MM_KEY_FUTURE)
		return false;
	if (is_kind(entry, TETRASEC_MM_GSKO) && entry->key.gssi != name->gssi)
		return false;
	return is_version_of(entry, network, name);
}

const struct tetra_entry *
tetra_store_version_floor(const struct tetra_keystore *store,
			  const struct tetrasec_mm_key *name)
{
	u32 network = tetra_store_network(store, name->mni);
	const struct tetra_entry *entry, *floor = NULL;

	for (entry = store->entries; entry; entry = entry->next)
		if ((!floor ||
		     tetra_is_newer(entry->key.version, floor->key.version)) &&
		    sets_floor(entry, network, name))
			floor = entry;
	return floor;
}

/* Whether @entry rules out all the versions that @tombstone does. */
static bool outranks(const struct tetra_entry *entry,
		     const struct tetra_entry *tombstone)
{
	return entry != tombstone &&
	       !tetra_is_newer(tombstone->key.version, entry->key.version) &&
	       sets_floor(entry, tombstone->network, &tombstone->key) &&
	       tetra_areas_within(&tombstone->key.areas, &entry->key.areas);
}

static void drop_tombstones_under(struct tetra_keystore *store,
				  const struct tetra_entry *entry)
{
	struct tetra_entry *tombstone;

	for (tombstone = store->entries; tombstone; tombstone = tombstone->next)
		if (tombstone->state == TETRA_TOMBSTONE &&
		    outranks(entry, tombstone))
			tombstone->state = TETRA_GONE;
}

static bool holds_here(const struct tetra_keystore *store,
		       const struct tetra_entry *entry)
{
	return store->la != TETRA_ANY_LA && entry->network == store->serving &&
	       tetra_areas_have(&entry->key.areas, store->la);
}

/* Whether a replay can make any number of entries like this one. */
static bool is_expendable(const struct tetra_keystore *store,
			  const struct tetra_entry *entry)
{
	if (is_kind(entry, TETRASEC_MM_CCK))
		return !holds_here(store, entry);
	return entry->network != store->serving && entry->network != TETRA_HOME;
}

/* There may be as many tombstones as keys. The oldest goes, an expendable one first. */
static void limit_tombstones(struct tetra_keystore *store)
{
	struct tetra_entry *entry, *oldest = NULL, *expendable = NULL;
	u32 count = 0;

	for (entry = store->entries; entry; entry = entry->next) {
		if (entry->state != TETRA_TOMBSTONE)
			continue;
		count++;
		if (!oldest)
			oldest = entry;
		if (!expendable && is_expendable(store, entry))
			expendable = entry;
	}
	if (expendable)
		oldest = expendable;
	if (count > store->capacity)
		oldest->state = TETRA_GONE;
}

void tetra_store_withdraw(struct tetra_keystore *store,
			  struct tetra_entry *entry)
{
	const struct tetra_entry *other;

	entry->state = TETRA_GONE;
	if (is_kind(entry, TETRASEC_MM_DCK) ||
	    entry->key.flags & TETRASEC_MM_KEY_FUTURE)
		return;
	for (other = store->entries; other; other = other->next)
		if (outranks(other, entry))
			return;
	entry->state = TETRA_TOMBSTONE;
	drop_tombstones_under(store, entry);
	limit_tombstones(store);
}

/*
 * A roaming mobile keeps meeting new CCKs, so the first that came gives way.
 * Copies of a seal push out only one another.
 */
static bool make_room_for_cck(struct tetra_keystore *store, bool copy)
{
	struct tetra_entry *entry = NULL, *first = NULL;
	u32 count = 0;

	while (tetra_store_next(store, &entry)) {
		if (!is_kind(entry, TETRASEC_MM_CCK) || entry->copy != copy)
			continue;
		count++;
		if (!first && !holds_here(store, entry))
			first = entry;
	}
	if (!first || count < (copy ? MAX_CCK_COPIES : MAX_CCKS))
		return false;
	if (copy)
		first->state = TETRA_GONE;
	else
		tetra_store_withdraw(store, first);
	return true;
}

static bool make_room(struct tetra_keystore *store,
		      const struct tetrasec_mm_key *key, bool copy)
{
	bool serving = tetra_store_network(store, key->mni) == store->serving;
	enum tetrasec_mm_key_type kind = tetra_kind_of(key->type);
	struct tetra_entry *entry = NULL;
	u32 all = 0, foreign = 0;

	if (!store->capacity || (kind == TETRASEC_MM_DCK && serving))
		return true;
	while (tetra_store_next(store, &entry)) {
		all++;
		foreign += entry->network != store->serving &&
			   entry->network != TETRA_HOME;
	}
	if (!serving && foreign >= MAX_FOREIGN_KEYS)
		return false;
	if (kind == TETRASEC_MM_CCK && make_room_for_cck(store, copy))
		return true;
	return all < store->capacity;
}

struct tetra_entry *tetra_store_append(struct tetra_keystore *store)
{
	struct tetra_entry **end = &store->entries;

	while (*end)
		end = &(*end)->next;
	*end = calloc(1, sizeof(**end));
	if (!*end) {
		tetra_fail(store->ctx, -ENOMEM, "out of memory");
		return NULL;
	}
	(*end)->state = TETRA_GONE;
	return *end;
}

int tetra_store_add(struct tetra_keystore *store,
		    const struct tetrasec_mm_key *key, bool copy,
		    struct tetra_entry **added)
{
	struct tetra_entry *old = copy ? NULL : tetra_store_find(store, key);
	struct tetra_entry *entry = tetra_store_append(store);

	if (!entry)
		return -ENOMEM;
	if (old) {
		old->state = TETRA_GONE;
	} else if (!make_room(store, key, copy)) {
		tetra_store_remove(store, entry);
		tetra_fail(store->ctx, -ENOSPC,
			   "this end has all the keys that it can keep");
		return -ENOSPC;
	}
	entry->key = *key;
	entry->network = tetra_store_network(store, key->mni);
	entry->key.mni = tetra_store_mni(store, entry->network);
	entry->state = TETRA_LIVE;
	entry->copy = copy;
	drop_tombstones_under(store, entry);
	*added = entry;
	return 0;
}

static void release_key(struct tetra_keystore *store, struct tetra_entry *entry)
{
	struct tetrasec_key *key = &entry->key.key;

	/* Destroying bytes also closes the sockets that have them. */
	if (key->size || (key->serial && entry->ownership == TETRA_DERIVED))
		tetrasec_key_destroy(store->ctx, key);
	else if (key->serial && entry->ownership == TETRA_UNWRAPPED)
		tetrasec_key_drop(store->ctx, key);
	memzero_explicit(key, sizeof(*key));
}

static void free_entry(struct tetra_keystore *store, struct tetra_entry **link)
{
	struct tetra_entry *entry = *link;

	*link = entry->next;
	release_key(store, entry);
	free(entry);
}

void tetra_store_release(struct tetra_keystore *store,
			 struct tetra_entry *entry)
{
	release_key(store, entry);
	entry->state = TETRA_GONE;
}

void tetra_store_remove(struct tetra_keystore *store, struct tetra_entry *entry)
{
	struct tetra_entry **link = &store->entries;

	while (*link != entry)
		link = &(*link)->next;
	free_entry(store, link);
}

void tetra_store_sweep(struct tetra_keystore *store)
{
	struct tetra_entry **link = &store->entries;

	while (*link) {
		if ((*link)->state == TETRA_GONE) {
			free_entry(store, link);
			continue;
		}
		if ((*link)->state == TETRA_TOMBSTONE)
			release_key(store, *link);
		link = &(*link)->next;
	}
}

void tetra_store_free(struct tetra_keystore *store)
{
	while (store->entries)
		free_entry(store, &store->entries);
	free(store->networks);
	store->networks = NULL;
	store->nr_networks = 0;
	tetra_groups_free(&store->groups);
	tetra_choices_free(&store->choices);
}

static bool is_serving_dck(const struct tetra_keystore *store,
			   const struct tetra_entry *entry)
{
	return is_kind(entry, TETRASEC_MM_DCK) &&
	       entry->network == store->serving;
}

void tetra_store_begin_trial(struct tetra_keystore *store,
			     enum tetra_dck_state state)
{
	struct tetra_entry *entry = NULL;

	while (store->dck == TETRA_DCK_FIRM && tetra_store_next(store, &entry))
		if (is_serving_dck(store, entry))
			entry->state = TETRA_SHELVED;
	store->dck = state;
}

void tetra_store_end_trial(struct tetra_keystore *store, bool keep_new)
{
	struct tetra_entry *entry;

	if (store->dck == TETRA_DCK_FIRM)
		return;
	for (entry = store->entries; entry; entry = entry->next) {
		if (entry->state == TETRA_SHELVED)
			entry->state = keep_new ? TETRA_GONE : TETRA_LIVE;
		else if (!keep_new && is_serving_dck(store, entry))
			entry->state = TETRA_GONE;
	}
	store->dck = TETRA_DCK_FIRM;
}
