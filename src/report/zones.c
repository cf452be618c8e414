#include "report/zones.h"

/* What Newton's default tolerance leaves of a force, as a share of it. */
static const double UNSOLVED = 1e-10;

fcfv_status gather_zones(Pool *pool, const Case *spec, const fcfv_solver *solver, int axis,
                         Records *zones, fcfv_error *error) {
    *zones = (Records){NEW(pool, Record, spec->zone_count), 0};
    for (int z = 0; z < spec->zone_count; z++) {
        const Record record = record_create(pool, spec->zones[z].section->name, ZONE_PLACES);
        double volume, bar;
        Vector force;
        TRY(pool_check(pool, error));
        TRY(fcfv_porous_load(solver, z, &volume, force, &bar, error));
        record.quantity[ZONE_VOLUME] = quantity_scalar("volume", "Volume", volume);
        record.quantity[ZONE_FORCE] = quantity_vector("force", "Force", QUANTITY_VECTOR, force);
        record.quantity[ZONE_FORCE].bar = bar;
        record.quantity[ZONE_FORCE].noise = UNSOLVED * norm(force);
        record.quantity[ZONE_FORCE].shown = axis >= 0 ? 1U << axis : 0;
        zones->record[zones->count++] = record;
    }
    return pool_check(pool, error);
}
