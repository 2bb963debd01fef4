/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Encryption of trunked mode's MAC blocks on phase modulation channels:
 * EN 300 392-7 V3.5.1 clause 6.
 *
 * This is the lower layer, for a MAC that chooses its own keys. The cell of
 * <tetrasec/cell.h> chooses them, and guards against their misuse.
 *
 * Once one key has had a slot of a carrier for a few frames, the key stream of
 * the coming frames is made ahead, where tetrasec_lanes() is more than 1. It is
 * wiped as it is used or passed, and a held key is still checked for each block.
 *
 * Bits are packed from the most significant bit of the first byte, and are
 * changed in place. A block that is refused is left as it was, so a sender must
 * not transmit it. Errors are those of <tetrasec.h>, with a text in the context,
 * and these:
 *
 * -EPROTO  the block is malformed; the text names the field
 * -ENOENT  the KSG number has no generator
 * -ENOKEY  there is no key for a PDU
 */
#ifndef TETRASEC_MAC_H
#define TETRASEC_MAC_H

#include <tetrasec.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Room for a block of any channel, and the most key stream that a slot takes. */
#define TETRASEC_MAC_MAX_BLOCK_SIZE 54
#define TETRASEC_MAC_IV_SIZE 10

/* The address of all radios, and a value that is no identity. */
#define TETRASEC_MAC_BROADCAST_SSI 0xffffffu
#define TETRASEC_MAC_NO_SSI 0x1000000u

/* Blocks */

/**
 * enum tetrasec_mac_channel - the logical channels of table 6.4
 * @TETRASEC_MAC_SCH_F: signalling, 268 bits
 * @TETRASEC_MAC_SCH_HD: signalling in subslot 1 or 2 of the downlink, 124 bits
 * @TETRASEC_MAC_SCH_HU: signalling in either subslot of the uplink, 92 bits
 * @TETRASEC_MAC_STCH: subslot 1 or 2, stolen from traffic, 124 bits
 * @TETRASEC_MAC_TCH_S: speech, 274 bits; or 137 in subslot 2, after an STCH
 * @TETRASEC_MAC_TCH_2_4: data, 144 bits, stolen from or not
 * @TETRASEC_MAC_TCH_4_8: data, 288 bits, likewise
 * @TETRASEC_MAC_TCH_7_2: data, 432 bits; or the last 216 in subslot 2
 * @TETRASEC_MAC_SCH_P8_F: SCH/F with pi/8-D8PSK, 412 bits
 * @TETRASEC_MAC_SCH_P8_HD: SCH/HD likewise, 196 bits
 * @TETRASEC_MAC_SCH_P8_HU: SCH/HU likewise, 148 bits
 * @TETRASEC_MAC_AACH: 14 bits, which are always clear
 * @TETRASEC_MAC_BSCH: 60 bits, likewise
 * @TETRASEC_MAC_BNCH: 124 bits, likewise
 */
enum tetrasec_mac_channel {
	TETRASEC_MAC_SCH_F = 1,
	TETRASEC_MAC_SCH_HD,
	TETRASEC_MAC_SCH_HU,
	TETRASEC_MAC_STCH,
	TETRASEC_MAC_TCH_S,
	TETRASEC_MAC_TCH_2_4,
	TETRASEC_MAC_TCH_4_8,
	TETRASEC_MAC_TCH_7_2,
	TETRASEC_MAC_SCH_P8_F,
	TETRASEC_MAC_SCH_P8_HD,
	TETRASEC_MAC_SCH_P8_HU,
	TETRASEC_MAC_AACH,
	TETRASEC_MAC_BSCH,
	TETRASEC_MAC_BNCH,
};

/* The block's fragment belongs to a clear message. A cell knows this itself. */
#define TETRASEC_MAC_CLEAR_FRAGMENT 0x1u
/* The block's traffic or MAC-U-SIGNAL belongs to a clear call. */
#define TETRASEC_MAC_CLEAR_TRAFFIC 0x2u
/* A cell may send a clear PDU where the class demands encryption. */
#define TETRASEC_MAC_ALLOW_CLEAR 0x4u
/* A cell may send several PDUs of one slot under the same key stream. */
#define TETRASEC_MAC_ALLOW_REUSE 0x8u

/**
 * struct tetrasec_mac_block - a block, and where it is; members may be added
 * @bits: the block, before channel coding or after decoding
 * @nr_bits: exactly the size that the channel has
 * @channel: its logical channel
 * @direction: which way it goes
 * @subslot: 1 or 2 for a half slot, and 0 for a whole one
 * @hyperframe: 0 to 65535
 * @multiframe: 1 to 60
 * @frame: 1 to 18
 * @slot: 1 to 4. An uplink slot goes by its own number, which lags by two
 * @cn: the number of the carrier that bears the block, 12 bits
 * @flags: the four above
 * @ssi: for a cell, the party that no header names: the sender of uplink
 *       traffic and fragments, or the address of a call on the downlink
 * @first_slot: for a cell, the lowest slot of a channel that has several, over
 *              which a message's fragments may be spread; else 0
 * @result: receives 0, or the error for which the block was refused
 * @notices: receives the notices of all its PDUs
 * @reserved: 0
 */
struct tetrasec_mac_block {
	uint8_t *bits;
	size_t nr_bits;
	enum tetrasec_mac_channel channel;
	enum tetrasec_direction direction;
	uint32_t subslot;
	uint32_t hyperframe;
	uint32_t multiframe;
	uint32_t frame;
	uint32_t slot;
	uint32_t cn;
	uint32_t flags;
	uint32_t ssi;
	uint32_t first_slot;
	int32_t result;
	uint32_t notices;
	uint32_t reserved;
};

/**
 * tetrasec_mac_block_bits() - the size of a block
 * @channel: its logical channel
 * @subslot: 0, 1 or 2
 *
 * Return: the number of bits, or 0 if the channel has no such subslot.
 */
size_t tetrasec_mac_block_bits(enum tetrasec_mac_channel channel,
			       uint32_t subslot);

/**
 * tetrasec_mac_first_part() - go back to the slot whose IV interleaved data has
 * @ctx: the context
 * @block: a block of TCH/2.4 or TCH/4.8 with the time of its last part, which
 *         becomes that of its first
 * @depth: over how many frames it is interleaved: 1, 4 or 8
 *
 * This is for a receiver. A sender gives the time of the first part at once.
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int
tetrasec_mac_first_part(struct tetrasec *ctx, struct tetrasec_mac_block *block,
			uint32_t depth);

/* PDUs */

/* The last two stand for a whole block: of traffic, or of AACH, BSCH or BNCH. */
enum tetrasec_mac_pdu_type {
	TETRASEC_MAC_NULL = 1,
	TETRASEC_MAC_RESOURCE,
	TETRASEC_MAC_D_BLCK,
	TETRASEC_MAC_ACCESS,
	TETRASEC_MAC_DATA,
	TETRASEC_MAC_U_BLCK,
	TETRASEC_MAC_FRAG,
	TETRASEC_MAC_END,
	TETRASEC_MAC_END_HU,
	TETRASEC_MAC_U_SIGNAL,
	TETRASEC_MAC_SYSINFO,
	TETRASEC_MAC_SYSINFO_DA,
	TETRASEC_MAC_ACCESS_DEFINE,
	TETRASEC_MAC_TRAFFIC,
	TETRASEC_MAC_BROADCAST,
};

enum tetrasec_mac_address {
	TETRASEC_MAC_NO_ADDRESS,
	TETRASEC_MAC_SSI,
	TETRASEC_MAC_EVENT_LABEL,
	TETRASEC_MAC_USSI,
	TETRASEC_MAC_SMI,
};

/* The PDU is encrypted on the air. */
#define TETRASEC_MAC_ENCRYPTED 0x1u
/* A fragmented message begins with it. */
#define TETRASEC_MAC_FIRST_FRAGMENT 0x2u
/* The second half of its slot is an STCH too. */
#define TETRASEC_MAC_SECOND_HALF_STOLEN 0x4u
/* Its body begins with a channel allocation. */
#define TETRASEC_MAC_ALLOCATION 0x8u

/* Notices. The PDU that is sent has key stream that another has too. */
#define TETRASEC_MAC_REUSED 0x01u
/* The rest come from a cell. The PDU is clear where the class demands more. */
#define TETRASEC_MAC_UNPROTECTED 0x02u
/* It is for another radio, and was left as it came. */
#define TETRASEC_MAC_FOREIGN 0x04u
/* Its version bit names a newer CCK or SCK than the one in use, which was taken. */
#define TETRASEC_MAC_NEWER_KEY 0x08u
/* It is foreign because the radio lacks the CCK or SCK that its bit names. */
#define TETRASEC_MAC_UNKNOWN_KEY 0x10u
/* Its key has served for 21 days, and will be refused when the IV repeats. */
#define TETRASEC_MAC_AGEING_KEY 0x20u

/**
 * struct tetrasec_mac_pdu - one PDU of a block; members may be added
 * @type: which PDU
 * @flags: TETRASEC_MAC_ENCRYPTED and the three after it
 * @notices: TETRASEC_MAC_REUSED and those after it
 * @start: its first bit in the block, counted from 0
 * @body: the first bit of its body, which is any channel allocation and then
 *        the TM-SDU
 * @body_bits: the size of the body, without fill bits
 * @address_type: the kind of its address
 * @address: that address, as it was when the call began
 * @ssi: the true identity of its party where that is known, for a fragment or
 *       an event label too; else TETRASEC_MAC_NO_SSI
 */
struct tetrasec_mac_pdu {
	enum tetrasec_mac_pdu_type type;
	uint32_t flags;
	uint32_t notices;
	uint32_t start;
	uint32_t body;
	uint32_t body_bits;
	enum tetrasec_mac_address address_type;
	uint32_t address;
	uint32_t ssi;
};

/* Encrypting */

/* The MAC of one end in one cell. It uses its context, and so one thread. */
struct tetrasec_mac;

/**
 * tetrasec_mac_new() - make a MAC, with no keys
 * @ctx: the context, which must outlive it
 * @la: the cell's location area, 14 bits
 * @cc: its colour code, 6 bits
 * @mac: receives it
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_mac_new(struct tetrasec *ctx, uint32_t la,
					 uint32_t cc,
					 struct tetrasec_mac **mac);

/**
 * tetrasec_mac_free() - wipe and free a MAC; held keys stay
 * @mac: a MAC whose cell has been freed, or NULL
 */
void tetrasec_mac_free(struct tetrasec_mac *mac);

/**
 * tetrasec_mac_set_generator() - supply a generator by its crypto API name
 * @mac: the MAC
 * @ksg: its KSG number: 3 to 6, or 8 to 15
 * @name: an skcipher as for tetrasec_ksg_new(), or NULL to take it away
 *
 * Numbers 0 to 2 are always TEA1 to TEA3. It is given the ECK and the slot's IV,
 * so a key of 24 bytes needs a function.
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_mac_set_generator(struct tetrasec_mac *mac,
						   uint32_t ksg,
						   const char *name);

/**
 * typedef tetrasec_mac_generator_fn - an operator's generator
 * @arg: as given to tetrasec_mac_set_generator_fn()
 * @key: the ECK, which TB5 has made; or a key of 24 bytes, as it is. A held key
 *       must have its role released
 * @iv: big-endian, with the slot's IV in its low 29 bits. Beside a key of 24
 *      bytes, CN follows from bit 29, CC from bit 41 and LA from bit 47
 * @kss: receives key stream, with KSS(0) as the most significant bit
 * @size: how many bytes, at most TETRASEC_MAC_MAX_BLOCK_SIZE
 *
 * Return: 0, or a negative errno value, which is passed on.
 */
typedef int tetrasec_mac_generator_fn(void *arg, const struct tetrasec_key *key,
				      const uint8_t iv[TETRASEC_MAC_IV_SIZE],
				      uint8_t *kss, size_t size);

/**
 * tetrasec_mac_set_generator_fn() - supply a generator as a function
 * @mac: the MAC
 * @ksg: its number, as for tetrasec_mac_set_generator()
 * @fn: the generator, or NULL to take it away
 * @arg: for @fn
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int
tetrasec_mac_set_generator_fn(struct tetrasec_mac *mac, uint32_t ksg,
			      tetrasec_mac_generator_fn *fn, void *arg);

/**
 * tetrasec_mac_set_keys() - choose the keys of the next two functions
 * @mac: the MAC
 * @ksg: the KSG number, 0 to 15; TEA2 is 1
 * @ck: the DCK, CCK, MGCK or SCK for every encrypted PDU, or NULL for none
 * @esi_key: the CCK or SCK that turns an SSI into an ESI, or NULL to leave
 *           addresses as they are
 *
 * Held keys are borrowed. Another @ksg or @ck wipes any key stream that was made
 * ahead, so give each running call a MAC of its own, or use a cell.
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int
tetrasec_mac_set_keys(struct tetrasec_mac *mac, uint32_t ksg,
		      const struct tetrasec_key *ck,
		      const struct tetrasec_key *esi_key);

/**
 * tetrasec_mac_encrypt() - encrypt blocks in place
 * @mac: the MAC
 * @blocks: one block, or several, such as those of a frame
 * @nr_blocks: their number
 * @block_size: sizeof(struct tetrasec_mac_block)
 *
 * The headers say which PDUs are to be encrypted, and no mode or flag is
 * changed. Fragments and traffic are encrypted unless the block's flags say
 * that they are clear. Each block succeeds or is refused on its own.
 *
 * Return: 0 if every block succeeded, else the error of one that did not.
 */
TETRASEC_MUST_CHECK int tetrasec_mac_encrypt(struct tetrasec_mac *mac,
					     struct tetrasec_mac_block *blocks,
					     size_t nr_blocks,
					     size_t block_size);

/**
 * tetrasec_mac_decrypt() - decrypt blocks in place
 * @mac: the MAC
 * @blocks: as for tetrasec_mac_encrypt()
 * @nr_blocks: their number
 * @block_size: sizeof(struct tetrasec_mac_block)
 *
 * A wrong key gives wrong bits, and no error.
 *
 * Return: as for tetrasec_mac_encrypt().
 */
TETRASEC_MUST_CHECK int tetrasec_mac_decrypt(struct tetrasec_mac *mac,
					     struct tetrasec_mac_block *blocks,
					     size_t nr_blocks,
					     size_t block_size);

/**
 * tetrasec_mac_pdu() - list the PDUs that the last call found
 * @mac: the MAC, whose cell's calls count too
 * @block: which of the call's blocks, from 0
 * @index: which of its PDUs, from 0
 *
 * Return: the PDU, valid until the next call with blocks; or NULL past the last.
 */
const struct tetrasec_mac_pdu *tetrasec_mac_pdu(const struct tetrasec_mac *mac,
						size_t block, size_t index);

/* SYSINFO */

/* Which of the optional parts of struct tetrasec_mac_sysinfo a SYSINFO has. */
#define TETRASEC_MAC_HAS_KEY_VERSION 0x001u
#define TETRASEC_MAC_HAS_SECURITY 0x002u
/* What the cell offers. The first is in every SYSINFO. */
#define TETRASEC_MAC_OFFERS_ENCRYPTION 0x004u
#define TETRASEC_MAC_AUTHENTICATION_REQUIRED 0x008u
#define TETRASEC_MAC_SERVES_CLASS_1 0x010u
#define TETRASEC_MAC_SUPPORTS_GCK 0x020u
/* These are for class 3 alone. */
#define TETRASEC_MAC_DCK_AT_SELECTION 0x040u
#define TETRASEC_MAC_DCK_AT_RESELECTION 0x080u
#define TETRASEC_MAC_LINKED_GCKS 0x100u

/**
 * struct tetrasec_mac_sysinfo - the security of SYSINFO; members may be added
 * @flags: those above. All after the first three need TETRASEC_MAC_HAS_SECURITY
 * @main_carrier: the carrier number of the main carrier
 * @la: the location area
 * @hyperframe: the hyperframe, without TETRASEC_MAC_HAS_KEY_VERSION
 * @key_version: with it, the CCK-id or SCK-VN
 * @security_class: 1 if no encryption is offered; else 2 or 3 with
 *                  TETRASEC_MAC_HAS_SECURITY, and 0 without
 * @sckn: in class 2, the number of the SCK as on the air, 0 to 31
 * @gck_vn: with TETRASEC_MAC_LINKED_GCKS, the low two bits of GCK-VN
 */
struct tetrasec_mac_sysinfo {
	uint32_t flags;
	uint32_t main_carrier;
	uint32_t la;
	uint32_t hyperframe;
	uint32_t key_version;
	uint32_t security_class;
	uint32_t sckn;
	uint32_t gck_vn;
};

/**
 * tetrasec_mac_read_sysinfo() - read the security fields of SYSINFO
 * @ctx: the context
 * @block: a block that has a SYSINFO; its time and carrier are not read
 * @info: receives the fields, with zeros for those that are absent
 * @info_size: sizeof(struct tetrasec_mac_sysinfo)
 *
 * Return: 0; -ENOMSG if the block has no SYSINFO; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_mac_read_sysinfo(struct tetrasec *ctx,
			  const struct tetrasec_mac_block *block,
			  struct tetrasec_mac_sysinfo *info, size_t info_size);

/**
 * tetrasec_mac_write_sysinfo() - fill in the security fields of SYSINFO
 * @ctx: the context
 * @block: a block that has a SYSINFO, whose other fields stay
 * @info: the fields. Without TETRASEC_MAC_HAS_SECURITY, the block must have
 *        another optional field than the extended services
 * @info_size: sizeof(struct tetrasec_mac_sysinfo)
 *
 * Return: 0; -ENOMSG if the block has no SYSINFO; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_mac_write_sysinfo(
	struct tetrasec *ctx, struct tetrasec_mac_block *block,
	const struct tetrasec_mac_sysinfo *info, size_t info_size);

#ifdef __cplusplus
}
#endif

#endif
