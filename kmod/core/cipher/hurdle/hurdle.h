/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* HURDLE-II, the block cipher of TAA1 (ETSI TS 104 053-3), in constant time. */
#ifndef TETRA_CORE_HURDLE_H
#define TETRA_CORE_HURDLE_H

#include "core/base.h"

#define HURDLE_BLOCK_SIZE 8
#define HURDLE_KEY_SIZE 16
#define HURDLE_ROUNDS 16

/* An expanded key. Wipe it after use. */
struct tetra_hurdle {
	u8 round_keys[HURDLE_ROUNDS][HURDLE_KEY_SIZE];
};

void tetra_hurdle_setkey(struct tetra_hurdle *ctx, const u8 *key);

/* One block. @dst may be @src. */
void tetra_hurdle_encrypt(const struct tetra_hurdle *ctx, u8 *dst,
			  const u8 *src);
void tetra_hurdle_decrypt(const struct tetra_hurdle *ctx, u8 *dst,
			  const u8 *src);

/* All rounds, in place, with round keys that lie @step bytes apart. */
void tetra_hurdle_rounds(u8 *block, const u8 *round_key, long step);

/* The S-box and its inverse, which TA61 uses on their own. */
u8 tetra_hurdle_sbox(u8 x);
u8 tetra_hurdle_sbox_inverse(u8 y);

#endif
