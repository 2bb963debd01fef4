// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chains and ciphers in this process, on a Rijndael that has passed its test. */
#include <stdlib.h>

#include "core/cipher/hurdle/hurdle.h"
#include "core/selftest/selftest.h"
#include "lib/backend/builtin/builtin.h"
#include "lib/backend/builtin/host.h"
#include "lib/backend/builtin/lanes.h"
#include "lib/backend/builtin/memory.h"
#include "lib/backend/job.h"
#include "lib/error.h"

/* An emulator may advertise instructions and then get them wrong. */
static int has_failed(struct tetrasec *ctx, const struct tetra_impl *impl)
{
	struct tetra_rijndael_scratch *scratch = malloc(sizeof(*scratch));
	bool failed;

	if (!scratch)
		return tetra_fail_system(ctx, -ENOMEM, "test Rijndael");
	failed = impl->supported() && !tetra_rijndael_selftest(impl, scratch);
	free(scratch);
	return failed;
}

static int choose_impl(struct tetrasec *ctx)
{
	const struct tetra_impl *const *impl;

	if (ctx->impl)
		return 0;
	tetra_for_each_impl(impl) {
		int ret;

		if ((ctx->pinned && ctx->pinned != *impl) ||
		    !(*impl)->supported())
			continue;
		ret = has_failed(ctx, *impl);
		if (!ret)
			ctx->impl = *impl;
		if (ret <= 0)
			return ret;
	}
	return tetra_fail(
		ctx, -ENOENT,
		"the %s implementation does not work on this CPU; choose another",
		ctx->pinned ? ctx->pinned->name : "generic");
}

static int check_answers(struct tetrasec *ctx)
{
	struct tetra_rijndael_scratch *scratch;
	int err = choose_impl(ctx);
	const char *failed;

	if (!err)
		err = tetra_check_lanes(ctx);
	if (err)
		return err;
	scratch = malloc(sizeof(*scratch));
	if (!scratch)
		return tetra_fail_system(ctx, -ENOMEM, "run the self-test");
	failed = tetra_selftest_impl(ctx->impl, scratch);
	if (!failed)
		failed = tetra_selftest_taa1();
	free(scratch);
	return failed ? tetra_fail_wrong_answer(ctx, failed) : 0;
}

/* How many of the job's steps run on Rijndael. */
static size_t count_rijndael(const struct tetra_job *job)
{
	size_t i, count = 0;

	for (i = 0; i < job->chain.nr_links; i++) {
		const struct tetra_alg *alg =
			tetra_alg_of(job->links[i].op.number);

		count += alg && tetra_is_rijndael(alg->cipher);
		count += job->links[i].op.number == TETRASEC_OP_TEA5;
	}
	return count;
}

static bool has_generator(const struct tetra_job *job)
{
	size_t i;

	for (i = 0; i < job->chain.nr_links; i++)
		if (tetra_is_generator(job->links[i].op.number))
			return true;
	return false;
}

/* Expanding an ECK pays from its second IV on, and a call's ECK seldom changes. */
static int stream_cached(const struct tetra_op *op,
			 struct tetra_stream_cache *cache)
{
	size_t size = op->message_size, tail = size - TETRA_BARE_IV_SIZE;
	u32 iv = tetra_get_be(op->message + tail, TETRA_BARE_IV_SIZE) &
		 (BIT_ULL(TEA_IV_BITS) - 1);
	enum tetra_tea_variant variant = TETRA_VARIANT_OF(op->number);
	u8 inputs[TETRA_MODE_IV_SIZE] = { 0 }, eck[TEA_KEY_SIZE];
	struct tetra_tea stream;

	/* All of the IV but its own 29 bits goes into ECK. */
	memcpy(inputs, op->message, tail + 1);
	inputs[tail] &= 0xff << TEA_IV_BITS % 8;
	if (memcmp(inputs, cache->eck_inputs, sizeof(inputs)))
		cache->uses = 0;
	memcpy(cache->eck_inputs, inputs, sizeof(inputs));

	tetra_generator_eck(eck, op->mode, op->keys[0].bytes, op->message);
	if (cache->uses == 1)
		tetra_tea_setkey(&cache->expanded, variant, eck);
	if (cache->uses)
		tetra_tea_start(&stream, &cache->expanded, iv);
	else
		tetra_tea_start_once(&stream, variant, eck, iv);
	if (cache->uses < 2)
		cache->uses++;

	memset(op->output, 0, op->output_size);
	tetra_tea_xor(&stream, op->output, op->output, op->output_size);
	memzero_explicit(&stream, sizeof(stream));
	memzero_explicit(eck, sizeof(eck));
	return 0;
}

static int run_row(struct tetrasec *ctx, struct tetra_job *job)
{
	int err = tetra_job_load(ctx, job, job->done);

	if (err)
		return err;
	if (job->cache && !job->homes && job->output_size)
		err = stream_cached(&job->links[0].op, job->cache);
	else
		err = tetra_chain_run(&job->chain);
	if (!err)
		tetra_job_store(job);
	return err;
}

static int run(struct tetrasec *ctx, struct tetra_job *job)
{
	size_t on_rijndael = count_rijndael(job);
	int err = on_rijndael ? choose_impl(ctx) : 0;

	job->chain.place = &tetra_memory_place;
	job->chain.host = &tetra_process_host;
	job->chain.impl = ctx->impl;
	job->has_secrets = true;
	/* The vector code keeps its work in registers, but for key stream. */
	if (job->homes || has_generator(job) ||
	    on_rijndael < job->chain.nr_links ||
	    ctx->impl == &tetra_impl_generic)
		job->depth = TETRA_DEEP;
	if (!err && on_rijndael < job->chain.nr_links) {
		err = tetra_choose_lanes(ctx);
		if (!err)
			err = tetra_run_groups(ctx, job);
	}
	while (!err && job->done < job->nr_rows)
		err = run_row(ctx, job);
	tetra_chain_finish(&job->chain);
	tetra_host_forget();
	return err;
}

static void run_hurdle(const struct tetra_bulk *bulk)
{
	struct tetra_hurdle hurdle;
	size_t done;

	tetra_hurdle_setkey(&hurdle, bulk->key->bytes);
	for (done = 0; done < bulk->size; done += HURDLE_BLOCK_SIZE) {
		if (bulk->decrypt)
			tetra_hurdle_decrypt(&hurdle, bulk->out + done,
					     bulk->in + done);
		else
			tetra_hurdle_encrypt(&hurdle, bulk->out + done,
					     bulk->in + done);
	}
	memzero_explicit(&hurdle, sizeof(hurdle));
}

static int run_rijndael(struct tetrasec *ctx, const struct tetra_bulk *bulk)
{
	unsigned int block_size = tetra_ciphers[bulk->cipher].block_size;
	size_t blocks = bulk->size / block_size;
	u8 counter[RIJNDAEL256_BLOCK_SIZE];
	struct tetra_rijndael rijndael;
	int err = choose_impl(ctx);

	if (!err)
		err = tetra_rijndael_setkey(&rijndael, ctx->impl, block_size,
					    bulk->key->bytes, bulk->key->size);
	if (err)
		return err;
	if (bulk->iv)
		tetra_rijndael_ctr(&rijndael, bulk->out, bulk->in, bulk->size,
				   memcpy(counter, bulk->iv, block_size));
	else if (bulk->decrypt)
		tetra_rijndael_decrypt(&rijndael, bulk->out, bulk->in, blocks);
	else
		tetra_rijndael_encrypt(&rijndael, bulk->out, bulk->in, blocks);
	memzero_explicit(&rijndael, sizeof(rijndael));
	return 0;
}

static int run_bulk(struct tetrasec *ctx, const struct tetra_bulk *bulk)
{
	if (bulk->cipher != TETRA_HURDLE)
		return run_rijndael(ctx, bulk);
	run_hurdle(bulk);
	return 0;
}

static int name_driver(struct tetrasec *ctx, const struct tetra_alg *alg,
		       char driver[TETRASEC_TEXT_SIZE])
{
	int err = choose_impl(ctx);

	if (!err)
		tetra_template_name(driver, alg, ctx->impl);
	return err;
}

static unsigned int count_lanes(struct tetrasec *ctx)
{
	return tetra_choose_lanes(ctx) ? 1 : tetra_lanes_width();
}

const struct tetra_backend tetra_builtin_backend = {
	.kind = TETRASEC_BACKEND_BUILTIN,
	.max_text = SIZE_MAX,
	.probe = choose_impl,
	.test = check_answers,
	.run = run,
	.bulk = run_bulk,
	.driver = name_driver,
	.has_failed = has_failed,
	.lanes = count_lanes,
	.inspect = tetra_memory_inspect,
	.end = tetra_memory_end,
};
