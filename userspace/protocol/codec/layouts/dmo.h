/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What direct mode security needs of the PDU layouts. */
#ifndef TETRA_LAYOUTS_DMO_H
#define TETRA_LAYOUTS_DMO_H

#include <tetrasec/dmo.h>

#include "protocol/codec/step.h"

/* The bits of the communication type. */
#define TETRA_DMO_VIA_REPEATER 1
#define TETRA_DMO_VIA_GATEWAY 2

/* A message type, or DM_GATEWAY_BASE plus a gateway message's subtype. */
enum tetra_dmo_message {
	DM_RESERVED,
	DM_SDS_OCCUPIED,
	DM_TIMING_REQUEST,
	DM_TIMING_ACK,
	DM_SETUP = 8,
	DM_SETUP_PRES,
	DM_CONNECT,
	DM_DISCONNECT,
	DM_CONNECT_ACK,
	DM_OCCUPIED,
	DM_RELEASE,
	DM_TX_CEASED,
	DM_TX_REQUEST,
	DM_TX_ACCEPT,
	DM_PREEMPT,
	DM_PRE_ACCEPT,
	DM_REJECT,
	DM_INFO,
	DM_SDS_UDATA,
	DM_SDS_DATA,
	DM_SDS_ACK,
	DM_GATEWAY,

	DM_GATEWAY_BASE = 32,
	DM_GSETUP = DM_GATEWAY_BASE,
	DM_GCONNECT,
	DM_GACK,
	DM_GRELEASE,
	DM_GTX_REQUEST,
	DM_GTX_ACCEPT,
	DM_GPREEMPT,
	DM_GPRE_ACCEPT,
	DM_GREJECT,
	DM_GREGISTER_REQUEST,
	DM_GREGISTER_ACCEPT,
	DM_GREGISTER_REJECT,
	DM_GREGISTER_CANCEL,
	DM_GCANCEL_ACK,

	DM_NR_MESSAGES = 2 * DM_GATEWAY_BASE
};

/* Layouts that read no further than they must. Those of SCH/H need SCH/S. */
enum tetra_dmo_view {
	TETRA_DMO_SCH_S,
	/* SCH/H of a DPRES-SYNC. */
	TETRA_DMO_PRESENCE,
	/* SCH/H of a DMAC-SYNC, up to its message type, whatever that is. */
	TETRA_DMO_SUMMARY,
	/* A normal burst, up to the encryption state of a DMAC-DATA. */
	TETRA_DMO_DATA_STATE,
	/* The same, up to its message type. */
	TETRA_DMO_DATA_SUMMARY,
	/*
	 * These two depend only on bits that the class leaves clear, so they
	 * fit plaintext and ciphertext alike. "sdu" is the run of encrypted
	 * bits that ends at the fill.
	 */
	TETRA_DMO_SYNC,
	TETRA_DMO_NORMAL,
};

/* What the views read. SCH/H and normal bursts add to what SCH/S has put here. */
struct tetra_dmo_pdu {
	bool presence, gateway_generated;
	u32 communication_type, slot, frame, tvp, ksg;
	struct tetra_span state, sckn, countdown, gateway_state;

	u32 pdu_type;
	bool fragmented, last_fragment;
	struct tetra_span destination, source, mni, message, sdu;
	u32 gateway_message;

	u32 rg_address;
	struct tetra_span euiv, urt_addresses[2];
};

/* The PDU type of DMAC-FRAG and DMAC-END in a normal burst. */
#define TETRA_DMAC_FRAGMENT 1

#define TETRA_NR_DMO_LAYOUTS 5

extern const struct tetra_layout tetra_dmo_layouts[TETRA_NR_DMO_LAYOUTS];
extern const struct tetra_layout tetra_dmo_views[];

#endif
