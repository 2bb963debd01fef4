/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * ECB and counter mode for x86-64, at three vector lengths from one macro.
 *
 * VL  name         needs                     a unit is         units in flight
 * 16  aesni        AES-NI, SSE4.1            1 block, 2 regs    6
 * 32  vaes-avx2    VAES, AVX2                2 blocks, 2 regs   6
 * 64  vaes-avx512  VAES, AVX-512 with VBMI   2 blocks, 1 reg   16
 *
 * Before AVX-512 no byte shuffle crosses a 16-byte lane, so a block is split
 * between two registers, and a round costs two shuffles, two blends and two AES
 * instructions. With VPERMB a block stays whole, and a round is two
 * instructions. Either way a round has a latency of eight cycles or more, so
 * a batch is as many units as it takes to hide that, or as there are registers.
 */
#include "core/rijndael/tables-x86.h"

#define SCHEDULE	%rdi
#define DST		%rsi
#define SRC		%rdx
#define BLOCKS		%rcx
#define LAST_KEY	%r8	/* arrives as the number of rounds */
#define COUNTER		%r9
#define KEY_AT		%r10
#define TABLES		%r11

#define ENCRYPT		0
#define DECRYPT		1
#define CTR		2

	.section .rodata
	.p2align 6
.Lwhole_encrypt7:	_whole_table 7, FORWARD
.Lwhole_decrypt7:	_whole_table 7, INVERSE
.Lwhole_encrypt8:	_whole_table 8, FORWARD
.Lwhole_decrypt8:	_whole_table 8, INVERSE

/* For VPERMD: a 224-bit block twice over. */
.Ltwice7:
	.long	0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4, 5, 6, 0, 0

.Lswap_bytes:
.rept 4
	.byte	3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12
.endr

/* What to add to the counters of the first unit, and then of each next one. */
.Lwhole_count7:
	.long	0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0
	.long	0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 2, 0, 0
.Lwhole_count8:
	.long	0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1
	.long	0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 2
.Lsplit_count:
	.long	0, 0, 0, 0, 0, 0, 0, 1
	.long	0, 0, 0, 2, 0, 0, 0, 2

.Lsplit_encrypt7:	_split_tables 7, FORWARD
.Lsplit_decrypt7:	_split_tables 7, INVERSE
.Lsplit_encrypt8:	_split_tables 8, FORWARD
.Lsplit_decrypt8:	_split_tables 8, INVERSE

	.text

/*
 * Names the registers for units of \blocks blocks. A lone block at the end runs
 * through the same code as a pair, in registers of half the length.
 */
.macro	_name_registers	blocks
	.set	.Lunit, \blocks
.irp i, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20
.if VL == 64 && .Lunit == 2
	.set	V\i, %zmm\i
.elseif VL == 64 || .Lunit == 2
	.set	V\i, %ymm\i
.else
	.set	V\i, %xmm\i
.endif
.endr
.endm

/* \dst = \dst OP \src, with or without VEX. */
.macro	_op	op, src, dst
.if VL == 16
	\op	\src, \dst
.else
	v\op	\src, \dst, \dst
.endif
.endm

.macro	_mov	src, dst
.if VL == 16
	movups	\src, \dst
.else
	vmovups	\src, \dst
.endif
.endm

.macro	_aes	last, key, state
.if .Lmode == DECRYPT
	_op	aesdec\last, \key, \state
.else
	_op	aesenc\last, \key, \state
.endif
.endm

/* Loads a round key or the counter, or half of one, for each block of a unit. */
.macro	_broadcast	src, dst
.if .Lunit == 1
	_mov	\src, \dst
.elseif VL == 32
	vbroadcasti128 \src, \dst
.elseif .Lsize == 32
	vbroadcasti64x4 \src, \dst
.else
	vpermd	\src, V18, \dst
.endif
.endm

/* Runs \what on each of the first .Lunits units: its number and registers. */
.macro	_each	what, args:vararg
.if VL == 64
.irp i, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
	_if_used \what, \i, V\i, none, \args
.endr
.else
	_if_used \what, 0, V4, V5, \args
	_if_used \what, 1, V6, V7, \args
	_if_used \what, 2, V8, V9, \args
	_if_used \what, 3, V10, V11, \args
	_if_used \what, 4, V12, V13, \args
	_if_used \what, 5, V14, V15, \args
.endif
.endm

.macro	_if_used	what, i, a, b, arg
.if \i < .Lunits
	.set	.Lat, \i * .Lunit * .Lsize
	\what	\a, \b, \arg
.endif
.endm

/*
 * Whole blocks. V0 to V15 hold the units, V16 the permutation, V17 a round key,
 * V18 .Ltwice7, V19 the counters and V20 data. %k1 covers the columns of a unit.
 */

.macro	_whole_load	a, b, unused
.if .Lsize == 32
	vmovdqu32 .Lat(SRC), \a
.else
	vmovdqu32 .Lat(SRC), \a{%k1}{z}
.endif
.endm

.macro	_whole_input	a, b, unused
.if .Lmode == CTR
	vpshufb	.Lswap_bytes(%rip), V19, \a
	vpaddd	.Lwhole_count7+(.Lsize-28)*32+64(%rip), V19, V19
.else
	_whole_load \a
.endif
	vpxord	V17, \a, \a
.endm

.macro	_whole_round	a, b, last
	vpermb	\a, V16, \a
	_aes	\last, V17, \a
.endm

.macro	_whole_output	a, b, unused
.if .Lmode == CTR
	_whole_load V20
	vpxord	V20, \a, \a
.endif
.if .Lsize == 32
	vmovdqu32 \a, .Lat(DST)
.else
	vmovdqu32 \a, .Lat(DST){%k1}
.endif
.endm

.macro	_whole_begin
.if .Lsize == 28
	mov	$(1 << (7 * .Lunit)) - 1, %eax
	kmovw	%eax, %k1
	vmovdqa32 .Ltwice7(%rip), V18
.endif
	vmovdqa32 (TABLES), V16
.if .Lmode == CTR
.if .Lsize == 32
	_broadcast (COUNTER), V19
.else
	/* Unlike a round key, the counter has nothing after it to read. */
	mov	$0x7f, %eax
	kmovw	%eax, %k2
	vmovdqu32 (COUNTER), %ymm19{%k2}{z}
	vpermd	V19, V18, V19
.endif
	vpshufb	.Lswap_bytes(%rip), V19, V19
	vpaddd	.Lwhole_count7+(.Lsize-28)*32(%rip), V19, V19
.endif
	_broadcast (SCHEDULE), V17
	_each	_whole_input
.endm

.macro	_whole_rounds	last
	_broadcast (KEY_AT), V17
	_each	_whole_round, \last
.endm

/*
 * Split blocks. V4 to V15 hold the units. V0 is the mask of the exchange, since
 * PBLENDVB wants it there, V1 the first shuffle, V2 scratch and V3 half a key.
 */

.macro	_split_load	offset, dst
.if .Lunit == 1
	_mov	.Lat+\offset(SRC), \dst
.else
	vmovdqu	.Lat+\offset(SRC), %xmm2
	vinserti128 $1, .Lat+.Lsize+\offset(SRC), V2, \dst
.endif
.endm

.macro	_split_store	src, offset
.if .Lunit == 1
	_mov	\src, .Lat+\offset(DST)
.else
	vmovdqa	\src, V2
	vmovdqu	%xmm2, .Lat+\offset(DST)
	vextracti128 $1, \src, .Lat+.Lsize+\offset(DST)
.endif
.endm

/* V0 and V1 hold the first round key; V2 and V3 the counters, if any. */
.macro	_split_input	a, b, unused
.if .Lmode == CTR
	_mov	V2, \a
	_mov	V3, \b
	_op	pshufb, .Lswap_bytes(%rip), \b
	_op	paddd, .Lsplit_count+16*.Lunit(%rip), V3
.else
	_split_load 0, \a
	_split_load .Lhalf, \b
.endif
	_op	xorps, V0, \a
	_op	xorps, V1, \b
.endm

.macro	_split_round_first	a, b, last
	_op	pshufb, V1, \a
.if .Lsize == 32
	_op	pshufb, V1, \b
.else
	_op	pshufb, SHUFFLE_LAST(TABLES), \b
.endif
	_mov	\a, V2
.if VL == 16
	pblendvb V0, \b, \a
	pblendvb V0, V2, \b
.else
	vpblendvb V0, \b, \a, \a
	vpblendvb V0, V2, \b, \b
.endif
	_aes	\last, V3, \a
.endm

.macro	_split_round_last	a, b, last
	_aes	\last, V3, \b
.endm

.macro	_split_output	a, b, unused
.if .Lmode == CTR
	_split_load 0, V2
	_op	xorps, V2, \a
	_split_load .Lhalf, V2
	_op	xorps, V2, \b
.endif
	_split_store \a, 0
	_split_store \b, .Lhalf
.endm

.macro	_split_begin
.if .Lmode == CTR
	_broadcast (COUNTER), V2
	_broadcast .Lhalf(COUNTER), V3
	_op	pshufb, .Lswap_bytes(%rip), V3
	_op	paddd, .Lsplit_count(%rip), V3
.endif
	_broadcast (SCHEDULE), V0
	_broadcast .Lhalf(SCHEDULE), V1
	_each	_split_input
	_mov	EXCHANGE(TABLES), V0
	_mov	SHUFFLE_FIRST(TABLES), V1
.endm

.macro	_split_rounds	last
	_broadcast (KEY_AT), V3
	_each	_split_round_first, \last
	_broadcast .Lhalf(KEY_AT), V3
	_each	_split_round_last, \last
.endm

/* Does batches of \units units of \blocks blocks while there are enough. */
.macro	_batches	layout, units, blocks
	_name_registers \blocks
	.set	.Lunits, \units
	cmp	$\units * \blocks, BLOCKS
	jb	.Ltoo_few\@
.Lbatch\@:
	_\layout\()_begin
.if .Lmode == CTR
	/* Now, so that the store is done before the next batch loads it. */
	mov	.Lsize-4(COUNTER), %eax
	bswap	%eax
	add	$\units * \blocks, %eax
	bswap	%eax
	mov	%eax, .Lsize-4(COUNTER)
.endif
	lea	.Lsize(SCHEDULE), KEY_AT
.Lround\@:
	_\layout\()_rounds
	add	$.Lsize, KEY_AT
	cmp	LAST_KEY, KEY_AT
	jne	.Lround\@
	_\layout\()_rounds last
	_each	_\layout\()_output

	add	$\units * \blocks * .Lsize, SRC
	add	$\units * \blocks * .Lsize, DST
	sub	$\units * \blocks, BLOCKS
	cmp	$\units * \blocks, BLOCKS
	jae	.Lbatch\@
.Ltoo_few\@:
.endm

/* The body of a tetra_ecb_fn or a tetra_ctr_fn. */
.macro	_mode	mode, direction, columns
	.set	.Lmode, \mode
	.set	.Lsize, 4 * \columns
	.set	.Lhalf, .Lsize - 16
	imul	$.Lsize, %r8d, %r8d
	add	SCHEDULE, LAST_KEY
.if VL == 64
	lea	.Lwhole_\direction\columns(%rip), TABLES
	_batches whole, 16, 2
	_batches whole, 4, 2
	_batches whole, 1, 2
	_batches whole, 1, 1
.irp i, 17,20
	vpxord	%xmm\i, %xmm\i, %xmm\i
.endr
.else
	lea	.Lsplit_\direction\columns(%rip), TABLES
	_batches split, 6, (VL/16)
	_batches split, 2, (VL/16)
.if VL == 32
	_batches split, 1, 2
.endif
	_batches split, 1, 1
.endif
.if VL > 16
	vzeroupper
.endif
	_clear	0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
	RET
.endm

#define MODE(name, mode, direction, columns) \
	FUNCTION(name); _mode mode, direction, columns; END_FUNCTION(name)

#define MODES(impl)						\
	MODE(tetra_##impl##_encrypt224, ENCRYPT, encrypt, 7);	\
	MODE(tetra_##impl##_decrypt224, DECRYPT, decrypt, 7);	\
	MODE(tetra_##impl##_ctr224, CTR, encrypt, 7);		\
	MODE(tetra_##impl##_encrypt256, ENCRYPT, encrypt, 8);	\
	MODE(tetra_##impl##_decrypt256, DECRYPT, decrypt, 8);	\
	MODE(tetra_##impl##_ctr256, CTR, encrypt, 8)

	.set	VL, 16
	MODES(aesni)
	.set	VL, 32
	MODES(avx2)
	.set	VL, 64
	MODES(avx512)
