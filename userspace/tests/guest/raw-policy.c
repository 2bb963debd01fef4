// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Every role against every algorithm, and what a policy may and may not say.
 *
 * Needs: AF_ALG
 */
#include "tests/guest/raw-table.h"

#define AUTHENTICATION "ta13,ta14,ta15,ta23,ta11,ta21,ta12,ta22,ta12p,ta22p,tb4"
#define CIPHER_KEYS "ck,dck,cck,sck,mgck"

static const struct role {
	const char *name;
	size_t size;
} roles[] = {
	{ "k2", 32 },	   { "k", 16 },	    { "ks", 16 },   { "ks-prime", 16 },
	{ "ks-pair", 32 }, { "ksv", 16 },   { "ksox", 32 }, { "ksoxv", 32 },
	{ "kso", 16 },	   { "gskox", 32 }, { "gsko", 12 }, { "egsko", 16 },
	{ "dckx", 24 },	   { "cckx", 24 },  { "sckx", 24 }, { "gckx", 24 },
	{ "gckx0", 24 },   { "mgckx", 24 }, { "ckx", 24 },  { "dck1", 10 },
	{ "dck2", 10 },	   { "dck", 10 },   { "cck", 10 },  { "sck", 10 },
	{ "gck", 10 },	   { "mgck", 10 },  { "ck", 10 },
};

/* Without @algorithms, in any. TA102's ks-pair has a test of its own. */
static const struct {
	const char *roles, *field, *algorithms;
} also_fits[] = {
	{ "gskox", "ksox", "ta53,ta54,ta83,ta84" },
	{ "egsko", "kso", "ta51,ta52,ta81,ta82" },
	{ "ksoxv", "ksox", "ta53,ta54,ta83,ta84,ta93,ta94" },
	{ "dckx,cckx,sckx,mgckx", "ckx", NULL },
	{ "dck,cck,sck,mgck", "ck", NULL },
	{ "gckx", "gckx0", NULL },
};

/* For each role, a key whose policy refuses nothing. */
static int open_keys[COUNT(roles)];

static bool fits(const char *role, const char *field, const char *name)
{
	for (size_t i = 0; i < COUNT(also_fits); i++)
		if (listed(also_fits[i].roles, role) &&
		    !strcmp(also_fits[i].field, field) &&
		    (!also_fits[i].algorithms ||
		     listed(also_fits[i].algorithms, name)))
			return true;
	return !strcmp(role, field);
}

/* The role of the key among @fields, or NULL. */
static const struct role *role_in(const char *fields)
{
	if (!strcmp(fields, "ks,ks-prime"))
		fields = "ks-pair";
	for (size_t i = 0; i < COUNT(roles); i++)
		if (listed(fields, roles[i].name))
			return &roles[i];
	return NULL;
}

static struct text all_roles_but(const char *left_out)
{
	struct text list = { "" };

	for (size_t i = 0; i < COUNT(roles); i++)
		if (!listed(left_out, roles[i].name))
			list = format("%s,%s", list.at, roles[i].name);
	return format("%s", list.at + 1);
}

static struct text all_algorithms_but(const char *left_out)
{
	struct text list = { "tb7,tetra-tea2" };

	for (size_t i = 0; i < COUNT(algorithms); i++)
		if (!listed(left_out, algorithms[i].name))
			list = format("%s,%s", list.at, algorithms[i].name);
	return list;
}

static int import(const char *role, struct bytes key, const char *allow,
		  const char *release)
{
	return key_add("%s %s allow=%s release=%s", role, to_hex(key).at, allow,
		       release);
}

static int import_any(const char *role, const char *policy)
{
	return key_add("%s %s %s", role,
		       to_hex(seeded(role_in(role)->size, 1)).at, policy);
}

static int open_key(const char *role, struct bytes key)
{
	return must(import(role, key, all_algorithms_but("").at,
			   all_roles_but("").at));
}

static int make_open_keys(void **state)
{
	for (size_t i = 0; i < COUNT(roles); i++)
		open_keys[i] =
			open_key(roles[i].name, seeded(roles[i].size, i));
	return stop_modprobe(state);
}

static int derive(const struct algorithm *alg, const struct vector *v,
		  int parent)
{
	return key_add("%s parent=%d%s", alg->name, parent,
		       words_of(&v->line, alg->message).at);
}

/* The key @serial is the one in the digest of @v, and shows only if @released. */
static void check_derived(const struct algorithm *alg, const struct vector *v,
			  int serial, bool released)
{
	const char *role = role_in(alg->digest)->name;
	const char *fields = strcmp(role, "ks-pair") ? role : alg->digest;
	const char *number = strstr(alg->digest, "ckn");
	struct text line = key_read(must(serial));

	assert_non_null(strstr(line.at, format("role=%s ", role).at));
	assert_true(same(key_bytes(serial),
			 values_of(&v->line, released ? fields : "", 10)));
	if (number)
		assert_non_null(
			strstr(line.at, words_of(&v->line, number - 1).at));
}

/* Uses and derives from a key of a role that fits, under one policy. */
static void check_policy(const struct algorithm *alg, int tfm,
			 const struct vector *v, const char *role,
			 const char *allow, const char *release)
{
	const struct role *yields = role_in(alg->digest);
	bool allowed = listed(allow, alg->name) ||
		       listed(AUTHENTICATION, alg->name);
	bool released = !yields || listed(release, yields->name);
	int key = must(import(role, v->key, allow, release));
	int derived = derive(alg, v, key);

	expect(keyed_check(tfm, held(key), v->message, v->digest),
	       allowed && released ? 0 : -EKEYREJECTED, "%s on %s", alg->name,
	       key_read(key).at);
	if (yields && allowed)
		check_derived(alg, v, derived, released);
	else
		expect(derived, yields ? -EKEYREJECTED : -EINVAL, "%s from %s",
		       alg->name, key_read(key).at);
}

static void check_fitting_role(const struct algorithm *alg, int tfm,
			       const struct vector *v, const char *role)
{
	const struct role *yields = role_in(alg->digest);
	struct text release = all_roles_but("");
	const char *withheld = yields ? yields->name : "";

	/* On a k these three go together. */
	if (listed("ta11,ta21,ta41", alg->name))
		withheld = "ks,ks-prime,kso";
	check_policy(alg, tfm, v, role, "", "");
	check_policy(alg, tfm, v, role, alg->name, "");
	check_policy(alg, tfm, v, role, alg->name, release.at);
	check_policy(alg, tfm, v, role, all_algorithms_but(alg->name).at,
		     release.at);
	check_policy(alg, tfm, v, role, alg->name, all_roles_but(withheld).at);
}

static void every_role_against_every_algorithm(void **state)
{
	for (size_t i = 0; i < COUNT(algorithms); i++) {
		const struct algorithm *alg = &algorithms[i];
		struct vector v = first_vector(alg);
		int tfm = bind_template(alg);

		for (size_t r = 0; r < COUNT(roles); r++) {
			const char *role = roles[r].name;

			if (fits(role, role_in(alg->key)->name, alg->name)) {
				check_fitting_role(alg, tfm, &v, role);
				continue;
			}
			expect(alg_setkey(tfm, held(open_keys[r])),
			       -EKEYREJECTED, "%s on %s", alg->name, role);
			if (strcmp(alg->name, "ta102") ||
			    strcmp(role, "ks-pair"))
				expect(derive(alg, &v, open_keys[r]),
				       role_in(alg->digest) ? -EKEYREJECTED :
							      -EINVAL,
				       "%s from %s", alg->name, role);
		}
		close(tfm);
	}
}

static void every_role_as_a_second_key(void **state)
{
	const char *names = "ta72,ta102,ta103,ta71";
	struct text name;

	while (next_word(&names, &name)) {
		const struct algorithm *alg = algorithm(name.at);
		const char *field = role_in(alg->message)->name;
		struct vector v = first_vector(alg);
		struct text rest = words_of(
			&v.line, listed(alg->message, "mni") ? "mni" : "");
		int parent = open_key(alg->key, v.key);

		for (size_t r = 0; r < COUNT(roles); r++) {
			bool fit = fits(roles[r].name, field, name.at);
			int second =
				fit ? open_key(roles[r].name,
					       values_of(&v.line, field, 10)) :
				      open_keys[r];
			int key = key_add("%s parent=%d %s=@%d%s", name.at,
					  parent, field, second, rest.at);

			if (fit)
				check_derived(alg, &v, key, true);
			else
				expect(key, -EKEYREJECTED, "%s with %s",
				       name.at, roles[r].name);
		}
	}
}

static void every_role_against_generators_tb4_tb7_and_raw_ciphers(void **state)
{
	int generator = must(alg_bind("skcipher", "tb5(tetra-tea2)"));
	int rijndael = must(alg_bind("skcipher", "ecb(rijndael256)"));
	int hurdle = must(alg_bind("skcipher", "ecb(hurdle)"));

	for (size_t r = 0; r < COUNT(roles); r++) {
		const char *role = roles[r].name;
		int key = open_keys[r], tb4 = key_add("tb4 parent=%d", key);
		int tb7 = key_add("tb7 parent=%d", key);

		expect(alg_setkey(generator, held(key)),
		       listed(CIPHER_KEYS, role) ? 0 : -EKEYREJECTED, "%s",
		       role);
		expect(tb4 < 0 ? tb4 : 0,
		       listed("dck1,dck2", role) ? 0 : -EKEYREJECTED, "%s",
		       role);
		expect(tb7 < 0 ? tb7 : 0,
		       listed("gsko", role) ? 0 : -EKEYREJECTED, "%s", role);
		expect(alg_setkey(rijndael, held(key)), -EINVAL, "%s", role);
		expect(alg_setkey(hurdle, held(key)), -EINVAL, "%s", role);
	}
	assert_int_equal(alg_setkey(generator, held(import_any("sck", ""))),
			 -EKEYREJECTED);
	assert_int_equal(key_add("tb7 parent=%d", import_any("gsko", "")),
			 -EKEYREJECTED);
	close(generator);
	close(rijndael);
	close(hurdle);
}

static void ta102_transforms_both_halves_of_a_pair(void **state)
{
	const struct algorithm *alg = algorithm("ta102");
	struct vector v = first_vector(alg);
	struct bytes other = seeded(16, 1), transformed;
	int op = must(alg_open("hash", "ta102(rijndael256)", other));
	int key =
		must(derive(alg, &v, open_key("ks-pair", join(other, v.key))));

	assert_int_equal(hash_run(op, v.message, &transformed), 0);
	assert_non_null(strstr(key_read(key).at, "role=ks-pair "));
	assert_true(same(key_bytes(key), join(transformed, v.digest)));
	close(op);
}

static void a_key_shows_only_if_its_own_role_is_released(void **state)
{
	for (size_t r = 0; r < COUNT(roles); r++) {
		const char *role = roles[r].name;
		struct bytes key = seeded(roles[r].size, r);

		assert_true(same(key_bytes(open_keys[r]), key));
		assert_int_equal(key_bytes(must(import(role, key, "",
						       all_roles_but(role).at)))
					 .len,
				 0);
		assert_string_equal(key_read(import_any(role, "")).at,
				    format("role=%s allow= release=", role).at);
	}
}

static void a_held_key_is_never_sealed(void **state)
{
	const char *names = "ta33,ta53,ta83,ta93,ta31,ta51,ta81,ta91";
	struct text name;

	while (next_word(&names, &name)) {
		const struct algorithm *alg = algorithm(name.at);
		const struct role *sealed = role_in(alg->message);
		struct vector v = first_vector(alg);

		expect(key_add("%s parent=%d %s=@%d%s", name.at,
			       open_key(alg->key, v.key), sealed->name,
			       open_keys[sealed - roles],
			       words_of(&v.line, strchr(alg->message, ',') + 1)
				       .at),
		       -EINVAL, "%s", name.at);
	}
}

static void a_derived_key_may_ask_for_less_but_not_more(void **state)
{
	static const struct {
		const char *asks, *gets;
	} cases[] = {
		{ "",
		  "role=ksox allow=ta42,ta54,tetra-tea2 release=dckx,sckx" },
		{ "allow=ta54", "role=ksox allow=ta54 release=dckx,sckx" },
		{ "allow= release=sckx", "role=ksox allow= release=sckx" },
		{ "allow=ta54,ta15 release=", "role=ksox allow=ta54 release=" },
		{ "allow=ta54,ta53", NULL },
		{ "allow=tetra-tea3", NULL },
		{ "release=ksox", NULL },
		{ "release=dckx,k2", NULL },
	};
	int k2 = must(import_any(
		"k2", "allow=ta42,ta54,tetra-tea2 release=dckx,sckx"));

	for (size_t i = 0; i < COUNT(cases); i++) {
		int key = key_add("ta42 parent=%d rso=%020d %s", k2, 1,
				  cases[i].asks);

		if (cases[i].gets)
			assert_string_equal(key_read(key).at, cases[i].gets);
		else
			expect(key, -EKEYREJECTED, "%s", cases[i].asks);
	}
}

static void mixing_with_an_open_key_does_not_widen(void **state)
{
	int gckx = must(import_any("gckx", "allow=ta72"));
	int cckx = must(import_any("cckx", "allow=ta72"));
	int dck1 = must(import_any("dck1", ""));
	int open_gckx = open_key("gckx", seeded(24, 2));
	int open_cckx = open_key("cckx", seeded(24, 3));
	int open_dck2 = open_key("dck2", big_endian(10, 0));
	const struct text mixes[] = {
		format("ta72 parent=%d cckx=@%d", gckx, open_cckx),
		format("ta72 parent=%d cckx=@%d", open_gckx, cckx),
		format("tb4 parent=%d dck2=@%d", dck1, open_dck2),
		format("tb4 parent=%d dck1=@%d", open_dck2, dck1),
	};

	for (size_t i = 0; i < COUNT(mixes); i++) {
		assert_string_equal(key_read(key_add("%s", mixes[i].at)).at,
				    i < 2 ? "role=mgckx allow=ta72 release=" :
					    "role=dck allow= release=");
		assert_int_equal(key_add("%s release=mgckx,dck", mixes[i].at),
				 -EKEYREJECTED);
		assert_int_equal(key_add("%s allow=ta106", mixes[i].at),
				 -EKEYREJECTED);
	}
	assert_int_equal(key_add("ta72 parent=%d cckx=@%d", open_gckx,
				 import_any("cckx", "")),
			 -EKEYREJECTED);
}

static void a_policy_must_say_all_that_it_gives_away(void **state)
{
	static const struct {
		const char *role, *allow, *release, *also;
	} cases[] = {
		{ "ksox", "ta84", "gckx", "sckx" },
		{ "kso", "ta52", "sck", "gck,gsko" },
		{ "kso", "ta82", "gck", "sck,gsko" },
		{ "kso", "ta92", "gsko", "sck,gck" },
		{ "k", "", "ks", "ks-prime,kso" },
		{ "k", "", "ks-prime", "ks,kso" },
		{ "k", "", "kso", "ks,ks-prime" },
		{ "sck", "tetra-tea1", "k", CIPHER_KEYS },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const char *role = cases[i].role, *allow = cases[i].allow,
			   *also = cases[i].also;
		struct bytes key = seeded(role_in(role)->size, 1);
		struct text missing;

		must(import(role, key, allow,
			    format("%s,%s", cases[i].release, also).at));
		expect(import(role, key, allow, cases[i].release),
		       -EKEYREJECTED, "row %zu", i);
		while (next_word(&also, &missing))
			expect(import(role, key, allow,
				      all_roles_but(missing.at).at),
			       -EKEYREJECTED, "row %zu without %s", i,
			       missing.at);
	}
	must(import_any("ksox", "allow=ta54,ta83 release=gckx"));
	must(import_any("kso", "allow=ta51,ta82 release=sck"));
	must(import_any("ks", "release=ks"));

	/* A derived key cannot hide what its policy gives away either. */
	assert_int_equal(
		key_add("ta42 parent=%d rso=%020d release=gckx",
			import_any("k2", "allow=ta42,ta84 release=gckx,sckx"),
			1),
		-EKEYREJECTED);
	assert_int_equal(import_any("sck", "allow=tetra-tea2,tetra-tea3"),
			 -EKEYREJECTED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_role_against_every_algorithm),
		cmocka_unit_test(every_role_as_a_second_key),
		cmocka_unit_test(
			every_role_against_generators_tb4_tb7_and_raw_ciphers),
		cmocka_unit_test(ta102_transforms_both_halves_of_a_pair),
		cmocka_unit_test(a_key_shows_only_if_its_own_role_is_released),
		cmocka_unit_test(a_held_key_is_never_sealed),
		cmocka_unit_test(a_derived_key_may_ask_for_less_but_not_more),
		cmocka_unit_test(mixing_with_an_open_key_does_not_widen),
		cmocka_unit_test(a_policy_must_say_all_that_it_gives_away),
	};

	return cmocka_run_group_tests(tests, make_open_keys, restore_modprobe);
}
