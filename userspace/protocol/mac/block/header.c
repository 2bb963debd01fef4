// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The header of each MAC PDU: TS 100 392-2 clause 21.4. */
#include <endian.h>

#include "lib/error.h"
#include "protocol/mac/block/header.h"

#define LABEL_BITS 10
#define RESERVATION_BITS 4
#define GRANT_BITS 8

/* Values of a length indication that are not lengths. */
#define NULL_PDU 0
#define SECOND_HALF_STOLEN 62
#define START_OF_FRAGMENTATION 63

int tetra_mac_malformed(const struct tetra_mac_reader *r, const char *field,
			const char *how)
{
	return tetra_fail(r->ctx, -EPROTO, "%s at bit %u of %s: %s: %s",
			  r->name, r->pdu->seen.start, r->shape->name, field,
			  how);
}

static u32 peek(const struct tetra_mac_reader *r, unsigned int width)
{
	u64 word;

	memcpy(&word, r->bits + r->at / 8, sizeof(word));
	return be64toh(word) << r->at % 8 >> (64 - width);
}

static u32 take(struct tetra_mac_reader *r, unsigned int width)
{
	u32 value = peek(r, width);

	r->at += width;
	return value;
}

/* Passes over a flag, and over the element that it announces. */
static void skip_optional(struct tetra_mac_reader *r, unsigned int width)
{
	if (take(r, 1))
		r->at += width;
}

static void take_flag(struct tetra_mac_reader *r, u32 flag)
{
	if (take(r, 1))
		r->pdu->seen.flags |= flag;
}

static void take_address(struct tetra_mac_reader *r,
			 enum tetrasec_mac_address type)
{
	bool label = type == TETRASEC_MAC_EVENT_LABEL;

	r->pdu->address_at = r->at;
	r->pdu->seen.address_type = type;
	r->pdu->seen.address = take(r, label ? LABEL_BITS : TETRA_MAC_SSI_BITS);
}

/* With pi/8-D8PSK, each step of a length above @last_single is two octets: clause 21.6. */
static int set_length(struct tetra_mac_reader *r, u32 value, u32 min, u32 max,
		      u32 last_single)
{
	if (value < min || value > max)
		return tetra_mac_malformed(r, "length indication",
					   "its value is reserved");
	r->length = 8 * value;
	if (r->shape->d8psk && value > last_single)
		r->length += 8 * (value - last_single);
	return 0;
}

/* Takes the two values that send a PDU on to the end of its block. */
static bool runs_on(struct tetra_mac_reader *r, u32 length)
{
	if (length < SECOND_HALF_STOLEN)
		return false;
	if (length == START_OF_FRAGMENTATION)
		r->pdu->seen.flags |= TETRASEC_MAC_FIRST_FRAGMENT;
	if (r->block->channel == TETRASEC_MAC_STCH)
		r->pdu->seen.flags |= TETRASEC_MAC_SECOND_HALF_STOLEN;
	return true;
}

static int set_mode(struct tetra_mac_reader *r, u32 at, u32 mode)
{
	if (mode == 1)
		return tetra_mac_malformed(r, "encryption mode",
					   "its value is reserved");
	if (mode)
		r->pdu->seen.flags |= TETRASEC_MAC_ENCRYPTED;
	r->pdu->version_at = at + 1;
	r->pdu->version = mode & 1;
	return 0;
}

static int end_null(struct tetra_mac_reader *r)
{
	r->pdu->seen.type = TETRASEC_MAC_NULL;
	r->length = r->at - r->pdu->seen.start;
	r->fill = false;
	return 0;
}

/* Table 21.55. An event label or a usage marker may follow an address. */
static int read_resource(struct tetra_mac_reader *r)
{
	static const struct {
		enum tetrasec_mac_address type;
		u8 more_bits;
	} addresses[8] = {
		[1] = { TETRASEC_MAC_SSI, 0 },
		[2] = { TETRASEC_MAC_EVENT_LABEL, 0 },
		[3] = { TETRASEC_MAC_USSI, 0 },
		[4] = { TETRASEC_MAC_SMI, 0 },
		[5] = { TETRASEC_MAC_SSI, LABEL_BITS },
		[6] = { TETRASEC_MAC_SSI, 6 },
		[7] = { TETRASEC_MAC_SMI, LABEL_BITS },
	};
	u32 mode_at, mode, length, address;

	r->fill = take(r, 1);
	r->at++; /* The position of the grant. */
	mode_at = r->at;
	mode = take(r, 2);
	r->at++; /* The random access flag. */
	length = take(r, 6);
	address = take(r, 3);
	if (address == NULL_PDU) {
		if (length == SECOND_HALF_STOLEN)
			runs_on(r, length);
		return end_null(r);
	}

	take_address(r, addresses[address].type);
	r->at += addresses[address].more_bits;
	r->at += r->shape->d8psk; /* The napping flag. */
	skip_optional(r, 4);	  /* Power control. */
	skip_optional(r, GRANT_BITS);
	take_flag(r, TETRASEC_MAC_ALLOCATION);
	if (set_mode(r, mode_at, mode))
		return -EPROTO;
	if (runs_on(r, length))
		return 0;
	return set_length(r, length, 1, 58, 18);
}

static int read_frag(struct tetra_mac_reader *r)
{
	r->fill = take(r, 1);
	return 0;
}

static int read_end_down(struct tetra_mac_reader *r)
{
	u32 length;

	r->fill = take(r, 1);
	r->at++; /* The position of the grant. */
	length = take(r, 6);
	r->at += r->shape->d8psk; /* The napping flag. */
	skip_optional(r, GRANT_BITS);
	take_flag(r, TETRASEC_MAC_ALLOCATION);
	return set_length(r, length, 1, 58, 18);
}

/* Table 21.61. */
static int read_d_blck(struct tetra_mac_reader *r)
{
	u32 mode_at, mode;

	r->fill = take(r, 1);
	mode_at = r->at;
	mode = take(r, 2);
	take_address(r, TETRASEC_MAC_EVENT_LABEL);
	r->at++; /* The napping flag. */
	skip_optional(r, GRANT_BITS);
	return set_mode(r, mode_at, mode);
}

/* A broadcast PDU is all header. */
static int end_broadcast(struct tetra_mac_reader *r, u32 length)
{
	r->length = length;
	r->at = r->pdu->seen.start + length;
	return 0;
}

static int read_sysinfo(struct tetra_mac_reader *r)
{
	return end_broadcast(r, r->shape->d8psk ? 152 : 124);
}

static int read_sysinfo_da(struct tetra_mac_reader *r)
{
	return end_broadcast(r, 185);
}

static int read_access_define(struct tetra_mac_reader *r)
{
	static const u8 lengths[] = { 32, 48, 56 };
	u32 option;

	r->at += 23; /* The parameters of random access. */
	option = take(r, 2);
	if (option >= ARRAY_SIZE(lengths))
		return tetra_mac_malformed(r, "optional field flag",
					   "its value is reserved");
	return end_broadcast(r, lengths[option]);
}

static int read_u_signal(struct tetra_mac_reader *r)
{
	if (r->pdu->seen.start)
		return tetra_mac_malformed(r, "PDU type",
					   "this PDU needs a whole half slot");
	take_flag(r, TETRASEC_MAC_SECOND_HALF_STOLEN);
	return 0;
}

/* What MAC-ACCESS and MAC-DATA begin with. */
static void take_sender(struct tetra_mac_reader *r)
{
	static const enum tetrasec_mac_address types[] = {
		TETRASEC_MAC_SSI,
		TETRASEC_MAC_EVENT_LABEL,
		TETRASEC_MAC_USSI,
		TETRASEC_MAC_SMI,
	};

	r->fill = take(r, 1);
	take_flag(r, TETRASEC_MAC_ENCRYPTED);
	take_address(r, types[take(r, 2)]);
}

/* Table 21.41. */
static int read_access(struct tetra_mac_reader *r)
{
	bool has_option;
	u32 length;

	take_sender(r);
	has_option = take(r, 1);
	if (!has_option)
		return 0;
	if (take(r, 1)) {
		take_flag(r, TETRASEC_MAC_FIRST_FRAGMENT);
		r->at += RESERVATION_BITS;
		return 0;
	}
	length = take(r, 5);
	if (length == NULL_PDU)
		return end_null(r);
	return set_length(r, length, 1, 28, 14);
}

/* Table 21.44. */
static int read_end_hu(struct tetra_mac_reader *r)
{
	r->fill = take(r, 1);
	if (take(r, 1)) {
		r->at += RESERVATION_BITS;
		return 0;
	}
	return set_length(r, take(r, 4), 1, 15, 0);
}

/* Table 21.46. */
static int read_data(struct tetra_mac_reader *r)
{
	u32 length;

	take_sender(r);
	if (take(r, 1)) {
		take_flag(r, TETRASEC_MAC_FIRST_FRAGMENT);
		r->at += RESERVATION_BITS + 1;
		return 0;
	}
	length = take(r, 6);
	if (length == NULL_PDU)
		return end_null(r);
	if (r->block->channel == TETRASEC_MAC_STCH && runs_on(r, length))
		return 0;
	return set_length(r, length, 2, 56, 18);
}

/* Table 21.50. The values from 48 on are a reservation, and no length. */
static int read_end_up(struct tetra_mac_reader *r)
{
	u32 length;

	r->fill = take(r, 1);
	length = take(r, 6);
	if (length >= 48)
		return 0;
	return set_length(r, length, 1, 46, 6);
}

/* Table 21.52. */
static int read_u_blck(struct tetra_mac_reader *r)
{
	r->fill = take(r, 1);
	take_flag(r, TETRASEC_MAC_ENCRYPTED);
	take_address(r, TETRASEC_MAC_EVENT_LABEL);
	r->at += RESERVATION_BITS;
	return 0;
}

#define ON(channel) (1U << TETRASEC_MAC_##channel)
#define FULL (ON(SCH_F) | ON(SCH_P8_F))
#define HALF (ON(SCH_HD) | ON(SCH_P8_HD))
#define SUBSLOT (ON(SCH_HU) | ON(SCH_P8_HU))
#define STOLEN ON(STCH)

/* A PDU begins with the @width bits of its @code. @read takes the rest. */
struct kind {
	const char *name;
	enum tetrasec_mac_pdu_type type;
	u8 code, width;
	u32 channels;
	int (*read)(struct tetra_mac_reader *r);
};

/* clang-format off */
/* Tables 21.38 to 21.40 and 21.64. Each list ends with an empty row. */
static const struct kind downlink[] = {
	{ "MAC-RESOURCE",  TETRASEC_MAC_RESOURCE,      0x0, 2, FULL | HALF | STOLEN, read_resource },
	{ "MAC-FRAG",      TETRASEC_MAC_FRAG,          0x2, 3, FULL | HALF,          read_frag },
	{ "MAC-END",       TETRASEC_MAC_END,           0x3, 3, FULL | HALF | STOLEN, read_end_down },
	{ "SYSINFO",       TETRASEC_MAC_SYSINFO,       0x8, 4, FULL | HALF | STOLEN, read_sysinfo },
	{ "ACCESS-DEFINE", TETRASEC_MAC_ACCESS_DEFINE, 0x9, 4, FULL | HALF | STOLEN, read_access_define },
	{ "SYSINFO-DA",    TETRASEC_MAC_SYSINFO_DA,    0xa, 4, FULL,                 read_sysinfo_da },
	{ "MAC-D-BLCK",    TETRASEC_MAC_D_BLCK,        0x6, 3, FULL,                 read_d_blck },
	{ "MAC-U-SIGNAL",  TETRASEC_MAC_U_SIGNAL,      0x3, 2, STOLEN,               read_u_signal },
	{ 0 },
};

static const struct kind uplink[] = {
	{ "MAC-ACCESS",    TETRASEC_MAC_ACCESS,        0x0, 1, SUBSLOT,              read_access },
	{ "MAC-END-HU",    TETRASEC_MAC_END_HU,        0x1, 1, SUBSLOT,              read_end_hu },
	{ "MAC-DATA",      TETRASEC_MAC_DATA,          0x0, 2, FULL | STOLEN,        read_data },
	{ "MAC-FRAG",      TETRASEC_MAC_FRAG,          0x2, 3, FULL,                 read_frag },
	{ "MAC-END",       TETRASEC_MAC_END,           0x3, 3, FULL | STOLEN,        read_end_up },
	{ "MAC-U-BLCK",    TETRASEC_MAC_U_BLCK,        0x6, 3, FULL,                 read_u_blck },
	{ "MAC-U-SIGNAL",  TETRASEC_MAC_U_SIGNAL,      0x3, 2, STOLEN,               read_u_signal },
	{ 0 },
};
/* clang-format on */

int tetra_mac_read_header(struct tetra_mac_reader *r)
{
	bool up = r->block->direction == TETRASEC_UPLINK;
	const struct kind *kind;

	*r->pdu = (struct tetra_mac_pdu){
		.seen = { .start = r->at, .ssi = TETRASEC_MAC_NO_SSI },
	};
	r->length = 0;
	r->fill = false;
	for (kind = up ? uplink : downlink; kind->name; kind++) {
		if (!(kind->channels & 1U << r->block->channel) ||
		    peek(r, kind->width) != kind->code)
			continue;
		r->name = kind->name;
		r->pdu->seen.type = kind->type;
		r->at += kind->width;
		return kind->read(r);
	}
	r->name = "the PDU";
	return tetra_mac_malformed(r, "PDU type",
				   "it is reserved, or not for this channel");
}
