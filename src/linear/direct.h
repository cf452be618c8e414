/* The LU of one whole matrix, with everything that it needs. Starts as {0}. */
#ifndef LINEAR_DIRECT_H
#define LINEAR_DIRECT_H

#include "linear/cost.h"

typedef struct {
    LuAnalysis *analysis; /* from lu_analyse */
    LuPrecision precision;
    LuFactors *factors;
    LuWorkspace *workspace;
} Direct;

Cost direct_cost(const Direct *direct, LuPrecision precision);
/* Drops any factors. The next are allocated by direct_factor. */
void direct_set_precision(Direct *direct, LuPrecision precision);
fcfv_status direct_factor(Direct *direct, const Matrix *matrix, Monitor *monitor,
                          fcfv_error *error);
/* As a Preconditioner. */
void direct_apply(void *direct, const double *r, double *z);
void direct_free(Direct *direct);

/* All of that for one system, in double precision. x starts as the right-hand side. */
fcfv_status direct_solve(const Matrix *matrix, double *x, fcfv_error *error);

#endif
