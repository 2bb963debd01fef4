// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The block ciphers, on either side of the sizes where a text is cut. */
#include "core/base.h"
#include "tests/support/vectors.h"

#define LONGEST (224 * 640)

static const struct {
	enum tetrasec_cipher id;
	size_t block;
} ciphers[] = {
	{ TETRASEC_CIPHER_RIJNDAEL256, 32 },
	{ TETRASEC_CIPHER_RIJNDAEL224, 28 },
	{ TETRASEC_CIPHER_HURDLE, 8 },
};

static const size_t sizes[] = { 0, 1, 33, 4097, 57344, 57345, 65537, LONGEST };

static u8 plain[LONGEST + 1], text[LONGEST + 1], wanted[LONGEST + 1];

static void try_vector(struct tetrasec *ctx, enum tetrasec_cipher cipher,
		       const char *key_hex, const char *in, const char *out)
{
	struct tetrasec_key key = test_key(key_hex);
	size_t size = test_unhex(plain, sizeof(plain), in);

	test_unhex(wanted, size, out);
	assert_ok(ctx,
		  tetrasec_ecb_encrypt(ctx, cipher, &key, plain, text, size));
	assert_memory_equal(text, wanted, size);
	assert_ok(ctx,
		  tetrasec_ecb_decrypt(ctx, cipher, &key, text, text, size));
	assert_memory_equal(text, plain, size);
}

/* From Project NESSIE, Brian Gladman, and Midnight Blue's TETRA_crypto. */
static void each_cipher_gives_a_published_answer(void **state)
{
	try_vector(
		*state, TETRASEC_CIPHER_RIJNDAEL256,
		"8000000000000000000000000000000000000000000000000000000000000000",
		"0000000000000000000000000000000000000000000000000000000000000000",
		"e62abce069837b65309be4eda2c0e149fe56c07b7082d3287f592c4a4927a277");
	try_vector(*state, TETRASEC_CIPHER_RIJNDAEL224,
		   "2b7e151628aed2a6abf7158809cf4f3c",
		   "3243f6a8885a308d313198a2e03707344a4093822299f31d0082efa9",
		   "b0a8f78f6b3c66213f792ffd2a61631f79331407a5e5c8d3793aceb1");
	try_vector(*state, TETRASEC_CIPHER_HURDLE,
		   "abcdef12c001f00ddeadbeefcafebabe", "cafebabedeadbeef",
		   "4bf15508812e06f0");
}

static void published_vectors(void **state)
{
	struct vectors v;

	vectors_open_full(&v, "rijndael-published.txt");
	while (vectors_next(&v))
		try_vector(*state, ciphers[!strcmp(v.words[0], "224")].id,
			   v.words[2], v.words[3], v.words[4]);
	vectors_open_full(&v, "taa1-tea-published.txt");
	while (vectors_next(&v))
		if (!strcmp(v.name, "HURDLE"))
			try_vector(*state, TETRASEC_CIPHER_HURDLE,
				   vector_text(&v, "key"),
				   vector_text(&v, "pt"),
				   vector_text(&v, "ct"));
}

/* Encrypts all of @wanted in pieces that nothing cuts further. */
static void encrypt_wanted(struct tetrasec *ctx, enum tetrasec_cipher cipher,
			   const struct tetrasec_key *key)
{
	const size_t piece = 224 * 16;
	u8 *at;

	for (at = wanted; at < wanted + LONGEST; at += piece)
		assert_ok(ctx, tetrasec_ecb_encrypt(ctx, cipher, key, at, at,
						    piece));
}

static void ecb_is_right_at_any_length(void **state)
{
	struct tetrasec_key key = test_seeded_key(16, 1);
	struct tetrasec *ctx = *state;
	size_t c, i;

	test_fill(plain, sizeof(plain), 2);
	for (c = 0; c < ARRAY_SIZE(ciphers); c++) {
		size_t block = ciphers[c].block;

		memcpy(wanted, plain, sizeof(plain));
		encrypt_wanted(ctx, ciphers[c].id, &key);
		for (i = 0; i < ARRAY_SIZE(sizes); i++) {
			size_t size = (sizes[i] + block - 1) / block * block;

			memset(text, 0, sizeof(text));
			assert_ok(ctx,
				  tetrasec_ecb_encrypt(ctx, ciphers[c].id, &key,
						       plain, text, size));
			assert_memory_equal(text, wanted, size);
			assert_int_equal(text[size], 0);
		}
		assert_ok(ctx, tetrasec_ecb_decrypt(ctx, ciphers[c].id, &key,
						    text, text, LONGEST));
		assert_memory_equal(text, plain, LONGEST);
	}
}

/* A counter that starts 2,304 blocks before it wraps, after @blocks. */
static void count(u8 *counter, size_t size, size_t blocks)
{
	memset(counter, blocks < 2304 ? 0xff : 0, size);
	tetra_put_be(counter + size - 2, 2, blocks - 2304);
}

static void ctr_is_right_at_any_length(void **state)
{
	struct tetrasec_key key = test_seeded_key(28, 1);
	struct tetrasec *ctx = *state;
	u8 counter[32], after[32];
	size_t c, i;

	test_fill(plain, sizeof(plain), 2);
	for (c = 0; ciphers[c].id != TETRASEC_CIPHER_HURDLE; c++) {
		size_t block = ciphers[c].block;

		for (i = 0; i < LONGEST / block; i++)
			count(wanted + i * block, block, i);
		encrypt_wanted(ctx, ciphers[c].id, &key);
		tetra_xor(wanted, wanted, plain, LONGEST);

		for (i = 0; i < ARRAY_SIZE(sizes); i++) {
			size_t size = sizes[i];

			memcpy(text, plain, sizeof(text));
			count(counter, block, 0);
			assert_ok(ctx, tetrasec_ctr(ctx, ciphers[c].id, &key,
						    counter, text, text, size));
			assert_memory_equal(text, wanted, size);
			assert_int_equal(text[size], plain[size]);
			count(after, block, (size + block - 1) / block);
			assert_memory_equal(counter, after, block);
		}
	}
}

static void bad_keys_and_sizes_are_refused(void **state)
{
	static const struct {
		enum tetrasec_cipher cipher;
		struct tetrasec_key key;
		u32 size;
		int err;
		const char *words;
	} cases[] = {
		{ 0, { .size = 16 }, 32, -EINVAL, "no such cipher" },
		{ TETRASEC_CIPHER_HURDLE + 1,
		  { .size = 16 },
		  32,
		  -EINVAL,
		  "no such cipher" },
		{ TETRASEC_CIPHER_HURDLE,
		  { .size = 32 },
		  8,
		  -EINVAL,
		  "32 bytes given, 16 needed" },
		{ TETRASEC_CIPHER_RIJNDAEL256,
		  { .size = 4 },
		  32,
		  -EINVAL,
		  "key: 4 bytes" },
		{ TETRASEC_CIPHER_RIJNDAEL256,
		  { .size = 18 },
		  32,
		  -EINVAL,
		  "key: 18 bytes" },
		{ TETRASEC_CIPHER_RIJNDAEL256,
		  { .size = 36 },
		  32,
		  -EINVAL,
		  "key: 36 bytes" },
		{ TETRASEC_CIPHER_RIJNDAEL256,
		  { .serial = 1 },
		  32,
		  -EKEYREJECTED,
		  "never takes a held key" },
		{ TETRASEC_CIPHER_RIJNDAEL224,
		  { .size = 16 },
		  32,
		  -EINVAL,
		  "a multiple of 28 needed" },
	};
	struct tetrasec_key key = { .size = 16 };
	struct tetrasec *ctx = *state;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		assert_error(ctx,
			     tetrasec_ecb_encrypt(ctx, cases[i].cipher,
						  &cases[i].key, text, text,
						  cases[i].size),
			     cases[i].err, cases[i].words);
	assert_error(ctx,
		     tetrasec_ctr(ctx, TETRASEC_CIPHER_HURDLE, &key, plain,
				  text, text, 8),
		     -EINVAL, "no such cipher in this mode");
	assert_error(ctx,
		     tetrasec_ctr(ctx, TETRASEC_CIPHER_RIJNDAEL256, &key, NULL,
				  text, text, 32),
		     -EINVAL, "no counter given");
	assert_error(ctx,
		     tetrasec_ctr(ctx, TETRASEC_CIPHER_RIJNDAEL256, NULL, plain,
				  text, text, 32),
		     -EINVAL, "no key given");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(each_cipher_gives_a_published_answer),
		library_test(published_vectors),
		library_test(ecb_is_right_at_any_length),
		library_test(ctr_is_right_at_any_length),
		library_test(bad_keys_and_sizes_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
