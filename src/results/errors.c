/* Errors against an exact solution, as L2 norms: integrals of a scheme's polynomials if it has
 * them, and otherwise sums of the values at centroids. */
#include "problem/data.h"
#include "results/fields.h"
#include "system/snapshot.h"

/* An exact stress under this share of the viscosity times the gradient is that of a rigid motion,
 * and is zero but for the round-off of its differences. */
static const double RIGID = 1e-6;

typedef struct {
    double error, exact; /* weighted sums of squares */
} Norm;

typedef struct {
    double volume, difference; /* the sum of V (exact - computed pressure) */
} Offset;

typedef struct {
    const System *system;
    const fcfv_data *velocity, *pressure;
    Snapshot state;
    RulePoint *point; /* of one cell or face */
    FlowValues *flow; /* at those */
    Offset *offset;   /* [pieces] */
    fcfv_status status;
    fcfv_error *error;
} Measure;

static void add_values(Norm *norm, double weight, int count, const double *computed,
                       const double *exact) {
    for (int i = 0; i < count; i++) {
        norm->error += weight * (computed[i] - exact[i]) * (computed[i] - exact[i]);
        norm->exact += weight * exact[i] * exact[i];
    }
}

static double relative_error(Norm norm) {
    return sqrt(norm.exact > 0 ? norm.error / norm.exact : norm.error);
}

static void evaluate(Measure *measure, const fcfv_data *data, const Vector x, Vector value) {
    const Mesh *mesh = measure->system->on.mesh;
    data_evaluate(mesh, data, x, value);
    if (!isfinite(dot(value, value)) && measure->status == FCFV_OK)
        measure->status =
            FAIL(measure->error, FCFV_BAD_INPUT, "the exact solution is not a finite number at %s",
                 mesh_place(mesh, x).text);
}

static void exact_velocity(Measure *measure, const Vector x, Vector u) {
    Vector value;
    evaluate(measure, measure->velocity, x, value);
    mesh_from_user(measure->system->on.mesh, value, u);
}

static double exact_pressure(Measure *measure, const Vector x) {
    Vector value;
    evaluate(measure, measure->pressure, x, value);
    return value[0];
}

/* By central differences, over a small share of the cell's thickness. */
static void exact_gradient(Measure *measure, int cell, const Vector at, Tensor G) {
    const Mesh *mesh = measure->system->on.mesh;
    const double share = has_polynomials(measure->system) ? 1e-4 : 1e-2;
    const double step = share * mesh->cell_volume[cell] / mesh_cell_surface(mesh, cell);
    for (int b = 0; b < mesh->dimension; b++) {
        Vector x, ahead, behind;
        set_scaled(x, 1, at);
        x[b] += step;
        exact_velocity(measure, x, ahead);
        x[b] -= 2 * step;
        exact_velocity(measure, x, behind);
        for (int a = 0; a < 3; a++)
            G[a][b] = (ahead[a] - behind[a]) / (2 * step);
    }
    if (mesh->revolved) {
        Vector u;
        exact_velocity(measure, at, u);
        G[mesh->radial][2] = -u[2] / at[mesh->radial];
        G[2][2] = u[mesh->radial] / at[mesh->radial];
    }
}

/* The velocity's error is mostly of degree k + 2. Its square is integrated with a degree to spare.
 */
static int error_degree(const System *system) {
    return 2 * system->on.degree + 5;
}

/* The flow at the points of a cell or a face, whose positions become absolute. Returns their count.
 */
static int sample_site(Measure *measure, Site site, int item) {
    const System *system = measure->system;
    const Mesh *mesh = system->on.mesh;
    const double *centre = site == ON_CELLS ? mesh->cell_centre[item] : mesh->face_centre[item];
    int points = 1;
    if (site == ON_CELLS && has_polynomials(system)) {
        points = mesh_cell_rule(mesh, item, error_degree(system), measure->point);
        system_evaluate(system, item, centre, measure->point, points, measure->flow);
    } else if (site == ON_CELLS) {
        CellValues values;
        system_cell_values(system, item, &values);
        *measure->point = (RulePoint){.weight = mesh->cell_volume[item]};
        *measure->flow = values.mean;
    } else {
        *measure->point = (RulePoint){.weight = mesh->face_area[item]};
        if (has_polynomials(system))
            points = mesh_face_rule(mesh, item, error_degree(system), measure->point);
        set_scaled(measure->flow->u, 1,
                   snapshot_at(&measure->state, QUANTITY_VELOCITY, site, item));
        measure->flow->p = *snapshot_at(&measure->state, QUANTITY_PRESSURE, site, item);
    }
    for (int q = 0; q < points; q++)
        add_scaled(measure->point[q].x, 1, centre);
    return points;
}

/* A face's value is a mean, so it is compared with the exact one's. */
static void exact_means(Measure *measure, int points, bool velocity, Vector u, double *p) {
    double area = *p = u[0] = u[1] = u[2] = 0;
    for (int q = 0; q < points; q++)
        area += measure->point[q].weight;
    for (int q = 0; q < points; q++) {
        const RulePoint *point = &measure->point[q];
        Vector exact = {0};
        if (velocity)
            exact_velocity(measure, point->x, exact);
        add_scaled(u, point->weight / area, exact);
        *p += measure->pressure ? point->weight / area * exact_pressure(measure, point->x) : 0;
    }
}

static void find_offsets(Measure *measure) {
    const Discretisation *on = &measure->system->on;
    for (int c = 0; c < on->mesh->cells; c++) {
        Offset *offset = &measure->offset[chief_piece(on->data, on->mesh->cell_piece[c])];
        for (int q = 0, points = sample_site(measure, ON_CELLS, c); q < points; q++) {
            const RulePoint *point = &measure->point[q];
            offset->volume += point->weight;
            offset->difference += point->weight * (exact_pressure(measure, point->x) -
                                                   on->scales.density * measure->flow[q].p);
        }
    }
}

/* A closed piece's pressure is first shifted to the exact one's mean. */
static void add_pressure(const Measure *measure, Norm *norm, double weight, int piece,
                         double kinematic, double exact) {
    const Discretisation *on = &measure->system->on;
    const Offset *offset = &measure->offset[piece];
    const double shift = on->data->piece[piece].closed ? offset->difference / offset->volume : 0;
    add_values(norm, weight, 1, &(double){on->scales.density * kinematic + shift}, &exact);
}

static void measure_cells(Measure *measure, fcfv_errors *errors) {
    const Discretisation *on = &measure->system->on;
    const int d = mesh_components(on->mesh);
    Norm velocity = {0}, stresses = {0}, pressure = {0};
    double gradients = 0; /* as a stress */
    for (int c = 0; c < on->mesh->cells; c++) {
        for (int q = 0, points = sample_site(measure, ON_CELLS, c); q < points; q++) {
            const RulePoint *point = &measure->point[q];
            const FlowValues *flow = &measure->flow[q];
            Vector exact;
            Tensor G = {{0}}, stress, exact_stress;
            exact_velocity(measure, point->x, exact);
            add_values(&velocity, point->weight, 3, flow->u, exact);
            exact_gradient(measure, c, point->x, G);
            const double mu = on->scales.density * local_viscosity(on, (const Vector *)G);
            deviatoric_stress(mu, (const Vector *)G, exact_stress);
            deviatoric_stress(on->scales.density * local_viscosity(on, flow->G), flow->G, stress);
            for (int a = 0; a < d; a++) {
                add_values(&stresses, point->weight, d, stress[a], exact_stress[a]);
                gradients += point->weight * mu * mu * dot(G[a], G[a]);
            }
            if (measure->pressure)
                add_pressure(measure, &pressure, point->weight,
                             chief_piece(on->data, on->mesh->cell_piece[c]), flow->p,
                             exact_pressure(measure, point->x));
        }
    }
    if (stresses.exact < RIGID * RIGID * gradients)
        stresses.exact = 0;
    errors->velocity = relative_error(velocity);
    errors->stress = relative_error(stresses);
    errors->pressure = relative_error(pressure);
}

static void measure_faces(Measure *measure, fcfv_errors *errors) {
    const Discretisation *on = &measure->system->on;
    Norm velocity = {0}, pressure = {0};
    for (int f = 0; f < on->mesh->faces; f++) {
        const bool given = on->data->kind[f] == FACE_VELOCITY;
        if ((given && !measure->pressure) || mesh_on_axis(on->mesh, f))
            continue;
        const double area = on->mesh->face_area[f];
        Vector u;
        double p;
        exact_means(measure, sample_site(measure, ON_FACES, f), !given, u, &p);
        if (!given)
            add_values(&velocity, area, 3, measure->flow->u, u);
        if (measure->pressure)
            add_pressure(measure, &pressure, area, chief_piece(on->data, face_piece(on->mesh, f)),
                         measure->flow->p, p);
    }
    errors->face_velocity = relative_error(velocity);
    errors->face_pressure = relative_error(pressure);
}

static int most_points(const System *system) {
    const Mesh *mesh = system->on.mesh;
    int most = 1;
    for (int c = 0; has_polynomials(system) && c < mesh->cells; c++)
        most = MAX(most, mesh_cell_rule(mesh, c, error_degree(system), NULL));
    for (int f = 0; has_polynomials(system) && f < mesh->faces; f++)
        most = MAX(most, mesh_face_rule(mesh, f, error_degree(system), NULL));
    return most;
}

fcfv_status measure_exact_errors(const System *system, const fcfv_data *velocity,
                                 const fcfv_data *pressure, fcfv_errors *errors,
                                 fcfv_error *error) {
    const int points = most_points(system);
    Pool scratch = {0};
    Measure measure = {.system = system,
                       .velocity = velocity,
                       .pressure = pressure,
                       .point = NEW(&scratch, RulePoint, points),
                       .flow = NEW(&scratch, FlowValues, points),
                       .offset = NEW(&scratch, Offset, system->on.mesh->pieces),
                       .error = error};
    *errors = (fcfv_errors){0};
    measure.status = snapshot_take(system, &scratch, &measure.state, error);
    if (measure.status == FCFV_OK) {
        if (pressure)
            find_offsets(&measure);
        measure_cells(&measure, errors);
        measure_faces(&measure, errors);
    }
    pool_free(&scratch);
    return measure.status;
}
