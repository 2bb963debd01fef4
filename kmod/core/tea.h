/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The key stream generators of TEA set A (ETSI TS 104 053-1). */
#ifndef TETRA_CORE_TEA_H
#define TETRA_CORE_TEA_H

#include "core/base.h"

#define TEA_KEY_SIZE 10
#define TEA_IV_BITS 29
/* The longest slot. */
#define TEA_MAX_BYTES 1036

enum tetra_tea_variant {
	TETRA_TEA1 = 1,
	TETRA_TEA2,
	TETRA_TEA3,
};

/* A key, ready for any number of IVs. Wipe it after use. */
struct tetra_tea_key {
	enum tetra_tea_variant variant;
	u8 bytes[TEA_KEY_SIZE];
};

/* A place in the key stream of one IV. Fits on a stack. Wipe it after use. */
struct tetra_tea {
	const struct tetra_tea_key *key;
};

void tetra_tea_setkey(struct tetra_tea_key *key, enum tetra_tea_variant variant,
		      const u8 *eck);

/* @key must outlive @stream, and is only read. @iv has TEA_IV_BITS bits. */
void tetra_tea_start(struct tetra_tea *stream, const struct tetra_tea_key *key,
		     u32 iv);

/* XORs the next @len bytes of key stream. @dst may be @src. */
void tetra_tea_xor(struct tetra_tea *stream, u8 *dst, const u8 *src,
		   size_t len);

/*
 * The same for a key that serves one IV, which is cheaper than expanding it.
 * Follow it with tetra_tea_xor().
 */
void tetra_tea_start_once(struct tetra_tea *stream,
			  enum tetra_tea_variant variant, const u8 *eck,
			  u32 iv);

#endif
