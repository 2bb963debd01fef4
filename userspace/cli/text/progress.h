/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A bar on the terminal. */
#ifndef TETRA_CLI_TEXT_PROGRESS_H
#define TETRA_CLI_TEXT_PROGRESS_H

#include "core/base.h"

/*
 * @total is the size of the input, or 0 if that is not known. A mark then moves
 * along the bar instead, and @steps is how far it has come.
 */
struct cli_progress {
	bool enabled, drawn;
	unsigned int steps;
	u64 total, next_ms;
};

void cli_progress_start(struct cli_progress *progress, u64 total, int out);
void cli_progress_show(struct cli_progress *progress, u64 bytes, u64 rows);
void cli_progress_clear(struct cli_progress *progress);

#endif
