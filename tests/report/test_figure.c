/* Numbers with error bars, as people read them. */
#include <stdlib.h>

#include "base/random.h"
#include "report/figure.h"
#include "support/support.h"

static Figure scalar_figure(double value, double bar) {
    NamedQuantity quantity = quantity_scalar("q", NULL, value);
    quantity.bar = bar;
    return figure_of(&quantity, NULL, 4);
}

static const struct {
    double value, bar;
    const char *text;
} EXAMPLES[] = {{5.57903, 0.00091, "5.579 ± 0.001"},
                {5.579, 0.003, "5.579 ± 0.003"},
                {5.5794, 0.0029, "5.579 ± 0.004"},
                {9.996, 0.02, "10.00 ± 0.03"},
                {1234, 26, "1230 ± 30"},
                {-0.0004, 0.002, "0 ± 0.003"},
                {24, 1e-12, "24.0000 ± 0.0001"},
                {8.19e-11, 7e-12, "8.2e-11 ± 8e-12"},
                {-1.2345e7, 1e4, "-1.235e+07 ± 2e+04"},
                {0.3, 40, "0 ± 50"},
                {2.72345, NAN, "2.723"},
                {2.5, 0, "2.5"}};

START_TEST(a_value_ends_at_the_digit_of_its_bar) {
    ck_assert_str_eq(scalar_figure(EXAMPLES[_i].value, EXAMPLES[_i].bar).text, EXAMPLES[_i].text);
}
END_TEST

START_TEST(what_is_printed_holds_the_whole_interval_and_little_more) {
    Random random = {1};
    for (int trial = 0; trial < 20000; trial++) {
        const double size = pow(10, random_between(&random, -20, 20));
        const double value = size * random_between(&random, -1, 1);
        const double bar = size * pow(10, random_between(&random, -4, 1));
        const Figure figure = scalar_figure(value, bar);
        const double shown = strtod(figure.text, NULL);
        const double shown_bar = strtod(strstr(figure.text, "±") + strlen("±"), NULL);
        ck_assert_msg(fabs(shown - value) + bar <= shown_bar * (1 + 1e-8) && shown_bar < 2.5 * bar,
                      "%.17g and %.17g gave %s", value, bar, figure.text);
    }
}
END_TEST

START_TEST(a_vector_follows_the_axes_of_the_mesh_and_hides_round_off) {
    const fcfv_mesh_info plane = {.dimension = 2, .axes = {0, 2, 1}};
    NamedQuantity vector = quantity_vector("v", NULL, QUANTITY_VECTOR, (Vector){1.26, 7, -2.7e-16});
    vector.noise = 1e-13;
    ck_assert_str_eq(figure_of(&vector, &plane, 6).text, "(1.26, 0)");
    vector.bar = 0.02;
    ck_assert_str_eq(figure_of(&vector, &plane, 6).text, "(1.26, 0) ± 0.02");
    ck_assert_str_eq(figure_of_bar(&vector).text, "± 0.02");
    vector.kind = QUANTITY_MOMENT;
    ck_assert_str_eq(figure_of(&vector, &plane, 6).text, "7.00 ± 0.02");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_value_ends_at_the_digit_of_its_bar, 0, COUNT(EXAMPLES));
    tcase_add_test(tests, what_is_printed_holds_the_whole_interval_and_little_more);
    tcase_add_test(tests, a_vector_follows_the_axes_of_the_mesh_and_hides_round_off);
}
