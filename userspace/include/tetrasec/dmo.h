/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Direct mode security: ETSI TS 100 396-6 V2.1.1.
 *
 * A station holds generators, SCK sets and security profiles. A call is one
 * party's transmission under one key, and keeps its TVP: the DMCC-ENCRYPT
 * service of annex C. A cipher is the layer below, DMC-ENCRYPTION, for a MAC
 * that keeps the TVP and the policy itself.
 *
 * Bits are packed as in <tetrasec/pdu.h>, and changed in place. A key number is
 * the value on the air: 0 is SCK 1. Time is a count of timeslots on the caller's
 * own clock, below 2^63, from any origin.
 *
 * A function that fails leaves the bits alone, and a text for tetrasec_error().
 * Besides the errors of <tetrasec.h>:
 *
 * -EPROTO        the PDU is malformed, or does not belong where it is
 * -ECONNREFUSED  the security policy refuses this, or the station is disabled
 * -EALREADY      the TVP or EUIV has been used for other bits
 * -ENOENT        the KSG number has no generator
 * -ENOKEY        the SCK set lacks the key
 */
#ifndef TETRASEC_DMO_H
#define TETRASEC_DMO_H

#include <tetrasec.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TETRASEC_DMO_SCH_S_BITS 60
#define TETRASEC_DMO_SCH_H_BITS 124
#define TETRASEC_DMO_SCH_F_BITS 268
/* Room for a block of any channel, and the most key stream that a slot takes. */
#define TETRASEC_DMO_MAX_BLOCK_SIZE 54
#define TETRASEC_DMO_IV_SIZE 10

#define TETRASEC_DMO_OPEN_MNI 0xffffffu
/* In place of an address: that of the default profile, or none in a PDU. */
#define TETRASEC_DMO_NO_ADDRESS 0x1000000u

/* In rising order of security, which is not the order of their codes on air. */
enum tetrasec_dmo_class {
	TETRASEC_DM_1,
	TETRASEC_DM_2_A,
	TETRASEC_DM_2_B,
	TETRASEC_DM_2_C,
};

/**
 * enum tetrasec_dmo_channel - the blocks of a normal burst, from table 8.1
 * @TETRASEC_DMO_SCH_F: signalling, 268 bits
 * @TETRASEC_DMO_STCH: a stolen first half slot, 124 bits
 * @TETRASEC_DMO_STCH2: a stolen second half slot, 124 bits
 * @TETRASEC_DMO_TCH_S: speech, 274 bits
 * @TETRASEC_DMO_TCH_S2: speech behind a stolen half slot, 137 bits
 * @TETRASEC_DMO_TCH_2_4: data, 144 bits
 * @TETRASEC_DMO_TCH_4_8: data, 288 bits
 * @TETRASEC_DMO_TCH_7_2: data, 432 bits; behind a stolen half slot the first
 *                        216 must not be sent
 */
enum tetrasec_dmo_channel {
	TETRASEC_DMO_SCH_F,
	TETRASEC_DMO_STCH,
	TETRASEC_DMO_STCH2,
	TETRASEC_DMO_TCH_S,
	TETRASEC_DMO_TCH_S2,
	TETRASEC_DMO_TCH_2_4,
	TETRASEC_DMO_TCH_4_8,
	TETRASEC_DMO_TCH_7_2,
};

/**
 * struct tetrasec_dmo_security - the security elements of a DMAC-SYNC
 * @security_class: the class
 * @ksg: the generator's number in table A.1; 0 in DM-1
 * @sckn: the key's number; 0 in DM-1
 */
struct tetrasec_dmo_security {
	enum tetrasec_dmo_class security_class;
	uint32_t ksg;
	uint32_t sckn;
};

/* The two blocks of a synchronization burst: DMAC-SYNC or DPRES-SYNC. */
struct tetrasec_dmo_sync {
	uint8_t sch_s[(TETRASEC_DMO_SCH_S_BITS + 7) / 8];
	uint8_t sch_h[(TETRASEC_DMO_SCH_H_BITS + 7) / 8];
};

/* Stations */

/* A mobile, repeater or gateway. It uses its context, and so one thread. */
struct tetrasec_dmo;

/**
 * tetrasec_dmo_new() - make a station, with no keys and no profiles
 * @ctx: the context, which must outlive the station
 * @dmo: receives the station
 *
 * Return: 0 or -ENOMEM.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_new(struct tetrasec *ctx,
					 struct tetrasec_dmo **dmo);

/**
 * tetrasec_dmo_free() - wipe and free a station; held keys stay
 * @dmo: a station whose calls and ciphers have been freed, or NULL
 */
void tetrasec_dmo_free(struct tetrasec_dmo *dmo);

/**
 * tetrasec_dmo_set_generator() - supply a generator by its crypto API name
 * @dmo: the station
 * @ksg: its number in table A.1: 3 to 6, or 8 to 15
 * @name: an skcipher as for tetrasec_ksg_new(), or NULL to take it away
 *
 * Numbers 0 to 2 are always TEA1 to TEA3.
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_set_generator(struct tetrasec_dmo *dmo,
						   uint32_t ksg,
						   const char *name);

/**
 * typedef tetrasec_dmo_ksg_fn - an operator's generator
 * @arg: as given to tetrasec_dmo_set_generator_fn()
 * @key: the SCK or SCKX, as bytes
 * @iv: the IV of A.3.5, big-endian
 * @kss: receives key stream, with KSS(0) as the most significant bit
 * @size: how many bytes, at most TETRASEC_DMO_MAX_BLOCK_SIZE
 *
 * Return: 0, or a negative errno value, which is passed on.
 */
typedef int tetrasec_dmo_ksg_fn(void *arg, const struct tetrasec_key *key,
				const uint8_t iv[TETRASEC_DMO_IV_SIZE],
				uint8_t *kss, size_t size);

/**
 * tetrasec_dmo_set_generator_fn() - supply a generator as a function
 * @dmo: the station
 * @ksg: its number, as for tetrasec_dmo_set_generator()
 * @fn: the generator, or NULL to take it away
 * @arg: for @fn
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_set_generator_fn(struct tetrasec_dmo *dmo,
						      uint32_t ksg,
						      tetrasec_dmo_ksg_fn *fn,
						      void *arg);

/* Ciphers */

/* One key on one carrier. It never refuses a TVP that it has seen before. */
struct tetrasec_dmo_cipher;

/**
 * tetrasec_dmo_cipher_new() - load a key
 * @dmo: the station, which must outlive the cipher
 * @sck: an SCK or SCKX, as bytes or held
 * @cn: the carrier number, 16 bits: through a repeater that of its downlink,
 *      and through a gateway that on which the gateway sends
 * @cipher: receives the cipher
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_cipher_new(struct tetrasec_dmo *dmo,
			const struct tetrasec_key *sck, uint32_t cn,
			struct tetrasec_dmo_cipher **cipher);

/**
 * tetrasec_dmo_cipher_free() - wipe and free a cipher
 * @cipher: the cipher, or NULL
 */
void tetrasec_dmo_cipher_free(struct tetrasec_dmo_cipher *cipher);

/**
 * tetrasec_dmo_encrypt_sync() - encrypt a DMAC-SYNC
 * @cipher: the cipher
 * @sync: the PDU, whose SCH/S gives the class, the generator and the TVP
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_encrypt_sync(struct tetrasec_dmo_cipher *cipher,
			  struct tetrasec_dmo_sync *sync);

/**
 * tetrasec_dmo_decrypt_sync() - decrypt a DMAC-SYNC
 * @cipher: the cipher; a wrong key gives wrong bits, and no error
 * @sync: the PDU
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_decrypt_sync(struct tetrasec_dmo_cipher *cipher,
			  struct tetrasec_dmo_sync *sync);

/**
 * tetrasec_dmo_encrypt() - encrypt a block of a normal burst
 * @cipher: the cipher
 * @sync: the DMAC-SYNC that began the transmission, in clear; it gives the
 *        class, the generator and the source
 * @tvp: the TVP of this block's slot, 29 bits
 * @channel: what the block is
 * @bits: the block; a DMAC-DATA must state the class of @sync
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_encrypt(struct tetrasec_dmo_cipher *cipher,
		     const struct tetrasec_dmo_sync *sync, uint32_t tvp,
		     enum tetrasec_dmo_channel channel, uint8_t *bits);

/**
 * tetrasec_dmo_decrypt() - decrypt a block of a normal burst
 * @cipher: the cipher
 * @sync: the DMAC-SYNC that began the transmission, decrypted
 * @tvp: the TVP of the slot in which the block began
 * @channel: what the block is
 * @bits: the block
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_decrypt(struct tetrasec_dmo_cipher *cipher,
		     const struct tetrasec_dmo_sync *sync, uint32_t tvp,
		     enum tetrasec_dmo_channel channel, uint8_t *bits);

#ifdef __cplusplus
}
#endif

#endif
