/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which key covers what: EN 300 392-7 clause 6.5. */
#ifndef TETRA_CELL_KEYS_H
#define TETRA_CELL_KEYS_H

#include "protocol/mac/cell/parties.h"
#include "protocol/mac/esi.h"

/* Around a change there are the old key, the new, and one that a bit may name. */
#define TETRA_CELL_NR_COMMONS 4

/**
 * struct tetra_cell_common - what is remembered of one CCK or SCK
 * @key_id: which key
 * @last_use: orders these by their last use
 * @age: its age
 * @identities: its ESIs
 * @learnt: the parties' additions when @identities last had them all
 */
struct tetra_cell_common {
	u64 key_id;
	u64 last_use;
	struct tetra_cell_age age;
	struct tetra_esi_table identities;
	u64 learnt;
};

/**
 * struct tetra_cell_keys - a cell's view of its end's keys
 * @ctx: the context
 * @mm: the cell's own end
 * @la: the cell's location area
 * @ksg: the KSG number of an address that has no other
 * @salt: for the fingerprints of keys that are bytes
 * @uses: counts the uses of @commons
 * @commons: the last few CCKs or SCKs
 * @mgcks: by GCKN, the last two MGCKs
 */
struct tetra_cell_keys {
	struct tetrasec *ctx;
	struct tetrasec_mm *mm;
	u32 la, ksg;
	u64 salt[2];
	u64 uses;
	struct tetra_cell_common commons[TETRA_CELL_NR_COMMONS];
	struct tetra_map mgcks;
};

/* The CCK or SCK of a PDU. Its pointers last until the end next changes. */
struct tetra_cell_period {
	u32 slot;
	const struct tetrasec_mm_key *key;
	struct tetra_cell_common *common;
};

/* What finds a key again. The type of an MGCK is that of its GCK. */
struct tetra_cell_key_name {
	enum tetrasec_mm_key_type type;
	u32 number;
	u32 ksg;
	u64 id;
};

struct tetra_cell_choice {
	struct tetra_cell_key_name name;
	const struct tetrasec_key *key;
	struct tetra_cell_age *age;
};

/* The CCK or SCK that is in use at @slot, or NULL; in class 1 there is none. */
const struct tetrasec_mm_key *
tetra_cell_key_in_use(const struct tetra_cell_keys *keys, u32 slot);

/* The next version of @key that the end holds with the other low bit, or NULL. */
const struct tetrasec_mm_key *
tetra_cell_newer_key(const struct tetra_cell_keys *keys,
		     const struct tetrasec_mm_key *key);

/* Fails with -ENOKEY if @key, which is from one of those two, is NULL. */
int tetra_cell_open_period(struct tetra_cell_keys *keys, u32 slot,
			   const struct tetrasec_mm_key *key,
			   struct tetra_cell_period *period);

/* Makes sure that @period has the ESI of every party. */
int tetra_cell_learn_esis(struct tetra_cell_keys *keys,
			  const struct tetra_cell_period *period,
			  const struct tetra_cell_parties *parties);

/* Chooses the key of a body. @party is NULL if the cell does not know @ssi. */
int tetra_cell_choose(struct tetra_cell_keys *keys,
		      const struct tetra_cell_period *period, u32 ssi,
		      struct tetra_cell_party *party,
		      enum tetrasec_direction direction,
		      struct tetra_cell_choice *choice);

/* Finds the key that choice->name names, even if another is now in use. */
int tetra_cell_choose_again(struct tetra_cell_keys *keys, u32 slot,
			    struct tetra_cell_party *party,
			    struct tetra_cell_choice *choice);

/* Wipes the MGCKs and the ESIs, but remembers how long each key has served. */
void tetra_cell_keys_forget(struct tetra_cell_keys *keys);

void tetra_cell_keys_free(struct tetra_cell_keys *keys);

#endif
