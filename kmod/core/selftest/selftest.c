// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Runs the known answers. The kernel's test manager has none for our names. */
#include "core/alg/ksg.h"
#include "core/selftest/selftest.h"
#include "core/text.h"

/* Into the second block of TEA5. */
#define MAX_STREAM_SIZE 40

/* Every generator and every mode, once. */
static const struct generator_answer {
	enum tetrasec_op number;
	enum tetra_mode mode;
	const char *key, *iv, *stream;
} generator_answers[] = {
	{ TETRASEC_OP_TEA1, TETRA_MODE_BARE, "da3fb9cd3fd88672e525", "03c0e3da",
	  "37dcc7d5841b2205d176a159" },
	{ TETRASEC_OP_TEA2, TETRA_MODE_TB5, "f14618dec3b84bdce809",
	  "00001d782dbd1616edd5", "f5720c95c909ed38290198b2" },
	{ TETRASEC_OP_TEA3, TETRA_MODE_TB6, "fb4bd1e60f72fb0388f7",
	  "000075e02dbd164fe487", "2dc29052a6a7d4d5a5cc9cd2" },
	{ TETRASEC_OP_TEA5, TETRA_MODE_TB6,
	  "42d16ea59e69fd62584051f1f7d9aee8d362e112b63810e7",
	  "0001c952903c03cdb352",
	  "f02a1c6d2fda6fe3e53b5a7b58a7330ec6d940edf4287d2750ad7a6062e20f29d3953f23c2534bac" },
};

static bool decode(u8 *dst, size_t size, const char *hex)
{
	return hex && !tetra_from_hex(dst, size,
				      (struct tetra_text){ hex, strlen(hex) });
}

static bool alg_passes(const struct tetra_alg *alg,
		       const struct tetra_impl *impl)
{
	const struct tetra_known_answer *answer =
		&tetra_known_answers[alg - tetra_algs];
	u8 key[TETRA_MAX_KEY_SIZE], message[TETRA_MAX_MESSAGE_SIZE];
	u8 digest[TETRA_MAX_DIGEST_SIZE], expected[TETRA_MAX_DIGEST_SIZE];

	if (!decode(key, alg->key.size, answer->key) ||
	    !decode(message, alg->message.size, answer->message) ||
	    !decode(expected, alg->digest.size, answer->digest) ||
	    tetra_alg_run(alg, impl, key, message, digest) ||
	    tetra_diff(digest, expected, alg->digest.size))
		return false;
	if (!(alg->flags & TETRA_UNSEAL))
		return true;
	message[0] ^= 1;
	return tetra_alg_run(alg, impl, key, message, digest) == -EBADMSG;
}

/* Tests the algorithms that are built on Rijndael, or else all the others. */
static const char *test_algs(const struct tetra_impl *impl, bool rijndael)
{
	const struct tetra_alg *alg;

	tetra_for_each_alg(alg)
		if (rijndael == tetra_is_rijndael(alg->cipher) &&
		    !alg_passes(alg, impl))
			return alg->name;
	return NULL;
}

static bool generator_passes(const struct generator_answer *answer,
			     const struct tetra_impl *impl)
{
	const struct tetra_ksg *ksg = tetra_ksg_of(answer->number);
	u8 key[TETRA_MAX_KEY_SIZE], iv[TETRA_MODE_IV_SIZE],
		data[MAX_STREAM_SIZE];
	size_t size = strlen(answer->stream) / 2;
	static const u8 zeros[MAX_STREAM_SIZE];
	struct tetra_kss stream;

	if (size > sizeof(data) || !decode(data, size, answer->stream) ||
	    !decode(key, tetra_ksg_key_size(ksg), answer->key) ||
	    !decode(iv, tetra_ksg_iv_size(ksg, answer->mode), answer->iv) ||
	    tetra_kss_start(&stream, ksg, impl, answer->mode, key, iv))
		return false;
	tetra_kss_xor(&stream, data, data, size);
	return !tetra_diff(data, zeros, size);
}

/* Tests all that is built on the Rijndael @impl, or with NULL all the rest. */
static const char *test_all(const struct tetra_impl *impl)
{
	bool rijndael = impl;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(generator_answers); i++) {
		const struct generator_answer *answer = &generator_answers[i];
		const struct tetra_ksg *ksg = tetra_ksg_of(answer->number);

		if (rijndael == tetra_ksg_is_set_b(ksg) &&
		    !generator_passes(answer, impl))
			return ksg->name;
	}
	return test_algs(impl, rijndael);
}

const char *tetra_selftest_impl(const struct tetra_impl *impl,
				struct tetra_rijndael_scratch *scratch)
{
	if (!tetra_rijndael_selftest(impl, scratch))
		return "rijndael";
	return test_all(impl);
}

const char *tetra_selftest_taa1(void)
{
	return test_all(NULL);
}
