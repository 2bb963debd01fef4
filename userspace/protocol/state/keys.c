// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each walk_ function has the layout of one item, for both directions. */
#include "protocol/state/keys.h"

#include <stdio.h>

#include <tetrasec/save.h>
#include <tetrasec/wrap.h>

#include "lib/error.h"
#include "protocol/air/slot.h"

#define MAX_ENTRIES 40000

/* Stored: what follows the name of a key. */
enum form {
	NO_KEY,
	CLEAR,
	WRAPPED,
};

static void walk_network(struct tetra_record *r, struct tetra_network *network)
{
	TETRA_RECORD(r, network->id, 4, TETRA_HOME);
	TETRA_RECORD(r, network->grouping, 1, TETRA_NR_GROUPINGS - 1);
	TETRA_RECORD(r, network->cmg, 3, TETRA_MAX_SSI);
}

static void walk_tie(struct tetra_record *r, struct tetra_tie *tie)
{
	TETRA_RECORD(r, tie->is_gck, 1, 1);
	TETRA_RECORD(r, tie->network, 4, TETRA_HOME);
	TETRA_RECORD(r, tie->low, 3, TETRA_MAX_SSI);
	TETRA_RECORD(r, tie->high, 3, TETRA_MAX_SSI);
	TETRA_RECORD(r, tie->number, 2,
		     tie->is_gck ? UINT16_MAX : TETRA_NR_SCKS - 1);
	tetra_record_require(r, tie->low <= tie->high);
}

static void walk_pick(struct tetra_record *r, struct tetra_pick *pick)
{
	TETRA_RECORD(r, pick->set, 1, 1);
	TETRA_RECORD(r, pick->number, 2, UINT16_MAX);
	TETRA_RECORD(r, pick->version, 2, UINT16_MAX);
}

static void walk_choice(struct tetra_record *r, struct tetra_choice *choice)
{
	TETRA_RECORD(r, choice->kind, 1, TETRA_NR_CHOICE_KINDS - 1);
	TETRA_RECORD(r, choice->network, 4, TETRA_HOME);
	TETRA_RECORD(r, choice->id, 2, UINT16_MAX);
	walk_pick(r, &choice->before);
	walk_pick(r, &choice->after);
	TETRA_RECORD(r, choice->timing, 1, TETRA_UNPLACED);
	if (choice->timing == TETRA_UNPLACED)
		TETRA_RECORD(r, choice->time, 4, UINT32_MAX);
	else
		TETRA_RECORD(r, choice->time, 4, TETRA_NR_SLOTS - 1);
}

static bool is_possible(const struct tetra_keystore *store,
			const struct tetra_choice *choice,
			struct tetra_pick pick)
{
	u32 grouping = tetra_store_settings(store, choice->network).grouping;

	if (!pick.set)
		return true;
	switch (choice->kind) {
	case TETRA_CHOICE_CLASS:
		return pick.number >= 1 && pick.number <= 3;
	case TETRA_CHOICE_SCK:
	case TETRA_CHOICE_DM_SCK:
		return pick.number < TETRA_NR_SCKS;
	case TETRA_CHOICE_DM_SUBSET:
		return pick.number >= 1 &&
		       pick.number <= tetra_nr_subsets(grouping);
	default:
		return true;
	}
}

static void walk_areas(struct tetra_record *r, struct tetrasec_mm_areas *areas)
{
	size_t i, count = 0;

	TETRA_RECORD(r, areas->type, 1, TETRASEC_MM_AREA_RANGE);
	if (areas->type == TETRASEC_MM_AREA_LIST) {
		count = TETRA_RECORD(r, areas->count, 1, TETRASEC_MM_MAX_AREAS);
		tetra_record_require(r, count);
	} else if (areas->type) {
		count = 2;
	}
	for (i = 0; i < count; i++)
		TETRA_RECORD(r, areas->la[i], 2, UINT16_MAX);
}

/* All of an entry but its key. */
static void walk_name(struct tetra_record *r, struct tetra_entry *entry)
{
	struct tetrasec_mm_key *key = &entry->key;

	TETRA_RECORD(r, key->type, 1, TETRASEC_MM_GSKOX);
	tetra_record_require(r, key->type);
	TETRA_RECORD(r, entry->network, 4, TETRA_HOME);
	TETRA_RECORD(r, key->number, 2, tetra_key_kinds[key->type].max_number);
	TETRA_RECORD(r, key->version, 2, UINT16_MAX);
	TETRA_RECORD(r, key->gssi, 3, TETRA_MAX_SSI);
	TETRA_RECORD(r, key->ksg, 1, 15);
	TETRA_RECORD(r, key->flags, 1, 2 * TETRASEC_MM_KEY_NO_KSG - 1);
	TETRA_RECORD(r, entry->copy, 1, 1);
	walk_areas(r, &key->areas);
	tetra_record_bytes(r, entry->seal,
			   tetra_key_kinds[key->type].sealed_size);
}

static void walk_wrapped(struct tetra_record *r,
			 struct tetrasec_wrapped *wrapped)
{
	TETRA_RECORD(r, wrapped->size, 1, sizeof(wrapped->bytes));
	tetra_record_bytes(r, wrapped->bytes, wrapped->size);
}

/*
 * A key that has been unwrapped is wrapped again only under its own label, so
 * this has nothing that changes while the key lives.
 */
static void label_key(char label[TETRASEC_MAX_LABEL + 1],
		      const struct tetra_record *r,
		      const struct tetrasec_mm_key *key)
{
	snprintf(label, TETRASEC_MAX_LABEL + 1, "%s/%s/%u/%u", r->label,
		 tetra_key_kinds[tetra_kind_of(key->type)].name, key->number,
		 key->version);
}

/* Says which key an error of the library is about. */
static void fail_on(struct tetra_record *r, int err,
		    const struct tetrasec_mm_key *key)
{
	char cause[TETRASEC_TEXT_SIZE];

	if (!err)
		return;
	snprintf(cause, sizeof(cause), "%s", tetrasec_error(r->ctx));
	tetra_record_fail(r, tetra_fail(r->ctx, err, "%s %u, version %u: %s",
					tetra_key_kinds[key->type].name,
					key->number, key->version, cause));
}

/* Saving */

/* A registration that has not ended does not count, nor does the DCK it made. */
static enum tetra_entry_state saved_state(const struct tetra_keystore *store,
					  const struct tetra_entry *entry,
					  u32 flags)
{
	bool dck = tetra_kind_of(entry->key.type) == TETRASEC_MM_DCK;

	if (entry->state == TETRA_GONE || entry->state == TETRA_TOMBSTONE)
		return entry->state;
	if (dck && entry->state == TETRA_LIVE && store->dck != TETRA_DCK_FIRM &&
	    entry->network == store->serving)
		return TETRA_GONE;
	if (entry->ownership != TETRA_BORROWED ||
	    !(flags & TETRASEC_SAVE_NO_ADDED_KEYS))
		return TETRA_LIVE;
	if (dck || entry->key.flags & TETRASEC_MM_KEY_FUTURE)
		return TETRA_GONE;
	return TETRA_TOMBSTONE;
}

static void save_key(struct tetra_record *r, struct tetrasec_mm_key *key,
		     u32 flags)
{
	char label[TETRASEC_MAX_LABEL + 1];
	struct tetrasec_wrapped wrapped;

	if (r->err)
		return;
	if (key->key.serial) {
		label_key(label, r, key);
		fail_on(r,
			tetrasec_key_wrap(r->ctx, &key->key, label, &wrapped),
			key);
		if (r->err)
			return;
		tetra_record_number(r, WRAPPED, 1, WRAPPED);
		walk_wrapped(r, &wrapped);
		return;
	}
	if (!(flags & TETRASEC_SAVE_CLEAR_KEYS))
		fail_on(r,
			tetra_fail(
				r->ctx, -EKEYREJECTED,
				"it is bytes, and would be saved in clear; hold it under a kek, or give TETRASEC_SAVE_CLEAR_KEYS"),
			key);
	tetra_record_number(r, CLEAR, 1, WRAPPED);
	tetra_record_bytes(r, key->key.bytes, tetra_key_kinds[key->type].size);
}

static void save_entries(struct tetra_record *r,
			 const struct tetra_keystore *store, u32 flags)
{
	struct tetra_entry *entry;
	u32 count = 0;

	for (entry = store->entries; entry; entry = entry->next)
		count += saved_state(store, entry, flags) != TETRA_GONE;
	if (count > MAX_ENTRIES)
		tetra_record_fail(r, tetra_fail(r->ctx, -E2BIG,
						"at most %d keys can be saved",
						MAX_ENTRIES));
	tetra_record_number(r, count, 2, MAX_ENTRIES);
	for (entry = store->entries; entry; entry = entry->next) {
		enum tetra_entry_state state = saved_state(store, entry, flags);

		if (state == TETRA_GONE)
			continue;
		walk_name(r, entry);
		if (state == TETRA_LIVE)
			save_key(r, &entry->key, flags);
		else
			tetra_record_number(r, NO_KEY, 1, WRAPPED);
	}
}

void tetra_save_store(struct tetra_record *r,
		      const struct tetra_keystore *store, u32 flags)
{
	u32 i;

	tetra_record_number(r, store->nr_networks, 2, TETRA_MAX_NETWORKS);
	for (i = 0; i < store->nr_networks; i++)
		walk_network(r, &store->networks[i]);
	tetra_record_number(r, store->groups.count, 2, TETRA_MAX_TIES);
	for (i = 0; i < store->groups.count; i++)
		walk_tie(r, &store->groups.ties[i]);
	tetra_record_number(r, store->choices.count, 2, TETRA_MAX_CHOICES);
	for (i = 0; i < store->choices.count; i++)
		walk_choice(r, &store->choices.all[i]);
	save_entries(r, store, flags);
}

/* Restoring */

static void unwrap_key(struct tetra_record *r, struct tetrasec_mm_key *key,
		       const struct tetrasec_key *kek,
		       const struct tetrasec_hold *hold)
{
	struct tetrasec_wrapped wrapped = { 0 };
	char label[TETRASEC_MAX_LABEL + 1];

	walk_wrapped(r, &wrapped);
	if (r->err)
		return;
	label_key(label, r, key);
	if (kek)
		fail_on(r,
			tetrasec_key_unwrap(r->ctx, kek, label, &wrapped,
					    &key->key, hold),
			key);
	else
		fail_on(r,
			tetra_fail(r->ctx, -ENOKEY,
				   "it is wrapped; give its kek"),
			key);
}

static void restore_entry(struct tetra_record *r, struct tetra_keystore *store,
			  const struct tetrasec_key *kek,
			  const struct tetrasec_hold *hold)
{
	struct tetra_entry *entry = tetra_store_append(store);
	struct tetrasec_mm_key *key;
	enum form form;

	if (!entry) {
		tetra_record_fail(r, -ENOMEM);
		return;
	}
	key = &entry->key;
	walk_name(r, entry);
	form = tetra_record_number(r, 0, 1, WRAPPED);
	key->mni = tetra_store_mni(store, entry->network);
	entry->state = form == NO_KEY ? TETRA_TOMBSTONE : TETRA_LIVE;
	entry->ownership = TETRA_UNWRAPPED;
	if (form == WRAPPED)
		unwrap_key(r, key, kek, hold);
	if (form == CLEAR) {
		key->key.size = tetra_key_kinds[key->type].size;
		tetra_record_bytes(r, key->key.bytes, key->key.size);
	}
}

void tetra_restore_store(struct tetra_record *r, struct tetra_keystore *store,
			 const struct tetrasec_key *kek,
			 const struct tetrasec_hold *hold)
{
	struct tetra_network network = { 0 };
	struct tetra_choice choice = { 0 };
	struct tetra_tie tie = { 0 };
	u32 count;

	for (count = tetra_record_number(r, 0, 2, TETRA_MAX_NETWORKS);
	     count && !r->err; count--) {
		walk_network(r, &network);
		if (!r->err)
			r->err = tetra_store_set(store, network);
	}
	for (count = tetra_record_number(r, 0, 2, TETRA_MAX_TIES);
	     count && !r->err; count--) {
		walk_tie(r, &tie);
		if (!r->err)
			r->err = tetra_groups_tie(r->ctx, &store->groups, &tie);
	}
	for (count = tetra_record_number(r, 0, 2, TETRA_MAX_CHOICES);
	     count && !r->err; count--) {
		walk_choice(r, &choice);
		tetra_record_require(
			r, choice.after.set &&
				   is_possible(store, &choice, choice.before) &&
				   is_possible(store, &choice, choice.after));
		if (!r->err)
			r->err = tetra_choices_put(r->ctx, &store->choices,
						   &choice);
	}
	for (count = tetra_record_number(r, 0, 2, MAX_ENTRIES);
	     count && !r->err; count--)
		restore_entry(r, store, kek, hold);
}
