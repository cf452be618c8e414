/* Sweeps, restarts and interrupts: runs that build on another. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/program.h"

#define DRAG "boundaries/ymax/force/0"

/* For tables without quoted fields before that column. Rows count from 1. */
static double cell(const char *table, int row, const char *column) {
    ASSERT_CONTAINS(table, column);
    const char *field = table;
    while (row-- > 0)
        field = strchr(field, '\n') + 1;
    for (const char *c = table; c < strstr(table, column); c++)
        if (*c == ',')
            field = strchr(field, ',') + 1;
    return strtod(field, NULL);
}

START_TEST(a_sweep_gives_what_single_runs_do) {
    scratch_text("a.ini", CAVITY_CASE);
    succeeds(FCFV("sweep", "a.ini", "fluid.kinematic_viscosity", "0.1", "1/50", "1/50", "-o", "out",
                  "--set", scheme_setting(_i)));
    succeeds(FCFV("run", "a.ini", "--set", "fluid.viscosity=0.02", "--set", scheme_setting(_i)));
    const char *table = scratch_contents("out/sweep.csv");
    const double drag = number_at(summary_in("a.out"), DRAG);
    ck_assert_double_eq(cell(table, 1, "fluid.kinematic_viscosity"), 0.1);
    ASSERT_RELATIVE(cell(table, 2, "ymax.force_x"), drag, 1e-7);
    ASSERT_RELATIVE(number_at(summary_in("out/kinematic_viscosity=1_50~3"), DRAG), drag, 1e-7);
    ck_assert_double_eq(cell(table, 3, "iterations"), 0);
}
END_TEST

START_TEST(a_sweep_may_change_the_mesh_through_a_constant) {
    scratch_text("a.ini", CAVITY_CASE);
    succeeds(FCFV("sweep", "a.ini", "constants.n", "2", "4", "--set", "mesh.size=n n+1"));
    const char *table = scratch_contents("a.out/sweep.csv");
    ck_assert(cell(table, 1, "cells") == 6 && cell(table, 2, "cells") == 20);
}
END_TEST

START_TEST(a_value_that_fails_does_not_lose_the_others) {
    scratch_text("a.ini", CAVITY_CASE "[constants]\nk = 1\n");
    const Outcome outcome =
        fails(FCFV("sweep", "a.ini", "constants.k", "-1", "1", "4", "9", "--set",
                   "boundary ymax.u=sqrt(k*x)", "--set", "solver.max_iterations=k == 4 ? 1 : 50"),
              2, "2 of 4 values failed");
    ASSERT_CONTAINS(outcome.out, " 4            no");
    const char *table = scratch_contents("a.out/sweep.csv");
    ASSERT_CONTAINS(table, "\n-1,false,");
    ASSERT_CONTAINS(table, "\n4,false,");
    ck_assert_double_lt(cell(table, 4, "ymax.force_x"), cell(table, 2, "ymax.force_x"));
    ck_assert(scratch_has("a.out/k=9/solution.vtu") && !scratch_has("a.out/k=4/solution.vtu"));
}
END_TEST

START_TEST(a_sweep_that_cannot_start_writes_nothing) {
    scratch_text("a.ini", CAVITY_CASE);
    fails(FCFV("sweep", "a.ini", "fluid.density", "1", "0,5"), 2, "comma");
    fails(FCFV("sweep", "a.ini", "density", "1"), 2, "SECTION.KEY");
    fails(FCFV("sweep", "a.ini", "boundary lid.type", "wall", "slip"), 2, "2 of 2");
    ck_assert(!scratch_has("a.out"));
    scratch_text("sweep.csv", "mine");
    fails(FCFV("sweep", "a.ini", "fluid.density", "1", "-o", "."), 3, "in the way");
    ck_assert_str_eq(scratch_contents("sweep.csv"), "mine");
}
END_TEST

START_TEST(a_restart_from_a_solution_takes_no_step_even_after_a_failure) {
    scratch_text("a.ini", CAVITY_CASE);
    succeeds(FCFV("run", "a.ini", "--set", scheme_setting(_i)));
    const double drag = number_at(summary_in("a.out"), DRAG);
    fails(FCFV("run", "a.ini", "--set", "solver.max_iterations=1"), 1, "previous");
    succeeds(FCFV("run", "a.ini", "--set", scheme_setting(_i), "--restart", "a.out"));
    ck_assert_double_eq(number_at(summary_in("a.out"), "newton/iterations"), 0);
    ASSERT_RELATIVE(number_at(summary_in("a.out"), DRAG), drag, 1e-12);
    succeeds(FCFV("run", "a.ini", "--set", "mesh.size=9 7", "--restart", "a.out/restart.fcfv"));
    fails(FCFV("run", "a.ini", "--restart", "a.ini"), 2, "restart");
}
END_TEST

/* The case takes many slow steps, and is interrupted once its folder shows that they have begun. */
START_TEST(an_interrupt_leaves_a_restart_file_and_the_earlier_results) {
    scratch_text("a.ini", CAVITY_CASE);
    succeeds(FCFV("run", "a.ini"));
    const char *staging = scratch_path("a.out/.fcfv-new");
    const pid_t program = program_start(
        ARGUMENTS("run", "a.ini", "--set", "mesh.size=64 64", "--set", "fluid.viscosity=1e-4"),
        (Limits){0});
    for (int wait = 0; wait < 60000 && access(staging, F_OK) != 0; wait++)
        usleep(1000);
    kill(program, _i == 0 ? SIGINT : SIGTERM);
    fails(program_wait(program), 130, "--restart a.out");
    ck_assert(json_is_false(json_at(summary_in("a.out"), "converged")));
    ck_assert(!scratch_has("a.out/solution.vtu") && scratch_has("a.out/previous/solution.vtu"));
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini", "--restart", "a.out")).err, "a.out/restart.fcfv");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_sweep_gives_what_single_runs_do, 0, SCHEMES);
    tcase_add_test(tests, a_sweep_may_change_the_mesh_through_a_constant);
    tcase_add_test(tests, a_value_that_fails_does_not_lose_the_others);
    tcase_add_test(tests, a_sweep_that_cannot_start_writes_nothing);
    tcase_add_loop_test(tests, a_restart_from_a_solution_takes_no_step_even_after_a_failure, 0,
                        SCHEMES);
    tcase_add_loop_test(tests, an_interrupt_leaves_a_restart_file_and_the_earlier_results, 0, 2);
}
