// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads files of test vectors. */
#include <limits.h>
#include <stdlib.h>

#include "tests/support/vectors.h"

#define SPACES " \t\r\n"

static void open_in(struct vectors *v, const char *directory, const char *file)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", directory, file);
	*v = (struct vectors){ .file = fopen(path, "re") };
	if (!v->file)
		fail_msg("cannot open %s", path);
}

void vectors_open(struct vectors *v, const char *file)
{
	open_in(v, getenv("TETRASEC_VECTORS") ?: "userspace/tests/vectors",
		file);
}

void vectors_open_full(struct vectors *v, const char *file)
{
	const char *directory = getenv("TETRASEC_FULL_VECTORS");

	if (directory)
		open_in(v, directory, file);
	else
		skip();
}

bool vectors_next(struct vectors *v)
{
	while (fgets(v->line, sizeof(v->line), v->file)) {
		char *rest, *word;

		assert_true(strchr(v->line, '\n') || feof(v->file));
		v->name = strtok_r(v->line, SPACES, &rest);
		if (!v->name || *v->name == '#')
			continue;
		for (v->nr_words = 0; (word = strtok_r(NULL, SPACES, &rest));) {
			assert_true(v->nr_words < VECTOR_MAX_WORDS);
			v->words[v->nr_words++] = word;
		}
		v->count++;
		return true;
	}
	fclose(v->file);
	assert_int_not_equal(v->count, 0);
	return false;
}

const char *vector_find(const struct vectors *v, const char *field)
{
	size_t i, len = strlen(field);

	for (i = 0; i < v->nr_words; i++)
		if (!strncmp(v->words[i], field, len) &&
		    v->words[i][len] == '=')
			return v->words[i] + len + 1;
	return NULL;
}

const char *vector_text(const struct vectors *v, const char *field)
{
	const char *text = vector_find(v, field);

	if (!text)
		fail_msg("case %u, %s, has no %s", v->count, v->name, field);
	return text ?: "";
}

uint32_t vector_number(const struct vectors *v, const char *field, int base)
{
	const char *text = vector_text(v, field);
	char *end;
	uint32_t value = strtoul(text, &end, base);

	assert_true(end != text && !*end);
	return value;
}

size_t vector_bytes(const struct vectors *v, const char *field, uint8_t *bytes,
		    size_t room)
{
	return test_unhex(bytes, room, vector_text(v, field));
}
