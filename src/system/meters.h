/* Flow rates through periodic sides. Each adds its pressure drop to the unknowns, and "the flow is
 * as given" to the equations. */
#ifndef SYSTEM_METERS_H
#define SYSTEM_METERS_H

#include "system/system.h"

/* For each meter, the mean speed in through its first side, over U. It is linear in x. */
void measure_speeds(const System *system, const double *x, double *speed);
/* Sets their equations: those speeds, less the given ones. */
void add_meter_equations(const System *system, const double *x, double *residual);

#endif
