// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An encode writes each field's bits and then reads them back as a decode does,
 * so both make the same checks and list the same fields.
 */
#include "protocol/codec/cursor.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

int tetra_cursor_fail(struct tetra_cursor *c, const char *name, size_t at,
		      const char *format, ...)
{
	char *error = c->pdu->error;
	va_list args;
	int len;

	len = snprintf(error, TETRA_PDU_ERROR_SIZE, "%.40s at bit %zu: ", name,
		       at);
	va_start(args, format);
	vsnprintf(error + len, TETRA_PDU_ERROR_SIZE - len, format, args);
	va_end(args);
	return c->encoding ? -EINVAL : -EPROTO;
}

int tetra_cursor_need(struct tetra_cursor *c, const char *name, size_t width)
{
	if (width <= c->end - c->at)
		return 0;
	if (c->encoding)
		return tetra_cursor_fail(c, name, c->at,
					 "the PDU would be too long");
	return tetra_cursor_fail(c, name, c->at,
				 "too short: %zu of its %zu bits are there",
				 c->end - c->at, width);
}

void *tetra_cursor_member(const struct tetra_cursor *c,
			  const struct tetra_member *member)
{
	size_t size = member->size;

	if (member->count)
		size *= member->count;
	if (!member->kind || !c->object.start ||
	    member->offset + size > c->object.size)
		return NULL;
	return c->object.start + member->offset;
}

/* The first value of this name that an encode has not used yet, or -1. */
static int pending(const struct tetra_cursor *c, const char *name)
{
	size_t i;

	for (i = 0; c->source && i < c->source->nr_values; i++)
		if (!c->taken[i] && !strcmp(c->source->values[i].name, name))
			return i;
	return -1;
}

bool tetra_cursor_has(const struct tetra_cursor *c, const char *name)
{
	return pending(c, name) >= 0;
}

bool tetra_cursor_given(const struct tetra_cursor *c,
			const struct tetra_step *step)
{
	const bool *present = tetra_cursor_member(c, &step->presence);

	if (present)
		return c->encoding && *present;
	return tetra_cursor_has(c,
				step->steps ? step->steps->name : step->name);
}

static int take(struct tetra_cursor *c, const struct tetra_step *step,
		size_t width, int i, struct tetrasec_pdu_value *value)
{
	const struct tetra_source *source = c->source;
	const char *why = "not valid";

	c->taken[i] = true;
	*value = source->values[i];
	if (source->convert &&
	    source->convert(source->arg, i, step->type, width, value, &why))
		return tetra_cursor_fail(c, step->name, c->at, "%s", why);
	return 0;
}

static int put(struct tetra_cursor *c, const char *name, size_t width,
	       const struct tetrasec_pdu_value *value)
{
	int err = tetra_cursor_need(c, name, width);

	if (err)
		return err;
	if (value->bits) {
		if (value->nr_bits != width)
			return tetra_cursor_fail(c, name, c->at,
						 "has %zu bits, not %zu", width,
						 value->nr_bits);
		tetra_copy_bits(c->pdu->bits, c->at, value->bits, 0, width);
		return 0;
	}
	if (width > 64)
		return tetra_cursor_fail(c, name, c->at,
					 "has %zu bits, and is no number",
					 width);
	if (width < 64 && value->number >> width)
		return tetra_cursor_fail(c, name, c->at,
					 "%" PRIu64 " does not fit in %zu bits",
					 value->number, width);
	tetra_put_bits(c->pdu->bits, c->at, width, value->number);
	return 0;
}

static u64 load_number(const void *member, size_t size)
{
	switch (size) {
	case sizeof(u8):
		return *(const u8 *)member;
	case sizeof(u16):
		return *(const u16 *)member;
	case sizeof(u32):
		return *(const u32 *)member;
	default:
		return *(const u64 *)member;
	}
}

static void store_number(void *member, size_t size, u64 number)
{
	switch (size) {
	case sizeof(u8):
		*(u8 *)member = number;
		break;
	case sizeof(u16):
		*(u16 *)member = number;
		break;
	case sizeof(u32):
		*(u32 *)member = number;
		break;
	default:
		*(u64 *)member = number;
	}
}

static int check_member(struct tetra_cursor *c, const struct tetra_step *step,
			size_t width)
{
	if (step->member.kind == TETRA_SPAN_MEMBER ||
	    width <= 8U * step->member.size)
		return 0;
	return tetra_cursor_fail(c, step->name, c->at,
				 "%zu bits are more than there is room for",
				 width);
}

static int load(struct tetra_cursor *c, const struct tetra_step *step,
		size_t width, struct tetrasec_pdu_value *value)
{
	const void *member = tetra_cursor_member(c, &step->member);
	int err = check_member(c, step, width);

	if (err)
		return err;
	if (step->member.kind == TETRA_BYTES_MEMBER) {
		value->bits = member;
		value->nr_bits = width;
	} else {
		value->number = load_number(member, step->member.size);
	}
	return 0;
}

static int store(struct tetra_cursor *c, const struct tetra_step *step,
		 const struct tetrasec_pdu_field *field)
{
	void *member = tetra_cursor_member(c, &step->member);
	int err;

	if (c->encoding || !member)
		return 0;
	err = check_member(c, step, field->nr_bits);
	if (err)
		return err;
	if (step->member.kind == TETRA_SPAN_MEMBER)
		*(struct tetra_span *)member =
			(struct tetra_span){ c->input, field->offset,
					     field->nr_bits, field->number };
	else if (step->member.kind == TETRA_BYTES_MEMBER)
		memcpy(member, field->bits, TETRA_BYTES(field->nr_bits));
	else
		store_number(member, step->member.size, field->number);
	return 0;
}

static bool is_reserved(const struct tetra_step *step, u64 number)
{
	if (step->max && number > step->max)
		return true;
	return number < 64 && step->reserved & BIT_ULL(number);
}

int tetra_cursor_list(struct tetra_cursor *c, const struct tetra_step *step,
		      size_t width)
{
	struct tetrasec_pdu *pdu = c->pdu;
	struct tetrasec_pdu_field *field = &pdu->fields[pdu->nr_fields];
	u8 *bits = pdu->pool + pdu->pool_used;
	int err = tetra_cursor_need(c, step->name, width);
	u64 number = 0;

	if (err)
		return err;
	if (pdu->nr_fields == ARRAY_SIZE(pdu->fields) ||
	    TETRA_BYTES(width) > sizeof(pdu->pool) - pdu->pool_used)
		return tetra_cursor_fail(c, step->name, c->at,
					 "too many fields");
	if (width <= 64)
		number = tetra_get_bits(pdu->bits, c->at, width);
	if (is_reserved(step, number))
		return tetra_cursor_fail(c, step->name, c->at,
					 "%" PRIu64 " is reserved", number);

	memset(bits, 0, TETRA_BYTES(width));
	tetra_copy_bits(bits, 0, pdu->bits, c->at, width);
	pdu->pool_used += TETRA_BYTES(width);
	pdu->item_of[pdu->nr_fields++] = c->item;
	*field = (struct tetrasec_pdu_field){
		.name = step->name,
		.list = c->item ? pdu->items[c->item].list : NULL,
		.index = c->item ? pdu->items[c->item].index : 0,
		.type = step->type,
		.offset = c->at,
		.nr_bits = width,
		.number = number,
		.bits = bits,
	};
	err = store(c, step, field);
	c->at += width;
	return err;
}

int tetra_cursor_framing(struct tetra_cursor *c, const char *name, size_t width,
			 u64 *value)
{
	struct tetrasec_pdu_value given = { .number = *value };
	int err;

	if (c->encoding)
		err = put(c, name, width, &given);
	else
		err = tetra_cursor_need(c, name, width);
	if (err)
		return err;
	*value = tetra_get_bits(c->pdu->bits, c->at, width);
	c->at += width;
	return 0;
}

static int supply(struct tetra_cursor *c, const struct tetra_step *step,
		  size_t width, const u64 *implied)
{
	struct tetrasec_pdu_value value = { .number = step->preset };
	int i = pending(c, step->name);
	int err = 0;

	if (i >= 0)
		err = take(c, step, width, i, &value);
	else if (tetra_cursor_member(c, &step->member))
		err = load(c, step, width, &value);
	else if (implied)
		value.number = *implied;
	else if (!step->spare)
		err = tetra_cursor_fail(c, step->name, c->at, "missing");
	if (err)
		return err;
	return put(c, step->name, width, &value);
}

int tetra_cursor_field(struct tetra_cursor *c, const struct tetra_step *step,
		       size_t width, const u64 *implied)
{
	int err = c->encoding ? supply(c, step, width, implied) : 0;

	if (err)
		return err;
	return tetra_cursor_list(c, step, width);
}

int tetra_cursor_string(struct tetra_cursor *c, const struct tetra_step *step,
			size_t width)
{
	struct tetrasec_pdu_value value;
	int err, i = pending(c, step->name);

	if (!c->encoding)
		return tetra_cursor_list(c, step, width);
	if (i < 0)
		return tetra_cursor_fail(c, step->name, c->at, "missing");
	err = take(c, step, 0, i, &value);
	if (err)
		return err;
	if (!value.bits)
		return tetra_cursor_fail(c, step->name, c->at,
					 "is bits, and no number");
	err = put(c, step->name, value.nr_bits, &value);
	if (err)
		return err;
	return tetra_cursor_list(c, step, value.nr_bits);
}

int tetra_cursor_open_item(struct tetra_cursor *c, const char *list,
			   unsigned int index)
{
	struct tetrasec_pdu *pdu = c->pdu;

	if (pdu->nr_items == TETRA_PDU_MAX_ITEMS)
		return tetra_cursor_fail(c, list, c->at,
					 "too many repetitions");
	pdu->items[++pdu->nr_items] =
		(struct tetra_item){ list, index, c->item };
	c->item = pdu->nr_items;
	return 0;
}
