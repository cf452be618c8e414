/* What the scheme computes once for a mesh: quadrature rules, bases, and the linear operators of
 * each cell. Weights and operators are dimensionless, but the points keep the mesh's lengths. The
 * rows of every matrix are padded. */
#ifndef SCHEME_HIGH_ORDER_SPACE_H
#define SCHEME_HIGH_ORDER_SPACE_H

#include "mesh/basis.h"
#include "scheme/high_order/high_order.h"
#include "scheme/high_order/steering.h"

enum { MOST_FACE_MODES = 12 }; /* padded */
enum { SWIRL = 2 };            /* the component about the axis of a revolved mesh */

typedef struct {
    int d;        /* the components of the velocity, and the rows and columns of G */
    int axes;     /* the variables of the polynomials: d, but 2 of 3 on a revolved mesh */
    int face;     /* the modes of u_f */
    int cell;     /* of u */
    int pressure; /* of p, and of the gradient G */
    int felt;     /* the modes of u that G depends on: those below degree k, or all if revolved */
    int scalars;  /* that are among the unknowns, each with the modes of a component of u */
    bool passive; /* the flow is not among them */
} Modes;

typedef struct {
    int points;
    RulePoint *point;
    double area;
    bool flat;
    double *basis; /* [points][face modes] */
    Padded *flux;  /* [face modes]: the integral of each times the normal */
    /* The same as the cells' balances of mass count it: with the strips between the face and a
     * curved slip wall, and nothing through that wall. */
    Padded *passing;
    /* On a curved face only: the points of the true wall, with its normal; and [face][cell modes],
     * the projection of u there less u on the face. */
    RulePoint *wall;
    double *shift;
    int followed; /* the degree up to which u is followed to the wall */
} FaceSpace;

/* A face as one of its cells sees it. */
typedef struct {
    double tau;    /* over nu */
    double *trace; /* [face][cell modes]: the projection of u on the face */
    double *table; /* [points][cell modes]: the cell's basis there, or NULL if it is not kept */
    Padded *jump;  /* [face modes], with a law of viscosity: that of the last steered Jacobian */
} SideSpace;

typedef struct {
    int points;
    RulePoint *point;
    double volume;
    Basis basis;
    double *table;      /* likewise */
    double *derivative; /* [d][pressure modes][cell modes]: of u itself; zero about an axis */
    /* [d][pressure modes][each face's modes, then the felt ones]: the projection of the derivative
     * along each axis. On a revolved mesh the third is that of u / r. See gradient_term. */
    double *gradient;
    /* [points], with a law of viscosity: of the stress, and in a porous zone, of the drag. Unlike
     * the rest, they change with each steered Jacobian. */
    Steering *steering, *pore_steering;
} CellSpace;

typedef struct {
    Modes modes;
    FaceSpace *face;
    SideSpace *side; /* beside mesh->cell_face */
    CellSpace *cell;
} Space;

Modes modes_of(const Mesh *mesh, int degree);
fcfv_status space_create(Discretisation *on, Pool *pool, fcfv_error *error);
void space_fill(const Discretisation *on);

/* The dimensionless 1 / r at a point of a cell, with the sign of the radial coordinate. */
static inline double hoop_curvature(const Discretisation *on, int cell, const Vector x) {
    const int radial = on->mesh->radial;
    return on->scales.length / (on->mesh->cell_centre[cell][radial] + x[radial]);
}

/* tau has (k + 1)^2, and each of its two traces about k + 1 more. */
static inline double high_order_stiffness(int degree, double thickness, double reach) {
    (void)reach;
    return pow(degree + 1, 4) / thickness;
}

static inline int gradient_columns(const Modes *modes, int faces) {
    return faces * modes->face + modes->felt;
}

/* The cell's basis at up to BASIS_POINTS points that are measured from the centroid of a face. */
static inline void evaluate_on_face(const Mesh *mesh, const Space *space, int cell, int face,
                                    const RulePoint *point, int points, double *table) {
    Vector shift;
    subtract(mesh->face_centre[face], mesh->cell_centre[cell], shift);
    basis_evaluate(&space->cell[cell].basis, point, points, shift, table);
}

#endif
