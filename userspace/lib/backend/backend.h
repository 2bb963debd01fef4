/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a back end does. choose.c alone decides which one is asked. */
#ifndef TETRA_LIB_BACKEND_H
#define TETRA_LIB_BACKEND_H

#include "core/held/policy.h"
#include "lib/context.h"

/* The size of a name in the crypto API, as AF_ALG and the device have room for. */
#define TETRA_NAME_SIZE 64

struct tetra_job;

/**
 * struct tetra_facts - what is known of a held key; wipe it after use
 * @held: the key, if there is no @error; without its bytes unless @has_bytes
 * @error: 0, or why the key cannot be read; -EKEYREJECTED for another type
 * @has_bytes: whether the back end came by the bytes as well
 * @name: its name, which is empty if it has none or that is not known
 */
struct tetra_facts {
	struct tetra_held held;
	int error;
	bool has_bytes;
	char name[TETRASEC_DEV_NAME_SIZE];
};

/**
 * struct tetra_bulk - a text for a block cipher, or for an operator's generator
 * @cipher: the block cipher, or TETRA_NO_CIPHER
 * @name: its name in the crypto API
 * @key: the key, as bytes; or held, for one of our own generators
 * @iv: the counter or IV, or NULL
 * @iv_size: its size, which the cipher must agree with
 * @decrypt: the direction
 * @in: the text
 * @out: receives the result
 * @size: at most the back end's max_text; with 0 the cipher is only keyed
 */
struct tetra_bulk {
	enum tetra_cipher_id cipher;
	const char *name;
	const struct tetrasec_key *key;
	const u8 *iv;
	size_t iv_size;
	bool decrypt;
	const u8 *in;
	u8 *out;
	size_t size;
};

/* Serials in any order, some perhaps twice. */
struct tetra_listing {
	s32 *serials;
	size_t count;
};

/**
 * struct tetra_backend - a way to run operations and to hold keys
 * @kind: what tetrasec_backend_in_use() says of it
 * @transport: likewise for tetrasec_transport_in_use()
 * @max_text: the most text for one call of @bulk; whole blocks of every cipher
 * @probe: whether it answers, with the implementation that is pinned
 * @test: checks its own known answers; NULL if it is compared with one that can
 * @run: runs the rows of a job from its done on. It leaves the words for an
 *	operation's own error to the caller
 * @bulk: runs a cipher
 * @driver: names the code that runs an algorithm that has a cipher
 * @has_failed: whether an implementation failed its self-test there: 0 or 1
 * @lanes: how many rows of TAA1 or TEA set A it runs at once; NULL if only one
 * @inspect: reads a key's facts. It fails only if the system does
 * @end: ends a key as an enum tetrasec_ending says. It leaves the words for a
 *	key's error to the caller
 * @find: returns the serial that has a name; likewise. NULL with no keyrings
 * @list: lists the keys in keyrings; likewise
 * @zeroise: wipes all the kernel's keys, and returns their number; likewise
 * @counter: reads one of the module's counters, by its place in
 *	struct tetrasec_dev_info; likewise
 */
struct tetra_backend {
	enum tetrasec_backend kind;
	enum tetrasec_transport transport;
	size_t max_text;
	int (*probe)(struct tetrasec *ctx);
	int (*test)(struct tetrasec *ctx);
	int (*run)(struct tetrasec *ctx, struct tetra_job *job);
	int (*bulk)(struct tetrasec *ctx, const struct tetra_bulk *bulk);
	int (*driver)(struct tetrasec *ctx, const struct tetra_alg *alg,
		      char driver[TETRASEC_TEXT_SIZE]);
	int (*has_failed)(struct tetrasec *ctx, const struct tetra_impl *impl);
	unsigned int (*lanes)(struct tetrasec *ctx);
	int (*inspect)(struct tetrasec *ctx, u64 id, struct tetra_facts *facts);
	int (*end)(struct tetrasec *ctx, u64 id, enum tetrasec_ending how);
	int (*find)(struct tetrasec *ctx, s32 keyring, const char *name);
	int (*list)(struct tetrasec *ctx, s32 keyring,
		    struct tetra_listing *listing);
	int (*zeroise)(struct tetrasec *ctx);
	int (*counter)(struct tetrasec *ctx, unsigned int index, u64 *value);
};

#define TETRA_NR_COUNTERS 4

/* The names of the module's counters, which are also those of its files in sysfs. */
extern const char *const tetra_counter_names[TETRA_NR_COUNTERS];

/* The name that binds @alg on @impl, or on the best if that is NULL. */
void tetra_template_name(char name[TETRA_NAME_SIZE],
			 const struct tetra_alg *alg,
			 const struct tetra_impl *impl);

/* Whether @impl is among @names, each of which is followed by a space. */
bool tetra_is_listed(const struct tetra_impl *impl, const char *names);

int tetra_fail_wrong_answer(struct tetrasec *ctx, const char *name);

/* Fails with the words for a cipher that takes an IV of another size. */
int tetra_fail_iv_size(struct tetrasec *ctx, const struct tetra_bulk *bulk,
		       unsigned int takes);

#endif
