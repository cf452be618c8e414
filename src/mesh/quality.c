/* The worst cells and faces, by measures that do not depend on a cell's type. */
#include "mesh/geometry.h"

static void record(const Mesh *mesh, fcfv_extreme *extreme, double value, const Vector x) {
    if (value > extreme->worst) {
        extreme->worst = value;
        mesh_to_user(mesh, x, extreme->at);
    }
}

/* The cell's longest edge over its thickness, which is its volume over the area of its shadow on
 * its largest face, and so 1 for a square or cube and the ratio of the sides for a brick. */
static double aspect_ratio(const Mesh *mesh, int cell) {
    const int *face = mesh->cell_face + mesh->cell_start[cell];
    const int faces = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
    int largest = face[0];
    double longest = 0, shadow = 0;
    for (int k = 0; k < faces; k++) {
        if (mesh_drawn_area(mesh, face[k]) > mesh_drawn_area(mesh, largest))
            largest = face[k];
        const int *corner = mesh_face_corners(mesh, face[k]), size = mesh_face_size(mesh, face[k]);
        for (int i = 0, j = size - 1; i < size; j = i++) {
            const double length = distance(mesh->point[corner[i]], mesh->point[corner[j]]);
            longest = MAX(longest, length);
        }
    }
    for (int k = 0; k < faces; k++)
        shadow += mesh_drawn_area(mesh, face[k]) / 2 *
                  fabs(dot(mesh->face_normal[face[k]], mesh->face_normal[largest]));
    return longest * shadow / mesh_drawn_volume(mesh, cell);
}

static bool is_star_shaped(const Mesh *mesh, int cell) {
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int f = mesh->cell_face[k];
        if (mesh_face_sign(mesh, f, cell) *
                height_above(mesh->face_centre[f], mesh->cell_centre[cell], mesh->face_normal[f]) <=
            0)
            return false;
    }
    return true;
}

/* The angle between the normal and the line that joins the two centroids. */
static double non_orthogonality(const Mesh *mesh, int face) {
    if (mesh_on_boundary(mesh, face))
        return 0;
    const int *cell = mesh->face_cell[face];
    Vector line, aside;
    subtract(mesh->cell_centre[cell[1]], mesh->cell_centre[cell[0]], line);
    cross(line, mesh->face_normal[face], aside);
    return atan2(norm(aside), dot(line, mesh->face_normal[face])) * 180 / M_PI;
}

/* How far a corner is from the face's plane, over the square root of the area. */
static double warp(const Mesh *mesh, int face) {
    const int *corner = mesh_face_corners(mesh, face), size = mesh_face_size(mesh, face);
    double furthest = 0;
    for (int i = 0; i < size && size > 3; i++) {
        const double height =
            height_above(mesh->point[corner[i]], mesh->face_centre[face], mesh->face_normal[face]);
        furthest = MAX(furthest, fabs(height));
    }
    return furthest / sqrt(mesh_drawn_area(mesh, face));
}

fcfv_mesh_quality fcfv_mesh_measure(const fcfv_mesh *mesh) {
    const fcfv_extreme none = {.worst = -INFINITY};
    fcfv_mesh_quality quality = {none, none, none, none, .pieces = mesh->pieces};
    for (int c = 0; c < mesh->cells; c++) {
        record(mesh, &quality.smallest_volume, -mesh->cell_volume[c], mesh->cell_centre[c]);
        record(mesh, &quality.aspect_ratio, aspect_ratio(mesh, c), mesh->cell_centre[c]);
        if (!is_star_shaped(mesh, c) && quality.not_star_shaped++ == 0)
            mesh_to_user(mesh, mesh->cell_centre[c], quality.not_star_shaped_at);
    }
    quality.smallest_volume.worst *= -1;
    for (int f = 0; f < mesh->faces; f++) {
        record(mesh, &quality.non_orthogonality, non_orthogonality(mesh, f), mesh->face_centre[f]);
        record(mesh, &quality.warp, warp(mesh, f), mesh->face_centre[f]);
    }
    return quality;
}
