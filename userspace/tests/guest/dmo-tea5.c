// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Its namesake in unit/, with keys that the kernel holds. */
#define TEST_IN_KERNEL 1
#include "tests/unit/dmo-tea5.c"
