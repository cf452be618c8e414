/* Which method will be faster, found without ordering all of a matrix that is too large for LU. */
#ifndef LINEAR_FORECAST_H
#define LINEAR_FORECAST_H

#include "linear/direct.h"
#include "linear/linear.h"

typedef struct {
    Cost direct;  /* of the whole LU; extrapolated unless it was analysed */
    double ratio; /* the work of a whole run with it, over that with Schwarz */
} Forecast;

/* Leaves an analysis in `direct`, whose precision is set, if it went as far as making one. */
fcfv_status forecast_methods(const Matrix *matrix, const LinearHints *hints, bool single_system,
                             double room, Direct *direct, Forecast *forecast, fcfv_error *error);

#endif
