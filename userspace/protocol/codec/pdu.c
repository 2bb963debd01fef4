// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The codec's public face: layouts by name, and fields by name. */
#include <stdio.h>
#include <stdlib.h>

#include "protocol/codec/layouts/dmo.h"
#include "protocol/codec/layouts/mm.h"
#include "protocol/codec/layouts/pdo.h"
#include "protocol/codec/walk.h"

static const struct {
	const struct tetra_layout *layouts;
	size_t count;
} families[] = {
	{ tetra_mm_layouts, TETRA_NR_LISTED_MM_LAYOUTS },
	{ tetra_pdo_layouts, TETRA_NR_PDO_LAYOUTS },
	{ tetra_dmo_layouts, TETRA_NR_DMO_LAYOUTS },
};

static const struct tetra_layout *layout_at(size_t index)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(families); i++) {
		if (index < families[i].count)
			return &families[i].layouts[index];
		index -= families[i].count;
	}
	return NULL;
}

static const struct tetra_layout *find_layout(const char *name)
{
	const struct tetra_layout *layout;
	size_t i = 0;

	do
		layout = layout_at(i++);
	while (layout && strcmp(layout->name, name));
	return layout;
}

int tetrasec_pdu_new(struct tetrasec_pdu **pdu)
{
	*pdu = calloc(1, sizeof(**pdu));
	return *pdu ? 0 : -ENOMEM;
}

void tetrasec_pdu_free(struct tetrasec_pdu *pdu)
{
	free(pdu);
}

const char *tetrasec_pdu_layout_name(unsigned int index)
{
	const struct tetra_layout *layout = layout_at(index);

	return layout ? layout->name : NULL;
}

const char *tetrasec_pdu_layout_purpose(unsigned int index)
{
	const struct tetra_layout *layout = layout_at(index);

	return layout ? layout->purpose : NULL;
}

static int unknown_layout(struct tetrasec_pdu *pdu, const char *name)
{
	tetra_pdu_start(pdu, NULL, NULL);
	snprintf(pdu->error, sizeof(pdu->error), "no layout is called %.60s",
		 name);
	return -EINVAL;
}

int tetrasec_pdu_decode(struct tetrasec_pdu *pdu, const char *layout,
			const uint8_t *bits, size_t nr_bits)
{
	const struct tetra_layout *found = find_layout(layout);

	if (!found)
		return unknown_layout(pdu, layout);
	return tetra_pdu_decode(pdu, found, NULL, bits, nr_bits,
				TETRA_NO_OBJECT);
}

int tetrasec_pdu_encode_with(struct tetrasec_pdu *pdu, const char *layout,
			     const char *name,
			     const struct tetrasec_pdu_value *values,
			     size_t nr_values, tetrasec_pdu_convert_fn *convert,
			     void *arg)
{
	const struct tetra_layout *found = find_layout(layout);
	const struct tetra_source source = {
		.name = name,
		.values = values,
		.nr_values = nr_values,
		.convert = convert,
		.arg = arg,
	};

	if (!found)
		return unknown_layout(pdu, layout);
	return tetra_pdu_encode(pdu, found, &source, TETRA_NO_OBJECT);
}

int tetrasec_pdu_encode(struct tetrasec_pdu *pdu, const char *layout,
			const char *name,
			const struct tetrasec_pdu_value *values,
			size_t nr_values)
{
	return tetrasec_pdu_encode_with(pdu, layout, name, values, nr_values,
					NULL, NULL);
}

const char *tetrasec_pdu_error(const struct tetrasec_pdu *pdu)
{
	return pdu->error;
}

const char *tetrasec_pdu_name(const struct tetrasec_pdu *pdu)
{
	return pdu->name ? pdu->name : "";
}

const uint8_t *tetrasec_pdu_bits(const struct tetrasec_pdu *pdu,
				 size_t *nr_bits)
{
	*nr_bits = pdu->nr_bits;
	return pdu->bits;
}

const struct tetrasec_pdu_field *
tetrasec_pdu_field(const struct tetrasec_pdu *pdu, const char *name,
		   size_t index)
{
	size_t i;

	for (i = 0; i < pdu->nr_fields; i++)
		if ((!name || !strcmp(pdu->fields[i].name, name)) && !index--)
			return &pdu->fields[i];
	return NULL;
}

const char *tetrasec_pdu_list(const struct tetrasec_pdu *pdu,
			      const struct tetrasec_pdu_field *field,
			      unsigned int depth, unsigned int *index)
{
	u8 innermost = pdu->item_of[field - pdu->fields], item;
	unsigned int nr_lists = 0;

	for (item = innermost; item; item = pdu->items[item].outer)
		nr_lists++;
	if (depth >= nr_lists)
		return NULL;
	for (item = innermost; --nr_lists > depth;)
		item = pdu->items[item].outer;
	*index = pdu->items[item].index;
	return pdu->items[item].list;
}
