// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How a new key is to be held: its policy, its lifetime and its keyring. */
#include <linux/keyctl.h>
#include <stdio.h>

#include "cli/commands/key/hold.h"
#include "core/alg/ksg.h"

const struct cli_option cli_hold_options[] = {
	{ "allow", "LIST",
	  "what may run besides authentication, as ta42,tetra-tea2",
	  .flags = CLI_REPEATED },
	{ "release", "LIST", "the roles that may be read, as dckx,sckx",
	  .flags = CLI_REPEATED },
	{ "timeout", "TIME",
	  .help = "expire after TIME seconds, or as in 15m, 12h or 30d" },
	{ "keyring", "RING",
	  .help = "@s (the session's, and the default), @u or a serial" },
	{ "replace", NULL, .help = "take the place of a key of the same name" },
	{},
};

const char *cli_bare_name(const char *word)
{
	const char *name = cli_held_name(word);

	return name ? name : word;
}

int cli_find_held(struct cli *cli, const char *word, struct tetrasec_key *key)
{
	if (*word == '@' || !strcmp(word, "-"))
		return cli_error(
			CLI_BAD_INPUT,
			"a held key's name is needed here, and not a file; add the key first, or write key:NAME");
	return cli_check(cli, tetrasec_key_find(cli->ctx, 0,
						cli_bare_name(word), key));
}

enum tetra_field_id cli_find_role(struct tetra_text word)
{
	int id;

	for (id = TETRA_NO_FIELD + 1; tetra_is_role(id); id++)
		if (cli_same_name(word, tetra_fields[id].name))
			return id;
	return TETRA_NO_FIELD;
}

bool cli_is_listed(const char *list, const char *word)
{
	struct tetra_text rest = cli_text(list);

	while (rest.start)
		if (tetra_text_is(tetra_text_cut(&rest, ','), word))
			return true;
	return false;
}

/* This and the next give the name that the library knows @word by, or NULL. */
static const char *spell_role(struct tetra_text word)
{
	return tetra_fields[cli_find_role(word)].name;
}

/* A generator's name may be written without its "tetra-". */
static const char *spell_allowed(struct tetra_text word)
{
	static const char *const permissions[] = { "enrol", "generate",
						   "rewrap" };
	const struct tetra_alg *alg;
	const struct tetra_ksg *ksg;
	size_t i;

	tetra_for_each_alg(alg)
		if (tetra_held_ops & BIT_ULL(alg->number) &&
		    cli_same_name(word, alg->name))
			return alg->name;
	tetra_for_each_ksg(ksg)
		if (cli_same_name(word, ksg->name) ||
		    cli_same_name(word, ksg->word))
			return ksg->name;
	for (i = 0; i < ARRAY_SIZE(permissions); i++)
		if (cli_same_name(word, permissions[i]))
			return permissions[i];
	return NULL;
}

/* Joins the lists of every --@option, whose words commas or spaces part. */
static int read_set(struct cli *cli, const char *option, const char *what,
		    const char *(*spell)(struct tetra_text word),
		    char set[TETRASEC_TEXT_SIZE])
{
	const char *list;
	size_t nth;

	*set = '\0';
	for (nth = 0; (list = cli_nth_arg(cli, option, nth)); nth++) {
		while (*(list += strspn(list, ", "))) {
			struct tetra_text word = { list, strcspn(list, ", ") };
			const char *name = spell(word);
			size_t len = strlen(set);

			if (!name)
				return cli_unknown(what, word, "tetrasec");
			if (!cli_is_listed(set, name))
				snprintf(set + len, TETRASEC_TEXT_SIZE - len,
					 "%s%s", len ? "," : "", name);
			list += word.len;
		}
	}
	return CLI_DONE;
}

static int read_timeout(struct cli *cli, u32 *timeout)
{
	static const char units[] = "smhdw";
	static const u32 seconds[] = { 1, 60, 3600, 86400, 604800 };
	const char *arg = cli_arg(cli, "timeout"), *unit = NULL;
	struct tetra_text text;
	struct cli_why why;
	u32 scale, count;

	if (!arg)
		return CLI_DONE;
	text = cli_trim(cli_text(arg));
	/* The d of 0x1d is a digit. */
	if (text.len && !strpbrk(arg, "xX"))
		unit = strchr(units, text.start[text.len - 1]);
	scale = unit ? seconds[unit - units] : 1;
	text.len -= !!unit;
	if (!cli_parse_number(text, 1, INT32_MAX / scale, &count, &why))
		return cli_error(
			CLI_BAD_INPUT,
			"--timeout: give 1 to %d seconds, or a time such as 15m, 12h or 30d",
			INT32_MAX);
	*timeout = count * scale;
	return CLI_DONE;
}

/* A keyring that ends with this process would be of no use. */
static int read_keyring(struct cli *cli, s32 *keyring)
{
	const char *arg = cli_arg(cli, "keyring");
	struct cli_why why;
	u32 serial;

	if (!arg || !strcmp(arg, "@s"))
		*keyring = 0;
	else if (!strcmp(arg, "@u"))
		*keyring = KEY_SPEC_USER_KEYRING;
	else if (cli_parse_number(cli_text(arg), 1, INT32_MAX, &serial, &why))
		*keyring = (s32)serial;
	else
		return cli_error(CLI_BAD_INPUT,
				 "--keyring: must be @s, @u or a serial");
	return CLI_DONE;
}

int cli_read_hold(struct cli *cli, const char *name, struct cli_hold *hold)
{
	if (read_set(cli, "allow", "algorithm to allow", spell_allowed,
		     hold->allow) ||
	    read_set(cli, "release", "role to release", spell_role,
		     hold->release))
		return CLI_BAD_INPUT;
	hold->hold = (struct tetrasec_hold){
		.name = name,
		.allow = cli_arg(cli, "allow") ? hold->allow : NULL,
		.release = cli_arg(cli, "release") ? hold->release : NULL,
		.flags = cli_arg(cli, "replace") ? TETRASEC_HOLD_REPLACE : 0,
	};
	if (read_timeout(cli, &hold->hold.timeout))
		return CLI_BAD_INPUT;
	return read_keyring(cli, &hold->hold.keyring);
}
