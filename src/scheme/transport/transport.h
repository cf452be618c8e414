/* Scalars that the flow carries, in the polynomials of `high-order`. A buoyant one is among the
 * unknowns of that scheme. A passive one has a system of its own, with PASSIVE_SCHEME. */
#ifndef SCHEME_TRANSPORT_TRANSPORT_H
#define SCHEME_TRANSPORT_TRANSPORT_H

#include "scheme/scheme.h"

/* The unknown is (c - offset) / scale, and the unit of its flux is scale times speed. */
typedef struct {
    double offset, scale, speed;
} ScalarUnits;

/* units.c. They use only the length, the velocity and the duration. */
double scalar_spread(const ScalarData *scalar, const Scales *scales);
ScalarUnits scalar_units(const ScalarData *scalar, const Scales *scales);

/* passive.c */

/* Its equations are linear. It prepares what `high-order` does, and can share that. */
extern const Scheme PASSIVE_SCHEME;

/* Where a cell's velocities start in Discretisation.carrier: each face's modes, then its own. */
int64_t first_carrier(const Discretisation *on, int cell);
/* Sets those from the unknowns of the flow, so that they keep a constant constant. */
void find_carrier(const Discretisation *flow, const CellUnknowns *x, const Discretisation *on,
                  Padded *carrier);

/* values.c: these read the `which`-th scalar of a discretisation, in the user's units. */

void scalar_evaluate(const Discretisation *on, const CellUnknowns *x, int which,
                     const RulePoint *point, int points, const Vector shift, ScalarValue *values);
ScalarLoad scalar_load(const Discretisation *on, const CellUnknowns *x, int which, int index,
                       double level);
ScalarGain scalar_gain(const Discretisation *on, const CellUnknowns *x, int which);

#endif
