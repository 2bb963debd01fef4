// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A station, and what it takes over from trunked mode: clauses 6.3 and 7. */
#include <stdlib.h>

#include <tetrasec/mm.h>

#include "lib/secret.h"
#include "protocol/dmo/header.h"
#include "protocol/dmo/station.h"

int tetrasec_dmo_new(struct tetrasec *ctx, struct tetrasec_dmo **dmo)
{
	struct tetrasec_dmo *made = calloc(1, sizeof(*made));

	if (!made)
		return tetra_fail_system(ctx, -ENOMEM, "make a station");
	made->ctx = ctx;
	tetra_store_init(&made->store, ctx);
	*dmo = made;
	return 0;
}

struct tetra_dmo_set *tetra_dmo_find_set(const struct tetrasec_dmo *dmo,
					 u32 mni)
{
	struct tetra_dmo_set *set = dmo->sets;

	while (set && set->mni != mni)
		set = set->next;
	return set;
}

int tetra_dmo_make_set(struct tetrasec_dmo *dmo, u32 mni,
		       struct tetra_dmo_set **set)
{
	if (tetra_check_range(dmo->ctx, "mni", mni, 0, TETRASEC_DMO_OPEN_MNI))
		return -EINVAL;
	*set = tetra_dmo_find_set(dmo, mni);
	if (*set)
		return 0;
	*set = calloc(1, sizeof(**set));
	if (!*set) {
		tetra_fail_system(dmo->ctx, -ENOMEM, "make an SCK set");
		return -ENOMEM;
	}
	(*set)->mni = mni;
	(*set)->next = dmo->sets;
	dmo->sets = *set;
	return 0;
}

static void free_sets(struct tetrasec_dmo *dmo)
{
	struct tetra_dmo_set *set;

	while ((set = dmo->sets)) {
		dmo->sets = set->next;
		free(set->entries);
		free(set);
	}
	tetra_store_free(&dmo->store);
}

void tetrasec_dmo_free(struct tetrasec_dmo *dmo)
{
	if (!dmo)
		return;
	free_sets(dmo);
	tetrasec_wipe(dmo, sizeof(*dmo));
	free(dmo);
}

int tetrasec_dmo_set_generator(struct tetrasec_dmo *dmo, uint32_t ksg,
			       const char *name)
{
	return tetra_generators_set(dmo->ctx, &dmo->generators, ksg, name, NULL,
				    NULL);
}

int tetrasec_dmo_set_generator_fn(struct tetrasec_dmo *dmo, uint32_t ksg,
				  tetrasec_dmo_generator_fn *fn, void *arg)
{
	return tetra_generators_set(dmo->ctx, &dmo->generators, ksg, NULL, fn,
				    arg);
}

int tetrasec_dmo_apply_tb6(struct tetrasec_dmo *dmo, uint32_t ksg)
{
	struct tetra_generator *generator;

	if (tetra_check_range(dmo->ctx, "ksg", ksg, 0, TETRA_NR_KSGS - 1))
		return -EINVAL;
	generator = &dmo->generators.by_number[ksg];
	if (!*generator->name && !generator->fn)
		return tetra_fail(
			dmo->ctx, -ENOENT,
			"KSG %u has no operator's generator; supply one first",
			ksg);
	generator->takes_eck = true;
	return 0;
}

void tetrasec_dmo_set_random(struct tetrasec_dmo *dmo,
			     int (*random)(void *arg, void *bytes, size_t size),
			     void *arg)
{
	dmo->random = random;
	dmo->random_arg = arg;
}

int tetra_dmo_random_tvp(struct tetrasec_dmo *dmo, u32 *tvp)
{
	u8 bytes[4];
	int err;

	if (dmo->random)
		err = dmo->random(dmo->random_arg, bytes, sizeof(bytes));
	else
		err = tetra_random(dmo->ctx, bytes, sizeof(bytes));
	if (err)
		return tetra_fail_system(dmo->ctx, err < 0 ? err : -EIO,
					 "choose a random TVP");
	*tvp = tetra_get_be(bytes, sizeof(bytes)) & TETRA_DMO_TVP_MASK;
	return 0;
}

static void update_state(struct tetrasec_dmo *dmo)
{
	int equipment, subscription;

	if (!dmo->mm || dmo->state == TETRASEC_MM_PERMANENTLY_DISABLED)
		return;
	equipment = tetrasec_mm_get(dmo->mm, TETRASEC_MM_EQUIPMENT_STATE);
	subscription = tetrasec_mm_get(dmo->mm, TETRASEC_MM_SUBSCRIPTION_STATE);
	dmo->state = equipment > subscription ? equipment : subscription;

	/* Nothing can use the keys again. */
	if (dmo->state == TETRASEC_MM_PERMANENTLY_DISABLED) {
		free_sets(dmo);
		tetrasec_wipe(&dmo->trunked_sck, sizeof(dmo->trunked_sck));
	}
}

void tetrasec_dmo_follow(struct tetrasec_dmo *dmo, const struct tetrasec_mm *mm)
{
	update_state(dmo);
	dmo->mm = mm;
	update_state(dmo);
}

int tetra_dmo_check_enabled(struct tetrasec_dmo *dmo)
{
	const char *how = "temporarily";

	update_state(dmo);
	if (dmo->state == TETRASEC_MM_ENABLED)
		return 0;
	if (dmo->state == TETRASEC_MM_PERMANENTLY_DISABLED)
		how = "permanently";
	return tetra_fail(dmo->ctx, -ESHUTDOWN,
			  "the radio is %s disabled, in direct mode too", how);
}
