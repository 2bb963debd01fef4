/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The building blocks of TAA1, under the names of ETSI TS 104 053-3, for taa1.c. */
#ifndef TETRA_CORE_TAA1_BLOCKS_H
#define TETRA_CORE_TAA1_BLOCKS_H

#include "core/alg/parity.h"
#include "core/cipher/hurdle/hurdle.h"

/* Sizes in bytes. */
#define BLOCK HURDLE_BLOCK_SIZE
#define KEY HURDLE_KEY_SIZE
#define SEED 10 /* RS, RSO, RAND1, RAND2 */
#define RES 4
#define CK 10 /* DCK and its halves, CCK, SCK, GCK, MGCK */
#define GSKO 12
#define SEALED 15
#define VN 2 /* CCK-id and each version number */
#define SSI 3

/* How each thing that is sealed is given its parity bytes. */
#define EXP1 "22222"
#define EXP3 "2333"
#define EXP_GROUP "444"

/* EXP1, and then the sum of its parity bytes. */
static inline void exp2_seed(u8 *dst, const u8 *x)
{
	const u8 *end = x + SEED;
	u8 sum = 0;

	for (; x < end; x += 2, dst += 3) {
		u8 first = x[0], second = x[1];

		dst[0] = first;
		dst[1] = second;
		dst[2] = first ^ second;
		sum += first ^ second;
	}
	*dst = sum;
}

static inline void exp4_key(u8 *dst, const u8 *x)
{
	size_t i;

	dst[0] = 0;
	for (i = 0; i < CK / 2; i++) {
		u8 *triple = dst + 1 + 3 * i;

		triple[0] = x[i] + x[CK - 1 - i];
		triple[1] = x[i];
		triple[2] = x[CK - 1 - i];
		dst[0] ^= triple[0];
	}
}

/* The permutation of TA61. */
static inline void permute(u8 *id)
{
	u8 x = id[0], y = id[1], z = id[2];

	id[0] = tetra_hurdle_sbox(2 * x + 2 * y - z);
	id[1] = tetra_hurdle_sbox(2 * x + 2 * z - y);
	id[2] = tetra_hurdle_sbox(2 * y + 2 * z - x);
}

/* The matrix of permute() squares to 9, and 9 * 57 is 1 modulo 256. */
static inline void unpermute(u8 *id)
{
	u8 x = tetra_hurdle_sbox_inverse(id[0]);
	u8 y = tetra_hurdle_sbox_inverse(id[1]);
	u8 z = tetra_hurdle_sbox_inverse(id[2]);

	id[0] = 57 * (2 * x + 2 * y - z);
	id[1] = 57 * (2 * x + 2 * z - y);
	id[2] = 57 * (2 * y + 2 * z - x);
}

#endif
