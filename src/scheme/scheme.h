/* A scheme is a descriptor: its unknowns, one cell's equations and values, the load on a face, and
 * how it likes to start. docs/method.md has the formulas, in the same names. What a scheme gives is
 * dimensionless and along the stored axes, and 2D vectors have a zero third component. */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "scheme/unknowns.h"

typedef struct Scheme Scheme;

/* A scheme, applied to a problem on a mesh. */
typedef struct {
    const Scheme *scheme;
    const Mesh *mesh;
    const FlowData *data;
    Scales scales;
    Model model;
    void *prepared; /* the scheme's own */
} Discretisation;

/* Where the unknowns of a cell and of its faces are; NULL for one that has none. */
typedef struct {
    int cell, faces;
    const double *face[MAX_CELL_FACES], *own;
} CellUnknowns;

/* A cell's share of the equations. Its nodes are its faces and then, if it has unknowns, the cell
 * itself. Slots that hold no unknown need not be set. */
typedef struct {
    double *residual; /* [node][slot] */
    double *jacobian; /* [row's node][column's node][column's slot][row's slot], or NULL */
} CellEquations;

/* The flow at a point, or its mean over a cell. */
typedef struct {
    Vector u;
    double p;
    Tensor G; /* the velocity gradient */
    double J; /* the net flow out of the cell */
} FlowValues;

typedef struct {
    FlowValues mean;
    double face_pressure[MAX_CELL_FACES];
} CellValues;

/* What the fluid of one cell does to a face, for each unit of area. */
typedef struct {
    double pressure;
    Vector viscous;  /* the part of the force that is not pressure */
    Vector momentum; /* what the discrete flow loses, stabilisation included */
} FaceLoad;

struct Scheme {
    const char *settings[8]; /* the members of fcfv_problem that tune it */
    bool starts_gently;      /* from rest, it needs a linear start and Picard's iteration */

    Unknowns (*unknowns)(int dimension);
    /* Optional: sets `prepared` to what is worth computing once. */
    fcfv_status (*prepare)(Discretisation *on, Pool *pool, fcfv_error *error);

    /* These are called from many threads at once. A side counts the faces of the cell. */
    void (*equations)(const Discretisation *on, const CellUnknowns *x, CellEquations *equations);
    void (*values)(const Discretisation *on, const CellUnknowns *x, CellValues *values);
    void (*load)(const Discretisation *on, const CellUnknowns *x, int side, FaceLoad *load);

    /* About the viscous flux over nu times the differences of velocity that it is made from, on a
     * face at the distance `reach` from the centroid of a cell of that thickness. */
    double (*stiffness)(double thickness, double reach);
    /* Optional: whether the Jacobian joins no component of the velocity to another. */
    bool (*separates_components)(const Discretisation *on);
};

/* table.c: by fcfv_scheme, and ended by NULL. */
const char *const *scheme_names(void);
/* NULL for a number that is no scheme. */
const Scheme *scheme_of(fcfv_scheme scheme);

#endif
