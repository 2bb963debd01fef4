#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Fails the module's first allocation at load, the self-test's scratch memory. The
# small caches are spared: the crypto API warns if it cannot start a test thread.
# Boot with: slub_debug=A,kmalloc-8k
. "$TETRASEC_TESTS/support/tap.sh"

failslab=/sys/kernel/debug/failslab
if [ ! -d $failslab ]; then
	skip 'loading fails cleanly' 'this kernel has no failslab'
	done_testing
fi
echo Y >$failslab/cache-filter
echo N >$failslab/ignore-gfp-wait

# insmod does not load the modules that this one needs.
module=$(modinfo -n tetrasec)
for needed in $(modinfo -F depends tetrasec | tr , ' '); do
	modprobe "$needed"
done
echo -1 >$failslab/times

# Each round spares one more, as the loader may use this cache too.
errors='' left=''
for spared in 0 1 2 3 4 5; do
	echo $((spared * 8192 + 1)) >$failslab/space
	echo 100 >$failslab/probability
	# By its path, since the shell's own insmod may try twice.
	/bin/insmod "$module" 2>error
	echo 0 >$failslab/probability
	[ -s error ] || break
	errors=$errors$(cat error)
	left=$left$(grep tetra /proc/crypto /proc/modules)
done
contains 'loading fails for want of memory' "$errors" 'Cannot allocate memory'
is 'it leaves nothing registered' "$left" ''
ok 'it loads once there is enough' test -d /sys/module/tetrasec

done_testing
