// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Runs each link for all rows before the next link, and commits row by row. */
#include "core/held/group.h"

static bool gains(const struct tetra_chain *chain)
{
	bool has_lanes = false;
	unsigned int i;

	for (i = 0; i < chain->nr_links; i++) {
		const struct tetra_op *op = &chain->links[i].op;

		/*
		 * Wrapping looks for its kek through keys that were kept before it.
		 * Adding may use up a kernel key, which a door does one row at a time.
		 */
		if (op->number == TETRASEC_OP_WRAP ||
		    op->number == TETRASEC_OP_ADD)
			return false;
		has_lanes |= tetra_op_has_lanes(op);
	}
	return has_lanes;
}

static unsigned int rows_at_once(size_t nr_rows)
{
	return nr_rows < tetra_lanes_width() ? nr_rows : tetra_lanes_width();
}

static size_t row_size(const struct tetra_chain *chain, size_t room)
{
	size_t words = (room + sizeof(u64) - 1) / sizeof(u64);

	return chain->nr_links * sizeof(struct tetra_link) +
	       words * sizeof(u64);
}

size_t tetra_group_size(const struct tetra_chain *chain, size_t nr_rows,
			size_t room)
{
	if (rows_at_once(nr_rows) < 2 || !gains(chain))
		return 0;
	return sizeof(struct tetra_group) +
	       rows_at_once(nr_rows) * row_size(chain, room);
}

void *tetra_group_select(struct tetra_group *group, unsigned int row)
{
	struct tetra_chain *chain = group->chain;

	chain->links = (void *)((u8 *)group->rows + row * group->row_size);
	return chain->links + chain->nr_links;
}

void tetra_group_init(struct tetra_group *group, struct tetra_chain *chain,
		      size_t nr_rows, size_t room)
{
	unsigned int row, i;

	group->chain = chain;
	group->own_links = chain->links;
	group->nr_rows = rows_at_once(nr_rows);
	group->row_size = row_size(chain, room);
	for (row = 0; row < group->nr_rows; row++) {
		tetra_group_select(group, row);
		for (i = 0; i < chain->nr_links; i++)
			chain->links[i].op = group->own_links[i].op;
	}
}

static struct tetra_link *link_of(struct tetra_group *group, unsigned int row,
				  unsigned int index)
{
	tetra_group_select(group, row);
	return &group->chain->links[index];
}

/* No row after one that fails will be committed, so the work on them ends. */
static void fail(struct tetra_group *group, unsigned int row,
		 unsigned int index, int err)
{
	group->nr_good = row;
	group->err = err;
	group->failed = index;
	group->why = group->chain->why;
	group->chain->why.reason = 0;
}

static void compute_link(struct tetra_group *group, unsigned int index)
{
	const struct tetra_op *op = &group->own_links[index].op;
	struct tetra_chain *chain = group->chain;
	bool has_lanes = tetra_op_has_lanes(op);
	struct tetra_link *link;
	unsigned int row;
	int err;

	for (row = 0; row < group->nr_good; row++) {
		link = link_of(group, row, index);
		err = tetra_chain_prepare(chain, index);
		if (!err && has_lanes)
			err = tetra_op_load_lane(&link->op, &group->lanes, row);
		else if (!err)
			err = tetra_op_run(&link->op, chain->host, chain->impl,
					   &link->slots[TETRA_MADE].held);
		if (err)
			fail(group, row, index, err);
	}
	if (!has_lanes)
		return;

	tetra_op_run_lanes(op, &group->lanes, group->nr_good);
	for (row = 0; row < group->nr_good; row++) {
		link = link_of(group, row, index);
		err = tetra_op_take_lane(&link->op, &group->lanes, row,
					 &link->slots[TETRA_MADE].held);
		if (err)
			fail(group, row, index, err);
	}
}

void tetra_group_compute(struct tetra_group *group, unsigned int count)
{
	unsigned int i;

	group->nr_good = count;
	group->err = 0;
	group->chain->why.reason = 0;
	for (i = 0; i < group->chain->nr_links; i++)
		compute_link(group, i);
}

int tetra_group_commit(struct tetra_group *group, unsigned int row)
{
	struct tetra_chain *chain = group->chain;
	unsigned int i;
	int err = 0;

	tetra_group_select(group, row);
	for (i = 0; !err && i < chain->nr_links; i++) {
		if (row == group->nr_good && i == group->failed) {
			err = group->err;
			chain->why = group->why;
		}
		err = tetra_chain_conclude(chain, i, err);
	}
	return err;
}

void tetra_group_finish(struct tetra_group *group)
{
	unsigned int row;

	for (row = 0; row < group->nr_rows; row++) {
		tetra_group_select(group, row);
		tetra_chain_finish(group->chain);
	}
	group->chain->links = group->own_links;
	memzero_explicit(group,
			 sizeof(*group) + group->nr_rows * group->row_size);
}
