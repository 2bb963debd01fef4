# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make help" prints each comment that follows a target.

KDIR ?= /lib/modules/$(shell uname -r)/build
SECONDS ?= 600
# Bash would set its own clock by it.
unexport SECONDS
MAKEFLAGS += --no-print-directory

STAGES := unit cli cross ct fuzz interface release compat kunit guest stress

.PHONY: all module userspace demo lint test test-matrix $(STAGES:%=test-%) \
	fuzz coverage bench clean help

all: module userspace ## Build the module, the library and the command

module: ## Build tetrasec.ko [KDIR= ARCH= CROSS_COMPILE=]
	@test -d $(KDIR) || { echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 2; }
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

userspace: ## Build the library, the command and the examples in build/ [CC= CFLAGS= CROSS_COMPILE=]
	@$(MAKE) -f userspace/Makefile

demo: ## Serve radios from wrapped keys across a reboot, on stock kernels under QEMU
	@scripts/demo

lint: ## Check format and style, and run the static checkers [FILES=]
	@scripts/lint $(FILES)

# The guest tests that aim at the module itself. The rest go through the library.
MODULE_TESTS := raw-*|key-*|module-*

# "test" and "test-matrix" each run one stock kernel whole, and the module's tests on the
# other. The debug kernel is very slow, so User-Mode Linux has the checkers for the rest.
# The longest stages start first.
test: ## Test on the host, in User-Mode Linux and on stock 6.1 and 6.12
	@scripts/test guest:stock-6.12 -t '@($(MODULE_TESTS)|lib-*)' guest:stock-6.1 \
		-t '*' release kunit cli fuzz unit ct cross compat interface

test-matrix: ## Test on 6.1, 6.12, Debian's newest kernel, arm64 and debug kernels
	@scripts/test -t '@($(MODULE_TESTS))' guest:debug -t '!($(MODULE_TESTS))' guest:uml \
		-t '*' guest:arm64 kunit:debug stress:debug guest:newest guest:stock-6.1 \
		-t '@($(MODULE_TESTS))' guest:stock-6.12 -t lib-daemon stress:stock-6.12 \
		-t '*' kunit:arm64 compat:arm64

## test-STAGE: Run one of unit, cli, cross, ct, fuzz, interface, release, compat, kunit, guest, stress [T=test K=kernel]
$(STAGES:%=test-%): test-%:
	@scripts/test $(if $(T),-t '$(T)') $(if $(K),$(K:%=$*:%),$*)

fuzz: ## Fuzz each parser [SECONDS=600 T=target]
	@FUZZ_SECONDS=$(SECONDS) scripts/test $(if $(T),-t '$(T)') fuzz

coverage: ## Report the lines that the tests reach, in the kernel too
	@scripts/coverage

bench: ## Measure speed against other code, and inside the kernel
	@scripts/deps bench
	@$(MAKE) -f userspace/Makefile all bench
	@userspace/bench/run

-include scripts/package/package.mk

clean: ## Remove what was built, but not the cached test kernels
	rm -rf build kunit/vectors.inc
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name modules.order \
		-o -name Module.symvers \) -exec rm {} +

help: ## List the targets
	@sed -nE 's/^([a-z-]+):.*## /\1|/p; s/^## ([a-zA-Z-]+): /\1|/p' $(MAKEFILE_LIST) | \
		awk -F '|' '{ printf "%-18s %s\n", $$1, $$2 }'
