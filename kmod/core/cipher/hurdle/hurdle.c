// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* HURDLE-II: a Feistel cipher of 16 rounds (ETSI TS 104 053-3). */
#include "core/cipher/hurdle/hurdle.h"
#include "core/cipher/hurdle/schedule.h"
#include "core/cipher/sbox.h"

u8 tetra_hurdle_sbox(u8 x)
{
	return tetra_sbox_lookup(&tetra_sbox_hurdle, x);
}

u8 tetra_hurdle_sbox_inverse(u8 y)
{
	return tetra_sbox_lookup(&tetra_sbox_hurdle_inverse, y);
}

#define ARRAY(...)          \
	{                   \
		__VA_ARGS__ \
	}

static const u8 rotation[HURDLE_ROUNDS - 1] = HURDLE_ROTATIONS(ARRAY);
static const u8 mask[HURDLE_KEY_SIZE] = HURDLE_MASK(ARRAY);

void tetra_hurdle_setkey(struct tetra_hurdle *ctx, const u8 *key)
{
	u64 high = tetra_get_be64(key), low = tetra_get_be64(key + 8);
	unsigned int round;

	memcpy(ctx->round_keys[0], key, HURDLE_KEY_SIZE);
	for (round = 1; round < HURDLE_ROUNDS; round++) {
		unsigned int bits = 8 * rotation[round - 1];
		u64 carried = high >> (64 - bits);

		high = (high << bits | low >> (64 - bits)) ^
		       tetra_get_be64(mask);
		low = (low << bits | carried) ^ tetra_get_be64(mask + 8);
		tetra_put_be64(ctx->round_keys[round], high);
		tetra_put_be64(ctx->round_keys[round] + 8, low);
	}
}

/* Moves bit n of the low nibble to bit 8n. */
static u32 spread_nibble(u32 t)
{
	return (t & 1) | (t & 2) << 7 | (t & 4) << 14 | (t & 8) << 21;
}

/*
 * A chain of twelve substitutions over the bytes of @x. Each of the last eight
 * gives one bit to every byte of the result.
 */
static u32 round_function(u32 x, const u8 *round_key)
{
	static const u8 expansion[] = { 3, 2, 1, 0, 3, 1, 2, 0, 1, 3, 0, 2 };
	unsigned int j;
	u32 result = 0;
	u8 t = 0;

	for (j = 0; j < ARRAY_SIZE(expansion); j++) {
		u8 byte = x >> (24 - 8 * expansion[j]);

		t = tetra_hurdle_sbox((byte + round_key[15 - j]) ^ t);
		if (j >= 4)
			result |= spread_nibble(t) << (j - 4);
	}
	return result;
}

void tetra_hurdle_rounds(u8 *block, const u8 *round_key, long step)
{
	u32 left = tetra_get_be(block, 4), right = tetra_get_be(block + 4, 4);
	long round;

	for (round = 0; round < HURDLE_ROUNDS; round++) {
		u32 next = left ^
			   round_function(right, round_key + round * step);

		left = right;
		right = next;
	}
	tetra_put_be(block, 4, right);
	tetra_put_be(block + 4, 4, left);
}

void tetra_hurdle_encrypt(const struct tetra_hurdle *ctx, u8 *dst,
			  const u8 *src)
{
	memmove(dst, src, HURDLE_BLOCK_SIZE);
	tetra_hurdle_rounds(dst, (const u8 *)ctx, HURDLE_KEY_SIZE);
}

void tetra_hurdle_decrypt(const struct tetra_hurdle *ctx, u8 *dst,
			  const u8 *src)
{
	memmove(dst, src, HURDLE_BLOCK_SIZE);
	tetra_hurdle_rounds(dst, (const u8 *)(ctx + 1) - HURDLE_KEY_SIZE,
			    -HURDLE_KEY_SIZE);
}
