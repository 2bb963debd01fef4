// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The unit test of the same name, on code that is optimised as it ships.
 *
 * Link with: -Wl,--wrap=free
 */
#include "tests/unit/mm-residue.c"
