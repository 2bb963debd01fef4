/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What is found out about one route by which root could read a held key. */
#ifndef TETRA_CLI_STATUS_FINDING_H
#define TETRA_CLI_STATUS_FINDING_H

/* In rising order of concern. */
enum route_state {
	ROUTE_CLOSED,
	ROUTE_UNKNOWN,
	ROUTE_OPEN,
};

/* Starts out zeroed. */
struct finding {
	enum route_state state;
	char why[512];
};

/* Records @state and the reason for it, unless one of as much concern is there. */
void finding_note(struct finding *finding, enum route_state state,
		  const char *format, ...)
	__attribute__((format(printf, 3, 4)));

#endif
