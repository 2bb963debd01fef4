/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The macros of routines.inc that AVX2 and AVX-512 have alike. V(n) is a whole
 * register.
 */
#include "core/cipher/cpu/linkage.inc"

#define ARG1 %rdi
#define ARG2 %rsi
#define ARG3 %rdx
#define ARG4 %rcx

	.section .rodata
	.p2align 6
/* Each byte four times, as broadcasting four bytes takes no more than a load. */
.Lbytes:
	.set	.Lbyte, 0
.rept 256
	.fill	4, 1, .Lbyte
	.set	.Lbyte, .Lbyte + 1
.endr

.macro	_load		d, plane, pointer
.if .Lwidth == 1
	vpbroadcastb \plane(\pointer), V(\d)
.else
	vmovups	\plane * .Lwidth(\pointer), V(\d)
.endif
.endm

.macro	_store		s, plane, pointer
.if .Lwidth == 1
	vpextrb	$0, %xmm\s, \plane(\pointer)
.else
	vmovups	V(\s), \plane * .Lwidth(\pointer)
.endif
.endm

.macro	_constant	d, byte
	vpbroadcastd .Lbytes + 4 * \byte(%rip), V(\d)
.endm

.macro	_move		d, s
	vmovaps	V(\s), V(\d)
.endm

.macro	_add		d, a, b
	vpaddb	V(\b), V(\a), V(\d)
.endm

.macro	_shift		d, s, left
.if \left > 0
	vpsllw	$\left, V(\s), V(\d)
.elseif \left < 0
	vpsrlw	$-(\left), V(\s), V(\d)
.else
	_move	\d, \s
.endif
.endm

/* There is no shift of bytes, so each bit is chosen from one of two shifts of words. */
.macro	_rotate		d, s, right
	_shift	\d, \s, (-\right)
.if \right
	_shift	14, \s, (8 - \right)
	_constant 15, (0xff >> \right)
	_keep_or_take \d, 14, 15
.endif
.endm

.macro	_zip		low, high, a, b
	vpunpcklbw V(\b), V(\a), V(\low)
	vpunpckhbw V(\b), V(\a), V(\high)
.endm

.macro	_enter
.endm

/* Only registers 0 to 15 ever have secrets. */
.macro	_leave
.irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
	vpxor	%xmm\n, %xmm\n, %xmm\n
.endr
	vzeroupper
	RET
.endm

.macro	_advance	pointer, bytes
	add	$\bytes, \pointer
.endm

.macro	_advance_by	pointer, register
	add	\register, \pointer
.endm

.macro	_set_count	register, number
	mov	$\number, \register
.endm

.macro	_repeat		register, label
	dec	\register
	jnz	\label
.endm
