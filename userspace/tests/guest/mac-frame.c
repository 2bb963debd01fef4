// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * With held keys, one system call serves all the slots of a frame. A tracer
 * counts every call that the process makes, whatever it is. There are frames
 * enough for key stream to be made ahead, used up, and made again.
 *
 * Transport: device
 */
#include <signal.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <tetrasec/chain.h>

#define TEST_IN_KERNEL 1
#include "tests/unit/mac-site.h"

#define FRAMES 30
#define SLOTS 4

/* Each slot has another key, and two of them need an ESI. */
static void make_frame(struct draft *d, struct tetrasec_mac_block *blocks,
		       enum tetrasec_direction direction, u32 frame)
{
	bool up = direction == UP;
	u32 i, slot = SLOTS * frame;

	signalling(&d[0], direction, slot, message(direction, 2, ISSI));
	signalling(&d[1], direction, slot + 1,
		   message(direction, 2, up ? NEIGHBOUR : PLAIN_GROUP));
	speech(&d[2], direction, slot + 2, up ? ISSI : GROUP);
	speech(&d[3], direction, slot + 3, NEIGHBOUR);
	for (i = 0; i < SLOTS; i++)
		blocks[i] = d[i].block;
}

/* Puts the ESI in each PDU of an uplink block, its null PDU too. */
static int hide_sender(struct site *s, struct draft *d)
{
	struct tetrasec_key cck = seeded(CCK);
	u32 i, esi = 0;
	int err = tetrasec_ta61(s->ctx, &cck, d->pdus->address, &esi);

	for (i = 0; i < d->nr_pdus; i++)
		tetra_put_bits(d->bits, d->pdus[i].ssi_at, 24, esi);
	return err;
}

/* Frames of the downlink and of the uplink, between two calls of getppid(). */
static int run_frames(struct site *s)
{
	static struct tetrasec_mac_block blocks[2][FRAMES][SLOTS];
	static struct draft d[2][FRAMES][SLOTS];
	int err = tetrasec_cell_prepare(s->network.cell, 0);
	u32 i, j;

	for (i = 0; i < FRAMES; i++) {
		make_frame(d[DOWN][i], blocks[DOWN][i], DOWN, i);
		make_frame(d[UP][i], blocks[UP][i], UP, i);
		for (j = 0; j < 2; j++)
			err |= hide_sender(s, &d[UP][i][j]);
	}

	/* The device is asked for its lanes once, and the first frame makes buffers. */
	err |= !tetrasec_lanes(s->ctx);
	for (i = 0; i < FRAMES; i++) {
		if (i == 1)
			err |= getppid() < 0;
		err |= tetrasec_cell_encrypt(s->network.cell, blocks[DOWN][i],
					     SLOTS, sizeof(**blocks[DOWN]));
		err |= tetrasec_cell_decrypt(s->network.cell, blocks[UP][i],
					     SLOTS, sizeof(**blocks[UP]));
	}
	return err | (getppid() < 0);
}

/* Counts the system calls of @child between its two calls of getppid(). */
static unsigned int count_calls(pid_t child)
{
	struct __ptrace_syscall_info info;
	unsigned int marks = 0, calls = 0;
	int status;

	assert_int_equal(waitpid(child, &status, 0), child);
	assert_false(
		ptrace(PTRACE_SETOPTIONS, child, 0, PTRACE_O_TRACESYSGOOD));
	/* User-Mode Linux cannot tell a tracer which call is made. */
	if (ptrace(PTRACE_GET_SYSCALL_INFO, child, sizeof(info), &info) < 0 &&
	    errno == EIO) {
		kill(child, SIGKILL);
		waitpid(child, &status, 0);
		skip();
	}
	for (;;) {
		assert_false(ptrace(PTRACE_SYSCALL, child, 0, 0));
		assert_int_equal(waitpid(child, &status, 0), child);
		if (!WIFSTOPPED(status))
			break;
		assert_true(ptrace(PTRACE_GET_SYSCALL_INFO, child, sizeof(info),
				   &info) > 0);
		if (info.op != PTRACE_SYSCALL_INFO_ENTRY)
			continue;
		if (info.entry.nr == SYS_getppid)
			marks++;
		else
			calls += marks == 1;
	}
	assert_int_equal(status, 0);
	assert_int_equal(marks, 2);
	return calls;
}

static void a_frame_takes_one_system_call(void **state)
{
	pid_t child = fork();

	if (!child)
		_exit(ptrace(PTRACE_TRACEME, 0, 0, 0) || raise(SIGSTOP) ||
		      run_frames(*state));
	assert_true(child > 0);
	assert_int_equal(count_calls(child), 2 * (FRAMES - 1));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(a_frame_takes_one_system_call,
						open_held, close_site),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
