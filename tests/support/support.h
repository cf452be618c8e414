/* What every test program shares. A test file defines add_tests; main is in support.c. */
#ifndef SUPPORT_SUPPORT_H
#define SUPPORT_SUPPORT_H

#include <check.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

#include "fcfv.h"

void add_tests(TCase *tests);

/* For calls whose last argument is &error, with an `fcfv_error error` in scope. */
#define ASSERT_OK(call) ck_assert_msg((call) == FCFV_OK, "%s", error.message)
#define ASSERT_FAILS(call, status, words)                                                          \
    do {                                                                                           \
        ck_assert_int_eq(call, status);                                                            \
        ASSERT_CONTAINS(error.message, words);                                                     \
    } while (0)

#define ASSERT_CONTAINS(text, words)                                                               \
    ck_assert_msg(strstr(text, words), "\"%.1000s\" lacks \"%s\"", text, words)
#define ASSERT_RELATIVE(value, expected, tolerance)                                                \
    ck_assert_double_eq_tol(value, expected, fabs((double)(expected)) * (tolerance))

/* A path in this test's own folder, which is removed afterwards. Valid until the test ends. */
const char *scratch_path(const char *name);
/* Both write a file there, and return its path. */
const char *scratch_bytes(const char *name, const void *bytes, size_t size);
const char *scratch_text(const char *name, const char *text);
/* A whole file, terminated. Valid until the test ends. `size` may be NULL. */
const char *file_contents(const char *path, size_t *size);

/* Runs `work` again and again, failing its first allocation, then its second, and so on, until it
 * gets through with none failed. It must return FCFV_NO_MEMORY or FCFV_OK, and leak nothing. */
void fail_each_allocation(fcfv_status (*work)(void *context), void *context);

#endif
