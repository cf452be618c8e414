/* A square sparse matrix in CSR form with dense blocks of varying size.
 *
 * Unknowns are grouped in nodes. The pattern joins nodes, is symmetric, and holds every diagonal
 * block. The blocks of one node's rows stand side by side as one dense column-major strip, so entry
 * (r, c) of the strip of node i is value[offset[i] + c * node_size(i) + r]. */
#ifndef SPARSE_MATRIX_H
#define SPARSE_MATRIX_H

#include "base/pool.h"

enum { MAX_NODE_SIZE = 64 };
/* A product with wide blocks asks for its values this far ahead, which keeps the memory busy. */
enum { BYTES_AHEAD_OF_PRODUCT = 2048 };

typedef struct {
    int nodes;
    int *first;      /* [nodes + 1]: node i has the unknowns first[i] .. first[i + 1] */
    int64_t *start;  /* [nodes + 1]: into `column` */
    int *column;     /* the nodes that each node is joined to, itself included, ascending */
    int64_t *offset; /* [nodes + 1]: into `value` */
    double *value;

    /* Optional, [nodes]: marks nodes of one unknown with a zero diagonal. No two of them are
     * joined, and any other node is joined to at most two. They behave like the rows of an
     * incidence matrix: a set of them is independent unless it is closed, that is, unless every
     * node joined to one of them is joined to two of them. */
    bool *constraint;

    /* Optional, for a matrix that is a sum of dense element matrices: the one or two elements that
     * each node belongs to, with -1 for no second. Only nodes that share an element are joined. */
    int elements;
    int (*element)[2];
} Matrix;

static inline int node_size(const Matrix *matrix, int node) {
    return matrix->first[node + 1] - matrix->first[node];
}

static inline int matrix_unknowns(const Matrix *matrix) {
    return matrix->first[matrix->nodes];
}

static inline int64_t matrix_entries(const Matrix *matrix) {
    return matrix->offset[matrix->nodes];
}

/* Given `nodes`, `first`, `start` and `column`, makes `offset` and a zero `value`. */
fcfv_status matrix_allocate_values(Matrix *matrix, Pool *pool, fcfv_error *error);

/* The column-major block of two nodes, or NULL if they are not joined. */
double *matrix_block(const Matrix *matrix, int row, int column);

/* y = A x, threaded; the result does not depend on the number of threads. */
void matrix_multiply(const Matrix *matrix, const double *x, double *y);
/* The rows of A x that belong to the listed nodes, packed into y, on the calling thread. */
void matrix_multiply_rows(const Matrix *matrix, const int *node, int count, const double *x,
                          double *y);

#endif
