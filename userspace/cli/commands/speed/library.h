/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What is timed through the library. */
#ifndef TETRA_CLI_COMMANDS_SPEED_LIBRARY_H
#define TETRA_CLI_COMMANDS_SPEED_LIBRARY_H

#include "cli/commands/speed/timer.h"

/* Adds the work that calls the library, on @ctx, which must outlive @jobs. */
void tetra_speed_add_library(struct speed_jobs *jobs, struct tetrasec *ctx,
			     const char *by);

/* TA11 over as many rows as @ctx has lanes, if it has more than one. */
void tetra_speed_add_rows(struct speed_jobs *jobs, struct tetrasec *ctx,
			  const char *by);

#endif
