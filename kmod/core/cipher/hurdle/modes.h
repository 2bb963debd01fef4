/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The ways in which TAA1 uses HURDLE-II, under one key or under many at once. */
#ifndef TETRA_CORE_HURDLE_MODES_H
#define TETRA_CORE_HURDLE_MODES_H

#include "core/cipher/hurdle/hurdle.h"
#include "core/cipher/lanes/lanes.h"

#define HURDLE_TEXT_SIZE (2 * HURDLE_BLOCK_SIZE)

/* What is done to a text of two blocks. */
enum tetra_hurdle_mode {
	/* The first block is encrypted, and the second left alone. */
	HURDLE_ONE_BLOCK,
	/* BL1: CBC with a zero IV. */
	HURDLE_BL1,
	/*
	 * BL2: the inverse, for a text that ended in a zero. The last byte of the
	 * first block is not needed, since decrypting the second block yields it.
	 */
	HURDLE_BL2,
};

/* A key and a text for each lane, and room to work in. About 18 KiB. */
struct tetra_hurdle_rows {
	union {
		union tetra_matrix keys;
		u8 round_keys[HURDLE_ROUNDS * sizeof(union tetra_matrix)];
	};
	union tetra_matrix texts, spare;
};

/* Works in place, in any context, and leaves no copy of @key. */
void tetra_hurdle_run(enum tetra_hurdle_mode mode, const u8 *key, u8 *text);

/*
 * The same for the first @count keys and texts of @rows, which are at most
 * tetra_lanes_width(). The keys are used up. The caller wipes @rows.
 */
void tetra_hurdle_run_rows(enum tetra_hurdle_mode mode,
			   struct tetra_hurdle_rows *rows, unsigned int count);

#endif
