# SPDX-License-Identifier: GPL-2.0-only OR MIT

include $(src)/kmod/features.mk

subdir-ccflags-y := -I$(src)/kmod -I$(src)/kmod/include -I$(src)/kmod/include/uapi \
	$(tetrasec-features) -include $(src)/kmod/compat.h
asflags-y := -I$(src)/kmod

# A folder that is named for a CPU is built for that CPU alone.
tetrasec-cpu-$(CONFIG_X86_64) := x86
tetrasec-cpu-$(CONFIG_ARM64) := arm64
tetrasec-foreign := $(addprefix %/,$(filter-out $(tetrasec-cpu-y),x86 arm64))
tetrasec-find = $(wildcard $1/*.[cS]) $(foreach folder,\
	$(filter-out $(tetrasec-foreign),$(patsubst %/.,%,$(wildcard $1/*/.))),\
	$(call tetrasec-find,$(folder)))

obj-m += tetrasec.o
tetrasec-y := $(patsubst $(src)/%,%.o,$(basename $(sort $(call tetrasec-find,$(src)/kmod))))

# Modules for test kernels, which are never installed.
ifeq ($(TETRASEC_KUNIT),1)
obj-m += kunit/
endif
ifeq ($(TETRASEC_BENCH),1)
obj-m += userspace/bench/kernel/
endif
