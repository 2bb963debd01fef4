// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sealing and unsealing each type of key: clauses 4.2.2 to 4.2.5. */
#include "protocol/otar.h"

/* SCKs and GCKs have their number in the seal, and take the second pair. */
static const struct {
	int (*seal)(struct tetrasec *ctx, const struct tetrasec_key *sealer,
		    const struct tetrasec_key *key, u32 version, u8 *sealed);
	int (*unseal)(struct tetrasec *ctx, const struct tetrasec_key *sealer,
		      const u8 *sealed, u32 version, struct tetrasec_key *key,
		      const struct tetrasec_hold *hold);
	typeof(tetrasec_ta51) *seal_numbered;
	typeof(tetrasec_ta52) *unseal_numbered;
} seals[] = {
	[TETRASEC_MM_CCK] = { tetrasec_ta31, tetrasec_ta32, NULL, NULL },
	[TETRASEC_MM_SCK] = { NULL, NULL, tetrasec_ta51, tetrasec_ta52 },
	[TETRASEC_MM_GCK] = { NULL, NULL, tetrasec_ta81, tetrasec_ta82 },
	[TETRASEC_MM_GSKO] = { tetrasec_ta91, tetrasec_ta92, NULL, NULL },
	[TETRASEC_MM_CCKX] = { tetrasec_ta33, tetrasec_ta34, NULL, NULL },
	[TETRASEC_MM_SCKX] = { NULL, NULL, tetrasec_ta53, tetrasec_ta54 },
	[TETRASEC_MM_GCKX] = { NULL, NULL, tetrasec_ta83, tetrasec_ta84 },
	[TETRASEC_MM_GSKOX] = { tetrasec_ta93, tetrasec_ta94, NULL, NULL },
};

static int check_way(struct tetrasec_mm *mm, enum tetrasec_mm_key_type type,
		     u32 flags)
{
	const struct tetra_key_kind *kind = &tetra_key_kinds[type];

	if (!kind->sealed_size)
		return tetra_fail(mm->ctx, -EINVAL, "a %s is never sealed",
				  kind->name);
	if (flags & TETRASEC_MM_UNDER_GSKO && !tetra_is_numbered(type))
		return tetra_fail(mm->ctx, -EINVAL,
				  "a %s is never sealed under a GSKO",
				  kind->name);
	return tetra_mm_check_flags(mm, flags, TETRASEC_MM_UNDER_GSKO);
}

/* Picks the GSKO or the RSO. */
static int choose_way(struct tetrasec_mm *mm, enum tetrasec_mm_key_type type,
		      struct tetrasec_mm_sealed *how)
{
	const struct tetrasec_mm_key *gsko;

	if (how->flags & TETRASEC_MM_UNDER_GSKO) {
		gsko = tetrasec_mm_find_key(mm,
					    tetra_is_extended(type) ?
						    TETRASEC_MM_GSKOX :
						    TETRASEC_MM_GSKO,
					    0, 0, 0);
		how->gsko_vn = gsko ? gsko->version : 0;
	} else if (tetra_kind_of(type) != TETRASEC_MM_CCK) {
		if (!tetra_has_key(&mm->kso))
			return tetra_mm_random(mm, how->rso, sizeof(how->rso));
		memcpy(how->rso, mm->rso, sizeof(how->rso));
	}
	return 0;
}

int tetra_batch_seal(struct tetrasec_mm *mm, struct tetra_batch *batch,
		     const struct tetrasec_mm_key *keys, u32 flags)
{
	enum tetrasec_mm_key_type type = batch->keys->type;
	struct tetrasec_mm_sealed how = {
		.flags = flags,
		.size = tetra_key_kinds[type].sealed_size,
	};
	const struct tetrasec_key *sealer;
	int err = check_way(mm, type, flags) ?: choose_way(mm, type, &how);
	size_t i;

	err = err ?: tetra_mm_sealer(mm, type, &how, &sealer);
	if (err > 0)
		return -ENOKEY;
	for (i = 0; !err && i < batch->nr_keys; i++) {
		const struct tetrasec_mm_key *key = &keys[i];
		u8 *bytes = batch->sealed[i].bytes;

		batch->sealed[i] = how;
		if (tetra_is_numbered(type))
			err = seals[type].seal_numbered(mm->ctx, sealer,
							&key->key, key->version,
							key->number, bytes);
		else
			err = seals[type].seal(mm->ctx, sealer, &key->key,
					       key->version, bytes);
	}
	return err;
}

int tetrasec_mm_seal(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key,
		     uint32_t flags, struct tetrasec_mm_sealed *sealed)
{
	struct tetra_batch batch = { .nr_keys = 1 };
	int err = tetra_mm_check(mm, TETRA_NEEDS_NETWORK | TETRA_NEEDS_TRUNKED);

	err = err ?: tetra_mm_name(mm, key, batch.keys);
	err = err ?: tetra_batch_seal(mm, &batch, key, flags);
	if (!err)
		*sealed = *batch.sealed;
	return tetra_mm_leave(mm, err);
}

static int unseal(struct tetrasec_mm *mm, const struct tetrasec_key *sealer,
		  const u8 *sealed, struct tetrasec_mm_key *key)
{
	const struct tetrasec_hold *how;
	struct tetrasec_hold hold;
	u32 number = key->number;
	int err;

	how = tetra_mm_lasting(mm, sealer->serial, &hold);
	if (tetra_is_numbered(key->type))
		err = seals[key->type].unseal_numbered(mm->ctx, sealer, sealed,
						       key->version, &key->key,
						       &number, how);
	else
		err = seals[key->type].unseal(mm->ctx, sealer, sealed,
					      key->version, &key->key, how);
	if (err == -EBADMSG)
		key->result = TETRASEC_MM_FAILED_TO_DECRYPT;
	else if (number != key->number)
		key->result = TETRASEC_MM_WRONG_NUMBER;
	return err == -EBADMSG ? 0 : err;
}

int tetra_batch_unseal(struct tetrasec_mm *mm, struct tetra_batch *batch)
{
	enum tetrasec_mm_key_type type = batch->keys->type;
	const struct tetra_key_kind *kind = &tetra_key_kinds[type];
	const struct tetrasec_mm_sealed *how = batch->sealed;
	const struct tetrasec_key *sealer = NULL;
	int lacking, err = check_way(mm, type, how->flags);
	size_t i;

	if (!err && how->size != kind->sealed_size)
		err = tetra_fail(mm->ctx, -EINVAL,
				 "a sealed %s has %u bytes, not %u", kind->name,
				 kind->sealed_size, how->size);
	lacking = err ?: tetra_mm_sealer(mm, type, how, &sealer);
	if (lacking < 0)
		return lacking;
	for (i = 0; !err && i < batch->nr_keys; i++) {
		struct tetrasec_mm_key *key = &batch->keys[i];

		key->result = key->result ?: (u32)lacking;
		if (!key->result)
			err = unseal(mm, sealer, batch->sealed[i].bytes, key);
	}
	return err;
}
