// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec list: the algorithms, the generators and the roles of held keys. */
#include <stdio.h>

#include "cli/cli.h"
#include "core/alg/ksg.h"

static void print_part(const char *name, const struct tetra_part *part)
{
	char text[128] = "";
	int len = 0;
	const u8 *id;

	tetra_for_each_field(id, part)
		len += snprintf(text + len, sizeof(text) - len, "%s%s:%u",
				len ? "," : "", tetra_fields[*id].name,
				tetra_fields[*id].size);
	cli_put_string(name, text);
}

static int list(struct cli *cli)
{
	const struct tetra_alg *alg;
	const struct tetra_ksg *ksg;
	int id;

	cli_begin_list("algorithms");
	tetra_for_each_alg(alg) {
		cli_begin_item();
		cli_put_string("name", alg->name);
		cli_put_string("cipher",
			       tetra_ciphers[alg->cipher].name ?: "none");
		print_part("key", &alg->key);
		print_part("message", &alg->message);
		print_part("digest", &alg->digest);
		cli_end_item();
	}
	cli_end_list();

	cli_begin_list("generators");
	tetra_for_each_ksg(ksg) {
		cli_begin_item();
		cli_put_string("name", ksg->name);
		cli_put_string("key",
			       tetra_ksg_is_set_b(ksg) ? "ckx:24" : "eck:10");
		cli_put_bool("opt-in", ksg->caveat);
		cli_end_item();
	}
	cli_end_list();

	cli_begin_list("roles");
	for (id = TETRA_NO_FIELD + 1; id < TETRA_NR_FIELDS; id++) {
		if (!tetra_is_role(id))
			continue;
		cli_begin_item();
		cli_put_string("role", tetra_fields[id].name);
		cli_put_number("size", tetra_fields[id].size);
		cli_end_item();
	}
	cli_end_list();
	return CLI_DONE;
}

const struct cli_command cli_list_command = {
	.name = "list",
	.summary =
		"show the algorithms, generators and roles, with sizes in bytes",
	.run = list,
};
