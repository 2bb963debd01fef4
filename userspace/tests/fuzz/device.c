// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * TETRASEC_IOC_RUN, through the kernel's own decoder and onwards. The input is
 * a byte with the number of steps, then the steps, and then rows. Rows that can
 * run as a group do that too, and must end as they did one by one.
 */
// NOLINTNEXTLINE(bugprone-suspicious-include)
#include "device/decode.c"
#include "core/held/group.h"
#include "tests/fuzz/stage.h"

#define MAX_ROWS 4

/* How each row ended that was run by itself. Only the last can have failed. */
struct outcomes {
	unsigned int count, failed_step;
	int err;
	u8 buffers[MAX_ROWS][2 * TETRASEC_DEV_MAX_ROW_SIZE];
};

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static bool is_within(const void *bytes, size_t size, const u8 *buffer,
		      size_t used)
{
	return !size || ((const u8 *)bytes >= buffer &&
			 (const u8 *)bytes + size <= buffer + used);
}

/* A sanitizer cannot see an overrun from one part of the row into the next. */
static void check_pointers(const struct tetra_row *row)
{
	size_t i, j;

	for (i = 0; i < row->nr_steps; i++) {
		const struct tetra_op *op = &row->links[i].op;

		assert(is_within(op->message, op->message_size, row->buffer,
				 row->input_size));
		assert(is_within(op->label, op->label_size, row->buffer,
				 row->input_size));
		assert(is_within(op->name, op->name_size, row->buffer,
				 row->input_size));
		assert(is_within(op->output, op->output_size,
				 row->buffer + row->input_size,
				 row->output_size));
		for (j = 0; j < ARRAY_SIZE(op->keys); j++)
			if (op->keys[j].from == TETRASEC_FROM_BYTES)
				assert(is_within(op->keys[j].bytes,
						 op->keys[j].size, row->buffer,
						 row->input_size));
	}
}

static bool draws_random_bytes(const struct tetra_row *row)
{
	unsigned int i;

	for (i = 0; i < row->nr_steps; i++)
		if (row->links[i].op.number == TETRASEC_OP_GENERATE ||
		    row->links[i].op.number == TETRASEC_OP_REWRAP)
			return true;
	return false;
}

static void run_one_by_one(struct tetra_row *row, struct tetra_chain *chain,
			   const u8 *data, size_t size,
			   struct outcomes *outcomes)
{
	outcomes->count = 0;
	outcomes->err = 0;
	while (!outcomes->err && outcomes->count < MAX_ROWS &&
	       size >= row->input_size) {
		memcpy(row->buffer, data, row->input_size);
		data += row->input_size;
		size -= row->input_size;
		if (tetra_row_decode(row, row->links, row->buffer) >= 0)
			break;
		check_pointers(row);
		outcomes->err = tetra_chain_run(chain);
		if (!outcomes->err)
			tetra_row_encode(row, row->links, row->buffer);
		memcpy(outcomes->buffers[outcomes->count++], row->buffer,
		       tetra_row_size(row));
	}
	outcomes->failed_step = chain->failed;
	tetra_chain_finish(chain);
}

/* The first row is there again at the end, so that one follows any row that fails. */
static void run_as_group(const struct tetra_row *row, struct tetra_chain *chain,
			 const struct outcomes *outcomes)
{
	unsigned int count = outcomes->count, i;
	size_t room = tetra_row_size(row),
	       size = tetra_group_size(chain, count + 1, room);
	struct tetra_group *group;
	u8 *buffer;

	if (!count || !size || draws_random_bytes(row))
		return;
	group = calloc(1, size);
	tetra_group_init(group, chain, count + 1, room);
	for (i = 0; i <= count; i++) {
		buffer = tetra_group_select(group, i);
		memcpy(buffer, outcomes->buffers[i % count], row->input_size);
		assert(tetra_row_decode(row, chain->links, buffer) < 0);
	}
	tetra_group_compute(group, count + 1);
	for (i = 0; i < count; i++) {
		int err = tetra_group_commit(group, i);

		assert(err == (i == count - 1 ? outcomes->err : 0));
		if (err) {
			assert(chain->failed == outcomes->failed_step);
			break;
		}
		buffer = tetra_group_select(group, i);
		tetra_row_encode(row, chain->links, buffer);
		assert(!memcmp(buffer, outcomes->buffers[i], room));
	}
	tetra_group_finish(group);
	free(group);
}

static const struct tetra_lanes *widest_lanes(void)
{
	const struct tetra_lanes *const *lanes;

	tetra_for_each_lanes(lanes)
		if ((*lanes)->supported())
			break;
	return *lanes;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct outcomes outcomes;
	static struct tetra_row row;
	struct tetrasec_dev_step step;
	struct tetra_chain chain;
	size_t count, done = 1;

	tetra_row_reset(&row);
	for (count = size ? data[0] : 0; count; count--, done += sizeof(step)) {
		if (size - done < sizeof(step))
			return 0;
		memcpy(&step, data + done, sizeof(step));
		if (tetra_row_add_step(&row, &step))
			return 0;
	}
	chain = stage_chain(row.links, row.nr_steps);
	if (!tetra_chain_is_sound(&chain))
		return 0;

	tetra_lanes = NULL;
	run_one_by_one(&row, &chain, data + done, size - done, &outcomes);
	tetra_lanes = widest_lanes();
	run_as_group(&row, &chain, &outcomes);
	return 0;
}
