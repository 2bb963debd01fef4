# SPDX-License-Identifier: GPL-2.0-only OR MIT
tetrasec-y += $(addprefix kmod/core/rijndael/,rijndael.o generic.o selftest.o)
