/* The results of each scalar. */
#ifndef REPORT_SCALARS_H
#define REPORT_SCALARS_H

#include "report/results.h"

/* Given the boundaries and the fields. Without `whole`, only what lies on the boundaries. */
fcfv_status gather_scalars(Results *results, bool whole, fcfv_error *error);
/* Adds those of [exact] to a record that has their places. */
fcfv_status gather_scalar_errors(Results *results, fcfv_error *error);

/* What a case with a scalar most likely exists for. */
typedef struct {
    const Record *boundary; /* among the scalar's */
    const NamedQuantity *quantity;
} ChiefScalar;

enum { MOST_CHIEF_SCALARS = 3 };

/* The largest diffusive flux through a boundary that no fluid enters by, and what leaves by the
 * outlet. Returns how many there are. */
int chief_scalars(const Results *results, const ScalarResults *scalar,
                  ChiefScalar chief[MOST_CHIEF_SCALARS]);

/* What leads the columns of a boundary and a scalar, in the tables of sweeps and histories. */
#define SCALAR_COLUMN "%s.scalars.%s"

#endif
