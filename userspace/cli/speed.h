/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Timing, for "tetrasec speed" and for the benchmarks. */
#ifndef TETRA_CLI_SPEED_H
#define TETRA_CLI_SPEED_H

#include "core/alg.h"
#include "core/tea.h"

#define SPEED_BUFFER_SIZE 16384
#define SPEED_MAX_JOBS 64

/* What the jobs work on. No key here is a secret. */
struct speed_state {
	_Alignas(64) u8 buffer[SPEED_BUFFER_SIZE];
	struct tetra_rijndael rijndael;
	struct tetra_tea_key tea;
};

struct speed_job;

/**
 * struct speed_work - something to time
 * @name: the first word of its line
 * @step: does it once
 * @bytes: how many a step covers, or 0 to report the time of a step
 * @block_size: if not 0, a 256-bit Rijndael key is set before the clock starts
 * @data: for @step
 */
struct speed_work {
	const char *name;
	void (*step)(const struct speed_job *job, struct speed_state *state);
	size_t bytes;
	unsigned int block_size;
	const void *data;
};

/* @work, as done by the code called @by. @best is nanoseconds for a step. */
struct speed_job {
	const struct speed_work *work;
	const char *by;
	const struct tetra_impl *impl;
	unsigned long steps;
	double best;
};

struct speed_jobs {
	struct speed_job list[SPEED_MAX_JOBS];
	size_t count;
};

/* speed-timer.c */

struct speed_job *tetra_speed_add(struct speed_jobs *jobs,
				  const struct speed_work *work,
				  const char *by);

/* Times all of @jobs, for about @seconds of CPU time in total. */
void tetra_speed_measure(struct speed_jobs *jobs, double seconds);

double tetra_speed_value(const struct speed_job *job);
const char *tetra_speed_unit(const struct speed_job *job);

/* Prints NAME IMPLEMENTATION VALUE UNIT for each job. */
void tetra_speed_print(const struct speed_jobs *jobs);

/* speed-work.c */

/*
 * Adds all the core's work, on each implementation that this CPU has. One that
 * fails its self-test is left out, with a line on standard error.
 */
void tetra_speed_add_core(struct speed_jobs *jobs);

#endif
