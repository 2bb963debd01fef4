// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* EN 300 392-7 clauses 4.5.1 to 4.5.3 and 4.5.13. */
#include "protocol/mm/otar/mobile.h"

#include "protocol/keystore/use.h"
#include "protocol/mm/end/send.h"
#include "protocol/mm/otar/accept.h"

/* Table A.84c: the retry interval is 0, or a power of two of hyperframes. */
static u32 retry_of(const struct tetra_input *in)
{
	return 1U << in->pdu.otar.retry >> 1;
}

/* A demand lists the GCKs that it names by number, and then those by group. */
static void split_gcks(const struct tetra_batch *batch,
		       struct tetra_otar_pdu *out)
{
	size_t i;

	out->count = 0;
	for (i = 0; i < batch->nr_keys; i++) {
		const struct tetrasec_mm_key *key = &batch->keys[i];

		if (key->gssi)
			out->groups[out->nr_groups++] = key->gssi;
		else
			out->keys[out->count++].number = key->number;
	}
}

int tetra_otar_demand(struct tetrasec_mm *mm,
		      const struct tetrasec_mm_key *keys, size_t nr_keys,
		      u64 delay)
{
	struct tetra_batch batch;
	struct tetra_mm_pdu pdu;
	int err = tetra_batch_name(mm, &batch, keys, nr_keys);

	if (err)
		return err;
	if (!tetra_is_numbered(keys->type) && nr_keys > 1)
		return tetra_fail(mm->ctx, -EINVAL,
				  "a demand is for one CCK or one GSKO");
	if (keys->type == TETRASEC_MM_CCK && batch.keys->mni)
		return tetra_fail(
			mm->ctx, -EINVAL,
			"a CCK in a PDU is the serving network's, so it has no mni");
	if (tetra_is_numbered(keys->type) &&
	    tetra_mm_state(mm) != TETRASEC_MM_ENABLED)
		return tetra_fail(mm->ctx, -ESHUTDOWN,
				  "a disabled mobile gets no SCK or GCK");
	tetra_batch_write_pdu(mm, &batch, &pdu);
	if (keys->type == TETRASEC_MM_GCK)
		split_gcks(&batch, &pdu.otar);
	return tetra_mm_send_after(
		mm, delay, tetra_otar_id(keys->type, TETRA_OTAR_DEMAND), &pdu);
}

static int take(struct tetrasec_mm *mm, struct tetra_batch *batch, u32 retry)
{
	int err = tetra_batch_accept(mm, batch);

	if (!err)
		TETRA_REPORT(mm, KEY_RESULTS, .keys = batch->keys,
			     .nr_keys = batch->nr_keys, .retry = retry);
	return err;
}

static int send_results(struct tetrasec_mm *mm, const struct tetra_batch *batch,
			u64 delay)
{
	struct tetra_mm_pdu pdu;

	tetra_batch_write_pdu(mm, batch, &pdu);
	return tetra_mm_send_after(
		mm, delay, tetra_otar_id(batch->keys->type, TETRA_OTAR_RESULT),
		&pdu);
}

int tetra_otar_take_information(struct tetrasec_mm *mm,
				enum tetrasec_mm_key_type type,
				const struct tetra_otar_pdu *in, bool answer)
{
	struct tetra_batch batch;
	int err;

	if (!in->provided)
		return 0;
	tetra_batch_read_information(mm, &batch, type, in);
	err = take(mm, &batch, 0);
	/* Clause 4.4.2.2: the SCK of a registration is the one in use. */
	if (!err && type == TETRASEC_MM_SCK && !batch.keys->result)
		err = tetra_use_follow(&mm->store, batch.keys);
	if (err || !answer)
		return err;
	return send_results(mm, &batch, 0);
}

int tetra_otar_accept(struct tetrasec_mm *mm,
		      const struct tetrasec_mm_key *name,
		      const struct tetrasec_mm_sealed *sealed)
{
	struct tetra_batch batch = { .sealed = { *sealed }, .nr_keys = 1 };
	int err = tetra_mm_name(mm, name, batch.keys);

	if (!err)
		err = take(mm, &batch, 0);
	if (err)
		return err;
	return (int)batch.keys->result;
}

int tetra_otar_on_reject(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_batch batch;

	tetra_batch_read(mm, &batch, in);
	TETRA_REPORT(mm, KEYS_REJECTED, .keys = batch.keys,
		     .nr_keys = batch.nr_keys, .retry = retry_of(in));
	return 0;
}

int tetra_otar_on_provide(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetra_asking *asking = &in->pdu.otar.asking;
	struct tetra_batch batch;
	u64 delay;
	int err;

	/* Clause 6.7.1.4. No seal covers a key's generator, group or network. */
	if (mm->options[TETRASEC_MM_ENCRYPTED_KEYS] &&
	    tetra_came_in_clear(mm, in))
		return 0;
	if (in->id == TETRA_D_CCK_PROVIDE && !in->pdu.otar.provided)
		return tetra_otar_on_reject(mm, in);

	tetra_batch_read(mm, &batch, in);
	err = tetra_mm_answer_delay(mm, asking->spread, &delay);
	if (!err)
		err = take(mm, &batch, retry_of(in));
	if (err)
		return err;
	/* A CCK or a GSKO is always answered. */
	if (tetra_is_numbered(batch.keys->type) &&
	    !tetra_wants_answer(asking, !batch.known))
		return 0;
	return send_results(mm, &batch, delay);
}
