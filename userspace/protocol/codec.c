// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The walk of a layout. An encode writes each field's bits and then reads them
 * back as a decode does, so both make the same checks and list the same fields.
 */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "protocol/layout.h"

#define TYPE3_ID_BITS 4
#define TYPE3_LENGTH_BITS 11

struct walk {
	struct tetrasec_pdu *pdu;
	/* NULL in a decode. */
	const struct tetra_source *source;
	bool taken[TETRA_PDU_MAX_FIELDS];
	size_t at, end;
	/* Whether an encode must come to @end too. */
	bool block;
	const char *list;
	unsigned int index;
};

/*
 * Framing bits follow from the fields, and are no fields themselves. These two
 * are listed only where they do not follow, so that an encode can repeat them.
 */
static const struct tetra_step o_bit = FLAG("o-bit");
static const struct tetra_step m_bit = FLAG("m-bit", RESERVED(V(1)));

static int walk(struct walk *w, const struct tetra_step *steps);

static int __attribute__((format(printf, 4, 5)))
fail(struct walk *w, const char *name, size_t at, const char *format, ...)
{
	char *error = w->pdu->error;
	va_list args;
	int len;

	len = snprintf(error, sizeof(w->pdu->error), "%.40s at bit %zu: ", name,
		       at);
	va_start(args, format);
	vsnprintf(error + len, sizeof(w->pdu->error) - len, format, args);
	va_end(args);
	return w->source ? -EINVAL : -EPROTO;
}

static int need(struct walk *w, const char *name, size_t width)
{
	if (width <= w->end - w->at)
		return 0;
	if (w->source)
		return fail(w, name, w->at, "the PDU would be too long");
	return fail(w, name, w->at, "too short: %zu of its %zu bits are there",
		    w->end - w->at, width);
}

/* The first value of this name that an encode has not used yet, or -1. */
static int pending(const struct walk *w, const char *name)
{
	size_t i;

	for (i = 0; w->source && i < w->source->nr_values; i++)
		if (!w->taken[i] && !strcmp(w->source->values[i].name, name))
			return i;
	return -1;
}

static int take(struct walk *w, const struct tetra_step *step, int i,
		struct tetrasec_pdu_value *value)
{
	const struct tetra_source *source = w->source;
	const char *why = NULL;

	w->taken[i] = true;
	*value = source->values[i];
	if (source->convert)
		why = source->convert(source->arg, i, step, value);
	return why ? fail(w, step->name, w->at, "%s", why) : 0;
}

static int put(struct walk *w, const char *name, size_t width,
	       const struct tetrasec_pdu_value *value)
{
	int err = need(w, name, width);

	if (err)
		return err;
	if (value->bits) {
		if (value->nr_bits != width)
			return fail(w, name, w->at, "has %zu bits, not %zu",
				    width, value->nr_bits);
		tetra_copy_bits(w->pdu->bits, w->at, value->bits, 0, width);
	} else if (width > 64) {
		return fail(w, name, w->at, "has %zu bits, and is no number",
			    width);
	} else if (width < 64 && value->number >> width) {
		return fail(w, name, w->at,
			    "%" PRIu64 " does not fit in %zu bits",
			    value->number, width);
	} else {
		tetra_put_bits(w->pdu->bits, w->at, width, value->number);
	}
	return 0;
}

/* Lists the next @width bits as a field, and moves past them. */
static int get(struct walk *w, const struct tetra_step *step, size_t width)
{
	struct tetrasec_pdu *pdu = w->pdu;
	u8 *bits = pdu->pool + pdu->pool_used;
	int err = need(w, step->name, width);
	u64 number = 0;

	if (err)
		return err;
	if (pdu->nr_fields == TETRA_PDU_MAX_FIELDS)
		return fail(w, step->name, w->at, "too many fields");
	if (width <= 64)
		number = tetra_get_bits(pdu->bits, w->at, width);
	if (step->reserved && number < 64 && step->reserved & V(number))
		return fail(w, step->name, w->at, "%" PRIu64 " is reserved",
			    number);

	memset(bits, 0, TETRA_BYTES(width));
	tetra_copy_bits(bits, 0, pdu->bits, w->at, width);
	pdu->pool_used += TETRA_BYTES(width);
	pdu->fields[pdu->nr_fields++] = (struct tetrasec_pdu_field){
		.name = step->name,
		.list = w->list,
		.index = w->index,
		.type = step->type,
		.offset = w->at,
		.nr_bits = width,
		.number = number,
		.bits = bits,
	};
	w->at += width;
	return 0;
}

/* Writes *@value in an encode, and reads it in a decode. */
static int framing(struct walk *w, const char *name, size_t width, u64 *value)
{
	struct tetrasec_pdu_value given = { .number = *value };
	int err = w->source ? put(w, name, width, &given) :
			      need(w, name, width);

	if (err)
		return err;
	*value = tetra_get_bits(w->pdu->bits, w->at, width);
	w->at += width;
	return 0;
}

/* The value of @step's field that leads to the PDU called @name, or -1. */
static int case_for(const struct tetra_step *step, const char *name)
{
	const struct tetra_step *next;
	int i;

	for (i = 0; name && i < step->nr_cases; i++) {
		if (step->cases[i].name && !strcmp(step->cases[i].name, name))
			return i;
		for (next = step->cases[i].steps; next && next->op; next++)
			if (case_for(next, name) >= 0)
				return i;
	}
	return -1;
}

/* Goes on as the value of @step's field, which was the last, says. */
static int walk_case(struct walk *w, const struct tetra_step *step)
{
	const struct tetrasec_pdu_field *field =
		&w->pdu->fields[w->pdu->nr_fields - 1];
	struct tetra_case chosen = { 0 };

	if (field->number < step->nr_cases)
		chosen = step->cases[field->number];
	if (chosen.name)
		w->pdu->name = chosen.name;
	if (chosen.steps)
		return walk(w, chosen.steps);
	w->pdu->unsupported = chosen.name;
	if (chosen.name)
		return fail(w, step->name, field->offset,
			    "%" PRIu64 " is %s, which is not supported",
			    field->number, chosen.name);
	return fail(w, step->name, field->offset, "%" PRIu64 " is reserved",
		    field->number);
}

static int supply(struct walk *w, const struct tetra_step *step, size_t width)
{
	struct tetrasec_pdu_value value = { 0 };
	int implied = case_for(step, w->source->name);
	int i = pending(w, step->name);
	int err = 0;

	if (i >= 0)
		err = take(w, step, i, &value);
	else if (implied >= 0)
		value.number = implied;
	else if (step->cases && w->source->name)
		err = fail(w, step->name, w->at, "no value leads to %.60s",
			   w->source->name);
	else if (!step->spare)
		err = fail(w, step->name, w->at, "missing");
	return err ?: put(w, step->name, width, &value);
}

static int walk_field(struct walk *w, const struct tetra_step *step)
{
	size_t width = step->count ? tetra_pdu_number(w->pdu, step->count) :
				     step->width;
	int err = w->source ? supply(w, step, width) : 0;

	err = err ?: get(w, step, width);
	if (err || !step->cases)
		return err;
	return walk_case(w, step);
}

/* A field as long as its value in an encode, and @width bits in a decode. */
static int walk_string(struct walk *w, const struct tetra_step *step,
		       size_t width)
{
	struct tetrasec_pdu_value value;
	int err;

	if (!w->source)
		return get(w, step, width);
	err = take(w, step, pending(w, step->name), &value);
	if (!err && !value.bits)
		err = fail(w, step->name, w->at, "is bits, and no number");
	err = err ?: put(w, step->name, value.nr_bits, &value);
	return err ?: get(w, step, value.nr_bits);
}

static int walk_rest(struct walk *w, const struct tetra_step *step)
{
	size_t left = w->end - w->at, leave;

	if (w->source)
		return pending(w, step->name) < 0 ? 0 : walk_string(w, step, 0);
	leave = step->leave ? step->leave(w->pdu) : 0;
	return left > leave ? walk_string(w, step, left - leave) : 0;
}

static int walk_block(struct walk *w, const struct tetra_step *step)
{
	if (!w->source && w->end != step->width)
		return fail(w, step->name, 0, "has %u bits, not %zu",
			    step->width, w->end);
	w->end = step->width;
	w->block = true;
	return 0;
}

static int walk_fill(struct walk *w, const struct tetra_step *step)
{
	if (!w->source || pending(w, step->name) >= 0)
		return walk_rest(w, step);
	if (w->at == w->end)
		return fail(w, step->name, w->at, "the block is full already");
	tetra_put_bit(w->pdu->bits, w->at, 1);
	return get(w, step, w->end - w->at);
}

static int walk_repeat(struct walk *w, const struct tetra_step *step)
{
	u64 count = tetra_pdu_number(w->pdu, step->count);
	int err = 0;

	w->list = step->name;
	for (w->index = 0; !err && w->index < count; w->index++)
		err = walk(w, step->steps);
	w->list = NULL;
	w->index = 0;
	return err;
}

static int check_end(struct walk *w)
{
	const struct tetrasec_pdu *pdu = w->pdu;

	if (w->at == w->end)
		return 0;
	return fail(w, "end", w->at, "too long by %zu bit%s, after %s",
		    w->end - w->at, w->end - w->at == 1 ? "" : "s",
		    pdu->nr_fields ? pdu->fields[pdu->nr_fields - 1].name :
				     "nothing");
}

/* A length of @width bits, then the steps or the string that it measures. */
static int walk_sized(struct walk *w, const struct tetra_step *step,
		      size_t width)
{
	size_t start = w->at, end = w->end;
	u64 length = 0;
	int err;

	err = framing(w, "length", width, &length);
	err = err ?: need(w, step->name, length);
	if (err)
		return err;
	if (!w->source)
		w->end = w->at + length;
	err = step->steps ? walk(w, step->steps) : walk_string(w, step, length);
	if (err)
		return err;
	if (!w->source) {
		err = check_end(w);
		w->end = end;
		return err;
	}

	length = w->at - start - width;
	if (length >> width)
		return fail(w, step->name, start, "more than %u bits",
			    (1U << width) - 1);
	tetra_put_bits(w->pdu->bits, start, width, length);
	return 0;
}

/* Whether an encode has been given the optional element @step. */
static bool given(const struct walk *w, const struct tetra_step *step)
{
	return pending(w, step->steps ? step->steps->name : step->name) >= 0;
}

static int walk_step(struct walk *w, const struct tetra_step *step);

/* A framing bit that some senders add where no element can follow. */
static int walk_needless(struct walk *w, const struct tetra_step *bit)
{
	struct tetra_step zero = *bit;

	zero.reserved = V(1);
	if (w->source ? !given(w, bit) : w->at == w->end)
		return 0;
	return walk_field(w, &zero);
}

/* Each element stands at most once, in the order of @steps. */
static int walk_type3(struct walk *w, const struct tetra_step *steps)
{
	u64 more, id;
	int err;

	for (;; steps++) {
		while (w->source && steps->op && !given(w, steps))
			steps++;
		more = steps->op == TETRA_OP_TYPE3;
		id = steps->id;
		err = framing(w, m_bit.name, 1, &more);
		if (err || !more)
			return err;
		err = framing(w, "element-id", TYPE3_ID_BITS, &id);
		if (err)
			return err;
		while (steps->op && steps->id != id)
			steps++;
		if (!steps->op)
			return fail(w, "element-id", w->at - TYPE3_ID_BITS,
				    "%" PRIu64 " is reserved or repeated", id);
		err = walk_sized(w, steps, TYPE3_LENGTH_BITS);
		if (err)
			return err;
	}
}

static int walk_elements(struct walk *w, const struct tetra_step *steps)
{
	char name[48];
	u64 present;
	int err;

	for (; steps->op && steps->op != TETRA_OP_TYPE3; steps++) {
		snprintf(name, sizeof(name), "p-bit of %s",
			 steps->steps ? steps->steps->name : steps->name);
		present = given(w, steps);
		err = framing(w, name, 1, &present);
		if (!err && present)
			err = walk_step(w, steps);
		if (err)
			return err;
	}
	return steps->op ? walk_type3(w, steps) : walk_needless(w, &m_bit);
}

static int walk_optional(struct walk *w, const struct tetra_step *step)
{
	struct tetrasec_pdu *pdu = w->pdu;
	size_t first = pdu->nr_fields, pool_used = pdu->pool_used;
	const struct tetra_step *element;
	u64 any = 0;
	int err;

	if (!step->steps->op)
		return walk_needless(w, &o_bit);

	for (element = step->steps; element->op; element++)
		any |= given(w, element);
	if (w->source && (any || !given(w, &o_bit))) {
		err = framing(w, o_bit.name, 1, &any);
		return err || !any ? err : walk_elements(w, step->steps);
	}

	/* The bit stays a field only if it is set with no element behind it. */
	err = walk_field(w, &o_bit);
	if (err)
		return err;
	any = pdu->fields[first].number;
	if (any)
		err = walk_elements(w, step->steps);
	if (any && (pdu->nr_fields == first + 1 ||
		    pdu->fields[first + 1].name == m_bit.name))
		return err;
	if (!any)
		pdu->pool_used = pool_used;
	memmove(&pdu->fields[first], &pdu->fields[first + 1],
		(--pdu->nr_fields - first) * sizeof(*pdu->fields));
	return err;
}

static bool applies(const struct walk *w, const struct tetra_step *step)
{
	const struct tetrasec_pdu_field *field;

	if (step->when && !step->when(w->pdu))
		return false;
	if (!step->if_field)
		return true;
	field = tetra_pdu_last(w->pdu, step->if_field);
	return field &&
	       step->if_values & V(field->number < 64 ? field->number : 63);
}

static int walk_step(struct walk *w, const struct tetra_step *step)
{
	const struct tetrasec_pdu_field *field;

	if (!applies(w, step))
		return 0;

	switch (step->op) {
	case TETRA_OP_FIELD:
		return walk_field(w, step);
	case TETRA_OP_REST:
		return walk_rest(w, step);
	case TETRA_OP_BLOCK:
		return walk_block(w, step);
	case TETRA_OP_FILL:
		return walk_fill(w, step);
	case TETRA_OP_REPEAT:
		return walk_repeat(w, step);
	case TETRA_OP_SIZED:
		return walk_sized(w, step, step->width);
	case TETRA_OP_OPTIONAL:
		return walk_optional(w, step);
	case TETRA_OP_REFUSE:
		field = tetra_pdu_last(w->pdu, step->name);
		return fail(w, step->name, field ? field->offset : w->at, "%s",
			    step->why);
	default:
		return walk(w, step->steps);
	}
}

static int walk(struct walk *w, const struct tetra_step *steps)
{
	int err = 0;

	for (; !err && steps->op; steps++)
		err = walk_step(w, steps);
	return err;
}

static void start(struct tetrasec_pdu *pdu, const struct tetra_layout *layout,
		  const struct tetrasec_pdu *context)
{
	pdu->name = layout->name;
	pdu->context = context;
	pdu->unsupported = false;
	pdu->nr_bits = 0;
	pdu->nr_fields = 0;
	pdu->pool_used = 0;
	pdu->error[0] = '\0';
}

int tetra_pdu_decode(struct tetrasec_pdu *pdu,
		     const struct tetra_layout *layout,
		     const struct tetrasec_pdu *context, const u8 *bits,
		     size_t nr_bits)
{
	struct walk w = { .pdu = pdu, .end = nr_bits };

	start(pdu, layout, context);
	if (nr_bits > TETRASEC_PDU_MAX_BITS)
		return fail(&w, "end", TETRASEC_PDU_MAX_BITS,
			    "too long: no PDU has %zu bits", nr_bits);

	/* @bits may be the PDU's own, as after an encode. */
	if (nr_bits)
		memmove(pdu->bits, bits, TETRA_BYTES(nr_bits));
	tetra_put_bits(pdu->bits, nr_bits, -nr_bits % 8, 0);
	pdu->nr_bits = nr_bits;
	return walk(&w, layout->steps) ?: check_end(&w);
}

int tetra_pdu_encode(struct tetrasec_pdu *pdu,
		     const struct tetra_layout *layout,
		     const struct tetrasec_pdu *context,
		     const struct tetra_source *source)
{
	struct walk w = {
		.pdu = pdu,
		.source = source,
		.end = TETRASEC_PDU_MAX_BITS,
	};
	size_t i;
	int err;

	start(pdu, layout, context);
	memset(pdu->bits, 0, sizeof(pdu->bits));
	if (source->nr_values > TETRA_PDU_MAX_FIELDS)
		return fail(&w, "end", 0, "no PDU has %zu fields",
			    source->nr_values);

	err = walk(&w, layout->steps);
	if (err)
		return err;
	if (source->name && strcmp(source->name, pdu->name))
		return fail(&w, "pdu", 0, "the fields make %s, not %.60s",
			    pdu->name, source->name);
	for (i = 0; i < source->nr_values; i++)
		if (!w.taken[i])
			return fail(&w, source->values[i].name, w.at,
				    "left over: this %s has no place for it",
				    pdu->name);
	if (w.block && w.at != w.end)
		return fail(&w, "end", w.at,
			    "%zu bits short of its block, and has no fill",
			    w.end - w.at);
	pdu->nr_bits = w.at;
	return 0;
}
