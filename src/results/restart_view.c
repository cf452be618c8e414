#include "results/restart_view.h"

#include "base/format.h"

/* How far two meshes of one domain may differ, since a coarse one cuts the corners of curves: as
 * shares of the extent along each axis, and of the volume. */
static const double SHIFT_ALLOWED = 0.05, VOLUME_ALLOWED = 0.15;
/* A boundary face's point lies this share of the way to its cell's centroid, which tells the two
 * sides of a baffle apart. */
static const double INSET = 1.0 / 64;

/* Positions match within this many steps of the file's grid. */
enum { SLACK = 2 };

static void to_file(const View *view, const Vector stored, Vector x) {
    for (int i = 0; i < 3; i++)
        x[i] = i < view->mesh->dimension ? stored[view->stored[i]] : 0;
}

View view_of(const Mesh *mesh) {
    View view = {.mesh = mesh, .stored[2] = 2};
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

void site_position(const View *view, const Domain *domain, Site site, int i, Vector x) {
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

void point_position(const Domain *domain, const RestartPoints *points, int point, Vector x) {
    const int d = domain_dimension(domain);
    for (int a = 0; a < 3; a++)
        x[a] = a < d ? points->position[(size_t)point * d + a] * grid_step(domain, a) : 0;
}

double domain_resolution(const Domain *domain) {
    return SLACK * distance(domain->lower, domain->upper) / UINT32_MAX;
}

fcfv_status cloud_of_points(const Domain *domain, const RestartPoints *points, int values,
                            const double *value, Pool *pool, Cloud *cloud, fcfv_error *error) {
    *cloud = (Cloud){.dimension = domain_dimension(domain),
                     .count = points->count,
                     .values = values,
                     .position = NEW(pool, Vector, points->count),
                     .value = value,
                     .resolution = domain_resolution(domain)};
    TRY(pool_check(pool, error));
    subtract(domain->upper, domain->lower, cloud->bounds.upper);
    for (int i = 0; i < points->count; i++)
        point_position(domain, points, i, cloud->position[i]);
    return cloud_index(cloud, pool, error);
}

static const char *space_name(const Domain *domain) {
    static const char *const NAMES[] = {
        [3] = "2D in x and y", [5] = "2D in x and z", [6] = "2D in y and z", [7] = "3D"};
    return NAMES[domain->axes];
}

fcfv_status compare_domains(const View *view, const Domain *file, fcfv_error *error) {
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
                    mesh_components(view->mesh) == 2 ? "area" : "volume", file->volume, own->volume,
                    ADVICE);
    return FCFV_OK;
}

Portion portion_of(const Attachment *attachment, size_t first) {
    Portion portion = {.count = (int)MIN(attachment->count - first, RESTART_MOST_NUMBERS)};
    format_text(portion.name, sizeof portion.name, first ? "%s_%zu" : "%s", attachment->name,
                first / RESTART_MOST_NUMBERS);
    return portion;
}
