#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The command under each level of crypto.af_alg_restrict, on a kernel that has it.
#
# Transport: own

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

sysctl=/proc/sys/crypto/af_alg_restrict
modprobe -q af_alg
if [ ! -e $sysctl ]; then
	skip 'the sysctl is explained' 'this kernel has no crypto.af_alg_restrict'
	done_testing
fi
level_at_boot=$(cat $sysctl)

echo $k2 | tetrasec key add master --role k2 --release dckx >/dev/null
tetrasec key derive session ta13 --k2 key:master --rs $rs >/dev/null
echo $ck | tetrasec key add static --role sck --allow tea2 >/dev/null
printf 'issi,k2\n1,%s\n' $k2 >fleet.csv

# explained NAME ARGUMENT...
explained() {
	name=$1
	shift
	fails "level $level: $name names the sysctl" 3 \
		'AF_ALG is restricted by the sysctl crypto.af_alg_restrict' tetrasec "$@"
}

for level in 1 2; do
	echo $level >$sysctl
	export TETRASEC_TRANSPORT=afalg
	explained 'an algorithm' ta13 --backend kernel --k2 $k2 --rs $rs
	is 'and prints no result' "$out" ''
	explained 'a held key' ta15 --ks-pair key:session --rand1 $rand1
	explained 'a generator' tea2 --backend kernel --key $ck --iv 1 --bits 80
	explained 'a generator on a held key' tea2 --sck key:static --cn 700 --ssi 5 --iv 1 --bits 80
	explained 'a batch' batch ta13 --backend kernel --rs $rs fleet.csv
	for command in selftest speed status; do
		explained $command $command --backend kernel
	done
	contains 'status gives it as the reason' "$(tetrasec status | grep ^reason=)" crypto.af_alg_restrict
	gives 'a key that is not held falls back' "$ks_lines" ta13 --k2 $k2 --rs $rs

	unset TETRASEC_TRANSPORT
	gives 'the device is not restricted' "$ks_lines" ta13 --backend kernel --k2 $k2 --rs $rs
	fails 'a user outside its group is told of both' 3 \
		'crypto.af_alg_restrict; have it set to 0, or let this process use /dev/tetrasec' \
		as-outsider tetrasec ta13 --backend kernel --k2 $k2 --rs $rs
	is 'the sysctl is left alone' "$(cat $sysctl)" $level
done

echo 1 >$sysctl
unload-tetrasec
fails 'the module no longer loads on demand' 3 'module is not loaded, and AF_ALG is restricted by the sysctl' \
	tetrasec ta13 --backend kernel --k2 $k2 --rs $rs
fails 'nor for a held key' 3 'crypto.af_alg_restrict keeps it from loading on demand' tetrasec key list

echo 0 >$sysctl
export TETRASEC_TRANSPORT=afalg
gives 'at level 0, AF_ALG loads the module and answers' "$ks_lines" ta13 --backend kernel --k2 $k2 --rs $rs

echo "$level_at_boot" >$sysctl
done_testing
