#include "nonlinear/newton.h"

#include <string.h>

#include "base/format.h"
#include "base/grow.h"
#include "base/numeric.h"

/* The line search halves a step down to this length. A direction that is no better than that is not
 * worth following: continuation gets there sooner. */
static const double SHORTEST_STEP = 1.0 / 16;
/* Armijo's condition: the share of the fall that the linear model predicts, which must be real. */
static const double SUFFICIENT_DECREASE = 1e-4;
/* Picard's iteration is no descent method, so one of its steps may raise the residual this much. */
static const double PICARD_RISE = 2;
/* Newton has stalled when this many steps in a row fail to halve the residual between them. */
enum { PATIENCE = 4 };
/* Steered steps gain for many iterations before the residual shows it, and short ones spoil the
 * steering, so only a wild step is cut. Below a mild parameter continuation would be no help, and
 * they are never given up. */
static const double STEERED_RISE = 1e3, MILD_PARAMETER = 100;
enum { STEERED_PATIENCE = 12 };

/* Forcing terms, that is, relative residuals of the linear systems. Past the first, the direction
 * suffers. The second is for FORM_START, whose step no line search checks. */
static const double LOOSEST_FORCING = 0.02, START_FORCING = 1e-3;
/* One and a half more digits in a linear solve cost less than another step would. */
static const double WITHIN_REACH = 30;

/* A stall is due to round-off if the residual is tiny, or if it is small and the step changes only
 * the second half of the digits of x. */
static const double TINY_NORM = 1e-9, SMALL_NORM = 1e-6, NEGLIGIBLE_STEP = 1e-8;

/* Stiff equations magnify round-off past any fixed tolerance. They count as solved once a small
 * residual stops falling, with steps below this share of x. */
static const double SETTLED_STEP = 1e-6;

/* Shorter vectors are not worth waking the threads for. */
enum { THREADED_SIZE = 100000 };

fcfv_status newton_allocate(Newton *newton, Pool *pool, fcfv_error *error) {
    newton->residual = NEW(pool, double, newton->equations->size);
    newton->step = NEW(pool, double, newton->equations->size);
    newton->trial = NEW(pool, double, newton->equations->size);
    return pool_check(pool, error);
}

void newton_move_to(Newton *newton, const double *x) {
    memcpy(newton->x, x, (size_t)newton->equations->size * sizeof(double));
    newton->known_at = 0;
}

static fcfv_status record_norm(History *history, double norm, fcfv_error *error) {
    GROW(&history->pool, history->norm, history->capacity, history->steps + 1);
    TRY(pool_check(&history->pool, error));
    history->norm[history->steps] = norm;
    return FCFV_OK;
}

static fcfv_status report_step(Newton *newton, double parameter, double length, fcfv_error *error) {
    const int step = ++newton->history->steps;
    char text[160], stage[48] = "";
    if (parameter != newton->goal)
        format_text(stage, sizeof stage, "  at %s %.4g", newton->equations->parameter_name,
                    parameter);
    format_text(text, sizeof text, "newton %3d  residual %.3e  step %-6g  linear iterations %d%s%s",
                step, newton->norm, length, newton->linear_steps, stage,
                newton->label ? newton->label : "");
    monitor_send(newton->monitor, &(fcfv_event){FCFV_EVENT_STEP, text, step, newton->norm});
    return record_norm(newton->history, newton->norm, error);
}

static fcfv_status evaluate(Newton *newton, State state, fcfv_error *error) {
    newton->known_at = 0;
    return newton->equations->residual(newton->equations->context, state, newton->residual, error);
}

static double residual_norm(const Newton *newton) {
    return newton->equations->norm(newton->equations->context, newton->residual);
}

/* Makes `residual` and `norm` those of x, unless they already are. */
static fcfv_status know_residual(Newton *newton, double parameter, fcfv_error *error) {
    if (newton->known_at == parameter)
        return FCFV_OK;
    TRY(evaluate(newton, (State){newton->x, parameter, FORM_NEWTON}, error));
    newton->norm = residual_norm(newton);
    newton->known_at = parameter;
    return FCFV_OK;
}

static fcfv_status begin(Newton *newton, double parameter, fcfv_error *error) {
    TRY(know_residual(newton, parameter, error));
    return newton->history->steps == 0 ? record_norm(newton->history, newton->norm, error)
                                       : FCFV_OK;
}

/* Sets the trial point, and leaves the step as it is. */
static void try_length(Newton *newton, double length) {
    const int size = newton->equations->size;
#pragma omp parallel for schedule(static) if (size > THREADED_SIZE)
    for (int k = 0; k < size; k++)
        newton->trial[k] = newton->x[k] - length * newton->step[k];
}

/* Halves the step until the residual falls, and moves x there. The length is 0 if it never does. */
static fcfv_status search_line(Newton *newton, State state, double *length, fcfv_error *error) {
    for (*length = 1; *length >= SHORTEST_STEP; *length /= 2) {
        try_length(newton, *length);
        TRY(evaluate(newton, (State){newton->trial, state.parameter, FORM_NEWTON}, error));
        const double norm = residual_norm(newton);
        const double allowed = newton->equations->steered  ? STEERED_RISE
                               : state.form == FORM_PICARD ? PICARD_RISE
                                                           : 1 - SUFFICIENT_DECREASE * *length;
        if (norm <= allowed * newton->norm) {
            newton_move_to(newton, newton->trial);
            newton->norm = norm;
            newton->known_at = state.parameter;
            return FCFV_OK;
        }
    }
    *length = 0;
    return FCFV_OK;
}

static fcfv_status find_step(Newton *newton, State state, double forcing, fcfv_error *error) {
    const Operator *equations = newton->equations;
    return equations->solve(equations->context, state, newton->residual, forcing, newton->step,
                            &newton->linear_steps, error);
}

static fcfv_status take_step(Newton *newton, State state, double forcing, double *length,
                             fcfv_error *error) {
    TRY(find_step(newton, state, forcing, error));
    TRY(search_line(newton, state, length, error));
    return report_step(newton, state.parameter, *length, error);
}

static bool may_step(const Newton *newton) {
    return newton->norm > newton->tolerance && newton->history->steps < newton->most_steps &&
           monitor_check(newton->monitor, NULL) == FCFV_OK;
}

fcfv_status newton_start(Newton *newton, double parameter, fcfv_error *error) {
    const State state = {newton->x, parameter, FORM_START};
    TRY(begin(newton, parameter, error));
    if (!may_step(newton))
        return FCFV_OK;
    TRY(evaluate(newton, state, error));
    TRY(find_step(newton, state, START_FORCING, error));
    try_length(newton, 1);
    newton_move_to(newton, newton->trial);
    TRY(know_residual(newton, parameter, error));
    return report_step(newton, parameter, 1, error);
}

fcfv_status picard_solve(Newton *newton, double parameter, int most_steps, double reduction,
                         fcfv_error *error) {
    TRY(begin(newton, parameter, error));
    const State state = {newton->x, parameter, FORM_PICARD};
    const double goal = reduction * newton->norm;
    double length = 1;
    for (int k = 0; k < most_steps && length > 0 && newton->norm > goal && may_step(newton); k++)
        TRY(take_step(newton, state, LOOSEST_FORCING, &length, error));
    return FCFV_OK;
}

/* A linear system is solved no better than the error of the linearisation warrants (Eisenstat and
 * Walker's second choice, 1996), nor than the goal needs; but to the goal if that is within reach.
 */
static double forcing_term(const Newton *newton, double previous_norm, double goal) {
    const double needed = 0.5 * goal / newton->norm;
    if (newton->equations->linear)
        return needed;
    const double rate = newton->norm / previous_norm;
    const double useful = fmin(0.5 * rate * rate, LOOSEST_FORCING);
    return useful < WITHIN_REACH * needed ? fmin(needed, LOOSEST_FORCING) : useful;
}

/* The last step, as a share of x. */
static double step_size(const Newton *newton) {
    double step = 0, size = 0;
    for (int k = 0; k < newton->equations->size; k++) {
        step = fmax(step, fabs(newton->step[k]));
        size = fmax(size, fabs(newton->x[k]));
    }
    return step > 0 ? step / size : 0;
}

static int patience(const Newton *newton, double parameter) {
    if (!newton->equations->steered)
        return PATIENCE;
    return parameter < MILD_PARAMETER ? newton->most_steps : STEERED_PATIENCE;
}

static bool has_settled(const Newton *newton, double previous_norm) {
    return newton->equations->steered && newton->norm < SMALL_NORM &&
           newton->norm > previous_norm / 2 && step_size(newton) <= SETTLED_STEP;
}

static NewtonEnd explain_stall(const Newton *newton) {
    const bool negligible = step_size(newton) <= NEGLIGIBLE_STEP;
    return newton->norm < (negligible ? SMALL_NORM : TINY_NORM) ? NEWTON_ROUND_OFF : NEWTON_STALLED;
}

fcfv_status newton_solve(Newton *newton, double parameter, double reduction, fcfv_error *error) {
    TRY(begin(newton, parameter, error));
    const State state = {newton->x, parameter, FORM_NEWTON};
    const double goal = fmax(newton->tolerance, reduction * newton->norm);
    double previous = newton->norm, milestone = newton->norm;
    newton->steps = 0;
    newton->end = isfinite(newton->norm) ? NEWTON_CONVERGED : NEWTON_STALLED;
    for (int waited = 0; newton->end == NEWTON_CONVERGED && newton->norm > goal;) {
        TRY(monitor_check(newton->monitor, error));
        if (newton->history->steps >= newton->most_steps) {
            newton->end = NEWTON_OUT_OF_STEPS;
            break;
        }
        const double forcing = forcing_term(newton, previous, goal);
        double length = 0;
        previous = newton->norm;
        TRY(take_step(newton, state, forcing, &length, error));
        newton->steps++;
        if (has_settled(newton, previous))
            break;
        waited = newton->norm < milestone / 2 ? 0 : waited + 1;
        milestone = waited == 0 ? newton->norm : milestone;
        if (newton->norm > goal && (length == 0 || waited >= patience(newton, parameter)))
            newton->end = explain_stall(newton);
    }
    return FCFV_OK;
}
