// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What an end has for its caller: events, and the PDUs in them. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/secret.h"
#include "protocol/otar.h"

/*
 * The most that one call adds. Timers make 7 events at most, and the element
 * that ends an authentication and brings two kinds of key makes 10 more.
 */
#define EVENTS_PER_CALL 20
#define KEYS_PER_CALL (TETRASEC_MM_MAX_KEYS + 1)

/* As realloc(), but it leaves no key behind. Returns NULL if it fails. */
static void *grow(void *array, size_t size, size_t used, size_t *room,
		  size_t more)
{
	void *bigger;

	if (*room - used >= more)
		return array;
	bigger = malloc((2 * used + more) * size);
	if (!bigger)
		return NULL;
	if (used) {
		memcpy(bigger, array, used * size);
		memzero_explicit(array, used * size);
	}
	free(array);
	*room = 2 * used + more;
	return bigger;
}

int tetra_mm_reserve(struct tetrasec_mm *mm, bool keys_too)
{
	void *array = grow(mm->notices, sizeof(*mm->notices), mm->nr_notices,
			   &mm->notice_room, EVENTS_PER_CALL);

	mm->notices = array ?: mm->notices;
	if (array && keys_too) {
		array = grow(mm->entries, sizeof(*mm->entries), mm->nr_entries,
			     &mm->entry_room, KEYS_PER_CALL);
		mm->entries = array ?: mm->entries;
	}
	return array ? 0 : tetra_fail(mm->ctx, -ENOMEM, "out of memory");
}

static struct tetra_notice *add_notice(struct tetrasec_mm *mm,
				       enum tetrasec_mm_event_type type)
{
	struct tetra_notice *notice = &mm->notices[mm->nr_notices++];

	memset(notice, 0, sizeof(*notice));
	notice->event.type = type;
	return notice;
}

struct tetrasec_mm_event *tetra_mm_report(struct tetrasec_mm *mm,
					  enum tetrasec_mm_event_type type,
					  const struct tetrasec_mm_key *keys,
					  size_t nr_keys)
{
	struct tetra_notice *notice = add_notice(mm, type);

	if (nr_keys)
		memcpy(notice->keys, keys, nr_keys * sizeof(*keys));
	notice->event.nr_keys = nr_keys;
	return &notice->event;
}

void tetra_mm_drop_events(struct tetrasec_mm *mm)
{
	if (mm->nr_notices)
		memzero_explicit(mm->notices,
				 mm->nr_notices * sizeof(*mm->notices));
	memzero_explicit(&mm->taken, sizeof(mm->taken));
	free(mm->notices);
	mm->notices = NULL;
	mm->next_notice = 0;
	mm->nr_notices = 0;
	mm->notice_room = 0;
}

const struct tetrasec_mm_event *tetrasec_mm_next_event(struct tetrasec_mm *mm)
{
	struct tetra_notice *taken = &mm->taken;
	bool any = mm->next_notice < mm->nr_notices;

	if (any) {
		/* A copy, since the caller may answer it and move the queue. */
		*taken = mm->notices[mm->next_notice++];
		taken->event.bits = taken->sent.bits;
		taken->event.nr_bits = taken->sent.nr_bits;
		taken->event.keys = taken->keys;
	} else {
		tetra_mm_drop_events(mm);
		tetra_store_sweep(mm);
	}
	return tetra_scrub(any, TETRA_SHALLOW) ? &taken->event : NULL;
}

void tetra_draft_number(struct tetra_draft *draft, const char *name, u64 value)
{
	draft->values[draft->nr_values++] =
		(struct tetrasec_pdu_value){ .name = name, .number = value };
}

void tetra_draft_bytes(struct tetra_draft *draft, const char *name,
		       const u8 *bytes, size_t size)
{
	draft->values[draft->nr_values++] = (struct tetrasec_pdu_value){
		.name = name,
		.bits = bytes,
		.nr_bits = 8 * size,
	};
}

static int encode(struct tetrasec_mm *mm, const char *layout, const char *name,
		  const struct tetra_draft *draft, struct tetra_bits *sent)
{
	struct tetrasec_pdu pdu;
	int err = tetrasec_pdu_encode(&pdu, layout, name, draft->values,
				      draft->nr_values);

	if (err)
		return tetra_fail(mm->ctx, err, "%s: %s", pdu.name, pdu.error);
	memcpy(sent->bits, pdu.bits, sizeof(sent->bits));
	sent->nr_bits = pdu.nr_bits;
	return 0;
}

static int encode_mm(struct tetrasec_mm *mm, const char *name,
		     const struct tetra_draft *draft, struct tetra_bits *sent)
{
	const char *layout = tetra_is_mobile(mm) ? "up" : "down";
	char whole[48];

	snprintf(whole, sizeof(whole), "%c-%s", *layout, name);
	return encode(mm, layout, whole, draft, sent);
}

int tetra_mm_send(struct tetrasec_mm *mm, const char *name,
		  const struct tetra_draft *draft)
{
	struct tetra_bits sent;
	int err = encode_mm(mm, name, draft, &sent);

	if (!err)
		add_notice(mm, TETRASEC_MM_SEND)->sent = sent;
	return err;
}

/* A PDU with a layout of its own or, if @element is not 0, that element. */
int tetra_mm_send_as(struct tetrasec_mm *mm, const char *layout,
		     enum tetrasec_mm_element element,
		     const struct tetra_draft *draft)
{
	struct tetra_notice *notice;
	struct tetra_bits sent;
	int err = encode(mm, layout, NULL, draft, &sent);

	if (err)
		return err;
	notice = add_notice(mm, element ? TETRASEC_MM_SEND_ELEMENT :
					  TETRASEC_MM_SEND);
	notice->event.code = element;
	notice->sent = sent;
	return 0;
}

static void release(struct tetrasec_mm *mm, size_t i)
{
	add_notice(mm, TETRASEC_MM_SEND)->sent = mm->delayed[i].sent;
	memmove(&mm->delayed[i], &mm->delayed[i + 1],
		(--mm->nr_delayed - i) * sizeof(*mm->delayed));
}

void tetra_mm_send_due(struct tetrasec_mm *mm, u64 now)
{
	size_t i = 0;

	while (i < mm->nr_delayed)
		if (mm->delayed[i].deadline <= now)
			release(mm, i);
		else
			i++;
}

int tetra_mm_send_later(struct tetrasec_mm *mm, const char *name,
			const struct tetra_draft *draft, u64 deadline)
{
	struct tetra_delayed new = { .deadline = deadline };
	int err = encode_mm(mm, name, draft, &new.sent);
	size_t i;

	if (err)
		return err;
	/* A broadcast is often repeated, and one answer will do. */
	for (i = 0; i < mm->nr_delayed; i++)
		if (!memcmp(&mm->delayed[i].sent, &new.sent, sizeof(new.sent)))
			return 0;
	if (mm->nr_delayed == TETRA_MAX_DELAYED)
		release(mm, 0);
	mm->delayed[mm->nr_delayed++] = new;
	return 0;
}
