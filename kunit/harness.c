// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Loading the module under test, and things that last as long as a case. */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/scatterlist.h>
#include <linux/umh.h>

#include "harness.h"

static const char *const known_impls[] = {
	"vaes-avx512", "vaes-avx2", "aesni", "ce", "generic",
};

const char *impls[ARRAY_SIZE(known_impls) + 1];

static struct rnd_state random_state;

static int modprobe(const char *first, const char *second)
{
	const char *argv[4] = { CONFIG_MODPROBE_PATH, first, second };

	return call_usermodehelper(argv[0], (char **)argv, NULL, UMH_WAIT_PROC);
}

int try_unload_tetrasec(void)
{
	return modprobe("-r", "tetrasec");
}

int unload_tetrasec(void)
{
	int tries;

	/* The thread that made an instance holds the module a little longer. */
	for (tries = 0; tries < 50; tries++) {
		if (!try_unload_tetrasec())
			return 0;
		msleep(100);
	}
	return -EBUSY;
}

int reload_tetrasec(const char *option)
{
	return unload_tetrasec() ?: modprobe("tetrasec", option);
}

int start_suite(struct kunit_suite *suite)
{
	char name[CRYPTO_MAX_ALG_NAME];
	int err = reload_tetrasec("allow_tea1=1");
	unsigned int i, n = 0;

	if (err)
		return err;
	for (i = 0; i < ARRAY_SIZE(known_impls); i++) {
		snprintf(name, sizeof(name), "ecb-rijndael256-%s",
			 known_impls[i]);
		if (crypto_has_skcipher(name, 0, CRYPTO_NOLOAD))
			impls[n++] = known_impls[i];
	}
	impls[n] = NULL;
	return n ? 0 : -ENOENT;
}

int start_case(struct kunit *test)
{
	test->priv = NULL;
	prandom_seed_state(&random_state, 300392);
	return 0;
}

const void *each_impl(const void *prev, char *desc)
{
	const char **impl = impls;

	while (prev && *impl++ != prev)
		;
	if (*impl)
		strscpy(desc, *impl, KUNIT_PARAM_DESC_SIZE);
	return *impl;
}

static int keep_data(struct kunit_resource *resource, void *data)
{
	resource->data = data;
	return 0;
}

void at_end(struct kunit *test, kunit_resource_free_t release, void *data)
{
	KUNIT_ASSERT_NOT_NULL(test,
			      kunit_alloc_resource(test, keep_data, release,
						   GFP_KERNEL, data));
}

u32 random_below(u32 limit)
{
	return prandom_u32_state(&random_state) % limit;
}

void fill_random(void *bytes, size_t len)
{
	prandom_bytes_state(&random_state, bytes, len);
}

void *new_zeros(struct kunit *test, size_t len)
{
	void *bytes = kunit_kzalloc(test, len ?: 1, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	return bytes;
}

u8 *new_random(struct kunit *test, size_t len)
{
	u8 *bytes = new_zeros(test, len);

	fill_random(bytes, len);
	return bytes;
}

static void release_memory(struct kunit_resource *resource)
{
	kfree(resource->data);
}

static char *__printf(2, 0)
	format(struct kunit *test, const char *fmt, va_list args)
{
	char *text = kvasprintf(GFP_KERNEL, fmt, args);

	KUNIT_ASSERT_NOT_NULL(test, text);
	at_end(test, release_memory, text);
	return text;
}

char *new_text(struct kunit *test, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = format(test, fmt, args);
	va_end(args);
	return text;
}

static void release_cipher(struct kunit_resource *resource)
{
	crypto_free_sync_skcipher(resource->data);
}

struct crypto_sync_skcipher *new_cipher(struct kunit *test, const char *fmt,
					...)
{
	struct crypto_sync_skcipher *tfm;
	va_list args;
	char *name;

	va_start(args, fmt);
	name = format(test, fmt, args);
	va_end(args);

	tfm = crypto_alloc_sync_skcipher(name, 0, CRYPTO_NOLOAD);
	ASSERT_RESULT(test, PTR_ERR_OR_ZERO(tfm), 0, "%s", name);
	at_end(test, release_cipher, tfm);
	return tfm;
}

static void release_hash(struct kunit_resource *resource)
{
	crypto_free_shash(resource->data);
}

struct crypto_shash *new_hash(struct kunit *test, const char *fmt, ...)
{
	struct crypto_shash *tfm;
	va_list args;
	char *name;

	va_start(args, fmt);
	name = format(test, fmt, args);
	va_end(args);

	tfm = crypto_alloc_shash(name, 0, CRYPTO_NOLOAD);
	ASSERT_RESULT(test, PTR_ERR_OR_ZERO(tfm), 0, "%s", name);
	at_end(test, release_hash, tfm);
	return tfm;
}

void set_cipher_key(struct kunit *test, struct crypto_sync_skcipher *tfm,
		    const void *key, unsigned int len)
{
	ASSERT_RESULT(test, crypto_sync_skcipher_setkey(tfm, key, len), 0,
		      "%s, a key of %u bytes", cipher_driver(tfm), len);
}

void set_hash_key(struct kunit *test, struct crypto_shash *tfm, const void *key,
		  unsigned int len)
{
	ASSERT_RESULT(test, crypto_shash_setkey(tfm, key, len), 0,
		      "%s, a key of %u bytes", crypto_shash_driver_name(tfm),
		      len);
}

int crypt_lists(struct crypto_sync_skcipher *tfm, enum direction direction,
		struct scatterlist *dst, struct scatterlist *src,
		unsigned int len, u8 *iv)
{
	SYNC_SKCIPHER_REQUEST_ON_STACK(req, tfm);

	skcipher_request_set_sync_tfm(req, tfm);
	skcipher_request_set_callback(req, 0, NULL, NULL);
	skcipher_request_set_crypt(req, src, dst, len, iv);
	return direction == ENCRYPT ? crypto_skcipher_encrypt(req) :
				      crypto_skcipher_decrypt(req);
}

int crypt(struct crypto_sync_skcipher *tfm, enum direction direction, u8 *dst,
	  const u8 *src, unsigned int len, u8 *iv)
{
	struct scatterlist in, out;

	sg_init_one(&in, src, len);
	sg_init_one(&out, dst, len);
	return crypt_lists(tfm, direction, dst == src ? &in : &out, &in, len,
			   iv);
}

MODULE_DESCRIPTION("KUnit suites for tetrasec");
MODULE_LICENSE("Dual MIT/GPL");
