// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Hex goes a word at a time, so each byte is tried in each place of two and a half. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/text.h"
#include "tests/support/check.h"

#define SIZE 10

static void only_digits_are_read_in_any_place(void **state)
{
	size_t at, i;
	int c;

	for (at = 0; at < 2 * SIZE; at++) {
		for (c = 0; c < 256; c++) {
			char hex[] = "0123456789abcdefFA90", pair[3] = "";
			u8 bytes[SIZE];
			int err;

			hex[at] = c;
			err = tetra_from_hex(bytes, SIZE,
					     (struct tetra_text){ hex,
								  2 * SIZE });
			assert_int_equal(err, isxdigit(c) ? 0 : -EINVAL);
			for (i = 0; !err && i < SIZE; i++) {
				memcpy(pair, hex + 2 * i, 2);
				assert_int_equal(bytes[i],
						 strtoul(pair, NULL, 16));
			}
		}
	}
}

static void any_byte_is_written_in_any_place(void **state)
{
	char hex[2 * SIZE], wanted[2 * SIZE + 1];
	u8 bytes[SIZE];
	size_t i;
	int c;

	for (c = 0; c < 256; c++) {
		for (i = 0; i < SIZE; i++) {
			bytes[i] = c + 59 * i;
			snprintf(wanted + 2 * i, 3, "%02x", bytes[i]);
		}
		tetra_to_hex(hex, bytes, SIZE);
		assert_memory_equal(hex, wanted, sizeof(hex));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_digits_are_read_in_any_place),
		cmocka_unit_test(any_byte_is_written_in_any_place),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
