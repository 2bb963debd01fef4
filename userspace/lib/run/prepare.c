// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Checks what a caller asks for, with words for each mistake. */
#include <tetrasec/wrap.h>

#include "core/held/text/facts.h"
#include "lib/error.h"
#include "lib/run/prepare.h"

#define HOLD_FLAGS                                         \
	(TETRASEC_HOLD_REPLACE | TETRASEC_HOLD_TRANSIENT | \
	 TETRASEC_HOLD_IN_PROCESS | TETRASEC_HOLD_NO_WAIT)

int tetra_step_number(struct tetrasec *ctx, const struct tetrasec_step *step)
{
	struct tetra_text name = tetra_text_of(step->operation);
	int number = (int)tetra_op_find(name);

	if (number)
		return number;
	/* To read a key is to narrow it to itself, and take the bytes. */
	if (tetra_text_is(name, "read") && !step->hold)
		return TETRASEC_OP_NARROW;
	return tetra_fail_unknown(ctx, "operation", name);
}

int tetra_check_allowed(struct tetrasec *ctx, const struct tetra_ksg *ksg)
{
	if (tetra_is_allowed(ctx, ksg->number))
		return 0;
	return tetra_fail(
		ctx, -EOPNOTSUPP,
		"%s is off, because it %s; opt in if your radios need it",
		ksg->title, ksg->caveat);
}

int tetra_check_size(struct tetrasec *ctx, const char *name, const char *part,
		     size_t given, size_t needed)
{
	if (given == needed)
		return 0;
	return tetra_fail(ctx, -EINVAL, "%s's %s: %zu bytes given, %zu needed",
			  name, part, given, needed);
}

static int fail_no_key(struct tetrasec *ctx, enum tetra_field_id field)
{
	if (field == TETRA_NO_FIELD)
		return tetra_fail(ctx, -EINVAL, "no held key given");
	return tetra_fail(ctx, -EINVAL, "%s: no key given",
			  tetra_fields[field].name);
}

static int prepare_alg(struct tetrasec *ctx, struct tetra_op *op,
		       const struct tetra_alg *alg,
		       const struct tetrasec_step *step)
{
	bool has_key = op->keys[0].from, has_second = op->keys[1].from;
	size_t output_size = tetra_rest_size(&alg->digest);

	if (alg->halves && !has_key && !has_second)
		return tetra_fail(ctx, -EINVAL, "%s", alg->flagged);
	if (!has_key && !alg->halves)
		return fail_no_key(ctx, alg->key.role);
	if (!has_second && alg->message.key_size && !alg->halves)
		return fail_no_key(ctx, alg->message.role);
	if (step->hold && !alg->digest.role)
		return tetra_fail(ctx, -EINVAL,
				  "%s yields no key that can be held",
				  alg->name);

	op->message_size = tetra_rest_size(&alg->message);
	/* A caller who is after the key may do without the rest. */
	if (step->output || !alg->digest.key_size)
		op->output_size = output_size;
	if (step->message_size == op->message_size &&
	    step->output_size == op->output_size)
		return 0;
	if (tetra_check_size(ctx, alg->name, "message", step->message_size,
			     op->message_size))
		return -EINVAL;
	return tetra_check_size(ctx, alg->name, "output", step->output_size,
				op->output_size);
}

static int prepare_generator(struct tetrasec *ctx, struct tetra_job *job,
			     struct tetra_op *op,
			     const struct tetrasec_step *step)
{
	const struct tetra_ksg *ksg = tetra_ksg_of(op->number);
	size_t iv_size = sizeof(struct tetrasec_iv);
	int err = tetra_check_allowed(ctx, ksg);

	if (err)
		return err;
	if (!op->keys[0].from)
		return fail_no_key(ctx, ksg->role);
	if (tetra_check_range(ctx, "mode", step->mode, 0, TETRASEC_MODE_TB6))
		return -EINVAL;
	if (!tetra_ksg_has_mode(ksg, step->mode))
		return tetra_fail_unknown(ctx, "generator in this mode",
					  tetra_text_of(ksg->name));
	if (tetra_ksg_has_raw_iv(ksg, step->mode))
		iv_size = TETRASEC_RAW_IV_SIZE;
	if (tetra_check_size(ctx, ksg->name, "IV", step->message_size, iv_size))
		return -EINVAL;
	if (step->output_size > TEA_MAX_BYTES)
		return tetra_fail(
			ctx, -EINVAL,
			"%zu bytes asked for, but one IV gives at most %d, the longest slot",
			step->output_size, TEA_MAX_BYTES);
	op->mode = step->mode;
	op->message_size = tetra_ksg_iv_size(ksg, op->mode);
	op->output_size = step->output_size;
	job->has_secrets = true;
	return 0;
}

static int prepare_verb(struct tetrasec *ctx, struct tetra_op *op,
			const struct tetrasec_step *step)
{
	const struct tetra_verb *verb = tetra_verb_of(op->number);
	size_t i, wrapped = sizeof(struct tetrasec_wrapped);

	if (verb->flags & TETRA_TAKES_ROLE) {
		struct tetra_text role = tetra_text_of(step->role);

		op->role = tetra_field_find(role.start, role.len);
		if (!tetra_is_role(op->role))
			return tetra_fail_unknown(ctx, "role", role);
	}
	for (i = 0; i < ARRAY_SIZE(op->keys); i++) {
		bool bytes = verb->wants[i] == TETRA_WANTS_BYTES;

		if (verb->wants[i] && !op->keys[i].from)
			return fail_no_key(ctx,
					   bytes ? op->role : TETRA_NO_FIELD);
		if (bytes && op->keys[i].from == TETRASEC_FROM_HELD) {
			op->keys[i].from = TETRASEC_FROM_BYTES;
			op->keys[i].size = tetra_fields[op->role].size;
		}
	}
	if (verb->flags & TETRA_TAKES_WRAPPED)
		op->message_size = TETRASEC_WRAPPED_SIZE;
	if (verb->flags & TETRA_GIVES_WRAPPED)
		op->output_size = TETRASEC_WRAPPED_SIZE;
	if (tetra_check_size(ctx, verb->name, "message", step->message_size,
			     op->message_size ? wrapped : 0))
		return -EINVAL;
	return tetra_check_size(ctx, verb->name, "output", step->output_size,
				op->output_size ? wrapped : 0);
}

/* Returns the homes of the key in all rows. A row says later whether it is bytes. */
static unsigned int prepare_key(const struct tetra_job *job,
				struct tetra_operand *operand,
				const struct tetrasec_key *key, u32 from)
{
	unsigned int homes = 0;
	size_t row, nr_rows;

	if (from) {
		operand->from = TETRASEC_FROM_STEP;
		/* The check of the chain refuses a step that is not an earlier one. */
		if (from > job->chain.nr_links) {
			operand->step = TETRASEC_MAX_STEPS;
			return 0;
		}
		operand->step = from - 1;
		return job->step_homes[from - 1];
	}
	if (!key)
		return 0;
	operand->from = TETRASEC_FROM_HELD;
	nr_rows = tetra_job_at(job, key, 1) == key ? 1 : job->nr_rows;
	for (row = 0; row < nr_rows; row++) {
		u64 id = tetra_id_of(tetra_job_at(job, key, row));

		if (id)
			homes |= tetra_home_of(id);
	}
	return homes;
}

static int prepare_policy(struct tetrasec *ctx, struct tetra_op *op,
			  const struct tetrasec_hold *hold)
{
	struct tetra_text list;

	if (hold->allow) {
		list = tetra_text_of(hold->allow);
		if (tetra_parse_allow(&list, &op->policy.allow))
			return tetra_fail_unknown(ctx, "algorithm to allow",
						  list);
		op->flags |= TETRASEC_STEP_ALLOW;
	}
	if (hold->release) {
		list = tetra_text_of(hold->release);
		if (tetra_parse_roles(&list, &op->policy.release))
			return tetra_fail_unknown(ctx, "role to release", list);
		op->flags |= TETRASEC_STEP_RELEASE;
	}
	return 0;
}

/* A line break would forge an entry of /proc/keys. */
static bool is_good_name(const char *name)
{
	size_t len;

	for (len = 0; name[len]; len++)
		if (tetra_is_control(name[len]))
			return false;
	return len && len < TETRASEC_DEV_NAME_SIZE;
}

/* Adds to @homes where the new key goes. A child follows a parent that is in no keyring. */
static int prepare_hold(struct tetrasec *ctx, struct tetra_job *job,
			struct tetra_op *op, const struct tetrasec_step *step,
			unsigned int *homes)
{
	const struct tetrasec_hold *hold = step->hold;

	if (hold->flags & ~HOLD_FLAGS)
		return tetra_fail(ctx, -EINVAL, "no such flag for a held key");
	if (hold->name && !is_good_name(hold->name))
		return tetra_fail(
			ctx, -EINVAL,
			"a key's name has 1 to %d bytes, and no control character",
			TETRASEC_DEV_NAME_SIZE - 1);
	if (prepare_policy(ctx, op, hold))
		return -EINVAL;
	op->timeout = hold->timeout;
	job->no_wait |= hold->flags & TETRASEC_HOLD_NO_WAIT;
	if (hold->flags & TETRASEC_HOLD_IN_PROCESS)
		*homes |= TETRA_IN_PROCESS;
	else if (hold->flags & TETRASEC_HOLD_TRANSIENT && step->result &&
		 !(*homes & TETRA_IN_PROCESS))
		*homes |= TETRA_ON_DEVICE;
	if (!step->result)
		return 0;
	if (*homes & ~TETRA_IN_KEYRING) {
		op->keep = TETRASEC_KEEP_TRANSIENT;
		return 0;
	}

	*homes |= TETRA_IN_KEYRING;
	op->keep = TETRASEC_KEEP_KEYRING;
	op->keyring = hold->keyring;
	op->name = hold->name;
	op->name_size = hold->name ? strlen(hold->name) : 0;
	if (hold->flags & TETRASEC_HOLD_REPLACE)
		op->flags |= TETRASEC_STEP_REPLACE;
	if (hold->keyring > 0)
		ctx->last_keyring = hold->keyring;
	return 0;
}

static int prepare_op(struct tetrasec *ctx, struct tetra_job *job,
		      struct tetra_op *op, const struct tetrasec_step *step)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	if (step->reserved || (step->key && step->key_from) ||
	    (step->second && step->second_from) ||
	    (step->message_size && !step->message) ||
	    (step->output_size && !step->output))
		return tetra_fail(
			ctx, -EINVAL,
			"%s: a key is given twice, a size has no pointer, or reserved is set",
			tetra_op_name(op->number));
	if (alg)
		return prepare_alg(ctx, op, alg, step);
	if (tetra_is_generator(op->number))
		return prepare_generator(ctx, job, op, step);
	return prepare_verb(ctx, op, step);
}

int tetra_prepare_step(struct tetrasec *ctx, struct tetra_job *job,
		       unsigned int number, const struct tetrasec_step *step)
{
	unsigned int homes, index = job->chain.nr_links;
	struct tetra_op *op = &job->links[index].op;
	int err;

	*op = (struct tetra_op){
		.number = number,
		.label_size = !!step->label,
		.output = job->output + job->output_size,
	};
	homes = prepare_key(job, &op->keys[0], step->key, step->key_from) |
		prepare_key(job, &op->keys[1], step->second, step->second_from);
	err = prepare_op(ctx, job, op, step);
	if (!err && step->hold)
		err = prepare_hold(ctx, job, op, step, &homes);
	if (err)
		return err;
	if (step->result && !step->hold) {
		op->keep = TETRASEC_KEEP_BYTES;
		job->has_secrets = true;
	}
	if (op->output_size > sizeof(job->output) - job->output_size)
		return tetra_fail(
			ctx, -EINVAL,
			"the steps of a row have more than %zu bytes of output",
			sizeof(job->output));

	job->output_size += op->output_size;
	job->steps[index] = step;
	job->step_homes[index] = homes;
	job->homes |= homes;
	job->chain.nr_links++;
	return 0;
}
