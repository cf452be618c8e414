/* The blocks that join each subdomain to the nodes outside it, copied in single precision. With
 * them a subdomain is solved for its unknowns and not for their correction,
 *
 *     S z_i = r_i - A_io z_o - (A_ii - S) z_i,
 *
 * where S, which is factored, differs from A_ii in the diagonal blocks of the rim. That reads a
 * small share of the matrix, and of the same matrix that the factors were made of. */
#ifndef LINEAR_SCHWARZ_COUPLINGS_H
#define LINEAR_SCHWARZ_COUPLINGS_H

#include "sparse/lists.h"

typedef struct {
    const Matrix *matrix;
    const Lists *nodes; /* of each subdomain */
    Lists columns;      /* for each item of `nodes`: the nodes that it has blocks for */
    int64_t *offset;    /* [subdomains + 1]: into `value` */
    float *value;       /* block after block, each column-major */
} Couplings;

/* Reads the pattern alone. The matrix and the lists must outlive the couplings. */
fcfv_status couplings_create(Couplings *couplings, const Matrix *matrix, const Lists *nodes,
                             const bool *on_rim, Pool *pool, fcfv_error *error);
void couplings_copy_values(const Couplings *couplings, int s, const Matrix *factored);
/* y = A_io z_o + (A_ii - S) z_i, packed in the order of the subdomain's nodes. */
void couplings_multiply(const Couplings *couplings, int s, const double *z, double *y);

static inline double couplings_bytes(const Couplings *couplings) {
    return (double)couplings->offset[couplings->nodes->count] * sizeof(float);
}

#endif
