// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The queue of events. Each is allocated to its size, so an idle end has none. */
#include "protocol/mm/end/events.h"

#include <stdlib.h>

struct tetra_attachment {
	struct tetra_attachment *next;
	size_t size;
	u64 data[];
};

struct tetra_notice {
	struct tetra_notice *next;
	struct tetra_attachment *attached;
	struct tetrasec_mm_event event;
};

void *tetra_mm_attach(struct tetrasec_mm *mm, size_t size)
{
	struct tetra_attachment *made = calloc(1, sizeof(*made) + size);

	if (!made) {
		mm->events.lost = true;
		return NULL;
	}
	made->size = size;
	made->next = mm->events.attached;
	mm->events.attached = made;
	return made->data;
}

static void free_attachments(struct tetra_attachment *first)
{
	struct tetra_attachment *next;

	for (; first; first = next) {
		next = first->next;
		memzero_explicit(first->data, first->size);
		free(first);
	}
}

static void free_notice(struct tetra_notice *notice)
{
	if (notice)
		free_attachments(notice->attached);
	free(notice);
}

static const void *keep(struct tetrasec_mm *mm, const void *data, size_t size)
{
	void *copy;

	if (!data || !size)
		return NULL;
	copy = tetra_mm_attach(mm, size);
	if (!copy)
		return NULL;
	return memcpy(copy, data, size);
}

#define KEEP(mm, pointer) ((pointer) = keep(mm, pointer, sizeof(*(pointer))))

void tetra_mm_report(struct tetrasec_mm *mm,
		     const struct tetrasec_mm_event *event)
{
	static const struct tetrasec_mm_key no_keys[TETRASEC_MM_MAX_KEYS];
	static const u8 no_bits[1];
	struct tetra_events *events = &mm->events;
	struct tetra_notice *notice = calloc(1, sizeof(*notice));
	struct tetrasec_mm_event copy = *event;

	copy.bits = keep(mm, copy.bits, TETRA_BYTES(copy.nr_bits));
	if (!copy.bits)
		copy.bits = no_bits;
	copy.keys = keep(mm, copy.keys, copy.nr_keys * sizeof(*copy.keys));
	if (!copy.keys)
		copy.keys = no_keys;
	KEEP(mm, copy.association);
	KEEP(mm, copy.change);
	KEEP(mm, copy.selection);
	KEEP(mm, copy.registration);
	KEEP(mm, copy.information);
	if (!notice || events->lost) {
		events->lost = true;
		free_attachments(events->attached);
		events->attached = NULL;
		free(notice);
		return;
	}

	notice->event = copy;
	notice->attached = events->attached;
	events->attached = NULL;
	if (events->first)
		events->last->next = notice;
	else
		events->first = notice;
	events->last = notice;
}

const struct tetrasec_mm_event *tetra_mm_take_event(struct tetrasec_mm *mm)
{
	struct tetra_events *events = &mm->events;

	free_notice(events->taken);
	events->taken = events->first;
	if (!events->taken)
		return NULL;
	events->first = events->taken->next;
	return &events->taken->event;
}

void tetra_mm_drop_events(struct tetrasec_mm *mm)
{
	while (tetra_mm_take_event(mm))
		;
	free_attachments(mm->events.attached);
	mm->events.attached = NULL;
}
