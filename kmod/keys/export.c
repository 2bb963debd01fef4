// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* <crypto/tetrasec.h>, where a struct tetrasec_held is a struct tetra_key. */
#include <crypto/tetrasec.h>
#include <linux/export.h>

#include "core/alg/ksg.h"
#include "keys/lookup.h"
#include "keys/use.h"

struct tetrasec_held *tetrasec_held_get(key_serial_t serial)
{
	return (struct tetrasec_held *)tetra_key_lookup(serial);
}
EXPORT_SYMBOL_GPL(tetrasec_held_get);

void tetrasec_held_put(struct tetrasec_held *key)
{
	if (!IS_ERR_OR_NULL(key))
		tetra_key_put((struct tetra_key *)key);
}
EXPORT_SYMBOL_GPL(tetrasec_held_put);

/* The caller has put the message and the output in @use, but not their sizes. */
static int run(struct tetra_use *use, unsigned int op,
	       struct tetrasec_held *key, struct tetrasec_held *second,
	       size_t message_size, size_t output_size, gfp_t gfp)
{
	int err = -EINVAL;

	if (op <= U8_MAX && message_size <= U16_MAX && output_size <= U16_MAX) {
		use->link.op.number = op;
		use->link.op.message_size = message_size;
		use->link.op.output_size = output_size;
		use->keys[0] = (struct tetra_key *)key;
		use->keys[1] = (struct tetra_key *)second;
		err = tetra_use_run(use, gfp);
	}
	if (err && output_size)
		memset(use->link.op.output, 0, output_size);
	return err;
}

int tetrasec_held_run(struct tetrasec_held *key, enum tetrasec_op op,
		      struct tetrasec_held *second, const u8 *message,
		      size_t message_size, u8 *output, size_t output_size)
{
	struct tetra_use use = { .link.op = { .message = message,
					      .output = output } };

	return run(&use, op, key, second, message_size, output_size,
		   GFP_ATOMIC);
}
EXPORT_SYMBOL_GPL(tetrasec_held_run);

struct tetrasec_held *tetrasec_held_derive(struct tetrasec_held *key,
					   enum tetrasec_op op,
					   struct tetrasec_held *second,
					   const u8 *message,
					   size_t message_size, gfp_t gfp)
{
	struct tetra_use use = { .link.op = {
					 .message = message,
					 .keep = TETRASEC_KEEP_TRANSIENT } };
	int err = run(&use, op, key, second, message_size, 0, gfp);

	return err ? ERR_PTR(err) : (struct tetrasec_held *)use.made;
}
EXPORT_SYMBOL_GPL(tetrasec_held_derive);

int tetrasec_held_stream(struct tetrasec_held *key, enum tetrasec_op op,
			 unsigned int mode, const u8 *iv, u8 *kss, size_t size)
{
	struct tetra_use use = { .link.op = { .mode = min_t(unsigned int, mode,
							    U8_MAX),
					      .message = iv,
					      .output = kss } };
	const struct tetra_ksg *ksg = tetra_ksg_of(op);

	if (!ksg) {
		memset(kss, 0, size);
		return -EINVAL;
	}
	return run(&use, op, key, NULL, tetra_ksg_iv_size(ksg, mode), size,
		   GFP_ATOMIC);
}
EXPORT_SYMBOL_GPL(tetrasec_held_stream);
