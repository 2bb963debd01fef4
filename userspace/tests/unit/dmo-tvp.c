// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The TVP of each slot, at the sender and at a receiver: clause 9. */
#include "tests/unit/dmo.h"

#define TVP_S 1000
#define TVP_CYCLE (1 << 29)

/* A slot of some multiframe. Frames above 18 are those of the next. */
#define AT(frame, slot) (epoch + 4 * ((frame)-1) + (slot)-1)

struct text {
	u8 bits[TETRASEC_DMO_MAX_BLOCK_SIZE];
};

static struct tetrasec *ctx;
static struct tetrasec_dmo *master, *slave;
static struct tetrasec_dmo_call *tx, *rx;
static struct tetrasec_dmo_link channel;
static u64 epoch;
static u32 next_tvp;

static int chosen_tvp(void *arg, void *bytes, size_t size)
{
	tetra_put_be(bytes, size, next_tvp | 7U << 29);
	return arg ? *(int *)arg : 0;
}

static void start(void)
{
	tetrasec_dmo_call_free(tx);
	tetrasec_dmo_call_free(rx);
	rx = NULL;
	assert_ok(ctx, tetrasec_dmo_call_start(master, &channel, MNI, TALKGROUP,
					       NULL, &tx));
}

static struct tetrasec_dmo_sync on_air;

/* The frame and the slot follow from @now. */
static int send_flags(u64 now, struct sync_spec spec, u32 flags)
{
	spec.frame = (now - epoch) / 4 % 18 + 1;
	spec.slot = (now - epoch) % 4 + 1;
	on_air = make_sync(&spec);
	return tetrasec_dmo_call_send_sync(tx, now, &on_air, flags);
}

#define SEND(now, ...) send_flags(now, (struct sync_spec){ __VA_ARGS__ }, 0)

static u32 tvp_on_air(void)
{
	return tetra_get_bits(on_air.sch_s, 21, 29);
}

/* Only the first PDU that the slave hears may make a call. */
static void hear(u64 now, struct tetrasec_dmo_sync sync)
{
	struct tetrasec_dmo_decision decision;
	struct tetrasec_dmo_call *made;

	assert_ok(ctx, tetrasec_dmo_call_accept(slave, &channel, rx, now, &sync,
						&decision, &made));
	assert_true(!made != !rx);
	rx = rx ?: made;
}

static u32 tvp_of(struct tetrasec_dmo_call *call, u64 now)
{
	struct tetrasec_dmo_slot slot;

	assert_ok(ctx, tetrasec_dmo_call_slot(call, now, &slot));
	return slot.tvp;
}

static struct text text_for(u64 now)
{
	struct text text;

	test_fill(&text, sizeof(text), now);
	return text;
}

/* A block that is sent in slot @sent, and whole in slot @whole of the slave's. */
static void carry(u64 sent, u64 whole, enum tetrasec_dmo_channel kind,
		  u32 depth)
{
	struct text clear = text_for(sent), text;

	if (kind == TETRASEC_DMO_STCH || kind == TETRASEC_DMO_STCH2)
		clear.bits[0] |= 0xc0;
	text = clear;
	assert_ok(ctx, tetrasec_dmo_call_send(tx, sent, kind, text.bits));
	assert_memory_not_equal(&text, &clear, sizeof(text));
	assert_ok(ctx,
		  tetrasec_dmo_call_receive(rx, whole, kind, depth, text.bits));
	assert_memory_equal(&text, &clear, sizeof(text));
}

static void speak(u64 now)
{
	carry(now, now, TETRASEC_DMO_TCH_S, 1);
}

static void figure_9_1(void **state)
{
	u64 now;

	start();
	for (now = AT(17, 1); now <= AT(18, 4); now++) {
		assert_ok(ctx, SEND(now, .countdown = now < AT(18, 1)));
		assert_int_equal(tvp_on_air(), TVP_S);
		hear(now, on_air);
	}
	for (now = AT(19, 1); now <= AT(20, 4); now++) {
		assert_int_equal(tvp_of(tx, now), TVP_S + 1 + now - AT(19, 1));
		assert_int_equal(tvp_of(rx, now), tvp_of(tx, now));
	}
	speak(AT(19, 1));
}

/* The slave link lags by three slots, and the repeater takes two frames. */
static void figure_9_2(void **state)
{
	struct tetrasec_dmo_sync repeat;
	u32 i;

	channel.dn232 = 2;
	start();
	for (i = 1; i <= 3; i++)
		assert_ok(ctx, SEND(AT(18, i), .type = 1));
	for (i = 0; i < 8; i++) {
		repeat = SYNC(.type = 1, .frame = i < 4 ? 18 : 1,
			      .slot = i % 4 + 1, .countdown = i < 4);
		assert_ok(ctx, tetrasec_dmo_repeat(slave, &on_air, &repeat));
		hear(AT(18, 1) + 3 + i, repeat);
	}
	assert_int_equal(tvp_of(tx, AT(19, 4)), TVP_S);
	assert_int_equal(tvp_of(rx, AT(19, 4) + 3), TVP_S);
	for (i = 0; i < 8; i++) {
		assert_int_equal(tvp_of(tx, AT(20, 1) + i), TVP_S + 1 + i);
		assert_int_equal(tvp_of(rx, AT(20, 1) + 3 + i), TVP_S + 1 + i);
	}
	carry(AT(21, 1), AT(21, 1) + 3, TETRASEC_DMO_TCH_S, 1);
}

/* The frame in whose first slot the TVP first goes up. */
static u32 first_increment(struct tetrasec_dmo_call *call, u32 frame)
{
	while (tvp_of(call, AT(frame + 1, 1)) == TVP_S)
		frame++;
	assert_int_equal(tvp_of(call, AT(frame, 4)), TVP_S);
	assert_int_equal(tvp_of(call, AT(frame + 1, 1)), TVP_S + 1);
	return frame % 18 + 1;
}

static void the_formulas_for_y(void **state)
{
	u32 i, x, f, w, dn;

	for (i = 0; i < 18 * 4 * 4; i++) {
		x = i % 18 + 1;
		f = i / 18 % 4;
		dn = i / 72 + 1;
		w = (x + f - 1) % 18 + 1;
		channel =
			(struct tetrasec_dmo_link){ CN, 0, dn, 5 - dn, false };

		start();
		assert_ok(ctx, SEND(AT(x, dn), .countdown = f));
		hear(AT(x, dn), on_air);
		assert_int_equal(first_increment(tx, x), w % 18 + 1);
		assert_int_equal(first_increment(rx, x), (x + f) % 18 + 1);

		start();
		assert_ok(ctx, SEND(AT(x, 1), .countdown = f, .type = 1));
		hear(AT(x, 1), on_air);
		assert_int_equal(first_increment(tx, x), (w + dn - 1) % 18 + 1);
		assert_int_equal(first_increment(rx, x), (x + f) % 18 + 1);

		channel.is_repeater = true;
		start();
		assert_ok(ctx, SEND(AT(x, 1), .message = SDS_DATA,
				    .countdown = f, .type = 3));
		hear(AT(x, 1), on_air);
		assert_int_equal(first_increment(tx, x),
				 (w + 5 - dn - 1) % 18 + 1);
		assert_int_equal(first_increment(rx, x),
				 first_increment(tx, x));
	}
}

/* 9.4: the DM-SETUP that follows DM-GSETUP is a call of its own. */
static void through_a_gateway(void **state)
{
	start();
	assert_ok(ctx, SEND(AT(3, 1), .message = "11001 00000 0000000000",
			    .type = 2));
	assert_int_equal(first_increment(tx, 3), 4);
	assert_error(ctx, SEND(AT(5, 1), .type = 2), -EALREADY, "new TVP");

	start();
	assert_error(ctx, SEND(AT(5, 1), .type = 3), -EINVAL, "dn232");
	assert_ok(ctx, SEND(AT(5, 1), .type = 3, .gateway_generated = 1));
	assert_int_equal(first_increment(tx, 5), 6);
}

static void only_the_messages_of_table_9_1_hold_it(void **state)
{
	const u64 gateway = 1ULL << 32, always = 1 << 8 | 1 << 9 | 1 << 10 |
						 1 << 11 | 1 << 22 | 1 << 23 |
						 1 << 24 | gateway |
						 gateway << 12 | gateway << 13;
	const u64 if_free = gateway << 4 | gateway << 9;
	char message[11] = "";
	u32 type, flags, bit;

	for (type = 0; type < 46; type++) {
		for (bit = 0; bit < 10; bit++)
			message[bit] =
				'0' + ((type < 32 ? type << 5 :
						    25 << 5 | (type - 32)) >>
					       (9 - bit) &
				       1);
		for (flags = 0; flags < 2 && type != 25; flags++) {
			const struct sync_spec spec = { .message = message };

			start();
			assert_ok(ctx, send_flags(AT(1, 1), spec, flags));
			assert_ok(ctx, send_flags(AT(1, 3), spec, flags));
			assert_int_equal(tvp_on_air(),
					 (always | if_free * flags) >> type &
							 1 ?
						 TVP_S :
						 TVP_S + 2);
		}
	}
}

static void it_starts_at_random(void **state)
{
	u32 any = 0, all = ~0U, i;
	int result = -EAGAIN;

	tetrasec_dmo_set_random(master, NULL, NULL);
	for (i = 0; i < 64; i++) {
		start();
		assert_ok(ctx, SEND(AT(1, 1), .message = SETUP));
		any |= tvp_on_air();
		all &= tvp_on_air();
	}
	assert_int_equal(any, TVP_CYCLE - 1);
	assert_int_equal(all, 0);

	tetrasec_dmo_set_random(master, chosen_tvp, &result);
	assert_error(ctx,
		     tetrasec_dmo_call_start(master, &channel, MNI, TALKGROUP,
					     NULL, &rx),
		     -EAGAIN, "random TVP");
}

/* So does the caller's clock. */
static void it_wraps(void **state)
{
	struct text text = text_for(0);

	next_tvp = TVP_CYCLE - 2;
	epoch = -6;
	start();
	assert_ok(ctx, SEND(AT(1, 1), .message = SETUP));
	hear(AT(1, 1), on_air);
	assert_int_equal(tvp_of(tx, AT(2, 1)), TVP_CYCLE - 1);
	assert_int_equal(tvp_of(rx, AT(2, 2)), 0);
	speak(AT(3, 1));
	speak(AT(1, 4) + TVP_CYCLE - 1);
	assert_error(ctx,
		     tetrasec_dmo_call_send(tx, AT(1, 4) + TVP_CYCLE,
					    TETRASEC_DMO_TCH_S, text.bits),
		     -EALREADY, "every TVP");
}

static void late_entry(void **state)
{
	start();
	assert_ok(ctx, SEND(AT(18, 1), .message = SETUP));
	assert_ok(ctx, SEND(AT(24, 3), .message = OCCUPIED));
	assert_int_equal(tvp_on_air(), TVP_S + 23);
	hear(AT(24, 3), on_air);
	speak(AT(25, 1));

	/* A slave whose clock has slipped is put right by the next one. */
	assert_ok(ctx, SEND(AT(30, 3), .message = OCCUPIED));
	hear(AT(30, 3) + 1, on_air);
	carry(AT(31, 1), AT(31, 1) + 1, TETRASEC_DMO_TCH_S, 1);
}

static void presence_check(void **state)
{
	struct tetrasec_dmo_sync sync = SYNC(.message = CONNECT, .frame = 3,
					     .destination = ALICE,
					     .source = BOB);
	struct tetrasec_dmo_decision decision;
	struct tetrasec_dmo_call *response;
	struct tetrasec_dmo_slot slot;

	start();
	assert_ok(ctx, SEND(AT(1, 1), .message = SETUP_PRES));
	hear(AT(1, 1), on_air);

	assert_ok(ctx, tetrasec_dmo_call_slot(rx, AT(3, 1), &slot));
	assert_ok(ctx, tetrasec_dmo_call_start(slave, &channel, MNI, TALKGROUP,
					       &slot.security, &response));
	assert_ok(ctx,
		  tetrasec_dmo_call_send_sync(response, AT(3, 1), &sync, 0));
	tetrasec_dmo_call_free(response);
	assert_ok(ctx, tetrasec_dmo_call_accept(master, &channel, tx, AT(3, 1),
						&sync, &decision, NULL));
	assert_int_equal(decision.source, BOB);

	/* The traffic takes its source from DM-CONNECT ACK. */
	assert_ok(ctx, SEND(AT(4, 1), .message = CONNECT_ACK, .source = 77));
	assert_int_equal(tvp_on_air(), TVP_S + 9);
	tetrasec_dmo_call_free(rx);
	rx = NULL;
	hear(AT(4, 1), on_air);
	speak(AT(5, 1));
}

static void fragments_follow_their_set_up(void **state)
{
	struct text clear = text_for(1), text;
	u32 frame;

	start();
	assert_ok(ctx, SEND(AT(1, 2), .message = SDS_DATA));
	hear(AT(1, 2), on_air);
	for (frame = 2; frame <= 3; frame++) {
		clear.bits[0] = frame == 2 ? 0x40 : 0x60;
		text = clear;
		assert_ok(ctx, tetrasec_dmo_call_send(tx, AT(frame, 1),
						      TETRASEC_DMO_SCH_F,
						      text.bits));
		assert_ok(ctx, tetrasec_dmo_call_receive(rx, AT(frame, 1),
							 TETRASEC_DMO_SCH_F, 1,
							 text.bits));
		assert_memory_equal(&text, &clear, sizeof(text));
	}
}

static void the_edsi_changes_in_every_slot(void **state)
{
	struct tetrasec_dmo_slot first, second;

	start();
	assert_error(ctx, tetrasec_dmo_call_slot(tx, 0, &first), -EINVAL,
		     "first DMAC-SYNC");
	assert_ok(ctx, SEND(AT(1, 1), .message = OCCUPIED));
	assert_ok(ctx, tetrasec_dmo_call_slot(tx, AT(1, 1), &first));
	assert_ok(ctx, tetrasec_dmo_call_slot(tx, AT(1, 2), &second));
	assert_int_equal(first.xsi, tetra_get_bits(on_air.sch_h, 42, 24));
	assert_int_not_equal(first.xsi, second.xsi);
}

/* Each row: the frame in which a block ends, and the TVP that decrypts it. */
static void check_figure(const u8 rows[][2], size_t nr_rows, u32 base)
{
	struct tetrasec_key key =
		test_seeded_key(TETRASEC_CK_SIZE, (u64)MNI << 8 | 3);
	const struct tetrasec_dmo_sync clear =
		SYNC(.security = { TETRASEC_DM_2_C, 1, 3 });
	struct tetrasec_dmo_cipher *cipher;
	size_t i;

	start();
	assert_ok(ctx, SEND(AT(18, 1), .message = SETUP));
	hear(AT(18, 1), on_air);
	assert_ok(ctx, tetrasec_dmo_cipher_new(master, &key, CN, &cipher));
	for (i = 0; i < nr_rows; i++) {
		struct text got = { 0 }, wanted = { 0 };

		assert_ok(ctx, tetrasec_dmo_decrypt(
				       cipher, &clear, base + rows[i][1],
				       TETRASEC_DMO_TCH_4_8, wanted.bits));
		assert_ok(ctx, tetrasec_dmo_call_receive(
				       rx, AT(18 + rows[i][0], 1),
				       TETRASEC_DMO_TCH_4_8, 4, got.bits));
		assert_memory_equal(&got, &wanted, sizeof(got));
	}
	tetrasec_dmo_cipher_free(cipher);
}

static void figure_9_3(void **state)
{
	static const u8 rows[][2] = {
		{ 4, 1 }, { 5, 5 }, { 6, 9 }, { 7, 13 }, { 8, 17 }
	};
	struct text text = { 0 };

	check_figure(rows, ARRAY_SIZE(rows), TVP_S);
	assert_error(ctx,
		     tetrasec_dmo_call_receive(rx, AT(18 + 3, 1),
					       TETRASEC_DMO_TCH_4_8, 4,
					       text.bits),
		     -EPROTO, "before");
	assert_error(ctx,
		     tetrasec_dmo_call_receive(
			     rx, AT(30, 1), TETRASEC_DMO_TCH_S, 4, text.bits),
		     -EINVAL, "depth");
	assert_error(ctx,
		     tetrasec_dmo_call_receive(
			     rx, AT(30, 1), TETRASEC_DMO_TCH_2_4, 2, text.bits),
		     -EINVAL, "depth");
}

static void figure_9_4(void **state)
{
	static const u8 rows[][2] = {
		{ 19, 0 }, { 20, 4 }, { 21, 8 }, { 22, 16 }
	};
	struct text text = { 0 };

	check_figure(rows, ARRAY_SIZE(rows), TVP_S + 1 + 4 * 14);
	assert_error(ctx,
		     tetrasec_dmo_call_receive(
			     rx, AT(36, 1), TETRASEC_DMO_TCH_4_8, 4, text.bits),
		     -EPROTO, "frame 18");
}

/* 9.5.1: what is stolen meanwhile has the TVP of its own slot. */
static void depth_8_with_stolen_frames(void **state)
{
	u32 frame, end, left;

	start();
	assert_ok(ctx, SEND(AT(18, 1), .message = SETUP));
	hear(AT(18, 1), on_air);
	for (frame = 19; frame < 60; frame++) {
		if (frame % 18 == 0)
			continue;
		for (end = frame, left = 7; left; left -= ++end % 18 != 0)
			;
		carry(AT(frame, 1), AT(end, 1), TETRASEC_DMO_TCH_2_4, 8);
		carry(AT(frame, 1), AT(frame, 1), TETRASEC_DMO_STCH, 1);
	}
}

static void one_tvp_serves_one_sync_burst(void **state)
{
	struct tetrasec_dmo_sync wrong_frame =
		SYNC(.message = OCCUPIED, .frame = 9);
	struct text text = text_for(0);

	start();
	assert_error(ctx,
		     tetrasec_dmo_call_send(tx, AT(1, 1), TETRASEC_DMO_TCH_S,
					    text.bits),
		     -EINVAL, "first DMAC-SYNC");
	assert_ok(ctx, SEND(AT(1, 1), .countdown = 1));
	assert_error(ctx,
		     SEND(AT(1, 2),
			  .message =
				  "01000 011 100 0 00 0 0 0000 0000 00 11000",
			  .countdown = 1),
		     -EALREADY, "different burst");
	assert_error(ctx, SEND(AT(1, 2), .message = OCCUPIED), -EALREADY,
		     "different burst");
	assert_error(ctx, SEND(AT(2, 1), .countdown = 1), -EALREADY, "new TVP");
	assert_error(ctx,
		     tetrasec_dmo_call_send(tx, AT(2, 4), TETRASEC_DMO_TCH_S,
					    text.bits),
		     -EALREADY, "different burst");
	assert_ok(ctx, SEND(AT(2, 4), .message = SETUP));
	assert_error(ctx, SEND(AT(3, 1), .message = SETUP), -EALREADY,
		     "new TVP");
	assert_error(ctx,
		     tetrasec_dmo_call_send_sync(tx, AT(3, 1), &wrong_frame, 0),
		     -EINVAL, "does not agree");
	assert_ok(ctx, SEND(AT(3, 1), .message = OCCUPIED));
	assert_error(ctx, SEND(AT(3, 1), .message = RELEASE), -EALREADY,
		     "different burst");
	assert_error(ctx, SEND(AT(2, 4), .message = RELEASE), -EALREADY,
		     "later slot");

	start();
	assert_ok(ctx, SEND(AT(1, 3), .message = PREEMPT));
	assert_error(ctx, SEND(AT(4, 3), .message = PREEMPT), -EALREADY,
		     "new TVP");
}

/* Two blocks go into one slot only if table 8.1 or its note pairs them. */
static void one_tvp_serves_one_normal_burst(void **state)
{
	static const char *const pairs[] = {
		"........", "..x.xxxx", ".x...xx.", "........",
		".x......", ".xx.....", ".xx.....", ".x......",
	};
	static const u8 heads[] = { 0x40, 0xc0, 0xc0, 0, 0, 0, 0, 0 };
	u64 now = AT(2, 1);
	u32 a, b;

	start();
	assert_ok(ctx, SEND(AT(1, 1), .message = SETUP));
	for (a = 0; a < 8; a++) {
		for (b = 0; b < 8; b++, now++) {
			struct text first = { { heads[a], 1 } }, again = first;
			struct text second = { { heads[b], 2 } },
				    before = second;

			assert_ok(ctx, tetrasec_dmo_call_send(tx, now, a,
							      first.bits));
			assert_ok(ctx, tetrasec_dmo_call_send(tx, now, a,
							      again.bits));
			if (pairs[a][b] == 'x') {
				assert_ok(ctx,
					  tetrasec_dmo_call_send(tx, now, b,
								 second.bits));
				continue;
			}
			assert_error(ctx,
				     tetrasec_dmo_call_send(tx, now, b,
							    second.bits),
				     -EALREADY, "different burst");
			assert_memory_equal(&second, &before, sizeof(second));
		}
	}
}

static int set_up(void **state)
{
	ctx = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	master = member(ctx, TETRASEC_DM_2_C);
	slave = member(ctx, TETRASEC_DM_2_C);
	tetrasec_dmo_set_random(master, chosen_tvp, NULL);
	channel = (struct tetrasec_dmo_link){ .cn = CN };
	tx = NULL;
	rx = NULL;
	next_tvp = TVP_S;
	epoch = 123457;
	return 0;
}

static int tear_down(void **state)
{
	tetrasec_dmo_call_free(tx);
	tetrasec_dmo_call_free(rx);
	tetrasec_dmo_free(master);
	tetrasec_dmo_free(slave);
	tetrasec_free(ctx);
	return 0;
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(figure_9_1),
		TEST(figure_9_2),
		TEST(figure_9_3),
		TEST(figure_9_4),
		TEST(the_formulas_for_y),
		TEST(through_a_gateway),
		TEST(only_the_messages_of_table_9_1_hold_it),
		TEST(it_starts_at_random),
		TEST(it_wraps),
		TEST(late_entry),
		TEST(presence_check),
		TEST(fragments_follow_their_set_up),
		TEST(the_edsi_changes_in_every_slot),
		TEST(depth_8_with_stolen_frames),
		TEST(one_tvp_serves_one_sync_burst),
		TEST(one_tvp_serves_one_normal_burst),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
