/* Fully symmetric rules, with positive weights and interior points, on the triangle, the unit
 * square, the tetrahedron and the unit cube. */
#ifndef MESH_RULES_SYMMETRIC_H
#define MESH_RULES_SYMMETRIC_H

#include "fcfv.h"

enum { MOST_PLANE_DEGREE = 15, MOST_SOLID_DEGREE = 11, MOST_REFERENCE_POINTS = 96 };

typedef struct {
    double weight; /* they sum to 1 */
    double at[4];  /* barycentric in a simplex */
} ReferencePoint;

/* The smallest rule of at least that total degree. Returns the number of points, and fills `point`
 * unless it is NULL. */
int symmetric_rule(fcfv_cell_type shape, int degree, ReferencePoint *point);

#endif
