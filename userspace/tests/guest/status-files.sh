#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# What status says of DKMS's signing key and of a kek's credential.
#
# Transport: own

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"

if [ ! -e /proc/self/ns/pid ]; then
	skip 'the files are examined' 'this kernel has no PID namespaces, by which status knows a container'
	done_testing
fi

# says NAME ROUTE STATE PART [RUNNER...]: the route's state, and a part of the reason.
says() {
	name=$1 route=$2 state=$3 part=$4
	shift 4
	line=$("$@" tetrasec status | grep "^route=$route ")
	case $line in
	*" state=$state why="*"$part"*) pass "$name" ;;
	*) fail "$name" "got:    $line" "wanted: $state, ...$part..." ;;
	esac
}

configure() {
	printf '%s\n' "$1" >/etc/dkms/framework.conf
}

mkdir -p /etc/dkms/framework.conf.d /var/lib/dkms /var/lib/shim-signed/mok /etc/tetrasec
configure '# mok_signing_key=/var/lib/dkms/mok.key'
says 'with no key, DKMS is closed' dkms-key closed 'no signing key' as-user
if [ -e /proc/self/ns/pid ]; then
	says 'a container cannot tell' dkms-key unknown container unshare -pf
else
	skip 'a container cannot tell' 'this kernel has no PID namespaces'
fi

for key in /var/lib/dkms/mok.key /var/lib/shim-signed/mok/MOK.priv; do
	(umask 077 && touch $key)
	says "any user sees $key" dkms-key open $key as-user
	rm $key
done

key="$PWD/our keys/$(uname -r).key"
mkdir 'our keys'
touch "$key"
for line in "mok_signing_key=\"$key\"" "  export mok_signing_key='$key' # ours" \
	"mok_signing_key=$PWD/'our keys'/\$kernelver.key" "mok_signing_key=\"$PWD/our keys/\${kernelver}.key\""; do
	configure "$line"
	says 'the configuration names the key' dkms-key open "$key" as-user
done
chmod 700 'our keys'
says 'a directory that is shut leaves it unknown' dkms-key unknown 'ask as root' as-user
says 'but not to root' dkms-key open "$key"

mv /etc/dkms/framework.conf /etc/dkms/framework.conf.d/signing.conf
says 'a drop-in names it too' dkms-key open "$key"
rm "$key"
says 'a key that was taken away is closed' dkms-key closed 'no signing key'
chmod 755 'our keys'
for shut in /etc/dkms/framework.conf.d/signing.conf /etc/dkms/framework.conf.d; do
	chmod 700 $shut
	says "$shut may be unreadable" dkms-key unknown "look at $shut" as-user
done

# shellcheck disable=SC2016
for line in 'mok_signing_key=$(touch ran)' 'mok_signing_key=$dir/key' '. /etc/signing' \
	'true && mok_signing_key=/key' 'mok_signing_key="/key' 'mok_signing_key=/a mok_signing_key=/b' \
	"mok_signing_key=/$(printf %05000d 0)"; do
	configure "$line"
	says "$(printf %.40s "$line") needs a shell" dkms-key unknown 'only a shell'
done
ok 'which is never run' test ! -e ran
configure 'mok_signing_key="pkcs11:token=signing?pin-value=2468"'
says 'a token is unknown' dkms-key unknown 'names a token'
lacks 'and its PIN is not shown' "$(tetrasec status)" pin-value

says 'with no credential, that route is closed' kek-credential closed 'stored no kek' as-user
(umask 077 && touch /etc/tetrasec/gateway.cred)
says 'any user sees a credential' kek-credential open /etc/tetrasec/gateway.cred as-user
chmod 700 /etc/tetrasec
says 'unless its directory is shut' kek-credential unknown 'ask as root' as-user
lacks 'the built-in back end has no routes' "$(tetrasec status --backend builtin)" route=

rm -r /etc/dkms /etc/tetrasec /var/lib/dkms /var/lib/shim-signed
done_testing
