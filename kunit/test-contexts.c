// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every kind of operation, in every context and on every CPU at once. */
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/workqueue.h>
#ifdef CONFIG_X86
#include <asm/fpu/api.h>
#endif

#include "keyring.h"

#define MAX_PROBES 160
/* Whole blocks of 8, 28 and 32 bytes. */
#define DATA_SIZE 224
#define TIMER_GAP (100 * NSEC_PER_USEC)

/* An operation, and what it gave in a task. It has a @cipher or a @hash. */
struct probe {
	struct crypto_sync_skcipher *cipher;
	enum direction direction;
	struct crypto_shash *hash;
	const u8 *in;
	unsigned int len;
	int result;
	u8 want[DATA_SIZE];
};

struct probes {
	struct kunit *test;
	unsigned int count;
	struct probe *each[MAX_PROBES];
};

/* Runs the probes in turn, and keeps the first that goes wrong. */
struct runner {
	const struct probes *probes;
	const struct probe *failed;
	unsigned int calls;
	u8 *out;

	struct hrtimer timer;
	bool hard, wrong_context;
	struct completion done;

	struct work_struct work;
	bool stop;
};

static int run_probe(const struct probe *p, u8 *out)
{
	u8 iv[ROOM] = {};

	memset(out, 0, DATA_SIZE);
	if (p->hash)
		return crypto_shash_tfm_digest(p->hash, p->in, p->len, out);
	return crypt(p->cipher, p->direction, out, p->in, p->len, iv);
}

static void add_probe(struct probes *all, const struct probe *probe)
{
	struct probe *p = new_zeros(all->test, sizeof(*p));

	*p = *probe;
	ASSERT_RESULT(all->test, run_probe(p, p->want), p->result, "probe %u",
		      all->count);
	KUNIT_ASSERT_LT(all->test, all->count, MAX_PROBES);
	all->each[all->count++] = p;
}

static void add_cipher(struct probes *all, struct crypto_sync_skcipher *tfm)
{
	struct probe p = { .cipher = tfm, .len = DATA_SIZE };

	p.in = new_random(all->test, DATA_SIZE);
	set_cipher_key(all->test, tfm, p.in,
		       crypto_skcipher_max_keysize(&tfm->base));
	add_probe(all, &p);
	p.direction = DECRYPT;
	add_probe(all, &p);
}

static void add_template(struct probes *all, const struct algorithm *alg,
			 const char *impl)
{
	const struct example *e = new_example(all->test, alg, NULL);
	struct probe p = { .in = e->message, .len = e->message_size };

	p.hash = new_template(all->test, alg, impl);
	set_hash_key(all->test, p.hash, e->key, e->key_size);
	add_probe(all, &p);
}

/* A derived key, so that each operation also looks at the imported one. */
static void add_held(struct probes *all, bool revoked)
{
	struct kunit *test = all->test;
	const u8 *in = new_random(test, DATA_SIZE);
	struct key *root =
		import_key(test, "sckx", in, "allow=ta106,ta61,tetra-tea2");
	struct key *ck = new_key(test, "ta106 parent=%d", root->serial);
	struct probe hash = { .in = in, .len = 3 };
	struct probe cipher = { .in = in, .len = 54 };

	hash.hash = new_hash(test, "ta61(hurdle)");
	cipher.cipher = new_cipher(test, "tb5(tetra-tea2)");
	KUNIT_ASSERT_EQ(test, hold_hash_key(hash.hash, ck->serial), 0);
	KUNIT_ASSERT_EQ(test, hold_cipher_key(cipher.cipher, ck->serial), 0);
	if (revoked) {
		key_revoke(root);
		hash.result = -EKEYREVOKED;
		cipher.result = -EKEYREVOKED;
	}
	add_probe(all, &hash);
	add_probe(all, &cipher);
}

static const struct probes *new_probes(struct kunit *test)
{
	struct probes *all = new_zeros(test, sizeof(*all));
	const char *const *impl;
	unsigned int i;

	all->test = test;
	for (impl = impls; *impl; impl++)
		for (i = 0; i < 4; i++)
			add_cipher(all, new_cipher(test, "%s-rijndael%d-%s",
						   i / 2 ? "ctr" : "ecb",
						   i % 2 ? 224 : 256, *impl));
	add_cipher(all, new_cipher(test, "ecb(hurdle)"));
	for (i = 0; i < NR_GENERATORS; i++)
		add_cipher(all, new_generator(test, generators[i], &modes[i]));
	for (i = 0; i < NR_TEMPLATES; i++)
		for (impl = impls_of(&algorithms[i]); *impl; impl++)
			add_template(all, &algorithms[i], *impl);
	add_held(all, false);
	add_held(all, true);
	return all;
}

static struct runner *new_runner(const struct probes *probes)
{
	struct runner *r = new_zeros(probes->test, sizeof(*r));

	r->probes = probes;
	/* A block straddles two pages. */
	r->out = new_zeros(probes->test, 2 * PAGE_SIZE) + PAGE_SIZE - 101;
	init_completion(&r->done);
	return r;
}

static void run_next(struct runner *r)
{
	const struct probe *p = r->probes->each[r->calls++ % r->probes->count];

	if (run_probe(p, r->out) != p->result ||
	    memcmp(r->out, p->want, DATA_SIZE))
		r->failed = r->failed ?: p;
}

static void check_runner(const struct runner *r)
{
	struct kunit *test = r->probes->test;
	const struct probe *p = r->failed;

	KUNIT_EXPECT_GE(test, r->calls, r->probes->count);
	KUNIT_EXPECT_FALSE(test, r->wrong_context);
	if (p)
		KUNIT_FAIL(test, "%s went wrong",
			   p->hash ? crypto_shash_driver_name(p->hash) :
				     cipher_driver(p->cipher));
}

static enum hrtimer_restart run_in_timer(struct hrtimer *timer)
{
	struct runner *r = container_of(timer, struct runner, timer);

	if (r->hard ? !in_hardirq() : !in_serving_softirq() || in_hardirq())
		r->wrong_context = true;
	run_next(r);
	if (r->calls == r->probes->count) {
		complete(&r->done);
		return HRTIMER_NORESTART;
	}
	/* From now, or a slow machine would do nothing else. */
	hrtimer_set_expires(timer, ktime_add_ns(ktime_get(), TIMER_GAP));
	return HRTIMER_RESTART;
}

static void start_timer(struct runner *r, bool hard)
{
	enum hrtimer_mode mode = hard ? HRTIMER_MODE_REL_HARD :
					HRTIMER_MODE_REL_SOFT;

	r->hard = hard;
	hrtimer_init(&r->timer, CLOCK_MONOTONIC, mode);
	r->timer.function = run_in_timer;
	hrtimer_start(&r->timer, TIMER_GAP, mode);
}

static void await_timer(struct runner *r)
{
	wait_for_completion(&r->done);
	hrtimer_cancel(&r->timer);
	check_runner(r);
}

static void in_a_softirq(struct kunit *test)
{
	struct runner *r = new_runner(new_probes(test));

	start_timer(r, false);
	await_timer(r);
}

static void in_a_hardirq(struct kunit *test)
{
	struct runner *r = new_runner(new_probes(test));

	start_timer(r, true);
	await_timer(r);
}

/* What code that interrupts a user of the vector registers finds. */
static void take_vector_registers(void)
{
#ifdef CONFIG_X86
	kernel_fpu_begin();
#endif
	local_irq_disable();
}

static void give_back_vector_registers(void)
{
	local_irq_enable();
#ifdef CONFIG_X86
	kernel_fpu_end();
#endif
}

static void without_vector_registers(struct kunit *test)
{
	struct runner *r = new_runner(new_probes(test));

	while (r->calls < r->probes->count) {
		take_vector_registers();
		run_next(r);
		give_back_vector_registers();
	}
	check_runner(r);
}

/* The portable code then makes the round keys that the vector code uses. */
static void a_key_set_without_vector_registers(struct kunit *test)
{
	const u8 *key = new_random(test, ROOM),
		 *in = new_random(test, DATA_SIZE);
	u8 *want = new_zeros(test, DATA_SIZE),
	   *out = new_zeros(test, DATA_SIZE);
	unsigned int i;

	for (i = 0; i < 2 * 5; i++) {
		struct crypto_sync_skcipher *tfm =
			new_cipher(test, "ecb-rijndael%d-%s", i % 2 ? 224 : 256,
				   (const char *)test->param_value);
		unsigned int len = 16 + i / 2 * 4;
		int err;

		set_cipher_key(test, tfm, key, len);
		err = crypt(tfm, ENCRYPT, want, in, DATA_SIZE, NULL);
		set_cipher_key(test, tfm, in, len);

		take_vector_registers();
		err = err ?: crypto_sync_skcipher_setkey(tfm, key, len);
		give_back_vector_registers();

		err = err ?: crypt(tfm, ENCRYPT, out, in, DATA_SIZE, NULL);
		ASSERT_BYTES(test, out, want, DATA_SIZE, "step %u", i);
		err = err ?: crypt(tfm, DECRYPT, out, out, DATA_SIZE, NULL);
		ASSERT_BYTES(test, out, in, DATA_SIZE, "step %u", i);
		KUNIT_ASSERT_EQ(test, err, 0);
	}
}

static void run_in_task(struct work_struct *work)
{
	struct runner *r = container_of(work, struct runner, work);

	while (!READ_ONCE(r->stop) || r->calls < r->probes->count) {
		run_next(r);
		cond_resched();
	}
}

/* A task on each CPU, and interrupts that break into them. */
static void all_at_once_on_the_same_transforms(struct kunit *test)
{
	const struct probes *probes = new_probes(test);
	struct runner *soft = new_runner(probes), *hard = new_runner(probes);
	struct runner **tasks = new_zeros(test, nr_cpu_ids * sizeof(*tasks));
	unsigned int cpu;

	for_each_online_cpu(cpu)
		tasks[cpu] = new_runner(probes);
	for_each_online_cpu(cpu) {
		INIT_WORK(&tasks[cpu]->work, run_in_task);
		queue_work_on(cpu, system_long_wq, &tasks[cpu]->work);
	}
	start_timer(soft, false);
	start_timer(hard, true);
	await_timer(soft);
	await_timer(hard);
	for_each_online_cpu(cpu) {
		WRITE_ONCE(tasks[cpu]->stop, true);
		flush_work(&tasks[cpu]->work);
		check_runner(tasks[cpu]);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(in_a_softirq),
	KUNIT_CASE(in_a_hardirq),
	KUNIT_CASE(without_vector_registers),
	KUNIT_CASE_PARAM(a_key_set_without_vector_registers, each_impl),
	KUNIT_CASE(all_at_once_on_the_same_transforms),
	{}
};

TETRASEC_SUITE("contexts", cases);
