// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The life of a context's sockets. The functions below take the place of the C
 * library's, for libkcapi too, to count calls and to make them fail.
 *
 * Transport: afalg
 */
#define TEST_IN_KERNEL 1

#include <fcntl.h>
#include <linux/netlink.h>
#include <stdio.h>
#include <sys/personality.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/alg/table.h"
#include "tests/support/check.h"

#define MAX_FD 128

enum call {
	BIND,
	SETSOCKOPT,
	ACCEPT,
	SEND,
	SENDMSG,
	RECVMSG,
	NR_CALLS
};

static unsigned int calls[NR_CALLS];
static int next_error[NR_CALLS];
static bool spoil_netlink, spoil_digests, shorten_release;

static bool fails(enum call call)
{
	calls[call]++;
	if (!next_error[call])
		return false;
	errno = next_error[call];
	next_error[call] = 0;
	return true;
}

int bind(int fd, __CONST_SOCKADDR_ARG address, socklen_t len)
{
	return fails(BIND) ? -1 :
			     syscall(SYS_bind, fd, address.__sockaddr__, len);
}

int setsockopt(int fd, int level, int name, const void *value, socklen_t len)
{
	return fails(SETSOCKOPT) ?
		       -1 :
		       syscall(SYS_setsockopt, fd, level, name, value, len);
}

int accept(int fd, __SOCKADDR_ARG address, socklen_t *len)
{
	return fails(ACCEPT) ?
		       -1 :
		       syscall(SYS_accept, fd, address.__sockaddr__, len);
}

ssize_t send(int fd, const void *bytes, size_t len, int flags)
{
	return fails(SEND) ?
		       -1 :
		       syscall(SYS_sendto, fd, bytes, len, flags, NULL, 0);
}

ssize_t sendmsg(int fd, const struct msghdr *message, int flags)
{
	struct nlmsghdr *request = message->msg_iov->iov_base;

	/* Only a request to crypto_user has an address. */
	if (spoil_netlink && message->msg_name)
		request->nlmsg_type = UINT16_MAX;
	return fails(SENDMSG) ? -1 : syscall(SYS_sendmsg, fd, message, flags);
}

ssize_t recvmsg(int fd, struct msghdr *message, int flags)
{
	ssize_t len = fails(RECVMSG) ? -1 :
				       syscall(SYS_recvmsg, fd, message, flags);

	if (spoil_digests && !message->msg_name)
		*(u8 *)message->msg_iov->iov_base ^= 1;
	return len;
}

int uname(struct utsname *kernel)
{
	int ret = syscall(SYS_uname, kernel);

	if (shorten_release && strncmp(kernel->release, "2.6.", 4))
		snprintf(kernel->release, sizeof(kernel->release), "7.3-amd64");
	return ret;
}

static struct tetrasec *builtin;

/* Checks any answer against the built-in back end's. */
static int run(struct tetrasec *ctx, const struct tetra_alg *alg,
	       struct tetrasec_key key)
{
	u8 digest[TETRA_MAX_DIGEST_SIZE], wanted[TETRA_MAX_DIGEST_SIZE];
	static u8 message[TETRA_MAX_MESSAGE_SIZE];
	int err;

	message[0]++;
	err = tetrasec_run(ctx, alg->name, &key, message, alg->message.size,
			   digest, alg->digest.size);
	if (!err) {
		assert_ok(builtin, tetrasec_run(builtin, alg->name, &key,
						message, alg->message.size,
						wanted, alg->digest.size));
		assert_memory_equal(digest, wanted, alg->digest.size);
	}
	return err;
}

static int answer(struct tetrasec *ctx, u64 seed)
{
	return run(ctx, TETRA_ALG(ta15), test_seeded_key(32, seed));
}

/* More algorithms than a context keeps open. */
static void run_many(struct tetrasec *ctx)
{
	const struct tetra_alg *alg;

	tetra_for_each_alg(alg)
		if (alg->cipher && alg->flags & TETRA_AUTH)
			assert_ok(ctx, run(ctx, alg,
					   test_seeded_key(alg->key.size, 1)));
}

/* The open descriptors that have none of @flags. */
static int count_descriptors(int flags)
{
	int fd, count = 0;

	for (fd = 0; fd < MAX_FD; fd++) {
		int has = fcntl(fd, F_GETFD);

		count += has >= 0 && !(has & flags);
	}
	return count;
}

static void the_same_key_costs_one_send_and_one_receive(void **state)
{
	const unsigned int wanted[NR_CALLS] = { [SEND] = 100, [RECVMSG] = 100 };
	struct tetrasec *ctx = *state;
	int i;

	assert_ok(ctx, answer(ctx, 1));
	memset(calls, 0, sizeof(calls));
	for (i = 0; i < 100; i++)
		assert_ok(ctx, answer(ctx, 1));
	assert_memory_equal(calls, wanted, sizeof(calls));
}

static void
a_key_that_differs_in_any_bit_is_set_without_a_new_bind(void **state)
{
	struct tetrasec_key key = test_seeded_key(32, 1);
	struct tetrasec *ctx = *state;
	int bit;

	assert_ok(ctx, run(ctx, TETRA_ALG(ta13), key));
	memset(calls, 0, sizeof(calls));
	for (bit = 0; bit < 256; bit++) {
		key.bytes[bit / 8] ^= 1 << bit % 8;
		assert_ok(ctx, run(ctx, TETRA_ALG(ta13), key));
	}
	assert_int_equal(calls[SETSOCKOPT], 256);
	assert_int_equal(calls[BIND], 0);
}

static void destroying_a_key_takes_it_out_of_its_socket(void **state)
{
	struct tetrasec_key key = test_seeded_key(32, 1);
	struct tetrasec *ctx = *state;

	assert_ok(ctx, answer(ctx, 1));
	memset(calls, 0, sizeof(calls));
	assert_ok(ctx, tetrasec_key_destroy(ctx, &key));
	assert_int_equal(calls[SETSOCKOPT], 1);
	assert_ok(ctx, answer(ctx, 1));
	assert_int_equal(calls[BIND], 0);
}

static void descriptors_are_few_and_close_on_exec_and_free(void **state)
{
	int before = count_descriptors(0),
	    inherited = count_descriptors(FD_CLOEXEC);

	run_many(*state);
	assert_int_equal(count_descriptors(0), before + 48);
	assert_int_equal(count_descriptors(FD_CLOEXEC), inherited);
	tetrasec_free(*state);
	*state = NULL;
	assert_int_equal(count_descriptors(0), before);
}

static void both_sides_of_a_fork_go_on(void **state)
{
	struct tetrasec *ctx = *state;
	int i, status, gate[2];
	pid_t child;
	char byte;

	assert_ok(ctx, answer(ctx, 1));
	assert_int_equal(pipe(gate), 0);
	child = fork();
	if (!child) {
		close(gate[1]);
		status = read(gate[0], &byte, 1);
		calls[BIND] = 0;
		for (i = 0; i < 200; i++)
			status |= answer(ctx, 1 + i / 100);
		_exit(status || !calls[BIND]);
	}

	/* The child still has the operation socket, which blocks a new key. */
	assert_ok(ctx, answer(ctx, 2));
	close(gate[0]);
	close(gate[1]);
	for (i = 0; i < 200; i++)
		assert_ok(ctx, answer(ctx, 2 + i / 100));
	assert_int_equal(waitpid(child, &status, 0), child);
	assert_int_equal(status, 0);
}

static int encrypt(struct tetrasec *ctx, u64 seed)
{
	struct tetrasec_key key = test_seeded_key(16, seed);
	u8 text[8] = { 0 }, zeros[8] = { 0 };
	int err = tetrasec_ecb_encrypt(ctx, TETRASEC_CIPHER_HURDLE, &key, text,
				       text, 8);

	if (!err)
		assert_ok(builtin,
			  tetrasec_ecb_decrypt(builtin, TETRASEC_CIPHER_HURDLE,
					       &key, text, text, 8));
	assert_memory_equal(text, zeros, 8);
	return err;
}

static void eintr_is_retried_and_a_shortage_passes(void **state)
{
	struct tetrasec *ctx = *state;
	enum call call;

	next_error[BIND] = EINTR;
	assert_ok(ctx, answer(ctx, 1));
	assert_ok(ctx, encrypt(ctx, 1));
	for (call = SETSOCKOPT; call < NR_CALLS; call++) {
		typeof(answer) *operate = call == SENDMSG ? encrypt : answer;

		next_error[call] = EINTR;
		assert_ok(ctx, operate(ctx, 100 + call));
		assert_int_equal(next_error[call], 0);

		next_error[call] = ENOMEM;
		assert_error(ctx, operate(ctx, 200 + call), -ENOMEM,
			     "Cannot allocate memory");
		assert_ok(ctx, operate(ctx, 200 + call));
	}
}

static void refused_by_crypto_user(void **state)
{
	struct tetrasec *ctx = *state;
	int err;

	spoil_netlink = true;
	alarm(60);
	errno = EINTR;
	/* Up to 1.5.0, libkcapi opens a hash all the same. */
	err = answer(ctx, 1);
	if (err)
		assert_error(ctx, err, -EPROTONOSUPPORT, "does not answer");
	assert_error(ctx, encrypt(ctx, 1), -EPROTONOSUPPORT, "does not answer");
}

static void a_refusal_by_crypto_user_is_no_stale_errno(void **state)
{
	test_in_child(refused_by_crypto_user, state);
}

/* Runs @body on a kernel that calls itself 7.3-amd64, and sees that it prints nothing. */
static void with_short_release(void (*body)(struct tetrasec *ctx),
			       struct tetrasec *ctx)
{
	int output[2];
	char byte;

	assert_int_equal(pipe(output), 0);
	assert_int_equal(dup2(output[1], STDOUT_FILENO), STDOUT_FILENO);
	shorten_release = true;
	body(ctx);
	fflush(stdout);
	close(STDOUT_FILENO);
	close(output[1]);
	assert_int_equal(read(output[0], &byte, 1), 0);
}

static void run_everything(struct tetrasec *ctx)
{
	int inherited = count_descriptors(FD_CLOEXEC);

	assert_true(personality(ADDR_NO_RANDOMIZE) >= 0);
	assert_ok(ctx, tetrasec_selftest(ctx));
	assert_int_equal(personality(0), ADDR_NO_RANDOMIZE);
	assert_int_equal(count_descriptors(FD_CLOEXEC), inherited);
}

static void unconfined(void **state)
{
	with_short_release(run_everything, *state);
}

static void a_release_with_one_dot_works_in_silence(void **state)
{
	test_in_child(unconfined, state);
}

static void run_with_personality_locked(struct tetrasec *ctx)
{
	test_deny(SYS_personality, UNAME26, EPERM);
	assert_error(ctx, answer(ctx, 1), -EPERM, "only with personality(2)");
	assert_error(ctx, encrypt(ctx, 1), -EPERM, "only with personality(2)");
}

static void confined(void **state)
{
	with_short_release(run_with_personality_locked, *state);
}

static void a_locked_personality_is_named_in_silence(void **state)
{
	test_in_child(confined, state);
}

static void the_self_test_sees_a_wrong_answer(void **state)
{
	int err;

	spoil_digests = true;
	err = tetrasec_selftest(*state);
	spoil_digests = false;
	assert_error(*state, err, -EIO, "ta13 gave a wrong answer");
}

static void ration(void **state)
{
	struct tetrasec *ctx = tetrasec_new(TETRASEC_BACKEND_AUTO);
	struct rlimit limit = { .rlim_max = MAX_FD };
	int spare, before = count_descriptors(0);

	for (spare = 0; spare < 6; spare++) {
		limit.rlim_cur = before + spare;
		assert_int_equal(setrlimit(RLIMIT_NOFILE, &limit), 0);
		assert_error(ctx, answer(ctx, 1), -EMFILE, "raise ulimit -n");
	}
	/* Room for one algorithm at a time. */
	limit.rlim_cur++;
	assert_int_equal(setrlimit(RLIMIT_NOFILE, &limit), 0);
	assert_int_equal(tetrasec_backend_in_use(ctx), TETRASEC_BACKEND_KERNEL);
	run_many(ctx);
	tetrasec_free(ctx);
	assert_int_equal(count_descriptors(0), before);
}

static void exhausted_descriptors_are_no_reason_to_fall_back(void **state)
{
	test_in_child(ration, state);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(the_same_key_costs_one_send_and_one_receive),
		library_test(
			a_key_that_differs_in_any_bit_is_set_without_a_new_bind),
		library_test(destroying_a_key_takes_it_out_of_its_socket),
		library_test(descriptors_are_few_and_close_on_exec_and_free),
		library_test(both_sides_of_a_fork_go_on),
		library_test(eintr_is_retried_and_a_shortage_passes),
		library_test(the_self_test_sees_a_wrong_answer),
		library_test(a_refusal_by_crypto_user_is_no_stale_errno),
		library_test(a_release_with_one_dot_works_in_silence),
		library_test(a_locked_personality_is_named_in_silence),
		library_test(exhausted_descriptors_are_no_reason_to_fall_back),
	};
	int failed;

	builtin = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	failed = cmocka_run_group_tests(tests, NULL, NULL);
	tetrasec_free(builtin);
	return failed;
}
