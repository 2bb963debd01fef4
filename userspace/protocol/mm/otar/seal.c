// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The seal of each type of key: clauses 4.2.2 to 4.2.5. */
#include "protocol/mm/otar/seal.h"

#include "protocol/mm/end/session.h"

#define VERSION_SIZE 2

static const struct {
	const struct tetra_alg *seal, *unseal;
} algs[] = {
	[TETRASEC_MM_CCK] = { TETRA_ALG(ta31), TETRA_ALG(ta32) },
	[TETRASEC_MM_SCK] = { TETRA_ALG(ta51), TETRA_ALG(ta52) },
	[TETRASEC_MM_GCK] = { TETRA_ALG(ta81), TETRA_ALG(ta82) },
	[TETRASEC_MM_GSKO] = { TETRA_ALG(ta91), TETRA_ALG(ta92) },
	[TETRASEC_MM_CCKX] = { TETRA_ALG(ta33), TETRA_ALG(ta34) },
	[TETRASEC_MM_SCKX] = { TETRA_ALG(ta53), TETRA_ALG(ta54) },
	[TETRASEC_MM_GCKX] = { TETRA_ALG(ta83), TETRA_ALG(ta84) },
	[TETRASEC_MM_GSKOX] = { TETRA_ALG(ta93), TETRA_ALG(ta94) },
};

/* SCKs and GCKs have their number in the seal, and other keys have none. */
static size_t number_size(enum tetrasec_mm_key_type type)
{
	return tetra_rest_size(&algs[type].unseal->digest);
}

int tetra_check_seal(struct tetrasec_mm *mm, enum tetrasec_mm_key_type type,
		     const struct tetrasec_mm_sealed *sealed)
{
	const struct tetra_key_kind *kind = &tetra_key_kinds[type];

	if (!kind->sealed_size)
		return tetra_fail(mm->ctx, -EINVAL, "a %s is never sealed",
				  kind->name);
	if (sealed->flags & TETRASEC_MM_UNDER_GSKO && !tetra_is_numbered(type))
		return tetra_fail(mm->ctx, -EINVAL,
				  "a %s is never sealed under a GSKO",
				  kind->name);
	if (sealed->size != kind->sealed_size)
		return tetra_fail(mm->ctx, -EINVAL,
				  "a sealed %s has %u bytes, not %u",
				  kind->name, kind->sealed_size, sealed->size);
	return tetra_mm_check_flags(mm, sealed->flags, TETRASEC_MM_UNDER_GSKO);
}

/* Picks the GSKO or the RSO. */
static int choose_sealer(struct tetrasec_mm *mm, enum tetrasec_mm_key_type type,
			 struct tetrasec_mm_sealed *how)
{
	enum tetrasec_mm_key_type gsko_type = TETRASEC_MM_GSKO;
	const struct tetra_entry *gsko;

	if (tetra_is_extended(type))
		gsko_type = TETRASEC_MM_GSKOX;
	if (tetra_kind_of(type) == TETRASEC_MM_CCK)
		return 0;
	if (how->flags & TETRASEC_MM_UNDER_GSKO) {
		gsko = tetra_store_by_age(&mm->store, gsko_type,
					  mm->store.serving, 0, 0);
		how->gsko_vn = gsko ? gsko->key.version : 0;
		return 0;
	}
	if (!tetra_has_key(&mm->secrets.kso))
		return tetra_mm_random(mm, how->rso, sizeof(how->rso));
	memcpy(how->rso, mm->secrets.rso, sizeof(how->rso));
	return 0;
}

static int seal(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key,
		struct tetrasec_mm_sealed *sealed)
{
	const struct tetra_key_kind *kind = &tetra_key_kinds[key->type];
	struct tetra_step_key sealer;
	struct tetra_recipe recipe;
	u8 message[2 * VERSION_SIZE];

	tetra_recipe_start(&recipe, mm);
	if (tetra_session_sealer(&recipe, key->type, sealed, &sealer))
		return -ENOKEY;
	if (tetra_check_key(mm->ctx, kind->name, &key->key, kind->size))
		return -EINVAL;
	tetra_put_be(message, VERSION_SIZE, key->version);
	tetra_put_be(message + VERSION_SIZE, number_size(key->type),
		     key->number);
	tetra_recipe_add(&recipe, algs[key->type].seal, sealer,
			 tetra_step_key(&key->key), message, sealed->bytes);
	return tetra_recipe_run(&recipe);
}

int tetra_batch_seal(struct tetrasec_mm *mm, struct tetra_batch *batch,
		     const struct tetrasec_mm_key *keys, u32 flags)
{
	enum tetrasec_mm_key_type type = batch->keys->type;
	struct tetrasec_mm_sealed how = {
		.flags = flags,
		.size = tetra_key_kinds[type].sealed_size,
	};
	int err = tetra_check_seal(mm, type, &how);
	size_t i;

	if (!err)
		err = choose_sealer(mm, type, &how);
	for (i = 0; !err && i < batch->nr_keys; i++) {
		batch->sealed[i] = how;
		err = seal(mm, &keys[i], &batch->sealed[i]);
	}
	return err;
}

static int unseal(struct tetrasec_mm *mm,
		  const struct tetrasec_mm_sealed *sealed,
		  struct tetrasec_mm_key *key)
{
	u8 message[TETRASEC_SEALED_GSKOX_SIZE + VERSION_SIZE], number[2];
	size_t size = number_size(key->type);
	struct tetra_step_key sealer, made;
	struct tetra_recipe recipe;
	int err;

	tetra_recipe_start(&recipe, mm);
	key->result = tetra_session_sealer(&recipe, key->type, sealed, &sealer);
	if (key->result)
		return 0;
	memcpy(message, sealed->bytes, sealed->size);
	tetra_put_be(message + sealed->size, VERSION_SIZE, key->version);
	made = tetra_recipe_add(&recipe, algs[key->type].unseal, sealer,
				TETRA_NO_STEP_KEY, message,
				size ? number : NULL);
	tetra_recipe_keep(&recipe, made, &key->key);
	err = tetra_recipe_run(&recipe);
	if (err == -EBADMSG) {
		key->result = TETRASEC_MM_FAILED_TO_DECRYPT;
		return 0;
	}
	if (!err && size && tetra_get_be(number, size) != key->number)
		key->result = TETRASEC_MM_WRONG_NUMBER;
	return err;
}

int tetra_batch_unseal(struct tetrasec_mm *mm, struct tetra_batch *batch)
{
	size_t i;
	int err;

	for (i = 0; i < batch->nr_keys; i++) {
		struct tetrasec_mm_key *key = &batch->keys[i];

		err = tetra_check_seal(mm, key->type, &batch->sealed[i]);
		if (!err && !key->result)
			err = unseal(mm, &batch->sealed[i], key);
		if (err)
			return err;
	}
	return 0;
}
