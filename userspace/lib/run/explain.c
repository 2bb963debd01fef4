// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The kernel refuses with one errno. To say why, read the facts of the keys and
 * rehearse the chain on them, which puts the same questions to the same code.
 */
#include <stdlib.h>

#include "lib/error.h"
#include "lib/run/explain.h"
#include "lib/run/refusal.h"

/* A held key as the rehearsal knows it: by its facts alone. @kin comes first. */
struct known_key {
	struct tetra_kin kin;
	struct tetra_facts facts;
	u64 id;
};

/* @chain comes first. The last of @keys is the one that a failed read is about. */
struct rehearsal {
	struct tetra_chain chain;
	struct tetrasec *ctx;
	const struct tetra_backend *backend;
	size_t nr_keys;
	struct known_key keys[2 * TETRASEC_MAX_STEPS];
};

static int get(struct tetra_chain *chain, u64 id, struct tetra_kin **kin)
{
	struct rehearsal *rehearsal = (struct rehearsal *)chain;
	struct known_key *known = &rehearsal->keys[rehearsal->nr_keys++];

	known->id = id;
	*kin = &known->kin;
	return rehearsal->backend->inspect(rehearsal->ctx, id, &known->facts);
}

static int read_facts(struct tetra_kin *kin, struct tetra_held *held)
{
	const struct tetra_facts *facts = &((struct known_key *)kin)->facts;

	*held = facts->held;
	/* No fact says what a key's label is, so none matches here. */
	held->label_size = 1;
	return facts->error;
}

static void put(struct tetra_kin *kin)
{
}

static int read_source(struct tetra_chain *chain, u64 id, u8 *bytes)
{
	return 0;
}

static const struct tetra_place facts_only = {
	.get = get,
	.read = read_facts,
	.put = put,
	.read_source = read_source,
};

static const char *name_of(struct rehearsal *rehearsal,
			   const struct tetra_held *key)
{
	struct tetra_chain *chain = &rehearsal->chain;
	unsigned int bit;

	for (bit = 0; bit < chain->nr_links * TETRA_NR_SLOTS; bit++) {
		struct tetra_slot *slot = tetra_chain_slot(chain, bit);
		struct known_key *known = (struct known_key *)slot->kin;

		if (&slot->held != key)
			continue;
		if (known && tetra_home_of(known->id) == TETRA_IN_KEYRING)
			return tetra_name_for(known->id, &known->facts);
		if (key->flags & TETRASEC_FACT_LABELLED && !known)
			return "the wrapped key";
	}
	return tetra_fields[key->role].name;
}

static int explain_key(struct rehearsal *rehearsal, const struct tetra_op *op,
		       int err)
{
	const struct tetra_chain *chain = &rehearsal->chain;
	struct known_key *last = rehearsal->keys;
	struct tetrasec *ctx = rehearsal->ctx;

	if (rehearsal->nr_keys)
		last += rehearsal->nr_keys - 1;
	/* A caller who may use a key need not be allowed to read its facts. */
	if (last->facts.error == -EACCES)
		return tetra_fail_named(ctx, err,
					tetra_name_for(last->id, &last->facts));
	if (last->facts.error)
		return tetra_fail_facts(ctx, last->id, &last->facts);
	if (err == -EKEYREJECTED && chain->why.reason)
		return tetra_fail_refusal(ctx, &chain->links[chain->failed].op,
					  &chain->why,
					  name_of(rehearsal, chain->why.key));
	if (err == -EKEYREJECTED)
		return tetra_fail(
			ctx, err,
			"the module refuses this; use a library and a module of one release");
	if (err == -EKEYEXPIRED && op->number == TETRASEC_OP_UNWRAP)
		return tetra_fail(
			ctx, err,
			"the wrapped key has expired, and nothing puts off an expiry (rule 5); enrol or generate a new one, or if the clock was wrongly ahead, import the kek again");
	if (op->keep == TETRASEC_KEEP_KEYRING || !rehearsal->nr_keys)
		return tetra_fail_keyring(ctx, err);
	return tetra_fail_named(ctx, err,
				tetra_name_for(last->id, &last->facts));
}

static int rehearse(struct tetrasec *ctx, const struct tetra_backend *backend,
		    struct tetra_job *job, int err)
{
	struct rehearsal *rehearsal = calloc(1, sizeof(*rehearsal));
	const struct tetra_op *op = &job->links[job->chain.failed].op;
	int ret;

	if (!rehearsal)
		return tetra_fail_system(ctx, err, "use the key");
	rehearsal->chain = (struct tetra_chain){
		.place = &facts_only,
		.links = job->links,
		.nr_links = job->chain.failed + 1,
	};
	rehearsal->ctx = ctx;
	rehearsal->backend = backend;

	ret = tetra_chain_run(&rehearsal->chain);
	if (err == -EBADMSG)
		ret = tetra_fail_wrapped(ctx, op->message, op->message_size,
					 ret ? NULL : op->keys[0].held);
	else
		ret = explain_key(rehearsal, op, err);
	tetra_chain_finish(&rehearsal->chain);
	memzero_explicit(rehearsal, sizeof(*rehearsal));
	free(rehearsal);
	return ret;
}

static int explain_invalid(struct tetrasec *ctx, const struct tetra_job *job,
			   const struct tetra_op *op)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	const u8 *id, *bytes = op->message;

	if (job->from_source)
		return tetra_fail(
			ctx, -EINVAL,
			"a kek comes only from a trusted or encrypted key of 32 bytes");
	if (op->number == TETRASEC_OP_WRAP &&
	    op->keys[0].from == TETRASEC_FROM_STEP)
		return tetra_fail(
			ctx, -EINVAL,
			"wrap needs a key that comes from a kek that is held");
	if (!alg)
		return tetra_fail(
			ctx, -EINVAL,
			"the module does not take this; load one as new as this library");

	tetra_for_each_field(id, &alg->message) {
		const struct tetra_field *field = &tetra_fields[*id];

		if (field->kind == TETRA_KIND_KEY)
			continue;
		if (field->bits % 8 &&
		    tetra_check_range(ctx, field->name,
				      tetra_get_be(bytes, field->size), 0,
				      BIT_ULL(field->bits) - 1))
			return -EINVAL;
		bytes += field->size;
	}
	if (alg->flagged)
		return tetra_fail(ctx, -EINVAL, "%s", alg->flagged);
	return tetra_fail(
		ctx, -EINVAL,
		"%s was given a key of the wrong size by an earlier step, or the module is older than this library",
		alg->name);
}

static int explain_generator(struct tetrasec *ctx, const struct tetra_ksg *ksg,
			     int err)
{
	if (!ksg)
		return tetra_fail_system(ctx, err, "use the kernel");
	if (err == -EADDRINUSE)
		return tetra_fail(
			ctx, err,
			"an operator's own %s is loaded, and wins over ours; only a new tetrasec_ksg_new() reaches it",
			ksg->name);
	if (!ksg->caveat)
		return tetra_fail_system(ctx, err, "use the kernel");
	return tetra_fail(
		ctx, err,
		"%s is off in the module, because it %s; load the module with allow_%s=1",
		ksg->title, ksg->caveat, ksg->word);
}

int tetra_explain(struct tetrasec *ctx, const struct tetra_backend *backend,
		  struct tetra_job *job, int err)
{
	const struct tetra_op *op = &job->links[job->chain.failed].op;
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	/* A back end may have gone on to load later rows. */
	if (job->nr_rows > 1 && tetra_job_load(ctx, job, job->done))
		return -EINVAL;
	switch (-err) {
	case EBADMSG:
		if (!alg)
			return rehearse(ctx, backend, job, err);
		return tetra_fail(
			ctx, err,
			"%s is manipulated, or was sealed under another key or version",
			tetra_fields[alg->message.fields[0]].name);
	case EINVAL:
		return explain_invalid(ctx, job, op);
	case EEXIST:
		return tetra_fail(
			ctx, err,
			"a held key is already named %s; revoke it, or choose another name",
			op->name);
	case EDQUOT:
		return tetra_fail(
			ctx, err,
			"the key quota is full; destroy keys that are done with, or raise kernel.keys.maxkeys and maxbytes");
	case ENOSPC:
		return tetra_fail(
			ctx, err,
			"there is no room for another transient key; destroy some, or raise the module's max_transient_keys");
	case E2BIG:
		return tetra_fail(
			ctx, -EKEYREJECTED,
			"a key may come from at most eight imported keys; derive it in fewer steps");
	case EOPNOTSUPP:
	case EADDRINUSE:
		return explain_generator(ctx, tetra_ksg_of(op->number), err);
	case ENOTDIR:
		return tetra_fail_keyring(ctx, err);
	default:
		if (tetra_is_key_error(err))
			return rehearse(ctx, backend, job, err);
		return err;
	}
}
