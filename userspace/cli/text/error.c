// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Messages on standard error, and the exit status that goes with each. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <tetrasec.h>

#include "cli/text/error.h"

/* The shortest key has 20 hex digits, or 16 characters of base64. */
#define MAX_SHOWN_DIGITS 15

/* Stray characters among digits leave a key no less secret. */
#define MAX_SLIPS 2

/* A word of letters and digits, of which @digits are hex. */
struct word {
	size_t len, digits;
	bool has_decimal;
};

static struct word word_at(const char *text)
{
	struct word word = { 0 };

	for (; isalnum((u8)text[word.len]); word.len++) {
		word.digits += isxdigit((u8)text[word.len]) != 0;
		word.has_decimal |= isdigit((u8)text[word.len]) != 0;
	}
	return word;
}

/* "bad" and "added" are hex too, so such a word must be as long as the next. */
static bool is_group(struct word word, struct word neighbour)
{
	if (word.has_decimal)
		return word.len - word.digits <= MAX_SLIPS ||
		       word.digits > MAX_SHOWN_DIGITS;
	return word.len && word.len == word.digits &&
	       (word.len == neighbour.len || word.len > MAX_SHOWN_DIGITS / 2);
}

static size_t separator_len(const char *text)
{
	return strspn(text, " \t\r\n:-");
}

/* The length of the words at @text, if they could be a key in hex. */
static size_t hex_len(const char *text)
{
	struct word word = word_at(text), last;
	size_t digits = 0, len = 0, at = 0;

	last = word_at(text + word.len + separator_len(text + word.len));
	while (is_group(word, last)) {
		digits += word.digits;
		len = at + word.len;
		/* A message goes on after a colon and a space. */
		if (word.digits > MAX_SHOWN_DIGITS &&
		    !strncmp(text + len, ": ", 2))
			break;
		at = len + separator_len(text + len);
		last = word;
		word = word_at(text + at);
	}
	return digits > MAX_SHOWN_DIGITS ? len : 0;
}

/* Without its padding, base64 cannot be told from a path. */
static size_t base64_len(const char *text)
{
	size_t len = 0, padding;

	while (isalnum((u8)text[len]) || text[len] == '+' || text[len] == '/')
		len++;
	padding = strspn(text + len, "=");
	len += padding;
	if (!padding || len % 4 || len <= MAX_SHOWN_DIGITS ||
	    isalnum((u8)text[len]))
		return 0;
	return len;
}

int cli_error(enum cli_status status, const char *format, ...)
{
	static const char hidden[] = "[hidden]";
	char text[2048], *from = text, *to = text;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	while (*from) {
		size_t len = base64_len(from);

		if (!len)
			len = hex_len(from);
		if (len) {
			to = mempcpy(to, hidden, strlen(hidden));
			from += len;
		} else if (isalnum((u8)*from)) {
			len = word_at(from).len;
			to = (char *)memmove(to, from, len) + len;
			from += len;
		} else {
			*to++ = iscntrl((u8)*from) ? '?' : *from;
			from++;
		}
	}
	fprintf(stderr, "tetrasec: %.*s\n", (int)(to - text), text);
	tetrasec_wipe(text, sizeof(text));
	return status;
}

void cli_join(char *list, size_t size, const char *word, bool last)
{
	const char *separator = last ? " or " : ", ";
	size_t len = strlen(list);

	snprintf(list + len, size - len, "%s%s", len ? separator : "", word);
}

enum cli_status cli_status_of(int err)
{
	switch (-err) {
	case 0:
		return CLI_DONE;
	case EBADMSG:
		return CLI_MANIPULATED;
	case EINVAL:
	case EEXIST:
		return CLI_BAD_INPUT;
	case EKEYREJECTED:
	case ENOKEY:
	case EKEYEXPIRED:
	case EKEYREVOKED:
	case EACCES:
	case EDQUOT:
		return CLI_REFUSED;
	default:
		return CLI_UNAVAILABLE;
	}
}

int cli_unknown(const char *what, struct tetra_text word, const char *path)
{
	/* A long word could be a key, mistyped so that it is not hex. */
	if (!word.len || word.len >= 2 * TETRASEC_CK_SIZE - 1)
		return cli_error(CLI_BAD_INPUT, "unknown %s; see '%s --help'",
				 what, path);
	return cli_error(CLI_BAD_INPUT, "unknown %s %.*s; see '%s --help'",
			 what, (int)word.len, word.start, path);
}
