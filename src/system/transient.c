#include "system/transient.h"

#include <string.h>

#include "system/border.h"
#include "system/scalars.h"

/* Each correction is solved to this share, about what a Jacobian leaves when it is a step old. */
static const double FORCING = 1e-3;
/* A Jacobian and its factors cost about this many residuals, each with its pass through them. */
static const double JACOBIAN_PRICE = 15;
/* A sigma beside which the other terms of a balance are round-off. */
static const double OVERWHELMING = 1e20;

static fcfv_status pose(void *context, double time, double sigma, const double *s,
                        fcfv_error *error) {
    Transient *transient = context;
    System *system = transient->system;
    Discretisation *on = &system->on;
    system_forget_loads(system);
    on->source = (Source){on->scales.velocity * on->scales.length / on->scales.pressure, sigma,
                          sigma > 0 ? (const Vector *)s : NULL,
                          sigma > 0 ? s + transient->velocities : NULL};
    for (int k = 0; k < system->passives; k++)
        system->passive[k].on.source = on->source;
    return schedule_move_to(transient->schedule, time, error);
}

/* Where the unknowns of a passive scalar start in a vector like x. */
static ptrdiff_t passive_start(const System *system, int k) {
    return system->passive[k].x - system->x;
}

static fcfv_status linearise_own(System *system, const double *x, fcfv_error *error) {
    linear_forget_factors(system->linear);
    system->has_responses = false;
    Model model = system->on.model;
    model.steered = true;
    return assemble(system, &model, x, NULL, true, error);
}

static fcfv_status linearise(void *context, const double *x, fcfv_error *error) {
    const Transient *transient = context;
    System *system = transient->system;
    if (!transient->holds_flow) {
        TRY(linearise_own(system, x, error));
        system_carry(system, x);
    }
    for (int k = 0; k < system->passives; k++)
        TRY(linearise_own(&system->passive[k], x + passive_start(system, k), error));
    return FCFV_OK;
}

static fcfv_status correct_drops(System *system, const double *x, const double *residual,
                                 double *step, fcfv_error *error) {
    if (!system->has_responses)
        TRY(find_responses(system, &system->on.model, x, FORCING, error));
    system->has_responses = true;
    return meet_flow_rates(system, residual, step, error);
}

static fcfv_status correct_own(System *system, const double *x, double *residual, double *step,
                               fcfv_error *error) {
    TRY(assemble(system, &system->on.model, x, residual, false, error));
    if (system->reduced)
        condense_residual(system, residual);
    fcfv_status status =
        linear_solve_again(system->linear, system->weight, residual, step, FORCING, error);
    if (status == FCFV_OK || status == FCFV_NOT_CONVERGED)
        status = correct_drops(system, x, residual, step, error);
    if (system->reduced)
        recover_step(system, step);
    /* A wild guess can make the matrix singular, and a shorter time step then mends it. */
    if (status == FCFV_SINGULAR)
        step[0] = NAN;
    return status == FCFV_SINGULAR ? FCFV_OK : status;
}

/* The flow does not depend on the passive scalars, so they can follow its corrected state. */
static fcfv_status correct_flow(const Transient *transient, const double *x, double *step,
                                fcfv_error *error) {
    System *system = transient->system;
    double *spare = transient->residual;
    if (transient->holds_flow) {
        for (int k = 0; k < system_size(system); k++)
            step[k] = x[k] - transient->held[k];
        return FCFV_OK;
    }
    TRY(correct_own(system, x, spare, step, error));
    for (int k = 0; system->passives > 0 && k < system_size(system); k++)
        spare[k] = x[k] - step[k];
    system_carry(system, spare);
    return FCFV_OK;
}

static fcfv_status correct(void *context, const double *x, double *step, fcfv_error *error) {
    const Transient *transient = context;
    System *system = transient->system;
    double *spare = transient->residual;
    TRY(correct_flow(transient, x, step, error));
    for (int k = 0; k < system->passives && isfinite(step[0]); k++) {
        const ptrdiff_t start = passive_start(system, k);
        TRY(correct_own(&system->passive[k], x + start, spare + start, step + start, error));
    }
    return FCFV_OK;
}

static void store_scalars(const System *system, const double *x, double *q) {
    const Discretisation *on = &system->on;
    const size_t modes = (size_t)system->layout.unknowns.field[QUANTITY_SCALAR].condensed;
    for (int which = 0; which < on->scalars; which++)
        for (int c = 0; c < on->mesh->cells; c++)
            memcpy(q + stored_scalar(on, on->scalar[which], c),
                   x + mode_unknown(&system->layout, QUANTITY_SCALAR, ON_CELLS, c, which, 0),
                   modes * sizeof(double));
}

static void store(void *context, const double *x, double *q) {
    const Transient *transient = context;
    const System *system = transient->system;
#pragma omp parallel for schedule(static)
    for (int c = 0; c < system->on.mesh->cells; c++) {
        CellUnknowns unknowns;
        gather_unknowns(system, x, c, &unknowns);
        system->on.scheme->store(&system->on, &unknowns,
                                 (Vector *)q + first_stored(&system->on, c));
    }
    store_scalars(system, x, q + transient->velocities);
    for (int k = 0; k < system->passives; k++)
        store_scalars(&system->passive[k], x + passive_start(system, k), q + transient->velocities);
}

static void mark_field(const System *system, Quantity quantity, uint8_t *marked) {
    const Unknown *field = &system->layout.unknowns.field[quantity];
    for (int site = 0; site < SITES; site++) {
        const int modes = modes_on(field, site);
        for (int i = 0; i < site_count(system->on.mesh, site); i++) {
            for (int n = 0; n < field->components * modes; n++) {
                const int k =
                    mode_unknown(&system->layout, quantity, site, i, n / modes, n % modes);
                if (k >= 0)
                    marked[k] = (uint8_t)quantity;
            }
        }
    }
}

static void mark_quantities(const System *system, uint8_t *quantity, uint8_t *judged) {
    const int size = whole_size(system);
    memset(quantity, QUANTITY_SCALAR, (size_t)size);
    memset(quantity, QUANTITY_PRESSURE, (size_t)system_size(system));
    mark_field(system, QUANTITY_VELOCITY, quantity);
    mark_field(system, QUANTITY_SCALAR, quantity);
    for (int k = 0; k < size; k++)
        judged[k] = quantity[k] != QUANTITY_PRESSURE;
}

/* The residual, and in single precision a vector for each unknown that a cell condenses. */
int transient_vectors(const Discretisation *on) {
    const Unknowns unknowns = unknowns_of(on);
    int condensed = 0;
    for (int q = 0; q < QUANTITIES; q++)
        condensed += unknowns.field[q].components * unknowns.field[q].condensed;
    return 1 + condensed * 2 / 3;
}

fcfv_status transient_create(System *system, Schedule *schedule, Pool *pool, Transient *transient,
                             fcfv_error *error) {
    const int64_t velocities = 3 * first_stored(&system->on, system->on.mesh->cells);
    const int64_t stored = velocities + stored_scalar(&system->on, system->on.data->scalars, 0);
    const int size = whole_size(system);
    if (stored > INT32_MAX)
        return FAIL(error, FCFV_NO_MEMORY, "the mesh has too many cells to step in time");
    uint8_t *judged = NEW(pool, uint8_t, size);
    *transient = (Transient){system,
                             schedule,
                             .equations = {.size = size,
                                           .stored = (int)stored,
                                           .judged = judged,
                                           .price = JACOBIAN_PRICE,
                                           .steered = system->on.data->materials.law != NULL,
                                           .context = transient,
                                           .pose = pose,
                                           .linearise = linearise,
                                           .correct = correct,
                                           .store = store},
                             .residual = NEW(pool, double, size),
                             .quantity = NEW(pool, uint8_t, size),
                             .velocities = (int)velocities};
    if (system->passives > 0 && !has_buoyancy(&system->on) && !schedule_changes_flow(schedule))
        transient->held = NEW(pool, double, system_size(system));
    TRY(pool_check(pool, error));
    mark_quantities(system, transient->quantity, judged);
    for (int k = 0; k < system->passives; k++)
        TRY(place_inverses(&system->passive[k], error));
    return place_inverses(system, error);
}

fcfv_status transient_hold_if_steady(Transient *transient, double tolerance, fcfv_error *error) {
    System *system = transient->system;
    if (!transient->held)
        return FCFV_OK;
    const Source source = system->on.source;
    system->on.source = (Source){0};
    const fcfv_status status =
        assemble(system, &system->on.model, system->x, transient->residual, false, error);
    system->on.source = source;
    TRY(status);
    transient->holds_flow =
        residual_norm(system, transient->residual, system_size(system)) <= tolerance;
    memcpy(transient->held, system->x, (size_t)system_size(system) * sizeof(double));
    return FCFV_OK;
}

void hold_cell_velocities(System *system, Vector *velocity, double *room) {
    Discretisation *on = &system->on;
    if (on->scheme->stores_faces || system->layout.condensed > 0)
        return;
    for (int c = 0; c < on->mesh->cells; c++)
        set_scaled(room + 3 * first_stored(on, c), OVERWHELMING / on->scales.velocity, velocity[c]);
    on->source = (Source){1, OVERWHELMING, .s = (const Vector *)room};
}
