/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a vector implementation provides. */
#ifndef TETRA_CORE_RIJNDAEL_VECTOR_H
#define TETRA_CORE_RIJNDAEL_VECTOR_H

#include "core/cipher/cpu/registers.h"
#include "core/cipher/rijndael/rijndael.h"

/*
 * Each routine runs between vector_begin() and vector_end(), and clears the
 * registers and the stack that it used. @blocks is never zero.
 */
typedef void tetra_expand_fn(u8 *schedule, const u8 *key, size_t key_len,
			     size_t size);
typedef void tetra_invert_fn(u8 *dec, const u8 *enc, size_t block_size,
			     unsigned int rounds);
typedef void tetra_once_fn(const u8 *key, u8 *block);
typedef void tetra_ecb_fn(const u8 *schedule, u8 *dst, const u8 *src,
			  size_t blocks, unsigned int rounds);
typedef void tetra_ctr_fn(const u8 *schedule, u8 *dst, const u8 *src,
			  size_t blocks, unsigned int rounds, u8 *counter);

/**
 * struct tetra_vector_modes - the routines for one block size
 * @encrypt: ECB
 * @decrypt: ECB, under the inverted schedule
 * @ctr: counter mode; advances the last four bytes of the counter, with no carry
 * @selftest_blocks: a length that takes one batch of each size
 */
struct tetra_vector_modes {
	tetra_ecb_fn *encrypt;
	tetra_ecb_fn *decrypt;
	tetra_ctr_fn *ctr;
	unsigned int selftest_blocks;
};

/**
 * struct tetra_vector_ops - a vector implementation
 * @expand: as tetra_generic_expand()
 * @invert: as tetra_generic_invert(); @dec may be @enc
 * @encrypt_once: a 256-bit block under a 256-bit key, expanded on the way;
 *	may be NULL
 * @rijndael224: the modes for 224-bit blocks
 * @rijndael256: the modes for 256-bit blocks
 */
struct tetra_vector_ops {
	tetra_expand_fn *expand;
	tetra_invert_fn *invert;
	tetra_once_fn *encrypt_once;
	struct tetra_vector_modes rijndael224, rijndael256;
};

#define TETRA_DECLARE_MODES(impl)                                          \
	tetra_ecb_fn tetra_##impl##_encrypt224, tetra_##impl##_decrypt224, \
		tetra_##impl##_encrypt256, tetra_##impl##_decrypt256;      \
	tetra_ctr_fn tetra_##impl##_ctr224, tetra_##impl##_ctr256

#define TETRA_MODES(impl, bits, blocks)                                       \
	{                                                                     \
		.encrypt = tetra_##impl##_encrypt##bits,                      \
		.decrypt = tetra_##impl##_decrypt##bits,                      \
		.ctr = tetra_##impl##_ctr##bits, .selftest_blocks = (blocks), \
	}

static inline const struct tetra_vector_modes *
vector_modes(const struct tetra_impl *impl, size_t block_size)
{
	if (block_size == RIJNDAEL256_BLOCK_SIZE)
		return &impl->vector->rijndael256;
	return &impl->vector->rijndael224;
}

extern const struct tetra_impl tetra_impl_aesni, tetra_impl_vaes_avx2,
	tetra_impl_vaes_avx512, tetra_impl_ce;

#endif
