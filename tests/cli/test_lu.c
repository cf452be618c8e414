#include "support/program.h"

START_TEST(the_jacobian_of_a_run_is_solved) {
    scratch_text("a.ini", CAVITY_CASE "[output]\nmatrix = yes\n");
    succeeds(FCFV("run", "a.ini", "-o", "out", "--set", scheme_setting(_i)));
    json_t *facts = parsed_json(succeeds(FCFV("lu", "out/matrix.mtx", "--json")).out);
    ck_assert_double_eq(number_at(facts, "unknowns"), number_at(summary_in("out"), "unknowns"));
    ck_assert_double_eq(number_at(facts, "nonzeros"), number_at(summary_in("out"), "nonzeros"));
    ck_assert_double_lt(number_at(facts, "residual"), 1e-11);
    ck_assert_double_eq(number_at(facts, "perturbed_pivots"), 0);
    ASSERT_CONTAINS(succeeds(FCFV("lu", "out/matrix.mtx", "--double")).out, "precision  double");
}
END_TEST

/* In 3D two cells can be matched to two components of one face, whose rows then cancel. */
START_TEST(zero_pressure_blocks_in_3d_need_no_fallback) {
    scratch_text("a.ini", CAVITY_CASE "[output]\nmatrix = yes\n");
    succeeds(FCFV("run", "a.ini", "-o", "out", "--set", scheme_setting(_i), "--set",
                  "mesh.size=5 5 5", "--set", "mesh.cells=tetrahedron", "--set",
                  "mesh.distort=0.1"));
    json_t *facts = parsed_json(succeeds(FCFV("lu", "out/matrix.mtx", "--json")).out);
    ck_assert_double_lt(number_at(facts, "residual"), 1e-10);
    ck_assert_double_eq(number_at(facts, "perturbed_pivots"), 0);
    ck_assert_double_eq(number_at(facts, "moved_rows"), 0);
}
END_TEST

START_TEST(a_singular_or_missing_matrix_is_bad_input) {
    scratch_text("a.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n2\n2\n4\n");
    fails(FCFV("lu", "a.mtx"), 2, "a.mtx: the matrix is singular");
    fails(FCFV("lu", "b.mtx"), 2, "b.mtx");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_jacobian_of_a_run_is_solved, 0, SCHEMES);
    tcase_add_loop_test(tests, zero_pressure_blocks_in_3d_need_no_fallback, 1, SCHEMES);
    tcase_add_test(tests, a_singular_or_missing_matrix_is_bad_input);
}
