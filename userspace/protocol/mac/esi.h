/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Encrypted short identities: EN 300 392-7 clause 4.2.6. TA61 costs a quarter
 * of a block's key stream, and a system call with a held key, so the pairs that
 * one key has given are remembered.
 */
#ifndef TETRA_MAC_ESI_H
#define TETRA_MAC_ESI_H

#include <tetrasec.h>

#include "protocol/mac/map.h"

/* A few groups of vector lanes, which is enough to hide the cost of a call. */
#define TETRA_ESI_LIST_SIZE 256

/* @expected is how many identities are in use. Others are forgotten in time. */
struct tetra_esi_table {
	struct tetra_map to_esi, to_ssi;
	u32 expected;
};

/* @key must be the same in every call until the table is cleared. */
int tetra_esi_hide(struct tetrasec *ctx, struct tetra_esi_table *table,
		   const struct tetrasec_key *key, u32 ssi, u32 *esi);
int tetra_esi_reveal(struct tetrasec *ctx, struct tetra_esi_table *table,
		     const struct tetrasec_key *key, u32 esi, u32 *ssi);

/* Finds the SSI only if the table has it, and runs no algorithm. */
bool tetra_esi_recall(const struct tetra_esi_table *table, u32 esi, u32 *ssi);

/* Makes sure that @expected identities can be added without any being forgotten. */
int tetra_esi_make_room(struct tetrasec *ctx, struct tetra_esi_table *table,
			u32 expected);

void tetra_esi_clear(struct tetra_esi_table *table);

/* Identities that a table lacks, gathered to fill vector lanes. */
struct tetra_esi_list {
	struct tetrasec *ctx;
	struct tetra_esi_table *table;
	const struct tetrasec_key *key;
	bool hiding;
	size_t count;
	struct tetra_esi_row {
		u8 from[3], to[3];
	} rows[TETRA_ESI_LIST_SIZE];
};

/* Begins a list of SSIs if @hiding, and otherwise of ESIs. */
void tetra_esi_begin(struct tetra_esi_list *list, struct tetrasec *ctx,
		     struct tetra_esi_table *table,
		     const struct tetrasec_key *key, bool hiding);

/* Adds @identity unless the table has it, and flushes the list if that is full. */
int tetra_esi_want(struct tetra_esi_list *list, u32 identity);

/* Works out the pairs of the list, and moves them to the table. */
int tetra_esi_flush(struct tetra_esi_list *list);

#endif
