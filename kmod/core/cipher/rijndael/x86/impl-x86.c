// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The x86-64 implementations, and which of them this CPU can run. */
#include "core/cipher/cpu/x86/features-x86.h"
#include "core/cipher/rijndael/vector.h"

static bool has_aesni(void)
{
	return tetra_x86_has(TETRA_X86_AESNI);
}

static bool has_avx2(void)
{
	return tetra_x86_has(TETRA_X86_AESNI | TETRA_X86_VAES | TETRA_X86_AVX2);
}

static bool has_avx512(void)
{
	return has_avx2() && tetra_x86_has(TETRA_X86_AVX512);
}

tetra_expand_fn tetra_aesni_expand;
tetra_invert_fn tetra_aesni_invert;
tetra_once_fn tetra_aesni_encrypt_once;
TETRA_DECLARE_MODES(aesni);
TETRA_DECLARE_MODES(avx2);
TETRA_DECLARE_MODES(avx512);

#define OPS(impl, blocks224, blocks256)                           \
	(&(const struct tetra_vector_ops){                        \
		.expand = tetra_aesni_expand,                     \
		.invert = tetra_aesni_invert,                     \
		.encrypt_once = tetra_aesni_encrypt_once,         \
		.rijndael224 = TETRA_MODES(impl, 224, blocks224), \
		.rijndael256 = TETRA_MODES(impl, 256, blocks256), \
	})

const struct tetra_impl tetra_impl_aesni = {
	.name = "aesni",
	.priority = 300,
	.supported = has_aesni,
	.vector = OPS(aesni, 6 + 2 + 1, 7 + 2 + 1),
};

const struct tetra_impl tetra_impl_vaes_avx2 = {
	.name = "vaes-avx2",
	.priority = 400,
	.supported = has_avx2,
	.vector = OPS(avx2, 12 + 4 + 2 + 1, 14 + 4 + 2 + 1),
};

const struct tetra_impl tetra_impl_vaes_avx512 = {
	.name = "vaes-avx512",
	.priority = 500,
	.supported = has_avx512,
	.vector = OPS(avx512, 32 + 8 + 2 + 1, 32 + 8 + 2 + 1),
};
