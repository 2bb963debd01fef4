// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A context, its choices, and what it can say of the back end. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/backend/choose.h"
#include "lib/backend/job.h"
#include "lib/error.h"
#include "lib/run/invoke.h"

const char *tetrasec_version(void)
{
	return TETRASEC_VERSION;
}

/* One allocation, which is freed as the context. */
struct context_and_job {
	struct tetrasec ctx;
	struct tetra_job job;
};

struct tetrasec *tetrasec_new(enum tetrasec_backend backend)
{
	struct context_and_job *made;

	if ((unsigned int)backend > TETRASEC_BACKEND_BUILTIN) {
		errno = EINVAL;
		return NULL;
	}
	made = calloc(1, sizeof(*made));
	if (!made)
		return NULL;
	made->ctx.asked = backend;
	made->ctx.job = &made->job;
	tetra_backends_join();
	return &made->ctx;
}

void tetrasec_free(struct tetrasec *ctx)
{
	if (ctx)
		tetra_backends_leave(ctx);
	free(ctx);
}

void tetrasec_allow_tea1(struct tetrasec *ctx)
{
	ctx->opted_in |= TETRA_ALLOW(TEA1);
}

void tetrasec_allow_tea5(struct tetrasec *ctx)
{
	ctx->opted_in |= TETRA_ALLOW(TEA5);
}

int tetrasec_backend_in_use(struct tetrasec *ctx)
{
	const struct tetra_backend *backend;
	int err = tetra_backend_probed(ctx, &backend);

	if (err)
		return err;
	return (int)backend->kind;
}

int tetrasec_set_transport(struct tetrasec *ctx,
			   enum tetrasec_transport transport)
{
	if (tetra_check_range(ctx, "transport", transport, 0,
			      TETRASEC_TRANSPORT_DEVICE))
		return -EINVAL;
	ctx->transport = transport;
	ctx->kernel = NULL;
	ctx->for_bytes = NULL;
	tetra_backends_reset(ctx);
	return 0;
}

int tetrasec_transport_in_use(struct tetrasec *ctx)
{
	const struct tetra_backend *backend;
	int err = tetra_backend_kernel(ctx, "a transport", &backend);

	if (!err)
		err = backend->probe(ctx);
	if (err)
		return err;
	return (int)backend->transport;
}

int tetrasec_counter(struct tetrasec *ctx, const char *name, uint64_t *value)
{
	const struct tetra_backend *backend;
	unsigned int i = 0;
	int err;

	while (!tetra_text_is(tetra_text_of(name), tetra_counter_names[i]))
		if (++i == TETRA_NR_COUNTERS)
			return tetra_fail_unknown(ctx, "counter",
						  tetra_text_of(name));
	err = tetra_backend_kernel(ctx, "a counter", &backend);
	if (err)
		return err;
	return backend->counter(ctx, i, value);
}

const char *tetrasec_implementation_name(unsigned int index)
{
	const struct tetra_impl *const *impl;

	tetra_for_each_impl(impl)
		if ((*impl)->supported() && !index--)
			return (*impl)->name;
	return NULL;
}

/* Finds an implementation, and the back end that it is asked of. */
static int find_impl(struct tetrasec *ctx, const char *name,
		     const struct tetra_impl **found,
		     const struct tetra_backend **backend)
{
	const struct tetra_impl *const *impl;

	tetra_for_each_impl(impl) {
		*found = *impl;
		if (tetra_text_is(tetra_text_of(name), (*impl)->name))
			return tetra_backend_probed(ctx, backend);
	}
	tetra_fail_unknown(ctx, "implementation", tetra_text_of(name));
	return -ENOENT;
}

int tetrasec_implementation_failed(struct tetrasec *ctx, const char *name)
{
	const struct tetra_backend *backend;
	const struct tetra_impl *impl;
	int err = find_impl(ctx, name, &impl, &backend);

	if (err)
		return err;
	return backend->has_failed(ctx, impl);
}

static void pin(struct tetrasec *ctx, const struct tetra_impl *impl)
{
	ctx->pinned = impl;
	tetra_backends_reset(ctx);
}

int tetrasec_set_implementation(struct tetrasec *ctx, const char *name)
{
	const struct tetra_impl *impl, *before = ctx->pinned;
	const struct tetra_backend *backend;
	int err;

	if (!name) {
		pin(ctx, NULL);
		return 0;
	}
	err = find_impl(ctx, name, &impl, &backend);
	if (err)
		return err;
	pin(ctx, impl);
	err = backend->probe(ctx);
	if (err)
		pin(ctx, before);
	return err;
}

int tetrasec_driver(struct tetrasec *ctx, const char *algorithm,
		    char driver[TETRASEC_TEXT_SIZE])
{
	const struct tetra_alg *alg = tetra_find_alg(ctx, algorithm);
	const struct tetra_backend *backend;
	int err;

	if (!alg)
		return -EINVAL;
	if (!alg->cipher) {
		snprintf(driver, TETRASEC_TEXT_SIZE, "%s-generic", alg->name);
		return 0;
	}
	err = tetra_backend_probed(ctx, &backend);
	if (err)
		return err;
	return backend->driver(ctx, alg, driver);
}
