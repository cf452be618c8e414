/* The roughness of a solution: the power in the velocity's jumps and in the stabilisation, which
 * the exact flow does not have, over the viscous dissipation. A jump across a face counts as
 *
 *     mean of the two cells' tau  x  int |u+ - u-|^2.
 *
 * Where the viscosity varies it takes the lesser tau, since it is the thinner side that gives. */
#include <omp.h>

#include "results/estimate.h"

/* A uniform or rigid flow has no dissipation to judge by. This share of nu u^2 L^(d - 2) counts as
 * none. */
static const double LEAST_DISSIPATION = 1e-2;
/* Below this square of a speed, over U, the fluid is at rest but for round-off. */
static const double STILL = 1e-8;

typedef struct {
    Pool pool;
    const System *system;
    Powers *cell;
    float *tau; /* beside mesh->cell_face */
    /* Without polynomials, the gradient of each cell. */
    float (*G)[3][3];
    double *jump; /* [faces]: the integral, in the scheme's units */
    double speed;
} Survey;

static void survey_cells(Survey *survey) {
    const System *system = survey->system;
    const Mesh *mesh = system->on.mesh;
    double speed = 0;
#pragma omp parallel for schedule(dynamic, 256) reduction(max : speed)
    for (int c = 0; c < mesh->cells; c++) {
        CellUnknowns unknowns;
        CellPower power;
        gather_unknowns(system, system->x, c, &unknowns);
        system->on.scheme->power(&system->on, &unknowns, &power);
        survey->cell[c] = (Powers){power.numerical, power.viscous};
        for (int i = 0; i < unknowns.faces; i++)
            survey->tau[mesh->cell_start[c] + i] = (float)power.tau[i];
        for (int k = 0; survey->G && k < 9; k++)
            survey->G[c][k / 3][k % 3] = (float)power.mean.G[k / 3][k % 3];
        speed = MAX(speed, dot(power.mean.u, power.mean.u));
    }
    survey->speed = sqrt(speed);
}

static int jump_degree(const System *system) {
    return 2 * system->on.degree + 2;
}

/* From a periodic face to its twin. */
static Motion motion_to_twin(const FlowData *data, int face) {
    const Motion *motion = &face_link(data, face)->period->motion;
    return is_image(data, face) ? motion_reversed(motion) : *motion;
}

/* The velocity of the cell on the far side of a face, at up to SAMPLE_BATCH of its points. */
static void sample_beyond(const System *system, int face, const RulePoint *point, int count,
                          FlowValues *flow) {
    const Mesh *mesh = system->on.mesh;
    const int twin = face_twin(system->on.data, face);
    if (twin < 0) {
        system_sample(system, mesh->face_cell[face][1], mesh->face_centre[face], point, count,
                      flow);
        return;
    }
    const Motion motion = motion_to_twin(system->on.data, face);
    RulePoint moved[SAMPLE_BATCH] = {0};
    for (int q = 0; q < count; q++)
        turn_vector(&motion, point[q].x, moved[q].x);
    system_sample(system, mesh->face_cell[twin][0], mesh->face_centre[twin], moved, count, flow);
    for (int q = 0; q < count; q++) {
        const FlowValues seen = flow[q];
        turn_back(&motion, seen.u, flow[q].u);
    }
}

static double jump_of_polynomials(const System *system, int face, RulePoint *point) {
    const Mesh *mesh = system->on.mesh;
    const bool inner = system->on.data->kind[face] == FACE_INTERIOR;
    const int points = inner ? mesh_face_rule(mesh, face, jump_degree(system), point) : 0;
    double sum = 0;
    for (int first = 0; first < points; first += SAMPLE_BATCH) {
        const int count = MIN(SAMPLE_BATCH, points - first);
        FlowValues flow[2][SAMPLE_BATCH];
        system_sample(system, mesh->face_cell[face][0], mesh->face_centre[face], point + first,
                      count, flow[0]);
        sample_beyond(system, face, point + first, count, flow[1]);
        for (int q = 0; q < count; q++) {
            Vector jump;
            subtract(flow[0][q].u, flow[1][q].u, jump);
            sum += point[first + q].weight * dot(jump, jump);
        }
    }
    return sum / (system->on.scales.velocity * system->on.scales.velocity);
}

static void change_along(const Survey *survey, int cell, const Vector r, Vector change) {
    for (int a = 0; a < 3; a++)
        change[a] = survey->G[cell][a][0] * r[0] + survey->G[cell][a][1] * r[1] +
                    survey->G[cell][a][2] * r[2];
}

/* The same for the cell on the far side of an inner face. */
static void change_beyond(const Survey *survey, int face, const Vector r, Vector change) {
    const Discretisation *on = &survey->system->on;
    const int twin = face_twin(on->data, face);
    if (twin < 0) {
        change_along(survey, on->mesh->face_cell[face][1], r, change);
        return;
    }
    const Motion motion = motion_to_twin(on->data, face);
    Vector moved, seen;
    turn_vector(&motion, r, moved);
    change_along(survey, on->mesh->face_cell[twin][0], moved, seen);
    turn_back(&motion, seen, change);
}

/* Both cells have the face's velocity at its centroid, so the jump is that of their slopes. A wall
 * has no slope. The mean square over a segment or a parallelogram is a third of that at its
 * corners, and over a triangle a quarter. */
static double jump_of_slopes(const Survey *survey, int face) {
    const Discretisation *on = &survey->system->on;
    const Mesh *mesh = on->mesh;
    const int corners = mesh_face_size(mesh, face);
    const bool inner = on->data->kind[face] == FACE_INTERIOR;
    if (!inner && (on->data->kind[face] != FACE_VELOCITY || !face_datum(on->data, face)->uniform))
        return 0;
    double sum = 0;
    for (int k = 0; k < corners; k++) {
        Vector r, jump, beyond = {0};
        subtract(mesh->point[mesh_face_corners(mesh, face)[k]], mesh->face_centre[face], r);
        change_along(survey, mesh->face_cell[face][0], r, jump);
        if (inner)
            change_beyond(survey, face, r, beyond);
        add_scaled(jump, -1, beyond);
        sum += dot(jump, jump);
    }
    return mesh->face_area[face] * sum /
           (corners * (corners == 3 ? 4 : 3) * on->scales.length * on->scales.length);
}

static fcfv_status survey_faces(Survey *survey, fcfv_error *error) {
    const System *system = survey->system;
    const Mesh *mesh = system->on.mesh;
    const double unit = pow(system->on.scales.length, mesh_components(mesh) - 1);
    int most = 0;
    for (int f = 0; !survey->G && f < mesh->faces; f++)
        most = MAX(most, mesh_face_rule(mesh, f, jump_degree(system), NULL));
    RulePoint *points = NEW(&survey->pool, RulePoint, (size_t)most * omp_get_max_threads());
    TRY(pool_check(&survey->pool, error));
#pragma omp parallel for schedule(dynamic, 256)
    for (int f = 0; f < mesh->faces; f++) {
        RulePoint *own = points + (size_t)most * omp_get_thread_num();
        survey->jump[f] =
            (survey->G ? jump_of_slopes(survey, f) : jump_of_polynomials(system, f, own)) / unit;
    }
    return FCFV_OK;
}

static void add_powers(Powers *sum, Powers term) {
    sum->numerical += term.numerical;
    sum->viscous += term.viscous;
}

static double tau_of_jump(const Survey *survey, int cell, int side) {
    const Discretisation *on = &survey->system->on;
    const int face = on->mesh->cell_face[side], *beside = on->mesh->face_cell[face];
    const int other = beside[beside[0] == cell];
    if (!on->data->materials.law || other < 0)
        return survey->tau[side];
    const int across = on->mesh->cell_start[other] + mesh_side_of(on->mesh, other, face);
    return MIN(survey->tau[side], survey->tau[across]);
}

static void sum_cells(const Survey *survey, Roughness *roughness) {
    const Discretisation *on = &survey->system->on;
    const Mesh *mesh = on->mesh;
    double most = -1;
    *roughness = (Roughness){.speed = survey->speed};
    for (int c = 0; c < mesh->cells; c++) {
        Powers *cell = &survey->cell[c];
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++)
            cell->numerical += tau_of_jump(survey, c, k) / 2 * survey->jump[mesh->cell_face[k]];
        add_powers(&roughness->all, *cell);
        if (is_singular(on->data, c))
            continue;
        add_powers(&roughness->regular, *cell);
        roughness->worst = cell->numerical > most ? c : roughness->worst;
        most = MAX(most, cell->numerical);
    }
    if (most < 0) /* on so coarse a mesh, no cell is away from a jump */
        roughness->regular = roughness->all;
    roughness->least =
        LEAST_DISSIPATION * on->model.nu * MAX(survey->speed * survey->speed, STILL) *
        pow(on->scales.natural_length / on->scales.length, mesh_components(mesh) - 2);
}

fcfv_status measure_roughness(const System *system, Roughness *roughness, double *share,
                              fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    Survey survey = {.system = system};
    survey.cell = NEW(&survey.pool, Powers, mesh->cells);
    survey.tau = NEW(&survey.pool, float, mesh->cell_start[mesh->cells]);
    survey.jump = NEW(&survey.pool, double, mesh->faces);
    if (!has_polynomials(system))
        survey.G = pool_allocate(&survey.pool, (size_t)mesh->cells, sizeof *survey.G);
    fcfv_status status = pool_check(&survey.pool, error);
    if (status == FCFV_OK) {
        survey_cells(&survey);
        status = survey_faces(&survey, error);
    }
    if (status == FCFV_OK)
        sum_cells(&survey, roughness);
    for (int c = 0; status == FCFV_OK && share && c < mesh->cells; c++)
        share[c] =
            survey.cell[c].numerical > 0 ? survey.cell[c].numerical / roughness->all.numerical : 0;
    pool_free(&survey.pool);
    return status;
}
