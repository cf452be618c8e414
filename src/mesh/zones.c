/* Zones, the named groups of cells: from the draft to the mesh. */
#include <string.h>

#include "base/grow.h"
#include "mesh/build.h"

fcfv_status draft_add_zone(Draft *draft, const char *name, const char *type, int *zone,
                           fcfv_error *error) {
    for (*zone = 0; *zone < draft->zones; ++*zone)
        if (strcmp(draft->zone[*zone].name, name) == 0)
            return FCFV_OK;
    if (draft->zones == MAX_ZONES) {
        *zone = -1;
        return draft_note(draft, error, "only the first %d groups of cells are kept", MAX_ZONES);
    }
    Pool *pool = &draft->pool;
    const DraftZone added = {.name = pool_string(pool, name, strlen(name)),
                             .type = pool_string(pool, type, strlen(type))};
    GROW(pool, draft->zone, draft->zone_capacity, draft->zones + 1);
    TRY(pool_check(pool, error));
    draft->zone[draft->zones++] = added;
    return FCFV_OK;
}

fcfv_status draft_mark_cell(Draft *draft, int zone, int cell, fcfv_error *error) {
    if (zone < 0)
        return FCFV_OK;
    DraftZone *marked = &draft->zone[zone];
    GROW(&draft->pool, marked->cell, marked->capacity, marked->cells + 1);
    TRY(pool_check(&draft->pool, error));
    marked->cell[marked->cells++] = cell;
    return FCFV_OK;
}

/* `seen` holds, for each cell, one more than the last zone that had it. */
static fcfv_status make_zone(const DraftZone *given, Mesh *mesh, int *seen, fcfv_error *error) {
    Zone *zone = &mesh->zone[mesh->zones++];
    zone->name = pool_string(&mesh->pool, given->name, strlen(given->name));
    zone->type = pool_string(&mesh->pool, given->type, strlen(given->type));
    zone->cell = NEW(&mesh->pool, int, given->cells);
    TRY(pool_check(&mesh->pool, error));
    for (size_t i = 0; i < given->cells; i++) {
        const int cell = mesh->cell_of_file[given->cell[i]];
        if (seen[cell] != mesh->zones)
            zone->cell[zone->cells++] = cell;
        seen[cell] = mesh->zones;
    }
    return FCFV_OK;
}

fcfv_status make_zones(Builder *builder, fcfv_error *error) {
    Draft *draft = builder->draft;
    Mesh *mesh = builder->mesh;
    int *seen = NEW(&draft->pool, int, mesh->cells);
    mesh->zone = NEW(&mesh->pool, Zone, draft->zones);
    TRY(pool_check(&draft->pool, error));
    TRY(pool_check(&mesh->pool, error));
    for (int z = 0; z < draft->zones; z++)
        if (draft->zone[z].cells > 0)
            TRY(make_zone(&draft->zone[z], mesh, seen, error));
    return FCFV_OK;
}
