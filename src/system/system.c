/* Builds a system, and tells its linear solver what the table of unknowns says. */
#include "system/system.h"

#include <string.h>

/* x and the weights. */
enum { SYSTEM_VECTORS = 2 };

void system_free(System *system) {
    linear_free(system->linear);
    pool_free(&system->layout.pool);
    pool_free(&system->prepared);
    system_forget_loads(system);
    *system = (System){0};
}

static void locate_nodes(const System *system, Vector *position) {
    const Mesh *mesh = system->on.mesh;
    for (int site = 0; site < SITES; site++) {
        const int *node = system->layout.node[site];
        Vector *centre = site == ON_FACES ? mesh->face_centre : mesh->cell_centre;
        for (int i = 0; node && i < site_count(mesh, site); i++) {
            if (node[i] < 0)
                continue;
            subtract(centre[i], mesh->lower, position[node[i]]);
            set_scaled(position[node[i]], 1 / system->on.scales.length, position[node[i]]);
        }
    }
}

/* The means of each component make a family. As in a stable pair of finite elements, the velocity's
 * coarse vectors are of a higher degree than the pressure's. */
static void find_families(const Layout *layout, LinearHints *hints) {
    memset(hints->family_of, NO_FAMILY, (size_t)matrix_unknowns(&layout->matrix));
    for (int q = 0; q < QUANTITIES; q++) {
        const Unknown *field = &layout->unknowns.field[q];
        for (int node = 0; node < layout->matrix.nodes; node++) {
            const int first = node_unknown(layout, node, q);
            for (int a = 0; first >= 0 && a < field->components; a++)
                hints->family_of[first + a * field->modes] = (int8_t)(hints->families + a);
        }
        const bool pressure = q == QUANTITY_PRESSURE;
        for (int a = 0; a < field->components; a++)
            hints->family[hints->families++] = (Family){!pressure, .constrains = pressure};
    }
}

/* The linear solver counts the memory that is yet to be touched in vectors of its own length. */
static LinearOptions with_untouched(const System *system, LinearOptions options) {
    const double length = MAX(matrix_unknowns(&system->layout.matrix), 1);
    double values = (double)(options.caller_vectors + SYSTEM_VECTORS) * system_size(system);
    if (system->recovery)
        values += length + (double)system->recovery_start[system->on.mesh->cells];
    options.caller_vectors = (int)ceil(values / length);
    return options;
}

static fcfv_status build(System *system, const LinearOptions *options, fcfv_error *error) {
    const Discretisation *on = &system->on;
    const Unknowns unknowns = on->scheme->unknowns(on->mesh->dimension, on->degree);
    Layout *layout = &system->layout;
    TRY(layout_build(on->mesh, on->data, &unknowns, layout, error));
    system->x = NEW(&layout->pool, double, system_size(system));
    system->weight = NEW(&layout->pool, double, system_size(system));
    LinearHints hints = {.dimension = on->mesh->dimension,
                         .position = NEW(&layout->pool, Vector, layout->matrix.nodes),
                         .family_of = NEW(&layout->pool, int8_t, matrix_unknowns(&layout->matrix))};
    TRY(pool_check(&layout->pool, error));
    locate_nodes(system, hints.position);
    find_families(layout, &hints);
    TRY(place_recovery(system, error));
    const LinearOptions own = with_untouched(system, *options);
    TRY(linear_create(&layout->matrix, &hints, &own, &system->linear, error));
    pool_release(&layout->pool, hints.position);
    pool_release(&layout->pool, hints.family_of);
    return FCFV_OK;
}

bool system_fits(const System *system, const Discretisation *on) {
    const Unknowns unknowns = on->scheme->unknowns(on->mesh->dimension, on->degree);
    return system->linear && memcmp(&unknowns, &system->layout.unknowns, sizeof unknowns) == 0 &&
           memcmp(system->on.data->kind, on->data->kind, (size_t)on->mesh->faces) == 0;
}

fcfv_status system_set_up(System *system, const Discretisation *on, const LinearOptions *options,
                          fcfv_error *error) {
    pool_free(&system->prepared);
    system_forget_loads(system);
    system->on = *on;
    system->assemble_seconds = 0;
    fcfv_status status =
        on->scheme->prepare ? on->scheme->prepare(&system->on, &system->prepared, error) : FCFV_OK;
    if (status == FCFV_OK && !system->linear)
        status = build(system, options, error);
    if (status == FCFV_OK)
        find_weights(system);
    else
        system_free(system);
    return status;
}

void system_retire(System *system) {
    Layout *layout = &system->layout;
    linear_free(system->linear);
    pool_release(&layout->pool, layout->matrix.value);
    pool_release(&layout->pool, system->recovery);
    system->linear = NULL;
    layout->matrix.value = system->recovery = NULL;
}

System system_with(const System *system, double *x) {
    return (System){.on = system->on, .layout = system->layout, .x = x};
}
