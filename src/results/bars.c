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
/* The fluid in an uncertain gap is known from its cell's mean force alone, so it needs more. */
static const double GAP_SAFETY = 4;
/* Warped faces hold the relative error up, to at most about this. */
static const double WARP_FLOOR = 1e-3;
/* Convection and corners make an integral converge as a point value does, but it has not
 * been seen to lag the roughness by more than this factor. */
static const double SLOWER = 8;
/* A ratio nearer to 1 would give a bar without bound; with this, it is 18 times the change. */
static const double SLOWEST = 0.9;
/* The shear rate has a kink at a yield surface, so the error falls no faster than this. */
static const double YIELDING_RATIO = 0.5;
/* A sum over faces may happen not to change. Its bar is then held up by this share of the root sum
 * of squares of their changes, and by this share of the roughness. */
static const double SCATTER = 0.5, ROUGHNESS_SHARE = 0.01;
/* At a jump in the data the change hardly falls with the degree, so it counts several times. */
static const double SINGULAR_GAIN = 2;
/* The error that Newton's method leaves, over its tolerance and in the scheme's units. */
static const double LEFT_BY_NEWTON = 100;
/* A flow with less roughness is exact but for that, so the ratio of two such means nothing. */
static const double EXACT_ROUGHNESS = 1e-10;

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
    const ViscosityLaw *law = estimate->lower.on.data->materials.law;
    const double least = law && law->yields ? YIELDING_RATIO : 0;
    return lower > 0 ? fmin(fmax(regular_roughness(&estimate->roughness) / lower, least), SLOWEST)
                     : 0;
}

static double gain(double ratio) {
    return SAFETY * ratio / (1 - ratio);
}

double carried_ratio(const Estimate *estimate, double own) {
    const bool exact =
        estimate->lower_converged && regular_roughness(&estimate->roughness) < EXACT_ROUGHNESS;
    return fmin(fmax(own, exact ? 0 : convergence_ratio(estimate)), SLOWEST);
}

Bar bar_at_ratio(const Estimate *estimate, double ratio, double roughness, Spread spread) {
    const double slow = fmin(fmin(sqrt(ratio), SLOWER * ratio), SLOWEST);
    const double change = sqrt(spread.change * spread.change + SCATTER * SCATTER * spread.scatter);
    const double share =
        fmax(ROUGHNESS_SHARE * roughness, estimate->warped ? fmin(roughness, WARP_FLOOR) : 0);
    const double least = share * spread.size;
    const double walls = SAFETY * (spread.leak + estimate->wall_error * spread.size) +
                         estimate->misplaced * spread.size + GAP_SAFETY * spread.gaps;
    return (Bar){.scheme = fmax(gain(slow) * change, least) +
                           LEFT_BY_NEWTON * estimate->tolerance * spread.unit,
                 .walls = walls,
                 .singular = SINGULAR_GAIN * spread.singular,
                 .likely = gain(ratio) * change + walls};
}

Bar bar_of(const Estimate *estimate, Spread spread) {
    return bar_at_ratio(estimate, convergence_ratio(estimate),
                        regular_roughness(&estimate->roughness), spread);
}

double dissipation_error(const Estimate *estimate) {
    const Powers own = estimate->roughness.regular, lower = estimate->lower_roughness.regular;
    const double whole = own.viscous + own.numerical + estimate->roughness.least;
    const Spread spread = {
        .change = fabs(own.viscous + own.numerical - lower.viscous - lower.numerical) / whole,
        .size = 1};
    return bar_of(estimate, spread).likely;
}

static double field_distance(const System *a, const System *b, const NamedField *field, int cell,
                             const Vector x) {
    double value[2][MOST_COMPONENTS], square = 0;
    Vector point;
    mesh_to_user(a->on.mesh, x, point);
    field_in_cell(a, field, cell, 1, point, value[0]);
    field_in_cell(b, field, cell, 1, point, value[1]);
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
    double square = 0;
    for (int k = first; k < first + faces; k++)
        square += pow(
            field_distance(system, lower, field, cell, mesh->face_centre[mesh->cell_face[k]]), 2);
    const double change = fmax(field_distance(system, lower, field, cell, x), sqrt(square / faces));
    const double ratio = is_singular(system->on.data, cell)
                             ? SLOWEST
                             : sqrt(field->get ? convergence_ratio(estimate)
                                               : estimate->scalar[field->scalar].ratio);
    const double leak = estimate->leaky.x && field->get
                            ? field_distance(&estimate->leaky, system, field, cell, x)
                            : 0;
    return gain(fmin(ratio, SLOWEST)) * change + SAFETY * leak +
           (SAFETY * estimate->wall_error + estimate->misplaced +
            LEFT_BY_NEWTON * estimate->tolerance) *
               field_size(system, field);
}
