// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* All of a job that can differ from row to row. */
#include <stdio.h>
#include <tetrasec/wrap.h>

#include "core/alg/tb.h"
#include "core/held/wrapped.h"
#include "lib/backend/job.h"
#include "lib/error.h"
#include "lib/secret.h"

static_assert(TETRASEC_MAX_STEPS == TETRASEC_DEV_MAX_STEPS, "one limit");
static_assert(TETRASEC_MAX_LABEL == TETRA_MAX_LABEL, "one limit");
static_assert(TETRASEC_WRAPPED_SIZE == TETRA_WRAPPED_SIZE, "one format");
static_assert(TETRASEC_MAX_WRAPPED_SIZE == TETRA_MAX_WRAPPED_SIZE, "one limit");

/* The numbers of an IV, in the order of struct tetrasec_iv. */
enum {
	IV,
	CN,
	CC,
	LA,
	SSI,
	NR_NUMBERS
};

static const char *const number_names[] = { "iv", "cn", "cc", "la", "ssi" };

static const struct {
	enum tetra_field_id key;
	u8 bits[NR_NUMBERS];
} modes[] = {
	[TETRASEC_MODE_BARE] = { TETRA_ECK, { TEA_IV_BITS } },
	[TETRASEC_MODE_TB5] = { TETRA_CK, { TEA_IV_BITS, 12, 6, 14 } },
	[TETRASEC_MODE_TB6] = { TETRA_SCK, { TEA_IV_BITS, 16, [SSI] = 24 } },
};

int tetra_pack_iv(struct tetrasec *ctx, unsigned int mode,
		  const struct tetrasec_iv *iv, u8 packed[TETRA_MODE_IV_SIZE])
{
	const u32 numbers[] = { iv->iv, iv->cn, iv->cc, iv->la, iv->ssi };
	u32 cn = mode == TETRASEC_MODE_TB6 ? iv->cn % TETRA_DM_CARRIERS :
					     iv->cn;
	size_t i;

	for (i = 0; i < NR_NUMBERS; i++)
		if (numbers[i] >> modes[mode].bits[i])
			return tetra_check_range(
				ctx, number_names[i], numbers[i], 0,
				BIT_ULL(modes[mode].bits[i]) - 1);
	if (mode == TETRASEC_MODE_BARE) {
		tetra_put_be(packed, TETRA_BARE_IV_SIZE, iv->iv);
		return 0;
	}
	/* Only the top bit of an SSI lies beyond the low 64. */
	tetra_put_be(packed, 2, iv->ssi >> (64 - TETRA_IV_XSI_SHIFT));
	tetra_put_be(packed + 2, 8,
		     iv->iv | (u64)cn << TETRA_IV_CN_SHIFT |
			     (u64)iv->cc << TETRA_IV_CC_SHIFT |
			     (u64)iv->la << TETRA_IV_LA_SHIFT |
			     (u64)iv->ssi << TETRA_IV_XSI_SHIFT);
	return 0;
}

/* The field that a key given as bytes must fill, or 0 if it must be held. */
static enum tetra_field_id field_for(const struct tetra_op *op, size_t which,
				     size_t size)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	const struct tetra_ksg *ksg = alg ? NULL : tetra_ksg_of(op->number);

	if (alg && which)
		return alg->message.role;
	if (alg && alg->pair && size == tetra_fields[alg->pair].size)
		return alg->pair;
	if (alg)
		return alg->key.role;
	if (ksg && tetra_ksg_is_set_b(ksg))
		return ksg->role;
	if (ksg)
		return modes[op->mode].key;
	if (tetra_verb_of(op->number)->wants[which] == TETRA_WANTS_BYTES)
		return op->role;
	return 0;
}

static int load_key(struct tetrasec *ctx, struct tetra_job *job,
		    struct tetra_op *op, size_t which,
		    const struct tetrasec_key *key)
{
	struct tetra_operand *operand = &op->keys[which];
	enum tetra_field_id field;

	operand->id = tetra_id_of(key);
	if (operand->id && op->role && !job->from_source &&
	    tetra_verb_of(op->number)->wants[which] == TETRA_WANTS_BYTES)
		return tetra_fail(ctx, -EINVAL,
				  "%s: the key is held already; give its bytes",
				  tetra_fields[op->role].name);
	if (operand->id) {
		operand->from = TETRASEC_FROM_HELD;
		return 0;
	}
	field = field_for(op, which, key->size);
	if (!field)
		return tetra_fail(ctx, -EINVAL, "no held key given");
	if (tetra_check_key(ctx, tetra_fields[field].name, key,
			    tetra_fields[field].size))
		return -EINVAL;
	operand->from = TETRASEC_FROM_BYTES;
	operand->bytes = key->bytes;
	operand->size = key->size;
	job->has_secrets = true;
	return 0;
}

static int load_label(struct tetrasec *ctx, struct tetra_op *op,
		      const char *label)
{
	size_t len = strnlen(label, TETRA_MAX_LABEL + 1);

	if (len > TETRA_MAX_LABEL)
		return tetra_fail(ctx, -EINVAL, "a label has at most %d bytes",
				  TETRA_MAX_LABEL);
	op->label = (const u8 *)label;
	op->label_size = len;
	return 0;
}

static int load_wrapped(struct tetrasec *ctx, struct tetra_op *op,
			const struct tetrasec_wrapped *wrapped)
{
	if (!wrapped->size || wrapped->size > sizeof(wrapped->bytes))
		return tetra_fail(ctx, -EINVAL,
				  "wrapped: %u bytes given, %d needed",
				  wrapped->size, TETRA_WRAPPED_SIZE);
	op->message = wrapped->bytes;
	op->message_size = wrapped->size;
	return 0;
}

static int make_up_name(struct tetrasec *ctx, struct tetra_op *op,
			char name[32])
{
	u64 random;
	int err = tetra_random(ctx, &random, sizeof(random));

	if (err)
		return err;
	op->name = name;
	op->name_size = snprintf(name, 32, "tetrasec-%016llx",
				 (unsigned long long)random);
	return 0;
}

static int load_message(struct tetrasec *ctx, struct tetra_op *op,
			const void *message, u8 *iv)
{
	if (tetra_alg_of(op->number)) {
		op->message = message;
		return 0;
	}
	if (!tetra_is_generator(op->number))
		return load_wrapped(ctx, op, message);
	if (tetra_ksg_has_raw_iv(tetra_ksg_of(op->number), op->mode)) {
		op->message = message;
		return 0;
	}
	op->message = iv;
	return tetra_pack_iv(ctx, op->mode, message, iv);
}

static int load_step(struct tetrasec *ctx, struct tetra_job *job, size_t index,
		     size_t row, union tetra_step_room *room)
{
	const struct tetrasec_step *step = job->steps[index];
	struct tetra_op *op = &job->chain.links[index].op;
	int err = 0;

	if (step->key)
		err = load_key(ctx, job, op, 0,
			       tetra_job_at(job, step->key, row));
	if (!err && step->second)
		err = load_key(ctx, job, op, 1,
			       tetra_job_at(job, step->second, row));
	if (!err && step->message_size)
		err = load_message(ctx, op,
				   tetra_job_at(job, step->message, row),
				   room->iv);
	if (!err && step->label)
		err = load_label(ctx, op, tetra_job_at(job, step->label, row));
	if (!err && op->keep == TETRASEC_KEEP_KEYRING && !step->hold->name)
		err = make_up_name(ctx, op, room->name);
	return err;
}

int tetra_job_load_into(struct tetrasec *ctx, struct tetra_job *job, size_t row,
			union tetra_step_room *room)
{
	size_t i;

	for (i = 0; i < job->chain.nr_links; i++) {
		int err = load_step(ctx, job, i, row, &room[i]);

		if (err) {
			job->explained = true;
			return err;
		}
	}
	return 0;
}

static void store_output(const struct tetra_op *op, void *output)
{
	struct tetrasec_wrapped *wrapped = output;

	if (op->number != TETRASEC_OP_WRAP &&
	    op->number != TETRASEC_OP_REWRAP) {
		memcpy(output, op->output, op->output_size);
		return;
	}
	memcpy(wrapped->bytes, op->output, op->output_size);
	wrapped->size = op->output_size;
}

static void store_key(const struct tetra_link *link, struct tetrasec_key *key)
{
	const struct tetra_slot *made = &link->slots[TETRA_MADE];

	if (tetra_op_holds(&link->op)) {
		tetra_set_id(key, made->id);
		return;
	}
	key->serial = 0;
	key->size = made->held.size;
	memcpy(key->bytes, made->held.bytes, sizeof(key->bytes));
}

void tetra_job_store(struct tetra_job *job)
{
	size_t i, row = job->done++;

	for (i = 0; i < job->chain.nr_links; i++) {
		const struct tetrasec_step *step = job->steps[i];
		const struct tetra_link *link = &job->chain.links[i];

		if (link->op.output_size)
			store_output(&link->op,
				     tetra_job_at(job, step->output, row));
		if (link->op.keep)
			store_key(link, tetra_job_at(job, step->result, row));
	}
}
