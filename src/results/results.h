/* What is made of a solution. Unless said otherwise, results are in the user's units, density
 * included, and along the user's axes. */
#ifndef RESULTS_RESULTS_H
#define RESULTS_RESULTS_H

#include "system/system.h"

enum { SAMPLE_BATCH = 64 }; /* points that are evaluated at once */

static inline bool has_polynomials(const System *system) {
    return system->on.scheme->evaluate != NULL;
}

/* Those of one cell, at a stored point. */
static inline FlowValues polynomials_at(const System *system, int cell, const Vector x) {
    FlowValues flow;
    system_evaluate(system, cell, x, &(RulePoint){0}, 1, &flow);
    return flow;
}

/* loads.c */

/* A group that has faces on the boundary is loaded on those alone. They come first. */
static inline int loaded_faces(const Group *group) {
    return group->outer_faces > 0 ? group->outer_faces : group->faces;
}

fcfv_face_values face_values(const System *system, int face);
/* Moments are taken about `centre`. */
fcfv_loads group_loads(const System *system, const Group *group, const Vector centre);

/* sample.c: the velocity and the pressure at one of the user's points, kinematic and along the
 * stored axes, or false if it is outside the mesh. */
bool sample_flow(const System *system, const Vector point, FlowValues *values);

/* point_values.c: hands those of each of the mesh's points to `take`, from several threads. */
typedef void (*PointTaker)(const void *context, int point, const FlowValues *values);
fcfv_status visit_mesh_points(const System *system, PointTaker take, const void *context,
                              fcfv_error *error);
/* The same, but hands over some of the cells that meet at each point. */
typedef void (*CellsTaker)(const void *context, int point, const int *cell, int cells);
fcfv_status visit_point_cells(const System *system, CellsTaker take, const void *context,
                              fcfv_error *error);

/* errors.c */

fcfv_status measure_exact_errors(const System *system, const fcfv_data *velocity,
                                 const fcfv_data *pressure, fcfv_errors *errors, fcfv_error *error);

/* review.c */

typedef struct {
    double largest, net; /* of the cells' net flows */
} MassBalance;

/* Shifts closed pieces to zero mean pressure, and sums the mass balance. */
fcfv_status settle_solution(System *system, MassBalance *balance, fcfv_error *error);
void warn_of_backflow(const System *system, Monitor *monitor);

/* matrix_file.c */

/* The entries of the Jacobian, without those between components that the scheme never joins. */
int64_t count_entries(const System *system);
fcfv_status write_jacobian(System *system, const char *path, fcfv_error *error);

/* restart_save.c and restart_load.c */

/* Numbers that go with a solution. They are loaded if the file has just as many of that name. */
typedef struct {
    const char *name; /* NULL ends a list */
    double *value;
    size_t count;
    bool of_mesh; /* they mean nothing on another */
    bool loaded;
} Attachment;

/* `attached` may be NULL. */
fcfv_status save_restart(const System *system, const Attachment *attached, const char *path,
                         fcfv_error *error);
fcfv_status load_restart(System *system, Attachment *attached, const char *path, Monitor *monitor,
                         fcfv_error *error);

#endif
