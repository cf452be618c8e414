/* A piece of the mesh with no open face has a solution only if its velocity data carry no net flow.
 * Data that are sampled at face centroids miss that slightly, so the outflow is scaled to match. */
#include "problem/data.h"

static const double LARGEST_MISMATCH = 0.05; /* of the inflow */
/* Shares of the flow that the data would carry if they were all normal. A sliding wall leaks up to
 * the first through the rounded coordinates of a mesh file. */
static const double LEAK = 1e-5, ROUND_OFF = 1e-12;

typedef struct {
    double in, out, scale;
    int face; /* one of the piece's */
} Flows;

static void sum_flows(const Mesh *mesh, FlowData *data, Flows *flows) {
    for (int p = 0; p < mesh->pieces; p++)
        data->piece[p].closed = true;
    for (int f = mesh->faces - 1; f >= 0; f--) {
        if (data->kind[f] == FACE_INTERIOR)
            continue;
        const int p = chief_piece(data, face_piece(mesh, f));
        const Datum *datum = face_datum(data, f);
        flows[p].face = f;
        if (is_open(data->kind[f]))
            data->piece[p] = (Piece){.closed = false, .pressure = datum->pressure};
        if (data->kind[f] != FACE_VELOCITY)
            continue;
        const double flow = given_flow(mesh, data, f);
        flows[p].in += MAX(-flow, 0);
        flows[p].out += MAX(flow, 0);
        flows[p].scale += mesh->face_area[f] * norm(datum->value);
    }
    for (int p = 0; p < mesh->pieces; p++)
        data->piece[p] = data->piece[chief_piece(data, p)];
}

static fcfv_status check_flows(const Mesh *mesh, const Flows *flows, Monitor *monitor,
                               fcfv_error *error) {
    const double mismatch = fabs(flows->out - flows->in);
    if (mismatch <= LARGEST_MISMATCH * flows->in * (1 + ROUND_OFF) &&
        flows->in > LEAK * flows->scale) {
        if (mismatch > ROUND_OFF * flows->scale)
            monitor_say(
                monitor, FCFV_EVENT_NOTE,
                "the boundary velocities carry %.6g in and %.6g out, a mismatch of %.2g %%; "
                "the outflow is scaled to balance them",
                flows->in, flows->out, 100 * mismatch / flows->in);
        return FCFV_OK;
    }
    if (mismatch <= LEAK * flows->scale)
        return FCFV_OK;
    return FAIL(
        error, FCFV_BAD_INPUT,
        "the boundary velocities carry a flow rate of %.6g in and %.6g out of the closed "
        "domain that has a face at %s; balance them to within %g %%, or make one boundary an "
        "outlet",
        flows->in, flows->out, mesh_place(mesh, mesh->face_centre[flows->face]).text,
        100 * LARGEST_MISMATCH);
}

static void scale_outflow(const Mesh *mesh, FlowData *data, const Flows *flows) {
    for (int f = 0; f < mesh->faces; f++) {
        if (data->kind[f] != FACE_VELOCITY || !data->piece[face_piece(mesh, f)].closed)
            continue;
        const Flows *own = &flows[chief_piece(data, face_piece(mesh, f))];
        double *u = face_datum(data, f)->value;
        const double m = dot(u, mesh->face_normal[f]);
        if (own->out == 0)
            add_scaled(u, -m, mesh->face_normal[f]);
        else if (m > 0)
            add_scaled(u, (own->in / own->out - 1) * m, mesh->face_normal[f]);
    }
}

fcfv_status balance_pieces(const Mesh *mesh, FlowData *data, Monitor *monitor, fcfv_error *error) {
    Flows *flows = NEW(&data->pool, Flows, mesh->pieces);
    if (!data->piece)
        data->piece = NEW(&data->pool, Piece, mesh->pieces);
    TRY(pool_check(&data->pool, error));
    sum_flows(mesh, data, flows);
    fcfv_status status = FCFV_OK;
    for (int p = 0; p < mesh->pieces && status == FCFV_OK; p++)
        if (data->piece[p].closed)
            status = check_flows(mesh, &flows[p], monitor, error);
    if (status == FCFV_OK)
        scale_outflow(mesh, data, flows);
    pool_release(&data->pool, flows);
    return status;
}
