// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Midnight Blue also published values for TAA1's building blocks. No interface
 * shows those, so this suite alone compiles its own copy of the code.
 */
#include "vectors.h"

#include "core/cipher/hurdle/hurdle.c"
#include "core/cipher/sbox.c"
#include "core/alg/taa1-blocks.h"

static void exp1(u8 *out, const u8 *in)
{
	tetra_parity_add(out, in, EXP1);
}

static void exp3(u8 *out, const u8 *in)
{
	tetra_parity_add(out, in, EXP3);
}

static void shr2(u8 *out, const u8 *in)
{
	tetra_parity_drop(out, in, EXP3);
}

static void ta61_p(u8 *out, const u8 *in)
{
	memcpy(out, in, SSI);
	permute(out);
}

static const struct block {
	const char *name;
	void (*fn)(u8 *out, const u8 *in);
} blocks[] = {
	{ "exp1", exp1 },     { "exp2", exp2_seed }, { "exp3", exp3 },
	{ "exp4", exp4_key }, { "shr2", shr2 },	     { "ta61-p", ta61_p },
};

static void describe_block(const struct block *block, char *desc)
{
	strscpy(desc, block->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(block, blocks, describe_block);

static void each_gives_the_published_values(struct kunit *test)
{
	const struct block *block = test->param_value;
	const struct vector *v = next_vector(NULL, block->name);
	u8 in[ROOM], out[ROOM], want[ROOM];

	if (!v)
		kunit_skip(test, "built without the published vectors");
	for (; v; v = next_vector(v, block->name)) {
		unsigned int len = vector_bytes(test, v, "out", want);

		vector_bytes(test, v, "in", in);
		block->fn(out, in);
		ASSERT_BYTES(test, out, want, len, "%s", v->source);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(each_gives_the_published_values, block_gen_params), {}
};

TETRASEC_SUITE("taa1-blocks", cases);
