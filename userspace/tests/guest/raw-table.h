/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The public interface, written down apart from the module's own table so that
 * a change to either shows, and a reader of the vector files.
 */
#ifndef TETRA_TESTS_RAW_TABLE_H
#define TETRA_TESTS_RAW_TABLE_H

#include "tests/guest/raw.h"

/* The key, the message and the digest are lists of fields. */
static const struct algorithm {
	const char *name, *cipher, *key, *message, *digest;
} algorithms[] = {
	{ "ta13", "rijndael256", "k2", "rs", "ks,ks-prime" },
	{ "ta14", "rijndael256", "ks,ks-prime", "rand1,rand2", "dckx" },
	{ "ta15", "rijndael256", "ks,ks-prime", "rand1", "res1" },
	{ "ta23", "rijndael256", "ks,ks-prime", "rand2", "res2" },
	{ "ta33", "rijndael224", "dckx", "cckx,cck-id", "scckx" },
	{ "ta34", "rijndael224", "dckx", "scckx,cck-id", "cckx" },
	{ "ta42", "rijndael256", "k2", "rso", "ksox" },
	{ "ta53", "rijndael224", "ksox", "sckx,sck-vn,sckn", "ssckx" },
	{ "ta54", "rijndael224", "ksox", "ssckx,sck-vn", "sckx,sckn" },
	{ "ta72", "rijndael256", "gckx", "cckx", "mgckx" },
	{ "ta83", "rijndael224", "ksox", "gckx,gck-vn,gckn", "sgckx" },
	{ "ta84", "rijndael224", "ksox", "sgckx,gck-vn", "gckx,gckn" },
	{ "ta93", "rijndael256", "ksox", "gskox,gsko-vn", "sgskox" },
	{ "ta94", "rijndael256", "ksox", "sgskox,gsko-vn", "gskox" },
	{ "ta102", "rijndael256", "ks", "gckx0,mni", "ksv" },
	{ "ta103", "rijndael256", "ksox", "gckx0,mni", "ksoxv" },
	{ "ta104", "rijndael256", "ksox", "", "kso" },
	{ "ta105", "rijndael256", "kso", "", "ksox" },
	{ "ta106", "rijndael256", "ckx", "", "ck" },
	{ "ta11", "hurdle", "k", "rs", "ks" },
	{ "ta21", "hurdle", "k", "rs", "ks-prime" },
	{ "ta41", "hurdle", "k", "rso", "kso" },
	{ "ta12", "hurdle", "ks", "rand1", "res1,dck1" },
	{ "ta22", "hurdle", "ks-prime", "rand2", "res2,dck2" },
	{ "ta12p", "hurdle", "ks", "rand1", "res1" },
	{ "ta22p", "hurdle", "ks-prime", "rand2", "res2" },
	{ "ta31", "hurdle", "dck", "cck,cck-id", "scck" },
	{ "ta32", "hurdle", "dck", "scck,cck-id", "cck" },
	{ "ta51", "hurdle", "kso", "sck,sck-vn,sckn", "ssck" },
	{ "ta52", "hurdle", "kso", "ssck,sck-vn", "sck,sckn" },
	{ "ta61", "hurdle", "ck", "ssi", "esi" },
	{ "ta61inv", "hurdle", "ck", "esi", "ssi" },
	{ "ta71", "hurdle", "gck", "cck", "mgck" },
	{ "ta81", "hurdle", "kso", "gck,gck-vn,gckn", "sgck" },
	{ "ta82", "hurdle", "kso", "sgck,gck-vn", "gck,gckn" },
	{ "ta91", "hurdle", "kso", "gsko,gsko-vn", "sgsko" },
	{ "ta92", "hurdle", "kso", "sgsko,gsko-vn", "gsko" },
};

#define LAST_ALGORITHM (&algorithms[COUNT(algorithms) - 1])
#define UNSEALS "ta34,ta54,ta84,ta94,ta32,ta52,ta82,ta92"

static inline bool listed(const char *list, const char *word)
{
	return strstr(format(",%s,", list).at, format(",%s,", word).at);
}

/* Takes the first word off a comma list, unless that is empty. */
static inline bool next_word(const char **list, struct text *word)
{
	size_t len = strcspn(*list, ",");

	*word = format("%.*s", (int)len, *list);
	*list += len + ((*list)[len] == ',');
	return len;
}

/* 0 for a field that is no number. */
static inline size_t number_size(const char *field)
{
	if (listed("cck-id,sck-vn,gck-vn,gckn,gsko-vn", field))
		return 2;
	return listed("mni,ssi,esi", field) ? 3 : !strcmp(field, "sckn");
}

static inline const struct algorithm *algorithm(const char *name)
{
	const struct algorithm *alg = algorithms;

	while (strcmp(alg->name, name))
		assert_true(alg++ < LAST_ALGORITHM);
	return alg;
}

static inline int bind_template(const struct algorithm *alg)
{
	return must(
		alg_bind("hash", format("%s(%s)", alg->name, alg->cipher).at));
}

/* Skips the test if @directory, a variable, is unset. */
static inline FILE *open_vectors(const char *directory, const char *name)
{
	FILE *file;

	if (!getenv(directory))
		skip();
	file = fopen(format("%s/%s", getenv(directory), name).at, "r");
	assert_non_null(file);
	return file;
}

/* Reads the next line whose first word is @name. */
static inline bool next_line(FILE *file, const char *name, struct text *line)
{
	size_t len = strlen(name);

	while (fgets(line->at, sizeof(line->at), file))
		if (!strncmp(line->at, name, len) && line->at[len] == ' ')
			return true;
	return false;
}

static inline const char *value_of(const struct text *line, const char *field)
{
	const char *word = strstr(line->at, format(" %s=", field).at);

	assert_non_null(word);
	return word + strlen(field) + 2;
}

/* Joins the values of @fields. Numbers stand in @base. */
static inline struct bytes values_of(const struct text *line,
				     const char *fields, int base)
{
	struct bytes bytes = { 0, { 0 } };
	struct text field;

	while (next_word(&fields, &field)) {
		const char *value = value_of(line, field.at);
		size_t size = number_size(field.at);

		bytes = join(bytes, size ? big_endian(size, strtoul(value, NULL,
								    base)) :
					   from_hex(value));
	}
	return bytes;
}

/* @err is 0, or -EBADMSG with no digest. */
struct vector {
	struct text line;
	struct bytes key, message, digest;
	int err;
};

static inline FILE *open_vectors_of(const struct algorithm *alg)
{
	return open_vectors("TETRASEC_VECTORS", strcmp(alg->cipher, "hurdle") ?
							"taa2.txt" :
							"taa1.txt");
}

static inline bool next_vector(FILE *file, const struct algorithm *alg,
			       struct vector *v)
{
	if (!next_line(file, strcmp(alg->name, "ta61inv") ? alg->name : "ta61",
		       &v->line))
		return false;
	v->err = strstr(v->line.at, "-> manipulated") ? -EBADMSG : 0;
	v->key = values_of(&v->line, alg->key, 10);
	v->message = values_of(&v->line, alg->message, 10);
	v->digest = values_of(&v->line, v->err ? "" : alg->digest, 10);
	return true;
}

static inline struct vector first_vector(const struct algorithm *alg)
{
	FILE *file = open_vectors_of(alg);
	struct vector v = { .err = -ENOENT };

	while (v.err)
		assert_true(next_vector(file, alg, &v));
	fclose(file);
	return v;
}

/* " FIELD=VALUE" for each of @fields, as a payload spells them. */
static inline struct text words_of(const struct text *line, const char *fields)
{
	struct text words = { "" }, field;

	while (next_word(&fields, &field)) {
		const char *value = value_of(line, field.at);

		words = format("%s %s=%.*s", words.at, field.at,
			       (int)strcspn(value, "\n "), value);
	}
	return words;
}

/* A line of tea.txt, whose names are "tea1" and so on. */
struct stream_vector {
	struct bytes key, iv, stream;
};

static inline bool next_stream(FILE *file, const char *name,
			       struct stream_vector *v)
{
	struct text line;

	if (!next_line(file, name, &line))
		return false;
	v->key = from_hex(value_of(&line, "key"));
	v->iv = big_endian(4, strtoul(value_of(&line, "iv"), NULL, 10));
	v->stream = from_hex(value_of(&line, "kss"));
	return true;
}

static inline struct stream_vector first_stream(const char *name)
{
	FILE *file = open_vectors("TETRASEC_VECTORS", "tea.txt");
	struct stream_vector v = { 0 };

	assert_true(next_stream(file, name, &v));
	fclose(file);
	return v;
}

#endif
