/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Keeps a sender from using key stream twice. */
#ifndef TETRA_CELL_GUARD_H
#define TETRA_CELL_GUARD_H

#include "protocol/mac/batch.h"
#include "protocol/mac/map.h"

/* When the key of @key_id first encrypted, on the guard's clock. */
struct tetra_cell_age {
	u64 key_id;
	int64_t since;
};

/**
 * struct tetra_cell_guard - what a sender has used; start with zeros
 * @carriers: by carrier number, the last use of each of its four slots
 * @started: whether anything has been sent
 * @count: the slot count of the last block
 * @clock: the same time, on a clock that does not wrap
 */
struct tetra_cell_guard {
	struct tetra_map carriers;
	bool started;
	u32 count;
	int64_t clock;
};

/*
 * Refuses @job, or notes the key stream that it uses. It is at the slot @count,
 * and @ages has the age of the key of each PDU that is covered.
 */
int tetra_cell_claim_stream(struct tetrasec *ctx,
			    struct tetra_cell_guard *guard,
			    struct tetra_mac_job *job, u32 count,
			    struct tetra_cell_age *const *ages);

void tetra_cell_guard_free(struct tetra_cell_guard *guard);

#endif
