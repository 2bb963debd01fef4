#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# tetrasec dmo, on the built-in back end.

# shellcheck source=userspace/tests/support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"

# zeros N
zeros() {
	printf "%0$1d" 0
}

# with BITS OFFSET NEW: BITS, with NEW from OFFSET on.
with() {
	printf '%s\n' "$1" | sed -E "s/^(.{$2}).{${#3}}/\1$3/"
}

grep -v '^#' "$TETRASEC_VECTORS/dmo.txt" | sed -E 's/[a-z-]+=//g' >vectors
while read -r class sck cn sch_s clear _ sealed; do
	set -- --sck "$sck" --cn "$cn" --sch-s "$sch_s"
	is "$class encrypts" "$(tetrasec dmo encrypt "$@" --sch-h "$clear")" "sch-h=$sealed"
	is "$class decrypts" "$(tetrasec dmo decrypt "$@" --sch-h "$sealed")" "sch-h=$clear"
done <vectors
is 'the vectors were there' "$tap_count" 12

read -r _ sck cn sch_s clear _ sealed <vectors

# dmo VERB SCH-S FLAG...
dmo() {
	verb=$1 bits=$2
	shift 2
	tetrasec dmo "$verb" --sck "$sck" --cn "$cn" --sch-s "$bits" "$@"
}

is 'the carrier counts modulo 4000' \
	"$(cn=$((cn + 4000)) dmo encrypt "$sch_s" --sch-h "$clear")" "sch-h=$sealed"
is 'output pipes back in' \
	"$(dmo encrypt "$sch_s" --sch-h "$clear" | dmo decrypt "$sch_s" --sch-h -)" "sch-h=$clear"
contains 'JSON' "$(dmo encrypt "$sch_s" --sch-h "$clear" --json)" "\"$sealed\""
is 'DM-1 stays clear' \
	"$(dmo encrypt D00060000000000/60 --sch-h "$clear")" "sch-h=$clear"

# The source of the vector's DMAC-SYNC, and so what TB6 takes.
ssi=9842203
kss=$(tetrasec tea2 --sck "$sck" --cn "$cn" --ssi "$ssi" --iv 77 --bits 432)
is 'TCH/7.2 takes the whole key stream' \
	"$(dmo decrypt "$sch_s" --sch-h "$sealed" --tvp 77 --tch-7.2 "${kss#kss=}/432")" \
	"sch-h=$clear
tch-7.2=$(zeros 432)"

signal=110$(zeros 121)
dmo encrypt "$sch_s" --sch-h "$clear" --tvp 5 --stch "$signal" --tch-s2 "$(zeros 137)" >slot
lacks 'a stolen slot is encrypted' "$(cat slot)" "$(zeros 40)"
is 'and decrypted' \
	"$(dmo decrypt "$sch_s" --sch-h @slot --tvp 5 --stch @slot --tch-s2 @slot)" \
	"sch-h=$clear
stch=$signal
tch-s2=$(zeros 137)"

# A repeater's presence signal that is restricted to one SSI.
presence=$(with "$(with "$(zeros 60)" 0 11010101)" 27 00001)
usage=$(with "$(zeros 124)" 46 1010)
run dmo encrypt "$presence" --sch-h "$usage" --ksg 1
lacks 'a presence signal is encrypted' "$status $out" "$usage"
is 'and decrypted' "$(dmo decrypt "$presence" --sch-h "${out#sch-h=}" --ksg 1)" "sch-h=$usage"

# refused NAME STATUS PART SCH-S FLAG...
refused() {
	name=$1 wanted=$2 part=$3
	shift 3
	fails "$name" "$wanted" "$part" dmo encrypt "$@"
	is "$name, and nothing is printed" "$out" ''
}

tea1=$(with "$sch_s" 51 0000)
refused 'TEA1 is off' 3 --allow-tea1 "$tea1" --sch-h "$clear"
ok 'TEA1 can be allowed' dmo encrypt "$tea1" --sch-h "$clear" --allow-tea1
refused 'TEA5 is off' 3 --allow-tea5 "$(with "$sch_s" 51 0100)" --sch-h "$clear"
refused 'no generator' 3 'KSG 4 is TEA5, and has no generator' "$(with "$sch_s" 51 0100)" --sch-h "$clear"
refused 'TEA2 cannot be replaced' 2 'no other generator' "$sch_s" --sch-h "$clear" --generator mine
refused 'a short block' 2 124 "$sch_s" --sch-h 0101
refused 'a trunked system code' 2 'system-code at bit 0' "$(with "$sch_s" 0 0001)" --sch-h "$clear"
refused 'a reserved message' 2 'message-type at bit 90' "$sch_s" --sch-h "$(with "$clear" 90 00100)"
refused 'no fill bits' 2 'fill bits' "$sch_s" --sch-h "$(with "$clear" 95 "$(zeros 29)")"
refused 'traffic with no TVP' 2 'needs --tvp' "$sch_s" --sch-h "$clear" --tch-s "$(zeros 274)"
refused 'a TVP with no traffic' 2 'from SCH/S' "$sch_s" --sch-h "$clear" --tvp 1
refused 'one TVP for two bursts' 2 'must not share' "$(with "$sch_s" 21 "$(zeros 29)")" \
	--sch-h "$clear" --tvp 0 --stch "$signal"
refused 'blocks that overlap' 2 'cannot share' "$sch_s" --sch-h "$clear" --tvp 1 \
	--stch "$signal" --tch-s "$(zeros 274)"
refused 'a second KSG number' 2 'names its generator' "$sch_s" --sch-h "$clear" --ksg 1
refused 'presence with no KSG number' 2 'give --ksg' "$presence" --sch-h "$usage"
refused 'presence with traffic' 2 DPRES-SYNC "$presence" --sch-h "$usage" --tvp 1 --stch "$signal"
sck=$sck$sck
refused 'a key of neither size' 2 '20 bytes given' "$sch_s" --sch-h "$clear"
lacks 'the message shows no key' "$err" "$sck"

contains 'the example carries speech under the SCK that came over the air' "$(gateway)" \
	'under SCK 5, and hears "274 bits from the speech codec"'

done_testing
