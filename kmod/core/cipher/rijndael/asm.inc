/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What Rijndael's assembly files share, such as the geometry of ShiftRows. */
#ifndef TETRA_CORE_RIJNDAEL_ASM_INC
#define TETRA_CORE_RIJNDAEL_ASM_INC

#include "core/cipher/cpu/linkage.inc"

.macro	_clear_one	n
#ifdef __x86_64__
	pxor	%xmm\n, %xmm\n
#else
	movi	v\n\().16b, #0
#endif
.endm

/* Zeroes the 128-bit registers with these numbers. */
.macro	_clear	numbers:vararg
.irp n, \numbers
	_clear_one \n
.endr
.endm

#define FORWARD 1
#define INVERSE -1

/*
 * An AES round instruction does a Rijndael round on four columns, but with the
 * ShiftRows of AES. So a byte permutation comes first, which undoes that and
 * does Rijndael's own. These two macros give the permutation.
 */

/* Sets .Lrow, and the .Lcolumn that the instruction moves byte \at to. */
.macro	_destination	at, direction
	.set	.Lrow, \at % 4
	.set	.Lcolumn, \at / 16 * 4 + ((\at / 4 - (\direction) * .Lrow) & 3)
.endm

/* Sets .Lsource to the column from which Rijndael fills .Lrow of \column. */
.macro	_source		column, columns, direction
	/* The rows move by 0, 1, 2 and 4 of 7 columns, or 0, 1, 3 and 4 of 8. */
	.set	.Lshift, .Lrow + .Lrow / (10 - \columns)
	.set	.Lsource, (\column + \columns + (\direction) * .Lshift) % \columns
.endm

#endif
