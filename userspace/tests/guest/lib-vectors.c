// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The vectors through AF_ALG, with keys as bytes and held. */
#define TEST_IN_KERNEL 1
#include "tests/unit/lib-vectors.c"
