#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The life of keys under a kek, as an operator with no privilege types it.

[ "$(id -u)" != 0 ] || exec as-user keyctl session - sh "$0"

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"
# shellcheck source=support/domain.sh
. "$TETRASEC_TESTS/support/domain.sh"

echo $kek >kek.hex
echo $other_kek >next.hex
echo $k2 >k2.hex

shows 'a kek is imported' 'role=kek allow=ta42,ta53,enrol,generate,rewrap release=dckx state=usable domain=' \
	add admin --role kek --allow enrol,generate,rewrap,ta42,ta53 --release dckx <kek.hex
domain=$(fact domain "$out")
shows 'a view keeps what is left unsaid' "allow=ta42,ta53 release=dckx state=usable domain=$domain parent=admin" \
	narrow vault --parent admin --allow ta42,ta53
shows 'a key is enrolled' "role=k2 allow=ta42,ta53 release=dckx state=usable domain=$domain parent=admin" \
	add radio --role k2 --kek admin --allow ta42,ta53 <k2.hex
shows 'a key is generated' "role=sckx allow=ta53 release=dckx state=usable domain=$domain parent=admin" \
	generate sck --role sckx --kek admin --allow ta53

tetrasec key wrap radio --label $label >radio.wrapped
wrapped=$(fact wrapped "$(cat radio.wrapped)")
is 'a wrapped key has 136 bytes' ${#wrapped} 272
lacks 'and none of the key' "$wrapped" $k2
lacks 'no two are alike' "$(tetrasec key wrap radio --label $label)" "$wrapped"
key revoke radio
shows 'it outlives the key that it was made from' "role=k2 allow=ta42,ta53 release=dckx state=usable domain=$domain parent=vault" \
	unwrap radio --kek vault --label $label --wrapped @radio.wrapped

key derive otar ta42 --k2 key:radio --rso $rs
tetrasec ta53 --ksox key:otar --sckx key:sck --sck-vn 7 --sckn 2 >seal
contains 'a held key is sealed, and the radio opens it' \
	"$(tetrasec ta42 --k2 $k2 --rso $rs | tetrasec ta54 --ksox - --ssckx @seal --sck-vn 7)" sckn=2

key add next --role kek --allow enrol,ta42,ta53 --release dckx <next.hex
set -- tetrasec key unwrap bad --kek vault
fails 'a wrong label gives 1' 1 'has another label' "$@" --label 262/1001/7002 --wrapped "$wrapped"
fails 'and so does none' 1 'has another label' "$@" --wrapped "$wrapped"
fails 'a wrong kek gives 1' 1 'is for another kek' tetrasec key unwrap bad --kek next --label $label --wrapped "$wrapped"
set -- "$@" --label $label --wrapped
fails 'a wrong bit gives 1' 1 'or is damaged' "$@" "${wrapped%??}$(printf %02x $((0x${wrapped#"${wrapped%??}"} ^ 1)))"
fails 'a short one gives 1' 1 'it has 135 bytes, and not 136' "$@" "${wrapped%??}"
fails 'an unknown version is named' 1 'format version 2' "$@" "02${wrapped#01}"

tetrasec key rewrap --kek admin --to next --label $label --wrapped "$wrapped" >moved.wrapped
shows 'a key moves to another kek' 'role=k2 allow=ta42,ta53 release=dckx' unwrap moved --kek next --label $label --wrapped - <moved.wrapped
lacks 'and to its domain' "$out" "$domain"
key derive session ta13 --parent moved --rs $rs
gives 'with the same bytes' "$(tetrasec ta13 --k2 $k2 --rs $rs | tetrasec ta15 --ks-pair - --rand1 $rand1)" \
	ta15 --rand1 $rand1 --ks-pair key:session
fails 'rewrapping checks the label' 1 'has another label' tetrasec key rewrap --kek admin --to next --wrapped "$wrapped"

shows 'the same bytes are the same kek' "domain=$domain" add standby --role kek --allow ta42 <kek.hex
shows 'an unwrapped key gets what both policies share' 'allow=ta42 release= ' \
	unwrap spare --kek standby --label $label --wrapped "$wrapped"

shows 'an expiry is fixed' "expiry=$(date -u +%C)" generate brief --role gckx --kek admin --timeout 1h
expiry=$(fact expiry "$out")
contains 'a wrapped key is JSON too' "$(tetrasec key wrap brief --json)" '{"wrapped":"01'
run tetrasec key list --json
contains 'the list shows domain, parent and expiry' "$out" "\"domain\":\"$domain\",\"parent\":\"admin\",\"expiry\":\"$expiry\""
lacks 'and no kek' "$out" $kek

before=$(tetrasec status)
is 'status names the transport' "$(fact transport "$before")" "$TETRASEC_TRANSPORT"
is 'and counts the live keys' "$(fact keys "$before")" 11
key generate counted --role sckx --kek admin
fails 'zeroising needs a capability' 4 CAP_SYS_ADMIN tetrasec key zeroise
contains 'it counts each key, operation and refusal' "$(tetrasec status --json)" \
	"\"keys\":12,\"transient-keys\":0,\"operations\":$(($(fact operations "$before") + 1)),\"refusals\":$(($(fact refusals "$before") + 1))"

key revoke vault
fails 'revoking a view stops what was made through it' 4 revoked tetrasec ta53 --ksox key:otar --sckx key:sck --sck-vn 7 --sckn 2
shows 'and nothing else' wrapped= wrap sck
key revoke admin
fails 'revoking the kek stops the rest' 4 revoked tetrasec key wrap sck

shows 'a policy that gives away GSKO is warned of' 'warning: this policy gives away GSKO' \
	add gsko --role k2 --allow ta92,tb7 --release egsko <k2.hex
echo $k >k.hex
shows 'and so is one that gives away DCK1' "warning: this policy gives away nine of DCK1's ten bytes" \
	add dck1 --role k --allow ta41,ta51 <k.hex
lacks 'but not if it says so' "$(tetrasec key add said --role k --allow ta41,ta51 --release dck <k.hex 2>&1)" warning

keyctl add user master secret @s >/dev/null
if ! keyctl add encrypted source 'new user:master 32' @s >/dev/null; then
	fail 'the kernel makes an encrypted key'
fi
stored=$(keyctl pipe %encrypted:source)
set -- --role kek --from encrypted:source --allow generate
fails 'only a kek comes from another key' 2 'for --role kek only' tetrasec key add k2 --role k2 --from encrypted:source
fails 'a refused import' 4 'rule 1' tetrasec key add sealed "$@" --release kek
shows 'leaves its source for the next' 'role=kek allow=generate' add sealed "$@"
domain=$(fact domain "$out")
fails 'which destroys it' 4 'there is no encrypted key source' tetrasec key add again "$@"
keyctl add encrypted source "load $stored" @s >/dev/null
shows 'loaded again, it is the same kek' "domain=$domain" add again "$@"
keyctl add encrypted source 'new user:master 48' @s >/dev/null
fails 'a source has 32 bytes' 2 'of 32 bytes' tetrasec key add long "$@"
done_testing
