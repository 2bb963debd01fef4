/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * HURDLE-II and TEA on 32 lanes, for CPUs with AVX2. A shuffle looks up 16
 * entries, so an S-box takes 16 of them.
 */
#define WIDTH 32
#define V(n) %ymm##n
#include "core/cipher/lanes/x86/common-x86.inc"

.macro	_xor		d, a, b
	vpxor	V(\b), V(\a), V(\d)
.endm

.macro	_xor_and	d, a, b
	vpand	V(\b), V(\a), V(\a)
	_xor	\d, \d, \a
.endm

/* Keeps the bits of \d that \mask has, and takes the rest from \s. */
.macro	_keep_or_take	d, s, mask
	vpand	V(\mask), V(\d), V(\d)
	vpandn	V(\s), V(\mask), V(\s)
	vpor	V(\s), V(\d), V(\d)
.endm

/* In each quarter of the table, a row of 16 is stored as its XOR with the row before. */
.macro	_sbox_table	words:vararg
	.set	.Lindex, 0
.irp word, \words
.if .Lindex % 8 == 0
	.set	.Lolder, 0
	.set	.Lnewer, 0
.endif
	_entries (\word ^ .Lolder)
	.set	.Lolder, .Lnewer
	.set	.Lnewer, \word
	.set	.Lindex, .Lindex + 1
.endr
.endm

.macro	_use_sbox	label
	lea	\label(%rip), %rax
.endm

/* Adds to \sum what register 10 selects from \row. */
.macro	_add_row	sum, row
	vbroadcasti128 16 * \row(%rax), %ymm11
.if \row % 4
	vpshufb	%ymm10, %ymm11, %ymm11
	_xor	\sum, \sum, 11
.else
	vpshufb	%ymm10, %ymm11, V(\sum)
.endif
.endm

/*
 * A shuffle gives zero for a negative index. With 16 taken off for each row,
 * the index selects from every row up to its own, and their XOR is its entry.
 * That is done in each quarter of the table, and the top two bits choose.
 */
.macro	_substitute	d
	_constant 10, 0x3f
	vpand	V(\d), %ymm10, %ymm10
.irp row, 0, 1, 2, 3
.if \row
	_constant 11, 16
	vpsubb	%ymm11, %ymm10, %ymm10
.endif
	_add_row 12, \row
	_add_row 13, (\row + 4)
	_add_row 14, (\row + 8)
	_add_row 15, (\row + 12)
.endr
	_add	10, \d, \d
	vpblendvb %ymm10, %ymm13, %ymm12, %ymm12
	vpblendvb %ymm10, %ymm15, %ymm14, %ymm14
	vpblendvb V(\d), %ymm14, %ymm12, V(\d)
.endm

#include "core/cipher/lanes/routines.inc"

ROUTINE(tetra_avx2_transpose, WIDTH, _transpose)
ROUTINE(tetra_avx2_schedule, WIDTH, _hurdle_schedule)
ROUTINE(tetra_avx2_many_hurdle, WIDTH, _hurdle)
TEA_ROUTINES(tetra_avx2_many, WIDTH)
