/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An algorithm of TAA1 in its three parts. */
#ifndef TETRA_CORE_TAA1_H
#define TETRA_CORE_TAA1_H

#include "core/alg/functions.h"
#include "core/cipher/hurdle/modes.h"

/**
 * struct tetra_taa1 - what is done before, by and after HURDLE-II
 * @expand: makes the cipher's key and text from the algorithm's key and message
 * @mode: what the cipher does to that text
 * @shrink: makes the digest from it, and returns what a tetra_alg_fn does
 */
struct tetra_taa1 {
	void (*expand)(const u8 *key, const u8 *message, u8 *cipher_key,
		       u8 *text);
	enum tetra_hurdle_mode mode;
	u8 (*shrink)(const u8 *text, u8 *digest);
};

/* NULL for an algorithm that is not built on HURDLE-II. */
const struct tetra_taa1 *tetra_taa1_parts(enum tetra_alg_id id);

#endif
