// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rekeying at the network: EN 300 392-7 clauses 4.5.1 to 4.5.3 and 4.5.13. */
#include "protocol/otar.h"

#define NEEDS (TETRA_NEEDS_NETWORK | TETRA_NEEDS_TRUNKED)
#define ANSWER_FLAGS (TETRASEC_MM_ANSWER_IF_NEW | TETRASEC_MM_NO_ANSWER)
#define MAX_RETRY 64

/* Table A.84c. */
static int put_retry(struct tetrasec_mm *mm, struct tetra_draft *draft,
		     u32 hyperframes)
{
	if (hyperframes > MAX_RETRY || hyperframes & (hyperframes - 1))
		return tetra_fail(mm->ctx, -EINVAL,
				  "retry is 0 or a power of two to %d, not %u",
				  MAX_RETRY, hyperframes);
	tetra_draft_number(draft, "retry", __builtin_ffs(hyperframes));
	return 0;
}

static void put_sealed(struct tetra_draft *draft, const char *name,
		       const struct tetrasec_mm_sealed *sealed)
{
	tetra_draft_bytes(draft, name, sealed->bytes, sealed->size);
}

static void put_session_key(struct tetra_draft *draft,
			    const struct tetrasec_mm_sealed *how)
{
	bool group = how->flags & TETRASEC_MM_UNDER_GSKO;

	tetra_draft_number(draft, "session-key", group);
	if (group)
		tetra_draft_number(draft, "gsko-vn", how->gsko_vn);
	else
		tetra_draft_bytes(draft, "rso", how->rso, sizeof(how->rso));
}

static void put_cck_information(struct tetra_draft *draft,
				const struct tetra_batch *batch)
{
	const struct tetrasec_mm_key *key = batch->keys;

	tetra_draft_number(draft, "cck-id", key->version);
	tetra_draft_number(draft, "key-type",
			   !!(key->flags & TETRASEC_MM_KEY_FUTURE));
	put_sealed(draft, "scck", &batch->sealed[0]);
	tetra_areas_put(draft, &key->areas);
	tetra_draft_number(draft, "future-cck", batch->nr_keys > 1);
	if (batch->nr_keys > 1)
		put_sealed(draft, "future-scck", &batch->sealed[1]);
}

static void put_sck_information(struct tetra_draft *draft,
				const struct tetra_batch *batch)
{
	const struct tetrasec_mm_key *keys = batch->keys;

	put_session_key(draft, batch->sealed);
	tetra_draft_number(draft, "sckn", keys[0].number);
	tetra_draft_number(draft, "sck-vn", keys[0].version);
	put_sealed(draft, "ssck", &batch->sealed[0]);
	tetra_draft_number(draft, "future-sck", batch->nr_keys > 1);
	if (batch->nr_keys == 1)
		return;
	tetra_draft_number(draft, "future-sckn", keys[1].number);
	tetra_draft_number(draft, "future-sck-vn", keys[1].version);
	put_sealed(draft, "future-ssck", &batch->sealed[1]);
}

static int check_information(struct tetrasec_mm *mm,
			     const struct tetra_batch *batch)
{
	const struct tetrasec_mm_key *keys = batch->keys;
	bool cck = keys->type == TETRASEC_MM_CCK, pair = batch->nr_keys > 1;
	u16 next = keys->version + mm->options[TETRASEC_MM_FUTURE_CCK_STEP];

	if (keys->mni || batch->nr_keys > 2 ||
	    ((pair || !cck) && keys->flags) ||
	    (pair && keys[1].flags != TETRASEC_MM_KEY_FUTURE))
		return tetra_fail(
			mm->ctx, -EINVAL,
			"give the serving network's current %s, then any future one with TETRASEC_MM_KEY_FUTURE",
			tetra_key_kinds[keys->type].name);
	if (cck && pair && keys[1].version != next)
		return tetra_fail(
			mm->ctx, -EINVAL,
			"by TETRASEC_MM_FUTURE_CCK_STEP the future CCK-id is %u, not %u",
			next, keys[1].version);
	return 0;
}

int tetra_otar_put_information(struct tetrasec_mm *mm,
			       struct tetra_draft *draft,
			       struct tetra_batch *batch,
			       const struct tetrasec_mm_key *keys)
{
	int err = check_information(mm, batch);

	err = err ?: tetra_batch_seal(mm, batch, keys, 0);
	if (err)
		return err;
	if (keys->type == TETRASEC_MM_CCK)
		put_cck_information(draft, batch);
	else
		put_sck_information(draft, batch);
	return 0;
}

static int put_numbered(struct tetrasec_mm *mm, struct tetra_draft *draft,
			const struct tetra_batch *batch,
			const struct tetrasec_mm_delivery *how)
{
	const struct tetrasec_mm_key *keys = batch->keys;
	bool sck = keys->type == TETRASEC_MM_SCK;
	size_t i;

	tetra_draft_number(draft, "ack", !(how->flags & TETRASEC_MM_NO_ANSWER));
	if (!(how->flags & TETRASEC_MM_NO_ANSWER))
		tetra_draft_number(draft, "explicit",
				   !(how->flags & TETRASEC_MM_ANSWER_IF_NEW));
	tetra_draft_number(draft, "max-response-timer", how->spread);
	put_session_key(draft, batch->sealed);
	tetra_draft_number(draft, "count", batch->nr_keys);
	for (i = 0; i < batch->nr_keys; i++) {
		if (!sck && keys[i].gssi != keys->gssi)
			return tetra_fail(
				mm->ctx, -EINVAL,
				"the GCKs of one PDU share their gssi");
		tetra_draft_number(draft, sck ? "sckn" : "gckn",
				   keys[i].number);
		tetra_draft_number(draft, sck ? "sck-vn" : "gck-vn",
				   keys[i].version);
		if (sck)
			tetra_draft_number(draft, "use",
					   keys[i].flags & TETRASEC_MM_KEY_DMO);
		put_sealed(draft, sck ? "ssck" : "sgck", &batch->sealed[i]);
	}
	tetra_draft_number(draft, "ksg", keys->ksg);
	if (!sck)
		tetra_draft_number(draft, "association", keys->gssi != 0);
	if (!sck && keys->gssi)
		tetra_draft_number(draft, "gssi", keys->gssi);
	return put_retry(mm, draft, how->retry);
}

static int put_gsko(struct tetrasec_mm *mm, struct tetra_draft *draft,
		    const struct tetra_batch *batch)
{
	if (batch->nr_keys > 1)
		return tetra_fail(mm->ctx, -EINVAL, "a PDU has one GSKO");
	tetra_draft_bytes(draft, "rso", batch->sealed->rso, TETRASEC_RS_SIZE);
	tetra_draft_number(draft, "gsko-vn", batch->keys->version);
	put_sealed(draft, "sgsko", batch->sealed);
	tetra_draft_number(draft, "gssi", batch->keys->gssi);
	return 0;
}

static int provide(struct tetrasec_mm *mm, struct tetra_batch *batch,
		   const struct tetrasec_mm_key *keys,
		   const struct tetrasec_mm_delivery *how)
{
	bool numbered = tetra_is_numbered(keys->type);
	struct tetra_draft draft = { 0 };
	char name[32];
	int err = tetra_mm_check_flags(
		mm, how->flags,
		numbered ? TETRASEC_MM_UNDER_GSKO | ANSWER_FLAGS : 0);

	if (err)
		return err;
	if (keys->type == TETRASEC_MM_CCK) {
		tetra_draft_number(&draft, "cck-provided", 1);
		err = tetra_otar_put_information(mm, &draft, batch, keys);
	} else {
		err = tetra_batch_seal(mm, batch, keys,
				       how->flags & ~ANSWER_FLAGS);
		if (!err)
			err = numbered ? put_numbered(mm, &draft, batch, how) :
					 put_gsko(mm, &draft, batch);
	}
	if (err)
		return err;
	tetra_batch_put_mni(&draft, batch);
	return tetra_mm_send(mm, tetra_otar_name(name, batch, "provide"),
			     &draft);
}

int tetrasec_mm_provide(struct tetrasec_mm *mm,
			const struct tetrasec_mm_key *keys, size_t nr_keys,
			const struct tetrasec_mm_delivery *how)
{
	static const struct tetrasec_mm_delivery to_one;
	struct tetra_batch batch;
	int err = tetra_batch_name(mm, &batch, keys, nr_keys);

	err = err ?: tetra_mm_enter(mm, mm->now, NEEDS);
	err = err ?: provide(mm, &batch, keys, how ?: &to_one);
	return tetra_mm_leave(mm, err);
}

static void put_rejected(struct tetra_draft *draft,
			 const struct tetrasec_mm_key *key)
{
	tetra_draft_number(draft, "reason", key->result);
	if (key->type == TETRASEC_MM_GCK)
		tetra_draft_number(draft, "association", key->gssi != 0);
	if (key->type == TETRASEC_MM_SCK)
		tetra_draft_number(draft, "sckn", key->number);
	else if (key->type == TETRASEC_MM_GCK && !key->gssi)
		tetra_draft_number(draft, "gckn", key->number);
	else
		tetra_draft_number(draft, "gssi", key->gssi);
}

static int reject(struct tetrasec_mm *mm, const struct tetra_batch *batch,
		  u32 retry)
{
	struct tetra_draft draft = { 0 };
	char name[32];
	size_t i;
	int err;

	/* Table A.85 names a CCK Reject, but no table lays it out. */
	if (batch->keys->type == TETRASEC_MM_CCK) {
		tetra_draft_number(&draft, "cck-provided", 0);
		return tetra_mm_send(mm, "otar-cck-provide", &draft);
	}
	if (tetra_is_numbered(batch->keys->type))
		tetra_draft_number(&draft, "count", batch->nr_keys);
	for (i = 0; i < batch->nr_keys; i++)
		put_rejected(&draft, &batch->keys[i]);
	tetra_batch_put_mni(&draft, batch);
	err = put_retry(mm, &draft, retry);
	if (err)
		return err;
	return tetra_mm_send(mm, tetra_otar_name(name, batch, "reject"),
			     &draft);
}

int tetrasec_mm_reject(struct tetrasec_mm *mm,
		       const struct tetrasec_mm_key *keys, size_t nr_keys,
		       uint32_t retry)
{
	struct tetra_batch batch;
	int err = tetra_batch_name(mm, &batch, keys, nr_keys);

	err = err ?: tetra_mm_enter(mm, mm->now, NEEDS);
	return tetra_mm_leave(mm, err ?: reject(mm, &batch, retry));
}

int tetra_on_key_demand(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_batch batch;
	size_t i;

	tetra_batch_read(mm, &batch, &in->pdu, tetra_otar_type(&in->pdu));
	if (batch.no_ksg || tetra_supports_ksg(mm, batch.keys->ksg)) {
		tetra_mm_report(mm, TETRASEC_MM_KEYS_DEMANDED, batch.keys,
				batch.nr_keys);
		return 0;
	}
	for (i = 0; i < batch.nr_keys; i++)
		batch.keys[i].result = TETRASEC_MM_INVALID_KSG;
	return reject(mm, &batch, 0);
}

int tetra_on_key_result(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_batch batch;

	tetra_batch_read(mm, &batch, &in->pdu, tetra_otar_type(&in->pdu));
	tetra_mm_report(mm, TETRASEC_MM_KEY_RESULTS, batch.keys, batch.nr_keys);
	return 0;
}
