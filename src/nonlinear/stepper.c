#include "nonlinear/stepper.h"

#include <float.h>
#include <string.h>

#include "base/numeric.h"

/* The first steps are of order one. At this share of a fixed step, their error is that of a
 * third-order run with some ten thousand steps in the flow's own time. */
static const double FIRST_SHARE = 1.0 / 256;
/* Adaptive steps, as shares of the whole span. One that errs even at the shortest has met a jump in
 * the data; the longest keeps a quiet spell from hiding what follows it. */
static const double FIRST_STEP = 1e-6, SHORTEST_STEP = 1e-8, LONGEST_STEP = 0.02;
/* Each change of the step costs a Jacobian, so none is slight. The formulas stay stable if the step
 * at most doubles, and then is held. */
static const double LEAST_GROWTH = 1.25, MOST_GROWTH = 2, LEAST_CUT = 0.8, MOST_CUT = 0.25;
/* Aims at about half of the tolerance, so that few steps are rejected. */
static const double SAFETY = 0.85;
/* What the iteration may leave, of the tolerance and of the guess's error. The next guesses magnify
 * it up to 2^(k + 1) times. Fixed steps have no tolerance, and are asked for by those who compare
 * runs, so they go further. */
static const double ITERATION_SHARE = 0.01, FIXED_ITERATION_SHARE = 1e-4;
/* While q is still small, errors are measured against this. */
static const double LEAST_SCALE = 0.1;
/* Times that differ by this share of a step are the same but for round-off. */
static const double SAME_TIME = 1e-6;

static size_t level_size(const Stepper *stepper) {
    return (size_t)stepper->equations->size + (size_t)stepper->equations->stored;
}

fcfv_status stepper_create(const Evolution *equations, double *x, Monitor *monitor, Pool *pool,
                           Stepper *stepper, fcfv_error *error) {
    *stepper = (Stepper){equations, x,
                         .chord = {equations, monitor, .step = NEW(pool, double, equations->size)}};
    for (int l = 0; l < MOST_LEVELS; l++)
        stepper->level[l] = NEW(pool, double, level_size(stepper));
    stepper->guess = NEW(pool, double, level_size(stepper));
    stepper->source = NEW(pool, double, equations->stored);
    stepper->trial_source = NEW(pool, double, equations->stored);
    stepper->q = NEW(pool, double, equations->stored);
    return pool_check(pool, error);
}

/* Makes x and q the latest level. */
static void push_level(Stepper *stepper, double time) {
    const Evolution *equations = stepper->equations;
    March *march = &stepper->march;
    double *latest = stepper->level[MOST_LEVELS - 1];
    for (int l = MOST_LEVELS - 1; l > 0; l--) {
        stepper->level[l] = stepper->level[l - 1];
        march->time[l] = march->time[l - 1];
    }
    stepper->level[0] = latest;
    march->time[0] = time;
    march->levels = MIN(march->levels + 1, MOST_LEVELS);
    memcpy(latest, stepper->x, (size_t)equations->size * sizeof(double));
    memcpy(latest + equations->size, stepper->q, (size_t)equations->stored * sizeof(double));
    for (int k = 0; k < equations->stored; k++)
        march->largest = MAX(march->largest, fabs(stepper->q[k]));
}

static double span_of(const StepRules *rules) {
    return rules->end - rules->start;
}

void stepper_begin(Stepper *stepper, double time) {
    const StepRules *rules = &stepper->rules;
    const double first = rules->step > 0 ? FIRST_SHARE * rules->step : FIRST_STEP * span_of(rules);
    stepper->march = (March){.wanted = first, .taken = first, .steps = stepper->march.steps};
    stepper->chord.sigma = 0;
    stepper->equations->store(stepper->equations->context, stepper->x, stepper->q);
    push_level(stepper, time);
}

static int levels_in_use(const Stepper *stepper) {
    return MIN(stepper->march.levels, stepper->rules.order + 1);
}

static int present_order(const Stepper *stepper) {
    return MAX(levels_in_use(stepper) - 1, 1);
}

/* Sets the guess and the trial source, and gives sigma. The weights are Lagrange's. */
static double predict(Stepper *stepper, double time) {
    const int levels = levels_in_use(stepper), size = stepper->equations->size;
    const double *past = stepper->march.time;
    double sigma = 0;
    for (int k = 1; k <= present_order(stepper); k++)
        sigma += 1 / (k * (time - past[0]));
    memset(stepper->guess, 0, level_size(stepper) * sizeof(double));
    memset(stepper->trial_source, 0, (size_t)stepper->equations->stored * sizeof(double));
    for (int l = 0; l < levels; l++) {
        double weight = 1, log_slope = 0;
        for (int m = 0; m < levels; m++) {
            weight *= m == l ? 1 : (time - past[m]) / (past[l] - past[m]);
            log_slope += m == l ? 0 : 1 / (time - past[m]);
        }
        const double *level = stepper->level[l], in_source = weight * (sigma - log_slope);
        for (size_t k = 0; k < level_size(stepper); k++)
            stepper->guess[k] += weight * level[k];
        for (int k = 0; k < stepper->equations->stored; k++)
            stepper->trial_source[k] += in_source * level[size + k];
    }
    return sigma;
}

typedef struct {
    double time, sigma;
    bool solved;
    double excess;        /* its error over the tolerance; 0 if that is not known or not asked */
    double error, change; /* the largest in q; 0 if they are not known */
} Trial;

/* Between q and that of a level. */
static double largest_gap(const Stepper *stepper, const double *level) {
    double gap = 0;
    for (int k = 0; k < stepper->equations->stored; k++)
        gap = MAX(gap, fabs(stepper->q[k] - level[stepper->equations->size + k]));
    return gap;
}

static fcfv_status try_step(Stepper *stepper, Trial *trial, fcfv_error *error) {
    const Evolution *equations = stepper->equations;
    const StepRules *rules = &stepper->rules;
    const double tolerance = rules->tolerance * fmax(stepper->march.largest, LEAST_SCALE);
    const ChordGoal goal =
        rules->step > 0
            ? (ChordGoal){INFINITY, FIXED_ITERATION_SHARE, rules->exactness}
            : (ChordGoal){ITERATION_SHARE * tolerance, ITERATION_SHARE, rules->exactness};
    trial->sigma = predict(stepper, trial->time);
    memcpy(stepper->x, stepper->guess, (size_t)equations->size * sizeof(double));
    TRY(equations->pose(equations->context, trial->time, trial->sigma, stepper->trial_source,
                        error));
    TRY(chord_solve(&stepper->chord, trial->sigma, goal, stepper->x, &trial->solved, error));
    if (!trial->solved)
        return FCFV_OK;
    equations->store(equations->context, stepper->x, stepper->q);
    if (stepper->march.levels == 1)
        return FCFV_OK;
    const double gap = largest_gap(stepper, stepper->guess);
    trial->error = gap / levels_in_use(stepper);
    trial->change = largest_gap(stepper, stepper->level[0]);
    trial->excess = rules->step > 0 ? 0 : gap / (levels_in_use(stepper) * tolerance);
    return FCFV_OK;
}

/* The factor of the step's length that would just meet the aim. */
static double room_to_grow(const Stepper *stepper, const Trial *trial) {
    return trial->excess > 0 ? SAFETY * pow(trial->excess, -1.0 / (present_order(stepper) + 1))
                             : INFINITY;
}

static void want(March *march, double length) {
    march->wanted = length;
    march->held = 0;
}

/* A level from before a jump, or one that breaks the constraints, would spoil the polynomial. */
static void accept(Stepper *stepper, const Trial *trial) {
    const StepRules *rules = &stepper->rules;
    March *march = &stepper->march;
    const double room = room_to_grow(stepper, trial);
    const double longest = rules->step > 0 ? rules->step : LONGEST_STEP * span_of(rules);
    const int hold = room > MOST_GROWTH * MOST_GROWTH ? 2 : rules->order + 1;
    march->taken = trial->time - march->time[0];
    march->held = MIN(march->held + 1, MOST_LEVELS);
    if (room < 1)
        want(march, LEAST_CUT * march->taken);
    else if (march->held >= hold && room * march->taken >= LEAST_GROWTH * march->wanted)
        want(march, fmin(fmin(room * march->taken, MOST_GROWTH * march->wanted), longest));
    if (!march->settled || trial->excess > 1)
        march->levels = 0;
    march->settled = true;
    march->sigma = trial->sigma;
    stepper->erred += trial->error;
    stepper->changed += trial->change;
    double *spare = stepper->source;
    stepper->source = stepper->trial_source;
    stepper->trial_source = spare;
    push_level(stepper, trial->time);
}

static double shortest_step(const Stepper *stepper) {
    const StepRules *rules = &stepper->rules;
    const double own = rules->step > 0 ? FIRST_SHARE * rules->step : SHORTEST_STEP * span_of(rules);
    return fmax(own, DBL_EPSILON * fabs(stepper->march.time[0]) / SAME_TIME);
}

/* One step that is accepted. The way to `until` is cut into equal parts. */
static fcfv_status take_step(Stepper *stepper, double until, fcfv_error *error) {
    March *march = &stepper->march;
    const double now = march->time[0], shortest = shortest_step(stepper);
    for (;;) {
        const double most = fmax(fmin(march->wanted, MOST_GROWTH * march->taken), shortest);
        const double parts = ceil((until - now) / most - SAME_TIME);
        Trial trial = {.time = parts > 1 ? now + (until - now) / parts : until};
        TRY(try_step(stepper, &trial, error));
        if (trial.solved && (trial.excess <= 1 || most == shortest)) {
            accept(stepper, &trial);
            return FCFV_OK;
        }
        if (most == shortest)
            return FAIL(error, FCFV_NOT_CONVERGED,
                        "at t = %.9g the iteration fails even for a step of %.3g", now, most);
        const double cut = trial.solved ? room_to_grow(stepper, &trial) : MOST_CUT;
        want(march, fmin(fmax(cut, MOST_CUT), LEAST_CUT) * (trial.time - now));
        march->rejected++;
    }
}

/* A fixed step is made of shorter ones at the start, and wherever the iteration fails. */
static fcfv_status take_fixed_step(Stepper *stepper, double until, fcfv_error *error) {
    const StepRules *rules = &stepper->rules;
    const double done = floor((stepper->march.time[0] - rules->start) / rules->step + SAME_TIME);
    const double next = rules->start + (done + 1) * rules->step;
    const double end = next < until - SAME_TIME * rules->step ? next : until;
    while (stepper->march.time[0] < end)
        TRY(take_step(stepper, end, error));
    return FCFV_OK;
}

fcfv_status stepper_advance(Stepper *stepper, double until, fcfv_error *error) {
    const Evolution *equations = stepper->equations;
    const fcfv_status status = stepper->rules.step > 0 ? take_fixed_step(stepper, until, error)
                                                       : take_step(stepper, until, error);
    if (status == FCFV_OK) {
        stepper->march.steps++;
        return FCFV_OK;
    }
    memcpy(stepper->x, stepper->level[0], (size_t)equations->size * sizeof(double));
    TRY(equations->pose(equations->context, stepper->march.time[0], stepper->march.sigma,
                        stepper->source, NULL));
    return status;
}

double stepper_relative_error(const Stepper *stepper) {
    return stepper->erred / (stepper->changed + fmax(stepper->march.largest, LEAST_SCALE));
}
