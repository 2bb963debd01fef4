/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TETRA_CRYPTO_WALK_H
#define TETRA_CRYPTO_WALK_H

#include <crypto/skcipher.h>

typedef void tetra_walk_fn(void *arg, u8 *dst, const u8 *src, unsigned int len);

/**
 * tetra_walk() - pass the data of a request through @fn, in any context
 * @req: the request
 * @unit: every piece but the last is a multiple of this; at most 32
 * @fn: called for each piece, in order; none is longer than 1,024 units
 * @arg: for @fn
 *
 * Lets other tasks run between pieces only if @req says that it may sleep.
 *
 * Return: 0, or -EINVAL with nothing written if a scatterlist is too short.
 */
int tetra_walk(struct skcipher_request *req, unsigned int unit,
	       tetra_walk_fn *fn, void *arg);

#endif
