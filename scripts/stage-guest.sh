# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154
# Sourced by scripts/stage. The stages that boot a kernel, and how their tests
# are shared out among boots.

# boot NAME KERNEL COMMAND OPTION...: runs a guest, whose silent log counts as one test.
boot() {
	local log=$logs/$1 status=0

	scripts/guest -l "$log.kernel" "${@:4}" "$2" "$3" \
		>"$log.output" 2>"$log.log" || status=$?
	if [ "$status" = 0 ]; then
		printf 'ok 1 - the kernel reports nothing\n1..1\n' >>"$log.log"
	else
		tail -n 5 "$log.output" >>"$log.log"
	fi
	record "$1" "$status"
	[ -e "$log.kernel" ]
}

stage_kunit() {
	boot boot "$1" run-kunit -U -t "$limit" || return
	# Suites are not indented, cases once and their parameters twice. Cases are counted.
	sed -nE 's/\r//; s/^\[[ 0-9.]+\] //; /# Subtest|# module|^KTAP|^ +KTAP|pass:[0-9]+ fail:0/d
		s/^( {8})?not ok/    # not ok/; s/^ {4}([^ ])/\1/p' "$logs/boot.kernel" >"$logs/suites.log"
	record suites "$(grep -c '^# not ok' "$logs/suites.log")"
}

# boot_tests NAME KERNEL COMMAND "TEST[@TRANSPORT]..." OPTION...: gives the tests to
# a command in one guest. Each has a log of its own, whose name begins with $prefix.
boot_tests() {
	local boot=$1 kernel=$2 command="$3 $4" tests files test name

	read -ra tests <<<"$4"
	[ ${#tests[@]} -gt 0 ] || return 0
	shift 4
	files=("${tests[@]%@*}")
	boot "$boot" "$kernel" "$command" -t "$limit" "${files[@]/#/-T}" "$@" || return
	for test in "${tests[@]}"; do
		name=${prefix-}${test#*/}
		sed -n "\|^#begin $test\$|,\|^#end |p" "$logs/$boot.output" >"$logs/$name.log"
		record "$name" "$(awk '/^#end / { s = $2 } END { print s == "" ? 124 : s }' "$logs/$name.log")"
	done
}

# declared TEST NAME: prints the rest of a comment line "NAME: ..." in its source.
declared() {
	local source=userspace/tests/$1

	[[ $source == *.sh ]] || source+=.c
	sed -nE "s/^(#| \*|\/\*) $2: ([^*]*[^* ]).*/\2/p" "$source"
}

# on_transports TEST: prints the test once for each transport that it is run on.
on_transports() {
	local transports transport

	transports=$(declared "$1" Transport)
	if [[ $transports == own || -z $transports && $1 != guest/!(raw-*) ]]; then
		echo -n " $1"
		return
	fi
	for transport in ${transports:-afalg device}; do
		[ "${TETRASEC_TRANSPORT:-$transport}" != "$transport" ] || echo -n " $1@$transport"
	done
}

needs_af_alg() {
	[[ $1 == *@afalg || $(declared "${1%@*}" Needs) == AF_ALG ]]
}

# refused_then_allowed KERNEL "TEST..." OPTION...: for a kernel that refuses AF_ALG by
# default. The first boot skips the tests that need it. The second allows it, and
# runs each test that skipped anything.
refused_then_allowed() {
	local kernel=$1 all=$2 test runnable='' again=''

	shift 2
	for test in $all; do
		if needs_af_alg "$test"; then
			printf 'ok 1 - %s # SKIP needs AF_ALG\n1..1\n' "$test" >"$logs/${test#*/}.log"
			record "${test#*/}" 0
		else
			runnable+=" $test"
		fi
	done
	# Each of the two must find the files as the earlier boot left them.
	[ ! -d "$logs/carry" ] || cp -r "$logs/carry" "$logs/carry-kept"
	boot_tests boot "$kernel" 'TETRASEC_BOOT=2 run-tests' "$runnable" "$@"
	[ ! -d "$logs/carry" ] || { rm -r "$logs/carry" && mv "$logs/carry-kept" "$logs/carry"; }

	for test in $all; do
		! grep -aqs '# SKIP' "$logs/${test#*/}.log" || again+=" $test"
	done
	prefix=allowed- boot_tests allowed-boot "$kernel" 'TETRASEC_BOOT=2 run-tests' "$again" -A "$@"
}

# in_guest DIRECTORY KERNEL: the tests share one boot, unless they declare
# otherwise. docs/testing.md lists what a test can declare.
in_guest() {
	local programs test option shared='' early='' carry=()

	find_tests "$1" .c
	programs=("${names[@]/#/$1/}")
	find_tests "$1" .sh
	names=("${names[@]/%/.sh}")
	for test in "${programs[@]}" "${names[@]/#/$1/}"; do
		[[ $test != *-32 || $2 != @(uml*|arm64) ]] || continue
		option=$(declared "$test" 'Boot with')
		if [ -n "$option" ]; then
			boot_tests "boot-${test#*/}" "$2" 'run-tests -n' "$test" -k "$option"
			continue
		fi
		shared+=$(on_transports "$test")
		[ "$(declared "$test" Boots)" != 2 ] || early+=$(on_transports "$test")
	done
	if [ -n "$early" ]; then
		carry=(-c "$logs/carry")
		prefix=first- TETRASEC_VARIANT=native boot_tests first-boot stock-6.1 \
			'TETRASEC_BOOT=1 run-tests' "$early" "${carry[@]}"
	fi
	if [ "$2" = newest ]; then
		refused_then_allowed "$2" "$shared" "${carry[@]}"
	else
		boot_tests boot "$2" 'TETRASEC_BOOT=2 run-tests' "$shared" "${carry[@]}"
	fi
}

stage_guest() {
	in_guest guest "$1"
}

stage_stress() {
	in_guest stress "$1"
}
