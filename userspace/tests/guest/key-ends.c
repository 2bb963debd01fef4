// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How keys under a kek end: by damage, expiry, revocation and zeroising. */
#define TEST_IN_KERNEL 1

#include <keyutils.h>
#include <stdlib.h>
#include <tetrasec/wrap.h>
#include <time.h>
#include <unistd.h>

#include "tests/support/check.h"

#define HOUR 3600L

static const struct tetrasec_hold plain, for_an_hour = { .timeout = HOUR };
static const uint8_t seed[10];

static struct tetrasec_key add_kek(struct tetrasec *ctx)
{
	return test_hold(ctx, NULL, "kek", test_seeded_key(32, 1),
			 "enrol,generate,rewrap,ta42,tetra-tea2", "");
}

static struct tetrasec_key generate(struct tetrasec *ctx,
				    const struct tetrasec_key *kek,
				    const char *role,
				    const struct tetrasec_hold *hold)
{
	struct tetrasec_key key;

	assert_ok(ctx, tetrasec_key_generate(ctx, kek, role, &key, hold));
	return key;
}

static struct tetrasec_key derive(struct tetrasec *ctx,
				  const struct tetrasec_key *k2)
{
	struct tetrasec_key key;

	assert_ok(ctx, tetrasec_key_derive(ctx, "ta42", k2, NULL, seed,
					   sizeof(seed), &key, &plain));
	return key;
}

/* Any key of a domain that still works can be wrapped. */
static int use(struct tetrasec *ctx, const struct tetrasec_key *key)
{
	struct tetrasec_wrapped wrapped;

	return tetrasec_key_wrap(ctx, key, NULL, &wrapped);
}

static struct tetrasec_key store_and_load(struct tetrasec *ctx,
					  const struct tetrasec_key *key,
					  const struct tetrasec_key *kek,
					  const struct tetrasec_hold *hold)
{
	struct tetrasec_wrapped wrapped;
	struct tetrasec_key back;

	assert_ok(ctx, tetrasec_key_wrap(ctx, key, NULL, &wrapped));
	assert_ok(ctx,
		  tetrasec_key_unwrap(ctx, kek, NULL, &wrapped, &back, hold));
	return back;
}

static long long expiry_of(struct tetrasec *ctx, const struct tetrasec_key *key)
{
	char text[TETRASEC_TEXT_SIZE];

	assert_ok(ctx, tetrasec_key_describe(ctx, key, "expiry", text));
	return strtoll(text, NULL, 10);
}

static void step_clock(time_t seconds)
{
	struct timespec now;

	assert_int_equal(clock_gettime(CLOCK_REALTIME, &now), 0);
	now.tv_sec += seconds;
	assert_int_equal(clock_settime(CLOCK_REALTIME, &now), 0);
}

static void every_bit_of_a_wrapped_key_counts(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key back, kek = add_kek(ctx);
	struct tetrasec_key key = generate(ctx, &kek, "sck", &for_an_hour);
	struct tetrasec_wrapped wrapped;
	size_t bit;

	assert_ok(ctx, tetrasec_key_wrap(ctx, &key, "sck 1", &wrapped));
	for (bit = 0; bit < 8UL * wrapped.size; bit++) {
		struct tetrasec_wrapped bad = wrapped;

		bad.bytes[bit / 8] ^= 1 << bit % 8;
		assert_error(ctx,
			     tetrasec_key_unwrap(ctx, &kek, "sck 1", &bad,
						 &back, NULL),
			     -EBADMSG, bit < 8 ? "format version" : "damaged");
	}
	assert_ok(ctx, tetrasec_key_unwrap(ctx, &kek, "sck 1", &wrapped, &back,
					   NULL));
}

static void nothing_puts_off_an_expiry(void **state)
{
	const struct tetrasec_hold longer = { .timeout = 9 * HOUR };
	struct tetrasec *ctx = *state;
	struct tetrasec_key kek = add_kek(ctx), keys[5], back;
	struct tetrasec_wrapped wrapped;
	time_t start = time(NULL);
	int errors[6];
	size_t i;

	keys[0] = generate(ctx, &kek, "k2", &for_an_hour);
	keys[1] = derive(ctx, &keys[0]);
	assert_ok(ctx, tetrasec_key_narrow(ctx, &keys[0], &keys[2], &longer));
	keys[3] = store_and_load(ctx, &keys[1], &kek, &longer);
	assert_ok(ctx, tetrasec_key_wrap(ctx, &keys[0], NULL, &wrapped));
	assert_ok(ctx, tetrasec_key_rewrap(ctx, &kek, &kek, NULL, &wrapped,
					   &wrapped));
	assert_ok(ctx, tetrasec_key_unwrap(ctx, &kek, NULL, &wrapped, &keys[4],
					   NULL));

	assert_in_range(expiry_of(ctx, keys), start + HOUR, time(NULL) + HOUR);
	for (i = 0; i < 5; i++) {
		assert_int_equal(expiry_of(ctx, &keys[i]),
				 expiry_of(ctx, keys));
		assert_int_equal(keyctl_set_timeout(keys[i].serial, 0), 0);
	}

	/* The clock goes back before any assertion can end the test. */
	step_clock(2 * HOUR);
	for (i = 0; i < 5; i++)
		errors[i] = use(ctx, &keys[i]);
	errors[5] = tetrasec_key_unwrap(ctx, &kek, NULL, &wrapped, &back, NULL);
	/* A guest with no RTC boots at time 0, and cannot be set to before it. */
	step_clock(1 - 2 * HOUR);
	for (i = 0; i < 6; i++)
		assert_int_equal(errors[i], -EKEYEXPIRED);
	assert_error(ctx, use(ctx, keys), -EKEYEXPIRED, "expired");
}

/* The clock passes every expiry and comes back, and nobody looks at a key meanwhile. */
static void make_an_excursion(time_t seconds)
{
	step_clock(seconds);
	step_clock(1 - seconds);
}

static void stepping_back_revives_no_key(void **state)
{
	const struct tetrasec_hold transient = {
		.timeout = HOUR, .flags = TETRASEC_HOLD_TRANSIENT
	};
	const struct tetrasec_hold longer = { .timeout = 9 * HOUR };
	struct tetrasec *ctx = *state;
	struct tetrasec_key kek = add_kek(ctx), keys[5], lasting, parent;
	size_t i, count = 4;

	/* An expiry of its own, a keyring's timeout of each kind, and a parent's. */
	keys[0] = generate(ctx, &kek, "k2", &for_an_hour);
	assert_int_equal(keyctl_set_timeout(keys[0].serial, 0), 0);
	lasting = generate(ctx, &kek, "k2", &longer);
	assert_ok(ctx,
		  tetrasec_key_narrow(ctx, &lasting, &keys[1], &for_an_hour));
	keys[2] = generate(ctx, &kek, "k2", &plain);
	assert_int_equal(keyctl_set_timeout(keys[2].serial, HOUR), 0);
	parent = generate(ctx, &kek, "k2", &plain);
	keys[3] = derive(ctx, &parent);
	assert_int_equal(keyctl_set_timeout(parent.serial, HOUR), 0);
	if (tetrasec_transport_in_use(ctx) == TETRASEC_TRANSPORT_DEVICE)
		assert_ok(ctx, tetrasec_key_narrow(ctx, &lasting,
						   &keys[count++], &transient));

	make_an_excursion(2 * HOUR);
	/* A second step back, from an earlier time, must not hide the first. */
	make_an_excursion(60);
	for (i = 0; i < count; i++)
		assert_error(ctx, use(ctx, &keys[i]), -EKEYEXPIRED, "expired");
	assert_int_equal(keyctl_set_timeout(keys[2].serial, 0), 0);
	assert_error(ctx, use(ctx, &keys[2]), -EKEYEXPIRED, "expired");
	assert_ok(ctx, use(ctx, &lasting));
}

static void a_clock_that_was_far_ahead_harms_no_later_timeout(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key kek = add_kek(ctx), key;

	make_an_excursion(20L * 365 * 24 * HOUR);
	key = generate(ctx, &kek, "k2", &for_an_hour);
	assert_ok(ctx, use(ctx, &key));
	/* By now the module has checked the older keys. */
	sleep(1);
	assert_int_equal(keyctl_set_timeout(kek.serial, HOUR), 0);
	assert_ok(ctx, use(ctx, &key));
}

static void a_kek_opens_nothing_that_expired_in_its_life(void **state)
{
	const struct tetrasec_hold longer = { .timeout = 9 * HOUR };
	struct tetrasec *ctx = *state;
	struct tetrasec_key kek = add_kek(ctx), key, view;
	struct tetrasec_wrapped brief, lasting;
	unsigned int pause;

	key = generate(ctx, &kek, "k2", &for_an_hour);
	assert_ok(ctx, tetrasec_key_wrap(ctx, &key, NULL, &brief));
	key = generate(ctx, &kek, "k2", &longer);
	assert_ok(ctx, tetrasec_key_wrap(ctx, &key, NULL, &lasting));

	make_an_excursion(2 * HOUR);
	for (pause = 0; pause <= 1; pause++) {
		sleep(pause);
		assert_ok(ctx, tetrasec_key_narrow(ctx, &kek, &view, &plain));
		assert_error(ctx,
			     tetrasec_key_unwrap(ctx, &kek, NULL, &brief, &key,
						 NULL),
			     -EKEYEXPIRED, "import the kek again");
		assert_error(ctx,
			     tetrasec_key_unwrap(ctx, &view, NULL, &brief, &key,
						 NULL),
			     -EKEYEXPIRED, "expired");
		assert_ok(ctx, tetrasec_key_unwrap(ctx, &view, NULL, &lasting,
						   &key, NULL));
	}

	/* The cure for a clock that was wrong takes the kek's bytes. */
	kek = add_kek(ctx);
	assert_ok(ctx,
		  tetrasec_key_unwrap(ctx, &kek, NULL, &brief, &key, NULL));
}

static void the_timeout_of_a_kek_is_not_stored(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key kek = add_kek(ctx), brief, key;

	assert_ok(ctx, tetrasec_key_narrow(ctx, &kek, &brief, &for_an_hour));
	key = generate(ctx, &brief, "k2", NULL);
	key = store_and_load(ctx, &key, &kek, NULL);
	assert_int_equal(expiry_of(ctx, &key), 0);
}

static void revoking_stops_just_what_was_made_through_a_key(void **state)
{
	enum {
		KEK,
		VIEW,
		GENERATED,
		UNWRAPPED,
		NR_ROOTS
	};
	/* Whether the children of the last two then go on working. */
	static const bool lives[NR_ROOTS][2] = {
		[KEK] = { false, false },
		[VIEW] = { true, false },
		[GENERATED] = { false, true },
		[UNWRAPPED] = { true, false },
	};
	struct tetrasec *ctx = *state;
	struct tetrasec_key roots[NR_ROOTS], children[2];
	size_t i, j;

	for (i = 0; i < NR_ROOTS; i++) {
		roots[KEK] = add_kek(ctx);
		assert_ok(ctx, tetrasec_key_narrow(ctx, &roots[KEK],
						   &roots[VIEW], NULL));
		roots[GENERATED] = generate(ctx, &roots[KEK], "k2", NULL);
		roots[UNWRAPPED] = store_and_load(ctx, &roots[GENERATED],
						  &roots[VIEW], NULL);
		for (j = 0; j < 2; j++)
			children[j] = derive(ctx, &roots[GENERATED + j]);

		assert_ok(ctx, tetrasec_key_revoke(ctx, &roots[i]));
		for (j = 0; j < 2; j++)
			assert_int_equal(use(ctx, &children[j]),
					 lives[i][j] ? 0 : -EKEYREVOKED);
	}
}

static void letting_go_of_a_key_stops_nothing(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key kek = add_kek(ctx);
	struct tetrasec_key k2 = generate(ctx, &kek, "k2", NULL);
	struct tetrasec_key child = derive(ctx, &k2);

	assert_ok(ctx, tetrasec_key_drop(ctx, &k2));
	assert_ok(ctx, tetrasec_key_drop(ctx, &kek));
	assert_ok(ctx, use(ctx, &child));
}

static void zeroise_as_user(void **state)
{
	struct tetrasec *ctx = *state;

	test_become_user();
	assert_error(ctx, tetrasec_zeroise(ctx), -EACCES, "CAP_SYS_ADMIN");
}

static void zeroising_takes_every_key_at_once(void **state)
{
	const struct tetrasec_hold hold = { .flags = TETRASEC_HOLD_TRANSIENT };
	struct tetrasec *ctx = *state,
			*other = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	struct tetrasec_key kek = add_kek(ctx), transient;
	struct tetrasec_key sck = generate(ctx, &kek, "sck", NULL);
	const struct tetrasec_iv iv = { .iv = 1 };
	uint64_t in_keyrings, on_devices;
	struct tetrasec_ksg *ksg;
	uint8_t kss[8];

	assert_ok(other,
		  tetrasec_set_transport(other, TETRASEC_TRANSPORT_DEVICE));
	transient = generate(other, &kek, "k2", &hold);
	assert_ok(ctx, tetrasec_ksg_new(ctx, "tetra-tea2", TETRASEC_MODE_TB5,
					&sck, &ksg));
	test_in_child(zeroise_as_user, state);
	assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, kss, 64));
	assert_ok(other, use(other, &transient));

	assert_true(tetrasec_zeroise(ctx) >= 3);
	assert_error(ctx, tetrasec_ksg_stream(ksg, &iv, kss, 64), -ENOKEY, "");
	assert_error(ctx, use(ctx, &sck), -ENOKEY, "zeroised");
	assert_error(other, use(other, &transient), -ENOKEY, "zeroised");
	assert_ok(ctx, tetrasec_counter(ctx, "keyring_keys", &in_keyrings));
	assert_ok(ctx, tetrasec_counter(ctx, "transient_keys", &on_devices));
	assert_int_equal(in_keyrings + on_devices, 0);

	kek = add_kek(ctx);
	sck = generate(ctx, &kek, "sck", NULL);
	assert_ok(ctx, use(ctx, &sck));
	tetrasec_ksg_free(ksg);
	tetrasec_free(other);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(every_bit_of_a_wrapped_key_counts),
		library_test(nothing_puts_off_an_expiry),
		library_test(stepping_back_revives_no_key),
		library_test(a_clock_that_was_far_ahead_harms_no_later_timeout),
		library_test(a_kek_opens_nothing_that_expired_in_its_life),
		library_test(the_timeout_of_a_kek_is_not_stored),
		library_test(revoking_stops_just_what_was_made_through_a_key),
		library_test(letting_go_of_a_key_stops_nothing),
		library_test(zeroising_takes_every_key_at_once),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
