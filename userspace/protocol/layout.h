/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The words in which a PDU's layout is written. One walk of a layout serves to
 * decode and to encode, so the two cannot disagree.
 *
 *	LAYOUT(response,
 *	       HEX("res1", 32),
 *	       FLAG("mutual"),
 *	       HEX("rand2", 80, IF("mutual", 1)),
 *	       OPTIONAL(proprietary));
 *
 * A name stands once in a PDU, or once in each repetition of a list.
 */
#ifndef TETRA_PROTOCOL_LAYOUT_H
#define TETRA_PROTOCOL_LAYOUT_H

#include "protocol/codec.h"

#define LAYOUT(id, ...) \
	static const struct tetra_step id[] = { __VA_ARGS__, { 0 } }

/* Steps in place, for a layout too small to name. */
#define STEPS(...) ((const struct tetra_step[]){ __VA_ARGS__, { 0 } })

/* Each step below may end with a condition, and a number with its limits. */
#define STEP(what, ...)                            \
	{                                          \
		.op = TETRA_OP_##what, __VA_ARGS__ \
	}

#define FIXED(field, how, n, ...)                                          \
	STEP(FIELD, .name = field, .type = TETRASEC_PDU_##how, .width = n, \
	     __VA_ARGS__)
#define NUMBER(field, n, ...) FIXED(field, NUMBER, n, __VA_ARGS__)
#define FLAG(field, ...) FIXED(field, NUMBER, 1, __VA_ARGS__)
#define HEX(field, n, ...) FIXED(field, HEX, n, __VA_ARGS__)
#define BITS(field, n, ...) FIXED(field, BITS, n, __VA_ARGS__)

/* Bits with no meaning yet: any value is read, and zero is the default. */
#define SPARE(field, n, ...) FIXED(field, NUMBER, n, .spare = true, __VA_ARGS__)

/* As many bits as the earlier field @length says. */
#define COUNTED_BITS(field, length, ...) \
	FIXED(field, BITS, 0, .count = length, __VA_ARGS__)

/*
 * All the bits that remain, and no field if there are none. With
 * .leave = function, a decode stops that many bits before the end.
 */
#define REST(field, ...) \
	STEP(REST, .name = field, .type = TETRASEC_PDU_BITS, __VA_ARGS__)

/* Opens the layout of a PDU that has exactly @n bits. */
#define BLOCK(n) STEP(BLOCK, .name = "length", .width = n)

/* The rest of a block. An encode that is not given it writes 1 and then zeros. */
#define FILL(field, ...) \
	STEP(FILL, .name = field, .type = TETRASEC_PDU_BITS, __VA_ARGS__)

/* A nested element. */
#define GROUP(layout, ...) STEP(GROUP, .steps = layout, __VA_ARGS__)

/* @layout, as many times as the earlier field @n says. Lists do not nest. */
#define REPEAT(list, n, layout, ...) \
	STEP(REPEAT, .name = list, .count = n, .steps = layout, __VA_ARGS__)

/*
 * A number, then the layout that its value selects from @table. A value with
 * no case is reserved.
 */
#define CHOICE(field, n, table, ...)                           \
	STEP(FIELD, .name = field, .width = n, .cases = table, \
	     .nr_cases = ARRAY_SIZE(table), __VA_ARGS__)

/* The empty layout. */
#define NOTHING ((const struct tetra_step[]){ { 0 } })

/* An @n-bit length, which is no field, and @layout in just that many bits. */
#define SIZED(n, layout, ...) \
	STEP(SIZED, .name = "length", .width = n, .steps = layout, __VA_ARGS__)

/*
 * The O bit, and the optional elements behind it. In @layout, TYPE3() steps
 * come last, and each other step is a type 2 element behind its P bit.
 */
#define OPTIONAL(layout, ...) STEP(OPTIONAL, .steps = layout, __VA_ARGS__)
#define TYPE3(field, identifier) \
	STEP(TYPE3, .name = field, .type = TETRASEC_PDU_BITS, .id = identifier)

/* Refuses the earlier @field, saying @text, if the condition holds. */
#define REFUSE(field, text, ...) \
	STEP(REFUSE, .name = field, .why = text, __VA_ARGS__)

/*
 * Conditions look at the latest field of a name, and are false if there is
 * none. A set of values is V(1) | V(3); it has room for those below 64.
 */
#define V(value) BIT_ULL(value)
#define FROM(value) (~0ULL << (value))
#define IF_IN(field, set) .if_field = field, .if_values = (set)
#define IF(field, value) IF_IN(field, V(value))
#define UNLESS(field, value) IF_IN(field, ~V(value))
#define WHEN(function) .when = function

/* The values of a number that make the PDU invalid. */
#define RESERVED(set) .reserved = (set)

#endif
