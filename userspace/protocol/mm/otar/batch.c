// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A member of an item is about one key, and any other about all of them. */
#include "protocol/mm/otar/batch.h"

/* Table A.85 gives each type two sub-types, in each direction. */
static const u8 first_subtype[] = {
	[TETRASEC_MM_CCK] = 0,
	[TETRASEC_MM_SCK] = 2,
	[TETRASEC_MM_GCK] = 4,
	[TETRASEC_MM_GSKO] = 8,
};

enum tetrasec_mm_key_type tetra_otar_type(const struct tetra_input *in)
{
	enum tetrasec_mm_key_type type = TETRASEC_MM_GSKO;

	while (type > TETRASEC_MM_CCK && first_subtype[type] > in->pdu.subtype)
		type--;
	return type;
}

enum tetra_mm_pdu_id tetra_otar_id(enum tetrasec_mm_key_type type,
				   enum tetra_otar_verb verb)
{
	static const enum tetra_mm_pdu_id of_cck[] = {
		[TETRA_OTAR_DEMAND] = TETRA_U_CCK_DEMAND,
		[TETRA_OTAR_PROVIDE] = TETRA_D_CCK_PROVIDE,
		[TETRA_OTAR_RESULT] = TETRA_U_CCK_RESULT,
		[TETRA_OTAR_REJECT] = TETRA_D_CCK_PROVIDE + 1,
	};

	/* Table A.85 names a CCK Reject, but no table lays it out. */
	if (type == TETRASEC_MM_CCK && verb == TETRA_OTAR_REJECT)
		return TETRA_D_CCK_PROVIDE;
	return of_cck[verb] + first_subtype[type];
}

/* Clauses 4.2.2.0 and 4.5.3.0 for a GCK, and 4.5.13.0 for a GSKO. */
bool tetra_is_misaddressed(const struct tetrasec_mm *mm,
			   const struct tetrasec_mm_key *key)
{
	if (!key->mni)
		return false;
	if (tetra_kind_of(key->type) == TETRASEC_MM_GSKO)
		return tetra_is_visiting(mm) &&
		       !mm->options[TETRASEC_MM_RELAYED_GSKO];
	return tetra_kind_of(key->type) == TETRASEC_MM_GCK;
}

int tetra_batch_name(struct tetrasec_mm *mm, struct tetra_batch *batch,
		     const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	const struct tetrasec_mm_key *first = batch->keys;
	size_t i;
	int err;

	memset(batch, 0, sizeof(*batch));
	if (!nr_keys || nr_keys > TETRASEC_MM_MAX_KEYS)
		return tetra_fail(mm->ctx, -EINVAL,
				  "a PDU has 1 to %d keys, not %zu",
				  TETRASEC_MM_MAX_KEYS, nr_keys);
	batch->nr_keys = nr_keys;
	for (i = 0; i < nr_keys; i++) {
		struct tetrasec_mm_key *key = &batch->keys[i];

		err = tetra_mm_name(mm, &keys[i], key);
		if (err)
			return err;
		key->flags &= ~TETRASEC_MM_KEY_NO_KSG;
		if (key->type != first->type || key->mni != first->mni ||
		    key->ksg != first->ksg)
			return tetra_fail(
				mm->ctx, -EINVAL,
				"the keys of one PDU share their type, mni and ksg");
	}
	if (first->type == TETRASEC_MM_DCK || tetra_is_extended(first->type))
		return tetra_fail(mm->ctx, -EOPNOTSUPP,
				  "no PDU here carries a %s",
				  tetra_key_kinds[first->type].name);
	if (!tetra_is_misaddressed(mm, first))
		return 0;
	if (first->type == TETRASEC_MM_GCK)
		return tetra_fail(
			mm->ctx, -EINVAL,
			"a GCK in a PDU is the serving network's, so it has no mni");
	return tetra_fail(
		mm->ctx, -EINVAL,
		"a visited network deals only in its own GSKO, unless TETRASEC_MM_RELAYED_GSKO is set");
}

static void read_keys(struct tetra_batch *batch, enum tetrasec_mm_key_type type,
		      const struct tetra_otar_pdu *in, size_t nr_keys)
{
	size_t i;

	memset(batch, 0, sizeof(*batch));
	batch->nr_keys = nr_keys;
	for (i = 0; i < ARRAY_SIZE(batch->keys); i++) {
		const struct tetra_key_item *item = &in->keys[i];
		struct tetrasec_mm_sealed *sealed = &batch->sealed[i];

		batch->keys[i] = (struct tetrasec_mm_key){
			.type = type,
			.number = item->number,
			.version = item->version,
			.gssi = item->by_group ? item->gssi : in->gssi,
			.ksg = in->ksg,
			.flags = item->dmo ? TETRASEC_MM_KEY_DMO : 0,
			.result = item->result,
			.current_version = item->current_version,
			.areas = in->areas,
		};
		sealed->flags = in->under_gsko ? TETRASEC_MM_UNDER_GSKO : 0;
		sealed->gsko_vn = in->gsko_vn;
		sealed->size = sizeof(item->sealed);
		memcpy(sealed->rso, in->rso, sizeof(in->rso));
		memcpy(sealed->bytes, item->sealed, sizeof(item->sealed));
	}
}

/* Table A.94 has no KSG number, so that is the one of the registration. */
static void infer_ksg(const struct tetrasec_mm *mm, struct tetrasec_mm_key *key)
{
	u32 supported = mm->options[TETRASEC_MM_KSGS];

	if (mm->options[TETRASEC_MM_KSG] >= 0 ||
	    __builtin_popcount(supported) == 1)
		key->ksg = tetra_mm_ksg(mm);
	else
		key->flags |= TETRASEC_MM_KEY_NO_KSG;
}

void tetra_batch_read_information(const struct tetrasec_mm *mm,
				  struct tetra_batch *batch,
				  enum tetrasec_mm_key_type type,
				  const struct tetra_otar_pdu *in)
{
	struct tetrasec_mm_key *keys = batch->keys;

	read_keys(batch, type, in, 1 + in->has_future);
	if (in->first_is_future)
		keys[0].flags = TETRASEC_MM_KEY_FUTURE;
	keys[1].flags = TETRASEC_MM_KEY_FUTURE;
	if (type == TETRASEC_MM_SCK) {
		infer_ksg(mm, &keys[0]);
		infer_ksg(mm, &keys[1]);
	} else if (in->provided) {
		keys[1].version =
			(u16)(keys[0].version +
			      mm->options[TETRASEC_MM_FUTURE_CCK_STEP]);
	}
}

void tetra_batch_read(const struct tetrasec_mm *mm, struct tetra_batch *batch,
		      const struct tetra_input *in)
{
	enum tetrasec_mm_key_type type = tetra_otar_type(in);
	const struct tetra_otar_pdu *otar = &in->pdu.otar;
	size_t i;

	if (type == TETRASEC_MM_CCK)
		tetra_batch_read_information(mm, batch, type, otar);
	else
		read_keys(batch, type, otar,
			  tetra_is_numbered(type) ? otar->count : 1);
	for (i = 0;
	     i < otar->nr_groups && batch->nr_keys < ARRAY_SIZE(batch->keys);
	     i++)
		batch->keys[batch->nr_keys++].gssi = otar->groups[i];
	for (i = 0; i < ARRAY_SIZE(batch->keys); i++)
		batch->keys[i].mni = tetra_mm_network(mm, in->pdu.mni);
	batch->clear = tetra_came_in_clear(mm, in);
}

void tetra_batch_write(const struct tetra_batch *batch,
		       struct tetra_otar_pdu *out)
{
	const struct tetrasec_mm_key *first = batch->keys;
	size_t i;

	for (i = 0; i < batch->nr_keys; i++) {
		const struct tetrasec_mm_key *key = &batch->keys[i];

		out->keys[i] = (struct tetra_key_item){
			.number = key->number,
			.version = key->version,
			.gssi = key->gssi,
			.result = key->result,
			.current_version = key->current_version,
			.dmo = key->flags & TETRASEC_MM_KEY_DMO,
			.by_group = key->gssi,
		};
		memcpy(out->keys[i].sealed, batch->sealed[i].bytes,
		       sizeof(out->keys[i].sealed));
	}
	out->count = batch->nr_keys;
	out->has_future = batch->nr_keys > 1;
	out->first_is_future = first->flags & TETRASEC_MM_KEY_FUTURE;
	out->areas = first->areas;
	out->ksg = first->ksg;
	out->gssi = first->gssi;
	out->has_gssi = first->gssi;
	out->under_gsko = batch->sealed->flags & TETRASEC_MM_UNDER_GSKO;
	out->gsko_vn = batch->sealed->gsko_vn;
	memcpy(out->rso, batch->sealed->rso, sizeof(out->rso));
}

void tetra_batch_write_pdu(const struct tetrasec_mm *mm,
			   const struct tetra_batch *batch,
			   struct tetra_mm_pdu *out)
{
	memset(out, 0, sizeof(*out));
	tetra_batch_write(batch, &out->otar);
	if (batch->keys->type != TETRASEC_MM_GCK)
		tetra_mm_put_mni(mm, out, batch->keys->mni);
}
