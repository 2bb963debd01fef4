// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The operations by name and number, and what each of them takes. */
#include "core/alg/ksg.h"
#include "core/held/op.h"
#include "core/held/wrapped.h"

#define STEP_FLAGS \
	(TETRASEC_STEP_ALLOW | TETRASEC_STEP_RELEASE | TETRASEC_STEP_REPLACE)

static const struct tetra_verb verbs[] = {
	{ "unwrap",
	  TETRASEC_OP_UNWRAP,
	  TETRA_TAKES_LABEL | TETRA_TAKES_WRAPPED,
	  { TETRA_WANTS_KEK } },
	{ "wrap",
	  TETRASEC_OP_WRAP,
	  TETRA_TAKES_LABEL | TETRA_GIVES_WRAPPED,
	  { TETRA_WANTS_HELD } },
	{ "enrol",
	  TETRASEC_OP_ENROL,
	  TETRA_TAKES_ROLE,
	  { TETRA_WANTS_KEK, TETRA_WANTS_BYTES } },
	{ "generate",
	  TETRASEC_OP_GENERATE,
	  TETRA_TAKES_ROLE,
	  { TETRA_WANTS_KEK } },
	{ "rewrap",
	  TETRASEC_OP_REWRAP,
	  TETRA_TAKES_LABEL | TETRA_TAKES_WRAPPED | TETRA_GIVES_WRAPPED,
	  { TETRA_WANTS_KEK, TETRA_WANTS_KEK } },
	{ "add", TETRASEC_OP_ADD, TETRA_TAKES_ROLE, { TETRA_WANTS_BYTES } },
	{ "narrow", TETRASEC_OP_NARROW, 0, { TETRA_WANTS_HELD } },
};

const struct tetra_verb *tetra_verb_of(unsigned int number)
{
	size_t i;

	if (number < TETRASEC_OP_ENROL)
		return NULL;
	for (i = 0; i < ARRAY_SIZE(verbs); i++)
		if (verbs[i].number == number)
			return &verbs[i];
	return NULL;
}

const char *tetra_op_name(unsigned int number)
{
	const struct tetra_verb *verb = tetra_verb_of(number);
	const struct tetra_alg *alg = tetra_alg_of(number);

	if (alg)
		return alg->name;
	if (tetra_is_generator(number))
		return tetra_ksg_of(number)->name;
	return verb ? verb->name : NULL;
}

unsigned int tetra_op_find(struct tetra_text name)
{
	const struct tetra_alg *alg;
	const struct tetra_ksg *ksg;
	size_t i;

	if (!name.len)
		return 0;
	/* Every algorithm and generator begins so, and no verb does. */
	if (*name.start != 't') {
		for (i = 0; i < ARRAY_SIZE(verbs); i++)
			if (tetra_text_is(name, verbs[i].name))
				return verbs[i].number;
		return 0;
	}
	alg = tetra_alg_find(name.start, name.len);
	if (alg)
		return alg->number;
	tetra_for_each_ksg(ksg)
		if (tetra_text_is(name, ksg->name))
			return ksg->number;
	return 0;
}

bool tetra_op_yields_key(const struct tetra_op *op)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	const struct tetra_verb *verb;

	if (alg)
		return alg->digest.key_size;
	verb = tetra_verb_of(op->number);
	return verb && !(verb->flags & TETRA_GIVES_WRAPPED);
}

/* Whether @key is given, and has @size if it is bytes. */
static bool is_given(const struct tetra_operand *key, size_t size)
{
	if (key->from == TETRASEC_FROM_BYTES)
		return key->size == size;
	return key->from == TETRASEC_FROM_HELD ||
	       key->from == TETRASEC_FROM_STEP;
}

static bool has_keys_of(const struct tetra_op *op, const struct tetra_alg *alg)
{
	const struct tetra_operand *key = op->keys, *second = key + 1;
	bool has_key =
		is_given(key, alg->key.size) ||
		(alg->pair && is_given(key, tetra_fields[alg->pair].size));

	if (!alg->message.key_size)
		return has_key && !second->from;
	if (alg->halves && !second->from)
		return has_key;
	return (has_key || (alg->halves && !key->from)) &&
	       is_given(second, alg->message.key_size);
}

static bool suits_alg(const struct tetra_op *op, const struct tetra_alg *alg)
{
	if (op->role || op->mode || op->label_size || !has_keys_of(op, alg) ||
	    op->message_size != tetra_rest_size(&alg->message))
		return false;
	/* ECK has no role, and so is never held. */
	if (!alg->digest.role && (tetra_op_holds(op) || op->flags))
		return false;
	return op->output_size == tetra_rest_size(&alg->digest) ||
	       (!op->output_size && alg->digest.key_size);
}

static bool suits_generator(const struct tetra_op *op)
{
	const struct tetra_ksg *ksg = tetra_ksg_of(op->number);

	return !op->role && !op->label_size &&
	       tetra_ksg_has_mode(ksg, op->mode) &&
	       is_given(op->keys, tetra_ksg_key_size(ksg)) &&
	       !op->keys[1].from &&
	       op->message_size == tetra_ksg_iv_size(ksg, op->mode) &&
	       op->output_size <= TEA_MAX_BYTES;
}

static bool is_wanted_key(const struct tetra_op *op,
			  const struct tetra_operand *key,
			  enum tetra_wants wants)
{
	if (wants == TETRA_WANTS_NONE)
		return !key->from;
	if (wants != TETRA_WANTS_BYTES)
		return key->from != TETRASEC_FROM_BYTES && is_given(key, 0);
	/* A kek can also be added from a kernel key of another type. */
	if (key->from == TETRASEC_FROM_HELD)
		return op->number == TETRASEC_OP_ADD && op->role == TETRA_KEK;
	return key->from == TETRASEC_FROM_BYTES &&
	       key->size == tetra_fields[op->role].size;
}

static bool suits_verb(const struct tetra_op *op, const struct tetra_verb *verb)
{
	unsigned int flags = verb->flags;

	if (flags & TETRA_TAKES_ROLE && !tetra_is_role(op->role))
		return false;
	if (!(flags & TETRA_TAKES_ROLE) && op->role)
		return false;
	if (op->mode || (op->label_size && !(flags & TETRA_TAKES_LABEL)))
		return false;
	if (op->message_size > TETRA_MAX_WRAPPED_SIZE ||
	    !op->message_size != !(flags & TETRA_TAKES_WRAPPED))
		return false;
	if (op->output_size !=
	    (flags & TETRA_GIVES_WRAPPED ? TETRA_WRAPPED_SIZE : 0))
		return false;
	return is_wanted_key(op, &op->keys[0], verb->wants[0]) &&
	       is_wanted_key(op, &op->keys[1], verb->wants[1]);
}

/* Whether the members that say what becomes of the new key agree. */
static bool has_sound_result(const struct tetra_op *op)
{
	u64 allow = op->flags & TETRASEC_STEP_ALLOW ? tetra_allowable() : 0;
	u64 release = op->flags & TETRASEC_STEP_RELEASE ? TETRA_ALL_ROLES : 0;

	if (op->keep > TETRASEC_KEEP_TRANSIENT || op->flags & ~STEP_FLAGS ||
	    op->policy.allow & ~allow || op->policy.release & ~release)
		return false;
	if (op->keep != TETRASEC_KEEP_KEYRING &&
	    (op->keyring || op->name_size || op->flags & TETRASEC_STEP_REPLACE))
		return false;
	return !(op->keep || op->flags || op->timeout) ||
	       tetra_op_yields_key(op);
}

bool tetra_op_is_sound(const struct tetra_op *op)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	const struct tetra_verb *verb;

	if (!has_sound_result(op))
		return false;
	if (alg)
		return suits_alg(op, alg);
	if (tetra_is_generator(op->number))
		return suits_generator(op);
	verb = tetra_verb_of(op->number);
	return verb && suits_verb(op, verb);
}
