/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The key stream generators of TEA set A (ETSI TS 104 053-1). */
#ifndef TETRA_CORE_TEA_H
#define TETRA_CORE_TEA_H

#include "core/base.h"

#define TEA_KEY_SIZE 10
#define TEA_STATE_SIZE 8
#define TEA_IV_BITS 29
/* The longest slot. */
#define TEA_MAX_BYTES 1036

enum tetra_tea_variant {
	TETRA_TEA1 = 1,
	TETRA_TEA2,
	TETRA_TEA3,
};

/* Steps for each byte of key stream, and the most that come before those. */
#define TEA_BYTE_STEPS 19
#define TEA_MAX_LEAD_STEPS 35
/* An expanded key serves this much key stream: a full slot of 432 bits. */
#define TEA_EXPANDED_BYTES 54

/*
 * A key, ready for any number of IVs. The key register runs on its own, so its
 * output is the same for all of them. About 1 KiB: keep it off kernel stacks,
 * and wipe it after use.
 */
struct tetra_tea_key {
	enum tetra_tea_variant variant;
	/* The register, oldest byte first, then each byte that enters it. */
	u8 history[TEA_KEY_SIZE + TEA_MAX_LEAD_STEPS +
		   TEA_EXPANDED_BYTES * TEA_BYTE_STEPS];
};

/* A place in the key stream of one IV. Fits on a stack. Wipe it after use. */
struct tetra_tea {
	enum tetra_tea_variant variant;
	/* R7 to R0. */
	u64 state;
	/* The two feedback functions, as coefficients of their monomials. */
	u32 feedback[16];
	/* What is left of an expanded key. @history takes over after it. */
	const u8 *expanded;
	size_t expanded_len;
	u8 history[TEA_KEY_SIZE + TEA_MAX_LEAD_STEPS];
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

/* How a stream starts: K9 to K0, R7 to R0, and the steps before any byte's own. */
void tetra_tea_load_key(enum tetra_tea_variant variant, u8 *k, const u8 *eck);
u64 tetra_tea_first_state(enum tetra_tea_variant variant, u32 iv);
size_t tetra_tea_lead_steps(enum tetra_tea_variant variant);

#endif
