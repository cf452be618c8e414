#include "report/chief.h"

#include <string.h>

#include "report/zones.h"

static bool is_zero(const NamedQuantity *quantity) {
    return !(norm(quantity->value) > quantity->noise);
}

static bool has_swirl(const Results *results, const Boundary *section) {
    return is_revolved(results) && section->vector.component[results->mesh_info.axes[2]];
}

/* A wall that moves is a boundary with a given velocity and no flow through it. Where fluid passes
 * through the domain, that is as likely the side of a stream, unless it turns about the axis. */
static int wall_loads(const Results *results, BoundaryType type, int count, ChiefLoad *loads) {
    for (int b = 0; b < results->boundaries.count; b++) {
        const Record *record = &results->boundaries.record[b];
        const int boundary = fcfv_mesh_find_boundary(results->mesh, record->name);
        const Boundary *section =
            boundary < 0 ? NULL : case_boundary(results->spec, results->mesh, boundary);
        if (!section || section->type != type || !is_zero(&record->quantity[LOAD_FLOW_RATE]))
            continue;
        if (type == TYPE_VELOCITY && results->outlet && !has_swirl(results, section))
            continue;
        if (count < MOST_CHIEF_LOADS)
            loads[count++] = (ChiefLoad){record->name, &record->quantity[LOAD_FORCE], false};
        if (count < MOST_CHIEF_LOADS && type == TYPE_VELOCITY)
            loads[count++] = (ChiefLoad){record->name, &record->quantity[LOAD_MOMENT], false};
    }
    return count;
}

int chief_loads(const Results *results, ChiefLoad loads[MOST_CHIEF_LOADS]) {
    const int zones = MIN(results->zones.count, MOST_CHIEF_LOADS);
    for (int z = 0; z < zones; z++) {
        const Record *zone = &results->zones.record[z];
        loads[z] = (ChiefLoad){zone->name, &zone->quantity[ZONE_FORCE], true};
    }
    for (int b = 0; b < results->boundaries.count; b++)
        if (record_has(&results->boundaries.record[b], LOAD_DRAG))
            return zones;
    const int count = wall_loads(results, TYPE_VELOCITY, zones, loads);
    return count > zones ? count : wall_loads(results, TYPE_WALL, zones, loads);
}

bool is_doubtful(const Results *results) {
    static const char START[] = "the answer is doubtful";
    for (size_t w = 0; w < results->warnings->count; w++)
        if (strncmp(results->warnings->text[w], START, strlen(START)) == 0)
            return true;
    return false;
}
