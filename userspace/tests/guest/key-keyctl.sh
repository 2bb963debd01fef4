#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Keys under a kek with nothing but keyctl(1), as a user with no privilege.
# Transport: own

[ "$(id -u)" != 0 ] || exec as-user keyctl session - sh "$0"

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"
# shellcheck source=support/domain.sh
. "$TETRASEC_TESTS/support/domain.sh"

# add NAME PAYLOAD: prints the serial.
add() {
	keyctl add tetra "$1" "$2" @s
}

# ask PAYLOAD: prints the answer of an operation that yields no key.
ask() {
	keyctl pipe "$(add answer "$1")"
}

admin=$(echo "kek $kek allow=enrol,generate,rewrap,ta42,ta53 release=dckx" | keyctl padd tetra admin @s)
next=$(add next "kek $other_kek allow=enrol,ta42,ta53 release=dckx")
vault=$(add vault "narrow parent=$admin allow=ta42,ta53")
radio=$(add radio "k2 $k2 kek=$admin allow=ta42,ta53")
sck=$(add sck "generate sckx kek=$admin allow=ta53")
domain=$(fact domain "$(keyctl pipe "$admin")")
is 'a kek shows its policy and its identifier' "$(keyctl pipe "$vault")" \
	"role=kek allow=ta42,ta53 release=dckx domain=$domain parent=$admin"
is 'a key shows its origins too' "$(keyctl pipe "$sck")" \
	"role=sckx allow=ta53 release=dckx domain=$domain parent=$admin origin-allow=ta53 origin-release=dckx"

wrapped=$(ask "wrap parent=$radio label=radio%207001")
back=$(add back "unwrap kek=$vault $wrapped label=radio%207001")
otar=$(add otar "ta42 parent=$back rso=$rs")
ask "seal ta53 parent=$otar sckx=@$sck sck-vn=7 sckn=2" >seal
contains 'a radio opens the seal of a held key' \
	"$(tetrasec ta42 --k2 $k2 --rso $rs | tetrasec ta54 --ksox - --ssckx @seal --sck-vn 7)" sckn=2
shows 'the command reads the same label' role=k2 unwrap again --kek vault --label 'radio 7001' "--$wrapped"
moved=$(ask "rewrap kek=$admin to=$next $wrapped label=radio%207001")
ok 'a key moves to another kek' add moved "unwrap kek=$next $moved label=radio%207001"

fails 'a wrong label is a bad message' 1 'Bad message' add bad "unwrap kek=$vault $wrapped label=radio"
fails 'and so is a wrong kek' 1 'Bad message' add bad "unwrap kek=$next $wrapped label=radio%207001"
fails 'and an unknown version' 1 'Bad message' add bad "unwrap kek=$vault wrapped=02${wrapped#wrapped=01} label=radio%207001"
fails 'rule 1 holds' 1 rejected add bad "wrap parent=$back label=other"
fails 'rule 2 holds' 1 rejected add bad "k2 $k2 kek=$vault"
fails 'rule 3 holds' 1 rejected add bad "seal ta53 parent=$(add loose "ksox $k2 allow=ta53") sckx=@$sck sck-vn=7 sckn=2"
wide=$(add wide "kek $kek allow=generate,ta53,ta54")
fails 'rule 4 holds' 1 rejected add bad "seal ta53 parent=$(add opener "generate ksox kek=$wide") sckx=@$sck sck-vn=7 sckn=2"
fails 'rule 5 holds' 1 rejected add bad "narrow parent=$vault allow=enrol"
fails 'zeroising needs a capability' 1 'Permission denied' add bad zeroise

keyctl add user master secret @s >/dev/null
source=$(keyctl add encrypted source 'new user:master 32' @s)
ok 'a kek comes from an encrypted key' add sealed "kek @$source allow=generate"
fails 'which is then gone' 1 '' keyctl pipe "$source"

# Long enough for the next few commands on the debug kernel of a busy machine.
brief=$(add brief "generate k2 kek=$admin timeout=10")
child=$(add child "ta42 parent=$brief rso=$rs timeout=1000")
wrapped=$(ask "wrap parent=$child")
keyctl timeout "$brief" 0
keyctl timeout "$child" 0
expiry=$(fact expiry "$(keyctl pipe "$child")")
is 'an expiry is inherited' "${expiry:-none}" "$(fact expiry "$(keyctl pipe "$brief")")"
while [ "$(date +%s)" -le "${expiry:-0}" ]; do
	usleep 200000
done
fails 'clearing the timeout does not put it off' 1 expired add bad "ta42 parent=$brief rso=$rs"
fails 'nor that of a child' 1 expired add bad "wrap parent=$child"
fails 'and the wrapped key has expired too' 1 expired add bad "unwrap kek=$admin $wrapped"
refused 'which the command explains' 5 'generate a new one' key unwrap bad --kek admin "--$wrapped"

keyctl revoke "$admin"
fails 'revoking a kek stops what its views made' 1 revoked keyctl pipe "$otar"
done_testing
