// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The key stream generators, and the IV of trunked mode. */
#include <stdlib.h>

#include "core/base.h"
#include "tests/support/vectors.h"

#define MAX_BYTES (TETRASEC_MAX_KSS_BITS / 8)

static const char *const generators[] = { "tetra-tea1", "tetra-tea2",
					  "tetra-tea3" };

static struct tetrasec_ksg *start(struct tetrasec *ctx, const char *generator,
				  enum tetrasec_mode mode,
				  struct tetrasec_key key)
{
	struct tetrasec_ksg *ksg = NULL;

	tetrasec_allow_tea1(ctx);
	assert_ok(ctx, tetrasec_ksg_new(ctx, generator, mode, &key, &ksg));
	return ksg;
}

static void try_vectors(struct tetrasec *ctx, struct vectors *v,
			const char *field, int base, int cases)
{
	while (vectors_next(v)) {
		struct tetrasec_iv iv = { 0 };
		u8 wanted[64], kss[64];
		struct tetrasec_ksg *ksg;
		size_t size;
		int i;

		if (strncasecmp(v->name, "tea", 3))
			continue;
		ksg = start(ctx, generators[v->name[3] - '1'],
			    TETRASEC_MODE_BARE,
			    test_key(vector_text(v, "key")));
		iv.iv = vector_number(v, "iv", base);
		size = vector_bytes(v, field, wanted, sizeof(wanted));
		/* The built-in back end expands a key on its second use. */
		for (i = 0; i < 3; i++) {
			assert_ok(ctx,
				  tetrasec_ksg_stream(ksg, &iv, kss, 8 * size));
			assert_memory_equal(kss, wanted, size);
		}
		tetrasec_ksg_free(ksg);
		cases--;
	}
	assert_int_equal(cases, 0);
}

static void tea_vectors(void **state)
{
	struct vectors v;

	vectors_open(&v, "tea.txt");
	try_vectors(*state, &v, "kss", 10, 12);
}

static void published_vectors(void **state)
{
	struct vectors v;

	vectors_open_full(&v, "taa1-tea-published.txt");
	try_vectors(*state, &v, "ks", 16, 6);
}

static void compare_with_bare(struct tetrasec *ctx, const char *generator,
			      struct tetrasec_ksg *ksg, struct tetrasec_key eck,
			      const struct tetrasec_iv *iv)
{
	struct tetrasec_ksg *bare =
		start(ctx, generator, TETRASEC_MODE_BARE, eck);
	const struct tetrasec_iv bare_iv = { .iv = iv->iv };
	u8 kss[16], wanted[16];

	assert_ok(ctx, tetrasec_ksg_stream(bare, &bare_iv, wanted, 128));
	assert_ok(ctx, tetrasec_ksg_stream(ksg, iv, kss, 128));
	assert_memory_equal(kss, wanted, sizeof(kss));
	tetrasec_ksg_free(bare);
}

static void a_mode_is_tb5_or_tb6_and_then_the_generator(void **state)
{
	struct tetrasec_key ck = test_seeded_key(10, 1), eck;
	struct tetrasec *ctx = *state;
	size_t g, i;

	for (g = 0; g < ARRAY_SIZE(generators); g++) {
		struct tetrasec_ksg *tb5 =
			start(ctx, generators[g], TETRASEC_MODE_TB5, ck);
		struct tetrasec_ksg *tb6 =
			start(ctx, generators[g], TETRASEC_MODE_TB6, ck);

		for (i = 0; i < 24; i++) {
			struct tetrasec_iv iv;
			u32 r[4];

			/* Each ECK serves three IVs, and the first is all ones. */
			test_fill(r, sizeof(r), i / 3);
			if (i < 3)
				memset(r, 0xff, sizeof(r));
			iv = (struct tetrasec_iv){ .iv = (r[0] >> 3) ^ i,
						   .cn = r[1] >> 20,
						   .cc = r[2] >> 26,
						   .la = r[3] >> 18 };
			assert_ok(ctx, tetrasec_tb5(ctx, &ck, iv.cn, iv.cc,
						    iv.la, &eck));
			compare_with_bare(ctx, generators[g], tb5, eck, &iv);

			iv = (struct tetrasec_iv){ .iv = iv.iv,
						   .cn = r[1] >> 16,
						   .ssi = r[2] >> 8 };
			assert_ok(ctx,
				  tetrasec_tb6(ctx, &ck, iv.cn, iv.ssi, &eck));
			compare_with_bare(ctx, generators[g], tb6, eck, &iv);
		}
		tetrasec_ksg_free(tb5);
		tetrasec_ksg_free(tb6);
	}
}

static void any_number_of_bits_is_a_prefix_of_the_longest(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_ksg *ksg = start(ctx, "tetra-tea3", TETRASEC_MODE_BARE,
					 test_seeded_key(10, 1));
	u8 all[MAX_BYTES], text[MAX_BYTES + 1], wanted[MAX_BYTES + 1];
	const struct tetrasec_iv iv = { .iv = 12345 };
	size_t bits, i;

	assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, all, 8 * sizeof(all)));
	for (bits = 0; bits <= TETRASEC_MAX_KSS_BITS; bits++) {
		if (bits > 140 && bits < TETRASEC_MAX_KSS_BITS - 9 &&
		    bits % 997)
			continue;
		memset(text, 0x5a, sizeof(text));
		memset(wanted, 0x5a, sizeof(wanted));
		for (i = 0; i < bits; i++)
			wanted[i / 8] ^= all[i / 8] & 0x80 >> i % 8;
		assert_ok(ctx, tetrasec_ksg_xor(ksg, &iv, text, text, bits));
		assert_memory_equal(text, wanted, sizeof(text));

		for (i = 0; i < (bits + 7) / 8; i++)
			wanted[i] ^= 0x5a;
		assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, text, bits));
		assert_memory_equal(text, wanted, sizeof(text));
	}
	assert_error(ctx, tetrasec_ksg_stream(ksg, &iv, text, bits), -EINVAL,
		     "8289 bits asked for");
	assert_error(ctx, tetrasec_ksg_stream(ksg, &iv, text, SIZE_MAX),
		     -EINVAL, "at most 8288");
	assert_error(ctx, tetrasec_ksg_xor(ksg, &iv, NULL, text, 1), -EINVAL,
		     "no text given");
	tetrasec_ksg_free(ksg);
}

static void an_iv_has_no_bits_to_spare(void **state)
{
	static const struct {
		enum tetrasec_mode mode;
		struct tetrasec_iv iv;
		const char *words;
	} cases[] = {
		{ TETRASEC_MODE_BARE, { .iv = 1 << 29 }, "iv: " },
		{ TETRASEC_MODE_BARE, { .cn = 1 }, "cn: " },
		{ TETRASEC_MODE_TB5, { .cn = 1 << 12 }, "cn: " },
		{ TETRASEC_MODE_TB5, { .cc = 1 << 6 }, "cc: " },
		{ TETRASEC_MODE_TB5, { .la = 1 << 14 }, "la: " },
		{ TETRASEC_MODE_TB5, { .ssi = 1 }, "ssi: " },
		{ TETRASEC_MODE_TB6, { .cn = 1 << 16 }, "cn: " },
		{ TETRASEC_MODE_TB6, { .ssi = 1 << 24 }, "ssi: " },
		{ TETRASEC_MODE_TB6, { .la = 1 }, "la: " },
	};
	struct tetrasec *ctx = *state;
	size_t i;
	u8 kss;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct tetrasec_ksg *ksg = start(ctx, "tetra-tea2",
						 cases[i].mode,
						 test_seeded_key(10, 1));

		assert_error(ctx,
			     tetrasec_ksg_stream(ksg, &cases[i].iv, &kss, 8),
			     -EINVAL, cases[i].words);
		tetrasec_ksg_free(ksg);
	}
}

static void generators_that_cannot_start_say_why(void **state)
{
	static const struct {
		const char *name;
		enum tetrasec_mode mode;
		u32 key_size;
		int err;
		const char *words;
	} cases[] = {
		{ "tetra-tea1", TETRASEC_MODE_TB5, 10, -EOPNOTSUPP,
		  "only 32 bits" },
		{ "tb6(tetra-tea1)", TETRASEC_MODE_TB6, 10, -EOPNOTSUPP,
		  "TEA1 is off" },
		{ "tetra-tea2", TETRASEC_MODE_TB5, 4, -EINVAL,
		  "ck: 4 bytes given, 10 needed" },
		{ "tetra-tea2", TETRASEC_MODE_TB6 + 1, 10, -EINVAL, "mode: 3" },
		{ "tetra-tea5", TETRASEC_MODE_TB5, 10, -EINVAL,
		  "no such generator" },
		{ NULL, TETRASEC_MODE_TB6, 10, -EINVAL, "no such generator" },
	};
	struct tetrasec_ksg *ksg = NULL;
	struct tetrasec *ctx = *state;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct tetrasec_key key = test_seeded_key(cases[i].key_size, 1);

		assert_error(ctx,
			     tetrasec_ksg_new(ctx, cases[i].name, cases[i].mode,
					      &key, &ksg),
			     cases[i].err, cases[i].words);
		assert_null(ksg);
	}
}

/* EN 300 392-7, clause 6.3.2.1. */
static void the_trunked_iv_has_each_number_in_its_place(void **state)
{
	static const struct {
		u32 slot, frame, multiframe, hyperframe, direction, iv;
		const char *error;
	} cases[] = {
		{ 1, 1, 1, 0, TETRASEC_DOWNLINK, 0x00000084, NULL },
		{ 4, 1, 1, 0, TETRASEC_DOWNLINK, 0x00000087, NULL },
		{ 1, 18, 1, 0, TETRASEC_DOWNLINK, 0x000000c8, NULL },
		{ 1, 1, 60, 0, TETRASEC_DOWNLINK, 0x00001e04, NULL },
		{ 1, 1, 1, 32767, TETRASEC_DOWNLINK, 0x0fffe084, NULL },
		{ 1, 1, 1, 32769, TETRASEC_DOWNLINK, 0x00002084, NULL },
		{ 1, 1, 1, 0, TETRASEC_UPLINK, 0x10000084, NULL },
		{ 0, 1, 1, 0, 0, 0, "slot: 0 is out of range, 1 to 4" },
		{ 5, 1, 1, 0, 0, 0, "slot: 5" },
		{ 1, 0, 1, 0, 0, 0, "frame: 0" },
		{ 1, 19, 1, 0, 0, 0, "frame: 19" },
		{ 1, 1, 0, 0, 0, 0, "multiframe: 0" },
		{ 1, 1, 61, 0, 0, 0, "multiframe: 61" },
		{ 1, 1, 1, 65536, 0, 0, "hyperframe: 65536" },
		{ 1, 1, 1, 0, 2, 0, "direction: 2" },
	};
	struct tetrasec *ctx = *state;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *words = cases[i].error;
		u32 iv = 0;
		int err = tetrasec_trunked_iv(
			ctx, cases[i].slot, cases[i].frame, cases[i].multiframe,
			cases[i].hyperframe, cases[i].direction, &iv);

		assert_error(ctx, err, words ? -EINVAL : 0, words ?: "");
		assert_int_equal(iv, cases[i].iv);
	}
}

static int load_with_tea1(void **state)
{
	return TEST_IN_KERNEL &&
	       system("unload-tetrasec && modprobe tetrasec allow_tea1=1");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(tea_vectors),
		library_test(published_vectors),
		library_test(a_mode_is_tb5_or_tb6_and_then_the_generator),
		library_test(any_number_of_bits_is_a_prefix_of_the_longest),
		library_test(an_iv_has_no_bits_to_spare),
		library_test(generators_that_cannot_start_say_why),
		library_test(the_trunked_iv_has_each_number_in_its_place),
	};

	return cmocka_run_group_tests(tests, load_with_tea1, NULL);
}
