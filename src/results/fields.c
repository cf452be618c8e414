#include "results/fields.h"

#include <string.h>

#include "formats/vtu/vtu.h"
#include "results/scalars.h"

void deviatoric_stress(double mu, const Vector G[3], Tensor stress) {
    const double trace = G[0][0] + G[1][1] + G[2][2];
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            stress[a][b] = mu * (G[a][b] + G[b][a] - (a == b ? 2 * trace / 3 : 0));
}

static void user_gradient(const Mesh *mesh, const FlowValues *flow, Tensor G) {
    for (int a = 0; a < 3; a++)
        mesh_to_user(mesh, flow->G[a], G[mesh->axes[a]]);
}

static void get_velocity(const System *system, const FlowValues *flow, double *values) {
    mesh_to_user(system->on.mesh, flow->u, values);
}

static void get_pressure(const System *system, const FlowValues *flow, double *values) {
    *values = system->on.scales.density * flow->p;
}

static void get_vorticity(const System *system, const FlowValues *flow, double *values) {
    Tensor G = {{0}};
    user_gradient(system->on.mesh, flow, G);
    for (int a = 0; a < 3; a++)
        values[a] = mesh_handedness(system->on.mesh) *
                    (G[(a + 2) % 3][(a + 1) % 3] - G[(a + 1) % 3][(a + 2) % 3]);
}

static void get_stress(const System *system, const FlowValues *flow, double *values) {
    Tensor G = {{0}}, stress;
    user_gradient(system->on.mesh, flow, G);
    deviatoric_stress(system->on.scales.density * local_viscosity(&system->on, flow->G),
                      (const Vector *)G, stress);
    for (int a = 0; a < 3; a++) {
        values[a] = stress[a][a];
        values[3 + a] = stress[a][(a + 1) % 3];
    }
}

static void get_mass_flux(const System *system, const FlowValues *flow, double *values) {
    (void)system;
    *values = flow->J;
}

static void get_error_share(const System *system, const FlowValues *flow, double *values) {
    (void)system;
    *values = flow->error_share;
}

static void get_viscosity(const System *system, const FlowValues *flow, double *values) {
    *values = system->on.scales.density * local_viscosity(&system->on, flow->G);
}

static void get_shear_rate(const System *system, const FlowValues *flow, double *values) {
    (void)system;
    *values = sqrt(shear_squared(flow->G));
}

static bool has_law(const System *system) {
    return system->on.data->materials.law != NULL;
}

static double viscosity_size(const System *system) {
    return system->on.scales.density * system->on.scales.viscosity;
}

static double velocity_size(const System *system) {
    return system->on.scales.velocity;
}

static double pressure_size(const System *system) {
    return system->on.scales.density * system->on.scales.pressure;
}

static double rate_size(const System *system) {
    return system->on.scales.velocity / system->on.scales.length;
}

static double stress_size(const System *system) {
    return system->on.scales.density * system->on.scales.viscosity * rate_size(system);
}

static double flow_rate_size(const System *system) {
    const Scales *scales = &system->on.scales;
    return scales->velocity * pow(scales->length, mesh_components(system->on.mesh) - 1);
}

static const NamedField FIELDS[] = {
    [FCFV_FIELD_VELOCITY] = {{"velocity", 3, (const char *const[]){"u", "v", "w"}},
                             get_velocity,
                             velocity_size,
                             .plain = true},
    [FCFV_FIELD_PRESSURE] = {{"pressure", 1, (const char *const[]){"p"}},
                             get_pressure,
                             pressure_size,
                             .plain = true},
    [FCFV_FIELD_VORTICITY] = {{"vorticity", 3, NULL}, get_vorticity, .size = rate_size},
    [FCFV_FIELD_STRESS] = {{"stress", 6, NULL}, get_stress, .size = stress_size},
    [FCFV_FIELD_MASS_FLUX] = {{"mass_flux", 1, NULL}, get_mass_flux, .size = flow_rate_size},
    {{"error_share", 1, NULL}, .get = get_error_share},
    {{"viscosity", 1, (const char *const[]){"viscosity"}},
     get_viscosity,
     viscosity_size,
     .exists = has_law},
    {{"shear_rate", 1, (const char *const[]){"shear_rate"}},
     get_shear_rate,
     rate_size,
     .exists = has_law}};

NamedField field_number(const System *system, int index) {
    for (const NamedField *field = FIELDS; field < FIELDS + COUNT(FIELDS); field++)
        if ((!field->exists || field->exists(system)) && index-- == 0)
            return *field;
    if (index < 0 || index >= system->on.data->scalars)
        return (NamedField){0};
    const ScalarData *scalar = &system->on.data->scalar[index];
    return (NamedField){{scalar->name, 1, &scalar->name}, .scalar = index};
}

int field_count(const System *system) {
    int count = 0;
    while (field_number(system, count).info.name)
        count++;
    return count;
}

NamedField field_named(const System *system, const char *name) {
    for (int i = 0;; i++) {
        const NamedField field = field_number(system, i);
        if (!field.info.name || strcmp(field.info.name, name) == 0)
            return field;
    }
}

bool is_built_in_name(const char *name) {
    bool found = is_boundary_field(name) || strcasecmp(name, "face_velocity") == 0 ||
                 strcasecmp(name, "face_pressure") == 0; /* among the errors */
    for (const NamedField *field = FIELDS; field < FIELDS + COUNT(FIELDS); field++) {
        found |= strcasecmp(field->info.name, name) == 0;
        for (int k = 0; field->info.columns && k < field->info.components; k++)
            found |= strcasecmp(field->info.columns[k], name) == 0;
    }
    return found;
}

double field_size(const System *system, const NamedField *field) {
    if (!field->get)
        return scalar_size(system, field->scalar);
    return field->size ? field->size(system) : 1;
}

fcfv_sample sample_of(const System *system, const FlowValues *flow) {
    fcfv_sample sample = {.inside = true};
    get_velocity(system, flow, sample.velocity);
    get_pressure(system, flow, &sample.pressure);
    return sample;
}

typedef struct {
    const System *system;
    const NamedField *field;
    double *values;
    const FlowValues *mean; /* of each cell, if those are kept */
} Request;

static void get_on_cell(const void *context, int cell, double *values) {
    const Request *request = context;
    const NamedField *field = request->field;
    CellValues flow;
    if (!field->get) {
        *values = system_scalar_mean(request->system, field->scalar, cell);
        return;
    }
    if (request->mean)
        flow.mean = request->mean[cell];
    else if (field->get == get_error_share) /* needs nothing of the scheme */
        flow.mean.error_share =
            request->system->error_share ? request->system->error_share[cell] : 0;
    else
        system_cell_values(request->system, cell, &flow);
    field->get(request->system, &flow.mean, values);
}

static void take_point(const void *context, int point, const FlowValues *flow) {
    const Request *request = context;
    const NamedField *field = request->field;
    field->get(request->system, flow, request->values + (size_t)point * field->info.components);
}

void field_on_cells(const System *system, const NamedField *field, double *values) {
    const Mesh *mesh = system->on.mesh;
    const Request request = {system, field, NULL, NULL};
#pragma omp parallel for schedule(static)
    for (int c = 0; c < mesh->cells; c++)
        get_on_cell(&request, c, values + (size_t)mesh->file_of_cell[c] * field->info.components);
}

void field_at_points(const System *system, const NamedField *field, int count, const double *points,
                     double *values) {
    const Request request = {system, field, values, NULL};
#pragma omp parallel for schedule(dynamic, POINTS_PER_TASK) if (count > POINTS_PER_TASK)
    for (int i = 0; i < count; i++) {
        FlowValues flow;
        if (!field->get)
            values[i] = scalar_at_point(system, field->scalar, points + 3 * (size_t)i);
        else if (sample_flow(system, points + 3 * (size_t)i, &flow))
            take_point(&request, i, &flow);
        else
            for (int k = 0; k < field->info.components; k++)
                values[(size_t)i * field->info.components + k] = NAN;
    }
}

void flow_in_cell(const System *system, bool gradients, int cell, int count, const double *points,
                  FlowValues *flow) {
    const Mesh *mesh = system->on.mesh;
    for (int first = 0; first < count; first += SAMPLE_BATCH) {
        const int batch = MIN(SAMPLE_BATCH, count - first);
        RulePoint point[SAMPLE_BATCH];
        for (int q = 0; q < batch; q++) {
            mesh_from_user(mesh, points + 3 * (size_t)(first + q), point[q].x);
            subtract(point[q].x, mesh->cell_centre[cell], point[q].x);
        }
        (gradients ? system_evaluate : system_sample)(system, cell, mesh->cell_centre[cell], point,
                                                      batch, flow + first);
    }
}

void field_in_cell(const System *system, const NamedField *field, int cell, int count,
                   const double *points, double *values) {
    enum { BATCH = 4 * SAMPLE_BATCH };
    if (!field->get) {
        scalar_in_cell(system, field->scalar, cell, count, points, values);
        return;
    }
    for (int first = 0; first < count; first += BATCH) {
        const int batch = MIN(BATCH, count - first);
        FlowValues flow[BATCH];
        flow_in_cell(system, !field->plain, cell, batch, points + 3 * (size_t)first, flow);
        for (int q = 0; q < batch; q++)
            field->get(system, &flow[q], values + (size_t)(first + q) * field->info.components);
    }
}

static void average_cells(const void *context, int point, const int *cell, int cells) {
    const Request *request = context;
    const NamedField *field = request->field;
    const int components = field->info.components;
    double *mean = request->values + (size_t)point * components, own[MOST_COMPONENTS];
    Vector x;
    mesh_to_user(request->system->on.mesh, request->system->on.mesh->point[point], x);
    memset(mean, 0, (size_t)components * sizeof *mean);
    for (int i = 0; i < cells; i++) {
        field_in_cell(request->system, field, cell[i], 1, x, own);
        for (int k = 0; k < components; k++)
            mean[k] += own[k] / cells;
    }
}

fcfv_status field_on_mesh_points(const System *system, const NamedField *field, double *values,
                                 fcfv_error *error) {
    const Request request = {system, field, values, NULL};
    if (field->plain)
        return visit_mesh_points(system, take_point, &request, error);
    return visit_point_cells(system, average_cells, &request, error);
}

/* Means of polynomials are too dear to find again for each field. Those of finite volumes are
 * cheap, and too many to keep. */
static FlowValues *keep_means(const System *system, Pool *pool) {
    const int cells = system->on.mesh->cells;
    FlowValues *mean = has_polynomials(system) ? NEW(pool, FlowValues, cells) : NULL;
    if (!mean)
        return NULL;
#pragma omp parallel for schedule(static)
    for (int c = 0; c < cells; c++) {
        CellValues values;
        system_cell_values(system, c, &values);
        mean[c] = values.mean;
    }
    return mean;
}

fcfv_status write_cell_fields(const System *system, const char *path, fcfv_error *error) {
    const int count = field_count(system);
    Pool pool = {0};
    NamedField *named = NEW(&pool, NamedField, count);
    Request *requests = NEW(&pool, Request, count);
    VtuField *fields = NEW(&pool, VtuField, count);
    const FlowValues *mean = keep_means(system, &pool);
    fcfv_status status = pool_check(&pool, error);
    for (int i = 0; i < count && status == FCFV_OK; i++) {
        named[i] = field_number(system, i);
        requests[i] = (Request){system, &named[i], NULL, mean};
        fields[i] =
            (VtuField){named[i].info.name, named[i].info.components, get_on_cell, &requests[i]};
    }
    if (status == FCFV_OK)
        status = vtu_write_cells(path, system->on.mesh, fields, count, error);
    pool_free(&pool);
    return status;
}
