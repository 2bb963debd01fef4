// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The implementations that this build has, and the one in use. */
#include "core/cipher/lanes/lanes.h"

#if defined(__x86_64__)
#include "core/cipher/cpu/x86/features-x86.h"

tetra_transpose_fn tetra_avx512_transpose, tetra_avx2_transpose;
tetra_schedule_fn tetra_avx512_schedule, tetra_avx2_schedule;
TETRA_DECLARE_LANE_CIPHERS(avx512_many);
TETRA_DECLARE_LANE_CIPHERS(avx512_one);
TETRA_DECLARE_LANE_CIPHERS(avx2_many);

static bool has_avx512(void)
{
	return tetra_x86_has(TETRA_X86_AVX512);
}

static bool has_avx2(void)
{
	return tetra_x86_has(TETRA_X86_AVX2);
}

static const struct tetra_lanes avx512 = {
	.name = "avx512",
	.width = 64,
	.supported = has_avx512,
	.transpose = tetra_avx512_transpose,
	.hurdle_schedule = tetra_avx512_schedule,
	.many = TETRA_LANE_CIPHERS(avx512_many),
	.one = TETRA_LANE_CIPHERS(avx512_one),
};

/* For one lane, 16 shuffles are slower than the portable look-up. */
static const struct tetra_lanes avx2 = {
	.name = "avx2",
	.width = 32,
	.supported = has_avx2,
	.transpose = tetra_avx2_transpose,
	.hurdle_schedule = tetra_avx2_schedule,
	.many = TETRA_LANE_CIPHERS(avx2_many),
};

const struct tetra_lanes *const tetra_all_lanes[] = { &avx512, &avx2, NULL };
#elif defined(__aarch64__)
tetra_transpose_fn tetra_neon_transpose;
tetra_schedule_fn tetra_neon_schedule;
TETRA_DECLARE_LANE_CIPHERS(neon_many);
TETRA_DECLARE_LANE_CIPHERS(neon_one);

/* Linux programs for arm64 take it for granted. In the kernel vector_begin() asks. */
static bool has_neon(void)
{
	return true;
}

static const struct tetra_lanes neon = {
	.name = "neon",
	.width = 16,
	.supported = has_neon,
	.transpose = tetra_neon_transpose,
	.hurdle_schedule = tetra_neon_schedule,
	.many = TETRA_LANE_CIPHERS(neon_many),
	.one = TETRA_LANE_CIPHERS(neon_one),
};

const struct tetra_lanes *const tetra_all_lanes[] = { &neon, NULL };
#else
const struct tetra_lanes *const tetra_all_lanes[] = { NULL };
#endif

const struct tetra_lanes *tetra_lanes __ro_after_init;
