// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * TETRASEC_IOC_RUN, through the kernel's own decoder and onwards. The input is
 * a byte with the number of steps, then the steps, and then rows.
 */
// NOLINTNEXTLINE(bugprone-suspicious-include)
#include "device/decode.c"
#include "tests/fuzz/stage.h"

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

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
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

	for (count = 0; count < 4 && size - done >= row.input_size; count++) {
		memcpy(row.buffer, data + done, row.input_size);
		done += row.input_size;
		if (tetra_row_decode(&row, row.links, row.buffer) >= 0)
			break;
		check_pointers(&row);
		if (tetra_chain_run(&chain))
			break;
		tetra_row_encode(&row, row.links, row.buffer);
	}
	tetra_chain_finish(&chain);
	return 0;
}
