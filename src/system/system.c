/* Builds a system, with its linear solver. */
#include "system/system.h"

#include <string.h>

#include "base/memory.h"
#include "scheme/transport/transport.h"
#include "system/border.h"

/* x and the weights. */
enum { SYSTEM_VECTORS = 2 };
/* A solve with a degree holds about so many times its cells' matrices: one for their sum, one to
 * recover what was condensed, and two for the linear solver and the cells' operators. */
enum { CELL_MATRICES = 4 };
/* The mesh that a refusal suggests leaves a margin, as memory is not quite in proportion to cells.
 */
static const double FITTING_SHARE = 0.9;

static void free_own(System *system) {
    linear_free(system->linear);
    pool_free(&system->layout.pool);
    pool_free(&system->prepared);
    system_forget_loads(system);
    *system = (System){0};
}

void system_free(System *system) {
    for (int k = 0; k < system->passives; k++)
        free_own(&system->passive[k]);
    free_own(system);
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
    const int slots = unknowns_of(on).slots;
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
    Discretisation lower = *on;
    lower.degree--;
    const double share = (double)unknowns_of(&lower).slots / system->layout.unknowns.slots;
    return share * share * (double)system->prepared.bytes +
           share * SYSTEM_VECTORS * sizeof(double) * system_size(system);
}

/* Tells the linear solver of the memory that is yet to be touched. It counts vectors in its own
 * length. */
static LinearOptions with_untouched(const System *system, LinearOptions options) {
    const double length = MAX(matrix_unknowns(&system->layout.matrix), 1);
    const double values = (double)(options.caller_vectors + SYSTEM_VECTORS) * system_size(system) +
                          system_lower_bytes(system) / sizeof(double);
    options.caller_vectors = (int)ceil(values / length) + system->layout.meters;
    if (system->recovery)
        options.caller_bytes +=
            (length + (double)system->recovery_start[system->on.mesh->cells]) * sizeof(double);
    if (system->on.scheme->fill) /* nothing, if it shares what another has prepared */
        options.caller_bytes += (double)system->prepared.bytes;
    return options;
}

static fcfv_status create_linear(System *system, const LinearHints *hints,
                                 const LinearOptions *options, fcfv_error *error) {
    const Matrix *matrix = &system->layout.matrix;
    Shortage shortage = {0};
    LinearOptions own = with_untouched(system, *options);
    own.shortage = &shortage;
    own.single_system &= is_linear(&system->on);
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
    const Unknowns unknowns = unknowns_of(on);
    Layout *layout = &system->layout;
    TRY(layout_build(on->mesh, on->data, &unknowns, layout, error));
    system->x = NEW(&layout->pool, double, system_size(system));
    system->weight = NEW(&layout->pool, double, system_size(system));
    TRY(pool_check(&layout->pool, error));
    TRY(place_recovery(system, error));
    TRY(place_responses(system, error));
    Pool scratch = {0};
    LinearHints hints;
    fcfv_status status = find_hints(system, &hints, &scratch, error);
    if (status == FCFV_OK)
        status = create_linear(system, &hints, options, error);
    pool_free(&scratch);
    return status;
}

static bool same_periods(const Periods *a, const Periods *b, int faces) {
    if (!a->twin || !b->twin)
        return !a->twin && !b->twin;
    return a->meters == b->meters && memcmp(a->twin, b->twin, (size_t)faces * sizeof(int)) == 0;
}

bool system_fits(const System *system, const Discretisation *on) {
    const Unknowns unknowns = unknowns_of(on);
    return system->linear && memcmp(&unknowns, &system->layout.unknowns, sizeof unknowns) == 0 &&
           system->on.data->scalars == on->data->scalars &&
           scalar_degree(system->on.degree) == scalar_degree(on->degree) &&
           memcmp(system->on.data->kind, on->data->kind, (size_t)on->mesh->faces) == 0 &&
           same_periods(&system->on.data->periods, &on->data->periods, on->mesh->faces);
}

/* If `shares`, on->prepared is another's, and is ready. */
static fcfv_status set_up_own(System *system, const Discretisation *on, bool shares,
                              const LinearOptions *options, fcfv_error *error) {
    pool_free(&system->prepared);
    system_forget_loads(system);
    system->on = *on;
    system->assemble_seconds = 0;
    if (on->degree > 0 && !system->linear)
        TRY(check_room(on, options, error));
    if (on->scheme->prepare && !shares)
        TRY(on->scheme->prepare(&system->on, &system->prepared, error));
    if (!system->linear)
        TRY(build(system, options, error));
    if (on->scheme->fill && !shares)
        on->scheme->fill(&system->on);
    find_weights(system);
    return FCFV_OK;
}

static double solving_bytes(const System *system) {
    const int64_t recovery = system->recovery ? system->recovery_start[system->on.mesh->cells] : 0;
    return linear_statistics(system->linear).bytes +
           sizeof(double) * (double)(matrix_entries(&system->layout.matrix) + recovery);
}

/* They share the flow's operators, or else those of the first of them. */
static fcfv_status set_up_passives(System *system, LinearOptions options, fcfv_error *error) {
    const FlowData *data = system->on.data;
    const System *last = system;
    Discretisation on = system->on;
    on.scheme = &PASSIVE_SCHEME;
    on.degree = scalar_degree(on.degree);
    on.scalars = 1;
    on.model.inertia = 0;
    options.single_system = on.scales.duration == 0;
    for (int s = 0, k = 0; s < data->scalars; s++) {
        if (is_buoyant(&data->scalar[s]))
            continue;
        on.scalar[0] = s;
        on.model.nu = data->scalar[s].diffusivity /
                      (on.scales.length * scalar_units(&data->scalar[s], &on.scales).speed);
        on.prepared = last->on.prepared;
        options.caller_bytes += solving_bytes(last);
        TRY(set_up_own(&system->passive[k], &on, last->on.degree > 0, &options, error));
        last = &system->passive[k++];
    }
    return FCFV_OK;
}

/* Puts all the unknowns in one vector, which is what time steps work on. */
static fcfv_status join_passives(System *system, fcfv_error *error) {
    Pool *pool = &system->layout.pool;
    double size = system_size(system);
    for (int k = 0; k < system->passives; k++)
        size += system_size(&system->passive[k]);
    if (size > INT32_MAX)
        return FAIL(error, FCFV_NO_MEMORY, "the mesh has too many cells for %d scalars",
                    system->on.data->scalars);
    pool_release(pool, system->x);
    system->x = NEW(pool, double, size);
    system->carrier =
        NEW(pool, Padded, first_carrier(&system->passive->on, system->on.mesh->cells));
    TRY(pool_check(pool, error));
    double *x = system->x + system_size(system);
    for (System *passive = system->passive; passive < system->passive + system->passives;
         x += system_size(passive++)) {
        pool_release(&passive->layout.pool, passive->x);
        passive->x = x;
    }
    return FCFV_OK;
}

static fcfv_status set_up_all(System *system, const Discretisation *on,
                              const LinearOptions *options, fcfv_error *error) {
    const int passives = on->data->scalars - on->scalars;
    TRY(set_up_own(system, on, false, options, error));
    if (passives == 0)
        return FCFV_OK;
    if (!system->passive)
        system->passive = NEW(&system->layout.pool, System, passives);
    TRY(pool_check(&system->layout.pool, error));
    system->passives = passives;
    TRY(set_up_passives(system, *options, error));
    if (!system->carrier)
        TRY(join_passives(system, error));
    for (int k = 0; k < passives; k++)
        system->passive[k].on.carrier = system->carrier;
    return FCFV_OK;
}

fcfv_status system_set_up(System *system, const Discretisation *on, const LinearOptions *options,
                          fcfv_error *error) {
    const fcfv_status status = set_up_all(system, on, options, error);
    if (status != FCFV_OK)
        system_free(system);
    return status;
}

LinearStatistics system_statistics(const System *system) {
    LinearStatistics sum = linear_statistics(system->linear);
    for (int k = 0; k < system->passives; k++) {
        const LinearStatistics own = linear_statistics(system->passive[k].linear);
        sum.bytes += solving_bytes(&system->passive[k]);
        sum.factorizations += own.factorizations;
        sum.iterations += own.iterations;
        sum.factor_seconds += own.factor_seconds;
        sum.solve_seconds += own.solve_seconds;
    }
    return sum;
}

static void retire_own(System *system) {
    Layout *layout = &system->layout;
    linear_free(system->linear);
    pool_release(&layout->pool, layout->matrix.value);
    pool_release(&layout->pool, system->recovery);
    pool_release(&layout->pool, system->response);
    system->linear = NULL;
    layout->matrix.value = system->recovery = system->response = NULL;
}

void system_retire(System *system) {
    for (int k = 0; k < system->passives; k++)
        retire_own(&system->passive[k]);
    retire_own(system);
}

System system_with(const System *system, double *x) {
    return (System){.on = system->on, .layout = system->layout, .x = x};
}
