// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Transient keys, and the choice of transport.
 *
 * Transport: own
 */
#define TEST_IN_KERNEL 1

#include <grp.h>
#include <keyutils.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <tetrasec/chain.h>
#include <unistd.h>

#include "tests/support/check.h"

#define FLEET 100000

static const uint8_t seed[TETRASEC_RS_SIZE];
static const struct tetrasec_hold transient = {
	.release = "dckx", .flags = TETRASEC_HOLD_TRANSIENT
};

struct radio {
	struct tetrasec_key k2, dckx;
};

static uint64_t count_transient(struct tetrasec *ctx)
{
	uint64_t count = 0;

	assert_ok(ctx, tetrasec_counter(ctx, "transient_keys", &count));
	return count;
}

static struct tetrasec_key dckx_of(struct tetrasec *ctx,
				   struct tetrasec_key key)
{
	assert_ok(ctx, tetrasec_ta13(ctx, &key, seed, &key,
				     key.serial ? &transient : NULL));
	assert_ok(ctx, tetrasec_ta14(ctx, &key, seed, seed, &key, NULL));
	return key;
}

static void keep_a_fleet(struct tetrasec *ctx)
{
	struct radio *radios = calloc(FLEET, sizeof(*radios));
	const uint8_t zeros[2 * TETRASEC_RAND_SIZE] = { 0 };
	const struct tetrasec_step steps[] = {
		{ "add", &radios->k2, .role = "k2", .result = &radios->k2,
		  .hold = &transient },
		{ "ta13", .key_from = 1, .message = seed,
		  .message_size = sizeof(seed) },
		{ "ta14", .key_from = 2, .message = zeros,
		  .message_size = sizeof(zeros), .result = &radios->dckx,
		  .hold = &(struct tetrasec_hold){ 0 } },
	};
	struct test_quota before = test_settled_quota();
	size_t i;

	for (i = 0; i < FLEET; i++)
		radios[i].k2 = test_seeded_key(TETRASEC_K2_SIZE, i);
	assert_ok(ctx,
		  tetrasec_chain_rows(ctx, steps, 3, sizeof(*steps), radios,
				      sizeof(*radios), FLEET, NULL));
	assert_int_equal(count_transient(ctx), 2 * FLEET);
	for (i = 0; i < FLEET; i += 997) {
		struct tetrasec_key wanted =
			dckx_of(ctx, test_seeded_key(TETRASEC_K2_SIZE, i));

		assert_same_key(ctx, &radios[i].dckx, &wanted);
	}
	assert_quota_returns(before);
	free(radios);
}

static void a_user_keeps_100000_radios_and_a_kill_leaves_none(void **state)
{
	pid_t child = fork();
	int status;

	if (!child) {
		setenv("CMOCKA_TEST_ABORT", "1", 1);
		test_become_user();
		keep_a_fleet(*state);
		raise(SIGKILL);
	}
	assert_int_equal(waitpid(child, &status, 0), child);
	assert_int_equal(status, SIGKILL);
	assert_int_equal(count_transient(*state), 0);
}

static void contexts_share_transient_keys_until_the_last_is_freed(void **state)
{
	struct tetrasec *first = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	struct tetrasec *second = tetrasec_new(TETRASEC_BACKEND_AUTO);
	struct tetrasec_key got, k2 = test_seeded_key(32, 1),
				 wanted = dckx_of(first, k2);

	assert_ok(first, tetrasec_key_add(first, "k2", &k2, &k2, &transient));
	tetrasec_free(first);
	got = dckx_of(second, k2);
	assert_same_key(second, &got, &wanted);
	assert_int_equal(count_transient(second), 2);
	tetrasec_free(second);

	first = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	assert_int_equal(count_transient(first), 0);
	assert_error(first, tetrasec_ta13(first, &k2, seed, &got, &transient),
		     -ENOKEY, "(transient) was not found");
	tetrasec_free(first);
}

static void
a_transient_key_expires_and_follows_its_parent_in_a_keyring(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key k2 =
		test_hold(ctx, NULL, "k2", test_seeded_key(32, 1), "", "dckx");
	struct tetrasec_key brief, pair;
	uint8_t res1[TETRASEC_RES_SIZE];

	assert_ok(ctx,
		  tetrasec_ta13(ctx, &k2, seed, &brief,
				&(struct tetrasec_hold){
					.timeout = 1,
					.flags = TETRASEC_HOLD_TRANSIENT }));
	assert_ok(ctx, tetrasec_ta13(ctx, &k2, seed, &pair, &transient));
	usleep(1100000);
	assert_error(ctx, tetrasec_ta15(ctx, &brief, seed, res1), -EKEYEXPIRED,
		     "has expired");
	assert_ok(ctx, tetrasec_ta15(ctx, &pair, seed, res1));
	assert_int_equal(keyctl_revoke(k2.serial), 0);
	assert_int_equal(count_transient(ctx), 0);
	assert_error(ctx, tetrasec_ta15(ctx, &pair, seed, res1), -EKEYREVOKED,
		     "was revoked");
}

/* As Docker's default profile has it. */
static void contained(void **state)
{
	const struct tetrasec_hold named = { .name = "master",
					     .release = "dckx" };
	struct tetrasec_key got, k2 = test_seeded_key(32, 1), wanted;
	struct tetrasec *ctx = *state;
	int32_t *serials = NULL;

	assert_true(keyctl_join_session_keyring(NULL) > 0);
	test_deny(SYS_socket, AF_ALG, EPERM);
	test_deny(SYS_add_key, 0, EPERM);
	test_deny(SYS_keyctl, 0, EPERM);
	test_become_user();
	assert_ok(ctx, tetrasec_selftest(ctx));
	wanted = dckx_of(ctx, k2);
	assert_ok(ctx, tetrasec_key_add(ctx, "k2", &k2, &k2, &named));
	assert_ok(ctx, tetrasec_key_find(ctx, 0, "master", &k2));
	got = dckx_of(ctx, k2);
	assert_same_key(ctx, &got, &wanted);
	assert_int_equal(tetrasec_key_list(ctx, 0, &serials), 1);
	free(serials);
	assert_ok(ctx, tetrasec_key_destroy(ctx, &k2));
	assert_error(ctx, tetrasec_key_find(ctx, 0, "master", &k2), -ENOKEY,
		     "not found");
}

static void the_device_alone_serves_a_container(void **state)
{
	test_in_child(contained, state);
}

static void outsider(void **state)
{
	struct tetrasec_key key = test_seeded_key(32, 1), out;
	struct tetrasec *ctx = *state;

	assert_int_equal(setgroups(0, NULL), 0);
	test_deny(SYS_socket, AF_ALG, EPERM);
	test_become_user();
	assert_error(ctx, tetrasec_key_add(ctx, "k2", &key, &out, &transient),
		     -EPERM, "join the group tetrasec");
	/* The built-in back end would only send a held key back here. */
	key = test_hold(ctx, NULL, "ks-pair", key, "", "");
	assert_error(
		ctx, tetrasec_ta15(ctx, &key, seed, out.bytes), -EPERM,
		"let this process use /dev/tetrasec; keys that are not held");
}

static void whoever_cannot_open_the_device_is_told_how(void **state)
{
	test_in_child(outsider, state);
}

static void a_call_pins_the_transport_and_else_the_environment(void **state)
{
	struct tetrasec_key key = test_seeded_key(32, 1);
	struct tetrasec *ctx = *state;

	test_need_af_alg();
	assert_int_equal(tetrasec_transport_in_use(ctx),
			 TETRASEC_TRANSPORT_DEVICE);
	setenv("TETRASEC_TRANSPORT", "afalg", 1);
	assert_ok(ctx, tetrasec_set_transport(ctx, TETRASEC_TRANSPORT_AUTO));
	assert_int_equal(tetrasec_transport_in_use(ctx),
			 TETRASEC_TRANSPORT_AFALG);
	assert_error(ctx, tetrasec_key_add(ctx, "k2", &key, &key, &transient),
		     -EOPNOTSUPP, "needs /dev/tetrasec");
	assert_ok(ctx, tetrasec_set_transport(ctx, TETRASEC_TRANSPORT_DEVICE));
	assert_int_equal(tetrasec_transport_in_use(ctx),
			 TETRASEC_TRANSPORT_DEVICE);

	setenv("TETRASEC_TRANSPORT", "pigeon", 1);
	assert_ok(ctx, tetrasec_set_transport(ctx, TETRASEC_TRANSPORT_AUTO));
	assert_error(ctx, tetrasec_transport_in_use(ctx), -EINVAL,
		     "must be afalg, device or auto");
	unsetenv("TETRASEC_TRANSPORT");
	assert_error(ctx, tetrasec_set_transport(ctx, 3), -EINVAL,
		     "transport: 3");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(a_user_keeps_100000_radios_and_a_kill_leaves_none),
		cmocka_unit_test(
			contexts_share_transient_keys_until_the_last_is_freed),
		library_test(
			a_transient_key_expires_and_follows_its_parent_in_a_keyring),
		library_test(the_device_alone_serves_a_container),
		library_test(whoever_cannot_open_the_device_is_told_how),
		library_test(
			a_call_pins_the_transport_and_else_the_environment),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
