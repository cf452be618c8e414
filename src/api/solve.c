/* Solves, and says how it went. */
#include <string.h>

#include "api/solver.h"
#include "base/format.h"
#include "nonlinear/continuation.h"
#include "results/results.h"
#include "system/snapshot.h"

static void explain(Solver *solver, const Newton *newton) {
    const double norm = newton->norm, reached = solver->summary.reynolds_reached;
    char *text = solver->reason, progress[96] = "";
    const size_t size = sizeof solver->reason;
    if (reached > 0)
        format_text(progress, sizeof progress, "; the highest Re reached is %.4g of %.4g", reached,
                    solver->summary.reynolds);
    switch (newton->end) {
    case NEWTON_CONVERGED:
        format_text(text, size, "the residual %.2g is within the tolerance", norm);
        break;
    case NEWTON_ROUND_OFF:
        format_text(text, size, "round-off holds the residual at %.2g; raise the tolerance", norm);
        break;
    case NEWTON_OUT_OF_STEPS:
        format_text(text, size, "the residual is %.2g at the limit of max_iterations = %d%s", norm,
                    solver->problem.max_iterations, progress);
        break;
    case NEWTON_STALLED:
        format_text(text, size,
                    "Newton stalls at a residual of %.2g%s; the flow may have no steady state, or "
                    "need a finer mesh",
                    norm, progress);
    }
    /* A path that ends short of the goal may have met the scheme's instability. */
    const char *advice = solver->system.on.scheme->stabilise_by;
    if (advice &&
        (newton->end == NEWTON_STALLED || (newton->end == NEWTON_OUT_OF_STEPS && reached > 0)))
        format_text(text + strlen(text), size - strlen(text), "; %s", advice);
}

/* In the system's scales, each of a viscosity and its Reynolds number gives the other. 0 is none.
 */
static double reynolds_of(const Scales *scales, double viscosity) {
    return viscosity > 0 ? scales->reynolds * (scales->viscosity / viscosity) : 0;
}

static double viscosity_of(const Scales *scales, double reynolds) {
    return reynolds > 0 ? scales->viscosity * (scales->reynolds / reynolds) : 0;
}

/* Solves one system from the guess that it has. A rough solution is only a guess for another. */
static fcfv_status solve_system(Solver *solver, System *system, Newton *newton, bool rough,
                                fcfv_error *error) {
    const Scales *scales = &system->on.scales;
    const Operator equations = system_operator(system);
    Guess guess = {system->has_guess, reynolds_of(scales, system->solved_viscosity)};
    Pool scratch = {0};
    newton->equations = &equations;
    newton->x = system->x;
    newton->goal = scales->reynolds;
    newton->tolerance = solver->problem.tolerance;
    newton->history = &solver->history;
    newton->monitor = &solver->monitor;
    fcfv_status status = newton_allocate(newton, &scratch, error);
    if (status == FCFV_OK)
        status = continuation_solve(newton, &guess, rough, error);
    pool_free(&scratch);
    newton->equations = NULL;
    system->has_guess = guess.given;
    system->guess_degree = system->on.degree;
    system->solved_viscosity = viscosity_of(scales, guess.solves);
    return status;
}

/* The choices that are made for a lower degree are not worth a note. */
static bool pass_on_signs_of_life(void *monitor, const fcfv_event *event) {
    if (event->kind == FCFV_EVENT_WORKING)
        monitor_send(monitor, event);
    return monitor_check(monitor, NULL) == FCFV_OK;
}

static fcfv_status hand_over(const System *from, System *to, fcfv_error *error) {
    Pool scratch = {0};
    Snapshot snapshot;
    const fcfv_status status = snapshot_take(from, &scratch, &snapshot, error);
    if (status == FCFV_OK)
        snapshot_restore(&snapshot, to);
    pool_free(&scratch);
    return status;
}

static void count_spare_work(Solver *solver, const System *lower) {
    const LinearStatistics work = linear_statistics(lower->linear);
    solver->summary.factorizations += work.factorizations;
    solver->summary.linear_iterations += work.iterations;
    solver->summary.assemble_seconds += lower->assemble_seconds;
    solver->summary.factor_seconds += work.factor_seconds;
    solver->summary.solve_seconds += work.solve_seconds;
}

/* It may take half of the steps that are left. */
static fcfv_status guess_with(Solver *solver, System *lower, fcfv_error *error) {
    System *system = &solver->system;
    char label[32];
    format_text(label, sizeof label, "  degree %d", lower->on.degree);
    Newton newton = {.most_steps = (solver->history.steps + solver->problem.max_iterations) / 2,
                     .label = label};
    if (system->has_guess)
        TRY(hand_over(system, lower, error));
    const fcfv_status status = solve_system(solver, lower, &newton, true, error);
    count_spare_work(solver, lower);
    if (lower->solved_viscosity > 0)
        TRY(hand_over(lower, system, error));
    return status;
}

/* A lower degree costs a small share of the next, and leaves it only a few steps to take. It is an
 * aid, so if it does not fit in memory or is singular, the solve goes on without it. */
static fcfv_status climb_degrees(Solver *solver, fcfv_error *error) {
    const System *system = &solver->system;
    Monitor quiet = {pass_on_signs_of_life, &solver->monitor, false};
    LinearOptions options = linear_options(solver);
    options.monitor = &quiet;
    Discretisation on = system->on;
    on.degree = system->has_guess ? system->guess_degree + 1 : 1;
    for (; on.degree < system->on.degree && on.model.inertia > 0; on.degree++) {
        System lower = {0};
        fcfv_status status = system_set_up(&lower, &on, &options, error);
        if (status == FCFV_OK)
            status = guess_with(solver, &lower, error);
        system_free(&lower);
        if (status == FCFV_CANCELLED)
            return status;
    }
    return FCFV_OK;
}

static fcfv_status solve_steady(Solver *solver, fcfv_error *error) {
    System *system = &solver->system;
    Newton newton = {.most_steps = solver->problem.max_iterations};
    TRY(climb_degrees(solver, error));
    const fcfv_status status = solve_system(solver, system, &newton, false, error);
    solver->summary.reynolds_reached = reynolds_of(&system->on.scales, system->solved_viscosity);
    TRY(status);
    solver->summary.converged = newton.end == NEWTON_CONVERGED;
    explain(solver, &newton);
    return solver->summary.converged ? FCFV_OK
                                     : FAIL(error, FCFV_NOT_CONVERGED, "%s", solver->reason);
}

static fcfv_status review(Solver *solver, fcfv_error *error) {
    MassBalance balance;
    TRY(settle_solution(&solver->system, &balance, error));
    solver->summary.max_cell_flux = balance.largest;
    solver->summary.net_flux = balance.net;
    if (solver->summary.converged)
        warn_of_backflow(&solver->system, &solver->monitor);
    return FCFV_OK;
}

fcfv_status fcfv_solve(fcfv_solver *solver, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    fcfv_error cause = {""};
    mark_unsolved(solver);
    system_forget_loads(&solver->system);
    solver->monitor.cancelled = false;
    solver->history.pool.refused = 0;
    solver->history.steps = 0;
    const fcfv_status status = solve_steady(solver, &cause);
    if (status == FCFV_SINGULAR)
        format_text(solver->reason, sizeof solver->reason,
                    "%s; check that a wall or a given velocity holds each part of the fluid",
                    cause.message);
    else if (status != FCFV_OK)
        format_text(solver->reason, sizeof solver->reason, "%s", cause.message);
    TRY(review(solver, error));
    return status == FCFV_OK ? FCFV_OK : FAIL(error, status, "%s", solver->reason);
}
