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

#endif
