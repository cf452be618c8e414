/* The guard of an unsteady run. It looks at each output, and once in each of some equal parts of
 * the run, since the flow may be at its hardest between outputs. */
#include "api/steady.h"
#include "results/scalars.h"

/* The first part is not judged: layers that start from nothing are too thin for any mesh, and too
 * quick for any step. */
enum { PARTS = 16 };

typedef struct {
    Solver *solver;
    bool *warned;
} Dated;

static bool say_with_time(void *context, const fcfv_event *event) {
    const Dated *dated = context;
    monitor_say(&dated->solver->monitor, event->kind, "at t = %.6g, %s",
                dated->solver->unsteady->stepper.march.time[0], event->text);
    *dated->warned |= event->kind == FCFV_EVENT_WARNING;
    return true;
}

/* A monitor that is silent if there has been such a warning at an earlier time. */
static Monitor once(Dated *dated) {
    return (Monitor){*dated->warned ? NULL : say_with_time, dated, false};
}

static int part_at(const StepRules *rules, double time) {
    return (int)fmin(PARTS * (time - rules->start) / (rules->end - rules->start), PARTS);
}

static void warn_of_long_steps(const Stepper *stepper, Monitor *monitor) {
    const double share = stepper_relative_error(stepper);
    if (share > DOUBTFUL)
        monitor_say(monitor, FCFV_EVENT_WARNING,
                    "the time steps are too long for the flow, whose changes may be off by %s; %s",
                    percent(share).text,
                    stepper->rules.step > 0 ? "shorten step in [time], or leave it out to let the "
                                              "steps adapt"
                                            : "lower tolerance in [time]");
}

fcfv_status watch_flow(Solver *solver, double before, bool at_output, fcfv_error *error) {
    Unsteady *unsteady = solver->unsteady;
    Stepper *stepper = &unsteady->stepper;
    const int part = part_at(&stepper->rules, stepper->march.time[0]);
    if (part == 0)
        stepper->erred = stepper->changed = 0;
    if (!at_output && part == part_at(&stepper->rules, before))
        return FCFV_OK;
    bool spared = true;
    Monitor doubt = once(&(Dated){solver, part == 0 ? &spared : &unsteady->doubted});
    Monitor hurry = once(&(Dated){solver, &unsteady->hurried});
    Monitor opening = once(&(Dated){solver, &unsteady->entered_blindly});
    Monitor overshoot = once(&(Dated){solver, &unsteady->overshot});
    warn_of_long_steps(stepper, &hurry);
    warn_of_blind_openings(&solver->system, &opening);
    if (!unsteady->overshot)
        warn_of_overshoots(&solver->system, &overshoot);
    TRY(estimate_errors(solver, error));
    solver->system.error_share = solver->estimate.share;
    return guard_solution(&solver->system, &solver->estimate, &doubt, &solver->doubt, error);
}
