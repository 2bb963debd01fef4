/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * One end's encryption in one cell, with the keys of <tetrasec/mm.h>:
 * EN 300 392-7 V3.5.1 clauses 4.5.5, 6.5 and 6.7.
 *
 * A cell chooses the key of each PDU from its address, the security class and
 * the slot. It asks the ends for every block, so a key that changes or goes
 * does so at once. It serves the radios and groups that it is given, and tries
 * no key on any other address.
 *
 * Besides the errors of <tetrasec/mac.h>, a sender gets these:
 *
 * -ECONNREFUSED  the PDU is clear, where the class demands encryption
 * -EALREADY      the key stream has been used, or the time has gone back
 * -EKEYEXPIRED   the key has served for so long that the IV repeats
 */
#ifndef TETRASEC_CELL_H
#define TETRASEC_CELL_H

#include <tetrasec/mac.h>
#include <tetrasec/mm.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A base station's cell, or a radio's view of its serving cell. */
struct tetrasec_cell;

/**
 * tetrasec_cell_new() - make a cell, which knows only the broadcast address
 * @mac: gives the location area, the colour code and any generators; it must
 *       outlive the cell, and have no other
 * @end: whether this is the network, which sends the downlink, or a mobile
 * @mm: the end that has the class, the CCK or SCK, and the GCKs with their
 *      groups: a radio's own, or a network end with no subscriber. It must
 *      outlive the cell, and be of the same context as @mac
 * @ksg: the KSG number for any address that has no other
 * @cell: receives the cell
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_cell_new(struct tetrasec_mac *mac,
					  enum tetrasec_mm_end end,
					  struct tetrasec_mm *mm, uint32_t ksg,
					  struct tetrasec_cell **cell);

/**
 * tetrasec_cell_free() - free a cell, and destroy the MGCKs that it made
 * @cell: the cell, or NULL
 */
void tetrasec_cell_free(struct tetrasec_cell *cell);

/* Addresses */

/**
 * tetrasec_cell_add_radio() - serve an individual address
 * @cell: the cell
 * @ssi: the radio's identity, or an alias of it; a radio adds its own
 * @mm: the end that has its DCK and its TETRASEC_MM_KSG. Remove the address
 *      before that end is freed
 *
 * Return: 0; -EEXIST if the cell has the address already; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_cell_add_radio(struct tetrasec_cell *cell,
						uint32_t ssi,
						const struct tetrasec_mm *mm);

/**
 * tetrasec_cell_add_group() - serve a group address
 * @cell: the cell
 * @gssi: the group. In class 3 it has the MGCK if the cell's end has tied it to
 *        a GCK, and otherwise the CCK
 * @ksg: its KSG number
 *
 * Return: 0; -EEXIST if the cell has the address already; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_cell_add_group(struct tetrasec_cell *cell,
						uint32_t gssi, uint32_t ksg);

/**
 * tetrasec_cell_remove() - stop serving a radio or a group, and its aliases
 * @cell: the cell
 * @ssi: its address, which the cell need not have
 */
void tetrasec_cell_remove(struct tetrasec_cell *cell, uint32_t ssi);

/**
 * tetrasec_cell_set_alias() - say whose an event label, a USSI or an SMI is
 * @cell: the cell
 * @type: which of the three
 * @cn: the carrier on which an event label holds; 0 for the others
 * @address: the address
 * @ssi: a radio or group of the cell, or TETRASEC_MAC_NO_SSI to end the alias
 *
 * Return: 0; -ENOENT if the cell lacks @ssi; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_cell_set_alias(struct tetrasec_cell *cell,
						enum tetrasec_mac_address type,
						uint32_t cn, uint32_t address,
						uint32_t ssi);

/* Blocks */

/**
 * tetrasec_cell_encrypt() - encrypt the blocks that this end sends, in place
 * @cell: the cell
 * @blocks: one block, or several, in the order in which each channel sends them
 * @nr_blocks: their number
 * @block_size: sizeof(struct tetrasec_mac_block)
 *
 * A header has the true SSI, and a mode or flag that says whether to encrypt.
 * The cell sets the version bit of the mode. Traffic is encrypted unless its
 * block has TETRASEC_MAC_CLEAR_TRAFFIC.
 *
 * Return: 0 if every block succeeded, else the error of one that did not. Send
 * only the blocks whose result is 0.
 */
TETRASEC_MUST_CHECK int tetrasec_cell_encrypt(struct tetrasec_cell *cell,
					      struct tetrasec_mac_block *blocks,
					      size_t nr_blocks,
					      size_t block_size);

/**
 * tetrasec_cell_decrypt() - decrypt the blocks that this end receives, in place
 * @cell: the cell
 * @blocks: one block, or several, in the order in which they came
 * @nr_blocks: their number
 * @block_size: sizeof(struct tetrasec_mac_block)
 *
 * Then take each PDU from tetrasec_mac_pdu(). A radio passes over those that
 * are TETRASEC_MAC_FOREIGN. Any that is TETRASEC_MAC_UNPROTECTED may be forged.
 *
 * Return: 0 if every block succeeded, else the error of one that did not.
 */
TETRASEC_MUST_CHECK int tetrasec_cell_decrypt(struct tetrasec_cell *cell,
					      struct tetrasec_mac_block *blocks,
					      size_t nr_blocks,
					      size_t block_size);

/**
 * tetrasec_cell_prepare() - work out every ESI and MGCK before it is needed
 * @cell: the cell
 * @slot: a time, from tetrasec_mm_slot(), such as that of an announced change
 *
 * Without this, each is worked out by the first block that needs it. This is far
 * faster for a fleet, because its ESIs fill vector lanes.
 *
 * Return: 0; -ENOKEY if the CCK or SCK of that time is missing; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_cell_prepare(struct tetrasec_cell *cell,
					      uint32_t slot);

/**
 * tetrasec_cell_forget() - wipe what the cell has made of its ends' keys
 * @cell: the cell
 *
 * A key that an end has lost is not used again in any case. Call this after
 * TETRASEC_MM_DESTROY_KEYS or TETRASEC_MM_KEYS_DELETED, so that no copy stays,
 * and no key stream that was made ahead.
 */
void tetrasec_cell_forget(struct tetrasec_cell *cell);

/* SYSINFO */

/**
 * tetrasec_cell_write_sysinfo() - fill in SYSINFO with what holds at its slot
 * @cell: the network's cell
 * @block: a block that has a SYSINFO, with its time
 * @flags: those of struct tetrasec_mac_sysinfo, which say what is to be sent
 *         and what the cell offers. Any that the class rules out are dropped,
 *         and TETRASEC_MAC_OFFERS_ENCRYPTION follows the class
 * @gckn: with TETRASEC_MAC_LINKED_GCKS, any GCK, whose version is that of all
 *
 * The main carrier stays as it is in the block.
 *
 * Return: 0; -ENOKEY if a key that is to be named is missing; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_cell_write_sysinfo(struct tetrasec_cell *cell,
			    struct tetrasec_mac_block *block, uint32_t flags,
			    uint32_t gckn);

/* In what a SYSINFO differs from that which a radio holds. */
#define TETRASEC_CELL_OTHER_AREA 0x1
#define TETRASEC_CELL_OTHER_HYPERFRAME 0x2
#define TETRASEC_CELL_OTHER_CLASS 0x4
#define TETRASEC_CELL_OTHER_KEY 0x8

/**
 * tetrasec_cell_read_sysinfo() - read SYSINFO, and compare it with the cell
 * @cell: the cell
 * @block: a block that has a SYSINFO, with the time that the radio has counted
 * @info: receives its fields
 * @info_size: sizeof(struct tetrasec_mac_sysinfo)
 *
 * Anyone can forge a broadcast, so this changes nothing. A radio that believes
 * it sets TETRASEC_MM_CLASS, or calls tetrasec_mm_set_in_use().
 *
 * Return: the TETRASEC_CELL_OTHER_ flags, which are 0 if all agrees; or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_cell_read_sysinfo(const struct tetrasec_cell *cell,
			   const struct tetrasec_mac_block *block,
			   struct tetrasec_mac_sysinfo *info, size_t info_size);

#ifdef __cplusplus
}
#endif

#endif
