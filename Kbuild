# SPDX-License-Identifier: GPL-2.0-only OR MIT

subdir-ccflags-y := -I$(src)/kmod -include $(src)/kmod/compat.h

obj-m += tetrasec.o

tetrasec-y := kmod/module.o $(patsubst $(src)/%.c,%.o,$(sort $(wildcard \
	$(src)/kmod/core/*.c $(src)/kmod/crypto/*.c $(src)/kmod/keys/*.c)))
include $(src)/kmod/core/rijndael/objects.mk

# Modules for test kernels, which are never installed.
ifeq ($(TETRASEC_KUNIT),1)
obj-m += kunit/
endif
ifeq ($(TETRASEC_BENCH),1)
obj-m += userspace/bench/kernel/
endif
