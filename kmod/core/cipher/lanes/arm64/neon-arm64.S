/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * HURDLE-II and TEA on 16 lanes, for any arm64 CPU. An S-box fills v16 to v31.
 * routines.inc says what each macro does.
 */
#include "core/cipher/cpu/linkage.inc"

#define WIDTH 16

#define ARG1 x0
#define ARG2 x1
#define ARG3 x2
#define ARG4 x3

.macro	_load		d, plane, pointer
.if .Lwidth == 1
	ldr	b\d, [\pointer, \plane]
.else
	ldr	q\d, [\pointer, \plane * .Lwidth]
.endif
.endm

.macro	_store		s, plane, pointer
.if .Lwidth == 1
	str	b\s, [\pointer, \plane]
.else
	str	q\s, [\pointer, \plane * .Lwidth]
.endif
.endm

.macro	_constant	d, byte
	movi	v\d\().16b, \byte
.endm

.macro	_move		d, s
	mov	v\d\().16b, v\s\().16b
.endm

.macro	_xor		d, a, b
	eor	v\d\().16b, v\a\().16b, v\b\().16b
.endm

.macro	_add		d, a, b
	add	v\d\().16b, v\a\().16b, v\b\().16b
.endm

.macro	_xor_and	d, a, b
	and	v\a\().16b, v\a\().16b, v\b\().16b
	_xor	\d, \d, \a
.endm

.macro	_shift		d, s, left
.if \left >= 0
	shl	v\d\().16b, v\s\().16b, \left
.else
	ushr	v\d\().16b, v\s\().16b, -(\left)
.endif
.endm

.macro	_rotate		d, s, right
	_shift	\d, \s, ((8 - \right) % 8)
.if \right
	sri	v\d\().16b, v\s\().16b, \right
.endif
.endm

.macro	_zip		low, high, a, b
	zip1	v\low\().16b, v\a\().16b, v\b\().16b
	zip2	v\high\().16b, v\a\().16b, v\b\().16b
.endm

.macro	_sbox_table	words:vararg
.irp word, \words
	_entries \word
.endr
.endm

.macro	_use_sbox	label
	adrp	x4, \label
	add	x4, x4, :lo12:\label
	ld1	{v16.16b-v19.16b}, [x4], #64
	ld1	{v20.16b-v23.16b}, [x4], #64
	ld1	{v24.16b-v27.16b}, [x4], #64
	ld1	{v28.16b-v31.16b}, [x4]
.endm

/* Each look-up serves a quarter of the table, and passes over any other index. */
.macro	_substitute	d
	_constant 12, 0x40
	_constant 13, 0x80
	_constant 14, 0xc0
	_xor	12, 12, \d
	_xor	13, 13, \d
	_xor	14, 14, \d
	tbl	v\d\().16b, {v16.16b-v19.16b}, v\d\().16b
	tbl	v13.16b, {v24.16b-v27.16b}, v13.16b
	tbx	v\d\().16b, {v20.16b-v23.16b}, v12.16b
	tbx	v13.16b, {v28.16b-v31.16b}, v14.16b
	_xor	\d, \d, 13
.endm

/* The low halves of v8 to v15 are the caller's. Loading them clears the high halves. */
.macro	_enter
	stp	d8, d9, [sp, #-64]!
	FRAME_GROWS(64)
	stp	d10, d11, [sp, #16]
	stp	d12, d13, [sp, #32]
	stp	d14, d15, [sp, #48]
.endm

.macro	_leave
.irp n, 0, 1, 2, 3, 4, 5, 6, 7
	_constant \n, 0
.endr
	ldp	d14, d15, [sp, #48]
	ldp	d12, d13, [sp, #32]
	ldp	d10, d11, [sp, #16]
	ldp	d8, d9, [sp], #64
	FRAME_GROWS(-64)
	ret
.endm

.macro	_advance	pointer, bytes
	add	\pointer, \pointer, \bytes
.endm

.macro	_advance_by	pointer, register
	add	\pointer, \pointer, \register
.endm

.macro	_set_count	register, number
	mov	\register, \number
.endm

.macro	_repeat		register, label
	subs	\register, \register, #1
	b.ne	\label
.endm

#include "core/cipher/lanes/routines.inc"

ROUTINE(tetra_neon_transpose, WIDTH, _transpose)
ROUTINE(tetra_neon_schedule, WIDTH, _hurdle_schedule)
ROUTINE(tetra_neon_many_hurdle, WIDTH, _hurdle)
TEA_ROUTINES(tetra_neon_many, WIDTH)
ROUTINE(tetra_neon_one_hurdle, 1, _hurdle)
TEA_ROUTINES(tetra_neon_one, 1)
