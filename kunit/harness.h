/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The suites reach tetrasec.ko as any kernel code does, through the crypto API
 * and the key type. What these functions make is freed when the case ends, and
 * what they cannot make ends the case.
 */
#ifndef TETRA_KUNIT_HARNESS_H
#define TETRA_KUNIT_HARNESS_H

#include <crypto/hash.h>
#include <crypto/skcipher.h>
#include <kunit/test.h>

/* Room for any key, message, digest, block or IV. */
#define ROOM 64

/* Fills what an operation must not write to. */
#define POISON 0xa5

/* A suite starts on a fresh module that offers TEA1. */
#define TETRASEC_SUITE(suite_name, cases)       \
	static struct kunit_suite suite = {     \
		.name = "tetrasec-" suite_name, \
		.suite_init = start_suite,      \
		.init = start_case,             \
		.test_cases = cases,            \
	};                                      \
	kunit_test_suite(suite)

int start_suite(struct kunit_suite *suite);
int start_case(struct kunit *test);

/* Most checks stand in loops, so they end the case. Each takes a message. */
#define ASSERT_RESULT(test, got, want, ...) \
	KUNIT_ASSERT_EQ_MSG(test, (int)(got), (int)(want), __VA_ARGS__)
#define ASSERT_BYTES(test, got, want, len, ...) \
	KUNIT_ASSERT_EQ_MSG(test, memcmp(got, want, len), 0, __VA_ARGS__)
#define ASSERT_FILLED(test, got, byte, len, ...) \
	KUNIT_ASSERT_FALSE_MSG(test, memchr_inv(got, byte, len), __VA_ARGS__)

/* These run modprobe, and return zero if it succeeds. @option may be NULL. */
int try_unload_tetrasec(void);
int unload_tetrasec(void);
int reload_tetrasec(const char *option);

/* The Rijndael implementations on offer, fastest first, then NULL. */
extern const char *impls[];

/* Makes a case run for each, with its name as the parameter. */
const void *each_impl(const void *prev, char *desc);

/* When the case ends, calls @release on a resource with @data, which is not NULL. */
void at_end(struct kunit *test, kunit_resource_free_t release, void *data);

/* Every case sees the same random numbers on every run. */
u32 random_below(u32 limit);
void fill_random(void *bytes, size_t len);

/* Memory that a scatterlist can point at. */
void *new_zeros(struct kunit *test, size_t len);
u8 *new_random(struct kunit *test, size_t len);

char *__printf(2, 3) new_text(struct kunit *test, const char *fmt, ...);

/* These load no module: looking for one would take most of the time. */
struct crypto_sync_skcipher *__printf(2, 3)
	new_cipher(struct kunit *test, const char *fmt, ...);
struct crypto_shash *__printf(2, 3)
	new_hash(struct kunit *test, const char *fmt, ...);

void set_cipher_key(struct kunit *test, struct crypto_sync_skcipher *tfm,
		    const void *key, unsigned int len);
void set_hash_key(struct kunit *test, struct crypto_shash *tfm, const void *key,
		  unsigned int len);

static inline const char *cipher_driver(struct crypto_sync_skcipher *tfm)
{
	return crypto_skcipher_driver_name(&tfm->base);
}

enum direction {
	ENCRYPT,
	DECRYPT,
};

/* One request, in any context. */
int crypt_lists(struct crypto_sync_skcipher *tfm, enum direction direction,
		struct scatterlist *dst, struct scatterlist *src,
		unsigned int len, u8 *iv);
int crypt(struct crypto_sync_skcipher *tfm, enum direction direction, u8 *dst,
	  const u8 *src, unsigned int len, u8 *iv);

#endif
