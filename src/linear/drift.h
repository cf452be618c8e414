/* How far a matrix's values have moved since some moment, judged by a sample of its rows. */
#ifndef LINEAR_DRIFT_H
#define LINEAR_DRIFT_H

#include "sparse/matrix.h"

typedef struct {
    const Matrix *matrix;
    int stride;    /* between the nodes of the sample */
    double *value; /* their strips, as they were */
} Drift;

fcfv_status drift_create(Drift *drift, const Matrix *matrix, Pool *pool, fcfv_error *error);
/* Makes now that moment. */
void drift_reset(Drift *drift);
/* The root mean square, over the sample, of the relative change in a node's rows. */
double drift_measure(const Drift *drift);

#endif
