/* A porous zone of permeability K and Forchheimer coefficient F (Darcy-Brinkman-Forchheimer):
 *
 *     int c u.v  +  int_faces (tau_n n n + tau_t (I - n n)) (pi u - u_f).(pi v - v_f),
 *     c = nu / K + F |u|.
 *
 * A viscosity that depends on the shear rate takes that of the pores, |u| / sqrt(K).
 *
 * The two penalties matter where a cell is much wider than Brinkman's layer, sqrt(nu / c). With tau
 * the viscous one, tau_n = nu c / tau is that of a method for Darcy's equation; without it the
 * pressure would have to be continuous, which locks. And tau_t raises tau to sqrt(tau^2 + nu c),
 * whose limit is the friction of the layer that the cell cannot hold. Both take nu and c at the
 * speed U.
 *
 * Fluid also seeps through the gap between a facet and a curved wall. The cell carries that flow,
 * so its u is `crowding` times the real one, from which the drag is found. */
#include "scheme/high_order/element.h"

/* A gap that is as large as its cell is no small correction. */
static const double MOST_CROWDING = 2;

/* The zone's numbers, without dimensions. */
typedef struct {
    const ViscosityLaw *law;
    double darcy, forchheimer; /* L^2 / K, and the factor of |u| u */
    double nu, crowding;
} Medium;

static Viscosity pore_viscosity(const Medium *medium, double speed_squared) {
    const Viscosity nu = medium->law && medium->darcy > 0
                             ? law_at(medium->law, medium->darcy * speed_squared)
                             : (Viscosity){1, 0};
    return (Viscosity){medium->nu * nu.value, medium->nu * nu.slope * medium->darcy};
}

/* c, and its slope by |u|^2 / 2. */
static Viscosity resistance(const Medium *medium, double speed_squared) {
    const Viscosity nu = pore_viscosity(medium, speed_squared);
    const double speed = sqrt(speed_squared);
    return (Viscosity){medium->darcy * nu.value + medium->forchheimer * speed,
                       medium->darcy * nu.slope + (speed > 0 ? medium->forchheimer / speed : 0)};
}

/* The gap beyond a side, as a share of the cell. It counts for less as Brinkman's layer grows to
 * the depth of the cell's centroid, since the fluid at the wall then comes to rest. */
static double seeping_share(const Element *e, const Medium *medium, const Side *side) {
    const FaceSpace *face = side->space;
    if (!face->wall || !is_at_rest(e->on->data, side->face))
        return 0;
    const double layer = sqrt(pore_viscosity(medium, 1).value / resistance(medium, 1).value);
    double volume = 0;
    for (int q = 0; q < face->points; q++) {
        Vector reach;
        subtract(face->wall[q].x, face->point[q].x, reach);
        volume += face->point[q].weight * dot(reach, face->point[q].n) / e->on->scales.length;
    }
    const double depth = (e->on->degree + 1) * (e->on->degree + 1) / side->seen->tau;
    return volume / e->space->volume * depth / (depth + layer);
}

static Medium medium_of(const Element *e, const Porous *zone) {
    const Scales *scales = &e->on->scales;
    const double L = scales->length, U = scales->velocity;
    Medium medium = {e->on->data->materials.law, L * L / zone->permeability,
                     zone->forchheimer * L * U * U / scales->pressure, e->on->model.nu, 1};
    for (const Side *side = e->side; side < e->side + e->sides; side++)
        medium.crowding += seeping_share(e, &medium, side);
    medium.crowding = fmin(fmax(medium.crowding, 1 / MOST_CROWDING), MOST_CROWDING);
    return medium;
}

/* The drag over the cell's own u, and the slope of that. */
static Viscosity drag_factor(const Element *e, const Medium *medium, const Vector u) {
    const double share = 1 / medium->crowding;
    if (e->on->model.linear_materials)
        return (Viscosity){share * resistance(medium, 1).value, 0};
    const Viscosity c = resistance(medium, share * share * dot(u, u));
    return (Viscosity){share * c.value, share * share * share * c.slope};
}

/* Some of the cell's points. */
typedef struct {
    int first;
    Table phi;
    Padded u[BASIS_POINTS];
    Viscosity c[BASIS_POINTS];
} Batch;

static void differentiate_drag(const Element *e, const Batch *batch) {
    const int d = e->modes.d, points = batch->phi.points;
    Steering *steering = e->on->model.steered ? e->space->pore_steering : NULL;
    double weight[BASIS_POINTS];
    Vector dual[BASIS_POINTS];
    for (int q = 0; q < points; q++)
        steer(steering ? steering + batch->first + q : NULL, batch->c[q], 3, batch->u[q], dual[q]);
    for (int k = 0; k < d * d; k++) {
        const int a = k / d, b = k % d;
        bool zero = true;
        for (int q = 0; q < points; q++) {
            const Viscosity c = batch->c[q];
            weight[q] = e->space->point[batch->first + q].weight *
                        ((a == b) * c.value + c.slope * dual[q][a] * batch->u[q][b]);
            zero &= weight[q] == 0;
        }
        if (!zero)
            add_mass_matrix(batch->phi, e->modes.cell, weight, batch->phi,
                            slope_at(e, a, e->own, b, e->own), e->stride);
    }
}

static void add_drag(Element *e, const Medium *medium) {
    const int n = e->modes.cell;
    double spare[BASIS_POINTS * MOST_MODES];
    Padded drag[BASIS_POINTS];
    Batch batch;
    for (batch.first = 0; batch.first < e->space->points; batch.first += BASIS_POINTS) {
        const int points = MIN(BASIS_POINTS, e->space->points - batch.first);
        batch.phi = (Table){cell_table(e, batch.first, points, spare), points, n, e->own};
        interpolate(batch.phi, n, e->u + e->own, batch.u);
        for (int q = 0; q < points; q++) {
            batch.c[q] = drag_factor(e, medium, batch.u[q]);
            VECTOR_AT(drag[q]) =
                e->space->point[batch.first + q].weight * batch.c[q].value * VECTOR_AT(batch.u[q]);
        }
        test_with(batch.phi, n, drag, e->momentum + e->own);
        if (e->jacobian)
            differentiate_drag(e, &batch);
    }
}

typedef struct {
    double normal, tangential;
} Penalties;

static Penalties penalties_of(const Medium *medium, const Side *side) {
    const double nu = pore_viscosity(medium, 1).value, c = resistance(medium, 1).value;
    const double tau = nu * side->seen->tau;
    return (Penalties){nu * c / tau, sqrt(tau * tau + nu * c) - tau};
}

static void add_penalties(Element *e, const Side *side, Penalties tau) {
    const double *n = e->on->mesh->face_normal[side->face];
    const double area = side->space->area, excess = tau.normal - tau.tangential;
    Padded jump[MOST_FACE_MODES];
    find_jump(e, side, jump);
    for (int i = 0; i < e->modes.face; i++) {
        const double across = dot(jump[i], n);
        set_scaled(jump[i], tau.tangential, jump[i]);
        add_scaled(jump[i], excess * across, n);
    }
    test_with_jump(e, side, area, jump, e->momentum);
    for (int a = 0; e->jacobian && a < e->modes.d; a++)
        for (int b = 0; b < e->modes.d; b++)
            differentiate_jump(e, side, a, b,
                               area * ((a == b) * tau.tangential + excess * n[a] * n[b]));
}

static void penalise_sides(Element *e, const Medium *medium) {
    for (const Side *side = e->side; side < e->side + e->sides; side++)
        if (side->kind != FACE_AXIS)
            add_penalties(e, side, penalties_of(medium, side));
}

void add_porous(Element *e) {
    const Porous *zone = porous_of(&e->on->data->materials, e->cell);
    if (!zone)
        return;
    const Medium medium = medium_of(e, zone);
    add_drag(e, &medium);
    penalise_sides(e, &medium);
}

static double take_power(Element *e) {
    double power = 0;
    for (int i = 0; i < e->count; i++)
        power += dot(e->momentum[i], e->u[i]);
    clear_vectors(e->momentum, e->count);
    return power;
}

void add_porous_power(Element *e, CellPower *power) {
    const Porous *zone = porous_of(&e->on->data->materials, e->cell);
    if (!zone)
        return;
    const Medium medium = medium_of(e, zone);
    add_drag(e, &medium);
    power->viscous += take_power(e);
    penalise_sides(e, &medium);
    power->numerical += fmax(take_power(e), 0);
}

/* For each unit of volume. It overwrites the residual. */
static void find_mean_drag(Element *e, const Medium *medium, Vector drag) {
    clear_vectors(e->momentum, e->count);
    add_drag(e, medium);
    set_scaled(drag, 1 / e->space->volume, e->momentum[e->own]);
}

void add_drag_in_gap(Element *e, const Side *side, FaceLoad *load) {
    const Porous *zone = porous_of(&e->on->data->materials, e->cell);
    if (!zone || !side->space->wall)
        return;
    const Medium medium = medium_of(e, zone);
    const double share = seeping_share(e, &medium, side);
    Vector drag;
    find_mean_drag(e, &medium, drag);
    add_scaled(load->gap_force, -share * e->space->volume / side->space->area, drag);
}

void high_order_porous_drag(const Discretisation *on, const CellUnknowns *x, Vector drag) {
    Element e;
    element_gather_unknowns(on, x, &e);
    const Medium medium = medium_of(&e, porous_of(&on->data->materials, e.cell));
    find_mean_drag(&e, &medium, drag);
    set_scaled(drag, medium.crowding, drag);
}
