/* One scalar in one cell, and the terms of its equations. Its modes are numbered as those of a
 * component of the velocity are. A face's equation is minus the flux out of the cell. */
#ifndef SCHEME_TRANSPORT_TERMS_H
#define SCHEME_TRANSPORT_TERMS_H

#include "scheme/high_order/element.h"
#include "scheme/transport/transport.h"

/* A Padded may hold a gradient, and after it the value. */
enum { VALUE_LANE = 3 };

/* Large, so never cleared or copied. */
typedef struct {
    Element *e;
    const ScalarData *data;
    ScalarUnits units;
    int which;       /* among the element's scalars */
    double kappa;    /* the dimensionless diffusivity */
    double carrying; /* multiplies the velocity */
    double forcing;  /* takes a flux in the user's units to these */

    double c[MOST_ELEMENT_MODES];
    double G[3 * MOST_MODES]; /* [axis * pressure modes + mode] */
    double *balance;          /* its part of the element's */
} Scalar;

/* The derivative of the scalar's equation i by its mode j. */
static inline double *scalar_slope(const Scalar *s, int i, int j) {
    const int first = scalar_index(s->e, s->which, 0);
    return s->e->jacobian + (ptrdiff_t)(first + i) * s->e->stride + first + j;
}

/* Whether the equations are differentiated by the velocity too. */
static inline bool is_coupled(const Element *e) {
    return e->jacobian && !e->on->carrier;
}

/* The fluid slides along it or sticks to it, unless it is an inlet. */
static inline bool is_wall(const Side *side) {
    return side->kind == FACE_VELOCITY || side->kind == FACE_SYMMETRY;
}

static inline bool has_gap(const Side *side) {
    return is_wall(side) && side->space->wall;
}

/* The derivative of dc/dt by c. */
static inline double growth_slope(const Scalar *s) {
    const Discretisation *on = s->e->on;
    return on->source.scalars ? on->source.sigma * on->scales.length / s->units.speed : 0;
}

/* carrier.c */

/* A side's points from `first` on, and the outward speed m there. */
typedef struct {
    int points;
    const RulePoint *point;
    Table cell, face;
    double m[BASIS_POINTS];
    double sign;                    /* the side's, or 0 if nothing crosses it */
    Padded beside[MOST_FACE_MODES]; /* what each mode adds to m, besides its normal part */
    double spare[BASIS_POINTS * MOST_MODES];
} Crossing;

/* The derivatives of up to MOST_MODES numbers by the velocity of one side. */
typedef Padded BySide[MOST_MODES][MOST_FACE_MODES];

/* Adds those to the rows of the Jacobian from `row` on. */
static inline void add_by_side(const Element *e, const Side *side, double factor, BySide slope,
                               int row, int rows) {
    for (int r = 0; r < rows; r++)
        for (int a = 0; a < e->modes.axes; a++)
            for (int i = 0; i < e->modes.face; i++)
                e->jacobian[(ptrdiff_t)(row + r) * e->stride +
                            velocity_index(e, a, side->first + i)] += factor * slope[r][i][a];
}

void find_crossing(const Element *e, const Side *side, int first, Crossing *crossing);
/* Adds those of the integrals of m times each column of the table. */
void differentiate_flows(const Element *e, const Crossing *crossing, Table table, BySide sum);
/* Those of the integrals of m times each of the cell's modes. */
void differentiate_moments(const Element *e, const Side *side, BySide moments);

/* A map from the modes of a vector field of degree k to those of a potential. */
typedef struct {
    const double *at; /* [cell mode][axis * pressure modes + mode] */
    int stride;
    double room[MOST_MODES * 4 * MOST_MODES];
} Potential;

/* That whose gradient is nearest to the field. Both have only their modes of degree k + 1 and k if
 * `highest`. */
void fit_potential(const Element *e, bool highest, Potential *potential);

/* The velocity w that carries scalars within the cell. */
typedef struct {
    Padded w[MOST_MODES];
    Potential potential;
} Carrier;

void correct_velocity(const Element *e, Carrier *carrier);
/* Turns the derivatives of the cell's equations by w, which are in the columns of the cell's
 * velocity, into those by the element's velocities. `row` is the first of those equations. */
void follow_correction(const Element *e, const Carrier *carrier, int row);

/* diffusion.c */

/* Sets the unknowns and G, and clears the residual. */
void scalar_gather(Element *e, const CellUnknowns *x, int which, Scalar *s);
void add_diffusion(Scalar *s);
/* A mode of the source and of dc/dt, for each unit of volume. */
ScalarGain gain_mode(const Scalar *s, int mode);
void add_gain(Scalar *s);

/* advection.c */

void advect_in_cell(Scalar *s, Padded *w);
/* If `bounds`, the face's equations take back what the flow carries, and so hold diffusion. */
void advect_on_side(Scalar *s, const Side *side, bool bounds);

/* conditions.c */

/* Between a face and the true wall; negative where the cell reaches beyond that. */
double gap_volume(const Element *e, const Side *side);
/* The modes of the scalar on the true wall. */
double wall_mode(const Scalar *s, const Side *side, int mode);
double wall_area(const Element *e, const Side *side);
void impose_scalar_condition(Scalar *s, const Side *side);

/* balance.c: all of a scalar's terms. Without a carrier, the element's velocity is one. */
void add_scalar(Element *e, const CellUnknowns *x, int which, const Carrier *carrier);

/* passive.c: readies an element for its scalars, whether the flow is known or not. */
void gather_flow(const Discretisation *on, const CellUnknowns *x, Element *e);

#endif
