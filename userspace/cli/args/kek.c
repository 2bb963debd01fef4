// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds a kek, or holds one in this process. */
#include <stdio.h>

#include "cli/args/kek.h"
#include "cli/args/value.h"
#include "core/alg/ksg.h"

bool cli_kek_is_in_process(const struct cli *cli, const char *option)
{
	return cli_path(cli_arg(cli, option));
}

static void append(char list[TETRASEC_TEXT_SIZE], const char *word)
{
	size_t len = strlen(list);

	snprintf(list + len, TETRASEC_TEXT_SIZE - len, "%s%s", len ? "," : "",
		 word);
}

static const char *allow_all(char list[TETRASEC_TEXT_SIZE])
{
	const struct tetra_alg *alg;
	const struct tetra_ksg *ksg;

	strcpy(list, "enrol,generate,rewrap");
	/* No policy lets a generator's key out. */
	tetra_for_each_alg(alg)
		if (*alg->digest.fields != TETRA_ECK)
			append(list, alg->name);
	tetra_for_each_ksg(ksg)
		append(list, ksg->name);
	return list;
}

static const char *release_all(char list[TETRASEC_TEXT_SIZE])
{
	int id;

	*list = 0;
	for (id = TETRA_NO_FIELD + 1; id < TETRA_NR_FIELDS; id++)
		if (tetra_is_role(id) && id != TETRA_KEK)
			append(list, tetra_fields[id].name);
	return list;
}

int cli_read_kek(struct cli *cli, const char *option, struct tetrasec_key *kek)
{
	const char *arg = cli_arg(cli, option), *path = cli_path(arg);
	char all_allowed[TETRASEC_TEXT_SIZE], all_released[TETRASEC_TEXT_SIZE];
	struct tetrasec_hold hold = {
		.allow = allow_all(all_allowed),
		.release = release_all(all_released),
		.flags = TETRASEC_HOLD_IN_PROCESS,
	};
	int status;

	if (!path)
		return cli_check(
			cli, tetrasec_key_find(cli->ctx, 0,
					       cli_held_name(arg) ?: arg, kek));
	status = cli_key_file(cli, path, TETRA_KEK, kek);
	if (!status)
		status = cli_check(cli, tetrasec_key_add(cli->ctx, "kek", kek,
							 kek, &hold));
	if (status)
		tetrasec_wipe(kek, sizeof(*kek));
	return status;
}
