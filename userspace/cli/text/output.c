// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Results on standard output, as NAME=VALUE or as JSON. */
#include <inttypes.h>
#include <stdio.h>
#include <tetrasec.h>

#include "cli/text/error.h"
#include "cli/text/output.h"

static struct output {
	bool json;
	/* Whether the outermost JSON object has been opened. */
	bool begun;
	bool in_item;
	/* Whether a separator is due before the next value. */
	bool follows;
} out;

static void begin_value(const char *name)
{
	if (!out.json) {
		if (out.in_item && out.follows)
			putchar(' ');
		printf("%s=", name);
		return;
	}
	if (!out.begun)
		putchar('{');
	if (out.follows)
		putchar(',');
	printf("\"%s\":", name);
	out.begun = true;
}

static void end_value(void)
{
	if (!out.json && !out.in_item)
		putchar('\n');
	out.follows = true;
}

static void quote_if(bool wanted)
{
	if (wanted)
		putchar('"');
}

void cli_put_hex(const char *name, const u8 *bytes, size_t size)
{
	char pair[2];

	begin_value(name);
	quote_if(out.json);
	for (; size; size--) {
		tetra_to_hex(pair, bytes++, 1);
		fwrite(pair, 1, sizeof(pair), stdout);
	}
	tetrasec_wipe(pair, sizeof(pair));
	quote_if(out.json);
	end_value();
}

void cli_put_bits(const char *name, const u8 *packed, size_t bits)
{
	size_t i;

	begin_value(name);
	quote_if(out.json);
	for (i = 0; i < bits; i++)
		putchar('0' + (packed[i / 8] >> (7 - i % 8) & 1));
	quote_if(out.json);
	end_value();
}

void cli_put_number(const char *name, u64 value)
{
	begin_value(name);
	printf("%" PRIu64, value);
	end_value();
}

void cli_put_real(const char *name, double value, int decimals)
{
	begin_value(name);
	printf("%.*f", decimals, value);
	end_value();
}

void cli_put_bool(const char *name, bool value)
{
	begin_value(name);
	fputs(value ? "true" : "false", stdout);
	end_value();
}

/* The length of the printable character at @s in UTF-8, or 0 if it is none. */
static size_t printable_len(const u8 *s)
{
	static const u32 least[] = { [2] = 0xa0, 0x800, 0x10000 };
	size_t i, len;
	u32 code;

	if (*s < 0xc0)
		return *s >= ' ' && *s <= '~';
	if (*s < 0xe0)
		len = 2;
	else if (*s < 0xf0)
		len = 3;
	else
		len = 4;
	code = *s & (0xff >> len);
	for (i = 1; i < len; i++) {
		if ((s[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (s[i] & 0x3f);
	}
	if (code < least[len] || code > 0x10ffff ||
	    (code >= 0xd800 && code < 0xe000))
		return 0;
	return len;
}

/* A key's name is any bytes that its maker chose. */
void cli_put_string(const char *name, const char *value)
{
	bool quoted = out.json || (out.in_item && strpbrk(value, " \"\\"));

	begin_value(name);
	quote_if(quoted);
	while (*value) {
		size_t len = printable_len((const u8 *)value);

		if (quoted && (*value == '"' || *value == '\\'))
			putchar('\\');
		if (len) {
			fwrite(value, 1, len, stdout);
			value += len;
		} else {
			printf("\\u%04x", (u8)*value++);
		}
	}
	quote_if(quoted);
	end_value();
}

void cli_begin_list(const char *name)
{
	if (out.json) {
		begin_value(name);
		putchar('[');
	}
	out.follows = false;
}

void cli_begin_item(void)
{
	if (out.json)
		fputs(out.follows ? ",{" : "{", stdout);
	out.in_item = true;
	out.follows = false;
}

void cli_end_item(void)
{
	putchar(out.json ? '}' : '\n');
	out.in_item = false;
	out.follows = true;
}

void cli_end_list(void)
{
	if (out.json)
		putchar(']');
	out.follows = true;
}

void cli_begin_output(bool json)
{
	out = (struct output){ .json = json };
}

int cli_end_output(int status)
{
	if (out.begun)
		puts("}");
	out.begun = false;
	if (!fflush(stdout) && !ferror(stdout))
		return status;
	return cli_error(CLI_BAD_INPUT, "cannot write the output: %s",
			 strerror(errno));
}
