/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A chain of algorithms in the making. Session keys are only steps of one, so
 * they never outlive a call, and on the device a whole recipe is one system call.
 */
#ifndef TETRA_MM_END_RECIPE_H
#define TETRA_MM_END_RECIPE_H

#include <tetrasec/chain.h>

#include "core/alg/table.h"
#include "protocol/mm/end/end.h"

/* A key that the end has, or that step @from yields; zeros are no key. */
struct tetra_step_key {
	const struct tetrasec_key *key;
	u32 from;
	bool held;
};

#define TETRA_NO_STEP_KEY ((struct tetra_step_key){ 0 })

struct tetra_recipe {
	struct tetrasec_mm *mm;
	struct tetrasec_step steps[TETRASEC_MAX_STEPS];
	size_t nr_steps;
	bool overflowed;
	struct tetrasec_hold lasting, passing;
	u8 visited_mni[3];
};

static inline struct tetra_step_key
tetra_step_key(const struct tetrasec_key *key)
{
	return (struct tetra_step_key){ key, 0, key->serial != 0 };
}

/* How an end holds the keys that outlast a call. */
struct tetrasec_hold tetra_mm_lasting_hold(const struct tetrasec_mm *mm);

void tetra_recipe_start(struct tetra_recipe *recipe, struct tetrasec_mm *mm);

/*
 * Adds a step, and gives the key that it yields. @message is all of the
 * algorithm's but for @second, and @output all of its digest but for that key.
 */
struct tetra_step_key tetra_recipe_add(struct tetra_recipe *recipe,
				       const struct tetra_alg *alg,
				       struct tetra_step_key key,
				       struct tetra_step_key second,
				       const void *message, void *output);

/* Has the key of a step come out: held, if any that it comes from is. */
void tetra_recipe_keep(struct tetra_recipe *recipe, struct tetra_step_key made,
		       struct tetrasec_key *result);

int tetra_recipe_run(struct tetra_recipe *recipe);

#endif
