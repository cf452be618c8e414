#include "support/meshes.h"

#include "mesh/generate.h"
#include "mesh/geometry.h"
#include "support/support.h"

enum { MIXED_SQUARE = FCFV_POLYHEDRON + 1, MIXED_CUBE };

/* Cheaper than Check's assertions, which record every pass. */
static fcfv_error failure;
static void must(fcfv_status status) {
    if (status != FCFV_OK)
        ck_abort_msg("%s", failure.message);
}

static Draft grid_draft(fcfv_cell_type type, int n) {
    Draft draft = {0};
    must(draft_grid(&(fcfv_grid){.cells = type, .size = {n, n, n}, .upper = {1, 1, 1}}, &draft,
                    &failure));
    return draft;
}

static bool on_wall(const Draft *draft, const int *corner, int count, int wall) {
    for (int k = 0; k < count; k++)
        if (draft->point[corner[k]][wall / 2] != wall % 2)
            return false;
    return true;
}

static void mark_walls(Draft *draft, int dimension) {
    static const char *const names[] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    for (int wall = 0, group; wall < 2 * dimension; wall++)
        must(draft_add_group(draft, names[wall], "", &group, &failure));
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        for (int s = 0; s < sides.count; s++) {
            const int *corner = side_corners(&sides, s), size = side_size(&sides, s);
            for (int wall = 0; wall < 2 * dimension; wall++)
                if (on_wall(draft, corner, size, wall))
                    must(draft_mark_face(draft, wall, corner, size, &failure));
        }
    }
}

static void add_cell(Draft *draft, fcfv_cell_type type, const int *corners) {
    must(draft_add_cell(draft, type, corners, cell_shape(type)->corners, &failure));
}

/* Quadrilaterals or hexahedra whose cells are handed to `cut`, to be added in some other form. */
static Draft cut_blocks(fcfv_cell_type type, int n,
                        void (*cut)(Draft *, const int *corner, int i, int j, int k)) {
    Draft blocks = grid_draft(type, n), draft = {0};
    for (int p = 0; p < blocks.points; p++)
        must(draft_add_point(&draft, blocks.point[p], &failure));
    for (int b = 0; b < blocks.cells.count; b++)
        cut(&draft, blocks.cells.index + blocks.cells.start[b], b % n, b / n % n, b / n / n);
    mark_walls(&draft, cell_shape(type)->dimension);
    draft_free(&blocks);
    return draft;
}

static void cut_square(Draft *draft, const int *c, int i, int j, int k) {
    if ((i + j + k) % 2) {
        add_cell(draft, FCFV_QUAD, c);
        return;
    }
    add_cell(draft, FCFV_TRIANGLE, c);
    add_cell(draft, FCFV_TRIANGLE, (int[]){c[0], c[2], c[3]});
}

/* Columns along z alternate. One kind is hexahedra. In the other, prisms alternate with blocks cut
 * from their centre into pyramids at the sides and tetrahedra at the ends. */
static void cut_cube(Draft *draft, const int *c, int i, int j, int k) {
    if ((i + j) % 2) {
        add_cell(draft, FCFV_HEXAHEDRON, c);
        return;
    }
    const int halves[2][6] = {{c[0], c[1], c[2], c[4], c[5], c[6]},
                              {c[0], c[2], c[3], c[4], c[6], c[7]}};
    if (k % 2) {
        add_cell(draft, FCFV_PRISM, halves[0]);
        add_cell(draft, FCFV_PRISM, halves[1]);
        return;
    }
    const int centre = draft->points;
    Vector x;
    mean_point(draft->point, c, 8, x);
    must(draft_add_point(draft, x, &failure));
    for (int a = 0, b = 3; a < 4; b = a++)
        add_cell(draft, FCFV_PYRAMID, (int[]){c[a], c[b], c[b + 4], c[a + 4], centre});
    for (int half = 0; half < 2; half++) {
        const int *h = halves[half];
        add_cell(draft, FCFV_TETRAHEDRON, (int[]){h[0], h[1], h[2], centre});
        add_cell(draft, FCFV_TETRAHEDRON, (int[]){h[3], h[5], h[4], centre});
    }
}

/* The ring of the brick of row j that is centred on column i, of 2n + 1 columns of nodes. */
static int brick_ring(int n, int i, int j, int *ring) {
    const int left = MAX(i - 1, 0), right = MIN(i + 1, 2 * n), row = 2 * n + 1;
    int size = 0;
    for (int a = left; a <= right; a++)
        if (a == left || a == right || j > 0)
            ring[size++] = a + row * j;
    for (int a = right; a >= left; a--)
        if (a == left || a == right || j < n - 1)
            ring[size++] = a + row * (j + 1);
    return size;
}

static void add_column(Draft *draft, const int *ring, int size, int bottom, int top) {
    int list[64], used = 0;
    for (int end = 0; end < 2; end++) {
        list[used++] = size;
        for (int a = 0; a < size; a++)
            list[used++] = end ? ring[a] + top : ring[size - 1 - a] + bottom;
    }
    for (int a = size - 1, b = 0; b < size; a = b++, used += 5)
        memcpy(list + used,
               (int[]){4, ring[a] + bottom, ring[b] + bottom, ring[b] + top, ring[a] + top},
               5 * sizeof(int));
    must(draft_add_cell(draft, FCFV_POLYHEDRON, list, used, &failure));
}

/* Staggered bricks, with their joints moved up and down to make them convex. */
static Draft honeycomb(int n, int dimension) {
    Draft draft = {0};
    const int row = 2 * n + 1, level = row * (n + 1);
    for (int p = 0; p < level * (dimension == 3 ? n + 1 : 1); p++) {
        const int i = p % row, j = p % level / row, k = p / level;
        const double lift = j == 0 || j == n ? 0 : (i + j) % 2 ? 1.0 / 6 : -1.0 / 6;
        must(draft_add_point(&draft, (Vector){0.5 * i / n, (j + lift) / n, (double)k / n},
                             &failure));
    }
    for (int j = 0; j < n; j++)
        for (int i = j % 2; i < row; i += 2) {
            int ring[6];
            const int size = brick_ring(n, i, j, ring);
            if (dimension == 2)
                must(draft_add_cell(&draft, FCFV_POLYGON, ring, size, &failure));
            for (int k = 0; k < n && dimension == 3; k++)
                add_column(&draft, ring, size, k * level, (k + 1) * level);
        }
    mark_walls(&draft, dimension);
    return draft;
}

Draft sample_draft(int kind, int n, double distort) {
    Draft draft = kind == MIXED_SQUARE      ? cut_blocks(FCFV_QUAD, n, cut_square)
                  : kind == MIXED_CUBE      ? cut_blocks(FCFV_HEXAHEDRON, n, cut_cube)
                  : kind == FCFV_POLYGON    ? honeycomb(n, 2)
                  : kind == FCFV_POLYHEDRON ? honeycomb(n, 3)
                                            : grid_draft(kind, n);
    must(draft_distort(&draft, distort, 1, &failure));
    return draft;
}

static int shifted_item(const DraftLists *lists, int item, int shift, int *corner) {
    const int count = lists->start[item + 1] - lists->start[item];
    for (int k = 0; k < count; k++)
        corner[k] = lists->index[lists->start[item] + k] + shift;
    return count;
}

void draft_append(Draft *draft, const Draft *part, const Vector shift, bool marked) {
    const int first = draft->points;
    int corner[MAX_FACE_CORNERS];
    for (int p = 0; p < part->points; p++) {
        must(draft_add_point(draft, part->point[p], &failure));
        add_scaled(draft->point[first + p], 1, shift);
    }
    for (int c = 0; c < part->cells.count; c++) {
        const int count = shifted_item(&part->cells, c, first, corner);
        must(draft_add_cell(draft, part->cell_type[c], corner, count, &failure));
    }
    for (int g = 0, group; marked && g < part->groups; g++)
        must(draft_add_group(draft, part->group[g].name, "", &group, &failure));
    for (int m = 0; marked && m < part->marks.count; m++) {
        const int group = draft_find_group(draft, part->group[part->mark[m].group].name);
        const int count = shifted_item(&part->marks, m, first, corner);
        must(draft_mark_face(draft, group, corner, count, &failure));
    }
}

Mesh *built_mesh(Draft *draft) {
    Mesh *mesh;
    const fcfv_status status = mesh_build(draft, 1, &mesh, &failure);
    draft_free(draft);
    must(status);
    return mesh;
}

Mesh *generated_mesh(fcfv_grid grid) {
    Mesh *mesh;
    must(fcfv_mesh_generate(&grid, &mesh, &failure));
    return mesh;
}

Mesh *sample_mesh(int kind, int n, double distort) {
    Draft draft = sample_draft(kind, n, distort);
    return built_mesh(&draft);
}

Mesh *unit_box(fcfv_cell_type type, int n, double distort) {
    return sample_mesh((int)type, n, distort);
}

Mesh *mixed_square(int n, double distort) {
    return sample_mesh(MIXED_SQUARE, n, distort);
}

Mesh *mixed_cube(int n, double distort) {
    return sample_mesh(MIXED_CUBE, n, distort);
}

Mesh *polygon_square(int n, double distort) {
    return sample_mesh(FCFV_POLYGON, n, distort);
}

Mesh *polyhedron_cube(int n, double distort) {
    return sample_mesh(FCFV_POLYHEDRON, n, distort);
}

Mesh *two_boxes(fcfv_cell_type type, int n) {
    Draft draft = sample_draft((int)type, n, 0), copy = sample_draft((int)type, n, 0);
    draft_append(&draft, &copy, (Vector){2, 0, 0}, true);
    draft_free(&copy);
    return built_mesh(&draft);
}

void draft_transform(Draft *draft, const Vector matrix[3], const Vector shift) {
    for (int p = 0; p < draft->points; p++) {
        const Vector x = {draft->point[p][0], draft->point[p][1], draft->point[p][2]};
        for (int i = 0; i < 3; i++)
            draft->point[p][i] = dot(matrix[i], x) + shift[i];
    }
}

Draft listed_draft(fcfv_cell_type type, int corners, const Vector *point, int points,
                   const int *cell, int cells) {
    Draft draft = {0};
    for (int p = 0; p < points; p++)
        must(draft_add_point(&draft, point[p], &failure));
    for (int c = 0; c < cells; c++)
        must(draft_add_cell(&draft, type, cell + corners * c, corners, &failure));
    return draft;
}

static bool cell_is_sound(const Mesh *mesh, int c) {
    Vector sum = {0};
    double area = 0;
    for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
        const int f = mesh->cell_face[k], other = mesh_neighbour(mesh, f, c);
        if (mesh_neighbour(mesh, f, other) != c ||
            (other >= 0 && mesh->cell_piece[other] != mesh->cell_piece[c]))
            return false;
        add_scaled(sum, mesh_face_sign(mesh, f, c) * mesh->face_area[f], mesh->face_normal[f]);
        area += mesh->face_area[f];
    }
    return norm(sum) < 1e-9 * area && mesh->cell_volume[c] > 0 &&
           mesh->cell_of_file[mesh->file_of_cell[c]] == c;
}

static bool face_is_sound(const Mesh *mesh, int f) {
    FaceGeometry again;
    measure_face((Space){mesh->dimension, mesh->point}, mesh_face_corners(mesh, f),
                 mesh_face_size(mesh, f), &again);
    const int *cell = mesh->face_cell[f];
    return distance(again.normal, mesh->face_normal[f]) < 1e-6 &&
           (cell[1] < 0 || cell[1] > cell[0]) && (f == 0 || mesh->face_cell[f - 1][0] <= cell[0]);
}

void assert_sound(const Mesh *mesh) {
    for (int c = 0; c < mesh->cells; c++)
        if (!cell_is_sound(mesh, c))
            ck_abort_msg("cell %d is unsound", c);
    for (int f = 0; f < mesh->faces; f++)
        if (!face_is_sound(mesh, f))
            ck_abort_msg("face %d is unsound", f);
}
