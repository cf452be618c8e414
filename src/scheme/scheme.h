/* One cell's share of the discrete equations, and its derivatives. docs/method.md has the formulas,
 * in the same names. Everything here is dimensionless, and 2D vectors have a zero third component.
 */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "mesh/mesh.h"

typedef enum {
    FACE_INTERIOR,
    FACE_VELOCITY,
    FACE_TRACTION,
    FACE_PSEUDO_TRACTION,
    FACE_OUTLET, /* a pseudo-traction, and a term that restrains backflow */
    FACE_SYMMETRY
} FaceKind;

static inline bool is_open(FaceKind kind) {
    return kind == FACE_TRACTION || kind == FACE_PSEUDO_TRACTION || kind == FACE_OUTLET;
}

typedef struct {
    fcfv_scheme scheme;
    int dimension;
    double nu;
    double inertia; /* multiplies every convective term: 0 for Stokes */
    double drag;    /* a force of -drag u for each unit of volume, which only first guesses have */
    double beta, tau_p, xi;
    double negligible_length; /* its square is nothing beside that of the domain's width */
    bool lax_friedrichs;
    bool frozen; /* the Jacobian treats the stabilisation as a constant */
    bool picard; /* in `second-order`, it treats the convecting flow as one */
} Model;

typedef double Tensor[3][3];

typedef struct {
    FaceKind kind;
    double area;
    Vector n, r;     /* outward normal; face centroid less cell centroid */
    Vector weight;   /* of this face in the gradient: G = sum of u (x) weight */
    Vector u;        /* the face velocity */
    double p;        /* the face pressure of `hybrid`; else the cell's */
    Vector traction; /* the datum of an open boundary */
    Tensor warp;     /* the mean of n (x) (x - x_f) over the face; set if the cell is warped */
} CellFace;

typedef struct {
    int faces;
    bool warped;
    double volume;
    Vector s; /* body force */
    CellFace face[MAX_CELL_FACES];
} Cell;

/* A node is a face, or after the faces the cell itself. Its components are three of velocity, with
 * the momentum equation, and one of pressure, with the mass equation. */
enum { PRESSURE = 3, COMPONENTS = 4 };
typedef double Block[COMPONENTS][COMPONENTS]; /* [unknown][equation] */

/* Components that a scheme or a boundary has no unknown for are left unset. */
typedef struct {
    int nodes;
    double residual[MAX_CELL_FACES + 1][COMPONENTS];
    Block *jacobian; /* [nodes * nodes], or NULL for the residual alone */
} CellSystem;

static inline Block *cell_block(const CellSystem *system, int row, int column) {
    return system->jacobian + row * system->nodes + column;
}

/* What one face takes from the fluid, for each unit of area. */
typedef struct {
    Vector u;
    double pf;
    Vector viscous; /* the part of the force that is not pressure */
    Vector flux;    /* the momentum that the discrete flow loses, stabilisation included */
} FaceValues;

typedef struct {
    Vector u;
    double p;
    double J;
    Tensor G;
    FaceValues face[MAX_CELL_FACES];
} CellValues;

static inline bool has_cell_pressure(const Model *model) {
    return model->scheme != FCFV_HYBRID;
}

/* Both may change the cell. */
void cell_equations(const Model *model, Cell *cell, CellSystem *system);
void cell_values(const Model *model, Cell *cell, CellValues *values);

/* The deviatoric stress that goes with a velocity gradient. */
void deviatoric_stress(double nu, Tensor G, Tensor stress);

#endif
