// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Keys, profiles, and what a station sends and accepts: clauses 4 to 7. */
#include <tetrasec/mm.h>

#include "tests/unit/dmo.h"

#define DM_1 TETRASEC_DM_1
#define DM_2_A TETRASEC_DM_2_A
#define DM_2_B TETRASEC_DM_2_B
#define DM_2_C TETRASEC_DM_2_C
#define OTHER_MNI 0x123456

#define PROFILE(address, ...)                                              \
	assert_ok(ctx,                                                     \
		  tetrasec_dmo_set_profile(dmo, MNI, address,              \
					   &(struct tetrasec_dmo_profile){ \
						   .ksg = 1, __VA_ARGS__ }))

static const struct tetrasec_dmo_link channel = { .cn = CN, .mni = MNI };
static struct tetrasec *ctx;
/* @dmo has all 30 keys of MNI. @peer only lends its generators. */
static struct tetrasec_dmo *dmo, *peer;
static struct tetrasec_dmo_call *call;
static struct tetrasec_dmo_decision decision;

static struct tetrasec_dmo_sync sealed(const struct sync_spec *spec)
{
	struct tetrasec_key key =
		test_seeded_key(TETRASEC_CK_SIZE, (u64)(spec->mni ?: MNI) << 8 |
							  spec->security.sckn);
	struct tetrasec_dmo_sync sync = make_sync(spec);
	struct tetrasec_dmo_cipher *cipher;

	assert_ok(ctx, tetrasec_dmo_cipher_new(peer, &key, CN, &cipher));
	assert_ok(ctx, tetrasec_dmo_encrypt_sync(cipher, &sync));
	tetrasec_dmo_cipher_free(cipher);
	return sync;
}

/* A PDU that is accepted comes out in clear, and any other as it went in. */
static int hear(const struct sync_spec *spec, struct tetrasec_dmo_call **made)
{
	struct tetrasec_dmo_sync sync = sealed(spec), wanted = sync;
	int err = tetrasec_dmo_call_accept(dmo, &channel, call, 0, &sync,
					   &decision, made);

	assert_int_equal(err, decision.action == TETRASEC_DMO_ACCEPT ?
				      0 :
				      -ECONNREFUSED);
	assert_int_equal(!err, decision.reason == TETRASEC_DMO_MATCH);
	if (!err)
		wanted = make_sync(spec);
	assert_same_sync(sync, wanted);
	return decision.action << 8 | decision.reason;
}

#define HEAR(...) hear(&(struct sync_spec){ __VA_ARGS__ }, NULL)
#define UNDER(level, sckn) \
	.security = { level, level ? 1 : 0, level ? sckn : 0 }
#define ACCEPTED (TETRASEC_DMO_ACCEPT << 8)
#define IGNORED(reason) (TETRASEC_DMO_IGNORE << 8 | TETRASEC_DMO_##reason)
#define REJECTED(reason) (TETRASEC_DMO_REJECT << 8 | TETRASEC_DMO_##reason)

static int start(u32 mni, const struct tetrasec_dmo_security *heard)
{
	tetrasec_dmo_call_free(call);
	call = NULL;
	return tetrasec_dmo_call_start(dmo, &channel, mni, TALKGROUP, heard,
				       &call);
}

static int send_sync(struct tetrasec_dmo_sync sync)
{
	return tetrasec_dmo_call_send_sync(call, 0, &sync, 0);
}

/* The class and key of a new transmission, read from the air. */
static u32 sent_under(const struct tetrasec_dmo_security *heard)
{
	struct tetrasec_dmo_sync sync =
		SYNC(.message = heard ? PREEMPT : SETUP);

	assert_ok(ctx, start(MNI, heard));
	assert_ok(ctx, tetrasec_dmo_call_send_sync(call, 0, &sync, 0));
	return tetra_get_bits(sync.sch_s, 19, 2) << 8 |
	       tetra_get_bits(sync.sch_s, 55, 5);
}

#define SENT(level, sckn) (state_of[level] << 8 | (sckn))

/* Bit N is set if SCKN N, which counts from 1, is valid for reception. */
static u64 kag(u32 type, u32 sckn)
{
	u64 members = 0;
	u32 n;

	assert_ok(ctx, tetrasec_dmo_set_grouping(dmo, MNI, type));
	PROFILE(TALKGROUP, .sckn = sckn - 1);
	for (n = 1; n <= 32; n++)
		if (HEAR(UNDER(DM_2_A, n - 1)) == ACCEPTED)
			members |= BIT_ULL(n);
	return members;
}

static void the_examples_of_6_4_1(void **state)
{
	assert_int_equal(kag(2, 3), 1 << 3 | 1 << 13 | 1 << 23);
	assert_int_equal(kag(4, 3),
			 1 << 3 | 1 << 9 | 1 << 15 | 1 << 21 | 1 << 27);
	assert_int_equal(kag(2, 5), 1 << 5 | 1 << 15 | 1 << 25);
	assert_int_equal(kag(2, 25), kag(2, 5));
	assert_int_equal(kag(3, 29), 1 << 29);
	assert_int_equal(kag(6, 1) >> 29, 0);
}

static void the_subsets_of_table_6_3(void **state)
{
	/* The last SCKN of each subset, by grouping type. */
	static const u8 ends[][31] = {
		{ 30 },
		{ 15, 30 },
		{ 10, 20, 30 },
		{ 7, 14, 21, 28 },
		{ 6, 12, 18, 24, 30 },
		{ 5, 10, 15, 20, 25, 30 },
		{ 4, 8, 12, 16, 20, 24, 28 },
		{ 3, 6, 9, 12, 15, 18, 21, 24, 27, 30 },
		{ 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30 },
		{ 1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
		  16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30 },
	};
	u32 type, i, first;

	for (type = 0; type < ARRAY_SIZE(ends); type++) {
		assert_ok(ctx, tetrasec_dmo_set_grouping(dmo, MNI, type));
		for (i = 0, first = 1; ends[type][i];
		     first = ends[type][i++] + 1) {
			assert_ok(ctx,
				  tetrasec_dmo_activate(dmo, MNI, i + 1, 1));
			PROFILE(TALKGROUP, .sckn = 0, .preferred = DM_2_A);
			assert_int_equal(sent_under(NULL),
					 SENT(DM_2_A, first - 1));
			PROFILE(TALKGROUP, .sckn = ends[type][0] - 1,
				.preferred = DM_2_A);
			assert_int_equal(sent_under(NULL),
					 SENT(DM_2_A, ends[type][i] - 1));
		}
		assert_error(ctx, tetrasec_dmo_activate(dmo, MNI, i + 1, 1),
			     -EINVAL, "subset");
	}
	assert_error(ctx, tetrasec_dmo_set_grouping(dmo, MNI, 10), -EINVAL,
		     "grouping");
}

static void a_subset_is_activated_in_one_version(void **state)
{
	struct tetrasec_key key = test_seeded_key(TETRASEC_CK_SIZE, 9);

	PROFILE(TALKGROUP, .sckn = 22, .preferred = DM_2_B);
	assert_ok(ctx, tetrasec_dmo_set_grouping(dmo, MNI, 2));
	assert_ok(ctx, tetrasec_dmo_set_key(dmo, MNI, 19, 2, &key));
	assert_error(ctx, tetrasec_dmo_activate(dmo, MNI, 2, 1), -ENOKEY,
		     "version 2, not 1");
	assert_int_equal(sent_under(NULL), SENT(DM_2_B, 22));
	assert_ok(ctx, tetrasec_dmo_set_key(dmo, MNI, 19, 0, NULL));
	assert_ok(ctx, tetrasec_dmo_activate(dmo, MNI, 2, 1));
	assert_int_equal(sent_under(NULL), SENT(DM_2_B, 12));
	assert_error(ctx, tetrasec_dmo_activate(dmo, OTHER_MNI, 1, 1), -ENOKEY,
		     "no keys");
}

static void bad_keys_and_profiles_are_refused(void **state)
{
	static const struct tetrasec_dmo_profile bad[] = {
		{ .ksg = 16 },
		{ .sckn = 30 },
		{ .other_sckns = 1 << 30 },
		{ .preferred = 4 },
		{ .min_transmit = 1 },
		{ .min_receive = 4 },
		{ .min_preempt = 4 },
	};
	struct tetrasec_key key = test_seeded_key(TETRASEC_CK_SIZE, 9);
	size_t i;

	assert_error(ctx, tetrasec_dmo_set_key(dmo, MNI, 30, 0, &key), -EINVAL,
		     "reserved for trunked");
	assert_error(ctx, tetrasec_dmo_set_key(dmo, MNI, 31, 0, &key), -EINVAL,
		     "reserved for trunked");
	assert_error(ctx, tetrasec_dmo_set_key(dmo, 1 << 24, 0, 0, &key),
		     -EINVAL, "mni");
	assert_error(ctx, tetrasec_dmo_set_key(dmo, MNI, 0, 1 << 16, &key),
		     -EINVAL, "sck-vn");
	key.size = 16;
	assert_error(ctx, tetrasec_dmo_set_key(dmo, MNI, 0, 0, &key), -EINVAL,
		     "16 bytes");
	for (i = 0; i < ARRAY_SIZE(bad); i++)
		assert_error(ctx,
			     tetrasec_dmo_set_profile(dmo, MNI, 1, &bad[i]),
			     -EINVAL, "out of range");
}

static void no_call_is_accepted_below_the_minimum(void **state)
{
	u32 least, level;

	for (least = DM_1; least <= DM_2_C; least++) {
		PROFILE(TALKGROUP, .sckn = 3, .min_receive = least);
		for (level = DM_1; level <= DM_2_C; level++) {
			assert_int_equal(
				HEAR(.message = SETUP, UNDER(level, 3)),
				level < least ? IGNORED(CLASS_TOO_LOW) :
						ACCEPTED);
			assert_int_equal(
				HEAR(.message = OCCUPIED, UNDER(level, 3)),
				level < least ? IGNORED(CLASS_TOO_LOW) :
						ACCEPTED);
			assert_int_equal(
				HEAR(.message = SETUP_PRES, UNDER(level, 3)),
				level < least ? REJECTED(CLASS_TOO_LOW) :
						ACCEPTED);
			assert_int_equal(decision.security.security_class,
					 level);
			assert_int_equal(decision.mni, MNI);
			assert_int_equal(decision.destination, TALKGROUP);
			assert_int_equal(decision.source, ALICE);
		}
	}
}

static void a_mismatch_has_its_reason(void **state)
{
	struct tetrasec_key sckx = test_seeded_key(TETRASEC_CKX_SIZE, 9);
	u32 level;

	assert_ok(ctx, tetrasec_dmo_set_key(dmo, MNI, 8, 0, NULL));
	assert_ok(ctx, tetrasec_dmo_set_key(dmo, MNI, 9, 0, &sckx));
	PROFILE(TALKGROUP, .sckn = 3, .other_sckns = 7 << 7);
	for (level = DM_2_A; level <= DM_2_C; level++) {
		assert_int_equal(HEAR(UNDER(level, 7)), ACCEPTED);
		assert_int_equal(HEAR(UNDER(level, 4)), IGNORED(WRONG_SCKN));
		assert_int_equal(HEAR(.message = SETUP_PRES, UNDER(level, 4)),
				 REJECTED(WRONG_SCKN));
		assert_int_equal(HEAR(.security = { level, 2, 3 }),
				 IGNORED(WRONG_KSG));
		assert_int_equal(HEAR(.message = SETUP_PRES, UNDER(level, 3),
				      .destination = BOB),
				 IGNORED(NO_PROFILE));
		assert_int_equal(HEAR(UNDER(level, 9)), IGNORED(NO_KEY));
		assert_int_equal(HEAR(UNDER(level, 8)), IGNORED(NO_KEY));
		assert_int_equal(decision.destination,
				 level == DM_2_A ? TALKGROUP : NONE);
		assert_int_equal(decision.source,
				 level == DM_2_C ? NONE : ALICE);
	}
}

static void a_default_profile_yields_to_an_address(void **state)
{
	assert_int_equal(HEAR(.message = SETUP), IGNORED(NO_PROFILE));
	assert_error(ctx, start(MNI, NULL), -ECONNREFUSED,
		     "no security profile");
	PROFILE(TALKGROUP, .min_receive = DM_2_A);
	PROFILE(NONE, .min_receive = DM_1);
	assert_int_equal(HEAR(.message = SETUP), IGNORED(CLASS_TOO_LOW));
	assert_int_equal(HEAR(.destination = BOB), ACCEPTED);
	assert_ok(ctx, tetrasec_dmo_set_profile(dmo, MNI, TALKGROUP, NULL));
	assert_int_equal(HEAR(.message = SETUP), ACCEPTED);
}

static void each_network_has_its_own_set(void **state)
{
	const struct tetrasec_dmo_profile profile = { .ksg = 1,
						      .sckn = 3,
						      .preferred = DM_2_A };
	const u32 open = TETRASEC_DMO_OPEN_MNI;
	u32 level;

	PROFILE(NONE, .sckn = 3);
	give_key(ctx, dmo, open, 3);
	assert_ok(ctx, tetrasec_dmo_set_profile(dmo, open, NONE, &profile));
	assert_ok(ctx,
		  tetrasec_dmo_set_profile(dmo, OTHER_MNI, NONE, &profile));
	for (level = DM_2_A; level <= DM_2_C; level++) {
		assert_int_equal(HEAR(UNDER(level, 3)), ACCEPTED);
		assert_int_equal(HEAR(UNDER(level, 3), .mni = open), ACCEPTED);
		assert_int_equal(decision.mni, open);
		assert_int_equal(HEAR(UNDER(level, 3), .mni = OTHER_MNI),
				 IGNORED(NO_KEY));

		/* Pseudo addresses through a gateway leave the network to the link. */
		assert_int_equal(HEAR(UNDER(level, 3), .type = 2,
				      .pseudo = true),
				 ACCEPTED);
		assert_int_equal(decision.mni, MNI);
	}
	assert_error(ctx, start(OTHER_MNI, NULL), -ENOKEY, "sckn 3");
	assert_ok(ctx, start(open, NULL));
	assert_error(ctx, send_sync(SYNC(.message = SETUP)), -ECONNREFUSED,
		     "for MNI");
}

static void a_call_goes_only_where_its_profile_says(void **state)
{
	const struct tetrasec_dmo_security heard = { DM_1, 0, 0 };

	PROFILE(NONE, .sckn = 3, .preferred = DM_2_B);
	assert_int_equal(sent_under(NULL), SENT(DM_2_B, 3));
	assert_ok(ctx, start(MNI, NULL));
	assert_error(ctx, send_sync(SYNC(.destination = BOB)), -ECONNREFUSED,
		     "for address");
	assert_ok(ctx, start(MNI, &heard));
	assert_error(ctx, send_sync(SYNC(.message = SETUP)), -ECONNREFUSED,
		     "only a master");
}

static void a_transaction_keeps_its_security(void **state)
{
	struct tetrasec_dmo_call *next;
	struct tetrasec_dmo_slot slot;
	u8 data[16] = { 0 };

	PROFILE(NONE, .sckn = 3, .other_sckns = 1 << 4);
	hear(&(struct sync_spec){ .message = SETUP,
				  UNDER(DM_2_B, 3),
				  .tvp = 50 },
	     &call);
	assert_int_equal(HEAR(.message = OCCUPIED, UNDER(DM_2_B, 4)),
			 IGNORED(CHANGED));
	assert_int_equal(HEAR(.message = OCCUPIED, UNDER(DM_2_C, 3)),
			 IGNORED(CHANGED));
	assert_int_equal(HEAR(.message = RELEASE), IGNORED(CHANGED));
	assert_int_equal(HEAR(.message = SETUP, UNDER(DM_2_A, 3), .tvp = 50),
			 IGNORED(CHANGED));
	assert_int_equal(HEAR(.message = PRE_ACCEPT, UNDER(DM_2_A, 3)),
			 ACCEPTED);
	assert_error(ctx,
		     tetrasec_dmo_call_receive(call, 4, TETRASEC_DMO_STCH, 1,
					       data),
		     -EPROTO, "DM-1");
	assert_error(ctx,
		     tetrasec_dmo_call_send(call, 4, TETRASEC_DMO_STCH, data),
		     -EINVAL, "received");
	assert_ok(ctx, tetrasec_dmo_call_slot(call, 4, &slot));
	assert_int_equal(slot.security.security_class, DM_2_B);
	assert_int_equal(slot.tvp, 51);

	/* A follow-on is a new transaction, which may use another key of the KAG. */
	assert_int_equal(hear(&(struct sync_spec){ .message = SETUP,
						   UNDER(DM_2_B, 4),
						   .tvp = 9 },
			      &next),
			 ACCEPTED);
	assert_non_null(next);
	tetrasec_dmo_call_free(next);
	PROFILE(NONE, .sckn = 3, .min_receive = DM_2_B);
	assert_int_equal(HEAR(.message = SETUP, UNDER(DM_2_A, 3),
			      .source = BOB),
			 IGNORED(CLASS_TOO_LOW));
}

static void a_master_keeps_its_key_and_states_its_class(void **state)
{
	u8 data[16] = { 0, 0x28 }, null[16] = { 0x24, 0x55 };

	PROFILE(NONE, .sckn = 3, .preferred = DM_2_B);
	sent_under(NULL);
	assert_ok(ctx, tetrasec_dmo_set_key(dmo, MNI, 3, 0, NULL));
	assert_ok(ctx,
		  tetrasec_dmo_call_send(call, 4, TETRASEC_DMO_STCH, data));
	assert_int_equal(tetra_get_bits(data, 8, 2), state_of[DM_2_B]);
	assert_ok(ctx,
		  tetrasec_dmo_call_send(call, 4, TETRASEC_DMO_STCH2, null));
	assert_int_equal(null[1], 0x55);
	assert_error(ctx,
		     tetrasec_dmo_call_receive(call, 8, TETRASEC_DMO_STCH, 1,
					       data),
		     -EINVAL, "being sent");
}

static void a_request_is_one_that_the_master_can_read(void **state)
{
	static const struct {
		struct tetrasec_dmo_security heard;
		u8 min_transmit, level, sckn;
	} cases[] = {
		{ { DM_1, 0, 0 }, DM_1, DM_1, 0 },
		{ { DM_1, 0, 0 }, DM_2_A, DM_2_A, 3 },
		{ { DM_2_A, 1, 13 }, DM_1, DM_2_A, 13 },
		{ { DM_2_A, 1, 13 }, DM_2_B, DM_2_B, 13 },
		{ { DM_2_C, 1, 23 }, DM_1, DM_2_C, 23 },
		/* Without the master's key. */
		{ { DM_2_B, 1, 4 }, DM_1, DM_1, 0 },
		{ { DM_2_B, 2, 3 }, DM_2_A, DM_2_A, 3 },
		{ { DM_2_C, 1, 4 }, DM_1, DM_2_C, 3 },
	};
	size_t i;

	assert_ok(ctx, tetrasec_dmo_set_grouping(dmo, MNI, 2));
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		PROFILE(TALKGROUP, .sckn = 3, .preferred = DM_2_B,
			.min_transmit = cases[i].min_transmit);
		assert_int_equal(sent_under(&cases[i].heard),
				 SENT(cases[i].level, cases[i].sckn));
	}
	assert_error(ctx,
		     start(MNI,
			   &(struct tetrasec_dmo_security){ DM_2_A, 1, 32 }),
		     -EINVAL, "sckn");
}

#define ASK(what, ...) \
	HEAR(.message = what, .destination = ALICE, .source = BOB, __VA_ARGS__)

/* The master's own address is open to all, but the call's profile decides. */
static void a_master_judges_requests(void **state)
{
	struct tetrasec_dmo_call *made = (void *)&made;

	PROFILE(ALICE, .sckn = 4);
	PROFILE(TALKGROUP, .sckn = 3, .preferred = DM_2_B,
		.min_transmit = DM_2_A, .min_receive = DM_2_A,
		.min_preempt = DM_2_B);
	sent_under(NULL);
	assert_int_equal(ASK(PREEMPT, UNDER(DM_2_B, 3)), ACCEPTED);
	assert_int_equal(ASK(PREEMPT, UNDER(DM_2_A, 3)),
			 REJECTED(CLASS_TOO_LOW));
	assert_int_equal(ASK(PREEMPT, UNDER(DM_1, 0)), IGNORED(CLASS_TOO_LOW));
	assert_int_equal(ASK(PREEMPT, UNDER(DM_2_B, 4)), REJECTED(WRONG_SCKN));
	assert_int_equal(ASK(PREEMPT, .mni = OTHER_MNI), IGNORED(NO_PROFILE));
	assert_int_equal(ASK(TX_REQUEST, UNDER(DM_2_A, 3)), ACCEPTED);
	assert_int_equal(ASK(DISCONNECT, UNDER(DM_1, 0)),
			 IGNORED(CLASS_TOO_LOW));

	/* A clear pre-emption may be allowed, and still opens no clear call. */
	PROFILE(TALKGROUP, .sckn = 3, .preferred = DM_2_B,
		.min_receive = DM_2_B);
	assert_int_equal(hear(&(struct sync_spec){ .message = PREEMPT }, &made),
			 ACCEPTED);
	assert_null(made);

	PROFILE(TALKGROUP, .sckn = 3, .preferred = DM_2_C);
	sent_under(NULL);
	assert_int_equal(ASK(PREEMPT, UNDER(DM_2_B, 3)),
			 REJECTED(CLASS_TOO_LOW));
	assert_int_equal(ASK(PREEMPT, UNDER(DM_2_C, 3)), ACCEPTED);
}

static void an_answer_has_the_lower_class_and_the_calls_key(void **state)
{
	struct tetrasec_dmo_security request = { DM_1, 1, 13 };
	struct tetrasec_dmo_sync sync = SYNC(.message = PRE_ACCEPT, .frame = 2);
	struct tetrasec_dmo_slot slot;
	struct sync_spec wanted = { .message = PRE_ACCEPT };

	PROFILE(TALKGROUP, .sckn = 3, .preferred = DM_2_B,
		.min_transmit = DM_2_A);
	sent_under(NULL);
	assert_error(ctx, tetrasec_dmo_call_answer(call, 4, &request, &sync),
		     -ECONNREFUSED, "below");
	while (request.security_class++ < DM_2_C) {
		struct tetrasec_dmo_sync expected;
		u64 now = 4 * request.security_class;

		assert_ok(ctx, tetrasec_dmo_call_slot(call, now, &slot));
		wanted.frame = request.security_class + 1;
		sync = SYNC(.message = PRE_ACCEPT, .frame = wanted.frame);
		assert_ok(ctx,
			  tetrasec_dmo_call_answer(call, now, &request, &sync));
		wanted.security = slot.security;
		if (request.security_class == DM_2_A)
			wanted.security.security_class = DM_2_A;
		wanted.tvp = slot.tvp;
		expected = sealed(&wanted);
		assert_same_sync(sync, expected);
	}
	sync = SYNC(.message = OCCUPIED, .frame = 6);
	assert_error(ctx,
		     tetrasec_dmo_call_answer(call, 20, &slot.security, &sync),
		     -EPROTO, "no answer");
}

static void a_repeater_changes_no_security(void **state)
{
	struct sync_spec spec = {
		.message = SETUP, .type = 1, UNDER(DM_2_B, 3), .tvp = 77
	};
	struct tetrasec_dmo_sync heard = sealed(&spec), wanted;
	struct tetrasec_dmo_sync repeat = SYNC(.message = RELEASE, .type = 1,
					       .frame = 2, .countdown = 3,
					       UNDER(DM_2_A, 9));

	spec.frame = 2;
	spec.countdown = 3;
	wanted = sealed(&spec);
	assert_ok(ctx, tetrasec_dmo_repeat(peer, &heard, &repeat));
	assert_same_sync(repeat, wanted);
	repeat = SYNC(.message = SETUP);
	assert_error(ctx, tetrasec_dmo_repeat(peer, &heard, &repeat), -EPROTO,
		     "communication type");
}

static void a_gateway_follows_its_trunked_link(void **state)
{
	struct tetrasec_key used =
		test_seeded_key(TETRASEC_CK_SIZE, (u64)MNI << 8 | 7);
	struct tetrasec_key trunked = test_seeded_key(TETRASEC_CK_SIZE, 9);
	const struct tetrasec_dmo_security clear = { DM_1, 0, 0 };
	struct tetrasec_dmo_sync presence = make_presence(2, 0, 0, 0);

	PROFILE(NONE, .sckn = 3);
	assert_error(ctx, tetrasec_dmo_set_gateway(dmo, true, &used),
		     -ECONNREFUSED, "direct mode set");
	assert_ok(ctx, tetrasec_dmo_set_gateway(dmo, true, &trunked));
	assert_error(ctx, tetrasec_dmo_set_key(dmo, MNI, 0, 0, &trunked),
		     -ECONNREFUSED, "trunked link");
	assert_ok(ctx, tetrasec_dmo_send_presence(dmo, CN, &clear, &presence));
	assert_int_equal(tetra_get_bit(presence.sch_s, 55), 1);
	assert_int_equal(HEAR(.type = 2), IGNORED(CLEAR_AT_GATEWAY));
	assert_int_equal(HEAR(.type = 2, UNDER(DM_2_A, 3)), ACCEPTED);
	assert_int_equal(HEAR(.type = 0), ACCEPTED);
	assert_ok(ctx, start(MNI, NULL));
	assert_error(ctx, send_sync(SYNC(.type = 2)), -ECONNREFUSED,
		     "trunked link");

	assert_ok(ctx, tetrasec_dmo_set_gateway(dmo, false, NULL));
	assert_ok(ctx, tetrasec_dmo_send_presence(dmo, CN, &clear, &presence));
	assert_int_equal(tetra_get_bit(presence.sch_s, 55), 0);
	assert_ok(ctx, send_sync(SYNC(.type = 2)));
}

static int announce(enum tetrasec_dmo_class level, u32 sckn, u32 euiv,
		    u32 address)
{
	const struct tetrasec_dmo_security security = { level, 1, sckn };
	struct tetrasec_dmo_sync sync = make_presence(1, 11, euiv, address);
	int err = tetrasec_dmo_send_presence(dmo, CN, &security, &sync);

	if (!err) {
		assert_int_equal(tetra_get_bits(sync.sch_h, 50, 5), sckn);
		assert_error(ctx,
			     tetrasec_dmo_receive_presence(peer, CN, 1, &sync),
			     -ENOKEY, "no key");
		assert_ok(ctx,
			  tetrasec_dmo_receive_presence(dmo, CN, 1, &sync));
		assert_int_equal(tetra_get_bits(sync.sch_h, 98, 24), address);
	}
	return err;
}

static void an_euiv_serves_one_set_of_addresses(void **state)
{
	assert_error(ctx, announce(DM_2_A, 3, 1, ALICE), -ECONNREFUSED,
		     "are clear");
	assert_ok(ctx, announce(DM_2_B, 3, 1, ALICE));
	assert_ok(ctx, announce(DM_2_C, 3, 2, BOB));
	assert_ok(ctx, announce(DM_2_B, 3, 1, ALICE));
	assert_error(ctx, announce(DM_2_B, 3, 1, BOB), -EALREADY, "EUIV");
	assert_ok(ctx, announce(DM_2_B, 4, 1, BOB));
	assert_error(ctx, announce(DM_2_B, 30, 5, BOB), -ENOKEY, "sckn 30");
}

static void check_disabled(const char *how)
{
	struct tetrasec_dmo_sync sync = SYNC(.type = 1),
				 presence = make_presence(1, 0, 0, 0);
	struct tetrasec_dmo_call *another;
	u8 speech[35] = { 0 };

	assert_error(ctx,
		     tetrasec_dmo_call_send(call, 8, TETRASEC_DMO_TCH_S,
					    speech),
		     -ESHUTDOWN, how);
	assert_error(ctx,
		     tetrasec_dmo_call_start(dmo, &channel, MNI, BOB, NULL,
					     &another),
		     -ESHUTDOWN, how);
	assert_error(ctx,
		     tetrasec_dmo_call_accept(dmo, &channel, NULL, 0, &sync,
					      &decision, NULL),
		     -ESHUTDOWN, how);
	assert_error(ctx, tetrasec_dmo_repeat(dmo, &sync, &sync), -ESHUTDOWN,
		     how);
	assert_error(ctx,
		     tetrasec_dmo_send_presence(dmo, CN, &decision.security,
						&presence),
		     -ESHUTDOWN, how);
}

static void a_disabled_mobile_stays_disabled(void **state)
{
	struct tetrasec_mm *mm, *fresh;

	assert_ok(ctx, tetrasec_mm_new(ctx, TETRASEC_MM_MOBILE,
				       TETRASEC_MM_TAA1, &mm));
	assert_ok(ctx, tetrasec_mm_new(ctx, TETRASEC_MM_MOBILE,
				       TETRASEC_MM_TAA1, &fresh));
	tetrasec_dmo_follow(dmo, mm);
	PROFILE(NONE, .sckn = 3);
	sent_under(NULL);

	assert_ok(ctx, tetrasec_mm_set(mm, TETRASEC_MM_SUBSCRIPTION_STATE,
				       TETRASEC_MM_TEMPORARILY_DISABLED));
	tetrasec_dmo_follow(dmo, NULL);
	check_disabled("temporarily");
	tetrasec_dmo_follow(dmo, mm);
	assert_ok(ctx, tetrasec_mm_set(mm, TETRASEC_MM_SUBSCRIPTION_STATE,
				       TETRASEC_MM_ENABLED));
	sent_under(NULL);

	assert_ok(ctx, tetrasec_mm_set(mm, TETRASEC_MM_EQUIPMENT_STATE,
				       TETRASEC_MM_PERMANENTLY_DISABLED));
	check_disabled("permanently");
	tetrasec_dmo_follow(dmo, fresh);
	check_disabled("permanently");
	assert_error(ctx, tetrasec_dmo_activate(dmo, MNI, 1, 1), -ENOKEY,
		     "no keys");
	tetrasec_dmo_follow(dmo, NULL);
	tetrasec_mm_free(mm);
	tetrasec_mm_free(fresh);
}

static int set_up(void **state)
{
	u32 sckn;

	ctx = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	dmo = new_station(ctx);
	peer = new_station(ctx);
	call = NULL;
	for (sckn = 0; sckn < 30; sckn++)
		give_key(ctx, dmo, MNI, sckn);
	return 0;
}

static int tear_down(void **state)
{
	tetrasec_dmo_call_free(call);
	tetrasec_dmo_free(dmo);
	tetrasec_dmo_free(peer);
	tetrasec_free(ctx);
	return 0;
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(the_examples_of_6_4_1),
		TEST(the_subsets_of_table_6_3),
		TEST(a_subset_is_activated_in_one_version),
		TEST(bad_keys_and_profiles_are_refused),
		TEST(no_call_is_accepted_below_the_minimum),
		TEST(a_mismatch_has_its_reason),
		TEST(a_default_profile_yields_to_an_address),
		TEST(each_network_has_its_own_set),
		TEST(a_call_goes_only_where_its_profile_says),
		TEST(a_transaction_keeps_its_security),
		TEST(a_master_keeps_its_key_and_states_its_class),
		TEST(a_request_is_one_that_the_master_can_read),
		TEST(a_master_judges_requests),
		TEST(an_answer_has_the_lower_class_and_the_calls_key),
		TEST(a_repeater_changes_no_security),
		TEST(a_gateway_follows_its_trunked_link),
		TEST(an_euiv_serves_one_set_of_addresses),
		TEST(a_disabled_mobile_stays_disabled),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
