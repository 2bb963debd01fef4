/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Strings of bits, most significant first. Nothing branches on their value. */
#ifndef TETRA_CODEC_BITSTRING_H
#define TETRA_CODEC_BITSTRING_H

#include "core/base.h"

#define TETRA_BYTES(nr_bits) (((nr_bits) + 7) / 8)

static inline unsigned int tetra_get_bit(const u8 *bits, size_t at)
{
	return bits[at / 8] >> (7 - at % 8) & 1;
}

static inline void tetra_put_bit(u8 *bits, size_t at, unsigned int bit)
{
	unsigned int shift = 7 - at % 8;

	bits[at / 8] = (bits[at / 8] & ~(1U << shift)) | (bit & 1) << shift;
}

/* The last 64 bits, if @width is more. */
static inline u64 tetra_get_bits(const u8 *bits, size_t at, size_t width)
{
	u64 value = 0;

	while (width--)
		value = value << 1 | tetra_get_bit(bits, at++);
	return value;
}

static inline void tetra_put_bits(u8 *bits, size_t at, size_t width, u64 value)
{
	for (; width--; value >>= 1)
		tetra_put_bit(bits, at + width, value & 1);
}

void tetra_copy_bits(u8 *dst, size_t to, const u8 *src, size_t from,
		     size_t width);

/*
 * XORs @nr_bits of @bits, from @at on, with @kss from @from on. One more byte of
 * @kss is read than those bits take.
 */
void tetra_xor_bits(u8 *bits, u32 at, const u8 *kss, u32 from, u32 nr_bits);

#endif
