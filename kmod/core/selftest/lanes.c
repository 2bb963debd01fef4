// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The portable code has known answers, so it can stand as the model here. */
#include "core/selftest/lanes.h"

/* Any bytes will do that differ from sample to sample. */
static void make_sample(u8 *bytes, size_t size, unsigned int seed)
{
	u32 state = seed;

	while (size--) {
		state = state * 1664525 + 1013904223;
		*bytes++ = state >> 24;
	}
}

/* Leaves the results of @count lanes in @scratch->got. */
typedef void sample_fn(struct tetra_lanes_scratch *scratch, unsigned int which,
		       unsigned int first, unsigned int count);

static void run_hurdle(struct tetra_lanes_scratch *scratch, unsigned int mode,
		       unsigned int first, unsigned int count)
{
	struct tetra_hurdle_rows *rows = &scratch->hurdle;
	unsigned int i;

	for (i = 0; i < count; i++) {
		unsigned int sample = (first + i) % TETRA_LANE_SAMPLES;

		make_sample(rows->keys.rows[i], HURDLE_KEY_SIZE, sample);
		make_sample(rows->texts.rows[i], HURDLE_TEXT_SIZE, ~sample);
	}
	tetra_hurdle_run_rows(mode, rows, count);
	for (i = 0; i < count; i++)
		memcpy(scratch->got[i], rows->texts.rows[i], HURDLE_TEXT_SIZE);
}

static void run_tea(struct tetra_lanes_scratch *scratch, unsigned int variant,
		    unsigned int first, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++) {
		unsigned int sample = (first + i) % TETRA_LANE_SAMPLES;
		struct tetra_tea_row *row = &scratch->tea.row[i];

		make_sample(row->eck, TEA_KEY_SIZE, sample);
		row->iv = (sample + 1) * 0x02345679;
		row->kss = scratch->got[i];
	}
	tetra_tea_run_rows(variant, &scratch->tea, count,
			   TETRA_LANE_SAMPLE_SIZE);
}

static const struct lanes_test {
	const char *name;
	sample_fn *run;
	unsigned int which;
} tests[] = {
	{ "hurdle", run_hurdle, HURDLE_ONE_BLOCK },
	{ "hurdle", run_hurdle, HURDLE_BL1 },
	{ "hurdle", run_hurdle, HURDLE_BL2 },
	{ "tea1", run_tea, TETRA_TEA1 },
	{ "tea2", run_tea, TETRA_TEA2 },
	{ "tea3", run_tea, TETRA_TEA3 },
};

static bool agrees(const struct lanes_test *test,
		   const struct tetra_lanes *lanes,
		   struct tetra_lanes_scratch *scratch)
{
	const size_t size = TETRA_LANE_SAMPLE_SIZE;
	unsigned int i;
	u8 diff = 0;

	memset(scratch, 0, sizeof(*scratch));
	for (i = 0; i < TETRA_LANE_SAMPLES; i++) {
		tetra_lanes = NULL;
		test->run(scratch, test->which, i, 1);
		memcpy(scratch->wanted[i], scratch->got[0], size);
		tetra_lanes = lanes;
		test->run(scratch, test->which, i, 1);
		diff |= tetra_diff(scratch->wanted[i], scratch->got[0], size);
	}
	test->run(scratch, test->which, 0, lanes->width);
	for (i = 0; i < lanes->width; i++)
		diff |= tetra_diff(scratch->wanted[i % TETRA_LANE_SAMPLES],
				   scratch->got[i], size);
	return !diff;
}

const char *tetra_lanes_try(const struct tetra_lanes *lanes,
			    struct tetra_lanes_scratch *scratch)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(tests); i++) {
		if (!agrees(&tests[i], lanes, scratch)) {
			tetra_lanes = NULL;
			return tests[i].name;
		}
	}
	return NULL;
}
