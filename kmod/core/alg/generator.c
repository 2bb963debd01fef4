// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From the key and IV of TEA set A, in any mode, to its key stream. */
#include "core/alg/generator.h"
#include "core/alg/tb.h"

/* How many bits of its IV each mode uses. */
static const u8 iv_bits[] = {
	[TETRA_MODE_BARE] = TEA_IV_BITS,
	[TETRA_MODE_TB5] = TETRA_IV_LA_SHIFT + 14,
	[TETRA_MODE_TB6] = TETRA_IV_XSI_SHIFT + 24,
};

/* @width bits of a big-endian number of @size bytes, from bit @shift up. */
static u32 bits_at(const u8 *number, unsigned int size, unsigned int shift,
		   unsigned int width)
{
	unsigned int end = size - shift / 8;
	unsigned int len = end < 5 ? end : 5;

	return tetra_get_be(number + end - len, len) >> shift % 8 &
	       (BIT_ULL(width) - 1);
}

bool tetra_iv_fits_mode(const u8 *iv, enum tetra_mode mode)
{
	return !bits_at(iv, tetra_mode_iv_size(mode), iv_bits[mode], 32);
}

void tetra_generator_eck(u8 *eck, enum tetra_mode mode, const u8 *key,
			 const u8 *iv)
{
	unsigned int size = tetra_mode_iv_size(mode);

	if (mode == TETRA_MODE_TB5)
		tetra_trunked_eck(eck, key,
				  bits_at(iv, size, TETRA_IV_CN_SHIFT, 12),
				  bits_at(iv, size, TETRA_IV_CC_SHIFT, 6),
				  bits_at(iv, size, TETRA_IV_LA_SHIFT, 14));
	else if (mode == TETRA_MODE_TB6)
		tetra_direct_eck(eck, key,
				 bits_at(iv, size, TETRA_IV_CN_SHIFT, 12),
				 bits_at(iv, size, TETRA_IV_XSI_SHIFT, 24));
	else
		memcpy(eck, key, TEA_KEY_SIZE);
}

int tetra_generator_load_row(struct tetra_tea_row *row, enum tetra_mode mode,
			     const u8 *key, const u8 *iv)
{
	unsigned int size = tetra_mode_iv_size(mode);

	if (!tetra_iv_fits_mode(iv, mode))
		return -EINVAL;
	tetra_generator_eck(row->eck, mode, key, iv);
	row->iv = bits_at(iv, size, 0, TEA_IV_BITS);
	return 0;
}

int tetra_generator_start(struct tetra_tea *stream,
			  enum tetra_tea_variant variant, enum tetra_mode mode,
			  const u8 *key, const u8 *iv)
{
	struct tetra_tea_row row;
	int err = tetra_generator_load_row(&row, mode, key, iv);

	if (!err)
		tetra_tea_start_once(stream, variant, row.eck, row.iv);
	memzero_explicit(&row, sizeof(row));
	return err;
}
