// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What held keys may do, and the words of each refusal. */
#define TEST_IN_KERNEL 1

#include <keyutils.h>

#include "core/held/policy.h"
#include "tests/support/check.h"

static const u8 zeros[TETRA_MAX_MESSAGE_SIZE];
static const struct tetrasec_hold plain;

static struct tetrasec_key bytes_of(const char *role)
{
	enum tetra_field_id id = tetra_field_find(role, strlen(role));

	return test_seeded_key(tetra_fields[id].size, id);
}

static struct tetrasec_key hold(struct tetrasec *ctx, const char *name,
				const char *role, const char *allow,
				const char *release)
{
	return test_hold(ctx, name, role, bytes_of(role), allow, release);
}

static void each_refusal_names_its_cause(void **state)
{
	static const struct {
		const char *role, *allow, *release, *alg;
		bool held;
		const char *more_allow, *more_release, *text;
	} cases[] = {
		{ "k2", "", "dckx", "ta13", false, NULL, NULL,
		  "master may not release ks-pair; it was imported with release=dckx" },
		{ "k2", "ta54", "", "ta42", true, NULL, NULL,
		  "master may not run ta42; it was imported with allow=ta54" },
		{ "ksox", "", "kso", "ta104", false, NULL, NULL,
		  "master may not run ta104; its policy has an empty allow=" },
		{ "ksox", "", "ks-pair", "ta13", false, NULL, NULL,
		  "master has the role ksox; ta13 needs a key that fits k2" },
		{ "k", "", "", "ta13", true, NULL, NULL,
		  "master has the role k; ta13 needs a key that fits k2" },
		{ "k2", "ta42", "", "ta13", true, "ta42,ta53", NULL,
		  "master may not run ta53; it was imported with allow=ta42" },
		{ "k2", "", "dckx", "ta13", true, NULL, "dckx,sckx",
		  "master may not release sckx; it was imported with release=dckx" },
		{ "k2", "ta84", "gckx,sckx", "ta13", true, NULL, "gckx",
		  "this policy also gives away sckx, because TA84 also opens a sealed SCKX; release that too, or allow less" },
		{ "gsko", "tb7", "", "tb7", false, NULL, NULL,
		  "master may not release egsko; its policy has an empty release=" },
		{ "sck", "", "cck", "tb5", false, NULL, NULL,
		  "master may not release sck; its policy has release=cck" },
	};
	struct tetrasec *ctx = *state;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct tetrasec_hold more = {
			.allow = cases[i].more_allow,
			.release = cases[i].more_release
		};
		const struct tetra_alg *alg =
			tetra_alg_find(cases[i].alg, strlen(cases[i].alg));
		struct tetrasec_key out,
			key = hold(ctx, "master", cases[i].role, cases[i].allow,
				   cases[i].release);
		bool held = cases[i].held;
		int err = tetrasec_key_derive(ctx, alg->name, &key, NULL, zeros,
					      alg->message.size, &out,
					      held ? &more : NULL);

		assert_error(ctx, err, -EKEYREJECTED, cases[i].text);
		assert_ok(ctx, tetrasec_key_destroy(ctx, &key));
	}
}

static void bad_imports_are_refused(void **state)
{
	static char long_name[257];
	static const struct {
		const char *role;
		struct tetrasec_hold hold;
		int err;
		const char *words;
	} cases[] = {
		{ "rs", { 0 }, -EINVAL, "no such role: rs" },
		{ NULL, { 0 }, -EINVAL, "no such role" },
		{ "k", { 0 }, -EINVAL, "k: 32 bytes given, 16 needed" },
		{ "k2", { .name = "" }, -EINVAL, "1 to 255 bytes" },
		{ "k2", { .name = long_name }, -EINVAL, "1 to 255 bytes" },
		{ "k2", { .name = "a\nb" }, -EINVAL, "no control character" },
		{ "k2", { .flags = 2 }, -EINVAL, "no such flag" },
		{ "k2", { .keyring = -99 }, -ENOKEY, "no such keyring" },
		{ "k2",
		  { .allow = "ta42,ta43" },
		  -EINVAL,
		  "no such algorithm to allow: ta43" },
		{ "k2",
		  { .allow = "ta42 release=k2" },
		  -EINVAL,
		  "no such algorithm" },
		{ "k2",
		  { .release = "res1" },
		  -EINVAL,
		  "no such role to release: res1" },
		{ "k2",
		  { .allow = "tetra-tea2,tetra-tea3" },
		  -EKEYREJECTED,
		  "only one generator" },
		{ "k2",
		  { .allow = "tetra-tea1" },
		  -EKEYREJECTED,
		  "TEA1 gives up any key" },
		{ "k2",
		  { .allow = "ta52", .release = "sck" },
		  -EKEYREJECTED,
		  "sealed in one mode" },
	};
	struct tetrasec_key out, key = bytes_of("k2");
	struct tetrasec *ctx = *state;
	size_t i;

	memset(long_name, 'n', sizeof(long_name) - 1);
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_error(ctx,
			     tetrasec_key_add(ctx, cases[i].role, &key, &out,
					      &cases[i].hold),
			     cases[i].err, cases[i].words);
		/* A result is held under the same rules. */
		if (cases[i].role && !strcmp(cases[i].role, "k2"))
			assert_error(ctx,
				     tetrasec_ta13(ctx, &key, zeros, &out,
						   &cases[i].hold),
				     cases[i].err, cases[i].words);
	}
	key = hold(ctx, long_name + 1, "k2", NULL, NULL);
	assert_ok(ctx, tetrasec_key_find(ctx, 0, long_name + 1, &out));
	assert_error(ctx, tetrasec_key_add(ctx, "k2", &key, &out, NULL),
		     -EINVAL, "held already");
}

static void a_held_key_is_never_sealed_and_eck_never_held(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key dck = bytes_of("dck"),
			    cck = hold(ctx, NULL, "cck", "ta31", "cck");
	u8 sealed[TETRASEC_SEALED_SIZE];

	assert_error(ctx, tetrasec_ta31(ctx, &dck, &cck, 1, sealed),
		     -EKEYREJECTED, "cck: a held key is never sealed");
	assert_error(ctx,
		     tetrasec_key_derive(ctx, "tb5", &cck, NULL, zeros, 5, &dck,
					 &plain),
		     -EINVAL, "tb5 yields no key that can be held");
}

static void a_key_as_bytes_does_not_widen_a_held_one(void **state)
{
	const struct tetrasec_hold wider = { .release = "mgckx" };
	struct tetrasec_key gckx = bytes_of("gckx"), out, cckx;
	struct tetrasec *ctx = *state;
	char text[TETRASEC_TEXT_SIZE];

	cckx = hold(ctx, "idle", "cckx", "", "mgckx");
	assert_error(ctx, tetrasec_ta72(ctx, &gckx, &cckx, &out, NULL),
		     -EKEYREJECTED, "idle may not run ta72");
	cckx = hold(ctx, "common", "cckx", "ta72,ta106", "ck");
	assert_error(ctx, tetrasec_ta72(ctx, &gckx, &cckx, &out, NULL),
		     -EKEYREJECTED, "common may not release mgckx");
	assert_error(ctx, tetrasec_ta72(ctx, &gckx, &cckx, &out, &wider),
		     -EKEYREJECTED, "common may not release mgckx");
	assert_ok(ctx, tetrasec_ta72(ctx, &gckx, &cckx, &out, &plain));
	assert_ok(ctx, tetrasec_key_describe(ctx, &out, "allow", text));
	assert_string_equal(text, "ta72,ta106");
	assert_ok(ctx, tetrasec_key_describe(ctx, &out, "release", text));
	assert_string_equal(text, "ck");
}

static void ta102_takes_a_pair_in_every_form(void **state)
{
	const struct tetrasec_hold released = { .release = "ks-pair" };
	struct tetrasec *ctx = *state;
	const struct tetrasec_key pairs[] = { bytes_of("ks-pair"),
					      hold(ctx, NULL, "ks-pair",
						   "ta102", "ks-pair") };
	const struct tetrasec_key gckx[] = {
		bytes_of("gckx"), hold(ctx, NULL, "gckx", "ta102", "ks-pair")
	};
	struct tetrasec_key out, wanted;
	int i;

	assert_ok(ctx, tetrasec_ta102(ctx, pairs, gckx, 9, &wanted, NULL));
	for (i = 1; i < 8; i++) {
		assert_ok(ctx,
			  tetrasec_ta102(ctx, &pairs[i & 1], &gckx[i >> 1 & 1],
					 9, &out, i & 4 ? &released : NULL));
		assert_same_key(ctx, &out, &wanted);
	}
}

static void tb4_takes_one_held_half(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key dck1 = hold(ctx, NULL, "dck1", "", "dck,dck1"), dck;
	struct tetrasec_key dck2 = hold(ctx, NULL, "dck2", "", "dck,dck2");

	assert_ok(ctx, tetrasec_tb4(ctx, &dck1, NULL, &dck, &plain));
	assert_same_key(ctx, &dck, &dck1);
	assert_ok(ctx, tetrasec_tb4(ctx, NULL, &dck2, &dck, NULL));
	assert_same_key(ctx, &dck, &dck2);
	assert_error(ctx, tetrasec_tb4(ctx, &dck, &dck2, &dck, &plain), -EINVAL,
		     "DCK would be all zeros");
}

static void a_key_comes_from_at_most_eight_imports(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key key = hold(ctx, NULL, "ks-pair", "ta102", "");
	int imports, err = 0;

	for (imports = 1; !err && imports < 10; imports++) {
		struct tetrasec_key gckx = hold(ctx, NULL, "gckx", "ta102", "");

		err = tetrasec_ta102(ctx, &key, &gckx, 1, &key, &plain);
	}
	assert_error(ctx, err, -EKEYREJECTED, "at most eight imported keys");
	assert_int_equal(imports, 9);
}

static void stream(struct tetrasec *ctx, const char *generator,
		   const struct tetrasec_key *key, u8 kss[8])
{
	const struct tetrasec_iv iv = { .iv = 5, .cn = 4321, .ssi = 0xfedcba };
	struct tetrasec_ksg *ksg = NULL;

	assert_ok(ctx, tetrasec_ksg_new(ctx, generator, TETRASEC_MODE_TB6, key,
					&ksg));
	assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, kss, 64));
	tetrasec_ksg_free(ksg);
}

static int start(struct tetrasec *ctx, const char *generator,
		 const struct tetrasec_key *key)
{
	struct tetrasec_ksg *ksg = NULL;
	int err =
		tetrasec_ksg_new(ctx, generator, TETRASEC_MODE_TB6, key, &ksg);

	tetrasec_ksg_free(ksg);
	return err;
}

static void
a_held_key_drives_only_its_generator_until_it_is_revoked(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key sck = hold(ctx, "static", "sck", "tetra-tea2", "");
	struct tetrasec_key gck = hold(ctx, "group", "gck", "tetra-tea2", "");
	const struct tetrasec_key bytes = bytes_of("sck");
	const struct tetrasec_iv iv = { 0 };
	struct tetrasec_ksg *ksg = NULL;
	u8 kss[8], wanted[8];

	stream(ctx, "tetra-tea2", &bytes, wanted);
	stream(ctx, "tetra-tea2", &sck, kss);
	assert_memory_equal(kss, wanted, sizeof(kss));
	assert_error(
		ctx, start(ctx, "tetra-tea3", &sck), -EKEYREJECTED,
		"static may not run tetra-tea3; its policy has allow=tetra-tea2");
	assert_error(
		ctx, start(ctx, "tetra-tea2", &gck), -EKEYREJECTED,
		"group has the role gck; a generator needs a key that fits ck");
	assert_error(ctx, start(ctx, "tb6(tetra-tea2)", &sck), -EKEYREJECTED,
		     "static may not release sck");

	assert_ok(ctx, tetrasec_ksg_new(ctx, "tetra-tea2", TETRASEC_MODE_TB5,
					&sck, &ksg));
	assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, kss, 64));
	assert_int_equal(keyctl_revoke(sck.serial), 0);
	assert_error(ctx, tetrasec_ksg_stream(ksg, &iv, kss, 64), -EKEYREVOKED,
		     "held key static was revoked");
	tetrasec_ksg_free(ksg);
}

/* Any skcipher with a 10-byte IV stands in for one, and tb6() is such. */
static void an_operators_generator_takes_bytes_or_a_released_key(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key sck = hold(ctx, NULL, "sck", "", "sck"),
			    bytes = bytes_of("sck");
	u8 kss[8], wanted[8];

	stream(ctx, "tetra-tea3", &bytes, wanted);
	/* The device takes no name that uses a template. */
	test_need_af_alg();
	stream(ctx, "tb6(tetra-tea3)", &sck, kss);
	assert_memory_equal(kss, wanted, sizeof(kss));
	assert_error(ctx, start(ctx, "tetra-tea7", &bytes), -ENOENT,
		     "no generator tetra-tea7; load the module");
	assert_error(ctx, start(ctx, "ctr(rijndael256)", &bytes), -EINVAL,
		     "an IV of 32 bytes, where 10 are needed");
	bytes.size = 24;
	assert_error(ctx, start(ctx, "tb6(tetra-tea3)", &bytes), -EINVAL,
		     "refuses a key of 24 bytes");
}

static void a_key_of_another_type_is_left_alone(void **state)
{
	struct tetrasec_key out,
		other = { .serial = add_key("user", "other", "role=k2", 7,
					    KEY_SPEC_SESSION_KEYRING) };
	const struct tetrasec_key copy = other;
	struct tetrasec *ctx = *state;
	const int results[] = {
		tetrasec_ta13(ctx, &copy, zeros, &out, NULL),
		tetrasec_ta13(ctx, &copy, zeros, &out, &plain),
		tetrasec_key_read(ctx, &copy, &out),
		tetrasec_key_revoke(ctx, &copy),
		tetrasec_key_destroy(ctx, &other),
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(results); i++)
		assert_error(ctx, results[i], -ENOKEY,
			     "is not of the type tetra");
	assert_int_equal(keyctl_read(copy.serial, NULL, 0), 7);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(each_refusal_names_its_cause),
		library_test(bad_imports_are_refused),
		library_test(a_held_key_is_never_sealed_and_eck_never_held),
		library_test(a_key_as_bytes_does_not_widen_a_held_one),
		library_test(ta102_takes_a_pair_in_every_form),
		library_test(tb4_takes_one_held_half),
		library_test(a_key_comes_from_at_most_eight_imports),
		library_test(
			a_held_key_drives_only_its_generator_until_it_is_revoked),
		library_test(
			an_operators_generator_takes_bytes_or_a_released_key),
		library_test(a_key_of_another_type_is_left_alone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
