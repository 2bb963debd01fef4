// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The way in for PDUs and elements, and which procedure takes each. */
#include "protocol/mm/auth/order.h"
#include "protocol/mm/auth/pdo.h"
#include "protocol/mm/auth/trunked.h"
#include "protocol/mm/call.h"
#include "protocol/mm/end/send.h"
#include "protocol/mm/location/reselect.h"
#include "protocol/mm/location/information.h"
#include "protocol/mm/location/mobile.h"
#include "protocol/mm/location/network.h"
#include "protocol/mm/manage/associate.h"
#include "protocol/mm/manage/change.h"
#include "protocol/mm/manage/inventory.h"
#include "protocol/mm/otar/mobile.h"
#include "protocol/mm/otar/network.h"

/* What a PDU needs in TETRASEC_MM_HANDLES; and that it may come to a group. */
#define MANAGEMENT TETRASEC_MM_MANAGEMENT
#define LOCATION TETRASEC_MM_LOCATION
#define TO_GROUP 0x100

/* clang-format off */
static const struct handler {
	enum tetra_mm_pdu_id id;
	unsigned int flags;
	int (*handle)(struct tetrasec_mm *mm, const struct tetra_input *in);
} handlers[] = {
	{ TETRA_D_AUTH_DEMAND,		0,			tetra_auth_receive },
	{ TETRA_U_AUTH_DEMAND,		0,			tetra_auth_receive },
	{ TETRA_D_AUTH_RESPONSE,	0,			tetra_auth_receive },
	{ TETRA_U_AUTH_RESPONSE,	0,			tetra_auth_receive },
	{ TETRA_D_AUTH_RESULT,		0,			tetra_auth_receive },
	{ TETRA_U_AUTH_RESULT,		0,			tetra_auth_receive },
	{ TETRA_D_AUTH_REJECT,		0,			tetra_auth_receive },
	{ TETRA_U_AUTH_REJECT,		0,			tetra_auth_receive },

	{ TETRA_D_DISABLE,		0,			tetra_order_receive },
	{ TETRA_D_ENABLE,		0,			tetra_order_receive },
	{ TETRA_U_DISABLE_STATUS,	0,			tetra_order_receive },

	{ TETRA_U_CCK_DEMAND,		0,			tetra_otar_on_demand },
	{ TETRA_U_SCK_DEMAND,		0,			tetra_otar_on_demand },
	{ TETRA_U_GCK_DEMAND,		0,			tetra_otar_on_demand },
	{ TETRA_U_GSKO_DEMAND,		0,			tetra_otar_on_demand },
	{ TETRA_D_CCK_PROVIDE,		0,			tetra_otar_on_provide },
	{ TETRA_D_SCK_PROVIDE,		TO_GROUP,		tetra_otar_on_provide },
	{ TETRA_D_GCK_PROVIDE,		TO_GROUP,		tetra_otar_on_provide },
	{ TETRA_D_GSKO_PROVIDE,		0,			tetra_otar_on_provide },
	{ TETRA_U_CCK_RESULT,		0,			tetra_otar_on_result },
	{ TETRA_U_SCK_RESULT,		0,			tetra_otar_on_result },
	{ TETRA_U_GCK_RESULT,		0,			tetra_otar_on_result },
	{ TETRA_U_GSKO_RESULT,		0,			tetra_otar_on_result },
	{ TETRA_D_SCK_REJECT,		0,			tetra_otar_on_reject },
	{ TETRA_D_GCK_REJECT,		0,			tetra_otar_on_reject },
	{ TETRA_D_GSKO_REJECT,		0,			tetra_otar_on_reject },

	{ TETRA_D_ASSOCIATE_DEMAND,	MANAGEMENT | TO_GROUP,	tetra_associate_on_demand },
	{ TETRA_U_ASSOCIATE_STATUS,	MANAGEMENT,		tetra_associate_on_status },
	{ TETRA_D_CHANGE_DEMAND,	MANAGEMENT | TO_GROUP,	tetra_change_on_demand },
	{ TETRA_U_CHANGE_RESULT,	MANAGEMENT,		tetra_change_on_result },
	{ TETRA_D_ACTIVATE_DEMAND,	MANAGEMENT | TO_GROUP,	tetra_change_on_demand },
	{ TETRA_U_ACTIVATE_RESULT,	MANAGEMENT,		tetra_change_on_result },
	{ TETRA_D_DELETE_DEMAND,	MANAGEMENT,		tetra_delete_on_demand },
	{ TETRA_U_DELETE_RESULT,	MANAGEMENT,		tetra_delete_on_result },
	{ TETRA_D_STATUS_DEMAND,	MANAGEMENT | TO_GROUP,	tetra_status_on_demand },
	{ TETRA_U_STATUS_RESPONSE,	MANAGEMENT,		tetra_status_on_response },
	{ TETRA_D_CMG_PROVIDE,		MANAGEMENT,		tetra_cmg_on_provide },
	{ TETRA_U_CMG_RESULT,		MANAGEMENT,		tetra_cmg_on_result },

	{ TETRA_U_LOCATION_DEMAND,	LOCATION,		tetra_admit_on_demand },
	{ TETRA_D_LOCATION_ACCEPT,	LOCATION,		tetra_register_receive },
	{ TETRA_D_LOCATION_REJECT,	LOCATION,		tetra_register_receive },
	{ TETRA_D_LOCATION_COMMAND,	LOCATION,		tetra_register_receive },
	{ TETRA_U_TEI_PROVIDE,		LOCATION,		tetra_inform_receive },
	{ TETRA_U_INFORMATION_PROVIDE,	LOCATION,		tetra_inform_receive },
	{ TETRA_U_PREPARE,		LOCATION,		tetra_reselect_on_prepare },
	{ TETRA_D_NEWCELL,		LOCATION,		tetra_reselect_on_answer },
};
/* clang-format on */

static const struct handler *find_handler(enum tetra_mm_pdu_id id)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(handlers); i++)
		if (handlers[i].id == id)
			return &handlers[i];
	return NULL;
}

static bool is_ignored(const struct tetrasec_mm *mm,
		       const struct handler *handler,
		       const struct tetra_input *in)
{
	if (in->flags & TETRASEC_MM_TO_GROUP && !(handler->flags & TO_GROUP))
		return true;
	/* No seal protects these, so encryption is all that shows their sender. */
	return handler->flags & MANAGEMENT && tetra_came_in_clear(mm, in);
}

static int dispatch(struct tetrasec_mm *mm, struct tetra_input *in)
{
	bool mobile = tetra_is_mobile(mm);
	const struct tetra_layout *layout =
		&tetra_mm_layouts[mobile ? TETRA_LAYOUT_DOWN : TETRA_LAYOUT_UP];
	const struct handler *handler;
	const char *name;
	int err = tetra_mm_decode(mm, layout, in->bits, in->nr_bits,
				  TETRA_OBJECT(&in->pdu), &name);

	if (mobile)
		in->id = TETRA_DOWN(in->pdu.type, in->pdu.subtype);
	else
		in->id = TETRA_UP(in->pdu.type, in->pdu.subtype);
	handler = find_handler(in->id);
	/* A mobile that is disabled for good only says so again. */
	if ((in->id != TETRA_D_DISABLE || !in->pdu.order.confirm ||
	     !tetra_order_lingers(mm)) &&
	    tetra_mm_check(mm, TETRA_NEEDS_USABLE))
		return -ESHUTDOWN;
	if (!handler && err)
		return err;
	if (!handler)
		return tetra_fail(mm->ctx, -ENOMSG, "%s is not handled here",
				  name);
	if (handler->flags & (MANAGEMENT | LOCATION) &
	    ~mm->options[TETRASEC_MM_HANDLES])
		return tetra_fail(
			mm->ctx, -ENOMSG,
			"%s is not handled here; see TETRASEC_MM_HANDLES",
			name);
	if (err || is_ignored(mm, handler, in))
		return err;
	return handler->handle(mm, in);
}

/* Packet data has nothing that may come to a group. */
static int dispatch_pdo(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	if (in->flags & TETRASEC_MM_TO_GROUP)
		return 0;
	return tetra_pdo_receive(mm, in->bits, in->nr_bits);
}

/* The PDU lies in this frame, so that the wiping of the stack starts below it. */
int tetrasec_mm_receive(struct tetrasec_mm *mm, uint64_t now,
			const uint8_t *bits, size_t nr_bits, uint32_t flags)
{
	struct tetra_input in = { .flags = flags,
				  .bits = bits,
				  .nr_bits = nr_bits };

	if (tetra_mm_check_flags(mm, flags,
				 TETRASEC_MM_ENCRYPTED | TETRASEC_MM_TO_GROUP))
		return -EINVAL;
	if (mm->protocol != TETRASEC_MM_PDO)
		return TETRA_CALL(mm, now, TETRA_NEEDS_TIME, dispatch(mm, &in));
	return TETRA_CALL(mm, now, TETRA_NEEDS_TIME | TETRA_NEEDS_USABLE,
			  dispatch_pdo(mm, &in));
}

static int take_element(struct tetrasec_mm *mm,
			enum tetrasec_mm_element element, const u8 *bits,
			size_t nr_bits)
{
	if (tetra_is_mobile(mm))
		return tetra_register_on_element(mm, element, bits, nr_bits);
	return tetra_admit_on_element(mm, element, bits, nr_bits);
}

int tetrasec_mm_receive_element(struct tetrasec_mm *mm, uint64_t now,
				enum tetrasec_mm_element element,
				const uint8_t *bits, size_t nr_bits)
{
	return TETRA_CALL(mm, now,
			  TETRA_NEEDS_TIME | TETRA_NEEDS_TRUNKED |
				  TETRA_NEEDS_USABLE,
			  take_element(mm, element, bits, nr_bits));
}
