// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * TAA1 (ETSI TS 104 053-3). Keys, messages and digests are laid out as
 * algs.def says.
 *
 * Each algorithm expands its inputs to a key and a text, runs HURDLE-II on them,
 * and shrinks the text to its digest. taa1.def joins those parts,
 * so that the middle one can serve many rows at once.
 */
#include "core/alg/field.h"
#include "core/alg/functions.h"
#include "core/alg/taa1-blocks.h"
#include "core/alg/taa1.h"

/* The key of a seal: a KSO, or a DCK expanded, with the version mixed in. */
static void sealing_key(u8 *dst, const u8 *key, size_t key_len, const u8 *vn)
{
	u8 masked[KEY];
	size_t i;

	for (i = 0; i < key_len; i++)
		masked[i] = key[i] ^ vn[i % VN];
	if (key_len == CK)
		exp4_key(dst, masked);
	else
		memcpy(dst, masked, KEY);
	memzero_explicit(masked, sizeof(masked));
}

static void expand_seed(const u8 *k, const u8 *seed, u8 *key, u8 *text)
{
	memcpy(key, k, KEY);
	exp2_seed(text, seed);
}

static void expand_reversed_seed(const u8 *k, const u8 *seed, u8 *key, u8 *text)
{
	u8 reversed[SEED];
	int i;

	for (i = 0; i < SEED; i++)
		reversed[i] = seed[SEED - 1 - i];
	expand_seed(k, reversed, key, text);
}

static u8 keep_whole(const u8 *text, u8 *session_key)
{
	memcpy(session_key, text, KEY);
	return 0;
}

/* ETS 300 393-7, note to clause 4: packet data has the response alone. */
static u8 shrink_to_res(const u8 *text, u8 *res)
{
	res[0] = text[0] ^ text[3];
	res[1] = text[6];
	res[2] = text[9];
	res[3] = text[12] ^ text[15];
	return 0;
}

/* Half of DCK is the ten bytes that lie between those of the response. */
static u8 shrink_to_res_dck(const u8 *text, u8 *res_dck)
{
	int i;

	for (i = 0; i < CK; i++)
		res_dck[RES + i] = text[1 + i + i / 2];
	return shrink_to_res(text, res_dck);
}

/*
 * @message is a key of @len bytes, its version, and a key number of
 * @number_len bytes, which is sealed with it. The text ends in a zero.
 */
static void add_parity(u8 *text, const u8 *message, size_t len,
		       size_t number_len, const char *groups)
{
	u8 plain[GSKO];

	memcpy(plain, message, len);
	memcpy(plain + len, message + len + VN, number_len);
	tetra_parity_add(text, plain, groups);
	text[SEALED] = 0;
	memzero_explicit(plain, sizeof(plain));
}

static void expand_cck(const u8 *dck, const u8 *message, u8 *key, u8 *text)
{
	sealing_key(key, dck, CK, message + CK);
	add_parity(text, message, CK, 0, EXP1);
}

static void expand_sck(const u8 *kso, const u8 *message, u8 *key, u8 *text)
{
	sealing_key(key, kso, KEY, message + CK);
	add_parity(text, message, CK, 1, EXP3);
}

static void expand_gck(const u8 *kso, const u8 *message, u8 *key, u8 *text)
{
	sealing_key(key, kso, KEY, message + CK);
	add_parity(text, message, CK, 2, EXP_GROUP);
}

static void expand_gsko(const u8 *kso, const u8 *message, u8 *key, u8 *text)
{
	sealing_key(key, kso, KEY, message + GSKO);
	add_parity(text, message, GSKO, 0, EXP_GROUP);
}

/* The first block's last byte is not sent, since the receiver can rebuild it. */
static u8 shrink_to_seal(const u8 *text, u8 *sealed)
{
	memcpy(sealed, text, BLOCK - 1);
	memcpy(sealed + BLOCK - 1, text + BLOCK, BLOCK);
	return 0;
}

static void split_seal(u8 *text, const u8 *sealed)
{
	memcpy(text, sealed, BLOCK);
	memcpy(text + BLOCK, sealed + BLOCK - 1, BLOCK);
}

/* In these two, @message is a sealed key and its version. */
static void expand_dck_seal(const u8 *dck, const u8 *message, u8 *key, u8 *text)
{
	sealing_key(key, dck, CK, message + SEALED);
	split_seal(text, message);
}

static void expand_kso_seal(const u8 *kso, const u8 *message, u8 *key, u8 *text)
{
	sealing_key(key, kso, KEY, message + SEALED);
	split_seal(text, message);
}

static u8 shrink_to_cck(const u8 *text, u8 *cck)
{
	return tetra_parity_drop(cck, text, EXP1);
}

static u8 shrink_to_sck(const u8 *text, u8 *sck_sckn)
{
	u8 mf = tetra_parity_drop(sck_sckn, text, EXP3);

	return mf | sck_sckn[CK] >> tetra_fields[TETRA_SCKN].bits;
}

/* A GCK with its number, or a GSKO. */
static u8 shrink_to_group_key(const u8 *text, u8 *digest)
{
	return tetra_parity_drop(digest, text, EXP_GROUP);
}

static void expand_gck_cck(const u8 *gck, const u8 *cck, u8 *key, u8 *text)
{
	u8 sum[CK];

	memcpy(key, gck, CK);
	memset(key + CK, 0, KEY - CK);
	tetra_xor(key + KEY - CK, key + KEY - CK, cck, CK);
	tetra_xor(sum, gck, cck, CK);
	exp2_seed(text, sum);
	memzero_explicit(sum, sizeof(sum));
}

static u8 shrink_to_mgck(const u8 *text, u8 *mgck)
{
	memcpy(mgck, text + 3, CK);
	return 0;
}

/* The first block becomes TA61's eight bytes of mask. The identity waits behind it. */
static void expand_identity(const u8 *ck, const u8 *id, u8 *key, u8 *text)
{
	exp4_key(key, ck);
	tetra_xor(text, ck, ck + 2, BLOCK);
	memcpy(text + BLOCK, id, SSI);
}

static void identity_mask(u8 *id, const u8 *c, int round)
{
	int i;

	for (i = 0; i < SSI; i++)
		id[i] ^= c[(round + 3 * i) % BLOCK];
}

static u8 hide_identity(const u8 *text, u8 *esi)
{
	memcpy(esi, text + BLOCK, SSI);
	identity_mask(esi, text, 0);
	permute(esi);
	identity_mask(esi, text, 1);
	permute(esi);
	identity_mask(esi, text, 2);
	return 0;
}

static u8 reveal_identity(const u8 *text, u8 *ssi)
{
	memcpy(ssi, text + BLOCK, SSI);
	identity_mask(ssi, text, 2);
	unpermute(ssi);
	identity_mask(ssi, text, 1);
	unpermute(ssi);
	identity_mask(ssi, text, 0);
	return 0;
}

static u8 run(const struct tetra_taa1 *parts, const u8 *key, const u8 *message,
	      u8 *digest)
{
	struct {
		u8 key[KEY], text[HURDLE_TEXT_SIZE];
	} s;
	u8 mf;

	parts->expand(key, message, s.key, s.text);
	tetra_hurdle_run(parts->mode, s.key, s.text);
	mf = parts->shrink(s.text, digest);
	memzero_explicit(&s, sizeof(s));
	return mf;
}

#define TAA1(name, expand, mode, shrink)                                       \
	static const struct tetra_taa1 name##_parts = { expand, HURDLE_##mode, \
							shrink };              \
	u8 tetra_##name(const struct tetra_impl *impl, const u8 *key,          \
			const u8 *message, u8 *digest)                         \
	{                                                                      \
		return run(&name##_parts, key, message, digest);               \
	}
#include "core/alg/taa1.def"
#undef TAA1

#define TAA1(name, ...)        \
	case TETRA_ALG_##name: \
		return &name##_parts;

const struct tetra_taa1 *tetra_taa1_parts(enum tetra_alg_id id)
{
	switch (id) {
#include "core/alg/taa1.def"
	default:
		return NULL;
	}
}
