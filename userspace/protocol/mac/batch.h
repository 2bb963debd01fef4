/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The blocks of one call. Each is parsed, and a planner says which key covers
 * each of its PDUs. Then all the key stream is made at once, and only the blocks
 * that have all of theirs are changed.
 */
#ifndef TETRA_MAC_BATCH_H
#define TETRA_MAC_BATCH_H

#include "protocol/mac/block/parse.h"
#include "protocol/mac/esi.h"
#include "protocol/mac/rows.h"

/* The most jobs that a planner is shown at once. */
#define TETRA_MAC_FORESIGHT 64

/**
 * struct tetra_mac_cover - what is to be done to one PDU
 * @key: the key of its body, or NULL to leave the PDU as it is
 * @key_id: the same number for the same key
 * @ksg: the KSG number
 * @address: what its address becomes, if that is an SSI
 * @version: what the low bit of its encryption mode becomes, if it has one
 * @row: where its key stream is; not the planner's
 */
struct tetra_mac_cover {
	const struct tetrasec_key *key;
	u64 key_id;
	u32 ksg;
	u32 address;
	u32 version;
	u32 row;
};

/* @time is a slot count. Unless @is_read, a job has no PDUs, IV or time. */
struct tetra_mac_job {
	struct tetrasec_mac_block *block;
	bool is_read;
	struct tetrasec_iv iv;
	u32 time;
	struct tetra_mac_parsed parsed;
	struct tetra_mac_cover covers[TETRA_MAC_MAX_PDUS];
};

/**
 * struct tetra_mac_planner - who chooses the keys
 * @sending: whether the blocks are being encrypted
 * @foresee: may work out together what @count jobs will each need. It reports
 *	no error, since @plan meets the same one
 * @plan: fills in a job's covers, whose keys must last until its next call
 * @refused: is told of a block whose PDUs could not be found; may be NULL
 * @arg: for all three
 */
struct tetra_mac_planner {
	bool sending;
	void (*foresee)(void *arg, bool sending,
			const struct tetra_mac_job *jobs, size_t count);
	int (*plan)(void *arg, bool sending, struct tetra_mac_job *job);
	void (*refused)(void *arg, const struct tetrasec_mac_block *block);
	void *arg;
};

/* @err and @error are the first failure of the call, and its text. */
struct tetra_mac_batch {
	struct tetrasec *ctx;
	u32 la, cc;
	struct tetra_mac_rows rows;
	struct tetra_mac_job *jobs;
	size_t nr_jobs, room;
	int err;
	char error[TETRASEC_TEXT_SIZE];
};

int tetra_mac_run(struct tetra_mac_batch *batch,
		  const struct tetra_mac_planner *planner,
		  struct tetrasec_mac_block *blocks, size_t nr_blocks,
		  size_t block_size);

/* For a planner's foresight: works out the identities of the encrypted PDUs. */
void tetra_mac_gather_esis(struct tetra_esi_list *wanted,
			   const struct tetra_mac_job *jobs, size_t count);

void tetra_mac_batch_free(struct tetra_mac_batch *batch);

/*
 * A body begins at bit 0, 124 or 216 of the key stream. This gives a bit for
 * each of those three stretches that it enters, so two bodies overlap exactly
 * if they have one in common.
 */
u32 tetra_mac_stretches(u32 first_kss, u32 nr_bits);

#endif
