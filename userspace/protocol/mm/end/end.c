// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the procedures ask of their end. */
#include "protocol/mm/end/end.h"

#include "lib/secret.h"

enum tetrasec_mm_state tetra_mm_state(const struct tetrasec_mm *mm)
{
	int64_t equipment = mm->options[TETRASEC_MM_EQUIPMENT_STATE];
	int64_t subscription = mm->options[TETRASEC_MM_SUBSCRIPTION_STATE];

	return equipment > subscription ? equipment : subscription;
}

u32 tetra_mm_ksg(const struct tetrasec_mm *mm)
{
	u32 stronger = mm->options[TETRASEC_MM_KSGS] & ~1U;
	int64_t negotiated = mm->options[TETRASEC_MM_KSG];

	if (negotiated >= 0 && tetra_supports_ksg(mm, negotiated))
		return negotiated;
	return stronger ? __builtin_ctz(stronger) : 0;
}

u32 tetra_mm_ticket(struct tetrasec_mm *mm)
{
	if (!mm->options[TETRASEC_MM_AWAIT_ACK])
		return 0;
	if (!++mm->last_ticket)
		mm->last_ticket++;
	return mm->last_ticket;
}

int tetra_mm_random(struct tetrasec_mm *mm, void *bytes, size_t size)
{
	int err;

	if (!mm->random)
		return tetra_random(mm->ctx, bytes, size);
	err = mm->random(mm->random_arg, bytes, size);
	if (!err)
		return 0;
	return tetra_fail(mm->ctx, err < 0 ? err : -EIO,
			  "the caller's source of random bytes failed");
}

int tetra_mm_random_below(struct tetrasec_mm *mm, u32 limit, u32 *number)
{
	u8 bytes[4] = { 0 };
	int err = tetra_mm_random(mm, bytes, sizeof(bytes));

	*number = tetra_get_be(bytes, sizeof(bytes)) % limit;
	return err;
}

int tetra_mm_check_flags(struct tetrasec_mm *mm, u32 flags, u32 known)
{
	if (!(flags & ~known))
		return 0;
	return tetra_fail(mm->ctx, -EINVAL, "flags %#x have no meaning here",
			  flags & ~known);
}

int tetra_mm_check_mni(struct tetrasec_mm *mm, u32 mni)
{
	return tetra_check_range(mm->ctx, "mni", mni, 0, TETRA_MAX_MNI);
}

int tetra_mm_check_size(struct tetrasec_mm *mm, const char *name,
			const void *given, size_t size)
{
	const u8 *bytes = given;
	u32 stated = given ? *(const u32 *)given : 0;
	size_t i;

	if (stated < size || stated > 16 * size) {
		tetra_fail(
			mm->ctx, -EINVAL,
			"set the size of struct tetrasec_mm_%s to %zu, not %u",
			name, size, stated);
		return -EINVAL;
	}
	for (i = size; i < stated; i++)
		if (bytes[i])
			return tetra_fail(
				mm->ctx, -EINVAL,
				"struct tetrasec_mm_%s has members that this release lacks",
				name);
	return 0;
}

u32 tetra_mm_network(const struct tetrasec_mm *mm, u32 mni)
{
	return tetra_store_mni(&mm->store,
			       tetra_store_network(&mm->store, mni));
}

int tetra_mm_name(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key,
		  struct tetrasec_mm_key *name)
{
	int err = tetra_check_key_name(mm->ctx, key);

	if (err)
		return err;
	tetra_copy_key_name(name, key);
	name->mni = tetra_mm_network(mm, key->mni);
	return 0;
}

void tetra_mm_put_mni(const struct tetrasec_mm *mm, struct tetra_mm_pdu *pdu,
		      u32 mni)
{
	pdu->mni = tetra_mm_network(mm, mni);
	pdu->has_mni = pdu->mni;
}
