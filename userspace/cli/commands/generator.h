/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The subcommand of a key stream generator. */
#ifndef TETRA_CLI_COMMANDS_GENERATOR_H
#define TETRA_CLI_COMMANDS_GENERATOR_H

#include "cli/cli.h"
#include "core/alg/ksg.h"

struct cli_command cli_generator_command(const struct tetra_ksg *ksg);

#endif
