// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rows that run side by side give what they would one after another. */
#include <tetrasec/chain.h>

#include "core/base.h"
#include "tests/support/check.h"

/* Two groups of the widest vector, and a few more. */
#define NR_ROWS 131
#define SLOT_SIZE 54

#define RUN_ROWS(ctx, steps, count, done)                                    \
	tetrasec_chain_rows(ctx, steps, ARRAY_SIZE(steps), sizeof(*(steps)), \
			    rows, sizeof(*rows), count, done)

static struct row {
	struct tetrasec_key key, kso, result;
	uint8_t seed[TETRASEC_RS_SIZE], res1[TETRASEC_RES_SIZE];
	/* A sealed SCK and its version; or a version and a number. */
	uint8_t message[TETRASEC_SEALED_SIZE + 2], sckn;
	struct tetrasec_iv iv;
	uint8_t kss[SLOT_SIZE];
} rows[NR_ROWS + 1];

/* The model: one call at a time, on bytes, in this process. */
static struct tetrasec *radio;

static void fill_rows(size_t key_size)
{
	size_t i;

	memset(rows, 0, sizeof(rows));
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		rows[i].key = test_seeded_key(key_size, i);
		test_fill(rows[i].seed, sizeof(rows[i].seed), ~i);
	}
}

static struct tetrasec_hold holding(struct tetrasec *ctx, const char *allow,
				    const char *release)
{
	struct tetrasec_hold hold = { .allow = allow, .release = release };

	if (!TEST_IN_KERNEL)
		hold.flags = TETRASEC_HOLD_IN_PROCESS;
	else if (tetrasec_transport_in_use(ctx) == TETRASEC_TRANSPORT_DEVICE)
		hold.flags = TETRASEC_HOLD_TRANSIENT;
	return hold;
}

static void hold_key(struct tetrasec *ctx, struct tetrasec_key *key,
		     const char *role, const char *allow, const char *release)
{
	const struct tetrasec_hold hold = holding(ctx, allow, release);

	assert_ok(ctx, tetrasec_key_add(ctx, role, key, key, &hold));
}

static void assert_authenticated(struct tetrasec *ctx, const struct row *row,
				 size_t k_seed)
{
	struct tetrasec_key key = test_seeded_key(TETRASEC_K_SIZE, k_seed);
	uint8_t res1[TETRASEC_RES_SIZE];

	assert_ok(radio, tetrasec_ta11(radio, &key, row->seed, &key, NULL));
	assert_ok(radio,
		  tetrasec_ta12(radio, &key, row->seed, res1, &key, NULL));
	assert_memory_equal(row->res1, res1, sizeof(res1));
	assert_same_key(ctx, &row->result, &key);
}

static void assert_untouched(const struct row *row)
{
	static const struct row empty;

	assert_memory_equal(&row->result, &empty.result, sizeof(empty.result));
	assert_memory_equal(row->res1, empty.res1, sizeof(empty.res1));
	assert_memory_equal(row->kss, empty.kss, sizeof(empty.kss));
}

static int authenticate(struct tetrasec *ctx, const struct tetrasec_key *k,
			const struct tetrasec_hold *hold, size_t count,
			size_t *done)
{
	const struct tetrasec_step steps[] = {
		{ .operation = "ta11",
		  .key = k,
		  .message = rows->seed,
		  .message_size = sizeof(rows->seed),
		  .result = hold ? &rows->kso : NULL,
		  .hold = hold },
		{ .operation = "ta12",
		  .key_from = 1,
		  .message = rows->seed,
		  .message_size = sizeof(rows->seed),
		  .output = rows->res1,
		  .output_size = sizeof(rows->res1),
		  .result = &rows->result,
		  .hold = hold },
	};

	return RUN_ROWS(ctx, steps, count, done);
}

static void the_lanes_are_counted(void **state)
{
	unsigned int lanes = tetrasec_lanes(*state);

	if (TEST_IN_KERNEL &&
	    tetrasec_transport_in_use(*state) == TETRASEC_TRANSPORT_AFALG)
		assert_int_equal(lanes, 1);
	else
		assert_int_equal(lanes, tetrasec_lanes(radio));
#ifdef __x86_64__
	if (__builtin_cpu_supports("avx2"))
		assert_in_range(tetrasec_lanes(radio), 32, 64);
#endif
}

static void any_count_of_rows_is_right(void **state)
{
	static const size_t counts[] = { 1,  2,	 15, 16, 17, 31,
					 32, 33, 63, 64, 65, NR_ROWS };
	size_t i, row, done;

	for (i = 0; i < ARRAY_SIZE(counts); i++) {
		fill_rows(TETRASEC_K_SIZE);
		assert_ok(*state, authenticate(*state, &rows->key, NULL,
					       counts[i], &done));
		assert_int_equal(done, counts[i]);
		for (row = 0; row < done; row++)
			assert_authenticated(*state, &rows[row], row);
		assert_untouched(&rows[done]);
	}
}

static void each_row_has_its_own_key_stream(void **state)
{
	const struct tetrasec_step steps[] = {
		{ .operation = "tetra-tea3",
		  .mode = TETRASEC_MODE_TB5,
		  .key = &rows->key,
		  .message = &rows->iv,
		  .message_size = sizeof(rows->iv),
		  .output = rows->kss,
		  .output_size = SLOT_SIZE },
	};
	struct tetrasec_ksg *ksg;
	uint8_t kss[SLOT_SIZE];
	size_t i, done;

	fill_rows(TETRASEC_CK_SIZE);
	for (i = 0; i < NR_ROWS; i++)
		rows[i].iv = (struct tetrasec_iv){
			.iv = i * 999331, .cn = i, .cc = i % 64, .la = 7 * i
		};
	rows[70].iv.cc = 64;
	assert_error(*state, RUN_ROWS(*state, steps, NR_ROWS, &done), -EINVAL,
		     "cc");
	assert_int_equal(done, 70);
	for (i = 0; i < done; i++) {
		assert_ok(radio, tetrasec_ksg_new(radio, "tetra-tea3",
						  TETRASEC_MODE_TB5,
						  &rows[i].key, &ksg));
		assert_ok(radio, tetrasec_ksg_stream(ksg, &rows[i].iv, kss,
						     8 * SLOT_SIZE));
		assert_memory_equal(rows[i].kss, kss, SLOT_SIZE);
		tetrasec_ksg_free(ksg);
	}
	for (; i < NR_ROWS; i++)
		assert_untouched(&rows[i]);
}

static void seal_each_row(void)
{
	struct tetrasec_key kso, sck = test_seeded_key(TETRASEC_CK_SIZE, 999);
	size_t i;

	fill_rows(TETRASEC_K_SIZE);
	for (i = 0; i < NR_ROWS; i++) {
		assert_ok(radio, tetrasec_ta41(radio, &rows[i].key,
					       rows[i].seed, &kso, NULL));
		assert_ok(radio, tetrasec_ta51(radio, &kso, &sck, 0, i % 32,
					       rows[i].message));
	}
}

/* The later row fails at an earlier step, and so is the first that a group meets. */
static void the_first_bad_row_gives_the_error(void **state)
{
	const struct tetrasec_step steps[] = {
		{ .operation = "ta41",
		  .key = &rows->key,
		  .message = rows->seed,
		  .message_size = sizeof(rows->seed) },
		{ .operation = "ta52",
		  .key_from = 1,
		  .message = rows->message,
		  .message_size = sizeof(rows->message),
		  .output = &rows->sckn,
		  .output_size = 1,
		  .result = &rows->result },
	};
	struct tetrasec_key sck = test_seeded_key(TETRASEC_CK_SIZE, 999);
	size_t i, done;

	seal_each_row();
	for (i = 0; i < 12; i++)
		hold_key(*state, &rows[i].key, "k",
			 i == 9 ? "ta52" : "ta41,ta52", "sck,gck,gsko");
	rows[5].message[3] ^= 1;
	assert_error(*state, RUN_ROWS(*state, steps, 12, &done), -EBADMSG,
		     "manipulated");
	assert_int_equal(done, 5);
	assert_untouched(&rows[6]);

	rows[5].message[3] ^= 1;
	assert_error(*state, RUN_ROWS(*state, steps, 12, &done), -EKEYREJECTED,
		     "ta41");
	assert_int_equal(done, 9);
	for (i = 0; i < done; i++) {
		assert_same_key(*state, &rows[i].result, &sck);
		assert_int_equal(rows[i].sckn, i);
	}
	assert_untouched(&rows[9]);
	assert_untouched(&rows[10]);
}

/* The kernel collects keys in keyrings in its own time, so they are not counted. */
static uint64_t transient_keys(struct tetrasec *ctx)
{
	uint64_t count;

	assert_ok(ctx, tetrasec_counter(ctx, "transient_keys", &count));
	return count;
}

static void each_new_key_is_tied_to_its_own_row(void **state)
{
	const struct tetrasec_hold hold = holding(*state, NULL, NULL);
	struct tetrasec *ctx = *state;
	struct tetrasec_key bytes;
	uint64_t before = 0;
	size_t i, done;

	fill_rows(TETRASEC_K_SIZE);
	for (i = 0; i < 10; i++)
		hold_key(ctx, &rows[i].key, "k", NULL, "dck1");
	assert_ok(ctx, tetrasec_key_revoke(ctx, &rows[7].key));
	if (hold.flags & TETRASEC_HOLD_TRANSIENT)
		before = transient_keys(ctx);
	assert_error(ctx, authenticate(ctx, &rows->key, &hold, 10, &done),
		     -EKEYREVOKED, "revoked");
	assert_int_equal(done, 7);
	assert_untouched(&rows[8]);
	if (hold.flags & TETRASEC_HOLD_TRANSIENT)
		assert_int_equal(transient_keys(ctx), before + 2 * done);

	assert_ok(ctx, tetrasec_key_revoke(ctx, &rows[3].key));
	for (i = 0; i < done; i++) {
		if (i == 3)
			assert_error(ctx,
				     tetrasec_key_read(ctx, &rows[i].result,
						       &bytes),
				     -EKEYREVOKED, "revoked");
		else
			assert_authenticated(ctx, &rows[i], i);
	}
}

static void a_policy_holds_in_every_lane(void **state)
{
	struct tetrasec *ctx = *state;
	size_t i, done;

	fill_rows(TETRASEC_K_SIZE);
	for (i = 0; i < 6; i++)
		hold_key(ctx, &rows[i].key, "k", NULL, i == 4 ? NULL : "dck1");
	assert_error(ctx, authenticate(ctx, &rows->key, NULL, 6, &done),
		     -EKEYREJECTED, "dck1");
	assert_int_equal(done, 4);
	assert_untouched(&rows[4]);
	assert_untouched(&rows[5]);
}

static int open_radio(void **state)
{
	radio = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	return !radio;
}

static int close_radio(void **state)
{
	tetrasec_free(radio);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(the_lanes_are_counted),
		library_test(any_count_of_rows_is_right),
		library_test(each_row_has_its_own_key_stream),
		library_test(the_first_bad_row_gives_the_error),
		library_test(each_new_key_is_tied_to_its_own_row),
		library_test(a_policy_holds_in_every_lane),
	};

	return cmocka_run_group_tests(tests, open_radio, close_radio);
}
