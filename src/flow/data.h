/* A problem's boundary conditions and body force, sampled on a mesh. Values are in the user's units
 * but kinematic (divided by the density), and along the mesh's stored axes. */
#ifndef FLOW_DATA_H
#define FLOW_DATA_H

#include "base/monitor.h"
#include "scheme/scheme.h"

typedef struct {
    Vector value;      /* the velocity; on an open face, the tangential part of the traction */
    double pressure;   /* minus the normal part of the traction */
    Vector transposed; /* on a velocity face, G^T n as the data imply it */
    bool uniform;      /* the velocity is the same all over the face */
} Datum;

typedef struct {
    bool closed;     /* it has no open face, so its pressure is known up to a constant */
    double pressure; /* the level that the unknowns are measured from */
} Piece;

typedef struct {
    Pool pool;
    uint8_t *kind; /* [faces]: FaceKind */
    int *slot;     /* [faces]: where a boundary face is in `datum` */
    Datum *datum;
    Piece *piece; /* [pieces] */
    Vector uniform_force;
    Vector *force; /* [cells], or NULL if it is uniform */
} FlowData;

/* On failure too, the caller frees data->pool. */
fcfv_status data_sample(const Mesh *mesh, const fcfv_problem *problem, Monitor *monitor,
                        FlowData *data, fcfv_error *error);

static inline Datum *face_datum(const FlowData *data, int face) {
    return &data->datum[data->slot[face]];
}

static inline const double *cell_force(const FlowData *data, int cell) {
    return data->force ? data->force[cell] : data->uniform_force;
}

static inline int face_piece(const Mesh *mesh, int face) {
    return mesh->cell_piece[mesh->face_cell[face][0]];
}

/* The user's data at a stored point, along the user's axes. */
void data_evaluate(const Mesh *mesh, const fcfv_data *data, const Vector x, Vector value);

/* conditions.c: the condition of each boundary face, or a refusal that says what is missing or set
 * twice. `condition` has an entry for each face; interior ones get -1. */
fcfv_status assign_conditions(const Mesh *mesh, const fcfv_problem *problem, int *condition,
                              fcfv_error *error);
/* Leads the message with the condition's origin and name. */
void blame_condition(const fcfv_condition *condition, fcfv_error *error);

/* balance.c: finds the closed pieces, and makes as much flow out of each as flows in. */
fcfv_status balance_pieces(const Mesh *mesh, FlowData *data, Monitor *monitor, fcfv_error *error);

#endif
