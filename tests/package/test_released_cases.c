/* Cases that were written for the release give the results that it gave, under the same names. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/numeric.h"
#include "support/program.h"
#include "support/shell.h"
#include "support/tables.h"

#define RELEASED "tests/package/released/"

static const char *const CASES[] = {"channel", "cavity", "stokes"};
static const char *const SOLVERS[] = {"direct", "iterative"};

/* A hundred times Newton's tolerance. The fields of these cases are of order 1, so a number that is
 * smaller is held to this absolutely. */
static const double AGREEMENT = 1e-8;

/* These tell of the work, not of the answer, so only their keys and types are promised. */
static const char *const FREE_TO_CHANGE[] = {"/reason", "/version", "/case",    "/threads",
                                             "/newton", "/linear",  "/seconds", "/peak_mb",
                                             "/notes",  "/warnings"};

static void assert_agrees(double ours, double released, const char *name) {
    ck_assert_msg(fabs(ours - released) <= AGREEMENT * fmax(1, fabs(released)),
                  "%s is %.12g, but was %.12g", name, ours, released);
}

static bool is_promised(const char *path) {
    for (int i = 0; i < COUNT(FREE_TO_CHANGE); i++)
        if (strncmp(path, FREE_TO_CHANGE[i], strlen(FREE_TO_CHANGE[i])) == 0)
            return false;
    return true;
}

/* Objects may have gained keys. */
static void compare_json(json_t *ours, json_t *released, const char *path) {
    ck_assert_msg(ours, "%s is gone", path);
    ck_assert_msg(json_typeof(ours) == json_typeof(released), "%s has another type", path);
    char inner[256];
    if (json_is_object(released)) {
        const char *key;
        json_t *value;
        json_object_foreach(released, key, value) {
            snprintf(inner, sizeof inner, "%s/%s", path, key);
            compare_json(json_object_get(ours, key), value, inner);
        }
    } else if (!is_promised(path)) {
        return;
    } else if (json_is_array(released)) {
        ck_assert_msg(json_array_size(ours) == json_array_size(released), "%s has another length",
                      path);
        for (size_t i = 0; i < json_array_size(released); i++) {
            snprintf(inner, sizeof inner, "%s/%zu", path, i);
            compare_json(json_array_get(ours, i), json_array_get(released, i), inner);
        }
    } else if (json_is_number(released)) {
        assert_agrees(json_number_value(ours), json_number_value(released), path);
    } else {
        ck_assert_msg(json_equal(ours, released), "%s has changed", path);
    }
}

/* Users' scripts may count columns, so the released ones keep their places. */
static void compare_lines(const Csv *ours, const Csv *released) {
    ck_assert_int_eq(ours->rows, released->rows);
    ck_assert_int_ge(ours->columns, released->columns);
    for (int column = 0; column < released->columns; column++) {
        const char *name = csv_field(released, CSV_HEADER, column);
        ck_assert_str_eq(csv_field(ours, CSV_HEADER, column), name);
        for (int row = 0; row < released->rows; row++)
            assert_agrees(table_number(ours, row, name), table_number(released, row, name), name);
    }
}

static void run_case(const char *name, int scheme, const char *solver) {
    char relative[64], path[PATH_MAX], linear[64];
    snprintf(relative, sizeof relative, RELEASED "%s.ini", name);
    snprintf(linear, sizeof linear, "solver.linear=%s", solver);
    ck_assert_ptr_nonnull(realpath(relative, path));
    succeeds(FCFV("run", path, "-o", "out", "--set", scheme_setting(scheme), "--set", linear));
}

START_TEST(a_released_case_gives_its_released_numbers) {
    const int scheme = _i % SCHEMES;
    const char *solver = SOLVERS[_i / SCHEMES % COUNT(SOLVERS)];
    const char *name = CASES[_i / SCHEMES / COUNT(SOLVERS)];
    const char *scheme_name = strchr(scheme_setting(scheme), '=') + 1;
    run_case(name, scheme, solver);

    char path[128];
    snprintf(path, sizeof path, RELEASED "results/%s-%s.json", name, scheme_name);
    json_t *ours = summary_in("out"), *released = parsed_json(file_contents(path, NULL));
    compare_json(ours, released, "");
    ck_assert_str_eq(json_string_value(json_at(ours, "linear/solver")), solver);
    ck_assert_double_le(number_at(ours, "newton/iterations"),
                        number_at(released, "newton/iterations"));

    snprintf(path, sizeof path, RELEASED "results/%s-%s.csv", name, scheme_name);
    const Csv our_line = table_in(scratch_path("out/across.csv")), released_line = table_in(path);
    compare_lines(&our_line, &released_line);
}
END_TEST

START_TEST(result_files_and_their_arrays_keep_their_names) {
    static const char *const FILES[] = {"summary.json", "report.html",  "solution.vtu",
                                        "boundary.vtu", "restart.fcfv", "matrix.mtx"};
    static const char *const ARRAYS[][2] = {
        {"solution", "velocity"}, {"solution", "pressure"},  {"solution", "vorticity"},
        {"solution", "stress"},   {"solution", "mass_flux"}, {"boundary", "boundary"},
        {"boundary", "velocity"}, {"boundary", "pressure"},  {"boundary", "wall_shear_stress"}};
    run_case("stokes", _i, "auto");
    char text[128];
    for (int i = 0; i < COUNT(FILES); i++) {
        snprintf(text, sizeof text, "out/%s", FILES[i]);
        ck_assert_msg(scratch_has(text), "%s is gone", FILES[i]);
    }
    for (int i = 0; i < COUNT(ARRAYS); i++) {
        snprintf(text, sizeof text, "grep -aq 'Name=\"%s\"' $T/out/%s.vtu", ARRAYS[i][1],
                 ARRAYS[i][0]);
        output_of(text);
    }
}
END_TEST

/* By measures that do not depend on how the faces are numbered. */
START_TEST(the_written_matrix_is_the_released_one) {
    const Csv released = table_in(RELEASED "results/stokes-matrices.csv");
    const int row = csv_find(&released, strchr(scheme_setting(_i), '=') + 1);
    run_case("stokes", _i, "auto");
    fcfv_error error;
    fcfv_matrix *matrix = NULL;
    ASSERT_OK(fcfv_matrix_read(scratch_path("out/matrix.mtx"), &matrix, &error));
    const fcfv_csr a = fcfv_matrix_arrays(matrix);
    double trace = 0, sum = 0, squares = 0;
    for (int i = 0; i < a.size; i++) {
        for (int64_t k = a.start[i]; k < a.start[i + 1]; k++) {
            trace += a.column[k] == i ? a.value[k] : 0;
            sum += a.value[k];
            squares += a.value[k] * a.value[k];
        }
    }
    ck_assert_double_eq((double)a.start[a.size], table_number(&released, row, "entries"));
    assert_agrees(trace, table_number(&released, row, "trace"), "the trace");
    assert_agrees(sum, table_number(&released, row, "sum"), "the sum");
    assert_agrees(squares, table_number(&released, row, "squares"), "the sum of squares");
    fcfv_matrix_free(matrix);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_released_case_gives_its_released_numbers, 0,
                        COUNT(CASES) * COUNT(SOLVERS) * SCHEMES);
    tcase_add_loop_test(tests, result_files_and_their_arrays_keep_their_names, 0, SCHEMES);
    tcase_add_loop_test(tests, the_written_matrix_is_the_released_one, 0, SCHEMES);
}
