/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The bit codec. layout.h has the words in which its tables are written. */
#ifndef TETRA_PROTOCOL_CODEC_H
#define TETRA_PROTOCOL_CODEC_H

#include <tetrasec/pdu.h>

#include "protocol/bitstring.h"

#define TETRA_PDU_MAX_FIELDS 80

enum tetra_op {
	TETRA_OP_END,
	TETRA_OP_FIELD,
	TETRA_OP_REST,
	TETRA_OP_GROUP,
	TETRA_OP_REPEAT,
	TETRA_OP_SIZED,
	TETRA_OP_OPTIONAL,
	TETRA_OP_TYPE3,
	TETRA_OP_REFUSE,
	TETRA_OP_BLOCK,
	TETRA_OP_FILL,
};

/*
 * What one value of a choice selects; a table of these is indexed by the value.
 * The last @name on the way through a layout is the PDU's. A case with a name
 * and no steps is a PDU that exists, but whose layout is not known here.
 */
struct tetra_case {
	const char *name;
	const struct tetra_step *steps;
};

struct tetra_step {
	enum tetra_op op;
	enum tetrasec_pdu_type type;
	const char *name;
	u16 width;
	u8 id;
	u8 nr_cases;
	bool spare;
	u64 reserved;
	const char *count;
	const char *why;
	const struct tetra_step *steps;
	const struct tetra_case *cases;
	size_t (*leave)(const struct tetrasec_pdu *pdu);

	const char *if_field;
	u64 if_values;
	bool (*when)(const struct tetrasec_pdu *pdu);
};

/* A layout that users can name. Tables of these end with a NULL name. */
struct tetra_layout {
	const char *name;
	const char *purpose;
	const struct tetra_step *steps;
};

extern const struct tetra_layout tetra_trunked_layouts[];
extern const struct tetra_layout tetra_pdo_layouts[];
extern const struct tetra_layout tetra_dmo_layouts[];

/* Fields point into it, so it may stand on the stack but not be copied. */
struct tetrasec_pdu {
	const char *name;
	/* Where conditions look for a field that this PDU lacks, or NULL. */
	const struct tetrasec_pdu *context;
	/* The error is only that @name has no layout here. */
	bool unsupported;
	size_t nr_bits;
	size_t nr_fields;
	size_t pool_used;
	u8 bits[TETRA_BYTES(TETRASEC_PDU_MAX_BITS)];
	u8 pool[TETRA_BYTES(TETRASEC_PDU_MAX_BITS) + TETRA_PDU_MAX_FIELDS];
	struct tetrasec_pdu_field fields[TETRA_PDU_MAX_FIELDS];
	char error[200];
};

/*
 * What to encode. With @convert, a value needs only its name until the walk
 * has come to its field and knows the type: the function then fills in @value
 * for values[@index], and returns NULL or what is wrong with it.
 */
struct tetra_source {
	const char *name;
	const struct tetrasec_pdu_value *values;
	size_t nr_values;
	const char *(*convert)(void *arg, size_t index,
			       const struct tetra_step *step,
			       struct tetrasec_pdu_value *value);
	void *arg;
};

/* These give NULL when there is no such layout. */
const struct tetra_layout *tetra_layout_at(size_t index);
const struct tetra_layout *tetra_layout_find(const char *name);

/*
 * As the public calls, on a @pdu that need not be initialised. @context may be
 * NULL. After an error the fields before it are still there.
 */
int tetra_pdu_decode(struct tetrasec_pdu *pdu,
		     const struct tetra_layout *layout,
		     const struct tetrasec_pdu *context, const u8 *bits,
		     size_t nr_bits);
int tetra_pdu_encode(struct tetrasec_pdu *pdu,
		     const struct tetra_layout *layout,
		     const struct tetrasec_pdu *context,
		     const struct tetra_source *source);

/* The latest field of that name in @pdu or else its context, or NULL. */
const struct tetrasec_pdu_field *tetra_pdu_last(const struct tetrasec_pdu *pdu,
						const char *name);

/* Its value, or 0 if there is none. */
u64 tetra_pdu_number(const struct tetrasec_pdu *pdu, const char *name);

#endif
