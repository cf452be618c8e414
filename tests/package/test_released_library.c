/* Programs that were compiled against the released fcfv.h keep working with today's library. */
#include <stdlib.h>

#include "base/numeric.h"
#include "support/shell.h"
#include "support/support.h"

#define RELEASED_HEADER "tests/package/released/fcfv.h"
#define CLIENTS BUILD_FOLDER "/clients/released/"

/* The facts of the released interface that are not true of this header. */
static const char *broken_promises(const char *header) {
    setenv("HEADER", header, 1);
    return output_of("tests/package/interface " RELEASED_HEADER " $T >$T/released; "
                     "tests/package/interface $HEADER $T >$T/today; "
                     "grep -vxFf $T/today $T/released || [ $? = 1 ]");
}

START_TEST(released_structures_enumerators_and_signatures_are_unchanged) {
    const char *broken = broken_promises("include/fcfv.h");
    ck_assert_msg(!*broken, "no longer true of include/fcfv.h:\n%.2000s", broken);
}
END_TEST

static const char *edited_header(const char *edit) {
    setenv("EDIT", edit, 1);
    output_of("sed \"$EDIT\" " RELEASED_HEADER " >$T/edited.h");
    return scratch_path("edited.h");
}

static const struct {
    const char *edit, *broken;
} BREACHES[] = {
    {"s/} fcfv_problem;/double more; &/", "fcfv_problem: "},
    {"s/} fcfv_boundary_info;/bool in_the_padding; &/", "fcfv_boundary_info: "},
    {"s/beta, tau_p/tau_p, beta/", "fcfv_problem: double beta"},
    {"s/int64_t unknowns/double unknowns/", "fcfv_summary: int64_t nonzeros"},
    {"s/FCFV_OUTLET,/FCFV_NEW, &/", "FCFV_SYMMETRY = 8"},
    {"s/double scale/float scale/", "fcfv_mesh_read("},
};

START_TEST(each_kind_of_breach_is_noticed) {
    const char *broken = broken_promises(edited_header(BREACHES[_i].edit));
    ASSERT_CONTAINS(broken, BREACHES[_i].broken);
}
END_TEST

START_TEST(the_header_may_gain_calls_types_and_last_enumerators) {
    const char *header = edited_header("s/FCFV_SECOND_ORDER/&, FCFV_NEW/; s/double scale/double s/;"
                                       "s/^void fcfv_lu_free.*/& typedef struct { int a; } "
                                       "fcfv_new; fcfv_new fcfv_make(void);/");
    ck_assert_str_eq(broken_promises(header), "");
}
END_TEST

START_TEST(every_released_function_is_exported) {
    output_of("grep -o 'fcfv_[a-z_]*(' " RELEASED_HEADER " | tr -d '(' | sort -u >$T/released; "
              "grep -qx fcfv_solve $T/released");
    ck_assert_str_eq(output_of("nm -D --defined-only " BUILD_FOLDER "/libfcfv.so.0 | "
                               "awk '{ print $3 }' | sort | comm -13 - $T/released"),
                     "");
}
END_TEST

START_TEST(the_released_flow_example_prints_the_released_numbers) {
    ASSERT_CONTAINS(output_of("readelf -d " CLIENTS "flow"), "[libfcfv.so.0]");
    ck_assert_str_eq(output_of(CLIENTS "flow"), "pressure drop 1.2091, exact 1.2000\n"
                                                "central speed 1.5028, exact 1.5000\n");
    ASSERT_CONTAINS(file_contents(scratch_path("stderr"), NULL), "newton   1  residual");
}
END_TEST

/* A better ordering may find fewer entries than the release did, but not than the matrix has. */
START_TEST(the_released_lu_example_prints_the_released_numbers) {
    enum { MATRIX_ENTRIES = 3 * 999 - 2, RELEASED_ENTRIES = 4733 };
    static const char START[] = "peak 0.1250000000, from ";
    const char *text = output_of(CLIENTS "lu");
    ck_assert_msg(strncmp(text, START, strlen(START)) == 0, "%s", text);
    const long entries = strtol(text + strlen(START), NULL, 10);
    ck_assert_int_ge(entries, MATRIX_ENTRIES);
    ck_assert_int_le(entries, RELEASED_ENTRIES);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, released_structures_enumerators_and_signatures_are_unchanged);
    tcase_add_loop_test(tests, each_kind_of_breach_is_noticed, 0, COUNT(BREACHES));
    tcase_add_test(tests, the_header_may_gain_calls_types_and_last_enumerators);
    tcase_add_test(tests, every_released_function_is_exported);
    tcase_add_test(tests, the_released_flow_example_prints_the_released_numbers);
    tcase_add_test(tests, the_released_lu_example_prints_the_released_numbers);
}
