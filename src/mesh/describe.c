/* What the public header tells of a mesh, in the user's axes and numbering. */
#include <string.h>

#include "base/format.h"
#include "mesh/mesh.h"

/* Six digits, and more for a mesh that is small beside its distance from the origin. */
Place mesh_place(const Mesh *mesh, const Vector x) {
    const double remoteness = norm(x) / distance(mesh->lower, mesh->upper);
    const int digits = 6 + (remoteness > 1 ? (int)fmin(log10(remoteness), 11) : 0);
    Vector user;
    mesh_to_user(mesh, x, user);
    Place place;
    /* Adding zero turns -0 into 0. */
    format_text(place.text, sizeof place.text, "(%.*g, %.*g, %.*g)", digits, user[0] + 0.0, digits,
                user[1] + 0.0, digits, user[2] + 0.0);
    return place;
}

fcfv_mesh_info fcfv_mesh_describe(const fcfv_mesh *mesh) {
    const int *axes = mesh->axes;
    fcfv_mesh_info info = {.dimension = mesh->dimension,
                           .axes = {MIN(axes[0], axes[1]), MAX(axes[0], axes[1]), axes[2]},
                           .points = mesh->points,
                           .cells = mesh->cells,
                           .faces = mesh->faces,
                           .boundary_faces = mesh_boundary_faces(mesh),
                           .boundaries = mesh->groups,
                           .notes = mesh->notes,
                           .note = mesh->note};
    for (int c = 0; c < mesh->cells; c++) {
        info.cells_of_type[mesh->cell_type[c]]++;
        info.volume += mesh->cell_volume[c];
    }
    mesh_to_user(mesh, mesh->lower, info.lower);
    mesh_to_user(mesh, mesh->upper, info.upper);
    return info;
}

fcfv_boundary_info fcfv_mesh_boundary(const fcfv_mesh *mesh, int boundary) {
    if (boundary < 0 || boundary >= mesh->groups)
        return (fcfv_boundary_info){.name = "", .patch_type = ""};
    const Group *group = &mesh->group[boundary];
    fcfv_boundary_info info = {.name = group->name,
                               .patch_type = group->patch_type,
                               .faces = group->faces,
                               .interior = group->interior,
                               .unnamed = group->unnamed};
    Box box = group->faces ? box_empty() : (Box){0};
    for (int i = 0; i < group->faces; i++) {
        info.area += mesh->face_area[group->face[i]];
        mesh_enclose_face(mesh, group->face[i], &box);
    }
    mesh_to_user(mesh, box.lower, info.lower);
    mesh_to_user(mesh, box.upper, info.upper);
    return info;
}

int fcfv_mesh_outer_faces(const fcfv_mesh *mesh, int boundary) {
    return boundary >= 0 && boundary < mesh->groups ? mesh->group[boundary].outer_faces : 0;
}

/* The next UTF-8 character, with Latin-1, Greek and Cyrillic capitals lowered, in any locale. */
static unsigned next_folded(const unsigned char **text) {
    unsigned c = *(*text)++;
    if (c >= 0xC2 && c < 0xE0 && (**text & 0xC0) == 0x80)
        c = (c & 0x1F) << 6 | (*(*text)++ & 0x3F);
    else if (c >= 0x80)
        return c << 16;
    if ((c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7) ||
        (c >= 0x391 && c <= 0x3AB) || (c >= 0x410 && c <= 0x42F))
        return c + 0x20;
    return c >= 0x400 && c <= 0x40F ? c + 0x50 : c;
}

static bool same_but_for_case(const char *first, const char *second) {
    const unsigned char *a = (const unsigned char *)first, *b = (const unsigned char *)second;
    while (*a && *b)
        if (next_folded(&a) != next_folded(&b))
            return false;
    return *a == *b;
}

int fcfv_mesh_find_boundary(const fcfv_mesh *mesh, const char *name) {
    int similar = -1, matches = 0;
    for (int g = 0; name && g < mesh->groups; g++) {
        if (strcmp(mesh->group[g].name, name) == 0)
            return g;
        if (same_but_for_case(mesh->group[g].name, name)) {
            similar = g;
            matches++;
        }
    }
    return matches == 1 ? similar : -1;
}

int fcfv_mesh_zone_count(const fcfv_mesh *mesh) {
    return mesh->zones;
}

fcfv_zone_info fcfv_mesh_zone(const fcfv_mesh *mesh, int zone) {
    if (zone < 0 || zone >= mesh->zones)
        return (fcfv_zone_info){.name = "", .type = ""};
    const Zone *set = &mesh->zone[zone];
    fcfv_zone_info info = {.name = set->name, .type = set->type, .cells = set->cells};
    for (int i = 0; i < set->cells; i++)
        info.volume += mesh->cell_volume[set->cell[i]];
    return info;
}

int fcfv_mesh_zone_cell(const fcfv_mesh *mesh, int zone, int index) {
    if (zone < 0 || zone >= mesh->zones || index < 0 || index >= mesh->zone[zone].cells)
        return -1;
    return mesh->file_of_cell[mesh->zone[zone].cell[index]];
}

int fcfv_mesh_periodic_pair_count(const fcfv_mesh *mesh) {
    return mesh->pairs;
}

fcfv_periodic_pair fcfv_mesh_periodic_pair(const fcfv_mesh *mesh, int pair) {
    if (pair < 0 || pair >= mesh->pairs)
        return (fcfv_periodic_pair){.boundary = {-1, -1}};
    return mesh->pair[pair];
}

fcfv_cell fcfv_mesh_cell(const fcfv_mesh *mesh, int cell) {
    if (cell < 0 || cell >= mesh->cells)
        return (fcfv_cell){0};
    const int c = mesh->cell_of_file[cell];
    fcfv_cell result = {.type = mesh->cell_type[c], .volume = mesh->cell_volume[c]};
    mesh_to_user(mesh, mesh->cell_centre[c], result.centre);
    return result;
}

int fcfv_mesh_cell_face(const fcfv_mesh *mesh, int cell, int face, const int **corners) {
    if (cell < 0 || cell >= mesh->cells)
        return 0;
    const int *start = &mesh->cell_start[mesh->cell_of_file[cell]];
    if (face < 0 || face >= start[1] - start[0])
        return 0;
    const int f = mesh->cell_face[start[0] + face];
    *corners = mesh_face_corners(mesh, f);
    return mesh_face_size(mesh, f);
}

fcfv_face fcfv_mesh_face(const fcfv_mesh *mesh, int boundary, int face) {
    if (boundary < 0 || boundary >= mesh->groups || face < 0 || face >= mesh->group[boundary].faces)
        return (fcfv_face){0};
    const int f = mesh->group[boundary].face[face];
    fcfv_face result = {.area = mesh->face_area[f],
                        .corners = mesh_face_size(mesh, f),
                        .corner = mesh_face_corners(mesh, f)};
    mesh_to_user(mesh, mesh->face_centre[f], result.centre);
    mesh_to_user(mesh, mesh->face_normal[f], result.normal);
    return result;
}

int fcfv_mesh_face_cell(const fcfv_mesh *mesh, int boundary, int face) {
    if (fcfv_mesh_face(mesh, boundary, face).corners == 0)
        return -1;
    return mesh->file_of_cell[mesh->face_cell[mesh->group[boundary].face[face]][0]];
}

void fcfv_mesh_point(const fcfv_mesh *mesh, int point, double x[3]) {
    const Vector nowhere = {NAN, NAN, NAN};
    mesh_to_user(mesh, point >= 0 && point < mesh->points ? mesh->point[point] : nowhere, x);
}
