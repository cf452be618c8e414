/* The fields that have a value at every point. Probes, lines and pictures show each of them. */
#ifndef REPORT_FIELDS_H
#define REPORT_FIELDS_H

#include "base/pool.h"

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
} PointField;

typedef struct {
    PointField *field;
    int count;
} PointFields;

FlowSizes flow_sizes(const fcfv_problem *problem, const fcfv_summary *model);
fcfv_status point_fields_list(Pool *pool, const fcfv_solver *solver, FlowSizes sizes,
                              PointFields *fields, fcfv_error *error);
fcfv_status point_field_sample(const fcfv_solver *solver, const char *name, int count,
                               const double *points, double *values, fcfv_error *error);
fcfv_status point_field_on_mesh(const fcfv_solver *solver, const char *name, int count,
                                double *values, fcfv_error *error);

#endif
