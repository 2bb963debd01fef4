# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Reads the disassembly of x86-64 or arm64 code, and prints each instruction by
# which a branch or an address could come to depend on a vector register.
#
# Branches and addresses come from general registers and flags. So it is enough that
# those never take anything from a vector, from a mask or from memory, and that no
# address has a vector or a secret mask in it. An instruction that is not listed here
# is printed too. The one exception is the counter of counter mode, which is public.

BEGIN {
	FS = "\t"
	x86_vector = "^v?(aes(enc|dec)(last)?|aesimc|mov(aps|ups|d|q|dq[au](32)?)|xorps|alignd|" \
		"(broadcast|extract|insert)i(128|32x4|64x4)|p(add[bd]|subb|andn?|or|xord?|ternlogd|" \
		"blend(vb|w|mb)|broadcast[bd]|shuf[bd]|erm(b|d|[it]2b)|s(ll|rl|ra)w|slldq|" \
		"unpck[lh](bw|dq)|multishiftqb|movb2m|extrb))$|^k(mov|not)w$"
	x86_general = "^(add|sub|sbb|and|xor|imul|dec|cmp|test|mov|bswap|j[a-z]+|ret|vzeroupper|endbr64)$"
	arm_vector = "^(aes(e|d|mc|imc)|add|and|eor|dup|ext|movi?|shl|sri|ushr|tb[lx]|zip[12]|(ld|st)[1rp])$"
	arm_general = "^(add|subs?|eor|lsl|mul|rev|cmp|mov|adrp|b|b\\.[a-z]+|cbn?z|tbn?z|ret|bti|nop)$"
}

function x86_is_safe(name, operands) {
	if (operands !~ /%([xyz]mm|k[0-7])/) {
		if (name ~ /^(lea|nop[lw]?)$/ || name operands == "xchg%ax,%ax")
			return 1
		if (name == "mov" && routine ~ /_ctr/ && operands ~ /\(%r9\)/)
			return 1
		return name ~ x86_general && operands !~ /[(*]/
	}
	if (name == "vpmovb2m")
		secret_mask = 1
	if (operands ~ /\([^)]*mm/ || (secret_mask && operands ~ /\(/ && operands ~ /[{]%k/))
		return 0
	# The last operand is the one that is written.
	return name ~ x86_vector && operands ~ /(\)|[}]|%[xyz]mm[0-9]+|%k[0-7])$/
}

# The first operand is the one that is written, or stored.
function arm_is_safe(name, operands) {
	if (operands ~ /^[{]?[vqdb][0-9]+[.,]/)
		return name ~ arm_vector
	if (name == "mov" && routine ~ /_ctr/ && operands ~ /^w[0-9]+, v[0-9]+\.s\[3\]$/)
		return 1
	return name ~ arm_general && operands !~ /\[|, [vqdshb][0-9]/
}

/file format/ { is_arm = /aarch64/ }
/^[0-9a-f]+ <.*>:$/ { routine = $0; secret_mask = 0 }

/^ *[0-9a-f]+:\t/ {
	text = $2 " " $3
	sub(/ *(# |\/\/ ).*| *<.*/, "", text)
	sub(/^((data16|cs) )+/, "", text)
	sub(/ +$/, "", text)
	name = operands = text
	sub(/ .*/, "", name)
	sub(/^[^ ]+ */, "", operands)
	count++
	if (!(is_arm ? arm_is_safe(name, operands) : x86_is_safe(name, operands)))
		print routine, text
}

END {
	if (!count)
		print "no instructions"
}
