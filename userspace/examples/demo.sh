#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# A gateway, whose K2 the kernel holds, and a network, which has it as bytes,
# authenticate each other and deliver an SCKX. Each algorithm runs in the kernel,
# and each outcome is checked. "make demo" runs this in a guest.

set -eu
dir=$(mktemp -d)
trap 'rm -r "$dir"' EXIT
cd "$dir"

heading() {
	printf '\n== %s\n' "$1"
}

die() {
	echo "$1" >&2
	exit 1
}

# show STATUS COMMAND: prints a command and its output, and keeps that in $out.
show() {
	status=0
	printf '$ %s\n' "$2"
	out=$(eval "$2" 2>&1) || status=$?
	[ -z "$out" ] || printf '%s\n' "$out"
	[ "$status" = "$1" ] || die "The exit status was $status, not $1."
}

# agree WHAT FILE: the last result is the other end's, which is in that file.
agree() {
	[ "$out" = "$(cat "$2")" ] || die "The two ends differ on $1."
	echo "Both ends have the same $1."
}

random() {
	od -An -v -N"$1" -tx1 /dev/urandom | tr -d ' \n'
}

random 32 >k2.hex
random 24 >sckx.hex
rs=$(random 10) rand1=$(random 10) rand2=$(random 10) rso=$(random 10)
kernel='--backend kernel'

heading "The module, on Linux $(uname -r)"
show 0 "tetrasec status $kernel"

heading "The gateway gives K2 to the kernel, and cannot get it back, even as $(id -un)"
show 0 'tetrasec key add master --role k2 --allow ta42,ta54 --release dckx,sckx <k2.hex'
show 0 'keyctl print %tetra:master'
case $out in *key=*) die 'K2 can be read.' ;; esac
show 4 "tetrasec ta13 --k2 key:master --rs $rs"

heading 'Mutual authentication: the gateway'
show 0 "tetrasec key derive session ta13 --k2 key:master --rs $rs"
show 0 "tetrasec ta15 --ks-pair key:session --rand1 $rand1 | tee res1"
show 0 "tetrasec ta23 --ks-pair key:session --rand2 $rand2 | tee res2"
show 0 "tetrasec ta14 --ks-pair key:session --rand1 $rand1 --rand2 $rand2 | tee dckx"

heading 'Mutual authentication: the network'
show 0 "tetrasec ta13 $kernel --k2 @k2.hex --rs $rs >pair"
show 0 "tetrasec ta15 $kernel --ks @pair --ks-prime @pair --rand1 $rand1"
agree RES1 res1
show 0 "tetrasec ta23 $kernel --ks @pair --ks-prime @pair --rand2 $rand2"
agree RES2 res2
show 0 "tetrasec ta14 $kernel --ks @pair --ks-prime @pair --rand1 $rand1 --rand2 $rand2"
agree DCKX dckx

heading 'Rekeying: the network seals an SCKX, and the gateway unseals it'
show 0 "tetrasec ta42 $kernel --k2 @k2.hex --rso $rso >ksox"
show 0 "tetrasec ta53 $kernel --ksox @ksox --sckx @sckx.hex --sck-vn 7 --sckn 2 | tee sealed"
show 0 "tetrasec key derive rekeying ta42 --k2 key:master --rso $rso"
show 0 'tetrasec ta54 --ksox key:rekeying --ssckx @sealed --sck-vn 7'
printf 'sckx=%s\nsckn=2\n' "$(cat sckx.hex)" >sent
agree SCKX sent

heading 'A seal for another version is refused'
show 1 'tetrasec ta54 --ksox key:rekeying --ssckx @sealed --sck-vn 8'

heading 'Revoking K2 stops all that came from it'
show 0 'tetrasec key revoke master'
show 4 "tetrasec ta15 --ks-pair key:session --rand1 $rand1"
