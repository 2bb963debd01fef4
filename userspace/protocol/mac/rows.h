/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The key stream that one call needs: a row for each key in each slot. */
#ifndef TETRA_MAC_ROWS_H
#define TETRA_MAC_ROWS_H

#include <tetrasec/mac.h>

#include "protocol/air/ahead.h"
#include "protocol/air/stream.h"

struct tetra_mac_list {
	struct tetra_segment *rows;
	u32 count, room;
};

/**
 * struct tetra_mac_rows - the rows of a call; start with tetra_mac_rows_init()
 * @ctx: the context
 * @generators: the operator's
 * @by_ksg: the rows of each generator
 * @ksgs: a bit for each generator that has any
 * @kept: the last generator that was keyed, which is faster the second time
 * @kept_ksg: its number
 * @kept_id: its key
 * @last_id: the key of the first row of the last call
 * @ahead: the key stream of running calls, and the text of a row that failed
 */
struct tetra_mac_rows {
	struct tetrasec *ctx;
	struct tetra_generators generators;
	struct tetra_mac_list by_ksg[TETRA_NR_KSGS];
	u32 ksgs;
	struct tetra_stream kept;
	u32 kept_ksg;
	u64 kept_id, last_id;
	struct tetra_ahead ahead;
};

void tetra_mac_rows_init(struct tetra_mac_rows *all, struct tetrasec *ctx);

/* Asks for @nr_bits of key stream. Returns the index of its row, or an error. */
int tetra_mac_add_row(struct tetra_mac_rows *all, u32 ksg,
		      const struct tetrasec_key *key, u64 key_id,
		      const struct tetrasec_iv *iv, u32 time, u32 nr_bits);

static inline struct tetra_segment *tetra_mac_row(struct tetra_mac_rows *all,
						  u32 ksg, u32 index)
{
	return &all->by_ksg[ksg].rows[index];
}

/* Fills every row with its key stream or its error. */
void tetra_mac_generate(struct tetra_mac_rows *all);

void tetra_mac_wipe_rows(struct tetra_mac_rows *all);

/* Wipes the kept generator, so that the next row keys one anew. */
void tetra_mac_close_generator(struct tetra_mac_rows *all);

/* The same, and wipes all key stream that was made ahead, when a key goes. */
void tetra_mac_forget_key(struct tetra_mac_rows *all);

void tetra_mac_rows_free(struct tetra_mac_rows *all);

#endif
