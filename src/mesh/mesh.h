/* One face-based mesh for 2D and 3D, and any polygon or polyhedron. It never changes once built.
 *
 * Cells are renumbered so that neighbours lie near each other in memory, and faces follow their
 * first cell. A 2D mesh is stored with its plane's axes first, so its normals have no third
 * component; mesh_to_user and mesh_from_user convert points and vectors alike.
 *
 * A revolved mesh is 2D, and stands for the rings that its cells sweep about an axis of its plane.
 * Its areas, volumes and quadrature weights are those of the rings, so a face on the axis has no
 * area. Its centres are still the centroids in the plane. */
#ifndef MESH_MESH_H
#define MESH_MESH_H

#include <string.h>

#include "base/box.h"
#include "base/pool.h"

enum {
    MAX_CELLS = 100000000,
    MAX_POINTS = 200000000,
    MAX_GROUPS = 10000,
    MAX_ZONES = 10000,
    MAX_PAIRS = 1000,
    MAX_CELL_FACES = 128,
    MAX_FACE_CORNERS = 256,
    MAX_CELL_CORNERS = 2048 /* summed over its faces */
};

typedef struct {
    const char *name;       /* UTF-8, unique in the mesh */
    const char *patch_type; /* the file's own word, or "" */
    int faces, *face;
    int outer_faces; /* the first so many are on the boundary */
    bool interior;   /* some face has two cells */
    bool unnamed;    /* made for the boundary faces that are in no other group */
} Group;

static inline bool is_patch_group(const Group *group) {
    return strcmp(group->patch_type, FCFV_PATCH_GROUP) == 0;
}

typedef struct {
    const char *name; /* UTF-8, unique among the zones */
    const char *type; /* the file's own word, or "" */
    int cells, *cell; /* at least one, and none twice */
} Zone;

typedef struct fcfv_mesh {
    Pool pool;
    int dimension;
    int axes[3]; /* stored component i lies along the user's axis axes[i]; always right-handed */
    bool revolved;
    int radial; /* if so, the stored axis that is across the axis of revolution */
    int points, faces, cells, groups;

    Vector *point;
    int *face_start, *face_point; /* corners, turning about the normal; in 2D, the two ends */
    int (*face_cell)[2]; /* the normal leaves the first; the second is -1 on the boundary */
    int *cell_start, *cell_face;
    uint8_t *cell_type;      /* fcfv_cell_type */
    int *cell_of_file;       /* the cell that the file has in each position */
    int *file_of_cell;       /* its inverse */
    int pieces, *cell_piece; /* parts connected through faces */
    Group *group;
    int zones, pairs;
    Zone *zone;
    fcfv_periodic_pair *pair; /* of groups; the transforms are in the user's axes */

    double *face_area, *cell_volume;
    Vector *face_normal, *face_centre, *cell_centre;
    Vector lower, upper;
    struct Locator *locator;
    int middles; /* nodes of second-order faces: see middles.h */
    struct Middle *middle;

    int notes;
    const char **note;
    const char *doubt; /* the note that a solver repeats as a warning, or NULL */
} Mesh;

/* The place of a face among those of a cell that has it. */
static inline int mesh_side_of(const Mesh *mesh, int cell, int face) {
    int side = 0;
    while (mesh->cell_face[mesh->cell_start[cell] + side] != face)
        side++;
    return side;
}

/* Of the velocity. On a revolved mesh the third is the swirl. */
static inline int mesh_components(const Mesh *mesh) {
    return mesh->revolved ? 3 : mesh->dimension;
}

/* What turns a length or an area at x into the mesh's measure: 2 pi r if it is revolved, else 1. */
static inline double mesh_sweep(const Mesh *mesh, const Vector x) {
    return mesh->revolved ? 2 * M_PI * fabs(x[mesh->radial]) : 1;
}

/* The user's axis that a revolved mesh turns about. */
static inline int mesh_axis(const Mesh *mesh) {
    return mesh->axes[1 - mesh->radial];
}

/* -1 if the swirl, which is right-handed about the axis, runs against the third stored axis. */
static inline double mesh_handedness(const Mesh *mesh) {
    return mesh->revolved && (mesh->upper[mesh->radial] > 0) != (mesh->radial == 1) ? -1 : 1;
}

/* Turns a sum of vectors over rings into their resultant, of which a revolution leaves the part
 * along the axis. */
static inline void mesh_resultant(const Mesh *mesh, Vector sum) {
    if (mesh->revolved)
        sum[mesh->radial] = sum[2] = 0;
}

static inline bool mesh_on_axis(const Mesh *mesh, int face) {
    return mesh->revolved && mesh->face_area[face] == 0;
}

/* The area of a face and the volume of a cell as they are drawn, without any revolution. */
static inline double mesh_drawn_area(const Mesh *mesh, int face) {
    const int *end = mesh->face_point + mesh->face_start[face];
    return mesh->revolved ? distance(mesh->point[end[0]], mesh->point[end[1]])
                          : mesh->face_area[face];
}

/* A face's weight in a mean. That of a face on the axis counts only where there are no others. */
static inline double mesh_mean_weight(const Mesh *mesh, int face) {
    return mesh_on_axis(mesh, face) ? 1e-100 * mesh_drawn_area(mesh, face) : mesh->face_area[face];
}

static inline double mesh_drawn_volume(const Mesh *mesh, int cell) {
    return mesh->cell_volume[cell] / mesh_sweep(mesh, mesh->cell_centre[cell]);
}

/* 1 if the face's normal leaves the cell, else -1. */
static inline double mesh_face_sign(const Mesh *mesh, int face, int cell) {
    return mesh->face_cell[face][0] == cell ? 1 : -1;
}

/* The cell across the face, or -1. */
static inline int mesh_neighbour(const Mesh *mesh, int face, int cell) {
    return mesh->face_cell[face][mesh->face_cell[face][0] == cell];
}

static inline bool mesh_on_boundary(const Mesh *mesh, int face) {
    return mesh->face_cell[face][1] < 0;
}

static inline int mesh_boundary_faces(const Mesh *mesh) {
    return mesh->faces - (mesh->cell_start[mesh->cells] - mesh->faces);
}

/* The sum of the areas of a cell's faces. */
static inline double mesh_cell_surface(const Mesh *mesh, int cell) {
    double surface = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++)
        surface += mesh->face_area[mesh->cell_face[k]];
    return surface;
}

static inline int mesh_face_size(const Mesh *mesh, int face) {
    return mesh->face_start[face + 1] - mesh->face_start[face];
}

static inline const int *mesh_face_corners(const Mesh *mesh, int face) {
    return mesh->face_point + mesh->face_start[face];
}

static inline void mesh_enclose_face(const Mesh *mesh, int face, Box *box) {
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++)
        box_enclose(box, mesh->point[mesh->face_point[k]]);
}

static inline void mesh_to_user(const Mesh *mesh, const Vector stored, Vector user) {
    for (int i = 0; i < 3; i++)
        user[mesh->axes[i]] = stored[i];
}

static inline void mesh_from_user(const Mesh *mesh, const Vector user, Vector stored) {
    for (int i = 0; i < 3; i++)
        stored[i] = user[mesh->axes[i]];
}

typedef struct {
    char text[96];
} Place;

/* A stored point as "(x, y, z)" in the user's axes, for messages: mesh_place(mesh, x).text. */
Place mesh_place(const Mesh *mesh, const Vector x);

/* The cell that holds a stored point, or -1; safe from many threads. A point counts as inside if
 * it is on the boundary, or between a boundary face and the curved surface that it stands for. */
int mesh_locate(const Mesh *mesh, const Vector x);

#endif
