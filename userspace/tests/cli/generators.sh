#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The key stream generators as subcommands.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

set -- --key $ck --iv 0x12345678
gives 'key stream' kss=64704ea9d7dc25608139 tea2 "$@" --bits 80
gives "the crypto API's name will do" kss=64 tetra-tea2 "$@" --bits 8
gives 'zeros fill the last byte' kss=6460 tea2 "$@" --bits 11
gives 'XOR of bits' xor=10011011100 tea2 "$@" --xor 11111111111
gives 'XOR of bytes' '{"data":"9b704e"}' tea2 "$@" --data ff0000 --json
is 'XOR undoes itself' "$(tetrasec tea3 "$@" --xor 10110 | tetrasec tea3 "$@" --xor -)" xor=10110
is 'the longest slot' "$(tetrasec tea2 "$@" --bits 8288 | wc -c)" 2077
fails 'and no more' 2 '--bits: out of range, 1 to 8288' tetrasec tea2 "$@" --bits 8289
fails 'TEA1 is off, and says why' 3 'only 32 bits of its key' tetrasec tea1 "$@" --bits 8
contains 'and how to opt in' "$err" --allow-tea1

set -- --iv 99 --bits 64
gives 'trunked mode is TB5' "$(tetrasec tb5 --ck $ck --cn 700 --cc 5 --la 7628 | tetrasec tea2 --eck - "$@")" \
	tea2 --ck $ck --cn 700 --cc 5 --la 7628 "$@"
gives 'direct mode is TB6' "$(tetrasec tb6 --sck $ck --cn 700 --ssi 77 | tetrasec tea3 --key - "$@")" \
	tea3 --sck $ck --cn 4700 --ssi 77 --tvp 99 --bits 64

set -- tea2 --key $ck --bits 64
slot='--slot 3 --frame 18 --multiframe 60 --hyperframe 0x9234'
iv=$((2 | 18 << 2 | 60 << 7 | 0x1234 << 13))
# shellcheck disable=SC2086
gives "a downlink slot's IV" "$(tetrasec "$@" --iv $iv)" "$@" $slot --direction down
# shellcheck disable=SC2086
gives "an uplink slot's IV" "$(tetrasec "$@" --iv $((iv | 1 << 28)))" "$@" $slot --direction uplink

while IFS='|' read -r arguments part; do
	# shellcheck disable=SC2086
	fails "$part" 2 "$part" tetrasec tea2 $arguments
done <<END
--iv 1 --bits 8|give --key, --eck, --ck or --sck
--key $ck --bits 8|give --iv
--key $ck --iv 1|give --bits, --xor or --data
--key $ck --iv 1 --bits 8 --xor 1|--bits does not go with --xor
--key $ck --iv 0x20000000 --bits 8|--iv: out of range
--key $ck --cn 1 --iv 1 --bits 8|--key does not go with --cn
--ck $ck --cn 1 --cc 1 --iv 1 --bits 8|--la is missing
--sck $ck --cn 1 --iv 1 --bits 8|--ssi is missing
--sck $ck --cn 1 --cc 1 --ssi 1 --iv 1 --bits 8|--cc does not go with --ssi
--key $ck --iv 1 --slot 1 --bits 8|--slot does not go with --iv
--key $ck $slot --bits 8|--direction is missing
--key $ck --slot 0 --frame 1 --multiframe 1 --hyperframe 0 --direction up|--slot: out of range, 1 to 4
END

check_vectors "$TETRASEC_VECTORS/tea5.txt" builtin
set -- tea5 --key $sckx --bits 64
iv=0001fffffe0020000002
fails 'TEA5 is off, and says why' 3 'unconfirmed' tetrasec "$@" --iv $iv
contains 'and how to opt in' "$err" --allow-tea5
gives "direct mode's IV for TEA5" "$(tetrasec "$@" --allow-tea5 --iv $iv)" \
	"$@" --allow-tea5 --tvp 2 --cn 4001 --ssi 0xffffff
contains 'list has TEA5' "$(tetrasec list)" 'name=tetra-tea5 key=ckx:24 opt-in='
while IFS='|' read -r arguments part; do
	# shellcheck disable=SC2086
	fails "TEA5: $part" 2 "$part" tetrasec tea5 --allow-tea5 --bits 8 $arguments
done <<END
--key $sckx|give --iv or --tvp
--key $sckx --iv 12345678|--iv
--key $ck --iv $iv|--key
--key $sckx --iv $iv --cn 1|--iv does not go with --cn
--key $sckx --tvp 1 --cn 1|--ssi is missing
END
done_testing
