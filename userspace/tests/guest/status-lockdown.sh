#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# What status says of the kernel's routes, beside what the kernel does, as the
# lockdown rises. None of this can be undone, so it has a boot of its own.
#
# Boot with: lsm=lockdown

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"

securityfs=/sys/kernel/security

# said: the lockdown mode, each route's state in order, and the verdict.
said() {
	as-user tetrasec status | sed -nE 's/^(lockdown|root-access)=//p
		s/^route=([^ ]*) state=([^ ]*) why=".+"$/\1:\2/p' | xargs
}

# with FILE TEXT: what is said while a file of the kernel's seems to read TEXT.
with() {
	echo "$2" >stand-in
	mount --bind stand-in "$1"
	said
	umount "$1"
}

# works COMMAND...: prints "open" if root can do it, and "closed" if not.
works() {
	if "$@" >/dev/null 2>&1; then echo open; else echo closed; fi
}

# agrees ROUTE COMMAND...
agrees() {
	route=$1
	shift
	contains "$mode: the kernel agrees on $route" "$(said)" " $route:$(works "$@") "
}

# shellcheck disable=SC2317
add_kprobe() {
	mkdir -p tracefs && mount -t tracefs tracefs tracefs || return
	echo 'p:probe do_exit' >tracefs/kprobe_events && : >tracefs/kprobe_events
	added=$?
	umount tracefs
	return "$added"
}

# shellcheck disable=SC2317
load_unsigned() {
	unload-tetrasec
	modprobe tetrasec
}

kernel_agrees() {
	agrees kcore head -c 4 /proc/kcore
	agrees tracing add_kprobe
	agrees unsigned-modules load_unsigned
	agrees hibernation grep -qw disk /sys/power/state
}

contains 'without securityfs the mode is unknown' "$(said)" 'unknown kcore:'
lacks 'and is not said to close a route' "$(tetrasec status)" 'forbids'
if ! mount -t securityfs securityfs $securityfs 2>/dev/null || [ ! -e $securityfs/lockdown ]; then
	skip 'each mode closes its routes' 'this kernel has no lockdown'
	done_testing
fi
files='dkms-key:closed kek-credential:closed'

mode=none
is 'with no lockdown the kernel is open' "$(said)" \
	"none kcore:open tracing:open hardware:unknown unsigned-modules:open kexec:open hibernation:open $files open"
kernel_agrees
contains 'module.sig_enforce needs no lockdown' \
	"$(with /sys/module/module/parameters/sig_enforce Y)" unsigned-modules:closed

mode=integrity
echo $mode >$securityfs/lockdown
is 'integrity leaves memory readable' "$(said)" \
	"integrity kcore:open tracing:open hardware:closed unsigned-modules:closed kexec:open hibernation:closed $files open"
kernel_agrees
agrees hardware head -c 1 /dev/mem

mode=confidentiality
echo $mode >$securityfs/lockdown
closed='kcore:closed tracing:closed hardware:closed unsigned-modules:closed'
is 'confidentiality leaves kexec' "$(said)" "confidentiality $closed kexec:open hibernation:closed $files open"
kernel_agrees

echo 1 >/proc/sys/kernel/kexec_load_disabled
is 'without kexec all is closed' "$(said)" "confidentiality $closed kexec:closed hibernation:closed $files closed"
contains 'in JSON too' "$(tetrasec status --json)" '"lockdown":"confidentiality","routes":[{"route":"kcore","state":"closed",'

contains 'a crash kernel that is loaded opens kexec' "$(with /sys/kernel/kexec_crash_loaded 1)" kexec:open
contains 'a mode counts only with its security module' "$(with $securityfs/lsm capability)" 'none kcore:open'

mount -t tmpfs hidden /proc/sys
contains 'a setting that is hidden is unknown' "$(said)" "kexec:unknown hibernation:closed $files unknown"
umount /proc/sys

echo 1 >/proc/sys/kernel/modules_disabled
contains 'modules can be turned off' "$(tetrasec status)" 'why="the kernel loads no more modules"'
done_testing
