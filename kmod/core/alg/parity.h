/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The redundancy of TAA1: bytes in groups, each followed by its XOR. @groups
 * spells the sizes as digits, such as "2333".
 */
#ifndef TETRA_CORE_PARITY_H
#define TETRA_CORE_PARITY_H

#include "core/base.h"

static inline void tetra_parity_add(u8 *dst, const u8 *src, const char *groups)
{
	for (; *groups; groups++) {
		int n = *groups - '0';
		u8 parity = 0;

		while (n--) {
			parity ^= *src;
			*dst++ = *src++;
		}
		*dst++ = parity;
	}
}

/* Returns zero if every parity byte was right, and looks at them all. */
static inline u8 tetra_parity_drop(u8 *dst, const u8 *src, const char *groups)
{
	u32 wrong = 0;

	for (; *groups; groups++) {
		int n = *groups - '0';
		u8 parity = 0;

		while (n--) {
			parity ^= *src;
			*dst++ = *src++;
		}
		wrong = tetra_opaque(wrong | (parity ^ *src++));
	}
	return wrong;
}

#endif
