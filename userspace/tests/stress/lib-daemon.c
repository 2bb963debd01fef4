// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A daemon without privileges, to which root has left K2 as a held key.
 *
 * Transport: afalg device
 */
#define TEST_IN_KERNEL 1

#include <stdlib.h>
#include <unistd.h>

#include "tests/support/check.h"

#define AUTHENTICATIONS 20000

struct challenge {
	uint8_t rs[TETRASEC_RS_SIZE];
	uint8_t rand1[TETRASEC_RAND_SIZE], rand2[TETRASEC_RAND_SIZE];
};

struct answer {
	uint8_t res1[TETRASEC_RES_SIZE], res2[TETRASEC_RES_SIZE];
	struct tetrasec_key dckx;
};

static struct answer authenticate(struct tetrasec *ctx,
				  const struct tetrasec_key *k2,
				  const struct challenge *c,
				  const struct tetrasec_hold *hold)
{
	struct tetrasec_key session, dckx;
	struct answer answer;

	assert_ok(ctx, tetrasec_ta13(ctx, k2, c->rs, &session, hold));
	assert_ok(ctx, tetrasec_ta15(ctx, &session, c->rand1, answer.res1));
	assert_ok(ctx, tetrasec_ta23(ctx, &session, c->rand2, answer.res2));
	assert_ok(ctx, tetrasec_ta14(ctx, &session, c->rand1, c->rand2, &dckx,
				     hold));
	assert_ok(ctx, tetrasec_key_destroy(ctx, &session));
	assert_ok(ctx, tetrasec_key_read(ctx, &dckx, &answer.dckx));
	assert_ok(ctx, tetrasec_key_destroy(ctx, &dckx));
	return answer;
}

static void serve(void **state)
{
	struct tetrasec *ctx = *state,
			*mobile = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	struct tetrasec_key master, k2 = test_seeded_key(TETRASEC_K2_SIZE, 0);
	const struct tetrasec_hold hold = { 0 };
	int32_t *serials = NULL;
	struct test_quota before;
	uint64_t i;

	test_hold(ctx, "master", "k2", k2, "", "dckx");
	test_become_user();
	assert_ok(ctx, tetrasec_key_find(ctx, 0, "master", &master));
	before = test_settled_quota();

	for (i = 1; i <= test_rounds(AUTHENTICATIONS); i++) {
		struct challenge challenge;
		struct answer ours, theirs;

		test_fill(&challenge, sizeof(challenge), i);
		ours = authenticate(ctx, &master, &challenge, &hold);
		theirs = authenticate(mobile, &k2, &challenge, NULL);
		assert_memory_equal(&ours, &theirs, sizeof(ours));
		/* At a steady pace the collector runs between two calls. */
		usleep(1000);
	}
	assert_int_equal(tetrasec_key_list(ctx, 0, &serials), 1);
	free(serials);
	assert_quota_returns(before);
	tetrasec_free(mobile);
}

static void thousands_of_authentications_fit_a_quota_of_200_keys(void **state)
{
	assert_int_equal(system("grep -qx 200 /proc/sys/kernel/keys/maxkeys"),
			 0);
	test_in_child(serve, state);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(
			thousands_of_authentications_fit_a_quota_of_200_keys),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
