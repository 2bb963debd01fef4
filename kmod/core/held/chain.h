/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Operations in a row, each of which can use the keys that earlier ones yield. */
#ifndef TETRA_CORE_CHAIN_H
#define TETRA_CORE_CHAIN_H

#include "core/held/host.h"
#include "core/held/op.h"

#define TETRA_MAX_ROOTS 8

/**
 * struct tetra_kin - a held key's place in its family; part of a larger object
 * @roots: the roots that it was made through, on each of which it has a reference
 * @nr_roots: their number
 * @is_root: whether ending it stops the keys that are made through it. That is
 *	so of every key but a derived one, which can thus be thrown away
 * @is_kek: whether it is a kek
 */
struct tetra_kin {
	struct tetra_kin **roots;
	u8 nr_roots;
	bool is_root;
	bool is_kek;
};

/**
 * struct tetra_slot - a key that a chain has at hand
 * @held: a copy of it
 * @kin: a reference to it if it is held, which is kept from row to row
 * @id: the id of @kin
 * @sources: the held keys that a new key comes from, as a bit for each slot
 */
struct tetra_slot {
	struct tetra_held held;
	struct tetra_kin *kin;
	u64 id;
	u32 sources;
};

/* The slots of a link. */
enum {
	TETRA_KEY,
	TETRA_SECOND,
	TETRA_MADE,
	TETRA_NR_SLOTS
};

/* An operation, and room for its keys. Only @kin must start out zero. */
struct tetra_link {
	struct tetra_op op;
	struct tetra_slot slots[TETRA_NR_SLOTS];
};

struct tetra_chain;

/**
 * struct tetra_place - where a chain finds held keys, and leaves new ones
 * @get: takes a reference to a key that the caller may use
 * @read: copies a key, unless it or one of its roots has stopped
 * @put: drops a reference
 * @read_source: copies the bytes of a kernel key that is to become a kek; or NULL
 * @keep: makes a held key of what @link made, and fills in that slot's id and kin
 * @discard: takes back what @keep did
 * @report: hears how each operation ended; or NULL
 */
struct tetra_place {
	int (*get)(struct tetra_chain *chain, u64 id, struct tetra_kin **kin);
	int (*read)(struct tetra_kin *kin, struct tetra_held *held);
	void (*put)(struct tetra_kin *kin);
	int (*read_source)(struct tetra_chain *chain, u64 id, u8 *bytes);
	int (*keep)(struct tetra_chain *chain, struct tetra_link *link);
	void (*discard)(struct tetra_chain *chain, struct tetra_link *link);
	void (*report)(struct tetra_chain *chain, const struct tetra_link *link,
		       int err);
};

/**
 * struct tetra_chain - operations, and all that they need to run
 * @place: has the held keys
 * @host: runs them; with NULL they are only checked, and nothing is kept
 * @impl: the Rijndael to use
 * @links: the operations
 * @nr_links: their number
 * @failed: after an error, the link that gave it
 * @why: after -EKEYREJECTED, the cause; its reason is 0 if @place refused
 */
struct tetra_chain {
	const struct tetra_place *place;
	const struct tetra_host *host;
	const struct tetra_impl *impl;
	struct tetra_link *links;
	unsigned int nr_links;
	unsigned int failed;
	struct tetra_refusal why;
};

/* Whether each operation is sound, and uses only what earlier ones yield. */
bool tetra_chain_is_sound(struct tetra_chain *chain);

/*
 * Runs a sound chain. Each new key is left in its link's TETRA_MADE slot. After
 * an error no key has been kept, and the outputs mean nothing. For the next row,
 * change the ids or what the pointers point at, and call this again.
 */
int tetra_chain_run(struct tetra_chain *chain);

/*
 * What tetra_chain_run() does before and after it computes link @index. The first
 * fetches the keys and checks them. The second is told how it went, keeps the new
 * key and reports, and after an error takes back the keys of the earlier links.
 */
int tetra_chain_prepare(struct tetra_chain *chain, unsigned int index);
int tetra_chain_conclude(struct tetra_chain *chain, unsigned int index,
			 int err);

/* Takes back the keys that the last run kept. */
void tetra_chain_undo(struct tetra_chain *chain);

/* Drops the chain's references and wipes its keys, which readies it for reuse. */
void tetra_chain_finish(struct tetra_chain *chain);

/* The slot that a bit of a slot's sources stands for. */
static inline struct tetra_slot *tetra_chain_slot(struct tetra_chain *chain,
						  unsigned int bit)
{
	return &chain->links[bit / TETRA_NR_SLOTS].slots[bit % TETRA_NR_SLOTS];
}

/* Lists the roots of a key with these @sources. Returns their number, or -E2BIG. */
int tetra_chain_roots(struct tetra_chain *chain, u32 sources,
		      struct tetra_kin *roots[TETRA_MAX_ROOTS]);

#endif
