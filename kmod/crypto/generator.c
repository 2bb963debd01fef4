// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The generators as skciphers, and TEA set A under the tb5 and tb6 templates. */
#include <crypto/internal/skcipher.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "core/alg/ksg.h"
#include "crypto/driver.h"
#include "crypto/generator.h"
#include "crypto/slot.h"
#include "crypto/walk.h"
#include "keys/audit.h"

struct generator_kind {
	const struct tetra_ksg *ksg;
	enum tetra_mode mode;
};

struct generator_tfm {
	struct generator_kind is;
	struct tetra_keyslot key;
};

/* In the order of tetra_ksgs. */
static struct skcipher_alg drivers[TETRA_NR_KSGS_BUILT];
static bool registered[TETRA_NR_KSGS_BUILT];
static bool has_templates;

/*
 * An IV cannot say where in its key stream a request ended, and AF_ALG hands it
 * to the next request, or to the rest of a partial read. So a request leaves an
 * IV that makes the next one fail, where it would repeat key stream. For TEA
 * set A that is all ones, as it has unused bits. TEA set B has none, and gives up
 * this one value, which no mode on the air is known to make.
 */
static const u8 spent_iv[TEA5_IV_SIZE] = {
	0xff, 0xff, 0xff, 's', 'p', 'e', 'n', 't', 0xff, 0xff,
};

static void spend_iv(const struct generator_kind *is, u8 *iv)
{
	if (tetra_ksg_is_set_b(is->ksg))
		memcpy(iv, spent_iv, sizeof(spent_iv));
	else
		memset(iv, 0xff, tetra_mode_iv_size(is->mode));
}

static int generator_setkey(struct crypto_skcipher *tfm, const u8 *key,
			    unsigned int len)
{
	struct generator_tfm *ctx = crypto_skcipher_ctx(tfm);
	const struct tetra_ksg *ksg = ctx->is.ksg;
	struct tetra_use use = {
		.link.op.number = ksg->number,
		.link.op.message_size = tetra_ksg_iv_size(ksg, TETRA_MODE_BARE),
	};

	return tetra_keyslot_set(&ctx->key, &use, tetra_ksg_key_size(ksg), key,
				 len);
}

static void generator_xor(void *stream, u8 *dst, const u8 *src,
			  unsigned int len)
{
	tetra_kss_xor(stream, dst, src, len);
}

/* The text is in a scatterlist, so this runs the generator that setkey checked. */
static int generator_crypt(struct skcipher_request *req)
{
	const struct generator_tfm *ctx =
		crypto_skcipher_ctx(crypto_skcipher_reqtfm(req));
	const struct generator_kind *is = &ctx->is;
	u8 key[TETRA_MAX_KEY_SIZE];
	struct tetra_kss stream;
	int err = tetra_keyslot_read(&ctx->key, key);

	if (err)
		goto out;
	err = -EINVAL;
	if (req->cryptlen > TEA_MAX_BYTES)
		goto out;
	if (tetra_ksg_is_set_b(is->ksg) &&
	    !memcmp(req->iv, spent_iv, sizeof(spent_iv)))
		goto out;
	err = tetra_kss_start(&stream, is->ksg, tetra_offer.impls[0], is->mode,
			      key, req->iv);
	if (err)
		goto out;
	err = tetra_walk(req, 1, generator_xor, &stream);
	if (!err)
		tetra_count(TETRA_OPERATIONS);
out:
	spend_iv(is, req->iv);
	memzero_explicit(key, sizeof(key));
	memzero_explicit(&stream, sizeof(stream));
	return err;
}

static void generator_exit(struct crypto_skcipher *tfm)
{
	struct generator_tfm *ctx = crypto_skcipher_ctx(tfm);

	tetra_keyslot_clear(&ctx->key);
}

static void set_operations(struct skcipher_alg *alg,
			   const struct tetra_ksg *ksg, enum tetra_mode mode)
{
	/* Among drivers of the lowest priority, the last to be registered wins. */
	alg->base.cra_priority = ksg->yields ? 0 : tetra_impl_generic.priority;
	alg->base.cra_blocksize = 1;
	alg->base.cra_ctxsize = sizeof(struct generator_tfm);
	alg->min_keysize = sizeof(key_serial_t);
	alg->max_keysize = tetra_ksg_key_size(ksg);
	alg->ivsize = tetra_ksg_iv_size(ksg, mode);
	alg->setkey = generator_setkey;
	alg->encrypt = generator_crypt;
	alg->decrypt = generator_crypt;
	alg->exit = generator_exit;
}

static int bare_init(struct crypto_skcipher *tfm)
{
	struct generator_tfm *ctx = crypto_skcipher_ctx(tfm);

	ctx->is.ksg = &tetra_ksgs[crypto_skcipher_alg(tfm) - drivers];
	ctx->is.mode = TETRA_MODE_BARE;
	return tetra_wait_for_load();
}

static int mode_init(struct crypto_skcipher *tfm)
{
	struct generator_kind *is =
		skcipher_instance_ctx(skcipher_alg_instance(tfm));
	struct generator_tfm *ctx = crypto_skcipher_ctx(tfm);

	ctx->is = *is;
	return tetra_wait_for_load();
}

static void mode_free(struct skcipher_instance *inst)
{
	kfree(inst);
}

/* TB5 and TB6 modify the keys of TEA set A alone. */
static const struct tetra_ksg *find_child(const char *name)
{
	const struct tetra_ksg *ksg;

	tetra_for_each_ksg(ksg) {
		if (tetra_ksg_is_set_b(ksg) ||
		    !tetra_ksg_is_on(ksg, tetra_offer.opted_in))
			continue;
		if (!strcmp(name, ksg->name) || !strcmp(name, ksg->driver))
			return ksg;
	}
	return NULL;
}

static int mode_create(struct crypto_template *tmpl, struct rtattr **tb,
		       enum tetra_mode mode)
{
	const char *name =
		tetra_template_argument(tb, CRYPTO_ALG_TYPE_SKCIPHER);
	const struct tetra_ksg *child;
	struct skcipher_instance *inst;
	struct generator_kind *is;
	int err;

	if (IS_ERR(name))
		return PTR_ERR(name);
	child = find_child(name);
	if (!child)
		return -ENOENT;

	inst = kzalloc(sizeof(*inst) + sizeof(*is), GFP_KERNEL);
	if (!inst)
		return -ENOMEM;
	is = skcipher_instance_ctx(inst);
	is->ksg = child;
	is->mode = mode;

	set_operations(&inst->alg, child, mode);
	inst->alg.init = mode_init;
	inst->free = mode_free;

	err = tetra_set_name(inst->alg.base.cra_name, tmpl->name, child->name);
	if (!err)
		err = tetra_set_name(inst->alg.base.cra_driver_name, tmpl->name,
				     child->driver);
	if (!err)
		err = skcipher_register_instance(tmpl, inst);
	if (err)
		mode_free(inst);
	return err;
}

static int tb5_create(struct crypto_template *tmpl, struct rtattr **tb)
{
	return mode_create(tmpl, tb, TETRA_MODE_TB5);
}

static int tb6_create(struct crypto_template *tmpl, struct rtattr **tb)
{
	return mode_create(tmpl, tb, TETRA_MODE_TB6);
}

static struct crypto_template templates[] = {
	{ .name = "tb5", .create = tb5_create, .module = THIS_MODULE },
	{ .name = "tb6", .create = tb6_create, .module = THIS_MODULE },
};

static int __init register_driver(struct skcipher_alg *alg,
				  const struct tetra_ksg *ksg)
{
	const char *name = ksg->name;

	/*
	 * An operator's driver that came first would lose a tie of priorities. No
	 * transform of it is made here: it may be built on our Rijndael, and would
	 * then wait for this load to end.
	 */
	if (ksg->yields && crypto_has_skcipher(name, 0, CRYPTO_NOLOAD)) {
		pr_notice("%s is another module's, so ours is only %s\n", name,
			  ksg->driver);
		name = ksg->driver;
	}
	strscpy(alg->base.cra_name, name, sizeof(alg->base.cra_name));
	strscpy(alg->base.cra_driver_name, ksg->driver,
		sizeof(alg->base.cra_driver_name));
	alg->base.cra_module = THIS_MODULE;
	set_operations(alg, ksg, TETRA_MODE_BARE);
	alg->init = bare_init;
	return crypto_register_skcipher(alg);
}

int __init tetra_generators_register(void)
{
	size_t i;
	int err;

	for (i = 0; i < ARRAY_SIZE(drivers); i++) {
		if (!tetra_ksg_is_on(&tetra_ksgs[i], tetra_offer.opted_in))
			continue;
		err = register_driver(&drivers[i], &tetra_ksgs[i]);
		if (err)
			return err;
		registered[i] = true;
	}
	err = crypto_register_templates(templates, ARRAY_SIZE(templates));
	has_templates = !err;
	return err;
}

void tetra_generators_unregister(void)
{
	size_t i;

	if (has_templates)
		crypto_unregister_templates(templates, ARRAY_SIZE(templates));
	for (i = 0; i < ARRAY_SIZE(drivers); i++)
		if (registered[i])
			tetra_unregister_driver(&drivers[i]);
}

MODULE_ALIAS_CRYPTO("tetra-tea1");
MODULE_ALIAS_CRYPTO("tetra-tea2");
MODULE_ALIAS_CRYPTO("tetra-tea3");
MODULE_ALIAS_CRYPTO("tetra-tea5");
MODULE_ALIAS_CRYPTO("tetra-tea1-generic");
MODULE_ALIAS_CRYPTO("tetra-tea2-generic");
MODULE_ALIAS_CRYPTO("tetra-tea3-generic");
MODULE_ALIAS_CRYPTO("tetra-tea5-unconfirmed");
