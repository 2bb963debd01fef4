// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The progress of a long batch, on standard error if that is a terminal. */
#include <fcntl.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "cli/text/progress.h"

#define FIRST_DELAY_MS 200
#define INTERVAL_MS 100
#define BAR_WIDTH 24

static u64 now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	return now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
}

/* Rows that go to a terminal show the progress themselves. */
void cli_progress_start(struct cli_progress *progress, u64 total, int out)
{
	progress->enabled = isatty(STDERR_FILENO) && !isatty(out);
	progress->total = total;
	/* In a pipeline, the stage that knows its size gets there first. */
	progress->next_ms =
		now_ms() + FIRST_DELAY_MS + (total ? 0 : INTERVAL_MS);
}

/* The stages of a pipeline share one line, so only one of them draws. */
static bool claim_terminal(void)
{
	struct flock lock = { .l_type = F_WRLCK };

	return !fcntl(STDERR_FILENO, F_SETLK, &lock) ||
	       (errno != EACCES && errno != EAGAIN);
}

void cli_progress_show(struct cli_progress *progress, u64 bytes, u64 rows)
{
	char bar[BAR_WIDTH + 1] = "", share[8] = "";
	u64 now = now_ms(), total = progress->total;

	if (now < progress->next_ms)
		return;
	progress->next_ms = now + INTERVAL_MS;
	if (!claim_terminal())
		return;

	memset(bar, '-', BAR_WIDTH);
	if (total && bytes <= total) {
		memset(bar, '#', BAR_WIDTH * bytes / total);
		snprintf(share, sizeof(share), " %3u%%",
			 (unsigned int)(100 * bytes / total));
	} else {
		bar[progress->steps++ % BAR_WIDTH] = '#';
	}
	fprintf(stderr, "\r[%s]%s %llu rows\033[K", bar, share,
		(unsigned long long)rows);
	progress->drawn = true;
}

void cli_progress_clear(struct cli_progress *progress)
{
	if (progress->drawn)
		fputs("\r\033[K", stderr);
	progress->drawn = false;
}
