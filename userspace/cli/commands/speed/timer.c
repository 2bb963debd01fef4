// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Other work on a machine only ever makes a run slower, so the best of many
 * short runs is the steadiest figure. The jobs take turns, so that all meet the
 * same clock speeds and their ratios hold.
 */
#include <stdio.h>
#include <time.h>

#include "cli/cli.h"
#include "cli/commands/speed/timer.h"

/* Long enough that reading the clock costs under 0.5%, even by a system call. */
#define RUN_NS 250e3

static double now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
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

static int run(struct speed_job *job, struct speed_state *state)
{
	const struct speed_work *work = job->work;
	double start, each;
	unsigned long i;
	int err;

	if (work->block_size && job->impl)
		tetra_rijndael_setkey(&state->rijndael, job->impl,
				      work->block_size, state->buffer,
				      RIJNDAEL_MAX_KEY_SIZE);
	if (job->impl)
		tetra_lanes = job->lanes;
	err = work->step(job, state);

	start = now_ns();
	for (i = 0; i < job->steps && !err; i++)
		err = work->step(job, state);
	each = (now_ns() - start) / (double)job->steps;

	if (each * (double)job->steps < RUN_NS) {
		job->steps += job->steps / 2 + 1;
		return err;
	}
	if (job->nr_lanes)
		each /= job->nr_lanes;
	if (!job->best || each < job->best)
		job->best = each;
	return err;
}

const struct speed_job *tetra_speed_measure(struct speed_jobs *jobs,
					    double seconds)
{
	struct speed_job *job, *last = jobs->list + jobs->count;
	double end = now_ns() + seconds * 1e9;
	struct speed_state state = { 0 };
	size_t i;

	for (i = 0; i < sizeof(state.buffer); i++)
		state.buffer[i] = i * 167 + i / 256;
	tetra_tea_setkey(&state.tea, TETRA_TEA2, state.buffer);

	do {
		for (job = jobs->list; job < last; job++) {
			do
				job->err = run(job, &state);
			while (!job->err && !job->best);
			if (job->err)
				return job;
		}
	} while (now_ns() < end);
	return NULL;
}

static void print(const struct speed_job *job, bool json)
{
	size_t bytes = job->work->bytes;
	double value = bytes ? (double)bytes * 1e3 / job->best : job->best;
	const char *unit = bytes ? "MB/s" : "ns";
	int decimals = (value < 10) + (value < 1);
	char name[64];

	if (job->nr_lanes)
		snprintf(name, sizeof(name), "%s-%u-lanes", job->work->name,
			 job->nr_lanes);
	else
		snprintf(name, sizeof(name), "%s", job->work->name);
	if (!json) {
		printf("%s %s %.*f %s\n", name, job->by, decimals, value, unit);
		return;
	}
	cli_begin_item();
	cli_put_string("name", name);
	cli_put_string("implementation", job->by);
	cli_put_real("value", value, decimals);
	cli_put_string("unit", unit);
	cli_end_item();
}

void tetra_speed_print(const struct speed_jobs *jobs, bool json)
{
	const struct speed_job *job;

	cli_begin_list("measurements");
	for (job = jobs->list; job < jobs->list + jobs->count; job++)
		print(job, json);
	cli_end_list();
}
