/* What a solver has beside its system while its problem is unsteady. */
#ifndef API_UNSTEADY_H
#define API_UNSTEADY_H

#include "nonlinear/stepper.h"
#include "results/averages.h"
#include "scheme/transport/transport.h"
#include "system/transient.h"

/* For the next unsteady set-up. Starts as {0}, and zero is the default of each. */
typedef struct {
    Schedule schedule;
    double step, tolerance;
    int order;
    bool has_average_from;
    double average_from;
} TimeSettings;

typedef struct {
    Pool pool; /* holds this too */
    Schedule schedule;
    Transient transient;
    Stepper stepper;
    WallAverages averages;
    ScalarUnits *filed_units; /* [scalars]: room for those of a restart file */
    bool doubted, hurried, entered_blindly, overshot; /* each of these warnings has been given */
} Unsteady;

static inline void unsteady_free(Unsteady *unsteady) {
    if (!unsteady)
        return;
    schedule_free(&unsteady->schedule);
    pool_free(&unsteady->pool);
}

/* watch.c: after a step from the time `before`, warns of what is doubtful. At an output it always
 * leaves the solver's estimates. */
fcfv_status watch_flow(fcfv_solver *solver, double before, bool at_output, fcfv_error *error);

/* resume.c: restart files, with the time, the history of the steps and the averages. */
fcfv_status save_unsteady(const Unsteady *unsteady, const char *path, fcfv_error *error);
fcfv_status load_unsteady(Unsteady *unsteady, const char *path, Monitor *monitor,
                          fcfv_error *error);

#endif
