// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The kernel knows the CPU's features. A process, be it User-Mode Linux, asks. */
#include "core/cipher/cpu/x86/features-x86.h"

#ifdef CONFIG_X86
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>

static unsigned int cpu_features(void)
{
	unsigned int found = 0;

	if (boot_cpu_has(X86_FEATURE_AES) && boot_cpu_has(X86_FEATURE_SSSE3) &&
	    boot_cpu_has(X86_FEATURE_XMM4_1))
		found |= TETRA_X86_AESNI;
	if (!boot_cpu_has(X86_FEATURE_AVX) || !boot_cpu_has(X86_FEATURE_AVX2) ||
	    !cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM, NULL))
		return found;

	found |= TETRA_X86_AVX2;
	if (boot_cpu_has(X86_FEATURE_VAES))
		found |= TETRA_X86_VAES;
	if (boot_cpu_has(X86_FEATURE_AVX512F) &&
	    boot_cpu_has(X86_FEATURE_AVX512BW) &&
	    boot_cpu_has(X86_FEATURE_AVX512VL) &&
	    boot_cpu_has(X86_FEATURE_AVX512VBMI) &&
	    cpu_has_xfeatures(XFEATURE_MASK_AVX512, NULL))
		found |= TETRA_X86_AVX512;
	return found;
}
#else
struct leaf {
	u32 eax, ebx, ecx, edx;
};

#define LEAF1_ECX_AESNI (1U << 9 | 1U << 19 | 1U << 25) /* SSSE3 SSE4.1 AES */
#define LEAF1_ECX_AVX (1U << 27 | 1U << 28)		/* OSXSAVE AVX */
#define LEAF7_EBX_AVX2 (1U << 5)
#define LEAF7_EBX_AVX512 (1U << 16 | 1U << 30 | 1U << 31) /* F BW VL */
#define LEAF7_ECX_VBMI (1U << 1)
#define LEAF7_ECX_VAES (1U << 9)
#define XCR0_YMM 0x06
#define XCR0_ZMM 0xe0

/* Set beside the features, so that a CPU with none is asked only once too. */
#define PROBED (1U << 31)

static struct leaf read_leaf(u32 number)
{
	struct leaf l;

	__asm__("cpuid"
		: "=a"(l.eax), "=b"(l.ebx), "=c"(l.ecx), "=d"(l.edx)
		: "a"(number), "c"(0));
	return l;
}

static bool all_set(u32 value, u32 bits)
{
	return (value & bits) == bits;
}

static unsigned int probe(void)
{
	struct leaf basic = read_leaf(1), extended;
	unsigned int found = PROBED;
	u32 saved; /* the registers that the operating system preserves */

	if (all_set(basic.ecx, LEAF1_ECX_AESNI))
		found |= TETRA_X86_AESNI;
	if (!all_set(basic.ecx, LEAF1_ECX_AVX) || read_leaf(0).eax < 7)
		return found;

	__asm__ __volatile__("xgetbv" : "=a"(saved) : "c"(0) : "edx");
	extended = read_leaf(7);
	if (!all_set(saved, XCR0_YMM) || !(extended.ebx & LEAF7_EBX_AVX2))
		return found;

	found |= TETRA_X86_AVX2;
	if (extended.ecx & LEAF7_ECX_VAES)
		found |= TETRA_X86_VAES;
	if (all_set(saved, XCR0_ZMM) && extended.ecx & LEAF7_ECX_VBMI &&
	    all_set(extended.ebx, LEAF7_EBX_AVX512))
		found |= TETRA_X86_AVX512;
	return found;
}

/* CPUID traps in a virtual machine. Threads that race store the same value. */
static unsigned int cpu_features(void)
{
	static unsigned int cache;
	unsigned int found = __atomic_load_n(&cache, __ATOMIC_RELAXED);

	if (!found) {
		found = probe();
		__atomic_store_n(&cache, found, __ATOMIC_RELAXED);
	}
	return found;
}
#endif

bool tetra_x86_has(unsigned int features)
{
	return (cpu_features() & features) == features;
}
