// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The library on AF_ALG, beside cmac(aes) through libkcapi. Runs in a guest. */
#include <err.h>
#include <kcapi.h>
#include <tetrasec.h>

#include "cli/speed.h"

#define SECONDS 10
#define CMAC_SIZE 16

static int cmac(const struct speed_job *job, struct speed_state *s)
{
	return kcapi_md_digest(job->handle, s->buffer, TETRASEC_RAND_SIZE,
			       s->buffer, CMAC_SIZE) != CMAC_SIZE;
}

int main(void)
{
	static const struct speed_work work = { .name = "cmac-aes-kept-key",
						.step = cmac };
	static const u8 key[32];
	struct tetrasec *ctx = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	struct speed_jobs jobs = { 0 };
	const struct speed_job *failed;
	struct kcapi_handle *handle;

	if (!ctx)
		err(1, "no context");
	if (kcapi_md_init(&handle, "cmac(aes)", 0) ||
	    kcapi_md_setkey(handle, key, sizeof(key)))
		errx(1, "the kernel has no cmac(aes)");
	tetra_speed_add_library(&jobs, ctx, "libtetrasec");
	tetra_speed_add(&jobs, &work, "libkcapi")->handle = handle;

	failed = tetra_speed_measure(&jobs, SECONDS);
	if (failed)
		errx(1, "%s fails: %s", failed->work->name,
		     failed->handle == ctx ? tetrasec_error(ctx) : failed->by);
	tetra_speed_print(&jobs, false);
	kcapi_md_destroy(handle);
	tetrasec_free(ctx);
	return 0;
}
