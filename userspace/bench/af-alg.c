// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The library on AF_ALG, beside cmac(aes) through libkcapi. Runs in a guest. */
#include <err.h>
#include <kcapi.h>
#include <tetrasec.h>

#include "cli/commands/speed/library.h"
#include "lib/backend/afalg/handle.h"

#define SECONDS 10

static int digest(const struct speed_job *job, struct speed_state *s)
{
	ssize_t size = kcapi_md_digestsize(job->handle);

	return kcapi_md_digest(job->handle, s->buffer, TETRASEC_RAND_SIZE,
			       s->buffer, size) != size;
}

/* The second tells the kernel's share of a call from the library's. */
static const struct speed_work hashes[] = {
	{ .name = "cmac-aes-kept-key", .step = digest, .data = "cmac(aes)" },
	{ .name = "ta15-kept-key", .step = digest, .data = "ta15(rijndael256)" },
};

static struct kcapi_handle *open_hash(const char *name)
{
	static const u8 key[32];
	struct kcapi_handle *handle;

	if (tetra_handle_open(&handle, "hash", name) ||
	    kcapi_md_setkey(handle, key, sizeof(key)))
		errx(1, "the kernel has no %s", name);
	return handle;
}

int main(void)
{
	struct tetrasec *ctx = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	struct speed_jobs jobs = { 0 };
	const struct speed_job *failed;
	struct kcapi_handle *handles[ARRAY_SIZE(hashes)];
	size_t i;

	if (!ctx)
		err(1, "no context");
	if (tetrasec_set_transport(ctx, TETRASEC_TRANSPORT_AFALG) ||
	    tetrasec_backend_in_use(ctx) < 0)
		errx(1, "%s", tetrasec_error(ctx));
	tetra_speed_add_library(&jobs, ctx, "libtetrasec");
	for (i = 0; i < ARRAY_SIZE(hashes); i++) {
		handles[i] = open_hash(hashes[i].data);
		tetra_speed_add(&jobs, &hashes[i], "libkcapi")->handle =
			handles[i];
	}

	failed = tetra_speed_measure(&jobs, SECONDS);
	if (failed)
		errx(1, "%s fails: %s", failed->work->name,
		     failed->handle == ctx ? tetrasec_error(ctx) : failed->by);
	tetra_speed_print(&jobs, false);
	for (i = 0; i < ARRAY_SIZE(hashes); i++)
		kcapi_md_destroy(handles[i]);
	tetrasec_free(ctx);
	return 0;
}
