#include "system/transient.h"

#include <string.h>

/* Each correction is solved to this share, about what a Jacobian leaves when it is a step old. */
static const double FORCING = 1e-3;
/* A Jacobian and its factors cost about this many residuals, each with its pass through them. */
static const double JACOBIAN_PRICE = 15;
/* A sigma beside which the other terms of a balance are round-off. */
static const double OVERWHELMING = 1e20;

static fcfv_status pose(void *context, double time, double sigma, const double *s,
                        fcfv_error *error) {
    Transient *transient = context;
    Discretisation *on = &transient->system->on;
    system_forget_loads(transient->system);
    on->source = (Source){on->scales.velocity * on->scales.length / on->scales.pressure, sigma,
                          .s = sigma > 0 ? (const Vector *)s : NULL};
    return schedule_move_to(transient->schedule, time, error);
}

static fcfv_status linearise(void *context, const double *x, fcfv_error *error) {
    System *system = ((Transient *)context)->system;
    linear_forget_factors(system->linear);
    Model model = system->on.model;
    model.steered = true;
    return assemble(system, &model, x, NULL, true, error);
}

static fcfv_status correct(void *context, const double *x, double *step, fcfv_error *error) {
    const Transient *transient = context;
    System *system = transient->system;
    TRY(assemble(system, &system->on.model, x, transient->residual, false, error));
    if (system->reduced)
        condense_residual(system, transient->residual);
    const fcfv_status status = linear_solve_again(system->linear, system->weight,
                                                  transient->residual, step, FORCING, error);
    if (system->reduced)
        recover_step(system, step);
    /* A wild guess can make the matrix singular, and a shorter time step then mends it. */
    if (status == FCFV_SINGULAR)
        step[0] = NAN;
    return status == FCFV_NOT_CONVERGED || status == FCFV_SINGULAR ? FCFV_OK : status;
}

static void store(void *context, const double *x, double *q) {
    const System *system = ((Transient *)context)->system;
#pragma omp parallel for schedule(static)
    for (int c = 0; c < system->on.mesh->cells; c++) {
        CellUnknowns unknowns;
        gather_unknowns(system, x, c, &unknowns);
        system->on.scheme->store(&system->on, &unknowns,
                                 (Vector *)q + first_stored(&system->on, c));
    }
}

static void mark_velocities(const System *system, uint8_t *marked) {
    const Unknown *field = &system->layout.unknowns.field[QUANTITY_VELOCITY];
    for (int site = 0; site < SITES; site++) {
        const int modes = modes_on(field, site);
        for (int i = 0; i < site_count(system->on.mesh, site); i++) {
            for (int n = 0; n < field->components * modes; n++) {
                const int k =
                    mode_unknown(&system->layout, QUANTITY_VELOCITY, site, i, n / modes, n % modes);
                if (k >= 0)
                    marked[k] = true;
            }
        }
    }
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
    const int64_t stored = 3 * first_stored(&system->on, system->on.mesh->cells);
    if (stored > INT32_MAX)
        return FAIL(error, FCFV_NO_MEMORY, "the mesh has too many cells to step in time");
    uint8_t *judged = NEW(pool, uint8_t, system_size(system));
    *transient = (Transient){system, schedule,
                             .equations = {.size = system_size(system),
                                           .stored = (int)stored,
                                           .judged = judged,
                                           .price = JACOBIAN_PRICE,
                                           .steered = system->on.data->materials.law != NULL,
                                           .context = transient,
                                           .pose = pose,
                                           .linearise = linearise,
                                           .correct = correct,
                                           .store = store},
                             .residual = NEW(pool, double, system_size(system))};
    TRY(pool_check(pool, error));
    mark_velocities(system, judged);
    return place_inverses(system, error);
}

void hold_cell_velocities(System *system, Vector *velocity, double *room) {
    Discretisation *on = &system->on;
    if (on->scheme->stores_faces || system->layout.condensed > 0)
        return;
    for (int c = 0; c < on->mesh->cells; c++)
        set_scaled(room + 3 * first_stored(on, c), OVERWHELMING / on->scales.velocity, velocity[c]);
    on->source = (Source){1, OVERWHELMING, .s = (const Vector *)room};
}
