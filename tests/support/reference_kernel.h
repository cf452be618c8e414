/* One cell's equations of `high-order`, as plain loops over quadrature points and in the user's
 * units. It shares the bases, rules and walls of src/mesh with the tuned kernel, and nothing else.
 */
#ifndef SUPPORT_REFERENCE_KERNEL_H
#define SUPPORT_REFERENCE_KERNEL_H

#include "mesh/basis.h"
#include "mesh/walls.h"

typedef struct {
    const Mesh *mesh;
    const Walls *walls; /* or NULL */
    int degree;
    const fcfv_problem *problem;            /* with unit density, and functions for all its data */
    const fcfv_condition *const *condition; /* [faces]; NULL inside */
} ReferenceProblem;

/* Unknowns, or the equations that they are the test functions of. */
typedef struct {
    Vector face[MAX_CELL_FACES][MOST_MODES], u[MOST_MODES];
    double p[MOST_MODES];
} CellModes;

/* Sets x on the faces whose velocity is given, whose equations then mean nothing. */
void reference_residual(const ReferenceProblem *problem, int cell, CellModes *x,
                        CellModes *residual);

#endif
