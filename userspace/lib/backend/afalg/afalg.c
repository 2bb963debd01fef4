// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of this back end, and what it learns of the module from sysfs. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/backend/afalg/add.h"
#include "lib/backend/afalg/afalg.h"
#include "lib/backend/afalg/diagnose.h"
#include "lib/backend/afalg/keyring.h"
#include "lib/backend/afalg/sockets.h"
#include "lib/backend/afalg/steps.h"
#include "lib/error.h"

#define SYSFS "/sys/class/misc/tetrasec/"
#define LINE_SIZE 128

/* A digest with no key only opens the template. */
static int probe(struct tetrasec *ctx)
{
	int err = tetra_sockets_digest(ctx, TETRA_ALG(ta13), NULL, NULL, NULL);

	if (err)
		return err;
	return tetra_check_skcipher(ctx);
}

static int name_driver(struct tetrasec *ctx, const struct tetra_alg *alg,
		       char driver[TETRASEC_TEXT_SIZE])
{
	int err = tetra_sockets_digest(ctx, alg, NULL, NULL, NULL);
	char name[TETRA_NAME_SIZE];

	if (err)
		return err;
	tetra_template_name(name, alg, ctx->pinned);
	return tetra_find_driver(ctx, name, driver);
}

static bool read_line(const char *name, char line[LINE_SIZE])
{
	FILE *file;
	bool got;

	snprintf(line, LINE_SIZE, SYSFS "%s", name);
	file = fopen(line, "re");
	if (!file)
		return false;
	got = fgets(line, LINE_SIZE, file);
	fclose(file);
	return got;
}

static int has_failed(struct tetrasec *ctx, const struct tetra_impl *impl)
{
	char line[LINE_SIZE];

	return read_line("failed", line) && tetra_is_listed(impl, line);
}

static int read_counter(struct tetrasec *ctx, unsigned int index, u64 *value)
{
	char line[LINE_SIZE];

	if (!read_line(tetra_counter_names[index], line))
		return tetra_fail(ctx, -ENOENT, "cannot read " SYSFS "%s",
				  tetra_counter_names[index]);
	*value = strtoull(line, NULL, 10);
	return 0;
}

const struct tetra_backend tetra_afalg_backend = {
	.kind = TETRASEC_BACKEND_KERNEL,
	.transport = TETRASEC_TRANSPORT_AFALG,
	/* libkcapi would cut a text at 64 KiB, in the middle of a 28-byte block. */
	.max_text = (size_t)RIJNDAEL224_BLOCK_SIZE * 2048,
	.probe = probe,
	.run = tetra_steps_run,
	.bulk = tetra_sockets_crypt,
	.driver = name_driver,
	.has_failed = has_failed,
	.inspect = tetra_keyring_inspect,
	.end = tetra_keyring_end,
	.find = tetra_keyring_find,
	.list = tetra_keyring_list,
	.zeroise = tetra_add_zeroise,
	.counter = read_counter,
};
