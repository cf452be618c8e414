/* What a scheme is given: a problem's data on a mesh, its scales, and the constants of its
 * equations. src/problem makes them from what the user asked. */
#ifndef SCHEME_GIVEN_H
#define SCHEME_GIVEN_H

#include "mesh/mesh.h"

typedef double Tensor[3][3];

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
    Vector value;      /* the velocity; on an open face, the tangential part of the traction */
    double pressure;   /* minus the normal part of the traction */
    Vector transposed; /* on a velocity face, G^T n as the data imply it */
    bool uniform;      /* the velocity is the same all over the face */
} Datum;

typedef struct {
    bool closed;     /* it has no open face, so its pressure is known up to a constant */
    double pressure; /* the level that the unknowns are measured from */
} Piece;

/* Boundary conditions and the body force. Values are in the user's units but kinematic (divided by
 * the density), and along the mesh's stored axes. */
typedef struct {
    Pool pool;
    uint8_t *kind; /* [faces]: FaceKind */
    int *slot;     /* [faces]: where a boundary face is in `datum` */
    Datum *datum;
    Piece *piece; /* [pieces] */
    Vector uniform_force;
    Vector *force; /* [cells], or NULL if it is uniform */
} FlowData;

static inline Datum *face_datum(const FlowData *data, int face) {
    return &data->datum[data->slot[face]];
}

static inline const double *cell_force(const FlowData *data, int cell) {
    return data->force ? data->force[cell] : data->uniform_force;
}

static inline int face_piece(const Mesh *mesh, int face) {
    return mesh->cell_piece[mesh->face_cell[face][0]];
}

/* The units that the equations are solved in, so that nothing depends on the user's. */
typedef struct {
    double length, velocity;
    double pressure;           /* kinematic: U max(U, nu / L), or nu U / L for Stokes */
    double density, viscosity; /* the fluid's; the viscosity is kinematic */
    double reynolds;           /* U L / nu */
    double residual; /* above 1 where the data's pressures are so large that round-off demands it */
    double natural_length, natural_reynolds; /* derived, whatever the user chose */
} Scales;

/* The constants of the dimensionless equations. */
typedef struct {
    int dimension;
    double nu;
    double inertia; /* multiplies every convective term: 0 for Stokes */
    double drag;    /* a force of -drag u for each unit of volume, which only first guesses have */
    double beta, tau_p, xi;
    double negligible_length; /* its square is nothing beside that of the domain's width */
    bool lax_friedrichs;
    bool frozen; /* the Jacobian treats the stabilisation as a constant */
    bool picard; /* and the convecting flow too */
} Model;

#endif
