# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Takes the examples out of a page of the manual, into the directory dir, and
# prints a line for each: KIND NUMBER DETAIL LINE SECTION.
#
# run      A block that begins "$ ". NUMBER.sh has its commands, and NUMBER.out what
#          they print. DETAIL is the word after "```console", or else "host".
# save     A block after a line that ends "as `DETAIL`:". It is in NUMBER.save.
# compile  Any other block of C that begins with a header of the library's. It is
#          in NUMBER.compile.

function begin_block() {
	kind = ""
	if (/^\$ /) {
		kind = "run"
		detail = needs == "" ? "host" : needs
	} else if (match(prose, /as `[^`]+`:$/)) {
		kind = "save"
		detail = substr(prose, RSTART + 4, RLENGTH - 6)
	} else if (language == "```c" && /^#include <tetrasec/) {
		kind = "compile"
		detail = "-"
	} else {
		return
	}
	base = dir "/" ++count[kind]
	if (kind == "run")
		printf "" >(base ".out")
	print kind, count[kind], detail, NR, section + 0
}

/^```/ {
	fenced = !fenced
	opening = NR
	language = $1
	needs = $2
	if (!fenced)
		prose = ""
	next
}
!fenced {
	if (/^## /)
		section++
	if (/./)
		prose = $0
	next
}
NR == opening + 1 { begin_block() }
kind == "" { next }
kind != "run" {
	print >(base "." kind)
	next
}
continued || sub(/^\$ /, "") {
	print >(base ".sh")
	continued = /[\\|]$/
	next
}
{ print >(base ".out") }
