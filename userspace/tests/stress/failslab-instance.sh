#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Fails the two allocations of making an instance: its own (1k), and the first
# of its registration (512). The crypto API warns if a later one fails.
# Boot with: slub_debug=A,kmalloc-512,kmalloc-1k
. "$TETRASEC_TESTS/support/tap.sh"

failslab=/sys/kernel/debug/failslab
if [ ! -d $failslab ]; then
	skip 'making an instance fails cleanly' 'this kernel has no failslab'
	done_testing
fi
echo Y >$failslab/cache-filter
echo N >$failslab/ignore-gfp-wait

# Only AF_ALG makes instances of templates.
export TETRASEC_TRANSPORT=afalg

# An instance is made in a child of kthreadd, which inherits its mark.
modprobe -a tetrasec algif_hash algif_skcipher crypto_user
echo >/proc/sys/kernel/modprobe
echo Y >$failslab/task-filter
echo -1 >$failslab/times
echo 1 >/proc/2/make-it-fail

# instantiate NAME COMMAND...
instantiate() {
	name=$1
	shift
	# The instance itself, and then its registration.
	for spared in 0 1025; do
		echo $spared >$failslab/space
		echo 100 >$failslab/probability
		"$@" --backend kernel >/dev/null 2>&1
		status=$?
		echo 0 >$failslab/probability
		is "$name is not made with $spared bytes" \
			"$status $(grep -cF "$name" /proc/crypto) $(cat $failslab/space)" "3 0 $((spared % 1024))"
	done
	is "$name works afterwards" "$("$@" --backend kernel)" "$("$@" --backend builtin)"
}

key=00112233445566778899
instantiate 'ta61(hurdle)' tetrasec ta61 --ck $key --ssi 1
instantiate 'tb6(tetra-tea2)' tetrasec tea2 --sck $key --cn 1 --ssi 2 --iv 3 --bits 80

done_testing
