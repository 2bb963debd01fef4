# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh disable=SC2034
# For tests of the command, after tap.sh: one session's values, and vector files.

k2=e808eebc1e1335a84de57923cfc20932d79d5ec812916313724e2740084590d3
rs=40519fc7ad66e97804e0
ks=13919bd23c5875afa53c6dc413484064
ks_prime=fd861a7595b8306f151ccc2bbfca544d
ks_lines="ks=$ks
ks-prime=$ks_prime"
rand1=362d33635c1065ac7c2b
rand2=2088917943581bcbe9b7
k=3a983f52b50d4704791c9f6d299715e6
ck=112233445566778899aa
sckx=c19faa3851286778594dd59db71134cb08cf59a6611dc3c4

# gives NAME OUTPUT ARGUMENT...: tetrasec succeeds, and prints just OUTPUT.
gives() {
	tap_name=$1 tap_wanted=$2
	shift 2
	is "$tap_name" "$(tetrasec "$@" 2>&1 || echo "status $?")" "$tap_wanted"
}

# check_vectors FILE BACKEND: lines of "ALGORITHM INPUTS -> OUTPUTS", as one test.
check_vectors() {
	lines=0 wrong=
	sed '/^#/d; s/ -> /|/; s/^tea[123] /&allow-tea1 bits=432 /; s/^tea5 /&allow-tea5 bits=560 /
		:flag; s/ \([a-z][^ ]*\)\(.*|\)/ --\1\2/; t flag' "$1" >flags
	while IFS='|' read -r arguments wanted; do
		lines=$((lines + 1))
		# shellcheck disable=SC2086
		got=$(tetrasec $arguments --backend "$2" 2>/dev/null)
		# shellcheck disable=SC2086
		set -- "$1" "$2" $? $got
		[ "$wanted" = manipulated ] && wanted=1 || wanted="0 $wanted"
		[ "$*" = "$1 $2 $wanted" ] || wrong="$wrong$arguments; "
	done <flags
	[ "$lines" -gt 0 ] || wrong='no lines'
	is "$lines lines of ${1##*/} on the $2 back end" "$wrong" ''
}
