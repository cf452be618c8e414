/* What a scheme is given: a problem's data on a mesh, its scales, and the constants of its
 * equations. src/problem makes them from what the user asked. */
#ifndef SCHEME_GIVEN_H
#define SCHEME_GIVEN_H

#include "mesh/quadrature.h"
#include "mesh/walls.h"
#include "scheme/materials.h"
#include "scheme/periods.h"
#include "scheme/scalar_data.h"
#include "sparse/lists.h"

typedef double Tensor[3][3];

typedef enum {
    FACE_INTERIOR,
    FACE_VELOCITY,
    FACE_TRACTION,
    FACE_PSEUDO_TRACTION,
    FACE_OUTLET, /* a pseudo-traction, and a term that restrains backflow */
    FACE_SYMMETRY,
    FACE_AXIS /* of a revolved mesh: it has no area, and so no unknowns and no equations */
} FaceKind;

static inline bool has_free_velocity(FaceKind kind) {
    return kind != FACE_VELOCITY && kind != FACE_AXIS;
}

static inline bool is_open(FaceKind kind) {
    return kind == FACE_TRACTION || kind == FACE_PSEUDO_TRACTION || kind == FACE_OUTLET;
}

typedef struct {
    Vector value;      /* the velocity; on an open face, the tangential part of the traction */
    double pressure;   /* minus the normal part of the traction; on a periodic face, its drive */
    Vector transposed; /* on a velocity face, G^T n as the data imply it */
    double margin;     /* on a velocity face, the area of its slivers beside a slip wall */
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
    Periods periods;
    bool unsteady;
    /* A uniform force may have been taken out, as the gradient of a hydrostatic pressure. That is
     * then part of the level of the unknowns and of the data. */
    Vector hydrostatic;
    Vector uniform_force;
    Vector *force;   /* [cells][force_modes], or NULL if it is uniform */
    int force_modes; /* in the basis of mesh/basis.h; the first is the mean */

    uint8_t *singular;  /* [cells]: not zero at a jump in the given velocity; NULL if it has none */
    Vector singular_at; /* one such place */

    /* For a scheme of degree 1 or more. */
    int degree, face_modes;
    Vector
        *variation; /* [boundary faces][face_modes]: the modes of a datum's value after its mean */
    double feature_angle;
    Walls *walls;  /* NULL if every face is its facet */
    Lists slivers; /* of the walls: those that each face has, as their wall or as the other */

    Materials materials;
    int scalars;
    ScalarData *scalar;
} FlowData;

enum { MOST_DEGREE = 4 };

/* Convection is the product of three polynomials of degree k + 1, one of them differentiated. */
static inline int rule_degree(int degree) {
    return 3 * degree + 2;
}

/* On a face none of them is differentiated. The last degree moves the drag on a coarse mesh by
 * 0.1 %. The highest rule on a line is exact to one degree more than its own. */
static inline int face_rule_degree(int degree) {
    return MIN(rule_degree(degree) + 1, MOST_RULE_DEGREE);
}

static inline Datum *face_datum(const FlowData *data, int face) {
    return &data->datum[data->slot[face]];
}

/* A periodic side and an axis bound the mesh, but not the fluid. */
static inline bool bounds_fluid(const Mesh *mesh, const FlowData *data, int face) {
    return data->kind[face] != FACE_INTERIOR && !mesh_on_axis(mesh, face);
}

/* The face that a periodic one is joined to, or -1 for any other. */
static inline int face_twin(const FlowData *data, int face) {
    return data->periods.twin ? data->periods.twin[face] : -1;
}

static inline const Link *face_link(const FlowData *data, int face) {
    return &data->periods.link[data->slot[face]];
}

static inline bool is_image(const FlowData *data, int face) {
    return face_twin(data, face) >= 0 && face_link(data, face)->image;
}

/* The flow in through the first side if the period has a meter, and else the pressure drop. */
static inline double period_drive(const FlowData *data, const Period *period) {
    return period->driver < 0 ? 0 : face_datum(data, period->driver)->pressure;
}

/* Pieces that periodic sides join have one level of the pressure, which is that of their chief. */
static inline int chief_piece(const FlowData *data, int piece) {
    return data->periods.chief ? data->periods.chief[piece] : piece;
}

/* The flow out through a velocity face, and past it along a slip wall. */
static inline double given_flow(const Mesh *mesh, const FlowData *data, int face) {
    const Datum *datum = face_datum(data, face);
    return (mesh->face_area[face] + datum->margin) * dot(datum->value, mesh->face_normal[face]);
}

static inline Vector *face_variation(const FlowData *data, int face) {
    return data->variation + (size_t)data->slot[face] * data->face_modes;
}

static inline const double *datum_mode(const FlowData *data, int face, int mode) {
    return mode == 0 ? face_datum(data, face)->value : face_variation(data, face)[mode];
}

static inline const double *force_mode(const FlowData *data, int cell, int mode) {
    static const Vector NONE = {0};
    if (data->force)
        return data->force[(size_t)cell * data->force_modes + mode];
    return mode == 0 ? data->uniform_force : NONE;
}

static inline const double *cell_force(const FlowData *data, int cell) {
    return force_mode(data, cell, 0);
}

static inline bool is_at_rest(const FlowData *data, int face) {
    const Datum *datum = face_datum(data, face);
    return data->kind[face] == FACE_VELOCITY && datum->uniform && norm(datum->value) == 0;
}

static inline bool is_singular(const FlowData *data, int cell) {
    return data->singular && data->singular[cell];
}

static inline bool is_curved(const FlowData *data, int face) {
    return data->walls && wall_is_curved(data->walls, face);
}

static inline double true_area(const Mesh *mesh, const FlowData *data, int face) {
    return data->walls ? wall_true_area(data->walls, face) : mesh->face_area[face];
}

/* Moves a point of a curved face along its normal to the true wall, and gives it that one's. */
static inline RulePoint point_on_wall(const FlowData *data, int face, const RulePoint *point) {
    RulePoint moved = *point;
    add_scaled(moved.x, wall_gap(data->walls, face, point->x, point->n, moved.n), point->n);
    return moved;
}

static inline int face_piece(const Mesh *mesh, int face) {
    return mesh->cell_piece[mesh->face_cell[face][0]];
}

/* It is zero in the middle of the mesh. */
static inline double hydrostatic_pressure(const Mesh *mesh, const FlowData *data, const Vector x) {
    double pressure = 0;
    for (int a = 0; a < 3; a++)
        pressure += data->hydrostatic[a] * (x[a] - (mesh->lower[a] + mesh->upper[a]) / 2);
    return pressure;
}

/* The units that the equations are solved in, so that nothing depends on the user's. */
typedef struct {
    double length, velocity;
    double pressure; /* kinematic: U max(U, nu / L), or nu U / L for Stokes; or a filter's */
    double density,
        viscosity;   /* the fluid's; the viscosity is kinematic, at the shear rate U / L */
    double reynolds; /* U L / nu */
    double residual; /* above 1 where the data's pressures are so large that round-off demands it */
    double natural_length, natural_reynolds; /* derived, whatever the user chose */
    double duration;                         /* of an unsteady run, or 0 */
} Scales;

/* The constants of the dimensionless equations. */
typedef struct {
    int dimension;
    double nu;
    double inertia; /* multiplies every convective term: 0 for Stokes */
    double drag;    /* a force of -drag u for each unit of volume, which only first guesses have */
    double thickening; /* multiplies the diffusion of scalars, and all that feeds them */
    double beta, tau_p, xi;
    double negligible_length; /* its square is nothing beside that of the domain's width */
    bool lax_friedrichs;
    bool frozen;           /* the Jacobian treats the stabilisation as a constant */
    bool picard;           /* and the convecting flow too */
    bool linear_materials; /* the viscosity and the porous drag keep their values at U and L */
    bool steered; /* the Jacobian of the materials may depart from the exact one, by earlier ones */
    bool leaky;   /* curved walls at rest keep the mean flow that moving their condition gives the
                     facets */
} Model;

#endif
