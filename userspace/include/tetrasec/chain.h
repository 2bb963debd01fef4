/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Several operations in one call, over one row or many. On /dev/tetrasec that
 * is one system call, and keys that are made on the way never outlive it.
 */
#ifndef TETRASEC_CHAIN_H
#define TETRASEC_CHAIN_H

#include <tetrasec.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TETRASEC_MAX_STEPS 8

/* The most that the steps of one row may put in their outputs, in bytes. */
#define TETRASEC_MAX_ROW_OUTPUT 2560

/**
 * struct tetrasec_step - one operation of a chain; members may be added
 * @operation: an algorithm such as "ta13", a generator such as "tetra-tea2", or
 *	one of the verbs below
 * @key: its key, as bytes or held
 * @second: the key that opens its message, such as the one to be sealed
 * @key_from: in place of @key, the step that yields it, counted from 1
 * @second_from: likewise in place of @second
 * @message: the rest of an algorithm's message, with numbers big-endian; a
 *	generator's struct tetrasec_iv, or the ten bytes of TEA5's IV in
 *	TETRASEC_MODE_BARE; or a verb's struct tetrasec_wrapped
 * @message_size: its size
 * @output: receives the fields of the digest that are not keys, or key stream,
 *	or a struct tetrasec_wrapped; may be NULL if the step yields a key
 * @output_size: its size; for a generator, the bytes of key stream wanted
 * @result: receives the key that the step yields, or NULL if only later steps
 *	need it
 * @hold: how to hold @result, or NULL for bytes. With no @result it only
 *	narrows the key's policy
 * @role: the role of the key that "add", "enrol" or "generate" makes
 * @label: the label of a wrapped key, or NULL for none
 * @mode: a generator's enum tetrasec_mode
 * @reserved: 0
 *
 * The verbs, with what they take:
 *
 * "add"       @key as bytes, @role
 * "read"      @key; @result receives its bytes, if they are released
 * "narrow"    @key
 * "enrol"     the kek as @key, @second as bytes, @role
 * "generate"  the kek as @key, @role
 * "wrap"      @key, @label, @output
 * "unwrap"    the kek as @key, @message, @label
 * "rewrap"    the old kek as @key, the new as @second, @message, @label, @output
 */
struct tetrasec_step {
	const char *operation;
	const struct tetrasec_key *key;
	const struct tetrasec_key *second;
	uint32_t key_from;
	uint32_t second_from;
	const void *message;
	size_t message_size;
	void *output;
	size_t output_size;
	struct tetrasec_key *result;
	const struct tetrasec_hold *hold;
	const char *role;
	const char *label;
	uint32_t mode;
	uint32_t reserved;
};

/**
 * tetrasec_chain() - run steps in order, once
 * @ctx: the context
 * @steps: the steps
 * @nr_steps: 1 to TETRASEC_MAX_STEPS
 * @step_size: sizeof(struct tetrasec_step)
 *
 * If a step fails, no output is written and no key is left held.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_chain(struct tetrasec *ctx,
				       const struct tetrasec_step *steps,
				       size_t nr_steps, size_t step_size);

/**
 * tetrasec_chain_rows() - run steps in order, once for each row of an array
 * @ctx: the context
 * @steps: the steps, written for the first row
 * @nr_steps: 1 to TETRASEC_MAX_STEPS
 * @step_size: sizeof(struct tetrasec_step)
 * @rows: the first row, which is a structure of the caller's own
 * @row_size: the size of a row
 * @nr_rows: how many there are
 * @done: receives the number of rows that were finished; may be NULL
 *
 * A step's key, second, message, label, output or result that points into the
 * first row moves on with each row. Any other serves all rows. No row may read
 * what an earlier one writes. The first row that fails ends the call and is left
 * as it was; the rows before it keep their outputs and their keys.
 *
 * Return: 0, or the error of row @done.
 */
TETRASEC_MUST_CHECK int tetrasec_chain_rows(struct tetrasec *ctx,
					    const struct tetrasec_step *steps,
					    size_t nr_steps, size_t step_size,
					    void *rows, size_t row_size,
					    size_t nr_rows, size_t *done);

/**
 * tetrasec_lanes() - how many rows run side by side
 * @ctx: the context
 *
 * tetrasec_chain_rows() runs TAA1 and TEA1 to TEA3 in the lanes of a vector, each
 * row with a key of its own. A group of this many rows costs little more than one
 * row does. A chain with "add" or "wrap" runs a row at a time.
 *
 * Return: 16, 32 or 64 for the back end in use; or 1, as over AF_ALG, on a CPU
 * without such vectors, or if no back end answers.
 */
unsigned int tetrasec_lanes(struct tetrasec *ctx);

#ifdef __cplusplus
}
#endif

#endif
