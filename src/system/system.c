/* Builds a system, with its linear solver. */
#include "system/system.h"

#include <string.h>

#include "base/memory.h"

/* x and the weights. */
enum { SYSTEM_VECTORS = 2 };
/* A solve with a degree holds about so many times its cells' matrices: one for their sum, one to
 * recover what was condensed, and two for the linear solver and the cells' operators. */
enum { CELL_MATRICES = 4 };
/* The mesh that a refusal suggests leaves a margin, as memory is not quite in proportion to cells.
 */
static const double FITTING_SHARE = 0.9;

void system_free(System *system) {
    linear_free(system->linear);
    pool_free(&system->layout.pool);
    pool_free(&system->prepared);
    system_forget_loads(system);
    *system = (System){0};
}

static fcfv_status refuse(const Discretisation *on, Shortage bytes, const LinearOptions *options,
                          fcfv_error *error) {
    const double available = fmax(bytes.available, 0);
    const double cells = FITTING_SHARE * on->mesh->cells * available / bytes.needed;
    const char *remedy = options->method == FCFV_DIRECT      ? "linear = iterative, "
                         : options->precision == FCFV_DOUBLE ? "precision = mixed, "
                                                             : "";
    return FAIL(error, FCFV_NO_MEMORY,
                "out of memory: %d cells at degree %d need %s %.3g GB, but only %.3g GB are "
                "available, which hold about %.0f such cells; use %s%sa coarser mesh or a finite "
                "volume scheme",
                on->mesh->cells, on->degree, bytes.rough ? "roughly" : "about", bytes.needed / 1e9,
                available / 1e9, cells, remedy, on->degree > 1 ? "a lower degree, " : "");
}

/* Refuses, before anything is allocated, a mesh whose cells' matrices alone exceed the memory. */
static fcfv_status check_room(const Discretisation *on, const LinearOptions *options,
                              fcfv_error *error) {
    const Mesh *mesh = on->mesh;
    const int slots = on->scheme->unknowns(mesh, on->degree).slots;
    double bytes = 0;
    for (int c = 0; c < mesh->cells; c++) {
        const double rows = slots * (mesh->cell_start[c + 1] - mesh->cell_start[c]);
        bytes += rows * rows * sizeof(double);
    }
    const Shortage guess = {CELL_MATRICES * bytes, memory_available(0), .rough = true};
    return bytes > guess.available ? refuse(on, guess, options, error) : FCFV_OK;
}

/* A cell's operators grow as the square of its modes. */
double system_lower_bytes(const System *system) {
    const Discretisation *on = &system->on;
    if (on->degree < 2)
        return 0;
    const Unknowns lower = on->scheme->unknowns(on->mesh, on->degree - 1);
    const double share = (double)lower.slots / system->layout.unknowns.slots;
    return share * share * (double)system->prepared.bytes +
           share * SYSTEM_VECTORS * sizeof(double) * system_size(system);
}

/* Tells the linear solver of the memory that is yet to be touched. It counts vectors in its own
 * length. */
static LinearOptions with_untouched(const System *system, LinearOptions options) {
    const double length = MAX(matrix_unknowns(&system->layout.matrix), 1);
    const double values = (double)(options.caller_vectors + SYSTEM_VECTORS) * system_size(system) +
                          system_lower_bytes(system) / sizeof(double);
    options.caller_vectors = (int)ceil(values / length);
    if (system->recovery)
        options.caller_bytes +=
            (length + (double)system->recovery_start[system->on.mesh->cells]) * sizeof(double);
    if (system->on.scheme->fill)
        options.caller_bytes += (double)system->prepared.bytes;
    return options;
}

static fcfv_status create_linear(System *system, const LinearHints *hints,
                                 const LinearOptions *options, fcfv_error *error) {
    const Matrix *matrix = &system->layout.matrix;
    Shortage shortage = {0};
    LinearOptions own = with_untouched(system, *options);
    own.shortage = &shortage;
    const fcfv_status status = linear_create(matrix, hints, &own, &system->linear, error);
    if (shortage.needed == 0 || system->on.degree == 0)
        return status;
    const double rest =
        own.caller_bytes + (double)own.caller_vectors * matrix_unknowns(matrix) * sizeof(double);
    return refuse(&system->on,
                  (Shortage){shortage.needed + rest, shortage.available + rest, shortage.rough},
                  options, error);
}

static fcfv_status build(System *system, const LinearOptions *options, fcfv_error *error) {
    const Discretisation *on = &system->on;
    const Unknowns unknowns = on->scheme->unknowns(on->mesh, on->degree);
    Layout *layout = &system->layout;
    TRY(layout_build(on->mesh, on->data, &unknowns, layout, error));
    system->x = NEW(&layout->pool, double, system_size(system));
    system->weight = NEW(&layout->pool, double, system_size(system));
    TRY(pool_check(&layout->pool, error));
    TRY(place_recovery(system, error));
    Pool scratch = {0};
    LinearHints hints;
    fcfv_status status = find_hints(system, &hints, &scratch, error);
    if (status == FCFV_OK)
        status = create_linear(system, &hints, options, error);
    pool_free(&scratch);
    return status;
}

bool system_fits(const System *system, const Discretisation *on) {
    const Unknowns unknowns = on->scheme->unknowns(on->mesh, on->degree);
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
        on->degree > 0 && !system->linear ? check_room(on, options, error) : FCFV_OK;
    if (status == FCFV_OK && on->scheme->prepare)
        status = on->scheme->prepare(&system->on, &system->prepared, error);
    if (status == FCFV_OK && !system->linear)
        status = build(system, options, error);
    if (status == FCFV_OK && on->scheme->fill)
        on->scheme->fill(&system->on);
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
