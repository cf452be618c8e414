/* `scheme = auto`: raises the degree until the error bars meet the accuracy. Each solution is the
 * next one's first guess, and then what its bars are measured from. */
#include <string.h>

#include "api/steady.h"
#include "base/format.h"

/* What a solve at a higher degree changes, and a failed one must put back. */
typedef struct {
    Estimate estimate;
    fcfv_summary summary;
    char reason[sizeof((Solver *)NULL)->reason];
} Earlier;

static fcfv_status set_up_from(Solver *solver, const System *solved, int degree,
                               fcfv_error *error) {
    const LinearOptions options = linear_options(solver);
    Discretisation on = solved->on;
    on.degree = degree;
    solver->linear_before = (LinearStatistics){0};
    TRY(system_set_up(&solver->system, &on, &options, error));
    return hand_over(solved, &solver->system, error);
}

static fcfv_status go_back(Solver *solver, Earlier *earlier, fcfv_error *error) {
    const System *solved = &solver->estimate.lower;
    fcfv_status status = FCFV_OK;
    MassBalance unused;
    if (solved->x) {
        system_free(&solver->system);
        status = set_up_from(solver, solved, solved->on.degree, error);
    }
    estimate_free(&solver->estimate);
    solver->estimate = earlier->estimate;
    /* The leaky flow was a view of the system that has been replaced. */
    solver->estimate.leaky.on.prepared = solver->system.on.prepared;
    solver->estimate.leaky.layout = solver->system.layout;
    solver->summary = earlier->summary;
    memcpy(solver->reason, earlier->reason, sizeof solver->reason);
    TRY(status);
    return settle_solution(&solver->system, &unused, error);
}

/* If the next degree fails, `why` says so, and the solver is as it was. */
static fcfv_status raise_degree(Solver *solver, fcfv_error *why, fcfv_error *error) {
    const int degree = solver->system.on.degree + 1;
    Earlier earlier = {solver->estimate, solver->summary, ""};
    memcpy(earlier.reason, solver->reason, sizeof solver->reason);
    solver->estimate = (Estimate){.lower_converged = true};
    fcfv_status status = retire_as_lower(solver, &solver->system, &solver->estimate, why);
    if (status == FCFV_OK)
        status = set_up_from(solver, &solver->estimate.lower, degree, why);
    if (status == FCFV_OK)
        status = solve_steady(solver, why);
    if (status == FCFV_OK) {
        why->message[0] = '\0';
        estimate_free(&earlier.estimate);
        return FCFV_OK;
    }
    error_prefix(why, "Degree %d failed", degree);
    TRY(go_back(solver, &earlier, error));
    return monitor_check(&solver->monitor, error);
}

/* Says why a higher degree would not meet the accuracy, if it would not. */
static fcfv_status find_obstacle(const Solver *solver, const Verdict *verdict, fcfv_error *why,
                                 fcfv_error *error) {
    const Discretisation *on = &solver->system.on;
    Verdict regular;
    TRY(judge_bars(&solver->system, &solver->estimate, JUDGE_REGULAR, &regular, error));
    if (verdict->singular && on->degree > 2 && regular.share <= solver->accuracy)
        error_set(why, "No degree mends that");
    else if (on->degree == on->scheme->most_degree[on->mesh->dimension])
        error_set(why, "Degree %d is the highest", on->degree);
    else if (verdict->wall_share > fmax(solver->accuracy, verdict->share - solver->accuracy))
        error_set(why, "That comes from the shape of the walls, which no degree mends");
    return FCFV_OK;
}

static void describe_jump(const Solver *solver, const Verdict *verdict, char *text, size_t size) {
    if (verdict->scalar)
        format_text(
            text, size,
            "the scalar's given value jumps at %s, where its exact flux is unbounded: judge "
            "by the other results, or give values that meet there",
            mesh_place(solver->mesh, verdict->scalar->singular_at).text);
    else
        format_text(text, size,
                    "the given velocity jumps at %s, where the exact stress is unbounded: judge by "
                    "the other results, or give a velocity that falls to zero there, as an inlet "
                    "with profile = developed does",
                    mesh_place(solver->mesh, solver->data.singular_at).text);
}

/* A finer mesh mends all but the part of a bar that is from a jump in the data. */
static void warn_of_miss(Solver *solver, const Verdict *verdict, const char *why) {
    char place[256], jump[320] = "", refine[320] = "";
    describe_worst_place(&solver->system, &solver->estimate, verdict->scalar, place, sizeof place);
    if (verdict->at_jump)
        describe_jump(solver, verdict, jump, sizeof jump);
    const bool walls = verdict->share < 2 * verdict->wall_share;
    if (!verdict->singular)
        format_text(refine, sizeof refine, "%srefine the mesh%s%s",
                    verdict->at_jump ? "; if need be, " : "",
                    walls ? " along its curved walls" : ", most of all ", walls ? "" : place);
    monitor_say(&solver->monitor, FCFV_EVENT_WARNING,
                "the accuracy of %.3g %% is not met: %s has an error bar of %s. %s; %s%s",
                100 * solver->accuracy, verdict->what, percent(verdict->share).text, why, jump,
                refine);
}

fcfv_status reach_accuracy(Solver *solver, fcfv_error *error) {
    if (!solver->estimate.has_bars) {
        monitor_say(&solver->monitor, FCFV_EVENT_WARNING,
                    "the accuracy of %.3g %% cannot be checked, since there is not the memory for "
                    "error bars; a coarser mesh would allow them",
                    100 * solver->accuracy);
        return FCFV_OK;
    }
    Verdict verdict;
    fcfv_error why = {""};
    for (;;) {
        TRY(judge_bars(&solver->system, &solver->estimate, JUDGE_ALL, &verdict, error));
        solver->met = verdict.share <= solver->accuracy;
        if (solver->met)
            return FCFV_OK;
        TRY(find_obstacle(solver, &verdict, &why, error));
        if (why.message[0])
            break;
        monitor_say(&solver->monitor, FCFV_EVENT_NOTE,
                    "at degree %d, %s has an error bar of %s; raising the degree",
                    solver->system.on.degree, verdict.what, percent(verdict.share).text);
        TRY(raise_degree(solver, &why, error));
        if (why.message[0])
            break;
    }
    warn_of_miss(solver, &verdict, why.message);
    return FCFV_OK;
}
