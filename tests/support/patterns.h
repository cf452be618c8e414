/* Patterns for the tests of ordering and partitioning. Their values are zero. */
#ifndef SUPPORT_PATTERNS_H
#define SUPPORT_PATTERNS_H

#include "mesh/mesh.h"
#include "sparse/matrix.h"

/* A pressure is joined to the inner faces of its cell, and to its outlets: in an open domain, the
 * boundary faces whose number is a multiple of 3. */
typedef enum { NO_PRESSURES, OPEN_DOMAIN, CLOSED_DOMAIN } Pressures;

/* The cells are its elements. Node f is face f, with `size` unknowns. The pressures follow the
 * faces, as constraints. */
Matrix pattern_of_mesh(Pool *pool, const Mesh *mesh, int size, Pressures pressures);

/* Nodes of one unknown, joined as the function says, which is asked only with i < j. */
Matrix pattern_by_rule(Pool *pool, int nodes, bool (*joined)(int i, int j));

#endif
