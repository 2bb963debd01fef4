// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Making, wiping, comparing and recognising secrets. */
#include <endian.h>
#include <sys/random.h>

#include "lib/error.h"
#include "lib/secret.h"

bool tetrasec_equal(const void *a, const void *b, size_t size)
{
	return !tetra_diff(a, b, size);
}

bool tetrasec_key_same(const struct tetrasec_key *a,
		       const struct tetrasec_key *b)
{
	if (a->serial || b->serial)
		return a->serial == b->serial &&
		       tetra_id_of(a) == tetra_id_of(b);
	return a->size == b->size && a->size <= sizeof(a->bytes) &&
	       tetrasec_equal(a->bytes, b->bytes, a->size);
}

int tetra_random(struct tetrasec *ctx, void *bytes, size_t size)
{
	while (getrandom(bytes, size, 0) < 0)
		if (errno != EINTR)
			return tetra_fail_system(ctx, -errno,
						 "get random bytes");
	return 0;
}

static TETRA_SCRUBBED int copy_key(const void *bytes, size_t size,
				   struct tetrasec_key *key)
{
	memmove(key->bytes, bytes, size);
	memset(key->bytes + size, 0, sizeof(key->bytes) - size);
	key->size = size;
	key->serial = 0;
	return 0;
}

int tetrasec_key_from_bytes(const void *bytes, size_t size,
			    struct tetrasec_key *key)
{
	if (!size || size > sizeof(key->bytes))
		return -EINVAL;
	return tetra_scrub(copy_key(bytes, size, key), TETRA_SHALLOW);
}

#if defined(__x86_64__)
#define XMM_0_TO_15                                                          \
	"xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",      \
		"xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", \
		"xmm15"

/* No vector register outlives a call, so those above 15 need no clobber. */
static void clear_vector_registers(void)
{
	if (__builtin_cpu_supports("avx"))
		__asm__ __volatile__("vzeroupper");
	__asm__ __volatile__(".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n"
			     "pxor %%xmm\\n, %%xmm\\n\n"
			     ".endr" ::
				     : XMM_0_TO_15);
	if (__builtin_cpu_supports("avx512vl"))
		__asm__ __volatile__(
			".irp n,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n"
			"vpxord %%xmm\\n, %%xmm\\n, %%xmm\\n\n"
			".endr" ::
				:);
}
#elif defined(__aarch64__)
/* The low halves of v8 to v15 are the caller's, and were put back. */
static void clear_vector_registers(void)
{
	__asm__ __volatile__(
		".irp n,0,1,2,3,4,5,6,7,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n"
		"movi v\\n\\().16b, #0\n"
		".endr\n"
		".irp n,8,9,10,11,12,13,14,15\n"
		"mov v\\n\\().d[1], xzr\n"
		".endr" ::
			:);
}
#else
static void clear_vector_registers(void)
{
}
#endif

/* A sanitizer's red zones would shield the top of the area. */
static __attribute__((noinline, no_sanitize_address)) void
wipe_stack(size_t depth)
{
	memzero_explicit(__builtin_alloca(depth), depth);
}

/* A short key passes through scratch registers, which a later call may save. */
#if __has_attribute(zero_call_used_regs) && defined(__aarch64__)
#define SCRUBBER __attribute__((noinline, zero_call_used_regs("all-gpr")))
#else
#define SCRUBBER __attribute__((noinline))
#endif

SCRUBBER int tetra_scrub(int ret, enum tetra_depth depth)
{
	clear_vector_registers();
	wipe_stack(depth);
	return ret;
}

/* memcpy() leaves what it moved in registers, which lazy binding saves on the stack. */
SCRUBBER void tetrasec_wipe(void *secret, size_t size)
{
	if (size)
		memzero_explicit(secret, size);
	clear_vector_registers();
}

static u64 rol64(u64 word, unsigned int shift)
{
	return word << shift | word >> (64 - shift);
}

static inline void sip_rounds(u64 v[4], unsigned int rounds)
{
	while (rounds--) {
		v[0] += v[1];
		v[2] += v[3];
		v[1] = rol64(v[1], 13) ^ v[0];
		v[3] = rol64(v[3], 16) ^ v[2];
		v[0] = rol64(v[0], 32) + v[3];
		v[2] += v[1];
		v[1] = rol64(v[1], 17) ^ v[2];
		v[3] = rol64(v[3], 21) ^ v[0];
		v[2] = rol64(v[2], 32);
	}
}

/* The @index'th eight bytes of @key, with zeros past its end. */
static u64 key_word(const struct tetrasec_key *key, size_t index)
{
	size_t start = 8 * index;
	u64 word;

	if (key->size <= start)
		return 0;
	memcpy(&word, key->bytes + start, sizeof(word));
	word = le64toh(word);
	if (key->size < start + 8)
		word &= BIT_ULL(8 * (key->size - start)) - 1;
	return word;
}

u64 tetra_fingerprint(const u64 salt[2], const struct tetrasec_key *key)
{
	u64 k0 = key_word(key, 0) ^ salt[0], k1 = key_word(key, 1) ^ salt[1];
	u64 v[4] = { k0 ^ 0x736f6d6570736575, k1 ^ 0x646f72616e646f6d,
		     k0 ^ 0x6c7967656e657261, k1 ^ 0x7465646279746573 };
	size_t i;

	/* Two words of message, and then the word that holds its length. */
	for (i = 2; i <= 4; i++) {
		u64 word = i < 4 ? key_word(key, i) : (u64)16 << 56;

		v[3] ^= word;
		sip_rounds(v, 2);
		v[0] ^= word;
	}
	v[2] ^= 0xff;
	sip_rounds(v, 4);
	return v[0] ^ v[1] ^ v[2] ^ v[3];
}
