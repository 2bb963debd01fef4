// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the sender and the receivers of a call share. */
#include <stdlib.h>

#include "protocol/dmo/call.h"

/* The frame countdown has two bits. */
#define MAX_REPEATS 4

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
	tetra_dmo_cipher_init(&call->cipher, dmo, link->cn);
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
	return tetra_dmo_cipher_check_enabled(&call->cipher);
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
