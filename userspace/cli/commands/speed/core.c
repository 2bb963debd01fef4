// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What is timed in the core. Each step works on what the last one left, so a
 * time is a latency: the CPU cannot overlap two calls.
 */
#include "cli/cli.h"
#include "cli/commands/speed/core.h"
#include "core/selftest/lanes.h"

#define SLOT_SIZE (432 / 8)
#define SLOT_IV 0x1234567

static int ecb_encrypt(const struct speed_job *job, struct speed_state *s)
{
	tetra_rijndael_encrypt(&s->rijndael, s->buffer, s->buffer,
			       job->work->bytes / job->work->block_size);
	return 0;
}

static int ecb_decrypt(const struct speed_job *job, struct speed_state *s)
{
	tetra_rijndael_decrypt(&s->rijndael, s->buffer, s->buffer,
			       job->work->bytes / job->work->block_size);
	return 0;
}

static int ctr(const struct speed_job *job, struct speed_state *s)
{
	u8 counter[RIJNDAEL256_BLOCK_SIZE] = { 0 };

	tetra_rijndael_ctr(&s->rijndael, s->buffer, s->buffer, job->work->bytes,
			   counter);
	return 0;
}

static int set_key(const struct speed_job *job, struct speed_state *s)
{
	tetra_rijndael_setkey(&s->rijndael, job->impl, RIJNDAEL256_BLOCK_SIZE,
			      s->buffer, RIJNDAEL_MAX_KEY_SIZE);
	return 0;
}

/* Each digest opens the next key. */
static int algorithm(const struct speed_job *job, struct speed_state *s)
{
	static const u8 message[TETRA_MAX_MESSAGE_SIZE];
	u8 digest[TETRA_MAX_DIGEST_SIZE] = { 0 };

	/* An unsealing is refused, which takes as long as success. */
	(void)tetra_alg_run(job->work->data, job->impl, s->buffer, message,
			    digest);
	memcpy(s->buffer, digest, TETRA_MAX_KEY_SIZE);
	return 0;
}

static int tea2_new_key(const struct speed_job *job, struct speed_state *s)
{
	struct tetra_tea stream;

	tetra_tea_start_once(&stream, TETRA_TEA2, s->buffer, SLOT_IV);
	tetra_tea_xor(&stream, s->buffer, s->buffer, SLOT_SIZE);
	return 0;
}

static int tea2_kept_key(const struct speed_job *job, struct speed_state *s)
{
	struct tetra_tea stream;

	tetra_tea_start(&stream, &s->tea, tetra_get_be(s->buffer, 3));
	tetra_tea_xor(&stream, s->buffer, s->buffer, SLOT_SIZE);
	return 0;
}

/* Each lane's digest is its next key. */
static int ta11_lanes(const struct speed_job *job, struct speed_state *s)
{
	static const u8 rs[TETRA_MAX_MESSAGE_SIZE];
	const struct tetra_alg *alg = TETRA_ALG(ta11);
	size_t size = alg->key.size, i;
	int err = 0;

	for (i = 0; i < job->nr_lanes; i++)
		err |= tetra_alg_load_lane(alg, &s->hurdle_rows, i,
					   s->buffer + i * size, rs);
	tetra_alg_run_lanes(alg, &s->hurdle_rows, job->nr_lanes);
	for (i = 0; i < job->nr_lanes; i++)
		err |= tetra_alg_take_lane(alg, &s->hurdle_rows, i,
					   s->buffer + i * size);
	return err;
}

/* Each lane's key stream opens its next key. */
static int tea2_lanes(const struct speed_job *job, struct speed_state *s)
{
	size_t i;

	for (i = 0; i < job->nr_lanes; i++) {
		struct tetra_tea_row *row = &s->tea_rows.row[i];

		row->kss = s->buffer + i * SLOT_SIZE;
		row->iv = SLOT_IV;
		memcpy(row->eck, row->kss, sizeof(row->eck));
	}
	tetra_tea_run_rows(TETRA_TEA2, &s->tea_rows, job->nr_lanes, SLOT_SIZE);
	return 0;
}

static const struct speed_work on_each_impl[] = {
	SPEED_BULK("rijndael256-encrypt", ecb_encrypt, RIJNDAEL256_BLOCK_SIZE),
	SPEED_BULK("rijndael256-decrypt", ecb_decrypt, RIJNDAEL256_BLOCK_SIZE),
	SPEED_BULK("rijndael256-ctr", ctr, RIJNDAEL256_BLOCK_SIZE),
	SPEED_BULK("rijndael224-encrypt", ecb_encrypt, RIJNDAEL224_BLOCK_SIZE),
	SPEED_BULK("rijndael224-decrypt", ecb_decrypt, RIJNDAEL224_BLOCK_SIZE),
	SPEED_BULK("rijndael224-ctr", ctr, RIJNDAEL224_BLOCK_SIZE),
	{ .name = "rijndael256-one-block",
	  .step = ecb_encrypt,
	  .bytes = RIJNDAEL256_BLOCK_SIZE,
	  .block_size = RIJNDAEL256_BLOCK_SIZE },
	{ .name = "rijndael256-setkey", .step = set_key },
	{ .name = "ta13", .step = algorithm, .data = TETRA_ALG(ta13) },
	{ .name = "ta53", .step = algorithm, .data = TETRA_ALG(ta53) },
	{ .name = "ta54", .step = algorithm, .data = TETRA_ALG(ta54) },
};

static const struct speed_work in_one_lane[] = {
	{ .name = "ta11", .step = algorithm, .data = TETRA_ALG(ta11) },
	{ .name = "tea2-new-key", .step = tea2_new_key },
};

static const struct speed_work in_all_lanes[] = {
	{ .name = "ta11", .step = ta11_lanes },
	{ .name = "tea2", .step = tea2_lanes },
};

static const struct speed_work kept_key = { .name = "tea2-kept-key",
					    .step = tea2_kept_key };

static void add(struct speed_jobs *jobs, const struct speed_work *work,
		const struct tetra_impl *impl)
{
	tetra_speed_add(jobs, work, impl->name)->impl = impl;
}

static struct speed_job *add_on_lanes(struct speed_jobs *jobs,
				      const struct speed_work *work,
				      const struct tetra_lanes *lanes)
{
	struct speed_job *job = tetra_speed_add(jobs, work, lanes->name);

	job->impl = &tetra_impl_generic;
	job->lanes = lanes;
	return job;
}

static void add_lanes(struct speed_jobs *jobs, const struct tetra_lanes *lanes)
{
	static struct tetra_lanes_scratch scratch;
	size_t i;

	if (tetra_lanes_try(lanes, &scratch)) {
		cli_error(CLI_DONE, "%s fails its self-test, and is left out",
			  lanes->name);
		return;
	}
	for (i = 0; lanes->one.hurdle && i < ARRAY_SIZE(in_one_lane); i++)
		add_on_lanes(jobs, &in_one_lane[i], lanes);
	for (i = 0; i < ARRAY_SIZE(in_all_lanes); i++)
		add_on_lanes(jobs, &in_all_lanes[i], lanes)->nr_lanes =
			lanes->width;
}

void tetra_speed_add_core(struct speed_jobs *jobs)
{
	const struct tetra_impl *usable[RIJNDAEL_MAX_IMPLS], *const *impl;
	const struct tetra_lanes *const *lanes;
	struct tetra_rijndael_scratch scratch;
	size_t count = 0, i, j;

	tetra_for_each_impl(impl) {
		if (!(*impl)->supported())
			continue;
		if (tetra_rijndael_selftest(*impl, &scratch))
			usable[count++] = *impl;
		else
			cli_error(CLI_DONE,
				  "%s fails its self-test, and is left out",
				  (*impl)->name);
	}
	for (i = 0; i < ARRAY_SIZE(on_each_impl); i++)
		for (j = 0; j < count; j++)
			add(jobs, &on_each_impl[i], usable[j]);
	for (i = 0; i < ARRAY_SIZE(in_one_lane); i++)
		add(jobs, &in_one_lane[i], &tetra_impl_generic);
	add(jobs, &kept_key, &tetra_impl_generic);
	tetra_for_each_lanes(lanes)
		if ((*lanes)->supported())
			add_lanes(jobs, *lanes);
}
