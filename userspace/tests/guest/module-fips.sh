#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# In FIPS mode, registering an algorithm from an unsigned module would panic.
# Boot with: fips=1
. "$TETRASEC_TESTS/support/tap.sh"

if [ "$(cat /proc/sys/crypto/fips_enabled 2>/dev/null)" != 1 ]; then
	skip 'the module refuses to load' 'this kernel has no FIPS mode'
	done_testing
fi

fails 'the module refuses to load' 1 'not permitted' modprobe tetrasec
contains 'it says why' "$(dmesg)" 'tetrasec: not available in FIPS mode'
lacks 'it leaves no algorithm' "$(cat /proc/crypto)" tetrasec
fails 'it leaves no key type' 1 'No such device' keyctl add tetra key 'sck 00112233445566778899' @s

done_testing
