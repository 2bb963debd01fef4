// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Times tetrasec.ko as other kernel code calls it, through the crypto API, and
 * logs lines like those of "tetrasec speed". Each figure is the best of many
 * short runs. This module is for test kernels, and is never installed.
 */
#include <crypto/hash.h>
#include <crypto/skcipher.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/scatterlist.h>
#include <linux/slab.h>

#ifdef __x86_64__
#include <asm/fpu/api.h>
#endif

#define BUFFER_SIZE SZ_16K
#define RUN_NS (250 * NSEC_PER_USEC)
#define TURN_NS (10 * NSEC_PER_MSEC)
#define TURNS 15

struct job;

/*
 * The driver's name is @prefix, the implementation and @suffix. A step covers
 * @len bytes, and is reported as a rate if @bulk.
 */
struct work {
	const char *name, *prefix, *suffix;
	int (*step)(struct job *job);
	unsigned int key_len, len;
	bool bulk;
};

struct job {
	const struct work *work;
	struct crypto_shash *hash;
	struct skcipher_request *req;
	u8 *buffer;
	u8 iv[32];
};

static int encrypt(struct job *job)
{
	/* A generator leaves its IV invalid. */
	memset(job->iv, 0, sizeof(job->iv));
	return crypto_skcipher_encrypt(job->req);
}

static int decrypt(struct job *job)
{
	return crypto_skcipher_decrypt(job->req);
}

static int set_key(struct job *job)
{
	return crypto_skcipher_setkey(crypto_skcipher_reqtfm(job->req),
				      job->buffer, job->work->key_len);
}

static int encrypt_with_new_key(struct job *job)
{
	int err = set_key(job);

	if (err)
		return err;
	return encrypt(job);
}

/* Each digest opens the next key. */
static int digest(struct job *job)
{
	int err =
		crypto_shash_setkey(job->hash, job->buffer, job->work->key_len);

	if (err)
		return err;
	return crypto_shash_tfm_digest(job->hash, job->iv, job->work->len,
				       job->buffer);
}

/* A buffer's worth of 14 rounds on 16 vectors, with no load, store or shuffle. */
static int bare_rounds(struct job *job)
{
#ifdef __x86_64__
	unsigned long turns = job->work->len / (16 * 64) * 14UL;

	kernel_fpu_begin();
	asm volatile("1:\n"
		     ".irp i, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n"
		     "vaesenc %%zmm16, %%zmm\\i, %%zmm\\i\n"
		     ".endr\n"
		     "dec %0\n"
		     "jnz 1b\n"
		     "vzeroupper"
		     : "+r"(turns)
		     :
		     : "cc");
	kernel_fpu_end();
#endif
	return 0;
}

#define BULK(bits, what, mode, fn)                                             \
	{                                                                      \
		"rijndael" #bits "-" what, mode "-rijndael" #bits "-", "", fn, \
			32, BUFFER_SIZE - BUFFER_SIZE % ((bits) / 8), true     \
	}

static const struct work works[] = {
	/* The baseline runs only where the driver that it is compared with does. */
	{ "vaesenc-14-rounds", "ecb-rijndael256-", "", bare_rounds, 32,
	  BUFFER_SIZE, true },
	BULK(256, "encrypt", "ecb", encrypt),
	BULK(256, "decrypt", "ecb", decrypt),
	BULK(256, "ctr", "ctr", encrypt),
	BULK(224, "encrypt", "ecb", encrypt),
	BULK(224, "decrypt", "ecb", decrypt),
	BULK(224, "ctr", "ctr", encrypt),
	{ "rijndael256-one-block", "ecb-rijndael256-", "", encrypt, 32, 32,
	  true },
	{ "rijndael256-setkey", "ecb-rijndael256-", "", set_key, 32, 32 },
	{ "ta13", "ta13(ecb-rijndael256-", ")", digest, 32, 10 },
	{ "ta53", "ta53(ecb-rijndael224-", ")", digest, 32, 27 },
	{ "ta11", "ta11(ecb-hurdle-", ")", digest, 16, 10 },
	{ "tea2-new-key", "tetra-tea2-", "", encrypt_with_new_key, 10, 54 },
	{ "tea2-kept-key", "tetra-tea2-", "", encrypt, 10, 54 },
};

static const char *const impls[] = { "vaes-avx512", "vaes-avx2", "aesni", "ce",
				     "generic" };

/* Lowers *@best to the time of a step, in picoseconds, if a run beats it. */
static int time_steps(struct job *job, u64 *best)
{
	u64 end = ktime_get_ns() + TURN_NS, start, took;
	unsigned int steps = 1, i;
	bool timed = false;
	int err = 0;

	do {
		start = ktime_get_ns();
		for (i = 0; i < steps && !err; i++)
			err = job->work->step(job);
		took = ktime_get_ns() - start;
		if (took < RUN_NS) {
			steps += steps / 2 + 1;
		} else {
			*best = min(*best, div_u64(took * 1000, steps));
			timed = true;
		}
		cond_resched();
	} while (!err && (!timed || start < end));
	return err;
}

static int time_hash(struct job *job, const char *driver, u64 *best)
{
	int err;

	job->hash = crypto_alloc_shash(driver, 0, 0);
	if (IS_ERR(job->hash))
		return PTR_ERR(job->hash);
	err = time_steps(job, best);
	crypto_free_shash(job->hash);
	return err;
}

static int time_cipher(struct job *job, const char *driver, u64 *best)
{
	struct crypto_skcipher *tfm =
		crypto_alloc_skcipher(driver, 0, CRYPTO_ALG_ASYNC);
	struct scatterlist sg;
	int err = -ENOMEM;

	if (IS_ERR(tfm))
		return PTR_ERR(tfm);
	job->req = skcipher_request_alloc(tfm, GFP_KERNEL);
	if (job->req) {
		sg_init_one(&sg, job->buffer, BUFFER_SIZE);
		skcipher_request_set_callback(job->req, 0, NULL, NULL);
		skcipher_request_set_crypt(job->req, &sg, &sg, job->work->len,
					   job->iv);
		err = set_key(job);
		if (!err)
			err = time_steps(job, best);
	}
	skcipher_request_free(job->req);
	crypto_free_skcipher(tfm);
	return err;
}

/* One turn of @work on @impl. *@best stays 0 if there is no such driver. */
static int take_turn(const struct work *work, const char *impl, u8 *buffer,
		     u64 *best)
{
	struct job job = { .work = work, .buffer = buffer };
	char driver[CRYPTO_MAX_ALG_NAME];
	int err;

	if (work->step == bare_rounds && strcmp(impl, "vaes-avx512")) {
		*best = 0;
		return 0;
	}
	snprintf(driver, sizeof(driver), "%s%s%s", work->prefix, impl,
		 work->suffix);
	err = (work->step == digest ? time_hash : time_cipher)(&job, driver,
							       best);
	if (err != -ENOENT)
		return err;
	*best = 0;
	return 0;
}

static void report(const struct work *work, const char *impl, u64 best)
{
	if (work->step == bare_rounds)
		impl = "bare";
	if (work->bulk)
		pr_info("%s %s %llu MB/s\n", work->name, impl,
			div64_u64(work->len * 1000000ULL, best));
	else
		pr_info("%s %s %llu ns\n", work->name, impl,
			div_u64(best + 500, 1000));
}

static int __init bench_init(void)
{
	static u64 best[ARRAY_SIZE(works)][ARRAY_SIZE(impls)];
	u8 *buffer = kzalloc(BUFFER_SIZE, GFP_KERNEL);
	unsigned int turn, w, i;
	int err = 0;

	if (!buffer)
		return -ENOMEM;
	memset(best, 0xff, sizeof(best));
	for (turn = 0; turn < TURNS; turn++)
		for (w = 0; w < ARRAY_SIZE(works); w++)
			for (i = 0; i < ARRAY_SIZE(impls) && !err; i++)
				if (best[w][i])
					err = take_turn(&works[w], impls[i],
							buffer, &best[w][i]);
	kfree(buffer);
	if (err)
		return err;

	for (w = 0; w < ARRAY_SIZE(works); w++)
		for (i = 0; i < ARRAY_SIZE(impls); i++)
			if (best[w][i])
				report(&works[w], impls[i], best[w][i]);
	return 0;
}

static void __exit bench_exit(void)
{
}

module_init(bench_init);
module_exit(bench_exit);

MODULE_DESCRIPTION("Benchmark of tetrasec's drivers");
MODULE_LICENSE("Dual MIT/GPL");
