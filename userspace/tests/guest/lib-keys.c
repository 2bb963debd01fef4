// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Held keys from adding to removal: names, keyrings, lifetimes and quota. */
#include <keyutils.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/check.h"

static const uint8_t seed[TETRASEC_RS_SIZE];
static const struct tetrasec_hold plain;

static struct tetrasec_key add_k2(struct tetrasec *ctx,
				  struct tetrasec_hold hold)
{
	struct tetrasec_key key = test_seeded_key(32, 1);

	assert_ok(ctx, tetrasec_key_add(ctx, "k2", &key, &key, &hold));
	return key;
}

#define ADD_K2(ctx, ...) add_k2(ctx, (struct tetrasec_hold){ __VA_ARGS__ })

static struct tetrasec_key session_of(struct tetrasec *ctx,
				      const struct tetrasec_key *k2)
{
	const struct tetrasec_hold hold = { .name = "session",
					    .flags = TETRASEC_HOLD_REPLACE };
	struct tetrasec_key session;

	assert_ok(ctx, tetrasec_ta13(ctx, k2, seed, &session, &hold));
	return session;
}

static int answer(struct tetrasec *ctx, const struct tetrasec_key *session)
{
	uint8_t res1[TETRASEC_RES_SIZE];

	return tetrasec_ta15(ctx, session, seed, res1);
}

static void assert_fact(struct tetrasec *ctx, const struct tetrasec_key *key,
			const char *fact, const char *wanted)
{
	char text[TETRASEC_TEXT_SIZE];

	assert_ok(ctx, tetrasec_key_describe(ctx, key, fact, text));
	assert_string_equal(text, wanted);
}

static int count_keys(struct tetrasec *ctx, int32_t keyring)
{
	int32_t *serials = NULL;
	int i, count = tetrasec_key_list(ctx, keyring, &serials);

	for (i = 1; i < count; i++)
		assert_true(serials[i - 1] < serials[i]);
	free(serials);
	return count;
}

static void a_key_is_found_and_described(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key k2 = ADD_K2(
		ctx, .name = "a;b", .allow = "ta54,ta42", .release = "dckx");
	struct tetrasec_key found, expected = { .serial = k2.serial };
	char text[TETRASEC_TEXT_SIZE];

	assert_memory_equal(&k2, &expected, sizeof(k2));
	assert_ok(ctx, tetrasec_key_find(ctx, 0, "a;b", &found));
	assert_memory_equal(&found, &expected, sizeof(found));
	assert_fact(ctx, &k2, "name", "a;b");
	assert_fact(ctx, &k2, "role", "k2");
	assert_fact(ctx, &k2, "allow", "ta42,ta54");
	assert_fact(ctx, &k2, "release", "dckx");
	assert_fact(ctx, &k2, "sckn", "");
	assert_error(ctx, tetrasec_key_describe(ctx, &k2, "key", text), -EINVAL,
		     "no such fact: key");
	assert_error(ctx, tetrasec_key_find(ctx, 0, "a", &found), -ENOKEY,
		     "held key a was not found; add it");
	assert_error(ctx, tetrasec_key_find(ctx, 0, "", &found), -EINVAL,
		     "name");

	assert_ok(ctx, tetrasec_key_destroy(ctx, &k2));
	assert_int_equal(k2.serial, 0);
	assert_error(ctx, tetrasec_key_find(ctx, 0, "a;b", &k2), -ENOKEY,
		     "not found");
	assert_error(ctx, tetrasec_key_describe(ctx, &found, "name", text),
		     -ENOKEY, "not found");
	assert_ok(ctx, tetrasec_key_destroy(ctx, &found));
}

static void a_name_is_taken_until_it_is_replaced_or_revoked(void **state)
{
	const struct tetrasec_hold hold = { .name = "master" };
	struct tetrasec_key found, bytes = test_seeded_key(32, 2);
	struct tetrasec *ctx = *state;
	struct tetrasec_key k2 = add_k2(ctx, hold);

	assert_error(ctx, tetrasec_key_add(ctx, "k2", &bytes, &found, &hold),
		     -EEXIST, "already named master");
	k2 = ADD_K2(ctx, .name = "master", .timeout = 100,
		    .flags = TETRASEC_HOLD_REPLACE);
	assert_ok(ctx, tetrasec_key_find(ctx, 0, "master", &found));
	assert_int_equal(found.serial, k2.serial);
	assert_ok(ctx, tetrasec_key_revoke(ctx, &k2));
	add_k2(ctx, hold);
	assert_int_equal(count_keys(ctx, 0), 1);
}

static void keys_are_listed_once_from_every_keyring(void **state)
{
	key_serial_t ring =
		add_key("keyring", "ring", NULL, 0, KEY_SPEC_SESSION_KEYRING);
	key_serial_t user = add_key("user", "other", "x", 1, ring);
	struct tetrasec_key found, inner;
	struct tetrasec *ctx = *state;
	int i;

	assert_int_equal(count_keys(ctx, 0), 0);
	for (i = 0; i < 40; i++)
		add_k2(ctx, plain);
	inner = ADD_K2(ctx, .name = "inner", .keyring = ring);
	assert_int_equal(keyctl_link(inner.serial, KEY_SPEC_SESSION_KEYRING),
			 0);
	assert_int_equal(count_keys(ctx, 0), 41);
	assert_ok(ctx, tetrasec_key_find(ctx, ring, "inner", &found));

	assert_error(ctx, tetrasec_key_find(ctx, user, "inner", &found),
		     -ENOKEY, "no such keyring");
	assert_int_equal(keyctl_revoke(user), 0);
	assert_int_equal(count_keys(ctx, ring), 1);
	assert_error(ctx, count_keys(ctx, INT32_MAX), -ENOKEY,
		     "no such keyring");
}

static void revoking_an_import_stops_what_comes_from_it(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key k2 = ADD_K2(ctx, .name = "old: role=k");
	struct tetrasec_key session = session_of(ctx, &k2), out;
	char text[TETRASEC_TEXT_SIZE];

	assert_ok(ctx, answer(ctx, &session));
	assert_ok(ctx, tetrasec_key_revoke(ctx, &k2));
	assert_error(
		ctx, answer(ctx, &session), -EKEYREVOKED,
		"held key session was revoked, or the key that it comes from was");
	assert_error(ctx, tetrasec_ta13(ctx, &k2, seed, &out, &plain),
		     -EKEYREVOKED, "held key old: role=k was revoked");
	assert_error(ctx, tetrasec_key_revoke(ctx, &k2), -EKEYREVOKED,
		     "was revoked");
	assert_error(ctx, tetrasec_key_describe(ctx, &k2, "role", text),
		     -EKEYREVOKED, "was revoked");
	assert_fact(ctx, &k2, "name", "old: role=k");
	assert_fact(ctx, &session, "name", "session");

	assert_int_equal(count_keys(ctx, 0), 2);
	assert_ok(ctx, tetrasec_key_destroy(ctx, &k2));
	assert_ok(ctx, tetrasec_key_destroy(ctx, &session));
	assert_int_equal(count_keys(ctx, 0), 0);
}

static void an_import_that_expires_stops_an_open_socket(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key brief = ADD_K2(ctx, .name = "brief", .timeout = 1);
	struct tetrasec_key k2 = add_k2(ctx, plain),
			    session = session_of(ctx, &k2);

	assert_ok(ctx, answer(ctx, &session));
	assert_int_equal(keyctl_set_timeout(k2.serial, 1), 0);
	usleep(1200000);
	assert_error(ctx, answer(ctx, &session), -EKEYEXPIRED,
		     "held key session has expired");
	assert_error(ctx, tetrasec_key_find(ctx, 0, "brief", &k2), -EKEYEXPIRED,
		     "held key brief has expired");
	assert_fact(ctx, &brief, "name", "brief");
	assert_int_equal(count_keys(ctx, 0), 3);
}

static void only_an_import_takes_its_children_with_it(void **state)
{
	struct tetrasec_key parents[] = { test_seeded_key(32, 1),
					  add_k2(*state, plain) };
	struct tetrasec *ctx = *state;
	struct tetrasec_key session, dckx;
	int i;

	for (i = 0; i < 2; i++) {
		session = session_of(ctx, &parents[i]);
		assert_ok(ctx, tetrasec_ta14(ctx, &session, seed, seed, &dckx,
					     &plain));
		assert_ok(ctx, tetrasec_key_destroy(ctx, &session));
		assert_fact(ctx, &dckx, "role", "dckx");
		assert_fact(ctx, &dckx, "allow", "");
		assert_fact(ctx, &dckx, "release", "");
	}
	/* The parent that was bytes is in no keyring. */
	assert_int_equal(count_keys(ctx, 0), 3);
	session = session_of(ctx, &parents[1]);
	assert_ok(ctx, tetrasec_key_destroy(ctx, &parents[1]));
	assert_error(ctx, answer(ctx, &session), -ENOKEY,
		     "held key session comes from a key that was destroyed");
}

static void
an_unsealed_key_has_its_number_and_a_forged_one_is_not_added(void **state)
{
	struct tetrasec_key ksox = test_seeded_key(32, 1),
			    gckx = test_seeded_key(24, 2);
	const struct tetrasec_hold hold = { .release = "gckx" };
	uint8_t sealed[TETRASEC_SEALED_CKX_SIZE];
	struct tetrasec *ctx = *state;
	uint32_t gckn;

	assert_ok(ctx, tetrasec_ta83(ctx, &ksox, &gckx, 7, 513, sealed));
	assert_error(ctx,
		     tetrasec_ta84(ctx, &ksox, sealed, 8, &gckx, &gckn, &hold),
		     -EBADMSG, "sgckx is manipulated");
	assert_int_equal(count_keys(ctx, 0), 0);
	assert_ok(ctx,
		  tetrasec_ta84(ctx, &ksox, sealed, 7, &gckx, &gckn, &hold));
	assert_fact(ctx, &gckx, "gckn", "513");
	assert_fact(ctx, &gckx, "sckn", "");
	assert_fact(ctx, &gckx, "release", "gckx");
}

static void outsider(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key k2 = add_k2(ctx, plain),
			    session = session_of(ctx, &k2), out;
	struct tetrasec_hold hold = { .keyring = keyctl_get_keyring_ID(
					      KEY_SPEC_SESSION_KEYRING, 0) };

	test_become_user();
	assert_ok(ctx, answer(ctx, &session));
	assert_true(keyctl_join_session_keyring(NULL) > 0);
	assert_error(ctx, tetrasec_ta23(ctx, &session, seed, out.bytes),
		     -EACCES, "is closed to this caller");
	assert_error(ctx, tetrasec_ta13(ctx, &k2, seed, &out, &plain), -EACCES,
		     "is closed to this caller");
	assert_error(ctx, tetrasec_key_destroy(ctx, &k2), -EACCES, "closed");
	out = test_seeded_key(32, 1);
	assert_error(ctx, tetrasec_key_add(ctx, "k2", &out, &out, &hold),
		     -EACCES, "no permission for that keyring");
	hold.timeout = 100;
	assert_error(ctx, tetrasec_key_add(ctx, "k2", &out, &out, &hold),
		     -EACCES, "no permission for that keyring");
	assert_int_equal(count_keys(ctx, 0), 0);
}

static void a_key_is_closed_to_those_who_do_not_possess_it(void **state)
{
	test_in_child(outsider, state);
}

static void hoarder(void **state)
{
	struct tetrasec_key last = { 0 }, k2 = test_seeded_key(32, 1);
	struct tetrasec *ctx = *state;
	int count, err = 0;

	test_become_user();
	for (count = 0; !err && count <= 200; count++)
		err = tetrasec_key_add(ctx, "k2", &k2, &last, NULL);
	assert_error(ctx, err, -EDQUOT, "the key quota is full");
	assert_in_range(count, 190, 201);
	assert_ok(ctx, tetrasec_key_destroy(ctx, &last));
	assert_ok(ctx, tetrasec_key_add(ctx, "k2", &k2, &last, NULL));
}

static void destroying_a_key_makes_room_in_a_full_quota(void **state)
{
	test_in_child(hoarder, state);
}

static void assert_found(struct tetrasec *ctx, const struct tetrasec_key *key)
{
	struct tetrasec_key found;

	assert_ok(ctx, tetrasec_key_find(ctx, 0, "twin", &found));
	assert_int_equal(found.serial, key->serial);
}

static void ending_a_key_leaves_another_of_its_name(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key kept = ADD_K2(ctx, .name = "twin"), other;

	other = ADD_K2(ctx, .name = "twin",
		       .keyring = KEY_SPEC_PROCESS_KEYRING);
	assert_ok(ctx, tetrasec_key_destroy(ctx, &other));
	assert_found(ctx, &kept);
	other = ADD_K2(ctx, .name = "twin",
		       .keyring = KEY_SPEC_PROCESS_KEYRING);
	assert_ok(ctx, tetrasec_key_drop(ctx, &other));
	assert_found(ctx, &kept);
	assert_int_equal(count_keys(ctx, KEY_SPEC_PROCESS_KEYRING), 0);
}

static int open_session(void **state)
{
	return keyctl_join_session_keyring(NULL) < 0 || test_open_kernel(state);
}

#define session_test(test) \
	cmocka_unit_test_setup_teardown(test, open_session, test_close)

int main(void)
{
	const struct CMUnitTest tests[] = {
		session_test(a_key_is_found_and_described),
		session_test(a_name_is_taken_until_it_is_replaced_or_revoked),
		session_test(keys_are_listed_once_from_every_keyring),
		session_test(revoking_an_import_stops_what_comes_from_it),
		session_test(an_import_that_expires_stops_an_open_socket),
		session_test(only_an_import_takes_its_children_with_it),
		session_test(
			an_unsealed_key_has_its_number_and_a_forged_one_is_not_added),
		session_test(a_key_is_closed_to_those_who_do_not_possess_it),
		session_test(destroying_a_key_makes_room_in_a_full_quota),
		session_test(ending_a_key_leaves_another_of_its_name),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
