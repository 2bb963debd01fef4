/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * TEA5, a key stream generator of TEA set B. It follows one public
 * implementation, and has been checked against neither ETSI TS 104 053-2 nor
 * any test vector of ETSI's.
 */
#ifndef TETRA_CORE_TEA5_H
#define TETRA_CORE_TEA5_H

#include "core/cipher/rijndael/rijndael.h"

#define TEA5_KEY_SIZE 24
#define TEA5_IV_SIZE 10

/**
 * struct tetra_tea5 - a place in the key stream of one IV; wipe it after use
 * @impl: the Rijndael to use
 * @ckm: Rijndael's key
 * @ivm: the start of every counter block
 * @next_block: the number of the first block that has not been made
 * @used: how much of @blocks has been given out
 * @made: how much of @blocks is key stream
 * @blocks: the blocks that were made last, under one expansion of @ckm
 */
struct tetra_tea5 {
	const struct tetra_impl *impl;
	u8 ckm[TEA5_KEY_SIZE];
	u8 ivm[TEA5_KEY_SIZE];
	u32 next_block;
	u16 used, made;
	u8 blocks[4 * RIJNDAEL256_BLOCK_SIZE];
};

/* The time taken does not depend on @ckx. @iv is public, as on the air. */
void tetra_tea5_start(struct tetra_tea5 *stream, const struct tetra_impl *impl,
		      const u8 *ckx, const u8 *iv);

/* XORs the next @len bytes of key stream. @dst may be @src. */
void tetra_tea5_xor(struct tetra_tea5 *stream, u8 *dst, const u8 *src,
		    size_t len);

#endif
