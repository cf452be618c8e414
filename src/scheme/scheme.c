/* Picks the scheme, and adds what the schemes share. */
#include "scheme/parts.h"

/* The cell's mass equation, J = 0, and the derivatives by its pressure. Symmetry faces carry no
 * flow and feel no pressure, so they take no part. */
static void couple_cell_pressure(const Cell *cell, CellSystem *system) {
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

/* Each face takes an equal share of the cell. */
static void add_drag(const Model *model, const Cell *cell, CellSystem *system) {
    const double factor = -model->drag * cell->volume / cell->faces;
    for (int i = 0; i < cell->faces; i++) {
        add_scaled(system->residual[i], factor, cell->face[i].u);
        if (system->jacobian)
            add_identity(*cell_block(system, i, i), factor);
    }
}

void cell_equations(const Model *model, Cell *cell, CellSystem *system) {
    system->nodes = cell->faces + has_cell_pressure(model);
    if (has_cell_pressure(model))
        couple_cell_pressure(cell, system);
    if (cell->warped)
        unwarp_cell(cell);

    if (model->scheme == FCFV_HYBRID)
        hybrid_equations(model, cell, system);
    else if (model->scheme == FCFV_ORIGINAL)
        original_equations(model, cell, system);
    else
        second_order_equations(model, cell, system);

    if (model->drag > 0)
        add_drag(model, cell, system);
    impose_boundaries(model, cell, system);
    if (cell->warped && system->jacobian)
        unwarp_jacobian(cell, system);
}

void cell_values(const Model *model, Cell *cell, CellValues *values) {
    values->J = net_outflow(cell);
    if (cell->warped)
        unwarp_cell(cell);
    for (int i = 0; i < cell->faces; i++)
        memcpy(values->face[i].u, cell->face[i].u, sizeof(Vector));

    if (model->scheme == FCFV_HYBRID)
        hybrid_values(model, cell, values);
    else if (model->scheme == FCFV_ORIGINAL)
        original_values(model, cell, values);
    else
        second_order_values(model, cell, values);
}

void deviatoric_stress(double nu, Tensor G, Tensor stress) {
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            stress[a][b] = nu * (G[a][b] + G[b][a] - (a == b ? 2 * trace(G) / 3 : 0));
}
