/* The rows and columns of some of a matrix's nodes, which are listed in ascending order. */
#ifndef LINEAR_SUBMATRIX_H
#define LINEAR_SUBMATRIX_H

#include "sparse/matrix.h"

/* The pattern and the constraints, with zero values. */
fcfv_status submatrix_create(const Matrix *matrix, const int *node, int count, Matrix *sub,
                             Pool *pool, fcfv_error *error);
void submatrix_copy_values(const Matrix *matrix, const int *node, Matrix *sub);

#endif
