#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Each algorithm as a subcommand: its answers, its help and its other flags.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

for set in taa2 taa1 tea; do
	check_vectors "$TETRASEC_VECTORS/$set.txt" builtin
done

# Midnight Blue's set has its own names, and all of its numbers in hex.
published=${TETRASEC_FULL_VECTORS-}/taa1-tea-published.txt
if [ -r "$published" ]; then
	grep -E '^(TA[0-9]+|TB[567]) ' "$published" | tr '[:upper:]_' '[:lower:]-' | sed -E '
		s/ ksp=/ ks-prime=/; s/ key=/ ck=/; s/ rand=/ rand1=/; s/ res=(.*) dck=/ res1=\1 dck1=/
		s/^(ta51.*) vn=/\1 sck-vn=/; s/^(ta81.*) vn=/\1 gck-vn=/; s/^(ta91.*) vn=/\1 gsko-vn=/
		s/(cn|la| cc|ssi|esi|-id|-vn|ckn)=/&0x/g; s/ (res1=.*|[^ ]*)$/ -> \1/' |
		while read -r line; do
			case $line in
			*esi=*) echo "${line%=*}=$((${line##*=}))" ;;
			*) echo "$line" ;;
			esac
		done >published.txt
	check_vectors published.txt builtin
fi

gives 'JSON is one object' "{\"ks\":\"$ks\",\"ks-prime\":\"$ks_prime\"}" ta13 --json --k2 $k2 --rs $rs
seal=$(tetrasec ta53 --ksox $k2 --sckx $sckx --sck-vn 7 --sckn 31)
gives 'a number is a JSON number' "{\"sckx\":\"$sckx\",\"sckn\":31}" \
	ta54 --ksox $k2 "--$seal" --sck-vn 7 --json
gives 'a GSKOX seals under its own name' "$seal" ta53 --gskox $k2 --sckx $sckx --sck-vn 7 --sckn 31
fails 'a wrong version is manipulation' 1 'ssckx is manipulated' \
	tetrasec ta54 --ksox $k2 "--$seal" --sck-vn 8 --json
is 'and prints nothing' "$out" ''
fails 'two keys are one too many' 2 'its key already' \
	tetrasec ta53 --ksox $k2 --gskox $k2 --sckx $sckx --sck-vn 7 --sckn 3

gives 'a ks-pair stands for KS and KS prime' "$(tetrasec ta15 --ks $ks --ks-prime $ks_prime --rand1 $rand1)" \
	ta15 --ks-pair $ks$ks_prime --rand1 $rand1
fails 'KS alone is not enough' 2 '--ks-prime is missing' tetrasec ta15 --ks $ks --rand1 $rand1
one=$(tetrasec ta102 --ks $ks --gckx0 $sckx --mni 5)
other=$(tetrasec ta102 --ks $ks_prime --gckx0 $sckx --mni 5)
gives 'TA102 transforms both halves of a pair' "ks-pair=${one#*=}${other#*=}" \
	ta102 --ks-pair $ks$ks_prime --gckx0 $sckx --mni 5
gives 'TA61 has an inverse' ssi=1234567 ta61inv --cck $ck "--$(tetrasec ta61 --ck $ck --ssi 1234567)"

gives 'TB4 is XOR' dck=112233445566778899ab tb4 --dck1 $ck --dck2 00000000000000000001
gives 'TB4 takes the first half alone' dck=$ck tb4 --dck1 $ck
gives 'TB4 takes the second half alone' dck=$ck tb4 --dck2 $ck
fails 'TB4 needs a half' 2 '--dck1 is missing' tetrasec tb4
fails 'TB4 makes no zero key' 2 'all zeros' tetrasec tb4 --dck1 $ck --dck2 $ck
gives 'TB6 takes the carrier modulo 4000' "$(tetrasec tb6 --sck $ck --cn 700 --ssi 9)" \
	tb6 --sck $ck --cn 4700 --ssi 9
fails 'TB5 does not' 2 '--cn: out of range, 0 to 4095' tetrasec tb5 --ck $ck --cn 4700 --cc 1 --la 1

missing=
tetrasec list | grep cipher= >rows
while read -r name _ key message digest; do
	help=$(tetrasec "${name#*=}" --help)
	for field in $(echo "${key#*=},${message#*=},${digest#*=}" | tr , ' '); do
		echo "$help" | grep -Eq "^  (--)?${field%:*} .* ${field#*:} bytes?[:,] .*[a-z]" ||
			missing="$missing $name:$field"
	done
done <rows
is 'the help has the size and meaning of every field' "$(wc -l <rows)$missing" 41
done_testing
