/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* cmocka, and what tests of the library keep needing beside it. */
#ifndef TETRA_TESTS_CHECK_H
#define TETRA_TESTS_CHECK_H

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>
#include <tetrasec.h>

/* A failure shows the library's text. */
#define assert_ok(ctx, call) assert_error(ctx, call, 0, "")

/* @call gives @err, and the library's text contains @words. */
#define assert_error(ctx, call, err, words) \
	check_result(ctx, call, err, words, __FILE__, __LINE__)

void check_result(struct tetrasec *ctx, int got, int err, const char *words,
		  const char *file, int line);

/* Both keys are bytes, or held and released, and are the same. */
void assert_same_key(struct tetrasec *ctx, const struct tetrasec_key *a,
		     const struct tetrasec_key *b);

/* Returns the number of bytes. Bad hex, or more than @room, fails the test. */
size_t test_unhex(uint8_t *bytes, size_t room, const char *hex);

struct tetrasec_key test_key(const char *hex);

/* The same @seed gives the same bytes. */
void test_fill(void *bytes, size_t size, uint64_t seed);
struct tetrasec_key test_seeded_key(size_t size, uint64_t seed);

/* Fixtures that leave a struct tetrasec * in cmocka's state. */
int test_open_builtin(void **state);
int test_open_kernel(void **state);
int test_close(void **state);

/*
 * A test for both back ends is written once, in unit/. Its namesake in guest/
 * defines TEST_IN_KERNEL as 1 and includes it.
 */
#ifndef TEST_IN_KERNEL
#define TEST_IN_KERNEL 0
#endif

#define library_test(test)                                                   \
	cmocka_unit_test_setup_teardown(                                     \
		test, TEST_IN_KERNEL ? test_open_kernel : test_open_builtin, \
		test_close)

/* Imports @key into the session keyring, under @name or a random one. */
struct tetrasec_key test_hold(struct tetrasec *ctx, const char *name,
			      const char *role, struct tetrasec_key key,
			      const char *allow, const char *release);

/* Runs @body in a child process, where a failed assertion fails the test. */
void test_in_child(void (*body)(void **state), void **state);

/* Leaves root for good, but not its session keyring. For a child process. */
void test_become_user(void);

/* What the caller's user has of the key quota, once the collector is done. */
struct test_quota {
	unsigned long keys, bytes;
};

struct test_quota test_settled_quota(void);
void assert_quota_returns(struct test_quota before);

/* Skips the test on a kernel that refuses AF_ALG. */
void test_need_af_alg(void);

/* The rounds of a long run: @whole, or a tenth of that on the slowest kernels. */
unsigned int test_rounds(unsigned int whole);

/* Has a system call fail with @err; if @first is not 0, only for that argument. */
void test_deny(int call, int first, int err);

#endif
