// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A cell's choice of key: by address, by class, by slot and across fragments. */
#include "tests/unit/mac-site.h"

#define EVEN 2
#define ODD 3

static const struct tetrasec_mac_pdu *first_pdu(const struct side *side)
{
	return tetrasec_mac_pdu(side->mac, 0, 0);
}

static void class_3_chooses_the_key_by_the_address(void **state)
{
	struct site *s = *state;
	const struct {
		enum tetrasec_direction direction;
		u32 ssi;
		struct tetrasec_key key;
	} cases[] = {
		{ UP, ISSI, seeded(DCK) },
		{ DOWN, ISSI, seeded(DCK) },
		{ DOWN, GROUP, mgck_of(s, GCK, CCK) },
		{ DOWN, PLAIN_GROUP, seeded(CCK) },
		{ DOWN, TETRASEC_MAC_BROADCAST_SSI, seeded(CCK) },
	};
	struct draft d;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		enum tetrasec_direction direction = cases[i].direction;

		signalling(&d, direction, 2 * i,
			   message(direction, EVEN, cases[i].ssi));
		check_carried(s, &d, cases[i].key, CCK);
		assert_int_equal(first_pdu(receiver_of(s, &d))->ssi,
				 cases[i].ssi);
		assert_int_equal(d.block.notices, 0);
		check_carried(s, speech(&d, direction, 2 * i + 1, cases[i].ssi),
			      cases[i].key, CCK);
	}
}

static void class_2_has_the_sck_for_all_from_its_slot(void **state)
{
	struct site *s = *state;
	struct draft d;

	change_to_class_2(s, 100);
	check_carried(s, signalling(&d, DOWN, 99, message(DOWN, EVEN, ISSI)),
		      seeded(DCK), CCK);
	check_carried(s, signalling(&d, DOWN, 100, message(DOWN, ODD, ISSI)),
		      seeded(SCK), SCK);
	check_carried(s, signalling(&d, DOWN, 101, message(DOWN, ODD, GROUP)),
		      seeded(SCK), SCK);
	check_carried(s, signalling(&d, UP, 99, message(UP, EVEN, ISSI)),
		      seeded(DCK), CCK);
	/* A radio may register encrypted, before the network knows it. */
	check_carried(s, signalling(&d, UP, 100, message(UP, EVEN, 4242)),
		      seeded(SCK), SCK);
}

static void a_new_cck_changes_esis_mgcks_and_the_version_bit(void **state)
{
	struct site *s = *state;
	struct draft d;

	change_cck(s, 1002, true);
	check_carried(s, signalling(&d, DOWN, 1001, message(DOWN, EVEN, GROUP)),
		      mgck_of(s, GCK, CCK), CCK);
	check_carried(s, signalling(&d, DOWN, 1002, message(DOWN, ODD, GROUP)),
		      mgck_of(s, GCK, CCK + 1), CCK + 1);
	assert_int_equal(d.block.notices, 0);

	/* The uplink lags, so two of its slots still come under the old key. */
	check_carried(s, signalling(&d, UP, 1000, message(UP, EVEN, ISSI)),
		      seeded(DCK), CCK);
	check_carried(s, signalling(&d, UP, 1001, message(UP, EVEN, ISSI)),
		      seeded(DCK), CCK);
	check_carried(s, signalling(&d, UP, 1002, message(UP, EVEN, ISSI)),
		      seeded(DCK), CCK + 1);

	signalling(&d, DOWN, 1003, message(DOWN, EVEN, ISSI));
	assert_ok(s->ctx, transmit(s, &d));
	assert_int_equal(tetra_get_bits(d.bits, 4, 2), ODD);
}

static void one_call_may_span_a_change(void **state)
{
	struct site *s = *state;
	struct tetrasec_mac_block blocks[4];
	u8 sealed[4][sizeof(struct draft)];
	struct draft d[4];
	u32 i;

	change_cck(s, 1002, true);
	assert_ok(s->ctx, tetrasec_cell_prepare(s->network.cell, 1002));
	for (i = 0; i < 4; i++) {
		struct tetrasec_key key = mgck_of(s, GCK, CCK + i / 2);

		blocks[i] = speech(&d[i], DOWN, 1000 + i, GROUP)->block;
		memcpy(sealed[i], d[i].bits, sizeof(d[i].bits));
		assert_ok(s->ctx,
			  draft_cover(s->ctx, &d[i], d[i].pdus, "tetra-tea2",
				      LA, CC, &key, NULL, sealed[i]));
	}
	assert_ok(s->ctx, tetrasec_cell_encrypt(s->network.cell, blocks, 4,
						sizeof(*blocks)));
	for (i = 0; i < 4; i++)
		assert_memory_equal(d[i].bits, sealed[i], sizeof(d[i].bits));
}

static void a_radio_that_missed_the_demand_reads_the_version_bit(void **state)
{
	struct site *s = *state;
	struct draft d, sent;

	change_cck(s, 8, false);
	check_carried(s, signalling(&d, DOWN, 8, message(DOWN, ODD, GROUP)),
		      mgck_of(s, GCK, CCK + 1), CCK + 1);
	assert_int_equal(d.block.notices, TETRASEC_MAC_NEWER_KEY);

	tetrasec_mm_remove_key(s->radio.mm,
			       tetrasec_mm_find_key(s->radio.mm,
						    TETRASEC_MM_CCK, 0, LA, 0));
	assert_ok(s->ctx, transmit(s, signalling(&d, DOWN, 9,
						 message(DOWN, ODD, ISSI))));
	sent = d;
	assert_ok(s->ctx, receive(s, &d));
	assert_int_equal(d.block.notices,
			 TETRASEC_MAC_FOREIGN | TETRASEC_MAC_UNKNOWN_KEY);
	assert_memory_equal(d.bits, sent.bits, sizeof(d.bits));
}

static void a_radio_leaves_the_pdus_of_others_alone(void **state)
{
	struct site *s = *state;
	struct tetrasec_key key = seeded(NEIGHBOURS_DCK), cck = seeded(CCK);
	u8 wanted[sizeof(struct draft)];
	struct draft d;

	draft_begin(&d, TETRASEC_MAC_SCH_F, DOWN, 0, 0);
	draft_add(&d, message(DOWN, EVEN, NEIGHBOUR));
	draft_add(&d, message(DOWN, EVEN, ISSI));
	draft_end(&d);
	memcpy(wanted, d.bits, sizeof(d.bits));
	assert_ok(s->ctx, draft_cover(s->ctx, &d, d.pdus, "tetra-tea2", LA, CC,
				      &key, &cck, wanted));

	assert_ok(s->ctx, transmit(s, &d));
	assert_int_equal(d.block.notices, 0);
	assert_ok(s->ctx, receive(s, &d));
	assert_memory_equal(d.bits, wanted, sizeof(d.bits));
	assert_int_equal(first_pdu(&s->radio)->notices, TETRASEC_MAC_FOREIGN);
	assert_int_equal(first_pdu(&s->radio)->ssi, TETRASEC_MAC_NO_SSI);
	assert_int_equal(tetrasec_mac_pdu(s->radio.mac, 0, 1)->notices, 0);
}

static void a_radio_hears_a_group_only_while_it_is_in_it(void **state)
{
	struct site *s = *state;
	struct draft d, sent;

	check_carried(s, signalling(&d, DOWN, 0, message(DOWN, EVEN, GROUP)),
		      mgck_of(s, GCK, CCK), CCK);
	tetrasec_cell_remove(s->radio.cell, GROUP);
	check_sent(s, signalling(&d, DOWN, 1, message(DOWN, EVEN, GROUP)),
		   mgck_of(s, GCK, CCK), CCK);
	sent = d;
	assert_ok(s->ctx, receive(s, &d));
	assert_int_equal(d.block.notices, TETRASEC_MAC_FOREIGN);
	assert_memory_equal(d.bits, sent.bits, sizeof(d.bits));
	check_refused(s, receive, speech(&d, DOWN, 2, GROUP), -ENOKEY,
		      "no address of this radio");

	assert_ok(s->ctx, tetrasec_cell_add_group(s->radio.cell, 555, TEA2));
	assert_ok(s->ctx, tetrasec_cell_add_group(s->network.cell, 555, TEA2));
	check_carried(s, signalling(&d, DOWN, 3, message(DOWN, EVEN, 555)),
		      seeded(CCK), CCK);
}

static void an_alias_has_the_key_of_its_party(void **state)
{
	struct site *s = *state;
	enum tetrasec_mac_address type;
	struct draft_pdu pdu = message(UP, EVEN, 321);
	struct draft d;

	for (type = TETRASEC_MAC_EVENT_LABEL; type <= TETRASEC_MAC_SMI;
	     type++) {
		pdu.address_type = type;
		check_refused(s, transmit, signalling(&d, UP, type, pdu),
			      -ENOKEY, "whose address");
		assert_ok(s->ctx, tetrasec_cell_set_alias(s->radio.cell, type,
							  0, 321, ISSI));
		assert_ok(s->ctx, tetrasec_cell_set_alias(s->network.cell, type,
							  0, 321, ISSI));
		check_carried(s, &d, seeded(DCK), CCK);
		assert_int_equal(first_pdu(&s->network)->ssi, ISSI);
	}

	/* A label holds on one carrier, and only while its party is there. */
	pdu.address_type = TETRASEC_MAC_EVENT_LABEL;
	signalling(&d, UP, 9, pdu)->block.cn = 1;
	check_refused(s, receive, &d, -ENOKEY, "whose address");
	tetrasec_cell_remove(s->network.cell, ISSI);
	assert_error(s->ctx,
		     tetrasec_cell_set_alias(s->network.cell, pdu.address_type,
					     0, 1, ISSI),
		     -ENOENT, "no SSI");
	assert_ok(s->ctx,
		  tetrasec_cell_add_radio(s->network.cell, ISSI, s->links[0]));
	for (type = TETRASEC_MAC_EVENT_LABEL; type <= TETRASEC_MAC_SMI;
	     type++) {
		pdu.address_type = type;
		check_refused(s, receive, signalling(&d, UP, 9, pdu), -ENOKEY,
			      "whose address");
	}
}

static struct draft *fragment(struct draft *d,
			      enum tetrasec_direction direction, u32 slot,
			      enum tetrasec_mac_pdu_type type)
{
	signalling(d, direction, slot,
		   (struct draft_pdu){ .type = type,
				       .to_the_end = true,
				       .body_bits = 100 });
	d->block.ssi = ISSI;
	return d;
}

static struct draft *first_fragment(struct draft *d,
				    enum tetrasec_direction direction, u32 slot,
				    u32 mode, u32 ssi)
{
	struct draft_pdu pdu = message(direction, mode, ssi);

	pdu.first_fragment = true;
	return signalling(d, direction, slot, pdu);
}

static void fragments_keep_the_key_of_the_first(void **state)
{
	struct site *s = *state;
	struct tetrasec_key mgck = mgck_of(s, GCK, CCK);
	struct draft d;

	change_cck(s, 6, true);
	check_carried(s, first_fragment(&d, DOWN, 0, EVEN, GROUP), mgck, CCK);
	check_carried(s, first_fragment(&d, DOWN, 1, EVEN, PLAIN_GROUP),
		      seeded(CCK), CCK);
	check_carried(s, first_fragment(&d, UP, 0, EVEN, ISSI), seeded(DCK),
		      CCK);

	/* A whole PDU comes between, and the CCK changes. */
	check_carried(s, signalling(&d, DOWN, 8, message(DOWN, ODD, GROUP)),
		      mgck_of(s, GCK, CCK + 1), CCK + 1);
	check_carried(s, fragment(&d, DOWN, 12, TETRASEC_MAC_FRAG), mgck, 0);
	assert_int_equal(first_pdu(&s->radio)->ssi, GROUP);
	check_carried(s, fragment(&d, DOWN, 13, TETRASEC_MAC_END), seeded(CCK),
		      0);
	check_carried(s, fragment(&d, UP, 14, TETRASEC_MAC_END), seeded(DCK),
		      0);

	/* The channel has slots 1 and 3. */
	fragment(&d, DOWN, 14, TETRASEC_MAC_END)->block.first_slot = 1;
	check_carried(s, &d, mgck, 0);
	check_refused(s, transmit, fragment(&d, DOWN, 16, TETRASEC_MAC_END),
		      -ENOKEY, "no first fragment");
	check_refused(s, receive, fragment(&d, UP, 16, TETRASEC_MAC_END),
		      -ENOKEY, "no first fragment");
}

static void a_radio_passes_over_the_fragments_of_others(void **state)
{
	struct site *s = *state;
	struct draft d, sent;
	u32 slot;

	assert_ok(s->ctx,
		  transmit(s, first_fragment(&d, DOWN, 0, EVEN, NEIGHBOUR)));
	assert_ok(s->ctx, receive(s, &d));
	/* It did not hear the beginning of the second. */
	for (slot = 4; slot <= 5; slot++) {
		sent = *fragment(&d, DOWN, slot, TETRASEC_MAC_END);
		assert_ok(s->ctx, receive(s, &d));
		assert_int_equal(d.block.notices, TETRASEC_MAC_FOREIGN);
		assert_memory_equal(d.bits, sent.bits, sizeof(d.bits));
	}
}

static void a_refused_first_fragment_leaves_no_clear_message_open(void **state)
{
	struct site *s = *state;
	struct draft d;
	u32 malformed;

	for (malformed = 0; malformed <= 1; malformed++) {
		first_fragment(&d, DOWN, 0, 0, ISSI)->block.flags =
			TETRASEC_MAC_ALLOW_CLEAR;
		assert_ok(s->ctx, transmit(s, &d));
		assert_ok(s->ctx, transmit(s, fragment(&d, DOWN, 4,
						       TETRASEC_MAC_FRAG)));
		assert_int_equal(d.block.notices, TETRASEC_MAC_UNPROTECTED);

		first_fragment(&d, DOWN, 8, malformed ? 1 : EVEN, 4242);
		assert_int_equal(transmit(s, &d),
				 malformed ? -EPROTO : -ENOKEY);
		check_refused(s, transmit,
			      fragment(&d, DOWN, 12, TETRASEC_MAC_FRAG),
			      -ENOKEY, "no first fragment");
	}
}

static void a_message_does_not_go_on_under_a_new_dck(void **state)
{
	struct site *s = *state;
	struct draft d;

	check_sent(s, first_fragment(&d, DOWN, 0, EVEN, ISSI), seeded(DCK),
		   CCK);
	give(s, s->links[0],
	     (struct tetrasec_mm_key){ .type = TETRASEC_MM_DCK }, DCK + 1);
	check_refused(s, transmit, fragment(&d, DOWN, 4, TETRASEC_MAC_END),
		      -ENOKEY, "has gone");
	check_sent(s, speech(&d, DOWN, 5, ISSI), seeded(DCK + 1), CCK);
}

static void a_flood_of_strangers_has_a_limit(void **state)
{
	struct site *s = *state;
	struct draft d;
	u32 i;

	if (TEST_IN_KERNEL)
		skip();
	for (i = 0; i < 6000; i++) {
		assert_ok(s->ctx,
			  receive(s, first_fragment(&d, UP, i, 0, 100000 + i)));
		assert_int_equal(
			receive(s, signalling(&d, UP, i, message(UP, EVEN, i))),
			-ENOKEY);
	}
	fragment(&d, UP, i, TETRASEC_MAC_END)->block.ssi = 100000 + i - 1;
	assert_ok(s->ctx, receive(s, &d));
	assert_int_equal(d.block.notices, TETRASEC_MAC_UNPROTECTED);
	check_carried(s, first_fragment(&d, UP, i, EVEN, ISSI), seeded(DCK),
		      CCK);
	check_carried(s, fragment(&d, UP, i + 4, TETRASEC_MAC_END), seeded(DCK),
		      0);
}

/* Different numbers give different SSIs, which are scattered so as to collide. */
static u32 scattered(u32 number)
{
	u64 seed = number;

	return (draft_random(&seed, 255) + 1) << 16 | number;
}

static void many_parties_come_and_go(void **state)
{
	struct site *s = *state;
	struct tetrasec_cell *cell = s->network.cell;
	u32 i;

	for (i = 0; i < 20000; i++)
		assert_ok(s->ctx,
			  tetrasec_cell_add_group(cell, scattered(i), TEA2));
	for (i = 0; i < 20000; i += 3)
		tetrasec_cell_remove(cell, scattered(i));
	for (i = 0; i < 20000; i++)
		if (i % 3)
			assert_int_equal(tetrasec_cell_add_group(
						 cell, scattered(i), TEA2),
					 -EEXIST);
	for (i = 0; i < 20000; i += 3)
		assert_ok(s->ctx,
			  tetrasec_cell_add_group(cell, scattered(i), TEA2));
}

static int compare_sysinfo(struct site *s, u32 slot, u32 flags,
			   struct tetrasec_mac_sysinfo *info)
{
	struct draft d;

	draft_begin(&d, TETRASEC_MAC_BNCH, DOWN, 0, slot);
	draft_add(&d, (struct draft_pdu){ .type = TETRASEC_MAC_SYSINFO });
	assert_ok(s->ctx, tetrasec_cell_write_sysinfo(s->network.cell, &d.block,
						      flags, GCKN));
	return tetrasec_cell_read_sysinfo(s->radio.cell, &d.block, info,
					  sizeof(*info));
}

static void sysinfo_follows_the_key_and_the_class(void **state)
{
	const u32 flags = TETRASEC_MAC_HAS_KEY_VERSION |
			  TETRASEC_MAC_HAS_SECURITY |
			  TETRASEC_MAC_SUPPORTS_GCK | TETRASEC_MAC_LINKED_GCKS;
	struct tetrasec_mac_sysinfo info;
	struct site *s = *state;

	change_cck(s, 5000, false);
	assert_int_equal(compare_sysinfo(s, 4999, 0, &info), 0);
	assert_int_equal(info.hyperframe, 1);
	assert_int_equal(compare_sysinfo(s, 4999, flags, &info), 0);
	assert_int_equal(info.key_version, CCK_ID);
	assert_int_equal(info.security_class, 3);
	assert_int_equal(info.gck_vn, 1);
	assert_int_equal(info.la, LA);
	assert_int_equal(compare_sysinfo(s, 5000, flags, &info),
			 TETRASEC_CELL_OTHER_KEY);
	assert_int_equal(info.key_version, CCK_ID + 1);

	change_to_class_2(s, 6000);
	assert_int_equal(compare_sysinfo(s, 6000, flags, &info), 0);
	assert_int_equal(info.security_class, 2);
	assert_int_equal(info.sckn, SCKN);
	assert_int_equal(info.key_version, 7);
}

static void a_forged_class_1_is_reported_and_not_believed(void **state)
{
	struct tetrasec_mac_sysinfo info;
	struct site *s = *state;
	struct draft d;

	assert_ok(s->ctx, tetrasec_mm_set(s->network.mm, TETRASEC_MM_CLASS, 1));
	assert_int_equal(compare_sysinfo(s, 0, TETRASEC_MAC_HAS_SECURITY,
					 &info),
			 TETRASEC_CELL_OTHER_CLASS);
	check_sent(s, speech(&d, UP, 1, ISSI), seeded(DCK), CCK);
}

/* A key that is not in a keyring gets the serial of one that has been destroyed. */
static void a_new_key_in_an_old_place_has_its_own_esis(void **state)
{
	const struct tetrasec_hold hold = { .allow = ALLOW,
					    .flags = TETRASEC_HOLD_IN_PROCESS };
	struct tetrasec_mm_key cck = { .type = TETRASEC_MM_CCK };
	struct site *s = *state;
	s32 serial = 0;
	struct draft d;
	u32 i;

	for (i = 1; i <= 2; i++) {
		cck.version = CCK_ID + 2 * i;
		cck.key = seeded(CCK + i);
		assert_ok(s->ctx, tetrasec_key_add(s->ctx, "cck", &cck.key,
						   &cck.key, &hold));
		assert_true(!serial || serial == cck.key.serial);
		serial = cck.key.serial;
		assert_ok(s->ctx, tetrasec_mm_add_key(s->network.mm, &cck));
		check_sent(s,
			   signalling(&d, DOWN, i,
				      message(DOWN, 2, PLAIN_GROUP)),
			   seeded(CCK + i), CCK + i);
		tetrasec_key_destroy(s->ctx, &cck.key);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(class_3_chooses_the_key_by_the_address),
		cmocka_unit_test(class_2_has_the_sck_for_all_from_its_slot),
		cmocka_unit_test(
			a_new_cck_changes_esis_mgcks_and_the_version_bit),
		cmocka_unit_test(one_call_may_span_a_change),
		cmocka_unit_test(
			a_radio_that_missed_the_demand_reads_the_version_bit),
		cmocka_unit_test(a_radio_leaves_the_pdus_of_others_alone),
		cmocka_unit_test(a_radio_hears_a_group_only_while_it_is_in_it),
		cmocka_unit_test(an_alias_has_the_key_of_its_party),
		cmocka_unit_test(fragments_keep_the_key_of_the_first),
		cmocka_unit_test(a_radio_passes_over_the_fragments_of_others),
		cmocka_unit_test(
			a_refused_first_fragment_leaves_no_clear_message_open),
		cmocka_unit_test(a_message_does_not_go_on_under_a_new_dck),
		cmocka_unit_test(a_flood_of_strangers_has_a_limit),
		cmocka_unit_test(many_parties_come_and_go),
		cmocka_unit_test(sysinfo_follows_the_key_and_the_class),
		cmocka_unit_test(a_forged_class_1_is_reported_and_not_believed),
		cmocka_unit_test(a_new_key_in_an_old_place_has_its_own_esis),
	};

	return run_site_tests(tests, ARRAY_SIZE(tests));
}
