/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * libtetrasec: TETRA's authentication and key management algorithms, key stream
 * generators and block ciphers, in the kernel or in the process.
 *
 * Arguments run: context, key, other inputs, outputs. Sizes are in bytes unless
 * they are called bits. A function that fails returns a negative errno value,
 * leaves its outputs alone, and leaves a text for tetrasec_error():
 *
 * -EBADMSG          the seal was manipulated, or the key or version is wrong
 * -EINVAL           a wrong size, a number out of range, an unknown name
 * -EKEYREJECTED     a held key's role or policy refuses this
 * -ENOKEY           no such held key
 * -EKEYEXPIRED      the key, or the imported key it comes from, has expired
 * -EKEYREVOKED      the key, or the imported key it comes from, was revoked
 * -EACCES           the permissions of the key or keyring refuse this caller
 * -EEXIST           a held key already has that name
 * -EDQUOT           the user's key quota is full
 * -ENOSPC           the process has all the transient keys that it may
 * -EAFNOSUPPORT     the kernel has no AF_ALG
 * -EPERM            AF_ALG, keyrings or the device are closed to this process
 * -ENODEV           the module is not loaded, or its device is not there
 * -EPROTONOSUPPORT  the kernel lacks crypto_user, which libkcapi needs
 * -ENOENT           no such implementation or operator's generator here
 * -EOPNOTSUPP       TEA1 or TEA5 is off, or the built-in back end was given a
 *                   job that needs the kernel
 * -EADDRINUSE       an operator's own TEA5 is loaded, and ours was asked for
 * -EPROTO           a held key comes from a newer module than this library
 *
 * Errors of the system, such as -ENOMEM and -EMFILE, are passed on.
 */
#ifndef TETRASEC_H
#define TETRASEC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TETRASEC_VERSION "1.1.0"

#ifdef __GNUC__
#define TETRASEC_MUST_CHECK __attribute__((__warn_unused_result__))
#else
#define TETRASEC_MUST_CHECK
#endif

/* Keys. KS is also the size of KS' and KSV, and CK that of DCK, CCK, SCK... */
#define TETRASEC_K_SIZE 16
#define TETRASEC_K2_SIZE 32
#define TETRASEC_KS_SIZE 16
#define TETRASEC_KS_PAIR_SIZE 32
#define TETRASEC_KSO_SIZE 16
#define TETRASEC_KSOX_SIZE 32
#define TETRASEC_GSKO_SIZE 12
#define TETRASEC_GSKOX_SIZE 32
#define TETRASEC_CK_SIZE 10
#define TETRASEC_CKX_SIZE 24
#define TETRASEC_MAX_KEY_SIZE 32

/* RS is also the size of RSO. */
#define TETRASEC_RS_SIZE 10
#define TETRASEC_RAND_SIZE 10
#define TETRASEC_RES_SIZE 4
/* SCCK, SSCK, SGCK and SGSKO; SCCKX, SSCKX and SGCKX; SGSKOX. */
#define TETRASEC_SEALED_SIZE 15
#define TETRASEC_SEALED_CKX_SIZE 28
#define TETRASEC_SEALED_GSKOX_SIZE 36

#define TETRASEC_RIJNDAEL256_BLOCK_SIZE 32
#define TETRASEC_RIJNDAEL224_BLOCK_SIZE 28
#define TETRASEC_HURDLE_BLOCK_SIZE 8

/* The longest slot, and so the most key stream that one IV gives. */
#define TETRASEC_MAX_KSS_BITS 8288

/* Room for any text that the library copies out, with its NUL. */
#define TETRASEC_TEXT_SIZE 512

/* Contexts */

/*
 * For one thread at a time. Both sides of a fork() may go on using it. It owns
 * descriptors, so free it before closing those of the whole process.
 */
struct tetrasec;

/**
 * enum tetrasec_backend - where the algorithms run
 * @TETRASEC_BACKEND_AUTO: in the kernel if it answers, else in the process
 * @TETRASEC_BACKEND_KERNEL: in the kernel, through /dev/tetrasec or AF_ALG
 * @TETRASEC_BACKEND_BUILTIN: in the process; the kernel's keys are refused
 */
enum tetrasec_backend {
	TETRASEC_BACKEND_AUTO,
	TETRASEC_BACKEND_KERNEL,
	TETRASEC_BACKEND_BUILTIN,
};

/**
 * tetrasec_version() - the version of the library that is running
 *
 * Return: its TETRASEC_VERSION.
 */
const char *tetrasec_version(void);

/**
 * tetrasec_new() - make a context, which opens nothing until it is used
 * @backend: where its algorithms run
 *
 * Return: the context, or NULL with errno set to ENOMEM or EINVAL.
 */
TETRASEC_MUST_CHECK struct tetrasec *
tetrasec_new(enum tetrasec_backend backend);

/**
 * tetrasec_free() - close a context's sockets and free it
 * @ctx: a context whose generators have been freed, or NULL
 *
 * Keys in keyrings stay. Transient and in-process keys go with the last context
 * of the process.
 */
void tetrasec_free(struct tetrasec *ctx);

/**
 * tetrasec_error() - the cause of the last failure, and its cure
 * @ctx: the context
 *
 * Return: one line that shows no key, valid until the next call on @ctx.
 */
const char *tetrasec_error(const struct tetrasec *ctx);

/**
 * tetrasec_backend_in_use() - find out which back end runs
 * @ctx: the context
 *
 * Return: TETRASEC_BACKEND_KERNEL or TETRASEC_BACKEND_BUILTIN; or, if @ctx was
 * made for the kernel alone, the error that keeps the kernel from answering.
 */
TETRASEC_MUST_CHECK int tetrasec_backend_in_use(struct tetrasec *ctx);

/**
 * enum tetrasec_transport - how the kernel is reached
 * @TETRASEC_TRANSPORT_AUTO: as TETRASEC_TRANSPORT in the environment says, which
 *     is "afalg" or "device"; else by the device if it opens, or else by AF_ALG
 * @TETRASEC_TRANSPORT_AFALG: through libkcapi and keyctl(2)
 * @TETRASEC_TRANSPORT_DEVICE: through /dev/tetrasec alone
 */
enum tetrasec_transport {
	TETRASEC_TRANSPORT_AUTO,
	TETRASEC_TRANSPORT_AFALG,
	TETRASEC_TRANSPORT_DEVICE,
};

/**
 * tetrasec_set_transport() - pin the way to the kernel
 * @ctx: the context
 * @transport: the way
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int
tetrasec_set_transport(struct tetrasec *ctx, enum tetrasec_transport transport);

/**
 * tetrasec_transport_in_use() - find out how the kernel is reached
 * @ctx: the context
 *
 * Return: TETRASEC_TRANSPORT_AFALG or TETRASEC_TRANSPORT_DEVICE; or the error
 * that keeps the kernel from answering.
 */
TETRASEC_MUST_CHECK int tetrasec_transport_in_use(struct tetrasec *ctx);

/**
 * tetrasec_counter() - read one of the module's counters, which cover all users
 * @ctx: the context
 * @name: "keyring_keys" or "transient_keys" for the live keys; or "operations"
 *        or "refusals" for those since the module was loaded
 * @value: receives it
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_counter(struct tetrasec *ctx, const char *name,
					 uint64_t *value);

/**
 * tetrasec_driver() - find out which code runs an algorithm
 * @ctx: the context
 * @algorithm: such as "ta13"
 * @driver: receives a name such as "ta13(ecb-rijndael256-aesni)", in the same
 *          form on both back ends
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_driver(struct tetrasec *ctx,
					const char *algorithm,
					char driver[TETRASEC_TEXT_SIZE]);

/**
 * tetrasec_implementation_name() - list the implementations of Rijndael
 * @index: counts from 0, fastest first
 *
 * Return: a name such as "aesni", or NULL past the last that this CPU has.
 */
const char *tetrasec_implementation_name(unsigned int index);

/**
 * tetrasec_set_implementation() - pin the implementation of Rijndael
 * @ctx: the context
 * @name: such as "generic", or NULL for the fastest that passes its self-test
 *
 * Return: 0; -ENOENT if the back end lacks it or it fails its self-test.
 */
TETRASEC_MUST_CHECK int tetrasec_set_implementation(struct tetrasec *ctx,
						    const char *name);

/**
 * tetrasec_implementation_failed() - find out whether a Rijndael was left out
 * @ctx: the context
 * @name: the implementation
 *
 * Return: 1 if it gave a wrong answer on the back end in use, which therefore
 * never runs it; 0 if it passed or is not there; or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_implementation_failed(struct tetrasec *ctx,
						       const char *name);

/**
 * tetrasec_allow_tea1() - opt in to TEA1, which keeps only 32 bits of its key
 * @ctx: the context
 *
 * The kernel back end also needs the module parameter allow_tea1=1.
 */
void tetrasec_allow_tea1(struct tetrasec *ctx);

/**
 * tetrasec_allow_tea5() - opt in to this library's TEA5, which is unconfirmed
 * @ctx: the context
 *
 * It rests on one public source, and on no test vector of ETSI's. The kernel
 * back end also needs the module parameter allow_tea5=1. An operator's own
 * TEA5 needs no opt-in, and wins over this one.
 */
void tetrasec_allow_tea5(struct tetrasec *ctx);

/**
 * tetrasec_selftest() - check known answers on the back end in use
 * @ctx: the context
 *
 * Return: 0; -EIO for a wrong answer; or the error of the back end.
 */
TETRASEC_MUST_CHECK int tetrasec_selftest(struct tetrasec *ctx);

/* Secrets */

/**
 * tetrasec_wipe() - zero memory in a way that the compiler cannot drop
 * @secret: the memory
 * @size: its size
 *
 * On x86-64 and arm64 it also zeros the vector registers, where copying the
 * secret may have left it.
 */
void tetrasec_wipe(void *secret, size_t size);

/**
 * tetrasec_equal() - compare, in a time that depends on @size alone
 * @a: one value, such as the RES that was received
 * @b: the other
 * @size: the size of each
 *
 * Return: whether they are equal.
 */
TETRASEC_MUST_CHECK bool tetrasec_equal(const void *a, const void *b,
					size_t size);

/* Keys */

/**
 * struct tetrasec_key - a key, as bytes or held by the kernel
 * @serial: the serial of a key in a keyring; negative for any other held key,
 *          which has a handle in @bytes; or 0
 * @size: how many of @bytes are the key; 0 for a held key
 * @bytes: the key, if it is not held
 *
 * Every key goes in and comes out as one of these, so one algorithm's result is
 * the next one's argument. All zeros means no key. It owns no memory and may be
 * copied. Finish with tetrasec_key_destroy(), or with tetrasec_wipe() if a held
 * key is to live on.
 */
struct tetrasec_key {
	int32_t serial;
	uint32_t size;
	uint8_t bytes[TETRASEC_MAX_KEY_SIZE];
};

/* Unlink a key of the same name, where the default is -EEXIST. */
#define TETRASEC_HOLD_REPLACE 0x1u
/*
 * Keep the key on the process's descriptor of /dev/tetrasec, outside the quota.
 * It has no name and no keyring, all contexts of the process can use it, and it
 * ends with the last of them. Its children are transient too.
 */
#define TETRASEC_HOLD_TRANSIENT 0x10u
/*
 * The same, but in this process's own memory, under the same rules and with no
 * module. This protects a key from mistakes, and not from the process.
 */
#define TETRASEC_HOLD_IN_PROCESS 0x20u
/* Give -EDQUOT at once, where the default is to wait two seconds for room. */
#define TETRASEC_HOLD_NO_WAIT 0x40u

/**
 * struct tetrasec_hold - how the kernel is to hold a new key; zeros will do
 * @name: its name, or NULL for a random one
 * @allow: what may run on it besides authentication, as "ta42,tetra-tea2"
 * @release: the roles that may be read, as "dckx,sckx"
 * @keyring: a keyring's serial or KEY_SPEC_ value, or 0 for the session's
 * @timeout: the seconds until it expires, or 0 for never
 * @flags: TETRASEC_HOLD_ flags
 *
 * For @allow and @release, "" is nothing. NULL is all that the key's held
 * parents share, and nothing if it has none.
 */
struct tetrasec_hold {
	const char *name;
	const char *allow;
	const char *release;
	int32_t keyring;
	uint32_t timeout;
	uint32_t flags;
};

/**
 * tetrasec_key_from_bytes() - make a key argument from bytes
 * @bytes: the key; for a ks-pair, KS and then KS'
 * @size: 1 to TETRASEC_MAX_KEY_SIZE
 * @key: receives a copy
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_key_from_bytes(const void *bytes, size_t size,
						struct tetrasec_key *key);

/**
 * tetrasec_key_same() - compare two keys, as a program has them
 * @a: one key
 * @b: the other
 *
 * Return: whether they are one held key, or are the same bytes.
 */
TETRASEC_MUST_CHECK bool tetrasec_key_same(const struct tetrasec_key *a,
					   const struct tetrasec_key *b);

/**
 * tetrasec_key_add() - import a key into the kernel, loading the module first
 * @ctx: the context
 * @role: such as "k2" or "ks-pair"
 * @key: the key, as bytes
 * @held: receives the held key; if it is @key, the bytes are wiped
 * @hold: its name and policy
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_key_add(struct tetrasec *ctx, const char *role,
					 const struct tetrasec_key *key,
					 struct tetrasec_key *held,
					 const struct tetrasec_hold *hold);

/**
 * tetrasec_key_find() - find a held key by name
 * @ctx: the context
 * @keyring: where to search, with the keyrings below it; 0 for all of the
 *           caller's keyrings, and then the user's
 * @name: the name
 * @held: receives the held key
 *
 * A revoked or expired key hides any other of its name further on.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_key_find(struct tetrasec *ctx, int32_t keyring,
					  const char *name,
					  struct tetrasec_key *held);

/**
 * tetrasec_key_list() - list the held keys, revoked and expired ones too
 * @ctx: the context
 * @keyring: as for tetrasec_key_find()
 * @serials: receives an array in ascending order, for free()
 *
 * Return: the number of keys, or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_key_list(struct tetrasec *ctx, int32_t keyring,
					  int32_t **serials);

/**
 * tetrasec_key_describe() - get one fact about a held key
 * @ctx: the context
 * @held: the key
 * @fact: "name", "role", "allow", "release", "sckn" or "gckn"; or, of a key that
 *        comes from a kek, "domain" for the kek's identifier, "parent" for a
 *        serial, or "expiry" for a Unix time
 * @text: receives it, or "" if the key has no such thing
 *
 * A revoked or expired key still has its name, until the kernel collects it.
 * Any other fact is given only of a key that still works.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_key_describe(struct tetrasec *ctx,
					      const struct tetrasec_key *held,
					      const char *fact,
					      char text[TETRASEC_TEXT_SIZE]);

/**
 * tetrasec_key_read() - get the bytes of a key whose role is released
 * @ctx: the context
 * @key: a held key; one that is bytes already is copied
 * @bytes: receives the key as bytes
 *
 * Return: 0; -EKEYREJECTED if its role is not released; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_key_read(struct tetrasec *ctx,
					  const struct tetrasec_key *key,
					  struct tetrasec_key *bytes);

/**
 * tetrasec_key_revoke() - withdraw a held key
 * @ctx: the context
 * @held: the key; if it was imported, all that come from it stop working too
 *
 * A revoked key counts against the quota for five more minutes.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_key_revoke(struct tetrasec *ctx,
					    const struct tetrasec_key *held);

/**
 * tetrasec_key_destroy() - be done with a key
 * @ctx: the context
 * @key: bytes, a held key or no key; it is no key afterwards, come what may
 *
 * A held key is wiped, for every process, and leaves the quota. So are all that
 * were made through it, unless it was itself derived by an algorithm. Either
 * kind of key is also taken out of the context's sockets.
 *
 * Return: 0, also if the key had gone already, or an error.
 */
int tetrasec_key_destroy(struct tetrasec *ctx, struct tetrasec_key *key);

/**
 * tetrasec_key_drop() - let go of a key, and leave its children working
 * @ctx: the context
 * @key: as for tetrasec_key_destroy()
 *
 * A held key loses its handle, or its links in the caller's keyrings. Nobody can
 * then revoke it, and it is wiped with the last key that was made through it.
 *
 * Return: 0, also if the key had gone already, or an error.
 */
int tetrasec_key_drop(struct tetrasec *ctx, struct tetrasec_key *key);

/*
 * The algorithms
 *
 * Each returns 0 or an error. Any key argument may be held; the key that is being
 * sealed only if it and the sealing key are of one kek's domain. A key that an algorithm yields comes back as bytes if @hold
 * is NULL, which from a held key needs its role to be released. Otherwise it is
 * derived in the kernel and held as @hold says; a parent that is bytes then
 * stays there too, out of reach but in the quota, while keys that come from it
 * do. An output may be the same object as an input; a held key that it
 * overwrites is not destroyed.
 */

/* TAA2: ETSI TS 104 053-4 */

/**
 * tetrasec_ta13() - derive the session authentication keys
 * @ctx: the context
 * @k2: the subscriber's key
 * @rs: the random seed
 * @ks_pair: receives KS and KS' together
 * @hold: how to hold @ks_pair, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta13(struct tetrasec *ctx,
				      const struct tetrasec_key *k2,
				      const uint8_t rs[TETRASEC_RS_SIZE],
				      struct tetrasec_key *ks_pair,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta14() - derive the cipher key of a mutual authentication
 * @ctx: the context
 * @ks_pair: KS and KS' together
 * @rand1: the network's challenge
 * @rand2: the mobile's challenge
 * @dckx: receives the key
 * @hold: how to hold @dckx, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta14(struct tetrasec *ctx,
				      const struct tetrasec_key *ks_pair,
				      const uint8_t rand1[TETRASEC_RAND_SIZE],
				      const uint8_t rand2[TETRASEC_RAND_SIZE],
				      struct tetrasec_key *dckx,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta15() - answer the network's challenge
 * @ctx: the context
 * @ks_pair: KS and KS' together
 * @rand1: the network's challenge
 * @res1: receives the response
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta15(struct tetrasec *ctx,
				      const struct tetrasec_key *ks_pair,
				      const uint8_t rand1[TETRASEC_RAND_SIZE],
				      uint8_t res1[TETRASEC_RES_SIZE]);

/**
 * tetrasec_ta23() - answer the mobile's challenge
 * @ctx: the context
 * @ks_pair: KS and KS' together
 * @rand2: the mobile's challenge
 * @res2: receives the response
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta23(struct tetrasec *ctx,
				      const struct tetrasec_key *ks_pair,
				      const uint8_t rand2[TETRASEC_RAND_SIZE],
				      uint8_t res2[TETRASEC_RES_SIZE]);

/**
 * tetrasec_ta33() - seal a CCKX
 * @ctx: the context
 * @dckx: the derived cipher key
 * @cckx: the key to seal
 * @cck_id: the key's identifier, 16 bits
 * @scckx: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta33(struct tetrasec *ctx,
				      const struct tetrasec_key *dckx,
				      const struct tetrasec_key *cckx,
				      uint32_t cck_id,
				      uint8_t scckx[TETRASEC_SEALED_CKX_SIZE]);

/**
 * tetrasec_ta34() - unseal a CCKX
 * @ctx: the context
 * @dckx: the derived cipher key
 * @scckx: the sealed key
 * @cck_id: the key's identifier, 16 bits
 * @cckx: receives the key
 * @hold: how to hold @cckx, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_ta34(struct tetrasec *ctx, const struct tetrasec_key *dckx,
	      const uint8_t scckx[TETRASEC_SEALED_CKX_SIZE], uint32_t cck_id,
	      struct tetrasec_key *cckx, const struct tetrasec_hold *hold);

/**
 * tetrasec_ta42() - derive the session key for rekeying
 * @ctx: the context
 * @k2: the subscriber's key
 * @rso: the random seed
 * @ksox: receives the key
 * @hold: how to hold @ksox, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta42(struct tetrasec *ctx,
				      const struct tetrasec_key *k2,
				      const uint8_t rso[TETRASEC_RS_SIZE],
				      struct tetrasec_key *ksox,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta53() - seal an SCKX
 * @ctx: the context
 * @ksox: KSOX, KSOXV or GSKOX
 * @sckx: the key to seal
 * @sck_vn: the key's version, 16 bits
 * @sckn: the key's number as on the air, 0 to 31
 * @ssckx: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta53(struct tetrasec *ctx,
				      const struct tetrasec_key *ksox,
				      const struct tetrasec_key *sckx,
				      uint32_t sck_vn, uint32_t sckn,
				      uint8_t ssckx[TETRASEC_SEALED_CKX_SIZE]);

/**
 * tetrasec_ta54() - unseal an SCKX
 * @ctx: the context
 * @ksox: KSOX, KSOXV or GSKOX
 * @ssckx: the sealed key
 * @sck_vn: the key's version, 16 bits
 * @sckx: receives the key
 * @sckn: receives its number as on the air, 0 to 31
 * @hold: how to hold @sckx, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_ta54(struct tetrasec *ctx, const struct tetrasec_key *ksox,
	      const uint8_t ssckx[TETRASEC_SEALED_CKX_SIZE], uint32_t sck_vn,
	      struct tetrasec_key *sckx, uint32_t *sckn,
	      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta72() - modify a GCKX by a CCKX
 * @ctx: the context
 * @gckx: the group cipher key
 * @cckx: the common cipher key
 * @mgckx: receives the key
 * @hold: how to hold @mgckx, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta72(struct tetrasec *ctx,
				      const struct tetrasec_key *gckx,
				      const struct tetrasec_key *cckx,
				      struct tetrasec_key *mgckx,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta83() - seal a GCKX
 * @ctx: the context
 * @ksox: KSOX, KSOXV or GSKOX
 * @gckx: the key to seal
 * @gck_vn: the key's version, 16 bits
 * @gckn: the key's number, 16 bits
 * @sgckx: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta83(struct tetrasec *ctx,
				      const struct tetrasec_key *ksox,
				      const struct tetrasec_key *gckx,
				      uint32_t gck_vn, uint32_t gckn,
				      uint8_t sgckx[TETRASEC_SEALED_CKX_SIZE]);

/**
 * tetrasec_ta84() - unseal a GCKX
 * @ctx: the context
 * @ksox: KSOX, KSOXV or GSKOX
 * @sgckx: the sealed key
 * @gck_vn: the key's version, 16 bits
 * @gckx: receives the key
 * @gckn: receives its number
 * @hold: how to hold @gckx, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_ta84(struct tetrasec *ctx, const struct tetrasec_key *ksox,
	      const uint8_t sgckx[TETRASEC_SEALED_CKX_SIZE], uint32_t gck_vn,
	      struct tetrasec_key *gckx, uint32_t *gckn,
	      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta93() - seal a GSKOX
 * @ctx: the context
 * @ksox: KSOX or KSOXV
 * @gskox: the key to seal
 * @gsko_vn: the key's version, 16 bits
 * @sgskox: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_ta93(struct tetrasec *ctx, const struct tetrasec_key *ksox,
	      const struct tetrasec_key *gskox, uint32_t gsko_vn,
	      uint8_t sgskox[TETRASEC_SEALED_GSKOX_SIZE]);

/**
 * tetrasec_ta94() - unseal a GSKOX
 * @ctx: the context
 * @ksox: KSOX or KSOXV
 * @sgskox: the sealed key
 * @gsko_vn: the key's version; a wrong one gives a wrong key and no error
 * @gskox: receives the key
 * @hold: how to hold @gskox, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_ta94(struct tetrasec *ctx, const struct tetrasec_key *ksox,
	      const uint8_t sgskox[TETRASEC_SEALED_GSKOX_SIZE],
	      uint32_t gsko_vn, struct tetrasec_key *gskox,
	      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta102() - derive session authentication keys for a visited network
 * @ctx: the context
 * @ks: KS, KS', or both together
 * @gckx0: the key that modifies them
 * @mni: the visited network's identity, 24 bits
 * @ksv: receives the key, or both together
 * @hold: how to hold @ksv, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta102(struct tetrasec *ctx,
				       const struct tetrasec_key *ks,
				       const struct tetrasec_key *gckx0,
				       uint32_t mni, struct tetrasec_key *ksv,
				       const struct tetrasec_hold *hold);

/**
 * tetrasec_ta103() - derive KSOX for a visited network
 * @ctx: the context
 * @ksox: the session key for rekeying
 * @gckx0: the key that modifies it
 * @mni: the visited network's identity, 24 bits
 * @ksoxv: receives the key
 * @hold: how to hold @ksoxv, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta103(struct tetrasec *ctx,
				       const struct tetrasec_key *ksox,
				       const struct tetrasec_key *gckx0,
				       uint32_t mni, struct tetrasec_key *ksoxv,
				       const struct tetrasec_hold *hold);

/**
 * tetrasec_ta104() - derive a KSO from a KSOX
 * @ctx: the context
 * @ksox: the extended session key for rekeying
 * @kso: receives the key
 * @hold: how to hold @kso, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta104(struct tetrasec *ctx,
				       const struct tetrasec_key *ksox,
				       struct tetrasec_key *kso,
				       const struct tetrasec_hold *hold);

/**
 * tetrasec_ta105() - derive a KSOX from a KSO
 * @ctx: the context
 * @kso: the session key for rekeying
 * @ksox: receives the key
 * @hold: how to hold @ksox, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta105(struct tetrasec *ctx,
				       const struct tetrasec_key *kso,
				       struct tetrasec_key *ksox,
				       const struct tetrasec_hold *hold);

/**
 * tetrasec_ta106() - derive a cipher key from an extended one
 * @ctx: the context
 * @ckx: DCKX, CCKX, SCKX or MGCKX
 * @ck: receives the key
 * @hold: how to hold @ck, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta106(struct tetrasec *ctx,
				       const struct tetrasec_key *ckx,
				       struct tetrasec_key *ck,
				       const struct tetrasec_hold *hold);

/* TAA1: ETSI TS 104 053-3 */

/**
 * tetrasec_ta11() - derive the session authentication key KS
 * @ctx: the context
 * @k: the subscriber's key
 * @rs: the random seed
 * @ks: receives the key
 * @hold: how to hold @ks, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta11(struct tetrasec *ctx,
				      const struct tetrasec_key *k,
				      const uint8_t rs[TETRASEC_RS_SIZE],
				      struct tetrasec_key *ks,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta21() - derive the session authentication key KS'
 * @ctx: the context
 * @k: the subscriber's key
 * @rs: the random seed
 * @ks_prime: receives the key
 * @hold: how to hold @ks_prime, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta21(struct tetrasec *ctx,
				      const struct tetrasec_key *k,
				      const uint8_t rs[TETRASEC_RS_SIZE],
				      struct tetrasec_key *ks_prime,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta41() - derive the session key for rekeying
 * @ctx: the context
 * @k: the subscriber's key
 * @rso: the random seed
 * @kso: receives the key
 * @hold: how to hold @kso, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta41(struct tetrasec *ctx,
				      const struct tetrasec_key *k,
				      const uint8_t rso[TETRASEC_RS_SIZE],
				      struct tetrasec_key *kso,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta12() - answer the network's challenge, with half of DCK
 * @ctx: the context
 * @ks: the session authentication key KS
 * @rand1: the network's challenge
 * @res1: receives the response
 * @dck1: receives the half
 * @hold: how to hold @dck1, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta12(struct tetrasec *ctx,
				      const struct tetrasec_key *ks,
				      const uint8_t rand1[TETRASEC_RAND_SIZE],
				      uint8_t res1[TETRASEC_RES_SIZE],
				      struct tetrasec_key *dck1,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta22() - answer the mobile's challenge, with half of DCK
 * @ctx: the context
 * @ks_prime: the session authentication key KS'
 * @rand2: the mobile's challenge
 * @res2: receives the response
 * @dck2: receives the half
 * @hold: how to hold @dck2, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta22(struct tetrasec *ctx,
				      const struct tetrasec_key *ks_prime,
				      const uint8_t rand2[TETRASEC_RAND_SIZE],
				      uint8_t res2[TETRASEC_RES_SIZE],
				      struct tetrasec_key *dck2,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta12p() - answer the network's challenge
 * @ctx: the context
 * @ks: the session authentication key KS
 * @rand1: the network's challenge
 * @res1: receives the response
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta12p(struct tetrasec *ctx,
				       const struct tetrasec_key *ks,
				       const uint8_t rand1[TETRASEC_RAND_SIZE],
				       uint8_t res1[TETRASEC_RES_SIZE]);

/**
 * tetrasec_ta22p() - answer the mobile's challenge
 * @ctx: the context
 * @ks_prime: the session authentication key KS'
 * @rand2: the mobile's challenge
 * @res2: receives the response
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta22p(struct tetrasec *ctx,
				       const struct tetrasec_key *ks_prime,
				       const uint8_t rand2[TETRASEC_RAND_SIZE],
				       uint8_t res2[TETRASEC_RES_SIZE]);

/**
 * tetrasec_ta31() - seal a CCK
 * @ctx: the context
 * @dck: the derived cipher key
 * @cck: the key to seal
 * @cck_id: the key's identifier, 16 bits
 * @scck: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta31(struct tetrasec *ctx,
				      const struct tetrasec_key *dck,
				      const struct tetrasec_key *cck,
				      uint32_t cck_id,
				      uint8_t scck[TETRASEC_SEALED_SIZE]);

/**
 * tetrasec_ta32() - unseal a CCK
 * @ctx: the context
 * @dck: the derived cipher key
 * @scck: the sealed key
 * @cck_id: the key's identifier, 16 bits
 * @cck: receives the key
 * @hold: how to hold @cck, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta32(struct tetrasec *ctx,
				      const struct tetrasec_key *dck,
				      const uint8_t scck[TETRASEC_SEALED_SIZE],
				      uint32_t cck_id, struct tetrasec_key *cck,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta51() - seal an SCK
 * @ctx: the context
 * @kso: KSO or EGSKO
 * @sck: the key to seal
 * @sck_vn: the key's version, 16 bits
 * @sckn: the key's number as on the air, 0 to 31
 * @ssck: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta51(struct tetrasec *ctx,
				      const struct tetrasec_key *kso,
				      const struct tetrasec_key *sck,
				      uint32_t sck_vn, uint32_t sckn,
				      uint8_t ssck[TETRASEC_SEALED_SIZE]);

/**
 * tetrasec_ta52() - unseal an SCK
 * @ctx: the context
 * @kso: KSO or EGSKO
 * @ssck: the sealed key
 * @sck_vn: the key's version, 16 bits
 * @sck: receives the key
 * @sckn: receives its number as on the air, 0 to 31
 * @hold: how to hold @sck, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta52(struct tetrasec *ctx,
				      const struct tetrasec_key *kso,
				      const uint8_t ssck[TETRASEC_SEALED_SIZE],
				      uint32_t sck_vn, struct tetrasec_key *sck,
				      uint32_t *sckn,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta61() - encrypt an identity
 * @ctx: the context
 * @ck: CCK or SCK; the standard uses no other, though DCK and MGCK are taken
 * @ssi: the identity, 24 bits
 * @esi: receives the encrypted identity
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta61(struct tetrasec *ctx,
				      const struct tetrasec_key *ck,
				      uint32_t ssi, uint32_t *esi);

/**
 * tetrasec_ta61inv() - decrypt an identity
 * @ctx: the context
 * @ck: as for tetrasec_ta61()
 * @esi: the encrypted identity, 24 bits
 * @ssi: receives the identity
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta61inv(struct tetrasec *ctx,
					 const struct tetrasec_key *ck,
					 uint32_t esi, uint32_t *ssi);

/**
 * tetrasec_ta71() - modify a GCK by a CCK
 * @ctx: the context
 * @gck: the group cipher key
 * @cck: the common cipher key
 * @mgck: receives the key
 * @hold: how to hold @mgck, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta71(struct tetrasec *ctx,
				      const struct tetrasec_key *gck,
				      const struct tetrasec_key *cck,
				      struct tetrasec_key *mgck,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta81() - seal a GCK
 * @ctx: the context
 * @kso: KSO or EGSKO
 * @gck: the key to seal
 * @gck_vn: the key's version, 16 bits
 * @gckn: the key's number, 16 bits
 * @sgck: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta81(struct tetrasec *ctx,
				      const struct tetrasec_key *kso,
				      const struct tetrasec_key *gck,
				      uint32_t gck_vn, uint32_t gckn,
				      uint8_t sgck[TETRASEC_SEALED_SIZE]);

/**
 * tetrasec_ta82() - unseal a GCK
 * @ctx: the context
 * @kso: KSO or EGSKO
 * @sgck: the sealed key
 * @gck_vn: the key's version, 16 bits
 * @gck: receives the key
 * @gckn: receives its number
 * @hold: how to hold @gck, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta82(struct tetrasec *ctx,
				      const struct tetrasec_key *kso,
				      const uint8_t sgck[TETRASEC_SEALED_SIZE],
				      uint32_t gck_vn, struct tetrasec_key *gck,
				      uint32_t *gckn,
				      const struct tetrasec_hold *hold);

/**
 * tetrasec_ta91() - seal a GSKO
 * @ctx: the context
 * @kso: the session key for rekeying
 * @gsko: the key to seal
 * @gsko_vn: the key's version, 16 bits
 * @sgsko: receives the sealed key
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ta91(struct tetrasec *ctx,
				      const struct tetrasec_key *kso,
				      const struct tetrasec_key *gsko,
				      uint32_t gsko_vn,
				      uint8_t sgsko[TETRASEC_SEALED_SIZE]);

/**
 * tetrasec_ta92() - unseal a GSKO
 * @ctx: the context
 * @kso: the session key for rekeying
 * @sgsko: the sealed key
 * @gsko_vn: the key's version, 16 bits
 * @gsko: receives the key
 * @hold: how to hold @gsko, or NULL for bytes
 *
 * Return: 0; -EBADMSG for a set manipulation flag; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_ta92(struct tetrasec *ctx, const struct tetrasec_key *kso,
	      const uint8_t sgsko[TETRASEC_SEALED_SIZE], uint32_t gsko_vn,
	      struct tetrasec_key *gsko, const struct tetrasec_hold *hold);

/* These are only XOR. On bytes they run in the process, on either back end. */

/**
 * tetrasec_tb4() - join the halves of DCK
 * @ctx: the context
 * @dck1: one half, or NULL after a one-way authentication
 * @dck2: the other, or NULL likewise
 * @dck: receives the key
 * @hold: how to hold @dck, or NULL for bytes
 *
 * Return: 0; -EINVAL if DCK would be all zeros; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_tb4(struct tetrasec *ctx,
				     const struct tetrasec_key *dck1,
				     const struct tetrasec_key *dck2,
				     struct tetrasec_key *dck,
				     const struct tetrasec_hold *hold);

/**
 * tetrasec_tb5() - make a generator's key in trunked mode
 * @ctx: the context
 * @ck: DCK, CCK, SCK or MGCK
 * @cn: the carrier number, 12 bits
 * @cc: the colour code, 6 bits
 * @la: the location area, 14 bits
 * @eck: receives the key, which is never held
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_tb5(struct tetrasec *ctx,
				     const struct tetrasec_key *ck, uint32_t cn,
				     uint32_t cc, uint32_t la,
				     struct tetrasec_key *eck);

/**
 * tetrasec_tb6() - make a generator's key in direct mode
 * @ctx: the context
 * @sck: the static cipher key
 * @cn: the carrier number, 16 bits, which is taken modulo 4000
 * @ssi: the source's identity, 24 bits
 * @eck: receives the key, which is never held
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_tb6(struct tetrasec *ctx,
				     const struct tetrasec_key *sck,
				     uint32_t cn, uint32_t ssi,
				     struct tetrasec_key *eck);

/**
 * tetrasec_tb7() - expand a GSKO to seal with
 * @ctx: the context
 * @gsko: the group session key
 * @egsko: receives the key
 * @hold: how to hold @egsko, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_tb7(struct tetrasec *ctx,
				     const struct tetrasec_key *gsko,
				     struct tetrasec_key *egsko,
				     const struct tetrasec_hold *hold);

/*
 * The algorithms by name
 *
 * An algorithm's key, message and digest are each a run of fields, joined as
 * the kernel's templates take them; "tetrasec list" shows them. Numbers are
 * big-endian.
 */

/**
 * tetrasec_run() - run an algorithm by name, for its digest as bytes
 * @ctx: the context
 * @algorithm: its name
 * @key: its key, as bytes or held
 * @message: its message
 * @message_size: exactly the size of that part
 * @digest: receives its digest
 * @digest_size: exactly the size of that part
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_run(struct tetrasec *ctx,
				     const char *algorithm,
				     const struct tetrasec_key *key,
				     const void *message, size_t message_size,
				     void *digest, size_t digest_size);

/**
 * tetrasec_key_derive() - run an algorithm by name, for the key that it yields
 * @ctx: the context
 * @algorithm: its name
 * @key: its key, as bytes or held
 * @second: a key to stand in for the one that opens @message, or NULL
 * @message: its whole message, with any bytes in the place of @second
 * @message_size: exactly the size of that part
 * @result: receives the key
 * @hold: how to hold @result, or NULL for bytes
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_key_derive(struct tetrasec *ctx, const char *algorithm,
		    const struct tetrasec_key *key,
		    const struct tetrasec_key *second, const void *message,
		    size_t message_size, struct tetrasec_key *result,
		    const struct tetrasec_hold *hold);

/* Key stream generators */

/**
 * enum tetrasec_mode - what a generator takes as its key
 * @TETRASEC_MODE_BARE: ECK itself
 * @TETRASEC_MODE_TB5: CK, in trunked mode
 * @TETRASEC_MODE_TB6: SCK, in direct mode
 *
 * TEA5 takes an extended key of TETRASEC_CKX_SIZE bytes, which nothing modifies.
 * TETRASEC_MODE_TB6 gives it the IV of TS 100 396-6 A.3.5, and
 * TETRASEC_MODE_BARE one that the caller lays out. It has no TETRASEC_MODE_TB5.
 */
enum tetrasec_mode {
	TETRASEC_MODE_BARE,
	TETRASEC_MODE_TB5,
	TETRASEC_MODE_TB6,
};

/**
 * struct tetrasec_iv - all but the key that decides a key stream
 * @iv: 29 bits: from tetrasec_trunked_iv(), or direct mode's TVP
 * @cn: the carrier number: 12 bits for TB5; 16 for TB6, taken modulo 4000
 * @cc: the colour code, 6 bits, for TB5
 * @la: the location area, 14 bits, for TB5
 * @ssi: the source's SSI, or what stands in for it, 24 bits, for TB6
 *
 * Members that the mode does not use must be zero.
 */
struct tetrasec_iv {
	uint32_t iv;
	uint32_t cn;
	uint32_t cc;
	uint32_t la;
	uint32_t ssi;
};

enum tetrasec_direction {
	TETRASEC_DOWNLINK,
	TETRASEC_UPLINK,
};

/**
 * tetrasec_trunked_iv() - the IV of a slot in trunked mode
 * @ctx: the context
 * @slot: 1 to 4
 * @frame: 1 to 18
 * @multiframe: 1 to 60
 * @hyperframe: 0 to 65535, of which the low 15 bits count
 * @direction: which way the slot goes
 * @iv: receives the 29 bits
 *
 * Return: 0 or -EINVAL.
 */
TETRASEC_MUST_CHECK int tetrasec_trunked_iv(struct tetrasec *ctx, uint32_t slot,
					    uint32_t frame, uint32_t multiframe,
					    uint32_t hyperframe,
					    enum tetrasec_direction direction,
					    uint32_t *iv);

/* A generator with its key, for any number of IVs. It uses its context. */
struct tetrasec_ksg;

/**
 * tetrasec_ksg_new() - key a key stream generator
 * @ctx: the context, which must outlive the generator
 * @generator: "tetra-tea1", "tetra-tea2", "tetra-tea3", "tetra-tea5", or the
 *             crypto API name of an operator's own skcipher
 * @mode: what @key is
 * @key: the key, as bytes or held
 * @ksg: receives the generator
 *
 * An operator's generator runs in the kernel, in TETRASEC_MODE_TB6 only. It is
 * given a copy of @key, which must be bytes or released, and the 10-byte IV of
 * TS 100 396-6 A.3.5. Revoking @key does not reach that copy.
 *
 * If an operator's skcipher is named "tetra-tea5", that name means theirs, in
 * TETRASEC_MODE_BARE too, unless @ctx is on TETRASEC_BACKEND_BUILTIN.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ksg_new(struct tetrasec *ctx,
					 const char *generator,
					 enum tetrasec_mode mode,
					 const struct tetrasec_key *key,
					 struct tetrasec_ksg **ksg);

/**
 * tetrasec_ksg_free() - wipe and free a generator
 * @ksg: the generator, or NULL
 */
void tetrasec_ksg_free(struct tetrasec_ksg *ksg);

/**
 * tetrasec_ksg_stream() - get key stream
 * @ksg: the generator
 * @iv: the IV
 * @kss: receives (@bits + 7) / 8 bytes, with KSS(0) as the most significant bit
 *       of the first, and zeros after the last bit
 * @bits: at most TETRASEC_MAX_KSS_BITS
 *
 * Return: 0 or an error, whose text is in the generator's context.
 */
TETRASEC_MUST_CHECK int tetrasec_ksg_stream(struct tetrasec_ksg *ksg,
					    const struct tetrasec_iv *iv,
					    void *kss, size_t bits);

/**
 * tetrasec_ksg_xor() - encrypt or decrypt bits
 * @ksg: the generator
 * @iv: the IV, which must never encrypt two different texts under one key
 * @in: (@bits + 7) / 8 bytes, most significant bit first
 * @out: receives as many, and may be @in; bits after the last are copied
 * @bits: at most TETRASEC_MAX_KSS_BITS
 *
 * Return: 0 or an error, whose text is in the generator's context.
 */
TETRASEC_MUST_CHECK int tetrasec_ksg_xor(struct tetrasec_ksg *ksg,
					 const struct tetrasec_iv *iv,
					 const void *in, void *out,
					 size_t bits);

#define TETRASEC_RAW_IV_SIZE 10

/**
 * tetrasec_ksg_stream_raw() - get key stream for an IV that is given as bytes
 * @ksg: "tetra-tea5" in TETRASEC_MODE_BARE, which takes no other kind of IV
 * @iv: the IV, most significant byte first
 * @kss: as for tetrasec_ksg_stream()
 * @bits: at most TETRASEC_MAX_KSS_BITS
 *
 * Return: 0 or an error, whose text is in the generator's context.
 */
TETRASEC_MUST_CHECK int
tetrasec_ksg_stream_raw(struct tetrasec_ksg *ksg,
			const uint8_t iv[TETRASEC_RAW_IV_SIZE], void *kss,
			size_t bits);

/**
 * tetrasec_ksg_xor_raw() - encrypt or decrypt under an IV that is given as bytes
 * @ksg: "tetra-tea5" in TETRASEC_MODE_BARE
 * @iv: the IV, which must never encrypt two different texts under one key
 * @in: as for tetrasec_ksg_xor()
 * @out: likewise
 * @bits: at most TETRASEC_MAX_KSS_BITS
 *
 * Return: 0 or an error, whose text is in the generator's context.
 */
TETRASEC_MUST_CHECK int
tetrasec_ksg_xor_raw(struct tetrasec_ksg *ksg,
		     const uint8_t iv[TETRASEC_RAW_IV_SIZE], const void *in,
		     void *out, size_t bits);

/*
 * Block ciphers
 *
 * These take a key as bytes: 16, 20, 24, 28 or 32 for Rijndael, 16 for
 * HURDLE-II. @out is @in or does not overlap it. If the kernel fails midway,
 * @out is partly written.
 */

enum tetrasec_cipher {
	TETRASEC_CIPHER_RIJNDAEL256 = 1,
	TETRASEC_CIPHER_RIJNDAEL224,
	TETRASEC_CIPHER_HURDLE,
};

/**
 * tetrasec_ecb_encrypt() - encrypt whole blocks, each on its own
 * @ctx: the context
 * @cipher: the cipher
 * @key: its key
 * @in: the plaintext
 * @out: receives the ciphertext
 * @size: any multiple of the block size
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ecb_encrypt(struct tetrasec *ctx,
					     enum tetrasec_cipher cipher,
					     const struct tetrasec_key *key,
					     const void *in, void *out,
					     size_t size);

/**
 * tetrasec_ecb_decrypt() - decrypt whole blocks, each on its own
 * @ctx: the context
 * @cipher: the cipher
 * @key: its key
 * @in: the ciphertext
 * @out: receives the plaintext
 * @size: any multiple of the block size
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ecb_decrypt(struct tetrasec *ctx,
					     enum tetrasec_cipher cipher,
					     const struct tetrasec_key *key,
					     const void *in, void *out,
					     size_t size);

/**
 * tetrasec_ctr() - encrypt or decrypt in counter mode
 * @ctx: the context
 * @cipher: either Rijndael
 * @key: its key
 * @counter: one big-endian block, which advances once for each block begun
 * @in: the text
 * @out: receives the result
 * @size: any size
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_ctr(struct tetrasec *ctx,
				     enum tetrasec_cipher cipher,
				     const struct tetrasec_key *key,
				     uint8_t *counter, const void *in,
				     void *out, size_t size);

#ifdef __cplusplus
}
#endif

#endif
