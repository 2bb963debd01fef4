/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The keys of an end or of a direct mode station, by type, network, number and
 * version; and what is known of them: their groups, and which are in use.
 *
 * Callers name a network by its MNI, where 0 is the serving one. Inside, a
 * network has one identity whichever is serving: TETRA_HOME, or its MNI.
 */
#ifndef TETRA_KEYSTORE_STORE_H
#define TETRA_KEYSTORE_STORE_H

#include "protocol/keystore/areas.h"
#include "protocol/keystore/choices.h"
#include "protocol/keystore/groups.h"
#include "protocol/keystore/kinds.h"
#include "protocol/keystore/subsets.h"

#define TETRA_HOME (TETRA_MAX_MNI + 1)
#define TETRA_MAX_NETWORKS 1024

enum tetra_entry_state {
	TETRA_LIVE,
	/* The DCK before one that is on trial. */
	TETRA_SHELVED,
	/* Gone, but what is still to be sent may need it until the next sweep. */
	TETRA_GONE,
	/* Gone likewise, but its name stays, so that older versions are refused. */
	TETRA_TOMBSTONE,
};

/* Whose a held key is. */
enum tetra_ownership {
	TETRA_DERIVED,
	TETRA_BORROWED,
	/* Ours, but destroying it would stop the keys that were made under it. */
	TETRA_UNWRAPPED,
};

struct tetra_entry {
	struct tetra_entry *next;
	/* Its mni is the one that callers see now. */
	struct tetrasec_mm_key key;
	u32 network;
	enum tetra_entry_state state;
	enum tetra_ownership ownership;
	/* A CCK in the seal of an earlier entry, for other areas. */
	bool copy;
	/* The seal that it came in, or zeros. */
	u8 seal[TETRASEC_SEALED_GSKOX_SIZE];
};

/* What is set for a whole network. */
struct tetra_network {
	u32 id, grouping, cmg;
};

enum tetra_dck_state {
	TETRA_DCK_FIRM,
	/* The new DCK is in use, but the one before may come back. */
	TETRA_DCK_ON_TRIAL,
	/* Likewise, and the peer does not have it in use yet. */
	TETRA_DCK_WITHHELD,
};

struct tetra_keystore {
	struct tetrasec *ctx;
	struct tetra_entry *entries;
	struct tetra_network *networks;
	u32 nr_networks;
	struct tetra_groups groups;
	struct tetra_choices choices;
	/* The home network's MNI or else TETRA_HOME; and the serving network. */
	u32 home, serving;
	/* The serving location area, or TETRA_ANY_LA. */
	u32 la;
	/* The most keys, or 0 for no limits of any kind. */
	u32 capacity;
	enum tetra_dck_state dck;
};

/* The store starts with no home, no limits, and MNI 0 as itself. */
void tetra_store_init(struct tetra_keystore *store, struct tetrasec *ctx);
void tetra_store_free(struct tetra_keystore *store);

/* Networks */

/* Each is an MNI or TETRA_HOME. */
void tetra_store_serve(struct tetra_keystore *store, u32 home, u32 serving);

static inline u32 tetra_store_network(const struct tetra_keystore *store,
				      u32 mni)
{
	if (!mni)
		return store->serving;
	return mni == store->home ? TETRA_HOME : mni;
}

/* The real MNI of a network, and what callers call it. */
static inline u32 tetra_store_real_mni(const struct tetra_keystore *store,
				       u32 network)
{
	return network == TETRA_HOME ? store->home : network;
}

static inline u32 tetra_store_mni(const struct tetra_keystore *store,
				  u32 network)
{
	if (network == store->serving)
		return 0;
	return tetra_store_real_mni(store, network);
}

/* The settings of a network, which are zeros until they are set. */
struct tetra_network tetra_store_settings(const struct tetra_keystore *store,
					  u32 network);
int tetra_store_set(struct tetra_keystore *store,
		    struct tetra_network settings);

/* Keys. The mni of a @name is as a caller gives it. */

/* Steps *@entry from NULL through the live entries, and back to NULL. */
bool tetra_store_next(const struct tetra_keystore *store,
		      struct tetra_entry **entry);

/* Whether @entry is a version of the key that @name names. */
bool tetra_store_same_key(const struct tetra_keystore *store,
			  const struct tetra_entry *entry,
			  const struct tetrasec_mm_key *name);

/* Whether @entry has that name, where a CCK's number is one of its areas. */
bool tetra_entry_is(const struct tetra_entry *entry,
		    enum tetrasec_mm_key_type type, u32 network, u32 number);

/* The live entry with that name and version, or NULL. */
struct tetra_entry *tetra_store_find(const struct tetra_keystore *store,
				     const struct tetrasec_mm_key *name);

/* As tetrasec_mm_find_key(). */
struct tetra_entry *tetra_store_by_age(const struct tetra_keystore *store,
				       enum tetrasec_mm_key_type type,
				       u32 network, u32 number,
				       unsigned int age);

/*
 * The version below which a key is refused as a replay: the newest that has been
 * current, even if it has gone; or NULL. The GSKOs of different management groups
 * are not compared.
 */
const struct tetra_entry *
tetra_store_version_floor(const struct tetra_keystore *store,
			  const struct tetrasec_mm_key *name);

/*
 * Takes over a key, in the place of one with its name and version. A @copy of a
 * CCK replaces nothing. Fails with -ENOSPC or -ENOMEM.
 */
int tetra_store_add(struct tetra_keystore *store,
		    const struct tetrasec_mm_key *key, bool copy,
		    struct tetra_entry **added);

/* Adds an empty entry at the end, heedless of limits; or gives NULL. */
struct tetra_entry *tetra_store_append(struct tetra_keystore *store);

/* Takes a key away, and keeps its name if it still bars older versions. */
void tetra_store_withdraw(struct tetra_keystore *store,
			  struct tetra_entry *entry);

/* Destroys a key at once, unless it is borrowed. The second frees its entry too. */
void tetra_store_release(struct tetra_keystore *store,
			 struct tetra_entry *entry);
void tetra_store_remove(struct tetra_keystore *store,
			struct tetra_entry *entry);

/* Destroys the keys that have gone. */
void tetra_store_sweep(struct tetra_keystore *store);

/* Before a new DCK is added, shelves the old; and later keeps one of the two. */
void tetra_store_begin_trial(struct tetra_keystore *store,
			     enum tetra_dck_state state);
void tetra_store_end_trial(struct tetra_keystore *store, bool keep_new);

#endif
