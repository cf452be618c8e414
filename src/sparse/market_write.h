/* Writes a matrix in Matrix Market's coordinate format, stored zeros included. */
#ifndef SPARSE_MARKET_WRITE_H
#define SPARSE_MARKET_WRITE_H

#include "sparse/matrix.h"

/* How the file differs from the matrix. The arrays have a value for each unknown. */
typedef struct {
    const int *position; /* in the file, from zero */
    const double *row_scale, *column_scale;
    bool diagonal_blocks; /* of each square block, only the diagonal is written */
} MarketView;

/* The number of entries that are written with that setting. */
int64_t market_entries(const Matrix *matrix, bool diagonal_blocks);

fcfv_status market_write(const char *path, const Matrix *matrix, const MarketView *view,
                         fcfv_error *error);

#endif
