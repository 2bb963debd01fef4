# SPDX-License-Identifier: GPL-2.0-only OR MIT
# For scripts/layers. Reads the rules, and then lines of "FILE USED-FILE HOW".

function fault(text) {
	print text
	status = 1
}

function within(file, path) {
	return index(file "/", path "/") == 1 || index(file, path ".") == 1
}

# The rule of the innermost folder that has one.
function rule_of(path) {
	while (!(path in rules) && sub(/\/[^\/]*$/, "", path))
		continue
	return path
}

function may_use(rule, used, how,    paths, path, i) {
	for (i = split(rules[rule], paths); i > 0; i--) {
		path = paths[i]
		if (sub(/^\+/, "", path) && may_use(path, used, how))
			return 1
		if (path == "public" ? how ~ /^tetrasec_/ : within(used, path))
			return 1
	}
	return 0
}

function allowed(file, used, how) {
	return rule_of(file) == rule_of(used) || may_use(rule_of(file), used, how)
}

# Walks in depth, and reports each use that leads back to a file on the way.
function visit(file, depth,    next_files, n, i, used, text, at) {
	way[depth] = file
	depth_of[file] = depth
	n = split(uses[file], next_files)
	for (i = 1; i <= n; i++) {
		used = next_files[i]
		if (!(used in depth_of)) {
			visit(used, depth + 1)
		} else if (depth_of[used]) {
			text = file ": in a circle:"
			way[depth + 1] = used
			for (at = depth_of[used]; at <= depth; at++)
				text = text "\n    " way[at] " uses " way[at + 1] " (" reason[way[at], way[at + 1]] ")"
			fault(text)
		}
	}
	depth_of[file] = 0
}

NR == FNR {
	if (/^[a-z]/)
		rules[folder = $1] = substr($0, length($1) + 1)
	else if (/^\t/)
		rules[folder] = rules[folder] $0
	next
}

!allowed($1, $2, $3) && !told[$1, $2]++ {
	fault($1 ": uses " $2 " (" $3 "), against the direction in scripts/layers.txt")
}

!(($1, $2) in reason) {
	if (!($1 in uses))
		files[++count] = $1
	reason[$1, $2] = $3
	uses[$1] = uses[$1] " " $2
}

END {
	for (i = 1; i <= count; i++) {
		if (!(files[i] in depth_of))
			visit(files[i], 1)
	}
	exit status
}
