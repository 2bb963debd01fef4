// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads fields from text. Only the layout knows whether 10 is hex or bits. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/commands/pdu-fields.h"

/* An element holds lists of lists. */
#define MAX_NESTING 3

/* Names are the same in either case, and with _ for -. */
static bool copy_name(char *dst, struct tetra_text name)
{
	size_t i;

	if (!name.len || name.len >= CLI_MAX_PDU_NAME)
		return false;
	for (i = 0; i < name.len; i++) {
		u8 c = name.start[i];

		if (!isalnum(c) && c != '-' && c != '_')
			return false;
		dst[i] = (char)(c == '_' ? '-' : tolower(c));
	}
	dst[i] = '\0';
	return true;
}

static bool add(struct cli_pdu_fields *fields, struct tetra_text name,
		struct tetra_text value, struct cli_why *why)
{
	char clean[CLI_MAX_PDU_NAME];

	if (!value.start || !copy_name(clean, cli_trim(name)))
		return cli_fail(why, "field %zu is not FIELD=VALUE",
				fields->count + !!*fields->pdu + 1);
	if (!strcmp(clean, "pdu")) {
		if (*fields->pdu)
			return cli_fail(why, "pdu is given twice");
		return copy_name(fields->pdu, cli_trim(value)) ||
		       cli_fail(why, "pdu: that is not the name of a PDU");
	}
	if (fields->count == TETRASEC_PDU_MAX_FIELDS)
		return cli_fail(why, "no PDU has more than %d fields",
				TETRASEC_PDU_MAX_FIELDS);
	memcpy(fields->names[fields->count], clean, sizeof(clean));
	fields->texts[fields->count++] = cli_trim(value);
	return true;
}

/* A line with one field may have spaces in its value. */
static bool add_line(struct cli_pdu_fields *fields, struct tetra_text line,
		     struct cli_why *why)
{
	struct tetra_text value = line, name = tetra_text_cut(&value, '=');

	if (!value.start || !memchr(value.start, '=', value.len))
		return add(fields, name, value, why);
	for (;;) {
		value = tetra_text_word(&line);
		if (!value.len)
			return true;
		name = tetra_text_cut(&value, '=');
		if (!add(fields, name, value, why))
			return false;
	}
}

static bool take(struct tetra_text *json, const char *mark)
{
	*json = cli_trim(*json);
	return cli_take_prefix(json, mark);
}

/* A string, in which no field has a quotation mark, or a whole number. */
static bool take_scalar(struct tetra_text *json, struct tetra_text *scalar)
{
	if (take(json, "\"")) {
		*scalar = tetra_text_cut(json, '"');
		return json->start;
	}
	*scalar = (struct tetra_text){ json->start, 0 };
	for (; json->len && isdigit((u8)*json->start);
	     json->start++, json->len--)
		scalar->len++;
	return scalar->len;
}

static bool bad_json(struct cli_why *why)
{
	return cli_fail(why, "not JSON of the form that decode prints");
}

/* An object, whose members may be lists of objects if its @depth allows. */
static bool add_object(struct cli_pdu_fields *fields, struct tetra_text *json,
		       int depth, struct cli_why *why)
{
	struct tetra_text name, value;

	if (!take(json, "{"))
		return bad_json(why);
	do {
		if (!take_scalar(json, &name) || !take(json, ":"))
			return bad_json(why);
		if (depth == MAX_NESTING || !take(json, "[")) {
			if (!take_scalar(json, &value))
				return bad_json(why);
			if (!add(fields, name, value, why))
				return false;
		} else if (!take(json, "]")) {
			do {
				if (!add_object(fields, json, depth + 1, why))
					return false;
			} while (take(json, ","));
			if (!take(json, "]"))
				return bad_json(why);
		}
	} while (take(json, ","));
	return take(json, "}") || bad_json(why);
}

bool cli_pdu_add_fields(struct cli_pdu_fields *fields, struct tetra_text text,
			struct cli_why *why)
{
	text = cli_trim(text);
	if (text.len && *text.start == '{')
		return add_object(fields, &text, 0, why) &&
		       (!cli_trim(text).len || bad_json(why));
	while (text.start) {
		struct tetra_text line = cli_trim(tetra_text_cut(&text, '\n'));

		if (line.len && !add_line(fields, line, why))
			return false;
	}
	return true;
}

/* As HEX/LENGTH, which can have an odd number of digits. */
static bool parse_hex(struct cli_pdu_fields *fields, struct tetra_text text,
		      size_t width, size_t *nr_bits)
{
	long digits = cli_count_hex(text, &fields->why);
	char spelt[TETRASEC_PDU_MAX_BITS];

	if (digits < 0)
		return false;
	if ((size_t)digits != width / 4)
		return cli_fail(&fields->why, "has %zu hex digits, not %ld",
				width / 4, digits);
	if (snprintf(spelt, sizeof(spelt), "%.*s/%zu", (int)text.len,
		     text.start, width) >= (int)sizeof(spelt))
		return cli_fail(&fields->why, "too many separators");
	return cli_parse_bits(cli_text(spelt), fields->bits, width, width,
			      nr_bits, &fields->why);
}

/* Some fields are wider than the 32 bits of cli_parse_number(). */
static bool parse_number(struct tetra_text text, u64 *number,
			 struct cli_why *why)
{
	const char *allowed = "0123456789";
	int base = 10;
	char digits[24];

	if (cli_take_prefix(&text, "0x")) {
		allowed = "0123456789abcdefABCDEF";
		base = 16;
	}
	snprintf(digits, sizeof(digits), "%.*s", (int)text.len, text.start);
	if (!text.len || strspn(digits, allowed) != text.len)
		return cli_fail(why, "not a decimal or 0x hex number");
	*number = strtoull(digits, NULL, base);
	return true;
}

void cli_pdu_spell_text(char *spelt, const u8 *text, size_t length)
{
	bool spaced = memchr(text, ' ', length);
	size_t i;

	for (i = 0; i < length; i++) {
		bool outer = !i || i == length - 1;
		u8 c = text[i];

		if (c < ' ' || c > '~' || c == '\\' || c == '"' ||
		    (c == ' ' && outer) || (c == '=' && spaced))
			spelt += sprintf(spelt, "\\x%02x", c);
		else
			*spelt++ = (char)c;
	}
	*spelt = '\0';
}

/* JSON doubles the backslash of an escape. */
static bool parse_text(struct cli_pdu_fields *fields, struct tetra_text text,
		       size_t width, size_t *nr_bits)
{
	size_t length;

	for (length = 0; text.len && length < sizeof(fields->bits); length++) {
		size_t used = 1;

		fields->bits[length] = *text.start;
		if (cli_take_prefix(&text, "\\x") ||
		    cli_take_prefix(&text, "\\\\x")) {
			used = 2;
			if (text.len < used ||
			    !cli_parse_hex((struct tetra_text){ text.start,
								used },
					   &fields->bits[length], 1, 1, NULL,
					   &fields->why))
				return cli_fail(&fields->why,
						"\\x needs two hex digits");
		}
		text.start += used;
		text.len -= used;
	}
	*nr_bits = 8 * length;
	if (text.len || *nr_bits != width)
		return cli_fail(&fields->why, "has %zu characters, not %zu",
				width / 8, length + text.len);
	return true;
}

static bool parse(struct cli_pdu_fields *fields, size_t index,
		  enum tetrasec_pdu_type type, size_t width,
		  struct tetrasec_pdu_value *value)
{
	struct tetra_text text = fields->texts[index];
	u32 mni;

	value->bits = type == TETRASEC_PDU_NUMBER ? NULL : fields->bits;
	if (type == TETRASEC_PDU_HEX)
		return parse_hex(fields, text, width, &value->nr_bits);
	if (type == TETRASEC_PDU_TEXT)
		return parse_text(fields, text, width, &value->nr_bits);
	if (type == TETRASEC_PDU_BITS)
		return !text.len ||
		       cli_parse_bits(text, fields->bits, 0,
				      TETRASEC_PDU_MAX_BITS, &value->nr_bits,
				      &fields->why);
	if (strcmp(value->name, "mni"))
		return parse_number(text, &value->number, &fields->why);
	if (!cli_parse_mni(text, &mni, &fields->why))
		return false;
	value->number = mni;
	return true;
}

static int convert(void *arg, size_t index, enum tetrasec_pdu_type type,
		   size_t width, struct tetrasec_pdu_value *value,
		   const char **why)
{
	struct cli_pdu_fields *fields = arg;

	*why = fields->why.text;
	return !parse(fields, index, type, width, value);
}

int cli_pdu_encode(struct tetrasec_pdu *pdu, const char *layout,
		   struct cli_pdu_fields *fields)
{
	struct tetrasec_pdu_value values[TETRASEC_PDU_MAX_FIELDS];
	size_t i;

	for (i = 0; i < fields->count; i++)
		values[i] =
			(struct tetrasec_pdu_value){ .name = fields->names[i] };
	return tetrasec_pdu_encode_with(pdu, layout,
					*fields->pdu ? fields->pdu : NULL,
					values, fields->count, convert, fields);
}
