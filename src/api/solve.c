/* Solves, and says how it went. */
#include "api/solver.h"
#include "base/format.h"
#include "nonlinear/continuation.h"
#include "results/results.h"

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
}

/* In the system's scales, each of a viscosity and its Reynolds number gives the other. 0 is none.
 */
static double reynolds_of(const Scales *scales, double viscosity) {
    return viscosity > 0 ? scales->reynolds * (scales->viscosity / viscosity) : 0;
}

static double viscosity_of(const Scales *scales, double reynolds) {
    return reynolds > 0 ? scales->viscosity * (scales->reynolds / reynolds) : 0;
}

static fcfv_status solve_steady(Solver *solver, Pool *scratch, fcfv_error *error) {
    System *system = &solver->system;
    const Scales *scales = &system->on.scales;
    const Operator equations = system_operator(system);
    Newton newton = {.equations = &equations,
                     .x = system->x,
                     .goal = scales->reynolds,
                     .tolerance = solver->problem.tolerance,
                     .most_steps = solver->problem.max_iterations,
                     .history = &solver->history,
                     .monitor = &solver->monitor};
    TRY(newton_allocate(&newton, scratch, error));
    Guess guess = {system->has_guess, reynolds_of(scales, system->solved_viscosity)};
    const fcfv_status status = continuation_solve(&newton, &guess, error);
    system->has_guess = guess.given;
    system->solved_viscosity = viscosity_of(scales, guess.solves);
    solver->summary.reynolds_reached = guess.solves;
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
    Pool scratch = {0};
    mark_unsolved(solver);
    solver->monitor.cancelled = false;
    solver->history.pool.refused = 0;
    solver->history.steps = 0;
    const fcfv_status status = solve_steady(solver, &scratch, &cause);
    pool_free(&scratch);
    if (status == FCFV_SINGULAR)
        format_text(solver->reason, sizeof solver->reason,
                    "%s; check that a wall or a given velocity holds each part of the fluid",
                    cause.message);
    else if (status != FCFV_OK)
        format_text(solver->reason, sizeof solver->reason, "%s", cause.message);
    TRY(review(solver, error));
    return status == FCFV_OK ? FCFV_OK : FAIL(error, status, "%s", solver->reason);
}
