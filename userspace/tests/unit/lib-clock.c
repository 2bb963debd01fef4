// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A key in this process stays expired when the wall clock steps back. */
#include <tetrasec/wrap.h>
#include <time.h>
#include <unistd.h>

#include "tests/support/check.h"

static time_t wall_clock = 1800000000;

/* This takes the place of the C library's. */
time_t time(time_t *now)
{
	if (now)
		*now = wall_clock;
	return wall_clock;
}

static struct tetrasec_key hold_for(struct tetrasec *ctx, uint32_t seconds)
{
	const struct tetrasec_hold hold = { .timeout = seconds,
					    .flags = TETRASEC_HOLD_IN_PROCESS };
	struct tetrasec_key key = test_seeded_key(32, 1);

	assert_ok(ctx, tetrasec_key_add(ctx, "k2", &key, &key, &hold));
	return key;
}

static int use(struct tetrasec *ctx, const struct tetrasec_key *key)
{
	char role[TETRASEC_TEXT_SIZE];

	return tetrasec_key_describe(ctx, key, "role", role);
}

static void a_key_that_expired_unseen_stays_expired(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key brief = hold_for(ctx, 1),
			    lasting = hold_for(ctx, 600);

	usleep(1050000);
	wall_clock -= 3600;
	assert_error(ctx, use(ctx, &brief), -EKEYEXPIRED, "has expired");
	assert_ok(ctx, use(ctx, &lasting));
}

static void an_expiry_seen_through_a_child_stops_its_parent(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key parent = hold_for(ctx, 600), child;

	assert_ok(ctx, tetrasec_key_narrow(ctx, &parent, &child, NULL));
	wall_clock += 600;
	assert_error(ctx, use(ctx, &child), -EKEYEXPIRED, "has expired");
	wall_clock -= 600;
	assert_error(ctx, use(ctx, &parent), -EKEYEXPIRED, "has expired");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(a_key_that_expired_unseen_stays_expired),
		library_test(an_expiry_seen_through_a_child_stops_its_parent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
