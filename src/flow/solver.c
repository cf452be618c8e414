/* The life of a solver: create, set up, solve, free. */
#include <omp.h>
#include <string.h>

#include "base/clock.h"
#include "base/format.h"
#include "flow/state.h"

/* Few flows are still steady and laminar beyond this; the lid-driven cavity is one of the last. */
static const double LAMINAR_REYNOLDS = 8000;

const char *fcfv_version(void) {
    return FCFV_VERSION;
}

void fcfv_set_threads(int threads) {
    omp_set_num_threads(MAX(threads, 1));
}

fcfv_status fcfv_solver_create(const fcfv_mesh *mesh, fcfv_solver **solver, fcfv_error *error) {
    Pool pool = {0};
    *solver = NEW(&pool, Solver, 1);
    TRY(pool_check(&pool, error));
    **solver = (Solver){.pool = pool, .mesh = mesh};
    const fcfv_status status = find_warped_cells(*solver, error);
    if (status != FCFV_OK) {
        fcfv_solver_free(*solver);
        *solver = NULL;
    }
    return status;
}

static void drop_system(Solver *solver) {
    linear_free(solver->linear);
    pool_free(&solver->layout.pool);
    solver->layout = (Layout){0};
    solver->linear = NULL;
    solver->linear_before = (LinearStatistics){0};
    solver->x = solver->weight = NULL;
    solver->has_guess = false;
    solver->solved_viscosity = 0;
}

void fcfv_solver_free(fcfv_solver *solver) {
    if (!solver)
        return;
    drop_system(solver);
    pool_free(&solver->data.pool);
    pool_free(&solver->pool);
}

static void locate_nodes(const Solver *solver, Vector *position) {
    const Mesh *mesh = solver->mesh;
    const Layout *layout = &solver->layout;
    for (int f = 0; f < mesh->faces; f++)
        if (layout->face_node[f] >= 0)
            subtract(mesh->face_centre[f], mesh->lower, position[layout->face_node[f]]);
    for (int c = 0; layout->cell_node && c < mesh->cells; c++)
        subtract(mesh->cell_centre[c], mesh->lower, position[layout->cell_node[c]]);
    for (int i = 0; i < layout->matrix.nodes; i++)
        set_scaled(position[i], 1 / solver->scales.length, position[i]);
}

static fcfv_status build_system(Solver *solver, fcfv_error *error) {
    Layout *layout = &solver->layout;
    TRY(layout_build(solver->mesh, &solver->data, has_cell_pressure(&solver->model), layout,
                     error));
    solver->x = NEW(&layout->pool, double, matrix_unknowns(&layout->matrix));
    solver->weight = NEW(&layout->pool, double, matrix_unknowns(&layout->matrix));
    const int d = solver->mesh->dimension;
    LinearHints hints = {d, NEW(&layout->pool, Vector, layout->matrix.nodes), .families = d + 1,
                         .family_of = NEW(&layout->pool, int8_t, matrix_unknowns(&layout->matrix))};
    TRY(pool_check(&layout->pool, error));
    locate_nodes(solver, hints.position);
    for (int f = 0; f <= d; f++)
        hints.family[f] = (Family){.degree = f < d, .constrains = f == d};
    for (int i = 0, u = 0; i < layout->matrix.nodes; i++)
        for (int k = 0; k < node_size(&layout->matrix, i); k++)
            hints.family_of[u++] = (int8_t)(k < node_velocities(layout, i, d) ? k : d);
    const LinearOptions options = {.method = solver->problem.linear,
                                   .precision = solver->problem.precision,
                                   .single_system = solver->problem.equations == FCFV_STOKES,
                                   .monitor = &solver->monitor,
                                   .caller_vectors = 5 /* Newton's */};
    TRY(linear_create(&layout->matrix, &hints, &options, &solver->linear, error));
    pool_release(&layout->pool, hints.position);
    pool_release(&layout->pool, hints.family_of);
    return FCFV_OK;
}

/* Whether the unknowns, the pattern and its analysis also serve a new problem. */
static bool system_fits(const Solver *solver, const fcfv_problem *problem, const FlowData *data) {
    return solver->linear && solver->problem.linear == problem->linear &&
           solver->problem.precision == problem->precision &&
           has_cell_pressure(&solver->model) == (problem->scheme != FCFV_HYBRID) &&
           memcmp(solver->data.kind, data->kind, (size_t)solver->mesh->faces) == 0;
}

/* Takes over `data`, and leaves the old data there to be freed. */
static void adopt_problem(Solver *solver, const fcfv_problem *problem, FlowData *data,
                          const Scales *scales) {
    const FlowData old = solver->data;
    solver->data = *data;
    *data = old;
    solver->problem = *problem;
    solver->problem.conditions = NULL;
    solver->problem.condition_count = 0;
    solver->problem.body_force = (fcfv_data){0};
    solver->scales = *scales;
    solver->model = scaled_model(solver->mesh, problem, scales);
    solver->summary = (fcfv_summary){.length = scales->length,
                                     .velocity = scales->velocity,
                                     .reynolds = scales->velocity * scales->length /
                                                 problem->kinematic_viscosity};
    format_text(solver->reason, sizeof solver->reason, "not solved yet");
}

static void warn_of_turbulence(Solver *solver) {
    const Mesh *mesh = solver->mesh;
    if (solver->model.inertia > 0 && solver->scales.natural_reynolds > LAMINAR_REYNOLDS)
        monitor_say(
            &solver->monitor, FCFV_EVENT_WARNING,
            "steady laminar flow is unlikely at a Reynolds number of about %.3g; the domain "
            "is %.4g across: check the mesh's units and scale, and the viscosity",
            solver->scales.natural_reynolds, distance(mesh->lower, mesh->upper));
}

static fcfv_status set_up(Solver *solver, const fcfv_problem *problem, FlowData *data,
                          Pool *scratch, fcfv_error *error) {
    Scales scales;
    TRY(check_problem(problem, error));
    TRY(data_sample(solver->mesh, problem, &solver->monitor, data, error));
    TRY(find_scales(solver->mesh, problem, data, &scales, error));

    FlowState state = {0};
    if (solver->has_guess) {
        TRY(state_allocate(solver->mesh, scratch, &state, error));
        state_export(solver, &state);
    }
    if (!system_fits(solver, problem, data))
        drop_system(solver);
    adopt_problem(solver, problem, data, &scales);
    warn_of_turbulence(solver);
    if (solver->linear)
        solver->linear_before = linear_statistics(solver->linear);
    else
        TRY(build_system(solver, error));
    find_weights(solver);
    if (state.face_velocity)
        state_import(solver, &state);
    return monitor_check(&solver->monitor, error);
}

fcfv_status fcfv_solver_setup(fcfv_solver *solver, const fcfv_problem *problem, fcfv_error *error) {
    const double started = clock_seconds();
    FlowData data = {0};
    Pool scratch = {0};
    solver->monitor =
        (Monitor){.callback = problem->progress, .context = problem->progress_context};
    const fcfv_status status = set_up(solver, problem, &data, &scratch, error);
    pool_free(&scratch);
    pool_free(&data.pool);
    if (!solver->linear)
        drop_system(solver);
    solver->summary.analyse_seconds = clock_seconds() - started;
    return status;
}

fcfv_status fcfv_solve(fcfv_solver *solver, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    fcfv_error cause = {""};
    solver->monitor.cancelled = false;
    solver->pool.refused = 0;
    solver->summary.iterations = 0;
    const fcfv_status status = solve_nonlinear(solver, &cause);
    if (status == FCFV_SINGULAR)
        format_text(solver->reason, sizeof solver->reason,
                    "%s; check that a wall or a given velocity holds each part of the fluid",
                    cause.message);
    else if (status != FCFV_OK)
        format_text(solver->reason, sizeof solver->reason, "%s", cause.message);
    TRY(review_solution(solver, error));
    return status == FCFV_OK ? FCFV_OK : FAIL(error, status, "%s", solver->reason);
}
