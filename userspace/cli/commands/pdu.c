// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec pdu: bits to fields, and fields to bits. */
#include "cli/cli.h"
#include "cli/commands/pdu-fields.h"

static int choose_layout(struct cli *cli, const char **layout)
{
	const char *name = cli_arg(cli, "layout");
	bool down = cli_arg(cli, "down"), up = cli_arg(cli, "up");
	unsigned int i;

	if (!!name + down + up != 1)
		return cli_error(CLI_BAD_INPUT,
				 "give one of --down, --up and --layout");
	if (!name)
		name = down ? "down" : "up";
	for (i = 0; (*layout = tetrasec_pdu_layout_name(i)); i++)
		if (!strcmp(*layout, name))
			return CLI_DONE;
	return cli_error(
		CLI_BAD_INPUT,
		"--layout: no such layout; see 'tetrasec pdu layouts'");
}

static void put_field(const struct tetrasec_pdu_field *field)
{
	char text[TETRASEC_PDU_MAX_BITS / 2 + 1];

	switch (field->type) {
	case TETRASEC_PDU_NUMBER:
		cli_put_number(field->name, field->number);
		break;
	case TETRASEC_PDU_BITS:
		cli_put_bits(field->name, field->bits, field->nr_bits);
		break;
	case TETRASEC_PDU_TEXT:
		cli_pdu_spell_text(text, field->bits, field->nr_bits / 8);
		cli_put_string(field->name, text);
		break;
	default:
		/* A TEI has an odd number of digits. */
		tetra_to_hex(text, field->bits, (field->nr_bits + 7) / 8);
		text[field->nr_bits / 4] = '\0';
		cli_put_string(field->name, text);
	}
}

/* One repetition of a list, or with no @list none. */
struct place {
	const char *list;
	unsigned int index;
};

static struct place place_of(const struct tetrasec_pdu *pdu,
			     const struct tetrasec_pdu_field *field,
			     unsigned int depth)
{
	struct place place = { 0 };

	if (field)
		place.list = tetrasec_pdu_list(pdu, field, depth, &place.index);
	return place;
}

/*
 * JSON has no repeated names, so there each repetition is an object in a list.
 * This closes those that only @last is in, and opens those that only @next is.
 */
static void nest(const struct tetrasec_pdu *pdu,
		 const struct tetrasec_pdu_field *last,
		 const struct tetrasec_pdu_field *next)
{
	unsigned int shared, depth;
	struct place from, to;

	for (shared = 0;; shared++) {
		from = place_of(pdu, last, shared);
		to = place_of(pdu, next, shared);
		if (!from.list || from.list != to.list ||
		    from.index != to.index)
			break;
	}
	for (depth = shared; place_of(pdu, last, depth).list; depth++) {
		cli_end_item();
		if (place_of(pdu, last, depth + 1).list || from.list != to.list)
			cli_end_list();
	}
	for (depth = shared; place_of(pdu, next, depth).list; depth++) {
		if (depth > shared || from.list != to.list)
			cli_begin_list(place_of(pdu, next, depth).list);
		cli_begin_item();
	}
}

static int decode_with(struct cli *cli, const char *layout,
		       struct tetrasec_pdu *pdu)
{
	const struct tetrasec_pdu_field *last = NULL, *field;
	u8 bits[(CLI_MAX_BITS + 7) / 8];
	size_t i, nr_bits = 0;
	int status = cli_bits(cli, "BITS", bits, 0, CLI_MAX_BITS, &nr_bits);

	if (status)
		return status;
	if (tetrasec_pdu_decode(pdu, layout, bits, nr_bits))
		return cli_error(CLI_BAD_INPUT, "%s", tetrasec_pdu_error(pdu));

	cli_put_string("pdu", tetrasec_pdu_name(pdu));
	for (i = 0; (field = tetrasec_pdu_field(pdu, NULL, i)); i++) {
		if (cli->json)
			nest(pdu, last, field);
		put_field(field);
		last = field;
	}
	if (cli->json)
		nest(pdu, last, NULL);
	return CLI_DONE;
}

static int gather(struct cli *cli, const char *operand,
		  struct cli_pdu_fields *fields)
{
	struct tetra_text text = cli_text(operand);
	const char *path = cli_path(operand);
	struct cli_why why;

	if ((!path || cli_read_file(cli, path, "fields", &text, &why)) &&
	    cli_pdu_add_fields(fields, text, &why))
		return CLI_DONE;
	if (!path)
		return cli_error(CLI_BAD_INPUT, "%s", why.text);
	return cli_error(CLI_BAD_INPUT, "%s: %s",
			 strcmp(path, "-") ? path : "standard input", why.text);
}

static int encode_with(struct cli *cli, const char *layout,
		       struct tetrasec_pdu *pdu)
{
	struct cli_pdu_fields fields = { 0 };
	int status = CLI_DONE;
	size_t i, nr_bits;
	const u8 *bits;

	if (!cli->operands[0])
		status = gather(cli, "-", &fields);
	for (i = 0; !status && i < CLI_MAX_OPERANDS && cli->operands[i]; i++)
		status = gather(cli, cli->operands[i], &fields);
	if (status)
		return status;
	if (cli_pdu_encode(pdu, layout, &fields))
		return cli_error(CLI_BAD_INPUT, "%s", tetrasec_pdu_error(pdu));
	bits = tetrasec_pdu_bits(pdu, &nr_bits);
	cli_put_bits("bits", bits, nr_bits);
	return CLI_DONE;
}

static int run(struct cli *cli, typeof(decode_with) *verb)
{
	const char *layout = NULL;
	struct tetrasec_pdu *pdu;
	int status = choose_layout(cli, &layout);

	if (status)
		return status;
	if (tetrasec_pdu_new(&pdu))
		return cli_error(CLI_UNAVAILABLE, "out of memory");
	status = verb(cli, layout, pdu);
	tetrasec_pdu_free(pdu);
	return status;
}

static int decode(struct cli *cli)
{
	return run(cli, decode_with);
}

static int encode(struct cli *cli)
{
	return run(cli, encode_with);
}

static int list_layouts(struct cli *cli)
{
	unsigned int i;

	cli_begin_list("layouts");
	for (i = 0; tetrasec_pdu_layout_name(i); i++) {
		cli_begin_item();
		cli_put_string("name", tetrasec_pdu_layout_name(i));
		cli_put_string("purpose", tetrasec_pdu_layout_purpose(i));
		cli_end_item();
	}
	cli_end_list();
	return CLI_DONE;
}

static const struct cli_option options[] = {
	{ .name = "down", .help = "an MM PDU from the network" },
	{ .name = "up", .help = "an MM PDU from the mobile" },
	{ .name = "layout",
	  .arg = "NAME",
	  .help = "an element, or a PDU of packet data or direct mode" },
	{ 0 },
};

static const struct cli_command verbs[] = {
	{
		.name = "decode",
		.summary = "print the fields of a PDU",
		.operands = "BITS",
		.notes = CLI_BITS_NOTE
		"\nAn MM PDU starts at its PDU type, and ends with its last bit.",
		.options = options,
		.run = decode,
	},
	{
		.name = "encode",
		.summary = "print the bits of a PDU",
		.operands = "[FIELD=VALUE...]",
		.notes =
			"The fields are those that decode prints; pdu=NAME stands for the types.\n"
			"They may come from @FILE, or by default standard input, as lines or JSON.",
		.options = options,
		.run = encode,
	},
	{
		.name = "layouts",
		.summary = "list the names that --layout takes",
		.run = list_layouts,
	},
	{ 0 },
};

const struct cli_command cli_pdu_command = {
	.name = "pdu",
	.summary = "decode or encode a PDU",
	.verbs = verbs,
};
