/* Checking and keeping what the caller says about its unknowns. */
#ifndef LINEAR_HINTS_H
#define LINEAR_HINTS_H

#include "linear/linear.h"

/* Refuses nodes of a size that the kernels cannot take, and hints, if any, that are out of range.
 */
fcfv_status hints_check(const Matrix *matrix, const LinearHints *hints, fcfv_error *error);
fcfv_status hints_copy(const Matrix *matrix, const LinearHints *hints, LinearHints *copy,
                       Pool *pool, fcfv_error *error);

#endif
