#include "api/materials.h"

#include <string.h>

#include "problem/materials.h"

static fcfv_status refuse_scheme(const MaterialSettings *settings, fcfv_scheme scheme,
                                 fcfv_error *error) {
    const bool law = settings->asked.function != NULL;
    fcfv_scheme able = 0;
    while (!scheme_of(able)->has_materials)
        able++;
    error_set(error, "the %s scheme has no %s; use scheme = %s or auto", scheme_names()[scheme],
              law ? "viscosity that depends on the shear rate" : "porous zones",
              scheme_names()[able]);
    const char *origin = law ? settings->origin : settings->asked.zone[0].origin;
    if (*origin)
        error_prefix(error, "%s", origin);
    return FCFV_BAD_INPUT;
}

fcfv_status give_materials(const MaterialSettings *settings, const Mesh *mesh, fcfv_scheme scheme,
                           FlowData *data, fcfv_error *error) {
    const Materials *asked = &settings->asked;
    Materials *own = &data->materials;
    if (has_materials(settings) && !scheme_of(scheme)->has_materials)
        return refuse_scheme(settings, scheme, error);
    *own = *asked;
    if (asked->zones == 0)
        return FCFV_OK;
    own->zone = NEW(&data->pool, Porous, asked->zones);
    own->zone_of_cell = NEW(&data->pool, int, mesh->cells);
    TRY(pool_check(&data->pool, error));
    memcpy(own->zone, asked->zone, (size_t)asked->zones * sizeof(Porous));
    memcpy(own->zone_of_cell, asked->zone_of_cell, (size_t)mesh->cells * sizeof(int));
    return FCFV_OK;
}

fcfv_status complete_materials(const MaterialSettings *settings, const Scales *scales,
                               FlowData *data, fcfv_error *error) {
    const fcfv_status status = tabulate_viscosity(scales, data, error);
    if (status == FCFV_BAD_INPUT && *settings->origin)
        error_prefix(error, "%s", settings->origin);
    return status;
}
