// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Words, hex and numbers. Splitting a text branches on where its separators
 * are, which is the same for every key; nothing depends on a digit of hex.
 */
#include "core/text.h"

bool tetra_text_is(struct tetra_text text, const char *word)
{
	return text.len == strlen(word) && !memcmp(text.start, word, text.len);
}

static struct tetra_text take(struct tetra_text *text, size_t len)
{
	struct tetra_text head = { text->start, len };

	text->start += len;
	text->len -= len;
	return head;
}

static bool is_space(char c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

struct tetra_text tetra_text_word(struct tetra_text *text)
{
	size_t len = 0;

	while (text->len && is_space(*text->start))
		take(text, 1);
	while (len < text->len && !is_space(text->start[len]))
		len++;
	return take(text, len);
}

struct tetra_text tetra_text_cut(struct tetra_text *text, char separator)
{
	struct tetra_text head;
	size_t len = 0;

	while (len < text->len && text->start[len] != separator)
		len++;
	head = take(text, len);
	if (text->len)
		take(text, 1);
	else
		text->start = NULL;
	return head;
}

/* All ones if @c lies from @low to @high, else zero. */
static u32 between(u32 c, u32 low, u32 high)
{
	return tetra_opaque(((c - low) | (high - c)) >> 31) - 1;
}

/* The value of a hex digit, or more than 15. */
static u32 digit_value(u8 c)
{
	u32 letter = between(c | 0x20, 'a', 'f');
	u32 decimal = between(c, '0', '9');

	return (decimal & (c - '0')) | (letter & ((c | 0x20) - 'a' + 10)) |
	       (~(letter | decimal) & 0x10);
}

int tetra_text_number(struct tetra_text text, unsigned int bits, u32 *value)
{
	unsigned int base = 10;
	u64 number = 0;
	size_t i;

	if (text.len > 2 && text.start[0] == '0' &&
	    (text.start[1] | 0x20) == 'x') {
		base = 16;
		take(&text, 2);
	}
	for (i = 0; i < text.len; i++) {
		u32 digit = digit_value(text.start[i]);

		number = number * base + digit;
		if (digit >= base || number >> bits)
			return -EINVAL;
	}
	*value = number;
	return text.len ? 0 : -EINVAL;
}

int tetra_from_hex(u8 *dst, size_t size, struct tetra_text text)
{
	u32 seen = 0;
	size_t i;

	if (text.len != 2 * size)
		return -EINVAL;
	for (i = 0; i < size; i++) {
		u32 high = digit_value(text.start[2 * i]);
		u32 low = digit_value(text.start[2 * i + 1]);

		dst[i] = high << 4 | low;
		seen |= high | low;
	}
	return -(int)tetra_opaque(seen >> 4) & -EINVAL;
}

void tetra_to_hex(char *dst, const u8 *src, size_t size)
{
	size_t i;

	for (i = 0; i < 2 * size; i++) {
		u32 digit = src[i / 2] >> (i % 2 ? 0 : 4) & 15;

		dst[i] = (char)('0' + digit +
				(between(digit, 10, 15) & ('a' - '0' - 10)));
	}
}
