/* When to factor. Old factors are tried if the matrix has drifted little, and given up as soon as
 * the iterations that they add promise to cost more than new ones. New factors that stall call for
 * a stronger method. */
#include "linear/linear.h"

#include "base/clock.h"
#include "linear/drift.h"
#include "linear/hints.h"
#include "linear/method.h"

/* Relative residuals below this are round-off in any system. */
static const double TIGHTEST_TOLERANCE = 1e-14;
/* First guesses of `sensitivity`, measured on one 3D problem; each trial of old factors replaces
 * them. A sweep of Schwarz compounds the errors of old factors. */
static const double DIRECT_SENSITIVITY = 10, SCHWARZ_SENSITIVITY = 30;
/* Floors on two divisors, which keep a matrix that has hardly moved, or a solve that has gained
 * next to nothing, from giving a boundless sensitivity or pace. */
static const double SLIGHT_DRIFT = 1e-3, FEWEST_DIGITS = 0.1;
/* A residual of zero counts as this reduction: all the digits of double precision. */
static const double FULL_REDUCTION = 1e-16;
/* Old factors that are being tried may overrun their allowance by this factor, since giving them
 * up wastes the Krylov space built so far. */
static const double OVERRUN = 1.5;
/* Even a weak preconditioner gains the first digit quickly. To miss it takes many eigenvalues near
 * zero or beyond it. */
static const double FIRST_DIGIT = 0.1;

struct LinearSolver {
    Pool pool;
    Method method;
    bool factored;
    Drift drift;        /* since they were made */
    double fresh_pace;  /* iterations for each digit gained, when the factors were new */
    double sensitivity; /* the pace that a unit of drift added, when last tried */
    LinearStatistics statistics;
};

fcfv_status linear_create(const Matrix *matrix, const LinearHints *hints,
                          const LinearOptions *options, LinearSolver **solver, fcfv_error *error) {
    *solver = NULL;
    TRY(hints_check(matrix, hints, error));
    Pool pool = {0};
    LinearSolver *created = NEW(&pool, LinearSolver, 1);
    if (!created)
        return pool_check(&pool, error);
    *created = (LinearSolver){.pool = pool, .method = {.matrix = matrix, .options = *options}};
    fcfv_status status = drift_create(&created->drift, matrix, &created->pool, error);
    if (status == FCFV_OK)
        status = method_choose(&created->method, hints, error);
    created->sensitivity =
        created->method.kind == FCFV_DIRECT ? DIRECT_SENSITIVITY : SCHWARZ_SENSITIVITY;
    if (status == FCFV_OK)
        *solver = created;
    else
        linear_free(created);
    return status;
}

void linear_free(LinearSolver *solver) {
    if (!solver)
        return;
    method_free(&solver->method);
    pool_free(&solver->pool);
}

static bool always_exact(const Method *method) {
    return method->kind == FCFV_DIRECT && method->options.precision == FCFV_DOUBLE;
}

static bool solved(const System *system) {
    return system->residual <= system->target || gmres_at_round_off(system);
}

static fcfv_status factor(LinearSolver *solver, fcfv_error *error) {
    const double start = clock_seconds();
    const fcfv_status status = method_factor(&solver->method, error);
    solver->factored = status == FCFV_OK;
    drift_reset(&solver->drift);
    solver->statistics.factorizations++;
    solver->statistics.factor_seconds += clock_seconds() - start;
    return status;
}

typedef struct {
    int iterations;
    double digits;
} Gain;

static double pace(Gain gain) {
    return gain.iterations / fmax(gain.digits, FEWEST_DIGITS);
}

static Gain iterate(LinearSolver *solver, System *system, double patience) {
    const double start = clock_seconds();
    const System before = *system;
    gmres_improve(&solver->method.gmres, system, method_preconditioner(&solver->method), patience);
    const Gain gain = {
        system->iterations - before.iterations,
        log10(before.residual / fmax(system->residual, FULL_REDUCTION * before.residual))};
    solver->statistics.iterations += gain.iterations;
    solver->statistics.solve_seconds += clock_seconds() - start;
    return gain;
}

/* A lagged preconditioner: tried if the iterations that its drift should add are affordable. */
static void try_old_factors(LinearSolver *solver, System *system) {
    if (!solver->factored || always_exact(&solver->method))
        return;
    const double allowance = cost_lag_allowance(solver->method.cost);
    const double digits = log10(system->residual / system->target);
    const double drift = drift_measure(&solver->drift);
    if (!(digits * drift * solver->sensitivity < allowance))
        return;
    const Gain gain =
        iterate(solver, system, 1 + digits * solver->fresh_pace + OVERRUN * allowance);
    solver->sensitivity = fmax(pace(gain) - solver->fresh_pace, 0) / fmax(drift, SLIGHT_DRIFT);
}

static fcfv_status try_new_factors(LinearSolver *solver, System *system, fcfv_error *error) {
    TRY(monitor_check(system->monitor, error));
    TRY(factor(solver, error));
    const Gain gain = iterate(solver, system, method_patience(&solver->method));
    solver->fresh_pace = pace(gain);
    return monitor_check(system->monitor, error);
}

static fcfv_status explain_stall(const Method *method, const System *system, fcfv_error *error) {
    const double left = system->residual / system->initial;
    if (method->kind == FCFV_DIRECT && method->direct.precision == LU_DOUBLE)
        return FAIL(error, FCFV_SINGULAR,
                    "the matrix is singular: its factors leave a relative residual of %.1e; check "
                    "that the conditions given determine a unique solution",
                    left);
    return FAIL(error, FCFV_NOT_CONVERGED,
                "the linear solver stalled at a relative residual of %.1e after %d iterations; %s",
                left, system->iterations,
                method->options.method == FCFV_ITERATIVE ? "try linear = direct"
                                                         : "no stronger method fits in memory");
}

/* Under FCFV_AUTO, Schwarz is widened only if the LU is dear. */
static bool looks_hopeless(const Method *method, const System *system) {
    return method->options.method == FCFV_AUTO && method->kind == FCFV_ITERATIVE &&
           method->strength > 0 && system->residual > FIRST_DIGIT * system->initial;
}

/* Factors that overflow in single precision give FCFV_SINGULAR, and may not in double. */
static fcfv_status solve_afresh(LinearSolver *solver, System *system, bool *gave_up,
                                fcfv_error *error) {
    for (;;) {
        const fcfv_status status = try_new_factors(solver, system, error);
        if (status == FCFV_OK ? solved(system) : status != FCFV_SINGULAR)
            return status;
        solver->factored = false;
        if (gave_up && status == FCFV_OK && looks_hopeless(&solver->method, system)) {
            *gave_up = true;
            return FAIL(error, FCFV_NOT_CONVERGED, "%d linear iterations gain less than a digit",
                        system->iterations);
        }
        const fcfv_status change = method_strengthen(&solver->method, error);
        if (change == FCFV_NOT_CONVERGED)
            return status == FCFV_OK ? explain_stall(&solver->method, system, error) : status;
        TRY(change);
    }
}

fcfv_status linear_solve(LinearSolver *solver, const double *weight, const double *b, double *x,
                         double tolerance, fcfv_error *error) {
    return linear_attempt(solver, weight, b, x, tolerance, NULL, error);
}

fcfv_status linear_attempt(LinearSolver *solver, const double *weight, const double *b, double *x,
                           double tolerance, bool *gave_up, fcfv_error *error) {
    Method *method = &solver->method;
    System system = {method->matrix, weight, b, x, .monitor = method->options.monitor};
    TRY(method_restore(method, error));
    gmres_start(&method->gmres, &system,
                fmax(always_exact(method) ? 0 : tolerance, TIGHTEST_TOLERANCE));
    if (!isfinite(system.initial))
        return FAIL(error, FCFV_SINGULAR, "the right-hand side of a linear system is not finite");
    if (!solved(&system))
        try_old_factors(solver, &system);
    if (solved(&system))
        return FCFV_OK;
    const fcfv_status status = solve_afresh(solver, &system, gave_up, error);
    /* Round-off was the target, but the tolerance is all that was asked. */
    return status == FCFV_SINGULAR && system.residual <= tolerance * system.initial ? FCFV_OK
                                                                                    : status;
}

fcfv_status linear_solve_again(LinearSolver *solver, const double *weight, const double *b,
                               double *x, double tolerance, fcfv_error *error) {
    if (!solver->factored || solver->method.kind != FCFV_DIRECT ||
        solver->fresh_pace * -log10(tolerance) > 1)
        return linear_solve(solver, weight, b, x, tolerance, error);
    const double start = clock_seconds();
    direct_apply(&solver->method.direct, b, x);
    solver->statistics.iterations++;
    solver->statistics.solve_seconds += clock_seconds() - start;
    return FCFV_OK;
}

fcfv_status linear_solve_another(LinearSolver *solver, const double *weight, const double *b,
                                 double *x, double tolerance, fcfv_error *error) {
    Method *method = &solver->method;
    if (!solver->factored)
        return linear_solve(solver, weight, b, x, tolerance, error);
    System system = {method->matrix, weight, b, x, .monitor = method->options.monitor};
    gmres_start(&method->gmres, &system, fmax(tolerance, TIGHTEST_TOLERANCE));
    if (isfinite(system.initial) && !solved(&system))
        iterate(solver, &system, method_patience(method));
    return solved(&system) ? FCFV_OK : linear_solve(solver, weight, b, x, tolerance, error);
}

void linear_forget_factors(LinearSolver *solver) {
    solver->factored = false;
}

LinearStatistics linear_statistics(const LinearSolver *solver) {
    LinearStatistics statistics = solver->statistics;
    statistics.method = solver->method.kind;
    statistics.bytes = solver->method.cost.bytes;
    statistics.factor_entries = (int64_t)solver->method.cost.entries;
    statistics.factor_flops = solver->method.cost.flops;
    return statistics;
}
