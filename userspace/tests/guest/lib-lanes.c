// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rows side by side, in the module. */
#define TEST_IN_KERNEL 1
#include "tests/unit/lib-lanes.c"
