/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What core/ needs from its host. The same files build into the module and
 * into the library, and this is where the two differ.
 */
#ifndef TETRA_CORE_BASE_H
#define TETRA_CORE_BASE_H

#ifdef __KERNEL__
#include <linux/bits.h>
#include <linux/build_bug.h>
#include <linux/cache.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include <assert.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int32_t s32;

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define BIT_ULL(n) (1ULL << (n))
#define __ro_after_init

static inline void memzero_explicit(void *p, size_t len)
{
	memset(p, 0, len);
	__asm__ __volatile__("" : : "r"(p) : "memory");
}
#endif

/*
 * Marks a value that was computed from secrets as fit to branch on. It does
 * nothing except in the constant-time check, where secrets are "undefined".
 */
#ifdef TETRA_CHECK_CONSTANT_TIME
#include <valgrind/memcheck.h>
#define tetra_declassify(p, len) ((void)VALGRIND_MAKE_MEM_DEFINED(p, len))
#else
#define tetra_declassify(p, len) ((void)(p), (void)(len))
#endif

/* Hides @value from the optimiser, which could turn masks into branches. */
static inline u32 tetra_opaque(u32 value)
{
	__asm__("" : "+r"(value));
	return value;
}

/* Zero if @a and @b are equal. The time taken depends on @len alone. */
static inline u8 tetra_diff(const u8 *a, const u8 *b, size_t len)
{
	u32 diff = 0;

	while (len--)
		diff = tetra_opaque(diff | (a[len] ^ b[len]));
	return diff;
}

static inline void tetra_xor(u8 *dst, const u8 *a, const u8 *b, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++)
		dst[i] = a[i] ^ b[i];
}

/* Big-endian numbers of up to eight bytes. */
static inline u64 tetra_get_be(const u8 *src, size_t len)
{
	u64 value = 0;

	while (len--)
		value = value << 8 | *src++;
	return value;
}

static inline void tetra_put_be(u8 *dst, size_t len, u64 value)
{
	for (; len--; value >>= 8)
		dst[len] = value;
}

/* The same for all eight, spelt out so that compilers make one load. */
static inline u64 tetra_get_be64(const u8 *src)
{
	return (u64)src[0] << 56 | (u64)src[1] << 48 | (u64)src[2] << 40 |
	       (u64)src[3] << 32 | (u64)src[4] << 24 | (u64)src[5] << 16 |
	       (u64)src[6] << 8 | src[7];
}

static inline void tetra_put_be64(u8 *dst, u64 value)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	value = __builtin_bswap64(value);
#endif
	memcpy(dst, &value, sizeof(value));
}

#endif
