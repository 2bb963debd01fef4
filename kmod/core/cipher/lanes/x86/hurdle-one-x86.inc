/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * HURDLE-II for one block with AVX-512, as a tetra_rounds_fn.
 *
 * Its time is that of 192 look-ups, each of which waits for the last. So the
 * width of the vectors is spent on taking all other work out of that chain:
 *
 * - CHAIN has the same byte in every lane. The next input is added to the whole
 *   S-box while an earlier look-up is under way, not to the result.
 * - From the fourth to the eleventh, two substitutions are one look-up. Their
 *   inputs are known early in the round, so a table for both is made meanwhile.
 * - The last substitution gives only top bits, from which no addition carries.
 *   So the next round's inputs are added up without them, and mended after.
 * - A half is kept expanded. Byte p of each 16 has the byte of the half that
 *   meets byte p of the round key, and bytes 0 to 3 have the half itself.
 */

#define LEFT 0
#define RIGHT 1
#define INPUTS 2
/* Registers 16 to 19 have the S-box, and these two the XOR of its halves. */
#define DIFFERENCE0 20
#define DIFFERENCE1 21
#define EXPANSION 0, 1, 2, 3, 2, 0, 3, 1, 0, 2, 1, 3, 0, 1, 2, 3

	.section .rodata
	.p2align 4
.Lexpansion:
	.byte	EXPANSION
/* For each bit of a half's bytes, the rotations that bring it from a look-up. */
.Lrotations:
.irp bit, 0, 1, 2, 3, 4, 5, 6, 7
.irp byte, EXPANSION
	.byte	(3 - \byte - \bit) & 7
.endr
.endr

.macro	_load_half	d, offset
	vpbroadcastd \offset(BLOCK), V(\d)
	vbroadcasti32x4 .Lexpansion(%rip), %zmm10
	vpshufb	%zmm10, V(\d), V(\d)
.endm

/* Puts the input of substitution \j in every lane of \d. */
.macro	_input		d, j
	_constant \d, (15 - \j)
	vpshufb	V(\d), %zmm2, V(\d)
.endm

/* Replaces \index by its entry in the table that the four registers have. */
.macro	_look_up	index, t0, t1, t2, t3
	vpermt2b V(\t1), V(\index), V(\t0)
	vpermt2b V(\t3), V(\index), V(\t2)
	vpsraw	$15, V(\index), V(\index)
	vpternlogd $0xca, V(\t0), V(\t2), V(\index)
.endm

.macro	_plain_look_up	index
	_move	12, 16
	_move	14, 18
	_look_up \index, 12, 17, 14, 19
.endm

/* Substitution \j, from the fifth on, gives a bit of \s to each byte of \halves. */
.macro	_give_bits	s, j, halves:vararg
	vbroadcasti32x4 .Lrotations + 16 * (\j - 4)(%rip), %zmm10
	vpmultishiftqb V(\s), %zmm10, %zmm10
	_constant 11, (1 << (\j - 4))
.irp half, \halves
	_xor_and \half, 10, 11
.endr
.endm

/* One of the first two inputs, with the bit of CHAIN that its byte is still owed. */
.macro	_early_input	d, j
	_input	\d, \j
	_shift	10, CHAIN, (7 - \j)
	_constant 11, 0x80
	_xor_and \d, 10, 11
.endm

/* One substitution, after which INDEX is added. */
.macro	_single
	_xor	12, INDEX, 16
	_xor	13, INDEX, 17
	_xor	14, INDEX, 18
	_xor	15, INDEX, 19
	_look_up CHAIN, 12, 13, 14, 15
.endm

/*
 * Adds register 10 to a quarter of the S-box, and sends that through the table in
 * 12 to 15. Its halves have been swapped if register 10 has its top bit set, so
 * the choice between them is by the S-box's own top bits, which \mask has.
 */
.macro	_compose	d, quarter, mask
	_xor	\d, 10, \quarter
	_move	11, \d
	vpermi2b %zmm13, %zmm12, V(\d)
	vpermi2b %zmm15, %zmm14, %zmm11
	vpblendmb %zmm11, V(\d), V(\d){%k\mask}
.endm

/* Substitutions \j and \j + 1. The first one's result is looked up on the side. */
.macro	_double		j
	_input	10, (\j + 1)
	_input	INDEX, (\j + 2)
	vpsraw	$15, %zmm10, %zmm11
	_xor	12, INDEX, 16
	_xor	13, INDEX, 17
	_xor_and 12, 11, DIFFERENCE0
	_xor_and 13, 11, DIFFERENCE1
	_xor	14, 12, DIFFERENCE0
	_xor	15, 13, DIFFERENCE1
	_compose 4, 16, 2
	_compose 5, 17, 3
	_compose 6, 18, 4
	_compose 7, 19, 5
	_move	3, CHAIN
	_look_up CHAIN, 4, 5, 6, 7
.if \j >= 4
	_plain_look_up 3
	_give_bits 3, \j, LEFT
.endif
	_xor	INDEX, INDEX, CHAIN
	_give_bits INDEX, (\j + 1), LEFT
.endm

.macro	_hurdle_one
	_use_sbox .Lsbox_hurdle
	_xor	DIFFERENCE0, 16, 18
	_xor	DIFFERENCE1, 17, 19
	vpmovb2m %zmm16, %k2
	vpmovb2m %zmm17, %k3
	vpmovb2m %zmm18, %k4
	vpmovb2m %zmm19, %k5
	_load_half LEFT, 0
	_load_half RIGHT, 4
	_xor	CHAIN, CHAIN, CHAIN
	_set_count ROUNDS, 16

1:	vbroadcasti32x4 (ROUND_KEY), %zmm2
	_add	INPUTS, INPUTS, RIGHT
	_early_input 3, 0
	_early_input INDEX, 1
	_give_bits CHAIN, 11, INPUTS, RIGHT
	_move	CHAIN, 3
	_single
	_input	INDEX, 2
	_single
	_input	INDEX, 3
	_single
.irp j, 3, 5, 7, 9
	_double	\j
.endr
	_plain_look_up CHAIN
	_swap	LEFT, RIGHT
	_advance_by ROUND_KEY, STEP
	_repeat	ROUNDS, 1b

	_give_bits CHAIN, 11, RIGHT
	/* The last round does not swap the halves. */
	vpunpckldq %xmm0, %xmm1, %xmm0
	vmovq	%xmm0, (BLOCK)
	_leave
.endm
