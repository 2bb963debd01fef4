// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What is timed through the library, and so through the device or AF_ALG. */
#include <tetrasec/chain.h>

#include "cli/commands/speed/library.h"

static const struct tetrasec_key kept_key = { .size = RIJNDAEL_MAX_KEY_SIZE };

static enum tetrasec_cipher cipher_of(const struct speed_job *job)
{
	if (job->work->block_size == RIJNDAEL256_BLOCK_SIZE)
		return TETRASEC_CIPHER_RIJNDAEL256;
	return TETRASEC_CIPHER_RIJNDAEL224;
}

static int ecb_encrypt(const struct speed_job *job, struct speed_state *s)
{
	return tetrasec_ecb_encrypt(job->handle, cipher_of(job), &kept_key,
				    s->buffer, s->buffer, job->work->bytes);
}

static int ecb_decrypt(const struct speed_job *job, struct speed_state *s)
{
	return tetrasec_ecb_decrypt(job->handle, cipher_of(job), &kept_key,
				    s->buffer, s->buffer, job->work->bytes);
}

static int ctr(const struct speed_job *job, struct speed_state *s)
{
	u8 counter[RIJNDAEL256_BLOCK_SIZE] = { 0 };

	return tetrasec_ctr(job->handle, cipher_of(job), &kept_key, counter,
			    s->buffer, s->buffer, job->work->bytes);
}

/* Each digest opens the next key. */
static int algorithm(const struct speed_job *job, struct speed_state *s)
{
	static const u8 message[TETRA_MAX_MESSAGE_SIZE];
	const struct tetra_alg *alg = job->work->data;
	struct tetrasec_key key = { .size = alg->key.size };

	memcpy(key.bytes, s->buffer, key.size);
	return tetrasec_run(job->handle, alg->name, &key, message,
			    alg->message.size, s->buffer, alg->digest.size);
}

static int ta15_kept_key(const struct speed_job *job, struct speed_state *s)
{
	return tetrasec_ta15(job->handle, &kept_key, s->buffer, s->buffer);
}

static int ta11_rows(const struct speed_job *job, struct speed_state *s)
{
	static const u8 rs[TETRASEC_RS_SIZE];
	struct tetrasec_key keys[TETRA_MAX_LANES];
	const struct tetrasec_step step = {
		.operation = "ta11",
		.key = keys,
		.message = rs,
		.message_size = sizeof(rs),
		.result = keys,
	};
	size_t i;

	for (i = 0; i < job->nr_lanes; i++)
		keys[i] = (struct tetrasec_key){ .size = TETRASEC_K_SIZE,
						 .bytes = { i } };
	return tetrasec_chain_rows(job->handle, &step, 1, sizeof(step), keys,
				   sizeof(*keys), job->nr_lanes, NULL);
}

void tetra_speed_add_rows(struct speed_jobs *jobs, struct tetrasec *ctx,
			  const char *by)
{
	static const struct speed_work rows = { .name = "ta11",
						.step = ta11_rows };
	unsigned int nr_lanes = tetrasec_lanes(ctx);
	struct speed_job *job;

	if (nr_lanes < 2 || nr_lanes > TETRA_MAX_LANES)
		return;
	job = tetra_speed_add(jobs, &rows, by);
	job->handle = ctx;
	job->nr_lanes = nr_lanes;
}

static const struct speed_work work[] = {
	SPEED_BULK("rijndael256-encrypt", ecb_encrypt, RIJNDAEL256_BLOCK_SIZE),
	SPEED_BULK("rijndael256-decrypt", ecb_decrypt, RIJNDAEL256_BLOCK_SIZE),
	SPEED_BULK("rijndael256-ctr", ctr, RIJNDAEL256_BLOCK_SIZE),
	SPEED_BULK("rijndael224-encrypt", ecb_encrypt, RIJNDAEL224_BLOCK_SIZE),
	SPEED_BULK("rijndael224-decrypt", ecb_decrypt, RIJNDAEL224_BLOCK_SIZE),
	SPEED_BULK("rijndael224-ctr", ctr, RIJNDAEL224_BLOCK_SIZE),
	{ .name = "ta13", .step = algorithm, .data = TETRA_ALG(ta13) },
	{ .name = "ta15-kept-key", .step = ta15_kept_key },
};

void tetra_speed_add_library(struct speed_jobs *jobs, struct tetrasec *ctx,
			     const char *by)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(work); i++)
		tetra_speed_add(jobs, &work[i], by)->handle = ctx;
}
