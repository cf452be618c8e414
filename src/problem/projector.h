/* A rule on one face or cell after another, and the basis that is orthonormal in it. */
#ifndef PROBLEM_PROJECTOR_H
#define PROBLEM_PROJECTOR_H

#include "mesh/basis.h"
#include "scheme/given.h"

/* Starts as {0}; free its pool. */
typedef struct {
    Pool pool;
    RulePoint *point;
    size_t capacity;
    int points;
    Basis basis;
    double coefficient[MOST_MODES * MOST_MODES];
} Projector;

/* For a scheme of that degree, which is that of its faces, and one less than that of its cells. */
fcfv_status take_face(const Mesh *mesh, int face, int degree, Projector *projector,
                      fcfv_error *error);
fcfv_status take_cell(const Mesh *mesh, int cell, int degree, Projector *projector,
                      fcfv_error *error);
double total_weight(const Projector *projector);

/* scatter.c: keeps the basis, and replaces the rule with one for data that jump, whose weights are
 * only relative. It is for the cell, or for the face if that is -1. */
fcfv_status scatter_points(const Mesh *mesh, int face, int cell, Projector *projector,
                           fcfv_error *error);

#endif
