/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * PDUs to fields, and fields to PDUs.
 *
 * A string of bits is packed into bytes in the order of transmission, from the
 * most significant bit of the first byte. Its length counts bits.
 */
#ifndef TETRASEC_PDU_H
#define TETRASEC_PDU_H

#include <tetrasec.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TETRASEC_PDU_MAX_BITS 4096

/* One PDU or element, as both bits and fields. It can be used many times. */
struct tetrasec_pdu;

enum tetrasec_pdu_type {
	TETRASEC_PDU_NUMBER,
	/* Whole hex digits: a challenge, a sealed key, a TEI. */
	TETRASEC_PDU_HEX,
	/* A string of bits of any length. */
	TETRASEC_PDU_BITS,
};

/**
 * struct tetrasec_pdu_field - one field of a PDU
 * @name: such as "rand1"
 * @list: the name of the repeated element that holds the field, or NULL
 * @index: which repetition of @list, from 0
 * @type: how the value is best shown
 * @offset: where the field starts in the PDU
 * @nr_bits: its width
 * @number: its value, if it has at most 64 bits
 * @bits: its value, starting on a byte and padded with zeros
 *
 * The PDU owns this, until its next decode or encode. Members may be added.
 */
struct tetrasec_pdu_field {
	const char *name;
	const char *list;
	unsigned int index;
	enum tetrasec_pdu_type type;
	size_t offset;
	size_t nr_bits;
	uint64_t number;
	const uint8_t *bits;
};

/**
 * struct tetrasec_pdu_value - what to put in one field
 * @name: the field's name
 * @number: the value, if @bits is NULL
 * @bits: the value as a string of bits, or NULL
 * @nr_bits: the length of @bits, which must be the field's width
 */
struct tetrasec_pdu_value {
	const char *name;
	uint64_t number;
	const uint8_t *bits;
	size_t nr_bits;
};

/**
 * tetrasec_pdu_new() - make an empty PDU
 * @pdu: receives it
 *
 * Return: 0, or -ENOMEM.
 */
TETRASEC_MUST_CHECK int tetrasec_pdu_new(struct tetrasec_pdu **pdu);

/**
 * tetrasec_pdu_free() - free a PDU
 * @pdu: the PDU, or NULL
 */
void tetrasec_pdu_free(struct tetrasec_pdu *pdu);

/**
 * tetrasec_pdu_layout_name() - list the layouts
 * @index: from 0
 *
 * "down" and "up" are the MM PDUs of trunked mode, from the PDU type on. The
 * others are elements, and PDUs that do not say what they are.
 *
 * Return: a layout's name, or NULL after the last.
 */
const char *tetrasec_pdu_layout_name(unsigned int index);

/**
 * tetrasec_pdu_decode() - split bits into fields
 * @pdu: receives the bits and the fields; after an error, those before it
 * @layout: a name from tetrasec_pdu_layout_name()
 * @bits: exactly one PDU
 * @nr_bits: its length
 *
 * Return: 0; -EPROTO if the PDU is short, overlong or has a reserved value;
 * -EINVAL for an unknown layout.
 */
TETRASEC_MUST_CHECK int tetrasec_pdu_decode(struct tetrasec_pdu *pdu,
					    const char *layout,
					    const uint8_t *bits,
					    size_t nr_bits);

/**
 * tetrasec_pdu_encode() - join fields into bits
 * @pdu: receives the bits and the fields
 * @layout: a name from tetrasec_pdu_layout_name()
 * @name: the PDU's name, which stands in for its type and sub-type, or NULL
 * @values: the fields, in any order but that of repetitions; they must not
 *          point into @pdu. Reserved bits that are left out are zero.
 * @nr_values: how many there are
 *
 * Return: 0, or -EINVAL if a field is missing, left over or out of range.
 */
TETRASEC_MUST_CHECK int
tetrasec_pdu_encode(struct tetrasec_pdu *pdu, const char *layout,
		    const char *name, const struct tetrasec_pdu_value *values,
		    size_t nr_values);

/**
 * tetrasec_pdu_error() - say why the last decode or encode failed
 * @pdu: the PDU
 *
 * Return: one line that names the field and its bit offset, or "".
 */
const char *tetrasec_pdu_error(const struct tetrasec_pdu *pdu);

/**
 * tetrasec_pdu_name() - say which PDU this is
 * @pdu: the PDU
 *
 * Return: a name such as "d-authentication-demand", or "" if it is not known.
 */
const char *tetrasec_pdu_name(const struct tetrasec_pdu *pdu);

/**
 * tetrasec_pdu_bits() - get the bits of a PDU
 * @pdu: the PDU
 * @nr_bits: receives their number
 *
 * Return: the bits, padded with zeros to a whole byte.
 */
const uint8_t *tetrasec_pdu_bits(const struct tetrasec_pdu *pdu,
				 size_t *nr_bits);

/**
 * tetrasec_pdu_field() - get a field
 * @pdu: the PDU
 * @name: count only the fields of this name, or NULL to count all
 * @index: from 0, in the order of transmission
 *
 * Return: the field, or NULL if there is none.
 */
const struct tetrasec_pdu_field *
tetrasec_pdu_field(const struct tetrasec_pdu *pdu, const char *name,
		   size_t index);

#ifdef __cplusplus
}
#endif

#endif
