// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Enable and disable. The bits are written out from the standard's tables. */
#include "tests/support/link-values.h"
#include "tests/support/link.h"

#define BOTH (TETRASEC_MM_EQUIPMENT | TETRASEC_MM_SUBSCRIPTION)
#define TEMPORARILY TETRASEC_MM_TEMPORARILY_DISABLED
#define PERMANENTLY TETRASEC_MM_PERMANENTLY_DISABLED

#define EQUIPMENT " 1 x123456789abcdef"
#define SUBSCRIPTION " 1 x3a8001 x000457"
#define CHALLENGE " 1 1 x" RAND1 " x" RS " 0"

/* The optional elements of a status. */
#define OF_EQUIPMENT " 1 0 0 1 x123456789abcdef 0"
#define OF_SUBSCRIPTION " 1 1 x3a8001 1 x000457 0 0"

#define INTENT "0011 0 0 0" SUBSCRIPTION CHALLENGE
#define CONFIRM "0011 1 0 0" SUBSCRIPTION " 0"

static void order(struct link *link, u32 targets, enum tetrasec_mm_state to)
{
	link_forget(link);
	link->ends[NETWORK].script = RS RAND1;
	link->ends[MOBILE].script = RAND2;
	link_do(link, tetrasec_mm_order(link->network, link->now, targets, to));
}

static void assert_states(struct tetrasec_mm *mm, int equipment,
			  int subscription)
{
	assert_int_equal(tetrasec_mm_get(mm, TETRASEC_MM_EQUIPMENT_STATE),
			 equipment);
	assert_int_equal(tetrasec_mm_get(mm, TETRASEC_MM_SUBSCRIPTION_STATE),
			 subscription);
}

static void pass_authentication(struct link *link)
{
	link_pass(link, "0000 01 x" RES1 " 1 x" RAND2 " 0");
	link_pass(link, "0001 10 1 1 x" RES2 " 0");
	link_pass(link, "0000 10 1 0 0");
	link_expect(link, "M proven both dck, N proven both dck");
}

/* Figures 5.3 and 5.4. */
static void a_mobile_is_disabled_and_enabled(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	struct tetrasec_mm_key sck = { .type = TETRASEC_MM_SCK };

	order(link, BOTH, TEMPORARILY);
	link_pass(link, "0011 0 0" EQUIPMENT SUBSCRIPTION CHALLENGE);
	pass_authentication(link);
	assert_states(link->mobile, 0, 0);
	link_pass(link, "0011 1 0" EQUIPMENT SUBSCRIPTION " 0");
	link_pass(link,
		  "1011 01 01 000 1 1 x3a8001 1 x000457 1 x123456789abcdef 0");
	link_expect(link, "M status 0, M destroy 0x78, N status 0");
	assert_states(link->network, 1, 1);

	order(link, TETRASEC_MM_EQUIPMENT, TETRASEC_MM_ENABLED);
	link_pass(link, "0100 0" EQUIPMENT " 0" CHALLENGE);
	pass_authentication(link);
	link_pass(link, "0100 1" EQUIPMENT " 0 0");
	link_pass(link, "1011 00 01 000" OF_EQUIPMENT);
	link_expect(link, "M status 0, N status 0");

	/* Clause 5.4.1: no SCK or GCK while either is disabled. */
	assert_error(link->ctx, tetrasec_mm_demand(link->mobile, &sck, 1),
		     -ESHUTDOWN, "disabled");
	sck.key = test_key(CK);
	link_do(link, tetrasec_mm_provide(link->network, &sck, 1, NULL));
	link_run(link);
	link_expect(link, "M results sck=3, N results sck=3");

	order(link, TETRASEC_MM_SUBSCRIPTION, TETRASEC_MM_ENABLED);
	link_run(link);
	assert_states(link->mobile, 0, 0);
}

static void a_permanent_disable_is_the_end(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA2);
	const struct tetrasec_mm_event *event;
	struct tetrasec_key dckx, bytes;

	order(link, TETRASEC_MM_EQUIPMENT, PERMANENTLY);
	link_pass(link, "0011 0 1" EQUIPMENT " 0" CHALLENGE);
	while (link->next_frame < 4)
		link_step(link);
	dckx = link->ends[MOBILE].keys->key;
	assert_ok(link->ctx,
		  tetrasec_mm_receive(link->mobile, 0, link->air[4].bits,
				      link->air[4].nr_bits, link->flags));

	/* The status still has its key to go out under. */
	event = tetrasec_mm_next_event(link->mobile);
	assert_int_equal(event->type, TETRASEC_MM_SEND);
	assert_ok(link->ctx, tetrasec_key_read(link->ctx, &dckx, &bytes));
	link_forget(link);
	link_poll(link);
	link_expect(link, "M status 0, M destroy 0xff");
	assert_true(link_has(link, MOBILE, TETRASEC_MM_DCKX, 0, NULL));
	if (link->held)
		assert_true(tetrasec_key_read(link->ctx, &dckx, &bytes) < 0);

	order(link, TETRASEC_MM_EQUIPMENT, TETRASEC_MM_ENABLED);
	assert_error(link->ctx, link_deliver(link, link->air), -ESHUTDOWN,
		     "permanently");
	assert_states(link->mobile, 2, 0);
}

/* Table 5.2. */
static void the_class_decides_which_keys_go(void **state)
{
	static const struct tetrasec_mm_key keys[] = {
		{ .type = TETRASEC_MM_CCK },
		{ .type = TETRASEC_MM_GCK, .number = 1 },
		{ .type = TETRASEC_MM_SCK, .flags = TETRASEC_MM_KEY_DMO },
		{ .type = TETRASEC_MM_SCK, .number = 29 },
		{ .type = TETRASEC_MM_SCK, .number = 30 },
	};
	static const struct {
		const char *event, *kept;
	} classes[] = {
		[1] = { "M destroy 0xfe", "-----" },
		[2] = { "M destroy 0x3e", "---kk" },
		[3] = { "M destroy 0x78", "k---k" },
	};
	size_t n, i;

	for (n = 1; n <= 3; n++) {
		struct link *link = link_open(*state, TETRASEC_MM_TAA1);

		link_set(link, MOBILE, TETRASEC_MM_CLASS, n);
		link->flags = n > 1 ? TETRASEC_MM_ENCRYPTED : 0;
		link_authenticate(link);
		for (i = 0; i < ARRAY_SIZE(keys); i++) {
			struct tetrasec_mm_key key = keys[i];

			key.key = test_key(CK);
			link_do(link, tetrasec_mm_provide(link->network, &key,
							  1, NULL));
		}
		link_run(link);
		order(link, TETRASEC_MM_SUBSCRIPTION, TEMPORARILY);
		link_run(link);
		assert_non_null(strstr(link->log, classes[n].event));
		for (i = 0; i < ARRAY_SIZE(keys); i++)
			assert_true(link_has(
				link, MOBILE, keys[i].type, keys[i].number,
				classes[n].kept[i] == 'k' ? CK : NULL));
		assert_true(link_has(link, MOBILE, TETRASEC_MM_DCK, 0,
				     n == 3 ? DCK : NULL));
	}
}

/* Clause 5.4.6. A mismatch never gives an identity away. */
static void each_refusal_has_its_result(void **state)
{
	static const struct {
		bool clear, visiting, keyless;
		const char *order, *status;
	} cases[] = {
		/* clang-format off */
		{ 0, 0, 0, "0011 0 0 0 1 x3a8001 x000458" CHALLENGE, "1011 00 00 001 0" },
		{ 0, 0, 0, "0011 0 0 0 1 x3a8002 x000457" CHALLENGE, "1011 00 00 001 0" },
		{ 0, 0, 0, "0011 0 0 0 0" CHALLENGE, "1011 00 00 001 0" },
		{ 0, 0, 0, "0011 0 0 1 x123456789abcde0 0" CHALLENGE, "1011 00 00 010 0" },
		{ 0, 0, 0, "0011 0 0 1 60:1 1 24:1 24:1" CHALLENGE, "1011 00 00 011 0" },
		{ 0, 1, 0, "0011 0 1 0" SUBSCRIPTION CHALLENGE, "1011 00 00 001 0" },
		{ 0, 1, 0, "0011 0 1" EQUIPMENT " 0" CHALLENGE, "1011 00 00 011 0" },
		{ 0, 0, 0, "0011 0 0 0" SUBSCRIPTION " 0", "1011 00 00 100" OF_SUBSCRIPTION },
		{ 1, 0, 0, INTENT, "1011 00 00 101" OF_SUBSCRIPTION },
		{ 1, 0, 0, "0100 0 0" SUBSCRIPTION " 0", "1011 00 00 110" OF_SUBSCRIPTION },
		{ 0, 0, 1, INTENT, "1011 00 00 111" OF_SUBSCRIPTION },
		/* clang-format on */
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct link *link = link_open(*state, TETRASEC_MM_TAA1);

		if (cases[i].clear)
			link->flags = 0;
		if (cases[i].visiting)
			link_do(link, tetrasec_mm_set_visited(link->mobile, 77,
							      NULL));
		if (cases[i].keyless)
			link_do(link, tetrasec_mm_set_key(link->mobile, NULL));
		link_inject(link, MOBILE, cases[i].order);
		link_pass(link, cases[i].status);
		link_inject(link, MOBILE, CONFIRM);
		assert_states(link->mobile, 0, 0);
	}
}

static void the_network_hears_of_a_refusal_or_of_nothing(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);

	link_set(link, MOBILE, TETRASEC_MM_TEI, 1);
	order(link, BOTH, TEMPORARILY);
	link_run(link);
	link_expect(link, "M status 2, N failed abandoned, N status 2");

	order(link, BOTH, TEMPORARILY);
	link_inject(link, NETWORK, "1011 01 01 000 0");
	link_wait(link, LINK_T354);
	link_expect(link, "N failed timeout, N status 8");

	link_do(link,
		tetrasec_mm_set_key(link->mobile, link_key(link, "k", KS)));
	order(link, TETRASEC_MM_SUBSCRIPTION, TEMPORARILY);
	link_run(link);
	link_expect(link, "N failed wrong, N status 8, M failed denied");
	assert_states(link->mobile, 0, 0);

	link_set(link, NETWORK, TETRASEC_MM_TEI, -1);
	assert_error(link->ctx,
		     tetrasec_mm_order(link->network, 0, BOTH, TEMPORARILY),
		     -EINVAL, "TETRASEC_MM_TEI");
}

static void a_network_that_is_not_proven_is_not_obeyed(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);

	/* An order is challenged even by a mobile that otherwise never does. */
	link_set(link, MOBILE, TETRASEC_MM_MUTUAL, TETRASEC_MM_MUTUAL_NEVER);
	link_inject(link, MOBILE, INTENT);
	link_inject(link, MOBILE, CONFIRM);
	link_inject(link, MOBILE, "0001 10 1 0 0");
	link_inject(link, MOBILE, CONFIRM);
	link_expect(link, "M proven mobile dck, M status 4");

	link_inject(link, MOBILE, INTENT);
	link_inject(link, MOBILE, "0001 10 1 1 x00000000 0");
	link_inject(link, MOBILE, CONFIRM);
	link_wait(link, LINK_T354);
	link_expect(link, "M failed wrong");
	assert_states(link->mobile, 0, 0);
}

static void an_order_cannot_ride_on_another_authentication(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);

	link->ends[NETWORK].script = RS RAND1;
	link_do(link, tetrasec_mm_authenticate(link->network, 0));
	link_step(link);
	link_inject(link, MOBILE, INTENT);
	link_run(link);
	link_inject(link, MOBILE, CONFIRM);
	assert_states(link->mobile, 0, 0);
}

static void the_confirmation_must_match_and_come_in_time(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);

	order(link, TETRASEC_MM_SUBSCRIPTION, TEMPORARILY);
	link_pass(link, INTENT);
	pass_authentication(link);
	link_forget(link);
	link_inject(link, MOBILE, "0011 1 1 0" SUBSCRIPTION " 0");
	link_inject(link, MOBILE, "0011 1 0" EQUIPMENT SUBSCRIPTION " 0");
	link_wait(link, LINK_T354 - 1);
	assert_int_equal(link->nr_frames, 0);
	link_wait(link, 1);
	link_pass(link, "1011 00 00 100" OF_SUBSCRIPTION);
	link_inject(link, MOBILE, CONFIRM);
	link_expect(link, "N status 8, M status 4");

	order(link, TETRASEC_MM_SUBSCRIPTION, TEMPORARILY);
	link_step(link);
	pass_authentication(link);
	link->flags = 0;
	link_run(link);
	link_expect(link, "M status 5, N status 5");
	assert_states(link->mobile, 0, 0);
}

/* Figures 5.5 to 5.9. */
static void unproven_orders_are_taken_only_if_allowed(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);

	link_set(link, MOBILE, TETRASEC_MM_UNPROVEN_ORDERS, 1);
	link_set(link, MOBILE, TETRASEC_MM_MUTUAL, TETRASEC_MM_MUTUAL_NEVER);
	order(link, TETRASEC_MM_SUBSCRIPTION, TEMPORARILY);
	link_pass(link, INTENT);
	link_pass(link, "0000 01 x" RES1 " 0 0");
	link_pass(link, "0001 10 1 0 0");
	link_pass(link, CONFIRM);
	link_pass(link, "1011 00 01 000" OF_SUBSCRIPTION);

	link_set(link, NETWORK, TETRASEC_MM_UNPROVEN_ORDERS, 1);
	order(link, TETRASEC_MM_SUBSCRIPTION, TETRASEC_MM_ENABLED);
	link_pass(link, "0100 0 0" SUBSCRIPTION " 0");
	link_pass(link, "1011 00 00 000" OF_SUBSCRIPTION);
	order(link, TETRASEC_MM_SUBSCRIPTION, PERMANENTLY);
	link_pass(link, "0011 0 1 0" SUBSCRIPTION " 0");
	link_pass(link, "1011 00 00 100" OF_SUBSCRIPTION);
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		LINK_TEST(a_mobile_is_disabled_and_enabled),
		LINK_TEST(a_permanent_disable_is_the_end),
		LINK_TEST(the_class_decides_which_keys_go),
		LINK_TEST(each_refusal_has_its_result),
		LINK_TEST(the_network_hears_of_a_refusal_or_of_nothing),
		LINK_TEST(a_network_that_is_not_proven_is_not_obeyed),
		LINK_TEST(an_order_cannot_ride_on_another_authentication),
		LINK_TEST(the_confirmation_must_match_and_come_in_time),
		LINK_TEST(unproven_orders_are_taken_only_if_allowed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
