// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A chain, one step at a time. A step uses a template where that can give the
 * answer, and otherwise add_key(2). A key that only later steps need is put in
 * the thread's keyring until the row ends.
 *
 * A step leaves its key in its TETRA_MADE slot: as a serial, or else as bytes.
 */
#include <keyutils.h>
#include <stdio.h>

#include "core/held/check.h"
#include "core/held/run.h"
#include "lib/backend/afalg/add.h"
#include "lib/backend/afalg/keyring.h"
#include "lib/backend/afalg/sockets.h"
#include "lib/backend/afalg/steps.h"
#include "lib/error.h"

/* @op has each key as bytes or a serial. Wipe all this after use. */
struct step {
	struct tetrasec *ctx;
	struct tetra_job *job;
	struct tetra_op op;
	const struct tetra_alg *alg;
	struct tetra_slot *made;
	bool needed_later;
	struct tetrasec_key key;
	struct tetra_facts facts;
};

static bool is_held(const struct tetra_operand *key)
{
	return key->from == TETRASEC_FROM_HELD;
}

/* The step's key as a socket takes it; as bytes, @size of them from @offset on. */
static const struct tetrasec_key *socket_key(struct step *step, size_t offset,
					     size_t size)
{
	const struct tetra_operand *key = step->op.keys;

	if (is_held(key)) {
		step->key = (struct tetrasec_key){ .serial = (s32)key->id };
	} else {
		step->key = (struct tetrasec_key){ .size = size };
		memcpy(step->key.bytes, key->bytes + offset, size);
	}
	return &step->key;
}

/*
 * A payload or a description may have a key in it, and takes much stack. So the
 * job must wipe the stack further down when it ends.
 */
static void scrub_deeply(struct step *step)
{
	step->job->has_secrets = true;
	step->job->depth = TETRA_DEEP;
}

static int inspect(struct step *step, u64 id)
{
	int err;

	scrub_deeply(step);
	memset(&step->facts, 0, sizeof(step->facts));
	err = tetra_keyring_inspect(step->ctx, id, &step->facts);
	if (err)
		return err;
	return step->facts.error;
}

/* Takes the bytes of a held key whose role is released as the step's result. */
static int read_released(struct step *step, u64 id)
{
	int err = inspect(step, id);

	if (err)
		return err;
	step->made->held = step->facts.held;
	if (!step->facts.has_bytes)
		return -EKEYREJECTED;
	return 0;
}

static int run_generator(struct step *step)
{
	const struct tetra_op *op = &step->op;
	const struct tetra_ksg *ksg = tetra_ksg_of(op->number);
	char name[TETRA_NAME_SIZE];
	const struct tetra_bulk bulk = {
		.name = name,
		.key = socket_key(step, 0, tetra_ksg_key_size(ksg)),
		.iv = op->message,
		.iv_size = op->message_size,
		.in = memset(op->output, 0, op->output_size),
		.out = op->output,
		.size = op->output_size,
	};
	int err;

	if (op->mode == TETRA_MODE_BARE || tetra_ksg_is_set_b(ksg))
		snprintf(name, sizeof(name), "%s", ksg->name);
	else
		snprintf(name, sizeof(name), "%s(%s)",
			 op->mode == TETRA_MODE_TB5 ? "tb5" : "tb6", ksg->name);
	err = tetra_sockets_crypt(step->ctx, &bulk);
	if (err == -ENOENT && ksg->caveat)
		return -EOPNOTSUPP;
	return err;
}

static int run_template(struct step *step)
{
	const struct tetra_operand *key = step->op.keys, *second = key + 1;
	const struct tetra_alg *alg = step->alg;
	const struct tetra_part *part = &alg->digest;
	u8 message[TETRA_MAX_MESSAGE_SIZE], digest[TETRA_MAX_DIGEST_SIZE];
	struct tetra_held *made = &step->made->held;
	size_t done = 0;
	int err;

	if (second->from)
		memcpy(message, second->bytes, second->size);
	if (step->op.message_size)
		memcpy(message + alg->message.key_size, step->op.message,
		       step->op.message_size);
	/* A pair of keys takes two turns. */
	do {
		err = tetra_sockets_digest(
			step->ctx, alg, socket_key(step, done, alg->key.size),
			message, digest);
		if (err)
			break;
		memcpy(made->bytes + made->size, digest + part->key_offset,
		       part->key_size);
		made->size += part->key_size;
		done += alg->key.size;
	} while (!is_held(key) && done < key->size);

	if (!err && step->op.output_size)
		memcpy(step->op.output, digest + part->rest_offset,
		       step->op.output_size);
	memzero_explicit(message, sizeof(message));
	memzero_explicit(digest, sizeof(digest));
	return err;
}

/* What is only XOR has no template. A held key serves here if it is released. */
static int run_here(struct step *step)
{
	struct tetra_operand *key = step->op.keys;
	struct tetra_refusal why;
	int err;

	scrub_deeply(step);
	if (is_held(key)) {
		err = inspect(step, key->id);
		if (err)
			return err;
		key->held = &step->facts.held;
		key->bytes = key->held->bytes;
		key->size = key->held->size;
	}
	err = tetra_op_check(&step->op, &step->made->held, &why);
	if (err)
		return err;
	return tetra_op_run(&step->op, NULL, NULL, &step->made->held);
}

/* The least policy on @parent that stands in the way of nothing that is asked. */
static int choose_policy(struct step *step, struct tetra_held *parent)
{
	struct tetra_policy *policy = &parent->policy;
	struct tetra_op *op = &step->op;
	struct tetra_refusal why;

	*policy = (struct tetra_policy){ 0 };
	if (is_held(&op->keys[1])) {
		int err = inspect(step, op->keys[1].id);

		if (err)
			return err;
		*policy = step->facts.held.policy;
	} else {
		/* With no held parent there is no policy to inherit. */
		op->flags |= TETRASEC_STEP_ALLOW | TETRASEC_STEP_RELEASE;
	}
	if (op->flags & TETRASEC_STEP_ALLOW)
		policy->allow = op->policy.allow;
	if (op->flags & TETRASEC_STEP_RELEASE)
		policy->release = op->policy.release;
	policy->allow |= BIT_ULL(op->number);
	while (tetra_check_policy(parent, &why) &&
	       why.reason == TETRA_GIVES_AWAY)
		policy->release |= why.roles;
	return 0;
}

/*
 * A payload derives only from a held parent, so one that is bytes is imported
 * for the moment. Importing the result instead would lose its key number, and
 * destroying it would then stop the keys that were derived from it.
 */
static int borrow_parent(struct step *step, struct tetra_operand *key)
{
	const struct tetra_alg *alg = step->alg;
	struct tetra_held parent = {
		.role = key == step->op.keys ? alg->key.role :
					       alg->message.role,
	};
	int ret;

	if (key->size != tetra_fields[parent.role].size)
		parent.role = alg->pair;
	ret = choose_policy(step, &parent);
	if (ret)
		return ret;
	ret = tetra_add_key(step->ctx, &(struct tetra_op){
					       .number = TETRASEC_OP_ADD,
					       .role = parent.role,
					       .flags = TETRASEC_STEP_ALLOW |
							TETRASEC_STEP_RELEASE,
					       .keys = { *key },
					       .policy = parent.policy,
				       });
	if (ret > 0)
		*key = (struct tetra_operand){ .from = TETRASEC_FROM_HELD,
					       .id = ret };
	return ret;
}

/* Returns the serial of the key that the step yields. */
static int make_key(struct step *step)
{
	struct tetra_operand *keys = step->op.keys;
	int ret, borrowed = 0;

	if (step->job->has_secrets)
		scrub_deeply(step);
	if (step->alg && !is_held(keys) &&
	    !(step->alg->halves && is_held(keys + 1)))
		borrowed =
			borrow_parent(step, keys[0].from ? &keys[0] : &keys[1]);
	if (borrowed < 0)
		return borrowed;
	ret = tetra_add_key(step->ctx, &step->op);
	/* Destroying it would stop the new key too. */
	if (borrowed)
		keyctl_unlink(borrowed, KEY_SPEC_THREAD_KEYRING);
	return ret;
}

/* A derivation drops a response, and keeps a key number with the key. */
static int run_for_key(struct step *step)
{
	const struct tetra_alg *alg = step->alg;
	const struct tetra_op *op = &step->op;
	bool responds = alg && alg->response;
	int ret = 0;

	if (responds && op->output_size)
		ret = tetra_sockets_digest(step->ctx, alg->response,
					   socket_key(step, 0, alg->key.size),
					   op->message, op->output);
	if (!ret)
		ret = make_key(step);
	if (ret < 0)
		return ret;
	step->made->id = ret;
	ret = 0;
	if (op->keep == TETRASEC_KEEP_BYTES)
		ret = read_released(step, step->made->id);
	if (ret || responds || !op->output_size)
		return ret;
	ret = inspect(step, step->made->id);
	tetra_put_be(op->output, op->output_size, step->facts.held.number);
	return ret;
}

static int seal_held(struct step *step)
{
	int err;

	if (!is_held(step->op.keys))
		return -EKEYREJECTED;
	err = tetra_add_for_output(step->ctx, &step->op);
	/* A module from before there were domains takes this for a bad payload. */
	if (err == -EINVAL && !inspect(step, step->op.keys[1].id) &&
	    !(step->facts.held.flags & TETRASEC_FACT_DOMAIN))
		return -EKEYREJECTED;
	return err;
}

static int run_alg(struct step *step)
{
	const struct tetra_op *op = &step->op;
	const struct tetra_alg *alg = step->alg;
	bool key_held = is_held(op->keys), second_held = is_held(op->keys + 1);

	if (tetra_op_holds(op) || op->flags)
		return run_for_key(step);
	if (!key_held && !second_held) {
		if (alg->cipher)
			return run_template(step);
		return run_here(step);
	}
	if (!alg->digest.key_size) {
		if (second_held)
			return seal_held(step);
		return run_template(step);
	}
	if (!alg->digest.role)
		return run_here(step);
	/* A template shows its key, and takes neither a second held key nor a pair. */
	if (alg->cipher && !alg->pair && !second_held && op->keep &&
	    !step->needed_later)
		return run_template(step);
	return run_for_key(step);
}

static int run_step(struct step *step)
{
	const struct tetra_op *op = &step->op;

	if (!tetra_op_is_sound(op))
		return -EINVAL;
	if (step->alg)
		return run_alg(step);
	if (tetra_is_generator(op->number))
		return run_generator(step);
	if (!tetra_op_yields_key(op))
		return tetra_add_for_output(step->ctx, op);
	if (op->number == TETRASEC_OP_NARROW &&
	    op->keep == TETRASEC_KEEP_BYTES && !step->needed_later)
		return read_released(step, op->keys[0].id);
	return run_for_key(step);
}

static bool is_needed_later(const struct tetra_job *job, size_t index)
{
	size_t i, j;

	for (i = index + 1; i < job->chain.nr_links; i++)
		for (j = 0; j < ARRAY_SIZE(job->links[i].op.keys); j++)
			if (job->links[i].op.keys[j].from ==
				    TETRASEC_FROM_STEP &&
			    job->links[i].op.keys[j].step == index)
				return true;
	return false;
}

static void resolve(const struct tetra_job *job, struct tetra_operand *key)
{
	const struct tetra_slot *slot =
		&job->links[key->step].slots[TETRA_MADE];

	key->held = NULL;
	if (key->from != TETRASEC_FROM_STEP)
		return;
	*key = (struct tetra_operand){
		.from = slot->id ? TETRASEC_FROM_HELD : TETRASEC_FROM_BYTES,
		.size = slot->held.size,
		.id = slot->id,
		.bytes = slot->held.bytes,
	};
}

static int run_link(struct tetrasec *ctx, struct tetra_job *job, size_t index)
{
	struct tetra_link *link = &job->links[index];
	struct step step = {
		.ctx = ctx,
		.job = job,
		.op = link->op,
		.alg = tetra_alg_of(link->op.number),
		.made = memset(&link->slots[TETRA_MADE], 0, sizeof(*step.made)),
		.needed_later = is_needed_later(job, index),
	};
	int err;

	resolve(job, &step.op.keys[0]);
	resolve(job, &step.op.keys[1]);
	err = run_step(&step);
	memzero_explicit(&step.key, sizeof(step.key));
	memzero_explicit(&step.facts.held, sizeof(step.facts.held));
	return err;
}

/* Lets go of a key that was only for the row, or of any after an error. */
static void let_go(struct tetrasec *ctx, struct tetra_link *link, bool failed)
{
	struct tetrasec_key key = { .serial = (s32)link->slots[TETRA_MADE].id };

	if (!key.serial || (tetra_op_holds(&link->op) && !failed))
		return;
	tetra_sockets_forget(ctx->sockets, &key);
	if (tetra_op_holds(&link->op))
		tetra_keyring_end(ctx, key.serial, TETRASEC_END_DESTROY);
	else
		keyctl_unlink(key.serial, KEY_SPEC_THREAD_KEYRING);
}

static int run_row(struct tetrasec *ctx, struct tetra_job *job)
{
	int err = tetra_job_load(ctx, job, job->done);
	size_t count;

	for (count = 0; !err && count < job->chain.nr_links; count++) {
		job->chain.failed = count;
		err = run_link(ctx, job, count);
	}
	while (count--)
		let_go(ctx, &job->links[count], err);
	if (!err)
		tetra_job_store(job);
	return err;
}

int tetra_steps_run(struct tetrasec *ctx, struct tetra_job *job)
{
	int err = 0;

	job->depth = TETRA_THROUGH_SOCKET;
	while (!err && job->done < job->nr_rows)
		err = run_row(ctx, job);
	return err;
}
