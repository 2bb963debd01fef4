// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Loading and unloading. */
#include <crypto/internal/skcipher.h>

#include "keyring.h"

#define CK "ck 00112233445566778899 allow=ta61,tetra-tea2"

static void binding_a_name_loads_the_module(struct kunit *test)
{
	static const char *const names[] = {
		"ecb(rijndael256)", "ctr-rijndael224-generic", "tetra-tea3",
		"tb6(tetra-tea2)",  "ta54(rijndael224)",       "ta11(hurdle)",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		KUNIT_ASSERT_EQ(test, unload_tetrasec(), 0);
		expect_key(test, -ENODEV, CK);
		KUNIT_EXPECT_TRUE_MSG(test, crypto_has_alg(names[i], 0, 0),
				      "%s", names[i]);
	}
}

static void tea1_is_off_unless_asked_for(struct kunit *test)
{
	static const char *const names[] = {
		"tetra-tea1",
		"tetra-tea1-generic",
		"tb5(tetra-tea1)",
		"tb6(tetra-tea1-generic)",
	};
	unsigned int i, asked;

	for (asked = 0; asked <= 1; asked++) {
		KUNIT_ASSERT_EQ(test,
				reload_tetrasec(asked ? "allow_tea1=1" : NULL),
				0);
		for (i = 0; i < ARRAY_SIZE(names); i++)
			ASSERT_RESULT(test, crypto_has_skcipher(names[i], 0, 0),
				      asked, "%s", names[i]);
	}
}

static void a_template_in_use_pins_the_module(struct kunit *test)
{
	new_hash(test, "ta13(rijndael256)");
	KUNIT_EXPECT_NE(test, try_unload_tetrasec(), 0);
}

static void a_generator_in_use_pins_the_module(struct kunit *test)
{
	new_cipher(test, "tb5(tetra-tea2)");
	KUNIT_EXPECT_NE(test, try_unload_tetrasec(), 0);
}

/* KASAN and kmemleak watch the references from derived keys to imported ones. */
static void unloading_destroys_every_key(struct kunit *test)
{
	const u8 *bytes = new_random(test, ROOM);
	struct key *keys[5];
	unsigned int i;

	keys[0] = import_key(test, "gckx", bytes, "allow=ta72,ta106");
	keys[1] = import_key(test, "cckx", bytes, "allow=ta72,ta106");
	keys[2] = new_key(test, "ta72 parent=%d cckx=@%d", keys[0]->serial,
			  keys[1]->serial);
	keys[3] = new_key(test, "ta106 parent=%d", keys[2]->serial);
	keys[4] = expect_key(test, 0, CK);
	key_revoke(keys[4]);
	forget_key(test, keys[0]);

	KUNIT_ASSERT_EQ(test, reload_tetrasec(NULL), 0);
	for (i = 1; i < ARRAY_SIZE(keys); i++) {
		KUNIT_EXPECT_STREQ(test, keys[i]->type->name, ".dead");
		KUNIT_EXPECT_LT(test,
				hold_hash_key(new_hash(test, "ta61(hurdle)"),
					      keys[i]->serial),
				0);
	}
	expect_key(test, 0, CK);
}

static void expect_nothing_registered(struct kunit *test)
{
	static const char *const names[] = {
		"ecb(rijndael256)",
		"ctr(rijndael224)",
		"ecb(hurdle)",
		"tetra-tea2",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		KUNIT_EXPECT_FALSE_MSG(
			test, crypto_has_alg(names[i], 0, CRYPTO_NOLOAD), "%s",
			names[i]);
}

/* The last driver of each kind, so that there are others to take back. */
static void a_taken_driver_name_undoes_the_load(struct kunit *test)
{
	static const char *const names[] = { "ecb-hurdle-generic",
					     "tetra-tea3-generic" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		struct skcipher_alg *rival = new_zeros(test, sizeof(*rival));

		/* As its driver name it would not clash: 6.1 allows two alike. */
		strscpy(rival->base.cra_name, names[i], CRYPTO_MAX_ALG_NAME);
		strscpy(rival->base.cra_driver_name, "rival",
			CRYPTO_MAX_ALG_NAME);
		rival->base.cra_blocksize = 1;
		rival->base.cra_module = THIS_MODULE;

		KUNIT_ASSERT_EQ(test, unload_tetrasec(), 0);
		KUNIT_ASSERT_EQ(test, crypto_register_skcipher(rival), 0);
		reload_tetrasec(NULL);
		crypto_unregister_skcipher(rival);
		expect_nothing_registered(test);
		expect_key(test, -ENODEV, CK);
		KUNIT_EXPECT_EQ(test, reload_tetrasec(NULL), 0);
	}
}

static void a_taken_key_type_stops_the_load(struct kunit *test)
{
	static struct key_type rival = { .name = "tetra" };

	KUNIT_ASSERT_EQ(test, unload_tetrasec(), 0);
	KUNIT_ASSERT_EQ(test, register_key_type(&rival), 0);
	reload_tetrasec(NULL);
	unregister_key_type(&rival);
	expect_nothing_registered(test);
	KUNIT_EXPECT_EQ(test, reload_tetrasec(NULL), 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(binding_a_name_loads_the_module),
	KUNIT_CASE(tea1_is_off_unless_asked_for),
	KUNIT_CASE(a_template_in_use_pins_the_module),
	KUNIT_CASE(a_generator_in_use_pins_the_module),
	KUNIT_CASE(unloading_destroys_every_key),
	KUNIT_CASE(a_taken_driver_name_undoes_the_load),
	KUNIT_CASE(a_taken_key_type_stops_the_load),
	{}
};

TETRASEC_SUITE("module", cases);
