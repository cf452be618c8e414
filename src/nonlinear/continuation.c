#include "nonlinear/continuation.h"

#include <string.h>

#include "base/numeric.h"

/* Each stall from zero divides the parameter by this: far enough that one retreat mostly serves. */
static const double FIRST_RETREAT = 8;
/* Below this parameter the equations are as good as linear, so a smaller one cannot help. */
static const double LEAST_PARAMETER = 0.01;

/* A stride is the ratio of one stage's parameter to the last one's. Past the longest, Newton stalls
 * too often to gain anything. The need for a shorter one than the shortest means a fold. */
static const double FIRST_STRIDE = 2.5, LONGEST_STRIDE = 3, SHORTEST_STRIDE = 1.04;
/* A rough solution is not worth shorter strides than this: its last stage is as good a guess. */
static const double ROUGH_STRIDE = 1.3;
/* The share of a stride by which the stages stretch, to save a last small one. */
static const double STRETCH = 0.2;
/* A stage that took no more steps than this was too cautious. */
enum { EASY_STEPS = 3 };
/* A stage is only the first guess of the next, so its residual need fall no further than this. */
static const double STAGE_REDUCTION = 0.01;

/* A few Picard steps bring a start within Newton's reach. Leaping a fold takes many. */
static const double FIRST_PICARD_REDUCTION = 0.2;
enum { FIRST_PICARD_STEPS = 3, LAST_PICARD_STEPS = 20 };

typedef struct {
    Newton *newton;
    double *base;  /* the last stage's solution; its memory costs nothing while it is zero */
    double solved; /* the parameter of `base`, or 0 while it is zero */
    double stride;
    bool rough;
} Path;

static void keep_base(Path *path, double parameter) {
    memcpy(path->base, path->newton->x, (size_t)path->newton->equations->size * sizeof(double));
    path->solved = parameter;
}

/* The next parameter to try after Newton has solved this one. */
static double advance(Path *path, double parameter) {
    const double goal = path->newton->goal;
    if (path->solved > 0 && path->newton->steps <= EASY_STEPS)
        path->stride = fmin(path->stride * sqrt(path->stride), LONGEST_STRIDE);
    keep_base(path, parameter);
    const double stages = ceil(log(goal / parameter) / log(path->stride) - STRETCH);
    return stages <= 1 ? goal : parameter * pow(goal / parameter, 1 / stages);
}

/* The next parameter to try after Newton has stalled at this one, or 0 to give up. */
static double retreat(Path *path, double parameter) {
    newton_move_to(path->newton, path->base);
    if (path->newton->equations->linear)
        return 0;
    if (path->solved == 0)
        return parameter > LEAST_PARAMETER ? parameter / FIRST_RETREAT : 0;
    path->stride = fmin(sqrt(parameter / path->solved), LONGEST_STRIDE);
    return path->stride >= (path->rough ? ROUGH_STRIDE : SHORTEST_STRIDE)
               ? path->solved * path->stride
               : 0;
}

static fcfv_status solve_stage(const Path *path, double parameter, bool from_zero,
                               fcfv_error *error) {
    Newton *newton = path->newton;
    if (from_zero && newton->equations->has_start)
        TRY(newton_start(newton, parameter, error));
    if (from_zero && newton->equations->has_start && newton->equations->has_picard)
        TRY(picard_solve(newton, parameter, FIRST_PICARD_STEPS, FIRST_PICARD_REDUCTION, error));
    return newton_solve(newton, parameter,
                        parameter == newton->goal && !path->rough ? 0 : STAGE_REDUCTION, error);
}

/* The path may turn back before the goal. Picard's iteration can leap the fold. */
static fcfv_status leap_to_goal(const Path *path, fcfv_error *error) {
    Newton *newton = path->newton;
    monitor_say(newton->monitor, FCFV_EVENT_NOTE,
                "continuation stalls at %s %.4g; trying Picard's iteration",
                newton->equations->parameter_name, path->solved);
    TRY(picard_solve(newton, newton->goal, LAST_PICARD_STEPS, STAGE_REDUCTION, error));
    return newton_solve(newton, newton->goal, 0, error);
}

static double parameter_from_zero(const Newton *newton) {
    const double first = newton->equations->first_parameter;
    return first > 0 && !newton->stays ? fmin(first, newton->goal) : newton->goal;
}

/* A guess that solves nothing known may be worse than none: with `doubtful`, zero is tried next. */
static fcfv_status follow_path(Path *path, bool doubtful, fcfv_error *error) {
    Newton *newton = path->newton;
    const char *name = newton->equations->parameter_name;
    double parameter = path->solved == 0 && !doubtful ? parameter_from_zero(newton) : newton->goal;
    while (parameter > 0) {
        TRY(solve_stage(path, parameter, path->solved == 0 && !doubtful, error));
        if (newton->end == NEWTON_OUT_OF_STEPS || newton->stays ||
            (parameter == newton->goal && newton->end != NEWTON_STALLED))
            break;
        if (newton->end != NEWTON_STALLED) {
            parameter = advance(path, parameter);
        } else if (doubtful) {
            newton_move_to(newton, path->base);
            parameter = parameter_from_zero(newton);
            doubtful = false;
        } else {
            const double stalled = parameter;
            parameter = retreat(path, parameter);
            if (parameter > 0)
                monitor_say(newton->monitor, FCFV_EVENT_NOTE,
                            "Newton stalls at %s %.4g; continuing from %s %.4g", name, stalled,
                            name, parameter);
        }
    }
    if (newton->end == NEWTON_STALLED && path->solved > 0 && newton->equations->has_picard &&
        !path->rough && !newton->stays)
        return leap_to_goal(path, error);
    return FCFV_OK;
}

fcfv_status continuation_solve(Newton *newton, Guess *guess, bool rough, fcfv_error *error) {
    Pool scratch = {0};
    Path path = {newton, NEW(&scratch, double, newton->equations->size), .stride = FIRST_STRIDE,
                 .rough = rough};
    TRY(pool_check(&scratch, error));
    /* An earlier solution is a base if there is room for a stage between it and the goal. */
    if (!newton->equations->linear && guess->solves > 0 &&
        guess->solves * SHORTEST_STRIDE * SHORTEST_STRIDE < newton->goal)
        keep_base(&path, guess->solves);
    const fcfv_status status = follow_path(&path, guess->given && path.solved == 0, error);
    const bool converged = status == FCFV_OK && newton->end == NEWTON_CONVERGED;
    *guess = (Guess){.given = true, .solves = converged ? newton->goal : path.solved};
    pool_free(&scratch);
    return status;
}
