/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Claiming the vector registers. In the kernel that fails in some contexts,
 * such as an interrupt, and the caller then uses the portable code.
 */
#ifndef TETRA_CORE_REGISTERS_H
#define TETRA_CORE_REGISTERS_H

#include "core/base.h"

#if defined(__KERNEL__) && defined(__x86_64__)
#include <asm/fpu/api.h>

struct vector_state {
};

static inline bool vector_begin(struct vector_state *state)
{
	if (!irq_fpu_usable())
		return false;
	kernel_fpu_begin();
	return true;
}

static inline void vector_end(struct vector_state *state)
{
	kernel_fpu_end();
}
#elif defined(__KERNEL__) && defined(__aarch64__)
#include <asm/neon.h>
#include <asm/simd.h>

struct vector_state {
	struct compat_neon_state neon;
};

static inline bool vector_begin(struct vector_state *state)
{
	if (!may_use_simd())
		return false;
	compat_neon_begin(&state->neon);
	return true;
}

static inline void vector_end(struct vector_state *state)
{
	compat_neon_end(&state->neon);
	/* Preemption saves the registers, and so round keys, in there. */
	memzero_explicit(state, sizeof(*state));
}
#else
struct vector_state {
};

static inline bool vector_begin(struct vector_state *state)
{
	(void)state;
	return true;
}

static inline void vector_end(struct vector_state *state)
{
	(void)state;
}
#endif

#endif
