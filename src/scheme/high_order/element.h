/* One cell's unknowns and equations before anything is condensed, and the terms that make them.
 *
 * The velocity's modes are numbered through each face and then the cell. The mean pressure acts on
 * faces alone, so it stays out of everything until the cell is condensed. */
#ifndef SCHEME_HIGH_ORDER_ELEMENT_H
#define SCHEME_HIGH_ORDER_ELEMENT_H

#include "scheme/high_order/space.h"
#include "scheme/high_order/table.h"

enum { MOST_ELEMENT_MODES = MAX_CELL_FACES * MOST_FACE_MODES + MOST_MODES };

typedef struct {
    int face;
    FaceKind kind;
    double sign; /* turns the face's normal outwards */
    int first;   /* of its modes */
    const FaceSpace *space;
    const SideSpace *seen;
} Side;

/* Large, so never cleared or copied. */
typedef struct {
    const Discretisation *on;
    const CellSpace *space;
    Modes modes;
    int cell, sides;
    int own, count; /* the first of the cell's own modes, and the number of all */
    Side side[MAX_CELL_FACES];

    Padded u[MOST_ELEMENT_MODES];
    double p[MOST_MODES];
    Padded G[3 * MOST_MODES]; /* [b * pressure modes + mode][a] is of G_ab */

    /* Set by find_viscosity. */
    double nu;                /* its mean */
    Padded H[3 * MOST_MODES]; /* the projection of nu G, laid out as G is */
    double *H_slope;          /* NULL unless there is a Jacobian, and nu changes with the flow */

    Padded momentum[MOST_ELEMENT_MODES];
    double mass[MOST_MODES];
    double balance[MOST_COUPLED][MOST_ELEMENT_MODES + VECTOR_LANES]; /* of each scalar */
    /* Rows and columns go through the modes of each component in turn, through those of the
     * pressure after its mean, and then of each scalar. NULL for the residual alone. */
    double *jacobian;
    int stride;
} Element;

static inline int velocity_index(const Element *e, int component, int mode) {
    return component * e->count + mode;
}

static inline int pressure_index(const Element *e, int mode) {
    return e->modes.d * e->count + mode - 1;
}

/* The numbers of the flow's unknowns that are condensed, and that a side has. */
static inline int flow_unknowns_within(const Modes *modes) {
    return modes->passive ? 0 : modes->d * modes->cell + modes->pressure - 1;
}

static inline int flow_slots(const Modes *modes) {
    return modes->passive ? 0 : modes->d * modes->face;
}

static inline int flow_unknowns_of(const Element *e, const Side *side) {
    return has_free_velocity(side->kind) ? flow_slots(&e->modes) : 0;
}

static inline int scalar_index(const Element *e, int which, int mode) {
    return e->sides * flow_slots(&e->modes) + flow_unknowns_within(&e->modes) + which * e->count +
           mode;
}

static inline const double *scalar_in_cell(const Element *e, const CellUnknowns *x, int which) {
    return x->condensed + flow_unknowns_within(&e->modes) + which * e->modes.cell;
}

/* The number of rows of the Jacobian. */
static inline int element_size(const Modes *modes, int faces) {
    return faces * flow_slots(modes) + flow_unknowns_within(modes) +
           modes->scalars * (faces * modes->face + modes->cell);
}

/* Leaves room for a product that starts in any column. */
static inline int element_stride(int size) {
    return padded(size + VECTOR_LANES - 1);
}

static inline size_t jacobian_size(const Modes *modes, int faces) {
    const int size = element_size(modes, faces);
    return (size_t)size * (size_t)element_stride(size);
}

/* Clears a Jacobian in the scratch, if one is wanted, and returns the rest of that. */
static inline double *place_jacobian(Element *e, const CellEquations *out) {
    if (!out->jacobian)
        return out->scratch;
    const size_t size = jacobian_size(&e->modes, e->sides);
    e->jacobian = memset(out->scratch, 0, size * sizeof(double));
    e->stride = element_stride(element_size(&e->modes, e->sides));
    return out->scratch + size;
}

/* The derivative of the equation of component a and mode i by component b of mode j. */
static inline double *slope_at(const Element *e, int a, int i, int b, int j) {
    return e->jacobian + (ptrdiff_t)velocity_index(e, a, i) * e->stride + velocity_index(e, b, j);
}

/* The matrix that takes one component of the velocity to its part of G along an axis. */
static inline int gradient_stride(const Element *e) {
    return padded(gradient_columns(&e->modes, e->sides));
}

static inline const double *gradient_along(const Element *e, int axis) {
    return e->space->gradient + axis * e->modes.pressure * gradient_stride(e);
}

/* How an entry of G depends on the unknowns: its modes are `sign` times `matrix` times the modes of
 * one component. The matrix is [pressure modes][gradient_columns], with the gradient_stride. */
typedef struct {
    int component;
    double sign; /* 0 for an entry that is always zero */
    const double *matrix;
} GradientTerm;

/* Of G_ab. The derivatives about an axis are 0 of the axial velocity, -w / r of the radial one, and
 * u_r / r of the swirl w. */
static inline GradientTerm gradient_term(const Element *e, int a, int b) {
    const int radial = e->on->mesh->radial;
    if (b < e->modes.axes)
        return (GradientTerm){a, 1, gradient_along(e, b)};
    if (a == SWIRL)
        return (GradientTerm){radial, 1, gradient_along(e, b)};
    return (GradientTerm){SWIRL, a == radial ? -1 : 0, gradient_along(e, b)};
}

/* The same as a map of one vector, from u / r to those derivatives; with `sign` -1, its transpose.
 */
static inline void turn_about_axis(const Mesh *mesh, double sign, double *u) {
    const double outward = u[mesh->radial];
    u[mesh->radial] = -sign * u[SWIRL];
    u[1 - mesh->radial] = 0;
    u[SWIRL] = sign * outward;
}

/* The flow out through a side, by its `flux` or its `passing`. */
static inline double side_flow(const Element *e, const Side *side, Padded *flux) {
    double flow = 0;
    for (int i = 0; i < e->modes.face; i++)
        flow += dot(flux[i], e->u[side->first + i]);
    return side->sign * flow;
}

/* The cell's basis at up to BASIS_POINTS points of a side, or of the wall beyond it. */
static inline void evaluate_on_side(const Element *e, const Side *side, const RulePoint *point,
                                    int points, double *table) {
    evaluate_on_face(e->on->mesh, e->on->prepared, e->cell, side->face, point, points, table);
}

/* The same at the side's own points from `first` on: the table that is kept, or else `spare`. */
static inline const double *side_table(const Element *e, const Side *side, int first, int points,
                                       double *spare) {
    if (side->seen->table)
        return side->seen->table + first * padded(e->modes.cell);
    evaluate_on_side(e, side, side->space->point + first, points, spare);
    return spare;
}

/* Likewise at the cell's own points. */
static inline const double *cell_table(const Element *e, int first, int points, double *spare) {
    if (e->space->table)
        return e->space->table + first * padded(e->modes.cell);
    basis_evaluate(&e->space->basis, e->space->point + first, points, (Vector){0}, spare);
    return spare;
}

/* pi u - u_f on a side. */
static inline void find_jump(const Element *e, const Side *side, Padded *jump) {
    for (int i = 0; i < e->modes.face; i++)
        for (int a = 0; a < VECTOR_LANES; a++)
            jump[i][a] = -e->u[side->first + i][a];
    product_add_vectors(e->modes.face, e->modes.cell, 1,
                        as_stored(side->seen->trace, padded(e->modes.cell)),
                        (Padded *)e->u + e->own, jump);
}

/* Adds `factor` times the mean of force.(pi v - v_f) over a side to the element's modes in `sum`.
 */
static inline void test_with_jump(const Element *e, const Side *side, double factor, Padded *force,
                                  Padded *sum) {
    for (int i = 0; i < e->modes.face; i++)
        add_scaled(sum[side->first + i], -factor, force[i]);
    product_add_vectors(e->modes.cell, e->modes.face, factor,
                        transposed(side->seen->trace, padded(e->modes.cell)), force, sum + e->own);
}

/* gather.c */

/* The mean is an unknown of the system, and the other modes are condensed after the velocity's. */
static inline double pressure_mode(const Modes *modes, const CellUnknowns *x, int mode) {
    return mode == 0 ? *x->own : x->condensed[modes->d * modes->cell + mode - 1];
}

/* Sets its shape alone. */
void element_place(const Discretisation *on, const CellUnknowns *x, Element *e);
/* Sets the unknowns and G, and clears the residual. */
void element_gather(const Discretisation *on, const CellUnknowns *x, Element *e);
/* The same, but only G's first `modes` are found, and the others stay zero. */
void element_gather_leading(const Discretisation *on, const CellUnknowns *x, int modes, Element *e);
/* The same, but G stays zero. */
void element_gather_unknowns(const Discretisation *on, const CellUnknowns *x, Element *e);
/* Turns derivatives by the velocity of a curved wall's face into derivatives by the cell's. */
void follow_wall(const Element *e, const Side *side);

/* stokes.c */

void add_stokes(Element *e);
/* Adds int S : G(v) to the momentum. S is laid out as G is, and is overwritten. */
void test_with_gradient(Element *e, Padded *S);
/* Adds the derivative of `factor` times the mean of (pi u - u_f)_b (pi v - v_f)_a over a side. */
void differentiate_jump(const Element *e, const Side *side, int a, int b, double factor);

/* viscosity.c */

size_t viscosity_scratch(const Modes *modes, int faces);
/* Comes before add_stokes. With a Jacobian and a law, it keeps the scratch. */
void find_viscosity(Element *e, double *scratch);
/* With H_slope: adds the derivative of the viscous stress, and of the penalty by its viscosity. */
void differentiate_law(const Element *e);
/* Adds to some rows the derivative of `factor` times `weights` times the modes of G_ab or H_ab. */
void differentiate_G(const Element *e, int a, int b, int rows, double factor, Left weights,
                     double *to, int stride);
void differentiate_H(const Element *e, int a, int b, int rows, double factor, Left weights,
                     double *to, int stride);

/* porous.c: the first three do nothing in open fluid. The second needs a clear residual. */
void add_porous(Element *e);
void add_porous_power(Element *e, CellPower *power);
/* What the zone takes from the fluid beyond a curved face. It overwrites the residual. */
void add_drag_in_gap(Element *e, const Side *side, FaceLoad *load);
void high_order_porous_drag(const Discretisation *on, const CellUnknowns *x, Vector drag);

/* source.c */
void add_implicit_source(Element *e);
void high_order_store(const Discretisation *on, const CellUnknowns *x, Vector *velocity);

/* convection.c: if `restrained`, outlets have their term against backflow. */
void add_convection(Element *e, bool restrained);

/* boundary.c and slip.c: each turns a side's equations into those of its condition. */
void impose_traction(Element *e, const Side *side);
size_t slip_scratch(const Modes *modes, int faces);
void impose_slip(Element *e, const Side *side, double *scratch);

/* transport/buoyancy.c and transport/balance.c: the scalars' force, and their own equations. */
void add_buoyancy(Element *e, const CellUnknowns *x);
void add_buoyant_scalars(Element *e, const CellUnknowns *x);

/* condense.c */

size_t condense_scratch(const Modes *modes, int faces);
/* Gives the equations in the form that the system sums, with the mean pressure's terms. */
void element_finish(const Element *e, CellEquations *out, double *scratch);

/* values.c: the descriptor's members of those names. */
void high_order_values(const Discretisation *on, const CellUnknowns *x, CellValues *values);
void high_order_sample(const Discretisation *on, const CellUnknowns *x, const RulePoint *point,
                       int points, const Vector shift, FlowValues *values);
void high_order_evaluate(const Discretisation *on, const CellUnknowns *x, const RulePoint *point,
                         int points, const Vector shift, FlowValues *values);
void high_order_load(const Discretisation *on, const CellUnknowns *x, int index, FaceLoad *load);
void high_order_power(const Discretisation *on, const CellUnknowns *x, CellPower *power);

#endif
