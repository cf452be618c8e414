#include <stdio.h>
#include <stdlib.h>

#include "base/numeric.h"
#include "base/random.h"
#include "base/scan.h"
#include "support/support.h"

static Scanner scanner_of(const char *text) {
    return (Scanner){"f", text, text, text + strlen(text), false};
}

static void expect_same_as_strtod(const char *text) {
    Scanner scanner = scanner_of(text);
    const double expected = strtod(text, NULL);
    double value;
    if (!scan_double(&scanner, &value) || value != expected ||
        !signbit(value) != !signbit(expected) || scan_left(&scanner) > 0)
        ck_abort_msg("%s is read wrongly", text);
}

START_TEST(doubles_have_the_bits_that_strtod_gives) {
    static const char *const awkward[] = {"-0",
                                          "0e999999999999",
                                          ".5",
                                          "5.",
                                          "+1E+2",
                                          "1e23",
                                          "9007199254740993",
                                          "4.9e-324",
                                          "1e27",
                                          "1e-27",
                                          "1e-999",
                                          "1.7976931348623157e308",
                                          "9999999999999999999e27"};
    for (int i = 0; i < COUNT(awkward); i++)
        expect_same_as_strtod(awkward[i]);
    Random random = {1};
    char text[96];
    for (int i = 0; i < 100000; i++) {
        const double x = random_between(&random, -1, 1) * pow(10, random_below(&random, 60) - 30);
        snprintf(text, sizeof text, i % 2 ? "%.*g" : "%.*f", random_below(&random, 23), x);
        expect_same_as_strtod(text);
        /* Halfway between two doubles, and a last digit to either side of that. */
        const unsigned long long whole = 1ULL << 52 | random_bits(&random) >> 12;
        snprintf(text, sizeof text, "%llu.%d", whole, 499 + i % 3);
        expect_same_as_strtod(text);
    }
}
END_TEST

START_TEST(what_is_not_a_number_is_explained_with_its_line) {
    static const char *const cases[][2] = {
        {"\n\n 0,5", "f:3: expected x, but found \"0,5\"; it holds a comma"},
        {"-NaN", "finite"},
        {"1e999", "\"1e999\""},
        {"1e", "\"1e\""},
        {".", "\".\""},
        {"1.2.3", "\"1.2.3\""},
        {"0x10", "\"0x10\""},
        {"1\xC2\xA0", "no-break space"},
        {"\x1B\xFF", "\"\\x1B\\xFF\""},
        {"\n \n", "f:2: the file ends where x should be"}};
    for (int i = 0; i < COUNT(cases); i++) {
        Scanner scanner = scanner_of(cases[i][0]);
        fcfv_error error;
        double value;
        ck_assert(!scan_double(&scanner, &value));
        ASSERT_FAILS(scan_expected(&scanner, "x", &error), FCFV_BAD_INPUT, cases[i][1]);
    }
}
END_TEST

START_TEST(integers_words_and_lines_are_read_in_turn) {
    Scanner scanner = scanner_of("-12 18446744073709551615\n18446744073709551616 1.5D3\t a b \n7)");
    int64_t integer;
    uint64_t natural;
    double real;
    ck_assert(!scan_unsigned(&scanner, &natural));
    ck_assert(scan_integer(&scanner, &integer) && integer == -12);
    ck_assert(!scan_integer(&scanner, &integer));
    ck_assert(scan_unsigned(&scanner, &natural) && natural == UINT64_MAX);
    ck_assert(!scan_more_on_line(&scanner));
    ck_assert(!scan_unsigned(&scanner, &natural));
    ck_assert_uint_eq(scan_word(&scanner).length, 20);
    ck_assert(!scan_integer(&scanner, &integer));
    ck_assert(scan_double(&scanner, &real) && real == 1500);
    ck_assert(span_is(scan_line(&scanner), "A B"));
    ck_assert(scan_integer(&scanner, &integer) && integer == 7);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, doubles_have_the_bits_that_strtod_gives);
    tcase_add_test(tests, what_is_not_a_number_is_explained_with_its_line);
    tcase_add_test(tests, integers_words_and_lines_are_read_in_turn);
}
