/* For the tests of the mesh readers. */
#ifndef SUPPORT_MESH_FILES_H
#define SUPPORT_MESH_FILES_H

#include <stdio.h>

#include "mesh/mesh.h"
#include "support/support.h"

#define MESH_FILES "tests/formats/meshes/"

/* Fails the test if the file is refused. */
Mesh *read_mesh(const char *path);
/* The message must hold the words and the path. */
void expect_refusal_of_mesh(const char *path, const char *words);
void expect_boundary(const Mesh *mesh, const char *name, int faces, double area);
bool has_note(const Mesh *mesh, const char *words);
/* The file must hold the same cells in the same order, and the same boundaries. */
void expect_same_mesh(const char *path, const Mesh *expected);

/* The same but for the order of the cells. */
void expect_same_boundaries(const char *path, const Mesh *expected);
void expect_zone(const Mesh *mesh, const char *name, int cells, double volume);
/* The mesh's only pair. Its transform, if any, must carry the one centroid to the other. */
fcfv_periodic_pair expect_pair(const Mesh *mesh, const char *from, const char *to);
/* Each node of second order must lie halfway between its two corners. */
void expect_straight_middles(const Mesh *mesh, int count);

/* A scratch file: the text, with the first `old` in it replaced. */
const char *scratch_edited(const char *name, const char *text, const char *old, const char *new);
const char *scratch_gzipped(const char *name, const void *bytes, size_t size);

/* Writes numbers as text, each with a space after it, if their width is 0. */
typedef struct {
    FILE *file;
    bool big_endian;
} Writer;

void write_integer(const Writer *writer, int width, int64_t value);
void write_real(const Writer *writer, int width, double value);

#endif
