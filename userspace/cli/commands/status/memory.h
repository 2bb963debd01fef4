/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The routes by which the kernel lets root read its memory. */
#ifndef TETRA_CLI_STATUS_MEMORY_H
#define TETRA_CLI_STATUS_MEMORY_H

#include "cli/commands/status/finding.h"

/* Gives "none", "integrity", "confidentiality" or "unknown". */
const char *status_lockdown_name(void);

void status_examine_kcore(struct finding *finding);
void status_examine_tracing(struct finding *finding);
void status_examine_hardware(struct finding *finding);
void status_examine_modules(struct finding *finding);
void status_examine_kexec(struct finding *finding);
void status_examine_hibernation(struct finding *finding);

#endif
