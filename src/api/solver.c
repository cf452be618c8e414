/* The life of a solver: create, set up, free. */
#include "api/solver.h"

#include <omp.h>

#include "api/transport.h"
#include "base/clock.h"
#include "base/format.h"
#include "problem/periodic.h"
#include "problem/scales.h"
#include "results/scalars.h"
#include "system/snapshot.h"

/* Few flows are still steady and laminar beyond this; the lid-driven cavity is one of the last. */
static const double LAMINAR_REYNOLDS = 8000;

const char *fcfv_version(void) {
    return FCFV_VERSION;
}

void fcfv_set_threads(int threads) {
    omp_set_num_threads(MAX(threads, 1));
}

const char *const *fcfv_scheme_names(void) {
    return scheme_names();
}

bool fcfv_scheme_uses(fcfv_scheme scheme, const char *setting) {
    return scheme_uses(scheme, setting);
}

fcfv_status fcfv_solver_create(const fcfv_mesh *mesh, fcfv_solver **solver, fcfv_error *error) {
    Pool pool = {0};
    *solver = NEW(&pool, Solver, 1);
    TRY(pool_check(&pool, error));
    **solver = (Solver){.pool = pool, .mesh = mesh, .resolution = default_resolution()};
    return FCFV_OK;
}

void fcfv_solver_set_threads(fcfv_solver *solver, int threads) {
    solver->threads = threads;
}

void fcfv_solver_free(fcfv_solver *solver) {
    if (!solver)
        return;
    estimate_free(&solver->estimate);
    system_free(&solver->system);
    unsteady_free(solver->unsteady);
    schedule_free(&solver->time.schedule);
    pool_free(&solver->scalars.pool);
    pool_free(&solver->materials.zones);
    pool_free(&solver->history.pool);
    pool_free(&solver->data.pool);
    pool_free(&solver->pool);
}

void forget_estimate(Solver *solver) {
    estimate_free(&solver->estimate);
    solver->system.error_share = NULL;
    solver->runs = 0;
    solver->met = false;
}

void mark_unsolved(Solver *solver) {
    solver->summary.converged = false;
    format_text(solver->reason, sizeof solver->reason, "not solved yet");
    solver->system.on.source = (Source){0};
    if (solver->unsteady)
        solver->unsteady->stepper.march.levels = 0;
}

/* Takes over `data`, and leaves the old data there to be freed. */
static void adopt_problem(Solver *solver, const fcfv_problem *problem, FlowData *data,
                          const Scales *scales) {
    forget_estimate(solver);
    const FlowData old = solver->data;
    solver->data = *data;
    *data = old;
    solver->problem = *problem;
    solver->problem.conditions = NULL;
    solver->problem.condition_count = 0;
    solver->problem.body_force = (fcfv_data){0};
    solver->summary = (fcfv_summary){
        .length = scales->length, .velocity = scales->velocity, .reynolds = scales->reynolds};
    solver->history.steps = 0;
    mark_unsolved(solver);
}

static void adopt_unsteady(Solver *solver, Unsteady *unsteady) {
    unsteady_free(solver->unsteady);
    solver->unsteady = unsteady;
    if (unsteady)
        unsteady->schedule.data = &solver->data;
}

static void warn_of_turbulence(const Discretisation *on, Monitor *monitor) {
    if (on->model.inertia > 0 && on->scales.natural_reynolds > LAMINAR_REYNOLDS)
        monitor_say(
            monitor, FCFV_EVENT_WARNING,
            "steady laminar flow is unlikely at a Reynolds number of about %.3g; the domain "
            "is %.4g across: check the mesh's units and scale, and the viscosity",
            on->scales.natural_reynolds, distance(on->mesh->lower, on->mesh->upper));
}

LinearOptions linear_options(Solver *solver) {
    return (LinearOptions){.method = solver->problem.linear,
                           .precision = solver->problem.precision,
                           .single_system = solver->problem.equations == FCFV_STOKES &&
                                            !solver->unsteady &&
                                            !materials_are_nonlinear(&solver->data.materials),
                           .monitor = &solver->monitor,
                           .caller_vectors = NEWTON_VECTORS};
}

static fcfv_status sample_steady_scalars(const Solver *solver, const fcfv_problem *problem,
                                         FlowData *data, fcfv_error *error) {
    Pool scratch = {0};
    ScalarPlan plan = {solver->mesh, problem, .list = &solver->scalars};
    const fcfv_status status = scalars_sample(&plan, 0, &scratch, data, error);
    pool_free(&scratch);
    return status;
}

static fcfv_status sample_problem(Solver *solver, const fcfv_problem *problem, Unsteady *unsteady,
                                  const Resolution *resolution, FlowData *data, Scales *scales,
                                  fcfv_error *error) {
    if (unsteady) {
        unsteady->schedule.scalars.list = &solver->scalars;
        return schedule_sample(&unsteady->schedule, solver->mesh, problem, resolution,
                               &solver->monitor, data, scales, error);
    }
    TRY(data_sample(solver->mesh, problem, resolution, &solver->monitor, data, error));
    TRY(check_held(solver->mesh, data, error));
    TRY(sample_steady_scalars(solver, problem, data, error));
    TRY(find_scales(solver->mesh, problem, data, scales, error));
    take_out_hydrostatic(solver->mesh, data);
    return FCFV_OK;
}

static fcfv_status set_up(Solver *solver, const fcfv_problem *problem, Unsteady *unsteady,
                          FlowData *data, Pool *scratch, fcfv_error *error) {
    System *system = &solver->system;
    Discretisation on = {scheme_of(problem->scheme), solver->mesh, .data = data};
    TRY(check_problem(problem, error));
    if (solver->mesh->revolved && !on.scheme->revolves)
        return FAIL(
            error, FCFV_BAD_INPUT,
            "the %s scheme does not solve axisymmetric flow; use scheme = high-order or auto",
            scheme_names()[problem->scheme]);
    Resolution resolution = solver->resolution;
    const bool adapts = scheme_adapts(problem->scheme) && !unsteady;
    if (adapts) /* the data cannot be sampled again when the degree rises */
        resolution.degree = on.scheme->most_degree[solver->mesh->dimension];
    TRY(fit_resolution(problem->scheme, solver->mesh->dimension, &resolution, error));
    TRY(give_materials(&solver->materials, solver->mesh, problem->scheme, data, error));
    TRY(sample_problem(solver, problem, unsteady, &resolution, data, &on.scales, error));
    TRY(complete_materials(&solver->materials, &on.scales, data, error));
    on.degree = adapts ? default_resolution().degree : resolution.degree;
    on.model = scaled_model(solver->mesh, problem, &on.scales);
    on.scales.duration = unsteady ? unsteady->schedule.end - unsteady->schedule.start : 0;
    TRY(couple_scalars(&on, error));

    Snapshot guess;
    const bool has_guess = system->has_guess && !unsteady;
    if (has_guess)
        TRY(snapshot_take(system, scratch, &guess, error));
    if (!system_fits(system, &on) || solver->problem.linear != problem->linear ||
        solver->problem.precision != problem->precision || unsteady || solver->unsteady)
        system_free(system);
    adopt_problem(solver, problem, data, &on.scales);
    solver->accuracy = adapts ? solver->resolution.accuracy : 0;
    adopt_unsteady(solver, unsteady);
    on.data = &solver->data;
    warn_of_turbulence(&on, &solver->monitor);
    solver->linear_before = system->linear ? system_statistics(system) : (LinearStatistics){0};
    LinearOptions options = linear_options(solver);
    if (unsteady)
        options.caller_vectors += STEPPER_VECTORS + transient_vectors(&on);
    TRY(system_set_up(system, &on, &options, error));
    if (has_guess)
        snapshot_restore(&guess, system);
    warn_of_blind_inlets(system, &solver->monitor);
    TRY(warn_of_polygons(system, &solver->monitor, error));
    return monitor_check(&solver->monitor, error);
}

static fcfv_status try_set_up(Solver *solver, const fcfv_problem *problem, Unsteady *unsteady,
                              fcfv_error *error) {
    FlowData data = {0};
    Pool scratch = {0};
    const fcfv_status status = set_up(solver, problem, unsteady, &data, &scratch, error);
    pool_free(&scratch);
    pool_free(&data.pool);
    return status;
}

static fcfv_status fall_back(Solver *solver, fcfv_problem problem, fcfv_error *error) {
    for (size_t s = 0; s < solver->scalars.scalars; s++)
        if (is_buoyant(&solver->scalars.scalar[s]) && !scheme_of(scheme_fallback())->has_buoyancy)
            return FCFV_NO_MEMORY;
    problem.scheme = scheme_fallback();
    monitor_say(&solver->monitor, FCFV_EVENT_NOTE,
                "the mesh is too large for error bars in this machine's memory, so the %s scheme "
                "is used",
                scheme_names()[problem.scheme]);
    TRY(try_set_up(solver, &problem, NULL, error));
    solver->accuracy = solver->resolution.accuracy;
    return FCFV_OK;
}

fcfv_status solver_set_up(Solver *solver, const fcfv_problem *problem, Unsteady *unsteady,
                          fcfv_error *error) {
    const double started = clock_seconds();
    fcfv_problem own = *problem;
    if (solver->materials.asked.function) /* the law takes its place, so it may be left out */
        own.kinematic_viscosity = 1;
    problem = &own;
    solver->monitor =
        (Monitor){.callback = problem->progress, .context = problem->progress_context};
    fcfv_status status = try_set_up(solver, problem, unsteady, error);
    if (status == FCFV_NO_MEMORY && scheme_adapts(problem->scheme) && !unsteady &&
        !solver->mesh->revolved && !has_materials(&solver->materials))
        status = fall_back(solver, *problem, error);
    solver->summary.analyse_seconds = clock_seconds() - started;
    return status;
}

fcfv_status fcfv_solver_setup(fcfv_solver *solver, const fcfv_problem *problem, fcfv_error *error) {
    USE_THREADS(solver->threads);
    return solver_set_up(solver, problem, NULL, error);
}
