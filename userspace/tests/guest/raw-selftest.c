// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * QEMU 7.2 advertises VAES but gets the upper lane of a 256-bit vaesenc wrong,
 * which makes it a real test of leaving out an implementation that fails.
 *
 * Needs: AF_ALG
 */
#include "tests/guest/raw.h"

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>

static bool has_vaes(void)
{
	unsigned int eax, ebx, ecx, edx;

	return __builtin_cpu_supports("avx2") &&
	       __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) &&
	       ecx & bit_VAES;
}

static __attribute__((__target__("aes,avx2,vaes"))) bool vaes_works(void)
{
	struct bytes bytes = seeded(32, getpid());
	__m256i both = _mm256_loadu_si256((void *)bytes.at);
	__m128i upper = _mm_loadu_si128((void *)(bytes.at + 16));

	both = _mm256_aesenc_epi128(both, both);
	upper = _mm_aesenc_si128(upper, upper);
	upper = _mm_xor_si128(upper, _mm256_extracti128_si256(both, 1));
	return _mm_testz_si128(upper, upper);
}
#else
#define has_vaes() false
#define vaes_works() false
#endif

static void vaes_is_offered_only_if_it_works(void **state)
{
	if (!has_vaes())
		skip();
	assert_int_equal(alg_bind("skcipher", "ecb-rijndael256-vaes-avx2") >= 0,
			 vaes_works());
	assert_int_equal(alg_bind("hash", "ta13(ecb-rijndael256-vaes-avx2)") >=
				 0,
			 vaes_works());
	assert_int_equal(
		!system("dmesg | grep -q 'tetrasec: vaes-avx2 failed its self-test'"),
		!vaes_works());
	close(must(alg_bind("skcipher", "ecb-rijndael256-aesni")));
}

static void no_other_implementation_fails(void **state)
{
	int file =
		must(result(open("/sys/class/misc/tetrasec/failed", O_RDONLY)));
	struct text failed = { "" };

	assert_true(read(file, failed.at, sizeof(failed.at) - 1) > 0);
	close(file);
	*strchrnul(failed.at, '\n') = 0;
	assert_string_equal(failed.at,
			    has_vaes() && !vaes_works() ? "vaes-avx2 " : "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(vaes_is_offered_only_if_it_works),
		cmocka_unit_test(no_other_implementation_fails),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
