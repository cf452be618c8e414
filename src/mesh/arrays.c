/* A mesh from the caller's own arrays. */
#include "mesh/draft.h"

static fcfv_status check_array(int count, bool present, const char *things, const char *arrays,
                               fcfv_error *error) {
    if (count < 0)
        return FAIL(error, FCFV_BAD_INPUT, "the number of %s is negative: %d", things, count);
    if (count > 0 && !present)
        return FAIL(error, FCFV_BAD_INPUT, "there are %d %s, so %s must not be NULL", count, things,
                    arrays);
    return FCFV_OK;
}

static fcfv_status check_start(const int *start, int count, const char *name, fcfv_error *error) {
    for (int i = 0; i < count; i++)
        if (start[i] < 0 || start[i + 1] < start[i])
            return FAIL(error, FCFV_BAD_INPUT,
                        "%s[%d] is %d and the next %d; they must not be negative or fall", name, i,
                        start[i], start[i + 1]);
    return FCFV_OK;
}

static fcfv_status check_arrays(const fcfv_mesh_arrays *a, fcfv_error *error) {
    if (a->cells > MAX_CELLS || a->points > MAX_POINTS)
        return FAIL(error, FCFV_BAD_INPUT, "%d cells and %d points pass the limit of %d and %d",
                    a->cells, a->points, MAX_CELLS, MAX_POINTS);
    TRY(check_array(a->points, a->coordinates, "points", "coordinates", error));
    TRY(check_array(a->cells, a->cell_type && a->cell_start && a->cell_points, "cells",
                    "cell_type, cell_start and cell_points", error));
    TRY(check_array(a->faces, a->face_start && a->face_points && a->face_boundary, "faces",
                    "face_start, face_points and face_boundary", error));
    TRY(check_array(a->boundaries, a->names, "boundaries", "names", error));
    TRY(check_start(a->cell_start, a->cells, "cell_start", error));
    return check_start(a->face_start, a->faces, "face_start", error);
}

static fcfv_status add_cell(const fcfv_mesh_arrays *a, int c, Draft *draft, fcfv_error *error) {
    const fcfv_status status =
        a->cell_type[c] == FCFV_POLYHEDRON
            ? FAIL(error, FCFV_BAD_INPUT, "polyhedra can only be read from files")
            : draft_add_cell(draft, a->cell_type[c], a->cell_points + a->cell_start[c],
                             a->cell_start[c + 1] - a->cell_start[c], error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "cell %d", c);
    return status;
}

static fcfv_status add_boundary(const char *name, int boundary, Draft *draft, fcfv_error *error) {
    if (!name || !*name)
        return FAIL(error, FCFV_BAD_INPUT, "boundary %d has no name", boundary);
    int group;
    TRY(draft_add_group(draft, name, "", &group, error));
    if (group != boundary)
        return FAIL(error, FCFV_BAD_INPUT, "boundaries %d and %d are both named \"%s\"", group,
                    boundary, name);
    return FCFV_OK;
}

static fcfv_status fill_draft(const fcfv_mesh_arrays *a, Draft *draft, fcfv_error *error) {
    TRY(check_arrays(a, error));
    for (int p = 0; p < a->points; p++)
        TRY(draft_add_point(draft, a->coordinates + 3 * p, error));
    for (int c = 0; c < a->cells; c++)
        TRY(add_cell(a, c, draft, error));
    for (int b = 0; b < a->boundaries; b++)
        TRY(add_boundary(a->names[b], b, draft, error));
    for (int f = 0; f < a->faces; f++)
        TRY(draft_mark_face(draft, a->face_boundary[f], a->face_points + a->face_start[f],
                            a->face_start[f + 1] - a->face_start[f], error));
    return FCFV_OK;
}

fcfv_status fcfv_mesh_from_arrays(const fcfv_mesh_arrays *arrays, fcfv_mesh **mesh,
                                  fcfv_error *error) {
    *mesh = NULL;
    Draft draft = {0};
    fcfv_status status = fill_draft(arrays, &draft, error);
    if (status == FCFV_OK)
        status = mesh_build(&draft, 1, mesh, error);
    draft_free(&draft);
    return status;
}
