// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Of several observations about a route, the one of most concern is kept. */
#include <stdarg.h>
#include <stdio.h>

#include "cli/commands/status/finding.h"

void finding_note(struct finding *finding, enum route_state state,
		  const char *format, ...)
{
	va_list args;

	if (*finding->why && state <= finding->state)
		return;
	finding->state = state;
	va_start(args, format);
	vsnprintf(finding->why, sizeof(finding->why), format, args);
	va_end(args);
}
