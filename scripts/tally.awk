# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Reads one program's TAP, given its exit status, and prints the numbers of tests
# that passed, failed and were skipped, then what else went wrong. A program may
# have several plans, as cmocka prints one for each group.

/^1\.\.[0-9]+/ { planned += substr($1, 4); next }
# cmocka calls a skipped test "not ok".
/^(not )?ok( |$)/ && /# SKIP/ { skipped++; next }
/^ok( |$)/ { passed++ }
/^not ok( |$)/ { failed++ }

END {
	ran = passed + failed + skipped
	if (status == 124)
		fault = "timed out"
	else if (status != 0 && !failed)
		fault = "exit status " status
	else if (!ran)
		fault = "no test ran"
	else if (ran != planned)
		fault = ran " tests ran of " planned + 0 " planned"
	print passed + 0, failed + (fault != ""), skipped + 0, fault
}
