/* The developed profile of a fluid whose viscosity depends on the shear rate. */
#ifndef PROBLEM_LAW_PROFILE_H
#define PROBLEM_LAW_PROFILE_H

#include "problem/profile.h"

/* Turns the Newtonian profile of one section, as from find_profiles, into that of the data's law at
 * this mean speed. It stays to no particular scale. */
fcfv_status fit_profile_to_law(const Shell *shell, const FlowData *data, const int *patch,
                               int section, double speed, Profile *profile, fcfv_error *error);

#endif
