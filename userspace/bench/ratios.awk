# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Reads lines of NAME IMPLEMENTATION VALUE UNIT, and prints each ratio below for
# which it has both. Of two lines for the same measurement, the later counts.

{ value[$1 " " $2] = $3; unit[$1 " " $2] = $4 }

# A ratio of rates has its target as a floor, and one of times as a ceiling.
function ratio(ours, baseline, target,    r, rate, verdict) {
	if (!(ours in value) || !(baseline in value))
		return
	r = value[ours] / value[baseline]
	rate = unit[ours] == "MB/s"
	if (target)
		verdict = sprintf("  target %s %s: %s", rate ? ">=" : "<=", target,
				  (rate ? r >= target : r <= target) ? "met" : "missed")
	printf("%-31s / %-31s %6." (r < 0.01 ? 4 : 2) "f%s\n", ours, baseline, r, verdict)
}

END {
	bare = "vaesenc-14-rounds bare"
	ratio("rijndael256-encrypt vaes-avx512", bare, 0.62)
	ratio("rijndael256-decrypt vaes-avx512", bare, 0.62)
	ratio("rijndael224-encrypt vaes-avx512", bare, in_kernel ? 0.50 : 0.52)
	ratio("rijndael224-decrypt vaes-avx512", bare, in_kernel ? 0.50 : 0.52)
	ratio("rijndael256-ctr vaes-avx512", "rijndael256-encrypt vaes-avx512", 0.85)
	ratio("rijndael224-ctr vaes-avx512", "rijndael224-encrypt vaes-avx512", 0.85)
	ratio("rijndael256-encrypt vaes-avx2", "aes256-encrypt openssl")
	ratio("rijndael256-encrypt aesni", "aes256-encrypt openssl", 0.45)
	ratio("rijndael256-decrypt aesni", "aes256-encrypt openssl", 0.45)
	ratio("rijndael256-encrypt ce", "aes256-encrypt openssl")
	ratio("rijndael256-encrypt generic", "rijndael256-encrypt libmcrypt", 0.6)
	ratio("rijndael256-decrypt generic", "rijndael256-decrypt libmcrypt", 0.6)
	ratio("rijndael256-one-block generic", "rijndael256-encrypt libmcrypt")
	ratio("ta13 aesni", "ta13 libmcrypt", 0.0033)
	ratio("ta13 ce", "ta13 libmcrypt")
	ratio("ta13 generic", "ta13 libmcrypt")
	ratio("ta15-kept-key libtetrasec", "cmac-aes-kept-key libkcapi", 1.1)
	ratio("ta15-kept-key libkcapi", "cmac-aes-kept-key libkcapi")
}
