#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Runs the manual's examples that need the module.
#
# Transport: own

# shellcheck source=support/tap.sh
. "$TETRASEC_TESTS/support/tap.sh"
# shellcheck source=support/examples.sh
. "$TETRASEC_TESTS/support/examples.sh"

# The guest has no compiler, so "cc -o NAME" gives the example program of that
# name. cli/manual-examples.sh checks that the page shows that program.
mkdir bin
cat >bin/cc <<'END'
#!/bin/sh
ln -s "$(command -v "$2")" "$2"
END
printf '%s\n' '#!/bin/sh' >bin/pkg-config
chmod +x bin/*
PATH=$PWD/bin:$PATH

places='module afalg'
has_af_alg 'the examples for AF_ALG' || places=module

for page in $(guides "$TETRASEC_TESTS"); do
	open_page "$page"
	follow_page "$places"
	keyctl clear @s
done
done_testing
