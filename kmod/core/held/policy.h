/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a held key is, what its policy says, and how a refusal is told. */
#ifndef TETRA_CORE_POLICY_H
#define TETRA_CORE_POLICY_H

#include <linux/tetrasec.h>

#include "core/alg/table.h"

#define TETRA_DOMAIN_SIZE 16
#define TETRA_MAX_LABEL 255

#define TETRA_ALLOW(op) BIT_ULL(TETRASEC_OP_##op)
#define TETRA_ROLE(id) BIT_ULL(TETRA_##id)

#define TETRA_GENERATORS                                             \
	(TETRA_ALLOW(TEA1) | TETRA_ALLOW(TEA2) | TETRA_ALLOW(TEA3) | \
	 TETRA_ALLOW(TEA5))
#define TETRA_PERMISSIONS \
	(TETRA_ALLOW(ENROL) | TETRA_ALLOW(GENERATE) | TETRA_ALLOW(REWRAP))
#define TETRA_ALL_ROLES (TETRA_ROLE(ECK) - 2)

/* @allow has a bit for each enum tetrasec_op, and @release for each role. */
struct tetra_policy {
	u64 allow;
	u64 release;
};

/* Beside the TETRASEC_FACT_ flags: a step made it from bytes, under no policy. */
#define TETRA_FACT_CLEAR 0x80

/**
 * struct tetra_held - all that a held key is
 * @policy: what it may do
 * @origins: the union of the policies that its ancestors had when they entered
 *	its domain. Narrowing leaves it alone, as the wider parent still exists
 * @expiry: the Unix time at which it stops for good, or 0
 * @domain: with TETRASEC_FACT_DOMAIN, the identifier of its kek, or its own
 * @label: with TETRASEC_FACT_LABELLED, the label that it was unwrapped with
 * @latest: for a kek in the kernel, the latest Unix time that it has lived through,
 *	up to the year 2106. It opens no key that had expired by then, whatever the
 *	clock now says
 * @parent: the serial of the nearest key in a keyring that it was made from
 * @number: with TETRASEC_FACT_NUMBER, its SCKN or GCKN
 * @role: its role
 * @size: how many of @bytes are the key; the rest are zero
 * @flags: TETRASEC_FACT_ flags
 * @label_size: the length of @label
 * @bytes: the key
 */
struct tetra_held {
	struct tetra_policy policy;
	struct tetra_policy origins;
	u64 expiry;
	u8 domain[TETRA_DOMAIN_SIZE];
	const u8 *label;
	u32 latest;
	s32 parent;
	u16 number;
	u8 role;
	u8 size;
	u8 flags;
	u8 label_size;
	u8 bytes[TETRA_MAX_KEY_SIZE];
};

enum tetra_reason {
	/* The key's role does not fit the field in @roles. */
	TETRA_WRONG_ROLE = 1,
	/* The policy lacks @allow. */
	TETRA_NOT_ALLOWED,
	/* The policy does not release @roles. */
	TETRA_NOT_RELEASED,
	/* The policy gives away @roles without saying so, @because. */
	TETRA_GIVES_AWAY,
	/* The policy names more than one generator. */
	TETRA_TWO_GENERATORS,
	/* The policy has @allow, which only a kek's can. */
	TETRA_ONLY_FOR_KEK,
	/* A kek would be wrapped, sealed, released or put in a domain. */
	TETRA_KEK_STAYS,
	/* A key in no domain would be wrapped or sealed. */
	TETRA_NO_DOMAIN,
	/* An unwrapped key would be wrapped with another label. */
	TETRA_OTHER_LABEL,
	/* The new kek lacks @allow or @roles of the key that is to move to it. */
	TETRA_NARROWER_KEK,
	/* The sealing key is not of the domain of the key to be sealed. */
	TETRA_OTHER_DOMAIN,
	/* The sealing key's origins have @allow, which unseals. */
	TETRA_CAN_UNSEAL,
	/* The sealing key follows from @roles, which its origins release. */
	TETRA_CAN_BE_WORKED_OUT,
};

/* Why -EKEYREJECTED was returned. @key is the key at fault, if one is. */
struct tetra_refusal {
	enum tetra_reason reason;
	const struct tetra_held *key;
	u64 allow;
	u64 roles;
	const char *because;
};

static inline int tetra_refuse(struct tetra_refusal *why,
			       enum tetra_reason reason,
			       const struct tetra_held *key, u64 allow,
			       u64 roles)
{
	*why = (struct tetra_refusal){ reason, key, allow, roles, NULL };
	return -EKEYREJECTED;
}

/* The field that a key of @role takes its number from, or 0 if it has none. */
enum tetra_field_id tetra_number_field(unsigned int role);

/* Whether @key's policy has all of @allow and @release. Authentication is free. */
static inline int tetra_check_within(const struct tetra_held *key, u64 allow,
				     u64 release, struct tetra_refusal *why)
{
	allow &= ~(key->policy.allow | tetra_auth_ops);
	release &= ~key->policy.release;
	if (allow)
		return tetra_refuse(why, TETRA_NOT_ALLOWED, key, allow, 0);
	if (release)
		return tetra_refuse(why, TETRA_NOT_RELEASED, key, 0, release);
	return 0;
}

/* Whether the policy of the new key @key is sound, and says all it gives away. */
int tetra_check_policy(const struct tetra_held *key, struct tetra_refusal *why);

#endif
