/* Solves, and says how far the answer can be trusted. */
#include "api/steady.h"
#include "base/clock.h"
#include "problem/periodic.h"
#include "results/scalars.h"

static fcfv_status solve_and_judge(Solver *solver, fcfv_error *error) {
    TRY(solve_steady(solver, error));
    if (solver->accuracy > 0)
        TRY(reach_accuracy(solver, error));
    solver->system.error_share = solver->estimate.share;
    warn_of_backflow(&solver->system, &solver->monitor);
    warn_of_blind_openings(&solver->system, &solver->monitor);
    warn_of_overshoots(&solver->system, &solver->monitor);
    warn_of_unstable_layers(&solver->system, solver->estimate.roughness.speed, &solver->monitor);
    return guard_solution(&solver->system, &solver->estimate, &solver->monitor, &solver->doubt,
                          error);
}

fcfv_status fcfv_solve(fcfv_solver *solver, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    if (solver->unsteady)
        TRY(check_held(solver->mesh, &solver->data, error));
    forget_estimate(solver);
    solver->monitor.cancelled = false;
    solver->history.pool.refused = 0;
    solver->history.steps = 0;
    solver->run_started = clock_seconds();
    const fcfv_status status = solve_and_judge(solver, error);
    if (status != FCFV_OK)
        forget_estimate(solver);
    return status;
}
