// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A context, and its choice of back end and implementation. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/context.h"
#include "lib/kernel.h"

const char *tetrasec_version(void)
{
	return TETRASEC_VERSION;
}

struct tetrasec *tetrasec_new(enum tetrasec_backend backend)
{
	struct tetrasec *ctx;

	if ((unsigned int)backend > TETRASEC_BACKEND_BUILTIN) {
		errno = EINVAL;
		return NULL;
	}
	ctx = calloc(1, sizeof(*ctx));
	if (ctx)
		ctx->asked = ctx->running = backend;
	return ctx;
}

void tetrasec_free(struct tetrasec *ctx)
{
	if (ctx)
		tetra_sockets_free(ctx->sockets);
	free(ctx);
}

void tetrasec_allow_tea1(struct tetrasec *ctx)
{
	ctx->allow_tea1 = true;
}

int tetra_need_kernel(struct tetrasec *ctx, const char *what)
{
	if (ctx->asked != TETRASEC_BACKEND_BUILTIN)
		return 0;
	return tetra_fail(
		ctx, -EOPNOTSUPP,
		"%s needs the kernel; use the kernel or auto back end", what);
}

int tetrasec_backend_in_use(struct tetrasec *ctx)
{
	int err;

	if (ctx->running == TETRASEC_BACKEND_BUILTIN)
		return TETRASEC_BACKEND_BUILTIN;

	err = tetra_kernel_probe(ctx);
	if (!err)
		ctx->running = TETRASEC_BACKEND_KERNEL;
	else if (ctx->running == TETRASEC_BACKEND_AUTO &&
		 !tetra_is_shortage(err))
		ctx->running = TETRASEC_BACKEND_BUILTIN;
	else
		return err;
	return (int)ctx->running;
}

int tetra_backend_for(struct tetrasec *ctx, const struct tetrasec_key *key)
{
	if (key->serial)
		return tetra_need_kernel(ctx, "a held key") ?:
			       TETRASEC_BACKEND_KERNEL;
	return (int)ctx->running ?: tetrasec_backend_in_use(ctx);
}

int tetra_find_alg(struct tetrasec *ctx, const char *name,
		   const struct tetra_alg **alg)
{
	if (!name)
		ctx->named = NULL;
	else if (!ctx->named || strcmp(ctx->named->name, name))
		ctx->named = tetra_alg_find(name, strlen(name));
	*alg = ctx->named;
	if (*alg)
		return 0;
	tetra_fail_unknown(ctx, "algorithm", tetra_text_of(name));
	return -EINVAL;
}

const char *tetrasec_implementation_name(unsigned int index)
{
	const struct tetra_impl *const *impl;

	tetra_for_each_impl(impl)
		if ((*impl)->supported() && !index--)
			return (*impl)->name;
	return NULL;
}

/* An emulator may advertise instructions and then get them wrong. */
static int try_impl(const struct tetra_impl *impl)
{
	struct tetra_rijndael_scratch *scratch;
	bool passed;

	if (!impl->supported())
		return -ENOENT;
	scratch = malloc(sizeof(*scratch));
	if (!scratch)
		return -ENOMEM;
	passed = tetra_rijndael_selftest(impl, scratch);
	free(scratch);
	return passed ? 0 : -ENOENT;
}

int tetra_choose_impl(struct tetrasec *ctx)
{
	const struct tetra_impl *const *impl;

	if (ctx->impl)
		return 0;
	tetra_for_each_impl(impl) {
		int err;

		if (ctx->pinned && ctx->pinned != *impl)
			continue;
		err = try_impl(*impl);
		if (err == -ENOMEM)
			return tetra_fail_system(ctx, err, "test Rijndael");
		if (!err) {
			ctx->impl = *impl;
			return 0;
		}
	}
	return tetra_fail(
		ctx, -ENOENT,
		"the %s implementation does not work on this CPU; choose another",
		ctx->pinned ? ctx->pinned->name : "generic");
}

static void pin(struct tetrasec *ctx, const struct tetra_impl *impl)
{
	ctx->pinned = impl;
	ctx->impl = NULL;
	tetra_sockets_close(ctx->sockets);
}

int tetrasec_set_implementation(struct tetrasec *ctx, const char *name)
{
	const struct tetra_impl *before = ctx->pinned;
	const struct tetra_impl *const *impl;
	int backend, err;

	if (!name) {
		pin(ctx, NULL);
		return 0;
	}
	tetra_for_each_impl(impl)
		if (!strcmp((*impl)->name, name))
			break;
	if (!*impl) {
		tetra_fail_unknown(ctx, "implementation", tetra_text_of(name));
		return -ENOENT;
	}

	backend = tetrasec_backend_in_use(ctx);
	if (backend < 0)
		return backend;
	pin(ctx, *impl);
	err = backend == TETRASEC_BACKEND_KERNEL ? tetra_kernel_probe(ctx) :
						   tetra_choose_impl(ctx);
	if (err)
		pin(ctx, before);
	return err;
}

int tetrasec_driver(struct tetrasec *ctx, const char *algorithm,
		    char driver[TETRASEC_TEXT_SIZE])
{
	const struct tetra_impl *impl = &tetra_impl_generic;
	const struct tetra_alg *alg;
	int ret = tetra_find_alg(ctx, algorithm, &alg);

	if (ret)
		return ret;
	if (!alg->cipher) {
		snprintf(driver, TETRASEC_TEXT_SIZE, "%s-generic", alg->name);
		return 0;
	}

	ret = tetrasec_backend_in_use(ctx);
	if (ret < 0)
		return ret;
	if (ret == TETRASEC_BACKEND_KERNEL)
		return tetra_kernel_driver(ctx, alg, driver);
	if (tetra_is_rijndael(alg->cipher)) {
		ret = tetra_choose_impl(ctx);
		if (ret)
			return ret;
		impl = ctx->impl;
	}
	tetra_template_name(driver, alg, impl);
	return 0;
}
