/* The developed flow of a straight duct, as a polynomial on each face of its cross-section. */
#ifndef PROBLEM_PROFILE_H
#define PROBLEM_PROFILE_H

#include "mesh/walls_shell.h"
#include "problem/data.h"

/* Above that of any scheme, so that one face across a duct still gives a good projection. */
enum { PROFILE_DEGREE = MOST_DEGREE + 1 };

typedef double Profile[(PROFILE_DEGREE + 1) * (PROFILE_DEGREE + 2) / 2];

/* Facets that share an edge and their `patch` are parts of one section; it is -1 for those of none.
 * Each section must touch a wall. Their facets get the modes of the profile, in the basis of
 * mesh/basis.h. Its Laplacian is -1. */
fcfv_status find_profiles(const Shell *shell, const FlowData *data, const int *patch,
                          Profile *profile, fcfv_error *error);

#endif
