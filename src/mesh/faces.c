/* Makes one face of each pair of sides. It belongs to the earlier of its cells, and turns out of
 * it. */
#include <string.h>

#include "mesh/build.h"

static fcfv_status allocate(const Builder *builder, fcfv_error *error) {
    Mesh *mesh = builder->mesh;
    Pool *pool = &mesh->pool;
    const int sides = builder->side_start[mesh->cells];
    int joined = 0;
    for (int s = 0; s < sides; s++)
        joined += builder->across[s] >= 0;
    mesh->faces = sides - joined / 2;
    mesh->cell_start = NEW(pool, int, mesh->cells + 1);
    mesh->cell_face = NEW(pool, int, sides);
    mesh->cell_type = NEW(pool, uint8_t, mesh->cells);
    mesh->cell_volume = NEW(pool, double, mesh->cells);
    mesh->cell_centre = NEW(pool, Vector, mesh->cells);
    mesh->face_start = NEW(pool, int, mesh->faces + 1);
    mesh->face_cell = pool_allocate(pool, (size_t)mesh->faces, sizeof *mesh->face_cell);
    mesh->face_area = NEW(pool, double, mesh->faces);
    mesh->face_normal = NEW(pool, Vector, mesh->faces);
    mesh->face_centre = NEW(pool, Vector, mesh->faces);
    TRY(pool_check(&builder->draft->pool, error));
    return pool_check(pool, error);
}

static void number_faces(const Builder *builder) {
    Mesh *mesh = builder->mesh;
    int faces = 0;
    for (int c = 0; c < mesh->cells; c++) {
        Sides sides;
        sides_of_draft(builder->draft, c, &sides);
        mesh->cell_start[c + 1] = mesh->cell_start[c] + sides.count;
        for (int s = 0, side = mesh->cell_start[c]; s < sides.count; s++, side++) {
            const int other = builder->across[side];
            if (other >= 0 && other < c) {
                mesh->cell_face[side] =
                    mesh->cell_face[mesh->cell_start[other] + builder->twin[side]];
                continue;
            }
            mesh->face_cell[faces][0] = c;
            mesh->face_cell[faces][1] = other;
            mesh->face_start[faces + 1] = mesh->face_start[faces] + side_size(&sides, s);
            mesh->cell_face[side] = faces++;
        }
    }
}

typedef struct {
    const Builder *builder;
    bool *mirrored; /* cells whose sides the draft turns inwards */
} Orientation;

static void store_face(Mesh *mesh, int face, const int *corner, const FaceGeometry *geometry) {
    memcpy(mesh->face_point + mesh->face_start[face], corner,
           (size_t)mesh_face_size(mesh, face) * sizeof *corner);
    mesh->face_area[face] = geometry->area;
    memcpy(mesh->face_normal[face], geometry->normal, sizeof(Vector));
    memcpy(mesh->face_centre[face], geometry->centre, sizeof(Vector));
}

static fcfv_status store_cell(const void *context, int cell, fcfv_error *error) {
    const Orientation *orientation = context;
    const Builder *builder = orientation->builder;
    Mesh *mesh = builder->mesh;
    Sides sides;
    CellGeometry geometry;
    TRY(orient_cell(builder, cell, &sides, &geometry, &orientation->mirrored[cell], error));
    const fcfv_cell_type given = builder->draft->cell_type[cell];
    int corner[MAX_CELL_CORNERS], corners;
    mesh->cell_type[cell] =
        (uint8_t)(given == FCFV_TETRAHEDRON
                      ? given
                      : sides_recognise(&sides, mesh->dimension, corner, &corners));
    mesh->cell_volume[cell] = geometry.volume;
    memcpy(mesh->cell_centre[cell], geometry.centre, sizeof(Vector));
    for (int s = 0; s < sides.count; s++) {
        const int face = mesh->cell_face[mesh->cell_start[cell] + s];
        if (mesh->face_cell[face][0] == cell)
            store_face(mesh, face, side_corners(&sides, s), &geometry.face[s]);
    }
    return FCFV_OK;
}

static bool is_reverse(const int *a, const int *b, int size) {
    if (size == 2)
        return a[0] == b[1] && a[1] == b[0];
    int j = 0;
    while (j < size - 1 && b[j] != a[0])
        j++;
    for (int i = 0; i < size; i++, j = j ? j - 1 : size - 1)
        if (a[i] != b[j])
            return false;
    return true;
}

/* Two cells that both turn outwards go round their common face in opposite ways, unless they lie
 * on the same side of it. */
static fcfv_status check_neighbours(const void *context, int cell, fcfv_error *error) {
    const Orientation *orientation = context;
    const Mesh *mesh = orientation->builder->mesh;
    Sides sides;
    sides_of_draft(orientation->builder->draft, cell, &sides);
    if (orientation->mirrored[cell])
        sides_reverse(&sides);
    for (int s = 0; s < sides.count; s++) {
        const int face = mesh->cell_face[mesh->cell_start[cell] + s], size = side_size(&sides, s);
        if (mesh->face_cell[face][0] != cell &&
            (size != mesh_face_size(mesh, face) ||
             !is_reverse(side_corners(&sides, s), mesh_face_corners(mesh, face), size)))
            return FAIL(error, FCFV_BAD_INPUT,
                        "the mesh is tangled at %s: the two cells of the face there overlap; move "
                        "the nodes back, or mesh that region again",
                        mesh_place(mesh, mesh->face_centre[face]).text);
    }
    return FCFV_OK;
}

fcfv_status make_faces(Builder *builder, fcfv_error *error) {
    Mesh *mesh = builder->mesh;
    Pool *scratch = &builder->draft->pool;
    const Orientation orientation = {builder, NEW(scratch, bool, mesh->cells)};
    TRY(allocate(builder, error));
    number_faces(builder);
    pool_release(scratch, builder->across);
    pool_release(scratch, builder->twin);
    mesh->face_point = NEW(&mesh->pool, int, mesh->face_start[mesh->faces]);
    TRY(pool_check(&mesh->pool, error));
    TRY(for_each_item(mesh->cells, store_cell, &orientation, error));
    return for_each_item(mesh->cells, check_neighbours, &orientation, error);
}
