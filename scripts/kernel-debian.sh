# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154
# Sourced by scripts/kernel. Downloads one of Debian's own kernels into a
# directory, and unpacks it there. Nothing is installed.

# The suites that may have the newest kernel. Two of them are not whole, and
# need the suite beside them.
suites=(experimental unstable testing stable-backports stable)
declare -A base_of=([experimental]=unstable [stable-backports]=stable)

# What the kernel's makefiles run, beside the compiler that the headers ask for.
build_tools=(bash binutils coreutils dash diffutils findutils grep make mawk sed)

# would_install ARGUMENT...: prints the packages that this would bring, or nothing.
would_install() {
	private_apt "$dir" amd64 --simulate install "$@" 2>/dev/null | awk '/^Inst/ { print $2 }' || true
}

# Unpacks the packages that were downloaded, and links the parts of $release.
unpack_kernel() {
	local headers=root/usr/src/linux-headers-$release

	note "Unpacking it"
	unpack_debs root ./*.deb apt/archives/*.deb
	rm -r apt
	# With a vmlinux, a module build wants pahole, for type data that no test reads.
	rm -f "$headers/vmlinux"
	ln -sfn "$headers" build
	ln -sf "$(find root/boot root/usr/lib/modules -maxdepth 2 -type f -name 'vmlinuz*' -print -quit)" image
	ln -sfn root/usr/lib lib
}

fetch_stock() {
	local dir=$1 release helpers

	note "Looking for Debian's Linux $series"
	cd "$dir" || return
	rm -rf apt ./*.deb
	release=$({ would_install "linux-image-$series-amd64"; would_install linux-image-amd64; } |
		sed -n "s/^linux-image-\(${series/./\\.}\..*\)/\1/p" | sort -V | tail -n 1)
	[ -n "$release" ] ||
		die "this machine's apt sources offer no Linux $series for amd64; Debian 12's have 6.1 and 6.12"

	note "Downloading Linux $release into $dir; it is not installed"
	mapfile -t helpers < <(would_install "linux-headers-$release" | grep -Ex 'linux-(kbuild-.*|headers-.*)')
	private_apt "$dir" amd64 download "linux-image-$release" "${helpers[@]}"
	unpack_kernel
	sed -i "s| /usr/src/| $dir/root/usr/src/|" build/Makefile
}

# use_suites SUITE...: makes them the only sources, and fails if apt refuses one.
# Dates are checked even if the host's apt is told not to: an index that has
# expired does not say which kernel is the newest, or that it is still sound.
use_suites() {
	local suite

	rm -rf apt
	mkdir -p apt/{lists,archives}/partial
	touch apt/updated
	for suite; do
		echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main"
	done >apt/sources.list
	private_apt "$dir" amd64 -o Acquire::Check-Date=true -o Acquire::Check-Valid-Until=true \
		--error-on=any update
}

# Sets $best to the suite with the highest version, of those that apt accepts.
choose_suite() {
	local suite version highest=0 refusal

	for suite in "${suites[@]}"; do
		if ! refusal=$(use_suites "$suite" ${base_of[$suite]:+"${base_of[$suite]}"} 2>&1); then
			note "Passing over $suite: $(sed -n '/^[EW]: /{ s///p; q }' <<<"$refusal")"
			continue
		fi
		version=$(private_apt "$dir" amd64 --simulate -t "$suite" install linux-image-amd64 |
			sed -n 's/^Inst linux-image-amd64 (\([^ ]*\).*/\1/p') || true
		note "$suite has Linux ${version:-in no package that can be installed}"
		if dpkg --compare-versions "${version:-0}" gt "$highest"; then
			best=$suite highest=$version
		fi
	done
}

# The host's compiler and C library may be too old for this kernel's makefiles,
# so the root gets that suite's own. scripts/module builds with them.
fetch_newest() {
	local dir=$1 mirror best='' release packages

	note "Looking for Debian's newest kernel"
	cd "$dir" || return
	rm -rf apt ./*.deb
	# shellcheck disable=SC2016
	mirror=$(private_apt "$dir" amd64 indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
	[ -n "$mirror" ] || die "this machine's apt sources have no mirror of Debian"
	choose_suite
	[ -n "$best" ] || die "apt accepts no suite of $mirror that has a kernel"
	use_suites "$best" ${base_of[$best]:+"${base_of[$best]}"}

	mapfile -t packages < <(would_install -t "$best" linux-image-amd64 | grep -E '^linux-(image|binary|modules)-[0-9]')
	release=$(printf '%s\n' "${packages[@]}" | sed -n 's/^linux-image-//p')
	note "Downloading Linux $release from $best into $dir; it is not installed"
	private_apt "$dir" amd64 -t "$best" download "${packages[@]}"
	private_apt "$dir" amd64 -t "$best" install --download-only -y "linux-headers-$release" "${build_tools[@]}"
	unpack_kernel
	ln -s mawk root/usr/bin/awk
	ln -sfn root/usr toolchain
}
