// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Long runs of bits, a word at a time. */
#include "protocol/codec/bitstring.h"

#include <endian.h>

/* The eight bits of @bits from @at on. The byte after them must exist. */
static u8 byte_at(const u8 *bits, u32 at)
{
	return (bits[at / 8] << 8 | bits[at / 8 + 1]) >> (8 - at % 8);
}

void tetra_xor_bits(u8 *bits, u32 at, const u8 *kss, u32 from, u32 nr_bits)
{
	u32 skip = at % 8;

	if (!nr_bits)
		return;
	bits += at / 8;
	if (skip) {
		u32 width = nr_bits < 8 - skip ? nr_bits : 8 - skip;

		*bits++ ^= (byte_at(kss, from) & 0xff00 >> width) >> skip;
		from += width;
		nr_bits -= width;
	}
	for (; nr_bits >= 64; nr_bits -= 64, from += 64, bits += 8) {
		u64 word, stream;

		memcpy(&stream, kss + from / 8, sizeof(stream));
		stream = be64toh(stream) << from % 8 |
			 kss[from / 8 + 8] >> (8 - from % 8);
		memcpy(&word, bits, sizeof(word));
		word ^= htobe64(stream);
		memcpy(bits, &word, sizeof(word));
	}
	for (; nr_bits >= 8; nr_bits -= 8, from += 8)
		*bits++ ^= byte_at(kss, from);
	if (nr_bits)
		*bits ^= byte_at(kss, from) & 0xff00 >> nr_bits;
}

void tetra_copy_bits(u8 *dst, size_t to, const u8 *src, size_t from,
		     size_t width)
{
	size_t done = 0;

	if (to % 8 == 0 && from % 8 == 0 && width >= 8) {
		memmove(dst + to / 8, src + from / 8, width / 8);
		done = width - width % 8;
	}
	for (; done < width; done++)
		tetra_put_bit(dst, to + done, tetra_get_bit(src, from + done));
}
