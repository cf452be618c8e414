/* The linear solver on its own, with a model whose solution is known. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "linear/linear.h"
#include "support/meshes.h"
#include "support/support.h"

/* Convection and diffusion of a vector between the faces of a box of cells. */
typedef struct {
    Pool pool;
    Mesh *mesh;
    Matrix matrix;
    LinearHints hints;
    int unknowns;
    double *weight, *exact, *b, *x;
    Monitor monitor;
    char notes[2048];
    int events_to_cancel; /* 0 never cancels */
    LinearSolver *solver;
} Model;

static fcfv_error error;

static bool listen(void *context, const fcfv_event *event) {
    Model *model = context;
    if (event->kind == FCFV_EVENT_NOTE)
        strncat(model->notes, event->text, sizeof model->notes - strlen(model->notes) - 1);
    return --model->events_to_cancel != 0;
}

static int compare(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static void make_pattern(Model *model) {
    const Mesh *mesh = model->mesh;
    Matrix *matrix = &model->matrix;
    *matrix = (Matrix){.nodes = mesh->faces,
                       .first = NEW(&model->pool, int, mesh->faces + 1),
                       .start = NEW(&model->pool, int64_t, mesh->faces + 1),
                       .column = NEW(&model->pool, int, 11 * mesh->faces),
                       .elements = mesh->cells,
                       .element = mesh->face_cell};
    for (int f = 0; f < mesh->faces; f++) {
        int *column = matrix->column + matrix->start[f], count = 0;
        column[count++] = f;
        for (int side = 0; side < 2 - mesh_on_boundary(mesh, f); side++) {
            const int *range = mesh->cell_start + mesh->face_cell[f][side];
            for (int k = range[0]; k < range[1]; k++)
                if (mesh->cell_face[k] != f)
                    column[count++] = mesh->cell_face[k];
        }
        qsort(column, (size_t)count, sizeof(int), compare);
        matrix->start[f + 1] = matrix->start[f] + count;
        matrix->first[f + 1] = matrix->first[f] + mesh->dimension;
    }
    ASSERT_OK(matrix_allocate_values(matrix, &model->pool, &error));
}

static void make_hints(Model *model) {
    const int d = model->mesh->dimension, unknowns = matrix_unknowns(&model->matrix);
    model->hints = (LinearHints){d, model->mesh->face_centre, .families = d,
                                 .family_of = NEW(&model->pool, int8_t, unknowns)};
    for (int f = 0; f < d; f++)
        model->hints.family[f].degree = 1;
    for (int u = 0; u < unknowns; u++)
        model->hints.family_of[u] = (int8_t)(u % d);
}

/* Upwind along x. `leak` ties the boundary to zero: without it, constants are a null space. */
static void set_values(Model *model, double wind, double leak) {
    const Matrix *matrix = &model->matrix;
    const int d = model->mesh->dimension;
    Vector *x = model->mesh->face_centre;
    for (int f = 0; f < matrix->nodes; f++) {
        double diagonal = mesh_on_boundary(model->mesh, f) ? leak : 0;
        for (int64_t k = matrix->start[f]; k < matrix->start[f + 1]; k++) {
            const int g = matrix->column[k];
            const double coupling = g == f ? 0 : 1 + (x[g][0] < x[f][0] ? wind : 0);
            diagonal += coupling;
            for (int i = 0; i < d; i++)
                matrix->value[k * d * d + i * (d + 1)] = -coupling;
        }
        for (int i = 0; i < d; i++)
            matrix_block(matrix, f, f)[i * (d + 1)] = diagonal;
    }
    matrix_multiply(matrix, model->exact, model->b);
}

static Model *model_create(fcfv_cell_type cells, int nx, int ny, int nz) {
    Model *model = calloc(1, sizeof *model);
    model->mesh =
        generated_mesh((fcfv_grid){.cells = cells, .size = {nx, ny, nz}, .upper = {nx, ny, nz}});
    model->monitor = (Monitor){listen, model, false};
    make_pattern(model);
    make_hints(model);
    const int n = model->unknowns = matrix_unknowns(&model->matrix);
    model->weight = NEW(&model->pool, double, n);
    model->exact = NEW(&model->pool, double, n);
    model->b = NEW(&model->pool, double, n);
    model->x = NEW(&model->pool, double, n);
    Random random = {7};
    for (int i = 0; i < n; i++) {
        model->weight[i] = random_between(&random, 0.2, 5);
        model->exact[i] = sin(1e-3 * i) + random_between(&random, -0.1, 0.1);
    }
    set_values(model, 1, 1);
    return model;
}

static void model_free(Model *model) {
    linear_free(model->solver);
    fcfv_mesh_free(model->mesh);
    pool_free(&model->pool);
    free(model);
}

static fcfv_status start(Model *model, LinearOptions options) {
    linear_free(model->solver);
    model->notes[0] = '\0';
    options.monitor = &model->monitor;
    return linear_create(&model->matrix, &model->hints, &options, &model->solver, &error);
}

static fcfv_status solve(Model *model, double tolerance) {
    return linear_solve(model->solver, model->weight, model->b, model->x, tolerance, &error);
}

static double relative_residual(Model *model) {
    double *product = NEW(&model->pool, double, model->unknowns), residual = 0, right = 0;
    matrix_multiply(&model->matrix, model->x, product);
    for (int i = 0; i < model->unknowns; i++) {
        residual += pow(model->weight[i] * (model->b[i] - product[i]), 2);
        right += pow(model->weight[i] * model->b[i], 2);
    }
    return sqrt(residual / right);
}

static double largest_error(const Model *model) {
    double largest = 0;
    for (int i = 0; i < model->unknowns; i++)
        largest = fmax(largest, fabs(model->x[i] - model->exact[i]));
    return largest;
}

static LinearStatistics statistics(const Model *model) {
    return linear_statistics(model->solver);
}

static double total_bytes(const Model *model) {
    return statistics(model).bytes + (double)matrix_entries(&model->matrix) * sizeof(double);
}

static const fcfv_linear METHODS[] = {FCFV_DIRECT, FCFV_ITERATIVE};

START_TEST(every_tolerance_is_met_in_the_weighted_norm) {
    Model *model =
        _i / 4 ? model_create(FCFV_TETRAHEDRON, 6, 5, 5) : model_create(FCFV_QUAD, 40, 30, 0);
    ASSERT_OK(start(model, (LinearOptions){METHODS[_i % 2], .precision = _i / 2 % 2}));
    for (int digits = 1; digits <= 13; digits += 3) {
        ASSERT_OK(solve(model, pow(10, -digits)));
        ck_assert_double_le(relative_residual(model), pow(10, -digits));
    }
    ASSERT_OK(solve(model, 0));
    ck_assert_double_le(largest_error(model), 1e-11);
    ck_assert_str_eq(model->notes, "");
    model_free(model);
}
END_TEST

START_TEST(a_loose_tolerance_is_not_oversolved) {
    Model *model = model_create(FCFV_QUAD, 60, 60, 0);
    ASSERT_OK(start(model, (LinearOptions){.method = FCFV_ITERATIVE}));
    ASSERT_OK(solve(model, 1e-3));
    ck_assert_double_ge(relative_residual(model), 1e-4);
    model_free(model);
}
END_TEST

START_TEST(iterations_do_not_grow_with_the_mesh) {
    int iterations[2];
    for (int fine = 0; fine < 2; fine++) {
        Model *model = model_create(FCFV_QUAD, fine ? 160 : 40, fine ? 160 : 40, 0);
        set_values(model, 0, 1);
        ASSERT_OK(start(model, (LinearOptions){.method = FCFV_ITERATIVE}));
        ASSERT_OK(solve(model, 1e-6));
        iterations[fine] = statistics(model).iterations;
        model_free(model);
    }
    ck_assert_double_le(iterations[1], 1.5 * iterations[0]);
}
END_TEST

START_TEST(factors_are_kept_while_the_matrix_changes_little) {
    Model *model = model_create(FCFV_HEXAHEDRON, 10, 10, 10);
    ASSERT_OK(start(model, (LinearOptions){.method = METHODS[_i]}));
    const double wind[] = {1, 1.01, 1.02, 1000};
    for (int step = 0; step < COUNT(wind); step++) {
        set_values(model, wind[step], 1);
        ASSERT_OK(solve(model, 1e-6));
        ck_assert_double_le(relative_residual(model), 1e-6);
        ck_assert_int_eq(statistics(model).factorizations, step < 3 ? 1 : 2);
    }
    ck_assert_str_eq(model->notes, "");
    model_free(model);
}
END_TEST

START_TEST(double_precision_factors_every_time_and_goes_to_round_off) {
    Model *model = model_create(FCFV_TRIANGLE, 12, 12, 0);
    ASSERT_OK(start(model, (LinearOptions){FCFV_DIRECT, .precision = FCFV_DOUBLE}));
    for (int step = 1; step <= 2; step++) {
        ASSERT_OK(solve(model, 0.1));
        ck_assert_double_le(relative_residual(model), 1e-13);
        ck_assert_int_eq(statistics(model).factorizations, step);
    }
    model_free(model);
}
END_TEST

/* Gives each node's diagonal block the eigenvalue `small`, different for all, and nothing else. */
static void make_ill_conditioned(Model *model, double small) {
    const Matrix *matrix = &model->matrix;
    memset(matrix->value, 0, (size_t)matrix_entries(matrix) * sizeof(double));
    for (int f = 0; f < matrix->nodes; f++) {
        double *block = matrix_block(matrix, f, f);
        block[0] = block[1] = block[2] = 1;
        block[3] = 1 + small * pow(-1.02, f % 200);
    }
}

START_TEST(single_precision_gives_way_to_double) {
    Model *model = model_create(FCFV_QUAD, 20, 20, 0);
    ASSERT_OK(start(model, (LinearOptions){.method = METHODS[_i]}));
    make_ill_conditioned(model, 1e-10);
    ASSERT_OK(solve(model, 1e-4));
    ck_assert_double_le(relative_residual(model), 1e-4);
    ASSERT_CONTAINS(model->notes, _i ? "widening" : "factoring in double");
    model_free(model);
}
END_TEST

START_TEST(a_fallback_that_does_not_fit_leaves_a_working_solver) {
    Model *model = model_create(FCFV_QUAD, 20, 20, 0);
    ASSERT_OK(start(model, (LinearOptions){.method = METHODS[_i]}));
    ASSERT_OK(start(model, (LinearOptions){METHODS[_i], .memory_limit = total_bytes(model) + 1}));
    make_ill_conditioned(model, 1e-10);
    ASSERT_FAILS(solve(model, 1e-4), FCFV_NOT_CONVERGED, "stalled");
    ck_assert_double_le(relative_residual(model), 1);
    memset(model->matrix.value, 0, (size_t)matrix_entries(&model->matrix) * sizeof(double));
    set_values(model, 1, 1);
    ASSERT_OK(solve(model, 1e-12));
    ck_assert_double_le(largest_error(model), 1e-9);
    model_free(model);
}
END_TEST

START_TEST(a_system_with_no_solution_is_reported) {
    Model *model = model_create(FCFV_QUAD, 16, 16, 0);
    set_values(model, 0, 0);
    for (int i = 0; i < model->unknowns; i++)
        model->b[i] = 1;
    ASSERT_OK(start(model, (LinearOptions){.method = METHODS[_i]}));
    ASSERT_FAILS(solve(model, 1e-6), FCFV_SINGULAR, "the matrix is singular");
    ck_assert_double_le(relative_residual(model), 1);
    model_free(model);
}
END_TEST

START_TEST(values_that_are_not_finite_are_reported_and_never_returned) {
    Model *model = model_create(FCFV_QUAD, 16, 16, 0);
    ASSERT_OK(start(model, (LinearOptions){.method = METHODS[_i % 2]}));
    ASSERT_OK(solve(model, 1e-6));
    (_i / 2 ? model->b : model->matrix.value)[40] = NAN;
    ASSERT_FAILS(solve(model, 1e-6), FCFV_SINGULAR, "finite");
    int not_finite = 0;
    for (int i = 0; i < model->unknowns; i++)
        not_finite += !isfinite(model->x[i]);
    ck_assert_int_eq(not_finite, 0);
    model_free(model);
}
END_TEST

START_TEST(a_zero_right_hand_side_needs_no_factors) {
    Model *model = model_create(FCFV_QUAD, 4, 4, 0);
    ASSERT_OK(start(model, (LinearOptions){0}));
    memset(model->b, 0, (size_t)model->unknowns * sizeof(double));
    model->x[3] = 1;
    ASSERT_OK(solve(model, 1e-6));
    ck_assert_double_eq(model->x[3], 0);
    ck_assert_int_eq(statistics(model).factorizations, 0);
    model_free(model);
}
END_TEST

START_TEST(results_do_not_depend_on_the_threads) {
    Model *model = model_create(FCFV_HEXAHEDRON, 16, 14, 12);
    const int threads[] = {1, 2, 5}, saved = omp_get_max_threads();
    const size_t bytes = (size_t)model->unknowns * sizeof(double);
    double *first = NEW(&model->pool, double, model->unknowns);
    for (int t = 0; t < COUNT(threads); t++) {
        omp_set_num_threads(2);
        ASSERT_OK(start(model, (LinearOptions){.method = METHODS[_i]}));
        ASSERT_OK(solve(model, 0.5));
        omp_set_num_threads(threads[t]);
        ASSERT_OK(solve(model, 1e-8));
        if (t == 0)
            memcpy(first, model->x, bytes);
        ck_assert_int_eq(memcmp(first, model->x, bytes), 0);
    }
    omp_set_num_threads(saved);
    model_free(model);
}
END_TEST

START_TEST(auto_goes_by_the_size_of_the_separators) {
    const struct {
        fcfv_cell_type cells;
        int size[3];
        fcfv_linear expected;
    } cases[] = {{FCFV_QUAD, {150, 150, 0}, FCFV_DIRECT},
                 {FCFV_HEXAHEDRON, {6, 6, 6}, FCFV_DIRECT},
                 {FCFV_HEXAHEDRON, {1000, 4, 4}, FCFV_DIRECT},
                 {FCFV_HEXAHEDRON, {32, 32, 32}, FCFV_ITERATIVE}};
    const int *size = cases[_i].size;
    Model *model = model_create(cases[_i].cells, size[0], size[1], size[2]);
    ASSERT_OK(start(model, (LinearOptions){.method = FCFV_AUTO}));
    ck_assert_int_eq(statistics(model).method, cases[_i].expected);
    ASSERT_CONTAINS(model->notes, "predicted to be faster");
    model_free(model);
}
END_TEST

START_TEST(auto_takes_what_fits_and_else_gives_the_estimate) {
    Model *model = model_create(FCFV_HEXAHEDRON, 9, 9, 9);
    ASSERT_OK(start(model, (LinearOptions){.method = FCFV_AUTO}));
    ck_assert_int_eq(statistics(model).method, FCFV_DIRECT);
    const double direct = total_bytes(model);
    ASSERT_FAILS(start(model, (LinearOptions){FCFV_DIRECT, .memory_limit = 0.9 * direct}),
                 FCFV_NO_MEMORY, "linear = iterative");
    ASSERT_OK(start(model, (LinearOptions){.memory_limit = direct - 1}));
    ck_assert_int_eq(statistics(model).method, FCFV_ITERATIVE);
    ASSERT_CONTAINS(model->notes, "the direct one would need");
    char estimate[64];
    const double iterative = total_bytes(model);
    snprintf(estimate, sizeof estimate, "about %.3g GB", iterative / 1e9);
    ASSERT_FAILS(start(model, (LinearOptions){.memory_limit = iterative - 1}), FCFV_NO_MEMORY,
                 estimate);
    ASSERT_FAILS(start(model, (LinearOptions){.memory_limit = 1}), FCFV_NO_MEMORY, "roughly");
    model_free(model);
}
END_TEST

START_TEST(cancelling_stops_the_work_and_spoils_nothing) {
    Model *model = model_create(FCFV_QUAD, 30, 30, 0);
    ASSERT_OK(start(model, (LinearOptions){.method = METHODS[_i]}));
    for (int factored = 0; factored < 2; factored++) {
        const int before = statistics(model).iterations;
        model->events_to_cancel = 1;
        model->monitor.cancelled = factored;
        ck_assert_int_eq(solve(model, 1e-12), FCFV_CANCELLED);
        ck_assert_int_eq(statistics(model).iterations, before + factored);
        model->events_to_cancel = 0;
        model->monitor.cancelled = false;
        ASSERT_OK(solve(model, 1e-12));
    }
    model_free(model);
}
END_TEST

static fcfv_status attempt(Model *model, bool *gave_up) {
    return linear_attempt(model->solver, model->weight, model->b, model->x, 1e-8, gave_up, &error);
}

/* A shift into the spectrum, as in Helmholtz's equation. */
static void make_indefinite(Model *model) {
    set_values(model, 0, 1);
    for (int f = 0; f < model->matrix.nodes; f++)
        for (int i = 0; i < 3; i++)
            matrix_block(&model->matrix, f, f)[4 * i] -= 2.3;
}

START_TEST(auto_goes_direct_when_schwarz_stalls) {
    Model *model = model_create(FCFV_HEXAHEDRON, 20, 20, 20);
    ASSERT_OK(start(model, (LinearOptions){.single_system = true}));
    ck_assert_int_eq(statistics(model).method, FCFV_ITERATIVE);
    make_indefinite(model);
    bool gave_up = false;
    ASSERT_OK(attempt(model, &gave_up));
    ck_assert(!gave_up);
    ck_assert_double_le(relative_residual(model), 1e-8);
    ck_assert_int_eq(statistics(model).method, FCFV_DIRECT);
    ASSERT_CONTAINS(model->notes, "changing to the direct one");
    model_free(model);
}
END_TEST

START_TEST(an_attempt_gives_up_only_on_a_hopeless_matrix_with_no_cheap_lu) {
    Model *model = model_create(FCFV_HEXAHEDRON, 20, 20, 20);
    ASSERT_OK(start(model, (LinearOptions){.method = FCFV_DIRECT, .single_system = true}));
    const double short_of_lu = total_bytes(model) - 1;
    ASSERT_OK(start(model, (LinearOptions){.single_system = true, .memory_limit = short_of_lu}));
    bool gave_up = false;
    ASSERT_OK(attempt(model, &gave_up));
    ck_assert(!gave_up);
    make_indefinite(model);
    ASSERT_FAILS(attempt(model, &gave_up), FCFV_NOT_CONVERGED, "less than a digit");
    ck_assert(gave_up);
    ASSERT_CONTAINS(model->notes, "widening");
    model_free(model);
}
END_TEST

static fcfv_status start_and_solve(void *context) {
    Model *model = context;
    fcfv_status status = start(model, (LinearOptions){.method = FCFV_ITERATIVE});
    if (status == FCFV_OK)
        status = solve(model, 1e-6);
    linear_free(model->solver);
    model->solver = NULL;
    return status;
}

START_TEST(every_allocation_may_fail) {
    Model *model = model_create(FCFV_QUAD, 14, 14, 0);
    fail_each_allocation(start_and_solve, model);
    model_free(model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_tolerance_is_met_in_the_weighted_norm, 0, 8);
    tcase_add_test(tests, a_loose_tolerance_is_not_oversolved);
    tcase_add_test(tests, iterations_do_not_grow_with_the_mesh);
    tcase_add_loop_test(tests, factors_are_kept_while_the_matrix_changes_little, 0, 2);
    tcase_add_test(tests, double_precision_factors_every_time_and_goes_to_round_off);
    tcase_add_loop_test(tests, single_precision_gives_way_to_double, 0, 2);
    tcase_add_loop_test(tests, a_fallback_that_does_not_fit_leaves_a_working_solver, 0, 2);
    tcase_add_loop_test(tests, a_system_with_no_solution_is_reported, 0, 2);
    tcase_add_loop_test(tests, values_that_are_not_finite_are_reported_and_never_returned, 0, 4);
    tcase_add_test(tests, a_zero_right_hand_side_needs_no_factors);
    tcase_add_loop_test(tests, results_do_not_depend_on_the_threads, 0, 2);
    tcase_add_loop_test(tests, auto_goes_by_the_size_of_the_separators, 0, 4);
    tcase_add_test(tests, auto_takes_what_fits_and_else_gives_the_estimate);
    tcase_add_test(tests, auto_goes_direct_when_schwarz_stalls);
    tcase_add_test(tests, an_attempt_gives_up_only_on_a_hopeless_matrix_with_no_cheap_lu);
    tcase_add_loop_test(tests, cancelling_stops_the_work_and_spoils_nothing, 0, 2);
    tcase_add_test(tests, every_allocation_may_fail);
}
