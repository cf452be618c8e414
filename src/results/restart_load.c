/* From a restart file to a system. Values find their faces and cells by position alone. */
#include <string.h>

#include "results/restart_view.h"
#include "system/snapshot.h"

/* Takes the values of one set of the file's points to the faces or the cells of the mesh. */
typedef struct {
    const View *view;
    const Domain *domain; /* the file's */
    const RestartPoints *points;
    Site site;
    bool same_site;                             /* the points are of that site too */
    const RestartEntry *field[FLOW_QUANTITIES]; /* NULL for one that goes another way */
    const Snapshot *snapshot;
} Transfer;

static const double *values_at(const RestartPoints *points, int point) {
    return points->value + (size_t)point * points->values;
}

/* Up to that many modes of one field. */
static void store(const Transfer *transfer, Quantity quantity, int i, const double *value,
                  int modes) {
    const RestartEntry *field = transfer->field[quantity];
    const Snapshot *snapshot = transfer->snapshot;
    double *own = snapshot_at(snapshot, quantity, transfer->site, i);
    for (int mode = 0; mode < MIN(modes, snapshot->modes[quantity][transfer->site]); mode++)
        for (int a = 0; a < field->components; a++)
            own[mode * snapshot->components[quantity] +
                stored_component(transfer->view, field, a)] = *value++;
}

/* Finds the file's point for each face or cell, if all have one. With no cloud it tries the usual
 * case, which needs no search: the same mesh, numbered the same way. */
static bool match_points(const Transfer *transfer, const Cloud *cloud, int *match) {
    const int count = site_count(transfer->view->mesh, transfer->site);
    const double tolerance = domain_resolution(transfer->domain);
    if (!transfer->same_site || transfer->points->count != count)
        return false;
    for (int i = 0; i < count; i++) {
        Vector own, stored;
        site_position(transfer->view, transfer->domain, transfer->site, i, own);
        point_position(transfer->domain, transfer->points, i, stored);
        match[i] = distance(own, stored) <= tolerance ? i : cloud ? cloud_find(cloud, own) : -1;
        if (match[i] < 0)
            return false;
    }
    return true;
}

static void copy_modes(const Transfer *transfer, const int *match) {
    for (int q = 0; q < FLOW_QUANTITIES; q++) {
        const RestartEntry *field = transfer->field[q];
        for (int i = 0; field && i < transfer->points->count; i++)
            store(transfer, q, i, values_at(transfer->points, match[i]) + field->first,
                  field->modes);
    }
}

/* Of the means of the transfer's fields, one after the other. */
static fcfv_status make_cloud(const Transfer *transfer, Pool *pool, Cloud *cloud,
                              fcfv_error *error) {
    const RestartPoints *points = transfer->points;
    int values = 0;
    for (int q = 0; q < FLOW_QUANTITIES; q++)
        values += transfer->field[q] ? transfer->field[q]->components : 0;
    double *mean = NEW(pool, double, (size_t)points->count *values);
    TRY(cloud_of_points(transfer->domain, points, values, mean, pool, cloud, error));
    for (int i = 0; i < points->count; i++) {
        for (int q = 0; q < FLOW_QUANTITIES; q++)
            for (int a = 0; transfer->field[q] && a < transfer->field[q]->components; a++)
                *mean++ = values_at(points, i)[transfer->field[q]->first + a];
    }
    return FCFV_OK;
}

static void interpolate_means(const Transfer *transfer, const Cloud *cloud) {
    const int count = site_count(transfer->view->mesh, transfer->site);
    double reach = 0;
#pragma omp parallel for schedule(dynamic, 1024) firstprivate(reach)
    for (int i = 0; i < count; i++) {
        Vector x;
        double value[CLOUD_MOST_VALUES];
        site_position(transfer->view, transfer->domain, transfer->site, i, x);
        cloud_sample(cloud, x, &reach, value);
        for (int q = 0, first = 0; q < FLOW_QUANTITIES; q++) {
            if (!transfer->field[q])
                continue;
            store(transfer, q, i, value + first, 1);
            first += transfer->field[q]->components;
        }
    }
}

/* Modes belong to the shape of their face or cell, so only means go to other points. */
static fcfv_status transfer_values(const Transfer *transfer, Pool *pool, bool *exact,
                                   fcfv_error *error) {
    int *match = NEW(pool, int, transfer->points->count);
    TRY(pool_check(pool, error));
    Cloud cloud;
    *exact = match_points(transfer, NULL, match);
    if (!*exact) {
        TRY(make_cloud(transfer, pool, &cloud, error));
        *exact = match_points(transfer, &cloud, match);
    }
    if (*exact)
        copy_modes(transfer, match);
    else
        interpolate_means(transfer, &cloud);
    return FCFV_OK;
}

/* Picks the fields that go from one site of the file to the transfer's, and tells if there are any.
 * A field changes its site only if it must. */
static bool choose_fields(const System *system, const Restart *restart, Site from,
                          Transfer *transfer) {
    bool any = false;
    for (int q = 0; q < FLOW_QUANTITIES; q++) {
        const bool wanted = modes_on(&system->layout.unknowns.field[q], transfer->site) > 0 &&
                            (transfer->same_site || !field_on(restart, q, transfer->site));
        transfer->field[q] = wanted ? field_on(restart, q, from) : NULL;
        any |= transfer->field[q] != NULL;
    }
    return any;
}

static int stored_degree(const Restart *restart) {
    const RestartEntry *degree = restart_find(restart, DEGREE_ARRAY, RESTART_ARRAY);
    return degree ? (int)fmin(fmax(restart->number[degree->first], 0), MOST_DEGREE) : 0;
}

static bool load_attachment(const Restart *restart, const Attachment *own) {
    for (size_t first = 0; first < own->count; first += RESTART_MOST_NUMBERS) {
        const Portion portion = portion_of(own, first);
        const RestartEntry *entry = restart_find(restart, portion.name, RESTART_ARRAY);
        if (!entry || entry->components != 1 || entry->modes != portion.count)
            return false;
        memcpy(own->value + first, restart->number + entry->first,
               (size_t)portion.count * sizeof(double));
    }
    return true;
}

/* A flow about an axis has one more component than its plane has axes. */
static fcfv_status compare_symmetry(const Mesh *mesh, const Restart *restart, fcfv_error *error) {
    const bool revolved = field_on(restart, QUANTITY_VELOCITY, ON_FACES)->components >
                          domain_dimension(&restart->domain);
    if (revolved == mesh->revolved)
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT,
                "the restart file's flow is %saxisymmetric, and this case's is%s; check axis in "
                "[model], or solve without the file",
                revolved ? "" : "not ", revolved ? " not" : "");
}

static fcfv_status take_guess(System *system, Attachment *attached, const char *path,
                              Monitor *monitor, Pool *pool, fcfv_error *error) {
    const View view = view_of(system->on.mesh);
    Restart restart;
    Snapshot snapshot;
    TRY(restart_read(path, pool, &restart, error));
    TRY(compare_symmetry(view.mesh, &restart, error));
    TRY(compare_domains(&view, &restart.domain, error));
    TRY(snapshot_allocate(view.mesh, &system->layout.unknowns, pool, &snapshot, error));
    bool exact[SITES][SITES] = {{false}};
    for (int from = 0; from < SITES; from++) {
        for (int to = 0; to < SITES; to++) {
            Transfer transfer = {&view, &restart.domain, points_on(&restart, from),
                                 to,    from == to,      .snapshot = &snapshot};
            if (!choose_fields(system, &restart, from, &transfer))
                continue;
            Pool scratch = {0};
            const fcfv_status status =
                transfer_values(&transfer, &scratch, &exact[from][to], error);
            pool_free(&scratch);
            TRY(status);
        }
    }
    /* An interpolated flow is no solution, so continuation may not rely on it. */
    const bool same_mesh = exact[ON_FACES][ON_FACES];
    snapshot.degree = same_mesh ? stored_degree(&restart) : 0;
    snapshot.solved_viscosity = same_mesh ? restart.solved_viscosity : 0;
    snapshot.pressure_level = restart.pressure_level;
    load_attachment(&restart, &(Attachment){DROPS_ARRAY, snapshot.drop,
                                            .count = (size_t)system->layout.meters});
    snapshot_restore(&snapshot, system);
    TRY(unpack_scalars(system, &view, &restart, same_mesh, monitor, error));
    for (Attachment *own = attached; own && own->name; own++)
        own->loaded = (same_mesh || !own->of_mesh) && load_attachment(&restart, own);
    if (!same_mesh)
        monitor_say(monitor, FCFV_EVENT_NOTE,
                    "the restart file is of another mesh, with %d faces; its flow is interpolated",
                    restart.faces.count);
    return FCFV_OK;
}

fcfv_status load_restart(System *system, Attachment *attached, const char *path, Monitor *monitor,
                         fcfv_error *error) {
    Pool scratch = {0};
    const fcfv_status status = take_guess(system, attached, path, monitor, &scratch, error);
    pool_free(&scratch);
    if (status != FCFV_OK)
        error_prefix(error, "%s", path);
    return status;
}
