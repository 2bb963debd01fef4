#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Each guide opens with an example, and the examples work. Those that need the
# module are compiled here, and guest/manual-examples.sh runs them.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/examples.sh
. "$TETRASEC_TESTS/support/examples.sh"

userspace=$TETRASEC_TESTS/..
lib=$(dirname "$(command -v tetrasec)")/../lib

# The library is not installed, so this stands in for its file for pkg-config.
mkdir bin
cat >bin/pkg-config <<END
#!/bin/sh
echo -std=gnu11 -Wall -Wextra -Werror -fsanitize=address,undefined -I$userspace/include \
	-L$lib -Wl,-rpath,$lib -ltetrasec
END
chmod +x bin/pkg-config
PATH=$PWD/bin:$PATH

check_code() {
	while read -r kind number detail line _; do
		if [ "$kind" = compile ]; then
			# shellcheck disable=SC2046
			ok "$page_name, line $line, compiles" \
				cc -fsyntax-only -x c "$parts/$number.compile" $(pkg-config)
		elif [ "$kind" = save ] && [ -e "$userspace/examples/$detail" ]; then
			# A guest has no compiler, and runs the program that was built from there.
			is "$page_name, line $line, is examples/$detail" "$(cat "$parts/$number.save")" \
				"$(sed -n '/^#include/,$p' "$userspace/examples/$detail")"
		elif [ "$kind" = run ]; then
			case $detail in
			host | module | afalg) ;;
			*) fail "$page_name, line $line" "no test runs an example for \"$detail\"" ;;
			esac
		fi
	done <"$parts/list"
}

for page in $(guides "$userspace/.."); do
	open_page "$page"
	ok "$page_name has an example before its second heading" grep -q '^run .* [01]$' "$parts/list"
	check_code
	follow_page host
done
done_testing
