// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rijndael and HURDLE-II on texts of any length. */
#include <stdio.h>

#include "core/cipher/hurdle/hurdle.h"
#include "lib/backend/choose.h"
#include "lib/error.h"
#include "lib/secret.h"

/* The public ciphers index tetra_ciphers. */
#define SAME_ID(name) ((int)TETRASEC_CIPHER_##name == (int)TETRA_##name)
static_assert(SAME_ID(RIJNDAEL256) && SAME_ID(RIJNDAEL224) && SAME_ID(HURDLE),
	      "the ciphers are numbered alike");

/* Counter mode if there is a @counter, and otherwise ECB. */
struct request {
	enum tetra_cipher_id cipher;
	const struct tetrasec_key *key;
	u8 *counter;
	bool decrypt;
	const u8 *in;
	u8 *out;
	size_t size;
};

static int check(struct tetrasec *ctx, const struct request *request)
{
	const struct tetrasec_key *key = request->key;
	unsigned int block_size;

	if (!tetra_is_rijndael(request->cipher) &&
	    (request->cipher != TETRA_HURDLE || request->counter))
		return tetra_fail(ctx, -EINVAL, "no such cipher in this mode");
	if (key && key->serial)
		return tetra_fail(
			ctx, -EKEYREJECTED,
			"a raw cipher never takes a held key; give bytes");
	if (!key || request->cipher == TETRA_HURDLE) {
		if (tetra_check_key(ctx, "key", key, HURDLE_KEY_SIZE))
			return -EINVAL;
	} else if (key->size < RIJNDAEL_MIN_KEY_SIZE ||
		   key->size > RIJNDAEL_MAX_KEY_SIZE || key->size % 4) {
		return tetra_fail(
			ctx, -EINVAL,
			"key: %u bytes given, 16, 20, 24, 28 or 32 needed",
			key->size);
	}

	block_size = tetra_ciphers[request->cipher].block_size;
	if (!request->counter && request->size % block_size)
		return tetra_fail(
			ctx, -EINVAL,
			"text: %zu bytes given, a multiple of %u needed",
			request->size, block_size);
	return 0;
}

/* Adds @blocks to a big-endian counter of @size bytes. */
static void advance(u8 *counter, size_t size, size_t blocks)
{
	while (size--) {
		blocks += counter[size];
		counter[size] = blocks;
		blocks >>= 8;
	}
}

static int run_in_pieces(struct tetrasec *ctx,
			 const struct tetra_backend *backend,
			 const struct request *request)
{
	const struct tetra_cipher *cipher = &tetra_ciphers[request->cipher];
	const char *mode = request->counter ? "ctr" : "ecb";
	u8 counter[RIJNDAEL256_BLOCK_SIZE];
	char name[TETRA_NAME_SIZE];
	struct tetra_bulk piece = {
		.cipher = request->cipher,
		.name = name,
		.key = request->key,
		.decrypt = request->decrypt,
	};
	size_t done;

	if (ctx->pinned && tetra_is_rijndael(request->cipher))
		snprintf(name, sizeof(name), "%s-%s-%s", mode, cipher->name,
			 ctx->pinned->name);
	else
		snprintf(name, sizeof(name), "%s(%s)", mode, cipher->name);
	if (request->counter) {
		piece.iv_size = cipher->block_size;
		piece.iv = memcpy(counter, request->counter, piece.iv_size);
	}

	for (done = 0; done < request->size; done += piece.size) {
		int err;

		piece.in = request->in + done;
		piece.out = request->out + done;
		piece.size = request->size - done;
		if (piece.size > backend->max_text)
			piece.size = backend->max_text;
		err = backend->bulk(ctx, &piece);
		if (err)
			return err;
		advance(counter, piece.iv_size,
			(piece.size + cipher->block_size - 1) /
				cipher->block_size);
	}
	if (request->counter)
		memcpy(request->counter, counter, piece.iv_size);
	return 0;
}

static TETRA_SCRUBBED int run(struct tetrasec *ctx,
			      const struct request *request)
{
	const struct tetra_backend *backend;
	int err = check(ctx, request);

	if (err)
		return err;
	err = tetra_backend_for(ctx, 0, &backend);
	if (err)
		return err;
	return run_in_pieces(ctx, backend, request);
}

int tetrasec_ecb_encrypt(struct tetrasec *ctx, enum tetrasec_cipher cipher,
			 const struct tetrasec_key *key, const void *in,
			 void *out, size_t size)
{
	const struct request request = { .cipher = (int)cipher,
					 .key = key,
					 .in = in,
					 .out = out,
					 .size = size };

	return tetra_scrub(run(ctx, &request), TETRA_DEEP);
}

int tetrasec_ecb_decrypt(struct tetrasec *ctx, enum tetrasec_cipher cipher,
			 const struct tetrasec_key *key, const void *in,
			 void *out, size_t size)
{
	const struct request request = { .cipher = (int)cipher,
					 .key = key,
					 .decrypt = true,
					 .in = in,
					 .out = out,
					 .size = size };

	return tetra_scrub(run(ctx, &request), TETRA_DEEP);
}

int tetrasec_ctr(struct tetrasec *ctx, enum tetrasec_cipher cipher,
		 const struct tetrasec_key *key, uint8_t *counter,
		 const void *in, void *out, size_t size)
{
	const struct request request = { .cipher = (int)cipher,
					 .key = key,
					 .counter = counter,
					 .in = in,
					 .out = out,
					 .size = size };

	if (!counter)
		return tetra_fail(ctx, -EINVAL, "no counter given");
	return tetra_scrub(run(ctx, &request), TETRA_DEEP);
}
