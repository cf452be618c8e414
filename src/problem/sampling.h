/* The user's data at points, checked, and along the mesh's stored axes. */
#ifndef PROBLEM_SAMPLING_H
#define PROBLEM_SAMPLING_H

#include "problem/data.h"

typedef struct {
    const Mesh *mesh;
    const fcfv_condition *condition;
    double density;
} Sampler;

fcfv_status sample_vector(const Mesh *mesh, const fcfv_data *data, const Vector x, Vector vector,
                          fcfv_error *error);
/* Sets the value and the pressure of a datum, at a point of the boundary with the normal n. */
fcfv_status sample_condition(const Sampler *sampler, const Vector x, const Vector n, Datum *datum,
                             fcfv_error *error);

/* projection.c. `condition` is as from assign_conditions. */
fcfv_status project_boundary(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                             FlowData *data, fcfv_error *error);
/* The same again, for the faces of one condition. */
fcfv_status project_condition(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                              int index, FlowData *data, fcfv_error *error);
/* Gives a face the velocity along its true inward normal whose size has these modes. */
fcfv_status project_speed(const Mesh *mesh, int face, const double *speed, FlowData *data,
                          fcfv_error *error);
/* The modes of a vector field in each cell, and unless that is NULL on each face, for a scheme of
 * that degree. At degree 0 they are its values at the centroids. */
fcfv_status project_field(const Mesh *mesh, const fcfv_data *field, int degree, Vector *on_faces,
                          Vector *in_cells, fcfv_error *error);

/* singular.c */
fcfv_status find_singular_cells(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                                FlowData *data, fcfv_error *error);

#endif
