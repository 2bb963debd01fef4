# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Asks the compiler what this kernel's headers offer, for compat.h. A version number
# cannot tell, since vendors take later changes back into old versions.

# tetrasec-feature NAME, HEADER, STATEMENT: defines NAME if the statement compiles.
tetrasec-feature = $(shell echo 'void probe(void); void probe(void) { $3 }' | \
	$(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) -w \
	-include linux/compiler_types.h -DKBUILD_MODNAME='"tetrasec"' -include $(strip $2) \
	-fsyntax-only -x c - >/dev/null 2>&1 && echo -D$1)

tetrasec-features := $(call tetrasec-feature,TETRA_HAVE_CFI_TYPES,linux/cfi_types.h)
tetrasec-features += $(call tetrasec-feature,TETRA_HAVE_LINUX_UNALIGNED,linux/unaligned.h)
ifdef CONFIG_ARM64
tetrasec-features += $(call tetrasec-feature,TETRA_HAVE_NEON_STATE,asm/neon.h,\
	kernel_neon_begin((struct user_fpsimd_state *)0);)
endif
