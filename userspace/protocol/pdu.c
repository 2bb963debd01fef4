// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finding layouts and fields, and the codec's public face. */
#include <stdio.h>
#include <stdlib.h>

#include "protocol/codec.h"

static const struct tetra_layout *const families[] = {
	tetra_trunked_layouts,
	tetra_pdo_layouts,
	tetra_dmo_layouts,
};

const struct tetra_layout *tetra_layout_at(size_t index)
{
	const struct tetra_layout *layout;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(families); i++)
		for (layout = families[i]; layout->name; layout++)
			if (!index--)
				return layout;
	return NULL;
}

const struct tetra_layout *tetra_layout_find(const char *name)
{
	const struct tetra_layout *layout;
	size_t i = 0;

	do
		layout = tetra_layout_at(i++);
	while (layout && strcmp(layout->name, name));
	return layout;
}

const struct tetrasec_pdu_field *tetra_pdu_last(const struct tetrasec_pdu *pdu,
						const char *name)
{
	size_t i;

	for (; pdu; pdu = pdu->context)
		for (i = pdu->nr_fields; i--;)
			if (!strcmp(pdu->fields[i].name, name))
				return &pdu->fields[i];
	return NULL;
}

u64 tetra_pdu_number(const struct tetrasec_pdu *pdu, const char *name)
{
	const struct tetrasec_pdu_field *field = tetra_pdu_last(pdu, name);

	return field ? field->number : 0;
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
	const struct tetra_layout *layout = tetra_layout_at(index);

	return layout ? layout->name : NULL;
}

static int unknown_layout(struct tetrasec_pdu *pdu, const char *name)
{
	memset(pdu, 0, sizeof(*pdu));
	snprintf(pdu->error, sizeof(pdu->error), "no layout is called %.60s",
		 name);
	return -EINVAL;
}

int tetrasec_pdu_decode(struct tetrasec_pdu *pdu, const char *layout,
			const uint8_t *bits, size_t nr_bits)
{
	const struct tetra_layout *found = tetra_layout_find(layout);

	if (!found)
		return unknown_layout(pdu, layout);
	return tetra_pdu_decode(pdu, found, NULL, bits, nr_bits);
}

int tetrasec_pdu_encode(struct tetrasec_pdu *pdu, const char *layout,
			const char *name,
			const struct tetrasec_pdu_value *values,
			size_t nr_values)
{
	const struct tetra_layout *found = tetra_layout_find(layout);
	const struct tetra_source source = {
		.name = name,
		.values = values,
		.nr_values = nr_values,
	};

	if (!found)
		return unknown_layout(pdu, layout);
	return tetra_pdu_encode(pdu, found, NULL, &source);
}

const char *tetrasec_pdu_error(const struct tetrasec_pdu *pdu)
{
	return pdu->error;
}

const char *tetrasec_pdu_name(const struct tetrasec_pdu *pdu)
{
	return pdu->name ?: "";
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
