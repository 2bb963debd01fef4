/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The subscriber's key, and all that an end derives from it. */
#ifndef TETRA_MM_END_SESSION_H
#define TETRA_MM_END_SESSION_H

#include "protocol/mm/end/recipe.h"

/* Keeps a copy of the caller's @key, which may be NULL, in one of the secrets. */
void tetra_session_borrow(struct tetrasec_mm *mm, struct tetrasec_key *secret,
			  const struct tetrasec_key *key);
void tetra_session_forget(struct tetrasec_mm *mm);

/* Whether the end can work out the response to the challenge of @side. */
bool tetra_session_can_answer(const struct tetrasec_mm *mm,
			      enum tetra_side side);

/* Who is proven by answering the challenge of @side. */
static inline u32 tetra_proves(enum tetra_side side)
{
	if (side == TETRA_NETWORK_SIDE)
		return TETRASEC_MM_PROVEN_MOBILE;
	return TETRASEC_MM_PROVEN_NETWORK;
}

/**
 * tetra_session_prove() - work out responses and keys, in one chain
 * @mm: the end
 * @challenges: what they come from
 * @res: by side, where to put its response, or NULL
 * @proven: who is taken to be proven, for the keys; or 0 for no keys
 * @yield: receives those keys; under TAA2 only a mutual proof has any
 *
 * Return: 0; -EDOM if the DCK would be all zeros; or another error.
 */
int tetra_session_prove(struct tetrasec_mm *mm,
			const struct tetra_challenges *challenges,
			u8 *const res[2], u32 proven,
			struct tetra_yield *yield);

/*
 * Adds the steps for the key that seals keys of @type. Returns 0 or, with a text
 * in the context, the enum tetrasec_mm_result that says that this end has none.
 */
enum tetrasec_mm_result tetra_session_sealer(
	struct tetra_recipe *recipe, enum tetrasec_mm_key_type type,
	const struct tetrasec_mm_sealed *how, struct tetra_step_key *sealer);

#endif
