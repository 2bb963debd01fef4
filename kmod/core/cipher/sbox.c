// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * These S-boxes have no known small circuit, and both ciphers use them one
 * byte after another, so bitslicing gains nothing. A look-up instead reads the
 * whole table as words and halves it once for each bit of the index.
 */
#include "core/cipher/sbox.h"

/* The switch lets the constant-time check see the code of other CPUs too. */
#if defined(__x86_64__) && !defined(TETRA_NO_CMOV)
#define USE_CMOV
#endif

/* clang-format off */
/*
 * Two rows of the published table. For a look-up by masks they are stored as
 * the coefficients of a polynomial in two index bits, which saves a third of
 * its instructions.
 */
#ifdef USE_CMOV
#define ROWS(a, b, c, d) { (a), (b), (c), (d) },
#else
#define ROWS(a, b, c, d) { (a), (a) ^ (b), (a) ^ (c), (a) ^ (b) ^ (c) ^ (d) },
#endif

#define SBOX(name, rows) const struct tetra_sbox tetra_sbox_##name = { { rows } };
#include "core/cipher/sbox.def"
/* clang-format on */

/* All ones if bit @n of @x is set. */
static inline u64 bit_mask(u32 x, unsigned int n)
{
	return (s32)tetra_opaque((s32)(x << (31 - n)) >> 31);
}

static inline u64 pick(u64 if_clear, u64 if_set, u64 mask)
{
	return if_clear ^ ((if_clear ^ if_set) & mask);
}

#ifdef USE_CMOV
/*
 * The word that holds entry @x. CMOV loads its operand whatever the condition,
 * and does in one instruction what a mask does in two or three.
 */
static inline u64 word_of(const struct tetra_sbox *box, u32 x)
{
	const u64 *first = box->words[0], *second = box->words[1];
	u64 a = first[0], b = first[1], c = first[2], d = first[3];
	u64 e = second[0], f = second[1], g = second[2], h = second[3];

	__asm__(".irp at, 64, 128, 192\n"
		"cmp $\\at, %[x]\n"
		"cmovae \\at(%[box]), %[a]\n"
		"cmovae \\at+8(%[box]), %[b]\n"
		"cmovae \\at+16(%[box]), %[c]\n"
		"cmovae \\at+24(%[box]), %[d]\n"
		"cmovae \\at+32(%[box]), %[e]\n"
		"cmovae \\at+40(%[box]), %[f]\n"
		"cmovae \\at+48(%[box]), %[g]\n"
		"cmovae \\at+56(%[box]), %[h]\n"
		".endr\n"
		"test $32, %[x]\n"
		"cmovnz %[e], %[a]\n"
		"cmovnz %[f], %[b]\n"
		"cmovnz %[g], %[c]\n"
		"cmovnz %[h], %[d]\n"
		"test $16, %[x]\n"
		"cmovnz %[c], %[a]\n"
		"cmovnz %[d], %[b]\n"
		"test $8, %[x]\n"
		"cmovnz %[b], %[a]"
		: [a] "+&r"(a), [b] "+&r"(b), [c] "+&r"(c), [d] "+&r"(d),
		  [e] "+&r"(e), [f] "+&r"(f), [g] "+&r"(g), [h] "+&r"(h)
		: [x] "r"(x), [box] "r"(box), "m"(*box)
		: "cc");
	return a;
}
#else
static inline u64 pick_of_4(const u64 *w, u64 m0, u64 m1)
{
	return w[0] ^ (w[1] & m0) ^ ((w[2] ^ (w[3] & m0)) & m1);
}

static inline u64 pick_of_8(const struct tetra_sbox *box, unsigned int n,
			    u64 m0, u64 m1, u64 m2)
{
	return pick(pick_of_4(box->words[2 * n], m0, m1),
		    pick_of_4(box->words[2 * n + 1], m0, m1), m2);
}

/* The word that holds entry @x. */
static inline u64 word_of(const struct tetra_sbox *box, u32 x)
{
	u64 m3 = bit_mask(x, 3), m4 = bit_mask(x, 4), m5 = bit_mask(x, 5);
	u64 m6 = bit_mask(x, 6);
	u64 low, high;

	low = pick(pick_of_8(box, 0, m3, m4, m5), pick_of_8(box, 1, m3, m4, m5),
		   m6);
	high = pick(pick_of_8(box, 2, m3, m4, m5),
		    pick_of_8(box, 3, m3, m4, m5), m6);
	return pick(low, high, bit_mask(x, 7));
}
#endif

u8 tetra_sbox_lookup(const struct tetra_sbox *box, u8 x)
{
	u64 word = word_of(box, x);
	u32 half;

	if (sizeof(long) == sizeof(word))
		return word >> (~x & 7) * 8;

	/* A 32-bit CPU may branch on the count of a 64-bit shift. */
	half = pick(word >> 32, word, bit_mask(x, 2));
	return half >> (~x & 3) * 8;
}
