/* Equations d q(x) / dt + F(x, t) = 0: all that time stepping knows of a problem. The stored
 * quantities q need not determine x, and some equations may be constraints.
 *
 * A step puts sigma q - s in the place of dq/dt, so it solves F(x, t) - (s - sigma q(x)) = 0. */
#ifndef NONLINEAR_EVOLUTION_H
#define NONLINEAR_EVOLUTION_H

#include "base/status.h"

typedef struct {
    int size, stored;      /* of x and of q; both are of order one */
    const uint8_t *judged; /* [size]: whether an unknown counts in the size of a correction */
    double price;          /* of `linearise`, in calls of `correct` */
    bool steered;          /* as in operator.h */

    void *context;
    /* Sets the equations that the other calls are about. `s` stays valid until the next call. */
    fcfv_status (*pose)(void *context, double time, double sigma, const double *s,
                        fcfv_error *error);
    /* Keeps their Jacobian at x. */
    fcfv_status (*linearise)(void *context, const double *x, fcfv_error *error);
    /* Solves J step = the residual at x, with the Jacobian that was kept. */
    fcfv_status (*correct)(void *context, const double *x, double *step, fcfv_error *error);
    void (*store)(void *context, const double *x, double *q);
} Evolution;

#endif
