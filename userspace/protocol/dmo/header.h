/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reading a synchronization burst, and writing its security elements. */
#ifndef TETRA_DMO_HEADER_H
#define TETRA_DMO_HEADER_H

#include "protocol/dmo/layouts.h"

#define TETRA_DMO_TVP_MASK 0x1fffffffU
#define TETRA_DMO_COUNTDOWN_BITS 2

/* What security needs of a DMAC-SYNC. Absent ones are TETRASEC_DMO_NO_ADDRESS. */
struct tetra_dmo_header {
	struct tetrasec_dmo_security security;
	u32 tvp;
	size_t state_at;
	u32 communication_type;
	bool gateway_generated;
	/* Both count from 1. */
	u32 frame, slot;

	bool fragmented;
	u32 countdown;
	size_t countdown_at;
	u32 destination, source, mni;
	enum tetra_dmo_message message;
};

/* Fails with -EPROTO, and the codec's words. */
int tetra_dmo_decode(struct tetrasec *ctx, struct tetrasec_pdu *pdu,
		     enum tetra_dmo_view view, const struct tetrasec_pdu *sch_s,
		     const u8 *bits, size_t nr_bits);

/* Decodes both blocks. SCH/S must be of the kind that @view is for. */
int tetra_dmo_decode_sync(struct tetrasec *ctx,
			  const struct tetrasec_dmo_sync *sync,
			  enum tetra_dmo_view view, struct tetrasec_pdu *sch_s,
			  struct tetrasec_pdu *sch_h);

/* From SCH/H decoded with its SCH/S. What the view left unread is absent. */
void tetra_dmo_summarise(const struct tetrasec_pdu *sch_h,
			 struct tetra_dmo_header *header);

/* The two above in one. */
int tetra_dmo_read(struct tetrasec *ctx, const struct tetrasec_dmo_sync *sync,
		   enum tetra_dmo_view view, struct tetra_dmo_header *header);

/* The class that the latest encryption state in @pdu or its context gives. */
enum tetrasec_dmo_class tetra_dmo_class_of(const struct tetrasec_pdu *pdu);
const char *tetra_dmo_class_name(enum tetrasec_dmo_class security_class);

/* Fails with -EINVAL unless each member fits its element. */
int tetra_dmo_check_security(struct tetrasec *ctx,
			     const struct tetrasec_dmo_security *security);

/* Changes a field in @bits, from which @pdu was decoded, if it has that field. */
void tetra_dmo_put(u8 *bits, const struct tetrasec_pdu *pdu, const char *name,
		   u64 value);

/* Writes the security and the TVP of @header. */
void tetra_dmo_write_security(u8 *sch_s, const struct tetra_dmo_header *header);

/* Writes the encryption state of a normal burst, if it has one. */
void tetra_dmo_write_class(u8 *bits, size_t nr_bits,
			   enum tetrasec_dmo_class security_class);

#endif
