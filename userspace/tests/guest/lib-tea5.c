// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * TEA5, in the kernel.
 *
 * Link with: -lmcrypt
 */
#define TEST_IN_KERNEL 1
#include "tests/unit/lib-tea5.c"
