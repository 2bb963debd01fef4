/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The description of a subcommand, and the arguments of one run of it. */
#ifndef TETRA_CLI_ARGS_COMMAND_H
#define TETRA_CLI_ARGS_COMMAND_H

#include <tetrasec.h>

#include "cli/text/error.h"
#include "core/alg/ksg.h"

enum cli_option_flags {
	CLI_REQUIRED = 1 << 0,
	CLI_REPEATED = 1 << 1,
	/* Shown as required, but the subcommand knows of other ways to give it. */
	CLI_NEEDED = 1 << 2,
};

/*
 * @name lacks the "--". @arg is "VALUE", "N" and so on, or NULL for a flag.
 * @help is NULL for another spelling, which the help leaves out.
 */
struct cli_option {
	const char *name;
	const char *arg;
	const char *help;
	unsigned int flags;
	char letter;
};

struct cli;

/**
 * struct cli_command - a subcommand, or a verb of one
 * @name: its word on the command line
 * @alias: another word for it, which the help leaves out, or NULL
 * @summary: a phrase for the help, in lower case and with no full stop
 * @operands: such as "NAME [FILE]", where brackets mark what may be left out;
 *            a last one with "..." may be repeated
 * @notes: lines that end its help, or NULL
 * @options: ends with an empty row; --json, --backend and --help are implied
 * @shared_options: more of them, none of which is required, or NULL
 * @takes_fields: whether every field of the table is an option besides
 * @verbs: in place of @options and @run; ends with a row of zeros
 * @run: does the work, and returns the exit status
 * @data: for @run
 */
struct cli_command {
	const char *name;
	const char *alias;
	const char *summary;
	const char *operands;
	const char *notes;
	const struct cli_option *options;
	const struct cli_option *shared_options;
	bool takes_fields;
	const struct cli_command *verbs;
	int (*run)(struct cli *cli);
	const void *data;
};

/* For @notes. */
#define CLI_VALUE_NOTE \
	"A VALUE is hex, @FILE, - for standard input, or key:NAME for a held key."
#define CLI_NUMBER_NOTE "N is decimal, or hex after 0x."
#define CLI_BITS_NOTE "BITS is a string of 0 and 1, HEX/LENGTH, @FILE or -."

/* clang-format off */
#define CLI_OPTION(flag, value, text, ...) { .name = flag, .arg = value, .help = text, __VA_ARGS__ }
#define CLI_REQUIRED_OPTION(flag, value, text) CLI_OPTION(flag, value, text, .flags = CLI_REQUIRED)
#define CLI_ALLOW_OPTION(n) CLI_OPTION("allow-tea" #n, NULL, "allow TEA" #n ", which " TETRA_TEA##n##_CAVEAT)
/* clang-format on */

#define CLI_MAX_OPERANDS 400
#define CLI_MAX_GIVEN 64

/* One run of a subcommand. @ctx is on @backend. Read @given by cli_arg(). */
struct cli {
	const struct cli_command *command;
	const char *operands[CLI_MAX_OPERANDS];
	bool json;
	enum tetrasec_backend backend;
	struct tetrasec *ctx;
	struct cli_given {
		const char *name, *value;
	} given[CLI_MAX_GIVEN];
	size_t nr_given;
	struct cli_file *files;
};

/* The text given for --@name, "" for a flag, or NULL if it was not given. */
const char *cli_arg(const struct cli *cli, const char *name);
const char *cli_nth_arg(const struct cli *cli, const char *name, size_t nth);

/* By enum tetrasec_backend, and then NULL. */
extern const char *const cli_backend_names[];

/* Reports @err, the result of a library call on cli->ctx, unless it is 0. */
int cli_check(struct cli *cli, int err);

#endif
