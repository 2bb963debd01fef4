#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Held keys through the command.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

# holds NAME PART ARGUMENT...: "tetrasec key" succeeds, and prints PART.
holds() {
	tap_name=$1 tap_part=$2
	shift 2
	contains "$tap_name" "$(tetrasec key "$@" 2>&1 | tr '\n' ' ')" "$tap_part"
}

gives 'no keys are an empty list' '{"keys":[]}' key list --json
echo $k2 >k2.hex
holds 'K2 is imported' 'role=k2 allow=ta42,ta53,ta54,tetra-tea2 release=dckx state=usable' \
	add master --role k2 --allow 'TA42, ta53' --allow ta54,tea2 --release dckx <k2.hex
fails 'a name is not taken twice' 2 'already named master' tetrasec key add master --k2 @k2.hex
fails 'a key has its size' 2 'k: 32 bytes given, 16 needed' tetrasec key add old --role k k2.hex
fails 'a policy must say what it gives away' 4 'also gives away sckx' \
	tetrasec key add leaky --role k2 k2.hex --allow ta84 --release gckx

holds 'a session is derived' 'role=ks-pair' derive session ta13 --k2 key:master --rs $rs
res1=$(tetrasec ta15 --ks-pair $ks$ks_prime --rand1 $rand1)
gives 'it gives RES1' "$res1" ta15 --ks-pair key:session --rand1 $rand1
gives 'under either name' "$res1" ta15 --ks key:session --ks-prime key:session --rand1 $rand1
set -- --rand1 $rand1 --rand2 $rand2
gives 'and the released DCKX' "$(tetrasec ta14 --ks-pair $ks$ks_prime "$@")" ta14 --ks key:session "$@"
fails 'but never KS' 4 'master may not release ks-pair; it was imported with release=dckx' \
	tetrasec ta13 --k2 key:master --rs $rs
fails 'a policy cannot widen' 4 'may not release ksox' \
	tetrasec key derive wide ta42 --parent master --rso $rs --release ksox
holds 'it can narrow' 'allow= release= ' derive ta14 narrow --parent session "$@" --allow '' --release ''
fails 'a role must fit' 4 'has the role k2' tetrasec ta15 --ks-pair key:master --rand1 $rand1
fails 'a key must exist' 4 'nobody was not found' tetrasec ta13 --k2 key:nobody --rs $rs
fails 'a response is not held' 2 'yields no key' tetrasec key derive r ta15 --parent session --rand1 $rand1

tetrasec key derive otar ta42 --k2 key:master --rso $rs >/dev/null
set -- --sckx $sckx --sck-vn 7 --sckn 2
seal=$(tetrasec ta42 --k2 $k2 --rso $rs | tetrasec ta53 --ksox - "$@")
gives 'a held key seals' "$seal" ta53 --ksox key:otar "$@"
holds 'an unsealed key keeps its number' 'sckn=2' derive static ta54 --ksox key:otar "--$seal" --sck-vn 7
fails 'a manipulated seal gives status 1' 1 manipulated \
	tetrasec key derive forged ta54 --ksox key:otar "--$seal" --sck-vn 8
lacks 'and adds nothing' "$(tetrasec key list)" forged

echo $k | tetrasec key add k --role k --allow tetra-tea2 >/dev/null
tetrasec key derive ks ta11 --k key:k --rs $rs >/dev/null
tetrasec key derive ks2 ta21 --k key:k --rs $rs >/dev/null
tetrasec key derive dck1 ta12 --ks key:ks --rand1 $rand1 >/dev/null
tetrasec key derive dck2 ta22 --ks-prime key:ks2 --rand2 $rand2 >/dev/null
holds 'TAA1 runs from a held K to a held DCK' 'role=dck ' derive dck tb4 --dck1 key:dck1 --dck2 key:dck2
tetrasec ta11 --k $k --rs $rs | tetrasec ta12 --ks - --rand1 $rand1 >halves
tetrasec ta21 --k $k --rs $rs | tetrasec ta22 --ks-prime - --rand2 $rand2 >>halves
set -- --cn 700 --cc 5 --la 9 --iv 1 --bits 64
gives 'which drives its generator' "$(tetrasec tb4 --dck1 @halves --dck2 @halves | tetrasec tea2 --ck - "$@")" \
	tea2 --ck key:dck "$@"
fails 'and no other' 4 'may not run tetra-tea3' tetrasec tea3 --ck key:dck "$@"
fails 'TB5 would give it away' 4 'may not release' tetrasec tb5 --ck key:dck --cn 1 --cc 1 --la 1

echo "$ks_lines" | tetrasec key add 'a "pair" é' --role ks-pair --release ks-pair --timeout 3d >/dev/null
gives "TA13's output can be imported" "$res1" ta15 --ks-pair 'key:a "pair" é' --rand1 $rand1
keyctl add tetra "$(printf 'bad\377\033')" "k $k" @s >/dev/null
run tetrasec key list --json
contains 'names are escaped' "$out" '"name":"a \"pair\" é"'
contains 'whatever their bytes' "$out" '"name":"bad\u00ff\u001b"'
contains 'the list shows the time left' "$out" 'd"}'
lacks 'and not even a released key' "$out" $ks

holds 'a key can be replaced' 'role=k2' add k --k2 @k2.hex --replace --timeout 2
keyctl link @u @s
holds "a key can go in the user's keyring" 'name=shared' add shared --k2 - --keyring @u <k2.hex
ok 'where keyctl finds it' keyctl search @u tetra shared
holds 'and be invalidated' 'state=revoked' revoke shared --invalidate
lacks 'which takes it off the list' "$(tetrasec key list)" name=shared
holds 'a key is revoked' 'name=master' revoke key:master
fails 'which stops its children' 4 revoked tetrasec ta15 --ks-pair key:session --rand1 $rand1
contains 'as the list says' "$(tetrasec key list | grep name=session)" state=revoked
sleep 2
fails 'a key expires' 4 expired tetrasec ta13 --k2 key:k --rs $rs

is 'a user with no privilege holds keys too' "$(as-user keyctl session - sh -c "
	tetrasec key add mine --role k2 >/dev/null && tetrasec key derive s ta13 --parent mine --rs $rs >/dev/null &&
	tetrasec ta15 --ks-pair key:s --rand1 $rand1" <k2.hex 2>/dev/null)" "$res1"
done_testing
