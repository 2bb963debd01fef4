/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * HURDLE-II and TEA in vector registers.
 *
 * A look-up in constant time reads a whole S-box, which costs the same for a
 * vector as for a byte. So each byte lane of a vector gets a key and a text of
 * its own. The routines work on planes: plane i has byte i of every lane.
 */
#ifndef TETRA_CORE_LANES_H
#define TETRA_CORE_LANES_H

#include "core/base.h"

#define TETRA_MAX_LANES 64

/* The bytes that each lane has in a matrix. */
#define TETRA_LANE_SIZE 16

/*
 * Sixteen bytes for each lane, as rows or as planes. A plane is as long as the
 * lanes in use are many, so narrow vectors use only the start.
 */
union tetra_matrix {
	u8 rows[TETRA_MAX_LANES][TETRA_LANE_SIZE];
	u8 planes[TETRA_LANE_SIZE * TETRA_MAX_LANES];
};

/*
 * Each routine runs between vector_begin() and vector_end(), keeps no secret on
 * the stack, and clears the registers that it used.
 */

/* Turns rows into planes, or back. The lanes' order in a plane is its own affair. */
typedef void tetra_transpose_fn(union tetra_matrix *matrix,
				union tetra_matrix *spare);

/* Follows the 16 planes of HURDLE-II keys with those of the other round keys. */
typedef void tetra_schedule_fn(u8 *round_keys);

/* Runs all rounds on the 8 planes of @block. Round keys lie @step bytes apart. */
typedef void tetra_rounds_fn(u8 *block, const u8 *round_key, long step);

/*
 * Runs @steps steps, at least one, on the planes R7 to R0 of @state. @history
 * has the planes K9 to K0 of the key register, and grows by a plane a step.
 */
typedef void tetra_steps_fn(u8 *state, u8 *history, size_t steps);

struct tetra_lane_ciphers {
	tetra_rounds_fn *hurdle;
	/* By variant, from TEA1. */
	void (*tea[3])(u8 *state, u8 *history, size_t steps);
};

/**
 * struct tetra_lanes - one vector implementation
 * @name: its name, such as "avx2"
 * @width: how many lanes it has
 * @supported: whether this CPU has its instructions
 * @transpose: its way between rows and planes
 * @hurdle_schedule: the key schedule for @many
 * @many: its ciphers
 * @one: the same for one lane, whose planes are single bytes; a member is NULL
 *	where the portable code is as fast
 */
struct tetra_lanes {
	const char *name;
	unsigned int width;
	bool (*supported)(void);
	tetra_transpose_fn *transpose;
	tetra_schedule_fn *hurdle_schedule;
	struct tetra_lane_ciphers many, one;
};

#define TETRA_DECLARE_LANE_CIPHERS(prefix)                           \
	tetra_rounds_fn tetra_##prefix##_hurdle;                     \
	tetra_steps_fn tetra_##prefix##_tea1, tetra_##prefix##_tea2, \
		tetra_##prefix##_tea3

#define TETRA_LANE_CIPHERS(prefix)                                    \
	{                                                             \
		tetra_##prefix##_hurdle,                              \
		{                                                     \
			tetra_##prefix##_tea1, tetra_##prefix##_tea2, \
				tetra_##prefix##_tea3                 \
		}                                                     \
	}

/* All that were built, widest first, then NULL. */
extern const struct tetra_lanes *const tetra_all_lanes[];

#define tetra_for_each_lanes(lanes) \
	for ((lanes) = tetra_all_lanes; *(lanes); (lanes)++)

/*
 * What HURDLE-II and TEA run on, or NULL for the portable code. The module and
 * the library each set it once, to code that has passed its self-test.
 */
extern const struct tetra_lanes *tetra_lanes;

static inline const char *tetra_lanes_name(void)
{
	return tetra_lanes ? tetra_lanes->name : "generic";
}

/* How many rows are worth running at once. */
static inline unsigned int tetra_lanes_width(void)
{
	return tetra_lanes ? tetra_lanes->width : 1;
}

#endif
