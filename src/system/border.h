/* The drops and the equations of meters.h are dense, so they border the matrix instead of entering
 * it:
 *
 *     [J B] [step ]   [r]         J y = r,   J Z = B,   (C Z) drops = C y - q,
 *     [C 0] [drops] = [q],        step = y - Z drops.
 *
 * That takes one more solve for each flow rate, with the factors in hand. */
#ifndef SYSTEM_BORDER_H
#define SYSTEM_BORDER_H

#include "system/system.h"

fcfv_status place_responses(System *system, fcfv_error *error);
/* Finds Z, for the Jacobian that has been assembled. */
fcfv_status find_responses(System *system, const Model *model, const double *x, double tolerance,
                           fcfv_error *error);
/* Turns y into the step, before any condensed unknowns are recovered. */
fcfv_status meet_flow_rates(const System *system, const double *residual, double *step,
                            fcfv_error *error);

#endif
