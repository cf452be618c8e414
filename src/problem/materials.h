/* The materials of a problem: a viscosity that depends on the shear rate, and porous zones. */
#ifndef PROBLEM_MATERIALS_H
#define PROBLEM_MATERIALS_H

#include "problem/data.h"

static inline double call_law(const Materials *materials, double rate) {
    double viscosity = 0;
    materials->function(materials->context, 1, &rate, &viscosity);
    return viscosity;
}

/* viscosity.c. The first two serve any fluid, before there are scales. */

/* The kinematic viscosity at a shear rate; and at the rate at which the stress, over the density,
 * is the one given. A faulty law gives some positive number, and is refused later. */
double viscosity_at_rate(const fcfv_problem *problem, const FlowData *data, double rate);
double viscosity_at_stress(const fcfv_problem *problem, const FlowData *data, double stress);
/* Makes the table of the user's law, if there is one, or refuses the law. */
fcfv_status tabulate_viscosity(const Scales *scales, FlowData *data, fcfv_error *error);

/* porous.c */

/* Sets the zones' shares, and whether they block the flow. */
fcfv_status find_blockage(const Mesh *mesh, FlowData *data, fcfv_error *error);
/* If they do, the mean over the domain of their force on a unit of mass at that speed; else 0. */
double blocking_drag(const fcfv_problem *problem, const FlowData *data, double speed);
/* The speed at which it balances a pressure gradient; infinite if there is none. */
double seepage_speed(const fcfv_problem *problem, const FlowData *data, double gradient);

#endif
