/* The momentum balance that `hybrid` and `original` share. The cell velocity is condensed:
 *
 *     tau = tau_d + tau_a,   tau_a = max(2 m, xi) for HLL, max(2 |m|, xi) for Lax-Friedrichs
 *     u = (V s + sum A (tau u_f - m u_f - p_f n)) / sum A tau
 *     flux = -nu E n + tau (u - u_f) + p_f n
 *
 * An implicit source s - sigma u adds V sigma to the denominator. They differ in E, which is the
 * deviatoric strain rate or G. */
#ifndef SCHEME_FINITE_VOLUME_FIRST_ORDER_H
#define SCHEME_FINITE_VOLUME_FIRST_ORDER_H

#include "scheme/finite_volume/cell.h"

typedef struct {
    ViscousFlux flux;
    double tau_d;
    double tau_sum; /* that denominator */
    Vector u;
    Tensor G;
    double tau_a[MAX_CELL_FACES];
    double slope[MAX_CELL_FACES]; /* d tau_a / d m */
} FirstOrder;

void first_order_condense(const Model *model, const Cell *cell, ViscousFlux flux,
                          FirstOrder *local);

/* Fills in the momentum equations. Of the Jacobian it sets their derivatives by face velocities,
 * and clears the rest of each block between two faces. */
void first_order_momentum(const Model *model, const Cell *cell, FirstOrder *local,
                          CellSystem *system);

/* The cell's pressure is taken to be that of its first face. */
void first_order_values(const Model *model, const Cell *cell, CellValues *values);
void first_order_store(const Discretisation *on, const CellUnknowns *x, Vector *velocity);
void first_order_load(const Discretisation *on, const CellUnknowns *x, int side, ViscousFlux flux,
                      FaceLoad *load);
void first_order_power(const Discretisation *on, const CellUnknowns *x, CellPower *power);

static inline double first_order_stiffness(int degree, double thickness, double reach) {
    (void)degree;
    (void)reach;
    return 1 / thickness;
}

/* The factor of u - u_f in a face's equation: a boundary equation has no upwind term. */
static inline double equation_tau(const Cell *cell, const FirstOrder *local, int i) {
    return local->tau_d + (cell->face[i].kind == FACE_INTERIOR ? local->tau_a[i] : 0);
}

#endif
