// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* TEA5 in the crypto API: its opt-in, its vectors, and the rules for its IV. */
#include <linux/scatterlist.h>

#include "vectors.h"

#define KEY_SIZE 24
#define IV_SIZE 10
#define STREAM_SIZE 70

struct tea5_case {
	struct crypto_sync_skcipher *tfm;
	u8 key[ROOM], iv[ROOM], stream[STREAM_SIZE];
};

static struct tea5_case *new_case(struct kunit *test, const struct vector *v)
{
	struct tea5_case *c = new_zeros(test, sizeof(*c));

	vector_bytes(test, v, "key", c->key);
	vector_bytes(test, v, "iv", c->iv);
	KUNIT_ASSERT_EQ(test,
			hex2bin(c->stream, vector_text(test, v, "kss"),
				STREAM_SIZE),
			0);
	c->tfm = new_cipher(test, "tetra-tea5");
	set_cipher_key(test, c->tfm, c->key, KEY_SIZE);
	return c;
}

/* The cases that follow keep the opt-in. */
static void it_is_off_unless_asked_for(struct kunit *test)
{
	KUNIT_ASSERT_FALSE(test,
			   crypto_has_skcipher("tetra-tea5", 0, CRYPTO_NOLOAD));
	KUNIT_ASSERT_EQ(test, reload_tetrasec("allow_tea5=1"), 0);
	KUNIT_ASSERT_TRUE(test,
			  crypto_has_skcipher("tetra-tea5", 0, CRYPTO_NOLOAD));
	KUNIT_ASSERT_FALSE(test,
			   crypto_has_skcipher("tetra-tea1", 0, CRYPTO_NOLOAD));
}

static void tb5_and_tb6_do_not_take_it(struct kunit *test)
{
	KUNIT_EXPECT_FALSE(test, crypto_has_skcipher("tb5(tetra-tea5)", 0,
						     CRYPTO_NOLOAD));
	KUNIT_EXPECT_FALSE(test, crypto_has_skcipher("tb6(tetra-tea5)", 0,
						     CRYPTO_NOLOAD));
}

static void every_vector_wherever_the_text_is_cut(struct kunit *test)
{
	const struct vector *v = first_vector(test, "tea5");
	u8 *text = new_zeros(test, STREAM_SIZE), iv[IV_SIZE];
	struct scatterlist sg[2];
	unsigned int cut;

	for (; v; v = next_vector(v, "tea5")) {
		const struct tea5_case *c = new_case(test, v);

		for (cut = 1; cut < STREAM_SIZE; cut++) {
			memset(text, 0, STREAM_SIZE);
			memcpy(iv, c->iv, sizeof(iv));
			sg_init_table(sg, ARRAY_SIZE(sg));
			sg_set_buf(&sg[0], text, cut);
			sg_set_buf(&sg[1], text + cut, STREAM_SIZE - cut);
			ASSERT_RESULT(test,
				      crypt_lists(c->tfm, cut % 2, sg, sg,
						  STREAM_SIZE, iv),
				      0, "%s", v->source);
			ASSERT_BYTES(test, text, c->stream, STREAM_SIZE,
				     "%s, cut at %u", v->source, cut);
		}
	}
}

static void each_request_needs_a_new_iv(struct kunit *test)
{
	struct tea5_case *c = new_case(test, first_vector(test, "tea5"));
	u8 *text = new_zeros(test, 2);

	KUNIT_ASSERT_EQ(test, crypt(c->tfm, ENCRYPT, text, text, 1, c->iv), 0);
	KUNIT_EXPECT_EQ(test,
			crypt(c->tfm, ENCRYPT, text + 1, text + 1, 1, c->iv),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, text[1], 0);
}

static void a_request_is_at_most_the_longest_slot(struct kunit *test)
{
	struct tea5_case *c = new_case(test, first_vector(test, "tea5"));
	u8 *text = new_zeros(test, LONGEST_SLOT + 1), iv[IV_SIZE] = {};

	KUNIT_EXPECT_EQ(
		test, crypt(c->tfm, ENCRYPT, text, text, LONGEST_SLOT + 1, iv),
		-EINVAL);
	KUNIT_EXPECT_EQ(test,
			crypt(c->tfm, ENCRYPT, text, text, LONGEST_SLOT, c->iv),
			0);
	ASSERT_BYTES(test, text, c->stream, STREAM_SIZE, "the longest slot");
}

static void a_key_of_a_wrong_size_is_refused(struct kunit *test)
{
	struct crypto_sync_skcipher *tfm = new_cipher(test, "tetra-tea5");
	const u8 *zeros = new_zeros(test, ROOM);
	unsigned int len;

	/* Four bytes would be a serial. */
	for (len = 5; len <= ROOM; len++)
		ASSERT_RESULT(test,
			      crypto_sync_skcipher_setkey(tfm, zeros, len),
			      len == KEY_SIZE ? 0 : -EINVAL, "%u bytes", len);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(it_is_off_unless_asked_for),
	KUNIT_CASE(tb5_and_tb6_do_not_take_it),
	KUNIT_CASE(every_vector_wherever_the_text_is_cut),
	KUNIT_CASE(each_request_needs_a_new_iv),
	KUNIT_CASE(a_request_is_at_most_the_longest_slot),
	KUNIT_CASE(a_key_of_a_wrong_size_is_refused),
	{}
};

TETRASEC_SUITE("tea5", cases);
