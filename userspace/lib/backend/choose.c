// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A held key goes to where it is. Keys as bytes go where the caller asked. */
#include <stdlib.h>
#include <unistd.h>

#include "lib/backend/afalg/afalg.h"
#include "lib/backend/afalg/diagnose.h"
#include "lib/backend/afalg/keyname.h"
#include "lib/backend/afalg/sockets.h"
#include "lib/backend/builtin/builtin.h"
#include "lib/backend/builtin/memory.h"
#include "lib/backend/choose.h"
#include "lib/backend/device/descriptor.h"
#include "lib/backend/device/device.h"
#include "lib/backend/job.h"
#include "lib/backend/lock.h"
#include "lib/error.h"

/* Transient and in-process keys last for as long as the process has a context. */
static unsigned long nr_contexts;

void tetra_backends_join(void)
{
	tetra_lock();
	nr_contexts++;
	tetra_unlock();
}

void tetra_backends_reset(struct tetrasec *ctx)
{
	ctx->impl = NULL;
	ctx->pinned_place = 0;
	tetra_sockets_close(ctx->sockets);
}

void tetra_backends_leave(struct tetrasec *ctx)
{
	tetra_sockets_free(ctx->sockets);
	tetra_dead_keys_free(ctx->dead_keys);
	free(ctx->channel);
	tetra_lock();
	if (!--nr_contexts) {
		tetra_descriptor_close();
		tetra_memory_clear();
	}
	tetra_unlock();
}

void tetra_backends_forget(struct tetrasec *ctx, const struct tetrasec_key *key)
{
	tetra_sockets_forget(ctx->sockets, key);
}

/* Returns an enum tetrasec_transport, or an error. */
static int pinned_transport(struct tetrasec *ctx)
{
	const char *name = secure_getenv("TETRASEC_TRANSPORT");

	if (ctx->transport || !name || !*name || !strcmp(name, "auto"))
		return (int)ctx->transport;
	if (!strcmp(name, "afalg"))
		return TETRASEC_TRANSPORT_AFALG;
	if (!strcmp(name, "device"))
		return TETRASEC_TRANSPORT_DEVICE;
	return tetra_fail(ctx, -EINVAL,
			  "TETRASEC_TRANSPORT must be afalg, device or auto");
}

static int choose_transport(struct tetrasec *ctx)
{
	int err, pinned = pinned_transport(ctx);

	if (pinned < 0)
		return pinned;
	if (pinned != TETRASEC_TRANSPORT_AFALG) {
		err = tetra_descriptor_open(ctx);
		if (!err)
			ctx->kernel = &tetra_device_backend;
		if (!err || pinned || tetra_is_shortage(err))
			return err;
	}
	ctx->kernel = &tetra_afalg_backend;
	return 0;
}

int tetra_backend_kernel(struct tetrasec *ctx, const char *what,
			 const struct tetra_backend **backend)
{
	int err = 0;

	if (ctx->asked == TETRASEC_BACKEND_BUILTIN) {
		tetra_fail(
			ctx, -EOPNOTSUPP,
			"%s needs the kernel; use the kernel or auto back end",
			what);
		return -EOPNOTSUPP;
	}
	if (!ctx->kernel)
		err = choose_transport(ctx);
	*backend = ctx->kernel;
	return err;
}

/* The device may have come since AF_ALG was settled for. */
static int need_device(struct tetrasec *ctx,
		       const struct tetra_backend **backend)
{
	int err = tetra_backend_kernel(ctx, "a held key", backend);

	if (err || *backend == &tetra_device_backend)
		return err;
	if (pinned_transport(ctx) == TETRASEC_TRANSPORT_AFALG)
		return tetra_fail(
			ctx, -EOPNOTSUPP,
			"a transient key needs /dev/tetrasec; do not pin the transport to afalg");
	*backend = &tetra_device_backend;
	return tetra_descriptor_open(ctx);
}

int tetra_backend_probed(struct tetrasec *ctx,
			 const struct tetra_backend **backend)
{
	bool may_fall_back = ctx->asked == TETRASEC_BACKEND_AUTO &&
			     !ctx->for_bytes;
	int err = 0;

	if (ctx->asked == TETRASEC_BACKEND_BUILTIN ||
	    ctx->for_bytes == &tetra_builtin_backend) {
		*backend = &tetra_builtin_backend;
	} else {
		err = tetra_backend_kernel(ctx, "this", backend);
		if (!err)
			err = (*backend)->probe(ctx);
		if (err && may_fall_back && !tetra_is_shortage(err) &&
		    err != -EINVAL) {
			*backend = &tetra_builtin_backend;
			err = 0;
		}
	}
	if (!err)
		ctx->for_bytes = *backend;
	return err;
}

int tetra_backend_for(struct tetrasec *ctx, unsigned int homes,
		      const struct tetra_backend **backend)
{
	if (homes == TETRA_IN_PROCESS) {
		*backend = &tetra_builtin_backend;
		return 0;
	}
	if (homes & TETRA_IN_PROCESS) {
		tetra_fail(
			ctx, -EINVAL,
			"keys in this process and keys in the kernel cannot be used together");
		return -EINVAL;
	}
	if (homes & TETRA_ON_DEVICE)
		return need_device(ctx, backend);
	if (homes || ctx->asked == TETRASEC_BACKEND_KERNEL)
		return tetra_backend_kernel(ctx, "a held key", backend);
	*backend = ctx->for_bytes;
	if (*backend)
		return 0;
	return tetra_backend_probed(ctx, backend);
}

static bool may_run_here(const struct tetrasec *ctx, const struct tetra_op *op)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	/* The kernel would add nothing to an XOR. */
	if (alg)
		return !alg->cipher;
	return tetra_is_generator(op->number) &&
	       ctx->kernel_lacks & BIT_ULL(op->number);
}

int tetra_backend_for_job(struct tetrasec *ctx, const struct tetra_job *job,
			  const struct tetra_backend **backend)
{
	size_t i;

	for (i = 0; i < job->chain.nr_links; i++)
		if (job->homes || !may_run_here(ctx, &job->links[i].op))
			return tetra_backend_for(ctx, job->homes, backend);
	*backend = &tetra_builtin_backend;
	return 0;
}

bool tetra_backend_gives_way(struct tetrasec *ctx, const struct tetra_job *job)
{
	unsigned int number = job->links[job->chain.failed].op.number;

	if (job->homes || ctx->asked != TETRASEC_BACKEND_AUTO ||
	    !tetra_is_generator(number) || ctx->kernel_lacks & BIT_ULL(number))
		return false;
	ctx->kernel_lacks |= BIT_ULL(number);
	return true;
}

/* Keying a name has the kernel load the module that provides it, if it can. */
static void load_driver(struct tetrasec *ctx, const struct tetra_ksg *ksg)
{
	const struct tetrasec_key zeros = { .size = tetra_ksg_key_size(ksg) };
	const struct tetra_bulk bulk = {
		.name = ksg->name,
		.key = &zeros,
		.iv_size = TETRA_MODE_IV_SIZE,
	};
	const struct tetra_backend *backend;

	ctx->searched |= BIT_ULL(ksg->number);
	if (!tetra_backend_kernel(ctx, "an operator's generator", &backend))
		backend->bulk(ctx, &bulk);
}

bool tetra_backend_has_operators(struct tetrasec *ctx,
				 const struct tetra_ksg *ksg)
{
	bool allowed = tetra_is_allowed(ctx, ksg->number);
	char driver[TETRASEC_TEXT_SIZE];
	int err;

	if (!ksg->yields || ctx->asked == TETRASEC_BACKEND_BUILTIN)
		return false;
	err = tetra_find_driver(ctx, ksg->name, driver);
	if (err && !(allowed && ctx->searched & BIT_ULL(ksg->number))) {
		load_driver(ctx, ksg);
		err = tetra_find_driver(ctx, ksg->name, driver);
	}
	if (!err)
		return !tetra_ksg_is_driver(ksg, driver);
	/* With no list to go by, a caller who has not opted in can only mean theirs. */
	return !allowed && access("/proc/crypto", R_OK);
}
