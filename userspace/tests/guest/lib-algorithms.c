// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Seals, identities and bad input, through AF_ALG. */
#define TEST_IN_KERNEL 1
#include "tests/unit/lib-algorithms.c"
