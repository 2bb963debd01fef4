// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * "test-generator" stands for an operator's own key stream generator in tests.
 * It hides nothing: byte i of its key stream is key[i % length] ^ iv[i % 10] ^ i,
 * so a test can tell which key and IV reached it. It needs no KUnit.
 *
 * With name=NAME it takes that name and the lowest priority, and needs the
 * module's Rijndael, as an operator's TEA5 might.
 */
#include <crypto/internal/skcipher.h>
#include <linux/module.h>

#define MIN_KEY_SIZE 10
#define MAX_KEY_SIZE 32
#define IV_SIZE 10

struct stand_in {
	unsigned int len;
	u8 key[MAX_KEY_SIZE];
};

static int stand_in_setkey(struct crypto_skcipher *tfm, const u8 *key,
			   unsigned int len)
{
	struct stand_in *ctx = crypto_skcipher_ctx(tfm);

	ctx->len = len;
	memcpy(ctx->key, key, len);
	return 0;
}

static int stand_in_xor(struct skcipher_request *req)
{
	const struct stand_in *ctx =
		crypto_skcipher_ctx(crypto_skcipher_reqtfm(req));
	struct skcipher_walk walk;
	unsigned int i = 0, n;
	int err = skcipher_walk_virt(&walk, req, false);

	while (walk.nbytes) {
		const u8 *src = walk.src.virt.addr;
		u8 *dst = walk.dst.virt.addr;

		for (n = 0; n < walk.nbytes; n++, i++)
			dst[n] = src[n] ^ ctx->key[i % ctx->len] ^
				 req->iv[i % IV_SIZE] ^ i;
		err = skcipher_walk_done(&walk, 0);
	}
	return err;
}

static struct skcipher_alg stand_in_alg = {
	.base.cra_name = "test-generator",
	.base.cra_driver_name = "test-generator-generic",
	.base.cra_priority = 100,
	.base.cra_blocksize = 1,
	.base.cra_ctxsize = sizeof(struct stand_in),
	.base.cra_module = THIS_MODULE,
	.min_keysize = MIN_KEY_SIZE,
	.max_keysize = MAX_KEY_SIZE,
	.ivsize = IV_SIZE,
	.setkey = stand_in_setkey,
	.encrypt = stand_in_xor,
	.decrypt = stand_in_xor,
};

static int need_rijndael(struct crypto_skcipher *tfm)
{
	struct crypto_skcipher *rijndael =
		crypto_alloc_skcipher("ctr(rijndael256)", 0, 0);

	if (IS_ERR(rijndael))
		return PTR_ERR(rijndael);
	crypto_free_skcipher(rijndael);
	return 0;
}

static char *name;
module_param(name, charp, 0444);

static int __init stand_in_init(void)
{
	struct crypto_alg *base = &stand_in_alg.base;

	if (name) {
		strscpy(base->cra_name, name, sizeof(base->cra_name));
		snprintf(base->cra_driver_name, sizeof(base->cra_driver_name),
			 "%s-generic", name);
		base->cra_priority = 0;
		stand_in_alg.init = need_rijndael;
	}
	return crypto_register_skcipher(&stand_in_alg);
}

static void __exit stand_in_exit(void)
{
	crypto_unregister_skcipher(&stand_in_alg);
}

module_init(stand_in_init);
module_exit(stand_in_exit);

MODULE_DESCRIPTION("A key stream generator for tests, with no security");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_ALIAS_CRYPTO("test-generator");
