/* The examples give the answers that their comments promise. */
#include <limits.h>
#include <stdlib.h>

#include "support/program.h"

static json_t *run_example(const char *name) {
    char path[PATH_MAX];
    ck_assert_ptr_nonnull(realpath(name, path));
    succeeds(FCFV("run", path, "-o", "out"));
    return summary_in("out");
}

START_TEST(the_channel_has_the_pressure_drop_and_wall_force_of_poiseuille_flow) {
    json_t *summary = run_example("data/examples/channel.ini");
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmin/mean_pressure"), 0.3, 0.005);
    ASSERT_RELATIVE(number_at(summary, "boundaries/ymin/force/0"), 0.0003, 0.005);
    ck_assert_double_lt(number_at(summary, "errors/pressure"), 0.005);
}
END_TEST

START_TEST(the_cylinders_have_the_torque_of_couette_flow) {
    json_t *summary = run_example("data/examples/couette.ini");
    ASSERT_RELATIVE(number_at(summary, "boundaries/inner/moment/2"), -16 * M_PI / 3, 0.005);
    ck_assert_double_lt(number_at(summary, "errors/velocity"), 0.005);
}
END_TEST

START_TEST(the_cavity_is_near_botella_and_peyret) {
    json_t *summary = run_example("data/examples/cavity.ini");
    ck_assert_double_eq_tol(number_at(summary, "probes/return_flow/velocity/0"), -0.38857, 0.002);
}
END_TEST

/* The README's first block of that language, which the caller frees. */
static char *readme_block(const char *fence) {
    const char *start = strstr(file_contents("README.md", NULL), fence);
    ck_assert_ptr_nonnull(start);
    start += strlen(fence);
    return strndup(start, strcspn(start, "`"));
}

START_TEST(the_readme_shows_the_cylinder_and_what_it_prints) {
    char path[PATH_MAX], *lines = readme_block("```ini\n"), *answer = readme_block("```text\n");
    ck_assert_ptr_nonnull(realpath("data/examples/cylinder.ini", path));
    const char *example = file_contents(path, NULL);
    for (const char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n"))
        ASSERT_CONTAINS(example, line);
    ASSERT_CONTAINS(succeeds(FCFV("run", path, "-o", "out")).out, answer);
    ASSERT_RELATIVE(number_at(summary_in("out"), "boundaries/cylinder/force/0"), 0.011159, 1e-4);
    free(lines);
    free(answer);
}
END_TEST

/* Solving it is left to `make demo`. */
START_TEST(the_sphere_is_ready_to_run) {
    char path[PATH_MAX];
    ck_assert_ptr_nonnull(realpath("data/examples/sphere.ini", path));
    json_t *facts = parsed_json(succeeds(FCFV("check", path, "--json")).out);
    ck_assert(number_at(facts, "cells") == 17542 && number_at(facts, "reynolds") == 20);
}
END_TEST

START_TEST(the_heated_cavity_has_the_nusselt_number_of_le_quere) {
    json_t *summary = run_example("data/examples/heated_cavity.ini");
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/scalars/T/flux"), 8.8252, 1e-3);
}
END_TEST

START_TEST(the_heated_pipe_has_the_temperatures_of_developed_flow) {
    json_t *summary = run_example("data/examples/heated_pipe.ini");
    const double bulk = number_at(summary, "boundaries/xmax/scalars/T/bulk");
    ASSERT_RELATIVE(bulk - 20, 4 * 5000 * 0.2 / (998 * 4180 * 0.025 * 2e-3), 1e-3);
    ASSERT_RELATIVE(number_at(summary, "probes/wall_at_outlet/T") - bulk,
                    11 * 5000 * 2e-3 / (48 * 0.6), 5e-3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_heated_cavity_has_the_nusselt_number_of_le_quere);
    tcase_add_test(tests, the_heated_pipe_has_the_temperatures_of_developed_flow);
    tcase_add_test(tests, the_channel_has_the_pressure_drop_and_wall_force_of_poiseuille_flow);
    tcase_add_test(tests, the_cylinders_have_the_torque_of_couette_flow);
    tcase_add_test(tests, the_cavity_is_near_botella_and_peyret);
    tcase_add_test(tests, the_readme_shows_the_cylinder_and_what_it_prints);
    tcase_add_test(tests, the_sphere_is_ready_to_run);
}
