// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Our block ciphers, and an operator's own generator, through the crypto API.
 * This must not become another AF_ALG: no template can be named, and no other
 * module's cipher is keyed unless it has the IV of a direct mode generator.
 */
#include <crypto/skcipher.h>
#include <linux/module.h>
#include <linux/scatterlist.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "device/cipher.h"

bool tetra_ksg_is_replaced(const struct tetra_ksg *ksg)
{
	struct crypto_skcipher *tfm;
	bool ours;

	if (!ksg->yields)
		return false;
	tfm = crypto_alloc_skcipher(ksg->name, 0, CRYPTO_NOLOAD);
	if (IS_ERR(tfm))
		return false;
	ours = tetra_ksg_is_driver(ksg, crypto_skcipher_driver_name(tfm));
	crypto_free_skcipher(tfm);
	return !ours;
}

static bool may_be_named(const char *name)
{
	static const char *const ours[] = {
		"ecb(rijndael256)", "ecb(rijndael224)", "ecb(hurdle)",
		"ctr(rijndael256)", "ctr(rijndael224)",
	};

	return !strpbrk(name, "()") ||
	       match_string(ours, ARRAY_SIZE(ours), name) >= 0;
}

static int crypt_buffer(struct crypto_skcipher *tfm,
			struct tetrasec_dev_cipher *call, u8 *buffer)
{
	struct skcipher_request *req =
		skcipher_request_alloc(tfm, GFP_KERNEL_ACCOUNT);
	u8 *iv = buffer, *text = iv + sizeof(call->iv);
	DECLARE_CRYPTO_WAIT(wait);
	struct scatterlist sg;
	int err;

	if (!req)
		return -ENOMEM;
	memcpy(iv, call->iv, sizeof(call->iv));
	sg_init_one(&sg, text, call->size);
	skcipher_request_set_callback(
		req, CRYPTO_TFM_REQ_MAY_SLEEP | CRYPTO_TFM_REQ_MAY_BACKLOG,
		crypto_req_done, &wait);
	skcipher_request_set_crypt(req, &sg, &sg, call->size, iv);
	if (call->flags & TETRASEC_CIPHER_DECRYPT)
		err = crypto_wait_req(crypto_skcipher_decrypt(req), &wait);
	else
		err = crypto_wait_req(crypto_skcipher_encrypt(req), &wait);
	skcipher_request_free(req);
	// NOLINTNEXTLINE(clang-analyzer-unix.Malloc): kfree_sensitive() frees it.
	return err;
}

static int crypt_text(struct crypto_skcipher *tfm,
		      struct tetrasec_dev_cipher *call)
{
	/* A driver may do DMA on the IV too, so that cannot stay on the stack. */
	u8 *buffer = kmalloc(sizeof(call->iv) + call->size,
			     GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	int err = -EFAULT;
	u8 *text;

	if (!buffer)
		return -ENOMEM;
	text = buffer + sizeof(call->iv);
	if (!copy_from_user(text, u64_to_user_ptr(call->input), call->size))
		err = crypt_buffer(tfm, call, buffer);
	if (!err &&
	    copy_to_user(u64_to_user_ptr(call->output), text, call->size))
		err = -EFAULT;
	kfree_sensitive(buffer);
	return err;
}

static int run(struct crypto_skcipher *tfm, struct tetrasec_dev_cipher *call)
{
	unsigned int iv_size = crypto_skcipher_ivsize(tfm);
	int err;

	if (iv_size != call->iv_size) {
		call->iv_size = min_t(unsigned int, iv_size, U8_MAX);
		return -ERANGE;
	}
	/* Anyone can have had cryptd wrap our driver, which leaves it its name. */
	if (iv_size != TETRA_MODE_IV_SIZE && !strchr(call->name, '(') &&
	    crypto_skcipher_tfm(tfm)->__crt_alg->cra_module != THIS_MODULE)
		return -EOPNOTSUPP;
	err = crypto_skcipher_setkey(tfm, call->key, call->key_size);
	return err || !call->size ? err : crypt_text(tfm, call);
}

static int check(const struct tetrasec_dev_cipher *call)
{
	if (call->reserved || call->flags & ~TETRASEC_CIPHER_DECRYPT ||
	    call->size > TETRASEC_DEV_MAX_TEXT ||
	    call->key_size > sizeof(call->key) ||
	    call->iv_size > sizeof(call->iv) || !call->name[0] ||
	    !memchr(call->name, '\0', sizeof(call->name)))
		return -EINVAL;
	return may_be_named(call->name) ? 0 : -EOPNOTSUPP;
}

int tetra_device_cipher(struct tetrasec_dev_cipher *call)
{
	struct crypto_skcipher *tfm;
	int err = check(call);

	if (!err) {
		tfm = crypto_alloc_skcipher(call->name, 0, 0);
		err = PTR_ERR_OR_ZERO(tfm);
	}
	if (!err) {
		err = run(tfm, call);
		crypto_free_skcipher(tfm);
	}
	memzero_explicit(call->key, sizeof(call->key));
	return err;
}
