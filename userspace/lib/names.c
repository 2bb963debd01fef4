// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The algorithm table, as callers see it. */
#include "lib/context.h"

static const struct tetra_alg *find(const char *name)
{
	return name ? tetra_alg_find(name, strlen(name)) : NULL;
}

int tetra_find_alg(struct tetrasec *ctx, const char *name,
		   const struct tetra_alg **alg)
{
	if (!ctx->named || !name || strcmp(ctx->named->name, name))
		ctx->named = find(name);
	*alg = ctx->named;
	return *alg ? 0 :
		      tetra_fail_unknown(ctx, "algorithm", tetra_text_of(name));
}

const char *tetrasec_algorithm_name(unsigned int index)
{
	return index < TETRA_NR_ALGS ? tetra_algs[index].name : NULL;
}

static const struct tetra_part *find_part(const char *name,
					  enum tetrasec_part part)
{
	const struct tetra_alg *alg = find(name);

	if (!alg)
		return NULL;
	switch (part) {
	case TETRASEC_PART_KEY:
		return &alg->key;
	case TETRASEC_PART_MESSAGE:
		return &alg->message;
	case TETRASEC_PART_DIGEST:
		return &alg->digest;
	}
	return NULL;
}

int tetrasec_part_size(const char *algorithm, enum tetrasec_part part)
{
	const struct tetra_part *found = find_part(algorithm, part);

	return found ? found->size : -EINVAL;
}

int tetrasec_part_field(const char *algorithm, enum tetrasec_part part,
			unsigned int index, const char **name)
{
	const struct tetra_part *found = find_part(algorithm, part);

	if (!found)
		return -EINVAL;
	if (index >= TETRA_MAX_PART_FIELDS || !found->fields[index])
		return 0;
	*name = tetra_fields[found->fields[index]].name;
	return tetra_fields[found->fields[index]].size;
}
