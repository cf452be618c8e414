/* Reads and sets the scalars of a system's solution, in the user's units and along the stored axes.
 * A scalar is counted as in FlowData.scalar. Those that read are safe from many threads, and
 * serve a retired system too. */
#ifndef SYSTEM_SCALARS_H
#define SYSTEM_SCALARS_H

#include "scheme/transport/transport.h"
#include "system/system.h"

/* A scalar's polynomial in a cell, at points that are measured from `origin`. */
void system_scalar_evaluate(const System *system, int scalar, int cell, const Vector origin,
                            const RulePoint *point, int points, ScalarValue *values);
double system_scalar_mean(const System *system, int scalar, int cell);

/* For a face on the boundary; on any other, as the cell that the normal leaves sees it. The
 * moments are about `level`, which keeps their digits. */
ScalarLoad system_scalar_load(const System *system, int scalar, int face, double level);
/* Over a connected piece, the loads' fluxes sum to the cells' sources less their growth. */
ScalarGain system_scalar_gain(const System *system, int scalar, int cell);

/* The number of modes that every scalar has on a face or in a cell. */
int system_scalar_mode_count(const System *system, Site site);
void system_scalar_modes(const System *system, int scalar, Site site, int item, double *mode);
/* Modes beyond `count` become zero, and those that the system lacks are dropped. */
void system_set_scalar_modes(System *system, int scalar, Site site, int item, const double *mode,
                             int count);
/* Gives it its initial values, or zero. */
void system_start_scalar(System *system, int scalar);

/* The units of its unknowns; and a change of those in a vector like x, to factor x + shift. */
ScalarUnits system_scalar_units(const System *system, int scalar);
void system_convert_scalar(const System *system, int scalar, double factor, double shift,
                           double *x);

/* Has the passive scalars be carried by the flow of x, in their equations and their loads. */
void system_carry(System *system, const double *x);

#endif
