/* Where Newton stalls, it starts again from a more viscous flow, and lowers the viscosity in stages
 * whose size adapts. The scales stay those of the real problem. */
#include <string.h>

#include "base/format.h"
#include "flow/newton.h"

static const double FIRST_RETREAT = 8; /* in viscosity, each time Newton stalls from rest */
static const double LONGEST_STRIDE = 3, SHORTEST_STRIDE = 1.04;
static const double FIRST_PICARD_REDUCTION = 0.2;
enum { FIRST_PICARD_STEPS = 3, LAST_PICARD_STEPS = 20 };
static const double STAGE_REDUCTION = 0.01; /* of the residual: a stage is only a first guess */

typedef struct {
    Newton newton;
    double *base;  /* the last stage's solution */
    double target; /* the dimensionless viscosities: the real one, */
    double solved; /* and that of `base`, or 0 while it is the fluid at rest */
    double stride; /* their ratio from one stage to the next */
} Path;

static void copy_unknowns(const Solver *solver, double *to, const double *from) {
    memcpy(to, from, (size_t)matrix_unknowns(&solver->layout.matrix) * sizeof(double));
}

static double reynolds_at(const Solver *solver, const Path *path, double nu) {
    return nu > 0 ? solver->summary.reynolds * path->target / nu : 0;
}

/* The next viscosity to try after Newton has solved the present one. */
static double advance(Solver *solver, Path *path) {
    const double nu = solver->model.nu;
    if (path->solved > 0 && path->newton.steps <= 3)
        path->stride = fmin(path->stride * sqrt(path->stride), LONGEST_STRIDE);
    path->solved = nu;
    copy_unknowns(solver, path->base, solver->x);
    /* Even stages, so that the last is not a tiny one. */
    const double stages = ceil(log(nu / path->target) / log(path->stride) - 0.2);
    return stages <= 1 ? path->target : nu * pow(path->target / nu, 1 / stages);
}

/* The next viscosity to try after Newton has stalled, or 0 to give up. */
static double retreat(Solver *solver, Path *path) {
    const double nu = solver->model.nu;
    copy_unknowns(solver, solver->x, path->base);
    if (path->solved == 0)
        return solver->model.inertia / nu > 0.01 ? nu * FIRST_RETREAT : 0;
    path->stride = fmin(sqrt(path->solved / nu), LONGEST_STRIDE);
    return path->stride >= SHORTEST_STRIDE ? path->solved / path->stride : 0;
}

/* The first-order schemes are damped enough to do without these aids. */
static bool needs_picard(const Solver *solver) {
    return solver->model.scheme == FCFV_SECOND_ORDER && solver->model.inertia > 0;
}

static fcfv_status solve_stage(Solver *solver, Path *path, double nu, bool at_rest,
                               fcfv_error *error) {
    solver->model.nu = nu;
    if (at_rest && needs_picard(solver)) {
        TRY(newton_start(solver, &path->newton, error));
        TRY(picard_solve(solver, &path->newton, FIRST_PICARD_STEPS, FIRST_PICARD_REDUCTION, error));
    }
    return newton_solve(solver, &path->newton, nu == path->target ? 0 : STAGE_REDUCTION, error);
}

/* On a coarse mesh the path may turn back before the goal. Picard's iteration can leap the fold. */
static fcfv_status leap_to_target(Solver *solver, Path *path, fcfv_error *error) {
    monitor_say(&solver->monitor, FCFV_EVENT_NOTE,
                "continuation stalls at Re %.4g; trying Picard's iteration",
                reynolds_at(solver, path, path->solved));
    solver->model.nu = path->target;
    TRY(picard_solve(solver, &path->newton, LAST_PICARD_STEPS, STAGE_REDUCTION, error));
    return newton_solve(solver, &path->newton, 0, error);
}

static fcfv_status follow_path(Solver *solver, Path *path, fcfv_error *error) {
    /* A guess that solves nothing known may be worse than none: rest gets its turn too. */
    bool try_rest = solver->has_guess && path->solved == 0;
    for (double nu = path->target; nu > 0;) {
        const bool last = nu == path->target;
        TRY(solve_stage(solver, path, nu, path->solved == 0 && !try_rest, error));
        const NewtonEnd end = path->newton.end;
        if (end == NEWTON_OUT_OF_STEPS || (last && end != NEWTON_STALLED))
            break;
        if (end != NEWTON_STALLED) {
            nu = advance(solver, path);
        } else if (try_rest) {
            copy_unknowns(solver, solver->x, path->base);
            try_rest = false;
        } else {
            const double stalled = reynolds_at(solver, path, nu);
            nu = retreat(solver, path);
            if (nu > 0)
                monitor_say(&solver->monitor, FCFV_EVENT_NOTE,
                            "Newton stalls at Re %.4g; continuing from Re %.4g", stalled,
                            reynolds_at(solver, path, nu));
        }
    }
    if (path->newton.end == NEWTON_STALLED && path->solved > 0 && needs_picard(solver))
        return leap_to_target(solver, path, error);
    return FCFV_OK;
}

static void explain(Solver *solver, const Path *path) {
    const double norm = path->newton.norm, reached = solver->summary.reynolds_reached;
    char *text = solver->reason, progress[96] = "";
    const size_t size = sizeof solver->reason;
    if (reached > 0)
        format_text(progress, sizeof progress, "; the highest Re reached is %.4g of %.4g", reached,
                    solver->summary.reynolds);
    switch (path->newton.end) {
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

static fcfv_status start_path(Solver *solver, Pool *scratch, Path *path, fcfv_error *error) {
    const int unknowns = matrix_unknowns(&solver->layout.matrix);
    *path = (Path){.newton = {.residual = NEW(scratch, double, unknowns),
                              .step = NEW(scratch, double, unknowns),
                              .trial = NEW(scratch, double, unknowns)},
                   .base = NEW(scratch, double, unknowns),
                   .target = solver->model.nu,
                   .stride = 2.5};
    TRY(pool_check(scratch, error));
    const double ratio = solver->solved_viscosity / solver->problem.kinematic_viscosity;
    if (ratio > SHORTEST_STRIDE * SHORTEST_STRIDE && solver->model.inertia > 0) {
        path->solved = ratio * path->target;
        copy_unknowns(solver, path->base, solver->x);
    }
    return FCFV_OK;
}

fcfv_status solve_nonlinear(Solver *solver, fcfv_error *error) {
    Pool scratch = {0};
    Path path;
    fcfv_status status = start_path(solver, &scratch, &path, error);
    if (status == FCFV_OK)
        status = follow_path(solver, &path, error);
    solver->model.nu = path.target;
    solver->has_guess = true;

    const bool converged = status == FCFV_OK && path.newton.end == NEWTON_CONVERGED;
    const double solved = converged ? path.target : path.solved;
    solver->summary.converged = converged;
    solver->summary.reynolds_reached = reynolds_at(solver, &path, solved);
    /* Short of the goal, x is on its way from the last stage, and as good a start as that. */
    solver->solved_viscosity = solver->problem.kinematic_viscosity * (solved / path.target);
    pool_free(&scratch);
    TRY(status);
    explain(solver, &path);
    return converged ? FCFV_OK : FAIL(error, FCFV_NOT_CONVERGED, "%s", solver->reason);
}
