#include "mesh/rules/gauss.h"
#include "mesh/walls.h"
#include "mesh/walls_rim.h"

/* The slot of a curved facet with that label whose edge runs from one point to the other, or -1. */
static int find_slot(const Walls *walls, uint8_t label, int from, int to) {
    const Shell *shell = walls->shell;
    for (int i = 0; i < MIN(list_length(&shell->at_point, from), MOST_AT_POINT); i++) {
        const int slot = list_items(&shell->at_point, from)[i], facet = shell->facet_of_slot[slot];
        if (shell->point_of_slot[shell_next(shell, slot)] == to && shell->label[facet] == label &&
            patch_is_curved(&walls->patch[facet]))
            return slot;
    }
    return -1;
}

int wall_margin(const Walls *walls, uint8_t label, int face, int edge, MarginPoint *point) {
    const Mesh *mesh = walls->shell->mesh;
    if (mesh->dimension == 2)
        return 0;
    const int *corner = mesh_face_corners(mesh, face);
    const int from = corner[edge], to = corner[(edge + 1) % mesh_face_size(mesh, face)];
    const int along = find_slot(walls, label, from, to),
              against = find_slot(walls, label, to, from);
    if (along < 0 && against < 0)
        return 0;
    const Rim rim = rim_of_slot(walls->shell, walls->patch, MAX(along, against));
    const GaussPoint *rule = gauss_legendre(MARGIN_POINTS);
    for (int g = 0; g < MARGIN_POINTS; g++) {
        Vector offset;
        rim_offset(&rim, rule[g].t, offset);
        cross(offset, rim.chord, point[g].area);
        set_scaled(point[g].area, along > against ? rule[g].weight : -rule[g].weight,
                   point[g].area);
        subtract(rim.start, mesh->face_centre[face], point[g].x);
        add_scaled(point[g].x, rule[g].t, rim.chord);
    }
    return MARGIN_POINTS;
}
