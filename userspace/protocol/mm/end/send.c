// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Decoding, encoding and sending, at once or after a delay. */
#include "protocol/mm/end/send.h"

#include <stdlib.h>

#define MAX_DELAYED 4
#define MS_PER_SECOND 1000

/* A list of fields is large. It must not lie above frames that are to be wiped. */
#define OWN_FRAME __attribute__((noinline))

struct tetra_delayed {
	struct tetra_delayed *next;
	u64 deadline;
	struct tetra_bits sent;
};

OWN_FRAME int tetra_mm_decode(struct tetrasec_mm *mm,
			      const struct tetra_layout *layout, const u8 *bits,
			      size_t nr_bits, struct tetra_object object,
			      const char **name)
{
	struct tetrasec_pdu pdu;
	int err;

	memset(object.start, 0, object.size);
	err = tetra_pdu_decode(&pdu, layout, NULL, bits, nr_bits, object);
	if (name)
		*name = pdu.name;
	if (!err)
		return 0;
	if (pdu.unsupported)
		return tetra_fail(mm->ctx, -ENOMSG, "%s is not handled here",
				  pdu.name);
	return tetra_fail(mm->ctx, err, "%s: %s", pdu.name, pdu.error);
}

OWN_FRAME int tetra_mm_encode(struct tetrasec_mm *mm,
			      const struct tetra_layout *layout,
			      struct tetra_object object,
			      struct tetra_bits *out)
{
	struct tetrasec_pdu pdu;

	if (tetra_pdu_encode(&pdu, layout, NULL, object)) {
		tetra_fail(mm->ctx, -EINVAL, "%s: %s", pdu.name, pdu.error);
		return -EINVAL;
	}
	memcpy(out->bits, pdu.bits, sizeof(out->bits));
	out->nr_bits = pdu.nr_bits;
	return 0;
}

int tetra_mm_encode_pdu(struct tetrasec_mm *mm, enum tetra_mm_pdu_id id,
			struct tetra_mm_pdu *pdu, struct tetra_bits *out)
{
	enum tetra_mm_layout layout = id < TETRA_UP(0, 0) ? TETRA_LAYOUT_DOWN :
							    TETRA_LAYOUT_UP;

	pdu->type = id >> 4 & 0xf;
	pdu->subtype = id & 0xf;
	return tetra_mm_encode(mm, &tetra_mm_layouts[layout], TETRA_OBJECT(pdu),
			       out);
}

void tetra_mm_send_bits(struct tetrasec_mm *mm, const struct tetra_bits *bits,
			u32 ticket)
{
	TETRA_REPORT(mm, SEND, .bits = bits->bits, .nr_bits = bits->nr_bits,
		     .ticket = ticket);
}

int tetra_mm_send(struct tetrasec_mm *mm, enum tetra_mm_pdu_id id,
		  struct tetra_mm_pdu *pdu)
{
	return tetra_mm_send_after(mm, 0, id, pdu);
}

static void release(struct tetrasec_mm *mm, struct tetra_delayed **link)
{
	struct tetra_delayed *delayed = *link;

	*link = delayed->next;
	tetra_mm_send_bits(mm, &delayed->sent, 0);
	free(delayed);
}

static int send_later(struct tetrasec_mm *mm, u64 deadline,
		      const struct tetra_bits *sent)
{
	struct tetra_delayed **end;
	size_t count = 0;

	/* A broadcast is often repeated, and one answer will do. */
	for (end = &mm->delayed; *end; end = &(*end)->next, count++)
		if (!memcmp(&(*end)->sent, sent, sizeof(*sent)))
			return 0;
	*end = malloc(sizeof(**end));
	if (!*end)
		return tetra_fail(mm->ctx, -ENOMEM, "out of memory");
	**end = (struct tetra_delayed){ NULL, deadline, *sent };
	if (count == MAX_DELAYED)
		release(mm, &mm->delayed);
	return 0;
}

int tetra_mm_send_after(struct tetrasec_mm *mm, u64 delay,
			enum tetra_mm_pdu_id id, struct tetra_mm_pdu *pdu)
{
	struct tetra_bits sent;
	int err = tetra_mm_encode_pdu(mm, id, pdu, &sent);

	if (err)
		return err;
	if (delay)
		return send_later(mm, mm->now + delay, &sent);
	tetra_mm_send_bits(mm, &sent, 0);
	return 0;
}

int tetra_mm_answer_delay(struct tetrasec_mm *mm, u32 spread, u64 *delay)
{
	u32 seconds;
	int err;

	*delay = 0;
	if (!spread)
		return 0;
	err = tetra_mm_random_below(mm, spread, &seconds);
	*delay = (1 + (u64)seconds) * MS_PER_SECOND;
	return err;
}

struct tetra_asking tetra_asking_of(const struct tetrasec_mm_delivery *how)
{
	bool ack = !(how->flags & TETRASEC_MM_NO_ANSWER);

	return (struct tetra_asking){
		.ack = ack,
		.is_explicit = ack && !(how->flags & TETRASEC_MM_ANSWER_IF_NEW),
		.spread = how->spread,
	};
}

void tetra_mm_send_due(struct tetrasec_mm *mm, u64 now)
{
	struct tetra_delayed **link = &mm->delayed;

	while (*link)
		if ((*link)->deadline <= now)
			release(mm, link);
		else
			link = &(*link)->next;
}

u64 tetra_mm_next_due(const struct tetrasec_mm *mm)
{
	const struct tetra_delayed *delayed;
	u64 first = TETRASEC_MM_NEVER;

	for (delayed = mm->delayed; delayed; delayed = delayed->next)
		if (delayed->deadline < first)
			first = delayed->deadline;
	return first;
}

void tetra_mm_drop_delayed(struct tetrasec_mm *mm)
{
	struct tetra_delayed *delayed;

	while ((delayed = mm->delayed)) {
		mm->delayed = delayed->next;
		free(delayed);
	}
}
