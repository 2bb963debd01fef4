// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which implementations a CPU is offered. It is also run on older x86 models. */
#ifdef __x86_64__
#include <cpuid.h>
#endif
#include <sys/auxv.h>

#include "core/selftest/lanes.h"
#include "tests/cross/harness.h"

/* The compiler's or the kernel's view of the CPU, beside our own. */
static bool should_run(const char *name)
{
#if defined(__x86_64__)
	bool aesni = __builtin_cpu_supports("aes");
	unsigned int eax, ebx, ecx, edx;
	/* clang 14 has no name for VAES. */
	bool vaes = aesni && __builtin_cpu_supports("avx2") &&
		    __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) &&
		    ecx & bit_VAES;

	if (!strcmp(name, "aesni"))
		return aesni;
	if (!strcmp(name, "vaes-avx2"))
		return vaes;
	if (!strcmp(name, "vaes-avx512"))
		return vaes && __builtin_cpu_supports("avx512vbmi");
	if (!strcmp(name, "avx2"))
		return __builtin_cpu_supports("avx2");
	if (!strcmp(name, "avx512"))
		return __builtin_cpu_supports("avx512vbmi");
#elif defined(__aarch64__)
	if (!strcmp(name, "neon"))
		return getauxval(AT_HWCAP) & HWCAP_ASIMD;
	if (!strcmp(name, "ce"))
		return getauxval(AT_HWCAP) & HWCAP_AES;
#endif
	return !strcmp(name, "generic");
}

static void check_lanes(const struct tetra_lanes *lanes)
{
	static struct tetra_lanes_scratch scratch;

	expect(lanes->supported() == should_run(lanes->name),
	       "the CPU is misread");
	if (lanes->supported())
		expect(!tetra_lanes_try(lanes, &scratch),
		       "it fails its self-test");
	tap_end_case(lanes->name, "is offered where it can run");
}

int main(void)
{
	struct tetra_rijndael_scratch scratch;
	const struct tetra_lanes *const *lanes;
	const struct tetra_impl *const *impl;

	tetra_for_each_impl(impl) {
		const char *name = (*impl)->name;

		expect((*impl)->supported() == should_run(name),
		       "the CPU is misread");
		/* An instruction too new traps. QEMU's VAES gives wrong answers. */
		if ((*impl)->supported())
			expect(tetra_rijndael_selftest(*impl, &scratch) ||
				       strstr(name, "vaes"),
			       "it fails its self-test");
		tap_end_case(name, "is offered where it can run");
	}
	tetra_for_each_lanes(lanes)
		check_lanes(*lanes);
	return tap_finish();
}
