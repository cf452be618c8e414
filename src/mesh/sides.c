#include "mesh/sides.h"

#include <string.h>

const CellShape *cell_shape(fcfv_cell_type type) {
    /* The first face of a solid is its base. */
    // clang-format off
    static const CellShape shapes[] = {
        [FCFV_TRIANGLE] = {"triangle", 2, 3, 3, {{0}}},
        [FCFV_QUAD] = {"quadrilateral", 2, 4, 4, {{0}}},
        [FCFV_TETRAHEDRON] = {"tetrahedron", 3, 4, 4,
            {{0, 2, 1, -1}, {0, 1, 3, -1}, {1, 2, 3, -1}, {2, 0, 3, -1}}},
        [FCFV_HEXAHEDRON] = {"hexahedron", 3, 8, 6,
            {{0, 3, 2, 1}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}, {4, 5, 6, 7}}},
        [FCFV_PRISM] = {"prism", 3, 6, 5,
            {{0, 2, 1, -1}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {3, 4, 5, -1}}},
        [FCFV_PYRAMID] = {"pyramid", 3, 5, 5,
            {{0, 3, 2, 1}, {0, 1, 4, -1}, {1, 2, 4, -1}, {2, 3, 4, -1}, {3, 0, 4, -1}}},
        [FCFV_POLYGON] = {"polygon", 2, 0, 0, {{0}}},
        [FCFV_POLYHEDRON] = {"polyhedron", 3, 0, 0, {{0}}}};
    // clang-format on
    return &shapes[type];
}

static int shape_face(const CellShape *shape, int face, const int *corners, int ring[4]) {
    const int size = shape->face[face][3] < 0 ? 3 : 4;
    for (int i = 0; i < size; i++)
        ring[i] = corners[shape->face[face][i]];
    return size;
}

static void add_side(Sides *sides, const int *ring, int size, int dimension) {
    int *corner = sides->corner + sides->start[sides->count], kept = 0;
    for (int i = 0; i < size; i++)
        if (ring[i] != ring[i ? i - 1 : size - 1])
            corner[kept++] = ring[i];
    if (kept >= dimension) {
        sides->start[sides->count + 1] = sides->start[sides->count] + kept;
        sides->count++;
    }
}

void sides_of_draft(const Draft *draft, int cell, Sides *sides) {
    const CellShape *shape = cell_shape(draft->cell_type[cell]);
    const int *list = draft->cells.index + draft->cells.start[cell];
    const int length = draft->cells.start[cell + 1] - draft->cells.start[cell];
    sides->count = sides->start[0] = 0;
    if (shape->dimension == 2) {
        for (int i = 0; i < length; i++)
            add_side(sides, (int[]){list[i], list[i + 1 < length ? i + 1 : 0]}, 2, 2);
    } else if (shape->faces == 0) {
        for (int i = 0; i < length; i += list[i] + 1)
            add_side(sides, list + i + 1, list[i], 3);
    } else {
        for (int f = 0; f < shape->faces; f++) {
            int ring[4];
            const int size = shape_face(shape, f, list, ring);
            add_side(sides, ring, size, 3);
        }
    }
}

void sides_of_mesh(const Mesh *mesh, int cell, Sides *sides) {
    int used = 0;
    sides->count = sides->start[0] = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int face = mesh->cell_face[k];
        const int first = mesh->face_start[face], last = mesh->face_start[face + 1] - 1;
        const bool outward = mesh->face_cell[face][0] == cell;
        for (int i = 0; i <= last - first; i++)
            sides->corner[used++] = mesh->face_point[outward ? first + i : last - i];
        sides->start[++sides->count] = used;
    }
}

void sides_reverse(Sides *sides) {
    for (int s = 0; s < sides->count; s++)
        for (int i = sides->start[s], j = sides->start[s + 1] - 1; i < j; i++, j--) {
            const int corner = sides->corner[i];
            sides->corner[i] = sides->corner[j];
            sides->corner[j] = corner;
        }
}

int position_of(const int *values, int count, int value) {
    for (int i = 0; i < count; i++)
        if (values[i] == value)
            return i;
    return -1;
}

int distinct_values(const int *values, int count, int *distinct) {
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (position_of(distinct, kept, values[i]) < 0)
            distinct[kept++] = values[i];
    return kept;
}

/* The corner after `to` in the side that runs from `from` to `to`, or -1. */
static int corner_after(const Sides *sides, int from, int to) {
    for (int s = 0; s < sides->count; s++) {
        const int *ring = side_corners(sides, s), size = side_size(sides, s);
        const int i = position_of(ring, size, from);
        if (i >= 0 && ring[(i + 1) % size] == to)
            return ring[(i + 2) % size];
    }
    return -1;
}

/* Reads the corners off a base and the edges that rise from it, and checks them on every face. */
static bool has_shape(const Sides *sides, const CellShape *shape, int *corners) {
    const int size = shape->face[0][3] < 0 ? 3 : 4;
    int base = 0;
    while (base < sides->count && side_size(sides, base) != size)
        base++;
    if (base == sides->count)
        return false;
    for (int i = 0; i < size; i++)
        corners[shape->face[0][i]] = side_corners(sides, base)[i];
    for (int i = 0; size + i < shape->corners; i++)
        corners[size + i] = corner_after(sides, corners[(i + size - 1) % size], corners[i]);
    for (int f = 1; f < shape->faces; f++) {
        int ring[4];
        const int n = shape_face(shape, f, corners, ring);
        if (corner_after(sides, ring[0], ring[1]) != ring[2] ||
            corner_after(sides, ring[1], ring[2]) != ring[3 % n])
            return false;
    }
    return true;
}

static fcfv_cell_type recognise_polygon(const Sides *sides, int *corners) {
    corners[0] = sides->corner[0];
    for (int i = 1; i < sides->count; i++) {
        int s = 0;
        while (s + 1 < sides->count && sides->corner[2 * s] != corners[i - 1])
            s++;
        corners[i] = sides->corner[2 * s + 1];
    }
    return polygon_type(sides->count);
}

fcfv_cell_type sides_recognise(const Sides *sides, int dimension, int *corners, int *count) {
    if (dimension == 2) {
        *count = sides->count;
        return recognise_polygon(sides, corners);
    }
    *count = distinct_values(sides->corner, sides->start[sides->count], corners);
    for (fcfv_cell_type type = FCFV_TETRAHEDRON; type <= FCFV_PYRAMID; type++) {
        const CellShape *shape = cell_shape(type);
        int ordered[8] = {0};
        if (shape->corners == *count && shape->faces == sides->count &&
            has_shape(sides, shape, ordered)) {
            memcpy(corners, ordered, (size_t)*count * sizeof *corners);
            return type;
        }
    }
    return FCFV_POLYHEDRON;
}
