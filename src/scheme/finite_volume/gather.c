/* From the mesh, the data and the unknowns to a dimensionless cell. */
#include "scheme/finite_volume/cell.h"

ALWAYS_INLINE void gather_geometry(const Discretisation *on, int c, Cell *cell) {
    const Mesh *mesh = on->mesh;
    const int *faces = mesh->cell_face + mesh->cell_start[c];
    const double per_length = 1 / on->scales.length;
    const double per_area = mesh->dimension == 3 ? per_length * per_length : per_length;
    cell->faces = mesh->cell_start[c + 1] - mesh->cell_start[c];
    cell->volume = mesh->cell_volume[c] * per_area * per_length;
    cell->warped = false;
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
    }
}

static void gather_traction(const Discretisation *on, int f, CellFace *face) {
    const Datum *datum = face_datum(on->data, f);
    const double level = on->data->piece[face_piece(on->mesh, f)].pressure;
    set_scaled(face->traction, 1 / on->scales.pressure, datum->value);
    add_scaled(face->traction, (level - datum->pressure) / on->scales.pressure, face->n);
}

VECTORISED void gather_cell(const Discretisation *on, const CellUnknowns *x, Cell *cell) {
    const int d = on->mesh->dimension;
    gather_geometry(on, x->cell, cell);
    set_scaled(cell->s, on->scales.length / on->scales.pressure, cell_force(on->data, x->cell));
    cell->mass = on->source.mass;
    cell->sigma = on->source.sigma;
    cell->stored = on->source.s ? on->source.s + first_stored(on, x->cell) : NULL;
    for (int i = 0; i < cell->faces; i++) {
        CellFace *face = &cell->face[i];
        const int f = face_of_side(on, x, i);
        const double *next = x->face[i];
        face->kind = on->data->kind[f];
        if (face->kind == FACE_VELOCITY) {
            set_scaled(face->u, 1 / on->scales.velocity, face_datum(on->data, f)->value);
        } else {
            face->u[0] = next[0];
            face->u[1] = next[1];
            face->u[2] = d == 3 ? next[2] : 0;
            next += d;
        }
        face->p = x->own ? *x->own : *next;
        if (is_open(face->kind))
            gather_traction(on, f, face);
    }
}
