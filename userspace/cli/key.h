/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the verbs of "tetrasec key" share. */
#ifndef TETRA_CLI_KEY_H
#define TETRA_CLI_KEY_H

#include "cli/cli.h"
#include "core/payload.h"

/* key-hold.c */

/* clang-format off */
#define CLI_HOLD_OPTIONS \
	{ "allow", "LIST", "what may run besides authentication, as ta42,tetra-tea2", \
	  .flags = CLI_REPEATED }, \
	{ "release", "LIST", "the roles that may be read, as dckx,sckx", \
	  .flags = CLI_REPEATED }, \
	{ "timeout", "TIME", .help = "expire after TIME seconds, or as in 15m, 12h or 30d" }, \
	{ "keyring", "RING", .help = "@s, the session's, which is the default; @u; a serial" }, \
	{ "replace", NULL, .help = "take the place of a key of the same name" }
/* clang-format on */

/* @hold points into the rest. */
struct cli_hold {
	struct tetrasec_hold hold;
	char allow[TETRA_MAX_DESCRIPTION];
	char release[TETRA_MAX_DESCRIPTION];
};

int cli_read_hold(struct cli *cli, const char *name, struct cli_hold *hold);

/* key-list.c */

void cli_print_held(struct cli *cli, const struct tetrasec_key *key);
int cli_list_held(struct cli *cli);

#endif
