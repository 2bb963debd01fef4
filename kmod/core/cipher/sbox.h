/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The byte substitutions of HURDLE-II and TEA set A, in constant time. */
#ifndef TETRA_CORE_SBOX_H
#define TETRA_CORE_SBOX_H

#include "core/base.h"

/* 256 bytes, in a form that only the function below can read. */
struct tetra_sbox {
	u64 words[8][4];
};

extern const struct tetra_sbox tetra_sbox_hurdle;
extern const struct tetra_sbox tetra_sbox_hurdle_inverse;
extern const struct tetra_sbox tetra_sbox_tea1;
extern const struct tetra_sbox tetra_sbox_tea2;
extern const struct tetra_sbox tetra_sbox_tea3;

u8 tetra_sbox_lookup(const struct tetra_sbox *box, u8 x);

#endif
