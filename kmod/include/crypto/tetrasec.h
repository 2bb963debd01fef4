/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Held TETRA keys, for other modules.
 *
 * Take a reference once, in the context of the task that owns the key. After
 * that no permission is checked, and the key can be used from a workqueue or an
 * interrupt. Its role, policy, expiry and revocation hold at every call.
 *
 * An operation is an enum tetrasec_op. Messages and outputs are laid out as in
 * the crypto API's templates, less the fields that are keys. The errors are:
 *
 * -EINVAL        a wrong size, or a number out of range
 * -EBADMSG       a manipulated seal
 * -EKEYREJECTED  the key's role or policy refuses
 * -EKEYREVOKED, -EKEYEXPIRED, -ENOKEY
 *                the key, or one that it was made through, has stopped
 * -EOPNOTSUPP    the generator is off, as TEA1 and TEA5 are unless asked for
 */
#ifndef _CRYPTO_TETRASEC_H
#define _CRYPTO_TETRASEC_H

#include <linux/gfp.h>
#include <linux/key.h>
#include <linux/tetrasec.h>

struct tetrasec_held;

/**
 * tetrasec_held_get() - take a reference to a held key
 * @serial: a key of the type "tetra" that the current task may search
 *
 * Context: Process context. May sleep.
 * Return: the key, or an ERR_PTR().
 */
struct tetrasec_held *tetrasec_held_get(key_serial_t serial);

/**
 * tetrasec_held_put() - drop a reference
 * @key: the key, NULL or an ERR_PTR(). One from tetrasec_held_derive() is wiped
 *
 * Context: Any context.
 */
void tetrasec_held_put(struct tetrasec_held *key);

/**
 * tetrasec_held_run() - run an algorithm for what it yields that is not a key
 * @key: its key
 * @op: the algorithm
 * @second: the key to seal, or NULL if the algorithm takes none
 * @message: its message
 * @message_size: the size of @message
 * @output: receives the result, or zeros after an error
 * @output_size: the size of @output
 *
 * Context: Any context.
 * Return: 0 or an error.
 */
int tetrasec_held_run(struct tetrasec_held *key, enum tetrasec_op op,
		      struct tetrasec_held *second, const u8 *message,
		      size_t message_size, u8 *output, size_t output_size);

/**
 * tetrasec_held_derive() - run an algorithm, and hold the key that it yields
 * @key: its key
 * @op: the algorithm
 * @second: the key that opens its message, or NULL if it takes none
 * @message: its message
 * @message_size: the size of @message
 * @gfp: how to allocate the new key
 *
 * The new key has what the policies of its parents share, and is in no keyring.
 *
 * Context: Any context that @gfp suits.
 * Return: a reference to the new key, or an ERR_PTR().
 */
struct tetrasec_held *tetrasec_held_derive(struct tetrasec_held *key,
					   enum tetrasec_op op,
					   struct tetrasec_held *second,
					   const u8 *message,
					   size_t message_size, gfp_t gfp);

/**
 * tetrasec_held_stream() - get key stream
 * @key: a cipher key
 * @op: the generator
 * @mode: as in struct tetrasec_dev_step
 * @iv: as the crypto API takes it: 4 bytes for a bare key of TEA1 to TEA3, else 10
 * @kss: receives the key stream, or zeros after an error
 * @size: at most 1,036 bytes
 *
 * This always runs the module's own generator. An operator's is reached by its
 * name, through the crypto API.
 *
 * Context: Any context.
 * Return: 0 or an error.
 */
int tetrasec_held_stream(struct tetrasec_held *key, enum tetrasec_op op,
			 unsigned int mode, const u8 *iv, u8 *kss, size_t size);

#endif
