#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The command as parts of AF_ALG go missing, and its use of the quota.
#
# Transport: own

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"

echo $k2 >k2.hex
cat >come-and-go <<'END'
quota() {
	sleep 1
	awk '$1 == "1000:" { print $4, $5 }' /proc/key-users
}
tetrasec key add first --role k2 k2.hex >/dev/null && tetrasec key list >/dev/null
quota
for _ in 1 2; do
	tetrasec key add brief --role k2 k2.hex >/dev/null || exit
	tetrasec key revoke brief --invalidate >/dev/null || exit
done
quota
END
chmod a+r k2.hex come-and-go
for transport in afalg device; do
	[ $transport != afalg ] || has_af_alg 'the quota over AF_ALG' || continue
	export TETRASEC_TRANSPORT=$transport
	contains "status names the transport $transport" "$(tetrasec status)" "transport=$transport"
	as-user keyctl session - sh come-and-go >quotas 2>/dev/null
	is 'a key that is destroyed costs no quota' "$(uniq -c quotas | awk '{ print $1 }')" 2
done
unset TETRASEC_TRANSPORT

# hide MODULE...: unloads them for good, where they are modules.
hide() {
	for module; do
		file=$(modinfo -n "$module") && [ -f "$file" ] || return
		[ ! -d "/sys/module/$module" ] || rmmod "$module" || return
		mv "$file" "$file.hidden"
	done
}

if has_af_alg 'parts of AF_ALG go missing' && hide algif_skcipher; then
	fails 'AF_ALG without its ciphers is not called available' 3 'run modprobe algif_skcipher' \
		sh -c 'TETRASEC_TRANSPORT=afalg tetrasec status --backend kernel >/dev/null'
	ok 'the rest of AF_ALG goes' hide algif_hash af_alg
	fails 'and does not answer' 3 'the kernel has no AF_ALG' \
		env TETRASEC_TRANSPORT=afalg tetrasec ta13 --backend kernel --k2 $k2 --rs $rs
fi

contains 'the device serves a user without AF_ALG' "$(as-user tetrasec status --backend kernel)" transport=device
as-user tetrasec key add master --role k2 --release dckx k2.hex >/dev/null
as-user tetrasec key derive session ta13 --k2 key:master --rs $rs >/dev/null
set -- --rand1 $rand1
gives 'a held K2 gives RES1' "$(tetrasec ta15 --backend builtin --ks-pair $ks$ks_prime "$@")" ta15 --ks-pair key:session "$@"
set -- "$@" --rand2 $rand2
gives 'and DCKX' "$(tetrasec ta14 --backend builtin --ks-pair $ks$ks_prime "$@")" ta14 --ks-pair key:session "$@"
fails 'its policy refuses' 4 'may not release ks-pair' tetrasec ta13 --k2 key:master --rs $rs
tetrasec key revoke master >/dev/null
fails 'and so does its revocation' 4 'was revoked' tetrasec ta14 --ks-pair key:session "$@"

echo $ck | tetrasec key add static --role sck --allow tea2 >/dev/null
set -- --cn 700 --ssi 5 --iv 1 --bits 432
gives 'a held SCK gives its key stream' "$(tetrasec tea2 --backend builtin --sck $ck "$@")" tea2 --sck key:static "$@"

find /lib/modules -name '*.hidden' | while read -r file; do
	mv "$file" "${file%.hidden}"
done
done_testing
