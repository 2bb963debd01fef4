/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The value of --@name, which may be @FILE or - too. An option that was not given
 * is no error, and leaves the result as it was. A @name that begins with a
 * capital, such as "BITS", means the first operand.
 */
#ifndef TETRA_CLI_ARGS_VALUE_H
#define TETRA_CLI_ARGS_VALUE_H

#include "cli/args/command.h"
#include "core/alg/table.h"

/* The most bits that BITS can hold. */
#define CLI_MAX_BITS 65536

int cli_hex(struct cli *cli, const char *name, u8 *dst, size_t min, size_t max,
	    size_t *size);
int cli_number(struct cli *cli, const char *name, u32 min, u32 max, u32 *value);

/* The index of the value in @words, which ends with NULL. */
int cli_choice(struct cli *cli, const char *name, const char *const *words,
	       unsigned int *index);

/* @min to @max bits, packed from the top of dst[0], with zeros to fill. */
int cli_bits(struct cli *cli, const char *name, u8 *dst, size_t min, size_t max,
	     size_t *bits);

/* Bytes or key:NAME. Finish with tetrasec_wipe(), which lets a held key live. */
int cli_key(struct cli *cli, const char *name, size_t min, size_t max,
	    struct tetrasec_key *key);

/* The NAME of @arg if that is key:NAME, or NULL. */
const char *cli_held_name(const char *arg);

/* The FILE of @arg if that is @FILE, "-" if it is "-", or NULL. */
const char *cli_path(const char *arg);

/* A field of the table, as bytes. */
int cli_field(struct cli *cli, enum tetra_field_id id, u8 *dst);

/* The bytes of a key of @role from @path, which may be "-". */
int cli_key_file(struct cli *cli, const char *path, enum tetra_field_id role,
		 struct tetrasec_key *key);

/* Acts on the --allow option of the generator @number, or says why it needs one. */
int cli_allow_generator(struct cli *cli, enum tetrasec_op number);

#endif
