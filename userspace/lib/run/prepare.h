/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From a caller's steps to a job's operations: all that is the same for each row. */
#ifndef TETRA_LIB_PREPARE_H
#define TETRA_LIB_PREPARE_H

#include "lib/backend/job.h"

/* Appends @step as the operation @number to a job that has its rows. */
int tetra_prepare_step(struct tetrasec *ctx, struct tetra_job *job,
		       unsigned int number, const struct tetrasec_step *step);

/* The number of the operation that @step names, or an error. */
int tetra_step_number(struct tetrasec *ctx, const struct tetrasec_step *step);

/* Fails if @ksg is off unless asked for, and the caller has not opted in. */
int tetra_check_allowed(struct tetrasec *ctx, const struct tetra_ksg *ksg);

/* Fails unless the @part of what is called @name has the size that is needed. */
int tetra_check_size(struct tetrasec *ctx, const char *name, const char *part,
		     size_t given, size_t needed);

#endif
