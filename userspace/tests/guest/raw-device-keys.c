// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The life of the keys that the device makes: handles, failed rows and limits. */
#include <signal.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "tests/guest/raw-device.h"

#define LIMIT "/sys/module/tetrasec/parameters/max_transient_keys"
#define CGROUP "/tmp/cgroup"
#define MANY 8000

static struct chain c;

static void write_text(const char *path, const char *text)
{
	int file = must(result(open(path, O_WRONLY)));

	assert_int_equal(write(file, text, strlen(text)), strlen(text));
	close(file);
}

static void expect_unknown(int dev, uint64_t id)
{
	assert_int_equal(dev_check(dev, id), -ENOKEY);
	assert_int_equal(dev_state(dev, id), -ENOKEY);
	for (int how = TETRASEC_END_REVOKE; how <= TETRASEC_END_DROP; how++)
		assert_int_equal(dev_end(dev, id, how), -ENOKEY);
}

static void a_stale_handle_never_names_the_next_key(void **state)
{
	for (int how = TETRASEC_END_DESTROY; how <= TETRASEC_END_DROP; how++) {
		uint64_t old = new_key(device, 0, NULL), next;

		must(dev_end(device, old, how));
		next = new_key(device, 0, NULL);
		expect_unknown(device, old);
		assert_int_equal(dev_check(device, next), 0);
	}
}

static void a_handle_works_whole_and_on_its_own_file(void **state)
{
	int other = must(dev_open()), copy = must(result(dup(device)));
	uint64_t ours = new_key(device, 0, NULL);
	uint64_t theirs = new_key(other, 0, NULL);
	uint64_t serial = new_key(device, 0, "k2");

	expect_unknown(other, ours);
	expect_unknown(device, theirs);
	for (int bit = 0; bit < 64; bit++)
		expect_unknown(device, ours ^ 1ULL << bit);
	/* No id is cut short to a serial, or taken for a special keyring. */
	for (int bit = 31; bit < 64; bit++)
		expect_unknown(device, serial | 1ULL << bit);
	expect_unknown(device, (uint32_t)KEY_SPEC_SESSION_KEYRING);
	assert_int_equal(dev_check(copy, ours), 0);
	assert_int_equal(dev_check(other, theirs), 0);
	close(other);
	close(copy);
}

static void ending_a_root_stops_its_children_unless_it_is_dropped(void **state)
{
	static const int after[] = { [TETRASEC_END_REVOKE] = -EKEYREVOKED,
				     [TETRASEC_END_DESTROY] = -ENOKEY,
				     [TETRASEC_END_DROP] = 0 };

	for (int how = TETRASEC_END_REVOKE; how <= TETRASEC_END_DROP; how++) {
		for (int named = 0; named < 2; named++) {
			uint64_t root = new_key(device, 0, named ? "k2" : NULL);
			uint64_t child = new_key(device, root, NULL);
			long before = counter("transient_keys");

			must(dev_end(device, root, how));
			/* The count is of the keys that have not been wiped. */
			expect(before - counter("transient_keys"),
			       after[how] ? 2 - named : 0, "ending %d", how);
			expect(dev_state(device, child), after[how],
			       "ending %d", how);
		}
	}
}

static void a_transient_key_has_no_child_in_a_keyring(void **state)
{
	uint64_t id;

	assert_int_equal(dev_make(device, new_key(device, 0, NULL), "ks", &id),
			 -EXDEV);
	assert_int_equal(dev_count(device, 0), 0);
}

static void a_row_that_fails_leaves_no_key(void **state)
{
	uint64_t good = new_key(device, 0, NULL), bad = good ^ 1ULL << 40;
	static const uint8_t zeros[32];
	size_t size;

	chain_start(&c);
	chain_import(&c, TETRASEC_KEEP_KEYRING, "first");
	chain_derive(&c, 0, TETRASEC_KEEP_TRANSIENT, NULL);
	chain_derive(&c, good, TETRASEC_KEEP_TRANSIENT, NULL);
	chain_repeat(&c, 3, c.in, c.out);
	size = c.run.input_size;
	memcpy(c.in + size + k2.key.len + 1, "other", 5);
	memcpy(c.in + 2 * size - k2.message.len - 8, &bad, 8);

	assert_int_equal(chain_run(device, &c), -ENOKEY);
	assert_int_equal(c.run.done, 1);
	assert_int_equal(c.run.failed_step, 2);
	assert_memory_equal(c.out + c.run.output_size, zeros, sizeof(zeros));
	assert_int_equal(dev_find(device, 0, "first"), id_at(c.out));
	assert_int_equal(dev_find(device, 0, "other"), -ENOKEY);
	assert_int_equal(counter("keyring_keys"), 1);
	assert_int_equal(counter("transient_keys"), 3);
}

static void a_row_that_fails_puts_back_the_key_it_replaced(void **state)
{
	uint64_t old = new_key(device, 0, "k2"), id;

	assert_int_equal(dev_make(device, 0, "k2", &id), -EEXIST);
	chain_start(&c);
	chain_import(&c, TETRASEC_KEEP_KEYRING, "k2");
	c.steps[0].flags |= TETRASEC_STEP_REPLACE;
	c.run.output = 0;
	assert_int_equal(chain_run(device, &c), -EFAULT);
	assert_int_equal(dev_find(device, 0, "k2"), old);
	assert_int_equal(dev_check(device, old), 0);

	/* The second row replaces the key of the first. */
	chain_repeat(&c, 2, c.in, c.out);
	must(chain_run(device, &c));
	assert_int_equal(dev_find(device, 0, "k2"), id_at(c.out + 8));
	await_count("keyring_keys", 1);
}

/* The key that is ended is in the process's keyring, and its namesake in the session's. */
static void ending_a_key_leaves_another_of_its_name(void **state)
{
	for (int n = 0; n < 8; n++) {
		int how = n & 1 ? TETRASEC_END_DROP : TETRASEC_END_DESTROY;
		struct text name = format("twin-%d", n);
		uint64_t ended, namesake;

		chain_start(&c);
		chain_import(&c, TETRASEC_KEEP_KEYRING, name.at);
		c.steps[0].keyring = KEY_SPEC_PROCESS_KEYRING;
		must(chain_run(device, &c));
		ended = id_at(c.out);
		namesake = new_key(device, 0, name.at);
		if (n & 2)
			must(dev_end(device, ended, TETRASEC_END_REVOKE));
		if (n & 4)
			must(dev_end(device, namesake, TETRASEC_END_REVOKE));

		must(dev_end(device, ended, how));
		expect(dev_find(device, KEY_SPEC_PROCESS_KEYRING, name.at),
		       -ENOKEY, "case %d", n);
		expect(dev_find(device, KEY_SPEC_SESSION_KEYRING, name.at),
		       n & 4 ? -EKEYREVOKED : (long)namesake, "case %d", n);
	}
}

static void each_file_has_its_own_limit_on_keys(void **state)
{
	long usual = read_number(LIMIT);
	int other = must(dev_open()), full, none;
	struct tetrasec_dev_info info;
	uint64_t id;

	chain_start(&c);
	chain_import(&c, TETRASEC_KEEP_TRANSIENT, NULL);
	chain_repeat(&c, 101, c.in, c.out);
	write_text(LIMIT, "0");
	none = dev_make(device, 0, NULL, &id);
	write_text(LIMIT, "100");
	full = chain_run(device, &c);
	must(dev_call(device, TETRASEC_IOC_INFO, &info));
	new_key(other, 0, NULL);
	must(dev_end(device, id_at(c.out), TETRASEC_END_DROP));
	new_key(device, 0, NULL);
	write_text(LIMIT, format("%ld", usual).at);

	assert_int_equal(none, -ENOSPC);
	assert_int_equal(full, -ENOSPC);
	assert_int_equal(c.run.done, 100);
	assert_int_equal(info.max_transient_keys, 100);
	assert_int_equal(info.transient_keys, 100);
	close(other);
}

static void transient_keys_are_charged_to_the_memory_cgroup(void **state)
{
	static uint8_t in[MANY * 32], out[MANY * 8];
	int dev = must(dev_open());
	long before, with, after;

	chain_start(&c);
	chain_import(&c, TETRASEC_KEEP_TRANSIENT, NULL);
	chain_repeat(&c, MANY, in, out);
	memset(out, 1, sizeof(out));
	mkdir(CGROUP, 0700);
	must(result(mount("none", CGROUP, "cgroup2", 0, NULL)));
	write_text(CGROUP "/cgroup.subtree_control", "+memory");
	must(result(mkdir(CGROUP "/keys", 0700)));
	write_text(CGROUP "/keys/cgroup.procs", "0");

	before = read_number(CGROUP "/keys/memory.current");
	must(chain_run(dev, &c));
	with = read_number(CGROUP "/keys/memory.current");
	close(dev);
	after = read_number(CGROUP "/keys/memory.current");

	write_text(CGROUP "/cgroup.procs", "0");
	must(result(rmdir(CGROUP "/keys")));
	must(result(umount(CGROUP)));
	printf("# %ld bytes for each key\n", (with - before) / MANY);
	/* Each CPU charges a few hundred kilobytes ahead. */
	assert_in_range((with - before) / MANY, 128, 1024);
	assert_true(with - after > (with - before) / 2);
}

static void kill_leaves_no_transient_key(void **state)
{
	uint64_t root = new_key(device, 0, "k2"), id;
	int pid = must(result(fork()));

	if (!pid) {
		int dev = dev_open();

		for (int i = 0; i < 100; i++)
			dev_make(dev, i % 2 ? root : 0, NULL, &id);
		for (;;)
			pause();
	}
	await_count("transient_keys", 100);
	kill(pid, SIGKILL);
	assert_int_equal(waitpid(pid, NULL, 0), pid);
	assert_int_equal(counter("transient_keys"), 0);
	assert_int_equal(dev_check(device, root), 0);
}

static void zeroising_stops_the_keys_of_every_file(void **state)
{
	int other = must(dev_open());
	uint64_t named = new_key(device, 0, "k2");
	uint64_t transient = new_key(other, 0, NULL);

	assert_int_equal(dev_call(device, TETRASEC_IOC_ZEROISE, NULL), 2);
	assert_int_equal(counter("transient_keys") + counter("keyring_keys"),
			 0);
	assert_int_equal(dev_check(device, named), -ENOKEY);
	assert_int_equal(dev_check(other, transient), -ENOKEY);
	assert_int_equal(dev_check(other, new_key(other, 0, NULL)), 0);
	assert_int_equal(dev_check(device, new_key(device, 0, "k2")), 0);
	close(other);
}

static void an_open_device_keeps_the_module(void **state)
{
	uint64_t root = new_key(device, 0, "k2");

	new_key(device, root, "ks");
	new_key(device, root, NULL);
	assert_int_equal(try_unload(), -EWOULDBLOCK);
	assert_int_equal(dev_check(device, root), 0);
	close(device);
	unload();
	assert_int_equal(dev_open(), -ENOENT);

	reload("");
	device = must(dev_open());
	assert_true(dev_check(device, root) < 0);
	assert_int_equal(dev_find(device, 0, "k2"), -ENOKEY);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		device_test(a_stale_handle_never_names_the_next_key),
		device_test(a_handle_works_whole_and_on_its_own_file),
		device_test(
			ending_a_root_stops_its_children_unless_it_is_dropped),
		device_test(a_transient_key_has_no_child_in_a_keyring),
		device_test(a_row_that_fails_leaves_no_key),
		device_test(a_row_that_fails_puts_back_the_key_it_replaced),
		device_test(ending_a_key_leaves_another_of_its_name),
		device_test(each_file_has_its_own_limit_on_keys),
		device_test(transient_keys_are_charged_to_the_memory_cgroup),
		device_test(kill_leaves_no_transient_key),
		device_test(zeroising_stops_the_keys_of_every_file),
		device_test(an_open_device_keeps_the_module),
	};

	return cmocka_run_group_tests(tests, read_k2, NULL);
}
