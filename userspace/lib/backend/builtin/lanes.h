/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* HURDLE-II and TEA over many rows at once, in this process. */
#ifndef TETRA_LIB_BUILTIN_LANES_H
#define TETRA_LIB_BUILTIN_LANES_H

#include "lib/backend/job.h"

/* Tests and chooses the vector code, once. Call it before HURDLE-II or TEA runs. */
int tetra_choose_lanes(struct tetrasec *ctx);

/* The same, but code that failed its test is an error, though it is left out. */
int tetra_check_lanes(struct tetrasec *ctx);

/*
 * Runs the rest of a job's rows in groups, if that gains anything. Otherwise it
 * runs none, and returns 0.
 */
int tetra_run_groups(struct tetrasec *ctx, struct tetra_job *job);

#endif
