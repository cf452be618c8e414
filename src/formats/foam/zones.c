/* The optional file cellZones: a list of named dictionaries, each with a list `cellLabels`. */
#include <string.h>

#include "base/grow.h"
#include "formats/foam/foam.h"

enum { ZONE_BYTES = 4 }; /* a name and two braces */

typedef struct {
    Span name;
    Labels cells;
} CellZone;

typedef struct {
    int count;
    CellZone *zone;
    size_t capacity;
} CellZones;

static fcfv_status read_zone(FoamFile *file, int cells, CellZone *zone) {
    *zone = (CellZone){.name = foam_token(file)};
    foam_expect(file, '{', "a zone's name and {");
    for (Span key, value;;) {
        while (foam_accept(file, ';'))
            continue;
        FoamFile ahead = *file;
        if (span_is(foam_token(&ahead), "cellLabels")) {
            *file = ahead;
            if (span_is(foam_token(&ahead), "List<label>"))
                *file = ahead;
            zone->cells = (Labels){0};
            TRY(foam_read_labels(file, &zone->cells));
        } else if (!foam_entry(file, &key, &value)) {
            break;
        }
    }
    for (int i = 0; i < zone->cells.count; i++)
        if (zone->cells.item[i] < 0 || zone->cells.item[i] >= cells)
            return STREAM_FAIL(&file->stream, "the zone %s has cell %d, but the mesh has %d cells",
                               span_excerpt(zone->name).text, zone->cells.item[i], cells);
    return file->stream.status;
}

static fcfv_status read_zones(FoamFile *file, int cells, CellZones *zones) {
    if (!foam_accept(file, '(')) {
        if (stream_count(&file->stream, AS_TEXT, ZONE_BYTES, "the number of zones") == 0)
            return file->stream.status;
        foam_expect(file, '(', "the ( that opens a list");
    }
    while (!foam_accept(file, ')')) {
        GROW(file->pool, zones->zone, zones->capacity, zones->count + 1);
        TRY(pool_check(file->pool, file->stream.error));
        TRY(read_zone(file, cells, &zones->zone[zones->count++]));
    }
    return file->stream.status;
}

/* A case may need no zone, so a file that is damaged, or left from another mesh, only gives a
 * note. */
fcfv_status foam_add_zones(Pool *pool, const char *folder, Draft *draft, fcfv_error *error) {
    if (!foam_has_file(folder, "cellZones"))
        return FCFV_OK;
    FoamFile file;
    CellZones zones = {0};
    fcfv_error cause;
    fcfv_status status = foam_open(&file, pool, folder, "cellZones", &cause);
    if (status == FCFV_OK)
        status = read_zones(&file, draft->cells.count, &zones);
    if (status == FCFV_BAD_INPUT)
        return draft_note(draft, error, "the zones are left out: %s", cause.message);
    if (status != FCFV_OK)
        return FAIL(error, status, "%s", cause.message);
    for (int z = 0; z < zones.count; z++) {
        int zone;
        TRY(add_named_zone(draft, zones.zone[z].name, "", &zone, error));
        for (int i = 0; i < zones.zone[z].cells.count; i++)
            TRY(draft_mark_cell(draft, zone, zones.zone[z].cells.item[i], error));
    }
    return FCFV_OK;
}
