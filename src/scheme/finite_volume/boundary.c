/* The equations of boundary faces, made from the scheme's F = A (visc + pf n):
 *
 *     open:      F + A t = 0
 *     outlet:    t gains min(m, 0) u_f / 2   (Braack and Mucha, 2014)
 *     symmetry:  the tangential part of F is zero, and m = 0
 *
 * Of itself, F stands for minus the traction if it is a flux of the strain rate, and else for minus
 * the pseudo-traction. The other kind of datum is imposed by adding or removing the difference. */
#include "scheme/finite_volume/cell.h"

/* F += A factor (E - G) n */
static void change_stress(const Cell *cell, int i, double factor, CellSystem *system) {
    const CellFace *face = &cell->face[i];
    Tensor G;
    velocity_gradient(cell, G);
    add_strain_excess(system->residual[i], face->area * factor, G, face->n);
    for (int j = 0; system->jacobian && j < cell->faces; j++)
        add_strain_excess_slope(*cell_block(system, i, j), face->area * factor,
                                cell->face[j].weight, face->n);
}

static void restrain_backflow(const Model *model, const CellFace *face, int i, CellSystem *system) {
    const double m = dot(face->u, face->n), factor = model->inertia * face->area / 2;
    if (m >= 0)
        return;
    add_scaled(system->residual[i], factor * m, face->u);
    if (system->jacobian) {
        add_identity(*cell_block(system, i, i), factor * m);
        add_outer(*cell_block(system, i, i), factor, face->u, face->n);
    }
}

static void impose_open(const Model *model, const Cell *cell, int i, ViscousFlux flux,
                        CellSystem *system) {
    const CellFace *face = &cell->face[i];
    const bool has_strain = flux == FLUX_OF_STRAIN, wants_strain = face->kind == FACE_TRACTION;
    add_scaled(system->residual[i], face->area, face->traction);
    if (has_strain != wants_strain)
        change_stress(cell, i, wants_strain ? -model->nu : model->nu, system);
    if (face->kind == FACE_OUTLET)
        restrain_backflow(model, face, i, system);
}

static void keep_tangential(Vector v, const Vector n) {
    add_scaled(v, -dot(v, n), n);
}

/* The normal equation is scaled and signed like the diagonal of the tangential ones. */
static void impose_symmetry(const Model *model, const Cell *cell, int i, CellSystem *system) {
    const CellFace *face = &cell->face[i];
    const double scale = -face->area * (model->nu * norm(face->weight) + model->inertia);
    keep_tangential(system->residual[i], face->n);
    add_scaled(system->residual[i], scale * dot(face->u, face->n), face->n);
    if (!system->jacobian)
        return;
    for (int j = 0; j < cell->faces; j++)
        for (int b = 0; b < COMPONENTS; b++)
            keep_tangential((*cell_block(system, i, j))[b], face->n);
    add_outer(*cell_block(system, i, i), scale, face->n, face->n);
}

void impose_boundaries(const Model *model, const Cell *cell, ViscousFlux flux, CellSystem *system) {
    for (int i = 0; i < cell->faces; i++) {
        const FaceKind kind = cell->face[i].kind;
        if (kind == FACE_SYMMETRY)
            impose_symmetry(model, cell, i, system);
        else if (is_open(kind))
            impose_open(model, cell, i, flux, system);
    }
}
