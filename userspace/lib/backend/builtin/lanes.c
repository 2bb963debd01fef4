// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The choice of vector code, and the loop that fills its lanes with a job's rows. */
#include <pthread.h>
#include <stdlib.h>

#include "core/held/group.h"
#include "core/selftest/lanes.h"
#include "lib/backend/backend.h"
#include "lib/backend/builtin/lanes.h"
#include "lib/error.h"

/* What each row of a group has of its own. */
struct row_room {
	union tetra_step_room steps[TETRASEC_MAX_STEPS];
	u8 output[];
};

static pthread_once_t lanes_chosen = PTHREAD_ONCE_INIT;
static const char *left_out;
static bool pin_is_unusable;

/* With no memory for the test, the portable code serves. */
static void choose(void)
{
	const char *pinned = secure_getenv("TETRASEC_LANES");
	struct tetra_lanes_scratch *scratch = malloc(sizeof(*scratch));
	const char *only = pinned ? pinned : "";
	const struct tetra_lanes *const *lanes;

	if (!scratch)
		return;
	tetra_for_each_lanes(lanes) {
		if (!tetra_lanes_may_use(*lanes, only))
			continue;
		if (!tetra_lanes_try(*lanes, scratch))
			break;
		left_out = (*lanes)->name;
	}
	free(scratch);
	pin_is_unusable = *only && strcmp(only, tetra_lanes_name());
}

int tetra_choose_lanes(struct tetrasec *ctx)
{
	pthread_once(&lanes_chosen, choose);
	if (!pin_is_unusable)
		return 0;
	return tetra_fail(
		ctx, -ENOENT,
		"TETRASEC_LANES names no code that works on this CPU; unset it, or see tetrasec speed for the names");
}

int tetra_check_lanes(struct tetrasec *ctx)
{
	int err = tetra_choose_lanes(ctx);

	return left_out ? tetra_fail_wrong_answer(ctx, left_out) : err;
}

/* Gives each row's operations an output of their own, laid out like the job's. */
static void place_outputs(struct tetra_job *job, struct tetra_group *group)
{
	unsigned int row, i;

	for (row = 0; row < group->nr_rows; row++) {
		struct row_room *room = tetra_group_select(group, row);
		u8 *output = room->output;

		for (i = 0; i < job->chain.nr_links; i++) {
			job->chain.links[i].op.output = output;
			output += job->chain.links[i].op.output_size;
		}
	}
}

/* The rows before one that cannot be loaded still run, and their error comes first. */
static int run_group(struct tetrasec *ctx, struct tetra_job *job,
		     struct tetra_group *group)
{
	size_t left = job->nr_rows - job->done;
	unsigned int loaded, i;
	int load_err = 0;

	for (loaded = 0; loaded < group->nr_rows && loaded < left; loaded++) {
		struct row_room *room = tetra_group_select(group, loaded);

		load_err = tetra_job_load_into(ctx, job, job->done + loaded,
					       room->steps);
		if (load_err)
			break;
	}
	tetra_group_compute(group, loaded);
	for (i = 0; i < loaded; i++) {
		int err = tetra_group_commit(group, i);

		if (err) {
			job->explained = false;
			return err;
		}
		tetra_job_store(job);
	}
	return load_err;
}

int tetra_run_groups(struct tetrasec *ctx, struct tetra_job *job)
{
	size_t left = job->nr_rows - job->done;
	size_t room = sizeof(struct row_room) + job->output_size;
	size_t size = tetra_group_size(&job->chain, left, room);
	/* A vector that straddles two cache lines is slower to load. */
	const size_t alignment = TETRA_MAX_LANES;
	struct tetra_group *group;
	int err = 0;

	if (!size || posix_memalign((void **)&group, alignment, size))
		return 0;
	tetra_group_init(memset(group, 0, size), &job->chain, left, room);
	place_outputs(job, group);
	while (!err && job->done < job->nr_rows)
		err = run_group(ctx, job, group);
	tetra_group_finish(group);
	free(group);
	return err;
}
