// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Building the steps for tetrasec_chain(). */
#include "protocol/mm/end/recipe.h"

#include <keyutils.h>

struct tetrasec_hold tetra_mm_lasting_hold(const struct tetrasec_mm *mm)
{
	struct tetrasec_hold hold = { 0 };

	if (mm->options[TETRASEC_MM_TRANSIENT])
		hold.flags = TETRASEC_HOLD_TRANSIENT;
	else
		hold.keyring = mm->options[TETRASEC_MM_KEYRING];
	if (mm->options[TETRASEC_MM_NO_WAIT])
		hold.flags |= TETRASEC_HOLD_NO_WAIT;
	return hold;
}

void tetra_recipe_start(struct tetra_recipe *recipe, struct tetrasec_mm *mm)
{
	recipe->mm = mm;
	recipe->nr_steps = 0;
	recipe->overflowed = false;
	recipe->lasting = tetra_mm_lasting_hold(mm);
	recipe->passing = (struct tetrasec_hold){
		.keyring = KEY_SPEC_THREAD_KEYRING,
		.flags = TETRASEC_HOLD_NO_WAIT,
	};
	tetra_put_be(recipe->visited_mni, sizeof(recipe->visited_mni),
		     mm->store.serving);
}

struct tetra_step_key tetra_recipe_add(struct tetra_recipe *recipe,
				       const struct tetra_alg *alg,
				       struct tetra_step_key key,
				       struct tetra_step_key second,
				       const void *message, void *output)
{
	bool held = key.held || second.held;
	struct tetrasec_step *step;

	if (recipe->nr_steps == ARRAY_SIZE(recipe->steps)) {
		recipe->overflowed = true;
		return TETRA_NO_STEP_KEY;
	}
	step = &recipe->steps[recipe->nr_steps++];
	*step = (struct tetrasec_step){
		.operation = alg->name,
		.key = key.key,
		.key_from = key.from,
		.second = second.key,
		.second_from = second.from,
		.message = message,
		.message_size = tetra_rest_size(&alg->message),
		.output = output,
		.output_size = output ? tetra_rest_size(&alg->digest) : 0,
	};
	/* Without the device, a step's key passes through a keyring. */
	if (held && alg->digest.key_size &&
	    recipe->mm->options[TETRASEC_MM_NO_WAIT])
		step->hold = &recipe->passing;
	return (struct tetra_step_key){ NULL, recipe->nr_steps, held };
}

void tetra_recipe_keep(struct tetra_recipe *recipe, struct tetra_step_key made,
		       struct tetrasec_key *result)
{
	struct tetrasec_step *step;

	if (!made.from)
		return;
	step = &recipe->steps[made.from - 1];
	step->result = result;
	step->hold = made.held ? &recipe->lasting : NULL;
}

int tetra_recipe_run(struct tetra_recipe *recipe)
{
	struct tetrasec *ctx = recipe->mm->ctx;

	if (recipe->overflowed)
		return tetra_fail(ctx, -E2BIG, "a chain has too many steps");
	if (!recipe->nr_steps)
		return 0;
	return tetrasec_chain(ctx, recipe->steps, recipe->nr_steps,
			      sizeof(*recipe->steps));
}
