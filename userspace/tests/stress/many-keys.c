// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Ten thousand keys at once, as root. */
#include <time.h>

#include "tests/guest/raw-table.h"

#define NR_KEYS 10000
#define SAMPLE 1000

/* In uses of a key given as bytes, so that a busy host does not matter. */
struct cost {
	double derive, use;
};

static struct vector ta13;
static int keys[NR_KEYS];

static double seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

/* Derives and uses SAMPLE keys. The times are sums, as the clock may be coarse. */
static struct cost add_keys(int k2, int *sample)
{
	double derive = 0, use = 0, plain = 0;
	int tfm = bind_template(algorithm("ta15"));
	int op = must(alg_accept(tfm, ta13.digest));
	struct bytes rand1 = seeded(10, 1), res1;
	struct text rs = to_hex(ta13.message);

	assert_int_equal(hash_run(op, rand1, &res1), 0);
	close(op);
	for (size_t i = 0; i < SAMPLE; i++) {
		double start = seconds();

		sample[i] = must(key_add("ta13 parent=%d rs=%s", k2, rs.at));
		derive += seconds() - start;

		start = seconds();
		assert_int_equal(keyed_check(tfm, held(sample[i]), rand1, res1),
				 0);
		use += seconds() - start;

		start = seconds();
		assert_int_equal(keyed_check(tfm, ta13.digest, rand1, res1), 0);
		plain += seconds() - start;
	}
	close(tfm);
	return (struct cost){ derive / plain, use / plain };
}

/* How many keys root owns. */
static int count_keys(void)
{
	FILE *file = fopen("/proc/key-users", "r");
	int count = -1;

	assert_non_null(file);
	assert_int_equal(fscanf(file, " 0: %*d %d", &count), 1);
	fclose(file);
	return count;
}

static void ten_thousand_keys_neither_slow_nor_leak(void **state)
{
	int before = count_keys(),
	    k2 = must(key_add("k2 %s", to_hex(ta13.key).at));
	struct cost first = add_keys(k2, keys), last = first;

	for (size_t i = SAMPLE; i < NR_KEYS; i += SAMPLE)
		last = add_keys(k2, keys + i);
	printf("# first thousand: derive %.2f, use %.2f\n", first.derive,
	       first.use);
	printf("# last thousand: derive %.2f, use %.2f\n", last.derive,
	       last.use);
	/* A cost in step with the number of keys would be 19 times as much. */
	assert_true(last.derive < 4 * first.derive && last.use < 4 * first.use);

	must(key_call(KEYCTL_REVOKE, k2, 0, 0));
	for (size_t i = 0; i < NR_KEYS; i++)
		assert_string_equal(key_read(keys[i]).at, "EKEYREVOKED");

	must(key_call(KEYCTL_CLEAR, KEY_SPEC_SESSION_KEYRING, 0, 0));
	for (int tries = 0; count_keys() > before; tries++) {
		assert_true(tries < 600);
		usleep(100000);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ten_thousand_keys_neither_slow_nor_leak),
	};

	ta13 = first_vector(algorithm("ta13"));
	return cmocka_run_group_tests(tests, NULL, NULL);
}
