#include "flow/newton.h"

#include <string.h>

#include "base/format.h"

static const double SHORTEST_STEP = 1.0 / 16;
static const double LOOSEST_SOLVE = 0.02, FIRST_SOLVE = 1e-3; /* relative linear residuals */
/* Newton has stalled when this many steps in a row fail to halve the residual between them. */
enum { PATIENCE = 4 };
/* A Picard step may raise the residual by this factor. */
static const double PICARD_RISE = 2;

static fcfv_status record_residual(Solver *solver, double norm, fcfv_error *error) {
    const int index = solver->summary.iterations;
    if (index >= solver->residual_capacity) {
        double *grown =
            pool_resize(&solver->pool, solver->residuals, 2 * (size_t)index + 32, sizeof(double));
        TRY(pool_check(&solver->pool, error));
        solver->residuals = grown;
        solver->residual_capacity = 2 * index + 32;
    }
    solver->residuals[index] = norm;
    return FCFV_OK;
}

static fcfv_status report_step(Solver *solver, const Newton *newton, double length,
                               fcfv_error *error) {
    const double norm = newton->norm;
    const int iteration = ++solver->summary.iterations;
    const double reynolds = solver->model.inertia / solver->model.nu;
    char text[128], stage[32] = "";
    if (reynolds < 0.999 * solver->summary.reynolds && solver->model.inertia > 0)
        format_text(stage, sizeof stage, "  at Re %.4g", reynolds);
    format_text(text, sizeof text, "newton %3d  residual %.3e  step %-6g  linear iterations %d%s",
                iteration, norm, length, newton->linear_steps, stage);
    monitor_send(&solver->monitor, &(fcfv_event){FCFV_EVENT_STEP, text, iteration, norm});
    return record_residual(solver, norm, error);
}

/* Solve no better than the step can be good (Eisenstat and Walker's second choice, 1996), nor than
 * the goal needs; but finish in this step if that is within reach. */
static double linear_tolerance(const Solver *solver, double norm, double previous, double goal) {
    const double needed = 0.5 * goal / norm;
    if (solver->model.inertia == 0)
        return needed;
    const double rate = norm / previous, useful = fmin(0.5 * rate * rate, LOOSEST_SOLVE);
    return useful < 30 * needed ? fmin(needed, LOOSEST_SOLVE) : useful;
}

/* Halves the step until the residual falls, and moves x there. The length is 0 if it never does. */
static fcfv_status search_line(Solver *solver, Newton *newton, double *length, fcfv_error *error) {
    const int unknowns = matrix_unknowns(&solver->layout.matrix);
    for (*length = 1; *length >= SHORTEST_STEP; *length /= 2) {
        const double factor = *length;
#pragma omp parallel for schedule(static) if (unknowns > 100000)
        for (int k = 0; k < unknowns; k++)
            newton->trial[k] = solver->x[k] - factor * newton->step[k];
        TRY(assemble(solver, newton->trial, newton->residual, false, error));
        const double norm = residual_norm(solver, newton->residual);
        if (norm <= (solver->model.picard ? PICARD_RISE : 1 - 1e-4 * factor) * newton->norm) {
            memcpy(solver->x, newton->trial, (size_t)unknowns * sizeof(double));
            newton->norm = norm;
            return FCFV_OK;
        }
    }
    *length = 0;
    return FCFV_OK;
}

static fcfv_status find_step(Solver *solver, Newton *newton, double tolerance, fcfv_error *error) {
    const int before = linear_statistics(solver->linear).iterations;
    TRY(assemble(solver, solver->x, newton->residual, true, error));
    const fcfv_status status = linear_solve(solver->linear, solver->weight, newton->residual,
                                            newton->step, tolerance, error);
    newton->linear_steps = linear_statistics(solver->linear).iterations - before;
    /* An inexact step may still be a good one: the residual will tell. */
    return status == FCFV_NOT_CONVERGED ? FCFV_OK : status;
}

static fcfv_status take_step(Solver *solver, Newton *newton, double tolerance, double *length,
                             fcfv_error *error) {
    TRY(find_step(solver, newton, tolerance, error));
    TRY(search_line(solver, newton, length, error));
    newton->steps++;
    return report_step(solver, newton, *length, error);
}

static bool step_is_round_off(const Solver *solver, const Newton *newton) {
    double step = 0, size = 0;
    for (int k = 0; k < matrix_unknowns(&solver->layout.matrix); k++) {
        step = fmax(step, fabs(newton->step[k]));
        size = fmax(size, fabs(solver->x[k]));
    }
    return newton->norm < (step <= 1e-8 * size ? 1e-6 : 1e-9);
}

static fcfv_status measure_residual(Solver *solver, Newton *newton, fcfv_error *error) {
    TRY(assemble(solver, solver->x, newton->residual, false, error));
    newton->norm = residual_norm(solver, newton->residual);
    return solver->summary.iterations == 0 ? record_residual(solver, newton->norm, error) : FCFV_OK;
}

static bool may_step(const Solver *solver, const Newton *newton) {
    return newton->norm > solver->problem.tolerance && !solver->monitor.cancelled &&
           solver->summary.iterations < solver->problem.max_iterations;
}

/* Newton's own first step is Stokes flow, whose disturbances reach much too far, and near moving
 * boundaries its matrix can be almost singular. A drag of U / L in the place of convection gives
 * boundary layers of the right thickness around a potential flow. */
fcfv_status newton_start(Solver *solver, Newton *newton, fcfv_error *error) {
    TRY(measure_residual(solver, newton, error));
    if (!may_step(solver, newton))
        return FCFV_OK;
    const Model model = solver->model;
    solver->model.drag = model.inertia;
    solver->model.inertia = 0;
    const fcfv_status status = find_step(solver, newton, FIRST_SOLVE, error);
    solver->model = model;
    TRY(status);
    for (int k = 0; k < matrix_unknowns(&solver->layout.matrix); k++)
        solver->x[k] -= newton->step[k];
    TRY(assemble(solver, solver->x, newton->residual, false, error));
    newton->norm = residual_norm(solver, newton->residual);
    return report_step(solver, newton, 1, error);
}

fcfv_status picard_solve(Solver *solver, Newton *newton, int most_steps, double reduction,
                         fcfv_error *error) {
    TRY(measure_residual(solver, newton, error));
    const Model model = solver->model;
    const double goal = reduction * newton->norm;
    fcfv_status status = FCFV_OK;
    double length = 1;
    solver->model.picard = solver->model.frozen = true;
    for (int k = 0; k < most_steps && status == FCFV_OK; k++)
        if (length > 0 && newton->norm > goal && may_step(solver, newton))
            status = take_step(solver, newton, LOOSEST_SOLVE, &length, error);
    solver->model = model;
    return status;
}

fcfv_status newton_solve(Solver *solver, Newton *newton, double reduction, fcfv_error *error) {
    TRY(measure_residual(solver, newton, error));
    newton->steps = 0;
    const double goal = fmax(solver->problem.tolerance, reduction * newton->norm);
    double previous = newton->norm, milestone = newton->norm;
    newton->end = isfinite(newton->norm) ? NEWTON_CONVERGED : NEWTON_STALLED;
    for (int waited = 0; newton->end == NEWTON_CONVERGED && newton->norm > goal;) {
        TRY(monitor_check(&solver->monitor, error));
        if (solver->summary.iterations >= solver->problem.max_iterations) {
            newton->end = NEWTON_OUT_OF_STEPS;
            break;
        }
        const double tolerance = linear_tolerance(solver, newton->norm, previous, goal);
        double length = 0;
        previous = newton->norm;
        TRY(take_step(solver, newton, tolerance, &length, error));
        waited = newton->norm < milestone / 2 ? 0 : waited + 1;
        milestone = waited == 0 ? newton->norm : milestone;
        if (newton->norm > goal && (length == 0 || waited >= PATIENCE))
            newton->end = step_is_round_off(solver, newton) ? NEWTON_ROUND_OFF : NEWTON_STALLED;
    }
    return FCFV_OK;
}
