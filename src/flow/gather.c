/* From the mesh, the data and the unknowns to the schemes' cells, and back to the user's units. */
#include <string.h>

#include "flow/solver.h"

/* A face whose warp is below this share of its size counts as flat. */
static const double FLAT = 1e-11;

/* The mean of n (x) (x - x_f) over the face's fan of triangles, with n as stored. */
static void face_warp(const Mesh *mesh, int face, Tensor warp) {
    const int *corner = mesh->face_point + mesh->face_start[face];
    const int corners = mesh->face_start[face + 1] - mesh->face_start[face];
    memset(warp, 0, sizeof(Tensor));
    if (corners < 4)
        return;
    Vector hub = {0}, a, b, area, centre;
    for (int k = 0; k < corners; k++) {
        subtract(mesh->point[corner[k]], mesh->face_centre[face], a);
        add_scaled(hub, 1.0 / corners, a);
    }
    for (int k = 0; k < corners; k++) {
        subtract(mesh->point[corner[k]], mesh->face_centre[face], a);
        subtract(mesh->point[corner[(k + 1) % corners]], mesh->face_centre[face], b);
        for (int i = 0; i < 3; i++)
            centre[i] = (hub[i] + a[i] + b[i]) / 3;
        subtract(a, hub, a);
        subtract(b, hub, b);
        cross(a, b, area);
        for (int i = 0; i < 3; i++)
            add_scaled(warp[i], area[i] / (2 * mesh->face_area[face]), centre);
    }
}

fcfv_status find_warped_cells(Solver *solver, fcfv_error *error) {
    const Mesh *mesh = solver->mesh;
    for (int f = 0; f < mesh->faces; f++) {
        Tensor warp;
        face_warp(mesh, f, warp);
        const double size = dot(warp[0], warp[0]) + dot(warp[1], warp[1]) + dot(warp[2], warp[2]);
        if (size <= FLAT * FLAT * mesh->face_area[f])
            continue;
        if (!solver->warped)
            solver->warped = NEW(&solver->pool, bool, mesh->cells);
        TRY(pool_check(&solver->pool, error));
        for (int side = 0; side < 2 && mesh->face_cell[f][side] >= 0; side++)
            solver->warped[mesh->face_cell[f][side]] = true;
    }
    return FCFV_OK;
}

ALWAYS_INLINE void gather_geometry(const Solver *solver, int c, Cell *cell) {
    const Mesh *mesh = solver->mesh;
    const int *faces = mesh->cell_face + mesh->cell_start[c];
    const double per_length = 1 / solver->scales.length;
    const double per_area = mesh->dimension == 3 ? per_length * per_length : per_length;
    cell->faces = mesh->cell_start[c + 1] - mesh->cell_start[c];
    cell->volume = mesh->cell_volume[c] * per_area * per_length;
    cell->warped = solver->model.scheme == FCFV_SECOND_ORDER && solver->warped && solver->warped[c];
    const double per_volume = 1 / cell->volume;
    for (int i = 0; i < cell->faces; i++) {
        CellFace *face = &cell->face[i];
        const int f = faces[i];
        const double sign = mesh_face_sign(mesh, f, c);
        face->area = mesh->face_area[f] * per_area;
        for (int a = 0; a < 3; a++) {
            face->n[a] = sign * mesh->face_normal[f][a];
            face->r[a] = (mesh->face_centre[f][a] - mesh->cell_centre[c][a]) * per_length;
            face->weight[a] = face->area * per_volume * face->n[a];
        }
        if (!cell->warped)
            continue;
        face_warp(mesh, f, face->warp);
        for (int a = 0; a < 3; a++)
            set_scaled(face->warp[a], sign * per_length, face->warp[a]);
    }
}

ALWAYS_INLINE void gather_velocity(const Solver *solver, const double *x, int f, Vector u) {
    if (solver->data.kind[f] == FACE_VELOCITY) {
        set_scaled(u, 1 / solver->scales.velocity, face_datum(&solver->data, f)->value);
        return;
    }
    const double *own = x + solver->layout.matrix.first[solver->layout.face_node[f]];
    u[0] = own[0];
    u[1] = own[1];
    u[2] = solver->mesh->dimension == 3 ? own[2] : 0;
}

static void gather_traction(const Solver *solver, int f, CellFace *face) {
    const Datum *datum = face_datum(&solver->data, f);
    const double level = solver->data.piece[face_piece(solver->mesh, f)].pressure;
    set_scaled(face->traction, 1 / solver->scales.pressure, datum->value);
    add_scaled(face->traction, (level - datum->pressure) / solver->scales.pressure, face->n);
}

VECTORISED void gather_cell(const Solver *solver, const double *x, int c, Cell *cell) {
    const Layout *layout = &solver->layout;
    gather_geometry(solver, c, cell);
    set_scaled(cell->s, solver->scales.length / solver->scales.pressure,
               cell_force(&solver->data, c));
    for (int i = 0; i < cell->faces; i++) {
        CellFace *face = &cell->face[i];
        const int f = solver->mesh->cell_face[solver->mesh->cell_start[c] + i];
        face->kind = solver->data.kind[f];
        face->p = x[pressure_unknown(layout, layout->cell_node ? layout->cell_node[c]
                                                               : layout->face_node[f])];
        gather_velocity(solver, x, f, face->u);
        if (is_open(face->kind))
            gather_traction(solver, f, face);
    }
}

void flow_cell_values(const Solver *solver, int c, CellValues *values) {
    const Scales *scales = &solver->scales;
    const double U = scales->velocity, P = scales->pressure;
    const double level = solver->data.piece[solver->mesh->cell_piece[c]].pressure;
    Cell cell;
    gather_cell(solver, solver->x, c, &cell);
    cell_values(&solver->model, &cell, values);

    values->p = level + P * values->p;
    values->J *= U * scales->length * (solver->mesh->dimension == 3 ? scales->length : 1);
    set_scaled(values->u, U, values->u);
    for (int a = 0; a < 3; a++)
        set_scaled(values->G[a], U / scales->length, values->G[a]);
    for (int i = 0; i < cell.faces; i++) {
        FaceValues *face = &values->face[i];
        face->pf = level + P * face->pf;
        set_scaled(face->u, U, face->u);
        set_scaled(face->viscous, P, face->viscous);
        set_scaled(face->flux, P, face->flux);
        add_scaled(face->flux, level, cell.face[i].n);
    }
}

void flow_face_velocity(const Solver *solver, int face, Vector u) {
    gather_velocity(solver, solver->x, face, u);
    set_scaled(u, solver->scales.velocity, u);
}

double flow_node_pressure(const Solver *solver, int node) {
    const int piece = solver->mesh->cell_piece[solver->layout.matrix.element[node][0]];
    return solver->data.piece[piece].pressure +
           solver->scales.pressure * solver->x[pressure_unknown(&solver->layout, node)];
}
