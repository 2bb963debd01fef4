// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Its namesake in unit/, with keys that the kernel holds. Only the device has
 * lanes.
 *
 * Transport: device
 * Link with: -Wl,--wrap=calloc,--wrap=free
 * Link with: -Wl,--wrap=tetrasec_lanes,--wrap=tetrasec_chain_rows
 */
#define TEST_IN_KERNEL 1
#include "tests/unit/mac-ahead.c"
