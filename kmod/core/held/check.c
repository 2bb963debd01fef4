// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The rules for held keys, numbered as in docs/wrapped-keys.md. They keep a
 * program that can use a key from reading it, or any other of its domain.
 */
#include "core/alg/ksg.h"
#include "core/held/check.h"

#define ROLE TETRA_ROLE
#define ALL_RIGHTS (~0ULL)
#define REKEYING_KEYS (ROLE(KSO) | ROLE(KSOX) | ROLE(KSOXV))

/*
 * A sealing key of one of @roles can be worked out from any of @from. One that
 * is not here, the DCK, always can: with RSO equal to RS, a TA51 of zeros under
 * that KSO shows nine of its ten bytes.
 */
static const struct {
	u64 roles, from;
} worked_out[] = {
	{ REKEYING_KEYS,
	  REKEYING_KEYS | ROLE(K) | ROLE(K2) | ROLE(KS) | ROLE(KS_PRIME) },
	{ ROLE(DCKX), ROLE(DCKX) | ROLE(K2) | ROLE(KS_PAIR) },
	{ ROLE(EGSKO), ROLE(EGSKO) | ROLE(GSKO) },
	{ ROLE(GSKOX), ROLE(GSKOX) },
};

static bool in_domain(const struct tetra_held *key)
{
	return key && key->flags & TETRASEC_FACT_DOMAIN;
}

static bool share_domain(const struct tetra_held *a, const struct tetra_held *b)
{
	return in_domain(a) && in_domain(b) &&
	       !tetra_diff(a->domain, b->domain, sizeof(a->domain));
}

/* Rule 1: whether @key may leave the kernel at all, wrapped or sealed. */
static int check_may_leave(const struct tetra_held *key,
			   struct tetra_refusal *why)
{
	if (key->role == TETRA_KEK)
		return tetra_refuse(why, TETRA_KEK_STAYS, key, 0, 0);
	if (!in_domain(key))
		return tetra_refuse(why, TETRA_NO_DOMAIN, key, 0, 0);
	return 0;
}

/* Rule 4: nobody who may use @sealer can open what it seals. */
static int check_dead_end(const struct tetra_held *sealer,
			  const struct tetra_held *sealed,
			  struct tetra_refusal *why)
{
	u64 unseals = sealer->origins.allow & tetra_unseal_ops;
	u64 from = 0;
	size_t i;

	if (unseals)
		return tetra_refuse(why, TETRA_CAN_UNSEAL, sealer, unseals, 0);
	if (sealed->policy.release & BIT_ULL(sealed->role))
		return 0;
	for (i = 0; i < ARRAY_SIZE(worked_out); i++) {
		if (!(worked_out[i].roles & BIT_ULL(sealer->role)))
			continue;
		from = sealer->origins.release & worked_out[i].from;
		if (!from)
			return 0;
	}
	return tetra_refuse(why, TETRA_CAN_BE_WORKED_OUT, sealer, 0, from);
}

/* Whether @key may stand as @field of the algorithm or generator of @op. */
static int check_input(const struct tetra_op *op, const struct tetra_held *key,
		       unsigned int field, struct tetra_refusal *why)
{
	if (key->role != field &&
	    !tetra_role_fits(key->role, field, tetra_alg_of(op->number)))
		return tetra_refuse(why, TETRA_WRONG_ROLE, key, 0,
				    BIT_ULL(field));
	return tetra_check_within(key, BIT_ULL(op->number), 0, why);
}

/* An ECK gives away the key that it comes from, so that must be released. */
static int check_exposed(const struct tetra_alg *alg,
			 const struct tetra_held *key,
			 struct tetra_refusal *why)
{
	int err = tetra_check_within(key, 0, BIT_ULL(key->role), why);

	if (!err && key->size != alg->key.size)
		return tetra_refuse(why, TETRA_WRONG_ROLE, key, 0,
				    BIT_ULL(alg->key.role));
	return err;
}

static int check_inputs(const struct tetra_op *op, const struct tetra_alg *alg,
			struct tetra_refusal *why)
{
	const struct tetra_held *key = op->keys[0].held;
	const struct tetra_held *second = op->keys[1].held;
	bool seals = second && alg->flags & TETRA_SEAL;
	unsigned int field = alg->key.role;
	int err = 0;

	if (seals)
		err = check_may_leave(second, why);
	/* A half that stands alone may be either. */
	if (key && alg->halves && !op->keys[1].from &&
	    key->role == alg->message.role)
		field = key->role;
	if (!err && key)
		err = check_input(op, key, field, why);
	if (!err && second)
		err = check_input(op, second, alg->message.role, why);
	if (err || !seals)
		return err;

	/* Rule 3. The sealed key's own policy has been checked above. */
	if (!share_domain(key, second))
		return tetra_refuse(why, TETRA_OTHER_DOMAIN, second, 0, 0);
	return check_dead_end(key, second, why);
}

/* Gives @made the policy that @op asks for, and @unasked for a half that it leaves out. */
static void start_policy(const struct tetra_op *op, struct tetra_held *made,
			 u64 unasked)
{
	made->policy = op->policy;
	if (!(op->flags & TETRASEC_STEP_ALLOW)) {
		made->policy.allow = unasked;
		if (made->role != TETRA_KEK)
			made->policy.allow &= ~TETRA_PERMISSIONS;
	}
	if (!(op->flags & TETRASEC_STEP_RELEASE))
		made->policy.release = unasked;
}

/* Rule 5: @made gets no right that @parent lacks, and no later expiry. */
static int cap_by(const struct tetra_op *op, struct tetra_held *made,
		  const struct tetra_held *parent, struct tetra_refusal *why)
{
	u64 release = op->policy.release;

	if (op->keep == TETRASEC_KEEP_BYTES)
		release |= BIT_ULL(made->role);
	if (release & ROLE(KEK))
		return tetra_refuse(why, TETRA_KEK_STAYS, parent, 0, 0);
	made->policy.allow &= parent->policy.allow;
	made->policy.release &= parent->policy.release;
	if (parent->expiry && (!made->expiry || parent->expiry < made->expiry))
		made->expiry = parent->expiry;
	return tetra_check_within(parent, op->policy.allow, release, why);
}

static void join_domain(struct tetra_held *made, const struct tetra_held *of)
{
	made->flags |= TETRASEC_FACT_DOMAIN;
	memcpy(made->domain, of->domain, sizeof(made->domain));
}

/* Rule 1: a derived key is in a domain only if all that it comes from is. */
static void derive_domain(const struct tetra_op *op, struct tetra_held *made)
{
	const struct tetra_operand *key = op->keys, *second = key + 1;

	/* One half of DCK may be left out. */
	if (!key->from)
		key = second;
	if (!second->from)
		second = key;
	if (share_domain(key->held, second->held))
		join_domain(made, key->held);
}

static int check_derived(const struct tetra_op *op, struct tetra_held *made,
			 struct tetra_refusal *why)
{
	size_t i;

	/* With no held parent there is no policy to inherit. */
	if (op->keys[0].held || op->keys[1].held)
		start_policy(op, made, ALL_RIGHTS);
	else
		start_policy(op, made, 0);
	for (i = 0; i < ARRAY_SIZE(op->keys); i++) {
		const struct tetra_held *parent = op->keys[i].held;
		int err;

		if (!parent)
			continue;
		err = cap_by(op, made, parent, why);
		if (err)
			return err;
		made->origins.allow |= parent->origins.allow;
		made->origins.release |= parent->origins.release;
	}
	derive_domain(op, made);
	/* An inherited policy is what the parents share, which has passed already. */
	if (!op->flags)
		return 0;
	return tetra_check_policy(made, why);
}

static int check_alg(const struct tetra_op *op, const struct tetra_alg *alg,
		     struct tetra_held *made, struct tetra_refusal *why)
{
	const struct tetra_operand *key = op->keys;
	int err;

	made->role = alg->digest.role;
	made->size = alg->digest.key_size;
	if (alg->pair && key->size != alg->key.size) {
		made->role = alg->pair;
		made->size = tetra_fields[alg->pair].size;
	}
	if (!key->held && !op->keys[1].held && !tetra_op_holds(op) &&
	    !op->flags) {
		made->flags = TETRA_FACT_CLEAR;
		return 0;
	}
	if (key->held && made->size && !made->role) {
		made->flags = TETRA_FACT_CLEAR;
		return check_exposed(alg, key->held, why);
	}
	err = check_inputs(op, alg, why);
	if (err || !made->size)
		return err;
	return check_derived(op, made, why);
}

static int check_add(const struct tetra_op *op, struct tetra_held *made,
		     struct tetra_refusal *why)
{
	made->role = op->role;
	made->size = tetra_fields[op->role].size;
	start_policy(op, made, 0);
	made->origins = made->policy;
	if (made->role == TETRA_KEK)
		made->flags = TETRASEC_FACT_DOMAIN;
	/* A caller who wants the bytes back must have released the key's own role. */
	return cap_by(op, made, made, why);
}

/* Rule 2: enrolling and generating are the only ways into a domain. */
static int check_entry(const struct tetra_op *op, struct tetra_held *made,
		       struct tetra_refusal *why)
{
	const struct tetra_held *kek = op->keys[0].held;
	int err;

	made->role = op->role;
	made->size = tetra_fields[op->role].size;
	if (made->role == TETRA_KEK)
		return tetra_refuse(why, TETRA_KEK_STAYS, made, 0, 0);
	start_policy(op, made, ALL_RIGHTS);
	err = cap_by(op, made, kek, why);
	made->origins = made->policy;
	/* Rule 4: a key that is shown as it enters is no dead end, whatever it asks. */
	if (op->keep == TETRASEC_KEEP_BYTES)
		made->origins.release |= BIT_ULL(made->role);
	join_domain(made, kek);
	return err;
}

static int check_narrow(const struct tetra_op *op, struct tetra_held *made,
			struct tetra_refusal *why)
{
	const struct tetra_held *parent = op->keys[0].held;

	*made = *parent;
	start_policy(op, made, ALL_RIGHTS);
	return cap_by(op, made, parent, why);
}

static int check_unwrap(const struct tetra_op *op, struct tetra_held *made,
			struct tetra_refusal *why)
{
	struct tetra_policy stored = made->policy;
	int err = cap_by(op, made, made, why);

	if (err)
		return err;
	made->flags |= TETRASEC_FACT_LABELLED;
	made->label = op->label;
	made->label_size = op->label_size;
	start_policy(op, made, ALL_RIGHTS);
	made->policy.allow &= stored.allow;
	made->policy.release &= stored.release;
	return cap_by(op, made, op->keys[0].held, why);
}

static int check_wrap(const struct tetra_op *op, struct tetra_refusal *why)
{
	const struct tetra_held *key = op->keys[0].held;
	int err = check_may_leave(key, why);

	if (err || !(key->flags & TETRASEC_FACT_LABELLED))
		return err;
	if (key->label_size != op->label_size ||
	    (key->label_size && !key->label) ||
	    tetra_diff(key->label, op->label, op->label_size))
		return tetra_refuse(why, TETRA_OTHER_LABEL, key, 0, 0);
	return 0;
}

/* Rule 2: a key keeps its policy and its origins, so the new kek must cap them. */
static int check_rewrap(const struct tetra_op *op,
			const struct tetra_held *moved,
			struct tetra_refusal *why)
{
	const struct tetra_held *to = op->keys[1].held;
	u64 allow = moved->policy.allow & ~(to->policy.allow | tetra_auth_ops);
	u64 release = moved->policy.release & ~to->policy.release;

	if (allow || release)
		return tetra_refuse(why, TETRA_NARROWER_KEK, to, allow,
				    release);
	return 0;
}

int tetra_op_check_keks(const struct tetra_op *op, struct tetra_refusal *why)
{
	const struct tetra_verb *verb = tetra_verb_of(op->number);
	/* The second kek is the one that a key is rewrapped for. */
	const u64 needs[] = { op->number < 64 ? BIT_ULL(op->number) : 0,
			      TETRA_ALLOW(ENROL) };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(needs); i++) {
		const struct tetra_held *kek = op->keys[i].held;
		int err;

		if (verb->wants[i] != TETRA_WANTS_KEK)
			continue;
		if (kek->role != TETRA_KEK)
			return tetra_refuse(why, TETRA_WRONG_ROLE, kek, 0,
					    ROLE(KEK));
		err = tetra_check_within(kek, needs[i], 0, why);
		if (err)
			return err;
	}
	return 0;
}

static int check_verb(const struct tetra_op *op, struct tetra_held *made,
		      struct tetra_refusal *why)
{
	int err = tetra_op_check_keks(op, why);

	if (err)
		return err;
	switch (op->number) {
	case TETRASEC_OP_WRAP:
		return check_wrap(op, why);
	case TETRASEC_OP_REWRAP:
		return check_rewrap(op, made, why);
	case TETRASEC_OP_ADD:
		err = check_add(op, made, why);
		break;
	case TETRASEC_OP_NARROW:
		err = check_narrow(op, made, why);
		break;
	case TETRASEC_OP_UNWRAP:
		err = check_unwrap(op, made, why);
		break;
	default:
		err = check_entry(op, made, why);
	}
	if (err)
		return err;
	return tetra_check_policy(made, why);
}

int tetra_op_check(const struct tetra_op *op, struct tetra_held *made,
		   struct tetra_refusal *why)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	const struct tetra_held *key = op->keys[0].held;

	if (alg)
		return check_alg(op, alg, made, why);
	if (!tetra_is_generator(op->number))
		return check_verb(op, made, why);
	if (!key)
		return 0;
	return check_input(op, key, tetra_ksg_of(op->number)->role, why);
}
