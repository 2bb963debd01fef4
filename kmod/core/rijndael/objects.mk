# SPDX-License-Identifier: GPL-2.0-only OR MIT
tetrasec-y += $(addprefix kmod/core/rijndael/,rijndael.o generic.o selftest.o)

rijndael-cpu-$(CONFIG_X86_64) := x86
rijndael-cpu-$(CONFIG_ARM64) := arm64
tetrasec-y += $(foreach cpu,$(rijndael-cpu-y),\
	$(patsubst %,kmod/core/rijndael/%-$(cpu).o,impl modes schedule))
asflags-y += -I$(src)/kmod
