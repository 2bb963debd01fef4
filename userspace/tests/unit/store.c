// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a daemon needs of the store, and the command does not reach. */
#include <sys/stat.h>
#include <sys/wait.h>
#include <tetrasec/save.h>
#include <tetrasec/wrap.h>

#include "tests/support/store.h"

#define NOBODY 65534

static int add_version(const struct tetrasec_store_key *key, void *sum)
{
	*(uint32_t *)sum += key->version;
	return 0;
}

static uint32_t owed(struct tetrasec_store *store, uint32_t ssi)
{
	uint32_t sum = 0;

	OK(tetrasec_store_each_owed(store, HOME, ssi, add_version, &sum));
	return sum;
}

static void only_the_newest_unconfirmed_key_is_owed(void **state)
{
	struct tetrasec_store *store = new_store();

	OK(enrol(store, 1, 3, 0));
	assert_int_equal(generate(store), 1);
	OK(tetrasec_store_confirm(store, &sck, 1));
	OK(tetrasec_store_confirm(store, &sck, 1));
	assert_int_equal(tetrasec_store_confirm(store, &sck, 4), -ESRCH);
	assert_int_equal(owed(store, 1), 0);
	assert_int_equal(owed(store, 2), 1);
	assert_int_equal(nr_lacking(store), 2);

	assert_int_equal(generate(store), 2);
	assert_int_equal(owed(store, 2), 2);
	assert_int_equal(nr_lacking(store), 3);
	tetrasec_store_free(store);
}

static void a_new_k_forgets_the_old_radio(void **state)
{
	struct tetrasec_store *store = new_store();
	uint8_t *end;
	size_t size;

	OK(enrol(store, 1, 1, 0));
	assert_int_equal(generate(store), 1);
	OK(tetrasec_store_confirm(store, &sck, 1));
	OK(tetrasec_store_put_end(store, HOME, 1, (const uint8_t *)"end", 3));
	OK(tetrasec_store_get_end(store, HOME, 1, &end, &size));
	assert_int_equal(size, 3);
	assert_memory_equal(end, "end", 3);
	free(end);

	OK(enrol(store, 1, 1, TETRASEC_STORE_REPLACE));
	assert_int_equal(owed(store, 1), 1);
	assert_int_equal(tetrasec_store_get_end(store, HOME, 1, &end, &size),
			 -ESRCH);
	tetrasec_store_free(store);
}

static void an_end_comes_back_with_its_held_key(void **state)
{
	struct tetrasec_mm_key key = { .type = TETRASEC_MM_GSKO, .version = 7 };
	struct tetrasec_store *store = new_store();
	char label[TETRASEC_STORE_LABEL_SIZE];
	struct tetrasec_mm *mm;
	uint8_t *end;
	size_t size;

	tetrasec_store_label(HOME, 1, label);
	assert_string_equal(label, "262/1001/1");
	OK(enrol(store, 1, 1, 0));
	OK(tetrasec_key_generate(ctx, keks, "gsko", &key.key, NULL));
	OK(tetrasec_mm_new(ctx, TETRASEC_MM_NETWORK, TETRASEC_MM_TAA1, &mm));
	OK(tetrasec_mm_add_key(mm, &key));
	OK(tetrasec_mm_save(mm, label, 0, &end, &size));
	OK(tetrasec_store_put_end(store, HOME, 1, end, size));
	free(end);
	tetrasec_mm_free(mm);
	tetrasec_store_free(store);

	store = open_store(keks);
	OK(tetrasec_store_get_end(store, HOME, 1, &end, &size));
	OK(tetrasec_mm_restore(ctx, keks, label, end, size, &mm));
	free(end);
	assert_int_equal(tetrasec_mm_find_key(mm, key.type, 0, 0, 0)->version,
			 7);
	tetrasec_mm_free(mm);

	/* Its keys are under the old kek. */
	OK(tetrasec_store_rewrap(store, &keks[1], NULL));
	assert_int_equal(tetrasec_store_get_end(store, HOME, 1, &end, &size),
			 -ESRCH);
	tetrasec_store_free(store);
}

static void a_reported_tei_can_be_blocked(void **state)
{
	struct tetrasec_store *store = new_store();

	OK(enrol(store, 1, 1, 0));
	OK(tetrasec_store_block_equipment(store, 77, true));
	OK(tetrasec_store_admits(store, HOME, 1, 78));
	assert_int_equal(tetrasec_store_admits(store, HOME, 1, 77),
			 -ECONNREFUSED);
	tetrasec_store_free(store);
}

static void a_failed_change_spoils_its_transaction(void **state)
{
	struct tetrasec_store *store = new_store();

	OK(enrol(store, 5, 1, 0));
	OK(tetrasec_store_begin(store));
	assert_int_equal(enrol(store, 1, 9, 0), -EEXIST);
	assert_int_equal(tetrasec_store_commit(store), -ECANCELED);
	assert_int_equal(nr_subscribers(store), 1);
	tetrasec_store_free(store);
}

/* It could otherwise be sealed, and then be undone and given out again. */
static void no_version_is_made_within_a_transaction(void **state)
{
	struct tetrasec_store *store = new_store();

	OK(tetrasec_store_begin(store));
	assert_int_equal(generate(store), -EINVAL);
	tetrasec_store_free(store);
}

static void a_writer_stops_no_reader(void **state)
{
	struct tetrasec_store *writer = new_store(), *daemon = open_store(keks);

	tetrasec_store_set_wait(daemon, 0);
	OK(enrol(writer, 1, 1, 0));
	assert_int_equal(tetrasec_store_changed(daemon), 1);
	OK(tetrasec_store_begin(writer));
	OK(enrol(writer, 2, 1000, 0));
	assert_int_equal(nr_subscribers(daemon), 1);
	assert_int_equal(tetrasec_store_block(daemon, HOME, 1, true), -EBUSY);
	OK(tetrasec_store_changed(daemon));
	OK(tetrasec_store_commit(writer));
	assert_int_equal(tetrasec_store_changed(daemon), 1);
	OK(tetrasec_store_block(daemon, HOME, 1, true));
	tetrasec_store_free(writer);
	tetrasec_store_free(daemon);
}

static void the_old_kek_writes_nothing_after_a_rewrap(void **state)
{
	struct tetrasec_store *admin = new_store(), *daemon = open_store(keks);
	struct tetrasec_key held;

	OK(enrol(admin, 1, 1, 0));
	OK(tetrasec_store_rewrap(admin, &keks[1], NULL));
	assert_int_equal(tetrasec_store_changed(daemon), -EXDEV);
	assert_int_equal(tetrasec_store_hold_subscriber(daemon, HOME, 1, &held,
							NULL),
			 -EXDEV);
	assert_int_equal(generate(daemon), -EXDEV);
	assert_int_equal(generate(admin), 1);
	tetrasec_store_free(admin);
	tetrasec_store_free(daemon);
}

static void may_write(bool may)
{
	if (may)
		OK(seteuid(getuid()));
	OK(chmod(".", 0755));
	OK(chmod("db", may ? 0644 : 0444));
	/* No mode holds root back. */
	if (!may && !getuid())
		OK(seteuid(NOBODY));
}

/* Another process blocks @ssi, and closes the store unless it is to be @killed. */
static void block_elsewhere(uint32_t ssi, bool killed)
{
	int status;
	pid_t child;

	may_write(true);
	child = fork();
	if (!child) {
		struct tetrasec_store *admin = tetrasec_store_new(ctx);

		status = tetrasec_store_open(admin, "db", NULL) ||
			 tetrasec_store_block(admin, HOME, ssi, true);
		if (!killed)
			tetrasec_store_free(admin);
		_exit(status);
	}
	assert_int_equal(waitpid(child, &status, 0), child);
	assert_int_equal(status, 0);
	may_write(false);
}

static int admits(struct tetrasec_store *store, uint32_t ssi)
{
	return tetrasec_store_admits(store, HOME, ssi, TETRASEC_STORE_NO_TEI);
}

static void a_reader_that_may_not_write_sees_a_new_block(void **state)
{
	struct tetrasec_store *store = new_store();
	int seen[3];

	OK(enrol(store, 1, 2, 0));
	tetrasec_store_free(store);
	may_write(false);
	store = open_store(keks);
	OK(admits(store, 1));
	assert_int_equal(tetrasec_store_changed(store), 1);
	OK(tetrasec_store_changed(store));

	/* The first change is in the file itself, and the second in its log. */
	block_elsewhere(1, false);
	seen[0] = tetrasec_store_changed(store);
	seen[1] = admits(store, 1);
	block_elsewhere(2, true);
	seen[2] = admits(store, 2);
	tetrasec_store_free(store);
	may_write(true);
	assert_int_equal(seen[0], 1);
	assert_int_equal(seen[1], -ECONNREFUSED);
	assert_int_equal(seen[2], -ECONNREFUSED);
}

static void an_expired_key_is_no_damage(void **state)
{
	const struct tetrasec_hold brief = { .timeout = 1 };
	struct tetrasec_store *store = new_store(), *stale;
	struct tetrasec_store_key key = sck;
	struct tetrasec_key view, held;
	uint64_t nr_keys = 0;

	OK(tetrasec_key_narrow(ctx, keks, &view,
			       &(struct tetrasec_hold){ .timeout = 2 }));
	stale = open_store(&view);
	OK(tetrasec_store_generate(store, &key, &brief));
	assert_int_equal(generate(store), 2);
	sleep(2);
	usleep(50000);
	assert_int_equal(tetrasec_store_hold_key(store, &key, &held, NULL),
			 -EKEYEXPIRED);
	OK(tetrasec_store_check(store, NULL, NULL, &nr_keys));
	assert_int_equal(nr_keys, 2);
	/* A kek that has expired checks nothing. */
	assert_int_equal(tetrasec_store_check(stale, NULL, NULL, NULL),
			 -EKEYEXPIRED);
	tetrasec_store_free(stale);
	tetrasec_store_free(store);
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_the_newest_unconfirmed_key_is_owed),
		cmocka_unit_test(a_new_k_forgets_the_old_radio),
		cmocka_unit_test(an_end_comes_back_with_its_held_key),
		cmocka_unit_test(a_reported_tei_can_be_blocked),
		cmocka_unit_test(a_failed_change_spoils_its_transaction),
		cmocka_unit_test(no_version_is_made_within_a_transaction),
		cmocka_unit_test(a_writer_stops_no_reader),
		cmocka_unit_test(the_old_kek_writes_nothing_after_a_rewrap),
		cmocka_unit_test(a_reader_that_may_not_write_sees_a_new_block),
		cmocka_unit_test(an_expired_key_is_no_damage),
	};

	return cmocka_run_group_tests(tests, enter_directory, leave_directory);
}
