/* The error bars of the scalars. They are those of bars.c, but a scalar converges at a rate of its
 * own. In the place of the roughness it has the square of the modes of highest degree in its cells,
 * which is about that of the error one degree lower. */
#include "results/estimate.h"
#include "results/scalars.h"

/* Values on two faces jump at a corner if their means differ by this share of the scalar's size,
 * beyond this many times their variation, which is the most that it could add there. */
static const double JUMP = 0.05, REACH_OF_MODES = 3;

/* Gives the cell with the most of it too. */
static double highest_modes(const System *system, int scalar, int *worst) {
    const Mesh *mesh = system->on.mesh;
    const int first = count_modes(mesh->dimension, system->on.degree);
    double sum = 0, most = -1, volume = 0, mode[MOST_MODES];
    for (int c = 0; c < mesh->cells; c++) {
        double square = 0;
        system_scalar_modes(system, scalar, ON_CELLS, c, mode);
        for (int j = first; j < system_scalar_mode_count(system, ON_CELLS); j++)
            square += mesh->cell_volume[c] * mode[j] * mode[j];
        *worst = square > most ? c : *worst;
        most = MAX(most, square);
        sum += square;
        volume += mesh->cell_volume[c];
    }
    return sum / volume;
}

/* What the values that are given beside a point have in common; empty if they jump. */
typedef struct {
    bool given;
    double low, high;
} Common;

static void share_value(const ScalarData *data, int slot, double slack, Common *common) {
    const double *mode = data->given + (size_t)slot * data->face_modes;
    for (int i = 1; i < data->face_modes; i++)
        slack += REACH_OF_MODES * fabs(mode[i]);
    *common = common->given ? (Common){true, fmax(common->low, mode[0] - slack),
                                       fmin(common->high, mode[0] + slack)}
                            : (Common){true, mode[0] - slack, mode[0] + slack};
}

static fcfv_status find_jumps(const System *system, int scalar, ScalarEstimate *own,
                              fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    const FlowData *data = system->on.data;
    const double slack = JUMP / 2 * scalar_size(system, scalar);
    Pool scratch = {0};
    Common *common = NEW(&scratch, Common, mesh->points);
    TRY(pool_check(&scratch, error));
    for (int pass = 0; pass < 2; pass++)
        for (int f = 0; f < mesh->faces; f++) {
            const int slot = data->slot[f];
            if (!mesh_on_boundary(mesh, f) || data->scalar[scalar].kind[slot] != SCALAR_VALUE)
                continue;
            for (int k = mesh->face_start[f]; k < mesh->face_start[f + 1]; k++) {
                const int p = mesh->face_point[k];
                if (pass == 0) {
                    share_value(&data->scalar[scalar], slot, slack, &common[p]);
                } else if (common[p].low > common[p].high) {
                    own->singular[slot] = true;
                    set_scaled(own->singular_at, 1, mesh->point[p]);
                }
            }
        }
    pool_free(&scratch);
    return FCFV_OK;
}

fcfv_status estimate_scalars(const System *system, Estimate *estimate, fcfv_error *error) {
    const int scalars = system->on.data->scalars;
    if (!estimate->has_bars || scalars == 0)
        return FCFV_OK;
    estimate->scalar = NEW(&estimate->pool, ScalarEstimate, scalars);
    for (int s = 0; s < scalars; s++) {
        bool *singular = NEW(&estimate->pool, bool, mesh_boundary_faces(system->on.mesh));
        TRY(pool_check(&estimate->pool, error));
        ScalarEstimate *own = &estimate->scalar[s];
        const Extremes extremes = scalar_extremes(system, s);
        const double lower = highest_modes(&estimate->lower, s, &own->worst);
        const double square = highest_modes(system, s, &own->worst);
        own->singular = singular;
        own->range = extremes.max - extremes.min;
        own->ratio = carried_ratio(estimate, lower > 0 ? square / lower : 0);
        TRY(find_jumps(system, s, own, error));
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
        const bool singular = mesh_on_boundary(system->on.mesh, f) &&
                              estimate->scalar[scalar].singular[system->on.data->slot[f]];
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

ScalarBars scalar_bars(const System *system, const Estimate *estimate, int scalar,
                       const Group *group) {
    const ScalarEstimate *own = &estimate->scalar[scalar];
    const Scales *scales = &system->on.scales;
    ScalarSum sum = scalar_sum_start(system, scalar, group);
    for (int k = 0; k < loaded_faces(group); k++)
        scalar_sum_add(system, scalar, group->face[k], &sum);
    sum.level = scalar_sum_finish(system, &sum).bulk;
    ScalarBars bars = {.flow = has_net_flow(system, &sum) ? sum.load.flow : 0};
    Spread spread[SCALAR_LOADS] = {{0}};
    double lower[SCALAR_LOADS];
    list_loads(scalar_loads(system, scalar, group), bars.value);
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
    }
    return bars;
}
