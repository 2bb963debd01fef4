// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which bits are encrypted, and by which key stream: clause 8 and annex A. */
#include <tetrasec/pdu.h>

#include "tests/support/vectors.h"
#include "tests/unit/dmo.h"

#define TVP 0x1abcdef1
#define TEA5 4

/* Each message with each of its optional parts; then its elements. */
static const char *const messages[][3] = {
	{ "dm-reserved", "00000", "1 000001 1 0 1 100 1 01 1 1" },
	{ "dm-reserved", "00000", "1 000001 1 1 1 10101010 100 1 01 1 1" },
	{ "dm-sds-occupied", "00001", "1111 1 11" },
	{ "dm-timing-request", "00010", "111111111111" },
	{ "dm-timing-ack", "00011", "1 0" },
	{ "dm-timing-ack", "00011", "1 1 111111111111" },
	{ "dm-setup", "01000", "111 111 1 11 1 1 1111 1111 11" },
	{ "dm-setup-pres", "01001", "111 111 1 11 1 1 1111 1111 11" },
	{ "dm-connect", "01010", "1111 1111" },
	{ "dm-disconnect", "01011", "" },
	{ "dm-connect-ack", "01100", "111 111 1 11 1 1 1111 1111 11" },
	{ "dm-occupied", "01101", "111 111 1 11 1 1 1111 1111 11" },
	{ "dm-release", "01110", "" },
	{ "dm-tx-ceased", "01111", "111111 1 0 1 1 0 11" },
	{ "dm-tx-ceased", "01111",
	  "111111 1 1 1 11111111 1 1 111111111111 11" },
	{ "dm-tx-request", "10000", "0 11" },
	{ "dm-tx-request", "10000", "1 111111111111 11" },
	{ "dm-tx-accept", "10001", "0" },
	{ "dm-tx-accept", "10001", "1 111111111111" },
	{ "dm-preempt", "10010", "11 0 1 1111 11" },
	{ "dm-preempt", "10010", "11 1 111111111111 1 1111 11" },
	{ "dm-pre-accept", "10011", "0 1 1111" },
	{ "dm-pre-accept", "10011", "1 111111111111 1 1111" },
	{ "dm-reject", "10100", "" },
	{ "dm-info", "10101", "" },
	{ "dm-sds-udata", "10110", "1111 1 11 1" },
	{ "dm-sds-data", "10111", "1111 1 11 1" },
	{ "dm-sds-ack", "11000", "1" },
	{ "dm-gsetup", "11001 00000", "1111 1111 11" },
	{ "dm-gconnect", "11001 00001", "111 1 1 1 1111 1111" },
	{ "dm-gack", "11001 00010", "0 0 1111" },
	{ "dm-gack", "11001 00010",
	  "1 111111111111 1 1 111111 1 1 11111111 111 1 1 11 1111" },
	{ "dm-grelease", "11001 00011", "" },
	{ "dm-gtx-request", "11001 00100", "1 111 1111 1111 11" },
	{ "dm-gtx-accept", "11001 00101", "111 1 1 1 1111 1111" },
	{ "dm-gpreempt", "11001 00110", "11 11 1111 1111 11" },
	{ "dm-gpre-accept", "11001 00111", "111 1 1 1 1111 1111" },
	{ "dm-greject", "11001 01000", "" },
	{ "dm-gregister-request", "11001 01001", "1 1111 11" },
	{ "dm-gregister-accept", "11001 01010", "1 11" },
	{ "dm-gregister-reject", "11001 01011", "1 11" },
	{ "dm-gregister-cancel", "11001 01100", "1111 11" },
	{ "dm-gcancel-ack", "11001 01101", "11" },
};

/* Table 8.1. */
struct row {
	enum tetrasec_dmo_channel channel;
	size_t first, last;
};

static const struct row sch_f = { TETRASEC_DMO_SCH_F, 0, 267 };
static const struct row stch = { TETRASEC_DMO_STCH, 0, 123 };
static const struct row stch2 = { TETRASEC_DMO_STCH2, 216, 339 };
static const struct row traffic[] = {
	{ TETRASEC_DMO_TCH_2_4, 124, 267 }, { TETRASEC_DMO_TCH_4_8, 124, 411 },
	{ TETRASEC_DMO_TCH_7_2, 0, 431 },   { TETRASEC_DMO_TCH_S, 0, 273 },
	{ TETRASEC_DMO_TCH_S2, 216, 352 },
};

static struct tetrasec *ctx;
static struct tetrasec_dmo *dmo;
static struct tetrasec_dmo_cipher *cipher;
static struct tetrasec_key sckx;

/* A generator for tests alone: each bit of the key and the IV changes it all. */
static int generator(void *arg, const struct tetrasec_key *key, const u8 *iv,
		     u8 *kss, size_t size)
{
	u8 whole[TETRASEC_DMO_MAX_BLOCK_SIZE];
	u64 seed = 0;
	size_t i;

	for (i = 0; i < TETRASEC_DMO_IV_SIZE; i++)
		seed = seed * 1000003 + iv[i];
	for (i = 0; i < key->size; i++)
		seed = seed * 1000003 + key->bytes[i];
	test_fill(whole, sizeof(whole), seed);
	memcpy(kss, whole, size);
	return arg ? *(int *)arg : 0;
}

/* A.3.5: from the top, 15 zeros, xSI, CN and TVP. */
static void stream(u32 tvp, u32 xsi, u8 *kss)
{
	struct block iv = { 0 };

	add(&iv, 15, 0, false);
	add(&iv, 24, xsi, false);
	add(&iv, 12, CN, false);
	add(&iv, 29, tvp, false);
	generator(NULL, &sckx, iv.bits, kss, TETRASEC_DMO_MAX_BLOCK_SIZE);
}

static u32 xsi_of(int level, u32 tvp, u32 ssi)
{
	u8 kss[TETRASEC_DMO_MAX_BLOCK_SIZE];

	stream(tvp, 0, kss);
	return level == TETRASEC_DM_2_C ? ssi ^ tetra_get_be(kss, 3) : ssi;
}

/* Table 8.2: the masked bits take the key stream in turn. */
static void seal(struct block *block, u32 tvp, u32 xsi, size_t next)
{
	u8 kss[TETRASEC_DMO_MAX_BLOCK_SIZE];
	size_t i;

	stream(tvp, xsi, kss);
	for (i = 0; i < block->nr_bits; i++)
		if (tetra_get_bit(block->mask, i))
			block->bits[i / 8] ^= tetra_get_bit(kss, next++)
					      << (7 - i % 8);
}

struct shape {
	u32 level, type, destination_type, source_type, fragmented, fill;
	const char *const *message;
};

/* Counts through every combination. */
static bool shape_at(unsigned int n, struct shape *s)
{
	u32 *digits[] = { &s->level,	   &s->type,	   &s->destination_type,
			  &s->source_type, &s->fragmented, &s->fill };
	static const u8 bases[] = { 4, 4, 3, 3, 2, 2 };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bases); n /= bases[i++])
		*digits[i] = n % bases[i];
	s->message = messages[n % ARRAY_SIZE(messages)];
	return n < ARRAY_SIZE(messages);
}

/* From the destination type to the end. False if the message does not fit. */
static bool add_body(struct block *b, const struct shape *s, bool data,
		     size_t nr_bits)
{
	bool c = s->level == TETRASEC_DM_2_C;

	add(b, 2, s->destination_type, c && data);
	if (s->destination_type != 2)
		add(b, 24, TALKGROUP, s->level >= TETRASEC_DM_2_B);
	add(b, 2, s->source_type, c && data);
	if (s->source_type != 2)
		add(b, 24, BOB, c && data);
	if (s->type < 2 || !s->destination_type || !s->source_type)
		add(b, 24, MNI, c);
	add_text(b, s->message[1], c);
	add_text(b, s->message[2], c);

	/* The DM-SDU ends in 1 and 0, like fill bits. */
	add_text(b, "01110", s->level);
	if (b->nr_bits + s->fill > nr_bits)
		return false;
	if (s->fill)
		add_fill(b, nr_bits);
	while (b->nr_bits < nr_bits)
		add(b, 1, b->nr_bits % 3 == 0, s->level);
	return true;
}

static bool make_sch_h(struct block *h, const struct shape *s)
{
	add(h, 10, 0x155, false);
	add(h, 2, s->fill << 1 | s->fragmented, false);
	add_text(h, s->fragmented ? "1111 11" : "11", false);
	return add_body(h, s, false, TETRASEC_DMO_SCH_H_BITS);
}

static void dmac_sync_in_every_shape(void **state)
{
	struct tetrasec_dmo_sync sync, clear;
	unsigned int n, tried = 0;
	struct shape s;
	u32 xsi;

	for (n = 0; shape_at(n, &s); n++) {
		struct block h = { 0 };

		if (!make_sch_h(&h, &s))
			continue;
		clear = SYNC(.type = s.type, .security = { s.level, TEA5, 31 },
			     .tvp = TVP);
		memcpy(clear.sch_h, h.bits, sizeof(clear.sch_h));
		xsi = xsi_of(s.level, TVP, s.source_type == 2 ? 0 : BOB);
		seal(&h, TVP, xsi, 0);
		if (s.source_type != 2)
			tetra_put_bits(h.bits,
				       18 + 4 * s.fragmented +
					       24 * (s.destination_type != 2),
				       24, xsi);

		sync = clear;
		assert_ok(ctx, tetrasec_dmo_encrypt_sync(cipher, &sync));
		assert_memory_equal(sync.sch_s, clear.sch_s,
				    sizeof(sync.sch_s));
		assert_memory_equal(sync.sch_h, h.bits, sizeof(sync.sch_h));
		assert_ok(ctx, tetrasec_dmo_decrypt_sync(cipher, &sync));
		assert_same_sync(sync, clear);
		tried++;
	}
	assert_true(tried > n * 9 / 10);
}

/* The key stream comes from ALICE, who set up the call, in a later slot. */
static void check_block(u32 level, u32 type, const struct row *row,
			struct block *block)
{
	const struct tetrasec_dmo_sync sync =
		SYNC(.type = type, .security = { level, TEA5, 0 }, .tvp = 1);
	struct block clear = *block, got = *block;

	assert_int_equal(block->nr_bits, row->last - row->first + 1);
	seal(block, TVP, xsi_of(level, TVP, ALICE), row->first);
	assert_ok(ctx, tetrasec_dmo_encrypt(cipher, &sync, TVP, row->channel,
					    got.bits));
	assert_memory_equal(got.bits, block->bits, sizeof(got.bits));
	assert_ok(ctx, tetrasec_dmo_decrypt(cipher, &sync, TVP, row->channel,
					    got.bits));
	assert_memory_equal(got.bits, clear.bits, sizeof(got.bits));
}

/* The messages take turns on the three channels. */
static void dmac_data_in_every_shape(void **state)
{
	const struct row *rows[] = { &sch_f, &stch, &stch2 }, *row;
	unsigned int n, tried = 0;
	struct shape s;

	for (n = 0; shape_at(n, &s); n++) {
		struct block b = { 0 };

		row = rows[(s.message - messages[0]) / 3 % 3];
		add(&b, 6, s.fill << 3 | s.fragmented << 1, false);
		add(&b, 4, 3 << 2 | state_of[s.level], false);
		if (!add_body(&b, &s, true, row->last - row->first + 1))
			continue;
		check_block(s.level, s.type, row, &b);
		tried++;
	}
	assert_true(tried > n * 9 / 10);
}

static void check_payload(const struct row *row, const char *head,
			  size_t nr_clear)
{
	size_t nr_bits = row->last - row->first + 1;
	u32 level;

	for (level = TETRASEC_DM_1; level <= TETRASEC_DM_2_C; level++) {
		struct block b = { 0 };

		add_text(&b, head, false);
		while (b.nr_bits < nr_bits - nr_clear)
			add(&b, 1, b.nr_bits % 5 == 0, level);
		if (nr_clear)
			add_fill(&b, nr_bits);
		check_block(level, 0, row, &b);
	}
}

static void fragments_keep_header_and_fill_clear(void **state)
{
	check_payload(&sch_f, "01 0 0", 0);
	check_payload(&sch_f, "01 0 1", 1);
	check_payload(&sch_f, "01 1 0", 0);
	check_payload(&sch_f, "01 1 1", 200);
	check_payload(&sch_f, "01 1 1", 264);
	check_payload(&stch2, "01 1 0", 0);
	check_payload(&stch2, "01 1 1", 7);
}

static void u_signal_keeps_three_bits_clear(void **state)
{
	check_payload(&stch, "11 1", 0);
	check_payload(&stch2, "11 0", 0);
}

static void a_null_pdu_stays_clear(void **state)
{
	check_payload(&stch2, "00 1 0 0 1", 118);
}

static void traffic_follows_table_8_1(void **state)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(traffic); i++)
		check_payload(&traffic[i], "", 0);
}

static void urtc_follows_table_8_3(void **state)
{
	const struct tetrasec_dmo_security security = { TETRASEC_DM_2_B, TEA5,
							3 };
	struct tetrasec_dmo_sync sync, clear;
	u32 urt, euiv;

	assert_ok(ctx, tetrasec_dmo_set_key(dmo, MNI, 3, 0, &sckx));
	for (urt = 0; urt < 16; urt++) {
		struct block h = { .nr_bits = TETRASEC_DMO_SCH_H_BITS };

		euiv = 0x7ffe0 + urt;
		clear = make_presence(1 + urt % 3, urt, euiv, BOB);
		memcpy(h.bits, clear.sch_h, sizeof(clear.sch_h));
		if (urt / 4 == 2)
			tetra_put_bits(h.mask, 74, urt & 1 ? 48 : 24, ~0ULL);
		seal(&h, euiv << 10 | 0x2a5, (MNI & 0x3fff) << 10 | 0x2a5, 0);

		sync = clear;
		assert_ok(ctx, tetrasec_dmo_send_presence(dmo, CN, &security,
							  &sync));
		assert_memory_equal(sync.sch_h, h.bits, sizeof(sync.sch_h));
		assert_ok(ctx,
			  tetrasec_dmo_receive_presence(dmo, CN, TEA5, &sync));
		assert_same_sync(sync, clear);
	}
}

static void unpack(u8 *bits, size_t size, const char *text)
{
	struct block block = { 0 };

	add_text(&block, text, false);
	memcpy(bits, block.bits, size);
}

static void the_vectors(void **state)
{
	struct tetrasec_dmo_sync sync, clear, sealed;
	struct tetrasec_dmo_cipher *tea2;
	struct tetrasec_key sck;
	struct vectors v;

	vectors_open(&v, "dmo.txt");
	while (vectors_next(&v)) {
		sck = test_key(vector_text(&v, "sck"));
		unpack(clear.sch_s, sizeof(clear.sch_s),
		       vector_text(&v, "sch-s"));
		unpack(clear.sch_h, sizeof(clear.sch_h),
		       vector_text(&v, "sch-h"));
		sealed = clear;
		unpack(sealed.sch_h, sizeof(sealed.sch_h),
		       strchr(v.words[v.nr_words - 1], '=') + 1);

		sync = clear;
		assert_ok(ctx, tetrasec_dmo_cipher_new(
				       dmo, &sck, vector_number(&v, "cn", 10),
				       &tea2));
		assert_ok(ctx, tetrasec_dmo_encrypt_sync(tea2, &sync));
		assert_same_sync(sync, sealed);
		assert_ok(ctx, tetrasec_dmo_decrypt_sync(tea2, &sync));
		assert_same_sync(sync, clear);
		tetrasec_dmo_cipher_free(tea2);
	}
}

/* One cipher serves them all, so it must change its generator as SCH/S says. */
static void ksg_numbers_follow_table_a_1(void **state)
{
	static const char *const names[] = { "tetra-tea1", "tetra-tea2",
					     "tetra-tea3" };
	const struct tetrasec_iv iv = { .iv = TVP, .cn = CN, .ssi = ALICE };
	struct tetrasec_key sck = test_seeded_key(TETRASEC_CK_SIZE, 1);
	u8 got[TETRASEC_DMO_MAX_BLOCK_SIZE], kss[sizeof(got)];
	struct tetrasec_dmo_cipher *set_a;
	struct tetrasec_dmo_sync sync =
		SYNC(.security = { TETRASEC_DM_2_A, 0, 0 });
	struct tetrasec_ksg *ksg;
	u32 n;

	assert_ok(ctx, tetrasec_dmo_cipher_new(dmo, &sck, CN + 4000, &set_a));
	assert_error(ctx, tetrasec_dmo_encrypt_sync(set_a, &sync), -EOPNOTSUPP,
		     "TEA1 is off");
	tetrasec_allow_tea1(ctx);
	for (n = 0; n < 16; n++) {
		sync = SYNC(.security = { TETRASEC_DM_2_A, n, 0 });
		if (n >= ARRAY_SIZE(names)) {
			assert_error(ctx,
				     tetrasec_dmo_encrypt_sync(set_a, &sync),
				     n == TEA5 ? -EINVAL : -ENOENT,
				     n == TEA5 ? "10 bytes do not fit" :
						 "has no generator");
			continue;
		}
		memset(got, 0, sizeof(got));
		assert_ok(ctx, tetrasec_dmo_encrypt(set_a, &sync, TVP,
						    TETRASEC_DMO_TCH_7_2, got));
		assert_ok(ctx, tetrasec_ksg_new(ctx, names[n],
						TETRASEC_MODE_TB6, &sck, &ksg));
		assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, kss, 432));
		assert_memory_equal(got, kss, sizeof(got));
		tetrasec_ksg_free(ksg);
		assert_error(ctx, tetrasec_dmo_encrypt_sync(cipher, &sync),
			     -EINVAL, "24 bytes do not fit");
	}
	tetrasec_dmo_cipher_free(set_a);
}

static void an_operators_generator_can_fail(void **state)
{
	const struct tetrasec_dmo_sync clear =
		SYNC(.security = { TETRASEC_DM_2_C, 8, 0 });
	struct tetrasec_dmo_sync sync = clear;
	int result = -EBUSY;

	assert_error(ctx, tetrasec_dmo_set_generator(dmo, 7, "mine"), -EINVAL,
		     "reserved");
	assert_error(ctx, tetrasec_dmo_set_generator(dmo, 16, "mine"), -EINVAL,
		     "ksg");
	assert_error(ctx, tetrasec_dmo_set_generator(dmo, 8, ""), -EINVAL,
		     "name");
	assert_error(ctx,
		     tetrasec_dmo_set_generator_fn(dmo, 1, generator, NULL),
		     -EINVAL, "TEA2");
	assert_ok(ctx, tetrasec_dmo_set_generator(dmo, 8, "mine"));
	assert_error(ctx, tetrasec_dmo_encrypt_sync(cipher, &sync), -EOPNOTSUPP,
		     "generator");
	assert_ok(ctx,
		  tetrasec_dmo_set_generator_fn(dmo, 8, generator, &result));
	assert_error(ctx, tetrasec_dmo_encrypt_sync(cipher, &sync), -EBUSY,
		     "operator's generator");
	result = 1;
	assert_error(ctx, tetrasec_dmo_encrypt_sync(cipher, &sync), -EIO,
		     "operator's generator");
	assert_same_sync(sync, clear);
}

static void malformed_syncs_are_left_alone(void **state)
{
	static const struct {
		u8 level, at, width;
		u64 value;
		const char *words;
	} cases[] = {
		{ TETRASEC_DM_2_A, 0, 4, 9, "system-code at bit 0" },
		{ TETRASEC_DM_2_A, 4, 2, 2, "sync-type at bit 4" },
		{ TETRASEC_DM_2_A, 14, 5, 0, "frame at bit 14" },
		{ TETRASEC_DM_2_A, 14, 5, 19, "frame at bit 14" },
		{ TETRASEC_DM_2_B, 64 + 14, 2, 3,
		  "destination-type at bit 14" },
		{ TETRASEC_DM_2_C, 64 + 40, 2, 3, "source-type at bit 40" },
		{ TETRASEC_DM_2_A, 64 + 90, 5, 4, "4 is reserved" },
		{ TETRASEC_DM_2_B, 64 + 90, 5, 31, "proprietary" },
		{ TETRASEC_DM_2_A, 64 + 90, 10, 25 << 5 | 14,
		  "14 is reserved" },
		{ TETRASEC_DM_2_A, 64 + 90, 29, 15 << 24 | 0xffffff,
		  "too short" },
		{ TETRASEC_DM_2_A, 64 + 116, 8, 0, "fill bits are missing" },
		{ TETRASEC_DM_2_C, 64 + 94, 30, 1 << 29,
		  "no room for a message" },
	};
	struct tetrasec_dmo_sync sync, before;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		sync = SYNC(.security = { cases[i].level, TEA5, 0 });
		tetra_put_bits((u8 *)&sync, cases[i].at, cases[i].width,
			       cases[i].value);
		before = sync;
		assert_error(ctx, tetrasec_dmo_encrypt_sync(cipher, &sync),
			     -EPROTO, cases[i].words);
		assert_error(ctx, tetrasec_dmo_decrypt_sync(cipher, &sync),
			     -EPROTO, cases[i].words);
		assert_same_sync(sync, before);
	}
	sync = make_presence(1, 8, 0, 0);
	assert_error(ctx, tetrasec_dmo_decrypt_sync(cipher, &sync), -EPROTO,
		     "is DPRES-SYNC");
}

static void malformed_blocks_are_left_alone(void **state)
{
	static const struct {
		enum tetrasec_dmo_channel channel;
		const char *head, *words;
	} cases[] = {
		{ TETRASEC_DMO_SCH_F, "10", "pdu-type at bit 0" },
		{ TETRASEC_DMO_SCH_F, "11", "too long" },
		{ TETRASEC_DMO_SCH_F, "01 1 1", "fill bits are missing" },
		{ TETRASEC_DMO_STCH2, "01 0 0", "DMAC-FRAG needs SCH/F" },
		{ TETRASEC_DMO_STCH, "01 1 0", "DMAC-END needs" },
		{ TETRASEC_DMO_STCH, "00 0000 00 00",
		  "states class DM-1, but the call is in DM-2-C" },
	};
	const struct tetrasec_dmo_sync sync =
		SYNC(.security = { TETRASEC_DM_2_C, TEA5, 0 });
	u8 bits[TETRASEC_DMO_MAX_BLOCK_SIZE], before[sizeof(bits)];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		unpack(bits, sizeof(bits), cases[i].head);
		memcpy(before, bits, sizeof(bits));
		assert_error(ctx,
			     tetrasec_dmo_decrypt(cipher, &sync, 0,
						  cases[i].channel, bits),
			     -EPROTO, cases[i].words);
		assert_memory_equal(bits, before, sizeof(bits));
	}
	assert_error(ctx,
		     tetrasec_dmo_encrypt(cipher, &sync, 1 << 29,
					  TETRASEC_DMO_TCH_S, bits),
		     -EINVAL, "tvp");
	assert_error(ctx, tetrasec_dmo_encrypt(cipher, &sync, 0, 8, bits),
		     -EINVAL, "channel");
}

static void every_message_decodes_by_name(void **state)
{
	struct shape s = { .destination_type = 2, .source_type = 2, .fill = 1 };
	struct tetrasec_pdu *pdu;
	size_t i;

	assert_int_equal(tetrasec_pdu_new(&pdu), 0);
	for (i = 0; i < ARRAY_SIZE(messages); i++) {
		struct block h = { 0 };

		s.message = messages[i];
		assert_true(make_sch_h(&h, &s));
		assert_int_equal(tetrasec_pdu_decode(pdu, "dmo-sch-h", h.bits,
						     h.nr_bits),
				 0);
		assert_string_equal(tetrasec_pdu_name(pdu), messages[i][0]);
	}
	tetrasec_pdu_free(pdu);
}

/* The clear DM-OCCUPIED in the tests of dsd-neo, with what is known of it. */
static void a_pdu_from_the_air(void **state)
{
	static const struct tetrasec_pdu_value fields[] = {
#define FIELD(field, value) { .name = field, .number = value }
		FIELD("system-code", 13),
		FIELD("communication-type", 0),
		FIELD("ab-usage", 0),
		FIELD("slot", 0),
		FIELD("frame", 3),
		FIELD("encryption-state", 0),
		FIELD("fill", 1),
		FIELD("fragmented", 0),
		FIELD("frame-countdown", 0),
		FIELD("destination-type", 0),
		FIELD("destination", 0x800001),
		FIELD("source-type", 0),
		FIELD("source", 100),
		FIELD("mni", 753 << 14 | 2361),
		FIELD("timing", 0),
		FIELD("lch", 1),
		FIELD("pre-emption", 1),
		FIELD("power-class", 4),
		FIELD("power-control", 0),
		FIELD("dual-watch", 0),
		FIELD("two-frequency", 0),
		FIELD("circuit-mode", 0),
		FIELD("priority", 0),
		FIELD("end-to-end", 0),
		FIELD("group-call", 1),
		FIELD("external-source", 0),
	};
	u8 air[23] = { 0 }, sch_h[16];
	struct tetrasec_pdu *pdu;
	size_t i, nr_bits;

	test_unhex(air, sizeof(air), "D000600000000000");
	test_unhex(sch_h, sizeof(sch_h), "00208000010000192F124E5AE0000440");
	tetra_copy_bits(air, 60, sch_h, 0, 124);

	assert_int_equal(tetrasec_pdu_new(&pdu), 0);
	assert_int_equal(tetrasec_pdu_decode(pdu, "dmo-sync", air, 184), 0);
	assert_string_equal(tetrasec_pdu_name(pdu), "dm-occupied");
	for (i = 0; i < ARRAY_SIZE(fields); i++)
		assert_int_equal(
			tetrasec_pdu_field(pdu, fields[i].name, 0)->number,
			fields[i].number);
	assert_int_equal(tetrasec_pdu_field(pdu, "fill-bits", 0)->nr_bits, 3);

	assert_int_equal(tetrasec_pdu_encode(pdu, "dmo-sync", "dm-occupied",
					     fields, ARRAY_SIZE(fields)),
			 0);
	assert_memory_equal(tetrasec_pdu_bits(pdu, &nr_bits), air, sizeof(air));
	assert_int_equal(nr_bits, 184);

	assert_int_equal(tetrasec_pdu_decode(pdu, "dmo-sync", air, 183),
			 -EPROTO);
	assert_non_null(
		strstr(tetrasec_pdu_error(pdu), "has 184 bits, not 183"));
	tetrasec_pdu_free(pdu);
}

static void a_block_is_encoded_whole(void **state)
{
	struct tetrasec_pdu_value values[] = { FIELD("fill", 0),
					       { .name = "sdu" } };
	const u8 sdu[33] = { 0 };
	struct tetrasec_pdu *pdu;

	assert_int_equal(tetrasec_pdu_new(&pdu), 0);
	assert_int_equal(tetrasec_pdu_encode(pdu, "dmo-sch-f", "dmac-end",
					     values, 1),
			 -EINVAL);
	assert_non_null(strstr(tetrasec_pdu_error(pdu), "264 bits short"));
	values[1].bits = sdu;
	values[1].nr_bits = 264;
	assert_int_equal(tetrasec_pdu_encode(pdu, "dmo-sch-f", "dmac-end",
					     values, 2),
			 0);
	values[0].number = 1;
	assert_int_equal(tetrasec_pdu_encode(pdu, "dmo-sch-f", "dmac-end",
					     values, 2),
			 -EINVAL);
	assert_non_null(strstr(tetrasec_pdu_error(pdu), "full already"));
	tetrasec_pdu_free(pdu);
}

static int set_up(void **state)
{
	ctx = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	sckx = test_seeded_key(TETRASEC_CKX_SIZE, 5);
	return !ctx || tetrasec_dmo_new(ctx, &dmo) ||
	       tetrasec_dmo_set_generator_fn(dmo, TEA5, generator, NULL) ||
	       tetrasec_dmo_cipher_new(dmo, &sckx, CN + 8000, &cipher);
}

static int tear_down(void **state)
{
	tetrasec_dmo_cipher_free(cipher);
	tetrasec_dmo_free(dmo);
	tetrasec_free(ctx);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_vectors),
		cmocka_unit_test(dmac_sync_in_every_shape),
		cmocka_unit_test(dmac_data_in_every_shape),
		cmocka_unit_test(fragments_keep_header_and_fill_clear),
		cmocka_unit_test(u_signal_keeps_three_bits_clear),
		cmocka_unit_test(a_null_pdu_stays_clear),
		cmocka_unit_test(traffic_follows_table_8_1),
		cmocka_unit_test(urtc_follows_table_8_3),
		cmocka_unit_test(ksg_numbers_follow_table_a_1),
		cmocka_unit_test(an_operators_generator_can_fail),
		cmocka_unit_test(malformed_syncs_are_left_alone),
		cmocka_unit_test(malformed_blocks_are_left_alone),
		cmocka_unit_test(every_message_decodes_by_name),
		cmocka_unit_test(a_pdu_from_the_air),
		cmocka_unit_test(a_block_is_encoded_whole),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
