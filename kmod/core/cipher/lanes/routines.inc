/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Makes the routines of struct tetra_lanes for one kind of vector.
 *
 * The ciphers are described once, in terms of the macros below, which the file
 * for each CPU defines before it includes this one. A vector register is given
 * by its number, 0 to 15. Memory is a plane's number and a pointer. .Lwidth is
 * the length of a plane: WIDTH, or 1 in a routine for one lane, which works
 * in the first lane of each register.
 *
 *	_load d, plane, pointer		_store s, plane, pointer
 *	_constant d, byte		_move d, s
 *	_xor d, a, b			_add d, a, b
 *	_xor_and d, a, b		d ^= a & b; may destroy a
 *	_shift d, s, left		the bits that come in may be anything
 *	_rotate d, s, right		may destroy 14 and 15
 *	_zip low, high, a, b		interleaves each 16 bytes of a and b
 *	_sbox_table words		lays out an S-box
 *	_use_sbox label			readies that table
 *	_substitute d			may destroy 10 to 15
 *	_enter, _leave			the latter clears and returns
 *	_advance pointer, bytes		_advance_by pointer, register
 *	_set_count register, number	_repeat register, label
 *
 * ARG1 to ARG4 are the general registers that may be used. They only ever hold
 * pointers and counts, so no branch or address can depend on a lane.
 */
#define LIST(...) __VA_ARGS__

#include "core/cipher/lanes/hurdle.inc"
#include "core/cipher/lanes/tea.inc"

/* The eight entries of a word, of which the first is the most significant. */
.macro	_entries	word
.irp bits, 56, 48, 40, 32, 24, 16, 8, 0
	.byte	((\word) >> \bits) & 0xff
.endr
.endm

	.section .rodata
#define ROWS(a, b, c, d) , a, b, c, d
#define SBOX(name, ...) .p2align 6; _named_sbox name __VA_ARGS__
.macro	_named_sbox	name, words:vararg
.Lsbox_\name:
	_sbox_table \words
.endm
#include "core/cipher/sbox.def"

/* Interleaves vector i of \from with vector i + 8, into 2i and 2i + 1 of \to. */
.macro	_perfect_shuffle	to, from
.irp i, 0, 1, 2, 3, 4, 5, 6, 7
	_load	0, \i, \from
	_load	1, (\i + 8), \from
	_zip	2, 3, 0, 1
	_store	2, (2 * \i), \to
	_store	3, (2 * \i + 1), \to
.endr
.endm

/*
 * A perfect shuffle rotates a byte's eight address bits, four for its vector
 * and four for its place among 16 bytes, by one. So four of them swap the two.
 */
.macro	_transpose
	_enter
	_set_count ARG3, 2
1:	_perfect_shuffle ARG2, ARG1
	_perfect_shuffle ARG1, ARG2
	_repeat	ARG3, 1b
	_leave
.endm

/* Makes a function of a macro, with planes of @width bytes. */
#define ROUTINE(name, width, ...) \
	.text; .set .Lwidth, width; FUNCTION(name); __VA_ARGS__; END_FUNCTION(name)

#define TEA_ROUTINES(prefix, width)             \
	ROUTINE(prefix##_tea1, width, _tea1);   \
	ROUTINE(prefix##_tea2, width, _tea2);   \
	ROUTINE(prefix##_tea3, width, _tea3)
