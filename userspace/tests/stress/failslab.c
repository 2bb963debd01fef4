// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fails each allocation in turn of making a held key and of using one. */
#include "tests/stress/jobs.h"

#define FAILSLAB "/sys/kernel/debug/failslab"

static struct job jobs[NR_JOBS];
static struct text payload;
static const struct job *job;
static int key;

/* Runs @step until it no longer reaches the allocation that is to fail. */
static void fail_each_allocation(int (*step)(void), const char *name)
{
	int file = open("/proc/thread-self/fail-nth", O_RDWR), refused = 0;
	char left[16] = "0";

	if (file < 0)
		skip();
	/* By default, an allocation that may sleep is spared. */
	assert_int_equal(system("echo N >" FAILSLAB "/ignore-gfp-wait"), 0);
	for (int n = 1; left[0] == '0'; n++) {
		int ret;

		assert_true(dprintf(file, "%d", n) > 0);
		ret = step();
		assert_true(pread(file, left, sizeof(left), 0) > 0);
		assert_int_equal(write(file, "0", 1), 1);

		/* The last two are what socket(2) and accept(2) make of it. */
		if (ret)
			expect(ret == -ENOBUFS || ret == -ENFILE ? -ENOMEM :
								   ret,
			       -ENOMEM, "%s, allocation %d", name, n);
		refused += !!ret;
		expect(step(), 0, "%s after allocation %d", name, n);
	}
	printf("# %s: %d failures\n", name, refused);
	assert_true(refused > 0);
	close(file);
}

static int add(void)
{
	key = key_add("%s", payload.at);
	return key < 0 ? key : 0;
}

static void adding_a_key_fails_cleanly(void **state)
{
	struct vector v = first_vector(algorithm("ta72"));
	int gckx = must(
		key_add("gckx %s allow=ta72 release=mgckx", to_hex(v.key).at));

	payload = format("cckx %s allow=ta72 release=mgckx",
			 to_hex(v.message).at);
	fail_each_allocation(add, "import");

	/* no_key_is_left() shows if a reference to either parent is lost. */
	payload = format("ta72 parent=%d cckx=@%d", gckx, key);
	fail_each_allocation(add, "derive");
	assert_true(same(key_bytes(key), v.digest));
}

static int use(void)
{
	return job_check_afresh(job, key ? held(key) : job->key);
}

static void using_a_key_fails_cleanly(void **state)
{
	make_jobs(jobs);
	for (job = jobs; job < jobs + NR_JOBS; job++) {
		key = job < jobs + NR_HELD_JOBS ?
			      must(key_add("%s", job->payload.at)) :
			      0;
		assert_int_equal(use(), 0);
		fail_each_allocation(use, job->name);
	}
}

static void no_key_is_left(void **state)
{
	must(key_call(KEYCTL_CLEAR, KEY_SPEC_SESSION_KEYRING, 0, 0));
	for (int tries = 0; !system("grep -q ' tetra ' /proc/keys"); tries++) {
		assert_true(tries < 100);
		usleep(100000);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(adding_a_key_fails_cleanly),
		cmocka_unit_test(using_a_key_fails_cleanly),
		cmocka_unit_test(no_key_is_left),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
