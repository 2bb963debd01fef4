// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each operation runs on a stack of its own, under one key and then another.
 * What it leaves there must be the same both times, and so holds no secret.
 */
#include <ucontext.h>

#include "tests/cross/harness.h"

#define BLOCKS 47
#define STACK_SIZE 16384

enum operation {
	SET_KEY,
	ENCRYPT,
	DECRYPT,
	CTR,
	ENCRYPT_ONCE,
	DECRYPT_ONCE,
	NR_OPERATIONS
};

static struct {
	const struct tetra_impl *impl;
	enum operation operation;
	unsigned int size;
	struct tetra_rijndael ctx;
	u8 key[RIJNDAEL_MAX_KEY_SIZE], data[BLOCKS * RIJNDAEL256_BLOCK_SIZE];
	u8 counter[RIJNDAEL256_BLOCK_SIZE];
} job;

static void set_key(void)
{
	tetra_rijndael_setkey(&job.ctx, job.impl, job.size, job.key,
			      sizeof(job.key));
}

static void operate(void)
{
	if (job.operation == SET_KEY)
		set_key();
	else if (job.operation == ENCRYPT)
		tetra_rijndael_encrypt(&job.ctx, job.data, job.data, BLOCKS);
	else if (job.operation == DECRYPT)
		tetra_rijndael_decrypt(&job.ctx, job.data, job.data, BLOCKS);
	else if (job.operation == CTR)
		tetra_rijndael_ctr(&job.ctx, job.data, job.data,
				   BLOCKS * job.size - 1, job.counter);
	else if (job.operation == ENCRYPT_ONCE)
		tetra_rijndael_encrypt_once(job.impl, job.size, job.key,
					    sizeof(job.key), job.data);
	else
		tetra_rijndael_decrypt_once(job.impl, job.size, job.key,
					    sizeof(job.key), job.data);
}

/* Both runs start from the registers in @start, which a callee may save. */
static void run(ucontext_t *start, u8 *residue)
{
	static _Alignas(64) u8 stack[STACK_SIZE];
	static ucontext_t caller;

	fill(job.key, sizeof(job.key));
	fill(job.data, sizeof(job.data));
	memset(job.counter, 0, sizeof(job.counter));
	set_key();

	memset(stack, 0, sizeof(stack));
	start->uc_stack = (stack_t){ .ss_sp = stack, .ss_size = sizeof(stack) };
	start->uc_link = &caller;
	makecontext(start, operate, 0);
	if (swapcontext(&caller, start))
		tap_bail_out("swapcontext", strerror(errno));
	memcpy(residue, stack, sizeof(stack));
}

static void compare_runs(ucontext_t *start)
{
	static u8 first[STACK_SIZE], second[STACK_SIZE];
	size_t i;

	run(start, first);
	run(start, second);
	for (i = 0; i < STACK_SIZE; i++)
		expect(first[i] == second[i],
		       "operation %d, block %u: a secret at depth %zu",
		       job.operation, job.size, STACK_SIZE - i);
}

static void leaves_nothing(const struct tetra_impl *impl)
{
	static ucontext_t start;

	getcontext(&start);
	job.impl = impl;
	for (job.size = 28; job.size <= 32; job.size += 4)
		for (job.operation = 0; job.operation < NR_OPERATIONS;
		     job.operation++)
			compare_runs(&start);
}

int main(void)
{
	tap_on_each_impl("no secret stays on the stack", leaves_nothing);
	return tap_finish();
}
