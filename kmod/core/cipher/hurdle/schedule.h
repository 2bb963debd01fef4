/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The key schedule of HURDLE-II, for C and for assembly. Each round key is the
 * last one, rotated left by so many bytes, XOR the mask.
 */
#ifndef TETRA_CORE_HURDLE_SCHEDULE_H
#define TETRA_CORE_HURDLE_SCHEDULE_H

#define HURDLE_ROTATIONS(as) as(5, 5, 5, 5, 3, 7, 5, 5, 5, 5, 7, 3, 5, 5, 5)

#define HURDLE_MASK(as)                                                      \
	as(0x3c, 0xa7, 0xec, 0x25, 0x79, 0x57, 0xdf, 0xc0, 0x38, 0x0a, 0x33, \
	   0x1e, 0xf3, 0x8c, 0xf4, 0xf7)

#endif
