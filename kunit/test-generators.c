// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* TEA1 to TEA3, bare and under tb5 and tb6, and the rules for their IVs. */
#include <linux/sizes.h>

#include "vectors.h"

#define IV_SIZE 10
#define SAMPLE 16

static const struct mode *const bare = &modes[0];
static const struct mode *const trunked = &modes[1];
static const struct mode *const direct = &modes[2];

static void describe_generator(const char *const *name, char *desc)
{
	strscpy(desc, *name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(generator, generators, describe_generator);

static const char *name_of(struct kunit *test)
{
	return *(const char *const *)test->param_value;
}

static struct crypto_sync_skcipher *
new_keyed(struct kunit *test, const struct mode *mode, const u8 *key)
{
	struct crypto_sync_skcipher *tfm =
		new_generator(test, name_of(test), mode);

	set_cipher_key(test, tfm, key, GENERATOR_KEY_SIZE);
	return tfm;
}

/* XORs @value into a big-endian number of @size bytes, from bit @shift up. */
static void xor_bits(u8 *number, unsigned int size, unsigned int shift,
		     u32 value)
{
	for (; value; value >>= 1, shift++)
		number[size - 1 - shift / 8] ^= (value & 1) << shift % 8;
}

static u8 *key_stream(struct kunit *test, const struct mode *mode,
		      const u8 *key, u8 *iv, unsigned int len)
{
	u8 *stream = new_zeros(test, len);

	KUNIT_ASSERT_EQ(test,
			crypt(new_keyed(test, mode, key), ENCRYPT, stream,
			      stream, len, iv),
			0);
	return stream;
}

static void every_vector(struct kunit *test)
{
	const char *name = name_of(test) + strlen("tetra-");
	const struct vector *v = first_vector(test, name);
	u8 key[ROOM], kss[ROOM], iv[4];

	for (; v; v = next_vector(v, name)) {
		unsigned int len = vector_bytes(test, v, "kss", kss);
		const u8 *stream;

		vector_bytes(test, v, "key", key);
		put_unaligned_be32(vector_number(test, v, "iv"), iv);
		stream = key_stream(test, bare, key, iv, len);
		ASSERT_BYTES(test, stream, kss, len, "%s", v->source);
	}
}

/* In @mode, @key and @iv with a random 29-bit IV added must come to @eck. */
static void check_eck(struct kunit *test, const struct mode *mode,
		      const u8 *key, u8 *iv, const u8 *eck)
{
	const char *what = new_text(test, "%s%10phN", mode->prefix, iv);
	u32 number = random_below(BIT(29));
	const u8 *got, *want;
	u8 bare_iv[4];

	put_unaligned_be32(number, bare_iv);
	xor_bits(iv, IV_SIZE, 0, number);
	got = key_stream(test, mode, key, iv, SAMPLE);
	want = key_stream(test, bare, eck, bare_iv, SAMPLE);
	ASSERT_BYTES(test, got, want, SAMPLE, "%s", what);
}

static void check_trunked(struct kunit *test, const u8 *ck, u32 cn, u32 cc,
			  u32 la, const u8 *eck)
{
	u8 iv[IV_SIZE] = {};

	xor_bits(iv, IV_SIZE, 29, cn);
	xor_bits(iv, IV_SIZE, 41, cc);
	xor_bits(iv, IV_SIZE, 47, la);
	check_eck(test, trunked, ck, iv, eck);
}

static void check_direct(struct kunit *test, const u8 *sck, u32 cn, u32 ssi,
			 const u8 *eck)
{
	u8 iv[IV_SIZE] = {};

	xor_bits(iv, IV_SIZE, 29, cn);
	xor_bits(iv, IV_SIZE, 41, ssi);
	check_eck(test, direct, sck, iv, eck);
}

static void tb5_and_tb6_give_the_published_keys(struct kunit *test)
{
	u8 key[ROOM], eck[ROOM];
	const struct vector *v;

	for (v = first_vector(test, "tb5"); v; v = next_vector(v, "tb5")) {
		vector_bytes(test, v, "ck", key);
		vector_bytes(test, v, "eck", eck);
		check_trunked(test, key, vector_number(test, v, "cn"),
			      vector_number(test, v, "cc"),
			      vector_number(test, v, "la"), eck);
	}
	for (v = first_vector(test, "tb6"); v; v = next_vector(v, "tb6")) {
		vector_bytes(test, v, "sck", key);
		vector_bytes(test, v, "eck", eck);
		check_direct(test, key, vector_number(test, v, "cn"),
			     vector_number(test, v, "ssi"), eck);
	}
}

/* The key XOR the 80 bits LA CN CC CN CC CN CC CN. */
static void tb5_takes_every_bit_from_its_place(struct kunit *test)
{
	const u8 *ck = new_random(test, GENERATOR_KEY_SIZE);
	u8 eck[GENERATOR_KEY_SIZE];
	unsigned int bit, shift;

	for (bit = 0; bit < 12 + 6 + 14; bit++) {
		u32 cn = BIT(bit) & 0xfff, cc = BIT(bit) >> 12 & 0x3f;
		u32 la = BIT(bit) >> 18;

		memcpy(eck, ck, sizeof(eck));
		xor_bits(eck, sizeof(eck), 66, la);
		xor_bits(eck, sizeof(eck), 54, cn);
		for (shift = 0; shift < 54; shift += 18)
			xor_bits(eck, sizeof(eck), shift, cc << 12 | cn);
		check_trunked(test, ck, cn, cc, la, eck);
	}
}

/* The key XOR the 80 bits CN SSI CN SSI and the low byte of SSI. */
static void tb6_takes_every_bit_from_its_place(struct kunit *test)
{
	const u8 *sck = new_random(test, GENERATOR_KEY_SIZE);
	u8 eck[GENERATOR_KEY_SIZE];
	unsigned int bit, shift;

	for (bit = 0; bit < 12 + 24; bit++) {
		u32 cn = BIT_ULL(bit) & 0xfff, ssi = BIT_ULL(bit) >> 12;

		memcpy(eck, sck, sizeof(eck));
		xor_bits(eck, sizeof(eck), 0, ssi & 0xff);
		for (shift = 8; shift < 80; shift += 36) {
			xor_bits(eck, sizeof(eck), shift, ssi);
			xor_bits(eck, sizeof(eck), shift + 24, cn);
		}
		check_direct(test, sck, cn, ssi, eck);
	}
}

static void both_directions_xor_one_stream(struct kunit *test)
{
	const u8 *key = new_random(test, GENERATOR_KEY_SIZE);
	struct crypto_sync_skcipher *tfm = new_keyed(test, bare, key);
	u8 *in = new_random(test, LONGEST_SLOT), iv[4] = {};
	u8 *want = key_stream(test, bare, key, iv, LONGEST_SLOT);
	u8 *out = new_zeros(test, LONGEST_SLOT + 1);
	unsigned int len;

	for (len = 0; len < LONGEST_SLOT; len++)
		want[len] ^= in[len];
	for (len = 0; len <= LONGEST_SLOT; len += len < 60 ? 1 : 244) {
		memset(iv, 0, sizeof(iv));
		memset(out, POISON, len + 1);
		ASSERT_RESULT(test,
			      crypt(tfm, len % 2 ? DECRYPT : ENCRYPT, out, in,
				    len, iv),
			      0, "%u bytes", len);
		ASSERT_BYTES(test, out, want, len, "%u bytes", len);
		ASSERT_RESULT(test, out[len], POISON, "%u bytes", len);
	}
}

/* A refused request writes nothing. */
static void check_request(struct kunit *test, struct crypto_sync_skcipher *tfm,
			  unsigned int len, u8 *iv, int want)
{
	const char *what = new_text(test, "%s, %u bytes, IV %*phN",
				    cipher_driver(tfm), len,
				    crypto_sync_skcipher_ivsize(tfm), iv);
	u8 *data = new_zeros(test, len);

	ASSERT_RESULT(test, crypt(tfm, ENCRYPT, data, data, len, iv), want,
		      "%s", what);
	if (want)
		ASSERT_FILLED(test, data, 0, len, "%s", what);
}

static void a_request_is_at_most_the_longest_slot(struct kunit *test)
{
	const struct mode *mode;

	for (mode = modes; mode < modes + NR_MODES; mode++) {
		struct crypto_sync_skcipher *tfm =
			new_keyed(test, mode, new_random(test, ROOM));

		check_request(test, tfm, LONGEST_SLOT, new_zeros(test, ROOM),
			      0);
		check_request(test, tfm, LONGEST_SLOT + 1,
			      new_zeros(test, ROOM), -EINVAL);
		check_request(test, tfm, SZ_64K, new_zeros(test, ROOM),
			      -EINVAL);
	}
}

static void unused_iv_bits_must_be_zero(struct kunit *test)
{
	const struct mode *mode;
	unsigned int bit;

	for (mode = modes; mode < modes + NR_MODES; mode++) {
		struct crypto_sync_skcipher *tfm =
			new_keyed(test, mode, new_random(test, ROOM));

		KUNIT_ASSERT_EQ(test, crypto_sync_skcipher_ivsize(tfm),
				mode->iv_size);
		for (bit = 0; bit < 8 * mode->iv_size; bit++) {
			u8 *iv = new_zeros(test, mode->iv_size);

			xor_bits(iv, mode->iv_size, bit, 1);
			check_request(test, tfm, 1, iv,
				      bit < mode->iv_bits ? 0 : -EINVAL);
		}
	}
}

static void each_request_needs_a_new_iv(struct kunit *test)
{
	const struct mode *mode;
	unsigned int len;

	for (mode = modes; mode < modes + NR_MODES; mode++) {
		struct crypto_sync_skcipher *tfm =
			new_keyed(test, mode, new_random(test, ROOM));

		for (len = 1; len <= SAMPLE; len++) {
			u8 *iv = new_zeros(test, mode->iv_size);

			check_request(test, tfm, len, iv, 0);
			check_request(test, tfm, len, iv, -EINVAL);
			check_request(test, tfm, 1, iv, -EINVAL);
		}
	}
}

static void a_key_of_a_wrong_size_is_refused(struct kunit *test)
{
	const u8 *zeros = new_zeros(test, ROOM);
	const struct mode *mode;
	unsigned int len;

	for (mode = modes; mode < modes + NR_MODES; mode++) {
		struct crypto_sync_skcipher *tfm =
			new_generator(test, name_of(test), mode);

		check_request(test, tfm, 1, new_zeros(test, ROOM), -ENOKEY);
		for (len = 0; len <= ROOM; len++) {
			/* Four bytes are a serial, and no key has the serial 0. */
			int want = len == 4 ? -ENOKEY : -EINVAL;

			ASSERT_RESULT(test,
				      crypto_sync_skcipher_setkey(tfm, zeros,
								  len),
				      len == GENERATOR_KEY_SIZE ? 0 : want,
				      "%s, %u bytes", cipher_driver(tfm), len);
		}
	}
}

#define GENERATOR_CASE(name) KUNIT_CASE_PARAM(name, generator_gen_params)

static struct kunit_case cases[] = {
	GENERATOR_CASE(every_vector),
	GENERATOR_CASE(tb5_and_tb6_give_the_published_keys),
	GENERATOR_CASE(tb5_takes_every_bit_from_its_place),
	GENERATOR_CASE(tb6_takes_every_bit_from_its_place),
	GENERATOR_CASE(both_directions_xor_one_stream),
	GENERATOR_CASE(a_request_is_at_most_the_longest_slot),
	GENERATOR_CASE(unused_iv_bits_must_be_zero),
	GENERATOR_CASE(each_request_needs_a_new_iv),
	GENERATOR_CASE(a_key_of_a_wrong_size_is_refused),
	{}
};

TETRASEC_SUITE("generators", cases);
