/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Timing, for "tetrasec speed" and for the benchmarks. */
#ifndef TETRA_CLI_COMMANDS_SPEED_TIMER_H
#define TETRA_CLI_COMMANDS_SPEED_TIMER_H

#include "core/alg/table.h"
#include "core/cipher/tea/rows.h"

#define SPEED_BUFFER_SIZE 16384
#define SPEED_MAX_JOBS 96

/* What the jobs work on. No key here is a secret. */
struct speed_state {
	_Alignas(64) u8 buffer[SPEED_BUFFER_SIZE];
	struct tetra_hurdle_rows hurdle_rows;
	struct tetra_tea_rows tea_rows;
	struct tetra_rijndael rijndael;
	struct tetra_tea_key tea;
};

struct speed_job;
struct tetrasec;

/**
 * struct speed_work - something to time
 * @name: the first word of its line
 * @step: does it once, and returns 0 or an error
 * @bytes: how many a step covers, or 0 to report the time of a step
 * @block_size: if not 0, the job's implementation is first given a 256-bit key
 * @data: for @step
 */
struct speed_work {
	const char *name;
	int (*step)(const struct speed_job *job, struct speed_state *state);
	size_t bytes;
	unsigned int block_size;
	const void *data;
};

/* As many whole blocks of @size bytes as fit in the buffer. */
#define SPEED_BULK(label, fn, size)                                      \
	{                                                                \
		.name = (label), .step = (fn),                           \
		.bytes = SPEED_BUFFER_SIZE - SPEED_BUFFER_SIZE % (size), \
		.block_size = (size)                                     \
	}

/**
 * struct speed_job - some work, and the code that does it
 * @work: the work
 * @by: the second word of its line
 * @impl: for work on the core, or NULL
 * @lanes: the vector code for its HURDLE-II or TEA, or NULL
 * @nr_lanes: if not 0, how many calls a step stands for
 * @handle: for other work, such as a context of the library
 * @steps: how many make one run
 * @best: the time of a step, or of one of its lanes, in the best run, in nanoseconds
 * @err: what a step failed with
 */
struct speed_job {
	const struct speed_work *work;
	const char *by;
	const struct tetra_impl *impl;
	const struct tetra_lanes *lanes;
	unsigned int nr_lanes;
	void *handle;
	unsigned long steps;
	double best;
	int err;
};

struct speed_jobs {
	struct speed_job list[SPEED_MAX_JOBS];
	size_t count;
};

struct speed_job *tetra_speed_add(struct speed_jobs *jobs,
				  const struct speed_work *work,
				  const char *by);

/* Times all of @jobs, in about @seconds. Returns one that failed, or NULL. */
const struct speed_job *tetra_speed_measure(struct speed_jobs *jobs,
					    double seconds);

/* Prints NAME IMPLEMENTATION VALUE UNIT for each job, or the same as JSON. */
void tetra_speed_print(const struct speed_jobs *jobs, bool json);

#endif
