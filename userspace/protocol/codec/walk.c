// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The steps of a layout, in order. Optional parts follow TS 100 392-2 annex E.1. */
#include "protocol/codec/walk.h"

#include <inttypes.h>
#include <stdio.h>

#include "protocol/codec/layout.h"

#define ID_BITS 4
#define LENGTH_BITS 11

/*
 * Framing bits follow from the fields, and are no fields themselves. These two
 * are listed only where they do not follow, so that an encode can repeat them.
 */
static const struct tetra_step o_bit = FLAG("o-bit");
static const struct tetra_step m_bit = FLAG("m-bit", RESERVED(V(1)));

static const struct tetra_step element_id = NUMBER("element-id", ID_BITS);
static const struct tetra_step opaque = BITS("opaque", 0);
static const struct tetra_step proprietary = BITS("proprietary", 0);

static int walk(struct tetra_cursor *c, const struct tetra_step *steps);
static int walk_step(struct tetra_cursor *c, const struct tetra_step *step);

static const struct tetrasec_pdu_field *last_field(const struct tetra_cursor *c)
{
	return &c->pdu->fields[c->pdu->nr_fields - 1];
}

/* The value of @step's field that leads to the PDU called @name, or -1. */
static int case_for(const struct tetra_step *step, const char *name)
{
	const struct tetra_step *next;
	int i;

	if (!name || step->op != TETRA_OP_FIELD)
		return -1;
	for (i = 0; i < step->nr_cases; i++) {
		if (step->cases[i].name && !strcmp(step->cases[i].name, name))
			return i;
		for (next = step->cases[i].steps; next && next->op; next++)
			if (case_for(next, name) >= 0)
				return i;
	}
	return -1;
}

static int walk_choice(struct tetra_cursor *c, const struct tetra_step *step)
{
	const char *name = c->source ? c->source->name : NULL;
	int found = case_for(step, name);
	struct tetra_case chosen = { 0 };
	const struct tetrasec_pdu_field *field;
	u64 implied = found;
	int err;

	if (name && found < 0 && !tetra_cursor_has(c, step->name) &&
	    strcmp(name, c->pdu->name))
		return tetra_cursor_fail(c, step->name, c->at,
					 "no value leads to %.60s", name);
	err = tetra_cursor_field(c, step, step->width,
				 found < 0 ? NULL : &implied);
	if (err)
		return err;

	field = last_field(c);
	if (field->number < step->nr_cases)
		chosen = step->cases[field->number];
	if (chosen.name)
		c->pdu->name = chosen.name;
	if (chosen.steps)
		return walk(c, chosen.steps);
	c->pdu->unsupported = chosen.name;
	if (chosen.name)
		return tetra_cursor_fail(c, step->name, field->offset,
					 "%" PRIu64
					 " is %s, which is not supported",
					 field->number, chosen.name);
	return tetra_cursor_fail(c, step->name, field->offset,
				 "%" PRIu64 " is reserved", field->number);
}

static int walk_field(struct tetra_cursor *c, const struct tetra_step *step)
{
	size_t width = step->width;

	if (step->cases)
		return walk_choice(c, step);
	if (step->count)
		width *= tetra_pdu_number(c->pdu, step->count);
	return tetra_cursor_field(c, step, width, NULL);
}

static int walk_rest(struct tetra_cursor *c, const struct tetra_step *step)
{
	size_t left = c->end - c->at, leave = 0;

	if (c->encoding && !tetra_cursor_has(c, step->name))
		return 0;
	if (c->encoding)
		return tetra_cursor_string(c, step, 0);
	if (step->leave)
		leave = step->leave(c->pdu);
	if (left <= leave)
		return 0;
	return tetra_cursor_string(c, step, left - leave);
}

static int walk_block(struct tetra_cursor *c, const struct tetra_step *step)
{
	if (!c->encoding && c->end != step->width)
		return tetra_cursor_fail(c, step->name, 0,
					 "has %u bits, not %zu", step->width,
					 c->end);
	c->end = step->width;
	c->block = true;
	return 0;
}

static int walk_fill(struct tetra_cursor *c, const struct tetra_step *step)
{
	if (!c->encoding || tetra_cursor_has(c, step->name))
		return walk_rest(c, step);
	if (c->at == c->end)
		return tetra_cursor_fail(c, step->name, c->at,
					 "the block is full already");
	tetra_put_bit(c->pdu->bits, c->at, 1);
	return tetra_cursor_list(c, step, c->end - c->at);
}

/* Walks @step's own steps on item @index of its member, if it has one. */
static int walk_inside(struct tetra_cursor *c, const struct tetra_step *step,
		       size_t index)
{
	u8 *member = tetra_cursor_member(c, &step->member);
	struct tetra_object outer = c->object;
	int err;

	if (member)
		c->object = (struct tetra_object){
			member + index * step->member.size, step->member.size
		};
	err = walk(c, step->steps);
	c->object = outer;
	return err;
}

static int walk_repeat(struct tetra_cursor *c, const struct tetra_step *step)
{
	u64 count = step->width;
	u8 outer = c->item;
	size_t i;
	int err;

	if (step->count)
		count = tetra_pdu_number(c->pdu, step->count);
	if (c->object.start && count > step->member.count)
		return tetra_cursor_fail(c, step->name, c->at,
					 "there is room for %u, not %" PRIu64,
					 step->member.count, count);
	for (i = 0; i < count; i++) {
		err = tetra_cursor_open_item(c, step->name, i);
		if (!err)
			err = walk_inside(c, step, i);
		if (err)
			return err;
		c->item = outer;
	}
	return 0;
}

static int check_end(struct tetra_cursor *c)
{
	size_t over = c->end - c->at;

	if (!over)
		return 0;
	return tetra_cursor_fail(
		c, "end", c->at, "too long by %zu bit%s, after %s", over,
		over == 1 ? "" : "s",
		c->pdu->nr_fields ? last_field(c)->name : "nothing");
}

/* A length, then the steps of @step or else the string that it measures. */
static int walk_sized(struct tetra_cursor *c, const struct tetra_step *step)
{
	size_t start = c->at, end = c->end;
	u64 length = 0;
	int err;

	err = tetra_cursor_framing(c, "length", LENGTH_BITS, &length);
	if (!err)
		err = tetra_cursor_need(c, step->name, length);
	if (err)
		return err;
	if (!c->encoding)
		c->end = c->at + length;
	if (step->steps)
		err = walk(c, step->steps);
	else
		err = tetra_cursor_string(c, step, length);
	if (err)
		return err;
	if (!c->encoding) {
		err = check_end(c);
		c->end = end;
		return err;
	}

	length = c->at - start - LENGTH_BITS;
	if (length > TETRA_MAX_ELEMENT_BITS)
		return tetra_cursor_fail(c, step->name, start,
					 "more than %u bits",
					 TETRA_MAX_ELEMENT_BITS);
	tetra_put_bits(c->pdu->bits, start, LENGTH_BITS, length);
	return 0;
}

/* The length and the value of an element. A structure gets only its span. */
static int walk_element(struct tetra_cursor *c, const struct tetra_step *step,
			unsigned int id)
{
	struct tetra_span *spans = tetra_cursor_member(c, &step->member);
	struct tetra_step body = id == TETRA_PROPRIETARY_ID ? proprietary :
							      opaque;
	struct tetra_object object = c->object;
	size_t start = c->at + LENGTH_BITS;
	int err;

	if (id < step->nr_cases && step->cases[id].steps) {
		body.name = step->cases[id].name;
		body.steps = step->cases[id].steps;
	}
	c->object = TETRA_NO_OBJECT;
	err = walk_sized(c, &body);
	c->object = object;
	if (err)
		return err;
	if (c->at == start && !step->quiet)
		return tetra_cursor_fail(c, "length", start - LENGTH_BITS,
					 "0 is reserved");
	if (spans)
		spans[id] = (struct tetra_span){ c->input, start, c->at - start,
						 0 };
	return 0;
}

static bool elements_given(const struct tetra_cursor *c,
			   const struct tetra_step *step)
{
	const struct tetra_span *spans = tetra_cursor_member(c, &step->member);
	size_t id;

	for (id = 0; spans && c->encoding && id < TETRA_NR_ELEMENT_IDS; id++)
		if (spans[id].nr_bits)
			return true;
	return tetra_cursor_has(c, element_id.name) ||
	       tetra_cursor_has(c, proprietary.name);
}

/* Sends a structure's elements by rising identifier, each behind its M bit. */
static int put_spans(struct tetra_cursor *c, const struct tetra_span *spans)
{
	u64 id, head;
	int err;

	for (id = 0; id < TETRA_NR_ELEMENT_IDS; id++) {
		const struct tetra_span *span = &spans[id];

		if (!span->nr_bits)
			continue;
		if (span->nr_bits > TETRA_MAX_ELEMENT_BITS)
			return tetra_cursor_fail(c, opaque.name, c->at,
						 "more than %u bits",
						 TETRA_MAX_ELEMENT_BITS);
		head = (1 << ID_BITS | id) << LENGTH_BITS | span->nr_bits;
		err = tetra_cursor_framing(c, element_id.name,
					   1 + ID_BITS + LENGTH_BITS, &head);
		if (!err)
			err = tetra_cursor_need(c, opaque.name, span->nr_bits);
		if (err)
			return err;
		tetra_copy_bits(c->pdu->bits, c->at, span->bits, span->offset,
				span->nr_bits);
		c->at += span->nr_bits;
	}
	head = 0;
	return tetra_cursor_framing(c, m_bit.name, 1, &head);
}

/* A proprietary element that stands alone is then a plain field. */
static void hide_lone_id(struct tetrasec_pdu *pdu)
{
	struct tetrasec_pdu_field *field = &pdu->fields[pdu->nr_fields - 1];

	field->list = NULL;
	pdu->item_of[pdu->nr_fields - 1] = 0;
	tetra_pdu_hide(pdu, pdu->nr_fields - 2);
}

/* Each element stands at most once. Senders do not agree on their order. */
static int walk_elements(struct tetra_cursor *c, const struct tetra_step *step)
{
	const struct tetra_span *spans = tetra_cursor_member(c, &step->member);
	const u64 implied = TETRA_PROPRIETARY_ID;
	unsigned int index, id, seen = 0;
	u8 outer = c->item;
	u64 more;
	int err;

	if (c->encoding && spans)
		return put_spans(c, spans);
	for (index = 0;; index++) {
		more = elements_given(c, step);
		err = tetra_cursor_framing(c, m_bit.name, 1, &more);
		if (err || !more)
			break;
		err = tetra_cursor_open_item(c, step->name, index);
		if (!err)
			err = tetra_cursor_field(c, &element_id, ID_BITS,
						 &implied);
		if (err)
			return err;
		id = last_field(c)->number;
		if (seen & 1 << id)
			return tetra_cursor_fail(c, element_id.name,
						 c->at - ID_BITS,
						 "%u is reserved or repeated",
						 id);
		seen |= 1 << id;
		err = walk_element(c, step, id);
		if (err)
			return err;
		c->item = outer;
	}
	if (!err && step->quiet && seen == 1 << TETRA_PROPRIETARY_ID)
		hide_lone_id(c->pdu);
	return err;
}

static bool given(const struct tetra_cursor *c, const struct tetra_step *step)
{
	if (step->op == TETRA_OP_ELEMENTS)
		return elements_given(c, step);
	return tetra_cursor_given(c, step);
}

/* The type 2 elements, each behind its P bit, and then any others. */
static int walk_options(struct tetra_cursor *c, const struct tetra_step *steps)
{
	char name[48];
	u64 present;
	int err;

	for (; steps->op && steps->op != TETRA_OP_ELEMENTS; steps++) {
		snprintf(name, sizeof(name), "p-bit of %s",
			 steps->steps ? steps->steps->name : steps->name);
		present = given(c, steps);
		err = tetra_cursor_framing(c, name, 1, &present);
		if (!err && present)
			err = walk_step(c, steps);
		if (err)
			return err;
	}
	if (steps->op)
		return walk_elements(c, steps);
	/* Some senders add an M bit where no element can follow. */
	if (c->encoding && !given(c, &m_bit))
		return 0;
	if (!c->encoding && c->at == c->end)
		return 0;
	return walk_field(c, &m_bit);
}

static int walk_optional(struct tetra_cursor *c, const struct tetra_step *step)
{
	struct tetrasec_pdu *pdu = c->pdu;
	size_t first = pdu->nr_fields;
	const struct tetra_step *element;
	u64 any = 0;
	int err;

	for (element = step->steps; element->op; element++)
		any |= given(c, element);
	if (c->encoding && (any || !given(c, &o_bit))) {
		err = tetra_cursor_framing(c, o_bit.name, 1, &any);
		if (err || !any)
			return err;
		return walk_options(c, step->steps);
	}

	/* The bit stays a field only if it is set with no element behind it. */
	err = walk_field(c, &o_bit);
	if (err)
		return err;
	any = pdu->fields[first].number;
	if (any)
		err = walk_options(c, step->steps);
	if (!any || (pdu->nr_fields > first + 1 &&
		     pdu->fields[first + 1].name != m_bit.name))
		tetra_pdu_hide(pdu, first);
	return err;
}

static int walk_no_options(struct tetra_cursor *c,
			   const struct tetra_step *step)
{
	static const struct tetra_step zero = SPARE("o-bit", 1, RESERVED(V(1)));
	int err;

	if (!c->encoding && step->lenient && c->at == c->end) {
		c->pdu->lacked_o_bit = true;
		return 0;
	}
	err = walk_field(c, &zero);
	if (!err && step->quiet)
		tetra_pdu_hide(c->pdu, c->pdu->nr_fields - 1);
	return err;
}

static bool applies(const struct tetra_cursor *c, const struct tetra_step *step)
{
	const struct tetrasec_pdu_field *field;

	if (step->op == TETRA_OP_MAYBE && c->encoding)
		return given(c, step);
	if (step->op == TETRA_OP_MAYBE)
		return c->end - c->at >= step->width;
	if (step->when && !step->when(c->pdu))
		return false;
	if (!step->if_field)
		return true;
	field = tetra_pdu_last(c->pdu, step->if_field);
	return field &&
	       step->if_values & V(field->number < 64 ? field->number : 63);
}

static int walk_step(struct tetra_cursor *c, const struct tetra_step *step)
{
	bool *present = tetra_cursor_member(c, &step->presence);
	const struct tetrasec_pdu_field *field;

	if (!applies(c, step))
		return 0;
	if (present && !c->encoding)
		*present = true;

	switch (step->op) {
	case TETRA_OP_FIELD:
		return walk_field(c, step);
	case TETRA_OP_REST:
		return walk_rest(c, step);
	case TETRA_OP_BLOCK:
		return walk_block(c, step);
	case TETRA_OP_FILL:
		return walk_fill(c, step);
	case TETRA_OP_REPEAT:
		return walk_repeat(c, step);
	case TETRA_OP_SIZED:
		return walk_sized(c, step);
	case TETRA_OP_OPTIONAL:
		return walk_optional(c, step);
	case TETRA_OP_NO_OPTIONS:
		return walk_no_options(c, step);
	case TETRA_OP_REFUSE:
		field = tetra_pdu_last(c->pdu, step->name);
		return tetra_cursor_fail(c, step->name,
					 field ? field->offset : c->at, "%s",
					 step->why);
	default:
		return walk_inside(c, step, 0);
	}
}

static int walk(struct tetra_cursor *c, const struct tetra_step *steps)
{
	int err = 0;

	for (; !err && steps->op; steps++)
		err = walk_step(c, steps);
	return err;
}

int tetra_pdu_decode(struct tetrasec_pdu *pdu,
		     const struct tetra_layout *layout,
		     const struct tetrasec_pdu *context, const u8 *bits,
		     size_t nr_bits, struct tetra_object object)
{
	struct tetra_cursor c = {
		.pdu = pdu,
		.object = object,
		.input = bits,
		.end = nr_bits,
	};
	int err;

	tetra_pdu_start(pdu, layout->name, context);
	if (nr_bits > TETRASEC_PDU_MAX_BITS)
		return tetra_cursor_fail(&c, "end", TETRASEC_PDU_MAX_BITS,
					 "too long: no PDU has %zu bits",
					 nr_bits);

	/* @bits may be the PDU's own, as after an encode. */
	if (nr_bits)
		memmove(pdu->bits, bits, TETRA_BYTES(nr_bits));
	tetra_put_bits(pdu->bits, nr_bits, -nr_bits % 8, 0);
	pdu->nr_bits = nr_bits;
	err = walk(&c, layout->steps);
	if (err)
		return err;
	return check_end(&c);
}

static int check_all_used(struct tetra_cursor *c)
{
	const struct tetra_source *source = c->source;
	const char *name = c->pdu->name;
	size_t i;

	if (source->name && strcmp(source->name, name))
		return tetra_cursor_fail(c, "pdu", 0,
					 "the fields make %s, not %.60s", name,
					 source->name);
	for (i = 0; i < source->nr_values; i++)
		if (!c->taken[i])
			return tetra_cursor_fail(
				c, source->values[i].name, c->at,
				"left over: this %s has no place for it", name);
	return 0;
}

int tetra_pdu_encode(struct tetrasec_pdu *pdu,
		     const struct tetra_layout *layout,
		     const struct tetra_source *source,
		     struct tetra_object object)
{
	struct tetra_cursor c = {
		.pdu = pdu,
		.encoding = true,
		.source = source,
		.object = object,
		.end = TETRASEC_PDU_MAX_BITS,
	};
	int err;

	tetra_pdu_start(pdu, layout->name, NULL);
	memset(pdu->bits, 0, sizeof(pdu->bits));
	if (source && source->nr_values > ARRAY_SIZE(c.taken))
		return tetra_cursor_fail(&c, "end", 0, "no PDU has %zu fields",
					 source->nr_values);

	err = walk(&c, layout->steps);
	if (!err && source)
		err = check_all_used(&c);
	if (err)
		return err;
	if (c.block && c.at != c.end)
		return tetra_cursor_fail(
			&c, "end", c.at,
			"%zu bits short of its block, and has no fill",
			c.end - c.at);
	pdu->nr_bits = c.at;
	return 0;
}
