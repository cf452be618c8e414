#include "api/steady.h"
#include "api/transport.h"
#include "base/clock.h"
#include "base/format.h"
#include "nonlinear/continuation.h"
#include "system/snapshot.h"

/* The lower degree only measures a change, so it needs fewer digits than the answer does. */
static const double LOWER_TOLERANCE = 1e-6;
/* A yield stress takes more steps. */
enum { LOWER_STEPS = 12, LOWER_STEPS_WITH_LAW = 40 };

/* In the system's scales, each of a viscosity and its Reynolds number gives the other. 0 is none.
 */
static double reynolds_of(const Scales *scales, double viscosity) {
    return viscosity > 0 ? scales->reynolds * (scales->viscosity / viscosity) : 0;
}

static double viscosity_of(const Scales *scales, double reynolds) {
    return reynolds > 0 ? scales->viscosity * (scales->reynolds / reynolds) : 0;
}

double reynolds_solved(const System *system) {
    return reynolds_of(&system->on.scales, system->solved_viscosity);
}

fcfv_status solve_system(System *system, Newton *newton, bool rough, fcfv_error *error) {
    const Operator equations = system_operator(system);
    Guess guess = {system->has_guess, reynolds_solved(system)};
    Pool scratch = {0};
    system_forget_loads(system);
    newton->equations = &equations;
    newton->x = system->x;
    newton->goal = system->on.scales.reynolds;
    fcfv_status status = newton_allocate(newton, &scratch, error);
    if (status == FCFV_OK)
        status = continuation_solve(newton, &guess, rough, error);
    pool_free(&scratch);
    newton->equations = NULL;
    system->has_guess = guess.given;
    system->guess_degree = system->on.degree;
    system->solved_viscosity = viscosity_of(&system->on.scales, guess.solves);
    return status;
}

void record_run(Solver *solver, const System *system) {
    const double now = clock_seconds();
    if (solver->runs < COUNT(solver->run))
        solver->run[solver->runs++] = (fcfv_run){scheme_number(system->on.scheme),
                                                 system->on.degree, now - solver->run_started};
    solver->run_started = now;
}

fcfv_status hand_over(const System *from, System *to, fcfv_error *error) {
    Pool scratch = {0};
    Snapshot snapshot;
    const fcfv_status status = snapshot_take(from, &scratch, &snapshot, error);
    if (status == FCFV_OK)
        snapshot_restore(&snapshot, to);
    pool_free(&scratch);
    return status;
}

static fcfv_status set_up_lower(Solver *solver, int degree, fcfv_error *error) {
    Discretisation on = solver->system.on;
    LinearOptions options = linear_options(solver);
    solver->quiet = quiet_monitor(&solver->monitor); /* its choices are not worth a note */
    options.monitor = &solver->quiet;
    on.degree = degree;
    TRY(system_set_up(&solver->estimate.lower, &on, &options, error));
    return solver->system.has_guess ? hand_over(&solver->system, &solver->estimate.lower, error)
                                    : FCFV_OK;
}

static void count_spare_work(Solver *solver, const System *system, LinearStatistics before) {
    const LinearStatistics work = system_statistics(system);
    solver->summary.factorizations += work.factorizations - before.factorizations;
    solver->summary.linear_iterations += work.iterations - before.iterations;
    solver->summary.assemble_seconds += system->assemble_seconds;
    solver->summary.factor_seconds += work.factor_seconds - before.factor_seconds;
    solver->summary.solve_seconds += work.solve_seconds - before.solve_seconds;
}

static void drop_lower(Solver *solver) {
    if (solver->estimate.lower.linear)
        count_spare_work(solver, &solver->estimate.lower, (LinearStatistics){0});
    estimate_free(&solver->estimate);
}

/* It may take half of the steps that are left. */
static fcfv_status guess_with(Solver *solver, System *lower, fcfv_error *error) {
    char label[32];
    format_text(label, sizeof label, "  degree %d", lower->on.degree);
    Newton newton = {.tolerance = solver->problem.tolerance,
                     .most_steps = (solver->history.steps + solver->problem.max_iterations) / 2,
                     .history = &solver->history,
                     .monitor = &solver->monitor,
                     .label = label};
    const fcfv_status status = solve_system(lower, &newton, true, error);
    if (lower->solved_viscosity > 0)
        TRY(hand_over(lower, &solver->system, error));
    return status;
}

/* A lower degree costs a small share of the next, and leaves it only a few steps to take. It is an
 * aid, so if it does not fit in memory or is singular, the solve goes on without it. */
fcfv_status climb_degrees(Solver *solver, fcfv_error *error) {
    const System *system = &solver->system;
    int degree = system->has_guess ? system->guess_degree + 1 : 1;
    for (; degree < system->on.degree && !is_linear(&system->on); degree++) {
        drop_lower(solver);
        fcfv_status status = set_up_lower(solver, degree, error);
        if (status == FCFV_OK)
            status = guess_with(solver, &solver->estimate.lower, error);
        if (status == FCFV_CANCELLED)
            return status;
        if (status == FCFV_OK && degree + 1 < system->on.degree)
            record_run(solver, &solver->estimate.lower);
    }
    return FCFV_OK;
}

fcfv_status retire_as_lower(Solver *solver, System *system, Estimate *estimate, fcfv_error *error) {
    MassBalance unused;
    TRY(measure_roughness(system, &estimate->lower_roughness, NULL, error));
    TRY(settle_solution(system, &unused, error));
    count_spare_work(solver, system,
                     system == &solver->system ? solver->linear_before : (LinearStatistics){0});
    system_retire(system);
    if (system != &estimate->lower) {
        estimate->lower = *system;
        *system = (System){0};
    }
    estimate->has_bars = true;
    return FCFV_OK;
}

/* Its steps are not shown or counted. From the solution above it, even a stalled attempt shows how
 * much the degree matters. */
static fcfv_status converge_lower(Solver *solver, bool above_is_solved, fcfv_error *error) {
    Estimate *estimate = &solver->estimate;
    System *lower = &estimate->lower;
    History history = {0};
    Newton newton = {.tolerance = fmax(LOWER_TOLERANCE, solver->problem.tolerance),
                     .most_steps = solver->data.materials.law ? LOWER_STEPS_WITH_LAW : LOWER_STEPS,
                     .history = &history,
                     .monitor = &solver->quiet,
                     .stays = true};
    if (!lower->linear)
        TRY(set_up_lower(solver, solver->system.on.degree - 1, error));
    const fcfv_status status = solve_system(lower, &newton, false, error);
    pool_free(&history.pool);
    TRY(status);
    estimate->lower_converged = newton.end == NEWTON_CONVERGED || newton.end == NEWTON_ROUND_OFF;
    if (!estimate->lower_converged && !above_is_solved)
        return FCFV_NOT_CONVERGED;
    TRY(solve_passives(solver, lower, error));
    record_run(solver, lower);
    return retire_as_lower(solver, lower, estimate, error);
}

fcfv_status solve_lower_degree(Solver *solver, fcfv_error *error) {
    const System *system = &solver->system, *lower = &solver->estimate.lower;
    if (system->on.degree < 2 || solver->estimate.has_bars)
        return FCFV_OK;
    const bool easy = is_linear(&system->on) ||
                      (lower->linear && reynolds_solved(lower) == system->on.scales.reynolds);
    if (!easy)
        drop_lower(solver);
    if (!easy && !solver->summary.converged)
        return FCFV_OK;
    const fcfv_status status = converge_lower(solver, solver->summary.converged, error);
    if (status != FCFV_OK)
        drop_lower(solver);
    return status == FCFV_CANCELLED ? status : FCFV_OK;
}
