/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Between structures and bits, and PDUs that wait to be sent. */
#ifndef TETRA_MM_END_SEND_H
#define TETRA_MM_END_SEND_H

#include "protocol/codec/layouts/mm.h"
#include "protocol/codec/walk.h"
#include "protocol/mm/end/events.h"

struct tetra_bits {
	size_t nr_bits;
	u8 bits[TETRA_BYTES(TETRASEC_PDU_MAX_BITS)];
};

/*
 * Fills in @object, and any @name with the PDU's. Fails with -EPROTO or, for a
 * PDU that has no layout here, -ENOMSG.
 */
int tetra_mm_decode(struct tetrasec_mm *mm, const struct tetra_layout *layout,
		    const u8 *bits, size_t nr_bits, struct tetra_object object,
		    const char **name);

/* Fails with -EINVAL, and names the field that is out of range. */
int tetra_mm_encode(struct tetrasec_mm *mm, const struct tetra_layout *layout,
		    struct tetra_object object, struct tetra_bits *out);
int tetra_mm_encode_pdu(struct tetrasec_mm *mm, enum tetra_mm_pdu_id id,
			struct tetra_mm_pdu *pdu, struct tetra_bits *out);

/* Sends bits; an MM PDU; and an MM PDU at a later time. */
void tetra_mm_send_bits(struct tetrasec_mm *mm, const struct tetra_bits *bits,
			u32 ticket);
int tetra_mm_send(struct tetrasec_mm *mm, enum tetra_mm_pdu_id id,
		  struct tetra_mm_pdu *pdu);
int tetra_mm_send_after(struct tetrasec_mm *mm, u64 delay,
			enum tetra_mm_pdu_id id, struct tetra_mm_pdu *pdu);

/* T371: how long to wait before an answer that is spread over some seconds. */
int tetra_mm_answer_delay(struct tetrasec_mm *mm, u32 spread, u64 *delay);

/* Clause 4.2.5.3. */
static inline bool tetra_wants_answer(const struct tetra_asking *asking,
				      bool changed)
{
	return asking->ack && (asking->is_explicit || changed);
}

struct tetra_asking tetra_asking_of(const struct tetrasec_mm_delivery *how);

void tetra_mm_send_due(struct tetrasec_mm *mm, u64 now);
u64 tetra_mm_next_due(const struct tetrasec_mm *mm);
void tetra_mm_drop_delayed(struct tetrasec_mm *mm);

#endif
