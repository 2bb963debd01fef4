/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Jobs with known answers, for any thread or process. */
#ifndef TETRA_TESTS_JOBS_H
#define TETRA_TESTS_JOBS_H

#include "tests/guest/raw-table.h"

/* @payload imports the same key, under a policy that lets the job run. */
struct job {
	const char *type, *name;
	struct bytes key, iv, input, output;
	struct text payload;
};

/* The templates come first, then the generators, then a raw cipher. */
#define NR_HASH_JOBS 5
#define NR_HELD_JOBS 7
#define NR_JOBS 8

static inline struct job template_job(const char *name, const char *full_name,
				      const char *role, const char *release)
{
	struct vector v = first_vector(algorithm(name));

	return (struct job){
		.type = "hash",
		.name = full_name,
		.key = v.key,
		.input = v.message,
		.output = v.digest,
		.payload = format("%s %s allow=%s release=%s", role,
				  to_hex(v.key).at, name, release),
	};
}

/* TB5 and TB6 leave the key as it is while their part of the IV is zero. */
static inline struct job generator_job(const char *name, const char *full_name,
				       size_t iv_size)
{
	struct stream_vector v = first_stream(name);

	return (struct job){
		.type = "skcipher",
		.name = full_name,
		.key = v.key,
		.iv = join(big_endian(iv_size - v.iv.len, 0), v.iv),
		.input = big_endian(v.stream.len, 0),
		.output = v.stream,
		.payload =
			format("sck %s allow=tetra-%s", to_hex(v.key).at, name),
	};
}

/* TA42 is one block of Rijndael-256, so its vector serves the cipher too. */
static inline struct job cipher_job(void)
{
	struct vector v = first_vector(algorithm("ta42"));

	return (struct job){
		.type = "skcipher",
		.name = "ctr(rijndael256)",
		.key = v.key,
		.iv = join(v.message, big_endian(22, 42)),
		.input = big_endian(32, 0),
		.output = v.digest,
	};
}

static inline void make_jobs(struct job jobs[NR_JOBS])
{
	*jobs++ = template_job("ta15", "ta15(rijndael256)", "ks-pair", "");
	*jobs++ = template_job("ta54", "ta54(rijndael224)", "ksox", "sckx");
	*jobs++ = template_job("ta72", "ta72(ecb-rijndael256-generic)", "gckx",
			       "mgckx");
	*jobs++ = template_job("ta94", "ta94(rijndael256)", "ksox", "gskox");
	*jobs++ = template_job("ta32", "ta32(hurdle)", "dck", "cck");
	*jobs++ = generator_job("tea2", "tetra-tea2", 4);
	*jobs++ = generator_job("tea3", "tb5(tetra-tea3)", 10);
	*jobs = cipher_job();
}

/* Returns 0, an error, or 1 for a wrong answer. */
static inline int job_check(const struct job *job, int op)
{
	if (!job->iv.len)
		return hash_check(op, job->input, job->output);
	return cipher_check(op, ALG_OP_ENCRYPT, &job->iv, job->input,
			    job->output);
}

/* The same from bind() to close(). */
static inline int job_check_afresh(const struct job *job, struct bytes key)
{
	int op = alg_open(job->type, job->name, key), ret;

	if (op < 0)
		return op;
	ret = job_check(job, op);
	close(op);
	return ret;
}

#endif
