// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The self-test must notice a wrong result from any one call that it makes.
 *
 * Link with: -Wl,--wrap=tetra_rijndael_encrypt,--wrap=tetra_rijndael_decrypt
 * Link with: -Wl,--wrap=tetra_rijndael_ctr,--wrap=tetra_generic_invert
 * Link with: -Wl,--wrap=tetra_rijndael_encrypt_once
 * Link with: -Wl,--wrap=tetra_rijndael_decrypt_once
 * Link with: -Wl,--wrap=tetra_alg_run,--wrap=tetra_tea_xor
 * Link with: -Wl,--wrap=tetra_generator_start
 */
#include <limits.h>
#include <tetrasec/chain.h>

#include "core/alg/table.h"
#include "core/alg/generator.h"
#include "core/cipher/rijndael/generic.h"
#include "tests/support/check.h"

/* The results from @first to @last go wrong. An algorithm counts as one. */
static struct {
	unsigned int results, first, last;
	bool in_algorithm;
} fault;

static void plan_fault(unsigned int first, unsigned int last)
{
	fault.results = 0;
	fault.first = first;
	fault.last = last;
}

static bool spoil(u8 *result)
{
	if (fault.in_algorithm || ++fault.results < fault.first ||
	    fault.results > fault.last)
		return false;
	*result ^= 1;
	return true;
}

__typeof__(tetra_rijndael_encrypt) __real_tetra_rijndael_encrypt,
	__wrap_tetra_rijndael_encrypt;
__typeof__(tetra_rijndael_decrypt) __real_tetra_rijndael_decrypt,
	__wrap_tetra_rijndael_decrypt;
__typeof__(tetra_rijndael_ctr) __real_tetra_rijndael_ctr,
	__wrap_tetra_rijndael_ctr;
__typeof__(tetra_rijndael_encrypt_once) __real_tetra_rijndael_encrypt_once,
	__wrap_tetra_rijndael_encrypt_once;
__typeof__(tetra_rijndael_decrypt_once) __real_tetra_rijndael_decrypt_once,
	__wrap_tetra_rijndael_decrypt_once;
__typeof__(tetra_generic_invert) __real_tetra_generic_invert,
	__wrap_tetra_generic_invert;
__typeof__(tetra_alg_run) __real_tetra_alg_run, __wrap_tetra_alg_run;
__typeof__(tetra_generator_start) __real_tetra_generator_start,
	__wrap_tetra_generator_start;
__typeof__(tetra_tea_xor) __real_tetra_tea_xor, __wrap_tetra_tea_xor;

void __wrap_tetra_rijndael_encrypt(const struct tetra_rijndael *ctx, u8 *dst,
				   const u8 *src, size_t blocks)
{
	__real_tetra_rijndael_encrypt(ctx, dst, src, blocks);
	spoil(dst);
}

void __wrap_tetra_rijndael_decrypt(const struct tetra_rijndael *ctx, u8 *dst,
				   const u8 *src, size_t blocks)
{
	__real_tetra_rijndael_decrypt(ctx, dst, src, blocks);
	spoil(dst);
}

void __wrap_tetra_rijndael_ctr(const struct tetra_rijndael *ctx, u8 *dst,
			       const u8 *src, size_t len, u8 *counter)
{
	__real_tetra_rijndael_ctr(ctx, dst, src, len, counter);
	spoil(dst);
	spoil(dst + len - 1);
	spoil(counter + ctx->block_size - 1);
}

void __wrap_tetra_rijndael_encrypt_once(const struct tetra_impl *impl,
					unsigned int block_size, const u8 *key,
					size_t key_len, u8 *block)
{
	__real_tetra_rijndael_encrypt_once(impl, block_size, key, key_len,
					   block);
	spoil(block);
}

void __wrap_tetra_rijndael_decrypt_once(const struct tetra_impl *impl,
					unsigned int block_size, const u8 *key,
					size_t key_len, u8 *block)
{
	__real_tetra_rijndael_decrypt_once(impl, block_size, key, key_len,
					   block);
	spoil(block);
}

void __wrap_tetra_generic_invert(u8 *dec, const u8 *enc, size_t block_size,
				 unsigned int rounds)
{
	__real_tetra_generic_invert(dec, enc, block_size, rounds);
	spoil(dec);
}

/* A manipulated seal goes wrong by being accepted. */
int __wrap_tetra_alg_run(const struct tetra_alg *alg,
			 const struct tetra_impl *impl, const u8 *key,
			 const u8 *message, u8 *digest)
{
	int err;

	fault.in_algorithm = true;
	err = __real_tetra_alg_run(alg, impl, key, message, digest);
	fault.in_algorithm = false;
	return spoil(digest) ? 0 : err;
}

int __wrap_tetra_generator_start(struct tetra_tea *stream,
				 enum tetra_tea_variant variant,
				 enum tetra_mode mode, const u8 *key,
				 const u8 *iv)
{
	int err = __real_tetra_generator_start(stream, variant, mode, key, iv);
	u8 unused = 0;

	return spoil(&unused) ? -EINVAL : err;
}

void __wrap_tetra_tea_xor(struct tetra_tea *stream, u8 *dst, const u8 *src,
			  size_t len)
{
	__real_tetra_tea_xor(stream, dst, src, len);
	spoil(dst);
}

static void any_wrong_result_fails_the_selftest(void **state)
{
	struct tetrasec *ctx = *state;
	unsigned int results;
	const char *name;

	/* The lanes are tested once in a process, and so are not counted here. */
	assert_int_not_equal(tetrasec_lanes(ctx), 0);
	for (unsigned int i = 0; (name = tetrasec_implementation_name(i));
	     i++) {
		plan_fault(0, 0);
		assert_ok(ctx, tetrasec_set_implementation(ctx, name));
		plan_fault(0, 0);
		assert_ok(ctx, tetrasec_selftest(ctx));
		results = fault.results;
		assert_true(results > 2 * TETRA_NR_ALGS);

		for (unsigned int n = 1; n <= results; n++) {
			plan_fault(n, n);
			assert_error(ctx, tetrasec_selftest(ctx), -EIO,
				     "gave a wrong answer");
		}
	}
}

static void an_implementation_that_fails_is_passed_over(void **state)
{
	const char *next = tetrasec_implementation_name(1);
	char driver[TETRASEC_TEXT_SIZE];
	struct tetrasec *ctx = *state;

	if (!next) {
		skip();
		return;
	}
	plan_fault(1, 1);
	assert_ok(ctx, tetrasec_driver(ctx, "ta13", driver));
	assert_non_null(strstr(driver, next));
}

static void nothing_runs_if_every_implementation_fails(void **state)
{
	struct tetrasec_key k2 = test_seeded_key(TETRASEC_K2_SIZE, 1), out;
	const uint8_t rs[TETRASEC_RS_SIZE] = { 0 };
	struct tetrasec *ctx = *state;

	plan_fault(1, UINT_MAX);
	assert_error(ctx, tetrasec_ta13(ctx, &k2, rs, &out, NULL), -ENOENT,
		     "does not work on this CPU");
	assert_error(ctx, tetrasec_set_implementation(ctx, "generic"), -ENOENT,
		     "generic implementation does not work");
}

static unsigned int widest_lanes(void)
{
	const struct tetra_lanes *const *lanes;

	tetra_for_each_lanes(lanes)
		if ((*lanes)->supported())
			return (*lanes)->width;
	return 1;
}

static void spoil_the_first_lanes(void **state)
{
	struct tetrasec *ctx = tetrasec_new(TETRASEC_BACKEND_BUILTIN);

	plan_fault(1, 1);
	assert_true(tetrasec_lanes(ctx) < widest_lanes());
	assert_error(ctx, tetrasec_selftest(ctx), -EIO, "gave a wrong answer");
	tetrasec_free(ctx);
}

/* This comes first, since a process chooses its lanes once. */
static void lanes_that_fail_are_left_out_and_reported(void **state)
{
	if (widest_lanes() == 1)
		skip();
	test_in_child(spoil_the_first_lanes, state);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(lanes_that_fail_are_left_out_and_reported),
		library_test(any_wrong_result_fails_the_selftest),
		library_test(an_implementation_that_fails_is_passed_over),
		library_test(nothing_runs_if_every_implementation_fails),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
