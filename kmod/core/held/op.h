/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The one operation. Every door of the module, and every back end of the
 * library, turns its own format into a struct tetra_op.
 */
#ifndef TETRA_CORE_OP_H
#define TETRA_CORE_OP_H

#include "core/held/policy.h"
#include "core/text.h"

/**
 * struct tetra_operand - one of an operation's two keys
 * @from: an enum tetrasec_from
 * @step: with TETRASEC_FROM_STEP, which one
 * @size: the size of @bytes
 * @id: with TETRASEC_FROM_HELD, which key
 * @bytes: the key, or NULL for none
 * @held: its role and policy, or NULL if it is plain bytes
 *
 * A door fills in @bytes and @size only for TETRASEC_FROM_BYTES. The chain
 * fills in the last three for any other key, just before the operation.
 */
struct tetra_operand {
	u8 from;
	u8 step;
	u8 size;
	u64 id;
	const u8 *bytes;
	const struct tetra_held *held;
};

/**
 * struct tetra_op - a request
 * @number: an enum tetrasec_op
 * @role: the role of a key that is added, enrolled or generated
 * @mode: a generator's enum tetra_mode
 * @keep: an enum tetrasec_keep, for the key that it yields
 * @flags: TETRASEC_STEP_ flags
 * @label_size: the length of @label
 * @name_size: the length of @name
 * @message_size: the size of @message
 * @output_size: the size of @output
 * @keys: its key, and the key that opens its message
 * @message: the rest of the message, a generator's IV, or a wrapped key
 * @label: the label of a wrapped key
 * @output: receives all of the result that is not a key
 * @policy: what is asked for the new key, as far as @flags say
 * @timeout: the seconds until the new key expires, or 0
 * @keyring: with TETRASEC_KEEP_KEYRING, where the new key goes
 * @name: and under which name, which need not end in NUL
 */
struct tetra_op {
	u8 number;
	u8 role;
	u8 mode;
	u8 keep;
	u8 flags;
	u8 label_size;
	u8 name_size;
	u16 message_size;
	u16 output_size;
	struct tetra_operand keys[2];
	const u8 *message;
	const u8 *label;
	u8 *output;
	struct tetra_policy policy;
	u32 timeout;
	s32 keyring;
	const char *name;
};

enum tetra_verb_flags {
	TETRA_TAKES_ROLE = 1 << 0,
	TETRA_TAKES_LABEL = 1 << 1,
	TETRA_TAKES_WRAPPED = 1 << 2,
	/* A verb gives either a wrapped key, or a key that can be revoked. */
	TETRA_GIVES_WRAPPED = 1 << 3,
};

/* What a verb takes as each of its keys. */
enum tetra_wants {
	TETRA_WANTS_NONE,
	TETRA_WANTS_BYTES,
	TETRA_WANTS_HELD,
	TETRA_WANTS_KEK,
};

/* An operation that is neither an algorithm nor a generator. */
struct tetra_verb {
	const char *name;
	u8 number;
	u8 flags;
	u8 wants[2];
};

/* Each of these gives NULL or 0 where there is none. */
const struct tetra_verb *tetra_verb_of(unsigned int number);
const char *tetra_op_name(unsigned int number);
unsigned int tetra_op_find(struct tetra_text name);

static inline bool tetra_is_generator(unsigned int number)
{
	return number < 64 && BIT_ULL(number) & TETRA_GENERATORS;
}

/* The enum tetra_tea_variant of a generator of TEA set A. */
#define TETRA_VARIANT_OF(number) ((number)-TETRASEC_OP_TEA1 + TETRA_TEA1)

/* All that a policy can allow. */
static inline u64 tetra_allowable(void)
{
	return tetra_held_ops | TETRA_GENERATORS | TETRA_PERMISSIONS;
}

static inline bool tetra_op_holds(const struct tetra_op *op)
{
	return op->keep >= TETRASEC_KEEP_KEYRING;
}

bool tetra_op_yields_key(const struct tetra_op *op);

/*
 * Whether every size and number in @op suits its operation, and each unused one
 * is zero. It follows no pointer. All else in core/held relies on it.
 */
bool tetra_op_is_sound(const struct tetra_op *op);

#endif
