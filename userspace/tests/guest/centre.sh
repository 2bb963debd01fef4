#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# A fleet goes into a store, and its centre is killed in the middle of a rekeying.
# After a reboot it finishes the job. The kernel holds every key.
#
# Boots: 2
# Transport: device

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/command.sh
. "$TETRASEC_TESTS/support/command.sh"
# shellcheck source=support/store.sh
. "$TETRASEC_TESTS/support/store.sh"
# shellcheck source=support/centre.sh
. "$TETRASEC_TESTS/support/centre.sh"

rights=ta41,ta42,ta51,ta104
fleet 1 500 >fleet.csv
chmod 777 .

transient_keys() {
	cat /sys/class/misc/tetrasec/transient_keys
}

first_boot() {
	tetrasec key add admin --role kek --allow enrol,generate,$rights <old.hex >/dev/null
	tetrasec key narrow vault --parent admin --allow $rights >/dev/null
	as-user tetrasec store init db --kek admin
	fails 'the narrowed kek enrols nobody' 4 enrol as-user tetrasec store import db fleet.csv --kek vault $home
	gives "a spreadsheet's 500 radios are imported" imported=500 store import db fleet.csv --kek admin $home
	is 'and the store shows no key' "$(clear_keys db*)" 0
	for ssi in 1 3 499; do
		is "radio $ssi gets its RES1 through the narrowed kek" "$(vector db vault $ssi)" "$(answer $ssi)"
	done
	if has_af_alg 'also over AF_ALG'; then
		is 'also over AF_ALG' "$(TETRASEC_TRANSPORT=afalg vector db vault 2)" "$(answer 2)"
	fi
	tetrasec store block db $home --ssi 7
	is 'unless it is blocked' "$(vector db vault 7)" 'status 4'

	tetrasec store generate db --kek admin $home --role sck --number 4 >/dev/null
	fails 'with no device the centre does not start' 3 'cannot hold the keys' env TETRASEC_TRANSPORT=afalg centre db socket --kek vault
	start_centre as-user centre db socket --kek vault
	radios fleet.csv socket 262/1001 --take 100 >first 2>/dev/null &
	ok 'a rekeying gets part of the way' soon lacking_is 399 db sck
	ok "with the radios' keys in the kernel" test "$(transient_keys)" -gt 100
	kill -9 "$centre"
	wait
	is 'which end with the centre' "$(transient_keys)" 0
	ok 'it has left its write-ahead log' test -s db-wal
	tar -czf /carry/centre.tar.gz db db-wal first
}

second_boot() {
	tar -xzf /carry/centre.tar.gz
	tetrasec key add vault --role kek --allow $rights <old.hex >/dev/null
	gives 'the store is whole' "$(printf 'keys=501\nunwrapped=501')" store check db --kek vault
	ok 'and knows who lacks the key' lacking_is 399 db sck
	start_centre as-user centre db socket --kek vault
	radios fleet.csv socket 262/1001 >second
	is 'all but the blocked radio register' "$(tail -n 1 second)" 'ready=499 gone=1'
	ok 'the rekeying is finished' lacking_is 0 db sck
	is 'for just the radios that lacked the key' "$(checks 'sck=4 version=1' second)" '399 1'
	is 'and it is the key of the first boot' "$(checks 'sck=4 version=1' first second)" '499 1'

	tetrasec key revoke vault >/dev/null
	status=0
	wait "$centre" || status=$?
	is 'revoking the kek stops the centre' "$status $(transient_keys)" '3 0'
}

if [ "$TETRASEC_BOOT" = 1 ]; then
	first_boot
else
	second_boot
fi
done_testing
