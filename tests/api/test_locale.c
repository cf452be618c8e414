/* A host program that has set a decimal-comma locale changes nothing that is read or written. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/flows.h"
#include "support/support.h"

/* Few machines have such a locale installed, so the test compiles its own. */
static void use_decimal_comma(void) {
    FILE *map = fopen(scratch_path("map"), "w");
    ck_assert_ptr_nonnull(map);
    fprintf(map, "<code_set_name> ANSI_X3.4-1968\n<escape_char> /\nCHARMAP\n");
    for (int c = 0; c < 128; c++)
        fprintf(map, "<U%04X> /x%02x\n", c, c);
    fprintf(map, "END CHARMAP\n");
    fclose(map);
    scratch_text(
        "source",
        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    char text[256];
    snprintf(text, sizeof text, "cd %s && localedef -c -f ./map -i ./source ./comma 2>log",
             scratch_path(""));
    ck_assert_int_ne(system(text), -1); /* it warns of the categories that are left out */
    setenv("LOCPATH", scratch_path(""), true);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    unsetenv("LOCPATH");
}

static bool has_decimal_comma(void) {
    char text[8];
    snprintf(text, sizeof text, "%.1f", 0.5);
    return strcmp(text, "0,5") == 0;
}

static void solve_and_write(const char *matrix, const char *solution) {
    const char *path =
        scratch_text("a.su2", "NDIME= 2\nNELEM= 2\n5 0 1 2\n5 0 2 3\n"
                              "NPOIN= 4\n0 0\n1.5 0\n1.5 0.25\n0 0.25\n"
                              "NMARK= 1\nMARKER_TAG= ymax\nMARKER_ELEMS= 1\n3 2 3\n");
    fcfv_error error;
    fcfv_mesh *mesh = NULL;
    ASSERT_OK(fcfv_mesh_read(path, 1, &mesh, &error));
    ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, 0.375, 1e-14);
    Flow flow = cavity_flow(FCFV_HYBRID, 1);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ASSERT_OK(fcfv_write_matrix(solver, scratch_path(matrix), &error));
    ASSERT_OK(fcfv_write_solution(solver, scratch_path(solution), &error));
    flow.problem.density = -0.5;
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT, "-0.5");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static bool same_files(const char *a, const char *b) {
    return strcmp(file_contents(scratch_path(a), NULL), file_contents(scratch_path(b), NULL)) == 0;
}

START_TEST(files_and_messages_keep_their_decimal_points) {
    solve_and_write("point.mtx", "point.vtu");
    use_decimal_comma();
    ck_assert(has_decimal_comma());
    solve_and_write("comma.mtx", "comma.vtu");
    ck_assert(has_decimal_comma());
    ck_assert(same_files("point.mtx", "comma.mtx") && same_files("point.vtu", "comma.vtu"));
    setlocale(LC_NUMERIC, "C");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, files_and_messages_keep_their_decimal_points);
}
