// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Known answers, through the same calls that a program makes. */
#include "core/selftest/selftest.h"
#include "lib/backend/choose.h"
#include "lib/error.h"

/* Whole blocks of every cipher, and enough to fill every vector lane. */
#define TEXT_SIZE (4 * RIJNDAEL224_BLOCK_SIZE * 8)

static int test_alg(struct tetrasec *ctx, const struct tetra_alg *alg)
{
	const struct tetra_known_answer *known =
		&tetra_known_answers[alg - tetra_algs];
	u8 message[TETRA_MAX_MESSAGE_SIZE], digest[TETRA_MAX_DIGEST_SIZE];
	struct tetrasec_key key = { .size = alg->key.size };
	u8 answer[TETRA_MAX_DIGEST_SIZE];
	int err;

	if (tetra_from_hex(key.bytes, key.size, tetra_text_of(known->key)) ||
	    tetra_from_hex(message, alg->message.size,
			   tetra_text_of(known->message)) ||
	    tetra_from_hex(answer, alg->digest.size,
			   tetra_text_of(known->digest)))
		return tetra_fail_wrong_answer(ctx, alg->name);
	err = tetrasec_run(ctx, alg->name, &key, message, alg->message.size,
			   digest, alg->digest.size);
	if (err == -EBADMSG ||
	    (!err && memcmp(digest, answer, alg->digest.size)))
		return tetra_fail_wrong_answer(ctx, alg->name);
	return err;
}

/* Each of these changes @text in every way that @which can. */
typedef int stir_fn(struct tetrasec *ctx, int which, u8 *text);

static int stir_cipher(struct tetrasec *ctx, int cipher, u8 *text)
{
	const struct tetrasec_key one = { .size = 16, .bytes = { 1, 2, 3 } };
	const struct tetrasec_key two = { .size = 16, .bytes = { 4, 5, 6 } };
	u8 counter[RIJNDAEL256_BLOCK_SIZE] = { 7 };
	int err =
		tetrasec_ecb_encrypt(ctx, cipher, &one, text, text, TEXT_SIZE);

	if (!err)
		err = tetrasec_ecb_decrypt(ctx, cipher, &two, text, text,
					   TEXT_SIZE);
	if (err || cipher == TETRASEC_CIPHER_HURDLE)
		return err;
	return tetrasec_ctr(ctx, cipher, &one, counter, text, text,
			    TEXT_SIZE - 1);
}

static int stir_generator(struct tetrasec *ctx, int number, u8 *text)
{
	static const struct tetrasec_iv ivs[] = {
		[TETRASEC_MODE_BARE] = { .iv = 0x12345678 },
		[TETRASEC_MODE_TB5] = { .iv = 1,
					.cn = 2345,
					.cc = 45,
					.la = 12345 },
		[TETRASEC_MODE_TB6] = { .iv = 2, .cn = 4567, .ssi = 0xabcdef },
	};
	const struct tetra_ksg *own = tetra_ksg_of(number);
	const struct tetrasec_key key = { .size = tetra_ksg_key_size(own),
					  .bytes = { 1, 2, 3 } };
	size_t mode;
	int err = 0;

	for (mode = 0; !err && mode < ARRAY_SIZE(ivs); mode++) {
		struct tetrasec_ksg *ksg;

		if (!tetra_ksg_has_mode(own, mode) ||
		    tetra_ksg_has_raw_iv(own, mode))
			continue;
		err = tetrasec_ksg_new(ctx, own->name, mode, &key, &ksg);
		if (err)
			return err;
		err = tetrasec_ksg_xor(ksg, &ivs[mode], text, text, 432);
		tetrasec_ksg_free(ksg);
	}
	return err;
}

static int compare(struct tetrasec *ctx, struct tetrasec *builtin,
		   stir_fn *stir, int which, const char *name)
{
	u8 text[TEXT_SIZE], answer[TEXT_SIZE];
	size_t i;
	int err;

	for (i = 0; i < TEXT_SIZE; i++)
		text[i] = answer[i] = i + i / 251;
	err = stir(builtin, which, answer);
	if (err)
		return tetra_fail(ctx, err, "%s", tetrasec_error(builtin));
	err = stir(ctx, which, text);
	if (!err && memcmp(text, answer, TEXT_SIZE))
		return tetra_fail_wrong_answer(ctx, name);
	return err;
}

/* The ciphers and generators must agree with the process's own, once tested. */
static int test_against(struct tetrasec *ctx, struct tetrasec *builtin)
{
	const struct tetra_backend *reference;
	const struct tetra_ksg *ksg;
	int i, err = tetra_backend_probed(builtin, &reference);

	builtin->opted_in = ctx->opted_in;
	if (!err)
		err = reference->test(builtin);
	if (err)
		return tetra_fail(ctx, err, "%s", tetrasec_error(builtin));
	for (i = TETRA_RIJNDAEL256; !err && i < TETRA_NR_CIPHERS; i++)
		err = compare(ctx, builtin, stir_cipher, i,
			      tetra_ciphers[i].name);
	/* An operator's own generator need not agree with ours. */
	tetra_for_each_ksg(ksg)
		if (!err && tetra_is_allowed(ctx, ksg->number) &&
		    !tetra_backend_has_operators(ctx, ksg))
			err = compare(ctx, builtin, stir_generator, ksg->number,
				      ksg->name);
	return err;
}

static int test_by_comparison(struct tetrasec *ctx)
{
	struct tetrasec *builtin = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	int err;

	if (!builtin)
		return tetra_fail_system(ctx, -ENOMEM, "run the self-test");
	err = test_against(ctx, builtin);
	tetrasec_free(builtin);
	return err;
}

int tetrasec_selftest(struct tetrasec *ctx)
{
	const struct tetra_backend *backend;
	int err = tetra_backend_probed(ctx, &backend);
	const struct tetra_alg *alg;

	if (err)
		return err;
	if (backend->test)
		err = backend->test(ctx);
	else
		err = test_by_comparison(ctx);
	tetra_for_each_alg(alg)
		if (!err)
			err = test_alg(ctx, alg);
	return err;
}
