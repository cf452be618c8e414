/* The pressure drops that periodic flow rates need. */
#ifndef RESULTS_PERIODIC_H
#define RESULTS_PERIODIC_H

#include "results/estimate.h"

/* The period whose first side the group lies in, or NULL. */
const Period *period_of_group(const FlowData *data, const Group *group);
/* Both are of a period that has a meter. */
double found_drop(const System *system, const Period *period);
Bar drop_bar(const System *system, const Estimate *estimate, const Period *period);

#endif
