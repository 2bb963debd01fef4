// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Parses, plans and changes the blocks of one call. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/error.h"
#include "lib/secret.h"
#include "protocol/air/slot.h"
#include "protocol/codec/bitstring.h"
#include "protocol/mac/batch.h"

#define ALL_FLAGS (2 * TETRASEC_MAC_ALLOW_REUSE - 1)

u32 tetra_mac_stretches(u32 first_kss, u32 nr_bits)
{
	static const u32 starts[] = { 0, 124, 216 };
	u32 entered = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(starts); i++)
		if (starts[i] >= first_kss && starts[i] < first_kss + nr_bits)
			entered |= 1U << i;
	return entered;
}

/* Keeps the text of the first failure, which later blocks would overwrite. */
static void refuse(struct tetra_mac_batch *batch, struct tetra_mac_job *job,
		   int err, const char *text)
{
	job->block->result = err;
	if (batch->err)
		return;
	batch->err = err;
	if (batch->nr_jobs == 1)
		snprintf(batch->error, sizeof(batch->error), "%s", text);
	else
		snprintf(batch->error, sizeof(batch->error),
			 "block %td: %.480s", job - batch->jobs, text);
}

static int read_job(struct tetra_mac_batch *batch, struct tetra_mac_job *job)
{
	const struct tetrasec_mac_block *block = job->block;
	struct tetrasec *ctx = batch->ctx;

	job->parsed.nr_pdus = 0;
	job->iv = (struct tetrasec_iv){
		.cn = block->cn,
		.cc = batch->cc,
		.la = batch->la,
	};
	if (tetra_check_range(ctx, "cn", block->cn, 0, 0xfff) ||
	    tetra_check_range(ctx, "flags", block->flags, 0, ALL_FLAGS) ||
	    tetra_check_range(ctx, "first_slot", block->first_slot, 0, 4) ||
	    tetra_check_range(ctx, "reserved", block->reserved, 0, 0) ||
	    tetrasec_trunked_iv(ctx, block->slot, block->frame,
				block->multiframe, block->hyperframe,
				block->direction, &job->iv.iv))
		return -EINVAL;
	job->time = tetra_slot_count(
		(struct tetra_slot_time){ block->hyperframe, block->multiframe,
					  block->frame, block->slot });
	return tetra_mac_parse(ctx, block, &job->parsed);
}

/* Asks for the key stream of each body that is covered. */
static int add_rows(struct tetra_mac_batch *batch, struct tetra_mac_job *job,
		    bool sending)
{
	u32 first_kss = job->parsed.shape.first_kss;
	size_t i;

	for (i = 0; i < job->parsed.nr_pdus; i++) {
		struct tetrasec_mac_pdu *pdu = &job->parsed.pdus[i].seen;
		struct tetra_mac_cover *cover = &job->covers[i];
		u32 stretches = tetra_mac_stretches(first_kss, pdu->body_bits);
		struct tetra_segment *row;
		int index;

		if (!cover->key || !pdu->body_bits)
			continue;
		index = tetra_mac_add_row(&batch->rows, cover->ksg, cover->key,
					  cover->key_id, &job->iv, job->time,
					  first_kss + pdu->body_bits);
		if (index < 0)
			return index;
		cover->row = index;
		row = tetra_mac_row(&batch->rows, cover->ksg, index);
		if (sending && row->stretches & stretches)
			pdu->notices |= TETRASEC_MAC_REUSED;
		row->stretches |= stretches;
	}
	return 0;
}

static int plan_job(struct tetra_mac_batch *batch,
		    const struct tetra_mac_planner *planner,
		    struct tetra_mac_job *job)
{
	size_t i;
	int err;

	if (!job->is_read) {
		if (planner->refused)
			planner->refused(planner->arg, job->block);
		/* Later blocks have overwritten the text of the error. */
		return read_job(batch, job);
	}
	for (i = 0; i < job->parsed.nr_pdus; i++)
		job->covers[i] = (struct tetra_mac_cover){
			.address = job->parsed.pdus[i].seen.address,
			.version = job->parsed.pdus[i].version,
		};
	err = planner->plan(planner->arg, planner->sending, job);
	if (!err)
		return add_rows(batch, job, planner->sending);

	/* The key of the channel's call may be what is missing. */
	tetra_ahead_drop(&batch->rows.ahead, &job->iv, job->time);
	return err;
}

void tetra_mac_gather_esis(struct tetra_esi_list *wanted,
			   const struct tetra_mac_job *jobs, size_t count)
{
	size_t i, j;

	for (i = 0; i < count; i++) {
		for (j = 0; j < jobs[i].parsed.nr_pdus; j++) {
			const struct tetrasec_mac_pdu *pdu =
				&jobs[i].parsed.pdus[j].seen;

			if (pdu->address_type == TETRASEC_MAC_SSI &&
			    pdu->flags & TETRASEC_MAC_ENCRYPTED &&
			    tetra_esi_want(wanted, pdu->address))
				return;
		}
	}
	tetra_esi_flush(wanted);
}

static void plan_jobs(struct tetra_mac_batch *batch,
		      const struct tetra_mac_planner *planner,
		      struct tetra_mac_job *jobs, size_t count)
{
	size_t i;
	int err;

	for (i = 0; i < count; i++)
		jobs[i].is_read = !read_job(batch, &jobs[i]);
	if (count > 1)
		planner->foresee(planner->arg, planner->sending, jobs, count);
	for (i = 0; i < count; i++) {
		err = plan_job(batch, planner, &jobs[i]);
		if (err)
			refuse(batch, &jobs[i], err,
			       tetrasec_error(batch->ctx));
	}
}

static void change_ssi(u8 *bits, u32 at, u32 difference)
{
	const u8 mask[] = { difference >> 16, difference >> 8, difference, 0 };

	tetra_xor_bits(bits, at, mask, 0, TETRA_MAC_SSI_BITS);
}

/* The row of a PDU's key stream, or NULL if it needs none. */
static const struct tetra_segment *row_of(struct tetra_mac_batch *batch,
					  const struct tetra_mac_job *job,
					  size_t index)
{
	const struct tetra_mac_cover *cover = &job->covers[index];

	if (!cover->key || !job->parsed.pdus[index].seen.body_bits)
		return NULL;
	return tetra_mac_row(&batch->rows, cover->ksg, cover->row);
}

/* Only the first row that failed has its text, so its block is the one reported. */
static void check_rows(struct tetra_mac_batch *batch, struct tetra_mac_job *job)
{
	const struct tetra_segment_rows *all = &batch->rows.ahead.rows;
	size_t i;

	for (i = 0; i < job->parsed.nr_pdus; i++) {
		const struct tetra_segment *row = row_of(batch, job, i);

		if (!row || !row->err)
			continue;
		job->block->result = row->err;
		if (row == all->failed) {
			refuse(batch, job, row->err, all->error);
			return;
		}
	}
}

static void apply_job(struct tetra_mac_batch *batch, struct tetra_mac_job *job)
{
	const struct tetra_segment *row;
	u8 *bits = job->block->bits;
	size_t i;

	for (i = 0; i < job->parsed.nr_pdus; i++) {
		const struct tetra_mac_pdu *pdu = &job->parsed.pdus[i];
		const struct tetra_mac_cover *cover = &job->covers[i];

		row = row_of(batch, job, i);
		if (row)
			tetra_xor_bits(bits, pdu->seen.body, row->kss,
				       job->parsed.shape.first_kss,
				       pdu->seen.body_bits);
		if (cover->address != pdu->seen.address)
			change_ssi(bits, pdu->address_at,
				   cover->address ^ pdu->seen.address);
		if (pdu->version_at && cover->version != pdu->version)
			tetra_put_bit(bits, pdu->version_at, cover->version);
	}
}

static void finish_job(struct tetra_mac_batch *batch, struct tetra_mac_job *job)
{
	size_t i;

	if (!job->block->result)
		check_rows(batch, job);
	if (!job->block->result)
		apply_job(batch, job);
	for (i = 0; i < job->parsed.nr_pdus; i++)
		job->block->notices |= job->parsed.pdus[i].seen.notices;
}

static void free_jobs(struct tetra_mac_batch *batch)
{
	if (batch->jobs)
		memzero_explicit(batch->jobs,
				 batch->room * sizeof(*batch->jobs));
	free(batch->jobs);
	batch->jobs = NULL;
	batch->room = 0;
}

static int make_room(struct tetra_mac_batch *batch, size_t nr_jobs)
{
	if (nr_jobs <= batch->room)
		return 0;
	free_jobs(batch);
	batch->jobs = calloc(nr_jobs, sizeof(*batch->jobs));
	if (!batch->jobs)
		return tetra_fail_system(batch->ctx, -ENOMEM,
					 "take the blocks");
	batch->room = nr_jobs;
	return 0;
}

/* Keys and key stream pass through this function's frame and those below it. */
static TETRA_SCRUBBED int run_jobs(struct tetra_mac_batch *batch,
				   const struct tetra_mac_planner *planner,
				   struct tetrasec_mac_block *blocks)
{
	const struct tetra_mac_job *latest = NULL;
	size_t i, count;

	batch->err = 0;
	for (i = 0; i < batch->nr_jobs; i++)
		batch->jobs[i].block = &blocks[i];
	for (i = 0; i < batch->nr_jobs; i += count) {
		count = batch->nr_jobs - i;
		if (count > TETRA_MAC_FORESIGHT)
			count = TETRA_MAC_FORESIGHT;
		plan_jobs(batch, planner, &batch->jobs[i], count);
	}
	tetra_mac_generate(&batch->rows);
	for (i = 0; i < batch->nr_jobs; i++) {
		finish_job(batch, &batch->jobs[i]);
		if (batch->jobs[i].is_read)
			latest = &batch->jobs[i];
	}
	tetra_mac_wipe_rows(&batch->rows);
	if (latest)
		tetra_ahead_expire(&batch->rows.ahead, latest->time);

	if (batch->err)
		return tetra_fail(batch->ctx, batch->err, "%s", batch->error);
	return 0;
}

int tetra_mac_run(struct tetra_mac_batch *batch,
		  const struct tetra_mac_planner *planner,
		  struct tetrasec_mac_block *blocks, size_t nr_blocks,
		  size_t block_size)
{
	size_t i;
	int err;

	batch->nr_jobs = 0;
	if (block_size != sizeof(*blocks))
		return tetra_fail(batch->ctx, -EINVAL,
				  "block_size: %zu is not the structure's size",
				  block_size);
	if (!blocks && nr_blocks)
		return tetra_fail(batch->ctx, -EINVAL, "no blocks given");
	err = make_room(batch, nr_blocks);
	for (i = 0; i < nr_blocks; i++) {
		blocks[i].result = err;
		blocks[i].notices = 0;
	}
	if (err)
		return err;

	batch->nr_jobs = nr_blocks;
	return tetra_scrub(run_jobs(batch, planner, blocks), TETRA_SHALLOW);
}

void tetra_mac_batch_free(struct tetra_mac_batch *batch)
{
	free_jobs(batch);
	tetra_mac_rows_free(&batch->rows);
}
