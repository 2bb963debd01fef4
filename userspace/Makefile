# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Runs from the top directory: make -f userspace/Makefile [O=DIR] [TARGET]
# Each set of flags (sanitizers, another CPU) gets a directory O of its own.

O := build

ifeq ($(origin CC),default)
CC := $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,cc)
endif
ifeq ($(origin AR),default)
AR := $(CROSS_COMPILE)ar
endif
OBJCOPY ?= $(CROSS_COMPILE)objcopy
CFLAGS ?= -O2 -g -fstack-protector-strong

MAKEFLAGS += --no-builtin-rules
SONAME := libtetrasec.so.0

# On x86, gcc makes a short copy of unknown length with REP MOVS, which takes some
# 30 cycles to start. A row of a fleet file has several.
COPIES := $(shell $(CC) -mstringop-strategy=libcall -E -x c /dev/null >/dev/null 2>&1 && \
	    echo -mstringop-strategy=libcall)

COMPILE = $(CC) -D_GNU_SOURCE -Ikmod -Ikmod/include/uapi -Iuserspace/include -Iuserspace \
	  -Iuserspace/store/include -Wall -Wextra -Wno-unused-parameter $(if $(WERROR),-Werror) \
	  -fPIC -fno-semantic-interposition $(COPIES) $(CPPFLAGS) $(CFLAGS)
# Lazy binding would save the vector registers, and any key in them, on the stack.
LINK = $(CC) $(CFLAGS) -Wl,-z,now,-z,relro,-z,noexecstack,--as-needed $(LDFLAGS)
LIB_LIBS := -lkcapi -lkeyutils -lsodium -pthread
CLI_LIBS := $(LIB_LIBS) -lcsv -lyajl -ltomlplusplus -lstdc++ -lsqlite3

# Files named *-x86* and *-arm64* are for that CPU alone.
CPU := $(firstword $(subst -, ,$(shell $(CC) -dumpmachine)))
FOREIGN := $(if $(filter x86_64,$(CPU)),,! -name '*-x86*') \
	   $(if $(filter aarch64,$(CPU)),,! -name '*-arm64*')

sources = $(if $(wildcard $1),$(sort $(shell find $(wildcard $1) \( -name '*.[cS]' -o -name '*.cc' \) $(FOREIGN))))
objects = $(patsubst %,$(O)/obj/%.o,$(call sources,$1))
programs = $(patsubst userspace/%.c,$(O)/%,$(call sources,userspace/$1/*.c))

CORE := $(call objects,kmod/core)
LIB := $(CORE) $(call objects,userspace/lib userspace/protocol)
STORE := $(call objects,userspace/store)
CLI := $(call objects,userspace/cli) $(STORE)
MAIN := $(filter %/cli/main.c.o,$(CLI))
SUPPORT := $(call objects,userspace/tests/support)

.PHONY: all bench FORCE
.SECONDARY:
.DELETE_ON_ERROR:

all: $(O)/lib/libtetrasec.so $(O)/lib/libtetrasec.a $(if $(MAIN),$(O)/bin/tetrasec) \
     $(call programs,examples)
bench: $(call programs,bench)

# Prints one short line for a step, or with V=1 the command.
step = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '  $1 $@';)) mkdir -p $(@D) &&
inputs = $(filter %.o %.a,$^)

# Rewritten only on a change, so that new flags or a deleted source rebuild.
record = @mkdir -p $(@D); new='$(subst ','\'',$1)'; \
	 [ "$$new" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$new" >$@
$(O)/obj/compile-flags: FORCE
	$(call record,$(COMPILE))
$(O)/obj/link-flags: FORCE
	$(call record,$(LINK) $(LIB) $(CLI) $(SUPPORT))

$(O)/obj/%.o: % $(O)/obj/compile-flags
	$(call step,CC) $(COMPILE) $(if $(filter %.cc,$<),-std=gnu++17 -fno-rtti,-std=gnu11) \
		$(if $(filter userspace/tests/%,$<),-Werror) -MMD -MP -c -o $@ $<

$(O)/lib/$(SONAME): $(LIB) userspace/libtetrasec.map $(O)/obj/link-flags
	$(call step,LD) $(LINK) -shared -Wl,-soname,$(SONAME),-z,defs \
		-Wl,--version-script,userspace/libtetrasec.map -o $@ $(inputs) $(LIB_LIBS)

$(O)/lib/libtetrasec.so: $(O)/lib/$(SONAME)
	$(call step,LN) ln -sf $(SONAME) $@

# One object, so that the internal symbols can be made local.
$(O)/lib/libtetrasec.a: $(LIB) $(O)/obj/link-flags
	$(call step,AR) $(CC) -r -nostdlib -o $(O)/obj/libtetrasec.o $(inputs) && \
		$(OBJCOPY) --wildcard --keep-global-symbol='tetrasec_*' $(O)/obj/libtetrasec.o && \
		rm -f $@ && $(AR) rcs $@ $(O)/obj/libtetrasec.o

# The archive has only public symbols, so the command can call no others. It has
# a copy of its own of the algorithm table, and of the ciphers that this names.
TABLE := $(call objects,kmod/core/alg kmod/core/cipher kmod/core/selftest/lanes.c kmod/core/text.c)
$(O)/bin/tetrasec: $(CLI) $(TABLE) $(O)/lib/libtetrasec.a $(O)/obj/link-flags
	$(call step,LD) $(LINK) -o $@ $(inputs) $(CLI_LIBS)

# program PATTERN, OBJECTS, LIBRARIES: links each source that matches. A line
# " * Link with: FLAGS" in the source adds flags for that program alone.
define program
$(O)/$1: $(O)/obj/userspace/$1.c.o $2 $(O)/obj/link-flags
	$$(call step,LD) $$(LINK) -o $$@ $$(inputs) \
		$$(shell sed -n 's/^ \* Link with: //p' $$(@:$(O)/%=userspace/%.c)) $3
endef

INTERNAL := $(filter-out $(MAIN),$(CLI)) $(LIB)
TEST_LIBS := $(CLI_LIBS) -lcmocka -pthread

$(eval $(call program,examples/%,$(O)/lib/libtetrasec.a,$(LIB_LIBS)))
$(eval $(call program,bench/%,$(INTERNAL),$(CLI_LIBS) -lmcrypt -lcrypto))
$(eval $(call program,tests/unit/%,$(SUPPORT) $(INTERNAL),$(TEST_LIBS) -lmcrypt))
$(eval $(call program,tests/guest/raw-%,,$(TEST_LIBS)))
$(eval $(call program,tests/guest/%,$(SUPPORT) $(INTERNAL),$(TEST_LIBS)))
$(eval $(call program,tests/stress/%,$(SUPPORT) $(INTERNAL),$(TEST_LIBS)))
$(eval $(call program,tests/cross/%,$(CORE),))
$(eval $(call program,tests/ct/%,$(LIB),$(LIB_LIBS)))
$(eval $(call program,tests/fuzz/%,$(INTERNAL),$(CLI_LIBS) -fsanitize=fuzzer))

include userspace/store/store.mk
-include $(if $(wildcard $(O)/obj),$(shell find $(O)/obj -name '*.d'))
