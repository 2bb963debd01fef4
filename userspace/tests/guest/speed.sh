#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "tetrasec speed" on the module.

. "$TETRASEC_TESTS/support/tap.sh"

run tetrasec speed --backend kernel
is 'speed --backend kernel succeeds' "$status" 0
is 'it times the drivers that the module registered, and no others' \
	"$(echo "$out" | awk '$1 == "rijndael256-encrypt" && $3 > 0 { print $2 }' | sort)" \
	"$(sed -n 's/^driver *: ecb-rijndael256-//p' /proc/crypto | sort)"
case $TETRASEC_TRANSPORT:$(cat /sys/module/tetrasec/parameters/lanes) in
device:avx512) wanted=ta11-64-lanes ;;
device:avx2) wanted=ta11-32-lanes ;;
device:neon) wanted=ta11-16-lanes ;;
*) wanted= ;;
esac
is "the module's lanes are timed where rows can reach them" \
	"$(echo "$out" | awk '$2 == "module" { print $1 }')" "$wanted"

done_testing
