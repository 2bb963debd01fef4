// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rekeying at the mobile: EN 300 392-7 clauses 4.5.1 to 4.5.3 and 4.5.13. */
#include "protocol/otar.h"

#define MS_PER_SECOND 1000

/* Table A.84c. */
static u32 retry_of(const struct tetrasec_pdu *pdu)
{
	return 1U << tetra_pdu_number(pdu, "retry") >> 1;
}

static void put_gck_demand(struct tetra_draft *draft,
			   const struct tetra_batch *batch)
{
	size_t i, groups = 0;

	for (i = 0; i < batch->nr_keys; i++) {
		const struct tetrasec_mm_key *key = &batch->keys[i];

		groups += key->gssi != 0;
		tetra_draft_number(draft, key->gssi ? "gssi" : "gckn",
				   key->gssi ?: key->number);
	}
	tetra_draft_number(draft, "gckn-count", batch->nr_keys - groups);
	tetra_draft_number(draft, "gssi-count", groups);
}

static int ask_for(struct tetrasec_mm *mm, const struct tetra_batch *batch)
{
	const struct tetrasec_mm_key *first = batch->keys;
	struct tetra_draft draft = { 0 };
	char name[32];
	size_t i;

	if (!tetra_is_numbered(first->type) && batch->nr_keys > 1)
		return tetra_fail(mm->ctx, -EINVAL,
				  "a demand is for one CCK or one GSKO");
	if (tetra_is_numbered(first->type)) {
		if (tetra_mm_state(mm) != TETRASEC_MM_ENABLED)
			return tetra_fail(
				mm->ctx, -ESHUTDOWN,
				"a disabled mobile gets no SCK or GCK");
		tetra_draft_number(&draft, "ksg", first->ksg);
	}
	if (first->type == TETRASEC_MM_CCK) {
		tetra_draft_number(&draft, "la", first->number);
	} else if (first->type == TETRASEC_MM_GCK) {
		put_gck_demand(&draft, batch);
	} else if (first->type == TETRASEC_MM_SCK) {
		tetra_draft_number(&draft, "count", batch->nr_keys);
		for (i = 0; i < batch->nr_keys; i++)
			tetra_draft_number(&draft, "sckn",
					   batch->keys[i].number);
	}
	tetra_batch_put_mni(&draft, batch);
	return tetra_mm_send(mm, tetra_otar_name(name, batch, "demand"),
			     &draft);
}

int tetrasec_mm_demand(struct tetrasec_mm *mm,
		       const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	struct tetra_batch batch;
	int err = tetra_batch_name(mm, &batch, keys, nr_keys);

	if (!err)
		err = tetra_mm_enter(mm, mm->now,
				     TETRA_NEEDS_MOBILE | TETRA_NEEDS_TRUNKED |
					     TETRA_NEEDS_LIFE);
	return tetra_mm_leave(mm, err ?: ask_for(mm, &batch));
}

static void put_numbered_result(struct tetra_draft *draft,
				const struct tetrasec_mm_key *key)
{
	bool sck = key->type == TETRASEC_MM_SCK;

	tetra_draft_number(draft, sck ? "sckn" : "gckn", key->number);
	if (!sck)
		tetra_draft_number(draft, "gck-vn", key->version);
	tetra_draft_number(draft, "result", key->result);
	if (key->result == TETRASEC_MM_WRONG_VERSION)
		tetra_draft_number(draft,
				   sck ? "current-sck-vn" : "current-gck-vn",
				   key->current_version);
}

static void put_results(struct tetra_draft *draft,
			const struct tetra_batch *batch)
{
	const struct tetrasec_mm_key *keys = batch->keys;
	size_t i;

	if (tetra_is_numbered(keys->type)) {
		tetra_draft_number(draft, "count", batch->nr_keys);
		for (i = 0; i < batch->nr_keys; i++)
			put_numbered_result(draft, &keys[i]);
	} else if (keys->type == TETRASEC_MM_GSKO) {
		tetra_draft_number(draft, "gsko-vn", keys->version);
		tetra_draft_number(draft, "result", keys->result);
		tetra_draft_number(draft, "gssi", keys->gssi);
	} else {
		tetra_draft_number(draft, "result", keys->result);
		tetra_draft_number(draft, "future-cck", batch->nr_keys > 1);
		if (batch->nr_keys > 1)
			tetra_draft_number(draft, "future-result",
					   keys[1].result);
	}
	tetra_batch_put_mni(draft, batch);
}

/* Clause 4.2.5.3. A PDU with no such flags is always answered. */
static bool wants_answer(const struct tetrasec_pdu *pdu,
			 const struct tetra_batch *batch)
{
	if (!tetra_pdu_last(pdu, "ack") || tetra_pdu_number(pdu, "explicit"))
		return true;
	return tetra_pdu_number(pdu, "ack") && !batch->known;
}

int tetra_otar_take(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu,
		    enum tetrasec_mm_key_type type)
{
	u64 spread = tetra_pdu_number(pdu, "max-response-timer"), t371;
	struct tetra_draft draft = { 0 };
	struct tetra_batch batch;
	u8 random[4] = { 0 };
	char name[32];
	int err = spread ? tetra_mm_random(mm, random, sizeof(random)) : 0;

	tetra_batch_read(mm, &batch, pdu, type);
	err = err ?: tetra_batch_accept(mm, &batch);
	if (err)
		return err;
	tetra_mm_report(mm, TETRASEC_MM_KEY_RESULTS, batch.keys, batch.nr_keys)
		->retry = retry_of(pdu);
	if (!wants_answer(pdu, &batch))
		return 0;

	put_results(&draft, &batch);
	tetra_otar_name(name, &batch, "result");
	if (!spread)
		return tetra_mm_send(mm, name, &draft);
	t371 = 1 + tetra_get_be(random, sizeof(random)) % spread;
	return tetra_mm_send_later(mm, name, &draft,
				   mm->now + t371 * MS_PER_SECOND);
}

int tetra_on_key_reject(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_batch batch;

	tetra_batch_read(mm, &batch, &in->pdu, tetra_otar_type(&in->pdu));
	tetra_mm_report(mm, TETRASEC_MM_KEYS_REJECTED, batch.keys,
			batch.nr_keys)
		->retry = retry_of(&in->pdu);
	return 0;
}

int tetra_on_provide(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	enum tetrasec_mm_key_type type = tetra_otar_type(&in->pdu);

	if (type == TETRASEC_MM_CCK &&
	    !tetra_pdu_number(&in->pdu, "cck-provided"))
		return tetra_on_key_reject(mm, in);
	return tetra_otar_take(mm, &in->pdu, type);
}
