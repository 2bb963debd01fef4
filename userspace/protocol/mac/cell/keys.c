// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which key covers what: EN 300 392-7 clause 6.5. */
#include <stdlib.h>

#include <tetrasec/manage.h>

#include "lib/error.h"
#include "lib/secret.h"
#include "protocol/mac/cell/keys.h"

/* The MGCKs of one GCKN. The older serves until a change is over. */
struct mgcks {
	struct mgck {
		u64 id;
		struct tetrasec_key key;
		struct tetra_cell_age age;
	} made[2];
	unsigned int newest;
};

/*
 * Tells keys apart without a copy of them. It is never 0. A serial would not do:
 * outside a keyring, that of a destroyed key goes to the next one.
 */
static u64 id_of(const struct tetra_cell_keys *keys,
		 const struct tetrasec_key *key)
{
	u64 id;

	if (key->serial)
		return tetra_id_of(key);
	id = tetra_fingerprint(keys->salt, key) | 1;
	tetra_declassify(&id, sizeof(id));
	return id;
}

const struct tetrasec_mm_key *
tetra_cell_key_in_use(const struct tetra_cell_keys *keys, u32 slot)
{
	int security_class = tetrasec_mm_class_in_use(keys->mm, slot);

	if (security_class == 3)
		return tetrasec_mm_key_in_use(keys->mm, TETRASEC_MM_CCK,
					      keys->la, slot);
	if (security_class == 2)
		return tetrasec_mm_key_in_use(keys->mm, TETRASEC_MM_SCK, 0,
					      slot);
	return NULL;
}

static u32 number_of(const struct tetra_cell_keys *keys,
		     const struct tetrasec_mm_key *key)
{
	return key->type == TETRASEC_MM_CCK ? keys->la : key->number;
}

const struct tetrasec_mm_key *
tetra_cell_newer_key(const struct tetra_cell_keys *keys,
		     const struct tetrasec_mm_key *key)
{
	const struct tetrasec_mm_key *other, *found = NULL;
	unsigned int age;

	for (age = 0;; age++) {
		other = tetrasec_mm_find_key(keys->mm, key->type, 0,
					     number_of(keys, key), age);
		if (!other || other->version == key->version)
			return found;
		if ((other->version ^ key->version) & 1)
			found = other;
	}
}

static void forget_identities(struct tetra_cell_common *common)
{
	tetra_esi_clear(&common->identities);
	common->learnt = 0;
}

/* A new key takes the oldest place. Only the newest of the rest keeps its ESIs. */
static struct tetra_cell_common *replace_common(struct tetra_cell_keys *keys,
						u64 key_id)
{
	struct tetra_cell_common *common, *oldest = keys->commons;

	for (common = keys->commons;
	     common < keys->commons + TETRA_CELL_NR_COMMONS; common++) {
		if (common->last_use < oldest->last_use)
			oldest = common;
		if (common->last_use != keys->uses)
			forget_identities(common);
	}
	*oldest = (struct tetra_cell_common){ .key_id = key_id };
	return oldest;
}

static struct tetra_cell_common *find_common(struct tetra_cell_keys *keys,
					     u64 key_id)
{
	struct tetra_cell_common *common = NULL;
	size_t i;

	for (i = 0; !common && i < TETRA_CELL_NR_COMMONS; i++)
		if (keys->commons[i].key_id == key_id)
			common = &keys->commons[i];
	if (!common)
		common = replace_common(keys, key_id);
	common->last_use = ++keys->uses;
	return common;
}

int tetra_cell_open_period(struct tetra_cell_keys *keys, u32 slot,
			   const struct tetrasec_mm_key *key,
			   struct tetra_cell_period *period)
{
	static const char *const reasons[] = {
		[1] = "the cell is of class 1, which has no encryption",
		[2] = "the cell is of class 2, but its end lacks the SCK",
		[3] = "the cell is of class 3, but its end lacks the CCK",
	};

	if (!key) {
		tetra_fail(keys->ctx, -ENOKEY, "%s",
			   reasons[tetrasec_mm_class_in_use(keys->mm, slot)]);
		return -ENOKEY;
	}
	period->slot = slot;
	period->key = key;
	period->common = find_common(keys, id_of(keys, &key->key));
	return 0;
}

int tetra_cell_learn_esis(struct tetra_cell_keys *keys,
			  const struct tetra_cell_period *period,
			  const struct tetra_cell_parties *parties)
{
	struct tetra_cell_common *common = period->common;
	const struct tetra_cell_party *party = NULL;
	struct tetra_esi_list wanted;
	int err;

	if (common->learnt == parties->additions)
		return 0;
	err = tetra_esi_make_room(keys->ctx, &common->identities,
				  parties->by_ssi.count);
	tetra_esi_begin(&wanted, keys->ctx, &common->identities,
			&period->key->key, true);
	while (!err && (party = tetra_map_next(&parties->by_ssi, party)))
		err = tetra_esi_want(&wanted, tetra_map_key(party));
	if (!err)
		err = tetra_esi_flush(&wanted);
	if (!err)
		common->learnt = parties->additions;
	return err;
}

static void take_common(const struct tetra_cell_keys *keys,
			const struct tetrasec_mm_key *key,
			struct tetra_cell_common *common,
			struct tetra_cell_choice *choice)
{
	choice->name.type = key->type;
	choice->name.number = number_of(keys, key);
	choice->name.id = common->key_id;
	choice->key = &key->key;
	choice->age = &common->age;
}

static bool take_dck(const struct tetra_cell_keys *keys, u32 slot,
		     struct tetra_cell_party *radio,
		     struct tetra_cell_choice *choice)
{
	const struct tetrasec_mm_key *dck =
		tetrasec_mm_key_in_use(radio->mm, TETRASEC_MM_DCK, 0, slot);

	if (!dck)
		return false;
	choice->name.type = TETRASEC_MM_DCK;
	choice->name.id = id_of(keys, &dck->key);
	choice->key = &dck->key;
	choice->age = &radio->age;
	return true;
}

static struct mgck *find_mgck(struct mgcks *mgcks, u64 id)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(mgcks->made); i++)
		if (mgcks->made[i].id == id)
			return &mgcks->made[i];
	return NULL;
}

/* These lie outside the table, because a block may use one and then add another. */
static struct mgcks *mgcks_of(struct tetra_cell_keys *keys, u32 gckn)
{
	void **mgcks = tetra_map_add(&keys->mgcks, gckn, sizeof(*mgcks));

	if (mgcks && !*mgcks)
		*mgcks = calloc(1, sizeof(struct mgcks));
	return mgcks ? *mgcks : NULL;
}

static bool is_made(const struct mgck *mgck)
{
	return mgck->key.serial || mgck->key.size;
}

/* Any odd multiplier mixes the two ids. The result is odd, and so never 0. */
static u64 mgck_id(u64 gck_id, u64 cck_id)
{
	return 2 * (gck_id * 0x9e3779b97f4a7c15ULL + cck_id) + 1;
}

static int take_mgck(struct tetra_cell_keys *keys,
		     const struct tetra_cell_period *period,
		     const struct tetrasec_mm_key *gck,
		     struct tetra_cell_choice *choice)
{
	u64 id = mgck_id(id_of(keys, &gck->key), period->common->key_id);
	struct mgcks *mgcks = mgcks_of(keys, gck->number);
	struct mgck *mgck;
	int err;

	if (!mgcks)
		return tetra_fail_system(keys->ctx, -ENOMEM, "keep an MGCK");
	mgck = find_mgck(mgcks, id);
	if (!mgck) {
		mgcks->newest = !mgcks->newest;
		mgck = &mgcks->made[mgcks->newest];
		tetrasec_key_destroy(keys->ctx, &mgck->key);
		mgck->id = id;
	}
	if (!is_made(mgck)) {
		err = tetrasec_mm_group_key(keys->mm, gck, period->key,
					    &mgck->key);
		if (err)
			return err;
	}
	choice->name.type = TETRASEC_MM_GCK;
	choice->name.number = gck->number;
	choice->name.id = id;
	choice->key = &mgck->key;
	choice->age = &mgck->age;
	return 0;
}

/* A group that is tied to a GCK never falls back to the CCK. */
static int choose_for_group(struct tetra_cell_keys *keys,
			    const struct tetra_cell_period *period, u32 gssi,
			    struct tetra_cell_choice *choice)
{
	int gckn = tetrasec_mm_key_of_group(keys->mm, TETRASEC_MM_GCK, 0, gssi);
	const struct tetrasec_mm_key *gck;

	if (gckn < 0 || gssi == TETRASEC_MAC_BROADCAST_SSI) {
		take_common(keys, period->key, period->common, choice);
		return 0;
	}
	gck = tetrasec_mm_key_in_use(keys->mm, TETRASEC_MM_GCK, gckn,
				     period->slot);
	if (!gck)
		return tetra_fail(keys->ctx, -ENOKEY,
				  "group %u has GCK %d, which the end lacks",
				  gssi, gckn);
	return take_mgck(keys, period, gck, choice);
}

static u32 ksg_of(const struct tetra_cell_keys *keys,
		  const struct tetra_cell_party *party)
{
	int64_t negotiated = -1;

	if (!party)
		return keys->ksg;
	if (party->mm)
		negotiated = tetrasec_mm_get(party->mm, TETRASEC_MM_KSG);
	return negotiated < 0 ? party->ksg : negotiated;
}

int tetra_cell_choose(struct tetra_cell_keys *keys,
		      const struct tetra_cell_period *period, u32 ssi,
		      struct tetra_cell_party *party,
		      enum tetrasec_direction direction,
		      struct tetra_cell_choice *choice)
{
	choice->name =
		(struct tetra_cell_key_name){ .ksg = ksg_of(keys, party) };
	if (period->key->type == TETRASEC_MM_SCK) {
		take_common(keys, period->key, period->common, choice);
		return 0;
	}
	if (ssi == TETRASEC_MAC_NO_SSI)
		return tetra_fail(
			keys->ctx, -ENOKEY,
			"the cell has not been told whose address this is");
	if (!party)
		return tetra_fail(keys->ctx, -ENOKEY,
				  "SSI %u is no radio or group of this cell",
				  ssi);
	if (!party->mm && direction == TETRASEC_UPLINK)
		return tetra_fail(keys->ctx, -ENOKEY,
				  "SSI %u is a group, which has no uplink key",
				  ssi);
	if (!party->mm)
		return choose_for_group(keys, period, ssi, choice);
	if (!take_dck(keys, period->slot, party, choice))
		return tetra_fail(keys->ctx, -ENOKEY, "radio %u has no DCK",
				  ssi);
	return 0;
}

static bool retake_common(struct tetra_cell_keys *keys,
			  struct tetra_cell_choice *choice)
{
	const struct tetra_cell_key_name *name = &choice->name;
	const struct tetrasec_mm_key *key;
	unsigned int age;

	for (age = 0;; age++) {
		key = tetrasec_mm_find_key(keys->mm, name->type, 0,
					   name->number, age);
		if (!key)
			return false;
		if (id_of(keys, &key->key) == name->id)
			break;
	}
	take_common(keys, key, find_common(keys, name->id), choice);
	return true;
}

static bool retake_mgck(struct tetra_cell_keys *keys,
			struct tetra_cell_choice *choice)
{
	struct mgcks *mgcks = mgcks_of(keys, choice->name.number);
	struct mgck *mgck = mgcks ? find_mgck(mgcks, choice->name.id) : NULL;

	if (!mgck || !is_made(mgck) ||
	    !tetrasec_mm_find_key(keys->mm, TETRASEC_MM_GCK, 0,
				  choice->name.number, 0))
		return false;
	choice->key = &mgck->key;
	choice->age = &mgck->age;
	return true;
}

int tetra_cell_choose_again(struct tetra_cell_keys *keys, u32 slot,
			    struct tetra_cell_party *party,
			    struct tetra_cell_choice *choice)
{
	u64 id = choice->name.id;
	bool found;

	if (choice->name.type == TETRASEC_MM_DCK)
		found = party && party->mm &&
			take_dck(keys, slot, party, choice);
	else if (choice->name.type == TETRASEC_MM_GCK)
		found = retake_mgck(keys, choice);
	else
		found = retake_common(keys, choice);
	if (!found || choice->name.id != id)
		return tetra_fail(
			keys->ctx, -ENOKEY,
			"the key of the message's first fragment has gone; send the message anew");
	return 0;
}

void tetra_cell_keys_forget(struct tetra_cell_keys *keys)
{
	void **entry = NULL;
	size_t i;

	for (i = 0; i < TETRA_CELL_NR_COMMONS; i++)
		forget_identities(&keys->commons[i]);
	while ((entry = tetra_map_next(&keys->mgcks, entry))) {
		struct mgcks *mgcks = *entry;

		for (i = 0; mgcks && i < ARRAY_SIZE(mgcks->made); i++)
			tetrasec_key_destroy(keys->ctx, &mgcks->made[i].key);
	}
}

void tetra_cell_keys_free(struct tetra_cell_keys *keys)
{
	void **entry = NULL;

	tetra_cell_keys_forget(keys);
	while ((entry = tetra_map_next(&keys->mgcks, entry)))
		free(*entry);
	tetra_map_clear(&keys->mgcks);
}
