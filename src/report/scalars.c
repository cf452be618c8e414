#include "report/scalars.h"

#include <string.h>

#include "case/scalars.h"

/* What the solve leaves, as a share of the scalar's size or of its largest flux. A deviation is a
 * square root, and keeps half the digits. */
static const double UNSOLVED = 1e-10, UNSOLVED_DEVIATION = 1e-7;

static void list_loads(const fcfv_scalar_loads *loads, double value[CARRIED_PLACES]) {
    value[CARRIED_MEAN] = loads->mean;
    value[CARRIED_BULK] = loads->bulk;
    value[CARRIED_DEVIATION] = loads->deviation;
    value[CARRIED_FLUX] = loads->flux;
    value[CARRIED_DIFFUSIVE] = loads->diffusive_flux;
}

static fcfv_status gather_boundary(Results *results, const char *name, int row, Record *record,
                                   fcfv_error *error) {
    static const char *const NAMES[CARRIED_PLACES][2] = {{"mean", "Mean"},
                                                         {"bulk", "Bulk"},
                                                         {"deviation", "Deviation"},
                                                         {"flux", "Flux"},
                                                         {"diffusive_flux", "Diffusive flux"}};
    const int boundary = results->boundary_numbers[row];
    fcfv_scalar_loads loads, bars = {NAN, NAN, NAN, NAN, NAN};
    double value[CARRIED_PLACES], bar[CARRIED_PLACES];
    *record = record_create(&results->pool, results->boundaries.record[row].name, CARRIED_PLACES);
    TRY(pool_check(&results->pool, error));
    TRY(fcfv_scalar_on_boundary(results->solver, name, boundary, &loads, error));
    if (fcfv_has_error_bars(results->solver))
        TRY(fcfv_scalar_bars(results->solver, name, boundary, &bars, error));
    list_loads(&loads, value);
    list_loads(&bars, bar);
    for (int place = 0; place < CARRIED_PLACES; place++) {
        record->quantity[place] = quantity_scalar(NAMES[place][0], NAMES[place][1], value[place]);
        record->quantity[place].bar = bar[place];
    }
    return FCFV_OK;
}

static fcfv_status gather_whole(Results *results, ScalarResults *scalar, fcfv_error *error) {
    fcfv_scalar_summary all;
    TRY(fcfv_scalar_summarise(results->solver, scalar->name, &all, error));
    scalar->whole = record_create(&results->pool, scalar->name, WHOLE_PLACES);
    TRY(pool_check(&results->pool, error));
    NamedQuantity *own = scalar->whole.quantity;
    own[WHOLE_MIN] = quantity_scalar("min", NULL, all.min);
    own[WHOLE_MAX] = quantity_scalar("max", NULL, all.max);
    own[WHOLE_OVERSHOOT] = quantity_scalar("overshoot", NULL, all.overshoot);
    own[WHOLE_OUTFLOW] = quantity_scalar("outflow", NULL, all.outflow);
    own[WHOLE_SOURCE] = quantity_scalar("source", NULL, all.source);
    if (results->spec->time.section)
        own[WHOLE_GROWTH] = quantity_scalar("growth", NULL, all.growth);
    own[WHOLE_IMBALANCE] = quantity_scalar("imbalance", NULL, all.imbalance);
    return FCFV_OK;
}

static double size_of(const PointFields *fields, const char *name) {
    for (int f = 0; f < fields->count; f++)
        if (strcmp(fields->field[f].name, name) == 0)
            return fields->field[f].size;
    return 0;
}

static void mark_round_off(const Results *results, const ScalarResults *scalar) {
    const Records *boundaries = &scalar->boundaries;
    const double size = size_of(&results->fields, scalar->name);
    double flux = 0;
    for (int b = 0; b < boundaries->count; b++)
        flux = fmax(flux, fabs(record_scalar(&boundaries->record[b], CARRIED_FLUX)));
    for (int b = 0; b < boundaries->count; b++) {
        NamedQuantity *own = boundaries->record[b].quantity;
        own[CARRIED_MEAN].noise = own[CARRIED_BULK].noise = UNSOLVED * size;
        own[CARRIED_DEVIATION].noise = UNSOLVED_DEVIATION * size;
        own[CARRIED_FLUX].noise = own[CARRIED_DIFFUSIVE].noise = UNSOLVED * flux;
    }
    for (int place = 0; place < MIN(scalar->whole.count, WHOLE_IMBALANCE); place++)
        scalar->whole.quantity[place].noise = UNSOLVED * (place < WHOLE_OUTFLOW ? size : flux);
}

fcfv_status gather_scalars(Results *results, bool whole, fcfv_error *error) {
    const int boundaries = results->boundaries.count;
    results->scalars = NEW(&results->pool, ScalarResults, results->spec->scalar_count);
    for (int s = 0; s < results->spec->scalar_count; s++) {
        Record *record = NEW(&results->pool, Record, boundaries);
        TRY(pool_check(&results->pool, error));
        ScalarResults *scalar = &results->scalars[results->scalar_count++];
        scalar->name = results->spec->scalars[s].section->name;
        scalar->boundaries = (Records){record, boundaries};
        for (int b = 0; b < boundaries; b++)
            TRY(gather_boundary(results, scalar->name, b, &record[b], error));
        if (whole)
            TRY(gather_whole(results, scalar, error));
        mark_round_off(results, scalar);
    }
    return pool_check(&results->pool, error);
}

fcfv_status gather_scalar_errors(Results *results, fcfv_error *error) {
    for (int s = 0; s < results->spec->scalar_count; s++) {
        const Scalar *scalar = &results->spec->scalars[s];
        double l2;
        if (!scalar->exact)
            continue;
        TRY(scalar_exact_error(scalar, results->solver, &l2, error));
        results->errors.quantity[L2_ERRORS + s] = quantity_scalar(scalar->section->name, NULL, l2);
    }
    return FCFV_OK;
}

/* Of two that are equal but for round-off, as in a cavity, the first stays. */
static const Record *largest_exchange(const Results *results, const ScalarResults *scalar) {
    const Record *largest = NULL;
    double most = 0;
    for (int b = 0; b < scalar->boundaries.count; b++) {
        const NamedQuantity *flow = &results->boundaries.record[b].quantity[LOAD_FLOW_RATE];
        const NamedQuantity *flux = &scalar->boundaries.record[b].quantity[CARRIED_DIFFUSIVE];
        if (flow->value[0] >= -flow->noise && fabs(flux->value[0]) > most + 100 * flux->noise) {
            most = fabs(flux->value[0]);
            largest = &scalar->boundaries.record[b];
        }
    }
    return largest;
}

int chief_scalars(const Results *results, const ScalarResults *scalar,
                  ChiefScalar chief[MOST_CHIEF_SCALARS]) {
    int count = 0;
    const Record *wall = largest_exchange(results, scalar);
    if (wall)
        chief[count++] = (ChiefScalar){wall, &wall->quantity[CARRIED_DIFFUSIVE]};
    if (results->outlet) {
        const Record *out =
            &scalar->boundaries.record[results->outlet - results->boundaries.record];
        chief[count++] = (ChiefScalar){out, &out->quantity[CARRIED_BULK]};
        chief[count++] = (ChiefScalar){out, &out->quantity[CARRIED_DEVIATION]};
    }
    return count;
}
