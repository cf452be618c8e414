#include "api/steady.h"

#include <string.h>

#include "api/transport.h"
#include "base/format.h"

/* The effect of a leak is wanted to a digit or two. */
static const double LEAK_FORCING = 0.02;

static void explain(Solver *solver, const Newton *newton) {
    const double norm = newton->norm, reached = solver->summary.reynolds_reached;
    char *text = solver->reason, progress[96] = "";
    const size_t size = sizeof solver->reason;
    if (reached > 0)
        format_text(progress, sizeof progress, "; the highest Re reached is %.4g of %.4g", reached,
                    solver->summary.reynolds);
    switch (newton->end) {
    case NEWTON_CONVERGED:
        if (norm <= newton->tolerance)
            format_text(text, size, "the residual %.2g is within the tolerance", norm);
        else
            format_text(text, size, "the residual %.2g is the round-off of so stiff a fluid", norm);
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

static bool may_leak(const Discretisation *on) {
    for (int f = 0; f < on->mesh->faces; f++)
        if (is_curved(on->data, f) && is_at_rest(on->data, f))
            return true;
    return false;
}

/* One Newton step from the solution, with the walls leaking. */
static fcfv_status find_leaky_flow(System *system, double *x, Pool *scratch, fcfv_error *error) {
    const Operator equations = system_operator(system);
    const State state = {system->x, system->on.scales.reynolds, FORM_NEWTON};
    double *residual = NEW(scratch, double, equations.size);
    int iterations;
    TRY(pool_check(scratch, error));
    system->on.model.leaky = true;
    fcfv_status status = equations.residual(system, state, residual, error);
    if (status == FCFV_OK)
        status = equations.solve(system, state, residual, LEAK_FORCING, x, &iterations, error);
    system->on.model.leaky = false;
    for (int k = 0; k < equations.size; k++)
        x[k] = system->x[k] - x[k];
    return status;
}

static fcfv_status measure_leak(System *system, Estimate *estimate, fcfv_error *error) {
    double *x = NEW(&estimate->pool, double, system_size(system));
    TRY(pool_check(&estimate->pool, error));
    Pool scratch = {0};
    const fcfv_status status = find_leaky_flow(system, x, &scratch, error);
    pool_free(&scratch);
    TRY(status);
    MassBalance unused;
    estimate->leaky = system_with(system, x);
    estimate->leaky.on.model.leaky = true;
    return settle_solution(&estimate->leaky, &unused, error);
}

fcfv_status estimate_errors(Solver *solver, fcfv_error *error) {
    System *system = &solver->system;
    Estimate *estimate = &solver->estimate;
    double *share = NEW(&estimate->pool, double, solver->mesh->cells), change;
    estimate->offset = NEW(&estimate->pool, double, mesh_boundary_faces(solver->mesh));
    TRY(pool_check(&estimate->pool, error));
    if (estimate->has_bars && may_leak(&system->on))
        TRY(measure_leak(system, estimate, error));
    TRY(measure_roughness(system, &estimate->roughness, share, error));
    TRY(measure_wall_error(system, estimate->offset, &change, error));
    estimate->wall_error = change / (estimate->roughness.all.viscous + estimate->roughness.least);
    estimate->misplaced = misplaced_inflow(system);
    for (int f = 0; estimate->has_bars && f < solver->mesh->faces; f++)
        estimate->warped |= !mesh_face_is_flat(solver->mesh, f);
    estimate->tolerance = solver->problem.tolerance * system->on.scales.residual;
    TRY(estimate_scalars(system, estimate, share, error));
    estimate->share = share;
    return FCFV_OK;
}

static fcfv_status run_newton(Solver *solver, fcfv_error *error) {
    Newton newton = {.tolerance = solver->problem.tolerance,
                     .most_steps = solver->problem.max_iterations,
                     .history = &solver->history,
                     .monitor = &solver->monitor};
    TRY(check_buoyant_levels(&solver->system.on, error));
    TRY(climb_degrees(solver, error));
    TRY(solve_lower_degree(solver, error));
    const fcfv_status status = solve_system(&solver->system, &newton, false, error);
    solver->summary.reynolds_reached = reynolds_solved(&solver->system);
    TRY(status);
    if (newton.end == NEWTON_CONVERGED)
        TRY(solve_passives(solver, &solver->system, error));
    solver->summary.converged = newton.end == NEWTON_CONVERGED;
    explain(solver, &newton);
    return solver->summary.converged ? FCFV_OK
                                     : FAIL(error, FCFV_NOT_CONVERGED, "%s", solver->reason);
}

fcfv_status solve_steady(Solver *solver, fcfv_error *error) {
    fcfv_error cause = {""};
    MassBalance balance;
    mark_unsolved(solver);
    const fcfv_status status = run_newton(solver, &cause);
    if (status == FCFV_SINGULAR)
        format_text(solver->reason, sizeof solver->reason,
                    "%s; check that a wall or a given velocity holds each part of the fluid",
                    cause.message);
    else if (status != FCFV_OK)
        format_text(solver->reason, sizeof solver->reason, "%s", cause.message);
    TRY(settle_solution(&solver->system, &balance, error));
    solver->summary.max_cell_flux = balance.largest;
    solver->summary.net_flux = balance.net;
    if (status != FCFV_OK)
        return FAIL(error, status, "%s", solver->reason);
    TRY(solve_lower_degree(solver, error));
    record_run(solver, &solver->system);
    return estimate_errors(solver, error);
}
