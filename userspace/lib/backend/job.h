/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A caller's steps and rows, as a chain that a back end runs one row at a time. */
#ifndef TETRA_LIB_JOB_H
#define TETRA_LIB_JOB_H

#include <tetrasec/chain.h>

#include "core/alg/generator.h"
#include "core/held/chain.h"
#include "lib/context.h"
#include "lib/secret.h"

/* What speeds up a run of IVs under one key in this process. Starts out zeroed. */
struct tetra_stream_cache {
	unsigned int uses;
	u8 eck_inputs[TETRA_MODE_IV_SIZE];
	struct tetra_tea_key expanded;
};

/* What a step's operation points at that the caller does not have. */
union tetra_step_room {
	u8 iv[TETRA_MODE_IV_SIZE];
	char name[32];
};

/**
 * struct tetra_job - the chain that a context is running
 * @chain: its operations, which have the inputs of the row that was last loaded
 * @steps: the caller's, for the first row
 * @rows: the first row, or NULL
 * @row_size: the size of each
 * @nr_rows: their number
 * @done: how many have been stored
 * @homes: where its held keys are and its new ones go, as enum tetra_home bits
 * @output_size: how much of @output the operations have between them
 * @step_homes: the same for each step, with those that it takes keys from
 * @has_secrets: whether a key or key stream has passed through this process
 * @depth: how much of the stack that may have left them on, as its back end says
 * @explained: whether the error that ended it has its words already
 * @no_wait: whether a full quota is to be an error at once
 * @from_source: whether the key that it adds is a kernel key of another type
 * @cache: for a job that is one generator, or NULL
 * @links: for @chain. From here on, nothing is zeroed between jobs
 * @room: for the operations of @links
 * @output: a row's outputs, until the whole row has succeeded
 */
struct tetra_job {
	struct tetra_chain chain;
	const struct tetrasec_step *steps[TETRASEC_MAX_STEPS];
	u8 *rows;
	size_t row_size, nr_rows, done;
	unsigned int homes;
	size_t output_size;
	u8 step_homes[TETRASEC_MAX_STEPS];
	bool has_secrets, explained, no_wait, from_source;
	enum tetra_depth depth;
	struct tetra_stream_cache *cache;
	struct tetra_link links[TETRASEC_MAX_STEPS];
	union tetra_step_room room[TETRASEC_MAX_STEPS];
	u8 output[TETRASEC_MAX_ROW_OUTPUT];
};

/* Where @pointer, which a step has for the first row, points for @row. */
static inline void *tetra_job_at(const struct tetra_job *job,
				 const void *pointer, size_t row)
{
	uintptr_t offset = (uintptr_t)pointer - (uintptr_t)job->rows;

	if (offset < job->row_size)
		return job->rows + row * job->row_size + offset;
	return (void *)pointer;
}

/* Gives the operations the inputs of @row, or fails with the words for a bad one. */
int tetra_job_load_into(struct tetrasec *ctx, struct tetra_job *job, size_t row,
			union tetra_step_room *room);

static inline int tetra_job_load(struct tetrasec *ctx, struct tetra_job *job,
				 size_t row)
{
	return tetra_job_load_into(ctx, job, row, job->room);
}

/* Hands the links' outputs and new keys to the caller, as the next row's. */
void tetra_job_store(struct tetra_job *job);

/* Packs a generator's IV as the crypto API takes it, or fails for a bad number. */
int tetra_pack_iv(struct tetrasec *ctx, unsigned int mode,
		  const struct tetrasec_iv *iv, u8 packed[TETRA_MODE_IV_SIZE]);

#endif
