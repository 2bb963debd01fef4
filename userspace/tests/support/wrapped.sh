# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh disable=SC2154
# "tetrasec batch" under a kek, after fleet.sh. The same checks hold for keks in
# files and for those that the kernel holds.

echo 000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f >old.hex
echo f00102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f >new.hex

# check_wrapped OLD NEW: leaves wrapped.csv, which is clean.csv under OLD.
check_wrapped() {
	home='--mni=262/1001'
	run tetrasec batch enrol clean.csv --kek "$1" $home --allow ta42,ta53 --release dckx -o wrapped.csv
	is 'a fleet is enrolled' "$status $err $(head -n 1 wrapped.csv)" '0  ssi,name,rs,wrapped'
	is 'and its file has no key' "$(grep -c -e "$k2_a" -e "$k2_b" wrapped.csv) $(grep -cE ',[0-9a-f]{272}$' wrapped.csv)" '0 2'

	answers=$(tetrasec batch ta13,ta15,ta14 clean.csv --rand1 "$rs_a" --rand2 "$rs_b" | pick ssi,res1,dckx)
	is "each row's own key authenticates" "$(authenticate wrapped.csv --kek "$1" $home)" "$answers"
	fails 'a key that is not released is refused' 4 'line 2: ' tetrasec batch ta13 wrapped.csv --kek "$1" $home
	is 'and is not printed' "$out" ''
	fails 'so is an algorithm that is not allowed' 4 ta104 tetrasec batch ta42,ta104 wrapped.csv --kek "$1" $home --rso "$rs_a"
	fails 'another kek' 1 'line 2: ' tetrasec batch ta13,ta15 wrapped.csv --kek "$2" $home --rand1 "$rs_a"
	fails 'another network' 1 label tetrasec batch ta13,ta15 wrapped.csv --kek "$1" --mni 262/1002 --rand1 "$rs_a"
	sed 's/^1001/1003/' wrapped.csv >in.csv
	fails "another radio's row" 1 '1 of 2 rows bad' tetrasec batch ta13,ta15 in.csv --kek "$1" $home --rand1 "$rs_a" --keep-going
	is 'which --keep-going leaves out' "$(echo "$out" | pick ssi,res1)" "$(echo "$answers" | pick ssi,res1 | sed 2d)"
	sed '1s/^ssi/MCC,MNC,ssi/; s/^1001/262,1001,0x3e9/; s/^1002/0262,1001.0,01002/' wrapped.csv >in.csv
	is 'the label is the same however the row spells it' "$(authenticate in.csv --kek "$1" | pick res1)" "$(echo "$answers" | pick res1)"
	is 'and is MCC/MNC/SSI' "$(authenticate wrapped.csv --kek "$1" --label '262/1001/{ssi}')" "$answers"

	run tetrasec batch rewrap wrapped.csv --kek "$1" --to "$2" $home -o moved.csv
	is 'a fleet is rewrapped' "$status $err $(head -n 1 moved.csv)" '0  ssi,name,rs,wrapped'
	is 'and works under the new kek' "$(authenticate moved.csv --kek "$2" $home)" "$answers"
	fails 'but not under the old' 1 'line 2: ' tetrasec batch ta13,ta15 moved.csv --kek "$1" $home --rand1 "$rs_a"

	# More rows than a block has, with K and K2 in runs of several lengths.
	awk -v k="$k_a" -v k2="$k2_a" 'BEGIN {
		print "issi,k,k2"
		for (i = 1; i <= 600; i++)
			if (i % 300 < 5 && i % 2)
				printf "%d,%s%04x,\n", i, substr(k, 5), i
			else
				printf "%d,,%s%04x\n", i, substr(k2, 5), i
	}' >mixed.csv
	tetrasec batch enrol mixed.csv --kek "$1" $home --release dckx -o many.csv
	for algs in ta13,ta15 ta11,ta12p; do
		tetrasec batch $algs mixed.csv --rs "$rs_a" --rand1 "$rs_b" --keep-going 2>/dev/null | pick issi,res1 >wanted
		run tetrasec batch $algs many.csv --kek "$1" $home --rs "$rs_a" --rand1 "$rs_b" --keep-going
		is "K and K2 are enrolled from one file, and $algs takes its own" "$status $(echo "$out" | pick issi,res1)" "4 $(cat wanted)"
	done
	is 'of which there are some' "$(wc -l <wanted)" 5
}

# authenticate FILE OPTION...
authenticate() {
	tetrasec batch ta13,ta15,ta14 "$@" --rand1 "$rs_a" --rand2 "$rs_b" | pick ssi,res1,dckx
}
