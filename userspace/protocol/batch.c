// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The keys of one OTAR PDU, from the caller or from the PDU's fields. */
#include <stdio.h>

#include "protocol/otar.h"

#define FUTURE_PREFIX "future-"

#define TYPE(id) (1 << TETRASEC_MM_##id)
#define ANY_TYPE (~0U)
#define MEMBER(name) offsetof(struct tetrasec_mm_key, name)

static_assert(TETRASEC_MM_KEY_DMO == 1, "the field \"use\" is the flags");

/* The fields that are members of a key, and the types for which they are. */
static const struct {
	const char *field;
	unsigned int types;
	size_t offset;
} members[] = {
	{ "sckn", TYPE(SCK), MEMBER(number) },
	{ "gckn", TYPE(GCK), MEMBER(number) },
	{ "cck-id", TYPE(CCK), MEMBER(version) },
	{ "sck-vn", TYPE(SCK), MEMBER(version) },
	{ "gck-vn", TYPE(GCK), MEMBER(version) },
	{ "gsko-vn", TYPE(GSKO), MEMBER(version) },
	{ "current-sck-vn", TYPE(SCK), MEMBER(current_version) },
	{ "current-gck-vn", TYPE(GCK), MEMBER(current_version) },
	{ "use", TYPE(SCK), MEMBER(flags) },
	{ "gssi", ANY_TYPE, MEMBER(gssi) },
	{ "ksg", ANY_TYPE, MEMBER(ksg) },
	{ "result", ANY_TYPE, MEMBER(result) },
	{ "reason", ANY_TYPE, MEMBER(result) },
};

static void read_field(struct tetra_batch *batch, size_t i, const char *name,
		       const struct tetrasec_pdu_field *field)
{
	struct tetrasec_mm_key *key = &batch->keys[i];
	size_t j;

	/* "ssck" is the sealed "sck". */
	if (*name == 's' && !strcmp(name + 1, tetra_key_kinds[key->type].name))
		memcpy(batch->sealed[i].bytes, field->bits,
		       TETRASEC_SEALED_SIZE);
	for (j = 0; j < ARRAY_SIZE(members); j++)
		if (members[j].types & 1U << key->type &&
		    !strcmp(members[j].field, name))
			*(u32 *)((u8 *)key + members[j].offset) = field->number;
}

/* A field in a list is about one key, and any other about all. */
static void read_fields(struct tetra_batch *batch,
			const struct tetrasec_pdu *pdu)
{
	size_t i, j, first, end;

	for (i = 0; i < pdu->nr_fields; i++) {
		const struct tetrasec_pdu_field *field = &pdu->fields[i];
		const char *name = field->name;

		first = 0;
		end = batch->nr_keys;
		if (field->list) {
			first = field->index;
			if (!strcmp(field->list, "groups"))
				first += tetra_pdu_number(pdu, "gckn-count");
			end = first < end ? first + 1 : 0;
		} else if (!strncmp(name, FUTURE_PREFIX,
				    strlen(FUTURE_PREFIX))) {
			name += strlen(FUTURE_PREFIX);
			first = 1;
		}
		for (j = first; j < end; j++)
			read_field(batch, j, name, field);
	}
}

static void read_cck(const struct tetrasec_mm *mm, struct tetra_batch *batch,
		     const struct tetrasec_pdu *pdu)
{
	struct tetrasec_mm_key *keys = batch->keys;

	/* Only a demand has an area and no list. */
	if (!tetra_pdu_last(pdu, "la-type"))
		keys[0].number = tetra_pdu_number(pdu, "la");
	if (tetra_pdu_number(pdu, "key-type"))
		keys[0].flags = TETRASEC_MM_KEY_FUTURE;
	tetra_areas_read(&keys[0].areas, pdu);
	/* A result does not say which CCKs it is of. */
	if (!tetra_pdu_last(pdu, "cck-id"))
		return;
	keys[1].areas = keys[0].areas;
	keys[1].version = (u16)(keys[0].version +
				mm->options[TETRASEC_MM_FUTURE_CCK_STEP]);
}

void tetra_batch_read(const struct tetrasec_mm *mm, struct tetra_batch *batch,
		      const struct tetrasec_pdu *pdu,
		      enum tetrasec_mm_key_type type)
{
	const struct tetrasec_pdu_field *rso = tetra_pdu_last(pdu, "rso");
	struct tetrasec_mm_sealed how = { .size = TETRASEC_SEALED_SIZE };
	bool future = tetra_pdu_number(
		pdu, type == TETRASEC_MM_CCK ? "future-cck" : "future-sck");
	size_t i;

	memset(batch, 0, sizeof(*batch));
	batch->no_ksg = !tetra_pdu_last(pdu, "ksg");
	if (tetra_pdu_last(pdu, "count") || tetra_pdu_last(pdu, "gckn-count"))
		batch->nr_keys = tetra_pdu_number(pdu, "count") +
				 tetra_pdu_number(pdu, "gckn-count") +
				 tetra_pdu_number(pdu, "gssi-count");
	else
		batch->nr_keys = 1 + future;

	if (rso)
		memcpy(how.rso, rso->bits, sizeof(how.rso));
	if (tetra_is_numbered(type) && tetra_pdu_number(pdu, "session-key")) {
		how.flags = TETRASEC_MM_UNDER_GSKO;
		how.gsko_vn = tetra_pdu_number(pdu, "gsko-vn");
	}
	for (i = 0; i < TETRASEC_MM_MAX_KEYS; i++) {
		batch->keys[i].type = type;
		batch->sealed[i] = how;
	}
	read_fields(batch, pdu);
	for (i = 0; i < TETRASEC_MM_MAX_KEYS; i++)
		batch->keys[i].mni =
			tetra_mm_network(mm, tetra_pdu_number(pdu, "mni"));
	if (future)
		batch->keys[1].flags = TETRASEC_MM_KEY_FUTURE;
	if (type == TETRASEC_MM_CCK)
		read_cck(mm, batch, pdu);
}

/* Table A.85 gives each type two sub-types. */
enum tetrasec_mm_key_type tetra_otar_type(const struct tetrasec_pdu *pdu)
{
	static const enum tetrasec_mm_key_type types[] = {
		[0] = TETRASEC_MM_CCK,
		[1] = TETRASEC_MM_SCK,
		[2] = TETRASEC_MM_GCK,
		[4] = TETRASEC_MM_GSKO,
	};

	return types[tetra_pdu_number(pdu, "sub-type") / 2];
}

const char *tetra_otar_name(char name[32], const struct tetra_batch *batch,
			    const char *verb)
{
	snprintf(name, 32, "otar-%s-%s",
		 tetra_key_kinds[batch->keys->type].name, verb);
	return name;
}

void tetra_batch_put_mni(struct tetra_draft *draft,
			 const struct tetra_batch *batch)
{
	if (batch->keys->mni)
		tetra_draft_number(draft, "mni", batch->keys->mni);
}

int tetra_batch_name(struct tetrasec_mm *mm, struct tetra_batch *batch,
		     const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	const struct tetrasec_mm_key *first = batch->keys;
	size_t i;
	int err;

	if (!nr_keys || nr_keys > TETRASEC_MM_MAX_KEYS)
		return tetra_fail(mm->ctx, -EINVAL,
				  "a PDU has 1 to %d keys, not %zu",
				  TETRASEC_MM_MAX_KEYS, nr_keys);
	memset(batch, 0, sizeof(*batch));
	batch->nr_keys = nr_keys;
	for (i = 0; i < nr_keys; i++) {
		struct tetrasec_mm_key *key = &batch->keys[i];

		err = tetra_mm_name(mm, &keys[i], key);
		if (err)
			return err;
		if (key->type != first->type || key->mni != first->mni ||
		    key->ksg != first->ksg)
			return tetra_fail(
				mm->ctx, -EINVAL,
				"the keys of one PDU share their type, mni and ksg");
	}
	if (first->type == TETRASEC_MM_DCK || tetra_is_extended(first->type))
		return tetra_fail(mm->ctx, -EOPNOTSUPP,
				  "no PDU here carries a %s",
				  tetra_key_kinds[first->type].name);
	return 0;
}
