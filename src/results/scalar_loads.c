/* A scalar's means and fluxes on a boundary. */
#include "mesh/rules/gauss.h"
#include "results/scalars.h"

/* A net flow is none if it is under this share of what crosses in both directions, or if its mean
 * speed is under this share of U. */
static const double MOSTLY_CANCELLED = 0.01, NO_SPEED = 1e-9;

static void add_face(const System *system, int scalar, int face, ScalarSum *sum) {
    const ScalarLoad own = system_scalar_load(system, scalar, face, sum->level);
    sum->load.area += own.area;
    sum->load.integral += own.integral;
    sum->load.square += own.square;
    sum->load.flow += own.flow;
    sum->load.first += own.first;
    sum->load.second += own.second;
    sum->load.flux += own.flux;
    sum->load.diffusive += own.diffusive;
    sum->crossing += fabs(own.flow);
}

ScalarSum scalar_sum(const System *system, int scalar, const Group *group) {
    if (group->faces == 0)
        return (ScalarSum){0};
    const int cell = system->on.mesh->face_cell[group->face[0]][0];
    ScalarSum sum = {.level = system_scalar_mean(system, scalar, cell)};
    for (int k = 0; k < loaded_faces(group); k++)
        add_face(system, scalar, group->face[k], &sum);
    return sum;
}

bool has_net_flow(const System *system, const ScalarSum *sum) {
    return fabs(sum->load.flow) > fmax(MOSTLY_CANCELLED * sum->crossing,
                                       NO_SPEED * system->on.scales.velocity * sum->load.area);
}

static fcfv_scalar_loads finish_sum(const System *system, const ScalarSum *sum) {
    const ScalarLoad *load = &sum->load;
    const bool flows = has_net_flow(system, sum);
    const double mean = load->integral / load->area;
    const double shift = flows ? load->first / load->flow : mean - sum->level;
    const double square = flows ? load->second / load->flow : load->square / load->area;
    return (fcfv_scalar_loads){.mean = mean,
                               .bulk = flows ? sum->level + shift : mean,
                               .deviation = sqrt(fmax(square - shift * shift, 0)),
                               .flux = load->flux,
                               .diffusive_flux = load->diffusive};
}

/* An axis has no area, so its values are weighted by length. */
static fcfv_scalar_loads loads_on_axis(const System *system, int scalar, const Group *group,
                                       ScalarSum *sum) {
    enum { POINTS = MOST_DEGREE + 2 }; /* enough for the square of a cell's polynomial */
    const GaussPoint *gauss = gauss_legendre(POINTS);
    const Mesh *mesh = system->on.mesh;
    for (int k = 0; k < loaded_faces(group); k++) {
        const int face = group->face[k];
        const int *end = mesh->face_point + mesh->face_start[face];
        RulePoint point[POINTS];
        ScalarValue own[POINTS];
        for (int q = 0; q < POINTS; q++) {
            subtract(mesh->point[end[1]], mesh->point[end[0]], point[q].x);
            set_scaled(point[q].x, gauss[q].t, point[q].x);
        }
        system_scalar_evaluate(system, scalar, mesh->face_cell[face][0], mesh->point[end[0]], point,
                               POINTS, own);
        for (int q = 0; q < POINTS; q++) {
            const double length = gauss[q].weight * mesh_drawn_area(mesh, face);
            sum->load.area += length;
            sum->load.integral += length * own[q].value;
            sum->load.square += length * pow(own[q].value - sum->level, 2);
        }
    }
    return sum->load.area > 0 ? finish_sum(system, sum) : (fcfv_scalar_loads){0};
}

fcfv_scalar_loads loads_of_sum(const System *system, int scalar, const Group *group,
                               ScalarSum sum) {
    return sum.load.area > 0 ? finish_sum(system, &sum)
                             : loads_on_axis(system, scalar, group, &sum);
}

fcfv_scalar_loads scalar_loads(const System *system, int scalar, const Group *group) {
    return loads_of_sum(system, scalar, group, scalar_sum(system, scalar, group));
}
