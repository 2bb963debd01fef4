// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The lanes yield a plane of key stream at a time. Sixteen planes are gathered,
 * and turned into sixteen bytes for each row.
 */
#include "core/cipher/cpu/registers.h"
#include "core/cipher/tea/rows.h"

struct lanes_run {
	const struct tetra_lanes *lanes;
	enum tetra_tea_variant variant;
	struct tetra_tea_rows *rows;
	unsigned int count;
};

static void advance(const struct lanes_run *run, size_t steps)
{
	u8 *history = run->rows->history;
	size_t width = run->lanes->width;

	run->lanes->many.tea[run->variant - TETRA_TEA1](
		run->rows->states.planes, history, steps);
	memcpy(history, history + steps * width, TEA_KEY_SIZE * width);
}

static void start(const struct lanes_run *run)
{
	struct tetra_tea_rows *rows = run->rows;
	unsigned int i;

	for (i = 0; i < run->count; i++) {
		tetra_tea_load_key(run->variant, rows->keys.rows[i],
				   rows->row[i].eck);
		tetra_put_be64(rows->states.rows[i],
			       tetra_tea_first_state(run->variant,
						     rows->row[i].iv));
	}
	run->lanes->transpose(&rows->keys, &rows->spare);
	run->lanes->transpose(&rows->states, &rows->spare);
	advance(run, tetra_tea_lead_steps(run->variant));
}

/* Gives each row @size bytes, at most TETRA_LANE_SIZE, after the first @done. */
static void yield_bytes(const struct lanes_run *run, size_t done, size_t size)
{
	struct tetra_tea_rows *rows = run->rows;
	size_t width = run->lanes->width, i;

	for (i = 0; i < size; i++) {
		advance(run, TEA_BYTE_STEPS);
		/* The first plane is R7. */
		memcpy(rows->stream.planes + i * width, rows->states.planes,
		       width);
	}
	run->lanes->transpose(&rows->stream, &rows->spare);
	for (i = 0; i < run->count; i++)
		memcpy(rows->row[i].kss + done, rows->stream.rows[i], size);
}

/* The vector registers are given up after each 16 bytes, some 300 steps. */
static bool run_on_lanes(const struct lanes_run *run, size_t size)
{
	struct vector_state vector;
	size_t done, part;

	for (done = 0; done < size; done += part) {
		part = size - done < TETRA_LANE_SIZE ? size - done :
						       TETRA_LANE_SIZE;
		if (!vector_begin(&vector))
			return false;
		if (!done)
			start(run);
		yield_bytes(run, done, part);
		vector_end(&vector);
	}
	return true;
}

static void run_one(enum tetra_tea_variant variant,
		    const struct tetra_tea_row *row, size_t size)
{
	struct tetra_tea stream;

	memset(row->kss, 0, size);
	tetra_tea_start_once(&stream, variant, row->eck, row->iv);
	tetra_tea_xor(&stream, row->kss, row->kss, size);
	memzero_explicit(&stream, sizeof(stream));
}

void tetra_tea_run_rows(enum tetra_tea_variant variant,
			struct tetra_tea_rows *rows, unsigned int count,
			size_t size)
{
	const struct lanes_run run = { tetra_lanes, variant, rows, count };
	unsigned int i;

	if (count > 1 && run_on_lanes(&run, size))
		return;
	for (i = 0; i < count; i++)
		run_one(variant, &rows->row[i], size);
}
