/* Systems of a dozen unknowns, for which a call to LAPACK would cost more than the solve. */
#ifndef BASE_DENSE_H
#define BASE_DENSE_H

#include <stdbool.h>

/* `rows` holds the n rows of [A B], each `width` long. Replaces B by A^-1 B, using partial
 * pivoting, or returns false if A is singular. */
bool dense_solve(int n, int width, double *rows);

#endif
