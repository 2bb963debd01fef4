// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What the kernel back end and held keys leave of a key in the process.
 *
 * Link with: -Wl,--wrap=free
 */
#define TEST_IN_KERNEL 1
#include "tests/unit/lib-residue.c"
