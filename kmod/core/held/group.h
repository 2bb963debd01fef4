/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A chain over several rows at once, so that HURDLE-II and TEA can fill their
 * lanes. The rows are computed together, one link at a time, and nothing is kept
 * or reported meanwhile. Then they are committed in order. So a caller sees the
 * keys, the reports and the first error that one row after another would give.
 * But a key that is revoked meanwhile has already served the rest of its group.
 */
#ifndef TETRA_CORE_GROUP_H
#define TETRA_CORE_GROUP_H

#include "core/held/chain.h"
#include "core/held/run.h"

/**
 * struct tetra_group - the rows that are under way
 * @lanes: where the ciphers work
 * @chain: the chain, whose links are those of the row that was last selected
 * @own_links: the links that @chain came with
 * @nr_rows: how many rows there is room for
 * @row_size: the size of each in @rows
 * @nr_good: how many rows were computed without an error
 * @err: the error of the row after those, or 0
 * @failed: the link that gave it
 * @why: its cause, as in struct tetra_chain
 * @rows: for each row its links, and then room that is the caller's
 */
struct tetra_group {
	union tetra_lane_room lanes;
	struct tetra_chain *chain;
	struct tetra_link *own_links;
	unsigned int nr_rows;
	size_t row_size;
	unsigned int nr_good;
	int err;
	unsigned int failed;
	struct tetra_refusal why;
	u64 rows[];
};

/*
 * The size of a group that runs @nr_rows rows of a sound chain, with @room bytes
 * for the caller in each row. It is 0 if nothing would be gained.
 */
size_t tetra_group_size(const struct tetra_chain *chain, size_t nr_rows,
			size_t room);

/* @group has that size, and is zeroed. Each row starts with a copy of the operations. */
void tetra_group_init(struct tetra_group *group, struct tetra_chain *chain,
		      size_t nr_rows, size_t room);

/* Makes the chain's links those of @row, and returns the caller's room in it. */
void *tetra_group_select(struct tetra_group *group, unsigned int row);

/* Computes the first @count rows, whose operations the caller has filled in. */
void tetra_group_compute(struct tetra_group *group, unsigned int count);

/*
 * Selects @row, and ends as tetra_chain_run() would have for it. Call it for each
 * row in order, until one fails.
 */
int tetra_group_commit(struct tetra_group *group, unsigned int row);

/* Drops the rows' references, wipes the group, and gives the chain its own links. */
void tetra_group_finish(struct tetra_group *group);

#endif
