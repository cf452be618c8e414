/* The error bars of the scalars. They are those of bars.c, but a scalar converges at a rate of its
 * own. In the place of the roughness it has the square of the modes of highest degree in its cells,
 * which is about that of the error one degree lower. */
#include "results/estimate.h"
#include "results/scalars.h"

/* Values on two faces jump at a corner if their means differ by this share of the scalar's size,
 * beyond this many times their variation, which is the most that it could add there. */
static const double JUMP = 0.05, REACH_OF_MODES = 3;
/* The shares of an error at points that have been seen to survive in a mean and in a deviation. */
static const double MEAN_SHARE = 0.2, DEVIATION_SHARE = 0.6;
/* A scalar that varies by less of its size within a cell is constant there. */
static const double NO_VARIATION = 1e-4;

/* The mean square in a cell of the modes from that degree on. */
static double square_from(const System *system, int scalar, int cell, int degree) {
    const int modes = system_scalar_mode_count(system, ON_CELLS);
    double square = 0, mode[MOST_MODES];
    system_scalar_modes(system, scalar, ON_CELLS, cell, mode);
    for (int j = count_modes(system->on.mesh->dimension, degree - 1); j < modes; j++)
        square += mode[j] * mode[j];
    return square;
}

static double highest_square(const System *system, int scalar, int cell) {
    return square_from(system, scalar, cell, system->on.degree + 1);
}

/* Gives the cell with the most of it too. */
static double mean_highest_square(const System *system, int scalar, int *worst) {
    const Mesh *mesh = system->on.mesh;
    double sum = 0, most = -1, volume = 0;
    for (int c = 0; c < mesh->cells; c++) {
        const double square = mesh->cell_volume[c] * highest_square(system, scalar, c);
        *worst = square > most ? c : *worst;
        most = MAX(most, square);
        sum += square;
        volume += mesh->cell_volume[c];
    }
    return sum / volume;
}

/* The faces beside a point that are not insulated. */
typedef struct {
    const Group *group; /* that of the first */
    bool seam;
    double low, high; /* what their values all allow there; empty if they jump */
} Corner;

static void meet_at_corners(const System *system, int scalar, const Group *group, int face,
                            Corner *corner) {
    const Mesh *mesh = system->on.mesh;
    const ScalarData *data = &system->on.data->scalar[scalar];
    const double *mode = data->given + (size_t)system->on.data->slot[face] * data->face_modes;
    const bool valued = data->kind[system->on.data->slot[face]] == SCALAR_VALUE;
    double slack = valued ? JUMP / 2 * scalar_size(system, scalar) : INFINITY;
    for (int i = 1; i < data->face_modes; i++)
        slack += REACH_OF_MODES * fabs(mode[i]);
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++) {
        Corner *own = &corner[mesh->face_point[k]];
        if (!own->group)
            *own = (Corner){group, false, -INFINITY, INFINITY};
        own->seam |= own->group != group;
        own->low = MAX(own->low, mode[0] - slack);
        own->high = MIN(own->high, mode[0] + slack);
    }
}

static Joint joint_of(const Mesh *mesh, int face, const Corner *corner, Vector jump_at) {
    Joint joint = JOINT_NONE;
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++) {
        const Corner *own = &corner[mesh->face_point[k]];
        if (own->low > own->high) {
            set_scaled(jump_at, 1, mesh->point[mesh->face_point[k]]);
            return JOINT_JUMP;
        }
        joint = own->seam ? JOINT_SEAM : joint;
    }
    return joint;
}

static bool is_insulated(const ScalarData *data, int slot) {
    return data->kind[slot] == SCALAR_FLUX && data->given[(size_t)slot * data->face_modes] == 0;
}

static fcfv_status find_joints(const System *system, int scalar, ScalarEstimate *own,
                               fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    const FlowData *data = system->on.data;
    Pool scratch = {0};
    Corner *corner = NEW(&scratch, Corner, mesh->points);
    TRY(pool_check(&scratch, error));
    for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++)
        for (int k = 0; k < group->outer_faces && !is_patch_group(group); k++)
            if (!is_insulated(&data->scalar[scalar], data->slot[group->face[k]]))
                meet_at_corners(system, scalar, group, group->face[k], corner);
    for (int f = 0; f < mesh->faces; f++)
        if (mesh_on_boundary(mesh, f) && data->scalar[scalar].kind[data->slot[f]] == SCALAR_VALUE)
            own->joint[data->slot[f]] = (uint8_t)joint_of(mesh, f, corner, own->singular_at);
    pool_free(&scratch);
    return FCFV_OK;
}

/* As the flow's is, it is the dissipation of the error over that of the whole. A cell's modes give
 * about its gradient if they are divided by its thickness. */
static double scalar_roughness(const System *system, int scalar, double ratio) {
    const Mesh *mesh = system->on.mesh;
    const double least = pow(NO_VARIATION * scalar_size(system, scalar), 2);
    double highest = 0, all = 0;
    for (int c = 0; c < mesh->cells; c++) {
        const double weight = pow(mesh_cell_surface(mesh, c), 2) / mesh->cell_volume[c];
        highest += weight * highest_square(system, scalar, c);
        all += weight * (square_from(system, scalar, c, 1) + least);
    }
    return ratio * highest / all;
}

/* The flow and each scalar count by their roughness. */
static void share_error(const System *system, int scalar, Estimate *estimate, double *share) {
    const Mesh *mesh = system->on.mesh;
    const double own = scalar_roughness(system, scalar, estimate->scalar[scalar].ratio);
    const double others = roughness_of(estimate->roughness.all, estimate->roughness.least) +
                          estimate->scalar_roughness;
    double sum = 0;
    for (int c = 0; c < mesh->cells; c++)
        sum += mesh->cell_volume[c] * highest_square(system, scalar, c);
    for (int c = 0; c < mesh->cells && own > 0; c++)
        share[c] = (others * share[c] +
                    own * mesh->cell_volume[c] * highest_square(system, scalar, c) / sum) /
                   (others + own);
    estimate->scalar_roughness += own;
}

fcfv_status estimate_scalars(const System *system, Estimate *estimate, double *share,
                             fcfv_error *error) {
    const int scalars = system->on.data->scalars;
    if (!estimate->has_bars || scalars == 0)
        return FCFV_OK;
    estimate->scalar = NEW(&estimate->pool, ScalarEstimate, scalars);
    for (int s = 0; s < scalars; s++) {
        uint8_t *joint = NEW(&estimate->pool, uint8_t, mesh_boundary_faces(system->on.mesh));
        TRY(pool_check(&estimate->pool, error));
        ScalarEstimate *own = &estimate->scalar[s];
        const Extremes extremes = scalar_extremes(system, s);
        const double lower = mean_highest_square(&estimate->lower, s, &own->worst);
        const double square = mean_highest_square(system, s, &own->worst);
        own->joint = joint;
        own->unresolved = sqrt(square);
        own->range = extremes.max - extremes.min;
        own->ratio = carried_ratio(estimate, lower > 0 ? square / lower : 0);
        share_error(system, s, estimate, share);
        TRY(find_joints(system, s, own, error));
    }
    return FCFV_OK;
}

/* What one face's integrals add to each quantity, whose weights are those of the whole. */
static void find_terms(const ScalarLoad *load, const ScalarSum *whole, bool flows, double *term) {
    term[SCALAR_MEAN] = load->integral / whole->load.area;
    term[SCALAR_BULK] = flows ? load->first / whole->load.flow : term[SCALAR_MEAN];
    term[SCALAR_DEVIATION] = 0;
    term[SCALAR_TOTAL] = load->flux;
    term[SCALAR_DIFFUSIVE] = load->diffusive;
}

static void list_loads(fcfv_scalar_loads loads, double value[SCALAR_LOADS]) {
    value[SCALAR_MEAN] = loads.mean;
    value[SCALAR_BULK] = loads.bulk;
    value[SCALAR_DEVIATION] = loads.deviation;
    value[SCALAR_TOTAL] = loads.flux;
    value[SCALAR_DIFFUSIVE] = loads.diffusive_flux;
}

/* Adds the changes on each face to the scatter, or at a jump in the data to the singular part. */
static void compare_faces(const System *system, const Estimate *estimate, int scalar,
                          const Group *group, const ScalarSum *whole, Spread *spread) {
    const bool flows = has_net_flow(system, whole);
    for (int k = 0; k < loaded_faces(group); k++) {
        const int f = group->face[k];
        const ScalarLoad own = system_scalar_load(system, scalar, f, whole->level);
        const ScalarLoad lower = system_scalar_load(&estimate->lower, scalar, f, whole->level);
        const bool singular =
            mesh_on_boundary(system->on.mesh, f) &&
            estimate->scalar[scalar].joint[system->on.data->slot[f]] == JOINT_JUMP;
        double a[SCALAR_LOADS], b[SCALAR_LOADS];
        find_terms(&own, whole, flows, a);
        find_terms(&lower, whole, flows, b);
        for (int q = 0; q < SCALAR_LOADS; q++) {
            if (singular && q >= SCALAR_TOTAL)
                spread[q].singular += fabs(a[q] - b[q]);
            else
                spread[q].scatter += (a[q] - b[q]) * (a[q] - b[q]);
        }
    }
}

/* A quantity may happen not to change with the degree. Its bar is then held up by the highest modes
 * beside the boundary, or in the whole domain, once they have fallen by another degree. A flux is
 * shared out at a seam no better than a gradient is known there, so it has their own gradient. */
static void find_least_bars(const System *system, const Estimate *estimate, int scalar,
                            const Group *group, double flow, double least[SCALAR_LOADS]) {
    const Mesh *mesh = system->on.mesh;
    const ScalarEstimate *own = &estimate->scalar[scalar];
    double square = 0, weight = 0, seams = 0;
    for (int k = 0; k < loaded_faces(group); k++) {
        const int f = group->face[k], cell = mesh->face_cell[f][0];
        const double highest = highest_square(system, scalar, cell), area = mesh->face_area[f];
        square += mesh_mean_weight(mesh, f) * highest;
        weight += mesh_mean_weight(mesh, f);
        if (mesh_on_boundary(mesh, f) && own->joint[system->on.data->slot[f]] == JOINT_SEAM)
            seams += sqrt(highest) * area * area / mesh->cell_volume[cell];
    }
    const double left =
        sqrt(own->ratio) * fmax(weight > 0 ? sqrt(square / weight) : 0, own->unresolved);
    least[SCALAR_MEAN] = least[SCALAR_BULK] = MEAN_SHARE * left;
    least[SCALAR_DEVIATION] = DEVIATION_SHARE * left;
    least[SCALAR_DIFFUSIVE] = system->on.data->scalar[scalar].diffusivity * seams;
    least[SCALAR_TOTAL] = least[SCALAR_DIFFUSIVE] + fmax(flow, 0) * least[SCALAR_BULK];
}

ScalarBars scalar_bars(const System *system, const Estimate *estimate, int scalar,
                       const Group *group) {
    const ScalarEstimate *own = &estimate->scalar[scalar];
    const Scales *scales = &system->on.scales;
    ScalarSum sum = scalar_sum(system, scalar, group);
    const fcfv_scalar_loads loads = loads_of_sum(system, scalar, group, sum);
    sum.level = loads.bulk;
    ScalarBars bars = {.flow = has_net_flow(system, &sum) ? sum.load.flow : 0};
    Spread spread[SCALAR_LOADS] = {{0}};
    double lower[SCALAR_LOADS], least[SCALAR_LOADS];
    find_least_bars(system, estimate, scalar, group, bars.flow, least);
    list_loads(loads, bars.value);
    list_loads(scalar_loads(&estimate->lower, scalar, group), lower);
    if (sum.load.area > 0)
        compare_faces(system, estimate, scalar, group, &sum, spread);
    const double size = scalar_size(system, scalar);
    const double speed =
        fmax(scales->velocity, system->on.data->scalar[scalar].diffusivity / scales->length);
    for (int q = 0; q < SCALAR_LOADS; q++) {
        const bool is_flux = q >= SCALAR_TOTAL;
        spread[q].change = fmax(fabs(bars.value[q] - lower[q]) - spread[q].singular, 0);
        spread[q].unit = is_flux ? size * speed * sum.load.area : size;
        spread[q].size = q == SCALAR_TOTAL
                             ? fabs(bars.value[SCALAR_DIFFUSIVE]) + fabs(bars.flow) * own->range
                         : is_flux ? fabs(bars.value[q])
                                   : own->range;
        bars.bar[q] = bar_at_ratio(estimate, own->ratio, 0, spread[q]);
        bars.bar[q].scheme = fmax(bars.bar[q].scheme, least[q]);
    }
    return bars;
}
