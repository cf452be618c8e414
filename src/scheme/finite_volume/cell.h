/* A cell as the finite volume schemes see it, and the parts of their equations that they share. */
#ifndef SCHEME_FINITE_VOLUME_CELL_H
#define SCHEME_FINITE_VOLUME_CELL_H

#include <string.h>

#include "scheme/finite_volume/schemes.h"

typedef struct {
    FaceKind kind;
    double area;
    Vector n, r;     /* outward normal; face centroid less cell centroid */
    Vector weight;   /* of this face in the gradient: G = sum of u (x) weight */
    Vector u;        /* the face velocity */
    double p;        /* the face's pressure if it has one, else the cell's */
    Vector traction; /* the datum of an open boundary */
    Tensor warp;     /* the mean of n (x) (x - x_f) over the face; set if the cell is warped */
} CellFace;

typedef struct {
    int faces;
    bool warped;
    double volume;
    Vector s; /* body force */
    /* The implicit source, as in Source. `stored` is the cell's part of its s, or NULL. */
    double mass, sigma;
    const Vector *stored;
    CellFace face[MAX_CELL_FACES];
} Cell;

/* The slots of a node: three of velocity, with the momentum equation, and one of pressure, with the
 * mass equation. */
enum { PRESSURE = 3, COMPONENTS = 4 };
typedef double Block[COMPONENTS][COMPONENTS]; /* [unknown][equation] */

/* CellEquations, seen in blocks of that size. */
typedef struct {
    int nodes;
    double (*residual)[COMPONENTS];
    Block *jacobian; /* [nodes * nodes], or NULL for the residual alone */
} CellSystem;

static inline CellSystem system_of(const CellUnknowns *x, const CellEquations *equations) {
    return (CellSystem){x->faces + (x->own != NULL), (double(*)[COMPONENTS])equations->residual,
                        (Block *)equations->jacobian};
}

static inline Block *cell_block(const CellSystem *system, int row, int column) {
    return system->jacobian + row * system->nodes + column;
}

/* The velocity on faces, and the pressure on faces or on cells. */
static inline Unknowns velocity_and_pressure(int dimension, Site pressure) {
    return (Unknowns){.field = {[QUANTITY_VELOCITY] = {ON_FACES, dimension, 1, .slot = 0},
                                [QUANTITY_PRESSURE] = {pressure, 1, 1, .slot = PRESSURE}},
                      .slots = COMPONENTS};
}

/* What a scheme's viscous flux is made of: the deviatoric strain rate, or the gradient alone. */
typedef enum { FLUX_OF_STRAIN, FLUX_OF_GRADIENT } ViscousFlux;

/* gather.c: a cell's dimensionless geometry, data and unknowns. */
void gather_cell(const Discretisation *on, const CellUnknowns *x, Cell *cell);

/* balance.c */

/* The mass equation of a cell that has a pressure, and the derivatives by that pressure. */
void couple_cell_pressure(const Cell *cell, CellSystem *system);
void plain_passage(const Discretisation *on, int face, Passage *passage);
void add_drag(const Model *model, const Cell *cell, CellSystem *system);

/* Sets all of a cell's power but the stabilisation's, given its mean velocity and its gradient. */
void describe_power(const Model *model, const Cell *cell, const Vector u, Tensor G,
                    CellPower *power);

/* The implicit source, for the cell's stored velocity of that index, if that has the value u. */
ALWAYS_INLINE void add_implicit_source(Vector force, double factor, const Cell *cell, int index,
                                       const Vector u) {
    for (int a = 0; a < 3; a++)
        force[a] += factor * cell->mass * (cell->stored[index][a] - cell->sigma * u[a]);
}

/* boundary.c */

/* A scheme gives A (visc + pf n) for each face, with the upwind term on interior faces. This turns
 * those into the equations of the cell's open and symmetry faces. */
void impose_boundaries(const Model *model, const Cell *cell, ViscousFlux flux, CellSystem *system);

/* loads.c */

/* Adds the stress that a flux of the gradient leaves out, and takes any shear off a symmetry face.
 * `face` is the mesh's number of the cell's side. */
void complete_load(const Discretisation *on, int face, const CellFace *side, ViscousFlux flux,
                   Tensor G, FaceLoad *load);
/* Counts all of the normal force as pressure, except the true -nu n.G n. */
void move_normal_stress(const Discretisation *on, int face, const CellFace *side, Tensor G,
                        FaceLoad *load);

static inline int face_of_side(const Discretisation *on, const CellUnknowns *x, int side) {
    return on->mesh->cell_face[on->mesh->cell_start[x->cell] + side];
}

/* warp.c */

/* Sets `prepared` to a flag for each cell that has a warped face, or to NULL if none has. */
fcfv_status find_warped_cells(Discretisation *on, Pool *pool, fcfv_error *error);
/* If the cell is warped, puts it in the form that `second-order` needs. */
void unwarp_cell(const Discretisation *on, const CellUnknowns *x, Cell *cell);
/* Turns derivatives by the velocities of that form into derivatives by the unknowns. */
void unwarp_jacobian(const Cell *cell, CellSystem *system);

/* G = sum of u (x) weight */
ALWAYS_INLINE void velocity_gradient(const Cell *cell, Tensor G) {
    memset(G, 0, sizeof(Tensor));
    for (int j = 0; j < cell->faces; j++)
        for (int a = 0; a < 3; a++)
            add_scaled(G[a], cell->face[j].u[a], cell->face[j].weight);
}

ALWAYS_INLINE double surface_area(const Cell *cell) {
    double surface = 0;
    for (int j = 0; j < cell->faces; j++)
        surface += cell->face[j].area;
    return surface;
}

/* J = sum of A m */
ALWAYS_INLINE double net_outflow(const Cell *cell) {
    double J = 0;
    for (int j = 0; j < cell->faces; j++)
        J += cell->face[j].area * dot(cell->face[j].u, cell->face[j].n);
    return J;
}

ALWAYS_INLINE double trace(Tensor T) {
    return T[0][0] + T[1][1] + T[2][2];
}

/* y += factor T x */
ALWAYS_INLINE void add_product(Vector y, double factor, Tensor T, const Vector x) {
    for (int a = 0; a < 3; a++)
        y[a] += factor * dot(T[a], x);
}

/* y += factor (G^T - (2/3) tr G I) n: what the strain rate E has beyond the gradient G. */
ALWAYS_INLINE void add_strain_excess(Vector y, double factor, Tensor G, const Vector n) {
    for (int a = 0; a < 3; a++)
        add_scaled(y, factor * n[a], G[a]);
    add_scaled(y, -factor * 2 / 3 * trace(G), n);
}

/* These three work on the momentum equations' derivatives by a velocity. */

/* block += factor I */
ALWAYS_INLINE void add_identity(Block block, double factor) {
    for (int a = 0; a < 3; a++)
        block[a][a] += factor;
}

/* block += factor (column (x) row) */
ALWAYS_INLINE void add_outer(Block block, double factor, const Vector column, const Vector row) {
    const double padded[COMPONENTS] = {column[0], column[1], column[2], 0};
    for (int b = 0; b < 3; b++)
        for (int a = 0; a < COMPONENTS; a++)
            block[b][a] += factor * row[b] * padded[a];
}

/* block += the derivative of add_strain_excess by the velocity of a face with that weight */
ALWAYS_INLINE void add_strain_excess_slope(Block block, double factor, const Vector weight,
                                           const Vector n) {
    add_outer(block, factor, weight, n);
    add_outer(block, -factor * 2 / 3, n, weight);
}

/* block = factor other */
ALWAYS_INLINE void set_block(Block block, double factor, Block other) {
    for (int b = 0; b < COMPONENTS; b++)
        for (int a = 0; a < COMPONENTS; a++)
            block[b][a] = factor * other[b][a];
}

#endif
