/* The public call for periodic sides. */
#include "results/periodic.h"

#include "api/solver.h"

bool fcfv_periodic_drop(const fcfv_solver *solver, int boundary, double *drop, double *bar) {
    if (!is_set_up(solver) || boundary < 0 || boundary >= solver->mesh->groups)
        return false;
    const Period *period = period_of_group(&solver->data, &solver->mesh->group[boundary]);
    if (!period || period->meter < 0)
        return false;
    if (drop)
        *drop = found_drop(&solver->system, period);
    if (bar)
        *bar = fcfv_has_error_bars(solver)
                   ? whole_bar(drop_bar(&solver->system, &solver->estimate, period))
                   : NAN;
    return true;
}
