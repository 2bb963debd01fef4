// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The coming slots of a call in direct mode. Each block is compared with what a
 * generator of its own gives.
 *
 * Link with: -Wl,--wrap=calloc,--wrap=free
 * Link with: -Wl,--wrap=tetrasec_lanes,--wrap=tetrasec_chain_rows
 */
#include <unistd.h>

#include <tetrasec/mm.h>

#include "tests/unit/ahead.h"
#include "tests/unit/dmo.h"

#define TVP_MASK 0x1fffffffU
#define SCKN 3
#define SCK_SEED ((u64)MNI << 8 | SCKN)
#define DATA_BITS 432
/* A call that has had this many frames has key stream ahead. */
#define RUNNING 10

static const struct tetrasec_dmo_link channel = { .cn = CN, .mni = MNI };
static struct tetrasec *ctx;
static struct tetrasec_dmo *station;
static struct tetrasec_dmo_call *tx, *rx;
static struct tetrasec_key held;
static enum tetrasec_dmo_class security_class;
static u32 first_tvp;

static int choose_tvp(void *arg, void *bytes, size_t size)
{
	tetra_put_be(bytes, size, first_tvp);
	return 0;
}

static void end_call(void)
{
	tetrasec_dmo_call_free(tx);
	tetrasec_dmo_call_free(rx);
	tetrasec_dmo_free(station);
	tetrasec_key_destroy(ctx, &held);
	tx = NULL;
	rx = NULL;
	station = NULL;
}

/* The station hears its own set-up, in slot 0. With @hold its key is held. */
static void begin_call(enum tetrasec_dmo_class wanted, u32 tvp,
		       const struct tetrasec_hold *hold)
{
	struct tetrasec_key sck = test_seeded_key(TETRASEC_CK_SIZE, SCK_SEED);
	struct tetrasec_dmo_sync sync = SYNC(.message = SETUP);
	struct tetrasec_dmo_decision decision;

	security_class = wanted;
	first_tvp = tvp;
	station = member(ctx, wanted);
	tetrasec_dmo_set_random(station, choose_tvp, NULL);
	if (hold) {
		assert_ok(ctx, tetrasec_key_add(ctx, "sck", &sck, &held, hold));
		assert_ok(ctx,
			  tetrasec_dmo_set_key(station, MNI, SCKN, 1, &held));
	}
	assert_ok(ctx, tetrasec_dmo_call_start(station, &channel, MNI,
					       TALKGROUP, NULL, &tx));
	assert_ok(ctx, tetrasec_dmo_call_send_sync(tx, 0, &sync, 0));
	assert_ok(ctx, tetrasec_dmo_call_accept(station, &channel, NULL, 0,
						&sync, &decision, &rx));
	count_anew(64);
}

static struct tetrasec_hold holding(u32 timeout)
{
	return (struct tetrasec_hold){
		.allow = "tetra-tea2",
		.timeout = timeout,
		.flags = TEST_IN_KERNEL ? 0 : TETRASEC_HOLD_IN_PROCESS,
	};
}

/* The set-up's TVP holds through its frame, so slot 4 has the next. */
static void stream_of(u32 frame, void *kss, size_t nr_bits)
{
	struct tetrasec_key sck = test_seeded_key(TETRASEC_CK_SIZE, SCK_SEED);
	struct tetrasec_iv iv = { .iv = (first_tvp + 4 * frame - 3) & TVP_MASK,
				  .cn = CN };
	u8 mask[3] = { 0 };

	if (security_class == TETRASEC_DM_2_C)
		stream_alone(ctx, "tetra-tea2", TETRASEC_MODE_TB6, sck, iv,
			     mask, 24);
	iv.ssi = ALICE ^ tetra_get_be(mask, sizeof(mask));
	stream_alone(ctx, "tetra-tea2", TETRASEC_MODE_TB6, sck, iv, kss,
		     nr_bits);
}

static struct mark mark_of(u32 frame)
{
	struct mark mark;

	stream_of(frame, &mark, 8 * sizeof(mark));
	return mark;
}

static int send_data(u32 frame, u8 *bits)
{
	return tetrasec_dmo_call_send(tx, 4ULL * frame, TETRASEC_DMO_TCH_7_2,
				      bits);
}

static int receive_data(u32 frame, u8 *bits)
{
	return tetrasec_dmo_call_receive(rx, 4ULL * frame, TETRASEC_DMO_TCH_7_2,
					 1, bits);
}

/* Sends and receives data in slot 1 of @count frames, but for each frame 18. */
static void talk(u32 frame, u32 count)
{
	u8 clear[DATA_BITS / 8], bits[sizeof(clear)], sealed[sizeof(clear)];

	for (; count; count--, frame++) {
		if (frame % 18 == 17)
			continue;
		test_fill(clear, sizeof(clear), frame);
		stream_of(frame, sealed, DATA_BITS);
		tetra_xor(sealed, sealed, clear, sizeof(clear));
		memcpy(bits, clear, sizeof(clear));
		assert_ok(ctx, send_data(frame, bits));
		assert_memory_equal(bits, sealed, sizeof(bits));
		assert_ok(ctx, receive_data(frame, bits));
		assert_memory_equal(bits, clear, sizeof(bits));
	}
}

static void each_class_is_right_across_the_wrap_of_the_tvp(void **state)
{
	const struct tetrasec_hold hold = holding(0);
	enum tetrasec_dmo_class wanted;
	u32 i;

	for (wanted = TETRASEC_DM_2_A; wanted <= TETRASEC_DM_2_C; wanted++) {
		for (i = 0; i < 4; i++) {
			u32 passes = wanted == TETRASEC_DM_2_C ? 2 : 1;

			begin_call(wanted, TVP_MASK - 100 - i,
				   i % 2 ? &hold : NULL);
			lanes = i < 2 ? 64 : 32;
			talk(1, TETRA_AHEAD_AFTER_FRAMES - 1 + 64);
			/* Each end has made 64 frames, in full groups. */
			assert_int_equal(work.rows, 2 * passes * 64);
			assert_int_equal(work.calls, 2 * passes * 64 / lanes);
			end_call();
		}
	}
}

static void one_lane_makes_nothing_ahead(void **state)
{
	begin_call(TETRASEC_DM_2_B, 5, NULL);
	lanes = 1;
	talk(1, 2 * RUNNING);
	assert_int_equal(work.rows, 0);
}

static void a_piece_is_wiped_when_used_or_passed(void **state)
{
	begin_call(TETRASEC_DM_2_C, 5, NULL);
	talk(1, RUNNING);
	assert_false(is_in_heap(mark_of(RUNNING)));
	assert_wiped_by(mark_of(RUNNING + 1), talk(RUNNING + 1, 1));
	assert_wiped_by(mark_of(RUNNING + 3), talk(RUNNING + 5, 1));
	assert_wiped_by(mark_of(60), end_call());
}

static void check_next_block_fails(int err, const char *words)
{
	u8 bits[DATA_BITS / 8] = { 0 }, zeros[sizeof(bits)] = { 0 };

	assert_error(ctx, send_data(RUNNING + 1, bits), err, words);
	assert_wiped_by(mark_of(60),
			assert_error(ctx, receive_data(RUNNING + 1, bits), err,
				     words));
	assert_memory_equal(bits, zeros, sizeof(bits));
}

static void a_revoked_key_fails_on_the_next_block(void **state)
{
	const struct tetrasec_hold hold = holding(0);
	enum tetrasec_dmo_class wanted;

	for (wanted = TETRASEC_DM_2_B; wanted <= TETRASEC_DM_2_C; wanted++) {
		begin_call(wanted, 5, &hold);
		talk(1, RUNNING);
		assert_ok(ctx, tetrasec_key_revoke(ctx, &held));
		check_next_block_fails(-EKEYREVOKED, "revoked");
		end_call();
	}
}

static void an_expired_key_fails_on_the_next_block(void **state)
{
	const struct tetrasec_hold hold = holding(3);

	begin_call(TETRASEC_DM_2_B, 5, &hold);
	talk(1, RUNNING);
	usleep(3100000);
	check_next_block_fails(-EKEYEXPIRED, "expired");
}

static void a_disabled_radio_drops_what_was_made(void **state)
{
	struct tetrasec_mm *mm;

	begin_call(TETRASEC_DM_2_B, 5, NULL);
	talk(1, RUNNING);
	assert_ok(ctx, tetrasec_mm_new(ctx, TETRASEC_MM_MOBILE,
				       TETRASEC_MM_TAA1, &mm));
	assert_ok(ctx, tetrasec_mm_set(mm, TETRASEC_MM_EQUIPMENT_STATE,
				       TETRASEC_MM_TEMPORARILY_DISABLED));
	tetrasec_dmo_follow(station, mm);
	check_next_block_fails(-ESHUTDOWN, "disabled");
	tetrasec_dmo_follow(station, NULL);
	tetrasec_mm_free(mm);
}

static void a_permanent_disable_wipes_the_trunked_key_too(void **state)
{
	struct tetrasec_key trunked = test_seeded_key(TETRASEC_CK_SIZE, 99);
	struct tetrasec_mm *mm;
	struct mark mark;

	memcpy(&mark, trunked.bytes, sizeof(mark));
	station = new_station(ctx);
	assert_ok(ctx, tetrasec_dmo_set_gateway(station, true, &trunked));
	assert_ok(ctx, tetrasec_mm_new(ctx, TETRASEC_MM_MOBILE,
				       TETRASEC_MM_TAA1, &mm));
	assert_ok(ctx, tetrasec_mm_set(mm, TETRASEC_MM_EQUIPMENT_STATE,
				       TETRASEC_MM_PERMANENTLY_DISABLED));
	assert_wiped_by(mark, tetrasec_dmo_follow(station, mm));
	tetrasec_dmo_follow(station, NULL);
	tetrasec_mm_free(mm);
}

/* One cipher may serve any caller, class and generator in turn. */
static void a_cipher_tells_its_calls_apart(void **state)
{
	static const struct sync_spec calls[] = {
		{ .security = { TETRASEC_DM_2_B, 1, SCKN } },
		{ .security = { TETRASEC_DM_2_B, 1, SCKN }, .source = BOB },
		{ .security = { TETRASEC_DM_2_C, 1, SCKN }, .source = BOB },
		{ .security = { TETRASEC_DM_2_C, 2, SCKN }, .source = BOB },
	};
	struct tetrasec_key sck = test_seeded_key(TETRASEC_CK_SIZE, SCK_SEED);
	struct tetrasec_dmo_cipher *running, *fresh;
	u32 frame;

	station = new_station(ctx);
	count_anew(64);
	assert_ok(ctx, tetrasec_dmo_cipher_new(station, &sck, CN, &running));
	for (frame = 0; frame < RUNNING * ARRAY_SIZE(calls); frame++) {
		struct tetrasec_dmo_sync sync =
			make_sync(&calls[frame / RUNNING]);
		u8 bits[DATA_BITS / 8] = { 0 }, alone[sizeof(bits)] = { 0 };

		assert_ok(ctx,
			  tetrasec_dmo_cipher_new(station, &sck, CN, &fresh));
		assert_ok(ctx, tetrasec_dmo_encrypt(fresh, &sync, 4 * frame,
						    TETRASEC_DMO_TCH_S, alone));
		tetrasec_dmo_cipher_free(fresh);
		assert_ok(ctx, tetrasec_dmo_encrypt(running, &sync, 4 * frame,
						    TETRASEC_DMO_TCH_S, bits));
		assert_memory_equal(bits, alone, sizeof(bits));
	}
	assert_int_equal(work.calls, 1 + 1 + 2 + 2);
	tetrasec_dmo_cipher_free(running);
}

static int open_context(void **state)
{
	ctx = tetrasec_new(TEST_IN_KERNEL ? TETRASEC_BACKEND_KERNEL :
					    TETRASEC_BACKEND_BUILTIN);
	return !ctx;
}

static int close_context(void **state)
{
	end_call();
	tetrasec_free(ctx);
	return 0;
}

#define test(name) \
	cmocka_unit_test_setup_teardown(name, open_context, close_context)

int main(void)
{
	const struct CMUnitTest tests[] = {
		test(each_class_is_right_across_the_wrap_of_the_tvp),
		test(one_lane_makes_nothing_ahead),
		test(a_piece_is_wiped_when_used_or_passed),
		test(a_revoked_key_fails_on_the_next_block),
		test(an_expired_key_fails_on_the_next_block),
		test(a_disabled_radio_drops_what_was_made),
		test(a_permanent_disable_wipes_the_trunked_key_too),
		test(a_cipher_tells_its_calls_apart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
