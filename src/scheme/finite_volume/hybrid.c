/* The hybrid pressure scheme of Giacomini et al.: velocity and pressure on faces.
 *
 *     p = (sum A tau_p p_f - J) / sum A tau_p
 *     mass, on every face: the cells' A tau_p (p - p_f) sum to zero
 *
 * The momentum balance is in first_order.h. */
#include "scheme/finite_volume/first_order.h"

ALWAYS_INLINE double cell_pressure(const Model *model, const Cell *cell) {
    double sum = -net_outflow(cell) / model->tau_p;
    for (int j = 0; j < cell->faces; j++)
        sum += cell->face[j].area * cell->face[j].p;
    return sum / surface_area(cell);
}

/* The derivatives by face pressures, and those of the mass equations. */
ALWAYS_INLINE void couple_pressure(const Model *model, const Cell *cell, const FirstOrder *local,
                                   CellSystem *system) {
    const double surface = surface_area(cell);
    for (int i = 0; i < cell->faces; i++) {
        const CellFace *to = &cell->face[i];
        const double momentum_share = to->area * equation_tau(cell, local, i) / local->tau_sum;
        const double mass_share = to->area / surface;
        for (int j = 0; j < cell->faces; j++) {
            const CellFace *from = &cell->face[j];
            const double own = i == j;
            Block *block = cell_block(system, i, j);
            for (int a = 0; a < 3; a++) {
                (*block)[PRESSURE][a] = (own - momentum_share) * from->area * from->n[a];
                (*block)[a][PRESSURE] = -mass_share * from->area * from->n[a];
            }
            (*block)[PRESSURE][PRESSURE] = (mass_share - own) * from->area * model->tau_p;
        }
    }
}

VECTORISED static void balance(const Model *model, const Cell *cell, CellSystem *system) {
    FirstOrder local;
    first_order_condense(model, cell, FLUX_OF_STRAIN, &local);
    first_order_momentum(model, cell, &local, system);
    const double p = cell_pressure(model, cell);
    for (int i = 0; i < cell->faces; i++)
        system->residual[i][PRESSURE] = cell->face[i].area * model->tau_p * (p - cell->face[i].p);
    if (system->jacobian)
        couple_pressure(model, cell, &local, system);
}

static Unknowns unknowns(const Mesh *mesh, int degree) {
    const int dimension = mesh->dimension;
    (void)degree;
    return velocity_and_pressure(dimension, ON_FACES);
}

static void equations(const Discretisation *on, const CellUnknowns *x, CellEquations *out) {
    Cell cell;
    CellSystem system = system_of(x, out);
    gather_cell(on, x, &cell);
    balance(&on->model, &cell, &system);
    impose_boundaries(&on->model, &cell, FLUX_OF_STRAIN, &system);
}

static void values(const Discretisation *on, const CellUnknowns *x, CellValues *out) {
    Cell cell;
    gather_cell(on, x, &cell);
    first_order_values(&on->model, &cell, out);
    out->mean.p = cell_pressure(&on->model, &cell);
}

static void load(const Discretisation *on, const CellUnknowns *x, int side, FaceLoad *out) {
    first_order_load(on, x, side, FLUX_OF_STRAIN, out);
}

const Scheme HYBRID_SCHEME = {.settings = {"riemann", "beta", "xi", "tau_p"},
                              .stabilise_by = "try beta = 100, or scheme = second-order",
                              .time_order = 2,
                              .unknowns = unknowns,
                              .equations = equations,
                              .values = values,
                              .load = load,
                              .power = first_order_power,
                              .error_of_roughness = 0.55,
                              .store = first_order_store,
                              .passage = plain_passage,
                              .stiffness = first_order_stiffness};
