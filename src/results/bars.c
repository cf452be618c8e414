/* Error bars, from the same flow one degree lower. If each degree multiplies the error of a
 * quantity Q by r, what is left at degree k is
 *
 *     |Q_k - Q_(k-1)| r / (1 - r).
 *
 * An integral converges as the roughness does, so r is the ratio of the two roughnesses. A value at
 * a point converges as its square root. */
#include "results/estimate.h"

/* That series is only a model, so each part of a bar is doubled. */
static const double SAFETY = 2;
/* A ratio nearer to 1 would give a bar without bound; with this, it is 18 times the change. */
static const double SLOWEST = 0.9;
/* A sum over faces may happen not to change. Its bar is then held up by this share of the root sum
 * of squares of their changes, and by this share of the roughness. */
static const double SCATTER = 0.5, ROUGHNESS_SHARE = 0.01;
/* At a jump in the data the change hardly falls with the degree, so it counts several times. */
static const double SINGULAR_GAIN = 4;
/* The error that Newton's method leaves, over its tolerance and in the scheme's units. */
static const double LEFT_BY_NEWTON = 100;

void estimate_free(Estimate *estimate) {
    system_forget_loads(&estimate->leaky);
    system_free(&estimate->lower);
    pool_free(&estimate->pool);
    *estimate = (Estimate){0};
}

static double regular_roughness(const Roughness *roughness) {
    return roughness_of(roughness->regular, roughness->least);
}

static double convergence_ratio(const Estimate *estimate) {
    const double lower = regular_roughness(&estimate->lower_roughness);
    if (!estimate->lower_converged)
        return SLOWEST;
    return lower > 0 ? fmin(regular_roughness(&estimate->roughness) / lower, SLOWEST) : 0;
}

static double gain(double ratio) {
    return SAFETY * ratio / (1 - ratio);
}

/* How one quantity differs between the solutions. */
typedef struct {
    double change, scatter; /* from the lower degree: of the sum, and the sum of squares of terms */
    double singular;        /* the sum of the sizes of the changes at jumps in the data */
    double leak;            /* with walls that leak */
    double size, unit;      /* apart from the level of the pressure; and in the scheme's units */
} Spread;

static Bar bar_of(const Estimate *estimate, Spread spread) {
    const double change = sqrt(spread.change * spread.change + SCATTER * SCATTER * spread.scatter);
    const double least = ROUGHNESS_SHARE * regular_roughness(&estimate->roughness) * spread.size;
    return (Bar){.scheme = fmax(gain(convergence_ratio(estimate)) * change, least) +
                           LEFT_BY_NEWTON * estimate->tolerance * spread.unit,
                 .walls = SAFETY * (spread.leak + estimate->wall_error * spread.size),
                 .singular = SINGULAR_GAIN * spread.singular};
}

enum { FORCE, MOMENT, PRESSURE, FLOW, SPREADS };

static void add_change(Spread *spread, bool singular, double change) {
    if (singular)
        spread->singular += change;
    else
        spread->scatter += change * change;
}

static fcfv_loads face_loads(const System *system, int face, const Vector centre) {
    return group_loads(system, &(Group){.faces = 1, .face = &face}, centre);
}

static void compare_faces(const System *system, const Estimate *estimate, const Group *group,
                          const Vector centre, LoadBars *bars, Spread *spread) {
    const Discretisation *on = &system->on;
    Vector force = {0}, moment = {0};
    double pressure = 0, area = 0, arm = 0;
    for (int k = 0; k < loaded_faces(group); k++) {
        const int f = group->face[k];
        const fcfv_loads own = face_loads(system, f, centre);
        const fcfv_loads lower = face_loads(&estimate->lower, f, centre);
        const bool singular = is_singular(on->data, on->mesh->face_cell[f][0]);
        const double level = on->scales.density * on->data->piece[face_piece(on->mesh, f)].pressure;
        const double A = on->mesh->face_area[f];
        add_change(&spread[FORCE], singular, distance(own.force, lower.force));
        add_change(&spread[MOMENT], singular, distance(own.moment, lower.moment));
        add_change(&spread[PRESSURE], singular,
                   fabs(own.mean_pressure - lower.mean_pressure) * own.area / bars->loads.area);
        add_change(&spread[FLOW], false, fabs(own.flow_rate - lower.flow_rate));

        Vector n, r, turn;
        mesh_to_user(on->mesh, on->mesh->face_normal[f], n);
        mesh_to_user(on->mesh, on->mesh->face_centre[f], r);
        subtract(r, centre, r);
        cross(r, n, turn);
        add_scaled(force, level * A, n);
        add_scaled(moment, level * A, turn);
        pressure += A * (is_open(on->data->kind[f]) ? own.mean_pressure : level);
        spread[FLOW].size += is_open(on->data->kind[f]) ? own.flow_rate : 0;
        bars->shear += norm(own.viscous_force);
        area += A;
        arm = fmax(arm, norm(r));
    }
    const double P = on->scales.density * on->scales.pressure;
    spread[FORCE].size = distance(bars->loads.force, force);
    spread[MOMENT].size = distance(bars->loads.moment, moment);
    spread[PRESSURE].size = area > 0 ? fabs(bars->loads.mean_pressure - pressure / area) : 0;
    spread[FLOW].size = fabs(spread[FLOW].size);
    spread[FORCE].unit = P * area;
    spread[MOMENT].unit = P * area * arm;
    spread[PRESSURE].unit = P;
    spread[FLOW].unit = on->scales.velocity * area;
}

static void differ(const fcfv_loads *a, const fcfv_loads *b, double *difference) {
    difference[FORCE] = distance(a->force, b->force);
    difference[MOMENT] = distance(a->moment, b->moment);
    difference[PRESSURE] = fabs(a->mean_pressure - b->mean_pressure);
    difference[FLOW] = fabs(a->flow_rate - b->flow_rate);
}

LoadBars load_bars(const System *system, const Estimate *estimate, const Group *group,
                   const Vector centre) {
    LoadBars bars = {.loads = group_loads(system, group, centre)};
    const fcfv_loads lower = group_loads(&estimate->lower, group, centre);
    const fcfv_loads leaky =
        estimate->leaky.x ? group_loads(&estimate->leaky, group, centre) : lower;
    Spread spread[SPREADS] = {{0}};
    double change[SPREADS], leak[SPREADS];
    Bar *bar[] = {&bars.force, &bars.moment, &bars.mean_pressure, &bars.flow_rate};
    compare_faces(system, estimate, group, centre, &bars, spread);
    differ(&bars.loads, &lower, change);
    differ(&leaky, &lower, leak);
    for (int s = 0; s < SPREADS; s++) {
        spread[s].change = change[s];
        spread[s].leak = s == FLOW && spread[s].size == 0 ? 0 : leak[s]; /* that flow is given */
        *bar[s] = bar_of(estimate, spread[s]);
    }
    return bars;
}

double dissipation_bar(const Estimate *estimate) {
    const Powers own = estimate->roughness.regular, lower = estimate->lower_roughness.regular;
    const double whole = own.viscous + own.numerical + estimate->roughness.least;
    const Spread spread = {
        .change = fabs(own.viscous + own.numerical - lower.viscous - lower.numerical) / whole,
        .size = 1};
    return whole_bar(bar_of(estimate, spread));
}

static double field_distance(const System *a, const System *b, const NamedField *field, int cell,
                             const Vector x) {
    const System *both[] = {a, b};
    double value[2][9], square = 0;
    for (int s = 0; s < 2; s++) {
        const FlowValues flow = polynomials_at(both[s], cell, x);
        field->get(both[s], &flow, value[s]);
    }
    for (int k = 0; k < field->info.components; k++)
        square += (value[0][k] - value[1][k]) * (value[0][k] - value[1][k]);
    return sqrt(square);
}

/* The change at one point may happen to be small, so it is at least its root mean square over the
 * centroids of the cell's faces. */
double point_bar(const System *system, const Estimate *estimate, const NamedField *field,
                 const Vector point) {
    const Mesh *mesh = system->on.mesh;
    const System *lower = &estimate->lower;
    Vector x;
    mesh_from_user(mesh, point, x);
    const int cell = mesh_locate(mesh, x);
    if (cell < 0)
        return NAN;
    const int first = mesh->cell_start[cell], faces = mesh->cell_start[cell + 1] - first;
    double square = 0, unit[9];
    for (int k = first; k < first + faces; k++)
        square += pow(
            field_distance(system, lower, field, cell, mesh->face_centre[mesh->cell_face[k]]), 2);
    const double change = fmax(field_distance(system, lower, field, cell, x), sqrt(square / faces));
    const double ratio =
        is_singular(system->on.data, cell) ? SLOWEST : sqrt(convergence_ratio(estimate));
    const double leak =
        estimate->leaky.x ? field_distance(&estimate->leaky, lower, field, cell, x) : 0;
    const Scales *scales = &system->on.scales;
    field->get(system,
               &(FlowValues){{scales->velocity, scales->velocity, scales->velocity},
                             .p = scales->pressure},
               unit);
    return gain(fmin(ratio, SLOWEST)) * change + SAFETY * leak +
           (SAFETY * estimate->wall_error + LEFT_BY_NEWTON * estimate->tolerance) * unit[0];
}
