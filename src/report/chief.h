/* The few results that a run is most likely made for, which lead the terminal and the report. */
#ifndef REPORT_CHIEF_H
#define REPORT_CHIEF_H

#include "report/results.h"

enum { MOST_CHIEF_LOADS = 4 };

typedef struct {
    const char *name;              /* of a boundary, or of a porous zone */
    const NamedQuantity *quantity; /* its force or its moment */
    bool is_zone;
} ChiefLoad;

/* The forces on porous zones. Then, for a case without drag coefficients, the forces and moments of
 * the walls that move, or else the forces of those at rest. Returns their number. */
int chief_loads(const Results *results, ChiefLoad loads[MOST_CHIEF_LOADS]);

/* Whether the guard has warned. */
bool is_doubtful(const Results *results);

#endif
