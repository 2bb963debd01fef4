// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reading a synchronization burst, and writing its security elements. */
#include "protocol/dmo/header.h"

#include "lib/error.h"
#include "protocol/codec/walk.h"

/* clang-format off */
const u16 tetra_dmo_kinds[DM_NR_MESSAGES] = {
	[DM_SETUP]		= DM_HOLDS | DM_CALLS | DM_WAITS_DN232,
	[DM_SETUP_PRES]		= DM_HOLDS | DM_CALLS | DM_WAITS_DN232,
	[DM_SDS_UDATA]		= DM_HOLDS | DM_CALLS | DM_WAITS_DN233,
	[DM_SDS_DATA]		= DM_HOLDS | DM_CALLS | DM_WAITS_DN233,
	[DM_CONNECT]		= DM_HOLDS | DM_RESPONDS,
	[DM_DISCONNECT]		= DM_HOLDS | DM_RESPONDS,
	[DM_SDS_ACK]		= DM_HOLDS | DM_RESPONDS,
	[DM_GSETUP]		= DM_HOLDS,
	[DM_GREGISTER_CANCEL]	= DM_HOLDS,
	[DM_GCANCEL_ACK]	= DM_HOLDS,
	[DM_GTX_REQUEST]	= DM_HOLDS_IF_FREE | DM_REQUESTS,
	[DM_GREGISTER_REQUEST]	= DM_HOLDS_IF_FREE,

	[DM_CONNECT_ACK]	= DM_SYNCHRONIZES | DM_CALLS,
	[DM_OCCUPIED]		= DM_SYNCHRONIZES | DM_CALLS,

	[DM_TIMING_REQUEST]	= DM_REQUESTS,
	[DM_TX_REQUEST]		= DM_REQUESTS,
	[DM_PREEMPT]		= DM_REQUESTS | DM_PREEMPTS,
	[DM_GPREEMPT]		= DM_REQUESTS | DM_PREEMPTS,

	[DM_TIMING_ACK]		= DM_ANSWERS,
	[DM_TX_ACCEPT]		= DM_ANSWERS,
	[DM_PRE_ACCEPT]		= DM_ANSWERS,
	[DM_REJECT]		= DM_ANSWERS,
	[DM_GTX_ACCEPT]		= DM_ANSWERS,
	[DM_GPRE_ACCEPT]	= DM_ANSWERS,
	[DM_GREJECT]		= DM_ANSWERS,
};
/* clang-format on */

/* Table 4.2. */
static const struct {
	const char *name;
	u8 state;
} classes[] = {
	[TETRASEC_DM_1] = { "DM-1", 0 },
	[TETRASEC_DM_2_A] = { "DM-2-A", 2 },
	[TETRASEC_DM_2_B] = { "DM-2-B", 3 },
	[TETRASEC_DM_2_C] = { "DM-2-C", 1 },
};

enum tetrasec_dmo_class tetra_dmo_class_of(const struct tetra_dmo_pdu *pdu)
{
	u32 state = pdu->state.number;
	enum tetrasec_dmo_class found = TETRASEC_DM_2_C;

	while (found && classes[found].state != state)
		found--;
	return found;
}

const char *tetra_dmo_class_name(enum tetrasec_dmo_class security_class)
{
	return classes[security_class].name;
}

static enum tetra_dmo_message message_of(const struct tetra_dmo_pdu *pdu)
{
	if (pdu->message.number == DM_GATEWAY)
		return DM_GATEWAY_BASE + pdu->gateway_message;
	return pdu->message.number;
}

bool tetra_dmo_is_answer(const struct tetra_dmo_pdu *pdu)
{
	return tetra_dmo_kinds[message_of(pdu)] & DM_ANSWERS;
}

static int decode(struct tetrasec *ctx, struct tetrasec_pdu *fields,
		  enum tetra_dmo_view view, const struct tetrasec_pdu *sch_s,
		  const u8 *bits, size_t nr_bits, struct tetra_dmo_pdu *pdu)
{
	const struct tetra_layout *layout = &tetra_dmo_views[view];

	if (!tetra_pdu_decode(fields, layout, sch_s, bits, nr_bits,
			      TETRA_OBJECT(pdu)))
		return 0;
	tetra_fail(ctx, -EPROTO, "%s: %s", layout->name, fields->error);
	return -EPROTO;
}

int tetra_dmo_decode_block(struct tetrasec *ctx,
			   const struct tetrasec_dmo_sync *sync,
			   enum tetra_dmo_view view, const u8 *bits,
			   size_t nr_bits, struct tetra_dmo_pdu *pdu)
{
	static const char *const kinds[] = { "DMAC-SYNC", "DPRES-SYNC" };
	bool presence = view == TETRA_DMO_PRESENCE;
	struct tetrasec_pdu sch_s, block;
	int err;

	memset(pdu, 0, sizeof(*pdu));
	err = decode(ctx, &sch_s, TETRA_DMO_SCH_S, NULL, sync->sch_s,
		     TETRASEC_DMO_SCH_S_BITS, pdu);
	if (err)
		return err;
	if (pdu->presence != presence) {
		tetra_fail(ctx, -EPROTO, "SCH/S: this is %s, not %s",
			   kinds[!presence], kinds[presence]);
		return -EPROTO;
	}
	return decode(ctx, &block, view, &sch_s, bits, nr_bits, pdu);
}

int tetra_dmo_decode_sync(struct tetrasec *ctx,
			  const struct tetrasec_dmo_sync *sync,
			  enum tetra_dmo_view view, struct tetra_dmo_pdu *pdu)
{
	return tetra_dmo_decode_block(ctx, sync, view, sync->sch_h,
				      TETRASEC_DMO_SCH_H_BITS, pdu);
}

static u32 address(struct tetra_span field)
{
	return field.nr_bits ? field.number : TETRASEC_DMO_NO_ADDRESS;
}

void tetra_dmo_summarise(const struct tetra_dmo_pdu *pdu,
			 struct tetra_dmo_header *header)
{
	*header = (struct tetra_dmo_header){
		.security.security_class = tetra_dmo_class_of(pdu),
		.security.ksg = pdu->ksg,
		.security.sckn = pdu->sckn.number,
		.tvp = pdu->tvp,
		.state_at = pdu->state.offset,
		.communication_type = pdu->communication_type,
		.gateway_generated = pdu->gateway_generated,
		.frame = pdu->frame,
		.slot = pdu->slot + 1,
		.fragmented = pdu->fragmented,
		.countdown = pdu->countdown.number,
		.countdown_at = pdu->countdown.offset,
		.destination = address(pdu->destination),
		.source = address(pdu->source),
		.mni = address(pdu->mni),
		.message = message_of(pdu),
	};
}

int tetra_dmo_read(struct tetrasec *ctx, const struct tetrasec_dmo_sync *sync,
		   enum tetra_dmo_view view, struct tetra_dmo_header *header)
{
	struct tetra_dmo_pdu pdu;
	int err = tetra_dmo_decode_sync(ctx, sync, view, &pdu);

	if (!err)
		tetra_dmo_summarise(&pdu, header);
	return err;
}

int tetra_dmo_check_security(struct tetrasec *ctx,
			     const struct tetrasec_dmo_security *security)
{
	if (tetra_check_range(ctx, "class", security->security_class, 0,
			      TETRASEC_DM_2_C) ||
	    tetra_check_range(ctx, "ksg", security->ksg, 0, 15) ||
	    tetra_check_range(ctx, "sckn", security->sckn, 0, 31))
		return -EINVAL;
	return 0;
}

/* Table 5.1: state:2, TVP:29, reserved:1, KSG:4, SCKN:5; in DM-1 all zeros. */
void tetra_dmo_write_security(u8 *sch_s, const struct tetra_dmo_header *header)
{
	const struct tetrasec_dmo_security *security = &header->security;
	u64 state = classes[security->security_class].state, elements = 0;

	if (state)
		elements = state << 39 | (u64)header->tvp << 10 |
			   security->ksg << 5 | security->sckn;
	tetra_put_bits(sch_s, header->state_at,
		       TETRASEC_DMO_SCH_S_BITS - header->state_at, elements);
}

void tetra_dmo_write_class(u8 *bits, const struct tetra_dmo_pdu *pdu,
			   enum tetrasec_dmo_class security_class)
{
	if (pdu->state.bits == bits)
		tetra_dmo_put(bits, pdu->state, classes[security_class].state);
}
