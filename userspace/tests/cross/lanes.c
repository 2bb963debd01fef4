// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* HURDLE-II and TEA in vectors, at every count of lanes, against the portable code. */
#include "core/selftest/lanes.h"
#include "core/selftest/selftest.h"
#include "tests/cross/harness.h"

#define CANARY 0xa5

struct call {
	u8 key[TETRA_MAX_KEY_SIZE], message[TETRA_MAX_MESSAGE_SIZE];
	u8 digest[TETRA_MAX_DIGEST_SIZE];
	int err;
};

static struct tetra_hurdle_rows hurdle;
static struct tetra_tea_rows tea;
static u8 streams[TETRA_MAX_LANES][TEA_MAX_BYTES + 1];

/* Most seals are good ones. Each call's answer is that of the portable code. */
static void make_call(struct call *call, const struct tetra_alg *alg)
{
	/* Each unsealing follows its sealing in the table. */
	const struct tetra_alg *seal = alg->flags & TETRA_UNSEAL ? alg - 1 :
								   alg;
	int number = tetra_part_offset(&seal->message, TETRA_SCKN);
	u8 plain[TETRA_MAX_MESSAGE_SIZE];

	fill(call->key, sizeof(call->key));
	fill(call->message, sizeof(call->message));
	if (number >= 0)
		call->message[number] %= 32;
	if (seal != alg && call->key[0] % 4) {
		memcpy(plain, call->message, sizeof(plain));
		expect(!tetra_alg_run(seal, NULL, call->key, plain,
				      call->message),
		       "%s fails", seal->name);
		memcpy(call->message + seal->digest.size,
		       plain + seal->message.key_size, 2);
	}
	call->err = tetra_alg_run(alg, NULL, call->key, call->message,
				  call->digest);
}

static void check_digest(const struct tetra_alg *alg, const struct call *call,
			 int err, const u8 *digest, unsigned int lane,
			 unsigned int count)
{
	expect(err == call->err &&
		       !memcmp(digest, call->digest, alg->digest.size),
	       "%s: lane %u of %u", alg->name, lane, count);
}

static void check_alg(const struct tetra_lanes *lanes,
		      const struct tetra_alg *alg)
{
	static struct call calls[2 * TETRA_MAX_LANES];
	unsigned int count, i, good = 0;
	u8 digest[TETRA_MAX_DIGEST_SIZE];

	tetra_lanes = NULL;
	for (i = 0; i < ARRAY_SIZE(calls); i++) {
		make_call(&calls[i], alg);
		good += !calls[i].err;
	}
	expect(good > ARRAY_SIZE(calls) / 2, "%s: too few calls succeed",
	       alg->name);

	tetra_lanes = lanes;
	for (count = 1; count <= lanes->width; count++) {
		const struct call *call = calls + count;

		check_digest(alg, call,
			     tetra_alg_run(alg, NULL, call->key, call->message,
					   digest),
			     digest, 0, 0);
		for (i = 0; i < count; i++)
			expect(!tetra_alg_load_lane(alg, &hurdle, i,
						    call[i].key,
						    call[i].message),
			       "%s is refused", alg->name);
		tetra_alg_run_lanes(alg, &hurdle, count);
		for (i = 0; i < count; i++)
			check_digest(alg, &call[i],
				     tetra_alg_take_lane(alg, &hurdle, i,
							 digest),
				     digest, i, count);
	}
}

static void every_algorithm(const struct tetra_lanes *lanes)
{
	const struct tetra_alg *alg;

	tetra_for_each_alg(alg)
		if (alg->cipher == TETRA_HURDLE)
			check_alg(lanes, alg);
}

static void fill_tea_rows(unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++) {
		struct tetra_tea_row *row = &tea.row[i];

		fill(row->eck, sizeof(row->eck));
		fill((u8 *)&row->iv, sizeof(row->iv));
		row->iv >>= 32 - TEA_IV_BITS;
		row->kss = streams[i];
	}
}

static void check_streams(const struct tetra_lanes *lanes,
			  enum tetra_tea_variant variant, unsigned int count,
			  size_t size)
{
	struct tetra_tea stream;
	unsigned int i;
	size_t at;

	memset(streams, CANARY, sizeof(streams));
	fill_tea_rows(count);
	tetra_lanes = lanes;
	tetra_tea_run_rows(variant, &tea, count, size);

	/* Adding the portable code's stream leaves zeros. */
	tetra_lanes = NULL;
	for (i = 0; i < TETRA_MAX_LANES; i++) {
		size_t given = i < count ? size : 0;

		if (given) {
			tetra_tea_start_once(&stream, variant, tea.row[i].eck,
					     tea.row[i].iv);
			tetra_tea_xor(&stream, streams[i], streams[i], given);
		}
		for (at = 0; at <= given; at++)
			expect(streams[i][at] == (at < given ? 0 : CANARY),
			       "TEA%d: lane %u of %u, byte %zu of %zu", variant,
			       i, count, at, size);
	}
}

static void every_generator(const struct tetra_lanes *lanes)
{
	enum tetra_tea_variant variant;
	unsigned int count;

	for (variant = TETRA_TEA1; variant <= TETRA_TEA3; variant++) {
		for (count = 1; count <= lanes->width; count++)
			check_streams(lanes, variant, count, count * 7 % 35);
		check_streams(lanes, variant, 1, TEA_MAX_BYTES);
		check_streams(lanes, variant, 3, TEA_MAX_BYTES);
	}
}

/* The vector code for one lane takes over where an expanded key ends. */
static void past_an_expanded_key(const struct tetra_lanes *lanes)
{
	u8 eck[TEA_KEY_SIZE], text[2 * TEA_EXPANDED_BYTES] = { 0 };
	static const u8 zeros[sizeof(text)];
	struct tetra_tea_key key;
	struct tetra_tea stream;

	fill(eck, sizeof(eck));
	tetra_lanes = NULL;
	tetra_tea_start_once(&stream, TETRA_TEA3, eck, 99);
	tetra_tea_xor(&stream, text, text, sizeof(text));
	tetra_lanes = lanes;
	tetra_tea_setkey(&key, TETRA_TEA3, eck);
	tetra_tea_start(&stream, &key, 99);
	tetra_tea_xor(&stream, text, text, sizeof(text));
	expect(!memcmp(text, zeros, sizeof(text)), "the streams differ");
}

static const struct tetra_lanes *sound;

/* These get one bit of the last lane wrong. */
static void faulty_rounds(u8 *block, const u8 *round_key, long step)
{
	sound->many.hurdle(block, round_key, step);
	block[sound->width - 1] ^= step < 0;
}

static void faulty_steps(u8 *state, u8 *history, size_t steps)
{
	sound->many.tea[2](state, history, steps);
	state[sound->width - 1] ^= 1;
}

static void faulty_block(u8 *block, const u8 *round_key, long step)
{
	tetra_hurdle_rounds(block, round_key, step);
	block[7] ^= 1;
}

static void expect_failure(const struct tetra_lanes *faulty, const char *name)
{
	static struct tetra_lanes_scratch scratch;
	const char *failed = tetra_lanes_try(faulty, &scratch);

	expect(failed && !strcmp(failed, name) && !tetra_lanes,
	       "a fault in %s is let through", name);
	expect(!tetra_lanes_try(sound, &scratch) && tetra_lanes == sound,
	       "sound code is left out");
}

static void the_self_test(const struct tetra_lanes *lanes)
{
	struct tetra_lanes faulty = *lanes;

	sound = lanes;
	faulty.many.hurdle = faulty_rounds;
	expect_failure(&faulty, "hurdle");
	faulty = *lanes;
	faulty.many.tea[2] = faulty_steps;
	expect_failure(&faulty, "tea3");
	faulty = *lanes;
	faulty.one.hurdle = faulty_block;
	expect_failure(&faulty, "hurdle");
}

static void on_each_lanes(const char *name,
			  void (*test)(const struct tetra_lanes *lanes))
{
	const struct tetra_lanes *const *lanes;

	tetra_for_each_lanes(lanes) {
		if ((*lanes)->supported())
			test(*lanes);
		else
			tap.skipped = "this CPU lacks the instructions";
		tap_end_case((*lanes)->name, name);
	}
}

int main(void)
{
	const char *failed = tetra_selftest_taa1();

	expect(!failed, "%s fails", failed);
	tap_end_case("generic", "the portable code is fit to be the model");

	on_each_lanes("every algorithm of TAA1, at every count of lanes",
		      every_algorithm);
	on_each_lanes("TEA1 to TEA3, at every count of lanes", every_generator);
	on_each_lanes("a stream that outlasts its expanded key",
		      past_an_expanded_key);
	on_each_lanes("the self-test finds one wrong bit in one lane",
		      the_self_test);
	return tap_finish();
}
