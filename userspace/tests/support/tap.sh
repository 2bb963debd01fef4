# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
# TAP for shell tests, on the host and under busybox. A test sources this file,
# which gives it an empty working directory, and ends with done_testing.

tap_count=0
tap_failed=0
tap_dir=$(mktemp -d)
trap 'rm -rf "$tap_dir"' EXIT
chmod 755 "$tap_dir"
mkdir "$tap_dir/work"
cd "$tap_dir/work" || exit 1

pass() {
	tap_count=$((tap_count + 1))
	printf 'ok %d - %s\n' "$tap_count" "$1"
}

# fail NAME [DETAIL...]
fail() {
	tap_count=$((tap_count + 1))
	tap_failed=1
	printf 'not ok %d - %s\n' "$tap_count" "$1"
	shift
	printf '%s\n' "$@" | sed 's/^/# /'
}

# skip NAME REASON
skip() {
	pass "$1 # SKIP $2"
}

# has_af_alg NAME: in a guest, succeeds if AF_ALG is allowed, or else skips NAME.
has_af_alg() {
	modprobe -q af_alg
	grep -qs '[1-9]' /proc/sys/crypto/af_alg_restrict || return 0
	skip "$1" 'AF_ALG is refused'
	return 1
}

# run COMMAND...: leaves the exit status in $status and the output in $out and $err.
run() {
	status=0
	"$@" >"$tap_dir/out" 2>"$tap_dir/err" || status=$?
	out=$(cat "$tap_dir/out")
	err=$(cat "$tap_dir/err")
}

# ok NAME COMMAND...: the command succeeds.
ok() {
	tap_name=$1
	shift
	if "$@" >"$tap_dir/out" 2>&1; then
		pass "$tap_name"
	else
		fail "$tap_name" "failed: $*" "$(cat "$tap_dir/out")"
	fi
}

# is NAME GOT WANTED
is() {
	if [ "$2" = "$3" ]; then
		pass "$1"
	else
		fail "$1" "got:    $2" "wanted: $3"
	fi
}

# contains NAME TEXT PART
contains() {
	case $2 in
	*"$3"*) pass "$1" ;;
	*) fail "$1" "got:    $2" "wanted: ...$3..." ;;
	esac
}

# lacks NAME TEXT PART
lacks() {
	case $2 in
	*"$3"*) fail "$1" "got:      $2" "unwanted: $3" ;;
	*) pass "$1" ;;
	esac
}

# fails NAME STATUS PART COMMAND...: the command exits with STATUS, and its
# standard error contains PART.
fails() {
	tap_name=$1 tap_status=$2 tap_part=$3
	shift 3
	run "$@"
	case $status:$err in
	"$tap_status":*"$tap_part"*) pass "$tap_name" ;;
	*) fail "$tap_name" "got:    $status, $err" "wanted: $tap_status, ...$tap_part..." "output: $out" ;;
	esac
}

done_testing() {
	echo "1..$tap_count"
	exit "$tap_failed"
}
