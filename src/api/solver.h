/* The solver behind the public handle. */
#ifndef API_SOLVER_H
#define API_SOLVER_H

#include "api/materials.h"
#include "api/unsteady.h"
#include "base/threads.h"
#include "nonlinear/newton.h"
#include "problem/data.h"
#include "problem/scalar_list.h"
#include "results/estimate.h"

typedef struct fcfv_solver {
    Pool pool; /* holds the solver itself */
    const Mesh *mesh;
    Monitor monitor;
    int threads; /* 0 for those of the calling thread; each call that works opens with USE_THREADS
                  */

    fcfv_problem problem;       /* without its conditions and its force, which are in `data` */
    Resolution resolution;      /* for the next set-up */
    ScalarList scalars;         /* likewise */
    MaterialSettings materials; /* likewise */
    FlowData data;
    System system;
    TimeSettings time;
    Unsteady *unsteady; /* NULL for a steady problem */

    fcfv_summary summary; /* its counts and times are those of lower degrees alone */
    History history;
    LinearStatistics linear_before; /* at the last set-up */
    Monitor quiet;                  /* for lower degrees: passes on only the signs of life */

    Estimate estimate;
    double doubt;
    double accuracy; /* that the degree is raised for, or 0 */
    bool met;
    fcfv_run run[MOST_DEGREE + 1];
    int runs;
    double run_started;

    char reason[256];
} Solver;

static inline bool is_set_up(const Solver *solver) {
    return solver->system.linear != NULL;
}

static inline fcfv_status check_set_up(const Solver *solver, fcfv_error *error) {
    if (!is_set_up(solver))
        return FAIL(error, FCFV_BAD_INPUT,
                    "the solver is not set up: call fcfv_solver_setup first");
    return FCFV_OK;
}

static inline fcfv_status check_bars(const Solver *solver, fcfv_error *error) {
    if (!solver->estimate.share || !solver->estimate.has_bars)
        return FAIL(error, FCFV_BAD_INPUT,
                    "there are no error bars: they need a converged solve at degree 2 or more");
    return FCFV_OK;
}

static inline fcfv_status check_boundary(const Solver *solver, int boundary, fcfv_error *error) {
    if (boundary < 0 || boundary >= solver->mesh->groups)
        return FAIL(error, FCFV_BAD_INPUT, "there is no boundary %d; the mesh has %d", boundary,
                    solver->mesh->groups);
    return FCFV_OK;
}

/* As fcfv_solver_setup. If it gets so far that the problem is the solver's, so is `unsteady`, which
 * may be NULL. */
fcfv_status solver_set_up(Solver *solver, const fcfv_problem *problem, Unsteady *unsteady,
                          fcfv_error *error);
LinearOptions linear_options(Solver *solver);
void forget_estimate(Solver *solver);
/* Says in the summary that x is no solution, nor the end of a time step. */
void mark_unsolved(Solver *solver);

#endif
