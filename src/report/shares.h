/* Each cell's share of the error, on a logarithmic scale. */
#ifndef REPORT_SHARES_H
#define REPORT_SHARES_H

#include "report/colours.h"
#include "report/results.h"

typedef struct {
    float *decade; /* [cells]: the logarithm of the share; NULL if the flow has no error to show */
    Colouring colouring; /* the same for every picture */
} Shares;

fcfv_status shares_gather(const Results *results, Pool *pool, Shares *shares, fcfv_error *error);

#endif
