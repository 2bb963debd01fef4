// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Trunked mode in vector lanes: the coming slots of a call, and many ESIs. Each
 * block is compared with what a generator of its own gives.
 *
 * Link with: -Wl,--wrap=calloc,--wrap=free
 * Link with: -Wl,--wrap=tetrasec_lanes,--wrap=tetrasec_chain_rows
 */
#include <unistd.h>

#include "protocol/air/slot.h"
#include "tests/unit/ahead.h"
#include "tests/unit/mac-site.h"

#define FRAME TETRA_FRAME_SLOTS
/* A call that has had this many frames has key stream ahead. */
#define RUNNING 10
#define FLEET 700

static struct mark mark_of(struct site *s, u64 seed, u32 frame)
{
	const struct tetra_slot_time time = tetra_slot_time(FRAME * frame);
	struct tetrasec_iv iv = { .cc = CC, .la = LA };
	struct mark mark;
	struct draft d;

	iv.cn = speech(&d, DOWN, 0, ISSI)->block.cn;
	assert_ok(s->ctx, tetrasec_trunked_iv(s->ctx, time.slot, time.frame,
					      time.multiframe, time.hyperframe,
					      DOWN, &iv.iv));
	stream_alone(s->ctx, "tetra-tea2", TETRASEC_MODE_TB5, seeded(seed), iv,
		     &mark, 8 * sizeof(mark));
	return mark;
}

/* Sends speech to the radio in slot 1 of @count frames, from @first on. */
static void talk(struct site *s, u64 seed, u32 first, u32 count)
{
	struct draft d;

	for (; count; count--, first++)
		check_sent(s, speech(&d, DOWN, FRAME * first, ISSI),
			   seeded(seed), CCK);
}

static void begin_call(struct site *s)
{
	count_anew(64);
	talk(s, DCK, 0, RUNNING);
}

static const struct tetrasec_mm_key *dck_of_radio(struct site *s)
{
	return tetrasec_mm_find_key(s->links[0], TETRASEC_MM_DCK, 0, 0, 0);
}

static void a_call_is_right_at_each_count_of_lanes(void **state)
{
	static const unsigned int counts[] = { 1, 16, 32, 64, 128 };
	const u32 frames = 140;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(counts); i++) {
		u32 used = counts[i] < 64 ? counts[i] : 64;

		count_anew(counts[i]);
		talk(*state, DCK, 200 * i, frames);
		assert_true(work.rows <= frames + used);
		if (used > 1)
			assert_in_range(work.groups, frames / used,
					TETRA_AHEAD_AFTER_FRAMES +
						frames / used + 1);
		assert_int_equal(
			is_in_heap(mark_of(*state, DCK, 200 * i + frames)),
			used > 1);
	}
}

/* Frame 18 has no traffic. The IV wraps at 32,768 hyperframes, and time at 65,536. */
static void calls_go_on_across_each_wrap(void **state)
{
	static const u32 wraps[] = { TETRA_MULTIFRAME_SLOTS,
				     TETRA_HYPERFRAME_SLOTS, TETRA_NR_SLOTS / 2,
				     0 };
	struct site *s;
	struct draft d;
	size_t i;
	int at;

	for (i = 0; i < ARRAY_SIZE(wraps); i++) {
		close_site(state);
		open_site(state, i % 2);
		s = *state;
		count_anew(64);
		for (at = -16 * (int)FRAME; at < 24 * (int)FRAME; at++) {
			u32 slot = tetra_slot_add(wraps[i], at);

			if (tetra_slot_time(slot).frame == 18)
				continue;
			check_carried(
				s, speech(&d, at % 2 ? UP : DOWN, slot, ISSI),
				seeded(DCK), CCK);
		}
		/* Four channels at two ends, each of which makes one full group. */
		assert_in_range(work.rows, 8 * 64,
				8 * (64 + TETRA_AHEAD_AFTER_FRAMES));
	}
}

static void the_calls_of_a_frame_share_one_group(void **state)
{
	static const u32 parties[] = { ISSI, NEIGHBOUR, PLAIN_GROUP, ISSI };
	static const u64 seeds[] = { DCK, NEIGHBOURS_DCK, CCK, DCK };
	u8 sealed[FRAME][TETRASEC_MAC_MAX_BLOCK_SIZE];
	struct tetrasec_mac_block blocks[FRAME];
	struct site *s = *state;
	struct draft d[FRAME];
	u32 frame, i;

	count_anew(64);
	for (frame = 0; frame < 53; frame++) {
		size_t before = work.groups + work.checks;

		for (i = 0; i < FRAME; i++) {
			struct tetrasec_key key = seeded(seeds[i]);

			blocks[i] = speech(&d[i], DOWN, FRAME * frame + i,
					   parties[i])
					    ->block;
			memcpy(sealed[i], d[i].bits, sizeof(sealed[i]));
			assert_ok(s->ctx, draft_cover(s->ctx, &d[i], d[i].pdus,
						      "tetra-tea2", LA, CC,
						      &key, NULL, sealed[i]));
		}
		assert_ok(s->ctx,
			  tetrasec_cell_encrypt(s->network.cell, blocks, FRAME,
						sizeof(*blocks)));
		for (i = 0; i < FRAME; i++)
			assert_memory_equal(d[i].bits, sealed[i],
					    sizeof(sealed[i]));
		assert_true(work.groups + work.checks - before <= 1);
	}
	/* Five frames go alone, and then each group serves sixteen. */
	assert_int_equal(work.groups, 5 + 3);
}

/* Any block of a channel may come: of any shape, twice in a slot, or from the past. */
static void any_order_of_blocks_is_right(void **state)
{
	static const int steps[] = { 4, 4, 4, 4, 4,  4,	 4,   4,  4, 4,
				     4, 4, 4, 4, 4,  4,	 4,   4,  4, 4,
				     0, 0, 1, 8, 12, -4, -28, 300 };
	struct tetrasec_key ck = seeded(DCK);
	u8 sealed[TETRASEC_MAC_MAX_BLOCK_SIZE + 32];
	struct site *s = *state;
	u32 i, j, slot = 0;
	struct draft d;
	u64 seed = 1;

	count_anew(16);
	assert_ok(s->ctx,
		  tetrasec_mac_set_keys(s->radio.mac, TEA2,
					s->held ? s->given : &ck, NULL));
	for (i = 0; i < 400; i++) {
		slot = tetra_slot_add(
			slot, steps[draft_random(&seed, ARRAY_SIZE(steps))]);
		if (i % 3)
			draft_begin(&d, TETRASEC_MAC_TCH_7_2, DOWN, 0, slot);
		else
			draft_begin(&d, TETRASEC_MAC_TCH_S, DOWN, 2, slot);
		draft_fill(&d, i);
		d.block.cn ^= i % 50 == 0;
		memcpy(sealed, d.bits, sizeof(sealed));
		for (j = 0; j < d.nr_pdus; j++)
			assert_ok(s->ctx, draft_cover(s->ctx, &d, &d.pdus[j],
						      "tetra-tea2", LA, CC, &ck,
						      NULL, sealed));
		assert_ok(s->ctx, tetrasec_mac_encrypt(s->radio.mac, &d.block,
						       1, sizeof(d.block)));
		assert_memory_equal(d.bits, sealed, sizeof(sealed));
	}
	assert_true(work.rows > work.calls + 10 * 15);
}

static void random_access_makes_nothing_ahead(void **state)
{
	struct site *s = *state;
	struct draft d;
	u32 frame;

	count_anew(64);
	for (frame = 0; frame < 60; frame++) {
		bool own = frame / (TETRA_AHEAD_AFTER_FRAMES - 1) % 2;

		check_sent(s,
			   speech(&d, DOWN, FRAME * frame,
				  own ? ISSI : NEIGHBOUR),
			   seeded(own ? DCK : NEIGHBOURS_DCK), CCK);
	}
	for (frame = 70; frame < 120; frame += 3)
		talk(s, DCK, frame, 1);
	assert_int_equal(work.rows, work.calls);
}

static void a_piece_is_wiped_when_used_or_passed(void **state)
{
	struct site *s = *state;

	begin_call(s);
	assert_false(is_in_heap(mark_of(s, DCK, RUNNING - 1)));
	assert_wiped_by(mark_of(s, DCK, RUNNING), talk(s, DCK, RUNNING, 1));
	assert_wiped_by(mark_of(s, DCK, RUNNING + 2),
			talk(s, DCK, RUNNING + 4, 1));
	assert_true(is_in_heap(mark_of(s, DCK, RUNNING + 5)));
}

static void a_call_that_has_ended_is_wiped(void **state)
{
	struct site *s = *state;
	struct draft d;

	begin_call(s);
	speech(&d, DOWN, FRAME * (RUNNING + 17) + 1, NEIGHBOUR);
	d.block.flags = TETRASEC_MAC_CLEAR_TRAFFIC;
	assert_wiped_by(mark_of(s, DCK, 60),
			assert_ok(s->ctx, transmit(s, &d)));
}

static void a_changed_key_drops_what_was_made(void **state)
{
	struct site *s = *state;

	begin_call(s);
	give(s, s->links[0],
	     (struct tetrasec_mm_key){ .type = TETRASEC_MM_DCK }, DCK + 1);
	assert_wiped_by(mark_of(s, DCK, 60), talk(s, DCK + 1, RUNNING, 1));
	talk(s, DCK + 1, RUNNING + 1, RUNNING);
}

static void a_deleted_key_drops_what_was_made(void **state)
{
	struct site *s = *state;
	struct draft d;

	begin_call(s);
	tetrasec_mm_remove_key(s->links[0], dck_of_radio(s));
	speech(&d, DOWN, FRAME * RUNNING, ISSI);
	assert_wiped_by(mark_of(s, DCK, 60),
			check_refused(s, transmit, &d, -ENOKEY, "has no DCK"));
}

static void forgetting_removing_and_freeing_wipe_all(void **state)
{
	struct site *s = *state;

	begin_call(s);
	assert_wiped_by(mark_of(s, DCK, 60),
			tetrasec_cell_forget(s->network.cell));
	talk(s, DCK, RUNNING, RUNNING);
	assert_wiped_by(mark_of(s, DCK, 60),
			tetrasec_cell_remove(s->network.cell, ISSI));
	assert_ok(s->ctx,
		  tetrasec_cell_add_radio(s->network.cell, ISSI, s->links[0]));
	talk(s, DCK, 2 * RUNNING, RUNNING);
	assert_wiped_by(mark_of(s, DCK, 60),
			tetrasec_cell_free(s->network.cell));
	s->network.cell = NULL;
}

static void run_mac(struct site *s, struct tetrasec_mac *mac, u32 cn, u32 slot)
{
	struct draft d;

	speech(&d, DOWN, slot, 0)->block.cn += cn;
	assert_ok(s->ctx,
		  tetrasec_mac_encrypt(mac, &d.block, 1, sizeof(d.block)));
}

static struct tetrasec_mac *running_mac(struct site *s)
{
	struct tetrasec_key ck = seeded(DCK);
	struct tetrasec_mac *mac;
	u32 frame;

	count_anew(64);
	assert_ok(s->ctx, tetrasec_mac_new(s->ctx, LA, CC, &mac));
	for (frame = 0; frame < RUNNING; frame++) {
		assert_ok(s->ctx,
			  tetrasec_mac_set_keys(
				  mac, TEA2, s->held ? s->given : &ck, NULL));
		run_mac(s, mac, 0, FRAME * frame);
	}
	return mac;
}

static void a_mac_keeps_key_stream_only_under_the_same_key(void **state)
{
	struct tetrasec_key ck = seeded(DCK), other = seeded(CCK);
	struct site *s = *state;
	const struct {
		u32 ksg;
		const struct tetrasec_key *ck;
	} changes[] = { { TEA2, &other },
			{ TEA2, NULL },
			{ TEA2 + 1, s->held ? s->given : &ck } };
	struct tetrasec_mac *mac;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(changes); i++) {
		mac = running_mac(s);
		assert_wiped_by(
			mark_of(s, DCK, 60),
			assert_ok(s->ctx,
				  tetrasec_mac_set_keys(mac, changes[i].ksg,
							changes[i].ck, NULL)));
		tetrasec_mac_free(mac);
	}
	mac = running_mac(s);
	assert_wiped_by(mark_of(s, DCK, 60), tetrasec_mac_free(mac));
}

static void memory_is_bounded_by_the_channels(void **state)
{
	const size_t piece_room =
		(size_t)TETRA_AHEAD_MAX_FRAMES * TETRA_SEGMENT_SIZE;
	struct tetrasec_mac *mac = running_mac(*state);
	size_t before = heap_size();
	u32 frame, cn;

	count_anew(2);
	for (frame = RUNNING; frame < RUNNING + TETRA_AHEAD_AFTER_FRAMES;
	     frame++)
		for (cn = 0; cn < TETRA_AHEAD_MAX_CHANNELS + 20; cn++)
			run_mac(*state, mac, cn, FRAME * frame);
	/* A generator that stays keyed has less room than one channel. */
	assert_int_equal((heap_size() - before) / piece_room,
			 TETRA_AHEAD_MAX_CHANNELS - 1);
	tetrasec_mac_free(mac);
}

/* Gives the radio a held DCK, and returns it. The site destroys it in the end. */
static struct tetrasec_key *hold_dck(struct site *s, u32 timeout)
{
	const struct tetrasec_hold hold = {
		.allow = ALLOW,
		.timeout = timeout,
		.flags = TEST_IN_KERNEL ? 0 : TETRASEC_HOLD_IN_PROCESS,
	};
	struct tetrasec_mm_key dck = { .type = TETRASEC_MM_DCK,
				       .key = seeded(DCK) };

	assert_ok(s->ctx,
		  tetrasec_key_add(s->ctx, "dck", &dck.key, &dck.key, &hold));
	assert_ok(s->ctx, tetrasec_mm_add_key(s->links[0], &dck));
	s->given[s->nr_given] = dck.key;
	return &s->given[s->nr_given++];
}

static void check_next_block_fails(struct site *s, int err, const char *words)
{
	struct draft d;

	speech(&d, DOWN, FRAME * RUNNING, ISSI);
	assert_wiped_by(mark_of(s, DCK, 60),
			check_refused(s, transmit, &d, err, words));
}

static void a_revoked_key_fails_on_the_next_block(void **state)
{
	struct site *s = *state;
	const struct tetrasec_key *dck = hold_dck(s, 0);

	begin_call(s);
	assert_ok(s->ctx, tetrasec_key_revoke(s->ctx, dck));
	check_next_block_fails(s, -EKEYREVOKED, "revoked");
}

static void an_expired_key_fails_on_the_next_block(void **state)
{
	struct site *s = *state;

	hold_dck(s, 3);
	begin_call(s);
	usleep(3100000);
	check_next_block_fails(s, -EKEYEXPIRED, "expired");
}

static void one_revoked_key_spares_the_other_calls(void **state)
{
	struct site *s = *state;
	const struct tetrasec_key *dck = hold_dck(s, 0);
	struct tetrasec_key other = seeded(NEIGHBOURS_DCK);
	u8 sealed[TETRASEC_MAC_MAX_BLOCK_SIZE];
	struct tetrasec_mac_block blocks[2];
	struct draft d[2];
	u32 frame;

	count_anew(64);
	for (frame = 0; frame < RUNNING; frame++) {
		/* This is the frame in which both would first make more. */
		bool revoked = frame >= TETRA_AHEAD_AFTER_FRAMES - 1;

		if (frame == TETRA_AHEAD_AFTER_FRAMES - 1)
			assert_ok(s->ctx, tetrasec_key_revoke(s->ctx, dck));
		blocks[0] = speech(&d[0], DOWN, FRAME * frame, ISSI)->block;
		blocks[1] =
			speech(&d[1], DOWN, FRAME * frame + 1, NEIGHBOUR)->block;
		memcpy(sealed, d[1].bits, sizeof(sealed));
		assert_ok(s->ctx,
			  draft_cover(s->ctx, &d[1], d[1].pdus, "tetra-tea2",
				      LA, CC, &other, NULL, sealed));
		assert_error(s->ctx,
			     tetrasec_cell_encrypt(s->network.cell, blocks, 2,
						   sizeof(*blocks)),
			     revoked ? -EKEYREVOKED : 0,
			     revoked ? "block 0: " : "");
		assert_int_equal(blocks[1].result, 0);
		assert_memory_equal(d[1].bits, sealed, sizeof(sealed));
	}
}

static void an_error_comes_with_its_own_text(void **state)
{
	struct site *s = *state;
	struct tetrasec_mac_block blocks[2];
	struct draft d[2];

	assert_ok(s->ctx, tetrasec_key_revoke(s->ctx, hold_dck(s, 0)));
	assert_ok(s->ctx, tetrasec_cell_add_group(s->network.cell, 9, 8));
	blocks[0] = speech(&d[0], DOWN, 0, 9)->block;
	blocks[1] = speech(&d[1], DOWN, 1, ISSI)->block;
	assert_error(s->ctx,
		     tetrasec_cell_encrypt(s->network.cell, blocks, 2,
					   sizeof(*blocks)),
		     -EKEYREVOKED, "block 1: ");
	assert_non_null(strstr(tetrasec_error(s->ctx), "revoked"));
	assert_int_equal(blocks[0].result, -ENOENT);
}

static void a_fleet_gets_its_esis_in_bulk(void **state)
{
	struct site *s = *state;
	struct draft d;
	u32 i;

	for (i = 0; i < FLEET; i++)
		assert_ok(s->ctx,
			  tetrasec_cell_add_radio(s->network.cell, 100000 + i,
						  s->links[1]));
	change_cck(s, 1000, true);
	count_anew(64);
	assert_ok(s->ctx, tetrasec_cell_prepare(s->network.cell, 1000));
	/* The site has five addresses of its own. */
	assert_int_equal(work.rows, FLEET + 5);
	assert_int_equal(work.groups, (FLEET + 5 + 63) / 64);
	for (i = 0; i < FLEET; i += 7)
		check_sent(s,
			   signalling(&d, DOWN, 1000 + i,
				      message(DOWN, 3, 100000 + i)),
			   seeded(NEIGHBOURS_DCK), CCK + 1);
}

static void the_blocks_of_a_call_get_their_esis_together(void **state)
{
	struct tetrasec_key ck = seeded(DCK), cck = seeded(CCK);
	static u8 sealed[100][TETRASEC_MAC_MAX_BLOCK_SIZE],
		clear[100][TETRASEC_MAC_MAX_BLOCK_SIZE];
	static struct tetrasec_mac_block blocks[ARRAY_SIZE(sealed)];
	static struct draft d[ARRAY_SIZE(sealed)];
	const size_t count = ARRAY_SIZE(sealed);
	struct site *s = *state;
	size_t i;

	for (i = 0; i < count; i++) {
		blocks[i] = signalling(&d[i], DOWN, 5 * i,
				       message(DOWN, 2, 100000 + i))
				    ->block;
		memcpy(clear[i], d[i].bits, sizeof(clear[i]));
		memcpy(sealed[i], d[i].bits, sizeof(sealed[i]));
		assert_ok(s->ctx,
			  draft_cover(s->ctx, &d[i], d[i].pdus, "tetra-tea2",
				      LA, CC, &ck, &cck, sealed[i]));
		assert_ok(s->ctx,
			  tetrasec_cell_add_radio(s->network.cell, 100000 + i,
						  s->links[0]));
	}
	count_anew(64);
	assert_ok(s->ctx, tetrasec_cell_encrypt(s->network.cell, blocks, count,
						sizeof(*blocks)));
	for (i = 0; i < count; i++)
		assert_memory_equal(d[i].bits, sealed[i], sizeof(sealed[i]));
	assert_ok(s->ctx, tetrasec_mac_set_keys(s->radio.mac, TEA2, &ck, &cck));
	assert_ok(s->ctx, tetrasec_mac_decrypt(s->radio.mac, blocks, count,
					       sizeof(*blocks)));
	for (i = 0; i < count; i++)
		assert_memory_equal(d[i].bits, clear[i], sizeof(clear[i]));
	/* Each way there is a row for each identity, and one for each body. */
	assert_int_equal(work.rows, 4 * count);
	assert_int_equal(work.groups, 4 * 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_call_is_right_at_each_count_of_lanes),
		cmocka_unit_test(calls_go_on_across_each_wrap),
		cmocka_unit_test(the_calls_of_a_frame_share_one_group),
		cmocka_unit_test(any_order_of_blocks_is_right),
		cmocka_unit_test(random_access_makes_nothing_ahead),
		cmocka_unit_test(a_piece_is_wiped_when_used_or_passed),
		cmocka_unit_test(a_call_that_has_ended_is_wiped),
		cmocka_unit_test(a_changed_key_drops_what_was_made),
		cmocka_unit_test(a_deleted_key_drops_what_was_made),
		cmocka_unit_test(forgetting_removing_and_freeing_wipe_all),
		cmocka_unit_test(
			a_mac_keeps_key_stream_only_under_the_same_key),
		cmocka_unit_test(memory_is_bounded_by_the_channels),
		cmocka_unit_test(a_revoked_key_fails_on_the_next_block),
		cmocka_unit_test(an_expired_key_fails_on_the_next_block),
		cmocka_unit_test(one_revoked_key_spares_the_other_calls),
		cmocka_unit_test(an_error_comes_with_its_own_text),
		cmocka_unit_test(a_fleet_gets_its_esis_in_bulk),
		cmocka_unit_test(the_blocks_of_a_call_get_their_esis_together),
	};

	return run_site_tests(tests, ARRAY_SIZE(tests));
}
