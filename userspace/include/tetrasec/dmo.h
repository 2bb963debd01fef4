/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Direct mode security: ETSI TS 100 396-6 V2.1.1.
 *
 * A station holds generators, SCK sets and security profiles. A call is one
 * party's transmission under one key, and keeps its TVP: the DMCC-ENCRYPT
 * service of annex C. A cipher is the layer below, DMC-ENCRYPTION, for a MAC
 * that keeps the TVP and the policy itself.
 *
 * After a few frames of TEA1 to TEA3, a call or a cipher makes the key stream of
 * its coming frames ahead, where tetrasec_lanes() is more than 1. That is wiped
 * as it is used or passed, and a held key is still checked for each block.
 *
 * Bits are packed as in <tetrasec/pdu.h>, and changed in place. A key number is
 * the value on the air: 0 is SCK 1. Time is a count of timeslots on the caller's
 * own clock, from any origin.
 *
 * A function that fails leaves the bits alone, and a text for tetrasec_error().
 * Besides the errors of <tetrasec.h>:
 *
 * -EPROTO        the PDU is malformed, or does not belong where it is
 * -ECONNREFUSED  the security policy refuses this
 * -ESHUTDOWN     the station is disabled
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
 * Numbers 0 to 2 are always TEA1 to TEA3. After tetrasec_allow_tea5(), number 4
 * is the library's unconfirmed TEA5 for as long as no other is supplied. That
 * takes an SCKX, which may be held and need not be released.
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_set_generator(struct tetrasec_dmo *dmo,
						   uint32_t ksg,
						   const char *name);

/**
 * typedef tetrasec_dmo_generator_fn - an operator's generator
 * @arg: as given to tetrasec_dmo_set_generator_fn()
 * @key: the SCK or SCKX, as bytes; but see tetrasec_dmo_apply_tb6()
 * @iv: the IV of A.3.5, big-endian
 * @kss: receives key stream, with KSS(0) as the most significant bit
 * @size: how many bytes, at most TETRASEC_DMO_MAX_BLOCK_SIZE
 *
 * Return: 0, or a negative errno value, which is passed on.
 */
typedef int tetrasec_dmo_generator_fn(void *arg, const struct tetrasec_key *key,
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
TETRASEC_MUST_CHECK int
tetrasec_dmo_set_generator_fn(struct tetrasec_dmo *dmo, uint32_t ksg,
			      tetrasec_dmo_generator_fn *fn, void *arg);

/**
 * tetrasec_dmo_apply_tb6() - say that a supplied generator is of TEA set A
 * @dmo: the station
 * @ksg: its number, such as 3 for TEA4
 *
 * Until another is supplied, it gets the ECK in place of an SCK, and an IV that
 * has only the TVP. An SCKX still goes to it unchanged.
 *
 * Return: 0; -ENOENT if the number has no supplied generator; or -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_apply_tb6(struct tetrasec_dmo *dmo,
					       uint32_t ksg);

/**
 * tetrasec_dmo_set_random() - replace getrandom(2), as a test may
 * @dmo: the station
 * @random: fills @bytes, and returns 0 or an error; NULL restores the default
 * @arg: for @random
 */
void tetrasec_dmo_set_random(struct tetrasec_dmo *dmo,
			     int (*random)(void *arg, void *bytes, size_t size),
			     void *arg);

struct tetrasec_mm;

/**
 * tetrasec_dmo_follow() - let enable and disable in trunked mode hold here too
 * @dmo: the station
 * @mm: the same radio's end from <tetrasec/mm.h>; NULL before that is freed
 *
 * While @mm is disabled the station sends and accepts nothing. After NULL it
 * keeps the state that it last had. A permanent disable is never undone.
 */
void tetrasec_dmo_follow(struct tetrasec_dmo *dmo,
			 const struct tetrasec_mm *mm);

/**
 * tetrasec_dmo_set_gateway() - say how the gateway's trunked link is secured
 * @dmo: the gateway, or a mobile that has heard its presence signal
 * @encrypted: whether the link is encrypted. If so, the presence signal says
 *             it, and clear calls through the gateway are refused.
 * @trunked_sck: the link's key in class 2, which no SCK set may then have; or
 *               NULL. A held key is recognised only by its serial.
 *
 * Return: 0; -ECONNREFUSED if a set has @trunked_sck already; or -EINVAL.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_set_gateway(struct tetrasec_dmo *dmo, bool encrypted,
			 const struct tetrasec_key *trunked_sck);

/* Keys and profiles. Each network has its own, and the open MNI is one more. */

/**
 * tetrasec_dmo_set_key() - put a key into a network's SCK set
 * @dmo: the station
 * @mni: the network, 24 bits
 * @sckn: 0 to 29; SCK 31 and 32 are reserved for trunked mode
 * @sck_vn: the key's version, 16 bits
 * @sck: an SCK or SCKX, or NULL to wipe the one there. A held key is borrowed.
 *
 * Calls that have begun keep the key that they began with.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_set_key(struct tetrasec_dmo *dmo,
					     uint32_t mni, uint32_t sckn,
					     uint32_t sck_vn,
					     const struct tetrasec_key *sck);

/**
 * tetrasec_dmo_set_grouping() - divide an SCK set into subsets, none active
 * @dmo: the station
 * @mni: the network
 * @type: the grouping type of table 6.2, 0 to 9; a new set has type 0
 *
 * The keys at the same place in each subset are a key association group (KAG).
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_set_grouping(struct tetrasec_dmo *dmo,
						  uint32_t mni, uint32_t type);

/**
 * tetrasec_dmo_activate() - make one subset's keys current, in every KAG
 * @dmo: the station
 * @mni: the network
 * @subset: its number in table 6.3, from 1
 * @sck_vn: the version that all its keys must have
 *
 * Return: 0; -ENOKEY if the subset is empty or has another version; -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_activate(struct tetrasec_dmo *dmo,
					      uint32_t mni, uint32_t subset,
					      uint32_t sck_vn);

/**
 * struct tetrasec_dmo_profile - the security of one destination: clause 5.1.1
 * @ksg: the generator's number
 * @sckn: a key, whose whole KAG is valid for reception. It is the key for
 *        transmission unless a subset is active.
 * @other_sckns: bit n is set if key n is valid for reception too
 * @preferred: the class in which to send as master
 * @min_transmit: the lowest class in which to send anything
 * @min_receive: the lowest class to accept
 * @min_preempt: the lowest class to accept in a pre-emption request
 *
 * A class left at zero is DM-1, which allows clear calls.
 */
struct tetrasec_dmo_profile {
	uint32_t ksg;
	uint32_t sckn;
	uint32_t other_sckns;
	enum tetrasec_dmo_class preferred;
	enum tetrasec_dmo_class min_transmit;
	enum tetrasec_dmo_class min_receive;
	enum tetrasec_dmo_class min_preempt;
};

/**
 * tetrasec_dmo_set_profile() - set the security profile of an address
 * @dmo: the station
 * @mni: the network
 * @address: a group's SSI; one that is called; the station's own; or
 *           TETRASEC_DMO_NO_ADDRESS for all in the network that have no profile
 * @profile: the profile, or NULL to remove it
 *
 * An address with no profile can neither call nor be called.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_set_profile(struct tetrasec_dmo *dmo, uint32_t mni,
			 uint32_t address,
			 const struct tetrasec_dmo_profile *profile);

/* Calls */

/**
 * struct tetrasec_dmo_link - the radio channel of a call
 * @cn: the carrier number, 16 bits: through a repeater that of its downlink,
 *      and through a gateway that on which the gateway sends
 * @mni: the network of PDUs that name none, as some through a gateway do
 * @dn232: in how many frames the repeater repeats a call set-up, 1 to 4; only a
 *         master through a repeater and the repeater itself need it
 * @dn233: the same for a short data set-up
 * @is_repeater: whether this station is the repeater, and hears the master link
 */
struct tetrasec_dmo_link {
	uint32_t cn;
	uint32_t mni;
	uint32_t dn232;
	uint32_t dn233;
	bool is_repeater;
};

/* One call transaction, response or request, as its sender or a receiver. */
struct tetrasec_dmo_call;

/**
 * tetrasec_dmo_call_start() - choose the security of a transmission, and a TVP
 * @dmo: the station, which must outlive the call
 * @link: the channel
 * @mni: the network of the call
 * @address: the destination of the call, whose profile applies
 * @heard: NULL to be master, of a new call or a follow-on. To respond to a
 *         master or make a request of it, the security that it uses.
 * @call: receives the call
 *
 * A master uses the preferred class and the current key. Others use the class
 * and the key of @heard, as far as the profile allows. A retry is a new call.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_call_start(struct tetrasec_dmo *dmo,
			const struct tetrasec_dmo_link *link, uint32_t mni,
			uint32_t address,
			const struct tetrasec_dmo_security *heard,
			struct tetrasec_dmo_call **call);

/**
 * tetrasec_dmo_call_free() - wipe and free a call
 * @call: the call, or NULL
 */
void tetrasec_dmo_call_free(struct tetrasec_dmo_call *call);

/*
 * DM-GTX REQUEST after a pre-emption, or DM-GREGISTER REQUEST on a free channel:
 * the cases in which table 9.1 has these two repeated under one TVP.
 */
#define TETRASEC_DMO_CHANNEL_FREE 0x1u

/**
 * tetrasec_dmo_call_send_sync() - secure a DMAC-SYNC, as a call must do first
 * @call: from tetrasec_dmo_call_start()
 * @now: the slot in which it is sent
 * @sync: the PDU; the security elements of its SCH/S are filled in here
 * @flags: 0 or TETRASEC_DMO_CHANNEL_FREE
 *
 * Repeats may differ only in their slot, frame and frame countdown, and those
 * must agree with @now.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_call_send_sync(struct tetrasec_dmo_call *call, uint64_t now,
			    struct tetrasec_dmo_sync *sync, uint32_t flags);

/**
 * tetrasec_dmo_call_answer() - secure a master's answer to a request
 * @call: the master's call
 * @now: the slot in which it is sent
 * @request: the security of the request
 * @sync: a DMAC-SYNC that accepts or rejects it
 *
 * It goes under the call's key, in the lower of the two classes.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_call_answer(struct tetrasec_dmo_call *call, uint64_t now,
			 const struct tetrasec_dmo_security *request,
			 struct tetrasec_dmo_sync *sync);

/**
 * tetrasec_dmo_call_send() - encrypt a block of a normal burst
 * @call: from tetrasec_dmo_call_start()
 * @now: the slot in which the block begins; it must never go back
 * @channel: what the block is
 * @bits: the block; the encryption state of a DMAC-DATA is filled in here
 *
 * An answer that states DM-2-A or DM-2-B keeps that class, if it is below the
 * call's and the profile allows it.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_call_send(struct tetrasec_dmo_call *call, uint64_t now,
		       enum tetrasec_dmo_channel channel, uint8_t *bits);

/**
 * tetrasec_dmo_call_answer_block() - secure an answer that goes as a DMAC-DATA
 * @call: the master's call
 * @now: as for tetrasec_dmo_call_send()
 * @request: the security of the request
 * @channel: a stolen half slot, or SCH/F
 * @bits: a DMAC-DATA that accepts or rejects it, and is no fragment
 *
 * It goes under the call's key, in the lower of the two classes.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_call_answer_block(struct tetrasec_dmo_call *call, uint64_t now,
			       const struct tetrasec_dmo_security *request,
			       enum tetrasec_dmo_channel channel,
			       uint8_t *bits);

/**
 * enum tetrasec_dmo_action - what to do about a DMAC-SYNC
 * @TETRASEC_DMO_IGNORE: nothing
 * @TETRASEC_DMO_REJECT: answer with the cause "security parameter mismatch"
 * @TETRASEC_DMO_ACCEPT: pass it up
 */
enum tetrasec_dmo_action {
	TETRASEC_DMO_IGNORE,
	TETRASEC_DMO_REJECT,
	TETRASEC_DMO_ACCEPT,
};

/**
 * enum tetrasec_dmo_reason - why
 * @TETRASEC_DMO_MATCH: its security matches the profile
 * @TETRASEC_DMO_NO_PROFILE: its destination has no profile
 * @TETRASEC_DMO_CLASS_TOO_LOW: its class is below the minimum
 * @TETRASEC_DMO_WRONG_KSG: its generator is not the profile's
 * @TETRASEC_DMO_WRONG_SCKN: its key is not valid for the destination
 * @TETRASEC_DMO_NO_KEY: no SCK set has a key that opens it
 * @TETRASEC_DMO_CHANGED: the master changed its security in mid-transaction
 * @TETRASEC_DMO_CLEAR_AT_GATEWAY: it is clear, and the trunked link is not
 */
enum tetrasec_dmo_reason {
	TETRASEC_DMO_MATCH,
	TETRASEC_DMO_NO_PROFILE,
	TETRASEC_DMO_CLASS_TOO_LOW,
	TETRASEC_DMO_WRONG_KSG,
	TETRASEC_DMO_WRONG_SCKN,
	TETRASEC_DMO_NO_KEY,
	TETRASEC_DMO_CHANGED,
	TETRASEC_DMO_CLEAR_AT_GATEWAY,
};

/**
 * struct tetrasec_dmo_decision - the verdict on a DMAC-SYNC
 * @action: what to do
 * @reason: why
 * @security: what its SCH/S says
 * @mni: its network
 * @destination: whom it is for
 * @source: whom it claims to be from
 *
 * Each of the last three is TETRASEC_DMO_NO_ADDRESS if absent or unreadable.
 */
struct tetrasec_dmo_decision {
	enum tetrasec_dmo_action action;
	enum tetrasec_dmo_reason reason;
	struct tetrasec_dmo_security security;
	uint32_t mni;
	uint32_t destination;
	uint32_t source;
};

/**
 * tetrasec_dmo_call_accept() - judge any DMAC-SYNC, and decrypt it if it passes
 * @dmo: the station
 * @link: the channel
 * @ongoing: the station's call on this channel, sent or received, or NULL. Its
 *           profile judges requests and responses, and it takes up the TVP of
 *           its own master's bursts.
 * @now: the slot in which the PDU came
 * @sync: the PDU
 * @decision: receives the verdict, with 0 and with -ECONNREFUSED
 * @call: receives a call for what follows the PDU; or NULL if that is @ongoing,
 *        or the PDU is a request. May itself be NULL.
 *
 * Return: 0 only if the PDU is accepted; -ECONNREFUSED; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_call_accept(
	struct tetrasec_dmo *dmo, const struct tetrasec_dmo_link *link,
	struct tetrasec_dmo_call *ongoing, uint64_t now,
	struct tetrasec_dmo_sync *sync, struct tetrasec_dmo_decision *decision,
	struct tetrasec_dmo_call **call);

/**
 * tetrasec_dmo_call_receive() - decrypt a block of a normal burst
 * @call: from tetrasec_dmo_call_accept()
 * @now: the slot in which the last of the block came
 * @channel: what the block is
 * @depth: the interleaving depth: 1, or for TCH/2.4 and TCH/4.8 also 4 or 8
 * @bits: the block, after de-interleaving
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_call_receive(struct tetrasec_dmo_call *call, uint64_t now,
			  enum tetrasec_dmo_channel channel, uint32_t depth,
			  uint8_t *bits);

/**
 * struct tetrasec_dmo_slot - how a call secures one slot
 * @security: the class, the generator and the key
 * @tvp: the slot's TVP
 * @xsi: the source's SSI or, in DM-2-C, the EDSI, which the scrambler needs
 */
struct tetrasec_dmo_slot {
	struct tetrasec_dmo_security security;
	uint32_t tvp;
	uint32_t xsi;
};

/**
 * tetrasec_dmo_call_slot() - find out how a call secures a slot
 * @call: a call that has sent or received its first DMAC-SYNC
 * @now: the slot
 * @slot: receives the answer
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_dmo_call_slot(struct tetrasec_dmo_call *call,
					       uint64_t now,
					       struct tetrasec_dmo_slot *slot);

/* Repeaters and gateways */

/**
 * tetrasec_dmo_repeat() - carry a DMAC-SYNC's security over to the slave link
 * @dmo: the repeater, which needs no key for this
 * @heard: the PDU as it came, not decrypted
 * @repeat: the PDU to send, with its own slot, frame, link flag and countdown;
 *          receives the security elements and all behind the countdown
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_repeat(struct tetrasec_dmo *dmo,
		    const struct tetrasec_dmo_sync *heard,
		    struct tetrasec_dmo_sync *repeat);

/**
 * tetrasec_dmo_send_presence() - secure a DPRES-SYNC
 * @dmo: the repeater or gateway
 * @cn: the carrier on which it sends
 * @security: the class in which it works; and the generator and key for the
 *            addresses of usage restriction types 8 to 11, from DM-2-B up
 * @sync: the PDU, with an EUIV that no other addresses have had under this key;
 *        its SCKN and a gateway's encryption state are filled in here
 *
 * Return: 0; -EALREADY if one of the last 16 EUIVs is reused; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_send_presence(struct tetrasec_dmo *dmo, uint32_t cn,
			   const struct tetrasec_dmo_security *security,
			   struct tetrasec_dmo_sync *sync);

/**
 * tetrasec_dmo_receive_presence() - decrypt the addresses of a DPRES-SYNC
 * @dmo: the station
 * @cn: the carrier on which it came
 * @ksg: the generator's number, which the PDU does not carry
 * @sync: the PDU, whose MNI and SCKN choose the key
 *
 * Return: 0, also if nothing in it is encrypted, or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_receive_presence(struct tetrasec_dmo *dmo, uint32_t cn,
			      uint32_t ksg, struct tetrasec_dmo_sync *sync);

/* Ciphers */

/* One key on one carrier. It never refuses a TVP that it has seen before. */
struct tetrasec_dmo_cipher;

/**
 * tetrasec_dmo_cipher_new() - load a key
 * @dmo: the station, which must outlive the cipher
 * @sck: an SCK or SCKX, as bytes or held
 * @cn: the carrier number, as in struct tetrasec_dmo_link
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
 * @bits: the block; a DMAC-DATA must state the class of @sync, or a lower one if
 *        it is an answer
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

/**
 * tetrasec_dmo_crypt_presence() - encrypt or decrypt a presence signal
 * @cipher: the cipher
 * @ksg: the KSG number, which a DPRES-SYNC does not carry
 * @sync: the DPRES-SYNC; one with no encrypted addresses stays as it is
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_dmo_crypt_presence(struct tetrasec_dmo_cipher *cipher, uint32_t ksg,
			    struct tetrasec_dmo_sync *sync);

/**
 * tetrasec_dmo_block_bits() - get the length of a block
 * @channel: what the block is
 *
 * Return: its bits, or 0 if there is no such channel.
 */
uint32_t tetrasec_dmo_block_bits(enum tetrasec_dmo_channel channel);

/**
 * tetrasec_dmo_share_slot() - say whether two blocks can be in one slot
 * @a: what one is
 * @b: what the other is
 *
 * Return: whether table 8.1 has key stream for both.
 */
bool tetrasec_dmo_share_slot(enum tetrasec_dmo_channel a,
			     enum tetrasec_dmo_channel b);

#ifdef __cplusplus
}
#endif

#endif
