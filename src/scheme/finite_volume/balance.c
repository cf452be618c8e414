/* The terms of a cell's balances of mass and momentum that are the same in several schemes. */
#include "scheme/finite_volume/cell.h"

/* J = 0. Symmetry faces carry no flow and feel no pressure, so they take no part. */
void couple_cell_pressure(const Cell *cell, CellSystem *system) {
    const int centre = cell->faces;
    double J = 0;
    for (int i = 0; i < cell->faces; i++) {
        const CellFace *face = &cell->face[i];
        const double area = face->kind == FACE_SYMMETRY ? 0 : face->area;
        J += area * dot(face->u, face->n);
        for (int a = 0; system->jacobian && a < 3; a++) {
            (*cell_block(system, i, centre))[PRESSURE][a] = area * face->n[a];
            (*cell_block(system, centre, i))[a][PRESSURE] = area * face->n[a];
        }
    }
    system->residual[centre][PRESSURE] = J;
    if (system->jacobian)
        (*cell_block(system, centre, centre))[PRESSURE][PRESSURE] = 0;
}

void plain_passage(const Discretisation *on, int face, Passage *passage) {
    const double area = on->mesh->face_area[face] / pow(on->scales.length, on->mesh->dimension - 1);
    set_scaled(passage->flow, area, on->mesh->face_normal[face]);
    set_scaled(passage->push, area, on->mesh->face_normal[face]);
}

/* Each face takes an equal share of the cell. */
void add_drag(const Model *model, const Cell *cell, CellSystem *system) {
    const double factor = -model->drag * cell->volume / cell->faces;
    for (int i = 0; i < cell->faces; i++) {
        add_scaled(system->residual[i], factor, cell->face[i].u);
        if (system->jacobian)
            add_identity(*cell_block(system, i, i), factor);
    }
}

/* A jump counts with nu over the distance of the face, but no less than a share of the mean one. */
void describe_power(const Model *model, const Cell *cell, const Vector u, Tensor G,
                    CellPower *power) {
    const double least = LEAST_DELTA * model->dimension * cell->volume / surface_area(cell);
    memcpy(power->mean.u, u, sizeof(Vector));
    memcpy(power->mean.G, G, sizeof(Tensor));
    power->viscous = power->numerical = 0;
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            power->viscous += model->nu * cell->volume * G[a][b] * (G[a][b] + G[b][a]);
    for (int i = 0; i < cell->faces; i++) {
        const double delta = dot(cell->face[i].r, cell->face[i].n);
        power->tau[i] = model->nu / MAX(delta, least);
    }
}
