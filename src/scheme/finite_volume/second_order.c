/* A second-order scheme on the unknowns of `original`. The velocity is linear in each cell, and the
 * face pressure is rebuilt from the cell's momentum balance, so that a pressure gradient does not
 * pollute the velocity.
 *
 *     delta = r.n,   mean = sum A delta u_f / (d V),   b = u_f - G r
 *     g = s - (1/V) sum A m (u_f - mean)
 *     Pe = U reach / nu,   w = Pe^6 / (Pe^6 + 1),   U^2 = sum A |u_f|^2 / sum A
 *     tau_d = 2 nu delta / h^2,   tau = tau_d + max(m, 0)
 *     R = (w V g + sum A tau b) / sum A tau - b
 *     visc = ((1/V) sum A tau_d R (x) r - nu G) n + tau R + k theta (damped mean - u_f)
 *     k = damping w U,   theta = min(delta / mean delta, 1), which also weighs the damped mean
 *     pf = p + (1 - w) g.r
 *
 * An implicit source acts on each face's velocity. Its mean joins g, so that the pressure can
 * balance it; what each face has beyond the plain average acts on that face, with an equal share of
 * V.
 *
 * While w is small, convection is central. On cells too coarse for that, w sends it downstream and
 * k damps the gradient. The lengths are in shape.h, and the mass equation, J = 0, in balance.c. */
#include "scheme/finite_volume/cell.h"
#include "scheme/finite_volume/shape.h"

static const double LARGEST_ASPECT = 10;

typedef struct {
    double m, tau_d, tau;
    double share;  /* of this face in `mean` */
    double damped; /* A theta, which is the area but on the wide faces of a flat cell */
    Vector R;
    Vector source; /* set if the cell has one: the face's own part of it */
} Face;

typedef struct {
    CellShape shape;
    double J, speed_squared, w, k;
    double tau_sum; /* sum A tau */
    double damped_sum;
    Vector mean, damped_mean, g;
    Tensor G;
    Tensor stress; /* (1/V) sum A tau_d R (x) r - nu G */
    Face face[MAX_CELL_FACES];
} Local;

/* Inflow counts too on an open boundary, where no cell upstream stabilises the face. */
ALWAYS_INLINE double upwind_slope(const Model *model, const CellFace *face, double m) {
    if (m > 0)
        return model->inertia;
    return is_open(face->kind) ? -model->inertia : 0;
}

/* The ends of a long cell slip by h^2 grad p / (2 nu). Once that is negligible for the domain, a
 * smaller h would only make the matrix stiff, so h is then kept within a factor of delta. */
ALWAYS_INLINE double viscous_tau(const Model *model, const CellShape *shape, double delta) {
    delta = MAX(delta, LEAST_DELTA * shape->mean_delta);
    const double h = MAX(shape->thickness, MIN(delta / LARGEST_ASPECT, model->negligible_length));
    return 2 * model->nu * delta / (h * h);
}

/* With warped faces the shares' mean of r is not zero. The gradient carries `mean` back from there.
 */
static void centre_shares(const Cell *cell, Local *local) {
    Vector offset = {0};
    for (int j = 0; j < cell->faces; j++)
        add_scaled(offset, local->face[j].share, cell->face[j].r);
    for (int j = 0; j < cell->faces; j++)
        local->face[j].share -= dot(cell->face[j].weight, offset);
}

/* Sets the stabilisation and the mean velocity. */
ALWAYS_INLINE void weigh_faces(const Model *model, const Cell *cell, Local *local) {
    const CellShape shape = local->shape = measure_shape(cell, model->dimension);
    local->tau_sum = local->damped_sum = local->J = local->speed_squared = 0;
    memset(local->mean, 0, sizeof(Vector));
    memset(local->damped_mean, 0, sizeof(Vector));
    for (int j = 0; j < cell->faces; j++) {
        const CellFace *face = &cell->face[j];
        Face *out = &local->face[j];
        const double delta = dot(face->r, face->n);
        out->m = dot(face->u, face->n);
        out->tau_d = viscous_tau(model, &shape, delta);
        out->tau = out->tau_d + upwind_slope(model, face, out->m) * out->m;
        out->share = face->area * delta / (model->dimension * cell->volume);
        out->damped = face->area * MIN(MAX(delta / shape.mean_delta, 0), 1);
        local->damped_sum += out->damped;
        local->J += face->area * out->m;
        local->tau_sum += face->area * out->tau;
        local->speed_squared += face->area / shape.surface * dot(face->u, face->u);
    }
    if (cell->warped)
        centre_shares(cell, local);
    for (int j = 0; j < cell->faces; j++) {
        add_scaled(local->mean, local->face[j].share, cell->face[j].u);
        add_scaled(local->damped_mean, local->face[j].damped / local->damped_sum, cell->face[j].u);
    }
    const double speed = model->inertia * sqrt(local->speed_squared);
    const double peclet = speed * shape.reach / model->nu, cube = peclet * peclet * peclet;
    local->w = cube * cube / (cube * cube + 1);
    local->k = shape.damping * local->w * speed;
}

static void spread_source(const Cell *cell, Local *local) {
    Vector average = {0};
    for (int j = 0; j < cell->faces; j++) {
        Face *out = &local->face[j];
        memset(out->source, 0, sizeof(Vector));
        add_implicit_source(out->source, 1, cell, j, cell->face[j].u);
        add_scaled(local->g, out->share, out->source);
        add_scaled(average, 1.0 / cell->faces, out->source);
    }
    for (int j = 0; j < cell->faces; j++)
        add_scaled(local->face[j].source, -1, average);
}

static void differentiate_spread(const Cell *cell, CellSystem *system) {
    const double factor = cell->mass * cell->sigma * cell->volume / cell->faces;
    for (int i = 0; i < cell->faces; i++)
        for (int j = 0; j < cell->faces; j++)
            add_identity(*cell_block(system, i, j), factor * (1.0 / cell->faces - (i == j)));
}

ALWAYS_INLINE void reconstruct(const Model *model, const Cell *cell, Local *local) {
    weigh_faces(model, cell, local);
    velocity_gradient(cell, local->G);

    Vector centre = {0};
    memcpy(local->g, cell->s, sizeof(Vector));
    if (cell->stored)
        spread_source(cell, local);
    add_scaled(local->g, model->inertia * local->J / cell->volume, local->mean);
    for (int j = 0; j < cell->faces; j++) {
        const CellFace *face = &cell->face[j];
        Face *out = &local->face[j];
        add_scaled(local->g, -model->inertia * face->area * out->m / cell->volume, face->u);
        set_scaled(out->R, -1, face->u);
        add_product(out->R, 1, local->G, face->r); /* -b, so far */
        add_scaled(centre, -face->area * out->tau / local->tau_sum, out->R);
    }
    add_scaled(centre, local->w * cell->volume / local->tau_sum, local->g);

    for (int a = 0; a < 3; a++)
        set_scaled(local->stress[a], -model->nu, local->G[a]);
    for (int j = 0; j < cell->faces; j++) {
        const CellFace *face = &cell->face[j];
        Face *out = &local->face[j];
        add_scaled(out->R, 1, centre);
        for (int a = 0; a < 3; a++)
            add_scaled(local->stress[a], face->area * out->tau_d / cell->volume * out->R[a],
                       face->r);
    }
}

ALWAYS_INLINE void face_flux(const Cell *cell, Local *local, int i, FaceLoad *flux) {
    const CellFace *face = &cell->face[i];
    flux->pressure = face->p + (1 - local->w) * dot(local->g, face->r);
    set_scaled(flux->viscous, local->face[i].tau, local->face[i].R);
    add_product(flux->viscous, 1, local->stress, face->n);
    const double k = local->k * local->face[i].damped / face->area;
    add_scaled(flux->viscous, k, local->damped_mean);
    add_scaled(flux->viscous, -k, face->u);
    if (cell->stored)
        add_scaled(flux->viscous, cell->volume / (cell->faces * face->area), local->face[i].source);
    for (int a = 0; a < 3; a++)
        flux->momentum[a] = flux->viscous[a] + flux->pressure * face->n[a];
}

/* The derivatives of the cell's quantities by the velocity of one face. That of b on face i is
 * (own - weight.r_i) I, with own = 1 on the face itself. */
typedef struct {
    Vector w, k;
    double tau; /* of the face's own tau, by its m */
    Block g;
    Block centre;  /* of R + b, which is the same on every face */
    Vector stress; /* stress n changes by (lever.n) centre - (stress.n) I */
} Slopes;

ALWAYS_INLINE void find_slopes(const Model *model, const Cell *cell, const Local *local, int j,
                               Slopes *d) {
    const CellFace *from = &cell->face[j];
    const Face *own = &local->face[j];
    const bool varies = !model->frozen && local->w > 0;
    const double log_speed =
        varies ? from->area / (local->shape.surface * local->speed_squared) : 0;
    set_scaled(d->w, 6 * local->w * (1 - local->w) * log_speed, from->u);
    set_scaled(d->k, (7 - 6 * local->w) * local->k * log_speed, from->u);
    d->tau = model->frozen ? 0 : upwind_slope(model, from, own->m);

    Vector excess;
    subtract(from->u, local->mean, excess);
    memset(d->g, 0, sizeof(Block));
    if (!model->picard)
        add_outer(d->g, -model->inertia * from->area / cell->volume, excess, from->n);
    add_identity(d->g,
                 model->inertia * (local->J * own->share - from->area * own->m) / cell->volume);
    if (cell->stored)
        add_identity(d->g, -cell->mass * cell->sigma * own->share);

    double tau_b = 0;
    set_scaled(d->stress, model->nu, from->weight);
    for (int k = 0; k < cell->faces; k++) {
        const CellFace *face = &cell->face[k];
        const double db = face->area * ((k == j) - dot(from->weight, face->r));
        tau_b += db * local->face[k].tau;
        add_scaled(d->stress, db * local->face[k].tau_d / cell->volume, face->r);
    }
    set_block(d->centre, local->w * cell->volume / local->tau_sum, d->g);
    add_outer(d->centre, cell->volume / local->tau_sum, local->g, d->w);
    add_outer(d->centre, -from->area * d->tau / local->tau_sum, own->R, from->n);
    add_identity(d->centre, tau_b / local->tau_sum);
}

/* The derivative of face i's equation by the velocity of face j. */
ALWAYS_INLINE void differentiate_face(const Cell *cell, const Local *local, const Vector lever,
                                      Slopes *d, int i, int j, Block block) {
    const CellFace *to = &cell->face[i];
    const double tau = local->face[i].tau, damped = local->face[i].damped;
    const double db = (i == j) - dot(cell->face[j].weight, to->r);
    Vector dpf, lag;
    for (int b = 0; b < 3; b++)
        dpf[b] = (1 - local->w) * dot(d->g[b], to->r) - dot(local->g, to->r) * d->w[b];
    subtract(local->damped_mean, to->u, lag);

    set_block(block, to->area * (dot(lever, to->n) + tau), d->centre);
    add_outer(block, to->area, to->n, dpf);
    add_outer(block, damped, lag, d->k);
    if (i == j)
        add_outer(block, to->area * d->tau, local->face[j].R, to->n);
    add_identity(block, damped * local->k * (local->face[j].damped / local->damped_sum - (i == j)) -
                            to->area * (dot(d->stress, to->n) + tau * db));
}

ALWAYS_INLINE void differentiate(const Model *model, const Cell *cell, const Local *local,
                                 CellSystem *system) {
    Vector lever = {0}; /* (1/V) sum A tau_d r */
    for (int k = 0; k < cell->faces; k++)
        add_scaled(lever, cell->face[k].area * local->face[k].tau_d / cell->volume,
                   cell->face[k].r);
    for (int j = 0; j < cell->faces; j++) {
        Slopes d;
        find_slopes(model, cell, local, j, &d);
        for (int i = 0; i < cell->faces; i++) {
            Block block;
            differentiate_face(cell, local, lever, &d, i, j, block);
            memcpy(cell_block(system, i, j), block, sizeof block);
        }
    }
}

VECTORISED static void balance(const Model *model, const Cell *cell, CellSystem *system) {
    Local local;
    reconstruct(model, cell, &local);
    for (int i = 0; i < cell->faces; i++) {
        FaceLoad flux;
        face_flux(cell, &local, i, &flux);
        set_scaled(system->residual[i], cell->face[i].area, flux.momentum);
    }
    if (system->jacobian)
        differentiate(model, cell, &local, system);
    if (system->jacobian && cell->stored)
        differentiate_spread(cell, system);
}

static Unknowns unknowns(const Mesh *mesh, int degree) {
    const int dimension = mesh->dimension;
    (void)degree;
    return velocity_and_pressure(dimension, ON_CELLS);
}

static void equations(const Discretisation *on, const CellUnknowns *x, CellEquations *out) {
    Cell cell;
    CellSystem system = system_of(x, out);
    gather_cell(on, x, &cell);
    couple_cell_pressure(&cell, &system);
    unwarp_cell(on, x, &cell);
    balance(&on->model, &cell, &system);
    if (on->model.drag > 0)
        add_drag(&on->model, &cell, &system);
    impose_boundaries(&on->model, &cell, FLUX_OF_GRADIENT, &system);
    if (cell.warped && system.jacobian)
        unwarp_jacobian(&cell, &system);
}

static void values(const Discretisation *on, const CellUnknowns *x, CellValues *out) {
    Cell cell;
    Local local;
    gather_cell(on, x, &cell);
    out->mean.J = net_outflow(&cell);
    unwarp_cell(on, x, &cell);
    reconstruct(&on->model, &cell, &local);
    memcpy(out->mean.u, local.mean, sizeof(Vector));
    memcpy(out->mean.G, local.G, sizeof(Tensor));
    out->mean.p = *x->own;
    for (int i = 0; i < cell.faces; i++) {
        FaceLoad flux;
        face_flux(&cell, &local, i, &flux);
        out->face_pressure[i] = flux.pressure;
    }
}

/* The face pressure lacks the slope that balances the viscous forces, which the stabilisation
 * carries. So that part of the flux is pressure too. */
static void load(const Discretisation *on, const CellUnknowns *x, int side, FaceLoad *out) {
    const int face = face_of_side(on, x, side);
    Cell cell;
    Local local;
    gather_cell(on, x, &cell);
    unwarp_cell(on, x, &cell);
    reconstruct(&on->model, &cell, &local);
    face_flux(&cell, &local, side, out);
    move_normal_stress(on, face, &cell.face[side], local.G, out);
    complete_load(on, face, &cell.face[side], FLUX_OF_GRADIENT, local.G, out);
}

static void power(const Discretisation *on, const CellUnknowns *x, CellPower *out) {
    Cell cell;
    Local local;
    gather_cell(on, x, &cell);
    unwarp_cell(on, x, &cell);
    reconstruct(&on->model, &cell, &local);
    describe_power(&on->model, &cell, local.mean, local.G, out);
    for (int i = 0; i < cell.faces; i++) {
        const Face *face = &local.face[i];
        Vector lag;
        subtract(local.damped_mean, cell.face[i].u, lag);
        out->numerical += cell.face[i].area * face->tau * dot(face->R, face->R) +
                          local.k * face->damped * dot(lag, lag);
    }
}

static void store(const Discretisation *on, const CellUnknowns *x, Vector *velocity) {
    Cell cell;
    gather_cell(on, x, &cell);
    unwarp_cell(on, x, &cell);
    for (int i = 0; i < cell.faces; i++)
        memcpy(velocity[i], cell.face[i].u, sizeof(Vector));
}

/* As tau_d. */
static double stiffness(int degree, double thickness, double reach) {
    (void)degree;
    return fmax(reach / thickness, 1) / thickness;
}

const Scheme SECOND_ORDER_SCHEME = {.has_picard = true,
                                    .starts_gently = true,
                                    .conserves_mass = true,
                                    .time_order = 2,
                                    .stores_faces = true,
                                    .unknowns = unknowns,
                                    .prepare = find_warped_cells,
                                    .equations = equations,
                                    .values = values,
                                    .load = load,
                                    .power = power,
                                    .error_of_roughness = 1.25,
                                    .store = store,
                                    .passage = plain_passage,
                                    .stiffness = stiffness};
