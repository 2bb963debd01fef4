// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec key: keys that the kernel holds. */
#include <tetrasec/wrap.h>
#include <unistd.h>

#include "cli/commands/key/domain.h"
#include "cli/commands/key/hold.h"
#include "cli/commands/key/list.h"
#include "cli/commands/key/warn.h"

/* The shortest key, in hex digits. */
#define KEY_DIGITS (2L * TETRASEC_CK_SIZE)

static bool looks_like_key(const char *word)
{
	struct cli_why why;

	return cli_count_hex(cli_text(word), &why) >= KEY_DIGITS;
}

static int fail_exposed(void)
{
	return cli_error(
		CLI_BAD_INPUT,
		"key add takes the key from standard input or a file, never from the command line, which others can read");
}

/* Finds the role: --role ROLE, or an option such as --k2 with the file. */
static int find_role(struct cli *cli, enum tetra_field_id *role,
		     const char **path)
{
	const char *name = cli_arg(cli, "role");
	int id;

	for (id = TETRA_NO_FIELD + 1; id < TETRA_NR_FIELDS; id++) {
		const char *field = tetra_fields[id].name;
		/* --kek names the kek to enrol under. */
		const char *arg = id == TETRA_KEK ? NULL : cli_arg(cli, field);

		if (!arg && !(name && cli_same_name(cli_text(name), field)))
			continue;
		if (!tetra_is_role(id))
			return cli_unknown("role", cli_text(field),
					   "tetrasec key add");
		if (*role || (arg && *path))
			return cli_error(CLI_BAD_INPUT,
					 "give one role and one file");
		if (arg && !cli_path(arg))
			return fail_exposed();
		if (name && cli_same_name(cli_text(name), field))
			name = NULL;
		if (arg)
			*path = arg;
		*role = id;
	}
	if (name)
		return cli_unknown("role", cli_text(name), "tetrasec key add");
	if (!*role)
		return cli_error(
			CLI_BAD_INPUT,
			"--role is missing; see 'tetrasec key add --help'");
	return CLI_DONE;
}

static int import(struct cli *cli, enum tetra_field_id role, const char *path,
		  const struct tetrasec_hold *hold, struct tetrasec_key *key)
{
	const char *role_name = tetra_fields[role].name;
	struct tetrasec_key kek = {};
	int err, status;

	status = cli_key_file(cli, cli_path(path) ? cli_path(path) : path, role,
			      key);
	if (!status && cli_arg(cli, "kek"))
		status = cli_find_held(cli, cli_arg(cli, "kek"), &kek);
	if (status)
		return status;
	if (kek.serial)
		err = tetrasec_key_enrol(cli->ctx, &kek, role_name, key, key,
					 hold);
	else
		err = tetrasec_key_add(cli->ctx, role_name, key, key, hold);
	return cli_check(cli, err);
}

static int add(struct cli *cli)
{
	const char *name = cli_bare_name(cli->operands[0]);
	const char *path = cli->operands[1], *source = cli_arg(cli, "from");
	enum tetra_field_id role = TETRA_NO_FIELD;
	struct tetrasec_key key = {};
	struct cli_hold hold;
	int status;

	/* A name is public, in /proc/keys. */
	if (looks_like_key(name) ||
	    (path && looks_like_key(path) && access(path, F_OK)))
		return fail_exposed();
	if (find_role(cli, &role, &path) || cli_read_hold(cli, name, &hold))
		return CLI_BAD_INPUT;

	if (source && (role != TETRA_KEK || path || cli_arg(cli, "kek")))
		return cli_error(
			CLI_BAD_INPUT,
			"--from is for --role kek only, with no FILE and no --kek");

	if (source)
		status =
			cli_check(cli, tetrasec_kek_add_from(cli->ctx, source,
							     &key, &hold.hold));
	else
		status = import(cli, role, path ? path : "-", &hold.hold, &key);
	if (!status) {
		cli_warn_of_policy(cli, &key);
		cli_print_held(cli, &key);
	}
	tetrasec_wipe(&key, sizeof(key));
	return status;
}

static const struct tetra_alg *find_alg(const char *word)
{
	const struct tetra_alg *alg;

	tetra_for_each_alg(alg)
		if (cli_same_name(cli_text(word), alg->name))
			return alg;
	return NULL;
}

static int derive(struct cli *cli)
{
	/* The operands are taken in the other order too. */
	bool swapped = !find_alg(cli->operands[1]) &&
		       find_alg(cli->operands[0]);
	struct cli_inputs in = { .alg = find_alg(cli->operands[!swapped]) };
	const char *parent = cli_arg(cli, "parent");
	struct tetrasec_key key = {};
	struct cli_hold hold;
	int status;

	if (!in.alg)
		return cli_unknown("algorithm", cli_text(cli->operands[1]),
				   "tetrasec");
	status = cli_read_hold(cli, cli_bare_name(cli->operands[swapped]),
			       &hold);
	if (!status && parent)
		status = cli_find_held(cli, parent, &in.key);
	if (!status)
		status = cli_read_inputs(cli, &in);
	if (!status)
		status = cli_derive(cli, &in, &key, &hold.hold);
	if (!status)
		cli_print_held(cli, &key);
	tetrasec_wipe(&in, sizeof(in));
	return status;
}

static int withdraw(struct cli *cli)
{
	struct tetrasec_key key = {};
	int status = cli_find_held(cli, cli->operands[0], &key);
	s32 serial = key.serial;
	int err;

	if (status)
		return status;
	if (cli_arg(cli, "invalidate"))
		err = tetrasec_key_destroy(cli->ctx, &key);
	else
		err = tetrasec_key_revoke(cli->ctx, &key);
	if (err)
		return cli_check(cli, err);
	cli_put_string("name", cli_bare_name(cli->operands[0]));
	cli_put_number("serial", serial);
	cli_put_string("state", "revoked");
	return CLI_DONE;
}

static const struct cli_option add_options[] = {
	{ "role", "ROLE", "what the key is, such as k2", .flags = CLI_NEEDED },
	{ "kek", "NAME", .help = "enrol it under this kek" },
	{ "from", "TYPE:NAME",
	  .help = "take a kek from a trusted or encrypted key, which is destroyed" },
	{},
};

static const struct cli_option narrow_options[] = {
	{ "parent", "NAME", "the held key to narrow", .flags = CLI_REQUIRED },
	{},
};

static const struct cli_option generate_options[] = {
	{ "role", "ROLE", "what the key is, such as sckx",
	  .flags = CLI_REQUIRED },
	{ "kek", "NAME", "a kek that allows generate", .flags = CLI_REQUIRED },
	{},
};

static const struct cli_option wrap_options[] = {
	{ "label", "TEXT",
	  .help = "what the key is, which unwrap must be told too" },
	{},
};

static const struct cli_option unwrap_options[] = {
	{ "kek", "NAME", "the kek that wrapped it", .flags = CLI_REQUIRED },
	{ "wrapped", "VALUE", "the wrapped key", .flags = CLI_REQUIRED },
	{ "label", "TEXT", .help = "the label that it was wrapped with" },
	{},
};

static const struct cli_option rewrap_options[] = {
	{ "kek", "NAME", "the kek that wrapped it, which allows rewrap",
	  .flags = CLI_REQUIRED },
	{ "to", "NAME", "the new kek, which allows enrol",
	  .flags = CLI_REQUIRED },
	{ "wrapped", "VALUE", "the wrapped key", .flags = CLI_REQUIRED },
	{ "label", "TEXT",
	  .help = "the label that it was wrapped with, which stays" },
	{},
};

static const struct cli_option derive_options[] = {
	{ "parent", "NAME", .help = "the held key to derive from" },
	{},
};

static const struct cli_option revoke_options[] = {
	{ "invalidate", NULL,
	  .help = "free its quota now, and not in five minutes" },
	{},
};

static const struct cli_command verbs[] = {
	{
		.name = "add",
		.summary = "import a key from FILE, or from standard input",
		.operands = "NAME [FILE]",
		.notes =
			"The key is in hex. A ROLE is the name of an algorithm's key, such as k2, k,\n"
			"ksox, sckx, sck or ks-pair. '--k2 @FILE' is short for '--role k2 FILE'.\n"
			"By default a key may only authenticate, and releases nothing. Under a kek it\n"
			"gets that kek's policy, and --timeout fixes its expiry for good. A kek may also\n"
			"allow enrol, generate and rewrap.\n\n"
			"  tetrasec key add master --role k2 --allow ta42,ta54 --release dckx <k2.hex",
		.options = add_options,
		.shared_options = cli_hold_options,
		.takes_fields = true,
		.run = add,
	},
	{
		.name = "derive",
		.summary = "run an algorithm, and hold the key that it yields",
		.operands = "NAME ALGORITHM",
		.notes =
			"The fields are those of 'tetrasec ALGORITHM --help'. By default the new key\n"
			"gets all that the policies of its held parents share.\n" CLI_VALUE_NOTE
			"\n\n"
			"  tetrasec key derive session ta13 --k2 key:master --rs 40519fc7ad66e97804e0",
		.options = derive_options,
		.shared_options = cli_hold_options,
		.takes_fields = true,
		.run = derive,
	},
	{
		.name = "narrow",
		.summary = "hold the same key again, with fewer rights",
		.operands = "NAME",
		.notes =
			"What --allow or --release leaves unsaid stays as the parent has it.\n\n"
			"  tetrasec key narrow vault --parent admin --allow ta42,ta53",
		.options = narrow_options,
		.shared_options = cli_hold_options,
		.run = cli_key_narrow,
	},
	{
		.name = "generate",
		.summary =
			"make a random key under a kek, which nobody has seen",
		.operands = "NAME",
		.notes =
			"By default it gets the kek's policy. --timeout fixes its expiry for good.\n\n"
			"  tetrasec key generate sck --role sckx --kek admin --allow ta53",
		.options = generate_options,
		.shared_options = cli_hold_options,
		.run = cli_key_generate,
	},
	{
		.name = "wrap",
		.summary =
			"print a key in the form that can be stored, under its kek",
		.operands = "NAME",
		.notes =
			"  tetrasec key wrap radio --label 262/1001/7001 >radio.wrapped",
		.options = wrap_options,
		.run = cli_key_wrap,
	},
	{
		.name = "unwrap",
		.summary = "hold a wrapped key again",
		.operands = "NAME",
		.notes =
			"It gets what its stored policy and the kek's share. A wrong label, kek or bit\n"
			"gives the exit status 1.\n\n"
			"  tetrasec key unwrap radio --kek vault --label 262/1001/7001 --wrapped @radio.wrapped",
		.options = unwrap_options,
		.shared_options = cli_hold_options,
		.run = cli_key_unwrap,
	},
	{
		.name = "rewrap",
		.summary = "print a wrapped key under another kek",
		.options = rewrap_options,
		.run = cli_key_rewrap,
	},
	{
		.name = "list",
		.summary =
			"show the held keys and their policies, but never their bytes",
		.run = cli_list_held,
	},
	{
		.name = "revoke",
		.summary =
			"withdraw a key; all but a derived one stop what comes from them",
		.operands = "NAME",
		.options = revoke_options,
		.run = withdraw,
	},
	{
		.name = "zeroise",
		.summary =
			"wipe every held key of every user; needs CAP_SYS_ADMIN",
		.run = cli_key_zeroise,
	},
	{},
};

const struct cli_command cli_key_command = {
	.name = "key",
	.summary =
		"add, derive, wrap, list or revoke keys that the kernel holds",
	.verbs = verbs,
};
