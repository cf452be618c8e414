/* The library in a host that has its own OpenMP, or a cap on its memory. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "base/numeric.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

enum { SIDE = 6, CELLS = 6 * SIDE * SIDE * SIDE, POINTS = (SIDE + 1) * (SIDE + 1) * (SIDE + 1) };

static long process_status(const char *key) {
    FILE *file = fopen("/proc/self/status", "r");
    ck_assert_ptr_nonnull(file);
    long value = -1;
    for (char line[256]; fgets(line, sizeof line, file);)
        if (strncmp(line, key, strlen(key)) == 0)
            value = strtol(line + strlen(key), NULL, 10);
    fclose(file);
    return value;
}

static fcfv_status use_every_call(fcfv_solver *solver, Flow *flow, const char *path,
                                  fcfv_error *error) {
    static double values[3 * CELLS], points[3 * POINTS];
    static fcfv_sample samples[POINTS];
    fcfv_errors errors;
    TRY(fcfv_solver_setup(solver, flow_problem(flow), error));
    TRY(fcfv_solve(solver, error));
    fcfv_cell_field(solver, FCFV_FIELD_VELOCITY, values);
    fcfv_sample_points(solver, POINTS, points, samples);
    TRY(fcfv_field_on_cells(solver, "velocity", values, error));
    TRY(fcfv_field_at_points(solver, "velocity", POINTS, points, values, error));
    TRY(fcfv_field_on_mesh_points(solver, "velocity", values, error));
    TRY(fcfv_point_values(solver, samples, error));
    TRY(fcfv_measure_errors(solver, &flow->velocity, NULL, &errors, error));
    TRY(fcfv_write_solution(solver, path, error));
    TRY(fcfv_write_boundary(solver, path, error));
    TRY(fcfv_write_restart(solver, path, error));
    return fcfv_read_restart(solver, path, error);
}

/* OpenMP keeps its threads, so their number shows the largest team that there has been. */
START_TEST(a_solver_has_its_own_threads_and_leaves_the_hosts_setting) {
    const int own = _i ? 3 : 1, hosts = _i ? 1 : 5;
    omp_set_num_threads(1);
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, SIDE, 0.1);
    Flow flow = cavity_flow(FCFV_HYBRID, 1);
    fcfv_solver *solver;
    fcfv_error error;
    omp_set_num_threads(hosts);
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    fcfv_solver_set_threads(solver, own);
    ASSERT_FAILS(fcfv_solve(solver, &error), FCFV_BAD_INPUT, "not set up");
    ASSERT_OK(use_every_call(solver, &flow, scratch_path("file"), &error));
    ck_assert_int_eq(process_status("Threads:"), own);
    ck_assert_int_eq(fcfv_solver_summary(solver).threads, own);
    ck_assert_int_eq(omp_get_max_threads(), hosts);
    fcfv_solver_set_threads(solver, 0);
    ck_assert_int_eq(fcfv_solver_summary(solver).threads, hosts);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Solves A x = A 1 on a square grid that is large enough for threads. */
static fcfv_status solve_grid(int threads, fcfv_error *error) {
    enum { WIDTH = 150, SIZE = WIDTH * WIDTH };
    static const int OFFSETS[] = {-WIDTH, -1, 0, 1, WIDTH};
    static int64_t start[SIZE + 1];
    static int column[5 * SIZE];
    static double value[5 * SIZE], x[SIZE];
    int64_t entries = 0;
    for (int i = 0; i < SIZE; start[++i] = entries)
        for (int k = 0; k < COUNT(OFFSETS); k++)
            if (i + OFFSETS[k] >= 0 && i + OFFSETS[k] < SIZE) {
                column[entries] = i + OFFSETS[k];
                x[i] += value[entries++] = OFFSETS[k] ? -1 : 5;
            }
    fcfv_lu *lu;
    TRY(fcfv_lu_analyse_with_threads(&(fcfv_csr){SIZE, start, column, value}, FCFV_MIXED, threads,
                                     &lu, error));
    fcfv_status status = fcfv_lu_factor(lu, value, error);
    if (status == FCFV_OK)
        status = fcfv_lu_solve(lu, x, x, error);
    fcfv_lu_free(lu);
    TRY(status);
    ck_assert_double_eq_tol(x[SIZE / 2], 1, 1e-12);
    return FCFV_OK;
}

START_TEST(an_lu_has_its_own_threads_too) {
    const int own = _i ? 3 : 1, hosts = _i ? 1 : 5;
    fcfv_error error;
    omp_set_num_threads(hosts);
    ASSERT_OK(solve_grid(own, &error));
    ck_assert_int_eq(process_status("Threads:"), own);
    ck_assert_int_eq(omp_get_max_threads(), hosts);
}
END_TEST

/* AddressSanitizer cannot work under a cap on address space. */
#ifndef __SANITIZE_ADDRESS__
static fcfv_status solve_cavity(fcfv_linear linear, const char *path, fcfv_error *error) {
    const fcfv_grid grid = {.cells = FCFV_TETRAHEDRON, .size = {4, 4, 4}, .upper = {1, 1, 1}};
    Flow flow = cavity_flow(FCFV_HYBRID, 1);
    flow.problem.linear = linear;
    fcfv_mesh *mesh;
    fcfv_solver *solver;
    TRY(fcfv_mesh_generate(&grid, &mesh, error));
    fcfv_status status = fcfv_solver_create(mesh, &solver, error);
    if (status == FCFV_OK)
        status = use_every_call(solver, &flow, path, error);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return status;
}

/* In MiB: about the reserve, the first stacks, OpenBLAS's first buffer, and room for more. */
static const int ROOMS[] = {0, 4, 9, 12, 45, 100, 137, 140, 145, 160, 200, 300, 900};
enum { AMPLE_ROOM = 300, USES = 3 };

START_TEST(under_any_cap_it_solves_or_says_that_memory_is_short) {
    const int room = ROOMS[_i / USES], use = _i % USES, threads = use == 0 ? 2 : 40;
    const bool on_data = use == 2;
    const char *path = scratch_path("file");
    const rlim_t cap = (rlim_t)(process_status(on_data ? "VmData:" : "VmSize:") + 1024L * room)
                       << 10;
    fcfv_error error;
    omp_set_num_threads(threads);
    ck_assert_int_eq(setrlimit(on_data ? RLIMIT_DATA : RLIMIT_AS, &(struct rlimit){cap, cap}), 0);
    const fcfv_status status = use == 2
                                   ? solve_grid(0, &error)
                                   : solve_cavity(use ? FCFV_ITERATIVE : FCFV_DIRECT, path, &error);
    /* Each thread's heap takes 64 MiB of address space as well. */
    if (room >= AMPLE_ROOM && use != 1)
        ASSERT_OK(status);
    else if (status != FCFV_OK)
        ck_assert_msg(status == FCFV_NO_MEMORY, "%s", error.message);
    ck_assert_int_eq(omp_get_max_threads(), threads);
}
END_TEST
#endif

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_solver_has_its_own_threads_and_leaves_the_hosts_setting, 0, 2);
    tcase_add_loop_test(tests, an_lu_has_its_own_threads_too, 0, 2);
#ifndef __SANITIZE_ADDRESS__
    tcase_add_loop_test(tests, under_any_cap_it_solves_or_says_that_memory_is_short, 0,
                        USES * COUNT(ROOMS));
#endif
}
