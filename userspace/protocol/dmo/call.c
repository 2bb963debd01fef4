// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the sender and the receivers of a call share. */
#include <stdlib.h>

#include "protocol/dmo/call.h"

/* The frame countdown has two bits. */
#define MAX_REPEATS 4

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

struct tetrasec_dmo_call *
tetra_dmo_call_new(struct tetrasec_dmo *dmo,
		   const struct tetrasec_dmo_link *link, int *err)
{
	struct tetrasec *ctx = dmo->ctx;
	struct tetrasec_dmo_call *call;

	*err = -EINVAL;
	if (tetra_check_range(ctx, "cn", link->cn, 0, UINT16_MAX) ||
	    tetra_check_range(ctx, "mni", link->mni, 0,
			      TETRASEC_DMO_OPEN_MNI) ||
	    tetra_check_range(ctx, "dn232", link->dn232, 0, MAX_REPEATS) ||
	    tetra_check_range(ctx, "dn233", link->dn233, 0, MAX_REPEATS))
		return NULL;
	*err = tetra_dmo_check_enabled(dmo);
	if (*err)
		return NULL;

	call = calloc(1, sizeof(*call));
	if (!call) {
		*err = tetra_fail_system(ctx, -ENOMEM, "make a call");
		return NULL;
	}
	call->link = *link;
	call->cipher.dmo = dmo;
	call->cipher.cn = link->cn;
	return call;
}

void tetrasec_dmo_call_free(struct tetrasec_dmo_call *call)
{
	if (!call)
		return;
	tetra_dmo_set_cipher_key(&call->cipher, NULL);
	tetrasec_wipe(call, sizeof(*call));
	free(call);
}

int tetra_dmo_check_begun(struct tetrasec_dmo_call *call)
{
	if (!call->begun)
		return tetra_fail(call->cipher.dmo->ctx, -EINVAL,
				  "the call has not sent its first DMAC-SYNC");
	return tetra_dmo_check_enabled(call->cipher.dmo);
}

u32 tetra_dmo_mni_of(const struct tetrasec_dmo_link *link,
		     const struct tetra_dmo_header *header)
{
	return header->mni == TETRASEC_DMO_NO_ADDRESS ? link->mni : header->mni;
}

bool tetra_dmo_clear_at_gateway(const struct tetrasec_dmo *dmo,
				const struct tetra_dmo_header *header,
				enum tetrasec_dmo_class security_class)
{
	return security_class == TETRASEC_DM_1 && dmo->trunked_encrypted &&
	       header->communication_type & TETRA_DMO_VIA_GATEWAY;
}

int tetrasec_dmo_call_slot(struct tetrasec_dmo_call *call, uint64_t now,
			   struct tetrasec_dmo_slot *slot)
{
	struct tetrasec_dmo_slot found = { .security = call->security };
	int err = tetra_dmo_check_begun(call);

	if (call->security.security_class != TETRASEC_DM_1)
		found.tvp = tetra_dmo_tvp(&call->clock, now);
	if (!err)
		err = tetra_dmo_xsi(&call->cipher, &call->header, found.tvp,
				    &found.xsi);
	if (!err)
		*slot = found;
	return err;
}
