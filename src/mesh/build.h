/* The stages of mesh_build, in their order, and what they hand on. */
#ifndef MESH_BUILD_H
#define MESH_BUILD_H

#include "mesh/geometry.h"

/* Shorter loops are not worth waking threads for. */
enum { THREADED_ITEMS = 4096 };

typedef struct {
    int cell, side; /* the side counts from the cell's first */
} CellSide;

/* Its arrays are in the draft's pool. */
typedef struct {
    Draft *draft;
    Mesh *mesh;
    int *side_start;     /* cell c has the sides side_start[c] .. side_start[c + 1] */
    int *across;         /* the cell beyond each side, or -1 */
    uint8_t *twin;       /* which of that cell's sides is the same face */
    CellSide *mark_side; /* where each mark lies; its cell is -1 if it has collapsed */
} Builder;

/* Checks indices and coordinates, scales the points and puts a 2D mesh's plane first. */
fcfv_status place_points(Builder *builder, double scale, fcfv_error *error);
/* For a draft that is revolved, puts the points that are near its axis on it. */
fcfv_status place_axis(Builder *builder, fcfv_error *error);
fcfv_status drop_repeated_cells(Builder *builder, fcfv_error *error);
/* Sets side_start, across, twin and mark_side. */
fcfv_status match_sides(Builder *builder, fcfv_error *error);
/* Sets the mesh's order of cells, and its pieces. */
fcfv_status order_cells(Builder *builder, fcfv_error *error);
/* Puts the cells of the draft and the builder in that order, for the sake of the caches. */
fcfv_status move_cells(Builder *builder, fcfv_error *error);
/* Sets the mesh's faces, cells and geometry. Corners are still the draft's points. */
fcfv_status make_faces(Builder *builder, fcfv_error *error);
fcfv_status make_groups(Builder *builder, fcfv_error *error);
fcfv_status make_zones(Builder *builder, fcfv_error *error);
fcfv_status make_pairs(Builder *builder, double scale, fcfv_error *error);
/* Keeps the points that are used, in the order of their faces. */
fcfv_status keep_points(Builder *builder, fcfv_error *error);
/* Needs the finished mesh and its locator. */
fcfv_status check_seams(Builder *builder, fcfv_error *error);
/* For a draft that is revolved, gives the mesh the areas and volumes of its rings. */
fcfv_status sweep_measures(Builder *builder, fcfv_error *error);

/* Measures a cell and turns its sides outwards, or refuses it. */
fcfv_status orient_cell(const Builder *builder, int cell, Sides *sides, CellGeometry *geometry,
                        bool *mirrored, fcfv_error *error);

/* The mean of some of the draft's points, for a message. */
Place place_of_corners(const Builder *builder, const int *corner, int count);

/* Runs a step for each item, in threads, and reports the first item that fails. That step is run a
 * second time, for its message. */
fcfv_status for_each_item(int count, fcfv_status (*step)(const void *, int, fcfv_error *),
                          const void *context, fcfv_error *error);

#endif
