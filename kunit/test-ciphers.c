// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* ECB and counter mode, on every implementation. */
#include "vectors.h"

/* More than two of the widest batches. */
#define EVERY_LENGTH_TO 90
/* Past a page, and past the 64 KiB at which libkcapi splits. */
#define MOST_BLOCKS 2400
/* Iterating all of NESSIE's would take minutes under emulation. */
#define ITERATE_EVERY 128

static const struct wide_cipher {
	const char *name;
	unsigned int block;
} wide_ciphers[] = { { "rijndael256", 32 }, { "rijndael224", 28 } };

static struct crypto_sync_skcipher *new_keyed(struct kunit *test,
					      const char *mode,
					      const struct wide_cipher *cipher,
					      const char *impl, const u8 *key,
					      unsigned int len)
{
	struct crypto_sync_skcipher *tfm =
		new_cipher(test, "%s-%s-%s", mode, cipher->name, impl);

	set_cipher_key(test, tfm, key, len);
	return tfm;
}

/* Runs @block, which holds @from, through @tfm until it should hold @to. */
static void check_block(struct kunit *test, struct crypto_sync_skcipher *tfm,
			const struct vector *v, u8 *block, const char *from,
			enum direction direction, int times, const char *to)
{
	unsigned int size = crypto_sync_skcipher_blocksize(tfm);
	u8 want[ROOM];

	vector_bytes(test, v, from, block);
	vector_bytes(test, v, to, want);
	while (times--)
		ASSERT_RESULT(test,
			      crypt(tfm, direction, block, block, size, NULL),
			      0, "%s", v->source);
	ASSERT_BYTES(test, block, want, size, "%s: %s", v->source, to);
}

static void check_vectors(struct kunit *test, const char *name,
			  const char *impl)
{
	struct crypto_sync_skcipher *tfm =
		new_cipher(test, "ecb-%s-%s", name, impl);
	u8 *block = new_zeros(test, ROOM), key[ROOM];
	const struct vector *v = first_vector(test, name);
	unsigned int count = 0;

	for (; v; v = next_vector(v, name)) {
		set_cipher_key(test, tfm, key,
			       vector_bytes(test, v, "key", key));
		check_block(test, tfm, v, block, "plain", ENCRYPT, 1, "cipher");
		check_block(test, tfm, v, block, "cipher", DECRYPT, 1, "plain");
		if (count++ % ITERATE_EVERY == ITERATE_EVERY - 1 &&
		    vector_has(v, "iterated1000times")) {
			check_block(test, tfm, v, block, "plain", ENCRYPT, 1000,
				    "iterated1000times");
			check_block(test, tfm, v, block, "iterated100times",
				    DECRYPT, 100, "plain");
		}
	}
}

static void rijndael_gives_the_published_answers(struct kunit *test)
{
	check_vectors(test, "rijndael256", test->param_value);
	check_vectors(test, "rijndael224", test->param_value);
}

static void hurdle_gives_the_published_answers(struct kunit *test)
{
	check_vectors(test, "hurdle", "generic");
}

/* The yardstick for everything that works on more than one block at a time. */
static void encrypt_singly(struct kunit *test, struct crypto_sync_skcipher *tfm,
			   u8 *dst, const u8 *src, unsigned int blocks)
{
	unsigned int size = crypto_sync_skcipher_blocksize(tfm);

	for (; blocks--; dst += size, src += size)
		KUNIT_ASSERT_EQ(test, crypt(tfm, ENCRYPT, dst, src, size, NULL),
				0);
}

/* Lengths from @first to @last blocks, each at another alignment. */
static void check_ecb(struct kunit *test, struct crypto_sync_skcipher *tfm,
		      struct crypto_sync_skcipher *reference,
		      unsigned int first, unsigned int last)
{
	unsigned int size = crypto_sync_skcipher_blocksize(tfm), n;
	u8 *plain = new_random(test, last * size);
	u8 *want = new_zeros(test, last * size);
	u8 *room = new_zeros(test, last * size + 2 * ROOM);

	encrypt_singly(test, reference, want, plain, last);
	for (n = first; n <= last; n++) {
		const char *what =
			new_text(test, "%s, %u blocks", cipher_driver(tfm), n);
		unsigned int len = n * size;
		u8 *out = room + n % ROOM;

		memset(out, POISON, len + ROOM);
		ASSERT_RESULT(test, crypt(tfm, ENCRYPT, out, plain, len, NULL),
			      0, "%s", what);
		ASSERT_BYTES(test, out, want, len, "%s", what);
		ASSERT_RESULT(test, crypt(tfm, DECRYPT, out, out, len, NULL), 0,
			      "%s", what);
		ASSERT_BYTES(test, out, plain, len, "%s", what);
		ASSERT_FILLED(test, out + len, POISON, ROOM, "%s", what);
	}
}

static void compare_ecb(struct kunit *test, unsigned int key_len,
			unsigned int first, unsigned int last)
{
	const u8 *key = new_random(test, key_len);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(wide_ciphers); i++)
		check_ecb(test,
			  new_keyed(test, "ecb", &wide_ciphers[i],
				    test->param_value, key, key_len),
			  new_keyed(test, "ecb", &wide_ciphers[i], "generic",
				    key, key_len),
			  first, last);
}

static void ecb_is_right_at_every_length(struct kunit *test)
{
	compare_ecb(test, 32, 0, EVERY_LENGTH_TO);
	compare_ecb(test, 32, MOST_BLOCKS, MOST_BLOCKS);
}

static void ecb_is_right_under_every_key_size(struct kunit *test)
{
	unsigned int len;

	for (len = 16; len <= 32; len += 4)
		compare_ecb(test, len, 47, 47);
}

static void hurdle_is_right_at_every_length(struct kunit *test)
{
	struct crypto_sync_skcipher *tfm = new_cipher(test, "ecb(hurdle)");

	set_cipher_key(test, tfm, new_random(test, 16), 16);
	check_ecb(test, tfm, tfm, 0, 20);
}

/* @counters has one block more than the others. */
struct ctr_model {
	struct crypto_sync_skcipher *ctr, *ecb;
	unsigned int size;
	u8 *counters, *plain, *want, *out;
};

static struct ctr_model *new_ctr_model(struct kunit *test,
				       const struct wide_cipher *cipher,
				       unsigned int key_len,
				       unsigned int blocks)
{
	struct ctr_model *m = new_zeros(test, sizeof(*m));
	const u8 *key = new_random(test, key_len);
	unsigned int len = blocks * cipher->block;

	m->ctr =
		new_keyed(test, "ctr", cipher, test->param_value, key, key_len);
	m->ecb = new_keyed(test, "ecb", cipher, "generic", key, key_len);
	m->size = cipher->block;
	m->counters = new_random(test, len + m->size);
	m->plain = new_random(test, len);
	m->want = new_zeros(test, len);
	m->out = new_zeros(test, len + ROOM);
	return m;
}

/* Works out @blocks of cipher text, from the first of the counters. */
static void predict_ctr(struct kunit *test, struct ctr_model *m,
			unsigned int blocks)
{
	unsigned int len = blocks * m->size, i;
	u8 *counter;

	for (counter = m->counters + m->size; counter <= m->counters + len;
	     counter += m->size) {
		memcpy(counter, counter - m->size, m->size);
		for (i = m->size; i && !++counter[i - 1]; i--)
			;
	}
	KUNIT_ASSERT_EQ(test,
			crypt(m->ecb, ENCRYPT, m->want, m->counters, len, NULL),
			0);
	for (i = 0; i < len; i++)
		m->want[i] ^= m->plain[i];
}

/* The IV that comes back is the one for the next block, so requests chain. */
static void check_ctr(struct kunit *test, const struct ctr_model *m,
		      unsigned int len)
{
	const char *what = new_text(test, "%u bytes from %*phN", len, m->size,
				    m->counters);
	u8 iv[ROOM];

	memcpy(iv, m->counters, m->size);
	memset(m->out, POISON, len + ROOM);
	ASSERT_RESULT(test,
		      crypt(m->ctr, len % 2 ? DECRYPT : ENCRYPT, m->out,
			    m->plain, len, iv),
		      0, "%s", what);
	ASSERT_BYTES(test, m->out, m->want, len, "%s", what);
	ASSERT_FILLED(test, m->out + len, POISON, ROOM, "%s", what);
	ASSERT_BYTES(test, iv, m->counters + roundup(len, m->size), m->size,
		     "%s", what);
}

static void ctr_is_right_at_every_length(struct kunit *test)
{
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(wide_ciphers); i++) {
		struct ctr_model *m =
			new_ctr_model(test, &wide_ciphers[i], 32, MOST_BLOCKS);

		predict_ctr(test, m, MOST_BLOCKS);
		for (n = 0; n <= 5 * m->size; n++)
			check_ctr(test, m, n);
		for (n = 5; n <= EVERY_LENGTH_TO; n++)
			check_ctr(test, m, n * m->size + n % m->size);
		check_ctr(test, m, MOST_BLOCKS * m->size - 1);
	}
}

/* The carry runs through each number of bytes, and falls in each lane. */
static void ctr_carries_through_the_whole_iv(struct kunit *test)
{
	const unsigned int blocks = 44;
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(wide_ciphers); i++) {
		struct ctr_model *m =
			new_ctr_model(test, &wide_ciphers[i], 20, blocks);

		for (n = 0; n < blocks; n++) {
			unsigned int ones = n < m->size ? m->size - n : 4;

			fill_random(m->counters, m->size);
			memset(m->counters + m->size - ones, 0xff, ones);
			m->counters[m->size - 1] -= n;
			predict_ctr(test, m, blocks);
			check_ctr(test, m, blocks * m->size);
			check_ctr(test, m, (n + 1) * m->size);
		}
	}
}

static const struct shape {
	const char *name;
	unsigned int block, iv, chunk, min_key, max_key;
} shapes[] = {
	{ "ecb(rijndael256)", 32, 0, 32, 16, 32 },
	{ "ecb(rijndael224)", 28, 0, 28, 16, 32 },
	{ "ctr(rijndael256)", 1, 32, 32, 16, 32 },
	{ "ctr(rijndael224)", 1, 28, 28, 16, 32 },
	{ "ecb(hurdle)", 8, 0, 8, 16, 16 },
};

static void describe_shape(const struct shape *shape, char *desc)
{
	strscpy(desc, shape->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(shape, shapes, describe_shape);

static void ciphers_declare_their_sizes(struct kunit *test)
{
	const struct shape *shape = test->param_value;
	struct crypto_skcipher *tfm =
		&new_cipher(test, "%s", shape->name)->base;

	KUNIT_EXPECT_EQ(test, crypto_skcipher_blocksize(tfm), shape->block);
	KUNIT_EXPECT_EQ(test, crypto_skcipher_ivsize(tfm), shape->iv);
	KUNIT_EXPECT_EQ(test, crypto_skcipher_chunksize(tfm), shape->chunk);
	KUNIT_EXPECT_FALSE(test, crypto_skcipher_alg(tfm)->base.cra_flags &
					 CRYPTO_ALG_ALLOCATES_MEMORY);
}

static void a_key_of_a_wrong_size_is_refused(struct kunit *test)
{
	const struct shape *shape = test->param_value;
	struct crypto_sync_skcipher *tfm = new_cipher(test, "%s", shape->name);
	u8 *block = new_zeros(test, ROOM), iv[ROOM] = {};
	unsigned int len;

	KUNIT_EXPECT_EQ(test,
			crypt(tfm, ENCRYPT, block, block, shape->block, iv),
			-ENOKEY);
	for (len = 0; len <= 2 * ROOM; len++) {
		bool good = len >= shape->min_key && len <= shape->max_key &&
			    len % 4 == 0;

		ASSERT_RESULT(test,
			      crypto_sync_skcipher_setkey(
				      tfm, new_random(test, len), len),
			      good ? 0 : -EINVAL, "%u bytes", len);
	}
}

static void only_whole_blocks_are_taken(struct kunit *test)
{
	const struct shape *shape = test->param_value;
	struct crypto_sync_skcipher *tfm = new_cipher(test, "%s", shape->name);
	const unsigned int most = 4 * shape->chunk;
	u8 *in = new_random(test, most), *out = new_zeros(test, most);
	u8 iv[ROOM] = {};
	unsigned int len;

	set_cipher_key(test, tfm, in, 16);
	for (len = 0; len <= most; len++) {
		int want = len % shape->block ? -EINVAL : 0;

		memset(out, POISON, most);
		ASSERT_RESULT(test, crypt(tfm, ENCRYPT, out, in, len, iv), want,
			      "%u bytes", len);
		ASSERT_RESULT(test, crypt(tfm, DECRYPT, out, in, len, iv), want,
			      "%u bytes", len);
		if (want)
			ASSERT_FILLED(test, out, POISON, most, "%u bytes", len);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(rijndael_gives_the_published_answers, each_impl),
	KUNIT_CASE(hurdle_gives_the_published_answers),
	KUNIT_CASE_PARAM(ecb_is_right_at_every_length, each_impl),
	KUNIT_CASE_PARAM(ecb_is_right_under_every_key_size, each_impl),
	KUNIT_CASE(hurdle_is_right_at_every_length),
	KUNIT_CASE_PARAM(ctr_is_right_at_every_length, each_impl),
	KUNIT_CASE_PARAM(ctr_carries_through_the_whole_iv, each_impl),
	KUNIT_CASE_PARAM(ciphers_declare_their_sizes, shape_gen_params),
	KUNIT_CASE_PARAM(a_key_of_a_wrong_size_is_refused, shape_gen_params),
	KUNIT_CASE_PARAM(only_whole_blocks_are_taken, shape_gen_params),
	{}
};

TETRASEC_SUITE("ciphers", cases);
