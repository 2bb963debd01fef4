// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Hands each request to the vector code if that may run, or to the portable. */
#include "core/cipher/rijndael/generic.h"
#include "core/cipher/rijndael/vector.h"

/*
 * Holding the vector registers holds off preemption, so they are given back
 * after this many blocks: 4 KiB at most.
 */
#define BLOCKS_PER_HOLD 128

#ifndef __KERNEL__
#define noinline __attribute__((__noinline__))
#endif

static bool always(void)
{
	return true;
}

const struct tetra_impl tetra_impl_generic = {
	.name = "generic",
	.priority = 100,
	.supported = always,
};

const struct tetra_impl *const tetra_impls[] = {
#if defined(__x86_64__)
	&tetra_impl_vaes_avx512, &tetra_impl_vaes_avx2,
	&tetra_impl_aesni,
#elif defined(__aarch64__)
	&tetra_impl_ce,
#endif
	&tetra_impl_generic,	 NULL,
};

static size_t at_most(size_t n, size_t limit)
{
	return n < limit ? n : limit;
}

int tetra_rijndael_setkey(struct tetra_rijndael *ctx,
			  const struct tetra_impl *impl,
			  unsigned int block_size, const u8 *key,
			  size_t key_len)
{
	unsigned int rounds = rijndael_rounds(block_size, key_len);
	size_t size = (size_t)(rounds + 1) * block_size;
	u8 *enc = ctx->enc.bytes, *dec = ctx->dec.bytes;
	struct vector_state state;

	if (key_len < RIJNDAEL_MIN_KEY_SIZE ||
	    key_len > RIJNDAEL_MAX_KEY_SIZE || key_len % 4)
		return -EINVAL;
	if (block_size != RIJNDAEL224_BLOCK_SIZE &&
	    block_size != RIJNDAEL256_BLOCK_SIZE)
		return -EINVAL;

	/* A shorter schedule must not leave the end of the last one behind. */
	memset(ctx, 0, sizeof(*ctx));
	ctx->impl = impl;
	ctx->block_size = block_size;
	ctx->rounds = rounds;

	if (impl->vector && vector_begin(&state)) {
		impl->vector->expand(enc, key, key_len, size);
		impl->vector->invert(dec, enc, block_size, rounds);
		vector_end(&state);
	} else {
		tetra_generic_expand(enc, key, key_len, size);
		if (impl->vector)
			tetra_generic_invert(dec, enc, block_size, rounds);
	}
	tetra_generic_slice(&ctx->portable, enc, block_size, rounds);
	tetra_generic_wipe();
	return 0;
}

static void portable_ecb(const union tetra_schedule *schedule, u8 *dst,
			 const u8 *src, size_t blocks, size_t block_size,
			 unsigned int rounds, bool decrypt)
{
	if (decrypt)
		tetra_generic_decrypt(schedule, dst, src, blocks, block_size,
				      rounds);
	else
		tetra_generic_encrypt(schedule, dst, src, blocks, block_size,
				      rounds);
	tetra_generic_wipe();
}

static void ecb(const struct tetra_rijndael *ctx, u8 *dst, const u8 *src,
		size_t blocks, bool decrypt)
{
	size_t size = ctx->block_size;
	struct vector_state state;

	while (blocks && ctx->impl->vector && vector_begin(&state)) {
		const struct tetra_vector_modes *m =
			vector_modes(ctx->impl, size);
		size_t n = at_most(blocks, BLOCKS_PER_HOLD);

		if (decrypt)
			m->decrypt(ctx->dec.bytes, dst, src, n, ctx->rounds);
		else
			m->encrypt(ctx->enc.bytes, dst, src, n, ctx->rounds);
		vector_end(&state);
		dst += n * size;
		src += n * size;
		blocks -= n;
	}
	if (blocks)
		portable_ecb(&ctx->portable, dst, src, blocks, size,
			     ctx->rounds, decrypt);
}

void tetra_rijndael_encrypt(const struct tetra_rijndael *ctx, u8 *dst,
			    const u8 *src, size_t blocks)
{
	ecb(ctx, dst, src, blocks, false);
}

void tetra_rijndael_decrypt(const struct tetra_rijndael *ctx, u8 *dst,
			    const u8 *src, size_t blocks)
{
	ecb(ctx, dst, src, blocks, true);
}

/* A counter is no secret, so the carry may stop early. */
static void advance(u8 *counter, size_t size, size_t n)
{
	for (; n && size--; n >>= 8) {
		n += counter[size];
		counter[size] = n;
	}
}

/* Does as many whole blocks as one hold allows, and returns their length. */
static size_t vector_ctr(const struct tetra_rijndael *ctx, u8 *dst,
			 const u8 *src, size_t len, u8 *counter)
{
	size_t size = ctx->block_size, n = at_most(len / size, BLOCKS_PER_HOLD);
	u32 before_wrap = ~(u32)tetra_get_be(counter + size - 4, 4);
	struct vector_state state;

	if (!n || !ctx->impl->vector || !vector_begin(&state))
		return 0;
	n = at_most(n - 1, before_wrap) + 1;
	vector_modes(ctx->impl, size)
		->ctr(ctx->enc.bytes, dst, src, n, ctx->rounds, counter);
	vector_end(&state);
	if (n > before_wrap)
		advance(counter, size - 4, 1);
	return n * size;
}

/* Does up to four blocks, the last of which may be partial, by way of ECB. */
static size_t buffered_ctr(const struct tetra_rijndael *ctx, u8 *dst,
			   const u8 *src, size_t len, u8 *counter)
{
	u8 stream[4 * RIJNDAEL256_BLOCK_SIZE];
	size_t size = ctx->block_size, n;

	len = at_most(len, 4 * size);
	for (n = 0; n * size < len; n++) {
		memcpy(stream + n * size, counter, size);
		advance(counter, size, 1);
	}
	ecb(ctx, stream, stream, n, false);
	tetra_xor(dst, src, stream, len);
	memzero_explicit(stream, sizeof(stream));
	return len;
}

void tetra_rijndael_ctr(const struct tetra_rijndael *ctx, u8 *dst,
			const u8 *src, size_t len, u8 *counter)
{
	while (len) {
		size_t done = vector_ctr(ctx, dst, src, len, counter);

		if (!done)
			done = buffered_ctr(ctx, dst, src, len, counter);
		dst += done;
		src += done;
		len -= done;
	}
}

/* On arm64 a struct vector_state can be too big to share a schedule's frame. */
static noinline bool vector_once(const struct tetra_impl *impl,
				 size_t block_size, const u8 *key,
				 size_t key_len, u8 *text, size_t blocks,
				 bool decrypt, u8 *keys)
{
	const struct tetra_vector_modes *m = vector_modes(impl, block_size);
	unsigned int rounds = rijndael_rounds(block_size, key_len);
	struct vector_state state;

	if (!vector_begin(&state))
		return false;
	impl->vector->expand(keys, key, key_len, (rounds + 1) * block_size);
	if (decrypt) {
		impl->vector->invert(keys, keys, block_size, rounds);
		m->decrypt(keys, text, text, blocks, rounds);
	} else {
		m->encrypt(keys, text, text, blocks, rounds);
	}
	vector_end(&state);
	return true;
}

static noinline void once(const struct tetra_impl *impl, size_t block_size,
			  const u8 *key, size_t key_len, u8 *text,
			  size_t blocks, bool decrypt)
{
	unsigned int rounds = rijndael_rounds(block_size, key_len);
	union tetra_schedule schedule;
	u8 *keys = schedule.bytes;

	if (!impl->vector || !vector_once(impl, block_size, key, key_len, text,
					  blocks, decrypt, keys)) {
		tetra_generic_expand(keys, key, key_len,
				     (rounds + 1) * block_size);
		tetra_generic_slice(&schedule, keys, block_size, rounds);
		portable_ecb(&schedule, text, text, blocks, block_size, rounds,
			     decrypt);
	}
	memzero_explicit(&schedule, sizeof(schedule));
}

void tetra_rijndael_encrypt_once(const struct tetra_impl *impl,
				 unsigned int block_size, const u8 *key,
				 size_t key_len, u8 *block)
{
	struct vector_state state;

	/* Most of TAA2, and all of authentication. */
	if (block_size == RIJNDAEL256_BLOCK_SIZE &&
	    key_len == RIJNDAEL_MAX_KEY_SIZE && impl->vector &&
	    impl->vector->encrypt_once && vector_begin(&state)) {
		impl->vector->encrypt_once(key, block);
		vector_end(&state);
	} else {
		once(impl, block_size, key, key_len, block, 1, false);
	}
}

void tetra_rijndael_encrypt_blocks_once(const struct tetra_impl *impl,
					unsigned int block_size, const u8 *key,
					size_t key_len, u8 *text, size_t blocks)
{
	once(impl, block_size, key, key_len, text, blocks, false);
}

void tetra_rijndael_decrypt_once(const struct tetra_impl *impl,
				 unsigned int block_size, const u8 *key,
				 size_t key_len, u8 *block)
{
	once(impl, block_size, key, key_len, block, 1, true);
}
