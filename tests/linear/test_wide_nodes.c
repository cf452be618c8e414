/* The linear solvers on nodes of many unknowns, and what they make of their hints. */
#include <lapacke.h>
#include <limits.h>
#include <omp.h>

#include "linear/gmres.h"
#include "linear/linear.h"
#include "linear/schwarz/schwarz.h"
#include "support/meshes.h"
#include "support/patterns.h"
#include "support/support.h"
#include "support/systems.h"

/* A face has three components of six modes each, of which the first is the mean. */
enum { MODES = 6, FACE_SIZE = 3 * MODES, MULTIPLIER = 3 };

typedef struct {
    Pool pool;
    Random random;
    Mesh *mesh;
    Matrix matrix;
    LinearHints hints;
    int unknowns;
    double *weight, *b, *x;
} Model;

static fcfv_error error;
static const fcfv_linear METHODS[] = {FCFV_DIRECT, FCFV_ITERATIVE};

/* Two by two cubes across, of six tetrahedra each. */
static Model duct(int length, Pressures multipliers) {
    Model model = {.random = {length}};
    model.mesh = generated_mesh(
        (fcfv_grid){.cells = FCFV_TETRAHEDRON, .size = {length, 2, 2}, .upper = {length, 2, 2}});
    model.matrix = pattern_of_mesh(&model.pool, model.mesh, FACE_SIZE, multipliers);
    model.hints = (LinearHints){3, .position = NEW(&model.pool, Vector, model.matrix.nodes)};
    memcpy(model.hints.position, model.mesh->face_centre, model.mesh->faces * sizeof(Vector));
    if (multipliers)
        memcpy(model.hints.position + model.mesh->faces, model.mesh->cell_centre,
               model.mesh->cells * sizeof(Vector));
    return model;
}

static void add_vectors(Model *model) {
    model->unknowns = matrix_unknowns(&model->matrix);
    model->hints.family_of = NEW(&model->pool, int8_t, model->unknowns);
    memset(model->hints.family_of, NO_FAMILY, model->unknowns);
    model->b = system_vector(&model->pool, &model->random, model->unknowns);
    model->x = NEW(&model->pool, double, model->unknowns);
    model->weight = NEW(&model->pool, double, model->unknowns);
    for (int u = 0; u < model->unknowns; u++)
        model->weight[u] = 1;
}

static void model_free(Model *model) {
    fcfv_mesh_free(model->mesh);
    pool_free(&model->pool);
}

/* Diffusion between two faces, which mixes all their modes unsymmetrically, and leaves constants
 * alone. */
static void couple_faces(Model *model, int f, int g) {
    double *own = matrix_block(&model->matrix, f, f), *other = matrix_block(&model->matrix, f, g);
    for (int c = 0; c < FACE_SIZE; c++)
        for (int r = 0; r < FACE_SIZE; r++) {
            const double coupling = (r == c) + random_between(&model->random, -0.05, 0.05);
            own[c * FACE_SIZE + r] += coupling;
            other[c * FACE_SIZE + r] -= coupling;
        }
}

/* The cell's constraint is that the fluxes of its faces' means sum to zero. */
static void couple_to_cell(Model *model, int f, int cell_node) {
    const Mesh *mesh = model->mesh;
    const double sign = mesh->face_cell[f][0] == cell_node - mesh->faces ? 1 : -1;
    for (int k = 0; k < 3; k++)
        matrix_block(&model->matrix, f, cell_node)[k * MODES] =
            matrix_block(&model->matrix, cell_node, f)[k * MODES] = sign * mesh->face_normal[f][k];
}

/* A saddle-point system. Higher modes, and every mode on the boundary, are tied to zero. Only the
 * means and the multipliers are in the coarse space. */
static Model saddle_model(int length) {
    Model model = duct(length, CLOSED_DOMAIN);
    const Matrix *matrix = &model.matrix;
    const int faces = model.mesh->faces;
    add_vectors(&model);
    for (int f = 0; f < faces; f++) {
        for (int64_t k = matrix->start[f]; k < matrix->start[f + 1]; k++)
            if (matrix->column[k] != f)
                (matrix->column[k] < faces ? couple_faces : couple_to_cell)(&model, f,
                                                                            matrix->column[k]);
        for (int r = 0; r < FACE_SIZE; r++)
            matrix_block(matrix, f, f)[r * (FACE_SIZE + 1)] +=
                r % MODES || mesh_on_boundary(model.mesh, f) ? 6 : 0;
        for (int k = 0; k < 3; k++)
            model.hints.family_of[f * FACE_SIZE + k * MODES] = (int8_t)k;
    }
    /* The first multiplier fixes the level of the others. */
    matrix->constraint[faces] = false;
    *matrix_block(matrix, faces, faces) = -1;
    memset(model.hints.family_of + matrix->first[faces], MULTIPLIER, model.mesh->cells);
    model.hints.families = 4;
    for (int f = 0; f < model.hints.families; f++)
        model.hints.family[f] = (Family){.degree = f != MULTIPLIER, .constrains = f == MULTIPLIER};
    return model;
}

/* |b - A x| / |b|, without the product that the solver uses. */
static double true_residual(const Model *model) {
    const Matrix *matrix = &model->matrix;
    double residual = 0, size = 0;
    for (int i = 0; i < matrix->nodes; i++)
        for (int r = matrix->first[i]; r < matrix->first[i + 1]; r++) {
            const double *value = matrix->value + matrix->offset[i] + r - matrix->first[i];
            double left = model->b[r];
            for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
                const int *first = matrix->first + matrix->column[k];
                for (int c = 0; c < first[1] - first[0]; c++)
                    left -= value[c * node_size(matrix, i)] * model->x[first[0] + c];
                value += (first[1] - first[0]) * node_size(matrix, i);
            }
            residual += left * left;
            size += model->b[r] * model->b[r];
        }
    return sqrt(residual / size);
}

/* Returns the iterations. The first factors must be enough, with no fallback. */
static int solve(Model *model, fcfv_linear method, double tolerance) {
    LinearHints hints = model->hints;
    hints.family_of =
        memcpy(NEW(&model->pool, int8_t, model->unknowns), hints.family_of, model->unknowns);
    LinearSolver *solver;
    ASSERT_OK(
        linear_create(&model->matrix, &hints, &(LinearOptions){.method = method}, &solver, &error));
    /* The solver must have its own copy. */
    memset(hints.family_of, NO_FAMILY, model->unknowns);
    memset(&hints, 0, sizeof hints);
    ASSERT_OK(linear_solve(solver, model->weight, model->b, model->x, tolerance, &error));
    const LinearStatistics statistics = linear_statistics(solver);
    linear_free(solver);
    ck_assert_int_eq(statistics.method, method);
    ck_assert_int_eq(statistics.factorizations, 1);
    ck_assert_double_le(true_residual(model), tolerance);
    return statistics.iterations;
}

START_TEST(eighteen_unknowns_agree_with_lapack) {
    Model model = saddle_model(1);
    const int n = model.unknowns;
    solve(&model, METHODS[_i], 1e-12);
    ck_assert_int_eq(LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, 1,
                                        system_dense(&model.pool, &model.matrix), n,
                                        NEW(&model.pool, lapack_int, n), model.b, n),
                     0);
    for (int u = 0; u < n; u++)
        ck_assert_double_eq_tol(model.x[u], model.b[u], 1e-9);
    model_free(&model);
}
END_TEST

START_TEST(eighteen_unknowns_are_solved_on_several_parts) {
    Model model = saddle_model(20);
    ck_assert_int_le(solve(&model, METHODS[_i], 1e-10), _i ? 30 : 5);
    model_free(&model);
}
END_TEST

/* Small parts, so that a small mesh has many. */
static int schwarz_iterations(Model *model) {
    enum { RESTART = 100 };
    const SchwarzShape shape = {.part_elements = 24, .precision = LU_SINGLE};
    Schwarz schwarz = {0};
    Gmres gmres = {0};
    ASSERT_OK(schwarz_create(&schwarz, &model->matrix, &model->hints, shape, NULL, &error));
    ASSERT_OK(schwarz_factor(&schwarz, NULL, &error));
    ASSERT_OK(gmres_create(&gmres, model->unknowns, RESTART, false, &error));
    System system = {&model->matrix, model->weight, model->b, .x = model->x};
    gmres_start(&gmres, &system, 1e-6);
    gmres_improve(&gmres, &system, (Preconditioner){schwarz_apply, &schwarz}, 10 * RESTART);
    ck_assert_double_le(true_residual(model), 1e-6);
    gmres_free(&gmres);
    schwarz_free(&schwarz);
    return system.iterations;
}

START_TEST(a_coarse_level_on_the_means_halves_the_iterations) {
    Model model = saddle_model(56);
    const int two_levels = schwarz_iterations(&model);
    model.hints.families = 0;
    memset(model.hints.family_of, NO_FAMILY, model.unknowns);
    const int one_level = schwarz_iterations(&model);
    ck_assert_int_le(2 * two_levels, one_level);
    model_free(&model);
}
END_TEST

/* Diagonally dominant, with nodes of every size and parts of the most coarse unknowns. The last
 * family is on one node alone, so its coarse vectors are not independent. */
static Model random_model(void) {
    Model model = duct(12, NO_PRESSURES);
    Matrix *matrix = &model.matrix;
    for (int i = 0; i < matrix->nodes; i++)
        matrix->first[i + 1] = matrix->first[i] + 1 + random_below(&model.random, MAX_NODE_SIZE);
    ASSERT_OK(matrix_allocate_values(matrix, &model.pool, &error));
    matrix->value = system_vector(&model.pool, &model.random, (int)matrix_entries(matrix));
    for (int i = 0; i < matrix->nodes; i++)
        for (int r = 0; r < node_size(matrix, i); r++)
            matrix_block(matrix, i, i)[r * (node_size(matrix, i) + 1)] = 20;
    add_vectors(&model);
    model.hints.families = MAX_FAMILIES;
    for (int f = 0; f < MAX_FAMILIES; f++)
        model.hints.family[f] = (Family){.degree = 1, .constrains = f == 5};
    for (int u = 0; u < model.unknowns; u++)
        model.hints.family_of[u] = (int8_t)(random_below(&model.random, MAX_FAMILIES) - 1);
    model.hints.family_of[model.unknowns / 2] = MAX_FAMILIES - 1;
    return model;
}

START_TEST(nodes_of_every_size_give_the_same_bits_on_any_threads) {
    Model model = random_model();
    const size_t bytes = model.unknowns * sizeof(double);
    const int saved = omp_get_max_threads();
    omp_set_num_threads(1);
    ck_assert_int_le(solve(&model, METHODS[_i], 1e-10), 30);
    const double *first = memcpy(NEW(&model.pool, double, model.unknowns), model.x, bytes);
    omp_set_num_threads(3);
    solve(&model, METHODS[_i], 1e-10);
    ck_assert_int_eq(memcmp(first, model.x, bytes), 0);
    omp_set_num_threads(saved);
    model_free(&model);
}
END_TEST

static fcfv_status create(const Model *model, LinearHints hints, int caller_vectors) {
    LinearSolver *solver;
    const LinearOptions options = {.method = FCFV_ITERATIVE, .caller_vectors = caller_vectors};
    const fcfv_status status = linear_create(&model->matrix, &hints, &options, &solver, &error);
    linear_free(solver);
    return status;
}

START_TEST(hints_and_nodes_out_of_range_are_refused) {
    Model model = saddle_model(1);
    LinearHints hints = model.hints;
    hints.families = MAX_FAMILIES + 1;
    ASSERT_FAILS(create(&model, hints, 0), FCFV_BAD_INPUT, "at most 64 coarse unknowns");
    hints.families = 3;
    ASSERT_FAILS(create(&model, hints, 0), FCFV_BAD_INPUT, "is in family 3");
    hints.family[1].degree = 2;
    ASSERT_FAILS(create(&model, hints, 0), FCFV_BAD_INPUT, "family 1 asks for");
    hints.dimension = 4;
    ASSERT_FAILS(create(&model, hints, 0), FCFV_BAD_INPUT, "2 or 3 dimensions");
    model.hints.family_of[7] = -2;
    ASSERT_FAILS(create(&model, model.hints, 0), FCFV_BAD_INPUT, "unknown 7 is in family -2");
    model.matrix.first[1] = MAX_NODE_SIZE + 1;
    ASSERT_FAILS(create(&model, model.hints, 0), FCFV_BAD_INPUT, "node 0 of the matrix has 65");
    model.matrix.first[1] = 0;
    ASSERT_FAILS(create(&model, model.hints, 0), FCFV_BAD_INPUT, "node 0 of the matrix has 0");
    model_free(&model);
}
END_TEST

static bool count_widenings(void *count, const fcfv_event *event) {
    *(int *)count += event->kind == FCFV_EVENT_NOTE && strstr(event->text, "widening");
    return true;
}

/* A shift of the diagonal makes waves that are shorter than a part. */
START_TEST(a_stall_on_modes_leads_to_wider_subdomains) {
    static const uint8_t DEGREE[MODES] = {0, 1, 1, 2, 2, 2};
    Model model = saddle_model(6);
    model.hints.degree_of = NEW(&model.pool, uint8_t, model.unknowns);
    model.hints.slope = pool_allocate(&model.pool, model.unknowns, sizeof *model.hints.slope);
    for (int u = 0; u < model.mesh->faces * FACE_SIZE; u++) {
        const int f = u / FACE_SIZE;
        model.hints.degree_of[u] = DEGREE[u % MODES];
        matrix_block(&model.matrix, f, f)[u % FACE_SIZE * (FACE_SIZE + 1)] -= 10;
    }
    int widenings = 0;
    Monitor monitor = {.callback = count_widenings, .context = &widenings};
    const LinearOptions options = {.method = FCFV_ITERATIVE, .monitor = &monitor};
    LinearSolver *solver;
    ASSERT_OK(linear_create(&model.matrix, &model.hints, &options, &solver, &error));
    ASSERT_OK(linear_solve(solver, model.weight, model.b, model.x, 1e-8, &error));
    ck_assert_int_ge(widenings, 1);
    ck_assert_double_le(true_residual(&model), 1e-8);
    linear_free(solver);
    model_free(&model);
}
END_TEST

START_TEST(modes_that_make_no_sense_are_refused) {
    Model model = saddle_model(1);
    LinearHints hints = model.hints;
    hints.degree_of = NEW(&model.pool, uint8_t, model.unknowns);
    ASSERT_FAILS(create(&model, hints, 0), FCFV_BAD_INPUT, "their degrees and their slopes");
    hints.slope = pool_allocate(&model.pool, model.unknowns, sizeof *hints.slope);
    ASSERT_OK(create(&model, hints, 0));
    hints.degree_of[MODES] = 2;
    ASSERT_FAILS(create(&model, hints, 0), FCFV_BAD_INPUT, "unknown 6 is a mode of degree 2");
    memset(hints.degree_of, 1, FACE_SIZE);
    ASSERT_FAILS(create(&model, hints, 0), FCFV_BAD_INPUT, "node 0 has no mode of degree 0");
    model_free(&model);
}
END_TEST

START_TEST(room_is_left_for_the_vectors_of_the_caller) {
    Model model = saddle_model(1);
    ASSERT_OK(create(&model, model.hints, 5));
    ASSERT_FAILS(create(&model, model.hints, INT_MAX), FCFV_NO_MEMORY, "out of memory");
    model_free(&model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, eighteen_unknowns_agree_with_lapack, 0, 2);
    tcase_add_loop_test(tests, eighteen_unknowns_are_solved_on_several_parts, 0, 2);
    tcase_add_test(tests, a_coarse_level_on_the_means_halves_the_iterations);
    tcase_add_loop_test(tests, nodes_of_every_size_give_the_same_bits_on_any_threads, 0, 2);
    tcase_add_test(tests, hints_and_nodes_out_of_range_are_refused);
    tcase_add_test(tests, a_stall_on_modes_leads_to_wider_subdomains);
    tcase_add_test(tests, modes_that_make_no_sense_are_refused);
    tcase_add_test(tests, room_is_left_for_the_vectors_of_the_caller);
}
