#include "support/mesh_files.h"

#include <stdlib.h>
#include <zlib.h>

#include "mesh/middles.h"

Mesh *read_mesh(const char *path) {
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_read(path, 1, &mesh, &error));
    return mesh;
}

void expect_refusal_of_mesh(const char *path, const char *words) {
    Mesh *mesh;
    fcfv_error error;
    const fcfv_status status = fcfv_mesh_read(path, 1, &mesh, &error);
    ck_assert_msg(status == FCFV_BAD_INPUT && !mesh, "not refused for \"%s\"", words);
    ASSERT_CONTAINS(error.message, words);
    ASSERT_CONTAINS(error.message, path);
}

void expect_boundary(const Mesh *mesh, const char *name, int faces, double area) {
    const int b = fcfv_mesh_find_boundary(mesh, name);
    ck_assert_msg(b >= 0, "no boundary \"%s\"", name);
    ck_assert_int_eq(fcfv_mesh_boundary(mesh, b).faces, faces);
    ASSERT_RELATIVE(fcfv_mesh_boundary(mesh, b).area, area, 1e-11);
}

bool has_note(const Mesh *mesh, const char *words) {
    for (int n = 0; n < mesh->notes; n++)
        if (strstr(mesh->note[n], words))
            return true;
    return false;
}

static Mesh *read_with_boundaries(const char *path, const Mesh *expected) {
    Mesh *mesh = read_mesh(path);
    ck_assert_int_eq(mesh->cells, expected->cells);
    ck_assert_int_eq(mesh->faces, expected->faces);
    ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, fcfv_mesh_describe(expected).volume, 1e-11);
    ck_assert_int_eq(mesh->groups, expected->groups);
    for (int b = 0; b < expected->groups; b++) {
        const fcfv_boundary_info boundary = fcfv_mesh_boundary(expected, b);
        expect_boundary(mesh, boundary.name, boundary.faces, boundary.area);
    }
    return mesh;
}

void expect_same_boundaries(const char *path, const Mesh *expected) {
    fcfv_mesh_free(read_with_boundaries(path, expected));
}

void expect_same_mesh(const char *path, const Mesh *expected) {
    Mesh *mesh = read_with_boundaries(path, expected);
    int different = 0;
    for (int c = 0; c < mesh->cells; c++) {
        const fcfv_cell a = fcfv_mesh_cell(mesh, c), b = fcfv_mesh_cell(expected, c);
        different += a.type != b.type || fabs(a.volume - b.volume) > 1e-12 * b.volume ||
                     distance(a.centre, b.centre) > 1e-12;
    }
    ck_assert_int_eq(different, 0);
    fcfv_mesh_free(mesh);
}

void expect_zone(const Mesh *mesh, const char *name, int cells, double volume) {
    int z = 0;
    while (z < mesh->zones && strcmp(fcfv_mesh_zone(mesh, z).name, name) != 0)
        z++;
    ck_assert_int_eq(fcfv_mesh_zone(mesh, z).cells, cells);
    ASSERT_RELATIVE(fcfv_mesh_zone(mesh, z).volume, volume, 1e-11);
    double listed = 0;
    for (int i = 0, cell; (cell = fcfv_mesh_zone_cell(mesh, z, i)) >= 0; i++)
        listed += fcfv_mesh_cell(mesh, cell).volume;
    ASSERT_RELATIVE(listed, volume, 1e-11);
}

fcfv_periodic_pair expect_pair(const Mesh *mesh, const char *from, const char *to) {
    ck_assert_int_eq(fcfv_mesh_periodic_pair_count(mesh), 1);
    const fcfv_periodic_pair pair = fcfv_mesh_periodic_pair(mesh, 0);
    Vector centroid[2] = {{0}};
    for (int side = 0; side < 2; side++) {
        const fcfv_boundary_info set = fcfv_mesh_boundary(mesh, pair.boundary[side]);
        ck_assert_str_eq(set.name, side ? to : from);
        for (int f = 0; f < set.faces; f++) {
            const fcfv_face face = fcfv_mesh_face(mesh, pair.boundary[side], f);
            add_scaled(centroid[side], face.area / set.area, face.centre);
        }
    }
    for (int i = 0; i < 3 && pair.has_transform; i++) /* CGNS has angles in single precision */
        ck_assert_double_eq_tol(dot(pair.rotation[i], centroid[0]) + pair.translation[i],
                                centroid[1][i], 1e-6);
    return pair;
}

void expect_straight_middles(const Mesh *mesh, int count) {
    ck_assert_int_eq(mesh->middles, count);
    double worst = 0;
    for (const Middle *middle = mesh->middle; middle < mesh->middle + count; middle++) {
        Vector halfway;
        set_scaled(halfway, 0.5, mesh->point[middle->end[0]]);
        add_scaled(halfway, 0.5, mesh->point[middle->end[1]]);
        worst = MAX(worst, distance(halfway, middle->x));
    }
    ck_assert_double_lt(worst, 1e-9);
}

const char *scratch_edited(const char *name, const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    ck_assert_msg(at, "the text lacks \"%s\"", old);
    char *edited;
    ck_assert_int_ge(asprintf(&edited, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old)),
                     0);
    const char *path = scratch_text(name, edited);
    free(edited);
    return path;
}

const char *scratch_gzipped(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    gzFile file = gzopen(path, "wb");
    ck_assert_int_eq(gzwrite(file, bytes, (unsigned)size), (int)size);
    ck_assert_int_eq(gzclose(file), Z_OK);
    return path;
}

void write_integer(const Writer *writer, int width, int64_t value) {
    if (width == 0)
        fprintf(writer->file, "%lld ", (long long)value);
    for (int i = 0; i < width; i++)
        fputc((uint8_t)((uint64_t)value >> 8 * (writer->big_endian ? width - 1 - i : i)),
              writer->file);
}

void write_real(const Writer *writer, int width, double value) {
    const union {
        double real;
        int64_t bits;
    } wide = {value};
    const union {
        float real;
        int32_t bits;
    } narrow = {(float)value};
    if (width == 0)
        fprintf(writer->file, "%.17g ", value);
    else
        write_integer(writer, width, width == 8 ? wide.bits : narrow.bits);
}
