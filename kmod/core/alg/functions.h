/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The function of each row of algs.def, which taa1.c, taa2.c and tb.c define. */
#ifndef TETRA_CORE_FUNCTIONS_H
#define TETRA_CORE_FUNCTIONS_H

#include "core/cipher/rijndael/rijndael.h"

enum tetra_alg_id {
#define ALG(name, ...) TETRA_ALG_##name,
#include "core/alg/algs.def"
#undef ALG
	TETRA_NR_ALGS
};

/*
 * Returns the manipulation flag, as any value but zero, without having branched
 * on it. Only Rijndael's algorithms use @impl.
 */
typedef u8 tetra_alg_fn(const struct tetra_impl *impl, const u8 *key,
			const u8 *message, u8 *digest);

#define ALG(name, ...) tetra_alg_fn tetra_##name;
#include "core/alg/algs.def"
#undef ALG

#endif
