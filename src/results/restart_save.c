/* From a system to a restart file. */
#include <string.h>

#include "results/restart_view.h"

/* Fewer points are not worth waking the threads for. */
enum { THREADED_POINTS = 100000 };

static void pack_positions(const View *view, Site site, const RestartPoints *points) {
    const int d = view->mesh->dimension;
#pragma omp parallel for schedule(static) if (points->count > THREADED_POINTS)
    for (int i = 0; i < points->count; i++) {
        Vector x;
        site_position(view, &view->domain, site, i, x);
        for (int a = 0; a < d; a++)
            points->position[(size_t)i * d + a] =
                (uint32_t)fmin(fmax(x[a] / grid_step(&view->domain, a) + 0.5, 0), UINT32_MAX);
    }
}

static void pack_field(const System *system, const View *view, Quantity quantity, Site site,
                       const Restart *restart) {
    const RestartEntry *field = field_on(restart, quantity, site);
    const RestartPoints *points = points_on(restart, site);
    if (!field)
        return;
#pragma omp parallel for schedule(static) if (points->count > THREADED_POINTS)
    for (int i = 0; i < points->count; i++) {
        double *next = points->value + (size_t)i * points->values + field->first;
        for (int mode = 0; mode < field->modes; mode++) {
            Vector value;
            if (mode == 0 && site == system->layout.unknowns.field[quantity].site)
                system_mean(system, quantity, i, restart->pressure_level, value);
            else
                system_mode(system, quantity, site, i, mode, value);
            for (int a = 0; a < field->components; a++)
                *next++ = value[stored_component(view, field, a)];
        }
    }
}

static void list_contents(const System *system, Restart *restart) {
    for (int q = 0; q < FLOW_QUANTITIES; q++) {
        const Unknown *field = &system->layout.unknowns.field[q];
        for (int site = 0; site < SITES; site++)
            if (modes_on(field, site) > 0)
                restart_add(restart, quantity_name(q), place_of(site), field->components,
                            modes_on(field, site));
    }
    list_scalars(system, restart);
    if (system->on.degree > 0)
        restart_add(restart, DEGREE_ARRAY, RESTART_ARRAY, 1, 1);
    if (system->layout.meters > 0)
        restart_add(restart, DROPS_ARRAY, RESTART_ARRAY, 1, system->layout.meters);
    restart->faces.count = system->on.mesh->faces;
    restart->cells.count = restart->cells.values > 0 ? system->on.mesh->cells : 0;
}

static fcfv_status list_attachments(const Attachment *attached, Restart *restart,
                                    fcfv_error *error) {
    for (const Attachment *own = attached; own && own->name; own++) {
        for (size_t first = 0; first < own->count; first += RESTART_MOST_NUMBERS) {
            if (restart->entries == RESTART_MOST_ENTRIES)
                return FAIL(error, FCFV_WRITE_FAILED,
                            "the history of the time steps is too large for a restart file");
            const Portion portion = portion_of(own, first);
            restart_add(restart, portion.name, RESTART_ARRAY, 1, portion.count);
        }
    }
    return FCFV_OK;
}

static void pack_attachments(const Attachment *attached, const Restart *restart) {
    for (const Attachment *own = attached; own && own->name; own++)
        memcpy(restart->number + restart_find(restart, own->name, RESTART_ARRAY)->first, own->value,
               own->count * sizeof(double));
}

fcfv_status save_restart(const System *system, const Attachment *attached, const char *path,
                         fcfv_error *error) {
    const View view = view_of(system->on.mesh);
    Restart restart = {.domain = view.domain,
                       .solved_viscosity = system->solved_viscosity,
                       .pressure_level = system->on.data->piece[0].pressure};
    list_contents(system, &restart);
    TRY(list_attachments(attached, &restart, error));
    Pool scratch = {0};
    fcfv_status status = restart_allocate(&restart, &scratch, error);
    if (status == FCFV_OK) {
        for (int site = 0; site < SITES; site++) {
            pack_positions(&view, site, points_on(&restart, site));
            for (int q = 0; q < FLOW_QUANTITIES; q++)
                pack_field(system, &view, q, site, &restart);
            pack_scalars(system, site, &restart);
        }
        const RestartEntry *degree = restart_find(&restart, DEGREE_ARRAY, RESTART_ARRAY);
        if (degree)
            restart.number[degree->first] = system->guess_degree;
        const RestartEntry *drops = restart_find(&restart, DROPS_ARRAY, RESTART_ARRAY);
        for (int m = 0; m < system->layout.meters; m++)
            restart.number[drops->first + m] =
                system->on.scales.pressure * system->x[first_drop(system) + m];
        pack_attachments(attached, &restart);
        status = restart_write(&restart, path, error);
    }
    pool_free(&scratch);
    return status;
}
