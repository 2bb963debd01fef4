#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# usage: headers.sh FLAVOUR
#
# Builds the module against copies of a test kernel's headers, changed as a vendor
# would change them: the interface is a later one, and the version number is not.

top=$(cd "$(dirname "$0")/../../.." && pwd)
kdir=$("$top/scripts/kernel" "$1") || exit
# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"

source=$(sed -n 's|^include \(.*\)/Makefile$|\1|p' "$kdir/Makefile")
arch=x86 prefix='' target=kmod/module.o
[ "$1" != arm64 ] || arch=arm64 prefix=aarch64-linux-gnu-

# The copy is made of links. Its first directory on the search path is $first.
first=linux/arch/$arch/include
copy_headers() {
	rm -rf linux module
	mkdir -p linux/arch module
	cp -rs "$source/include" linux
	cp -rs "$source/arch/$arch" linux/arch
	find "$source" -mindepth 1 -maxdepth 1 ! -name arch ! -name include -exec ln -s -t linux {} +
	mkdir -p "$first/linux"
	cp -r "$top/Kbuild" "$top/kmod" module
	find module -name '*.o' -delete
}

# put FILE: replaces a link in the copy with standard input.
put() {
	rm -f "$1"
	cat >"$1"
}

# claim_version MAJOR MINOR
claim_version() {
	sed "s/\(LINUX_VERSION_CODE\) .*/\1 $(($1 << 16 | $2 << 8))/" \
		"$kdir/include/generated/uapi/linux/version.h" | put "$first/linux/version.h"
}

# shellcheck disable=SC2317
build() {
	make -s -C linux O="$kdir" M="$PWD/module" ARCH="$arch" CROSS_COMPILE="$prefix" KCFLAGS=-Werror "$target"
}

# rename_header OLD NEW: in the headers that include it.
rename_header() {
	for file in $(cd "$source" && grep -rl "<$1>" include "arch/$arch/include"); do
		sed "s|<$1>|<$2>|" "$source/$file" | put "linux/$file"
	done
}

# Linux 6.12 moved this header. An older kernel gets that change, and a newer loses it.
move_unaligned() {
	if [ -e linux/include/linux/unaligned.h ]; then
		mv linux/include/linux/unaligned.h "$first/asm"
		rename_header linux/unaligned.h asm/unaligned.h
	else
		mv linux/include/asm-generic/unaligned.h linux/include/linux
		rename_header asm/unaligned.h linux/unaligned.h
	fi
}

copy_headers
claim_version 5 14
ok 'it builds against a kernel that calls itself 5.14' build

copy_headers
move_unaligned
ok 'it finds unaligned.h where the version says that it is not' build

copy_headers
rm linux/include/linux/cfi_types.h
fails 'headers that lack what 6.1 brought get a clear line' 2 'tetrasec needs Linux 6.1 or later' build

if [ $arch = arm64 ]; then
	target=modules
	copy_headers
	sed 's/\(kernel_neon_[a-z]*\)(void)/\1(struct user_fpsimd_state *state)/' \
		"$source/arch/arm64/include/asm/neon.h" | put "$first/asm/neon.h"
	ok "it builds with Linux 6.19's kernel_neon_begin() put in" build
fi
done_testing
