// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Any user of the device can send this decoder any bytes. */
#include "device/decode.h"

void tetra_row_reset(struct tetra_row *row)
{
	row->nr_steps = 0;
	row->input_size = 0;
	row->output_size = 0;
}

/* Returns the offset of the next @size bytes. The caller checks the total. */
static size_t take(size_t *total, size_t size)
{
	size_t offset = *total;

	*total += size;
	return offset <= TETRASEC_DEV_MAX_ROW_SIZE ? offset : 0;
}

static int add_key(struct tetra_row *row, struct tetra_operand *key, u16 *at,
		   u8 from, u8 which)
{
	key->from = from;
	switch (from) {
	case TETRASEC_FROM_BYTES:
		key->size = which;
		*at = take(&row->input_size, which);
		return 0;
	case TETRASEC_FROM_STEP:
		key->step = which;
		return 0;
	case TETRASEC_FROM_HELD:
		*at = take(&row->input_size, sizeof(key->id));
		return which ? -EINVAL : 0;
	case TETRASEC_FROM_NONE:
		return which ? -EINVAL : 0;
	default:
		return -EINVAL;
	}
}

static size_t result_size(u8 keep)
{
	if (keep == TETRASEC_KEEP_BYTES)
		return 1 + TETRASEC_DEV_KEY_SIZE;
	return keep ? sizeof(u64) : 0;
}

int tetra_row_add_step(struct tetra_row *row,
		       const struct tetrasec_dev_step *step)
{
	struct tetra_step_layout *layout;
	struct tetra_op *op;
	size_t i;

	if (row->nr_steps == TETRASEC_DEV_MAX_STEPS || step->reserved ||
	    (step->keep == TETRASEC_KEEP_KEYRING && !step->name_room))
		return -EINVAL;
	layout = &row->layouts[row->nr_steps];
	op = &row->links[row->nr_steps].op;

	/* Until there is a row, a label or a name is as long as it can be. */
	*op = (struct tetra_op){
		.number = step->op,
		.role = step->role,
		.mode = step->mode,
		.keep = step->keep,
		.flags = step->flags,
		.label_size = step->label_room,
		.name_size = step->name_room,
		.message_size = step->message_size,
		.output_size = step->output_size,
		.policy = { step->allow, step->release },
		.timeout = step->timeout,
		.keyring = step->keyring,
	};
	for (i = 0; i < ARRAY_SIZE(op->keys); i++)
		if (add_key(row, &op->keys[i], &layout->keys[i], step->from[i],
			    step->which[i]))
			return -EINVAL;
	layout->message = take(&row->input_size, step->message_size);
	layout->label_room = step->label_room;
	if (step->label_room)
		layout->label = take(&row->input_size, 1 + step->label_room);
	layout->name_room = step->name_room;
	if (step->name_room)
		layout->name = take(&row->input_size, 1 + step->name_room);
	layout->output = take(&row->output_size, step->output_size);
	layout->result = take(&row->output_size, result_size(step->keep));

	if (row->input_size > TETRASEC_DEV_MAX_ROW_SIZE ||
	    row->output_size > TETRASEC_DEV_MAX_ROW_SIZE)
		return -EINVAL;
	row->nr_steps++;
	return 0;
}

/* Takes a length and then text with no byte below @lowest, and no DEL in a name. */
static const u8 *take_text(const u8 *slot, u8 room, u8 lowest, u8 *size)
{
	size_t i;

	if (slot[0] > room)
		return NULL;
	for (i = 1; i <= slot[0]; i++)
		if (slot[i] < lowest || (lowest == ' ' && slot[i] == 0x7f))
			return NULL;
	*size = slot[0];
	return slot + 1;
}

static bool decode_step(struct tetra_op *op,
			const struct tetra_step_layout *layout, const u8 *input)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(op->keys); i++) {
		struct tetra_operand *key = &op->keys[i];

		if (key->from == TETRASEC_FROM_BYTES)
			key->bytes = input + layout->keys[i];
		else if (key->from == TETRASEC_FROM_HELD)
			memcpy(&key->id, input + layout->keys[i],
			       sizeof(key->id));
	}
	op->message = input + layout->message;
	if (layout->label_room) {
		op->label = take_text(input + layout->label, layout->label_room,
				      1, &op->label_size);
		if (!op->label)
			return false;
	}
	/* A line break in a name would forge an entry of /proc/keys. */
	if (layout->name_room) {
		op->name = (const char *)take_text(input + layout->name,
						   layout->name_room, ' ',
						   &op->name_size);
		return op->name && op->name_size;
	}
	return true;
}

int tetra_row_decode(const struct tetra_row *row, struct tetra_link *links,
		     u8 *buffer)
{
	unsigned int i;

	for (i = 0; i < row->nr_steps; i++) {
		if (!decode_step(&links[i].op, &row->layouts[i], buffer))
			return (int)i;
		links[i].op.output =
			buffer + row->input_size + row->layouts[i].output;
	}
	return -1;
}

void tetra_row_encode(const struct tetra_row *row,
		      const struct tetra_link *links, u8 *buffer)
{
	unsigned int i;

	for (i = 0; i < row->nr_steps; i++) {
		const struct tetra_slot *made = &links[i].slots[TETRA_MADE];
		u8 *result = buffer + row->input_size + row->layouts[i].result;
		u8 keep = links[i].op.keep;

		if (keep == TETRASEC_KEEP_BYTES) {
			result[0] = made->held.size;
			memcpy(result + 1, made->held.bytes,
			       TETRASEC_DEV_KEY_SIZE);
		} else if (keep) {
			memcpy(result, &made->id, sizeof(made->id));
		}
	}
}
