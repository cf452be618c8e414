#include "scheme/finite_volume/first_order.h"

VECTORISED void first_order_condense(const Model *model, const Cell *cell, ViscousFlux flux,
                                     FirstOrder *local) {
    local->flux = flux;
    local->tau_d = model->beta * model->nu;
    local->tau_sum = 0;
    Vector sum;
    set_scaled(sum, cell->volume, cell->s);
    for (int j = 0; j < cell->faces; j++) {
        const CellFace *face = &cell->face[j];
        const double m = dot(face->u, face->n);
        const double sign = model->lax_friedrichs && m < 0 ? -1 : 1;
        const bool upwind = 2 * sign * m > model->xi;
        local->tau_a[j] = model->inertia * (upwind ? 2 * sign * m : model->xi);
        local->slope[j] = upwind && !model->frozen ? model->inertia * 2 * sign : 0;

        const double tau = local->tau_d + local->tau_a[j];
        local->tau_sum += face->area * tau;
        add_scaled(sum, face->area * (tau - model->inertia * m), face->u);
        /* A constant pressure exerts no net force; leaving it out saves digits. */
        add_scaled(sum, -face->area * (face->p - cell->face[0].p), face->n);
    }
    if (cell->stored) {
        add_scaled(sum, cell->volume * cell->mass, *cell->stored);
        local->tau_sum += cell->volume * cell->mass * cell->sigma;
    }
    set_scaled(local->u, 1 / local->tau_sum, sum);
    velocity_gradient(cell, local->G);
}

/* -nu E n */
ALWAYS_INLINE void viscous_traction(const Model *model, FirstOrder *local, const Vector n,
                                    Vector traction) {
    traction[0] = traction[1] = traction[2] = 0;
    add_product(traction, -model->nu, local->G, n);
    if (local->flux == FLUX_OF_STRAIN)
        add_strain_excess(traction, -model->nu, local->G, n);
}

/* flux += tau (u - u_f) + p_f n */
ALWAYS_INLINE void complete_flux(const FirstOrder *local, const CellFace *face, double tau,
                                 Vector flux) {
    for (int a = 0; a < 3; a++)
        flux[a] += tau * (local->u[a] - face->u[a]) + face->p * face->n[a];
}

/* The derivatives of every face's momentum equation by the velocity of face j. */
ALWAYS_INLINE void differentiate_by_face(const Model *model, const Cell *cell,
                                         const FirstOrder *local, int j, CellSystem *system) {
    const CellFace *from = &cell->face[j];
    const double share = from->area / local->tau_sum;
    Vector jump;
    subtract(local->u, from->u, jump);

    Block du = {{0}};
    add_identity(du,
                 share * (local->tau_d + local->tau_a[j] - model->inertia * dot(from->u, from->n)));
    add_outer(du, -share * model->inertia, from->u, from->n);
    add_outer(du, -share * local->slope[j], jump, from->n);

    for (int i = 0; i < cell->faces; i++) {
        const CellFace *to = &cell->face[i];
        const double tau = equation_tau(cell, local, i);
        Block block;
        set_block(block, to->area * tau, du);
        if (local->flux == FLUX_OF_STRAIN)
            add_strain_excess_slope(block, -to->area * model->nu, from->weight, to->n);
        if (i == j && to->kind == FACE_INTERIOR)
            add_outer(block, to->area * local->slope[j], jump, to->n);
        add_identity(block,
                     -to->area * (model->nu * dot(from->weight, to->n) + (i == j ? tau : 0)));
        memcpy(cell_block(system, i, j), block, sizeof block);
    }
}

VECTORISED void first_order_momentum(const Model *model, const Cell *cell, FirstOrder *local,
                                     CellSystem *system) {
    for (int i = 0; i < cell->faces; i++) {
        const CellFace *face = &cell->face[i];
        Vector flux;
        viscous_traction(model, local, face->n, flux);
        complete_flux(local, face, equation_tau(cell, local, i), flux);
        set_scaled(system->residual[i], face->area, flux);
    }
    if (system->jacobian)
        for (int j = 0; j < cell->faces; j++)
            differentiate_by_face(model, cell, local, j, system);
}

void first_order_values(const Model *model, const Cell *cell, CellValues *values) {
    FirstOrder local;
    first_order_condense(model, cell, FLUX_OF_GRADIENT, &local);
    memcpy(values->mean.u, local.u, sizeof(Vector));
    memcpy(values->mean.G, local.G, sizeof(Tensor));
    values->mean.p = cell->face[0].p;
    values->mean.J = net_outflow(cell);
    for (int i = 0; i < cell->faces; i++)
        values->face_pressure[i] = cell->face[i].p;
}

void first_order_store(const Discretisation *on, const CellUnknowns *x, Vector *velocity) {
    Cell cell;
    FirstOrder local;
    gather_cell(on, x, &cell);
    first_order_condense(&on->model, &cell, FLUX_OF_GRADIENT, &local);
    memcpy(*velocity, local.u, sizeof(Vector));
}

void first_order_load(const Discretisation *on, const CellUnknowns *x, int side, ViscousFlux flux,
                      FaceLoad *load) {
    Cell cell;
    FirstOrder local;
    gather_cell(on, x, &cell);
    first_order_condense(&on->model, &cell, flux, &local);
    const CellFace *face = &cell.face[side];
    load->pressure = face->p;
    viscous_traction(&on->model, &local, face->n, load->viscous);
    memcpy(load->momentum, load->viscous, sizeof(Vector));
    complete_flux(&local, face, local.tau_d + local.tau_a[side], load->momentum);
    complete_load(on, face_of_side(on, x, side), face, flux, local.G, load);
}

/* Convection takes back m / 2 of the upwind term. */
void first_order_power(const Discretisation *on, const CellUnknowns *x, CellPower *power) {
    Cell cell;
    FirstOrder local;
    gather_cell(on, x, &cell);
    first_order_condense(&on->model, &cell, FLUX_OF_GRADIENT, &local);
    describe_power(&on->model, &cell, local.u, local.G, power);
    for (int i = 0; i < cell.faces; i++) {
        const CellFace *face = &cell.face[i];
        const double tau =
            local.tau_d + local.tau_a[i] - on->model.inertia * dot(face->u, face->n) / 2;
        Vector jump;
        subtract(local.u, face->u, jump);
        power->numerical += face->area * tau * dot(jump, jump);
    }
}
