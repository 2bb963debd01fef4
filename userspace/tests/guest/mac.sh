#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# tetrasec mac on the module: held keys, and an operator's generator.

# shellcheck source=userspace/tests/support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=userspace/tests/support/mac.sh
. "$TETRASEC_TESTS/support/mac.sh"

# hold NAME PAYLOAD: prints the serial.
hold() {
	printf %s "$2" | keyctl padd tetra "$1" @s
}

mac_vectors | grep -e --esi-key | awk 'NR % 4 == 1' >vectors
while read -r name clear sealed options; do
	tea=$(echo "$options" | sed -E 's/.*--ksg=([^ ]*).*/\1/')
	ck=$(hold ck "dck $(echo "$options" | sed -E 's/.*--ck=([^ ]*).*/\1/') allow=tetra-$tea")
	esi=$(hold esi "cck $(echo "$options" | sed -E 's/.*--esi-key=([^ ]*).*/\1/') allow=ta61,ta61inv")
	# shellcheck disable=SC2046
	set -- $(echo "$options" | sed -E 's/--ck=[^ ]*/--ck=key:ck/; s/--esi-key=[^ ]*/--esi-key=key:esi/')
	is "$name encrypts under held keys" "$(tetrasec mac encrypt "$@" "$clear" 2>warning)" "bits=$sealed"
	is "$name decrypts" "$(tetrasec mac decrypt "$@" "$sealed")" "bits=$clear"
	keyctl unlink "$ck" @s >/dev/null
	keyctl unlink "$esi" @s >/dev/null
done <vectors
is 'the vectors were there' "$tap_count" 16

key=112233445566778899aa
set -- --cn 3621 --la 77 --cc 5 --time 9/60/17/2 --down --channel tch-s "$(printf %0274d 0)"

serial=$(hold tea3 "dck $key allow=tetra-tea3")
fails 'a key for another generator is refused' 4 tetra-tea2 tetrasec mac encrypt --ksg tea2 --ck key:tea3 "$@"
is 'and nothing is printed' "$out" ''
keyctl revoke "$serial"
fails 'so is a revoked key' 4 revoked tetrasec mac encrypt --ksg tea3 --ck key:tea3 "$@"

fails 'a generator that is not there' 3 'no generator absent' \
	tetrasec mac encrypt --generator absent --ck $key "$@"

# The device takes no name that uses a template.
has_af_alg "an operator's generator" || done_testing

# With an IV of the slot alone, TB6 changes nothing, so this generator is TEA2.
wanted=$(tetrasec mac encrypt --ksg tea2 --ck $key "$@")
is "an operator's generator gets the ECK and the IV" \
	"$(tetrasec mac encrypt --generator 'tb6(tetra-tea2)' --ck $key "$@" 2>&1)" "$wanted"
hold released "dck $key release=dck" >/dev/null
is 'it takes a held key that is released' \
	"$(tetrasec mac encrypt --generator 'tb6(tetra-tea2)' --ck key:released "$@" 2>&1)" "$wanted"
hold kept "dck $key" >/dev/null
fails 'but no other' 4 release tetrasec mac encrypt --generator 'tb6(tetra-tea2)' --ck key:kept "$@"

done_testing
