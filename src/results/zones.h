/* What the fluid does to a porous zone. */
#ifndef RESULTS_ZONES_H
#define RESULTS_ZONES_H

#include "results/estimate.h"

/* In the user's units, and along the user's axes. */
typedef struct {
    double volume;
    Vector force;
} ZoneLoad;

ZoneLoad zone_load(const System *system, int zone);
/* Of the force. Needs bars. */
Bar zone_bar(const System *system, const Estimate *estimate, int zone);

#endif
