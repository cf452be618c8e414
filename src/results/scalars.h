/* What is made of the scalars of a solution. A scalar is counted as in FlowData.scalar. */
#ifndef RESULTS_SCALARS_H
#define RESULTS_SCALARS_H

#include "base/monitor.h"
#include "results/results.h"
#include "system/scalars.h"

/* scalar_values.c */

/* About how much it varies. */
double scalar_size(const System *system, int scalar);
/* One cell's polynomial, at the user's points. */
void scalar_in_cell(const System *system, int scalar, int cell, int count, const double *points,
                    double *values);
/* NaN outside the mesh. */
double scalar_at_point(const System *system, int scalar, const Vector point);

/* Over the corners and the centroids of the cells. */
typedef struct {
    double min, max;
    Vector min_at, max_at;
} Extremes;

Extremes scalar_extremes(const System *system, int scalar);
fcfv_status measure_scalar_error(const System *system, int scalar, fcfv_scalar_function exact,
                                 void *context, double time, double *l2, fcfv_error *error);

/* scalar_loads.c */

/* Sums over faces. Their moments are about `level`. */
typedef struct {
    double level;
    ScalarLoad load;
    double crossing; /* the sum of the sizes of the faces' flows */
} ScalarSum;

/* With a level that is near the values on that group. */
ScalarSum scalar_sum(const System *system, int scalar, const Group *group);
bool has_net_flow(const System *system, const ScalarSum *sum);
fcfv_scalar_loads loads_of_sum(const System *system, int scalar, const Group *group, ScalarSum sum);
fcfv_scalar_loads scalar_loads(const System *system, int scalar, const Group *group);

/* scalar_review.c */

fcfv_status summarise_scalar(const System *system, int scalar, fcfv_scalar_summary *summary,
                             fcfv_error *error);
/* Of fluid that enters with no value: by a given velocity, which is known at set-up, or else
 * through an opening. */
void warn_of_blind_inlets(const System *system, Monitor *monitor);
void warn_of_blind_openings(const System *system, Monitor *monitor);
/* Widens the bounds of the system's scalars, for a run that goes on from their present values. A
 * run that is resumed takes the cells' means alone, so that its overshoots still show. */
void admit_present_values(const System *system, bool means_alone, ScalarData *scalar);
void warn_of_overshoots(const System *system, Monitor *monitor);

/* layering.c, for a steady flow. `speed` is the largest, over U. */
void warn_of_unstable_layers(const System *system, double speed, Monitor *monitor);

#endif
