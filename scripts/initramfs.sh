# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154
# Sourced by scripts/guest. Fills the directory $root with a guest's files, taking
# the system's from $system, where the libraries are under $triple.

add_library() {
	local path

	[ ! -e "$root/lib/$triple/$1" ] || return 0
	for path in "$system"/{usr/,}lib/"$triple/$1"; do
		[ -e "$path" ] || continue
		add_file "$path" "lib/$triple/$1"
		return
	done
	die "cannot find $1 for the guest"
}

# add_file FILE PATH: copies a file, and the libraries that it needs. Debugging
# information is left out: it is most of a program, and an emulator would unpack it.
add_file() {
	local library

	[ ! -e "$root/$2" ] || return 0
	install -D "$1" "$root/$2"
	[[ $1 != "$top"/build/* ]] || "$triple-strip" --strip-debug "$root/$2" 2>/dev/null || true
	for library in $(readelf -d "$1" 2>/dev/null | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'); do
		add_library "$library"
	done
}

add_system() {
	local name path gconv=usr/lib/$triple/gconv

	mkdir -p "$root"/{bin,dev,etc,lib/"$triple",proc,root,sys,tmp,usr,work}
	chmod 1777 "$root"/{tmp,work}
	ln -s bin "$root/sbin"
	ln -s ../bin ../sbin ../lib "$root/usr"
	ln -s "lib/$triple" "$root/lib64"
	ln -s "$triple/ld-linux-aarch64.so.1" "$root/lib"
	cp -r "$top/scripts/rootfs/." "$root"
	printf '%s\n' root:x:0:0::/root:/bin/sh user:x:1000:1000::/tmp:/bin/sh \
		outsider:x:1001:1001::/tmp:/bin/sh nobody:x:65534:65534::/:/bin/sh >"$root/etc/passwd"
	: >"$root/etc/environment"
	printf '%s\n' root:x:0: tetrasec:x:900:root,user user:x:1000: outsider:x:1001: \
		nogroup:x:65534: >"$root/etc/group"

	add_file "$sysroot/bin/busybox" bin/busybox
	ln -s busybox "$root/bin/sh"
	for name in kmod keyctl setpriv; do
		path=$system/usr/bin/$name
		[ -e "$path" ] || path=$system/bin/$name
		add_file "$path" "bin/$name"
	done
	for name in modprobe insmod rmmod lsmod modinfo depmod; do
		ln -s kmod "$root/bin/$name"
	done

	# The C library loads these itself, to end a thread and for iconv.
	add_library libgcc_s.so.1
	mkdir "$root/$gconv"
	cp -r "$system/$gconv"/{gconv-modules*,UTF-16.so,UTF-32.so,CP1252.so,ISO8859-1.so} "$root/$gconv"
}

# add_modules KERNEL-DIRECTORY BUILD-DIRECTORY: the kernel's crypto modules and
# ours, indexed so that they load on demand.
add_modules() {
	local from=("$1"/lib/modules/*) to

	to=$root/lib/modules/${from[0]##*/}
	mkdir -p "$to/extra"
	(cd "${from[0]}" && cp --parents -t "$to" modules.{order,builtin,builtin.modinfo} \
		kernel/{,lib/}crypto/*.ko* kernel/arch/*/crypto/{aesni,chacha,poly1305}*.ko*)
	# Another guest may be building in the same directory.
	(cd "$2" && flock . find . -name '*.ko' -exec cp --parents -t "$to/extra" {} +)
	find "$to/extra" -name '*.ko' -exec "$triple-strip" --strip-debug {} +
	depmod -b "$root" "${to##*/}"
}

# add_product BUILD-DIRECTORY: the library, the command and the examples.
add_product() {
	local file

	add_file "$1/lib/libtetrasec.so.0" "lib/$triple/libtetrasec.so.0"
	for file in "$1"/{bin,examples}/*; do
		add_file "$file" "bin/${file##*/}"
	done
}

# add_tests CHECKOUT BUILD-DIRECTORY DIRECTORY/NAME...: those scripts and
# programs, and the files that all tests share.
add_tests() {
	local sources=$1/userspace/tests programs=$2/tests test

	shift 2
	for test; do
		case $test in
		*.sh) add_file "$sources/$test" "tests/$test" ;;
		*) add_file "$programs/$test" "tests/$test" ;;
		esac
	done
	mkdir -p "$root/tests"
	cp -r "$sources"/{support,vectors} "$root/tests"
	cp -r "$sources"/../../{README.md,docs} "$root/tests"
	echo 'export CMOCKA_MESSAGE_OUTPUT=TAP TETRASEC_TESTS=/tests TETRASEC_VECTORS=/tests/vectors' \
		>>"$root/etc/environment"
	if [ -d "$full_vectors" ]; then
		install -D -t "$root/tests/full-vectors" "$full_vectors"/*.txt
		echo 'export TETRASEC_FULL_VECTORS=/tests/full-vectors' >>"$root/etc/environment"
	fi
}
