#include "case/materials.h"

#include <math.h>

#include "base/numeric.h"
#include "case/phrase.h"
#include "case/spelling.h"
#include "case/values.h"

enum { MOST_LISTED = 10 };

static void evaluate_law(void *context, int count, const double *rates, double *viscosities) {
    const Case *spec = context;
    Expression *law = spec->scope.viscosity_law;
    const double divisor = spec->dynamic_viscosity > 0 ? spec->problem.density : 1;
    for (int i = 0; i < count; i++)
        viscosities[i] = expression_at_rate(law, rates[i]) / divisor;
}

/* The group of that name, else the only one that differs in letter case alone, else -1. */
static int find_group(const fcfv_mesh *mesh, const char *name) {
    int alike = -1, count = 0;
    for (int z = 0; z < fcfv_mesh_zone_count(mesh); z++) {
        const char *own = fcfv_mesh_zone(mesh, z).name;
        if (strcmp(own, name) == 0)
            return z;
        if (strcasecmp(own, name) == 0 && count++ == 0)
            alike = z;
    }
    return count == 1 ? alike : -1;
}

static fcfv_status refuse_name(Pool *pool, const fcfv_mesh *mesh, const Section *section,
                               fcfv_error *error) {
    const int groups = fcfv_mesh_zone_count(mesh);
    Nearest nearest = {.typed = section->name};
    Phrase all = {.pool = pool};
    for (int z = 0; z < groups; z++) {
        const char *name = fcfv_mesh_zone(mesh, z).name;
        nearest_offer(&nearest, name);
        if (z <= MOST_LISTED)
            phrase_add(&all, z == MOST_LISTED ? "%s..." : "%s'%.40s'", z ? ", " : "", name);
    }
    return FAIL(error, FCFV_BAD_INPUT,
                "%s: the mesh has no group of cells called '%.100s' (it has %s); choose the cells "
                "with a condition such as where = x > 1 && x < 2%s",
                section->origin, section->name, groups ? phrase_text(&all) : "none",
                nearest_hint(&nearest));
}

/* `cells` has room for all of the mesh's. */
static fcfv_status list_cells(Case *spec, const fcfv_mesh *mesh, const PorousZone *zone, int *cells,
                              int *count, fcfv_error *error) {
    *count = 0;
    if (zone->where) {
        for (int c = 0, all = fcfv_mesh_describe(mesh).cells; c < all; c++)
            if (expression_at(zone->where, fcfv_mesh_cell(mesh, c).centre) != 0)
                cells[(*count)++] = c;
        TRY(scope_check_values(&spec->scope, error));
        return *count > 0 ? FCFV_OK
                          : REFUSE(zone->where->entry, error, "it holds at no cell's centroid");
    }
    const int group = find_group(mesh, zone->section->name);
    if (group < 0)
        return refuse_name(&spec->pool, mesh, zone->section, error);
    for (; *count < fcfv_mesh_zone(mesh, group).cells; ++*count)
        cells[*count] = fcfv_mesh_zone_cell(mesh, group, *count);
    return FCFV_OK;
}

static fcfv_status add_zone(Case *spec, const fcfv_mesh *mesh, const PorousZone *zone, int *cells,
                            fcfv_solver *solver, fcfv_error *error) {
    int count;
    if (zone->where && zone->where->in_time)
        return REFUSE(zone->where->entry, error, "a zone cannot move, so this cannot depend on t");
    TRY(list_cells(spec, mesh, zone, cells, &count, error));
    return fcfv_solver_add_porous(solver, count, cells,
                                  zone->permeability > 0 ? zone->permeability : INFINITY,
                                  zone->forchheimer, zone->section->origin, error);
}

fcfv_status materials_configure(Case *spec, const fcfv_mesh *mesh, fcfv_solver *solver,
                                fcfv_error *error) {
    const Expression *law = spec->scope.viscosity_law;
    const char *origin =
        law ? phrase_of(&spec->pool, "%s: %s", law->entry->origin, law->entry->key) : NULL;
    int *cells = NEW(&spec->pool, int, spec->zone_count ? fcfv_mesh_describe(mesh).cells : 0);
    TRY(pool_check(&spec->pool, error));
    TRY(fcfv_solver_set_viscosity(solver, law ? evaluate_law : NULL, spec, origin, error));
    fcfv_solver_clear_porous(solver);
    for (int z = 0; z < spec->zone_count; z++)
        TRY(add_zone(spec, mesh, &spec->zones[z], cells, solver, error));
    pool_release(&spec->pool, cells);
    return FCFV_OK;
}

void materials_set_typical(Case *spec, const fcfv_solver *solver) {
    if (!spec->scope.viscosity_law)
        return;
    const Reference *given = &spec->reference;
    const fcfv_summary model = fcfv_solver_summary(solver);
    const double rate = (given->velocity > 0 ? given->velocity : model.velocity) /
                        (given->length > 0 ? given->length : model.length);
    double viscosity;
    evaluate_law(spec, 1, &rate, &viscosity);
    spec->problem.kinematic_viscosity = viscosity > 0 && isfinite(viscosity)
                                            ? viscosity
                                            : model.velocity * model.length / model.reynolds;
}
