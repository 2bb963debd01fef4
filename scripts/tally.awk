# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Reads one program's TAP, given its exit status, and prints the numbers of tests
# that passed, failed and were skipped, then what else went wrong. A program may
# have several plans, as cmocka prints one for each group.
# The cases that the file "corrections" lists may fail, and then count as skipped.

BEGIN {
	while (corrections != "" && (getline line <corrections) > 0) {
		if (line ~ /^[^#\t]/)
			name = line
		else if (line ~ /^\t[^\t]/)
			corrected[name] = 1
	}
}

/^not ok [0-9]+ - / {
	name = $0
	sub(/^not ok [0-9]+ - /, "", name)
	if (name in corrected) {
		skipped++
		excused++
		next
	}
}
/^1\.\.[0-9]+/ { planned += substr($1, 4); next }
# cmocka calls a skipped test "not ok".
/^(not )?ok( |$)/ && /# SKIP/ { skipped++; next }
# In a pipeline, a command that a guest lacks could leave two empty results to compare.
/\.sh: (line )?[0-9]+: .*: not found/ { lacking = $0 }
/^ok( |$)/ { passed++ }
/^not ok( |$)/ { failed++ }

END {
	ran = passed + failed + skipped
	if (status == 124)
		fault = "timed out"
	else if (status != 0 && !failed && !excused)
		fault = "exit status " status
	else if (lacking != "")
		fault = lacking
	else if (!ran)
		fault = "no test ran"
	else if (ran != planned)
		fault = ran " tests ran of " planned + 0 " planned"
	print passed + 0, failed + (fault != ""), skipped + 0, fault
}
