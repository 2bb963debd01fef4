# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Completion for tetrasec(1). Every word comes from the command's --help and
# list, and so from the table of algorithms.

# _tetrasec_rows HEADING WORD...: the rows under a heading of that command's help.
_tetrasec_rows() {
	"${@:2}" --help 2>/dev/null | sed -n "/^$1:/,/^\$/s/^  \(-., \)\{0,1\}\([^ ]\)/\2/p"
}

# _tetrasec_algorithms PROGRAM
_tetrasec_algorithms() {
	"$1" list | sed -n 's/^name=\([^ ]*\) cipher=.*/\1/p'
}

# _tetrasec_roles PROGRAM
_tetrasec_roles() {
	"$1" list | sed -n 's/^role=\([^ ]*\) .*/\1/p'
}

# _tetrasec_held PROGRAM
_tetrasec_held() {
	"$1" key list 2>/dev/null | sed -n 's/^name=\([[:alnum:]._@+-]*\) .*state=usable.*/\1/p'
}

# _tetrasec_offer PREFIX WORDS: completes what follows PREFIX in $cur. Bash
# replaces only the text after a colon or an equals sign.
_tetrasec_offer() {
	mapfile -t COMPREPLY < <(compgen -P "${1##*[:=]}" -W "$2" -- "${cur#"$1"}")
}

# _tetrasec_files PREFIX
_tetrasec_files() {
	local file

	COMPREPLY=()
	while IFS= read -r file; do
		if [[ -d $file ]]; then
			file+=/
			compopt -o nospace 2>/dev/null
		fi
		COMPREPLY+=("$1$file")
	done < <(compgen -f -- "${cur#"$1"}")
	[[ $1 ]] || compopt -o filenames 2>/dev/null
}

# _tetrasec_channels PROGRAM: the names in the note that ends the help of mac.
_tetrasec_channels() {
	"$1" mac encrypt --help | sed -n '/^The channels are/,/\.$/p' |
		grep -oE '\<([st]ch-[a-z0-9.-]*[a-z0-9]|[a-z]{2}ch)\>'
}

# _tetrasec_value PROGRAM OPTION ARGUMENT COMMAND
_tetrasec_value() {
	local listed=

	[[ $cur != *,* ]] || listed=${cur%,*},
	if [[ $4:$2 == 'store generate:--role' ]]; then
		_tetrasec_offer '' 'sck gck cck gsko sckx gckx cckx gskox'
		return
	fi
	case $2:$3:$cur in
	--backend:*) _tetrasec_offer '' 'auto kernel builtin' ;;
	--ksg:NAME:*) _tetrasec_offer '' 'tea1 tea2 tea3' ;;
	--keyring:*) _tetrasec_offer '' '@s @u' ;;
	--channel:*) _tetrasec_offer '' "$(_tetrasec_channels "$1")" ;;
	--layout:*) _tetrasec_offer '' "$("$1" pdu layouts | sed -n 's/^name=\([^ ]*\) .*/\1/p')" ;;
	--random:*) _tetrasec_offer '' 'rs rso rand1 rand2' ;;
	--direction:*) _tetrasec_offer '' 'down up' ;;
	--parent:* | --kek:*:[!@]* | --kek:*: | --to:*:[!@]* | --to:*:) _tetrasec_offer '' "$(_tetrasec_held "$1")" ;;
	--role:* | --release:*) _tetrasec_offer "$listed" "$(_tetrasec_roles "$1")" ;;
	--allow:*) _tetrasec_offer "$listed" "enrol generate rewrap $("$1" list | sed -n 's/^name=\([^ ]*\) .*/\1/p')" ;;
	--generator:*) _tetrasec_offer '' "$("$1" list | sed -n 's/^name=\(tetra-[^ ]*\).*/\1/p')" ;;
	*:FILE:*) _tetrasec_files '' ;;
	*:*:@*) _tetrasec_files @ ;;
	*:VALUE:key:*) _tetrasec_offer key: "$(_tetrasec_held "$1")" ;;
	esac
}

_tetrasec() {
	local line=${COMP_LINE:0:COMP_POINT} cur='' options commands word argument
	local -a words path operands

	# COMP_WORDS is also split at the colon of key:NAME.
	read -ra words <<<"$line"
	if [[ $line != *[[:space:]] ]]; then
		cur=${words[-1]}
		unset 'words[-1]'
	fi
	path=("${words[0]/#\~/$HOME}")
	commands=$(_tetrasec_rows Commands "${path[@]}" | cut -d ' ' -f 1)
	for word in "${words[@]:1}"; do
		if [[ $'\n'$commands$'\n' == *$'\n'$word$'\n'* ]]; then
			path+=("$word") operands=()
			commands=$(_tetrasec_rows Commands "${path[@]}" | cut -d ' ' -f 1)
		elif [[ $word != -* && $argument != -* ]]; then
			operands+=("$word")
		fi
		argument=${word#--json}
	done

	options=$(_tetrasec_rows Options "${path[@]}")
	case ${path[*]:1}:${#operands[@]} in
	batch:[1-9])
		for word in ${operands[0]//,/ }; do
			options+=$'\n'$(_tetrasec_rows Options "${path[0]}" "$word")
		done
		;;
	'key derive':[2-9]) options+=$'\n'$(_tetrasec_rows Options "${path[0]}" "${operands[1]}") ;;
	esac
	word=${words[-1]/#-o/--output}
	argument=$(awk -v option="$word" '$1 == option && /^[^ ]+ [^ ]/ { print $2; exit }' <<<"$options")

	COMPREPLY=()
	if [[ $argument ]]; then
		_tetrasec_value "${path[0]}" "$word" "$argument" "${path[*]:1}"
		return
	fi
	case $cur:${path[*]:1}:${#operands[@]} in
	-*) _tetrasec_offer '' "$(cut -d ' ' -f 1 <<<"$options" | sort -u)" ;;
	*,*:batch:0) _tetrasec_offer "${cur%,*}," "$(_tetrasec_algorithms "${path[0]}")" ;;
	*:batch:0) _tetrasec_offer '' "enrol rewrap $(_tetrasec_algorithms "${path[0]}")" ;;
	*':key derive:1') _tetrasec_offer '' "$(_tetrasec_algorithms "${path[0]}")" ;;
	*:batch:1 | *':key add:1' | *':store '*:0 | *':store import:1' | *':store backup:1') _tetrasec_files '' ;;
	*':key revoke:0' | *':key wrap:0') _tetrasec_offer '' "$(_tetrasec_held "${path[0]}")" ;;
	*':key add:0' | *':key derive:0') ;;
	*) _tetrasec_offer '' "${commands:-$(cut -d ' ' -f 1 <<<"$options" | sort -u)}" ;;
	esac
} && complete -F _tetrasec tetrasec
