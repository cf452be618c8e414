/* Brings any square matrix into the form that the LU takes: a large diagonal, a symmetric pattern,
 * and nodes of unknowns that share their pattern. */
#ifndef LU_GENERAL_H
#define LU_GENERAL_H

#include "sparse/matrix.h"

/* Row i goes to the place of column_of[i]. Entry (i, j) is multiplied by 2 to the power
 * row_power[i] + column_power[j]. */
typedef struct {
    int *column_of;
    int *row_power, *column_power;
} Matching;

typedef struct {
    Pool pool;
    Matching matching;
    int *unknown; /* [size]: of the matrix, for each column */
    int *row;     /* [size]: the caller's, for each unknown */
    int *node;    /* [size]: of each unknown */
    int *work;    /* [nodes] */
    Matrix matrix;
} General;

/* Fills the arrays of a matching that makes the product of the diagonal about as large as it can
 * be. Gives FCFV_SINGULAR if no order of the rows leaves the diagonal without a zero. */
fcfv_status match_rows(const fcfv_csr *csr, Matching matching, fcfv_error *error);

/* Makes the pattern, with or without a matching. On failure too, the caller frees general->pool. */
fcfv_status general_build(General *general, const fcfv_csr *csr, bool match, fcfv_error *error);
/* Marks the zeros of the diagonal. True if no entry joins two of them, as in a saddle-point matrix.
 */
bool find_zero_block(const fcfv_csr *csr, bool *zero);
/* Orders the nodes, with the marked unknowns after their neighbours. `zero` may be NULL. */
fcfv_status general_order(General *general, const bool *zero, int *order, Pool *scratch,
                          fcfv_error *error);
void general_set_values(General *general, const fcfv_csr *csr);

#endif
