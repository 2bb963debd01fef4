#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Every spelling of a VALUE, a number and BITS, and files that hold them.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

# same NAME VALUE: VALUE is another way to write $rs.
same() {
	gives "$1" "$ks_lines" ta13 --k2 $k2 --rs "$2"
}

# refused NAME PART VALUE
refused() {
	fails "$1" 2 "$2" tetrasec ta13 --k2 $k2 --rs "$3"
}

same 'upper case' 40519FC7AD66E97804E0
same 'a prefix' 0X$rs
same 'a prefix to each byte' '0x40 0x51 0x9f 0xc7 0xad 0x66 0xe9 0x78 0x04 0xe0'
same 'colons' 40:51:9f:c7:ad:66:e9:78:04:e0
same 'dashes, in odd groups' 40519-fc7ad-66e97-804e0
same 'no-break spaces' "$(printf '\302\24040519fc7\302\240ad66e97804e0 ')"
refused 'too short' '--rs: 9 bytes given, 10 needed' ${rs%??}
refused 'too long' '--rs: 11 bytes given, 10 needed' ${rs}00
refused 'half a byte' '--rs: 19 hex digits given, 20 needed' ${rs%?}
refused 'empty' '--rs: 0 bytes given, 10 needed' ''
refused 'a letter O' '--rs: not hex, at character 2' 4O519fc7ad66e97804e0
refused 'a sign' 'not hex, at character 1' -$rs
refused 'an empty group' 'not hex' 40::519fc7ad66e97804e0
refused 'only a key can be held' '--rs: cannot be a held key' key:seed

while read -r name format; do
	# shellcheck disable=SC2059
	printf "$format" >value
	same "a file with $name" @value
done <<END
no-newline $rs
CRLF \r\n$rs\r\n\r\n
a-BOM \357\273\277$rs\n
two-lines 40519fc7ad\n66e97804e0\n
comments # Made in 2026\r$rs # the seed\n
names k2=$k2\nRS = $rs\n
a-name-of-its-own SEED=$rs
END
for encoding in UTF-16 UTF-16BE UTF-16LE; do
	echo $rs | iconv -t $encoding >value
	same "a file in $encoding" @value
done
same 'standard input' - <value

refused 'no file' '--rs: No such file or directory (absent)' @absent
refused 'no name' "the file's name is missing" @
refused 'a directory' 'Is a directory' @.
refused 'an empty file' 'holds no value' @/dev/null
refused 'an endless file' 'too long' @/dev/zero
printf '\001\002\003\004\005\006\007\010\011\012' >value
refused 'raw bytes' 'xxd -p' @value
echo rso=$rs >value
refused "another field's value" 'no line begins rs=' @value
printf 'rs=%s\n' $rs $rand1 >value
refused 'a name twice' 'more than one line' @value
printf 'rs=%s\n00\n' $rs >value
refused 'a line with no name' 'only some lines' @value
echo $rand1 >value
fails 'standard input gives one value once' 2 'already read' \
	tetrasec ta14 --ks-pair $k2 --rand1 - --rand2 - <value

res1=$(tetrasec ta15 --ks $ks --ks-prime $ks_prime --rand1 $rand1)
tetrasec ta13 --k2 $k2 --rs $rs >session
gives 'output is input' "$res1" ta15 --ks - --ks-prime - --rand1 $rand1 <session
gives 'two lines make a ks-pair' "$res1" ta15 --ks-pair - --rand1 $rand1 <session
gives '/dev/stdin is standard input too' "$res1" ta15 --ks @/dev/stdin --ks-prime - --rand1 $rand1 <session
fails 'a ks-pair and its half are a key too many' 2 '--ks' \
	tetrasec ta15 --ks-pair $k2 --ks $ks --rand1 $rand1

# The key is typed once the prompt shows, as by then the echo is off.
: >screen
# shellcheck disable=SC2094
{
	timeout 60 sh -c 'until grep -q "k2: " screen; do sleep 0.1; done'
	echo $k2
} | script -qec "tetrasec ta13 --k2 - --rs $rs" /dev/null >screen
contains 'a terminal is asked for the key' "$(cat screen)" "ks=$ks"
lacks 'and does not show it' "$(cat screen)" $k2

echo mgck=$ck >value
gives 'any cipher key is a ck' "$(tetrasec ta61 --ck $ck --ssi 1)" ta61 --ck @value --ssi 1

ksv=$(tetrasec ta102 --ks $ks --gckx0 $sckx --mni 4293609)
for mni in 0x4183E9 04293609 262/1001 '262 / 01001'; do
	gives "the MNI $mni" "$ksv" ta102 --ks $ks --gckx0 $sckx --mni "$mni"
done
for mni in 16777216 4294967296 -1 1.5 4183e9 0x '' 1024/1 1/16384 262/ 1/2/3; do
	fails "not the MNI '$mni'" 2 '--mni: ' tetrasec ta102 --ks $ks --gckx0 $sckx --mni "$mni"
done
fails 'SCKN has five bits' 2 '--sckn: out of range, 0 to 31' \
	tetrasec ta53 --ksox $k2 --sckx $sckx --sck-vn 0 --sckn 32

xor=$(tetrasec tea2 --key $ck --iv 1 --xor 1010010111)
for bits in '1010 0101 11' a5c/10 0xA5:C0/10 a5c000/0xa; do
	gives "the bits $bits" "$xor" tea2 --key $ck --iv 1 --xor "$bits"
done
while read -r bits part; do
	fails "not the bits $bits" 2 "$part" tetrasec tea2 --key $ck --iv 1 --xor "$bits"
done <<END
a5c0 hex is written HEX/LENGTH
a5/10 the length is 10 bits, but the hex has 8
297/10 a 1 after its first 10 bits
a5c001/10 a 1 after its first 10 bits
a5c0/ no number
00/0 0 bits given, 1 to 8288 needed
END
done_testing
