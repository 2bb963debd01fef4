// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Makes a job of a caller's steps, has a back end run it, and cleans up. */
#include <time.h>

#include "lib/backend/choose.h"
#include "lib/error.h"
#include "lib/run/engine.h"
#include "lib/run/explain.h"
#include "lib/run/prepare.h"

/* The waits for the kernel's garbage collector double: two seconds in all. */
#define FIRST_WAIT_NS 1000000L
#define LAST_WAIT_NS 64000000L
#define NR_WAITS 36

static struct tetra_job *begin(struct tetrasec *ctx, void *rows,
			       size_t row_size, size_t nr_rows)
{
	struct tetra_job *job = ctx->job;

	memset(job, 0, offsetof(struct tetra_job, links));
	job->chain.links = job->links;
	job->depth = TETRA_SHALLOW;
	job->rows = rows;
	job->row_size = row_size;
	job->nr_rows = nr_rows;
	return job;
}

/* A key that is gone counts against the quota until the kernel has collected it. */
static void wait_for_quota(unsigned int nth)
{
	struct timespec left = { .tv_nsec = FIRST_WAIT_NS };

	while (nth-- && left.tv_nsec < LAST_WAIT_NS)
		left.tv_nsec *= 2;
	while (nanosleep(&left, &left) && errno == EINTR)
		;
}

static int run_patiently(struct tetrasec *ctx, struct tetra_job *job,
			 const struct tetra_backend *backend)
{
	unsigned int waits = 0;

	for (;;) {
		size_t before = job->done;
		int err = backend->run(ctx, job);

		if (job->done != before)
			waits = 0;
		if (err != -EDQUOT || job->no_wait || waits == NR_WAITS)
			return err;
		wait_for_quota(waits++);
	}
}

static TETRA_SCRUBBED int run(struct tetrasec *ctx, struct tetra_job *job)
{
	const struct tetra_backend *backend;
	int err;

	if (!tetra_chain_is_sound(&job->chain))
		return tetra_fail(
			ctx, -EINVAL,
			"step %u has a member that %s does not take, or a key from a step that yields none before it",
			job->chain.failed + 1,
			tetra_op_name(job->links[job->chain.failed].op.number));
	do {
		err = tetra_backend_for_job(ctx, job, &backend);
		/* A bad argument is the first thing to mend. */
		if (err && job->nr_rows && tetra_job_load(ctx, job, 0))
			return -EINVAL;
		if (err)
			return err;
		err = run_patiently(ctx, job, backend);
	} while (err == -EOPNOTSUPP && tetra_backend_gives_way(ctx, job));
	if (err && !job->explained)
		return tetra_explain(ctx, backend, job, err);
	return err;
}

static int finish(struct tetra_job *job, int err)
{
	size_t i;

	if (!job->has_secrets && !err)
		return 0;
	for (i = 0; i < job->chain.nr_links; i++)
		memzero_explicit(job->links[i].slots[TETRA_MADE].held.bytes,
				 TETRA_MAX_KEY_SIZE);
	if (job->output_size)
		memzero_explicit(job->output, job->output_size);
	return tetra_scrub(err, err ? TETRA_DEEP : job->depth);
}

int tetra_run_step(struct tetrasec *ctx, unsigned int number,
		   const struct tetrasec_step *step,
		   const struct tetra_extras *extras)
{
	struct tetra_job *job = begin(ctx, NULL, 0, 1);
	int err = tetra_prepare_step(ctx, job, number, step);

	if (extras) {
		job->cache = extras->cache;
		job->from_source = extras->from_source;
	}
	if (!err)
		err = run(ctx, job);
	return finish(job, err);
}

/* A program that was built for a later release has longer steps. */
static int check_steps(struct tetrasec *ctx, const struct tetrasec_step *steps,
		       size_t nr_steps, size_t step_size)
{
	size_t i;

	if (!steps || !nr_steps || nr_steps > TETRASEC_MAX_STEPS)
		return tetra_fail(ctx, -EINVAL, "a chain has 1 to %d steps",
				  TETRASEC_MAX_STEPS);
	if (step_size == sizeof(*steps))
		return 0;
	if (step_size < sizeof(*steps) ||
	    step_size % _Alignof(struct tetrasec_step))
		return tetra_fail(
			ctx, -EINVAL,
			"step_size must be sizeof(struct tetrasec_step)");
	for (i = 0; i < nr_steps * step_size; i++)
		if (i % step_size >= sizeof(*steps) && ((const u8 *)steps)[i])
			return tetra_fail(
				ctx, -EINVAL,
				"a step uses a member that this library is too old to know");
	return 0;
}

int tetrasec_chain_rows(struct tetrasec *ctx, const struct tetrasec_step *steps,
			size_t nr_steps, size_t step_size, void *rows,
			size_t row_size, size_t nr_rows, size_t *done)
{
	struct tetra_job *job = begin(ctx, rows, rows ? row_size : 0, nr_rows);
	int ret = check_steps(ctx, steps, nr_steps, step_size);
	size_t i;

	for (i = 0; !ret && i < nr_steps; i++) {
		const struct tetrasec_step *step =
			(const void *)((const u8 *)steps + i * step_size);

		ret = tetra_step_number(ctx, step);
		if (ret > 0)
			ret = tetra_prepare_step(ctx, job, ret, step);
	}
	if (!ret && nr_rows)
		ret = run(ctx, job);
	if (done)
		*done = job->done;
	return finish(job, ret);
}

unsigned int tetrasec_lanes(struct tetrasec *ctx)
{
	const struct tetra_backend *backend;

	if (tetra_backend_for(ctx, 0, &backend) || !backend->lanes)
		return 1;
	return backend->lanes(ctx);
}

int tetrasec_chain(struct tetrasec *ctx, const struct tetrasec_step *steps,
		   size_t nr_steps, size_t step_size)
{
	return tetrasec_chain_rows(ctx, steps, nr_steps, step_size, NULL, 0, 1,
				   NULL);
}
