/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The steps of TEA1 to TEA3 as a tetra_steps_fn. tea.c has them in plain C. */

#define STATE ARG1
#define HISTORY ARG2
#define STEPS ARG3

/* Register n has Rn. These have the four inputs of a feedback function. */
#define TAP_P 8
#define TAP_Q 9
#define TAP_R 10
#define TAP_S 11

/* Moves the key register on by one step, and adds its output to R7. */
.macro	_key_step	a, b, c
	_load	8, (9 - \a), HISTORY
	_load	9, (9 - \b), HISTORY
	_xor	8, 8, 9
	_substitute 8
.if \c >= 0
	_load	9, (9 - \c), HISTORY
	_xor	8, 8, 9
.endif
	_store	8, 10, HISTORY
	_advance HISTORY, .Lwidth
	_xor	7, 7, 8
.endm

/* Adds BP of \source to R7. Bits that move as far as one another move together. */
.macro	_add_permuted	source, bp:vararg
.irp left, -7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7
	.set	.Lmask, 0
	.set	.Lplace, 1
.irp from, \bp
.if \from - .Lplace == \left
	.set	.Lmask, .Lmask | (0x100 >> .Lplace)
.endif
	.set	.Lplace, .Lplace + 1
.endr
.if .Lmask
	_shift	8, \source, \left
	_constant 9, .Lmask
	_xor_and 7, 8, 9
.endif
.endr
.endm

/* Sets the four inputs of the feedback function whose b is R\from. */
.macro	_take_taps	from, p, q, r, s
.irp n, 0, 1, 2, 3, 4, 5, 6, 7
.if \n == \from + 1
	_rotate	TAP_P, \n, \p
	_rotate	TAP_Q, \n, \q
.elseif \n == \from
	_rotate	TAP_R, \n, \r
	_rotate	TAP_S, \n, \s
.endif
.endr
.endm

/*
 * Brings eight truth tables into algebraic normal form by the Moebius transform.
 * Bit i of .Lcoefficient<m> then says whether table i has the monomial m.
 */
.macro	_normal_form	tables:vararg
.irp m, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
	.set	.Lcoefficient\m, 0
	.set	.Lbit, 0
.irp table, \tables
	.set	.Lform, \table ^ ((\table & 0x5555) << 1)
	.set	.Lform, .Lform ^ ((.Lform & 0x3333) << 2)
	.set	.Lform, .Lform ^ ((.Lform & 0x0f0f) << 4)
	.set	.Lform, .Lform ^ ((.Lform & 0x00ff) << 8)
	.set	.Lcoefficient\m, .Lcoefficient\m | (((.Lform >> \m) & 1) << .Lbit)
	.set	.Lbit, .Lbit + 1
.endr
.endr
.endm

.macro	_coefficient	d, monomial
.irp m, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
.if \m == \monomial
	_constant \d, .Lcoefficient\m
.endif
.endr
.endm

/*
 * Horner's rule. Adds to \sum each term that is \monomial times some of the
 * variables that follow, divided by \monomial. Each variable comes with its bit
 * in a monomial, and with a spare register.
 */
.macro	_add_terms	sum, monomial, variable, bit, spare, others:vararg
.ifnb \variable
	_add_terms \sum, \monomial, \others
	_coefficient \spare, (\monomial+\bit)
	_add_terms \spare, (\monomial+\bit), \others
	_xor_and \sum, \spare, \variable
.endif
.endm

/* The inputs from b enter last, because b is the newer byte. */
.macro	_add_feedback	sum, tables:vararg
	_normal_form \tables
	_coefficient 12, 0
	_xor	\sum, \sum, 12
	_add_terms \sum, 0, TAP_S, 1, 12, TAP_R, 2, 13, TAP_Q, 4, 14, TAP_P, 8, 15
.endm

/* Each byte moves up, and what was gathered in R7 comes round to R0. */
.macro	_shift_state
	_move	12, 7
	_move	7, 6
	_move	6, 5
	_move	5, 4
	_move	4, 3
	_move	3, 2
	_move	2, 1
	_move	1, 0
	_move	0, 12
.endm

/* Adds to R7 all of the state's own that feeds R0, but for the outer function. */
.macro	_add_sources	bp_from, plain_from, bp:vararg
	_add_permuted \bp_from, \bp
.if \plain_from >= 0
	_xor	7, 7, \plain_from
.endif
.endm

.macro	_start_steps	sbox
	_enter
	_use_sbox \sbox
.irp n, 0, 1, 2, 3, 4, 5, 6, 7
	_load	\n, (7 - \n), STATE
.endr
.endm

.macro	_end_steps
.irp n, 0, 1, 2, 3, 4, 5, 6, 7
	_store	\n, (7 - \n), STATE
.endr
	_leave
.endm

#define LINEAR(bp_from, plain_from, outer_from, inner_from) bp_from, plain_from
#define OUTER(bp_from, plain_from, outer_from, inner_from) outer_from
#define INNER(bp_from, plain_from, outer_from, inner_from) inner_from

/* Defines the macro _tea1, _tea2 or _tea3. */
#define TEA(number, iv_mask, lead, key_taps, taps, bp, sources, inner_to, outer, inner) \
.macro	_tea##number;					\
	_start_steps .Lsbox_tea##number;		\
1:	_key_step LIST key_taps;			\
	_add_sources LINEAR sources, LIST bp;		\
	_take_taps OUTER sources, LIST taps;		\
	_add_feedback 7, LIST outer;			\
	_take_taps INNER sources, LIST taps;		\
	_shift_state;					\
	_add_feedback inner_to, LIST inner;		\
	_repeat	STEPS, 1b;				\
	_end_steps;					\
.endm
#include "core/cipher/tea/tea.def"
