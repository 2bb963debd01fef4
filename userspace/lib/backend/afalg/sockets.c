// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A context's AF_ALG sockets, kept for the algorithms that it used last.
 *
 * The kernel refuses a new key while an operation socket is open. So each
 * algorithm has a parent handle that only takes keys, and a child that does the
 * work and is replaced when the key changes.
 */
#include <kcapi.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "lib/backend/afalg/diagnose.h"
#include "lib/backend/afalg/handle.h"
#include "lib/backend/afalg/sockets.h"
#include "lib/error.h"
#include "lib/secret.h"

#define NR_SOCKETS 8

/* What libkcapi spends on each: two handles, each with a socket and a pipe. */
#define SOCKET_DESCRIPTORS 6

/* The open sockets of all the contexts of this process. */
static unsigned long nr_open;

/* One request. A template has an @alg, and only the key, in and out of @bulk. */
struct request {
	const struct tetra_alg *alg;
	struct tetra_bulk bulk;
};

/* What tells one key from another. All zeros is no key. */
struct key_id {
	s32 serial;
	u32 size;
	u64 fingerprint;
};

struct tetra_socket {
	struct kcapi_handle *parent, *child;
	const struct tetra_alg *alg;
	struct key_id key;
	u64 last_used;
	char name[TETRA_NAME_SIZE];
};

/*
 * @unforked is on a page that fork() zeros in the child, which must not share
 * sockets with its parent. That costs no system call, as getpid() would.
 */
struct tetra_sockets {
	bool *unforked;
	bool wiped_on_fork;
	/* How many sockets the process may keep between requests. */
	unsigned long allowance;
	u64 salt[2];
	u64 clock;
	struct tetra_socket all[NR_SOCKETS];
};

/* A quarter of the descriptors, but at least what one context can use. */
static unsigned long get_allowance(void)
{
	struct rlimit limit = { 0 };

	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur /= 4UL * SOCKET_DESCRIPTORS;
	return limit.rlim_cur > NR_SOCKETS ? limit.rlim_cur : NR_SOCKETS;
}

static int sockets_new(struct tetrasec *ctx)
{
	struct tetra_sockets *sockets = calloc(1, sizeof(*sockets));
	int err;

	if (!sockets)
		return tetra_fail_system(ctx, -ENOMEM, "use the kernel");
	err = tetra_random(ctx, sockets->salt, sizeof(sockets->salt));
	if (err)
		goto fail;
	sockets->unforked = mmap(NULL, sizeof(bool), PROT_READ | PROT_WRITE,
				 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (sockets->unforked == MAP_FAILED) {
		err = tetra_fail_system(ctx, -ENOMEM, "use the kernel");
		goto fail;
	}
	sockets->wiped_on_fork =
		!madvise(sockets->unforked, sizeof(bool), MADV_WIPEONFORK);
	sockets->allowance = get_allowance();
	ctx->sockets = sockets;
	return 0;

fail:
	free(sockets);
	return err;
}

static void close_child(struct tetra_socket *socket)
{
	kcapi_md_destroy(socket->child);
	socket->child = NULL;
}

static void close_socket(struct tetra_socket *socket)
{
	if (!socket->parent)
		return;
	close_child(socket);
	kcapi_md_destroy(socket->parent);
	memzero_explicit(socket, sizeof(*socket));
	__atomic_sub_fetch(&nr_open, 1, __ATOMIC_RELAXED);
}

void tetra_sockets_close(struct tetra_sockets *sockets)
{
	size_t i;

	for (i = 0; sockets && i < NR_SOCKETS; i++)
		close_socket(&sockets->all[i]);
}

void tetra_sockets_free(struct tetra_sockets *sockets)
{
	if (!sockets)
		return;
	tetra_sockets_close(sockets);
	munmap(sockets->unforked, sizeof(bool));
	free(sockets);
}

/* Where a fork would go unseen, no socket is used twice. */
static void close_inherited(struct tetra_sockets *sockets)
{
	if (*sockets->unforked)
		return;
	tetra_sockets_close(sockets);
	*sockets->unforked = sockets->wiped_on_fork;
}

static struct key_id identify(const struct tetra_sockets *sockets,
			      const struct tetrasec_key *key)
{
	struct key_id id = { .serial = key->serial };

	if (!key->serial) {
		id.size = key->size;
		id.fingerprint = tetra_fingerprint(sockets->salt, key);
	}
	return id;
}

static bool has_key(const struct tetra_socket *socket, struct key_id id)
{
	return socket->key.fingerprint == id.fingerprint &&
	       socket->key.serial == id.serial && socket->key.size == id.size;
}

/* A key cannot be taken out of a socket, so zeros take its place. */
static int overwrite_key(struct tetra_socket *socket)
{
	static const u8 zeros[TETRASEC_MAX_KEY_SIZE];
	u32 size = socket->key.size;

	/* Only a template or a generator takes a held key, whose size is not known. */
	if (socket->alg)
		size = socket->alg->key.size;
	else if (socket->key.serial)
		size = TETRASEC_CK_SIZE;
	close_child(socket);
	socket->key = (struct key_id){ 0 };
	return kcapi_md_setkey(socket->parent, zeros, size);
}

void tetra_sockets_forget(struct tetra_sockets *sockets,
			  const struct tetrasec_key *key)
{
	struct key_id id;
	size_t i;

	if (!sockets)
		return;
	close_inherited(sockets);
	id = identify(sockets, key);
	for (i = 0; i < NR_SOCKETS; i++) {
		struct tetra_socket *socket = &sockets->all[i];

		if (socket->parent && has_key(socket, id) &&
		    overwrite_key(socket))
			close_socket(socket);
	}
}

/* The socket for @request, or else the one that has been idle longest, closed. */
static struct tetra_socket *find_socket(struct tetra_sockets *sockets,
					const struct request *request)
{
	struct tetra_socket *socket, *idlest = sockets->all;

	for (socket = sockets->all; socket < sockets->all + NR_SOCKETS;
	     socket++) {
		if (socket->parent && socket->alg == request->alg &&
		    (request->alg || !strcmp(socket->name, request->bulk.name)))
			return socket;
		if (socket->last_used < idlest->last_used)
			idlest = socket;
	}
	close_socket(idlest);
	return idlest;
}

static int open_socket(struct tetrasec *ctx, struct tetra_socket *socket,
		       const struct request *request)
{
	const struct tetrasec_key *key = request->bulk.key;
	const char *type = request->alg ? "hash" : "skcipher";
	struct kcapi_handle *parent;
	int err;

	socket->alg = request->alg;
	if (request->alg)
		tetra_template_name(socket->name, request->alg, ctx->pinned);
	else
		snprintf(socket->name, sizeof(socket->name), "%s",
			 request->bulk.name);
	err = tetra_handle_open(&parent, type, socket->name);
	if (err)
		return tetra_diagnose(ctx, err, type, socket->name,
				      key && key->serial);
	socket->parent = parent;
	__atomic_add_fetch(&nr_open, 1, __ATOMIC_RELAXED);
	return 0;
}

static int set_key(struct tetra_socket *socket, const struct tetrasec_key *key,
		   struct key_id id)
{
	int err;

	close_child(socket);
	socket->key = (struct key_id){ 0 };
	if (key->serial)
		err = kcapi_md_setkey(socket->parent, (const u8 *)&key->serial,
				      sizeof(key->serial));
	else
		err = kcapi_md_setkey(socket->parent, key->bytes, key->size);
	if (!err)
		socket->key = id;
	return err;
}

static int digest(struct kcapi_handle *handle, const struct request *request)
{
	const struct tetra_alg *alg = request->alg;
	ssize_t ret = 0;

	/* A failed send comes back as -1, with errno still set. */
	if (alg->message.size)
		ret = kcapi_md_update(handle, request->bulk.in,
				      alg->message.size);
	if (ret == -1)
		return -errno;
	if (ret)
		return (int)ret;
	ret = kcapi_md_final(handle, request->bulk.out, alg->digest.size);
	if (ret < 0)
		return (int)ret;
	if (ret != alg->digest.size)
		return -EIO;
	return 0;
}

static int crypt_text(struct kcapi_handle *handle,
		      const struct tetra_bulk *bulk)
{
	ssize_t ret;

	if (bulk->decrypt)
		ret = kcapi_cipher_decrypt(handle, bulk->in, bulk->size,
					   bulk->iv, bulk->out, bulk->size,
					   KCAPI_ACCESS_SENDMSG);
	else
		ret = kcapi_cipher_encrypt(handle, bulk->in, bulk->size,
					   bulk->iv, bulk->out, bulk->size,
					   KCAPI_ACCESS_SENDMSG);
	if (ret < 0)
		return (int)ret;
	return 0;
}

static int operate(struct tetra_socket *socket, const struct request *request)
{
	bool fresh = !socket->child;
	int err = 0;

	if (fresh)
		err = kcapi_handle_reinit(&socket->child, socket->parent, 0);
	if (err)
		return err;
	if (request->alg)
		err = digest(socket->child, request);
	else
		err = crypt_text(socket->child, &request->bulk);
	/* The operation socket was accepted only just now. */
	if (fresh)
		tetra_handle_cloexec(socket->child);
	/* Part of the request may be left in it. */
	if (err && err != -EBADMSG)
		close_child(socket);
	return err;
}

static int attempt(struct tetrasec *ctx, const struct request *request)
{
	struct tetra_socket *socket = find_socket(ctx->sockets, request);
	struct key_id id;
	int err = 0;

	if (!socket->parent)
		err = open_socket(ctx, socket, request);
	if (err)
		return err;
	socket->last_used = ++ctx->sockets->clock;
	if (!request->bulk.key)
		return 0;
	if (!request->alg &&
	    kcapi_cipher_ivsize(socket->parent) != request->bulk.iv_size)
		return tetra_fail_iv_size(ctx, &request->bulk,
					  kcapi_cipher_ivsize(socket->parent));

	id = identify(ctx->sockets, request->bulk.key);
	if (!has_key(socket, id))
		err = set_key(socket, request->bulk.key, id);
	if (err == -EINVAL)
		return tetra_fail(ctx, err, "%s refuses a key of %u bytes",
				  socket->name, request->bulk.key->size);
	if (!err && request->bulk.size)
		err = operate(socket, request);
	if (err)
		return tetra_fail_system(ctx, err,
					 "run the algorithm in the kernel");
	return 0;
}

static int run(struct tetrasec *ctx, const struct request *request)
{
	bool reopened = false;
	int err = 0;

	if (!ctx->sockets)
		err = sockets_new(ctx);
	if (err)
		return err;
	close_inherited(ctx->sockets);
	for (;;) {
		err = attempt(ctx, request);
		if (err == -EINTR)
			continue;
		/* Many contexts, such as one for each thread, must leave room for all. */
		if (__atomic_load_n(&nr_open, __ATOMIC_RELAXED) >
		    ctx->sockets->allowance)
			tetra_sockets_close(ctx->sockets);
		/*
		 * Our own idle sockets may be what exhausts the descriptors.
		 * EBUSY: a forked child still has our last operation socket.
		 */
		if (reopened ||
		    (err != -EMFILE && err != -ENFILE && err != -EBUSY))
			return err;
		tetra_sockets_close(ctx->sockets);
		reopened = true;
	}
}

int tetra_sockets_digest(struct tetrasec *ctx, const struct tetra_alg *alg,
			 const struct tetrasec_key *key, const u8 *message,
			 u8 *digest)
{
	return run(ctx, &(struct request){ alg,
					   { .key = key,
					     .in = message,
					     .out = digest,
					     .size = alg->digest.size } });
}

int tetra_sockets_crypt(struct tetrasec *ctx, const struct tetra_bulk *bulk)
{
	return run(ctx, &(struct request){ .bulk = *bulk });
}
