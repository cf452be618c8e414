/* Between a solver and a restart file. Values find their faces and cells by position alone. */
#include "formats/restart.h"

#include <string.h>

#include "results/cloud.h"
#include "results/results.h"
#include "system/snapshot.h"

/* How far two meshes of one domain may differ, since a coarse one cuts the corners of curves: as
 * shares of the extent along each axis, and of the volume. */
static const double SHIFT_ALLOWED = 0.05, VOLUME_ALLOWED = 0.15;
/* A boundary face's point lies this share of the way to its cell's centroid, which tells the two
 * sides of a baffle apart. */
static const double INSET = 1.0 / 64;
/* Positions match within this many steps of the file's grid. */
enum { SLACK = 2 };
/* Fewer points are not worth waking the threads for. */
enum { THREADED_POINTS = 100000 };

/* The file's view of a mesh. */
typedef struct {
    const Mesh *mesh;
    int stored[3]; /* the mesh's component for each of the file's */
    Domain domain;
} View;

static void to_file(const View *view, const Vector stored, Vector x) {
    for (int i = 0; i < 3; i++)
        x[i] = i < view->mesh->dimension ? stored[view->stored[i]] : 0;
}

static View view_of(const Mesh *mesh) {
    View view = {.mesh = mesh};
    Domain *domain = &view.domain;
    for (int axis = 0, count = 0; axis < 3; axis++)
        for (int i = 0; i < mesh->dimension; i++)
            if (mesh->axes[i] == axis) {
                view.stored[count++] = i;
                domain->axes |= 1U << axis;
            }
    Vector moment = {0};
    for (int c = 0; c < mesh->cells; c++) {
        domain->volume += mesh->cell_volume[c];
        add_scaled(moment, mesh->cell_volume[c], mesh->cell_centre[c]);
    }
    set_scaled(moment, 1 / domain->volume, moment);
    to_file(&view, moment, domain->centroid);
    to_file(&view, mesh->lower, domain->lower);
    to_file(&view, mesh->upper, domain->upper);
    return view;
}

/* Measured from the lower corner of `domain`. */
static void site_position(const View *view, const Domain *domain, Site site, int i, Vector x) {
    const Mesh *mesh = view->mesh;
    to_file(view, site == ON_FACES ? mesh->face_centre[i] : mesh->cell_centre[i], x);
    if (site == ON_FACES && mesh_on_boundary(mesh, i)) {
        Vector inward;
        to_file(view, mesh->cell_centre[mesh->face_cell[i][0]], inward);
        subtract(inward, x, inward);
        add_scaled(x, INSET, inward);
    }
    subtract(x, domain->lower, x);
}

static double grid_step(const Domain *domain, int axis) {
    return (domain->upper[axis] - domain->lower[axis]) / UINT32_MAX;
}

/* The mesh's component for one of a field's in the file. */
static int stored_component(const View *view, const RestartField *field, int component) {
    return field->components > 1 ? view->stored[component] : 0;
}

static const RestartPoints *points_on(const Restart *restart, Site site) {
    return site == ON_FACES ? &restart->faces : &restart->cells;
}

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

static void pack_field(const System *system, const View *view, Quantity quantity,
                       const Restart *restart) {
    const RestartField *field = restart_field(restart, quantity_name(quantity));
    const RestartPoints *points = points_on(restart, field->on_cells ? ON_CELLS : ON_FACES);
#pragma omp parallel for schedule(static) if (points->count > THREADED_POINTS)
    for (int i = 0; i < points->count; i++) {
        Vector mean;
        system_mean(system, quantity, i, restart->pressure_level, mean);
        for (int a = 0; a < field->components; a++)
            points->value[(size_t)i * points->values + field->first + a] =
                mean[stored_component(view, field, a)];
    }
}

fcfv_status save_restart(const System *system, const char *path, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    const View view = view_of(mesh);
    Restart restart = {.domain = view.domain,
                       .solved_viscosity = system->solved_viscosity,
                       .pressure_level = system->on.data->piece[0].pressure,
                       .faces.count = mesh->faces,
                       .cells.count = system->layout.node[ON_CELLS] ? mesh->cells : 0};
    Pool scratch = {0};
    fcfv_status status = restart_allocate(&restart, &scratch, error);
    if (status == FCFV_OK) {
        for (int site = 0; site < SITES; site++)
            pack_positions(&view, site, points_on(&restart, site));
        for (int q = 0; q < QUANTITIES; q++)
            pack_field(system, &view, q, &restart);
        status = restart_write(&restart, path, error);
    }
    pool_free(&scratch);
    return status;
}

static const char *space_name(const Domain *domain) {
    static const char *const NAMES[] = {
        [3] = "2D in x and y", [5] = "2D in x and z", [6] = "2D in y and z", [7] = "3D"};
    return NAMES[domain->axes];
}

static fcfv_status compare_domains(const View *view, const Domain *file, fcfv_error *error) {
    static const char REFUSAL[] = "the restart file is of another domain";
    static const char ADVICE[] = "check the mesh and its scale, or solve without the file";
    const Domain *own = &view->domain;
    if (file->axes != own->axes)
        return FAIL(error, FCFV_BAD_INPUT, "%s: it is %s, and the mesh is %s; %s", REFUSAL,
                    space_name(file), space_name(own), ADVICE);
    for (int i = 0; i < view->mesh->dimension; i++) {
        const double allowed = SHIFT_ALLOWED * (own->upper[i] - own->lower[i]);
        const char axis = "xyz"[view->mesh->axes[view->stored[i]]];
        if (fabs(file->lower[i] - own->lower[i]) > allowed ||
            fabs(file->upper[i] - own->upper[i]) > allowed)
            return FAIL(error, FCFV_BAD_INPUT,
                        "%s: its %c runs from %g to %g, and the mesh's from %g to %g; %s", REFUSAL,
                        axis, file->lower[i], file->upper[i], own->lower[i], own->upper[i], ADVICE);
        if (fabs(file->centroid[i] - own->centroid[i]) > allowed)
            return FAIL(error, FCFV_BAD_INPUT,
                        "%s: its centroid is at %c = %g, and the mesh's at %g; %s", REFUSAL, axis,
                        file->centroid[i], own->centroid[i], ADVICE);
    }
    if (fabs(file->volume - own->volume) > VOLUME_ALLOWED * fmax(file->volume, own->volume))
        return FAIL(error, FCFV_BAD_INPUT, "%s: its %s is %g, and the mesh's is %g; %s", REFUSAL,
                    view->mesh->dimension == 2 ? "area" : "volume", file->volume, own->volume,
                    ADVICE);
    return FCFV_OK;
}

/* Takes the values of one set of the file's points to the faces or the cells of the mesh. */
typedef struct {
    const View *view;
    const Domain *domain; /* the file's */
    const RestartPoints *points;
    Site site;
    const RestartField *field[QUANTITIES]; /* NULL for one that goes another way */
    const Snapshot *snapshot;
} Transfer;

static void point_position(const Transfer *transfer, int point, Vector x) {
    const int d = transfer->view->mesh->dimension;
    for (int a = 0; a < 3; a++)
        x[a] = a < d ? transfer->points->position[(size_t)point * d + a] *
                           grid_step(transfer->domain, a)
                     : 0;
}

static double resolution(const Domain *domain) {
    return SLACK * distance(domain->lower, domain->upper) / UINT32_MAX;
}

static void store(const Transfer *transfer, int i, const double *value) {
    for (int q = 0; q < QUANTITIES; q++) {
        const RestartField *field = transfer->field[q];
        double *mean = snapshot_at(transfer->snapshot, q, transfer->site, i);
        for (int a = 0; field && a < field->components; a++)
            mean[stored_component(transfer->view, field, a)] = value[field->first + a];
    }
}

/* The usual case needs no search: the same mesh, numbered the same way. */
static bool copy_in_order(const Transfer *transfer) {
    const RestartPoints *points = transfer->points;
    if (points->count != site_count(transfer->view->mesh, transfer->site))
        return false;
    const double tolerance = resolution(transfer->domain);
    for (int i = 0; i < points->count; i++) {
        Vector own, stored;
        site_position(transfer->view, transfer->domain, transfer->site, i, own);
        point_position(transfer, i, stored);
        if (distance(own, stored) > tolerance)
            return false;
        store(transfer, i, points->value + (size_t)i * points->values);
    }
    return true;
}

static fcfv_status make_cloud(const Transfer *transfer, Pool *pool, Cloud *cloud,
                              fcfv_error *error) {
    const RestartPoints *points = transfer->points;
    *cloud = (Cloud){.dimension = transfer->view->mesh->dimension,
                     .count = points->count,
                     .values = points->values,
                     .position = NEW(pool, Vector, points->count),
                     .value = points->value,
                     .resolution = resolution(transfer->domain)};
    TRY(pool_check(pool, error));
    subtract(transfer->domain->upper, transfer->domain->lower, cloud->bounds.upper);
    for (int i = 0; i < points->count; i++)
        point_position(transfer, i, cloud->position[i]);
    return cloud_index(cloud, pool, error);
}

/* Returns whether every value was found in the file as it is. */
static bool sample_cloud(const Transfer *transfer, const Cloud *cloud) {
    const int count = site_count(transfer->view->mesh, transfer->site);
    bool exact = true;
    double reach = 0;
#pragma omp parallel for schedule(dynamic, 1024) firstprivate(reach) reduction(&& : exact)
    for (int i = 0; i < count; i++) {
        Vector x;
        double value[CLOUD_MOST_VALUES];
        site_position(transfer->view, transfer->domain, transfer->site, i, x);
        exact = cloud_sample(cloud, x, &reach, value) && exact;
        store(transfer, i, value);
    }
    return exact;
}

static fcfv_status transfer_values(const Transfer *transfer, bool *exact, fcfv_error *error) {
    *exact = copy_in_order(transfer);
    if (*exact)
        return FCFV_OK;
    Pool scratch = {0};
    Cloud cloud;
    const fcfv_status status = make_cloud(transfer, &scratch, &cloud, error);
    if (status == FCFV_OK)
        *exact = sample_cloud(transfer, &cloud);
    pool_free(&scratch);
    return status;
}

/* Picks the fields that go from the transfer's points to its site, and tells if there are any. */
static bool choose_fields(const System *system, const Restart *restart, Transfer *transfer) {
    bool any = false;
    for (int q = 0; q < QUANTITIES; q++) {
        const RestartField *field = restart_field(restart, quantity_name(q));
        const bool goes = system->layout.unknowns.field[q].site == transfer->site && field &&
                          field->on_cells == (transfer->points == &restart->cells);
        transfer->field[q] = goes ? field : NULL;
        any |= goes;
    }
    return any;
}

static fcfv_status take_guess(System *system, const char *path, Monitor *monitor, Pool *pool,
                              fcfv_error *error) {
    const View view = view_of(system->on.mesh);
    Restart restart;
    Snapshot snapshot;
    TRY(restart_read(path, pool, &restart, error));
    TRY(compare_domains(&view, &restart.domain, error));
    TRY(snapshot_allocate(view.mesh, NULL, pool, &snapshot, error));
    bool exact[SITES][SITES] = {{false}};
    for (int from = 0; from < SITES; from++) {
        for (int to = 0; to < SITES; to++) {
            Transfer transfer = {&view, &restart.domain, points_on(&restart, from), to,
                                 .snapshot = &snapshot};
            if (choose_fields(system, &restart, &transfer))
                TRY(transfer_values(&transfer, &exact[from][to], error));
        }
    }
    /* An interpolated flow is no solution, so continuation may not rely on it. */
    const bool same_mesh = exact[ON_FACES][ON_FACES];
    snapshot.solved_viscosity = same_mesh ? restart.solved_viscosity : 0;
    snapshot.pressure_level = restart.pressure_level;
    snapshot_restore(&snapshot, system);
    if (!same_mesh)
        monitor_say(monitor, FCFV_EVENT_NOTE,
                    "the restart file is of another mesh, with %d faces; its flow is interpolated",
                    restart.faces.count);
    return FCFV_OK;
}

fcfv_status load_restart(System *system, const char *path, Monitor *monitor, fcfv_error *error) {
    Pool scratch = {0};
    const fcfv_status status = take_guess(system, path, monitor, &scratch, error);
    pool_free(&scratch);
    if (status != FCFV_OK)
        error_prefix(error, "%s", path);
    return status;
}
