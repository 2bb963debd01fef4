// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Which names bind, what they resolve to, and when the module comes and goes.
 *
 * Needs: AF_ALG
 */
#include "tests/guest/raw-table.h"

static const struct name {
	const char *type, *name;
} kinds_of_name[] = {
	{ "skcipher", "ecb(rijndael256)" },
	{ "skcipher", "ctr(rijndael224)" },
	{ "skcipher", "ecb(hurdle)" },
	{ "skcipher", "ecb-rijndael224-generic" },
	{ "skcipher", "tetra-tea2" },
	{ "skcipher", "tetra-tea3-generic" },
	{ "skcipher", "tb5(tetra-tea2)" },
	{ "skcipher", "tb6(tetra-tea3-generic)" },
	{ "hash", "ta13(rijndael256)" },
	{ "hash", "ta54(ecb-rijndael224-generic)" },
	{ "hash", "ta61inv(hurdle)" },
};

static int bind_kind(int i)
{
	int tfm = alg_bind(kinds_of_name[i].type, kinds_of_name[i].name);

	return tfm < 0 ? tfm : 0;
}

static void any_user_loads_it_by_each_kind_of_name(void **state)
{
	for (size_t i = 0; i < COUNT(kinds_of_name); i++) {
		unload();
		expect(as_user(bind_kind, i), 0, "%s", kinds_of_name[i].name);
		assert_true(is_loaded());
	}
}

static void need_cryptd(void)
{
	if (system("modprobe -q cryptd"))
		skip();
}

static void check_ta13(const char *name)
{
	struct vector v = first_vector(algorithm("ta13"));
	int tfm = must(alg_bind("hash", name));

	assert_int_equal(keyed_check(tfm, v.key, v.message, v.digest), 0);
	assert_int_equal(keyed_check(tfm, v.key, seeded(9, 1), v.digest),
			 -EINVAL);
	close(tfm);
}

/* The plain name has one instance, and that is on @fastest. */
static void check_resolution(const char *fastest)
{
	char drivers[8][128];

	check_ta13("ta13(rijndael256)");
	assert_int_equal(drivers_of("ta13(rijndael256)", drivers, 8), 1);
	assert_string_equal(drivers[0], format("ta13(%s)", fastest).at);
}

static void pinned_names_and_cryptd_leave_the_plain_name_alone(void **state)
{
	char drivers[8][128], wrapped[8][128];

	need_cryptd();
	for (int plain_first = 0; plain_first <= 1; plain_first++) {
		size_t n;

		reload("");
		n = drivers_of("ecb(rijndael256)", drivers, 8);
		if (plain_first)
			check_resolution(drivers[0]);
		check_ta13("ta13(ecb-rijndael256-generic)");
		/* This fails, yet makes the wrapper, under its driver name. */
		alg_bind("skcipher", "cryptd(ecb(rijndael256))");
		assert_int_equal(drivers_of("ecb(rijndael256)", wrapped, 8),
				 n + 1);
		check_resolution(drivers[0]);
		while (n--)
			check_ta13(format("ta13(%s)", drivers[n]).at);
		check_resolution(drivers[0]);
	}
}

/* Anyone may make such a wrapper, and it then answers to the plain name. */
static void held_keys_and_errors_pass_through_cryptd(void **state)
{
	struct stream_vector v = first_stream("tea2");
	int key = must(key_add("sck %s allow=tetra-tea2", to_hex(v.key).at)),
	    op;
	char drivers[8][128];

	need_cryptd();
	check_ta13("ta13(rijndael256)");
	drivers_of("ta13(rijndael256)", drivers, 8);
	check_ta13(format("cryptd(%s)", drivers[0]).at);
	check_ta13("ta13(rijndael256)");

	op = must(
		alg_open("skcipher", "cryptd(tetra-tea2-generic)", held(key)));
	assert_int_equal(stream_check(op, v.iv, v.stream), 0);
	assert_int_equal(cipher_run(op, ALG_OP_ENCRYPT, NULL, v.key.at, 8),
			 -EINVAL);
	must(key_call(KEYCTL_REVOKE, key, 0, 0));
	assert_int_equal(stream_check(op, v.iv, v.stream), -EKEYREVOKED);
	close(op);
}

static void other_names_do_not_bind(void **state)
{
	static const struct name names[] = {
		{ "hash", "ta13(rijndael224)" },
		{ "hash", "ta13(aes)" },
		{ "hash", "ta13(ctr-rijndael256-generic)" },
		{ "hash", "ta13(cryptd(ecb-rijndael256-generic))" },
		{ "hash", "ta13(rijndael256,rijndael256)" },
		{ "hash", "ta11(rijndael256)" },
		{ "skcipher", "ta13(rijndael256)" },
		/* These would hand back their key. */
		{ "hash", "tb4(hurdle)" },
		{ "hash", "tb5(tetra-tea2)" },
		{ "hash", "tb7(hurdle)" },
		{ "skcipher", "tb5(ecb(hurdle))" },
		{ "skcipher", "tb6(tb5(tetra-tea2))" },
		/* These have buffers for 16-byte blocks. */
		{ "skcipher", "cbc(rijndael256)" },
		{ "skcipher", "cbc(ecb(rijndael256))" },
		{ "skcipher", "cts(ecb(rijndael256))" },
		{ "skcipher", "cts(ctr(rijndael224))" },
		{ "skcipher", "ctr(ecb(rijndael224))" },
		{ "skcipher", "xts(rijndael256)" },
		{ "skcipher", "lrw(rijndael256)" },
		{ "hash", "cmac(rijndael256)" },
	};

	assert_int_equal(
		system("modprobe -a cbc cts ctr xts lrw cmac && { modprobe -q cryptd || true; }"),
		0);
	for (size_t i = 0; i < COUNT(names); i++) {
		int err = alg_bind(names[i].type, names[i].name);

		/* Linux 6.1 hides a template's own error. */
		expect(err == -EINVAL ? -ENOENT : err, -ENOENT, "%s",
		       names[i].name);
	}
}

static void a_socket_keeps_it_loaded(void **state)
{
	struct vector v = first_vector(algorithm("ta13"));
	int op;

	reload("");
	for (size_t i = 0; i < COUNT(kinds_of_name); i++) {
		int tfm = must(
			alg_bind(kinds_of_name[i].type, kinds_of_name[i].name));

		expect(try_unload(), -EWOULDBLOCK, "%s", kinds_of_name[i].name);
		close(tfm);
	}
	op = must(alg_open(
		"hash", "ta13(rijndael256)",
		held(key_add("k2 %s release=ks-pair", to_hex(v.key).at))));
	assert_int_equal(try_unload(), -EWOULDBLOCK);
	assert_int_equal(hash_check(op, v.message, v.digest), 0);
	close(op);
	unload();
	assert_false(is_loaded());
}

static void unloading_destroys_its_keys(void **state)
{
	struct text k2 = to_hex(seeded(32, 1)), rs = to_hex(seeded(10, 2));
	int keys[4];

	reload("");
	keys[0] = must(key_add("k2 %s", k2.at));
	for (size_t i = 1; i < COUNT(keys); i++)
		keys[i] = must(key_add("ta13 parent=%d rs=%s", keys[0], rs.at));
	must(key_call(KEYCTL_REVOKE, keys[1], 0, 0));
	/* From here only its children hold the imported key. */
	must(key_call(KEYCTL_UNLINK, keys[0], KEY_SPEC_SESSION_KEYRING, 0));

	unload();
	assert_int_equal(key_add("k2 %s", k2.at), -ENODEV);
	assert_false(is_loaded());
	for (size_t i = 0; i < COUNT(keys); i++)
		assert_int_equal(alg_open("hash", "ta15(rijndael256)",
					  held(keys[i])),
				 -ENOKEY);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_user_loads_it_by_each_kind_of_name),
		cmocka_unit_test(
			pinned_names_and_cryptd_leave_the_plain_name_alone),
		cmocka_unit_test(held_keys_and_errors_pass_through_cryptd),
		cmocka_unit_test_setup_teardown(other_names_do_not_bind,
						stop_modprobe,
						restore_modprobe),
		cmocka_unit_test(a_socket_keeps_it_loaded),
		cmocka_unit_test(unloading_destroys_its_keys),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
