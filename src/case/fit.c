/* The checks of a case that need its mesh. */
#include <limits.h>
#include <string.h>

#include "base/numeric.h"
#include "case/partners.h"
#include "case/values.h"

/* In 2D, two numbers lie along the axes of the mesh's plane, and the third is `across`. */
static fcfv_status fit_list(List *list, const fcfv_mesh_info *mesh, double across,
                            fcfv_error *error) {
    if (mesh->dimension == 3)
        return list->count == 2 ? REFUSE(list->entry, error, "a 3D mesh needs three numbers")
                                : FCFV_OK;
    const double first = list->item[0], second = list->item[1];
    if (list->count == 2) {
        list->item[MIN(mesh->axes[0], mesh->axes[1])] = first;
        list->item[MAX(mesh->axes[0], mesh->axes[1])] = second;
    }
    list->item[mesh->axes[2]] = across;
    return FCFV_OK;
}

static fcfv_status fit_point(List *point, const fcfv_mesh_info *mesh, fcfv_error *error) {
    const int normal = mesh->axes[2];
    return fit_list(point, mesh, (mesh->lower[normal] + mesh->upper[normal]) / 2, error);
}

static fcfv_status check_in_plane(const Case *spec, const Field *field, const fcfv_mesh_info *mesh,
                                  fcfv_error *error) {
    const int normal = mesh->axes[2];
    const Expression *across = field->component[normal];
    if (mesh->dimension == 3 || spec->mesh.axis >= 0 || !across ||
        (!across->parser && across->value == 0))
        return FCFV_OK;
    return REFUSE(across->entry, error,
                  "the mesh is 2D, in the %s plane, so nothing can point along %c",
                  (const char *[]){"yz", "xz", "xy"}[normal], 'x' + normal);
}

static fcfv_status refuse_outside(const Entry *entry, const char *what, const Section *section,
                                  const fcfv_mesh_info *mesh, fcfv_error *error) {
    const double *lower = mesh->lower, *upper = mesh->upper;
    return REFUSE(entry, error,
                  "%s '%.200s' is outside the mesh, whose bounding box is from (%g, %g, %g) to "
                  "(%g, %g, %g); move it into the fluid",
                  what, section->name, lower[0], lower[1], lower[2], upper[0], upper[1], upper[2]);
}

void line_point(const Line *line, int index, double x[3]) {
    const double share = (double)index / (line->points - 1);
    for (int i = 0; i < 3; i++) {
        const double from = line->from.item[i], to = line->to.item[i];
        x[i] = index == line->points - 1 ? to : from + share * (to - from);
    }
}

/* A line may cross a body or leave the mesh, but some of it must be in the fluid. */
static fcfv_status fit_line(Line *line, const fcfv_mesh *mesh, const fcfv_mesh_info *info,
                            fcfv_error *error) {
    TRY(fit_point(&line->from, info, error));
    TRY(fit_point(&line->to, info, error));
    for (int p = 0; p < line->points; p++) {
        Vector x;
        line_point(line, p, x);
        if (fcfv_mesh_locate(mesh, x) >= 0)
            return FCFV_OK;
    }
    return refuse_outside(line->from.entry, "every point of line", line->section, info, error);
}

static fcfv_status fit_reference(Reference *reference, const fcfv_mesh_info *mesh, int axis,
                                 fcfv_error *error) {
    List *direction = &reference->direction;
    TRY(fit_point(&reference->centre, mesh, error));
    TRY(fit_list(direction, mesh, 0, error));
    if (direction->count == 0)
        direction->item[axis >= 0 ? axis : MIN(mesh->axes[0], mesh->axes[1])] = 1;
    const double length = norm(direction->item);
    if (!isnormal(length))
        return REFUSE(direction->entry, error, "a direction needs a length that is not zero");
    set_scaled(direction->item, 1 / length, direction->item);
    return FCFV_OK;
}

bool gathers_patches(const fcfv_mesh *mesh, int boundary) {
    return strcmp(fcfv_mesh_boundary(mesh, boundary).patch_type, FCFV_PATCH_GROUP) == 0;
}

static fcfv_status check_degree(const Case *spec, const fcfv_mesh_info *info, fcfv_error *error) {
    enum { MOST_IN_3D = 3 };
    if (info->dimension == 3 && spec->degree > MOST_IN_3D &&
        fcfv_scheme_uses(spec->problem.scheme, "degree"))
        return FAIL(error, FCFV_BAD_INPUT, "%s: degree is %d, but in 3D it must be from 1 to %d",
                    ini_find(spec->model_section, "degree")->origin, spec->degree, MOST_IN_3D);
    return FCFV_OK;
}

fcfv_status case_fit(Case *spec, const fcfv_mesh *mesh, fcfv_error *error) {
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    TRY(check_degree(spec, &info, error));
    TRY(check_in_plane(spec, &spec->body_force, &info, error));
    TRY(check_in_plane(spec, &spec->exact_velocity, &info, error));
    TRY(check_in_plane(spec, &spec->time.initial, &info, error));
    for (int b = 0; b < spec->boundary_count; b++) {
        Boundary *boundary = &spec->boundaries[b];
        TRY(check_in_plane(spec, &boundary->vector, &info, error));
        boundary->names_patch_group =
            gathers_patches(mesh, fcfv_mesh_find_boundary(mesh, boundary->section->name));
    }
    for (Probe *probe = spec->probes; probe < spec->probes + spec->probe_count; probe++) {
        TRY(fit_point(&probe->at, &info, error));
        if (fcfv_mesh_locate(mesh, probe->at.item) < 0)
            return refuse_outside(probe->at.entry, "probe", probe->section, &info, error);
    }
    for (int s = 0; s < spec->scalar_count; s++)
        if (spec->scalars[s].buoyancy.count == 2)
            TRY(fit_list(&spec->scalars[s].buoyancy, &info, 0, error));
    for (int l = 0; l < spec->line_count; l++)
        TRY(fit_line(&spec->lines[l], mesh, &info, error));
    return fit_reference(&spec->reference, &info, spec->mesh.axis, error);
}

fcfv_status case_revolve(const Case *spec, fcfv_mesh **mesh, fcfv_error *error) {
    if (spec->mesh.axis == fcfv_mesh_axis(*mesh))
        return FCFV_OK;
    fcfv_mesh *revolved;
    const fcfv_status status = fcfv_mesh_revolve(*mesh, spec->mesh.axis, &revolved, error);
    if (status == FCFV_BAD_INPUT)
        value_blame(ini_find(spec->model_section, "axis"), error);
    TRY(status);
    fcfv_mesh_free(*mesh);
    *mesh = revolved;
    return FCFV_OK;
}

static bool is_baffle(const Boundary *boundary, const fcfv_mesh *mesh) {
    const int b = fcfv_mesh_find_boundary(mesh, boundary->section->name);
    return !boundary->section->is_default && fcfv_mesh_outer_faces(mesh, b) == 0 &&
           fcfv_mesh_boundary(mesh, b).interior;
}

fcfv_status case_cut_baffles(Case *spec, fcfv_mesh **mesh, fcfv_error *error) {
    const char **names = NEW(&spec->pool, const char *, spec->boundary_count);
    TRY(pool_check(&spec->pool, error));
    int count = 0;
    for (int b = 0; b < spec->boundary_count; b++)
        if (is_baffle(&spec->boundaries[b], *mesh))
            names[count++] = spec->boundaries[b].section->name;
    if (count == 0)
        return FCFV_OK;
    fcfv_mesh *cut;
    TRY(fcfv_mesh_cut(*mesh, names, count, &cut, error));
    fcfv_mesh_free(*mesh);
    *mesh = cut;
    return FCFV_OK;
}

/* A patch group holds a patch whole or not at all, so one face tells. */
static bool gathers(const fcfv_mesh *mesh, int group, int patch) {
    const int *corners = fcfv_mesh_face(mesh, patch, 0).corner;
    for (int f = 0; f < fcfv_mesh_outer_faces(mesh, group); f++)
        if (fcfv_mesh_face(mesh, group, f).corner == corners)
            return true;
    return false;
}

const Boundary *case_boundary(const Case *spec, const fcfv_mesh *mesh, int boundary) {
    const Boundary *fallback = NULL, *gatherer = NULL;
    int fewest = INT_MAX;
    for (int b = 0; b < spec->boundary_count; b++) {
        const Boundary *candidate = &spec->boundaries[b];
        const int named = fcfv_mesh_find_boundary(mesh, candidate->section->name);
        if (candidate->section->is_default) {
            fallback = candidate;
        } else if (named == boundary) {
            return candidate;
        } else if (candidate->names_patch_group && fcfv_mesh_outer_faces(mesh, named) < fewest &&
                   gathers(mesh, named, boundary)) {
            gatherer = candidate;
            fewest = fcfv_mesh_outer_faces(mesh, named);
        }
    }
    if (gathers_patches(mesh, boundary))
        return NULL;
    const Boundary *paired = paired_by_file(spec, mesh, boundary);
    return gatherer ? gatherer : paired ? paired : fallback;
}
