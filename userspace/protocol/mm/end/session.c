// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Session keys: EN 300 392-7 clauses 4.1 and 4.2, and TS 104 053-4. */
#include "protocol/mm/end/session.h"

static bool is_taa2(const struct tetrasec_mm *mm)
{
	return mm->protocol == TETRASEC_MM_TAA2;
}

static bool modifies(const struct tetrasec_mm *mm)
{
	return tetra_is_visiting(mm) && tetra_has_key(&mm->secrets.gckx0);
}

void tetra_session_borrow(struct tetrasec_mm *mm, struct tetrasec_key *secret,
			  const struct tetrasec_key *key)
{
	/* Destroying bytes also closes the sockets that have them. */
	if (secret->size)
		tetrasec_key_destroy(mm->ctx, secret);
	memzero_explicit(secret, sizeof(*secret));
	if (key)
		tetra_borrow_key(secret, key);
}

void tetra_session_forget(struct tetrasec_mm *mm)
{
	struct tetra_secrets *secrets = &mm->secrets;

	tetra_session_borrow(mm, &secrets->k, NULL);
	tetra_session_borrow(mm, &secrets->ks[0], NULL);
	tetra_session_borrow(mm, &secrets->ks[1], NULL);
	tetra_session_borrow(mm, &secrets->kso, NULL);
	tetra_session_borrow(mm, &secrets->gckx0, NULL);
}

bool tetra_session_can_answer(const struct tetrasec_mm *mm,
			      enum tetra_side side)
{
	return tetra_has_key(&mm->secrets.k) ||
	       tetra_has_key(&mm->secrets.ks[is_taa2(mm) ? 0 : side]);
}

static struct tetra_step_key derive(struct tetra_recipe *recipe,
				    const struct tetra_alg *alg,
				    struct tetra_step_key key,
				    const void *message)
{
	return tetra_recipe_add(recipe, alg, key, TETRA_NO_STEP_KEY, message,
				NULL);
}

/* A key for a visited network, by TA102 or TA103. */
static struct tetra_step_key modify(struct tetra_recipe *recipe,
				    const struct tetra_alg *alg,
				    struct tetra_step_key key)
{
	return tetra_recipe_add(recipe, alg, key,
				tetra_step_key(&recipe->mm->secrets.gckx0),
				recipe->visited_mni, NULL);
}

static void prove_taa2(struct tetra_recipe *recipe,
		       const struct tetra_challenges *challenges,
		       u8 *const res[2], u32 proven, struct tetra_yield *yield)
{
	const struct tetra_alg *const respond[] = { TETRA_ALG(ta15),
						    TETRA_ALG(ta23) };
	const struct tetrasec_mm *mm = recipe->mm;
	struct tetra_step_key pair = tetra_step_key(&mm->secrets.ks[0]);
	struct tetra_step_key dckx;
	int side;

	if (!res[0] && !res[1] && proven != TETRA_PROVEN_BOTH)
		return;
	if (!tetra_has_key(pair.key)) {
		pair = derive(recipe, TETRA_ALG(ta13),
			      tetra_step_key(&mm->secrets.k), challenges->rs);
		if (modifies(mm))
			pair = modify(recipe, TETRA_ALG(ta102), pair);
	}
	for (side = 0; side < 2; side++)
		if (res[side])
			tetra_recipe_add(recipe, respond[side], pair,
					 TETRA_NO_STEP_KEY,
					 challenges->rand[side], res[side]);
	if (proven != TETRA_PROVEN_BOTH)
		return;
	dckx = derive(recipe, TETRA_ALG(ta14), pair, challenges->rand);
	tetra_recipe_keep(recipe, dckx, &yield->dckx);
	if (mm->options[TETRASEC_MM_DCK_FROM_DCKX])
		tetra_recipe_keep(recipe,
				  derive(recipe, TETRA_ALG(ta106), dckx, NULL),
				  &yield->dck);
}

static void prove_taa1(struct tetra_recipe *recipe,
		       const struct tetra_challenges *challenges,
		       u8 *const res[2], u32 proven, struct tetra_yield *yield)
{
	const struct tetra_alg *const session[] = { TETRA_ALG(ta11),
						    TETRA_ALG(ta21) };
	const struct tetra_alg *const respond[] = { TETRA_ALG(ta12),
						    TETRA_ALG(ta22) };
	const struct tetra_secrets *secrets = &recipe->mm->secrets;
	struct tetra_step_key halves[2] = { 0 }, ks, made;
	int side;

	for (side = 0; side < 2; side++) {
		bool half = proven & tetra_proves(side);

		if (!half && !res[side])
			continue;
		ks = tetra_step_key(&secrets->ks[side]);
		if (!tetra_has_key(ks.key))
			ks = derive(recipe, session[side],
				    tetra_step_key(&secrets->k),
				    challenges->rs);
		made = tetra_recipe_add(
			recipe, half ? respond[side] : respond[side]->response,
			ks, TETRA_NO_STEP_KEY, challenges->rand[side],
			res[side]);
		if (half)
			halves[side] = made;
	}
	if (!proven)
		return;
	made = tetra_recipe_add(recipe, TETRA_ALG(tb4), halves[0], halves[1],
				NULL, NULL);
	tetra_recipe_keep(recipe, made, &yield->dck);
}

int tetra_session_prove(struct tetrasec_mm *mm,
			const struct tetra_challenges *challenges,
			u8 *const res[2], u32 proven, struct tetra_yield *yield)
{
	struct tetra_recipe recipe;
	int err;

	tetra_recipe_start(&recipe, mm);
	if (is_taa2(mm))
		prove_taa2(&recipe, challenges, res, proven, yield);
	else
		prove_taa1(&recipe, challenges, res, proven, yield);
	err = tetra_recipe_run(&recipe);
	/* The sizes are right, so this is TB4's refusal. */
	if (err == -EINVAL && proven && !is_taa2(mm))
		return -EDOM;
	return err;
}

static enum tetrasec_mm_result lacks(struct tetrasec_mm *mm, const char *text)
{
	tetra_fail(mm->ctx, -ENOKEY, "%s", text);
	return TETRASEC_MM_OTAR_REJECTED;
}

static enum tetrasec_mm_result cck_sealer(struct tetrasec_mm *mm, bool extended,
					  struct tetra_step_key *sealer)
{
	const struct tetra_entry *dck = tetra_store_by_age(
		&mm->store, extended ? TETRASEC_MM_DCKX : TETRASEC_MM_DCK,
		mm->store.serving, 0, 0);

	if (dck) {
		*sealer = tetra_step_key(&dck->key.key);
		return 0;
	}
	if (extended && !is_taa2(mm))
		return lacks(mm, "a CCKX needs a DCKX, and TAA1 gives a DCK");
	if (!extended && is_taa2(mm) && !mm->options[TETRASEC_MM_DCK_FROM_DCKX])
		return lacks(
			mm,
			"a CCK needs a DCK, and TAA2 gives a DCKX; seal a CCKX, or on bytes set TETRASEC_MM_DCK_FROM_DCKX at both ends");
	return lacks(
		mm, "a CCK needs a DCK, and a CCKX a DCKX; authenticate first");
}

static enum tetrasec_mm_result group_sealer(struct tetra_recipe *recipe,
					    bool extended, u32 version,
					    struct tetra_step_key *sealer)
{
	const struct tetrasec_mm_key name = {
		.type = extended ? TETRASEC_MM_GSKOX : TETRASEC_MM_GSKO,
		.version = version,
	};
	const struct tetra_entry *gsko =
		tetra_store_find(&recipe->mm->store, &name);

	if (!gsko) {
		lacks(recipe->mm,
		      "there is no GSKO or GSKOX to seal under; add one");
		return TETRASEC_MM_NO_SUCH_GSKO;
	}
	*sealer = tetra_step_key(&gsko->key.key);
	if (!extended)
		*sealer = derive(recipe, TETRA_ALG(tb7), *sealer, NULL);
	return 0;
}

/* KSOX, and from it KSOXv in a visited network, or KSO for a short key. */
static enum tetrasec_mm_result taa2_sealer(struct tetra_recipe *recipe,
					   bool extended, const u8 *rso,
					   struct tetra_step_key *sealer)
{
	struct tetrasec_mm *mm = recipe->mm;
	bool given = tetra_has_key(&mm->secrets.kso);
	bool modified = !given && modifies(mm);

	if (!extended && (modified || !mm->options[TETRASEC_MM_KSO_FROM_KSOX]))
		return lacks(
			mm,
			"TAA2 has a KSO only with TETRASEC_MM_KSO_FROM_KSOX, and no GCKX0");
	*sealer = tetra_step_key(&mm->secrets.kso);
	if (!given)
		*sealer = derive(recipe, TETRA_ALG(ta42),
				 tetra_step_key(&mm->secrets.k), rso);
	if (modified)
		*sealer = modify(recipe, TETRA_ALG(ta103), *sealer);
	if (!extended)
		*sealer = derive(recipe, TETRA_ALG(ta104), *sealer, NULL);
	return 0;
}

enum tetrasec_mm_result tetra_session_sealer(
	struct tetra_recipe *recipe, enum tetrasec_mm_key_type type,
	const struct tetrasec_mm_sealed *how, struct tetra_step_key *sealer)
{
	struct tetrasec_mm *mm = recipe->mm;
	const struct tetra_secrets *secrets = &mm->secrets;
	bool extended = tetra_is_extended(type);

	if (tetra_kind_of(type) == TETRASEC_MM_CCK)
		return cck_sealer(mm, extended, sealer);
	if (how->flags & TETRASEC_MM_UNDER_GSKO)
		return group_sealer(recipe, extended, how->gsko_vn, sealer);
	if (!tetra_has_key(&secrets->k) && !tetra_has_key(&secrets->kso))
		return lacks(mm, "this end has no key to seal under; set one");
	if (is_taa2(mm))
		return taa2_sealer(recipe, extended, how->rso, sealer);
	if (extended)
		return lacks(mm, "an extended key needs TAA2, or a GSKOX");
	*sealer = tetra_step_key(&secrets->kso);
	if (!tetra_has_key(&secrets->kso))
		*sealer = derive(recipe, TETRA_ALG(ta41),
				 tetra_step_key(&secrets->k), how->rso);
	return 0;
}
