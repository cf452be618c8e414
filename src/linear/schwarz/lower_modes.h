/* The rows and columns of the modes of degree 0 and 1. They are a Galerkin coarse level whose
 * prolongation pads with zeros, with the same nodes and the same pattern as the matrix. */
#ifndef LINEAR_SCHWARZ_LOWER_MODES_H
#define LINEAR_SCHWARZ_LOWER_MODES_H

#include "linear/linear.h"

static inline int count_lower_modes(const Matrix *matrix, const LinearHints *hints) {
    int count = 0;
    for (int u = 0; u < matrix_unknowns(matrix); u++)
        count += hints->degree_of[u] <= 1;
    return count;
}

typedef struct {
    const Matrix *fine;
    Matrix matrix;
    LinearHints hints;
    int *unknown; /* of the fine matrix, for each of its own */
} LowerModes;

/* Reads the pattern alone. The matrix and the hints must outlive the level. */
fcfv_status lower_modes_create(LowerModes *lower, const Matrix *fine, const LinearHints *hints,
                               Pool *pool, fcfv_error *error);
void lower_modes_copy_values(const LowerModes *lower);

void lower_modes_restrict(const LowerModes *lower, const double *fine, double *coarse);
void lower_modes_prolong(const LowerModes *lower, const double *coarse, double *fine);

#endif
