// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The PDUs of direct mode. */
#include "protocol/layout.h"

const struct tetra_layout tetra_dmo_layouts[] = {
	{ 0 },
};
