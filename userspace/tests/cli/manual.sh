#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The completion for bash and the manual pages keep up with the product, and the
# links between the guides lead somewhere.

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

source=$TETRASEC_TESTS/..

# completions LINE: what a tab at the end of LINE offers, in sorted order.
completions() {
	COMP_LINE="tetrasec $1" bash -c '. "$0"; COMP_POINT=${#COMP_LINE}; _tetrasec
		printf "%s\n" "${COMPREPLY[@]}"' "$source/cli/completion.bash" | sort
}

# offers LINE WORDS
offers() {
	is "completes '$1'" "$(completions "$1" | xargs)" "$2"
}

touch fleet.csv
offers ta10 'ta102 ta103 ta104 ta105 ta106'
offers 'key ' 'add derive generate list narrow revoke rewrap unwrap wrap zeroise'
offers 'ta53 --sck' '--sck-vn --sckn --sckx'
offers '--backend builtin ta13 --json --r' --rs
offers 'status --backend k' kernel
offers 'ta13 --rs ' ''
offers 'ta13 --k2 @fl' @fleet.csv
offers 'key add m --release dckx,sckx,ks-' 'dckx,sckx,ks-pair dckx,sckx,ks-prime'
offers 'key add m --allow tetra-tea2' tetra-tea2
offers 'key add m --role k2 fl' fleet.csv
offers 'key derive s ta4' 'ta41 ta42'
offers 'key derive s ta42 --rs' --rso
offers 'batch ta13 fl' fleet.csv
offers 'store list fl' fleet.csv
offers 'store import c.db fl' fleet.csv
offers 'store backup c.db fl' fleet.csv
offers 'store generate c.db --role gs' 'gsko gskox'
offers 'dmo encrypt --ksg ' ''
offers 'mac encrypt --ksg tea3' tea3
offers 'mac encrypt --channel t' 'tch-2.4 tch-4.8 tch-7.2 tch-s'
offers 'mac encrypt --channel b' 'bnch bsch'
offers 'pdu decode --layout dmo-sch-s' dmo-sch-s
offers 'key add a --allow en' enrol
offers 'key add a --keyring ' '@s @u'
offers 'batch ta13 --random ra' 'rand1 rand2'
offers 'tea5 --allow' --allow-tea5
offers 'batch ta11,ta21' ta11,ta21
offers 'batch ta42,ta53 --sckn' --sckn

# words_of PAGE...: the words of those manual pages, one to a line.
words_of() {
	(cd "$source/man" && sed 's/\\-/-/g; s/\\f[BIRP]//g' "$@") | grep -Eo '[a-z0-9_-]+(\.[0-9])?'
}

# unknown WORD...: the verbs and options of this command that the file "known" lacks.
unknown() {
	printf '%s\n' "$verbs" "$options" | grep -vxF -e '' -f known | sed "s/^/$*:/"
}

# check_command WORD...: notes in two files the verbs and options of this command,
# and of those below it, that its manual page or the completion lacks. Its own
# shell gives each level of the recursion its own variables.
check_command() (
	help=$(tetrasec "$@" --help)
	verbs=$(echo "$help" | sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p' | grep .)
	options=$(echo "$help" | sed -nE 's/^  (-., )?(--[^ ]+).*/\2/p')
	echo "$options" >>seen

	page=tetrasec-${1-}.1
	[ -e "$source/man/$page" ] || page=tetrasec.1
	cat "$page.words" common >known
	unknown "$@" >>undocumented

	# One table gives all algorithms their options, so one of them stands for the rest.
	case $* in
	ta53 | tea*) ;;
	t[ab][0-9]*) return ;;
	esac
	{
		completions "$* --"
		[ -z "$verbs" ] || completions "$* "
	} >known
	unknown "$@" >>not-completed
	for verb in $verbs; do
		check_command "$@" "$verb"
	done
)

# tetrasec(1) describes these for every command, and each algorithm's fields as a kind.
printf '%s\n' --backend --json --help >common
sed -n 's/^FIELD([^"]*"\([^"]*\)".*/--\1/p' "$source/../kmod/core/alg/fields.def" >>common
for page in "$source"/man/*.1; do
	words_of "$page" >"${page##*/}.words"
done
check_command
ok 'the help has options to look for' grep -qx -e --invalidate seen
is 'the manual page of each command has its verbs and options' "$(xargs <undocumented)" ''
is 'the completion has them too' "$(xargs <not-completed)" ''

nm -D --defined-only "$(dirname "$(command -v tetrasec)")"/../lib/libtetrasec*.so |
	sed -n 's/.* T \(tetrasec_[a-z0-9_]*\).*/\1/p' | sort >exported
cat "$source"/man/*.3 | grep '^\.BR .*()' | grep -o 'tetrasec_[a-z0-9_]*' | sort -u >listed
ok 'the store exports functions to look for' grep -qx tetrasec_store_open exported
ok 'the manual pages list just the functions that the libraries export' diff exported listed

words_of tetrasec.7 >known
grep -rhoE '^module_param[a-z_]*\([a-z0-9_]+' --include='*.c' "$source/../kmod" | cut -d '(' -f 2 >parameters
ok 'the module has parameters to look for' grep -qx allow_tea1 parameters
is 'tetrasec(7) has them all' "$(grep -vxFf known parameters | xargs)" ''

grep -rhoE 'getenv\("TETRASEC_[A-Z_]+' "$source/lib" | cut -d '"' -f 2 >variables
ok 'the library has variables to look for' grep -qx TETRASEC_TRANSPORT variables
for page in tetrasec.1 libtetrasec.3; do
	sed -n '/^\.SH ENVIRONMENT/,$s/^\.B //p' "$source/man/$page" >known
	is "$page has them all" "$(grep -vxFf known variables | xargs)" ''
done

sed -n '/^## Glossary/,$s/^| \([^|]*\) |.*/\1/p' "$source/../docs/keys.md" |
	tr '[:upper:]' '[:lower:]' | grep -Eo '[a-z0-9]+' >known
is 'the glossary has every role' \
	"$(tetrasec list | sed -n 's/^role=\([a-z0-9]*\).*/\1/p' | grep -vxFf known | xargs)" ''

# broken_links PAGE: those whose file or heading is not there.
broken_links() {
	grep -oE '\]\([^):]*\)' "$1" | sed 's/^](//; s/)$//' | while IFS='#' read -r file anchor; do
		target=${1%/*}/${file:-${1##*/}}
		if [ ! -e "$target" ]; then
			echo "${1##*/}:$file"
		elif [ -n "$anchor" ]; then
			sed -n 's/^##* //p' "$target" | tr 'A-Z ' a-z- | tr -cd 'a-z0-9_\n-' | grep -qxF -e "$anchor" ||
				echo "${1##*/}:$file#$anchor"
		fi
	done
}

for page in "$source/../README.md" "$source"/../docs/*.md; do
	broken_links "$page"
done >broken
is 'every link in the guides leads somewhere' "$(xargs <broken)" ''
for page in "$source"/../docs/*.md; do
	grep -q "^|.*(docs/${page##*/})" "$source/../README.md" || echo "${page##*/}"
done >unlisted
is "the README's table has every page" "$(xargs <unlisted)" ''
done_testing
