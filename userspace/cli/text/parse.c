// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Hex, numbers and bits as people write them. Reading hex branches on where the
 * digits stand, but never on which digits they are.
 */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "cli/text/chunk.h"
#include "cli/text/parse.h"

/* In UTF-8: no-break, thin, zero-width and narrow spaces, and a BOM. */
static const char *const wide_spaces[] = {
	"\xc2\xa0",	"\xe2\x80\x89", "\xe2\x80\x8b",
	"\xe2\x80\xaf", "\xef\xbb\xbf",
};

bool cli_fail(struct cli_why *why, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(why->text, sizeof(why->text), format, args);
	va_end(args);
	return false;
}

static const char *plural(size_t count)
{
	return count == 1 ? "" : "s";
}

static bool fail_count(struct cli_why *why, const char *unit, size_t given,
		       size_t min, size_t max)
{
	if (min == max)
		return cli_fail(why, "%zu %s%s given, %zu needed", given, unit,
				plural(given), min);
	return cli_fail(why, "%zu %s%s given, %zu to %zu needed", given, unit,
			plural(given), min, max);
}

static void skip(struct tetra_text *text, size_t len)
{
	text->start += len;
	text->len -= len;
}

/* The length of the space that begins or ends @text, or 0. */
static size_t space_len(struct tetra_text text, bool at_end)
{
	size_t i;
	u8 c;

	if (!text.len)
		return 0;
	c = text.start[at_end ? text.len - 1 : 0];
	if (c < 0x80)
		return c == ' ' || (c >= '\t' && c <= '\r');
	for (i = 0; i < ARRAY_SIZE(wide_spaces); i++) {
		size_t len = strlen(wide_spaces[i]);

		if (len <= text.len &&
		    !memcmp(text.start + (at_end ? text.len - len : 0),
			    wide_spaces[i], len))
			return len;
	}
	return 0;
}

static void skip_spaces(struct tetra_text *text)
{
	size_t len;

	while ((len = space_len(*text, false)))
		skip(text, len);
}

struct tetra_text cli_trim(struct tetra_text text)
{
	size_t len;

	skip_spaces(&text);
	while ((len = space_len(text, true)))
		text.len -= len;
	return text;
}

bool cli_take_prefix(struct tetra_text *text, const char *prefix)
{
	size_t len = strlen(prefix);

	if (text->len < len || strncasecmp(text->start, prefix, len))
		return false;
	skip(text, len);
	return true;
}

bool cli_same_name(struct tetra_text text, const char *name)
{
	if (text.len != strlen(name))
		return false;
	for (; text.len; skip(&text, 1), name++)
		if (tolower((u8)*text.start) != tolower((u8)*name) &&
		    (*text.start != '_' || *name != '-'))
			return false;
	return true;
}

static bool is_hex(u8 c)
{
	return tetra_opaque((u8)(c - '0') < 10) |
	       tetra_opaque((u8)((c | 0x20) - 'a') < 6);
}

/* Takes the next run of digits, and what parts it from the last, off @text. */
static struct tetra_text take_group(struct tetra_text *text)
{
	struct tetra_text group;

	skip_spaces(text);
	if (text->len && (*text->start == ':' || *text->start == '-'))
		skip(text, 1);
	skip_spaces(text);
	if (text->len > 2 && (text->start[1] | 0x20) == 'x' &&
	    text->start[0] == '0' && is_hex(text->start[2]))
		skip(text, 2);

	group = (struct tetra_text){ text->start, 0 };
	while (group.len < text->len && is_hex(group.start[group.len]))
		group.len++;
	skip(text, group.len);
	return group;
}

long cli_count_hex(struct tetra_text text, struct cli_why *why)
{
	struct tetra_text rest = cli_trim(text);
	long digits = 0;

	/* A sign is no separator. */
	if (rest.len && is_hex(*rest.start)) {
		size_t len;

		while ((len = take_group(&rest).len))
			digits += len;
	}
	if (!rest.len)
		return digits;
	cli_fail(why, "not hex, at character %td", rest.start - text.start + 1);
	return -1;
}

/*
 * Packs @text, which is hex, into @size bytes, with zeros to fill. Returns
 * whether all the digits that did not fit were zeros.
 */
static bool pack_hex(struct tetra_text text, u8 *dst, size_t size)
{
	struct tetra_text group;
	u8 digit, spare = 0;
	char pair[2] = "00";
	size_t at = 0;

	memset(dst, 0, size);
	while ((group = take_group(&text)).len) {
		for (; group.len; skip(&group, 1), at++) {
			pair[at % 2] = *group.start;
			pair[!(at % 2)] = '0';
			tetra_from_hex(&digit, 1,
				       (struct tetra_text){ pair, 2 });
			if (at / 2 < size)
				dst[at / 2] |= digit;
			else
				spare |= digit;
		}
	}
	memzero_explicit(pair, sizeof(pair));
	memzero_explicit(&digit, sizeof(digit));
	return !spare;
}

bool cli_parse_hex(struct tetra_text text, u8 *dst, size_t min, size_t max,
		   size_t *size, struct cli_why *why)
{
	size_t bytes = max;

	/* Plain digits, as in most rows of a fleet file, take one pass. */
	if (cli_from_hex(dst, max, text)) {
		long digits = cli_count_hex(text, why);

		if (digits < 0)
			return false;
		if (digits % 2 && min != max)
			return cli_fail(why, "an odd number of hex digits, %ld",
					digits);
		if (digits % 2)
			return fail_count(why, "hex digit", digits, 2 * min,
					  2 * max);
		bytes = digits / 2;
		if (bytes < min || bytes > max)
			return fail_count(why, "byte", bytes, min, max);
		pack_hex(text, dst, max);
	}
	if (size)
		*size = bytes;
	return true;
}

bool cli_parse_number(struct tetra_text text, u32 min, u32 max, u32 *value,
		      struct cli_why *why)
{
	u32 number;

	if (tetra_text_number(cli_trim(text), 32, &number))
		return cli_fail(
			why, "not a number from %u to %u, in decimal or 0x hex",
			min, max);
	if (number < min || number > max)
		return cli_fail(why, "out of range, %u to %u", min, max);
	*value = number;
	return true;
}

static u32 largest(unsigned int bits)
{
	return BIT_ULL(bits) - 1;
}

bool cli_parse_mni(struct tetra_text text, u32 *value, struct cli_why *why)
{
	struct tetra_text head = tetra_text_cut(&text, '/');
	u32 mcc = 0, mnc = 0;

	if (!text.start)
		return cli_parse_number(head, 0,
					largest(CLI_MCC_BITS + CLI_MNC_BITS),
					value, why);
	if (!cli_parse_number(head, 0, largest(CLI_MCC_BITS), &mcc, why) ||
	    !cli_parse_number(text, 0, largest(CLI_MNC_BITS), &mnc, why))
		return cli_fail(
			why,
			"MCC/MNC needs an MCC of 0 to %u and an MNC of 0 to %u",
			largest(CLI_MCC_BITS), largest(CLI_MNC_BITS));
	*value = mcc << CLI_MNC_BITS | mnc;
	return true;
}

static bool parse_binary(struct tetra_text text, u8 *dst, size_t min,
			 size_t max, size_t *bits, struct cli_why *why)
{
	const char *start = text.start;
	size_t count = 0;

	for (skip_spaces(&text); text.len; skip_spaces(&text), count++) {
		u8 bit = *text.start - '0';

		if (bit > 1)
			return cli_fail(
				why,
				"character %td is not 0 or 1; hex is written HEX/LENGTH",
				text.start - start + 1);
		if (count < max && !(count % 8))
			dst[count / 8] = 0;
		if (count < max)
			dst[count / 8] |= bit << (7 - count % 8);
		skip(&text, 1);
	}
	if (count < min || count > max)
		return fail_count(why, "bit", count, min, max);
	*bits = count;
	return true;
}

bool cli_parse_bits(struct tetra_text text, u8 *dst, size_t min, size_t max,
		    size_t *bits, struct cli_why *why)
{
	struct tetra_text hex = tetra_text_cut(&text, '/');
	long digits;
	u32 length;

	if (!text.start)
		return parse_binary(hex, dst, min, max, bits, why);

	digits = cli_count_hex(hex, why);
	if (digits < 0)
		return false;
	if (tetra_text_number(cli_trim(text), 32, &length))
		return cli_fail(why, "the LENGTH of HEX/LENGTH is no number");
	if (length < min || length > max)
		return fail_count(why, "bit", length, min, max);
	if (length > 4 * (u64)digits)
		return cli_fail(why,
				"the length is %u bits, but the hex has %ld",
				length, 4 * digits);
	/* Hex that was aligned to the right would be read as other bits. */
	if (!pack_hex(hex, dst, (length + 7) / 8) ||
	    (length % 8 && (u8)(dst[length / 8] << length % 8)))
		return cli_fail(
			why,
			"the hex has a 1 after its first %u bits; fill it with zeros on the right",
			length);
	*bits = length;
	return true;
}

bool cli_parse_field(struct tetra_text text, enum tetra_field_id id, u8 *dst,
		     struct cli_why *why)
{
	const struct tetra_field *field = &tetra_fields[id];
	u32 value = 0;
	bool parsed;

	if (field->kind != TETRA_KIND_NUMBER)
		return cli_parse_hex(text, dst, field->size, field->size, NULL,
				     why);
	if (id == TETRA_MNI)
		parsed = cli_parse_mni(text, &value, why);
	else
		parsed = cli_parse_number(text, 0, largest(field->bits), &value,
					  why);
	if (!parsed)
		return false;
	tetra_put_be(dst, field->size, value);
	return true;
}

char *cli_to_decimal(char *to, u32 value)
{
	char digits[CLI_MAX_DIGITS], *first = digits + sizeof(digits);

	do {
		*--first = '0' + value % 10;
		value /= 10;
	} while (value);
	return mempcpy(to, first, digits + sizeof(digits) - first);
}
