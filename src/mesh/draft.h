/* A mesh as a file or a generator gives it, before faces are matched, oriented and checked. */
#ifndef MESH_DRAFT_H
#define MESH_DRAFT_H

#include "mesh/mesh.h"

/* A growing list of lists: item i is index[start[i] .. start[i + 1]). */
typedef struct {
    int count, *start, *index;
    size_t start_capacity, index_capacity;
} DraftLists;

typedef struct {
    const char *name, *patch_type;
} DraftGroup;

typedef struct {
    int group, cell; /* the cell is -1 unless the mark is on one side only */
} DraftMark;

typedef struct {
    int point[3]; /* two corners, and the node between them */
} DraftMiddle;

typedef struct {
    const char *name, *type;
    int *cell;
    size_t cells, capacity;
} DraftZone;

/* Starts as {0}, and is filled through the functions below. */
typedef struct {
    Pool pool;
    int points, groups, notes;
    Vector *point;
    int middles;
    DraftMiddle *middle;
    size_t middle_capacity;
    /* Corners; for a polyhedron, each face as its corner count and then its corners. */
    DraftLists cells;
    uint8_t *cell_type;
    DraftLists marks; /* the corners of each boundary element */
    DraftMark *mark;
    DraftGroup *group;
    int zones, pairs;
    DraftZone *zone;
    fcfv_periodic_pair *pair;
    size_t zone_capacity, pair_capacity;
    const char **note;
    const char *doubt;
    const char *unnamed_type; /* the patch type of the faces in no group, or NULL; not copied */
    bool revolved;
    int axis; /* if so, the user's axis that it turns about */
    size_t point_capacity, type_capacity, mark_capacity, group_capacity, note_capacity;
} Draft;

/* Each refuses what would pass the mesh's limits. Points are numbered from zero as they are added,
 * and may be added after the cells that use them. */
fcfv_status draft_add_point(Draft *draft, const Vector x, fcfv_error *error);
/* Corners in Gmsh's order, of either handedness. The faces of a polyhedron all turn outwards or all
 * inwards; one that has the shape of a standard cell becomes that cell. */
fcfv_status draft_add_cell(Draft *draft, fcfv_cell_type type, const int *corners, int count,
                           fcfv_error *error);
/* The group of that name, or -1. */
int draft_find_group(const Draft *draft, const char *name);
/* Finds the group of that UTF-8 name, or adds it. Both strings are copied. */
fcfv_status draft_add_group(Draft *draft, const char *name, const char *patch_type, int *group,
                            fcfv_error *error);
/* Puts the face with these corners, in any order, in a group. */
fcfv_status draft_mark_face(Draft *draft, int group, const int *corners, int count,
                            fcfv_error *error);
/* The same for a face that bounds this cell even if another cell has its corners too: one side of
 * a baffle. Cells are numbered from zero as they are added. */
fcfv_status draft_mark_side(Draft *draft, int group, int cell, const int *corners, int count,
                            fcfv_error *error);
/* The shape of a second-order boundary face of 2, 3 or 4 corners; it must still be marked. `node`
 * has its corners in turn, then the node of the edge that starts at each corner (a line has one),
 * then a quadrilateral's centre node if `nodes` is 9. Gmsh, VTK and CGNS all list them so. A face
 * with too few nodes stays straight. */
fcfv_status draft_curve_face(Draft *draft, const int *node, int corners, int nodes,
                             fcfv_error *error);
/* The same for one node: that of the edge from corner a to b, or the centre of the quadrilateral
 * that has them opposite. It may be given again, and for any edge of a cell. */
fcfv_status draft_curve_edge(Draft *draft, int a, int b, int node, fcfv_error *error);
/* Finds the zone of that UTF-8 name, or adds it. Past the limit it gives a note, and the zone -1.
 */
fcfv_status draft_add_zone(Draft *draft, const char *name, const char *type, int *zone,
                           fcfv_error *error);
/* Puts a cell that has been added in a zone, unless that is -1. */
fcfv_status draft_mark_cell(Draft *draft, int zone, int cell, fcfv_error *error);
/* Records a pair of groups, unless it is there already in either direction. */
fcfv_status draft_pair_groups(Draft *draft, fcfv_periodic_pair pair, fcfv_error *error);
static inline fcfv_periodic_pair pair_of(int first, int second) {
    return (fcfv_periodic_pair){.boundary = {first, second},
                                .rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}
/* Lets a right-handed turn about a unit axis through `centre` follow the pair's transform. */
void pair_rotate(fcfv_periodic_pair *pair, const Vector axis, double angle, const Vector centre);
/* Tells the user what was odd. A note that is already there is not repeated. */
fcfv_status draft_note(Draft *draft, fcfv_error *error, const char *format, ...) PRINTF_LIKE(3, 4);
/* A note that this may not be the mesh that the user meant. Solvers repeat it as a warning. */
fcfv_status draft_doubt(Draft *draft, fcfv_error *error, const char *format, ...) PRINTF_LIKE(3, 4);
#define WEDGE_NOTE                                                                                 \
    "the mesh has wedge patches; to solve it as axisymmetric, give its axis, as axis = x in "      \
    "[model], and give those patches no condition"
void draft_free(Draft *draft);

/* Builds and checks the mesh, with lengths multiplied by `scale`. Unused points, repeated cells and
 * repeated marks are dropped. The draft is used up, but must still be freed. */
fcfv_status mesh_build(Draft *draft, double scale, Mesh **mesh, fcfv_error *error);

#endif
