/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What this x86-64 CPU can run. */
#ifndef TETRA_CORE_FEATURES_X86_H
#define TETRA_CORE_FEATURES_X86_H

#include "core/base.h"

enum tetra_x86_features {
	/* With SSSE3 and SSE4.1. */
	TETRA_X86_AESNI = 1 << 0,
	TETRA_X86_VAES = 1 << 1,
	TETRA_X86_AVX2 = 1 << 2,
	/* AVX2, and the subsets F, BW, VL and VBMI. */
	TETRA_X86_AVX512 = 1 << 3,
};

/* Whether it has all of @features, and the system preserves their registers. */
bool tetra_x86_has(unsigned int features);

#endif
