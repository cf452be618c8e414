/* The `high-order` scheme: a hybrid high-order method of any degree k, with upwind convection.
 *
 *     on a face:   the velocity u_f, of degree k
 *     in a cell:   the velocity u, of degree k + 1, and the pressure p, of degree k
 *
 * All of u, and all of p but its mean, are condensed. */
#ifndef SCHEME_HIGH_ORDER_HIGH_ORDER_H
#define SCHEME_HIGH_ORDER_HIGH_ORDER_H

#include "scheme/scheme.h"

extern const Scheme HIGH_ORDER_SCHEME;

#endif
