/* The scalars and vectors that have a value at every point, for probes, lines and pictures. */
#ifndef REPORT_FIELDS_H
#define REPORT_FIELDS_H

#include "case/case.h"

/* The sizes to expect in a flow: U, and rho U (U + nu / L). */
typedef struct {
    double velocity, stress;
} FlowSizes;

typedef struct {
    const char *name;           /* the library's */
    const char *title;          /* the same, to head a column or a picture */
    const char *contours;       /* what its lines of equal value are called */
    int components;             /* 1, or 3 for a vector */
    const char *const *columns; /* a short name for each component */
    double size;                /* to expect; differences far below it are round-off */
    bool spans_decades;         /* it is positive, and may need a logarithmic scale */
} PointField;

typedef struct {
    PointField *field;
    int count;
} PointFields;

/* Whether those of its values that are not NaN are better shown by their logarithms. */
bool needs_logarithm(const PointField *field, const double *value, int count);

FlowSizes flow_sizes(const fcfv_problem *problem, const fcfv_summary *model);
/* In the order of the library's list. */
fcfv_status point_fields_list(Pool *pool, const Case *spec, const fcfv_solver *solver,
                              FlowSizes sizes, PointFields *fields, fcfv_error *error);

#endif
