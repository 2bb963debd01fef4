/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The files that lead root to held keys, whatever the kernel forbids. */
#ifndef TETRA_CLI_STATUS_DISK_H
#define TETRA_CLI_STATUS_DISK_H

#include "cli/commands/status/finding.h"

void status_examine_dkms_key(struct finding *finding);
void status_examine_credentials(struct finding *finding);

#endif
