/* OpenFOAM writes an axisymmetric mesh as a thin wedge, one cell thick between two `wedge` patches.
 * Its section is one of those patches, turned about the axis into the coordinate plane that the
 * wedge straddles. */
#include "mesh/redraft.h"
#include "mesh/sides.h"

/* How far a side of the wedge may miss the axis, as a share of the mesh's size. Text files often
 * hold only six digits. */
static const double THROUGH_AXIS = 1e-4;

enum { FRONT = 1, BACK = 2, BOTH = FRONT | BACK };

typedef struct {
    const Mesh *mesh;
    Draft *draft;
    int radial, across;    /* the other two axes; the wedge is thin along the second */
    uint8_t *face, *point; /* the sides that each lies in */
    int *group;            /* the draft's number for each of the mesh's, or -1 */
} Wedge;

static double reach_along(const Mesh *mesh, int axis) {
    return fmax(-mesh->lower[axis], mesh->upper[axis]);
}

/* Returns the number of faces that are in `wedge` patches. */
static int mark_sides(Wedge *wedge) {
    const Mesh *mesh = wedge->mesh;
    int count = 0;
    for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++) {
        for (int i = 0; strcmp(group->patch_type, "wedge") == 0 && i < group->faces; i++, count++) {
            const int f = group->face[i];
            wedge->face[f] = mesh->face_normal[f][wedge->across] > 0 ? FRONT : BACK;
            for (int k = 0; k < mesh_face_size(mesh, f); k++)
                wedge->point[mesh_face_corners(mesh, f)[k]] |= wedge->face[f];
        }
    }
    return count;
}

static fcfv_status check_side(const Wedge *wedge, int side, fcfv_error *error) {
    const Mesh *mesh = wedge->mesh;
    Vector normal = {0};
    for (int f = 0; f < mesh->faces; f++)
        if (wedge->face[f] == side)
            add_scaled(normal, mesh->face_area[f], mesh->face_normal[f]);
    normal[wedge->draft->axis] = 0;
    const double tolerance = THROUGH_AXIS * reach_along(mesh, wedge->radial) * norm(normal);
    for (int p = 0; p < mesh->points; p++)
        if (wedge->point[p] & side && !(fabs(dot(normal, mesh->point[p])) < tolerance))
            return FAIL(error, FCFV_BAD_INPUT,
                        "the wedge patches do not lie in two planes through the %c axis, as at %s; "
                        "choose the axis that they meet in",
                        'x' + wedge->draft->axis, mesh_place(mesh, mesh->point[p]).text);
    return FCFV_OK;
}

static fcfv_status add_points(const Wedge *wedge, fcfv_error *error) {
    for (int p = 0; p < wedge->mesh->points; p++) {
        Vector x;
        set_scaled(x, 1, wedge->mesh->point[p]);
        const double radius = hypot(x[wedge->radial], x[wedge->across]);
        x[wedge->radial] = wedge->point[p] == BOTH ? 0 : copysign(radius, x[wedge->radial]);
        x[wedge->across] = 0;
        TRY(draft_add_point(wedge->draft, x, error));
    }
    return FCFV_OK;
}

/* Puts in a group those edges of a face whose ends both lie in the given sides. */
static fcfv_status mark_edges(const Wedge *wedge, int face, int sides, int *group,
                              const Group *named, fcfv_error *error) {
    const Mesh *mesh = wedge->mesh;
    const int *corner = mesh_face_corners(mesh, face), size = mesh_face_size(mesh, face);
    const int cell =
        mesh_on_boundary(mesh, face) ? mesh->file_of_cell[mesh->face_cell[face][0]] : -1;
    for (int k = 0; k < size; k++) {
        const int edge[2] = {corner[k], corner[(k + 1) % size]};
        if ((wedge->point[edge[0]] & wedge->point[edge[1]] & sides) != sides)
            continue;
        if (*group < 0)
            TRY(draft_add_group(wedge->draft, named->name, named->patch_type, group, error));
        TRY(draft_mark_side(wedge->draft, *group, cell, edge, 2, error));
    }
    return FCFV_OK;
}

static fcfv_status add_cell(const Wedge *wedge, int cell, fcfv_error *error) {
    const Mesh *mesh = wedge->mesh;
    int front = -1, count[BOTH] = {0};
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        count[wedge->face[mesh->cell_face[k]]]++;
        front = wedge->face[mesh->cell_face[k]] == FRONT ? mesh->cell_face[k] : front;
    }
    if (count[FRONT] != 1 || count[BACK] != 1)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the cell at %s does not have one face in each side of the wedge, which must "
                    "be one cell thick",
                    mesh_place(mesh, mesh->cell_centre[cell]).text);
    const int corners = mesh_face_size(mesh, front);
    return draft_add_cell(wedge->draft, polygon_type(corners), mesh_face_corners(mesh, front),
                          corners, error);
}

/* The axis is an edge of the wedge, so the file has no faces for it. */
static fcfv_status add_groups(const Wedge *wedge, fcfv_error *error) {
    const Mesh *mesh = wedge->mesh;
    for (int g = 0; g < mesh->groups; g++) {
        const Group *group = &mesh->group[g];
        wedge->group[g] = -1;
        for (int i = 0; !group->unnamed && i < group->faces; i++)
            if (!wedge->face[group->face[i]])
                TRY(mark_edges(wedge, group->face[i], FRONT, &wedge->group[g], group, error));
    }
    const Group named = {.name = "axis", .patch_type = "axis"};
    for (int f = 0, axis = -1; f < mesh->faces; f++)
        if (wedge->face[f] == FRONT)
            TRY(mark_edges(wedge, f, BOTH, &axis, &named, error));
    for (int p = 0; p < mesh->pairs; p++) {
        fcfv_periodic_pair pair = mesh->pair[p];
        for (int k = 0; k < 2; k++)
            pair.boundary[k] = wedge->group[pair.boundary[k]];
        if (MIN(pair.boundary[0], pair.boundary[1]) >= 0)
            TRY(draft_pair_groups(wedge->draft, pair, error));
    }
    return FCFV_OK;
}

static fcfv_status add_notes(const Mesh *mesh, Draft *draft, fcfv_error *error) {
    for (int n = 0; n < mesh->notes; n++)
        if (strcmp(mesh->note[n], WEDGE_NOTE) != 0)
            TRY(draft_note(draft, error, "%s", mesh->note[n]));
    draft->doubt = mesh->doubt;
    return draft_note(
        draft, error,
        "the wedge is solved as its 2D section, with results for the whole revolution");
}

fcfv_status redraft_wedge(const Mesh *mesh, Draft *draft, fcfv_error *error) {
    const int a = (draft->axis + 1) % 3, b = (draft->axis + 2) % 3;
    const int radial = reach_along(mesh, a) >= reach_along(mesh, b) ? a : b;
    Wedge wedge = {mesh,
                   draft,
                   radial,
                   a + b - radial,
                   .face = NEW(&draft->pool, uint8_t, mesh->faces),
                   .point = NEW(&draft->pool, uint8_t, mesh->points),
                   .group = NEW(&draft->pool, int, mesh->groups)};
    TRY(pool_check(&draft->pool, error));
    if (mark_sides(&wedge) == 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the mesh is 3D, and has no wedge patches; only a 2D mesh or an OpenFOAM wedge "
                    "can turn about an axis");
    TRY(check_side(&wedge, FRONT, error));
    TRY(check_side(&wedge, BACK, error));
    TRY(add_points(&wedge, error));
    for (int c = 0; c < mesh->cells; c++)
        TRY(add_cell(&wedge, mesh->cell_of_file[c], error));
    TRY(add_groups(&wedge, error));
    TRY(redraft_zones(mesh, draft, error));
    return add_notes(mesh, draft, error);
}
