/* The scalars in a restart file. Each is a field of its own name, on the faces and on the cells. */
#include "results/restart_view.h"
#include "system/scalars.h"

void list_scalars(const System *system, Restart *restart) {
    for (int s = 0; s < system->on.data->scalars; s++)
        for (int site = 0; site < SITES; site++)
            restart_add(restart, system->on.data->scalar[s].name, place_of(site), 1,
                        system_scalar_mode_count(system, site));
}

static const RestartEntry *scalar_on(const System *system, const Restart *restart, int scalar,
                                     Site site) {
    const RestartEntry *entry =
        restart_find(restart, system->on.data->scalar[scalar].name, place_of(site));
    return entry && entry->components == 1 ? entry : NULL;
}

static double *modes_at(const RestartPoints *points, const RestartEntry *entry, int point) {
    return points->value + (size_t)point * points->values + entry->first;
}

void pack_scalars(const System *system, Site site, const Restart *restart) {
    const RestartPoints *points = points_on(restart, site);
    for (int s = 0; s < system->on.data->scalars; s++) {
        const RestartEntry *entry = scalar_on(system, restart, s, site);
        for (int i = 0; i < points->count; i++)
            system_scalar_modes(system, s, site, i, modes_at(points, entry, i));
    }
}

typedef struct {
    System *system;
    const View *view;
    const Restart *restart;
    bool same_mesh;
    Site site;
    Cloud cloud;
    double *mean; /* its values */
} Unpacking;

/* Modes belong to the shape of their face or cell, so only means go to another mesh. */
static void unpack_scalar(Unpacking *from, int scalar, const RestartEntry *entry) {
    const RestartPoints *points = points_on(from->restart, from->site);
    double reach = 0;
    for (int i = 0; i < points->count; i++)
        from->mean[i] = *modes_at(points, entry, i);
    for (int i = 0; i < site_count(from->view->mesh, from->site); i++) {
        Vector x;
        double mean[CLOUD_MOST_VALUES];
        site_position(from->view, &from->restart->domain, from->site, i, x);
        const int match = from->same_mesh ? cloud_find(&from->cloud, x) : -1;
        if (match < 0)
            cloud_sample(&from->cloud, x, &reach, mean);
        system_set_scalar_modes(from->system, scalar, from->site, i,
                                match < 0 ? mean : modes_at(points, entry, match),
                                match < 0 ? 1 : entry->modes);
    }
}

static fcfv_status unpack_site(Unpacking *from, Pool *pool, fcfv_error *error) {
    const RestartPoints *points = points_on(from->restart, from->site);
    for (int s = 0; s < from->system->on.data->scalars; s++) {
        const RestartEntry *entry = scalar_on(from->system, from->restart, s, from->site);
        if (!entry || points->count == 0)
            continue;
        if (!from->mean) {
            from->mean = NEW(pool, double, points->count);
            TRY(cloud_of_points(&from->restart->domain, points, 1, from->mean, pool, &from->cloud,
                                error));
        }
        unpack_scalar(from, s, entry);
    }
    return FCFV_OK;
}

fcfv_status unpack_scalars(System *system, const View *view, const Restart *restart, bool same_mesh,
                           Monitor *monitor, fcfv_error *error) {
    for (int site = 0; site < SITES; site++) {
        Pool scratch = {0};
        Unpacking from = {system, view, restart, same_mesh, .site = site};
        const fcfv_status status = unpack_site(&from, &scratch, error);
        pool_free(&scratch);
        TRY(status);
    }
    system_carry(system, system->x);
    for (int s = 0; s < system->on.data->scalars; s++)
        if (!scalar_on(system, restart, s, ON_CELLS))
            monitor_say(monitor, FCFV_EVENT_NOTE,
                        "the restart file has no scalar '%s', so that starts afresh",
                        system->on.data->scalar[s].name);
    return FCFV_OK;
}
