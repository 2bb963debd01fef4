/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Testing the vector code of HURDLE-II and TEA, and putting it to use. */
#ifndef TETRA_CORE_SELFTEST_LANES_H
#define TETRA_CORE_SELFTEST_LANES_H

#include "core/cipher/hurdle/modes.h"
#include "core/cipher/tea/rows.h"

/* The lanes take these in turn, so that no two neighbours are alike. */
#define TETRA_LANE_SAMPLES 7
/* Key stream that spans two matrices, and goes through each S-box ten times over. */
#define TETRA_LANE_SAMPLE_SIZE (TETRA_LANE_SIZE + 2)

/* Scratch memory for the test, which is too much for a kernel stack. */
struct tetra_lanes_scratch {
	union {
		struct tetra_hurdle_rows hurdle;
		struct tetra_tea_rows tea;
	};
	u8 wanted[TETRA_LANE_SAMPLES][TETRA_LANE_SAMPLE_SIZE];
	u8 got[TETRA_MAX_LANES][TETRA_LANE_SAMPLE_SIZE];
};

/* Whether this CPU has @lanes, and @only is its name or empty. */
static inline bool tetra_lanes_may_use(const struct tetra_lanes *lanes,
				       const char *only)
{
	return (!*only || !strcmp(only, lanes->name)) && lanes->supported();
}

/*
 * Compares every routine and every lane of @lanes, which must be supported, with
 * the portable code. If all agree it becomes tetra_lanes; if not, that is NULL.
 * Nothing else may run HURDLE-II or TEA meanwhile. Returns what failed, or NULL.
 */
const char *tetra_lanes_try(const struct tetra_lanes *lanes,
			    struct tetra_lanes_scratch *scratch);

#endif
