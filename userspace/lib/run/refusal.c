// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rules have the numbers that docs/wrapped-keys.md and tetrasec(7) give them. */
#include <stdio.h>

#include "core/held/text/facts.h"
#include "core/held/wrapped.h"
#include "lib/error.h"
#include "lib/run/refusal.h"

#define refuse(ctx, ...) tetra_fail(ctx, -EKEYREJECTED, __VA_ARGS__)

const char *tetra_name_for(u64 id, struct tetra_facts *facts)
{
	if (*facts->name)
		return facts->name;
	if (tetra_home_of(id) == TETRA_ON_DEVICE)
		return "(transient)";
	if (tetra_home_of(id) == TETRA_IN_PROCESS)
		return "(in this process)";
	snprintf(facts->name, sizeof(facts->name), "%d", (s32)id);
	return facts->name;
}

int tetra_fail_facts(struct tetrasec *ctx, u64 id, struct tetra_facts *facts)
{
	bool is_there = *facts->name;
	const char *name = tetra_name_for(id, facts);

	if (facts->error == -EKEYREJECTED)
		return tetra_fail(ctx, -ENOKEY,
				  "key %s is not of the type tetra", name);
	if (facts->error == -EPROTO)
		return tetra_fail(
			ctx, -EPROTO,
			"cannot make sense of held key %s; use a library as new as the module",
			name);
	if (facts->error != -ENOKEY)
		return tetra_fail_named(ctx, facts->error, name);
	if (is_there)
		return tetra_fail(
			ctx, -ENOKEY,
			"held key %s comes from a key that was destroyed; add a new one",
			name);
	return tetra_fail(
		ctx, -ENOKEY,
		"held key %s was not found: it was destroyed or zeroised, or comes from a key that was; add a new one",
		name);
}

/* What a key in a domain adds to a refusal by its policy. */
static const char *rule_for(const struct tetra_op *op,
			    const struct tetra_refusal *why)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	if (!(why->key->flags & TETRASEC_FACT_DOMAIN))
		return "";
	if (why->allow & TETRA_PERMISSIONS && op->number < 64)
		return "; keys enter a domain only by a kek's permission (rule 2), so use a kek that has it";
	if (alg && alg->flags & TETRA_SEAL && why->key == op->keys[1].held)
		return "; a held key is sealed only if its own policy allows it (rule 3), so make one that does";
	return "; nothing widens a policy (rule 5), so ask for less or start from a key that has it";
}

static int refuse_by_policy(struct tetrasec *ctx, const struct tetra_op *op,
			    const struct tetra_refusal *why, const char *name,
			    const char *wanted)
{
	const struct tetra_held *key = why->key;
	const char *verb = "release", *list = "release",
		   *origin = "its policy has";
	char has[TETRA_MAX_SUMMARY];

	if (why->reason == TETRA_NOT_ALLOWED) {
		verb = "run";
		list = "allow";
		tetra_print_allow(has, key->policy.allow);
	} else {
		tetra_print_roles(has, key->policy.release);
	}
	/* The facts do not say how a key was made, but nothing derives these. */
	if ((key->role == TETRA_K2 || key->role == TETRA_K) &&
	    !(key->flags & TETRASEC_FACT_DOMAIN))
		origin = "it was imported with";
	return refuse(ctx, "%s may not %s %s; %s %s%s=%s%s", name, verb, wanted,
		      origin, *has ? "" : "an empty ", list, has,
		      rule_for(op, why));
}

static int refuse_seal(struct tetrasec *ctx, const struct tetra_op *op,
		       const struct tetra_refusal *why, const char *name,
		       const char *list)
{
	const char *sealed = tetra_fields[op->keys[1].held->role].name;

	if (why->reason == TETRA_OTHER_DOMAIN)
		return refuse(
			ctx,
			"%s is sealed only under a held key of its own domain (rule 3); derive the sealing key from one under the same kek",
			name);
	if (why->reason == TETRA_CAN_UNSEAL)
		return refuse(
			ctx,
			"%s is no dead end (rule 4): its origins allow %s, which could open the seal; enrol or generate its parent with no unsealing, as narrowing does not help",
			name, list);
	if (!why->roles)
		return refuse(
			ctx,
			"%s is no dead end (rule 4): a dck can always be worked out; seal only a key whose own policy releases %s",
			name, sealed);
	return refuse(
		ctx,
		"%s is no dead end (rule 4): it can be worked out from %s, which its origins release; enrol its parent without that, or seal only a key whose own policy releases %s",
		name, list, sealed);
}

int tetra_fail_refusal(struct tetrasec *ctx, const struct tetra_op *op,
		       const struct tetra_refusal *why, const char *name)
{
	const char *user = tetra_is_generator(op->number) ?
				   "a generator" :
				   tetra_op_name(op->number);
	const char *role = tetra_fields[why->key->role].name;
	char list[TETRA_MAX_SUMMARY];

	if (why->allow && why->reason != TETRA_GIVES_AWAY)
		tetra_print_allow(list, why->allow);
	else
		tetra_print_roles(list, why->roles);

	switch (why->reason) {
	case TETRA_WRONG_ROLE:
		return refuse(ctx,
			      "%s has the role %s; %s needs a key that fits %s",
			      name, role, user, list);
	case TETRA_NOT_ALLOWED:
	case TETRA_NOT_RELEASED:
		return refuse_by_policy(ctx, op, why, name, list);
	case TETRA_GIVES_AWAY:
		return refuse(
			ctx,
			"this policy also gives away %s, because %s; release that too, or allow less",
			list, why->because);
	case TETRA_TWO_GENERATORS:
		return refuse(
			ctx,
			"a key may drive only one generator; allow one of %s",
			list);
	case TETRA_ONLY_FOR_KEK:
		return refuse(
			ctx,
			"only a kek may allow %s (rule 2); leave that out of a %s's policy",
			list, role);
	case TETRA_KEK_STAYS:
		return refuse(
			ctx,
			"a kek is never wrapped, sealed, released or put under another (rule 1); import the same bytes where it is needed");
	case TETRA_NO_DOMAIN:
		return refuse(
			ctx,
			"%s: a held key is never %s unless it is in the domain of one kek (rule 1); enrol or generate it and all its parents under that kek%s",
			role,
			op->number == TETRASEC_OP_WRAP ? "wrapped" : "sealed",
			op->number == TETRASEC_OP_WRAP ? "" :
							 ", or give its bytes");
	case TETRA_OTHER_LABEL:
		return refuse(
			ctx,
			"%s was unwrapped, and is wrapped again only with its own label (rule 1); give that one",
			name);
	case TETRA_NARROWER_KEK:
		return refuse(
			ctx,
			"%s is narrower than the key, which may %s %s (rule 2); rewrap for a kek that has all of the key's policy",
			name, why->allow ? "run" : "release", list);
	default:
		return refuse_seal(ctx, op, why, name, list);
	}
}

int tetra_fail_wrapped(struct tetrasec *ctx, const u8 *wrapped, size_t size,
		       const struct tetra_held *kek)
{
	struct tetra_held stated = { 0 };

	if (*wrapped != TETRA_WRAPPED_VERSION)
		return tetra_fail(
			ctx, -EBADMSG,
			"the wrapped key has format version %u, and this release knows only version %d; it is damaged, or needs a later release",
			*wrapped, TETRA_WRAPPED_VERSION);
	if (size != TETRA_WRAPPED_SIZE)
		return tetra_fail(
			ctx, -EBADMSG,
			"the wrapped key is damaged: it has %zu bytes, and not %d",
			size, TETRA_WRAPPED_SIZE);
	if (!tetra_wrapped_facts(&stated, wrapped, size) && kek &&
	    memcmp(stated.domain, kek->domain, sizeof(stated.domain)))
		return tetra_fail(
			ctx, -EBADMSG,
			"the wrapped key is for another kek, or is damaged; give the kek of its domain");
	return tetra_fail(
		ctx, -EBADMSG,
		"the wrapped key has another label, or is damaged; give the label that it was wrapped with");
}
