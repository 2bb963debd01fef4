// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The PDUs of packet data: ETS 300 393-7, tables 2 to 7. The draft gives no
 * values for the message identifier, so each PDU is a layout of its own.
 */
#include "protocol/layout.h"

/* clang-format off */
#define MESSAGE_ID NUMBER("message-id", 4)

LAYOUT(d_demand, MESSAGE_ID, HEX("rand1", 80), HEX("rs", 80));
LAYOUT(u_response, MESSAGE_ID, HEX("res1", 32), FLAG("mutual"));
LAYOUT(d_result, MESSAGE_ID, FLAG("r1"));
LAYOUT(u_demand, MESSAGE_ID, HEX("rand2", 80));
LAYOUT(d_response, MESSAGE_ID, HEX("res2", 32), HEX("rs", 80), FLAG("mutual"));
LAYOUT(u_result, MESSAGE_ID, FLAG("r2"));

const struct tetra_layout tetra_pdo_layouts[] = {
	{ "pdo-d-demand", "packet data: D-Authentication Demand", d_demand },
	{ "pdo-u-response", "packet data: U-Authentication Response", u_response },
	{ "pdo-d-result", "packet data: D-Authentication Result", d_result },
	{ "pdo-u-demand", "packet data: U-Authentication Demand", u_demand },
	{ "pdo-d-response", "packet data: D-Authentication Response", d_response },
	{ "pdo-u-result", "packet data: U-Authentication Result", u_result },
	{ 0 },
};
/* clang-format on */
