// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each reason why the kernel may not answer, provoked by a seccomp filter.
 *
 * Transport: afalg
 */
#define TEST_IN_KERNEL 1

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/support/check.h"

/* What stands in for crypto.af_alg_restrict. */
enum sysctl {
	SYSCTL_AS_IT_IS,
	SYSCTL_SET,
	SYSCTL_HIDDEN,
};

/**
 * struct cause - why the kernel does not answer
 * @call: the system call that fails
 * @family: the first argument with which it does, or 0 for any
 * @gives: its errno
 * @sysctl: what the process sees of the sysctl
 * @err: what the library makes of it
 * @words: part of its text
 */
struct cause {
	int call, family, gives;
	enum sysctl sysctl;
	int err;
	const char *words;
};

static const uint8_t seed[TETRASEC_RS_SIZE];

static void stand_in_for_the_sysctl(enum sysctl sysctl)
{
	assert_int_equal(unshare(CLONE_NEWNS), 0);
	assert_int_equal(mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL), 0);
	assert_int_equal(mount("sys", "/proc/sys", "tmpfs", 0, NULL), 0);
	if (sysctl == SYSCTL_HIDDEN)
		return;
	assert_int_equal(mkdir("/proc/sys/crypto", 0755), 0);
	assert_int_equal(system("echo 1 >/proc/sys/crypto/af_alg_restrict"), 0);
}

static void provoke(void **state)
{
	struct tetrasec *kernel = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	struct tetrasec *either = tetrasec_new(TETRASEC_BACKEND_AUTO);
	struct tetrasec_key k2 = test_seeded_key(32, 1), out;
	const struct tetrasec_key ck = test_seeded_key(10, 1);
	const struct tetrasec_key held = { .serial = 1 };
	const struct cause *cause = *state;
	uint8_t block[32] = { 0 };
	struct tetrasec_ksg *ksg;
	int output[2];
	char byte;

	if (cause->sysctl)
		stand_in_for_the_sysctl(cause->sysctl);
	test_deny(cause->call, cause->family, cause->gives);
	assert_int_equal(pipe(output), 0);
	dup2(output[1], STDOUT_FILENO);
	dup2(output[1], STDERR_FILENO);

	/* What errno held before must not matter. */
	errno = EINTR;
	assert_error(kernel, tetrasec_ta13(kernel, &k2, seed, &out, NULL),
		     cause->err, cause->words);
	assert_error(kernel, tetrasec_backend_in_use(kernel), cause->err,
		     cause->words);
	assert_error(kernel, tetrasec_selftest(kernel), cause->err,
		     cause->words);
	assert_error(kernel,
		     tetrasec_ecb_encrypt(kernel, TETRASEC_CIPHER_RIJNDAEL256,
					  &k2, block, block, sizeof(block)),
		     cause->err, cause->words);
	assert_error(kernel,
		     tetrasec_ksg_new(kernel, "tetra-tea2", TETRASEC_MODE_TB5,
				      &ck, &ksg),
		     cause->err, cause->words);

	assert_ok(either, tetrasec_ta13(either, &k2, seed, &out, NULL));
	assert_int_equal(tetrasec_backend_in_use(either),
			 TETRASEC_BACKEND_BUILTIN);
	assert_error(either, tetrasec_ta13(either, &held, seed, &out, NULL),
		     cause->err, cause->words);
	/* The built-in back end would only send a held key back. */
	assert_null(strstr(tetrasec_error(either), "or use the built-in"));

	/* Nothing was printed. */
	fflush(stdout);
	close(STDOUT_FILENO);
	close(STDERR_FILENO);
	close(output[1]);
	assert_int_equal(read(output[0], &byte, 1), 0);
}

static void in_sandbox(void **state)
{
	test_in_child(provoke, state);
}

#define cause_test(title, ...)                          \
	{                                               \
		.name = title, .test_func = in_sandbox, \
		.initial_state = &(struct cause)        \
		{                                       \
			__VA_ARGS__                     \
		}                                       \
	}

static void without_keyrings(void **state)
{
	struct tetrasec_key k2 = test_seeded_key(32, 1), out;
	struct tetrasec *ctx = *state;

	test_deny(SYS_add_key, 0, EPERM);
	assert_error(ctx, tetrasec_key_add(ctx, "k2", &k2, &out, NULL), -EPERM,
		     "keyrings are restricted");
	test_deny(SYS_keyctl, 0, ENOSYS);
	assert_error(ctx, tetrasec_key_find(ctx, 0, "master", &out), -EPERM,
		     "keyrings are restricted or absent");
	assert_ok(ctx, tetrasec_ta13(ctx, &k2, seed, &out, NULL));
}

static void keys_as_bytes_need_no_keyrings(void **state)
{
	test_in_child(without_keyrings, state);
}

static void without_af_alg(void **state)
{
	const struct tetrasec_hold hold = { 0 };
	struct tetrasec *ctx = *state;
	struct tetrasec_key key;

	test_deny(SYS_socket, AF_ALG, EAFNOSUPPORT);
	key = test_hold(ctx, NULL, "k2", test_seeded_key(32, 1), "", "");
	assert_ok(ctx, tetrasec_ta13(ctx, &key, seed, &key, &hold));
}

static void importing_and_deriving_need_no_af_alg(void **state)
{
	test_in_child(without_af_alg, state);
}

static void tea1_needs_the_module_to_allow_it_too(void **state)
{
	struct tetrasec *either = tetrasec_new(TETRASEC_BACKEND_AUTO);
	struct tetrasec_key ck = test_seeded_key(10, 1);
	struct tetrasec_ksg *ksg = NULL;
	struct tetrasec *ctx = *state;

	tetrasec_allow_tea1(ctx);
	assert_error(ctx,
		     tetrasec_ksg_new(ctx, "tetra-tea1", TETRASEC_MODE_TB5, &ck,
				      &ksg),
		     -EOPNOTSUPP, "load the module with allow_tea1=1");
	tetrasec_allow_tea1(either);
	assert_ok(either, tetrasec_ksg_new(either, "tetra-tea1",
					   TETRASEC_MODE_TB5, &ck, &ksg));
	tetrasec_ksg_free(ksg);

	ck = test_hold(ctx, NULL, "ck", ck, "tetra-tea1",
		       "ck,dck,cck,sck,mgck");
	assert_error(either,
		     tetrasec_ksg_new(either, "tetra-tea1", TETRASEC_MODE_TB5,
				      &ck, &ksg),
		     -EOPNOTSUPP, "allow_tea1=1");
	tetrasec_free(either);
}

/* A bind() that never reaches the kernel loads nothing. */
static void without_the_module(void **state)
{
	struct cause cause = { .call = SYS_bind,
			       .gives = ENOENT,
			       .err = -ENODEV,
			       .words = "run modprobe tetrasec" };
	struct tetrasec_key k2 = test_seeded_key(32, 1);
	struct tetrasec *ctx = *state;
	int32_t *serials;

	provoke(&(void *){ &cause });
	assert_error(ctx, tetrasec_key_find(ctx, 0, "master", &k2), -ENODEV,
		     "modprobe");
	assert_error(ctx, tetrasec_key_list(ctx, 0, &serials), -ENODEV,
		     "modprobe");
	assert_error(ctx, tetrasec_key_add(ctx, "k2", &k2, &k2, NULL), -ENODEV,
		     "the tetrasec module is not loaded");
}

static void the_module_is_missed_or_else_loaded_for_a_key(void **state)
{
	assert_int_equal(system("unload-tetrasec"), 0);
	test_in_child(without_the_module, state);
	test_hold(*state, NULL, "k2", test_seeded_key(32, 1), "", "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cause_test("no_af_alg", SYS_socket, AF_ALG, EAFNOSUPPORT,
			   SYSCTL_AS_IT_IS, -EAFNOSUPPORT,
			   "the kernel has no AF_ALG; run modprobe af_alg"),
		cause_test("no_algif_hash", SYS_bind, 0, ENOENT,
			   SYSCTL_AS_IT_IS, -EAFNOSUPPORT,
			   "run modprobe algif_"),
		cause_test("af_alg_in_a_container", SYS_socket, AF_ALG, EPERM,
			   SYSCTL_AS_IT_IS, -EPERM, "restricted by a sandbox"),
		cause_test("af_alg_under_a_security_module", SYS_bind, 0,
			   EACCES, SYSCTL_AS_IT_IS, -EPERM, "security policy"),
		cause_test("af_alg_restricted_by_the_sysctl", SYS_bind, 0,
			   ENOENT, SYSCTL_SET, -EPERM,
			   "crypto.af_alg_restrict"),
		cause_test("af_alg_turned_off_by_the_sysctl", SYS_socket,
			   AF_ALG, EAFNOSUPPORT, SYSCTL_SET, -EPERM,
			   "crypto.af_alg_restrict"),
		cause_test("a_sysctl_that_is_hidden_is_suspected", SYS_bind, 0,
			   ENOENT, SYSCTL_HIDDEN, -EAFNOSUPPORT,
			   "see that crypto.af_alg_restrict is 0"),
		cause_test("no_crypto_user", SYS_socket, AF_NETLINK,
			   EPROTONOSUPPORT, SYSCTL_AS_IT_IS, -EPROTONOSUPPORT,
			   "run modprobe crypto_user"),
		cause_test("no_netlink", SYS_socket, AF_NETLINK, EPERM,
			   SYSCTL_AS_IT_IS, -EPROTONOSUPPORT,
			   "allow NETLINK_CRYPTO"),
		library_test(keys_as_bytes_need_no_keyrings),
		library_test(importing_and_deriving_need_no_af_alg),
		library_test(tea1_needs_the_module_to_allow_it_too),
		library_test(the_module_is_missed_or_else_loaded_for_a_key),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
