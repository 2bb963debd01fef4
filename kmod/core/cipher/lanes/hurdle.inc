/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* HURDLE-II as a tetra_schedule_fn and a tetra_rounds_fn. hurdle.c has it in plain C. */
#include "core/cipher/hurdle/schedule.h"

.macro	_hurdle_schedule
	_enter
.irp rotation, HURDLE_ROTATIONS(LIST)
	.set	.Li, 0
.irp byte, HURDLE_MASK(LIST)
	_load	0, ((.Li + \rotation) % 16), ARG1
	_constant 1, \byte
	_xor	0, 0, 1
	_store	0, (16 + .Li), ARG1
	.set	.Li, .Li + 1
.endr
	_advance ARG1, (16 * WIDTH)
.endr
	_leave
.endm

#define BLOCK ARG1
#define ROUND_KEY ARG2
#define STEP ARG3
#define ROUNDS ARG4

/* The left half is in registers 0 to 3 and the right in 4 to 7, first byte first. */
#define CHAIN 8
#define INDEX 9

/* Adds bit \from of the chain's value to bit \to of \byte. Register 11 selects it. */
.macro	_give_bit	byte, from, to
	_shift	10, CHAIN, (\to - \from)
	_xor_and \byte, 10, 11
.endm

/* Substitution \j of the round function, which takes in \byte of the right half. */
.macro	_link		j, byte
	_load	INDEX, (15 - \j), ROUND_KEY
.if \j
	_add	INDEX, INDEX, \byte
	_xor	CHAIN, CHAIN, INDEX
.else
	_add	CHAIN, INDEX, \byte
.endif
	_substitute CHAIN
.if \j >= 4
	_constant 11, (1 << (\j - 4))
	_give_bit 3, 0, (\j - 4)
	_give_bit 2, 1, (\j - 4)
	_give_bit 1, 2, (\j - 4)
	_give_bit 0, 3, (\j - 4)
.endif
.endm

.macro	_swap		a, b
	_move	10, \a
	_move	\a, \b
	_move	\b, 10
.endm

.macro	_hurdle
	_enter
	_use_sbox .Lsbox_hurdle
.irp n, 0, 1, 2, 3, 4, 5, 6, 7
	_load	\n, \n, BLOCK
.endr
	_set_count ROUNDS, 16
1:
	.set	.Lj, 0
.irp byte, 7, 6, 5, 4, 7, 5, 6, 4, 5, 7, 4, 6
	_link	.Lj, \byte
	.set	.Lj, .Lj + 1
.endr
	_swap	0, 4
	_swap	1, 5
	_swap	2, 6
	_swap	3, 7
	_advance_by ROUND_KEY, STEP
	_repeat	ROUNDS, 1b

	/* The last round does not swap the halves. */
.irp n, 0, 1, 2, 3, 4, 5, 6, 7
	_store	\n, (\n ^ 4), BLOCK
.endr
	_leave
.endm
