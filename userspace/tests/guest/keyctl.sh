#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Held keys with nothing but keyctl(1).
. "$TETRASEC_TESTS/support/tap.sh"

# field NAME: from the first vector of TA54.
field() {
	sed -n "/^ta54 /{s/.* $1=\([^ ]*\).*/\1/p;q}" "$TETRASEC_VECTORS/taa2.txt"
}

# listed SERIAL: what /proc/keys says after the type.
listed() {
	sed -n "s/^$(printf %08x "$1") .* tetra  *//p" /proc/keys
}

ksox=$(field ksox) sckx=$(field sckx) sckn=$(field sckn)
master=$(echo "ksox $ksox allow=ta54 release=sckx" | keyctl padd tetra master @s)
unseal="ta54 parent=$master ssckx=$(field ssckx)"
shown=$(keyctl add tetra shown "$unseal sck-vn=$(field sck-vn)" @s)
hidden=$(keyctl add tetra hidden "$unseal sck-vn=$(field sck-vn) release=" @s)

is 'root reads only the policy' "$(keyctl print "$master")" 'role=ksox allow=ta54 release=sckx'
is 'a released key shows its number and bytes' "$(keyctl pipe "$shown")" \
	"role=sckx allow=ta54 release=sckx sckn=$sckn key=$sckx"
is 'a key that asked for less does not' "$(keyctl pipe "$hidden")" "role=sckx allow=ta54 release= sckn=$sckn"
is 'a key is found by its name' "$(keyctl search @s tetra master)" "$master"

is '/proc/keys shows role, policy and number' "$(listed "$shown")" \
	"shown: role=sckx allow=ta54 release=sckx sckn=$sckn"
lacks '/proc/keys shows no held bytes' "$(cat /proc/keys)" "$ksox"
lacks '/proc/keys shows no released bytes' "$(cat /proc/keys)" "$sckx"

fails 'a wrong version is a bad message' 1 'Bad message' keyctl add tetra bad "$unseal sck-vn=0" @s
fails 'what is not allowed is rejected' 1 'rejected' keyctl add tetra bad "ta104 parent=$master" @s

# The permissions that docs/held-keys.md gives a daemon's key.
keyctl setperm "$master" 0x0b210000
ok 'a daemon derives from it' as-user keyctl add tetra daemon "$unseal sck-vn=$(field sck-vn)" @s
fails 'a daemon cannot prolong it' 1 'Permission denied' as-user keyctl timeout "$master" 0
fails 'a daemon cannot change its permissions' 1 'Permission denied' as-user keyctl setperm "$master" 0x3f3f3f3f
ok 'root revokes it from another session' keyctl session - keyctl revoke "$master"
fails 'its children are revoked too' 1 'revoked' keyctl print "$shown"
is '/proc/keys still lists it' "$(listed "$master")" 'master: role=ksox allow=ta54 release=sckx'

unload-tetrasec
is 'unloading takes the keys away' "$(listed "$shown")" ''
fails 'add_key does not load the module' 1 'No such device' keyctl add tetra late "ksox $ksox" @s

done_testing
