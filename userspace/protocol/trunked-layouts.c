// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The security PDUs of trunked mode. Tables are those of EN 300 392-7 V3.5.1. */
#include "protocol/layout.h"

#define PROPRIETARY_ID 15

static bool bad_gck_total(const struct tetrasec_pdu *pdu)
{
	u64 total = tetra_pdu_number(pdu, "gckn-count") +
		    tetra_pdu_number(pdu, "gssi-count");

	return total < 1 || total > 7;
}

static bool empty_la_range(const struct tetrasec_pdu *pdu)
{
	return tetra_pdu_number(pdu, "la-high") <=
	       tetra_pdu_number(pdu, "la-low");
}

/* clang-format off */
#define PROPRIETARY	TYPE3("proprietary", PROPRIETARY_ID)
#define TAIL		OPTIONAL(STEPS(PROPRIETARY))
#define TAIL_WITH_MNI	OPTIONAL(STEPS(NUMBER("mni", 24), PROPRIETARY))
#define KSG		NUMBER("ksg", 4)
#define RETRY		NUMBER("retry", 3)
#define OTAR_REASON	NUMBER("reason", 3, RESERVED(FROM(4)))
#define OTAR_RESULT(name, ...) NUMBER(name, 3, RESERVED(V(7)), __VA_ARGS__)

/* Authentication: tables A.1 to A.8. */

LAYOUT(challenge,
	HEX("rand1", 80),
	HEX("rs", 80));

LAYOUT(d_demand,
	GROUP(challenge),
	TAIL);

LAYOUT(d_response,
	HEX("rs", 80),
	HEX("res2", 32),
	FLAG("mutual"),
	HEX("rand1", 80, IF("mutual", 1)),
	TAIL);

LAYOUT(d_result,
	FLAG("r1"),
	FLAG("mutual"),
	HEX("res2", 32, IF("mutual", 1)),
	TAIL);

LAYOUT(u_demand,
	HEX("rand2", 80),
	TAIL);

LAYOUT(u_response,
	HEX("res1", 32),
	FLAG("mutual"),
	HEX("rand2", 80, IF("mutual", 1)),
	TAIL);

LAYOUT(u_result,
	FLAG("r2"),
	FLAG("mutual"),
	HEX("res1", 32, IF("mutual", 1)),
	TAIL);

LAYOUT(reject,
	NUMBER("reason", 3, RESERVED(FROM(1))),
	OPTIONAL(NOTHING));

static const struct tetra_case d_authentication[] = {
	{ "d-authentication-demand", d_demand },
	{ "d-authentication-response", d_response },
	{ "d-authentication-result", d_result },
	{ "d-authentication-reject", reject },
};

static const struct tetra_case u_authentication[] = {
	{ "u-authentication-demand", u_demand },
	{ "u-authentication-response", u_response },
	{ "u-authentication-result", u_result },
	{ "u-authentication-reject", reject },
};

/* Elements that carry keys: tables A.42, A.43, A.76, A.77 and A.94. */

static const struct tetra_case la_data[] = {
	{ NULL, NOTHING },
	{ NULL, STEPS(NUMBER("la-count", 4, RESERVED(V(0))),
		      REPEAT("las", "la-count", STEPS(NUMBER("la", 14)))) },
	{ NULL, STEPS(NUMBER("la-mask", 14),
		      NUMBER("la-selector", 14)) },
	{ NULL, STEPS(NUMBER("la-low", 14),
		      NUMBER("la-high", 14),
		      REFUSE("la-high", "is not above la-low",
			     WHEN(empty_la_range))) },
};

LAYOUT(cck_information,
	NUMBER("cck-id", 16),
	FLAG("key-type"),
	HEX("scck", 120),
	CHOICE("la-type", 2, la_data),
	FLAG("future-cck"),
	GROUP(STEPS(REFUSE("future-cck", "is set after a future key",
			   IF("key-type", 1)),
		    HEX("future-scck", 120)),
	      IF("future-cck", 1)));

LAYOUT(session_key,
	FLAG("session-key"),
	HEX("rso", 80, IF("session-key", 0)),
	NUMBER("gsko-vn", 16, IF("session-key", 1)));

LAYOUT(sck_information,
	GROUP(session_key),
	NUMBER("sckn", 5),
	NUMBER("sck-vn", 16),
	HEX("ssck", 120),
	FLAG("future-sck"),
	GROUP(STEPS(NUMBER("future-sckn", 5),
		    NUMBER("future-sck-vn", 16),
		    HEX("future-ssck", 120)),
	      IF("future-sck", 1)));

/* OTAR: tables A.9 to A.23. */

LAYOUT(provide_head,
	FLAG("ack"),
	SPARE("ack-reserved", 1, IF("ack", 0)),
	FLAG("explicit", IF("ack", 1)),
	NUMBER("max-response-timer", 16),
	GROUP(session_key),
	NUMBER("count", 3));

LAYOUT(cck_provide,
	FLAG("cck-provided"),
	GROUP(cck_information, IF("cck-provided", 1)),
	TAIL);

LAYOUT(cck_demand,
	NUMBER("la", 14),
	TAIL);

LAYOUT(cck_result,
	OTAR_RESULT("result"),
	FLAG("future-cck"),
	OTAR_RESULT("future-result", IF("future-cck", 1)),
	TAIL);

LAYOUT(sck_provide,
	GROUP(provide_head),
	REPEAT("keys", "count",
	       STEPS(NUMBER("sckn", 5),
		     NUMBER("sck-vn", 16),
		     FLAG("use"),
		     SPARE("reserved", 1),
		     HEX("ssck", 120))),
	KSG,
	RETRY,
	TAIL_WITH_MNI);

LAYOUT(sck_demand,
	KSG,
	NUMBER("count", 3, RESERVED(V(0))),
	REPEAT("keys", "count", STEPS(NUMBER("sckn", 5))),
	TAIL_WITH_MNI);

LAYOUT(sck_result,
	NUMBER("count", 3),
	REPEAT("keys", "count",
	       STEPS(NUMBER("sckn", 5),
		     OTAR_RESULT("result"),
		     NUMBER("current-sck-vn", 16, IF("result", 4)))),
	TAIL_WITH_MNI);

LAYOUT(sck_reject,
	NUMBER("count", 3),
	REPEAT("keys", "count", STEPS(OTAR_REASON, NUMBER("sckn", 5))),
	RETRY,
	TAIL_WITH_MNI);

LAYOUT(gck_provide,
	GROUP(provide_head),
	REPEAT("keys", "count",
	       STEPS(NUMBER("gckn", 16),
		     NUMBER("gck-vn", 16),
		     HEX("sgck", 120))),
	KSG,
	FLAG("association"),
	NUMBER("gssi", 24, IF("association", 1)),
	RETRY,
	TAIL_WITH_MNI);

LAYOUT(gck_demand,
	KSG,
	NUMBER("gckn-count", 3),
	REPEAT("keys", "gckn-count", STEPS(NUMBER("gckn", 16))),
	NUMBER("gssi-count", 3),
	REFUSE("gssi-count", "with gckn-count it must make 1 to 7",
	       WHEN(bad_gck_total)),
	REPEAT("groups", "gssi-count", STEPS(NUMBER("gssi", 24))),
	TAIL_WITH_MNI);

LAYOUT(gck_result,
	NUMBER("count", 3),
	REPEAT("keys", "count",
	       STEPS(NUMBER("gckn", 16),
		     NUMBER("gck-vn", 16),
		     OTAR_RESULT("result"),
		     NUMBER("current-gck-vn", 16, IF("result", 4)))),
	TAIL_WITH_MNI);

LAYOUT(gck_reject,
	NUMBER("count", 3, RESERVED(V(0))),
	REPEAT("keys", "count",
	       STEPS(OTAR_REASON,
		     FLAG("association"),
		     NUMBER("gckn", 16, IF("association", 0)),
		     NUMBER("gssi", 24, IF("association", 1)))),
	RETRY,
	TAIL_WITH_MNI);

LAYOUT(gsko_provide,
	HEX("rso", 80),
	NUMBER("gsko-vn", 16),
	HEX("sgsko", 120),
	NUMBER("gssi", 24),
	TAIL_WITH_MNI);

LAYOUT(gsko_demand,
	TAIL_WITH_MNI);

LAYOUT(gsko_result,
	NUMBER("gsko-vn", 16),
	OTAR_RESULT("result"),
	NUMBER("gssi", 24),
	TAIL_WITH_MNI);

LAYOUT(gsko_reject,
	OTAR_REASON,
	NUMBER("gssi", 24),
	RETRY,
	TAIL_WITH_MNI);

static const struct tetra_case d_otar[] = {
	[0]  = { "d-otar-cck-provide", cck_provide },
	[1]  = { "d-otar-cck-reject", NULL },
	[2]  = { "d-otar-sck-provide", sck_provide },
	[3]  = { "d-otar-sck-reject", sck_reject },
	[4]  = { "d-otar-gck-provide", gck_provide },
	[5]  = { "d-otar-gck-reject", gck_reject },
	[6]  = { "d-otar-key-associate-demand", NULL },
	[7]  = { "d-otar-newcell", NULL },
	[8]  = { "d-otar-gsko-provide", gsko_provide },
	[9]  = { "d-otar-gsko-reject", gsko_reject },
	[10] = { "d-otar-key-delete-demand", NULL },
	[11] = { "d-otar-key-status-demand", NULL },
	[12] = { "d-otar-cmg-gtsi-provide", NULL },
	[13] = { "d-otar-dm-sck-activate", NULL },
};

static const struct tetra_case u_otar[] = {
	[0]  = { "u-otar-cck-demand", cck_demand },
	[1]  = { "u-otar-cck-result", cck_result },
	[2]  = { "u-otar-sck-demand", sck_demand },
	[3]  = { "u-otar-sck-result", sck_result },
	[4]  = { "u-otar-gck-demand", gck_demand },
	[5]  = { "u-otar-gck-result", gck_result },
	[6]  = { "u-otar-key-associate-status", NULL },
	[7]  = { "u-otar-prepare", NULL },
	[8]  = { "u-otar-gsko-demand", gsko_demand },
	[9]  = { "u-otar-gsko-result", gsko_result },
	[10] = { "u-otar-key-delete-result", NULL },
	[11] = { "u-otar-key-status-response", NULL },
	[12] = { "u-otar-cmg-gtsi-result", NULL },
	[13] = { "u-otar-dm-sck-activate-result", NULL },
};

/* Enable and disable: tables A.31 to A.33. */

LAYOUT(target,
	FLAG("equipment"),
	HEX("tei", 60, IF("equipment", 1)),
	FLAG("subscription"),
	NUMBER("mni", 24, IF("subscription", 1)),
	NUMBER("ssi", 24, IF("subscription", 1)),
	OPTIONAL(STEPS(GROUP(challenge), PROPRIETARY)));

LAYOUT(disable,
	FLAG("confirm"),
	FLAG("permanent"),
	GROUP(target));

LAYOUT(enable,
	FLAG("confirm"),
	GROUP(target));

LAYOUT(disable_status,
	NUMBER("equipment-state", 2, RESERVED(V(3))),
	NUMBER("subscription-state", 2, RESERVED(V(3))),
	NUMBER("result", 3),
	OPTIONAL(STEPS(NUMBER("mni", 24),
		       NUMBER("ssi", 24),
		       HEX("tei", 60),
		       PROPRIETARY)));

/* Table A.28. */
LAYOUT(tei_provide,
	HEX("tei", 60),
	NUMBER("ssi", 24),
	TAIL_WITH_MNI);

/* The MM PDU type: table A.86, and EN 300 392-2 for those of no concern here. */

static const struct tetra_case down[] = {
	[0]  = { NULL, STEPS(CHOICE("sub-type", 4, d_otar)) },
	[1]  = { NULL, STEPS(CHOICE("sub-type", 2, d_authentication)) },
	[2]  = { "d-ck-change-demand", NULL },
	[3]  = { "d-disable", disable },
	[4]  = { "d-enable", enable },
	[5]  = { "d-location-update-accept", NULL },
	[6]  = { "d-location-update-command", NULL },
	[7]  = { "d-location-update-reject", NULL },
	[9]  = { "d-location-update-proceeding", NULL },
	[10] = { "d-attach-detach-group-identity", NULL },
	[11] = { "d-attach-detach-group-identity-ack", NULL },
	[12] = { "d-mm-status", NULL },
	[15] = { "d-function-not-supported", NULL },
};

static const struct tetra_case up[] = {
	[0]  = { NULL, STEPS(CHOICE("sub-type", 2, u_authentication)) },
	[1]  = { "u-itsi-detach", NULL },
	[2]  = { "u-location-update-demand", NULL },
	[3]  = { "u-mm-status", NULL },
	[4]  = { "u-ck-change-result", NULL },
	[5]  = { NULL, STEPS(CHOICE("sub-type", 4, u_otar)) },
	[6]  = { "u-information-provide", NULL },
	[7]  = { "u-attach-detach-group-identity", NULL },
	[8]  = { "u-attach-detach-group-identity-ack", NULL },
	[9]  = { "u-tei-provide", tei_provide },
	[11] = { "u-disable-status", disable_status },
	[15] = { "u-function-not-supported", NULL },
};

/* Elements of registration: tables A.34 to A.35a, A.46 and A.48. */

LAYOUT(authentication_uplink,
	FLAG("ck-request"),
	OPTIONAL(STEPS(HEX("rand2", 80))));

LAYOUT(authentication_downlink,
	FLAG("r1"),
	FLAG("tei-request"),
	FLAG("ck-provided"),
	FLAG("sck-provided", IF("ck-provided", 1)),
	GROUP(sck_information, IF("sck-provided", 1)),
	FLAG("cck-provided", IF("ck-provided", 1)),
	GROUP(cck_information, IF("cck-provided", 1)));

LAYOUT(security_downlink,
	FLAG("r1"),
	FLAG("tei-request"),
	FLAG("model-request"),
	FLAG("version-request"),
	FLAG("algorithm-request"),
	SPARE("reserved", 1),
	REST("discarded", IF("reserved", 1)));

LAYOUT(ciphering_parameters,
	KSG,
	FLAG("class"),
	NUMBER("sckn", 5, IF("class", 0)),
	GROUP(STEPS(FLAG("tm-sck-otar"),
		    FLAG("dm-sck-otar"),
		    FLAG("gck-otar"),
		    FLAG("security-information"),
		    SPARE("reserved", 1)),
	      IF("class", 1)));

/* Tables A.112 and A.113. */
static const struct tetra_case type3[] = {
	[3]  = { "security-downlink", STEPS(SIZED(11, security_downlink)) },
	[9]  = { "authentication-uplink", STEPS(SIZED(11, authentication_uplink)) },
	[10] = { "authentication-downlink", STEPS(SIZED(11, authentication_downlink)) },
	[PROPRIETARY_ID] = { "proprietary", STEPS(SIZED(11, STEPS(REST("proprietary")))) },
};

const struct tetra_layout tetra_trunked_layouts[] = {
	{ "down", "an MM PDU from the network, from its PDU type on",
	  STEPS(CHOICE("pdu-type", 4, down)) },
	{ "up", "an MM PDU from the mobile, from its PDU type on",
	  STEPS(CHOICE("pdu-type", 4, up)) },
	{ "authentication-uplink", "the element of U-LOCATION UPDATE DEMAND",
	  authentication_uplink },
	{ "authentication-downlink", "the element of D-LOCATION UPDATE ACCEPT",
	  authentication_downlink },
	{ "security-downlink", "the element of D-LOCATION UPDATE ACCEPT",
	  security_downlink },
	{ "type3", "one of those three behind its identifier and length",
	  STEPS(CHOICE("element-id", 4, type3)) },
	{ "ciphering-parameters", "the element of registration",
	  ciphering_parameters },
	{ "cck-information", "a sealed CCK and where it holds", cck_information },
	{ "sck-information", "a sealed SCK", sck_information },
	{ 0 },
};
/* clang-format on */
