# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh disable=SC2154
# Runs the examples of the manual, after tap.sh. examples.awk says what counts as one.

# guides CHECKOUT: the pages that teach a task. The others are only for look-up,
# or show commands that install software or take minutes.
guides() {
	for page in "$1"/README.md "$1"/docs/*.md; do
		case ${page##*/} in
		architecture.md | install.md | performance.md | security.md | standards.md | testing.md) ;;
		*) echo "$page" ;;
		esac
	done
}

# open_page PAGE: enters an empty directory, and takes the page's examples out
# into $parts. The file $parts/list has what examples.awk printed.
open_page() {
	page_name=${1##*/}
	parts=$tap_dir/parts/$page_name
	mkdir -p "$parts" "$tap_dir/work/$page_name"
	cd "$tap_dir/work/$page_name" || exit 1
	awk -v dir="$parts" -f "$TETRASEC_TESTS/support/examples.awk" "$1" >"$parts/list"
}

# prints NAME NUMBER: the commands succeed, and print what the page shows. On the
# page, "..." stands for any text.
prints() {
	got=$(sh -e "$parts/$2.sh" 2>&1 </dev/null || echo "The exit status was $?.")
	pattern=$(sed 's/[][*?\\]/\\&/g; s/\.\.\./*/g' "$parts/$2.out")
	# shellcheck disable=SC2254
	case $got in
	*'The exit status was '*) fail "$1" "$got" ;;
	$pattern) pass "$1" ;;
	*) fail "$1" got: "$got" wanted: "$(cat "$parts/$2.out")" ;;
	esac
}

# follow_page PLACES: saves the files of the open page, and runs those of its
# examples that are for one of these places, in the order of the page.
follow_page() {
	while read -r kind number detail line _; do
		case $kind:" $1 " in
		save:*) cp "$parts/$number.save" "$detail" ;;
		run:*" $detail "*) prints "$page_name, line $line" "$number" ;;
		esac
	done <"$parts/list"
}
