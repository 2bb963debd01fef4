#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# tetrasec dmo on the module: a held SCK, and an operator's generator.

# shellcheck source=userspace/tests/support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"

# hold NAME PAYLOAD: prints the serial.
hold() {
	printf %s "$2" | keyctl padd tetra "$1" @s
}

# dmo VERB SCK FLAG...
dmo() {
	verb=$1 key=$2
	shift 2
	tetrasec dmo "$verb" --backend kernel --sck "$key" --cn "$cn" --sch-s "$sch_s" "$@"
}

grep -v '^#' "$TETRASEC_VECTORS/dmo.txt" | sed -E 's/[a-z-]+=//g' >vectors
while read -r class sck cn sch_s clear _ sealed; do
	tea=$(echo "$sch_s" | cut -c52-55 | sed 's/0001/tea2/; s/0010/tea3/')
	serial=$(hold "sck-$cn" "sck $sck allow=tetra-$tea")
	is "$class under bytes" "$(dmo encrypt "$sck" --sch-h "$clear")" "sch-h=$sealed"
	is "$class under a held key" "$(dmo encrypt "key:sck-$cn" --sch-h "$clear")" "sch-h=$sealed"
	is "$class decrypts" "$(dmo decrypt "key:sck-$cn" --sch-h "$sealed")" "sch-h=$clear"
	keyctl revoke "$serial"
done <vectors
is 'the vectors were there' "$tap_count" 18

read -r _ sck cn sch_s clear _ sealed <vectors
fails 'a revoked key is refused' 4 revoked dmo encrypt "key:sck-$cn" --sch-h "$clear"
hold other "sck $sck allow=tetra-tea3" >/dev/null
fails "so is one for another generator" 4 tetra-tea2 dmo encrypt key:other --sch-h "$clear"

# DM-2-A under TEA5, with CN 1, source 0 and TVP 2: the IV is 00..00 20 00 00 02.
# Byte i of the stand-in's stream is key[i] ^ iv[i % 10] ^ i, and this key[i] is i.
cn=4001
sch_s=$(echo "$sch_s" | sed -E 's/^(.{51}).{4}/\10100/')
sckx=000102030405060708090a0b0c0d0e0f1011121314151617
set -- --sch-h 0000000000000000000000160000000/124 --tvp 2 --tch-s "$(printf %0274d 0)"
stream=$(printf %048d%s 0 00100000000000000000000000000010)

run dmo encrypt $sckx --generator test-generator "$@"
contains "an operator's generator gets the SCKX and the IV of A.3.5" "$out$err" "tch-s=$stream$stream"
bytes=$out
hold released "sckx $sckx release=sckx" >/dev/null
is 'it takes a held key that is released' \
	"$(dmo encrypt key:released --generator test-generator "$@")" "$bytes"
hold kept "sckx $sckx" >/dev/null
fails 'but no other' 4 release dmo encrypt key:kept --generator test-generator "$@"
fails 'an SCK is too short for it' 2 'do not fit' dmo encrypt "$sck" --generator test-generator "$@"
fails 'a generator that is not there' 3 'no generator absent' dmo encrypt $sckx --generator absent "$@"

done_testing
