/* Writes test meshes through the CGNS library, version 3.4: write_cgns FORM OUTPUT [MESH].
 * The forms fixed, mixed, ngon and old_ngon copy MESH; blocks is a structured sector of a ring. */
#include <cgns_io.h>
#include <cgnslib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mesh/sides.h"

#define CG(call) ((call) ? (cg_error_exit(), abort()) : (void)0)

static const ElementType_t types[] = {TRI_3, QUAD_4, TETRA_4, HEXA_8, PENTA_6, PYRA_5};
static Pool pool;
static int file, base, zone, made;
static cgsize_t elements; /* so far */

typedef struct {
    cgsize_t count, *offset, *value;
} Section;

static Section new_section(const Mesh *mesh) {
    return (Section){0, NEW(&pool, cgsize_t, mesh->faces + 1),
                     NEW(&pool, cgsize_t, 16 * mesh->faces)};
}

/* `lead` goes first, unless it is 0. */
static void append(Section *section, int lead, const int *item, int count, int shift) {
    cgsize_t at = section->offset[section->count];
    if (lead)
        section->value[at++] = lead;
    for (int i = 0; i < count; i++)
        section->value[at++] = item[i] + shift;
    section->offset[++section->count] = at;
}

static void write_section(const char *name, ElementType_t type, Section *section) {
    const cgsize_t first = elements + 1, last = elements += section->count;
    if (section->count > 0 && type < MIXED)
        CG(cg_section_write(file, base, zone, name, type, first, last, 0, section->value, &made));
    else if (section->count > 0)
        CG(cg_poly_section_write(file, base, zone, name, type, first, last, 0, section->value,
                                 section->offset, &made));
    section->count = 0;
}

/* Before version 3.4 each polygon was led by its size, and there were no offsets. */
static void drop_offsets(const char *name) {
    char path[100];
    int cgio;
    double root, section, offsets;
    snprintf(path, sizeof path, "/Base/fluid/%s", name);
    CG(cg_get_cgio(file, &cgio) || cg_root_id(file, &root));
    CG(cgio_get_node_id(cgio, root, path, &section) ||
       cgio_get_node_id(cgio, section, "ElementStartOffset", &offsets) ||
       cgio_delete_node(cgio, section, offsets));
}

static void write_condition(const Group *group, bool by_family, GridLocation_t location,
                            PointSetType_t kind, cgsize_t count, const cgsize_t *list) {
    const BCType_t type = *group->name == 'i' ? BCInflow : *group->name == 'o' ? BCOutflow : BCWall;
    int condition, family;
    CG(cg_boco_write(file, base, zone, group->name, by_family ? FamilySpecified : type, kind, count,
                     list, &condition));
    CG(cg_boco_gridlocation_write(file, base, zone, condition, location));
    if (!by_family)
        return;
    CG(cg_goto(file, base, "Zone_t", zone, "ZoneBC_t", 1, "BC_t", condition, "end"));
    CG(cg_famname_write(group->name) || cg_family_write(file, base, group->name, &family));
    CG(cg_fambc_write(file, base, family, "FamBC", type, &made));
}

/* A section for each type, or one that is MIXED. */
static void write_cells(const Mesh *mesh, bool mixed) {
    Section section = new_section(mesh);
    for (int type = FCFV_TETRAHEDRON; type <= FCFV_PYRAMID; type++) {
        for (int c = 0; c < mesh->cells; c++) {
            Sides sides;
            int corner[MAX_CELL_CORNERS], corners;
            sides_of_mesh(mesh, mesh->cell_of_file[c], &sides);
            if ((int)sides_recognise(&sides, 3, corner, &corners) == type)
                append(&section, mixed ? (int)types[type] : 0, corner, corners, 1);
        }
        if (!mixed)
            write_section(cell_shape(type)->name, types[type], &section);
    }
    write_section("cells", MIXED, &section);
}

static void write_faces(const Mesh *mesh) {
    Section section = new_section(mesh);
    for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++) {
        const cgsize_t range[] = {elements + 1, elements + group->faces};
        for (int i = 0; i < group->faces; i++) {
            const int face = group->face[i], size = mesh_face_size(mesh, face);
            append(&section, size == 3 ? TRI_3 : QUAD_4, mesh_face_corners(mesh, face), size, 1);
        }
        write_section(group->name, MIXED, &section);
        write_condition(group, false, FaceCenter, PointRange, 2, range);
    }
}

static void write_vertex_conditions(const Mesh *mesh) {
    cgsize_t *list = NEW(&pool, cgsize_t, mesh->points);
    for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++) {
        bool *listed = NEW(&pool, bool, mesh->points);
        cgsize_t count = 0;
        for (int i = 0; i < group->faces; i++)
            for (int k = 0; k < mesh_face_size(mesh, group->face[i]); k++)
                listed[mesh_face_corners(mesh, group->face[i])[k]] = true;
        for (int p = 0; p < mesh->points; p++)
            if (listed[p])
                list[count++] = p + 1;
        write_condition(group, false, Vertex, PointList, count, list);
    }
}

static void write_polyhedra(const Mesh *mesh, bool old) {
    Section section = new_section(mesh);
    for (int f = 0; f < mesh->faces; f++)
        append(&section, old * mesh_face_size(mesh, f), mesh_face_corners(mesh, f),
               mesh_face_size(mesh, f), 1);
    write_section("faces", NGON_n, &section);
    for (int i = 0; i < mesh->cells; i++) {
        const int c = mesh->cell_of_file[i], first = mesh->cell_start[c];
        int side[MAX_CELL_FACES], sides = 0;
        for (const int *f = mesh->cell_face + first; first + sides < mesh->cell_start[c + 1]; f++)
            side[sides++] = (int)mesh_face_sign(mesh, *f, c) * (*f + 1);
        append(&section, old * sides, side, sides, 0);
    }
    write_section("cells", NFACE_n, &section);
    for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++) {
        append(&section, 0, group->face, group->faces, 1);
        write_condition(group, true, FaceCenter, PointList, group->faces, section.value);
        section.count = 0;
    }
    for (int i = 0; old && i < 2; i++)
        drop_offsets(i ? "cells" : "faces");
}

static void write_points(Vector *point, int points) {
    static const char *const names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    double *x = NEW(&pool, double, points);
    for (int i = 0; i < 3; i++) {
        for (int p = 0; p < points; p++)
            x[p] = point[p][i];
        CG(cg_coord_write(file, base, zone, RealDouble, names[i], x, &made));
    }
}

/* Block b of two: radii 1 to 2 along i, 45 degrees along j, and a height of 1 along k. */
static void write_block(int b) {
    static const char *const names[] = {"first", "second"};
    CG(cg_zone_write(file, base, names[b], (cgsize_t[]){3, 3, 2, 2, 2, 1, 0, 0, 0}, Structured,
                     &zone));
    Vector point[18];
    for (int p = 0; p < COUNT(point); p++) {
        const int i = p % 3, j = p / 3 % 3, k = p / 9;
        const double radius = 1 + i / 2.0, angle = M_PI / 8 * (2 * b + j);
        memcpy(point[p], (Vector){radius * cos(angle), radius * sin(angle), k}, sizeof(Vector));
    }
    write_points(point, COUNT(point));
    write_condition(&(Group){.name = "inner"}, false, Vertex, PointRange, 2,
                    (cgsize_t[]){1, 1, 1, 1, 3, 2});
    write_condition(&(Group){.name = "outer"}, false, IFaceCenter, PointRange, 2,
                    (cgsize_t[]){3, 1, 1, 3, 2, 1});
    const cgsize_t side[2][6] = {{1, 1, 1, 3, 1, 2}, {1, 3, 1, 3, 3, 2}};
    const int same[] = {1, 2, 3};
    const float none[3] = {0}, turn[3] = {0, 0, (float)(b ? -M_PI / 2 : M_PI / 2)};
    CG(cg_1to1_write(file, base, zone, "joint", names[!b], side[!b], side[b], same, &made));
    CG(cg_1to1_write(file, base, zone, "cut", names[!b], side[b], side[!b], same, &made));
    CG(cg_1to1_periodic_write(file, base, zone, made, none, turn, none));
}

static void copy_mesh(const char *form, const Mesh *mesh) {
    CG(cg_zone_write(file, base, "fluid", (cgsize_t[]){mesh->points, mesh->cells, 0}, Unstructured,
                     &zone));
    write_points(mesh->point, mesh->points);
    if (strstr(form, "ngon")) {
        write_polyhedra(mesh, *form == 'o');
        return;
    }
    write_cells(mesh, *form == 'm');
    (*form == 'm' ? write_vertex_conditions : write_faces)(mesh);
}

int main(int count, char **word) {
    Mesh *mesh = NULL;
    if (count < 3 || (count > 3 && fcfv_mesh_read(word[3], 1, &mesh, NULL) != FCFV_OK))
        return EXIT_FAILURE;
    const bool hdf5 = *word[1] == 'm' || *word[1] == 'n';
    CG(cg_set_file_type(hdf5 ? CG_FILE_HDF5 : CG_FILE_ADF));
    CG(cg_open(word[2], CG_MODE_WRITE, &file) || cg_base_write(file, "Base", 3, 3, &base));
    if (mesh)
        copy_mesh(word[1], mesh);
    for (int b = 0; !mesh && b < 2; b++)
        write_block(b);
    CG(cg_close(file));
    return EXIT_SUCCESS;
}
