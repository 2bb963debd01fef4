#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The form of what "tetrasec speed" prints. No figure is held to a speed.

. "$TETRASEC_TESTS/support/tap.sh"

has() {
	for flag; do
		grep -qw "$flag" /proc/cpuinfo || return
	done
}

wanted=generic lanes=''
case $(uname -m) in
x86_64)
	! has aes sse4_1 || wanted="aesni $wanted"
	! has vaes avx2 || wanted="vaes-avx2 $wanted"
	! has vaes avx512vbmi avx512vl avx512bw || wanted="vaes-avx512 $wanted"
	! has avx2 || lanes='32-lanes avx2'
	! has avx512vbmi avx512vl avx512bw || lanes="64-lanes avx512 $lanes"
	;;
aarch64)
	! has aes || wanted="ce $wanted"
	lanes='16-lanes neon'
	;;
esac

tetrasec speed --json --backend builtin >speed.json &
run tetrasec speed
is 'speed succeeds quietly' "$status:$err" 0:
is 'each line is NAME IMPLEMENTATION VALUE UNIT' \
	"$(echo "$out" | grep -Evx '[a-z0-9-]+ [a-z0-9-]+ [0-9.]*[1-9][0-9.]* (MB/s|ns)')" ''
for name in rijndael256-encrypt rijndael256-decrypt rijndael256-ctr \
	rijndael224-encrypt rijndael224-decrypt rijndael224-ctr ta13; do
	is "$name is timed on every implementation of this CPU" \
		"$(echo "$out" | awk -v name="$name" '$1 == name { print $2 }' | xargs)" "$wanted"
done
for name in ta11 tea2; do
	is "$name is timed in the lanes of each vector that this CPU has" \
		"$(echo "$out" | sed -nE "s/^$name-([0-9]+-lanes [^ ]+) .*/\1/p" | xargs)" "$lanes"
done

wait
is '--json has the same measurements, with numbers for values' \
	"$(jq -r '.measurements[] | select(.value | type == "number") |
		"\(.name) \(.implementation) \(.unit)"' speed.json)" \
	"$(echo "$out" | cut -d ' ' -f 1,2,4)"

fails 'an unknown option is refused' 2 'fast' tetrasec speed --fast

done_testing
