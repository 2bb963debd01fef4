// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The TA algorithms as keyed hashes, with their keys given as bytes. */
#include "vectors.h"

/* Past any length that one byte can count. */
#define LONGEST_MESSAGE 300

struct fixture {
	struct kunit *test;
	const struct algorithm *alg;
	struct example *e;
	struct crypto_shash *tfm;
	struct shash_desc *desc;
	u8 digest[ROOM];
};

static struct fixture *
new_fixture(struct kunit *test, const struct algorithm *alg, const char *impl)
{
	struct fixture *f = new_zeros(test, sizeof(*f));

	f->test = test;
	f->alg = alg;
	f->e = new_example(test, alg, NULL);
	f->tfm = new_template(test, alg, impl);
	f->desc = new_zeros(test,
			    sizeof(*f->desc) + crypto_shash_descsize(f->tfm));
	f->desc->tfm = f->tfm;
	set_hash_key(test, f->tfm, f->e->key, f->e->key_size);
	return f;
}

static void start(struct fixture *f)
{
	KUNIT_ASSERT_EQ(f->test, crypto_shash_init(f->desc), 0);
}

/* An update never fails: libkcapi would lose the reason. */
static void feed(struct fixture *f, const u8 *data, unsigned int len)
{
	KUNIT_ASSERT_EQ(f->test, crypto_shash_update(f->desc, data, len), 0);
}

/* Whatever the result, only the digest is written; after an error, as zeros. */
static int finish(struct fixture *f)
{
	unsigned int size = f->e->digest_size;
	int err;

	memset(f->digest, POISON, ROOM);
	err = crypto_shash_final(f->desc, f->digest);
	ASSERT_FILLED(f->test, f->digest + size, POISON, ROOM - size,
		      "overrun");
	if (err)
		ASSERT_FILLED(f->test, f->digest, 0, size, "error %d", err);
	return err;
}

static int run(struct fixture *f, const u8 *message, unsigned int len)
{
	start(f);
	feed(f, message, len);
	return finish(f);
}

static int run_example(struct fixture *f)
{
	return run(f, f->e->message, f->e->message_size);
}

static void check_answer(struct fixture *f, int err)
{
	const struct vector *v = f->e->vector;
	const char *driver = crypto_shash_driver_name(f->tfm);

	ASSERT_RESULT(f->test, err, is_manipulated(v) ? -EBADMSG : 0, "%s, %s",
		      driver, v->source);
	ASSERT_BYTES(f->test, f->digest, f->e->digest, f->e->digest_size,
		     "%s, %s", driver, v->source);
}

static void use_vector(struct fixture *f, const struct vector *v)
{
	f->e = new_example(f->test, f->alg, v);
	set_hash_key(f->test, f->tfm, f->e->key, f->e->key_size);
}

static void every_vector_on_every_implementation(struct kunit *test)
{
	const struct algorithm *alg = test->param_value;
	const char *const *impl;
	const struct vector *v;

	for (impl = impls_of(alg); *impl; impl++) {
		struct fixture *f = new_fixture(test, alg, *impl);

		KUNIT_ASSERT_EQ(test, crypto_shash_digestsize(f->tfm),
				f->e->digest_size);
		for (v = f->e->vector; v; v = next_vector(v, alg->name)) {
			use_vector(f, v);
			check_answer(f, run_example(f));
		}
	}
}

static void a_message_may_come_in_pieces(struct kunit *test)
{
	struct fixture *f = new_fixture(test, test->param_value, NULL);
	unsigned int size = f->e->message_size, at, i;
	const u8 *message = f->e->message;

	for (at = 0; at <= size; at++) {
		start(f);
		for (i = 0; i < at; i++)
			feed(f, message + i, 1);
		feed(f, NULL, 0);
		feed(f, message + at, size - at);
		check_answer(f, finish(f));

		start(f);
		feed(f, message, at);
		check_answer(f, crypto_shash_finup(f->desc, message + at,
						   size - at, f->digest));
	}
}

static void state_moves_by_export_and_import(struct kunit *test)
{
	struct fixture *from = new_fixture(test, test->param_value, NULL);
	struct fixture *to = new_fixture(test, test->param_value, "generic");
	u8 *state = new_zeros(test, crypto_shash_statesize(from->tfm));
	unsigned int size = from->e->message_size, at;
	const u8 *message = from->e->message;

	for (at = 0; at <= size + 1; at++) {
		start(from);
		feed(from, message, at);
		KUNIT_ASSERT_EQ(test, crypto_shash_export(from->desc, state),
				0);
		KUNIT_ASSERT_EQ(test, crypto_shash_import(to->desc, state), 0);
		if (at > size) {
			KUNIT_EXPECT_EQ(test, finish(to), -EINVAL);
			break;
		}
		feed(to, message + at, size - at);
		check_answer(to, finish(to));
		feed(from, message + at, size - at);
		check_answer(from, finish(from));
	}
}

/* AF_ALG's accept() exports state, so it must hold nothing of the key. */
static void state_is_the_same_under_any_key(struct kunit *test)
{
	struct fixture *f = new_fixture(test, test->param_value, NULL);
	unsigned int size = crypto_shash_statesize(f->tfm), i;
	u8 *states = new_zeros(test, 2 * size);

	for (i = 0; i < 2; i++) {
		set_hash_key(test, f->tfm, new_random(test, ROOM),
			     f->e->key_size);
		start(f);
		feed(f, f->e->message, f->e->message_size);
		KUNIT_ASSERT_EQ(test,
				crypto_shash_export(f->desc, states + i * size),
				0);
	}
	ASSERT_BYTES(test, states, states + size, size, "exported state");
}

static void any_imported_state_is_safe(struct kunit *test)
{
	struct fixture *f = new_fixture(test, find_algorithm("ta93"), NULL);
	unsigned int size = crypto_shash_statesize(f->tfm), byte, taken = 0;
	u8 *state = new_zeros(test, size);

	for (byte = 0; byte <= U8_MAX; byte++) {
		int err;

		memset(state, byte, size);
		KUNIT_ASSERT_EQ(test, crypto_shash_import(f->desc, state), 0);
		feed(f, f->e->message, 8);
		err = finish(f);
		if (err)
			ASSERT_RESULT(test, err, -EINVAL, "all %u", byte);
		taken += !err;
	}
	KUNIT_EXPECT_LE(test, taken, 1);
}

static void a_message_of_a_wrong_size_is_refused(struct kunit *test)
{
	struct fixture *f = new_fixture(test, test->param_value, NULL);
	unsigned int size = f->e->message_size, len;
	u8 *message = new_zeros(test, LONGEST_MESSAGE);

	memcpy(message, f->e->message, size);
	start(f);
	for (len = 0; len <= LONGEST_MESSAGE; len++)
		ASSERT_RESULT(test, run(f, message, len),
			      len == size ? 0 : -EINVAL, "%u bytes", len);

	/* A count of bytes must not wrap around to the right size. */
	start(f);
	for (len = 0; len < size + 256; len++)
		feed(f, message, 1);
	KUNIT_EXPECT_EQ(test, finish(f), -EINVAL);

	/* Nor may a piece that is too long just be dropped. */
	start(f);
	feed(f, message, LONGEST_MESSAGE);
	feed(f, message, size);
	KUNIT_EXPECT_EQ(test, finish(f), -EINVAL);

	check_answer(f, run_example(f));
}

static void a_key_of_a_wrong_size_is_refused(struct kunit *test)
{
	struct fixture *f = new_fixture(test, test->param_value, NULL);
	const u8 *zeros = new_zeros(test, 2 * ROOM);
	unsigned int len;

	for (len = 0; len <= 2 * ROOM; len++) {
		if (len == f->e->key_size)
			continue;
		/* Four bytes are a serial, and no key has the serial 0. */
		ASSERT_RESULT(test, crypto_shash_setkey(f->tfm, zeros, len),
			      len == 4 ? -ENOKEY : -EINVAL, "%u bytes", len);
		ASSERT_RESULT(test, crypto_shash_init(f->desc), -ENOKEY,
			      "%u bytes", len);
		set_hash_key(test, f->tfm, f->e->key, f->e->key_size);
	}
	check_answer(f, run_example(f));
}

static void sckn_has_five_bits(struct kunit *test)
{
	static const char *const pairs[][2] = {
		{ "ta53", "ta54" },
		{ "ta51", "ta52" },
	};
	unsigned int i, sckn;

	for (i = 0; i < ARRAY_SIZE(pairs); i++) {
		struct fixture *seal =
			new_fixture(test, find_algorithm(pairs[i][0]), NULL);
		struct fixture *unseal =
			new_fixture(test, find_algorithm(pairs[i][1]), NULL);

		use_vector(unseal, seal->e->vector);
		for (sckn = 0; sckn <= U8_MAX; sckn++) {
			seal->e->message[seal->e->message_size - 1] = sckn;
			ASSERT_RESULT(test, run_example(seal),
				      sckn < 32 ? 0 : -EINVAL, "SCKN %u", sckn);
			if (sckn >= 32)
				continue;
			memcpy(unseal->e->message, seal->digest,
			       seal->e->digest_size);
			unseal->e->digest[unseal->e->digest_size - 1] = sckn;
			check_answer(unseal, run_example(unseal));
		}
	}
}

/* An unseal's message is the seal, and then two bytes of version. */
static void flip_every_bit(struct fixture *f)
{
	unsigned int seal_size = f->e->message_size - 2, bit;
	bool checks_version = strcmp(f->alg->name, "ta94");

	for (bit = 0; bit < 8 * f->e->message_size; bit++) {
		bool seen = bit / 8 < seal_size || checks_version;

		f->e->message[bit / 8] ^= BIT(bit % 8);
		ASSERT_RESULT(f->test, run_example(f), seen ? -EBADMSG : 0,
			      "%s, bit %u", crypto_shash_driver_name(f->tfm),
			      bit);
		KUNIT_ASSERT_NE(
			f->test,
			memcmp(f->digest, f->e->digest, f->e->digest_size), 0);
		f->e->message[bit / 8] ^= BIT(bit % 8);
	}
	check_answer(f, run_example(f));
}

static const void *each_unseal(const void *prev, char *desc)
{
	do
		prev = each_template(prev, desc);
	while (prev && !is_unseal(prev));
	return prev;
}

static void every_flipped_bit_of_a_seal_is_caught(struct kunit *test)
{
	const char *const *impl;

	for (impl = impls_of(test->param_value); *impl; impl++)
		flip_every_bit(new_fixture(test, test->param_value, *impl));
}

static void ta61inv_undoes_ta61(struct kunit *test)
{
	struct fixture *hide = new_fixture(test, find_algorithm("ta61"), NULL);
	struct fixture *show =
		new_fixture(test, find_algorithm("ta61inv"), NULL);
	u8 ck[10], ssi[3];
	unsigned int i;

	for (i = 0; i < 1000; i++) {
		fill_random(ck, sizeof(ck));
		fill_random(ssi, sizeof(ssi));
		set_hash_key(test, hide->tfm, ck, sizeof(ck));
		set_hash_key(test, show->tfm, ck, sizeof(ck));
		KUNIT_ASSERT_EQ(test, run(hide, ssi, sizeof(ssi)), 0);
		KUNIT_ASSERT_EQ(test, run(show, hide->digest, sizeof(ssi)), 0);
		ASSERT_BYTES(test, show->digest, ssi, sizeof(ssi), "%3phN",
			     ssi);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_vector_on_every_implementation, each_template),
	KUNIT_CASE_PARAM(a_message_may_come_in_pieces, each_template),
	KUNIT_CASE_PARAM(state_moves_by_export_and_import, each_template),
	KUNIT_CASE_PARAM(state_is_the_same_under_any_key, each_template),
	KUNIT_CASE(any_imported_state_is_safe),
	KUNIT_CASE_PARAM(a_message_of_a_wrong_size_is_refused, each_template),
	KUNIT_CASE_PARAM(a_key_of_a_wrong_size_is_refused, each_template),
	KUNIT_CASE(sckn_has_five_bits),
	KUNIT_CASE_PARAM(every_flipped_bit_of_a_seal_is_caught, each_unseal),
	KUNIT_CASE(ta61inv_undoes_ta61),
	{}
};

TETRASEC_SUITE("templates", cases);
