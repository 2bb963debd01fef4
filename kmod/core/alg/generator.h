/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The IVs of the three modes, and TEA set A in each of them. */
#ifndef TETRA_CORE_GENERATOR_H
#define TETRA_CORE_GENERATOR_H

#include "core/cipher/tea/rows.h"

#define TETRA_BARE_IV_SIZE 4
#define TETRA_MODE_IV_SIZE 10

/* Where the fields of a mode's IV start, from its least significant bit. */
#define TETRA_IV_CN_SHIFT 29
#define TETRA_IV_CC_SHIFT 41
#define TETRA_IV_LA_SHIFT 47
#define TETRA_IV_XSI_SHIFT 41

enum tetra_mode {
	TETRA_MODE_BARE,
	TETRA_MODE_TB5,
	TETRA_MODE_TB6,
};

static inline unsigned int tetra_mode_iv_size(enum tetra_mode mode)
{
	return mode == TETRA_MODE_BARE ? TETRA_BARE_IV_SIZE :
					 TETRA_MODE_IV_SIZE;
}

/* Whether each bit of @iv that @mode does not use is zero. */
bool tetra_iv_fits_mode(const u8 *iv, enum tetra_mode mode);

/* The generator's own key, from the arguments of tetra_generator_start(). */
void tetra_generator_eck(u8 *eck, enum tetra_mode mode, const u8 *key,
			 const u8 *iv);

/**
 * tetra_generator_start() - begin the key stream for one IV
 * @stream: for tetra_tea_xor(); the caller wipes it
 * @variant: the generator
 * @mode: how the generator's key comes from @key and @iv
 * @key: TEA_KEY_SIZE bytes: ECK, CK or SCK, by @mode
 * @iv: tetra_mode_iv_size() bytes, as the crypto API takes them
 *
 * Return: 0, or -EINVAL if an unused bit of @iv is set.
 */
int tetra_generator_start(struct tetra_tea *stream,
			  enum tetra_tea_variant variant, enum tetra_mode mode,
			  const u8 *key, const u8 *iv);

/* The same for one lane of tetra_tea_run_rows(): sets the ECK and the IV of @row. */
int tetra_generator_load_row(struct tetra_tea_row *row, enum tetra_mode mode,
			     const u8 *key, const u8 *iv);

#endif
