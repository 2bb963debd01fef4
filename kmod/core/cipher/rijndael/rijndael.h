/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Rijndael with 224- and 256-bit blocks.
 *
 * Every function here works in any context, allocates nothing, and takes a
 * time that depends on neither key nor data. Where the vector registers are
 * unusable, a vector implementation hands the work to the portable one.
 */
#ifndef TETRA_CORE_RIJNDAEL_H
#define TETRA_CORE_RIJNDAEL_H

#include "core/base.h"

#define RIJNDAEL224_BLOCK_SIZE 28
#define RIJNDAEL256_BLOCK_SIZE 32
#define RIJNDAEL_MIN_KEY_SIZE 16
#define RIJNDAEL_MAX_KEY_SIZE 32
#define RIJNDAEL_MAX_ROUNDS 14
#define RIJNDAEL_MAX_IMPLS 4

/* Fifteen round keys, and room for a key schedule's last step to overshoot. */
#define RIJNDAEL_SCHEDULE_SIZE 512

/* The self-test needs a batch of each size that any implementation has. */
#define RIJNDAEL_SELFTEST_BLOCKS 48

struct tetra_vector_ops;

/**
 * struct tetra_impl - one implementation of Rijndael
 * @name: the end of its driver names, such as "generic" or "vaes-avx2"
 * @priority: its rank in the crypto API
 * @supported: whether this CPU has its instructions
 * @vector: its routines; NULL in the portable implementation
 */
struct tetra_impl {
	const char *name;
	int priority;
	bool (*supported)(void);
	const struct tetra_vector_ops *vector;
};

/* Round keys: one after another in @bytes, or bitsliced in pairs. */
union tetra_schedule {
	u8 bytes[RIJNDAEL_SCHEDULE_SIZE];
	u64 sliced[RIJNDAEL_SCHEDULE_SIZE / 64][8];
};

/* An expanded key. Needs no more alignment than a u64. Wipe it after use. */
struct tetra_rijndael {
	const struct tetra_impl *impl;
	unsigned int block_size;
	unsigned int rounds;
	/* For the vector code. */
	union tetra_schedule enc, dec;
	/* For the portable code, which every implementation falls back on. */
	union tetra_schedule portable;
};

/* All that were built, fastest first, "generic" last, then NULL. */
extern const struct tetra_impl *const tetra_impls[];
extern const struct tetra_impl tetra_impl_generic;

/* Walks @impl, a const struct tetra_impl *const *, over tetra_impls. */
#define tetra_for_each_impl(impl) for ((impl) = tetra_impls; *(impl); (impl)++)

/* Returns -EINVAL unless @key_len is 16, 20, 24, 28 or 32. */
int tetra_rijndael_setkey(struct tetra_rijndael *ctx,
			  const struct tetra_impl *impl,
			  unsigned int block_size, const u8 *key,
			  size_t key_len);

/* ECB on any number of whole blocks. @dst is @src or does not overlap it. */
void tetra_rijndael_encrypt(const struct tetra_rijndael *ctx, u8 *dst,
			    const u8 *src, size_t blocks);
void tetra_rijndael_decrypt(const struct tetra_rijndael *ctx, u8 *dst,
			    const u8 *src, size_t blocks);

/*
 * Counter mode on @len bytes. @counter is one big-endian block, and advances
 * once for each block begun.
 */
void tetra_rijndael_ctr(const struct tetra_rijndael *ctx, u8 *dst,
			const u8 *src, size_t len, u8 *counter);

/*
 * One block, in place, under a key that is used once, as the TA algorithms do.
 * @key_len is 24 or 32. No copy of the key is left behind.
 */
void tetra_rijndael_encrypt_once(const struct tetra_impl *impl,
				 unsigned int block_size, const u8 *key,
				 size_t key_len, u8 *block);
void tetra_rijndael_decrypt_once(const struct tetra_impl *impl,
				 unsigned int block_size, const u8 *key,
				 size_t key_len, u8 *block);

/* The same for a few blocks, all in one hold of the vector registers. */
void tetra_rijndael_encrypt_blocks_once(const struct tetra_impl *impl,
					unsigned int block_size, const u8 *key,
					size_t key_len, u8 *text,
					size_t blocks);

/* Scratch memory for the self-test, which is too much for a kernel stack. */
struct tetra_rijndael_scratch {
	struct tetra_rijndael ctx;
	u8 in[RIJNDAEL_SELFTEST_BLOCKS * RIJNDAEL256_BLOCK_SIZE];
	u8 out[RIJNDAEL_SELFTEST_BLOCKS * RIJNDAEL256_BLOCK_SIZE];
};

/* Known answers for all of the above. @impl must be supported. */
bool tetra_rijndael_selftest(const struct tetra_impl *impl,
			     struct tetra_rijndael_scratch *scratch);

#endif
