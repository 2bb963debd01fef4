#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The module's parameter "lanes", and a fleet under a held key on each choice.
# Transport: device
. "$TETRASEC_TESTS/support/tap.sh"

parameter=/sys/module/tetrasec/parameters/lanes
k=000102030405060708090a0b0c0d0e0f
seq 1 131 | awk 'BEGIN { print "ssi,rs,rand1" } { printf "%d,%020d,%020d\n", $1, $1, 7 * $1 }' >fleet.csv
wanted=$(TETRASEC_LANES=generic tetrasec batch ta11,ta12 --backend builtin --k $k fleet.csv)
is 'the portable code answers every row' "$(echo "$wanted" | wc -l)" 132

for lanes in "$(cat $parameter)" generic; do
	unload-tetrasec
	modprobe tetrasec "lanes=$lanes"
	is "lanes=$lanes is taken" "$(cat $parameter)" "$lanes"
	echo $k | tetrasec key add radio --role k --release dck1 >/dev/null
	run tetrasec batch ta11,ta12 --k key:radio fleet.csv
	is "on $lanes, rows under a held key agree with the portable code" "$status:$out" "0:$wanted"
	tetrasec key revoke radio
	keyctl clear @s
done

unload-tetrasec
fails 'code that is not there is refused' 1 'Invalid argument' modprobe tetrasec lanes=sse
contains 'the log says why' "$(dmesg)" 'tetrasec: lanes=sse cannot be used on this CPU'

done_testing
