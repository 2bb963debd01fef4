#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "tetrasec batch" with TAA1, on each vector that this CPU has, against the portable code.

. "$TETRASEC_TESTS/support/tap.sh"

# Neither a whole number of groups nor of the command's blocks.
rows=1003
sck=00112233445566778899
{ echo ssi; seq $rows; } | TETRASEC_LANES=generic tetrasec batch ta11 --random k,rs | cut -d , -f 1-3 >fleet.csv

# A seal in every seventh row is spoilt.
TETRASEC_LANES=generic tetrasec batch ta41,ta51 --rso $sck --sck $sck --sck-vn 1 --sckn 2 fleet.csv >sealed.csv
awk -F , -v OFS=, 'NR == FNR { seal[FNR] = $NF; next }
	{ print $1, $2, (FNR % 7 ? seal[FNR] : seal[FNR - 1]) }' sealed.csv fleet.csv >seals.csv

results() {
	tetrasec batch ta11,ta12 --rand1 $sck fleet.csv
	tetrasec batch ta61 --ck $sck fleet.csv
	tetrasec batch ta41,ta52 --rso $sck --sck-vn 1 seals.csv
	echo "status $?"
}

export TETRASEC_LANES=generic
results >wanted 2>wanted.err
is 'the portable code answers every row' "$(wc -l <wanted)" $((3 * (rows + 1) + 1))
contains 'it finds the spoilt seals' "$(cat wanted.err)" "$(((rows + 1) / 7)) of $rows seals manipulated"

for TETRASEC_LANES in avx512 avx2 neon ''; do
	name="the rows on ${TETRASEC_LANES:-the widest vector} are those of the portable code"
	if [ -n "$TETRASEC_LANES" ] && ! tetrasec ta61 --ck $sck --ssi 1 >/dev/null 2>&1; then
		skip "$name" 'this CPU lacks the instructions'
		continue
	fi
	results >got 2>got.err
	is "$name" "$(cat got got.err | cksum)" "$(cat wanted wanted.err | cksum)"
done

TETRASEC_LANES=sse
fails 'code that is not there is refused' 3 TETRASEC_LANES tetrasec batch ta11 fleet.csv

done_testing
