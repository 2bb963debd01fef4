// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table that algs.def describes, and the engine for a row. */
#include <linux/tetrasec.h>

#include "core/alg/table.h"
#include "core/cipher/hurdle/hurdle.h"
#include "core/text.h"

const struct tetra_cipher tetra_ciphers[TETRA_NR_CIPHERS] = {
	[TETRA_RIJNDAEL256] = { "rijndael256", RIJNDAEL256_BLOCK_SIZE },
	[TETRA_RIJNDAEL224] = { "rijndael224", RIJNDAEL224_BLOCK_SIZE },
	[TETRA_HURDLE] = { "hurdle", HURDLE_BLOCK_SIZE },
};

/* The flags, as the rows spell them. */
enum {
	AUTH = TETRA_AUTH,
	SEAL = TETRA_SEAL,
	UNSEAL = TETRA_UNSEAL,
	GROUP = TETRA_GROUP,
};

#define KEY_SIZE(id) (TETRA_##id <= TETRA_ECK ? TETRA_SIZE_##id : 0)
#define ROLE_OF(id) (TETRA_##id < TETRA_ECK ? TETRA_##id : 0)
#define ROLE_OF_BOTH(a, b) \
	(TETRA_##b == TETRA_KS_PRIME ? TETRA_KS_PAIR : ROLE_OF(a) + ROLE_OF(b))

#define PART_OF(a, b, c, ...)                                                \
	{                                                                    \
		.fields = { TETRA_##a, TETRA_##b, TETRA_##c },               \
		.size = TETRA_SIZE_##a + TETRA_SIZE_##b + TETRA_SIZE_##c,    \
		.role = ROLE_OF_BOTH(a, b),                                  \
		.key_size = KEY_SIZE(a) + KEY_SIZE(b),                       \
		.key_offset = !KEY_SIZE(a) && KEY_SIZE(b) ? TETRA_SIZE_##a : \
							    0,               \
		.rest_offset = KEY_SIZE(a) ? KEY_SIZE(a) + KEY_SIZE(b) : 0,  \
	}
#define PART(...) PART_OF(__VA_ARGS__, NO_FIELD, NO_FIELD, NO_FIELD)

const struct tetra_alg tetra_algs[TETRA_NR_ALGS] = {
#define ALG(id, number_, cipher_, flags_, key_, message_, digest_, ...) \
	[TETRA_ALG_##id] = { .name = #id,                               \
			     .fn = tetra_##id,                          \
			     .cipher = TETRA_##cipher_,                 \
			     .flags = (flags_),                         \
			     .number = TETRASEC_OP_##number_,           \
			     .key = PART key_,                          \
			     .message = PART message_,                  \
			     .digest = PART digest_,                    \
			     .purpose = __VA_ARGS__ },
#include "core/alg/algs.def"
#undef ALG
};

#define ALG(id, number, ...)                                           \
	static_assert(TETRA_ALG_##id + 1 == (int)TETRASEC_OP_##number, \
		      #id " is out of order");
#include "core/alg/algs.def"
#undef ALG

#define ALG(id, number, cipher, flags, ...) \
	| ((flags)&AUTH ? BIT_ULL(TETRASEC_OP_##number) : 0)
const u64 tetra_auth_ops = 0
#include "core/alg/algs.def"
	;
#undef ALG

#define ALG(id, number, cipher, flags, ...) \
	| ((flags)&UNSEAL ? BIT_ULL(TETRASEC_OP_##number) : 0)
const u64 tetra_unseal_ops = 0
#include "core/alg/algs.def"
	;
#undef ALG

/* TB5 and TB6 yield an ECK, from which their key follows. */
const u64 tetra_held_ops =
	(BIT_ULL(TETRA_NR_ALGS + 1) - 2) &
	~(BIT_ULL(TETRASEC_OP_TB5) | BIT_ULL(TETRASEC_OP_TB6));

#define ROLE(id) BIT_ULL(TETRA_##id)

/*
 * A role fits the field of its own name, and these. If a row has flags, the
 * algorithm must have one of them.
 */
static const struct {
	u64 roles;
	enum tetra_field_id field;
	unsigned int flags;
} also_fits[] = {
	{ ROLE(GSKOX), TETRA_KSOX, TETRA_GROUP },
	{ ROLE(EGSKO), TETRA_KSO, TETRA_GROUP },
	{ ROLE(KSOXV), TETRA_KSOX, TETRA_SEAL | TETRA_UNSEAL },
	{ ROLE(DCKX) | ROLE(CCKX) | ROLE(SCKX) | ROLE(MGCKX), TETRA_CKX, 0 },
	{ ROLE(DCK) | ROLE(CCK) | ROLE(SCK) | ROLE(MGCK), TETRA_CK, 0 },
	{ ROLE(GCKX), TETRA_GCKX0, 0 },
};

bool tetra_role_fits(unsigned int role, unsigned int field,
		     const struct tetra_alg *alg)
{
	unsigned int flags = alg ? alg->flags : 0;
	size_t i;

	if (!tetra_is_role(role))
		return false;
	if (role == field)
		return true;
	if (alg && role == alg->pair)
		return field == alg->key.role;
	for (i = 0; i < ARRAY_SIZE(also_fits); i++)
		if (also_fits[i].field == field &&
		    also_fits[i].roles & BIT_ULL(role) &&
		    (!also_fits[i].flags || also_fits[i].flags & flags))
			return true;
	return false;
}

const struct tetra_alg *tetra_alg_find(const char *name, size_t len)
{
	const struct tetra_alg *alg;

	tetra_for_each_alg(alg)
		if (tetra_text_is((struct tetra_text){ name, len }, alg->name))
			return alg;
	return NULL;
}

int tetra_part_offset(const struct tetra_part *part, enum tetra_field_id id)
{
	const u8 *field;
	int offset = 0;

	tetra_for_each_field(field, part) {
		if (*field == id)
			return offset;
		offset += tetra_fields[*field].size;
	}
	return -1;
}

/* Only numbers have unused bits, so this reads no secret. */
static bool numbers_fit(const struct tetra_part *part, const u8 *bytes)
{
	const u8 *id;

	tetra_for_each_field(id, part) {
		const struct tetra_field *field = &tetra_fields[*id];

		if (field->bits % 8 && *bytes >> field->bits % 8)
			return false;
		bytes += field->size;
	}
	return true;
}

/* Turns the flag that an algorithm returned into an error, and then wipes @digest. */
static int judge(const struct tetra_alg *alg, u8 raw_flag, u8 *digest)
{
	/* One bit: which of the checks failed stays secret. */
	u32 flag = tetra_opaque((raw_flag + 0xffu) >> 8);

	tetra_declassify(&flag, sizeof(flag));
	if (!flag)
		return 0;
	memzero_explicit(digest, alg->digest.size);
	return alg->flags & TETRA_UNSEAL ? -EBADMSG : -EINVAL;
}

int tetra_alg_run(const struct tetra_alg *alg, const struct tetra_impl *impl,
		  const u8 *key, const u8 *message, u8 *digest)
{
	if (numbers_fit(&alg->message, message))
		return judge(alg, alg->fn(impl, key, message, digest), digest);
	memset(digest, 0, alg->digest.size);
	return -EINVAL;
}

static const struct tetra_taa1 *parts_of(const struct tetra_alg *alg)
{
	return tetra_taa1_parts(alg->number - 1);
}

int tetra_alg_load_lane(const struct tetra_alg *alg,
			struct tetra_hurdle_rows *rows, unsigned int lane,
			const u8 *key, const u8 *message)
{
	if (!numbers_fit(&alg->message, message))
		return -EINVAL;
	parts_of(alg)->expand(key, message, rows->keys.rows[lane],
			      rows->texts.rows[lane]);
	return 0;
}

void tetra_alg_run_lanes(const struct tetra_alg *alg,
			 struct tetra_hurdle_rows *rows, unsigned int count)
{
	tetra_hurdle_run_rows(parts_of(alg)->mode, rows, count);
}

int tetra_alg_take_lane(const struct tetra_alg *alg,
			const struct tetra_hurdle_rows *rows, unsigned int lane,
			u8 *digest)
{
	return judge(alg, parts_of(alg)->shrink(rows->texts.rows[lane], digest),
		     digest);
}
