#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# TEA5's opt-ins, its held and wrapped keys, and an operator's own driver.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

# tea5 KEY OPTION...: 64 bits for the IV 00..00 20 00 00 02.
tea5() {
	tetrasec tea5 --allow-tea5 --iv 00000000000020000002 --bits 64 --key "$@"
}

load() {
	unload-tetrasec && timeout -s KILL 60 modprobe tetrasec "$@"
}

# Byte i of the stand-in's stream is key[i] ^ iv[i % 10] ^ i, and this key[i] is i.
key=000102030405060708090a0b0c0d0e0f1011121314151617
theirs=kss=0000000000002000
ours=$(tea5 $key --backend builtin)

fails 'it needs the module to opt in too' 3 allow_tea5=1 tea5 $key --backend kernel
is 'without which a key as bytes runs in the process' "$(tea5 $key)" "$ours"
echo $key | tetrasec key add off --role sckx --allow tea5 >/dev/null
fails 'and a held key does not run' 3 allow_tea5=1 tea5 key:off
load allow_tea1=1
fails "TEA1's opt-in is not TEA5's" 3 allow_tea5=1 tea5 $key --backend kernel

load allow_tea5=1
fails "nor is TEA5's TEA1's" 3 allow_tea1=1 \
	tetrasec tea1 --allow-tea1 --key $ck --iv 1 --bits 8 --backend kernel
check_vectors "$TETRASEC_VECTORS/tea5.txt" kernel
echo $key | tetrasec key add sckx --role sckx --allow tetra-tea5 >/dev/null
is 'a held key' "$(tea5 key:sckx)" "$ours"
fails 'a key drives one generator' 4 'only one generator' \
	sh -c "echo $key | tetrasec key add two --role sckx --allow tetra-tea5,tetra-tea2"

echo ${key}18191a1b1c1d1e1f | tetrasec key add kek --role kek --allow enrol,ta106,tetra-tea5 >/dev/null
for allow in tetra-tea5 ta106; do
	echo $key | tetrasec key add "in-$allow" --role sckx --kek kek --allow $allow >/dev/null
	tetrasec key wrap "in-$allow" | tetrasec key unwrap $allow --kek kek --wrapped - >/dev/null
done
is 'a wrapped key keeps the right' "$(tea5 key:tetra-tea5)" "$ours"
fails 'and does not gain it from its kek' 4 tetra-tea5 tea5 key:ta106

# DM-2-A under KSG 4, where SCH/H is what changes.
sch_s=$(grep -v '^#' "$TETRASEC_VECTORS/dmo.txt" | sed -E '1!d; s/.*sch-s=([01]{51})....([01]*).*/\10100\2/')
dmo() {
	tetrasec dmo encrypt --sck $key --cn 1 --sch-s "$sch_s" \
		--sch-h 0000000000000000000000160000000/124 "$@"
}
sealed=$(dmo --generator test-generator)
fails "a caller who has not opted in does not get ours by name" 3 'TEA5 is off' dmo --generator tetra-tea5
rmmod tetrasec-stand-in

wins() {
	is "an operator's driver wins $1" "$(tea5 $key --backend kernel 2>&1) $(tea5 $key 2>&1)" "$theirs $theirs"
	is 'and by name it needs no opt-in' "$(dmo --generator tetra-tea5 2>&1)" "$sealed"
}

modprobe tetrasec-stand-in name=tetra-tea5
wins 'if it is loaded after ours'
fails 'it gets no key that is not released' 4 release tea5 key:sckx
is 'the built-in back end keeps ours' "$(tea5 $key --backend builtin)" "$ours"
ok "the module loads beside a driver that is built on it" load allow_tea5=1
wins 'if it is loaded before ours'
load
wins 'if ours is off'

rmmod tetrasec-stand-in
mkdir -p /etc/modprobe.d
printf 'alias crypto-tetra-tea5 tetrasec-stand-in\noptions tetrasec-stand-in name=tetra-tea5\n' \
	>/etc/modprobe.d/operator.conf
wins 'if the kernel has yet to load it'
rm /etc/modprobe.d/operator.conf
rmmod tetrasec-stand-in

done_testing
