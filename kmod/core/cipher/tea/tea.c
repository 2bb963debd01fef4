// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * TEA1, TEA2 and TEA3 (ETSI TS 104 053-1). Each has a key register that runs
 * on its own, and feeds one byte a step into a state register R7..R0 with two
 * non-linear feedbacks. The three differ in their tables and taps.
 */
#include "core/cipher/cpu/registers.h"
#include "core/cipher/lanes/lanes.h"
#include "core/cipher/sbox.h"
#include "core/cipher/tea/tea.h"

/* A row of tea.def, which says what each member is. */
struct tea_spec {
	u32 iv_mask;
	/* The first byte takes this many steps more than the others. */
	u8 lead_steps;
	int key_taps[3];
	u8 taps[4];
	u8 bp[8];
	int bp_from, plain_from, outer_from, inner_from, inner_to;
	u16 outer[8], inner[8];
	const struct tetra_sbox *sbox;
};

#define LIST(...) __VA_ARGS__
#define TEA(number, iv_mask, first, key_taps, taps, bp, sources, inner_to, \
	    outer, inner)                                                  \
	[TETRA_TEA##number] = { iv_mask,	   (first)-TEA_BYTE_STEPS, \
				{ LIST key_taps }, { LIST taps },          \
				{ LIST bp },	   LIST sources,           \
				inner_to,	   { LIST outer },         \
				{ LIST inner },	   &tetra_sbox_tea##number },

static const struct tea_spec specs[] = {
#include "core/cipher/tea/tea.def"
};

/* TEA1 has only K3 to K0, which it makes from the key. */
void tetra_tea_load_key(enum tetra_tea_variant variant, u8 *k, const u8 *eck)
{
	unsigned int i;
	u32 reg = 0;

	if (variant != TETRA_TEA1) {
		memcpy(k, eck, TEA_KEY_SIZE);
		return;
	}
	for (i = 0; i < TEA_KEY_SIZE; i++)
		reg = reg << 8 | tetra_sbox_lookup(&tetra_sbox_tea1,
						   reg >> 24 ^ reg ^ eck[i]);
	memset(k, 0, TEA_KEY_SIZE - sizeof(reg));
	tetra_put_be(k + TEA_KEY_SIZE - sizeof(reg), sizeof(reg), reg);
}

/* Appends @steps values of Kout to the register at @k. Kn is at k[9 - n]. */
static __always_inline void extend_key(const struct tea_spec *spec, u8 *k,
				       size_t steps)
{
	const int *taps = spec->key_taps;

	for (; steps--; k++) {
		u8 kout = tetra_sbox_lookup(spec->sbox,
					    k[9 - taps[0]] ^ k[9 - taps[1]]);

		k[10] = taps[2] < 0 ? kout : kout ^ k[9 - taps[2]];
	}
}

/* Each variant gets its own loop, in which the taps are constants. */
static void run_key(enum tetra_tea_variant variant, u8 *k, size_t steps)
{
	if (variant == TETRA_TEA1)
		extend_key(&specs[TETRA_TEA1], k, steps);
	else if (variant == TETRA_TEA2)
		extend_key(&specs[TETRA_TEA2], k, steps);
	else
		extend_key(&specs[TETRA_TEA3], k, steps);
}

/* The next @steps values of Kout, valid until the next call. */
static const u8 *next_kout(struct tetra_tea *stream, size_t steps)
{
	const u8 *kout = stream->expanded;

	if (stream->expanded_len) {
		stream->expanded += steps;
		stream->expanded_len -= steps;
		return kout;
	}
	run_key(stream->variant, stream->history, steps);
	memcpy(stream->history, stream->history + steps, TEA_KEY_SIZE);
	return stream->history + TEA_KEY_SIZE;
}

/*
 * The 16 truth tables are evaluated at once, one in each bit lane of a word:
 * the outer function in bits 0 to 7 and the inner in bits 16 to 23. Their
 * algebraic normal form needs only AND and XOR.
 */
static void load_feedback(u32 *anf, const struct tea_spec *spec)
{
	unsigned int i, n;

	memset(anf, 0, 16 * sizeof(*anf));
	for (i = 0; i < 8; i++) {
		u32 tables = spec->outer[i] | (u32)spec->inner[i] << 16;

		/* The Moebius transform. */
		tables ^= (tables & 0x55555555) << 1;
		tables ^= (tables & 0x33333333) << 2;
		tables ^= (tables & 0x0f0f0f0f) << 4;
		tables ^= (tables & 0x00ff00ff) << 8;
		for (n = 0; n < 16; n++)
			anf[n] |= (tables >> n & 0x00010001) << i;
	}
}

static __always_inline u32 anf_of_2(const u32 *anf, u32 high, u32 low)
{
	return anf[0] ^ (anf[1] & low) ^ ((anf[2] ^ (anf[3] & low)) & high);
}

static __always_inline u32 feedback(const struct tea_spec *spec, const u32 *anf,
				    u64 state)
{
	u32 pairs = (u16)(state >> 8 * spec->outer_from) |
		    (u32)(state >> 8 * spec->inner_from) << 16;
	u32 a = pairs & 0xff00ff00, b = pairs & 0x00ff00ff;
	u32 p, q, r, s;

	/* With each byte doubled, a shift rotates it. */
	a |= a >> 8;
	b |= b << 8;
	p = a >> spec->taps[0];
	q = a >> spec->taps[1];
	r = b >> spec->taps[2];
	s = b >> spec->taps[3];
	return anf_of_2(anf, r, s) ^ (anf_of_2(anf + 4, r, s) & q) ^
	       ((anf_of_2(anf + 8, r, s) ^ (anf_of_2(anf + 12, r, s) & q)) & p);
}

static __always_inline u32 bp_bit(const u8 *bp, u32 x, unsigned int n)
{
	return (x << bp[n] >> (n + 1)) & (0x80 >> n);
}

static __always_inline u8 permute_bits(const u8 *bp, u8 x)
{
	return bp_bit(bp, x, 0) | bp_bit(bp, x, 1) | bp_bit(bp, x, 2) |
	       bp_bit(bp, x, 3) | bp_bit(bp, x, 4) | bp_bit(bp, x, 5) |
	       bp_bit(bp, x, 6) | bp_bit(bp, x, 7);
}

static __always_inline void run_state(enum tetra_tea_variant variant,
				      struct tetra_tea *stream, const u8 *kout,
				      size_t steps)
{
	const struct tea_spec *spec = &specs[variant];
	u64 state = stream->state;

	while (steps--) {
		u32 f = feedback(spec, stream->feedback, state);
		u8 r0 = state >> 56 ^ *kout++ ^
			permute_bits(spec->bp, state >> 8 * spec->bp_from);

		if (spec->plain_from >= 0)
			r0 ^= state >> 8 * spec->plain_from;
		state = (state << 8 | r0) ^ (u8)f ^
			(u64)(f >> 16) << 8 * spec->inner_to;
	}
	stream->state = state;
}

/* The state too has a loop for each variant. */
static void run_portable(struct tetra_tea *stream, size_t steps)
{
	const u8 *kout = next_kout(stream, steps);

	if (stream->variant == TETRA_TEA1)
		run_state(TETRA_TEA1, stream, kout, steps);
	else if (stream->variant == TETRA_TEA2)
		run_state(TETRA_TEA2, stream, kout, steps);
	else
		run_state(TETRA_TEA3, stream, kout, steps);
}

/* The vector code for one lane runs the key register alongside the state. */
static tetra_steps_fn *vector_steps(enum tetra_tea_variant variant)
{
	return tetra_lanes ? tetra_lanes->one.tea[variant - TETRA_TEA1] : NULL;
}

static void run(struct tetra_tea *stream, size_t steps)
{
	tetra_steps_fn *on_vector = vector_steps(stream->variant);
	struct vector_state vector;
	u8 state[TEA_STATE_SIZE];

	if (!on_vector || stream->expanded_len || !vector_begin(&vector)) {
		run_portable(stream, steps);
		return;
	}
	tetra_put_be64(state, stream->state);
	on_vector(state, stream->history, steps);
	vector_end(&vector);
	stream->state = tetra_get_be64(state);
	memcpy(stream->history, stream->history + steps, TEA_KEY_SIZE);
	memzero_explicit(state, sizeof(state));
}

u64 tetra_tea_first_state(enum tetra_tea_variant variant, u32 iv)
{
	u32 masked = iv ^ specs[variant].iv_mask;

	return (u64)(masked >> 24) << 56 | (u64)iv << 24 | (masked & 0xffffff);
}

size_t tetra_tea_lead_steps(enum tetra_tea_variant variant)
{
	return specs[variant].lead_steps;
}

static void load_iv(struct tetra_tea *stream, enum tetra_tea_variant variant,
		    u32 iv)
{
	stream->variant = variant;
	stream->state = tetra_tea_first_state(variant, iv);
	load_feedback(stream->feedback, &specs[variant]);
	run(stream, specs[variant].lead_steps);
}

static size_t expanded_steps(enum tetra_tea_variant variant)
{
	return specs[variant].lead_steps + TEA_EXPANDED_BYTES * TEA_BYTE_STEPS;
}

void tetra_tea_setkey(struct tetra_tea_key *key, enum tetra_tea_variant variant,
		      const u8 *eck)
{
	key->variant = variant;
	tetra_tea_load_key(variant, key->history, eck);
	run_key(variant, key->history, expanded_steps(variant));
}

void tetra_tea_start(struct tetra_tea *stream, const struct tetra_tea_key *key,
		     u32 iv)
{
	size_t steps = expanded_steps(key->variant);

	stream->expanded = key->history + TEA_KEY_SIZE;
	stream->expanded_len = steps;
	memcpy(stream->history, key->history + steps, TEA_KEY_SIZE);
	load_iv(stream, key->variant, iv);
}

void tetra_tea_start_once(struct tetra_tea *stream,
			  enum tetra_tea_variant variant, const u8 *eck, u32 iv)
{
	stream->expanded = NULL;
	stream->expanded_len = 0;
	tetra_tea_load_key(variant, stream->history, eck);
	load_iv(stream, variant, iv);
}

void tetra_tea_xor(struct tetra_tea *stream, u8 *dst, const u8 *src, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++) {
		run(stream, TEA_BYTE_STEPS);
		dst[i] = src[i] ^ stream->state >> 56;
	}
}
