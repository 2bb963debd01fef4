// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rows of TAA1 run side by side on the device, and end as if one after another. */
#include <sys/mman.h>

#include "tests/guest/raw-device.h"

#define ROWS 70
#define BAD_ROW 37
#define KEY_OUTPUT (1 + TETRASEC_DEV_KEY_SIZE)

static struct vector ta11;
static struct chain c;
static int device;

/* One page, which the end of a buffer can be made to run out of. */
static uint8_t *page_end;

static int set_up(void **state)
{
	size_t page = getpagesize();
	uint8_t *map = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	page_end = map + page;
	ta11 = first_vector(algorithm("ta11"));
	device = dev_open();
	return map == MAP_FAILED || device < 0 ||
	       mprotect(page_end, page, PROT_NONE);
}

static void start_ta11(int keep, const char *name)
{
	struct tetrasec_dev_step step = {
		.op = TETRASEC_OP_TA11,
		.keep = keep,
		.from = { TETRASEC_FROM_BYTES },
		.which = { ta11.key.len },
		.message_size = ta11.message.len,
	};

	chain_start(&c);
	chain_put(&c, ta11.key.at, ta11.key.len);
	chain_put(&c, ta11.message.at, ta11.message.len);
	chain_step(&c, step, name);
}

static void the_module_names_its_lanes(void **state)
{
	struct tetrasec_dev_info info = { 0 };
	FILE *file = fopen("/sys/module/tetrasec/parameters/lanes", "r");
	char name[sizeof(info.lanes)];

	must(dev_call(device, TETRASEC_IOC_INFO, &info));
	assert_non_null(file);
	assert_int_equal(fscanf(file, "%15s", name), 1);
	fclose(file);
	assert_string_equal(info.lanes, name);
	/* Every guest's CPU has vectors. */
	assert_in_range(info.nr_lanes, 16, 64);
}

static void rows_before_an_unreadable_one_are_done(void **state)
{
	static uint8_t out[ROWS][KEY_OUTPUT];

	start_ta11(TETRASEC_KEEP_BYTES, NULL);
	chain_repeat(&c, BAD_ROW, page_end - (size_t)BAD_ROW * c.run.input_size,
		     out);
	c.run.nr_rows = ROWS;
	assert_int_equal(chain_run(device, &c), -EFAULT);
	assert_int_equal(c.run.done, BAD_ROW);
	for (size_t i = 0; i < BAD_ROW; i++)
		assert_memory_equal(out[i] + 1, ta11.digest.at,
				    ta11.digest.len);
	assert_int_equal(out[BAD_ROW][0], 0);
}

static void no_key_is_left_of_rows_that_cannot_be_written(void **state)
{
	long keys = counter("transient_keys"),
	     operations = counter("operations");

	start_ta11(TETRASEC_KEEP_TRANSIENT, NULL);
	chain_repeat(&c, ROWS, c.in, page_end - BAD_ROW * sizeof(uint64_t));
	assert_int_equal(chain_run(device, &c), -EFAULT);
	assert_int_equal(c.run.done, BAD_ROW);
	assert_int_equal(counter("transient_keys") - keys, BAD_ROW);
	/* The row that could not be written had run, and none after it counts. */
	assert_int_equal(counter("operations") - operations, BAD_ROW + 1);
}

static void a_bad_name_ends_the_call_at_its_row(void **state)
{
	uint64_t ids[5] = { 0 };
	uint8_t *name;

	start_ta11(TETRASEC_KEEP_KEYRING, "row-0");
	chain_repeat(&c, COUNT(ids), c.in, ids);
	name = c.in + ta11.key.len + ta11.message.len + 1;
	for (size_t i = 0; i < COUNT(ids); i++)
		name[i * c.run.input_size + 4] = i == 3 ? '\n' : '0' + i;
	assert_int_equal(chain_run(device, &c), -EINVAL);
	assert_int_equal(c.run.done, 3);
	assert_int_equal(dev_find(device, 0, "row-0"), ids[0]);
	assert_int_equal(dev_find(device, 0, "row-2"), ids[2]);
	assert_int_equal(dev_find(device, 0, "row-4"), -ENOKEY);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_module_names_its_lanes),
		cmocka_unit_test(rows_before_an_unreadable_one_are_done),
		cmocka_unit_test(no_key_is_left_of_rows_that_cannot_be_written),
		cmocka_unit_test(a_bad_name_ends_the_call_at_its_row),
	};

	return cmocka_run_group_tests(tests, set_up, NULL);
}
