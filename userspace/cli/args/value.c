// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The values of options: on the command line, in a file or held by the kernel. */
#include <ctype.h>
#include <stdio.h>

#include "cli/args/file.h"
#include "cli/args/value.h"

/* A value on its way to a parser. @path is the file that it came from. */
struct value {
	const char *name, *path;
	struct tetra_text text;
	struct cli_why why;
	bool failed;
};

static bool is_operand(const char *name)
{
	return isupper((u8)*name);
}

static const char *argument(const struct cli *cli, const char *name)
{
	return is_operand(name) ? cli->operands[0] : cli_arg(cli, name);
}

const char *cli_held_name(const char *arg)
{
	struct tetra_text text = cli_text(arg ? arg : "");

	return cli_take_prefix(&text, "key:") ? text.start : NULL;
}

const char *cli_path(const char *arg)
{
	if (arg && *arg == '@')
		return arg + 1;
	return arg && !strcmp(arg, "-") ? arg : NULL;
}

static bool read_named(struct cli *cli, struct value *value, const char *name)
{
	return cli_read_file(cli, value->path, name, &value->text,
			     &value->why) &&
	       cli_pick_value(&value->text, name, &value->why);
}

/* Returns whether there is text to parse. Either way, finish() comes next. */
static bool fetch(struct cli *cli, const char *name, struct value *value)
{
	const char *arg = argument(cli, name);

	*value = (struct value){ .name = name };
	if (!arg)
		return false;
	value->text = cli_text(arg);
	value->path = cli_path(arg);
	if (cli_held_name(arg))
		value->failed = !cli_fail(&value->why, "cannot be a held key");
	else if (value->path)
		value->failed = !read_named(cli, value, name);
	return !value->failed;
}

static int finish(const struct value *value)
{
	const char *dashes = is_operand(value->name) ? "" : "--";

	if (!value->failed)
		return CLI_DONE;
	if (!value->path || !*value->path)
		return cli_error(CLI_BAD_INPUT, "%s%s: %s", dashes, value->name,
				 value->why.text);
	return cli_error(CLI_BAD_INPUT, "%s%s: %s (%s)", dashes, value->name,
			 value->why.text,
			 strcmp(value->path, "-") ? value->path :
						    "standard input");
}

int cli_hex(struct cli *cli, const char *name, u8 *dst, size_t min, size_t max,
	    size_t *size)
{
	struct value v;

	if (fetch(cli, name, &v))
		v.failed = !cli_parse_hex(v.text, dst, min, max, size, &v.why);
	return finish(&v);
}

int cli_number(struct cli *cli, const char *name, u32 min, u32 max, u32 *value)
{
	struct value v;

	if (fetch(cli, name, &v))
		v.failed = !cli_parse_number(v.text, min, max, value, &v.why);
	return finish(&v);
}

int cli_choice(struct cli *cli, const char *name, const char *const *words,
	       unsigned int *index)
{
	char list[CLI_MAX_WHY] = "";
	struct value v;
	unsigned int i;

	if (!fetch(cli, name, &v))
		return finish(&v);
	for (i = 0; words[i]; i++) {
		if (cli_same_name(v.text, words[i])) {
			*index = i;
			return CLI_DONE;
		}
		cli_join(list, sizeof(list), words[i], !words[i + 1]);
	}
	v.failed = !cli_fail(&v.why, "must be %s", list);
	return finish(&v);
}

int cli_bits(struct cli *cli, const char *name, u8 *dst, size_t min, size_t max,
	     size_t *bits)
{
	struct value v;

	if (fetch(cli, name, &v))
		v.failed = !cli_parse_bits(v.text, dst, min, max, bits, &v.why);
	return finish(&v);
}

int cli_field(struct cli *cli, enum tetra_field_id id, u8 *dst)
{
	struct value v;

	if (fetch(cli, tetra_fields[id].name, &v))
		v.failed = !cli_parse_field(v.text, id, dst, &v.why);
	return finish(&v);
}

int cli_key(struct cli *cli, const char *name, size_t min, size_t max,
	    struct tetrasec_key *key)
{
	const char *held = cli_held_name(argument(cli, name));
	size_t size = 0;
	struct value v;

	if (held)
		return cli_check(cli,
				 tetrasec_key_find(cli->ctx, 0, held, key));
	if (fetch(cli, name, &v)) {
		v.failed = !cli_parse_hex(v.text, key->bytes, min, max, &size,
					  &v.why);
		key->serial = 0;
		key->size = size;
	}
	return finish(&v);
}

static bool read_key_field(struct cli *cli, struct value *value,
			   enum tetra_field_id id, u8 *dst)
{
	return read_named(cli, value, tetra_fields[id].name) &&
	       cli_parse_field(value->text, id, dst, &value->why);
}

int cli_key_file(struct cli *cli, const char *path, enum tetra_field_id role,
		 struct tetrasec_key *key)
{
	const char *name = tetra_fields[role].name;
	struct value v = { .path = path };
	bool done = cli_read_file(cli, path, name, &v.text, &v.why);

	*key = (struct tetrasec_key){ .size = tetra_fields[role].size };
	if (done && cli_pick_value(&v.text, name, &v.why))
		done = cli_parse_field(v.text, role, key->bytes, &v.why);
	else
		/* TA13 prints the halves of a ks-pair on two lines. */
		done = done && role == TETRA_KS_PAIR &&
		       read_key_field(cli, &v, TETRA_KS, key->bytes) &&
		       read_key_field(cli, &v, TETRA_KS_PRIME,
				      key->bytes + TETRASEC_KS_SIZE);
	if (done)
		return CLI_DONE;
	return cli_error(CLI_BAD_INPUT, "%s: %s (%s)", name, v.why.text,
			 strcmp(path, "-") ? path : "standard input");
}

int cli_allow_generator(struct cli *cli, enum tetrasec_op number)
{
	const struct tetra_ksg *ksg = tetra_ksg_of(number);
	char option[16];

	if (!ksg || !ksg->caveat)
		return CLI_DONE;
	snprintf(option, sizeof(option), "allow-%s", ksg->word);
	if (!cli_arg(cli, option))
		return cli_error(
			CLI_UNAVAILABLE,
			"%s is off, because it %s; give --%s if your radios need it",
			ksg->title, ksg->caveat, option);
	if (number == TETRASEC_OP_TEA1)
		tetrasec_allow_tea1(cli->ctx);
	else
		tetrasec_allow_tea5(cli->ctx);
	return CLI_DONE;
}
