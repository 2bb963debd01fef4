/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * From the steps and rows of TETRASEC_IOC_RUN to a chain, and back. This is
 * plain C on plain buffers, so that it can be fuzzed outside the kernel.
 */
#ifndef TETRA_DEVICE_DECODE_H
#define TETRA_DEVICE_DECODE_H

#include "core/held/chain.h"

/* Where a step's parts that differ from row to row are, in the input and output. */
struct tetra_step_layout {
	u16 keys[2], message, label, name;
	u16 output, result;
	u8 label_room, name_room;
};

/*
 * What all rows of a call have alike. A row's own bytes are its input and then
 * its output, in one buffer. @links and @buffer serve one row at a time.
 */
struct tetra_row {
	unsigned int nr_steps;
	size_t input_size, output_size;
	struct tetra_step_layout layouts[TETRASEC_DEV_MAX_STEPS];
	struct tetra_link links[TETRASEC_DEV_MAX_STEPS];
	u8 buffer[2 * TETRASEC_DEV_MAX_ROW_SIZE];
};

static inline size_t tetra_row_size(const struct tetra_row *row)
{
	return row->input_size + row->output_size;
}

/* Readies a row whose links have no references. */
void tetra_row_reset(struct tetra_row *row);

/*
 * Appends a step, and returns 0 or -EINVAL. The caller then checks that the
 * whole chain is sound.
 */
int tetra_row_add_step(struct tetra_row *row,
		       const struct tetrasec_dev_step *step);

/*
 * Points @links, which have the operations of @row, into @buffer, and takes the
 * ids, labels and names from its input. Returns a bad step, or -1.
 */
int tetra_row_decode(const struct tetra_row *row, struct tetra_link *links,
		     u8 *buffer);

/* Puts the keys that @links have made in the output of @buffer. */
void tetra_row_encode(const struct tetra_row *row,
		      const struct tetra_link *links, u8 *buffer);

#endif
