#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The command on the kernel's back end, with keys as bytes.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

# A process is slow to start here, so one line for each algorithm and outcome.
cat "$TETRASEC_VECTORS/taa2.txt" "$TETRASEC_VECTORS/taa1.txt" "$TETRASEC_VECTORS/tea.txt" |
	awk '!seen[$1, $NF == "manipulated"]++' >all.txt
grep -v ^tea1 all.txt >vectors.txt
check_vectors vectors.txt kernel

for arguments in "ta14 --ks-pair $k2 --rand1 $rand1 --rand2 $rand2" "ta61inv --ck $ck --esi 5" \
	"ta102 --ks-pair $k2 --gckx0 $sckx --mni 262/1" "tb7 --gsko ${ck}bbcc" \
	"tea2 --ck $ck --cn 4095 --cc 63 --la 16383 --iv 0x1fffffff --bits 8287" \
	"tea3 --sck $ck --cn 4700 --ssi 77 --iv 5 --xor a5c/10"; do
	# shellcheck disable=SC2086
	gives "both back ends agree on ${arguments%% *}" "$(tetrasec $arguments --backend builtin)" \
		$arguments --backend kernel
done

run as-user tetrasec status
contains 'status finds the kernel, for any user' "$status $out" 'kernel=available
backend=kernel
driver=ta13(ecb-rijndael256-'
run tetrasec selftest --backend kernel --json
contains 'the portable code passes the self-test' "$out" '{"implementation":"generic","result":"passed"}]'
# QEMU 7.2 computes VAES wrongly, which makes it a real test of a failure.
if dmesg | grep -q 'vaes-avx2 failed its self-test'; then
	contains 'an implementation that was left out has failed' "$out" '"vaes-avx2","result":"failed"}'
	contains 'and so has the self-test' "$status ${out##*]}" '3 ,"result":"failed"}'
else
	contains 'the self-test passes' "$status ${out##*]}" '0 ,"result":"passed"}'
fi

set -- tea1 --allow-tea1 --key $ck --iv 1 --bits 80
fails 'TEA1 needs the module to opt in too' 3 allow_tea1=1 tetrasec "$@" --backend kernel
gives 'or else runs in the process' "$(tetrasec "$@" --backend builtin)" "$@"
unload-tetrasec && modprobe tetrasec allow_tea1=1
grep ^tea1 all.txt >tea1.txt
check_vectors tea1.txt kernel

unload-tetrasec
module=$(find /lib/modules -name tetrasec.ko)
mv "$module" .
run tetrasec status
contains 'without the module, status gives the cure' "$status $out" 'modprobe tetrasec
backend=builtin'
is 'and still succeeds' "$status" 0
fails 'unless the kernel was asked for' 3 'module is not loaded' tetrasec status --backend kernel
fails 'the kernel back end is unavailable' 3 'module is not loaded' \
	tetrasec ta13 --k2 $k2 --rs $rs --backend kernel
gives 'auto falls back' "$ks_lines" ta13 --k2 $k2 --rs $rs
echo $k2 >k2.hex
fails 'held keys do not' 3 'module is not loaded' tetrasec key add master --role k2 k2.hex
fails 'nor does a key by its name' 3 'module is not loaded' tetrasec ta13 --k2 key:master --rs $rs
fails 'nor the list of keys' 3 'module is not loaded' tetrasec key list
mv tetrasec.ko "$module"
if has_af_alg 'key add loads the module'; then
	ok 'key add loads the module' tetrasec key add master --role k2 k2.hex
fi
done_testing
