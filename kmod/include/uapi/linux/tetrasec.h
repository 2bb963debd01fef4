/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The interface of /dev/tetrasec, and the numbers that wrapped keys store.
 * No number here ever changes or is used again.
 *
 * An ioctl's number carries the size of its structure. A later, longer structure
 * is accepted as long as the bytes that this module does not know are zero.
 * An earlier, shorter one keeps working.
 * Reserved members and undefined flags must be zero.
 */
#ifndef _UAPI_LINUX_TETRASEC_H
#define _UAPI_LINUX_TETRASEC_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* What a step does. Below 64, the number is also a bit of a policy's allow. */
enum tetrasec_op {
	TETRASEC_OP_TA13 = 1,
	TETRASEC_OP_TA14 = 2,
	TETRASEC_OP_TA15 = 3,
	TETRASEC_OP_TA23 = 4,
	TETRASEC_OP_TA33 = 5,
	TETRASEC_OP_TA34 = 6,
	TETRASEC_OP_TA42 = 7,
	TETRASEC_OP_TA53 = 8,
	TETRASEC_OP_TA54 = 9,
	TETRASEC_OP_TA72 = 10,
	TETRASEC_OP_TA83 = 11,
	TETRASEC_OP_TA84 = 12,
	TETRASEC_OP_TA93 = 13,
	TETRASEC_OP_TA94 = 14,
	TETRASEC_OP_TA102 = 15,
	TETRASEC_OP_TA103 = 16,
	TETRASEC_OP_TA104 = 17,
	TETRASEC_OP_TA105 = 18,
	TETRASEC_OP_TA106 = 19,
	TETRASEC_OP_TA11 = 20,
	TETRASEC_OP_TA21 = 21,
	TETRASEC_OP_TA41 = 22,
	TETRASEC_OP_TA12 = 23,
	TETRASEC_OP_TA22 = 24,
	TETRASEC_OP_TA12P = 25,
	TETRASEC_OP_TA22P = 26,
	TETRASEC_OP_TA31 = 27,
	TETRASEC_OP_TA32 = 28,
	TETRASEC_OP_TA51 = 29,
	TETRASEC_OP_TA52 = 30,
	TETRASEC_OP_TA61 = 31,
	TETRASEC_OP_TA61INV = 32,
	TETRASEC_OP_TA71 = 33,
	TETRASEC_OP_TA81 = 34,
	TETRASEC_OP_TA82 = 35,
	TETRASEC_OP_TA91 = 36,
	TETRASEC_OP_TA92 = 37,
	TETRASEC_OP_TB4 = 38,
	TETRASEC_OP_TB5 = 39,
	TETRASEC_OP_TB6 = 40,
	TETRASEC_OP_TB7 = 41,

	TETRASEC_OP_TEA1 = 49,
	TETRASEC_OP_TEA2 = 50,
	TETRASEC_OP_TEA3 = 51,
	TETRASEC_OP_TEA5 = 53,

	/* The permissions of a kek. */
	TETRASEC_OP_ENROL = 56,
	TETRASEC_OP_GENERATE = 57,
	TETRASEC_OP_REWRAP = 58,

	/* These need no permission. */
	TETRASEC_OP_ADD = 64,
	TETRASEC_OP_NARROW = 65,
	TETRASEC_OP_WRAP = 66,
	TETRASEC_OP_UNWRAP = 67,
};

/* What a key is. The number is also a bit of a policy's release. */
enum tetrasec_role {
	TETRASEC_ROLE_K2 = 1,
	TETRASEC_ROLE_K = 2,
	TETRASEC_ROLE_KS = 3,
	TETRASEC_ROLE_KS_PRIME = 4,
	TETRASEC_ROLE_KS_PAIR = 5,
	TETRASEC_ROLE_KSV = 6,
	TETRASEC_ROLE_KSOX = 7,
	TETRASEC_ROLE_KSOXV = 8,
	TETRASEC_ROLE_KSO = 9,
	TETRASEC_ROLE_GSKOX = 10,
	TETRASEC_ROLE_GSKO = 11,
	TETRASEC_ROLE_EGSKO = 12,
	TETRASEC_ROLE_DCKX = 13,
	TETRASEC_ROLE_CCKX = 14,
	TETRASEC_ROLE_SCKX = 15,
	TETRASEC_ROLE_GCKX = 16,
	TETRASEC_ROLE_GCKX0 = 17,
	TETRASEC_ROLE_MGCKX = 18,
	TETRASEC_ROLE_CKX = 19,
	TETRASEC_ROLE_DCK1 = 20,
	TETRASEC_ROLE_DCK2 = 21,
	TETRASEC_ROLE_DCK = 22,
	TETRASEC_ROLE_CCK = 23,
	TETRASEC_ROLE_SCK = 24,
	TETRASEC_ROLE_GCK = 25,
	TETRASEC_ROLE_MGCK = 26,
	TETRASEC_ROLE_CK = 27,
	TETRASEC_ROLE_KEK = 28,
};

/* Where a step takes a key from. */
enum tetrasec_from {
	TETRASEC_FROM_NONE = 0,
	/* The row has its bytes. */
	TETRASEC_FROM_BYTES = 1,
	/* The row has its id: a __u64 with a serial, or a transient key's handle. */
	TETRASEC_FROM_HELD = 2,
	/* An earlier step yields it. */
	TETRASEC_FROM_STEP = 3,
};

/* Where the key goes that a step yields. Later steps can always use it. */
enum tetrasec_keep {
	TETRASEC_KEEP_NONE = 0,
	/* The row gets its size in a byte, then TETRASEC_DEV_KEY_SIZE bytes. */
	TETRASEC_KEEP_BYTES = 1,
	/* It goes in a keyring, and the row gets its id. */
	TETRASEC_KEEP_KEYRING = 2,
	/* It stays on this open file, and the row gets its id. */
	TETRASEC_KEEP_TRANSIENT = 3,
};

/* The id of a transient key has this bit set. */
#define TETRASEC_ID_TRANSIENT (1ULL << 63)

#define TETRASEC_DEV_KEY_SIZE 32
#define TETRASEC_DEV_NAME_SIZE 256
#define TETRASEC_DEV_MAX_STEPS 8
#define TETRASEC_DEV_MAX_ROWS 65536
/* The most input, and the most output, of one row. */
#define TETRASEC_DEV_MAX_ROW_SIZE 4096
/* The most text of one TETRASEC_IOC_CIPHER. */
#define TETRASEC_DEV_MAX_TEXT 28672

/* Without these, the new key gets that part of the policy of its parents. */
#define TETRASEC_STEP_ALLOW 0x01
#define TETRASEC_STEP_RELEASE 0x02
/* Unlink a key of the same name, where the default is EEXIST. */
#define TETRASEC_STEP_REPLACE 0x04

/**
 * struct tetrasec_dev_step - one operation of a chain
 * @op: an enum tetrasec_op
 * @role: an enum tetrasec_role, for ADD, ENROL and GENERATE
 * @mode: for a generator: 0 for a bare key, 1 for TB5 and 2 for TB6. TEA5 has
 *	0 for any IV, and 2 for that of direct mode
 * @keep: an enum tetrasec_keep
 * @from: an enum tetrasec_from for the key, and one for the second key
 * @which: for each of those, its size if it is bytes, or its step, from 0
 * @message_size: the bytes of message, less any key that opens it
 * @output_size: the bytes of output, less any key
 * @label_room: the longest label that a row has room for
 * @name_room: likewise for the name of a key that goes in a keyring
 * @flags: TETRASEC_STEP_ flags
 * @reserved: zero
 * @timeout: the seconds until the new key expires, or 0
 * @keyring: a keyring's serial or KEY_SPEC_ value
 * @allow: with TETRASEC_STEP_ALLOW, a bit for each enum tetrasec_op
 * @release: with TETRASEC_STEP_RELEASE, a bit for each enum tetrasec_role
 *
 * A row's input has, for each step in turn and with no padding: the key, the
 * second key, the message, the label and the name. The last two are there if
 * they have room, as a byte with the length and then that room. A row's output
 * has, for each step, its output and then what @keep says.
 */
struct tetrasec_dev_step {
	__u8 op;
	__u8 role;
	__u8 mode;
	__u8 keep;
	__u8 from[2];
	__u8 which[2];
	__u16 message_size;
	__u16 output_size;
	__u8 label_room;
	__u8 name_room;
	__u8 flags;
	__u8 reserved;
	__u32 timeout;
	__s32 keyring;
	__aligned_u64 allow;
	__aligned_u64 release;
};

/**
 * struct tetrasec_dev_run - a chain of steps over rows
 * @steps: the address of the steps
 * @input: the address of the rows' inputs, one after another
 * @output: likewise for their outputs
 * @nr_rows: 1 to TETRASEC_DEV_MAX_ROWS
 * @nr_steps: 1 to TETRASEC_DEV_MAX_STEPS
 * @step_size: sizeof(struct tetrasec_dev_step)
 * @input_size: the size of one row's input, which must be what the steps take
 * @output_size: likewise for its output
 * @implementation: 0 for the fastest Rijndael, or its place in
 *	struct tetrasec_dev_info, from 1
 * @reserved: zero
 * @done: receives the number of rows that were finished
 * @failed_step: receives the step, from 0, at which the next row failed
 *
 * A row that fails writes no output, leaves no key, and puts back any that it
 * replaced. After an error, EINTR too, the keys of the finished rows remain.
 *
 * A generator that is off gives EOPNOTSUPP. TEA5 gives EADDRINUSE while an
 * operator's own driver has its name; TETRASEC_IOC_CIPHER reaches that one.
 */
struct tetrasec_dev_run {
	__aligned_u64 steps;
	__aligned_u64 input;
	__aligned_u64 output;
	__u32 nr_rows;
	__u16 nr_steps;
	__u16 step_size;
	__u16 input_size;
	__u16 output_size;
	__u8 implementation;
	__u8 reserved[3];
	__u32 done;
	__u32 failed_step;
};

#define TETRASEC_INFO_TEA1 0x1
#define TETRASEC_INFO_TEA5 0x2

/**
 * struct tetrasec_dev_info - the module; all of this is received
 * @keyring_keys: the live keys in keyrings, of all users
 * @transient_keys: the live transient keys, of all open files
 * @operations: the operations that have run since the module was loaded
 * @refusals: those that a role or a policy refused
 * @max_transient_keys: the most that one open file may have
 * @flags: TETRASEC_INFO_TEA1 and TETRASEC_INFO_TEA5, for those that are offered
 * @implementations: the names of the Rijndaels that passed, fastest first
 * @failed: the names of all code that did not, each followed by a space
 * @lanes: the name of the code that runs HURDLE-II and TEA set A, or "generic"
 * @nr_lanes: how many rows of a call that code runs at once
 * @reserved: zero
 */
struct tetrasec_dev_info {
	__aligned_u64 keyring_keys;
	__aligned_u64 transient_keys;
	__aligned_u64 operations;
	__aligned_u64 refusals;
	__u32 max_transient_keys;
	__u32 flags;
	char implementations[8][16];
	char failed[64];
	char lanes[16];
	__u32 nr_lanes;
	__u32 reserved;
};

/**
 * struct tetrasec_dev_find - look for a key by name
 * @id: receives the key
 * @keyring: where to look, with the keyrings below it; 0 for the caller's own
 * @reserved: zero
 * @name: the name, and a NUL
 */
struct tetrasec_dev_find {
	__aligned_u64 id;
	__s32 keyring;
	__u32 reserved;
	char name[TETRASEC_DEV_NAME_SIZE];
};

/**
 * struct tetrasec_dev_list - list the keys in keyrings, dead ones too
 * @serials: the address of @room __s32
 * @keyring: as in struct tetrasec_dev_find
 * @room: how many serials fit
 * @count: receives how many links there are, which may be more than @room
 * @reserved: zero
 */
struct tetrasec_dev_list {
	__aligned_u64 serials;
	__s32 keyring;
	__u32 room;
	__u32 count;
	__u32 reserved;
};

#define TETRASEC_FACT_NUMBER 0x1
#define TETRASEC_FACT_DOMAIN 0x2
/* It was unwrapped, and is wrapped again only with the same label. */
#define TETRASEC_FACT_LABELLED 0x4

/**
 * struct tetrasec_dev_facts - all but the bytes of a key
 * @id: the key; the rest is received
 * @allow: its policy
 * @release: likewise
 * @origin_allow: the union of the policies that its origins began with
 * @origin_release: likewise
 * @expiry: the Unix time at which it expires for good, or 0
 * @domain: with TETRASEC_FACT_DOMAIN, the identifier of its kek
 * @parent: the serial of the key that it was made from, or 0
 * @error: 0, or why the key does not work, as an errno; then only @name is given
 * @number: with TETRASEC_FACT_NUMBER, its SCKN or GCKN
 * @role: its role
 * @flags: TETRASEC_FACT_ flags
 * @reserved: zero
 * @name: its name, which is empty if it has none or the caller may not see it
 */
struct tetrasec_dev_facts {
	__aligned_u64 id;
	__aligned_u64 allow;
	__aligned_u64 release;
	__aligned_u64 origin_allow;
	__aligned_u64 origin_release;
	__aligned_u64 expiry;
	__u8 domain[16];
	__s32 parent;
	__u32 error;
	__u16 number;
	__u8 role;
	__u8 flags;
	__u32 reserved;
	char name[TETRASEC_DEV_NAME_SIZE];
};

/*
 * A key that keyctl(2) revokes while it has just these permissions counts as
 * destroyed: nobody can see it, and it and its children give ENOKEY. Invalidating
 * it would do too, but the kernel never refunds the quota for a link that it
 * removes itself. They let anyone revoke the key, and its possessor search it.
 */
#define TETRASEC_PERM_DESTROYED 0x0c040404

enum tetrasec_ending {
	/* It stops, with all that was made through it, and keeps its place. */
	TETRASEC_END_REVOKE = 1,
	/* The same, and it gives up its place. */
	TETRASEC_END_DESTROY = 2,
	/*
	 * It gives up its place, and what was made through it lives on. It stays
	 * in any keyring that the caller may not write to.
	 */
	TETRASEC_END_DROP = 3,
};

/**
 * struct tetrasec_dev_end - be done with a key
 * @id: the key
 * @how: an enum tetrasec_ending
 * @keyring: a keyring that it may be in besides the caller's own, or 0
 */
struct tetrasec_dev_end {
	__aligned_u64 id;
	__u32 how;
	__s32 keyring;
};

#define TETRASEC_CIPHER_DECRYPT 0x1

/**
 * struct tetrasec_dev_cipher - run a block cipher, or an operator's generator
 * @input: the address of the text
 * @output: the address for the result, which may be @input
 * @size: the size of the text, at most TETRASEC_DEV_MAX_TEXT
 * @flags: 0 or TETRASEC_CIPHER_DECRYPT
 * @key_size: how much of @key is used
 * @iv_size: how much of @iv is used; after ERANGE, what the cipher takes
 * @reserved: zero
 * @key: the key, as bytes
 * @iv: the IV
 * @name: one of this module's block ciphers, or a stream cipher with an IV of
 *	ten bytes whose name uses no template
 */
struct tetrasec_dev_cipher {
	__aligned_u64 input;
	__aligned_u64 output;
	__u32 size;
	__u8 flags;
	__u8 key_size;
	__u8 iv_size;
	__u8 reserved;
	__u8 key[TETRASEC_DEV_KEY_SIZE];
	__u8 iv[32];
	char name[64];
};

#define TETRASEC_IOC_TYPE 0xe7

#define TETRASEC_IOC_INFO _IOR(TETRASEC_IOC_TYPE, 0, struct tetrasec_dev_info)
#define TETRASEC_IOC_RUN _IOWR(TETRASEC_IOC_TYPE, 1, struct tetrasec_dev_run)
#define TETRASEC_IOC_FIND _IOWR(TETRASEC_IOC_TYPE, 2, struct tetrasec_dev_find)
#define TETRASEC_IOC_LIST _IOWR(TETRASEC_IOC_TYPE, 3, struct tetrasec_dev_list)
#define TETRASEC_IOC_FACTS \
	_IOWR(TETRASEC_IOC_TYPE, 4, struct tetrasec_dev_facts)
#define TETRASEC_IOC_END _IOW(TETRASEC_IOC_TYPE, 5, struct tetrasec_dev_end)
#define TETRASEC_IOC_CIPHER \
	_IOWR(TETRASEC_IOC_TYPE, 6, struct tetrasec_dev_cipher)
/* Wipes every held key, and returns their number. Needs CAP_SYS_ADMIN. */
#define TETRASEC_IOC_ZEROISE _IO(TETRASEC_IOC_TYPE, 7)

#endif
