// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What a call leaves of a key on the stack, in the vector registers and in
 * freed memory. A search finds copies, as bytes or hex. Comparing two calls
 * that differ only in their keys also finds round keys and cipher states.
 *
 * Link with: -Wl,--wrap=free
 */
#include <malloc.h>
#include <tetrasec/chain.h>

#include "core/held/policy.h"
#include "core/text.h"
#include "tests/support/check.h"

#define STACK_DEPTH 32768
#define PIECE 8

struct residue {
	u8 registers[4096] __attribute__((aligned(64)));
	u8 stack[STACK_DEPTH];
};

/* Static, so that the test itself puts no secret on the stack. */
static struct tetrasec *ctx;
static const struct tetra_alg *alg;
static struct tetrasec_key key, held;
static struct tetrasec_ksg *ksg;
static u8 message[TETRA_MAX_MESSAGE_SIZE], output[448];
static struct residue residue, first;
static unsigned int freed_secrets;
static int result;

static bool has_piece(const void *area, size_t size, const u8 *secret,
		      size_t len)
{
	static char hex[2 * PIECE];
	size_t at;

	for (at = 0; at + PIECE <= len; at += 2) {
		tetra_to_hex(hex, secret + at, PIECE);
		if (memmem(area, size, secret + at, PIECE) ||
		    memmem(area, size, hex, sizeof(hex)))
			return true;
	}
	return false;
}

void __real_free(void *block);
void __wrap_free(void *block);

void __wrap_free(void *block)
{
	if (block)
		freed_secrets += has_piece(block, malloc_usable_size(block),
					   key.bytes, key.size);
	__real_free(block);
}

/* Nothing may be called between @operation and the copy. */
static __attribute__((noinline, no_sanitize("address", "undefined"))) void
observe(int (*operation)(void))
{
	volatile u8 *below = __builtin_alloca(16);
	size_t i;

	/* The compiler must not know that this leaves the object. */
	__asm__("" : "+r"(below));
	below -= STACK_DEPTH;
	for (i = 0; i < STACK_DEPTH; i++)
		below[i] = 0;
	result = operation();
#ifdef __x86_64__
	if (__builtin_cpu_supports("avx"))
		__asm__ __volatile__("xsave %0"
				     : "+m"(residue.registers)
				     : "a"(0xe6), "d"(0));
	else
		__asm__ __volatile__("fxsave %0" : "+m"(residue.registers));
#endif
	for (i = 0; i < STACK_DEPTH; i++)
		residue.stack[i] = below[i];
}

static int start_generator(void)
{
	return tetrasec_ksg_new(ctx, "tetra-tea2", TETRASEC_MODE_BARE, &key,
				&ksg);
}

static void end_generator(void)
{
	tetrasec_ksg_free(ksg);
	ksg = NULL;
}

static size_t second_key_size(void)
{
	return alg ? tetra_fields[alg->message.role].size : 0;
}

static void choose_secrets(size_t key_size, u64 seed)
{
	bool generating = ksg;

	end_generator();
	key.size = key_size;
	test_fill(key.bytes, key.size, seed);
	memset(message, 0, sizeof(message));
	test_fill(message, second_key_size(), ~seed);
	if (generating)
		assert_ok(ctx, start_generator());
}

static bool leaves_a_copy(int (*operation)(void), size_t key_size)
{
	static u64 seed;

	choose_secrets(key_size, ++seed << 32);
	memset(&residue, 0, sizeof(residue));
	observe(operation);
	assert_true(!result || result == -EBADMSG || result == -EKEYREJECTED);
	return has_piece(&residue, sizeof(residue), key.bytes, key.size) ||
	       has_piece(&residue, sizeof(residue), message, second_key_size());
}

/* Fewer bytes than this are a counter or a saved register of the test's own. */
static bool depends_on_the_key(int (*operation)(void), size_t key_size)
{
	static int round;
	size_t i, differences = 0;

	for (round = 0; round < 3; round++) {
		first = residue;
		choose_secrets(key_size, round + 1);
		observe(operation);
	}
	for (i = 0; i < sizeof(residue); i++)
		differences += ((u8 *)&first)[i] != ((u8 *)&residue)[i];
	return differences >= PIECE;
}

static int run_by_name(void)
{
	return tetrasec_run(ctx, alg->name, &key, message, alg->message.size,
			    output, alg->digest.size);
}

static int run_typed(void)
{
	return tetrasec_ta13(ctx, &key, message, &held, NULL);
}

static int copy_and_destroy(void)
{
	return tetrasec_key_read(ctx, &key, &held) ?:
		       tetrasec_key_destroy(ctx, &held);
}

static int encrypt(void)
{
	return tetrasec_ecb_encrypt(ctx, TETRASEC_CIPHER_HURDLE, &key, output,
				    output, 8);
}

static int decrypt(void)
{
	return tetrasec_ecb_decrypt(ctx, TETRASEC_CIPHER_RIJNDAEL224, &key,
				    output, output, sizeof(output));
}

static int count(void)
{
	return tetrasec_ctr(ctx, TETRASEC_CIPHER_RIJNDAEL256, &key, message,
			    output, output, sizeof(output) - 1);
}

static int generate(void)
{
	static const struct tetrasec_iv iv;

	return tetrasec_ksg_stream(ksg, &iv, output, 432);
}

/* The second IV expands the key. */
static int generate_twice(void)
{
	return generate() ?: generate();
}

/* The rows share their inputs and their results, and still fill the lanes. */
static int run_rows(const struct tetrasec_step *step)
{
	static u8 rows[3];

	return tetrasec_chain_rows(ctx, step, 1, sizeof(*step), rows, 1,
				   sizeof(rows), NULL);
}

static int derive_in_lanes(void)
{
	static const struct tetrasec_step step = {
		.operation = "ta11",
		.key = &key,
		.message = message,
		.message_size = TETRASEC_RS_SIZE,
		.result = &held,
	};

	return run_rows(&step);
}

static int generate_in_lanes(void)
{
	static const struct tetrasec_iv iv;
	static const struct tetrasec_step step = {
		.operation = "tetra-tea2",
		.key = &key,
		.message = &iv,
		.message_size = sizeof(iv),
		.output = output,
		.output_size = 54,
	};

	return run_rows(&step);
}

static void check(int (*operation)(void), size_t key_size, const char *name)
{
	if (leaves_a_copy(operation, key_size))
		fail_msg("%s leaves a copy of its key", name);
	if (depends_on_the_key(operation, key_size))
		fail_msg("%s leaves what depends on its key", name);
}

/* Checks the algorithms that have one of @flags, or all. */
static void check_all(unsigned int flags)
{
	tetra_for_each_alg(alg)
		if (!flags || alg->flags & flags)
			check(run_by_name, alg->key.size, alg->name);
	alg = NULL;
	check(run_typed, 32, "tetrasec_ta13()");
	check(copy_and_destroy, 32, "tetrasec_key_read()");
	check(encrypt, 16, "HURDLE-II");
	check(decrypt, 32, "decryption");
	check(count, 32, "counter mode");
	check(derive_in_lanes, 16, "TAA1 in lanes");
	check(generate_in_lanes, 10, "a generator in lanes");
	assert_false(leaves_a_copy(start_generator, 10));
	check(generate, 10, "a generator");
	check(generate_twice, 10, "an expanded generator");
	end_generator();
}

static void end(void **state)
{
	tetrasec_free(ctx);
	*state = NULL;
	assert_int_equal(freed_secrets, 0);
}

static void no_implementation_leaves_a_key(void **state)
{
	const char *name;
	unsigned int i;

	ctx = *state;
	for (i = 0; (name = tetrasec_implementation_name(i)); i++) {
		if (tetrasec_set_implementation(ctx, name))
			assert_string_not_equal(name, "generic");
		else
			check_all(0);
	}
	end(state);
}

#if TEST_IN_KERNEL
static void the_kernel_back_end_leaves_no_key(void **state)
{
	ctx = *state;
	check_all(TETRA_GROUP);
	end(state);
}

static int import(void)
{
	static const struct tetrasec_hold hold = { .release = "k2" };

	return tetrasec_key_add(ctx, "k2", &key, &held, &hold);
}

static int import_and_read(void)
{
	return import() ?: tetrasec_key_read(ctx, &held, &held);
}

static int import_and_be_refused(void)
{
	return import() ?: tetrasec_ta13(ctx, &held, message, &held, NULL);
}

static int derive(void)
{
	static const struct tetrasec_hold hold;

	return tetrasec_ta13(ctx, &key, message, &held, &hold);
}

static void held_keys_leave_no_bytes(void **state)
{
	ctx = *state;
	assert_false(leaves_a_copy(import, 32));
	assert_false(leaves_a_copy(import_and_read, 32));
	assert_false(leaves_a_copy(import_and_be_refused, 32));
	assert_false(leaves_a_copy(derive, 32));
	end(state);
}
#endif

static __attribute__((noinline)) int plant(void)
{
	volatile u8 copy[512];
	size_t i;

	for (i = 0; i < sizeof(copy); i++)
		copy[i] = key.bytes[i % 16];
	return 0;
}

static void a_planted_key_is_found(void **state)
{
	u8 *block = malloc(16);

	assert_true(leaves_a_copy(plant, 16));
	assert_true(depends_on_the_key(plant, 16));
	memcpy(block, key.bytes, 16);
	__wrap_free(block);
	assert_int_equal(freed_secrets, 1);
	freed_secrets = 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
#if TEST_IN_KERNEL
		library_test(the_kernel_back_end_leaves_no_key),
		library_test(held_keys_leave_no_bytes),
#endif
		/* In the guest too, where the code is optimised as it ships. */
		cmocka_unit_test_setup_teardown(no_implementation_leaves_a_key,
						test_open_builtin, test_close),
		cmocka_unit_test(a_planted_key_is_found),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
