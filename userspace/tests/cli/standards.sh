#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The table of docs/standards.md names only code and tests that exist.

. "$TETRASEC_TESTS/support/tap.sh"

top=$TETRASEC_TESTS/../..
# The rows, without the heading and the rule under it.
grep '^|' "$top/docs/standards.md" | tail -n +3 >rows

# paths COLUMN: what stands between backquotes in that column of the rows.
paths() {
	cut -d '|' -f "$(($1 + 1))" rows | tr ',' '\n' | tr -d '` ' | grep . | sort -u
}

missing_code() {
	paths 4 | while read -r path; do
		case $path in
		kmod/* | userspace/*) [ -e "$top/$path" ] ;;
		*) [ -e "$top/userspace/protocol/$path" ] ;;
		esac || echo "$path"
	done
}

missing_tests() {
	paths 5 | while read -r path; do
		[ -f "$TETRASEC_TESTS/$path" ] || echo "$path"
	done
}

ok 'the table names code' test "$(paths 4 | wc -l)" -gt 30
ok 'the table names tests' test "$(paths 5 | wc -l)" -gt 15
is 'all the code exists' "$(missing_code)" ''
is 'each test exists' "$(missing_tests)" ''
is 'each row has code and a test, or neither and a reason' "$(awk -F '|' '
	NF != 8 || ($5 ~ /`/) != ($6 ~ /`/) || ($5 !~ /`/ && $7 !~ /[a-z]/)' rows)" ''

done_testing
