// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Calls that make no sense say why, and send nothing. */
#include "tests/support/link-values.h"
#include "tests/support/link.h"

#define assert_refused(link, call, words)                        \
	do {                                                     \
		assert_error((link)->ctx, call, -EINVAL, words); \
		link_poll(link);                                 \
		assert_int_equal((link)->nr_frames, 0);          \
	} while (0)

static struct tetrasec_mm_key key_of(enum tetrasec_mm_key_type type)
{
	return (struct tetrasec_mm_key){
		.type = type,
		.key = test_key(type == TETRASEC_MM_GSKO ? GSKO : CK),
	};
}

static void keys_that_no_one_pdu_can_carry(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	struct tetrasec_mm *network = link->network;
	struct tetrasec_mm_key keys[2];

	keys[0] = key_of(TETRASEC_MM_GSKO);
	keys[1] = keys[0];
	assert_refused(link, tetrasec_mm_provide(network, keys, 2, NULL),
		       "a PDU has one GSKO");
	assert_refused(link, tetrasec_mm_demand(link->mobile, keys, 2),
		       "one CCK or one GSKO");
	assert_refused(link, tetrasec_mm_admit(network, 0, keys, 1),
		       "at most two SCKs and two CCKs");

	keys[0] = key_of(TETRASEC_MM_GCK);
	keys[1] = keys[0];
	keys[1].gssi = 1;
	assert_refused(link, tetrasec_mm_provide(network, keys, 2, NULL),
		       "share their gssi");

	keys[0] = key_of(TETRASEC_MM_CCK);
	keys[1] = keys[0];
	keys[1].flags = TETRASEC_MM_KEY_FUTURE;
	keys[1].version = 5;
	link_set(link, NETWORK, TETRASEC_MM_FUTURE_CCK_STEP, 1);
	assert_refused(link, tetrasec_mm_provide(network, keys, 2, NULL),
		       "the future CCK-id is 1, not 5");
}

static void seals_that_do_not_exist(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	struct tetrasec_mm_key key = key_of(TETRASEC_MM_DCK);
	struct tetrasec_mm_sealed sealed;

	assert_refused(link, tetrasec_mm_seal(link->network, &key, 0, &sealed),
		       "a dck is never sealed");
	key = key_of(TETRASEC_MM_CCK);
	assert_refused(link,
		       tetrasec_mm_seal(link->network, &key,
					TETRASEC_MM_UNDER_GSKO, &sealed),
		       "never sealed under a GSKO");

	key = key_of(TETRASEC_MM_SCK);
	assert_ok(link->ctx, tetrasec_mm_seal(link->network, &key, 0, &sealed));
	sealed.size++;
	assert_refused(link, tetrasec_mm_accept(link->mobile, &key, &sealed),
		       "has 15 bytes, not 16");
	assert_true(link_has(link, MOBILE, TETRASEC_MM_SCK, 0, NULL));
}

static void a_group_key_needs_a_gck_and_a_cck(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	struct tetrasec_mm_key gck = key_of(TETRASEC_MM_GCK);
	struct tetrasec_mm *mm = link->mobile;
	struct tetrasec_key mgck;

	assert_error(link->ctx, tetrasec_mm_group_key(mm, &gck, NULL, &mgck),
		     -ENOKEY, "there is no CCK");
	assert_refused(link, tetrasec_mm_group_key(mm, &gck, &gck, &mgck),
		       "give a GCK and a CCK");
}

static void an_order_needs_the_identity(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);

	link_set(link, NETWORK, TETRASEC_MM_SSI, -1);
	assert_refused(link,
		       tetrasec_mm_order(link->network, link->now,
					 TETRASEC_MM_SUBSCRIPTION,
					 TETRASEC_MM_TEMPORARILY_DISABLED),
		       "the subscription needs");
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		LINK_TEST(keys_that_no_one_pdu_can_carry),
		LINK_TEST(seals_that_do_not_exist),
		LINK_TEST(a_group_key_needs_a_gck_and_a_cck),
		LINK_TEST(an_order_needs_the_identity),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
