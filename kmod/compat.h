/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Included ahead of every file, so that no other knows how kernels differ.
 * features.mk defines each TETRA_HAVE_ macro by trying the kernel's headers.
 */
#ifndef TETRA_COMPAT_H
#define TETRA_COMPAT_H

/* The assembly needs <linux/cfi_types.h>, which came with Linux 6.1. */
#ifndef TETRA_HAVE_CFI_TYPES
#error "tetrasec needs Linux 6.1 or later"
#endif

#ifndef __ASSEMBLY__

/* Too late in any other file: the headers below may bring in printk.h. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#ifdef TETRA_HAVE_LINUX_UNALIGNED
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#if defined(CONFIG_ARM64) && defined(CONFIG_KERNEL_MODE_NEON)
#include <asm/neon.h>

/* From 6.19 the caller lends the room in which a preempted user is saved. */
#ifndef TETRA_HAVE_NEON_STATE
struct compat_neon_state {
	char unused;
};

#define compat_neon_begin(state) ((void)(state), kernel_neon_begin())
#define compat_neon_end(state) ((void)(state), kernel_neon_end())
#else
struct compat_neon_state {
	struct user_fpsimd_state registers;
};

#define compat_neon_begin(state) kernel_neon_begin(&(state)->registers)
#define compat_neon_end(state) kernel_neon_end(&(state)->registers)
#endif
#endif

#endif /* __ASSEMBLY__ */
#endif
