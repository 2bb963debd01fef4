// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec(1): the list of subcommands. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cli/args/run.h"
#include "cli/commands/algorithm.h"
#include "cli/commands/generator.h"

#define COMMAND(name) extern const struct cli_command cli_##name##_command;
#include "cli/commands.def"
#undef COMMAND

static const struct cli_command *const tools[] = {
#define COMMAND(name) &cli_##name##_command,
#include "cli/commands.def"
#undef COMMAND
};

static const struct cli_option options[] = {
	{ "version", NULL, "print the version", .letter = 'V' },
	{},
};

static struct cli_command
	commands[ARRAY_SIZE(tools) + TETRA_NR_ALGS + TETRA_NR_KSGS_BUILT + 1];

static const struct cli_command tetrasec = {
	.name = "tetrasec",
	.summary = "TETRA authentication, key management and encryption",
	.options = options,
	.verbs = commands,
	.notes =
		"'tetrasec COMMAND --help' describes each command.\n" CLI_VALUE_NOTE
		"\n\n"
		"Exit status: 0 done, 1 manipulated or not authenticated, 2 bad input,\n"
		"3 back end unavailable, 4 key missing, expired or refused by policy.",
};

/*
 * A file that took the number of a closed standard stream would get its
 * messages. What takes the number here can be neither read nor written.
 */
static bool fill_closed_streams(void)
{
	int fd;

	for (fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/", O_PATH) != fd)
			return false;
	return true;
}

int main(int argc, char **argv)
{
	static char buffer[BUFSIZ];
	struct cli_command *next = commands;
	const struct tetra_alg *alg;
	const struct tetra_ksg *ksg;
	int status;
	size_t i;

	if (!fill_closed_streams())
		return CLI_UNAVAILABLE;
	/* Keys pass through this process, and through its output's buffer. */
	setrlimit(RLIMIT_CORE, &(struct rlimit){});
	setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));

	for (i = 0; i < ARRAY_SIZE(tools); i++)
		*next++ = *tools[i];
	tetra_for_each_alg(alg)
		*next++ = cli_algorithm_command(alg);
	tetra_for_each_ksg(ksg)
		*next++ = cli_generator_command(ksg);

	status = cli_run(&tetrasec, argv + (argc > 0));
	tetrasec_wipe(buffer, sizeof(buffer));
	return status;
}
