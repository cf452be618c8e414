/* Interpolation between scattered points, for when there is no mesh to join them. */
#ifndef RESULTS_CLOUD_H
#define RESULTS_CLOUD_H

#include "base/fit.h"
#include "mesh/tree.h"

enum { CLOUD_MOST_VALUES = FIT_MOST_VALUES };

typedef struct {
    int dimension, count, values;
    Vector *position;
    const double *value; /* [count][values] */
    Box bounds;
    double resolution; /* positions this close are the same; positive */
    Tree tree;
} Cloud;

/* Makes the tree, given the rest. */
fcfv_status cloud_index(Cloud *cloud, Pool *pool, fcfv_error *error);

/* The point that is at x, or -1. */
int cloud_find(const Cloud *cloud, const Vector x);

/* The values at x, which never leave the range of the points near it. Returns true if x is one of
 * the points, whose values it then copies. `reach` starts as 0 and is passed from call to call: it
 * speeds up the search near the last place, and has no effect on the result. */
bool cloud_sample(const Cloud *cloud, const Vector x, double *reach, double *value);

#endif
