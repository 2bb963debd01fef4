// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The generators, through AF_ALG. */
#define TEST_IN_KERNEL 1
#include "tests/unit/lib-streams.c"
