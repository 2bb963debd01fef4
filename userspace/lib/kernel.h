/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The kernel back end: AF_ALG, through libkcapi. */
#ifndef TETRA_LIB_KERNEL_H
#define TETRA_LIB_KERNEL_H

#include "lib/context.h"

/* The size of sockaddr_alg's name. */
#define TETRA_NAME_SIZE 64

struct kcapi_handle;

/**
 * struct tetra_job - one request to the kernel
 * @alg: a template, or NULL for an skcipher
 * @name: the skcipher's name
 * @key: the key, whose size has been checked
 * @iv: the skcipher's IV, or NULL
 * @iv_size: its size, which the skcipher must agree with
 * @decrypt: the skcipher's direction
 * @in: the message or text
 * @out: receives the digest or text; NULL only opens and keys the socket
 * @size: the size of the text
 */
struct tetra_job {
	const struct tetra_alg *alg;
	const char *name;
	const struct tetrasec_key *key;
	const u8 *iv;
	size_t iv_size;
	bool decrypt;
	const u8 *in;
	u8 *out;
	size_t size;
};

/* Whether @err may pass, and so says nothing of what the kernel can do. */
static inline bool tetra_is_shortage(int err)
{
	return err == -EMFILE || err == -ENFILE || err == -ENOMEM ||
	       err == -ENOBUFS;
}

/* sockets.c */

int tetra_kernel_run(struct tetrasec *ctx, const struct tetra_job *job);

/* Opens one template, to see whether the kernel answers. */
int tetra_kernel_probe(struct tetrasec *ctx);

/* These take NULL. The first makes every socket let go of @key. */
void tetra_sockets_forget(struct tetra_sockets *sockets,
			  const struct tetrasec_key *key);
void tetra_sockets_close(struct tetra_sockets *sockets);
void tetra_sockets_free(struct tetra_sockets *sockets);

/* diagnose.c */

/* The name that binds @alg on @impl, or on the best if that is NULL. */
void tetra_template_name(char name[TETRA_NAME_SIZE],
			 const struct tetra_alg *alg,
			 const struct tetra_impl *impl);

int tetra_kernel_driver(struct tetrasec *ctx, const struct tetra_alg *alg,
			char driver[TETRASEC_TEXT_SIZE]);

/* Fails with the true cause, after libkcapi gave @err for opening @name. */
int tetra_diagnose(struct tetrasec *ctx, int err, const char *type,
		   const char *name);

/* Has the kernel load the module, if it can. */
void tetra_load_module(void);

int tetra_fail_no_module(struct tetrasec *ctx);

/* cloexec.c */

/* Marks the descriptors that @handle has so far as close-on-exec. */
void tetra_kcapi_cloexec(const struct kcapi_handle *handle);

#endif
