// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Other work on a machine only ever makes a run slower, so the best of many
 * short runs is the steadiest figure. The jobs take turns, so that all meet the
 * same clock speeds and their ratios hold.
 */
#include <stdio.h>
#include <time.h>

#include "cli/speed.h"

/* Long enough that reading the clock, a system call, costs under 0.5%. */
#define RUN_NS 250e3

static double thread_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

struct speed_job *tetra_speed_add(struct speed_jobs *jobs,
				  const struct speed_work *work, const char *by)
{
	assert(jobs->count < SPEED_MAX_JOBS);
	jobs->list[jobs->count] =
		(struct speed_job){ .work = work, .by = by, .steps = 1 };
	return &jobs->list[jobs->count++];
}

static void run(struct speed_job *job, struct speed_state *state)
{
	const struct speed_work *work = job->work;
	double start, each;
	unsigned long i;

	if (work->block_size)
		tetra_rijndael_setkey(&state->rijndael, job->impl,
				      work->block_size, state->buffer,
				      RIJNDAEL_MAX_KEY_SIZE);
	work->step(job, state);

	start = thread_ns();
	for (i = 0; i < job->steps; i++)
		work->step(job, state);
	each = (thread_ns() - start) / (double)job->steps;

	/* A coarse clock can miss a run, or most of one. */
	if (each * (double)job->steps < RUN_NS)
		job->steps += job->steps / 2 + 1;
	else if (!job->best || each < job->best)
		job->best = each;
}

void tetra_speed_measure(struct speed_jobs *jobs, double seconds)
{
	struct speed_job *job, *last = jobs->list + jobs->count;
	double end = thread_ns() + seconds * 1e9;
	struct speed_state state;
	size_t i;

	for (i = 0; i < sizeof(state.buffer); i++)
		state.buffer[i] = i * 167 + i / 256;
	tetra_tea_setkey(&state.tea, TETRA_TEA2, state.buffer);

	for (job = jobs->list; job < last; job++)
		while (!job->best)
			run(job, &state);
	while (thread_ns() < end)
		for (job = jobs->list; job < last; job++)
			run(job, &state);
}

double tetra_speed_value(const struct speed_job *job)
{
	size_t bytes = job->work->bytes;

	return bytes ? (double)bytes * 1e3 / job->best : job->best;
}

const char *tetra_speed_unit(const struct speed_job *job)
{
	return job->work->bytes ? "MB/s" : "ns";
}

void tetra_speed_print(const struct speed_jobs *jobs)
{
	const struct speed_job *job;

	for (job = jobs->list; job < jobs->list + jobs->count; job++) {
		double value = tetra_speed_value(job);

		printf("%s %s %.*f %s\n", job->work->name, job->by, value < 10,
		       value, tetra_speed_unit(job));
	}
}
