#include <stdio.h>
#include <unistd.h>

#include "api/solver.h"
#include "base/random.h"
#include "results/cloud.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/restarts.h"
#include "support/support.h"

static fcfv_error error;

static const char *saved(const fcfv_mesh *mesh, Flow *flow) {
    const char *path = scratch_path("restart.fcfv");
    fcfv_solver *solver = solve_flow(mesh, flow);
    ASSERT_OK(fcfv_write_restart(solver, path, &error));
    fcfv_solver_free(solver);
    return path;
}

static fcfv_solver *restarted(const fcfv_mesh *mesh, Flow *flow, const char *path) {
    fcfv_solver *solver = set_up_flow(mesh, flow);
    ASSERT_OK(fcfv_read_restart(solver, path, &error));
    return solver;
}

/* Solves, and frees the solver. */
static int newton_steps(fcfv_solver *solver) {
    ASSERT_OK(fcfv_solve(solver, &error));
    const int steps = fcfv_solver_summary(solver).iterations;
    fcfv_solver_free(solver);
    return steps;
}

/* Water at one atmosphere, whose pressure varies in the eleventh digit. */
static Flow slow_channel(fcfv_scheme scheme) {
    Flow flow = flow_start(scheme, 1e-6);
    flow.problem.length = flow.problem.velocity = 0;
    flow.problem.density = 998;
    flow_add(&flow, "xmin", FCFV_INLET_SPEED, constant_data(1e-5, 0, 0));
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(101325, 0, 0));
    flow_add(&flow, "ymin", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

START_TEST(a_converged_state_takes_no_step) {
    Mesh *mesh = sample_mesh(_i / SCHEMES, 3, 0.1);
    Flow flows[] = {cavity_flow(_i % SCHEMES, 10), slow_channel(_i % SCHEMES)};
    for (int k = 0; k < COUNT(flows); k++)
        ck_assert_int_eq(newton_steps(restarted(mesh, &flows[k], saved(mesh, &flows[k]))), 0);
    fcfv_mesh_free(mesh);
}

static void shuffle(RestartPoints *points, int dimension) {
    Random random = {1};
    for (int i = 1; i < points->count; i++) {
        const int j = random_below(&random, i + 1);
        for (int a = 0; a < dimension; a++) {
            const uint32_t position = points->position[i * dimension + a];
            points->position[i * dimension + a] = points->position[j * dimension + a];
            points->position[j * dimension + a] = position;
        }
        for (int v = 0; v < points->values; v++) {
            const double value = points->value[i * points->values + v];
            points->value[i * points->values + v] = points->value[j * points->values + v];
            points->value[j * points->values + v] = value;
        }
    }
}

/* As a release that numbers faces and cells in another way would have written it. */
static const char *shuffled(const char *path) {
    Pool pool = {0};
    Restart restart;
    ASSERT_OK(restart_read(path, &pool, &restart, &error));
    shuffle(&restart.faces, domain_dimension(&restart.domain));
    shuffle(&restart.cells, domain_dimension(&restart.domain));
    ASSERT_OK(restart_write(&restart, path, &error));
    pool_free(&pool);
    return path;
}

START_TEST(the_order_of_the_points_does_not_matter) {
    const fcfv_grid grid = {.cells = _i < SCHEMES ? FCFV_TRIANGLE : FCFV_PRISM,
                            .size = {4, 12, 2},
                            .lower = {1000, 0, 0},
                            .upper = {1001, 1, 1},
                            .first_layer = {0, 1e-3}};
    Mesh *mesh = generated_mesh(grid);
    Flow flow = slow_channel(_i % SCHEMES);
    ck_assert_int_eq(newton_steps(restarted(mesh, &flow, shuffled(saved(mesh, &flow)))), 0);
    fcfv_mesh_free(mesh);
}

START_TEST(the_sides_of_a_baffle_keep_their_own_pressures) {
    Draft draft = sample_draft(FCFV_QUAD, 4, 0), twin = sample_draft(FCFV_QUAD, 4, 0);
    draft_append(&draft, &twin, (Vector){1, 0, 0}, true);
    draft_free(&twin);
    Mesh *mesh = built_mesh(&draft);
    Flow flow = cavity_flow(FCFV_HYBRID, 10);
    ck_assert_int_eq(newton_steps(restarted(mesh, &flow, shuffled(saved(mesh, &flow)))), 0);
    fcfv_mesh_free(mesh);
}

START_TEST(any_scheme_starts_from_any_other) {
    Mesh *mesh = unit_box(FCFV_QUAD, 12, 0);
    Flow first = kovasznay_flow(_i / SCHEMES), second = kovasznay_flow(_i % SCHEMES);
    fcfv_solver *source = solve_flow(mesh, &first);
    fcfv_solver *solver = restarted(mesh, &second, saved(mesh, &first));
    const fcfv_sample before = sample_at(source, 0.4, 0.3, 0),
                      after = sample_at(solver, 0.4, 0.3, 0);
    ck_assert_double_lt(distance(before.velocity, after.velocity), 1e-14);
    ck_assert_double_eq_tol(before.pressure, after.pressure, 0.02);
    ck_assert_int_lt(newton_steps(solver), newton_steps(set_up_flow(mesh, &second)));
    fcfv_solver_free(source);
    fcfv_mesh_free(mesh);
}

START_TEST(another_viscosity_and_another_mesh_save_steps) {
    Mesh *coarse = unit_box(FCFV_QUAD, 16, 0), *fine = unit_box(FCFV_TRIANGLE, 18, 0.1);
    Flow first = cavity_flow(_i, 300), second = cavity_flow(_i, 400);
    const char *path = saved(coarse, &first);
    ck_assert_int_lt(newton_steps(restarted(coarse, &second, path)),
                     newton_steps(set_up_flow(coarse, &second)));
    ck_assert_int_lt(newton_steps(restarted(fine, &second, path)),
                     newton_steps(set_up_flow(fine, &second)));
    fcfv_mesh_free(coarse);
    fcfv_mesh_free(fine);
}

START_TEST(interpolation_is_as_good_as_its_source) {
    const int dimension = 2 + _i;
    Mesh *from = unit_box(_i ? FCFV_HEXAHEDRON : FCFV_QUAD, _i ? 6 : 16, 0);
    Mesh *to = sample_mesh(_i ? FCFV_TETRAHEDRON : FCFV_POLYGON, _i ? 5 : 23, 0.2);
    Flow flow = manufactured_flow(FCFV_SECOND_ORDER, dimension, FCFV_PSEUDO_TRACTION);
    fcfv_solver *source = solve_flow(from, &flow),
                *solver = restarted(to, &flow, saved(from, &flow));
    const fcfv_errors before = flow_errors(source, &flow), after = flow_errors(solver, &flow);
    ck_assert_double_lt(after.face_velocity, 1.3 * before.face_velocity);
    ck_assert_double_lt(after.pressure, 1.4 * before.pressure);
    fcfv_solver_free(source);
    fcfv_solver_free(solver);
    fcfv_mesh_free(from);
    fcfv_mesh_free(to);
}

/* Columns of points that are 1000 times as far apart as the points in them. */
START_TEST(a_boundary_layer_is_interpolated_across_its_columns) {
    enum { ROWS = 50, POINTS = 4 * ROWS };
    Vector position[POINTS];
    double height[POINTS], reach = 0, worst = 0;
    for (int i = 0; i < POINTS; i++) {
        height[i] = 1e-3 * (i % ROWS);
        set_scaled(position[i], 1, (Vector){(i - i % ROWS) / (double)ROWS, height[i], 0});
    }
    Pool pool = {0};
    Cloud cloud = {2, POINTS, 1, position, height, {{0}, {3, 0.05, 0}}, 1e-9, {0}};
    ASSERT_OK(cloud_index(&cloud, &pool, &error));
    Random random = {1};
    for (int k = 0; k < 1000; k++) {
        const Vector x = {random_between(&random, 0, 3), random_between(&random, 0, 0.049), 0};
        double value, afresh;
        cloud_sample(&cloud, x, &reach, &value);
        cloud_sample(&cloud, x, &(double){0}, &afresh);
        worst = fmax(worst, value == afresh ? fabs(value - x[1]) : INFINITY);
    }
    ck_assert_double_lt(worst, 1e-4);
    pool_free(&pool);
}

/* The samples hold this velocity, without v in 2D, and the pressure 100 + 5x - 2z. */
static void sample_velocity(void *dimension, const double x[3], double u[3]) {
    u[0] = x[0] + 2 * x[2];
    u[1] = *(int *)dimension == 3 ? 3 * x[0] - x[2] : 0;
    u[2] = 4 * x[0] - x[2];
}

static Mesh *square_in_xz(int n) {
    Draft draft = sample_draft(FCFV_QUAD, n, 0);
    for (int p = 0; p < draft.points; p++)
        set_scaled(draft.point[p], 1, (Vector){draft.point[p][0], 0, draft.point[p][1]});
    return built_mesh(&draft);
}

static const char *const SAMPLES[] = {"tests/results/restarts/version1_xz.fcfv",
                                      "tests/results/restarts/version1_3d.fcfv"};

/* Never replace these files: every release has to read them. */
START_TEST(version_1_is_still_read) {
    int dimension = 2 + _i;
    Mesh *mesh = _i ? unit_box(FCFV_HEXAHEDRON, 2, 0) : square_in_xz(3);
    Flow flow = flow_start(_i ? FCFV_ORIGINAL : FCFV_HYBRID, 1);
    flow_add(&flow, NULL, FCFV_VELOCITY, (fcfv_data){{0}, sample_velocity, &dimension});
    fcfv_solver *solver = restarted(mesh, &flow, SAMPLES[_i]);
    const Vector x = {0.4, _i ? 0.3 : 0, 0.7};
    Vector u;
    sample_velocity(&dimension, x, u);
    const fcfv_sample sample = sample_at(solver, x[0], x[1], x[2]);
    ck_assert_double_lt(distance(sample.velocity, u), 1e-9);
    ck_assert_double_eq_tol(sample.pressure, 100 + 5 * x[0] - 2 * x[2], 1e-9);
    ck_assert_double_eq(solver->system.solved_viscosity, 0.25);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(a_mesh_in_another_plane_restarts) {
    Mesh *mesh = square_in_xz(5);
    Flow flow = cavity_flow(FCFV_SECOND_ORDER, 10);
    ck_assert_int_eq(newton_steps(restarted(mesh, &flow, saved(mesh, &flow))), 0);
    fcfv_mesh_free(mesh);
}

/* Frees the mesh. */
static void assert_refused(Mesh *mesh, const char *path, const char *words) {
    Flow flow = flow_start(FCFV_HYBRID, 1);
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    ASSERT_FAILS(fcfv_read_restart(solver, path, &error), FCFV_BAD_INPUT, words);
    ASSERT_CONTAINS(error.message, path);
    ck_assert(!solver->system.has_guess);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static Mesh *wedge(double left, double right) {
    Draft draft = sample_draft(FCFV_QUAD, 2, 0);
    for (int p = 0; p < draft.points; p++)
        draft.point[p][1] *= left + (right - left) * draft.point[p][0];
    return built_mesh(&draft);
}

static Mesh *ring(double inner, int sectors) {
    return generated_mesh((fcfv_grid){
        .shape = FCFV_ANNULUS, .cells = FCFV_QUAD, .size = {2, sectors}, .radii = {inner, 2}});
}

START_TEST(another_domain_is_refused) {
    Mesh *mesh = wedge(1, 0.5);
    Flow flow = slow_channel(FCFV_HYBRID);
    const char *path = saved(mesh, &flow);
    fcfv_mesh_free(mesh);
    assert_refused(unit_box(FCFV_HEXAHEDRON, 1, 0), path,
                   "it is 2D in x and y, and the mesh is 3D");
    assert_refused(square_in_xz(2), path, "the mesh is 2D in x and z");
    assert_refused(wedge(2, 1), path, "its y runs from 0 to 1, and the mesh's from 0 to 2");
    assert_refused(wedge(0.5, 1), path,
                   "its centroid is at x = 0.444444, and the mesh's at 0.5555");
}

START_TEST(a_coarse_curve_is_the_same_domain_but_a_larger_hole_is_not) {
    Mesh *coarse = ring(1, 9), *fine = ring(1, 64);
    Flow flow = couette_flow(FCFV_HYBRID);
    const char *path = saved(coarse, &flow);
    fcfv_solver_free(restarted(fine, &flow, path));
    assert_refused(ring(1.5, 9), path, "its area is");
    fcfv_mesh_free(coarse);
    fcfv_mesh_free(fine);
}

static bool is_refused(const unsigned char *bytes, size_t size, const char *words) {
    static const char *path;
    path = path ? path : scratch_path("bad.fcfv");
    FILE *file = fopen(path, "wb");
    fwrite(bytes, 1, size, file);
    fclose(file);
    Pool pool = {0};
    Restart restart;
    const fcfv_status status = restart_read(path, &pool, &restart, &error);
    pool_free(&pool);
    unlink(path);
    return status == FCFV_BAD_INPUT && strstr(error.message, words);
}

START_TEST(every_cut_and_every_changed_byte_is_refused) {
    size_t size, passed = 0;
    unsigned char *bytes = (unsigned char *)file_contents(SAMPLES[0], &size);
    for (size_t at = 0; at < size; at++) {
        passed += is_refused(bytes, at, "truncated");
        bytes[at] ^= (unsigned char)(1 << at % 8);
        passed += is_refused(bytes, size, at < 12 ? "not a restart file" : "damaged");
        bytes[at] ^= (unsigned char)(1 << at % 8);
    }
    ck_assert_uint_eq(passed, 2 * size);
    ck_assert(is_refused(bytes, size + 1, "longer than"));
}

START_TEST(right_checksums_do_not_excuse_wrong_contents) {
    static const struct {
        int at;
        unsigned char value[2];
        const char *words;
    } CHANGES[] = {{12, {3}, "has version 3 of the format"},
                   {12, {0}, "makes no sense"},
                   {20, {4}, "makes no sense"},
                   {24, {0}, "makes no sense"},
                   {26, {0xFF, 0x7F}, "truncated"},
                   {30, {0xFF, 0xFF}, "makes no sense"},
                   {62, {0xF0, 0xBF}, "makes no sense"},
                   {126, {0xF8, 0x7F}, "makes no sense"},
                   {326, {0xF8, 0x7F}, "not a finite number"}};
    for (int i = 0; i < COUNT(CHANGES); i++) {
        size_t size;
        unsigned char *bytes = (unsigned char *)file_contents(SAMPLES[0], &size);
        memcpy(bytes + CHANGES[i].at, CHANGES[i].value, 2);
        seal_restart(bytes, size);
        ck_assert_msg(is_refused(bytes, size, CHANGES[i].words), "%d: %s", i, error.message);
    }
}

START_TEST(what_is_no_file_is_refused) {
    assert_refused(wedge(1, 1), scratch_path("absent"), "No such file");
    assert_refused(wedge(1, 1), scratch_path("."), "is a folder");
    assert_refused(wedge(1, 1), "/dev/null", "a device");
}

START_TEST(writing_needs_a_set_up_and_a_folder) {
    Mesh *mesh = wedge(1, 1);
    Flow flow = cavity_flow(FCFV_HYBRID, 1);
    fcfv_solver *solver;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_FAILS(fcfv_write_restart(solver, scratch_path("a"), &error), FCFV_BAD_INPUT, "set up");
    ASSERT_FAILS(fcfv_read_restart(solver, SAMPLES[0], &error), FCFV_BAD_INPUT, "set up");
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    ASSERT_FAILS(fcfv_write_restart(solver, scratch_path("absent/a"), &error), FCFV_WRITE_FAILED,
                 "absent/a");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static const char *written;

static fcfv_status read_and_write(void *solver) {
    TRY(fcfv_read_restart(solver, SAMPLES[1], NULL));
    return fcfv_write_restart(solver, written, NULL);
}

START_TEST(lack_of_memory_is_reported) {
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, 1, 0);
    Flow flow = cavity_flow(FCFV_HYBRID, 1);
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    written = scratch_path("restart.fcfv");
    fail_each_allocation(read_and_write, solver);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

/* ---- Version 2 ---- */

static const char VERSION_2[] = "tests/results/restarts/version2_3d.fcfv";

START_TEST(polynomials_restart_with_no_step_in_any_order) {
    Mesh *mesh = _i < SAMPLE_MESHES ? sample_mesh(_i, 2, 0.1) : square_in_xz(3);
    Flow flow = _i % 2 ? slow_channel(FCFV_HIGH_ORDER) : cavity_flow(FCFV_HIGH_ORDER, 10);
    ck_assert_int_eq(newton_steps(restarted(mesh, &flow, shuffled(saved(mesh, &flow)))), 0);
    fcfv_mesh_free(mesh);
}

/* Degree 0 stands for a finite volume scheme. */
START_TEST(any_degree_starts_from_any_other) {
    const int from = _i / 4, to = _i % 4;
    const char *path = scratch_path("restart.fcfv");
    Mesh *mesh = unit_box(FCFV_QUAD, 6, 0), *other = unit_box(FCFV_TRIANGLE, 5, 0.1);
    Flow first = kovasznay_flow(from ? FCFV_HIGH_ORDER : FCFV_SECOND_ORDER),
         second = kovasznay_flow(to ? FCFV_HIGH_ORDER : FCFV_ORIGINAL);
    fcfv_solver *source = set_up_at_degree(mesh, &first, from);
    ASSERT_OK(fcfv_solve(source, &error));
    ASSERT_OK(fcfv_write_restart(source, path, &error));
    ck_assert_int_eq(file_contents(path, NULL)[12], from ? 2 : 1);
    for (int k = 0; k < 2; k++) {
        fcfv_solver *solver = set_up_at_degree(k ? other : mesh, &second, to);
        const double at_rest = flow_errors(solver, &second).velocity;
        ASSERT_OK(fcfv_read_restart(solver, path, &error));
        const double left = flow_errors(solver, &second).velocity;
        ck_assert_double_lt(left, at_rest / 2);
        if (k == 0 && from > 0 && to >= from)
            ASSERT_RELATIVE(left, flow_errors(source, &first).velocity, 1e-3);
        newton_steps(solver);
    }
    fcfv_solver_free(source);
    fcfv_mesh_free(mesh);
    fcfv_mesh_free(other);
}

/* The sample is the Stokes flow u = (y^2, z^2, x^2), p = 2 (x + y + z) - 3 in two hexahedra. */
static void assert_holds_the_sample(const char *path) {
    Mesh *mesh = generated_mesh(
        (fcfv_grid){.cells = FCFV_HEXAHEDRON, .size = {2, 1, 1}, .upper = {1, 1, 1}});
    Flow flow = cavity_flow(FCFV_HIGH_ORDER, 1);
    fcfv_solver *solver = restarted(mesh, &flow, path);
    const fcfv_sample sample = sample_at(solver, 0.4, 0.3, 0.9);
    ck_assert_double_lt(distance(sample.velocity, (Vector){0.09, 0.81, 0.16}), 1e-8);
    ck_assert_double_eq_tol(sample.pressure, 0.2, 1e-7);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

/* Never replace this file either. It pins the basis of the modes too. */
START_TEST(version_2_is_still_read) {
    assert_holds_the_sample(VERSION_2);
}

static void copy_to_end(const RestartPoints *from, const RestartPoints *to) {
    memcpy(to->position, from->position, 3 * sizeof(uint32_t) * from->count);
    for (int i = 0; i < from->count; i++)
        memcpy(to->value + (i + 1) * to->values - from->values, from->value + i * from->values,
               sizeof(double) * from->values);
}

START_TEST(unknown_names_are_skipped) {
    Pool pool = {0};
    Restart old;
    ASSERT_OK(restart_read(VERSION_2, &pool, &old, &error));
    Restart more = {
        .domain = old.domain, .faces.count = old.faces.count, .cells.count = old.cells.count};
    restart_add(&more, "temperature", RESTART_FACES, 1, 6);
    restart_add(&more, "earlier velocity", RESTART_CELLS, 3, 20);
    restart_add(&more, "times", RESTART_ARRAY, 1, 5);
    for (const RestartEntry *e = old.entry; e < old.entry + old.entries; e++)
        restart_add(&more, e->name, e->place, e->components, e->modes);
    ASSERT_OK(restart_allocate(&more, &pool, &error));
    copy_to_end(&old.faces, &more.faces);
    copy_to_end(&old.cells, &more.cells);
    ASSERT_OK(restart_write(&more, scratch_path("more"), &error));
    assert_holds_the_sample(scratch_path("more"));
    pool_free(&pool);
}

START_TEST(a_bad_list_is_refused) {
    enum { LIST = RESTART_HEADER_BYTES, FIRST = LIST + 8, SHAPE = FIRST + RESTART_NAME_BYTES };
    static const int CHANGES[][2] = {{LIST + 2, 1},  {FIRST, 'x'},      {SHAPE - 1, 'x'},
                                     {SHAPE, 3},     {SHAPE, 1},        {SHAPE + 4, 2},
                                     {SHAPE + 8, 0}, {SHAPE + 11, 0xFF}};
    size_t size;
    unsigned char *bytes = (unsigned char *)file_contents(VERSION_2, &size);
    for (size_t at = LIST; at < FIRST + 5 * RESTART_ENTRY_BYTES; at++) {
        ck_assert(is_refused(bytes, at, "truncated"));
        bytes[at] ^= 1;
        ck_assert(is_refused(bytes, size, "damaged"));
        bytes[at] ^= 1;
    }
    for (int i = 0; i < COUNT(CHANGES); i++) {
        bytes = (unsigned char *)file_contents(VERSION_2, &size);
        bytes[CHANGES[i][0]] = (unsigned char)CHANGES[i][1];
        seal_restart(bytes, size);
        ck_assert_msg(is_refused(bytes, size, ": its list of fields"), "%d: %s", i, error.message);
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, polynomials_restart_with_no_step_in_any_order, 0, SAMPLE_MESHES + 1);
    tcase_add_loop_test(tests, any_degree_starts_from_any_other, 1, 16);
    tcase_add_test(tests, version_2_is_still_read);
    tcase_add_test(tests, unknown_names_are_skipped);
    tcase_add_test(tests, a_bad_list_is_refused);
    tcase_add_loop_test(tests, a_converged_state_takes_no_step, 0, SAMPLE_MESHES * SCHEMES);
    tcase_add_loop_test(tests, the_order_of_the_points_does_not_matter, 0, 2 * SCHEMES);
    tcase_add_test(tests, the_sides_of_a_baffle_keep_their_own_pressures);
    tcase_add_loop_test(tests, any_scheme_starts_from_any_other, 0, SCHEMES * SCHEMES);
    tcase_add_loop_test(tests, another_viscosity_and_another_mesh_save_steps, 0, SCHEMES);
    tcase_add_loop_test(tests, interpolation_is_as_good_as_its_source, 0, 2);
    tcase_add_test(tests, a_boundary_layer_is_interpolated_across_its_columns);
    tcase_add_loop_test(tests, version_1_is_still_read, 0, COUNT(SAMPLES));
    tcase_add_test(tests, a_mesh_in_another_plane_restarts);
    tcase_add_test(tests, another_domain_is_refused);
    tcase_add_test(tests, a_coarse_curve_is_the_same_domain_but_a_larger_hole_is_not);
    tcase_add_test(tests, every_cut_and_every_changed_byte_is_refused);
    tcase_add_test(tests, right_checksums_do_not_excuse_wrong_contents);
    tcase_add_test(tests, what_is_no_file_is_refused);
    tcase_add_test(tests, writing_needs_a_set_up_and_a_folder);
    tcase_add_test(tests, lack_of_memory_is_reported);
}
