# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2034
# Sourced by the scripts beside it.

set -euo pipefail
shopt -s extglob nullglob inherit_errexit

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$top/build
cache=${TETRASEC_CACHE:-$HOME/.cache/tetrasec}
full_vectors=$top/../shared/vectors
jobs=${JOBS:-$(nproc)}
PATH=$PATH:/usr/sbin:/sbin

# Inside a virtual machine KVM may open, and then never run a guest.
accel=tcg
if [ -w /dev/kvm ] && ! grep -qw hypervisor /proc/cpuinfo; then
	accel=kvm:tcg
fi
accel=${TETRASEC_ACCEL:-$accel}

# A calling make's variables are not meant for the kernel's build system.
unset MAKEFLAGS MFLAGS MAKELEVEL

note() {
	echo "$*" >&2
}

die() {
	note "${0##*/}: $*"
	exit 2
}

# Prints the calling script's opening comment.
usage() {
	sed -n '3,/^$/s/^# \?//p' "$0" >&2
	exit 2
}

# cached NAME COMMAND...: prints the cache entry NAME, after running
# "COMMAND... DIRECTORY" to fill it unless that has succeeded before.
cached() {
	local dir=$cache/$1

	shift
	if [ ! -e "$dir/.done" ]; then
		mkdir -p "$dir"
		(
			flock -n 9 || {
				note "Waiting for another process to finish $dir"
				flock 9
			}
			[ -e "$dir/.done" ] || "$@" "$dir" >&2
			touch "$dir/.done"
		) 9>"$dir/.lock"
	fi
	echo "$dir"
}

# kernel_arch FLAVOUR: prints the make arguments that select its architecture.
kernel_arch() {
	case $1 in
	uml*) echo ARCH=um CROSS_COMPILE= ;;
	arm64) echo ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- ;;
	*) echo ARCH=x86 CROSS_COMPILE= ;;
	esac
}

# private_apt DIRECTORY ARCH ARGUMENT...: apt-get with the host's sources but
# with its state in DIRECTORY. It needs no root and sees nothing as installed.
# A file apt/sources.list in DIRECTORY takes the place of the host's sources.
private_apt() {
	local state=$1/apt arch=$2
	local apt=(apt-get -qq -o Dir::State="$state" -o Dir::State::Status=/dev/null
		-o Dir::Cache="$state" -o Debug::NoLocking=1 -o Acquire::Languages=none
		-o APT::Architecture="$arch" -o APT::Architectures="$arch"
		-o APT::Sandbox::User="$(id -un)" -o APT::Install-Recommends=0)

	shift 2
	[ ! -e "$state/sources.list" ] ||
		apt+=(-o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=-)
	if [ ! -e "$state/updated" ]; then
		mkdir -p "$state"/{lists,archives}/partial
		# A source that is down matters only if a package is then missing.
		"${apt[@]}" update >&2 || true
		touch "$state/updated"
	fi
	"${apt[@]}" "$@"
}

# unpack_debs ROOT FILE...: unpacks and removes packages. Releases differ on
# whether files are in /lib or /usr/lib, so ROOT has the two merged.
unpack_debs() {
	local root=$1 dir deb

	shift
	rm -rf "$root"
	for dir in bin sbin lib; do
		mkdir -p "$root/usr/$dir"
		ln -s "usr/$dir" "$root/$dir"
	done
	for deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x -C "$root" --keep-directory-symlink
		rm "$deb"
	done
}

# build_userspace VARIANT TARGET...: builds in the variant's own directory,
# which it prints. A target is "all" or a path inside that directory.
build_userspace() {
	local variant=$1 out=build/$1 target targets=()
	local sanitize='-O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all'
	local vars=(WERROR=1)

	shift
	case $variant in
	native) ;;
	asan) vars+=(CFLAGS="$sanitize") ;;
	fuzz) vars+=(CC=clang CFLAGS="$sanitize -fsanitize=fuzzer-no-link") ;;
	gcov) vars+=(CC=gcc CFLAGS='-O1 -g --coverage -fprofile-abs-path') ;;
	arm64) vars+=(CROSS_COMPILE=aarch64-linux-gnu-
		CC="aarch64-linux-gnu-gcc --sysroot=$("$top/scripts/sysroot" arm64)") ;;
	*-linux-*) vars+=(CC="$variant-gcc" LDFLAGS=-static) ;;
	esac
	for target; do
		[ "$target" = all ] || target=$out/$target
		targets+=("$target")
	done
	mkdir -p "$top/$out"
	flock "$top/$out" make -s -j"$jobs" -C "$top" -f userspace/Makefile O="$out" \
		"${vars[@]}" "${targets[@]}" >&2 || return
	echo "$top/$out"
}
