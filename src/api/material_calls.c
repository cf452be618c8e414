/* The public calls for a viscosity that depends on the shear rate, and for porous zones. */
#include <string.h>

#include "api/solver.h"
#include "base/format.h"
#include "base/grow.h"
#include "results/zones.h"

fcfv_status fcfv_solver_set_viscosity(fcfv_solver *solver, fcfv_viscosity_law law, void *context,
                                      const char *origin, fcfv_error *error) {
    (void)error;
    MaterialSettings *settings = &solver->materials;
    settings->asked.function = law;
    settings->asked.context = context;
    format_text(settings->origin, sizeof settings->origin, "%s", origin ? origin : "");
    return FCFV_OK;
}

static fcfv_status check_resistance(Porous zone, fcfv_error *error) {
    if (!(zone.permeability > 0) || !isfinite(1 / zone.permeability))
        return FAIL(error, FCFV_BAD_INPUT, "the permeability is %g, but must be positive",
                    zone.permeability);
    if (!(zone.forchheimer >= 0) || isinf(zone.forchheimer))
        return FAIL(error, FCFV_BAD_INPUT, "forchheimer is %g, but must be zero or positive",
                    zone.forchheimer);
    if (isinf(zone.permeability) && zone.forchheimer == 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the zone resists nothing; give it a permeability or a forchheimer above zero");
    return FCFV_OK;
}

static fcfv_status check_cells(const Solver *solver, int count, const int *cells,
                               fcfv_error *error) {
    const Mesh *mesh = solver->mesh;
    const Materials *asked = &solver->materials.asked;
    if (count < 1 || !cells)
        return FAIL(error, FCFV_BAD_INPUT, "the zone has no cells");
    if (asked->zones == MAX_ZONES)
        return FAIL(error, FCFV_BAD_INPUT, "there may be at most %d porous zones", MAX_ZONES);
    for (int i = 0; i < count; i++) {
        if (cells[i] < 0 || cells[i] >= mesh->cells)
            return FAIL(error, FCFV_BAD_INPUT, "there is no cell %d; the mesh has %d", cells[i],
                        mesh->cells);
        const int c = mesh->cell_of_file[cells[i]];
        if (porous_of(asked, c))
            return FAIL(error, FCFV_BAD_INPUT,
                        "the cell at %s is already in an earlier zone (%.300s); porous zones may "
                        "not overlap",
                        mesh_place(mesh, mesh->cell_centre[c]).text, porous_of(asked, c)->origin);
    }
    return FCFV_OK;
}

static fcfv_status add_zone(Solver *solver, int count, const int *cells, Porous zone,
                            fcfv_error *error) {
    const Mesh *mesh = solver->mesh;
    MaterialSettings *settings = &solver->materials;
    Materials *asked = &settings->asked;
    Pool *pool = &settings->zones;
    TRY(check_resistance(zone, error));
    TRY(check_cells(solver, count, cells, error));
    pool->refused = 0;
    if (!asked->zone_of_cell)
        asked->zone_of_cell = NEW(pool, int, mesh->cells);
    GROW(pool, asked->zone, settings->capacity, asked->zones + 1);
    zone.origin = pool_string(pool, zone.origin, strlen(zone.origin));
    TRY(pool_check(pool, error));
    for (int c = 0; asked->zones == 0 && c < mesh->cells; c++)
        asked->zone_of_cell[c] = -1;
    for (int i = 0; i < count; i++)
        asked->zone_of_cell[mesh->cell_of_file[cells[i]]] = asked->zones;
    asked->zone[asked->zones++] = zone;
    return FCFV_OK;
}

fcfv_status fcfv_solver_add_porous(fcfv_solver *solver, int count, const int *cells,
                                   double permeability, double forchheimer, const char *origin,
                                   fcfv_error *error) {
    char number[32];
    format_text(number, sizeof number, "porous zone %d", solver->materials.asked.zones);
    const Porous zone = {permeability, forchheimer, .origin = origin ? origin : number};
    const fcfv_status status = add_zone(solver, count, cells, zone, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "%s", zone.origin);
    return status;
}

void fcfv_solver_clear_porous(fcfv_solver *solver) {
    solver->materials.asked.zones = 0;
}

fcfv_status fcfv_porous_load(const fcfv_solver *solver, int zone, double *volume, double force[3],
                             double *bar, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    if (zone < 0 || zone >= solver->data.materials.zones)
        return FAIL(error, FCFV_BAD_INPUT, "there is no porous zone %d; the problem has %d", zone,
                    solver->data.materials.zones);
    const ZoneLoad load = zone_load(&solver->system, zone);
    set_scaled(force, 1, load.force);
    if (volume)
        *volume = load.volume;
    if (bar)
        *bar = fcfv_has_error_bars(solver)
                   ? whole_bar(zone_bar(&solver->system, &solver->estimate, zone))
                   : NAN;
    return FCFV_OK;
}
