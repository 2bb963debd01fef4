// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From the text of a vector to its values. */
#include <linux/string.h>

#include "vectors.h"

static const struct vector vectors[] = {
#include "vectors.inc"
	{}
};

const struct vector *next_vector(const struct vector *prev, const char *name)
{
	const struct vector *v;

	for (v = prev ? prev + 1 : vectors; v->name; v++)
		if (!strcmp(v->name, name))
			return v;
	return NULL;
}

const struct vector *first_vector(struct kunit *test, const char *name)
{
	const struct vector *v = next_vector(NULL, name);

	KUNIT_ASSERT_NOT_NULL_MSG(test, v, "%s has no vector", name);
	return v;
}

bool is_manipulated(const struct vector *v)
{
	return strstr(v->words, " manipulated ");
}

static const char *find_value(const struct vector *v, const char *field)
{
	const char *word;

	for (word = v->words + 1; *word; word = strchr(word, ' ') + 1) {
		size_t len = str_has_prefix(word, field);

		if (len && word[len] == '=')
			return word + len + 1;
	}
	return NULL;
}

bool vector_has(const struct vector *v, const char *field)
{
	return find_value(v, field);
}

static const char *value_of(struct kunit *test, const struct vector *v,
			    const char *field, int *len)
{
	const char *value = find_value(v, field);

	KUNIT_ASSERT_NOT_NULL_MSG(test, value, "%s has no %s", v->source,
				  field);
	*len = strchr(value, ' ') - value;
	return value;
}

const char *vector_text(struct kunit *test, const struct vector *v,
			const char *field)
{
	int len;
	const char *value = value_of(test, v, field, &len);

	return new_text(test, "%.*s", len, value);
}

u32 vector_number(struct kunit *test, const struct vector *v, const char *field)
{
	u32 number;

	ASSERT_RESULT(test, kstrtou32(vector_text(test, v, field), 0, &number),
		      0, "%s: %s", v->source, field);
	return number;
}

unsigned int vector_bytes(struct kunit *test, const struct vector *v,
			  const char *field, u8 *bytes)
{
	int len;
	const char *hex = value_of(test, v, field, &len);
	bool bad = len % 2 || len > 2 * ROOM || hex2bin(bytes, hex, len / 2);

	KUNIT_ASSERT_FALSE_MSG(test, bad, "%s: %s", v->source, field);
	return len / 2;
}

static void join(struct kunit *test, const struct vector *v, const char *list,
		 u8 *bytes)
{
	u8 value[ROOM];

	while (*list) {
		const struct field *field = next_field(&list);
		const u8 *start = value;

		if (field->bits) {
			put_unaligned_be32(vector_number(test, v, field->name),
					   value);
			start += sizeof(u32) - field->size;
		} else {
			ASSERT_RESULT(test,
				      vector_bytes(test, v, field->name, value),
				      field->size, "%s", v->source);
		}
		memcpy(bytes, start, field->size);
		bytes += field->size;
	}
}

struct example *new_example(struct kunit *test, const struct algorithm *alg,
			    const struct vector *v)
{
	struct example *e = new_zeros(test, sizeof(*e));
	unsigned int i;

	e->vector = v ?: first_vector(test, alg->name);
	e->key_size = part_size(alg->key);
	e->message_size = part_size(alg->message);
	e->digest_size = part_size(alg->digest);

	join(test, e->vector, alg->key, e->key);
	for (i = e->key_size; i < ROOM; i++)
		e->key[i] = e->key[i - e->key_size];
	join(test, e->vector, alg->message, e->message);
	if (!is_manipulated(e->vector))
		join(test, e->vector, alg->digest, e->digest);
	return e;
}
