# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Turns files of test vectors into rows of struct vector. The published sets each
# have a format of their own, and come out with the project's names for fields.

function pairs(table, list,    word, n, i) {
	n = split(list, word)
	for (i = 1; i < n; i += 2)
		table[word[i]] = word[i + 1]
}

function fail(why) {
	print FILENAME ":" FNR ": " why >"/dev/stderr"
	failed = 1
	exit 1
}

# Fields are found by name, so the same words also test an inverse.
function row(name, words) {
	if (name words !~ /^[a-z0-9-]+( [a-z0-9-]+=[0-9a-fx]+)+( manipulated)?$/)
		fail("not a vector")
	printf "{ \"%s:%d\", \"%s\", \"%s \" },\n", file, FNR, name, words
	rows[FILENAME]++
	if (name in inverse)
		row(inverse[name], words)
}

function midnight_blue(    name, words, field, i) {
	name = tolower($1)
	for (i = 2; i <= NF; i++) {
		split($i, field, "=")
		if ((name "." field[1]) in renamed)
			field[1] = renamed[name "." field[1]]
		if (field[1] ~ /^(cck-id|.*-vn|[sg]ckn|[se]si|cn|cc|la|iv)$/)
			field[2] = "0x" field[2]
		words = words " " field[1] "=" field[2]
	}
	row(name, words)
}

# A value goes on over indented lines, and an empty line ends the vector.
function nessie(    line) {
	line = tolower($0)
	if (/^Set /) {
		gathered = " "
	} else if (gathered && NF) {
		gsub(/ /, "", line)
		gathered = gathered (line ~ /=/ ? " " : "") line
	} else if (gathered) {
		row("rijndael256", substr(gathered, 2))
		gathered = ""
	}
}

BEGIN {
	pairs(inverse, "ta31 ta32 ta51 ta52 ta81 ta82 ta91 ta92 ta61 ta61inv " \
	      "ta33 ta34 ta53 ta54 ta83 ta84 ta93 ta94")
	pairs(renamed, "ta21.ksp ks-prime ta31.cck_id cck-id ta51.vn sck-vn " \
	      "ta81.vn gck-vn ta91.vn gsko-vn ta61.key ck hurdle.pt plain " \
	      "hurdle.ct cipher tea1.ks kss tea2.ks kss tea3.ks kss " \
	      "ta12.rand rand1 ta12.res res1 ta12.dck dck1")
}

FNR == 1 { file = FILENAME; sub(/.*\//, "", file) }
{ sub(/\r$/, "") }
file ~ /nessie/ { nessie(); next }
/^#/ || !NF { next }
file ~ /^rijndael/ { row("rijndael" $2, " key=" $4 " plain=" $5 " cipher=" $6); next }
file ~ /published/ { midnight_blue(); next }
{ name = $1; sub(/ ->/, ""); $1 = ""; row(name, $0) }

END {
	if (!failed && gathered)
		fail("ends inside a vector")
	for (i = 1; !failed && i < ARGC; i++)
		if (!rows[ARGV[i]]) {
			print ARGV[i] ": no vectors" >"/dev/stderr"
			exit 1
		}
}
