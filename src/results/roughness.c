/* The roughness of a solution: the power in the velocity's jumps and in the stabilisation, which
 * the exact flow does not have, over the viscous dissipation. */
#include <omp.h>

#include "results/results.h"

/* The integral of |u+ - u-|^2 over an interior face, in the scheme's units. */
static double square_jump(const System *system, int face, const RulePoint *point, int points) {
    const Mesh *mesh = system->on.mesh;
    const Scales *scales = &system->on.scales;
    double sum = 0;
    for (int first = 0; first < points; first += SAMPLE_BATCH) {
        const int count = MIN(SAMPLE_BATCH, points - first);
        FlowValues flow[2][SAMPLE_BATCH];
        for (int side = 0; side < 2; side++)
            system_evaluate(system, mesh->face_cell[face][side], mesh->face_centre[face],
                            point + first, count, flow[side]);
        for (int q = 0; q < count; q++)
            sum += point[first + q].weight * pow(distance(flow[0][q].u, flow[1][q].u), 2);
    }
    return sum / (scales->velocity * scales->velocity * pow(scales->length, mesh->dimension - 1));
}

static int jump_degree(const System *system) {
    return 2 * system->on.degree + 2;
}

static void measure_jumps(const System *system, RulePoint *points, int most, double *jump) {
    const Mesh *mesh = system->on.mesh;
#pragma omp parallel for schedule(dynamic, 64)
    for (int f = 0; f < mesh->faces; f++) {
        RulePoint *own = points + (size_t)most * omp_get_thread_num();
        if (!mesh_on_boundary(mesh, f))
            jump[f] =
                square_jump(system, f, own, mesh_face_rule(mesh, f, jump_degree(system), own));
    }
}

/* A jump is weighted by the mean of its two cells' tau, so each takes half of its own. */
static void measure_cells(const System *system, const double *jump, Roughness *roughness) {
    const Mesh *mesh = system->on.mesh;
#pragma omp parallel for schedule(dynamic, 64)
    for (int c = 0; c < mesh->cells; c++) {
        CellUnknowns unknowns;
        CellPower power;
        gather_unknowns(system, system->x, c, &unknowns);
        system->on.scheme->power(&system->on, &unknowns, &power);
        for (int i = 0; i < unknowns.faces; i++)
            power.numerical += power.tau[i] / 2 * jump[mesh->cell_face[mesh->cell_start[c] + i]];
        roughness->numerical[c] = power.numerical;
        roughness->viscous[c] = power.viscous;
    }
}

fcfv_status measure_roughness(const System *system, Pool *pool, Roughness *roughness,
                              fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    int most = 0;
    for (int f = 0; f < mesh->faces; f++)
        most = MAX(most, mesh_face_rule(mesh, f, jump_degree(system), NULL));
    RulePoint *points = NEW(pool, RulePoint, (size_t)most * omp_get_max_threads());
    double *jump = NEW(pool, double, mesh->faces), numerical = 0, viscous = 0;
    *roughness = (Roughness){NEW(pool, double, mesh->cells), NEW(pool, double, mesh->cells), 0};
    TRY(pool_check(pool, error));
    measure_jumps(system, points, most, jump);
    measure_cells(system, jump, roughness);
    for (int c = 0; c < mesh->cells; c++) {
        numerical += roughness->numerical[c];
        viscous += roughness->viscous[c];
    }
    roughness->ratio = viscous > 0 ? numerical / viscous : 0;
    pool_release(pool, points);
    pool_release(pool, jump);
    return FCFV_OK;
}
