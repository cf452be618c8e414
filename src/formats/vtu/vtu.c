/* The layout is in "VTK File Formats", docs.vtk.org. */
#include "formats/vtu/vtu.h"

#include "base/output.h"
#include "formats/vtu/array.h"
#include "mesh/sides.h"

/* VTK 9.7 mirrored the order of a wedge's corners, and its readers do not convert, so any order has
 * a negative volume in some version. A polyhedron lists its faces, and is right in all. */
enum { VTK_LINE = 3, VTK_POLYHEDRON = 42 };
static const uint8_t VTK_TYPE[] = {[FCFV_TRIANGLE] = 5,
                                   [FCFV_QUAD] = 9,
                                   [FCFV_TETRAHEDRON] = 10,
                                   [FCFV_HEXAHEDRON] = 12,
                                   [FCFV_PRISM] = VTK_POLYHEDRON,
                                   [FCFV_PYRAMID] = 14,
                                   [FCFV_POLYGON] = 7,
                                   [FCFV_POLYHEDRON] = VTK_POLYHEDRON};

/* What goes in a file: the mesh's cells, or its boundary faces as cells. */
typedef struct {
    Pool pool;
    const Mesh *mesh;
    bool boundary;
    int points, items;
    const int *point, *item; /* the mesh's numbers for them; `point` is NULL for all */
    int *point_number;       /* boundary: the file's number for each of the mesh's points */
    int *first_group;        /* boundary: for each of the mesh's faces */
    int64_t *corner_start;
    int64_t *face_start; /* of each item's list of faces, which only polyhedra have */
} Grid;

static int corners_of_cell(const Mesh *mesh, int cell, int *corner) {
    Sides sides;
    sides_of_mesh(mesh, cell, &sides);
    int count;
    sides_recognise(&sides, mesh->dimension, corner, &count);
    return count;
}

static void get_point(const void *context, int point, double *values) {
    const Grid *grid = context;
    mesh_to_user(grid->mesh, grid->mesh->point[point], values);
}

static void get_cell_corners(const void *context, int cell, double *values) {
    const Grid *grid = context;
    int corner[MAX_CELL_CORNERS];
    for (int i = corners_of_cell(grid->mesh, cell, corner) - 1; i >= 0; i--)
        values[i] = corner[i];
}

static void get_face_corners(const void *context, int face, double *values) {
    const Grid *grid = context;
    for (int i = 0; i < mesh_face_size(grid->mesh, face); i++)
        values[i] = grid->point_number[mesh_face_corners(grid->mesh, face)[i]];
}

static void get_cell_type(const void *context, int cell, double *values) {
    const Grid *grid = context;
    *values = VTK_TYPE[grid->mesh->cell_type[cell]];
}

static void get_face_type(const void *context, int face, double *values) {
    const Grid *grid = context;
    const int size = mesh_face_size(grid->mesh, face);
    *values = size == 2 ? VTK_LINE : VTK_TYPE[polygon_type(size)];
}

static void get_first_group(const void *context, int face, double *values) {
    const Grid *grid = context;
    *values = grid->first_group[face];
}

static void get_faces(const void *context, int cell, double *values) {
    const Grid *grid = context;
    Sides sides;
    sides_of_mesh(grid->mesh, cell, &sides);
    *values++ = sides.count;
    for (int s = 0; s < sides.count; s++) {
        *values++ = side_size(&sides, s);
        for (int k = sides.start[s]; k < sides.start[s + 1]; k++)
            *values++ = sides.corner[k];
    }
}

/* Where an item's values end, or -1 if it has none. */
static void get_end(const void *context, int item, double *values) {
    const int64_t *start = context;
    *values = start[item + 1] > start[item] ? (double)start[item + 1] : -1;
}

static fcfv_status list_cells(Grid *grid, fcfv_error *error) {
    const Mesh *mesh = grid->mesh;
    grid->points = mesh->points;
    grid->items = mesh->cells;
    grid->item = mesh->cell_of_file;
    grid->corner_start = NEW(&grid->pool, int64_t, mesh->cells + 1);
    grid->face_start = NEW(&grid->pool, int64_t, mesh->cells + 1);
    TRY(pool_check(&grid->pool, error));
    for (int i = 0; i < mesh->cells; i++) {
        const int cell = grid->item[i];
        int corner[MAX_CELL_CORNERS], listed = VTK_TYPE[mesh->cell_type[cell]] == VTK_POLYHEDRON;
        for (int k = mesh->cell_start[cell]; listed && k < mesh->cell_start[cell + 1]; k++)
            listed += 1 + mesh_face_size(mesh, mesh->cell_face[k]);
        const int fixed = cell_shape(mesh->cell_type[cell])->corners;
        grid->corner_start[i + 1] =
            grid->corner_start[i] + (fixed ? fixed : corners_of_cell(mesh, cell, corner));
        grid->face_start[i + 1] = grid->face_start[i] + listed;
    }
    return FCFV_OK;
}

static fcfv_status list_boundary(Grid *grid, fcfv_error *error) {
    const Mesh *mesh = grid->mesh;
    const int faces = mesh_boundary_faces(mesh);
    int *item = NEW(&grid->pool, int, faces), *point = NEW(&grid->pool, int, mesh->points);
    int *number = grid->point_number = NEW(&grid->pool, int, mesh->points);
    grid->first_group = NEW(&grid->pool, int, mesh->faces);
    grid->corner_start = NEW(&grid->pool, int64_t, faces + 1);
    TRY(pool_check(&grid->pool, error));
    for (int g = mesh->groups - 1; g >= 0; g--)
        for (int i = 0; i < mesh->group[g].faces; i++)
            grid->first_group[mesh->group[g].face[i]] = g;
    for (int f = 0; f < mesh->faces; f++) {
        if (!mesh_on_boundary(mesh, f))
            continue;
        item[grid->items++] = f;
        grid->corner_start[grid->items] =
            grid->corner_start[grid->items - 1] + mesh_face_size(mesh, f);
        for (int k = mesh->face_start[f]; k < mesh->face_start[f + 1]; k++)
            number[mesh->face_point[k]] = 1;
    }
    for (int p = 0; p < mesh->points; p++)
        if (number[p]) {
            number[p] = grid->points;
            point[grid->points++] = p;
        }
    grid->item = item;
    grid->point = point;
    return FCFV_OK;
}

/* Each name is an array that holds its number. Unlike an array of strings, every reader takes it.
 */
static void write_names(FILE *file, const Mesh *mesh) {
    fputs("<FieldData>\n", file);
    for (int g = 0; g < mesh->groups; g++) {
        fputs("<DataArray type=\"Int32\" Name=\"", file);
        vtu_write_text(file, mesh->group[g].name);
        fprintf(file, "\" NumberOfTuples=\"1\" format=\"ascii\">%d</DataArray>\n", g);
    }
    fputs("</FieldData>\n", file);
}

static fcfv_status write_lists(FILE *file, const Grid *grid, const char *name,
                               const char *ends_name, const int64_t *start,
                               void (*get)(const void *, int, double *), fcfv_error *error) {
    const int items = grid->items;
    const VtuType type = start[items] > INT32_MAX ? VTU_INT64 : VTU_INT32;
    const VtuArray lists = {name, type, items, 1, start, grid->item, get, grid, false};
    const VtuArray ends = {ends_name, type, items, 1, NULL, NULL, get_end, start, false};
    TRY(vtu_write_array(file, &lists, error));
    return vtu_write_array(file, &ends, error);
}

static fcfv_status write_field(FILE *file, const Grid *grid, VtuType type, VtuField field,
                               fcfv_error *error) {
    const VtuArray array = {field.name,       type,          grid->items,
                            field.components, NULL,          grid->item,
                            field.get,        field.context, false};
    return vtu_write_array(file, &array, error);
}

static fcfv_status write_geometry(FILE *file, const Grid *grid, fcfv_error *error) {
    const VtuArray points = {"Points",    VTU_FLOAT64, grid->points, 3,    NULL,
                             grid->point, get_point,   grid,         false};
    const VtuField types = {"types", 1, grid->boundary ? get_face_type : get_cell_type, grid};
    fputs("<Points>\n", file);
    TRY(vtu_write_array(file, &points, error));
    fputs("</Points>\n<Cells>\n", file);
    TRY(write_lists(file, grid, "connectivity", "offsets", grid->corner_start,
                    grid->boundary ? get_face_corners : get_cell_corners, error));
    TRY(write_field(file, grid, VTU_UINT8, types, error));
    if (!grid->boundary && grid->face_start[grid->items] > 0)
        TRY(write_lists(file, grid, "faces", "faceoffsets", grid->face_start, get_faces, error));
    fputs("</Cells>\n", file);
    return FCFV_OK;
}

static void write_opening(FILE *file) {
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" "
            "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n",
            __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
}

static fcfv_status write_grid(FILE *file, Grid *grid, const VtuField *fields, int count,
                              fcfv_error *error) {
    TRY(grid->boundary ? list_boundary(grid, error) : list_cells(grid, error));
    write_opening(file);
    if (grid->boundary)
        write_names(file, grid->mesh);
    fprintf(file, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n", grid->points,
            grid->items);
    TRY(write_geometry(file, grid, error));
    fputs("<CellData>\n", file);
    if (grid->boundary)
        TRY(write_field(file, grid, VTU_INT32, (VtuField){"boundary", 1, get_first_group, grid},
                        error));
    for (int i = 0; i < count; i++)
        TRY(write_field(file, grid, VTU_FLOAT64, fields[i], error));
    fputs("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    return FCFV_OK;
}

static fcfv_status write_file(const char *path, Grid grid, const VtuField *fields, int count,
                              fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    const fcfv_status status = write_grid(output.file, &grid, fields, count, error);
    pool_free(&grid.pool);
    return output_close(&output, status, error);
}

fcfv_status vtu_write_cells(const char *path, const Mesh *mesh, const VtuField *fields, int count,
                            fcfv_error *error) {
    return write_file(path, (Grid){.mesh = mesh}, fields, count, error);
}

fcfv_status vtu_write_boundary(const char *path, const Mesh *mesh, const VtuField *fields,
                               int count, fcfv_error *error) {
    return write_file(path, (Grid){.mesh = mesh, .boundary = true}, fields, count, error);
}

static void get_lattice_point(const void *context, int point, double *values) {
    const VtuLattice *lattice = context;
    set_scaled(values, 1, lattice->position[point]);
}

static void get_lattice_corners(const void *context, int cell, double *values) {
    const VtuLattice *lattice = context;
    for (int64_t k = lattice->start[cell]; k < lattice->start[cell + 1]; k++)
        *values++ = lattice->corner[k];
}

static void get_lattice_type(const void *context, int cell, double *values) {
    const VtuLattice *lattice = context;
    *values = VTK_TYPE[lattice->type[cell]];
}

/* Compressing it would take longer than solving a small case, and save under half. */
static fcfv_status write_lattice(FILE *file, const VtuLattice *lattice, const VtuField *fields,
                                 int count, fcfv_error *error) {
    const int points = lattice->points, cells = lattice->cells;
    const int64_t *start = lattice->start;
    const VtuType index = start[cells] > INT32_MAX ? VTU_INT64 : VTU_INT32;
    const VtuArray position = {"Points", VTU_FLOAT64,       points,  3,   NULL,
                               NULL,     get_lattice_point, lattice, true};
    const VtuArray lists[] = {
        {"connectivity", index, cells, 1, start, NULL, get_lattice_corners, lattice, true},
        {"offsets", index, cells, 1, NULL, NULL, get_end, start, true},
        {"types", VTU_UINT8, cells, 1, NULL, NULL, get_lattice_type, lattice, false}};
    write_opening(file);
    fprintf(file, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n", points, cells);
    TRY(vtu_write_array(file, &position, error));
    fputs("</Points>\n<Cells>\n", file);
    for (int i = 0; i < COUNT(lists); i++)
        TRY(vtu_write_array(file, &lists[i], error));
    fputs("</Cells>\n<PointData>\n", file);
    for (const VtuField *field = fields; field < fields + count; field++) {
        const VtuType type = field->components > 1 ? VTU_FLOAT32 : VTU_FLOAT64;
        const VtuArray array = {field->name, type,           points, field->components, NULL, NULL,
                                field->get,  field->context, true};
        TRY(vtu_write_array(file, &array, error));
    }
    fputs("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    return FCFV_OK;
}

fcfv_status vtu_write_lattice(const char *path, const VtuLattice *lattice, const VtuField *fields,
                              int count, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    return output_close(&output, write_lattice(output.file, lattice, fields, count, error), error);
}
