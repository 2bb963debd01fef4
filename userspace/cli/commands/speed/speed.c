// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec speed: times each implementation that this CPU has. */
#include "cli/cli.h"
#include "cli/commands/speed/core.h"
#include "cli/commands/speed/library.h"

#define SECONDS 2

static int measure(struct cli *cli, struct speed_jobs *jobs)
{
	const struct speed_job *failed = tetra_speed_measure(jobs, SECONDS);

	/* Only work on a context of the library can fail. */
	if (failed)
		return cli_error(cli_status_of(failed->err), "%s: %s",
				 failed->work->name,
				 tetrasec_error(failed->handle));
	tetra_speed_print(jobs, cli->json);
	return CLI_DONE;
}

/* A context for each implementation, so that their sockets stay open. */
static int add_driver(struct speed_jobs *jobs, const char *name,
		      struct tetrasec **ctx)
{
	int err;

	*ctx = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	if (!*ctx)
		return cli_error(cli_status_of(-ENOMEM), "out of memory");
	err = tetrasec_set_implementation(*ctx, name);
	if (err == -ENOENT)
		return cli_error(CLI_DONE,
				 "the kernel lacks %s, which is left out",
				 name);
	if (err)
		return cli_error(cli_status_of(err), "%s",
				 tetrasec_error(*ctx));
	tetra_speed_add_library(jobs, *ctx, name);
	return CLI_DONE;
}

static int measure_kernel(struct cli *cli, struct speed_jobs *jobs)
{
	struct tetrasec *contexts[RIJNDAEL_MAX_IMPLS];
	int ret = tetrasec_backend_in_use(cli->ctx), status = CLI_DONE;
	unsigned int count;

	if (ret < 0)
		return cli_check(cli, ret);
	for (count = 0; !status && tetrasec_implementation_name(count); count++)
		status = add_driver(jobs, tetrasec_implementation_name(count),
				    &contexts[count]);
	tetra_speed_add_rows(jobs, cli->ctx, "module");
	if (!status)
		status = measure(cli, jobs);
	while (count--)
		tetrasec_free(contexts[count]);
	return status;
}

static int run(struct cli *cli)
{
	struct speed_jobs jobs = { 0 };

	if (cli->backend == TETRASEC_BACKEND_KERNEL)
		return measure_kernel(cli, &jobs);
	tetra_speed_add_core(&jobs);
	return measure(cli, &jobs);
}

const struct cli_command cli_speed_command = {
	.name = "speed",
	.summary = "time each implementation that this CPU has",
	.notes =
		"Each line reads NAME IMPLEMENTATION VALUE UNIT, in MB/s or in ns for a call.\n"
		"A NAME such as ta11-64-lanes has that many calls run at once, and the time of one.\n"
		"The built-in code is timed, unless --backend kernel asks for the module's.",
	.run = run,
};
