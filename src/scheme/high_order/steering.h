/* The primal-dual Newton method (after Rudi, Shih and Stadler, 2020), for a
 * force c(|z|) z whose coefficient falls as z grows.
 *
 * Its exact derivative, c I + c' z (x) z, has almost no stiffness along z where the force levels
 * off, as a yield stress does, so Newton's step overshoots by far. Linearising force / c = z
 * instead puts the force that the last step predicted, over c, in the place of the first z. That
 * is Picard's iteration where the prediction was small, and Newton's at the solution. */
#ifndef SCHEME_HIGH_ORDER_STEERING_H
#define SCHEME_HIGH_ORDER_STEERING_H

#include "base/product.h"
#include "scheme/materials.h"

/* The first numbers of z make up its length: enough for a symmetric tensor, and one more. The rest,
 * for a skew tensor, are multiplied by c but have no effect on it. */
enum { STEERED_LENGTH = 7, MOST_STEERED = 10 };

/* The last linearisation at one point. Zero predicts no force. */
typedef struct {
    float value, slope, square, z[MOST_STEERED], dual[MOST_STEERED];
} Steering;

/* The factor that keeps the first numbers of `dual` no longer than those of z. */
static inline double shrinking(const double *z, const double *dual, int size) {
    const double own = sum_products(z, z, size), predicted = sum_products(dual, dual, size);
    return predicted <= own ? 1 : sqrt(own / predicted);
}

/* Gives what stands for the first z, and remembers this linearisation. It is kept no longer than z,
 * so that the derivative stays positive. With `last` NULL it is z itself. */
static inline void steer(Steering *last, Viscosity c, int size, const double *z, double *dual) {
    for (int i = 0; i < size; i++)
        dual[i] = z[i];
    if (!last)
        return;
    const int measured = MIN(size, STEERED_LENGTH);
    double rise = -last->square;
    for (int i = 0; i < measured; i++)
        rise += last->z[i] * z[i];
    for (int i = 0; c.slope < 0 && i < size; i++)
        dual[i] = (last->value * z[i] + last->slope * rise * last->dual[i]) / c.value;
    const double shrink = fmin(shrinking(z, dual, measured), shrinking(z, dual, size));
    *last = (Steering){.value = (float)c.value,
                       .slope = (float)c.slope,
                       .square = (float)sum_products(z, z, measured)};
    for (int i = 0; i < size; i++) {
        dual[i] = shrink > 0 ? shrink * dual[i] : 0;
        last->z[i] = (float)z[i];
        last->dual[i] = (float)dual[i];
    }
}

#endif
