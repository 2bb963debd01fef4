/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How an assembly routine is declared, in the module and in the library. */
#ifndef TETRA_CORE_LINKAGE_INC
#define TETRA_CORE_LINKAGE_INC

#ifdef __KERNEL__
#include <linux/cfi_types.h>
#include <linux/linkage.h>

/* Every routine is called through a pointer. */
#define FUNCTION(name) SYM_TYPED_FUNC_START(name)
#define END_FUNCTION(name) SYM_FUNC_END(name)
#define FRAME_GROWS(bytes)
#else
#ifdef __x86_64__
#include <cet.h>
#define LANDING_PAD _CET_ENDBR
#define RET ret
#else
#define LANDING_PAD hint 34 /* bti c */
#endif

#define FUNCTION(name) \
	.globl name; .hidden name; .type name, %function; .p2align 4; name: \
	.cfi_startproc; LANDING_PAD
#define END_FUNCTION(name) .cfi_endproc; .size name, . - name
#define FRAME_GROWS(bytes) .cfi_adjust_cfa_offset bytes

	.section .note.GNU-stack, "", %progbits

#ifdef __ARM_FEATURE_BTI_DEFAULT
	/* One object without this note would cost the whole library its BTI. */
	.section .note.gnu.property, "a"
	.p2align 3
	.long 4, 16, 5
	.asciz "GNU"
	.long 0xc0000000, 4, 3, 0
#endif
#endif

#endif
