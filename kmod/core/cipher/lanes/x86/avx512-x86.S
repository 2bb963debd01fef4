/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * HURDLE-II and TEA on 64 lanes, for CPUs with AVX-512 VBMI: Intel's from Ice
 * Lake on and AMD's from Zen 4 on. An S-box fits in four registers.
 */
#define WIDTH 64
#define V(n) %zmm##n
#include "core/cipher/lanes/x86/common-x86.inc"

.macro	_xor		d, a, b
	vpxord	V(\b), V(\a), V(\d)
.endm

.macro	_xor_and	d, a, b
	vpternlogd $0x78, V(\b), V(\a), V(\d)
.endm

/* Keeps the bits of \d that \mask has, and takes the rest from \s. */
.macro	_keep_or_take	d, s, mask
	vpternlogd $0xe4, V(\mask), V(\s), V(\d)
.endm

.macro	_sbox_table	words:vararg
.irp word, \words
	_entries \word
.endr
.endm

.macro	_use_sbox	label
	vmovups	\label(%rip), %zmm16
	vmovups	\label + 64(%rip), %zmm17
	vmovups	\label + 128(%rip), %zmm18
	vmovups	\label + 192(%rip), %zmm19
.endm

/*
 * Looks up seven bits in each half of the table, and lets the top bit choose. A
 * shuffle of all ones gives zero where that bit is set, sooner than a mask would.
 */
.macro	_substitute	d
	_move	14, \d
	_move	15, \d
	vpermi2b %zmm17, %zmm16, %zmm14
	vpermi2b %zmm19, %zmm18, %zmm15
	_constant 13, 0xff
	vpshufb	V(\d), %zmm13, V(\d)
	vpternlogd $0xca, %zmm15, %zmm14, V(\d)
.endm

#include "core/cipher/lanes/routines.inc"
#include "core/cipher/lanes/x86/hurdle-one-x86.inc"

ROUTINE(tetra_avx512_transpose, WIDTH, _transpose)
ROUTINE(tetra_avx512_schedule, WIDTH, _hurdle_schedule)
ROUTINE(tetra_avx512_many_hurdle, WIDTH, _hurdle)
TEA_ROUTINES(tetra_avx512_many, WIDTH)
ROUTINE(tetra_avx512_one_hurdle, 1, _hurdle_one)
TEA_ROUTINES(tetra_avx512_one, 1)
