// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * ROLE HEX [kek=SERIAL] [POLICY]              import, or enrol
 * kek @SERIAL [POLICY]                        import a trusted or encrypted key
 * ALGORITHM parent=SERIAL [FIELD=VALUE]... [POLICY]
 * generate ROLE kek=SERIAL [POLICY]
 * narrow parent=SERIAL [POLICY]
 * unwrap kek=SERIAL wrapped=HEX [label=TEXT] [POLICY]
 * wrap parent=SERIAL [label=TEXT]
 * rewrap kek=SERIAL to=SERIAL wrapped=HEX [label=TEXT]
 * seal ALGORITHM parent=SERIAL [FIELD=VALUE]...
 *
 * POLICY is [allow=NAME,...] [release=ROLE,...] [timeout=SECONDS].
 *
 * Any local user can send this parser any bytes.
 */
#include "core/held/text/facts.h"
#include "core/held/text/payload.h"

#define MCC_BITS 10
#define MNC_BITS 14

/* @given has a bit for each field of the message, by its place there. */
struct parser {
	struct tetra_op *op;
	struct tetra_payload *payload;
	const struct tetra_alg *alg;
	struct tetra_operand parent, kek, second;
	unsigned int given;
	bool has_label, second_is_first;
};

static int parse_serial(struct tetra_operand *key, struct tetra_text text)
{
	u32 serial;

	if (key->from || tetra_text_number(text, 31, &serial) || !serial)
		return -EINVAL;
	key->from = TETRASEC_FROM_HELD;
	key->id = serial;
	return 0;
}

static int parse_hex(u8 *dst, size_t size, struct tetra_text text)
{
	if (text.len == 2 * size + 2 && text.start[0] == '0' &&
	    (text.start[1] | 0x20) == 'x')
		text = (struct tetra_text){ text.start + 2, text.len - 2 };
	return tetra_from_hex(dst, size, text);
}

static int parse_number(u8 *dst, enum tetra_field_id id, struct tetra_text text)
{
	struct tetra_text first = tetra_text_cut(&text, '/');
	u32 value, mnc;

	if (!text.start) {
		if (tetra_text_number(first, tetra_fields[id].bits, &value))
			return -EINVAL;
	} else {
		if (id != TETRA_MNI ||
		    tetra_text_number(first, MCC_BITS, &value) ||
		    tetra_text_number(text, MNC_BITS, &mnc))
			return -EINVAL;
		value = value << MNC_BITS | mnc;
	}
	tetra_put_be(dst, tetra_fields[id].size, value);
	return 0;
}

/* The one key that a payload can have as bytes; or "@SERIAL" in its place. */
static int parse_key(struct parser *parser, enum tetra_field_id id,
		     struct tetra_text text)
{
	struct tetra_operand *key = &parser->second;

	if (text.len && text.start[0] == '@') {
		tetra_text_cut(&text, '@');
		return parse_serial(key, text);
	}
	if (key->from)
		return -EINVAL;
	key->from = TETRASEC_FROM_BYTES;
	key->bytes = parser->payload->key;
	key->size = tetra_fields[id].size;
	return parse_hex(parser->payload->key, key->size, text);
}

static int parse_field(struct parser *parser, struct tetra_text name,
		       struct tetra_text value)
{
	enum tetra_field_id id = tetra_field_find(name.start, name.len);
	const struct tetra_part *message = &parser->alg->message;
	unsigned int place = 0;
	u8 *dst;

	/* The parent may be either half, so the other may be the first. */
	if (parser->alg->halves && id == parser->alg->key.role) {
		parser->second_is_first = true;
		return parse_key(parser, id, value);
	}
	while (message->fields[place] && message->fields[place] != id)
		place++;
	if (!message->fields[place] || parser->given >> place & 1)
		return -EINVAL;
	parser->given |= 1 << place;

	if (tetra_is_role(id))
		return parse_key(parser, id, value);
	dst = parser->payload->message + tetra_part_offset(message, id) -
	      message->key_size;
	if (tetra_fields[id].kind == TETRA_KIND_NUMBER)
		return parse_number(dst, id, value);
	return parse_hex(dst, tetra_fields[id].size, value);
}

/* Any byte but NUL can be written as % and two hex digits, and a space must be. */
static int parse_label(struct parser *parser, struct tetra_text text)
{
	struct tetra_op *op = parser->op;
	size_t i;

	if (parser->has_label)
		return -EINVAL;
	parser->has_label = true;
	for (i = 0; i < text.len; i++) {
		u8 byte = text.start[i];

		if (byte == '%') {
			struct tetra_text digits = { text.start + i + 1, 2 };

			i += digits.len;
			if (i >= text.len || tetra_from_hex(&byte, 1, digits))
				return -EINVAL;
		}
		if (!byte || op->label_size == TETRA_MAX_LABEL)
			return -EINVAL;
		parser->payload->label[op->label_size++] = byte;
	}
	return 0;
}

static int parse_wrapped(struct parser *parser, struct tetra_text text)
{
	struct tetra_op *op = parser->op;

	if (op->message_size || !text.len ||
	    text.len / 2 > TETRA_MAX_WRAPPED_SIZE)
		return -EINVAL;
	op->message_size = text.len / 2;
	return tetra_from_hex(parser->payload->message, op->message_size, text);
}

static int parse_word(struct parser *parser, struct tetra_text value)
{
	struct tetra_text name = tetra_text_cut(&value, '=');
	struct tetra_op *op = parser->op;

	if (!value.start)
		return -EINVAL;
	if (tetra_text_is(name, "allow") &&
	    !(op->flags & TETRASEC_STEP_ALLOW)) {
		op->flags |= TETRASEC_STEP_ALLOW;
		return tetra_parse_allow(&value, &op->policy.allow);
	}
	if (tetra_text_is(name, "release") &&
	    !(op->flags & TETRASEC_STEP_RELEASE)) {
		op->flags |= TETRASEC_STEP_RELEASE;
		return tetra_parse_roles(&value, &op->policy.release);
	}
	if (tetra_text_is(name, "timeout") && !op->timeout)
		return tetra_text_number(value, 32, &op->timeout);
	if (tetra_text_is(name, "parent"))
		return parse_serial(&parser->parent, value);
	if (parser->alg)
		return parse_field(parser, name, value);
	if (tetra_text_is(name, "kek"))
		return parse_serial(&parser->kek, value);
	if (tetra_text_is(name, "to") && op->number == TETRASEC_OP_REWRAP)
		return parse_serial(&parser->second, value);
	if (tetra_text_is(name, "label"))
		return parse_label(parser, value);
	if (tetra_text_is(name, "wrapped"))
		return parse_wrapped(parser, value);
	return -EINVAL;
}

/* Takes the words that say what the operation is. */
static int parse_opening(struct parser *parser, struct tetra_text *text)
{
	struct tetra_text word = tetra_text_word(text);
	bool seals = tetra_text_is(word, "seal");
	struct tetra_op *op = parser->op;

	if (seals)
		word = tetra_text_word(text);
	op->number = tetra_op_find(word);
	parser->alg = tetra_alg_of(op->number);
	if (seals && !(parser->alg && parser->alg->flags & TETRA_SEAL))
		return -EINVAL;
	if (seals)
		return 0;
	if (parser->alg)
		return parser->alg->digest.role ? 0 : -EINVAL;
	if (op->number == TETRASEC_OP_GENERATE)
		word = tetra_text_word(text);
	else if (op->number)
		return tetra_verb_of(op->number) ? 0 : -EINVAL;

	op->role = tetra_field_find(word.start, word.len);
	if (!tetra_is_role(op->role))
		return -EINVAL;
	if (op->number)
		return 0;
	op->number = TETRASEC_OP_ADD;
	return parse_key(parser, op->role, tetra_text_word(text));
}

static int complete_alg(struct parser *parser)
{
	const struct tetra_alg *alg = parser->alg;
	struct tetra_op *op = parser->op;
	unsigned int place;

	for (place = 0; alg->message.fields[place]; place++)
		if (!(parser->given >> place & 1) && !alg->halves)
			return -EINVAL;
	op->keys[parser->second_is_first] = parser->parent;
	op->keys[!parser->second_is_first] = parser->second;
	op->message_size = tetra_rest_size(&alg->message);
	if (!alg->digest.role)
		op->output_size = alg->digest.size;
	return parser->parent.from ? 0 : -EINVAL;
}

static int complete_verb(struct parser *parser)
{
	struct tetra_op *op = parser->op;
	const struct tetra_verb *verb;
	bool wants_kek;

	if (op->number == TETRASEC_OP_ADD && !parser->kek.from) {
		op->keys[0] = parser->second;
		return parser->parent.from ? -EINVAL : 0;
	}
	if (op->number == TETRASEC_OP_ADD)
		op->number = TETRASEC_OP_ENROL;
	verb = tetra_verb_of(op->number);
	wants_kek = verb->wants[0] == TETRA_WANTS_KEK;
	/* A verb opens with kek= or with parent=, and never with both. */
	if (parser->parent.from && parser->kek.from)
		return -EINVAL;
	op->keys[0] = wants_kek ? parser->kek : parser->parent;
	op->keys[1] = parser->second;
	if (verb->flags & TETRA_GIVES_WRAPPED)
		op->output_size = TETRA_WRAPPED_SIZE;
	return 0;
}

int tetra_payload_parse(struct tetra_op *op, struct tetra_payload *payload,
			struct tetra_text text)
{
	struct parser parser = { .op = op, .payload = payload };
	size_t len = text.len;
	struct tetra_text word;

	*op = (struct tetra_op){
		.message = payload->message,
		.label = payload->label,
		.output = payload->output,
	};
	if (!len || len > TETRA_MAX_LABELLED_PAYLOAD ||
	    parse_opening(&parser, &text))
		return -EINVAL;
	for (word = tetra_text_word(&text); word.len;
	     word = tetra_text_word(&text))
		if (parse_word(&parser, word))
			return -EINVAL;
	if (len > TETRA_MAX_PAYLOAD && !op->label_size && !op->message_size)
		return -EINVAL;

	if (parser.alg && complete_alg(&parser))
		return -EINVAL;
	if (!parser.alg && complete_verb(&parser))
		return -EINVAL;
	if (tetra_op_yields_key(op))
		op->keep = TETRASEC_KEEP_KEYRING;
	return tetra_op_is_sound(op) ? 0 : -EINVAL;
}
