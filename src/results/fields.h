/* The list of named fields, from which the caller's arrays, samples and VTU files are all made. */
#ifndef RESULTS_FIELDS_H
#define RESULTS_FIELDS_H

#include "results/averages.h"

/* Fewer points are not worth waking the threads for. */
enum { POINTS_PER_TASK = 64 };
enum { MOST_COMPONENTS = 9 };

typedef struct {
    fcfv_field_info info;
    void (*get)(const System *system, const FlowValues *flow, double *values);
    double (*size)(const System *system); /* that its values are expected to have */
    bool (*exists)(const System *system); /* NULL if every problem has it */
    int scalar;                           /* which one it is, if it has no `get` */
    bool plain;                           /* `get` reads u and p alone, which are quick to find */
} NamedField;

/* The list depends on the problem. It starts in the order of fcfv_field. */
int field_count(const System *system);
/* Where there is no such field, these give one without a name. */
NamedField field_number(const System *system, int index);
NamedField field_named(const System *system, const char *name);
/* Whether results use it for anything but a scalar, in any problem and any letter case. */
bool is_built_in_name(const char *name);
double field_size(const System *system, const NamedField *field);

/* In the order of the mesh's file. */
void field_on_cells(const System *system, const NamedField *field, double *values);
/* These two need a field that has columns; one that is not plain has them only with polynomials.
 * A point outside the mesh gets NaN. */
void field_at_points(const System *system, const NamedField *field, int count, const double *points,
                     double *values);
fcfv_status field_on_mesh_points(const System *system, const NamedField *field, double *values,
                                 fcfv_error *error);

/* One cell's polynomials, at the user's points. The net flow is that of the whole cell. Without
 * `gradients` there are only u and p. */
void flow_in_cell(const System *system, bool gradients, int cell, int count, const double *points,
                  FlowValues *flow);
void field_in_cell(const System *system, const NamedField *field, int cell, int count,
                   const double *points, double *values);

/* The velocity and the pressure together. */
fcfv_sample sample_of(const System *system, const FlowValues *flow);

fcfv_status write_cell_fields(const System *system, const char *path, fcfv_error *error);
/* boundary_fields.c. It writes the averages too, unless they are NULL. */
fcfv_status write_boundary_fields(const System *system, const WallAverages *averages,
                                  const char *path, fcfv_error *error);
/* Whether that file has, or may have, such a name for something other than a scalar. */
bool is_boundary_field(const char *name);
/* detail.c */
fcfv_status write_detail(const System *system, const char *path, fcfv_error *error);

/* The deviatoric stress that goes with a velocity gradient. */
void deviatoric_stress(double mu, const Vector G[3], Tensor stress);

#endif
