/* Finds cells that touch or overlap without sharing faces. Left alone, the faces between them would
 * pass for walls.
 *
 * Each boundary face looks for others that face it from close by. Contact between named faces is a
 * baffle, which somebody meant; contact with an unnamed face is refused. */
#include <float.h>

#include "mesh/build.h"
#include "mesh/locate.h"

static const double OPPOSED = -0.9; /* the cosine between two normals */
/* Gaps, as shares of a face's width. */
static const double TOUCHING = 1e-3, NARROW = 0.1;

/* Long thin faces that fan out from a point all have overlapping boxes. The search from each face
 * stops at its share of the steps, so that time stays linear. */
enum { SEARCH_STEPS = 50000000, FEWEST_STEPS = 128, OVERLAP_SAMPLES = 256 };

typedef enum { CLEAR, UNSURE, SLIT, BAFFLE, SEAM } Finding;

typedef struct {
    const Mesh *mesh;
    const bool *unnamed; /* for each face */
    uint8_t *finding;    /* for each item of the boundary's tree */
} Survey;

typedef struct {
    int face;
    Vector x; /* a point in the middle of it */
    double width;
    bool shared[MAX_FACE_CORNERS]; /* corners that the faces across a slit have too */
    int shared_count;
} Probe;

/* A face behind the probe is normally the far wall of a thin channel, unless the cells overlap. */
static Finding meet(const Mesh *mesh, const Probe *probe, int other) {
    const int cell = mesh->face_cell[other][0];
    const double *normal = mesh->face_normal[probe->face];
    if (dot(normal, mesh->face_normal[other]) > OPPOSED || cell == mesh->face_cell[probe->face][0])
        return CLEAR;
    Vector nearest;
    const double gap = face_distance(mesh, other, probe->x, nearest);
    if (gap > NARROW * probe->width)
        return CLEAR;
    double rounding = 0;
    for (int i = 0; i < 3; i++)
        rounding += 8 * DBL_EPSILON * fabs(normal[i]) * (fabs(probe->x[i]) + probe->width);
    if (height_above(nearest, probe->x, normal) < -rounding)
        return cell_holds(mesh, cell, probe->x) ? SEAM : CLEAR;
    return gap <= TOUCHING * probe->width ? SEAM : SLIT;
}

/* A slit that closes at every corner of the face is the gap left by hanging nodes on a curve. */
static bool slit_closes(const Mesh *mesh, Probe *probe, int other) {
    const int *corner = mesh_face_corners(mesh, probe->face);
    const int corners = mesh_face_size(mesh, probe->face);
    for (int k = mesh->face_start[other]; k < mesh->face_start[other + 1]; k++) {
        const int i = position_of(corner, corners, mesh->face_point[k]);
        if (i >= 0 && !probe->shared[i]) {
            probe->shared[i] = true;
            probe->shared_count++;
        }
    }
    return probe->shared_count == corners;
}

static fcfv_status survey_face(const void *context, int item, fcfv_error *error) {
    const Survey *survey = context;
    const Mesh *mesh = survey->mesh;
    const Locator *locator = mesh->locator;
    const int face = locator->face[item];
    const int most_steps = MAX(FEWEST_STEPS, SEARCH_STEPS / locator->boundary.items);
    Probe probe = {.face = face, .width = face_width(mesh, face)};
    mean_point(mesh->point, mesh_face_corners(mesh, face), mesh_face_size(mesh, face), probe.x);
    TreeSearch search = {.tree = &locator->boundary,
                         .box = box_around(probe.x, NARROW * probe.width)};
    Finding worst = CLEAR;
    for (int b; worst != SEAM && search.steps < most_steps && (b = tree_next(&search)) >= 0;) {
        const int other = locator->face[b];
        Finding finding = meet(mesh, &probe, other);
        if (!survey->unnamed[face] && !survey->unnamed[other])
            finding = finding == SEAM ? BAFFLE : CLEAR;
        if (finding == SLIT && slit_closes(mesh, &probe, other))
            finding = SEAM;
        worst = MAX(worst, finding);
    }
    if (worst == CLEAR && survey->unnamed[face] && search.steps >= most_steps)
        worst = UNSURE;
    survey->finding[item] = (uint8_t)worst;
    if (worst != SEAM)
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT,
                "the mesh has a seam at %s: cells touch there without sharing a face, because of "
                "repeated or hanging nodes; merge the nodes (in Gmsh, Coherence or "
                "BooleanFragments), or name both sides as boundaries to make a baffle",
                mesh_place(mesh, probe.x).text);
}

static fcfv_status note_findings(const Survey *survey, Draft *draft, fcfv_error *error) {
    static const char *const meaning[] = {
        [UNSURE] = "unnamed faces are too crowded to be checked for seams",
        [SLIT] = "unnamed faces look at others across a narrow gap, which stays closed to the flow",
        [BAFFLE] = "named faces coincide with others, and form a baffle that no flow crosses"};
    const Mesh *mesh = survey->mesh;
    for (int finding = UNSURE; finding <= BAFFLE; finding++) {
        int count = 0, first = 0;
        for (int b = 0; b < mesh->locator->boundary.items; b++)
            if (survey->finding[b] == finding && count++ == 0)
                first = mesh->locator->face[b];
        if (count > 0)
            TRY(draft_note(draft, error, "%d %s; the first is at %s", count, meaning[finding],
                           mesh_place(mesh, mesh->face_centre[first]).text));
    }
    return FCFV_OK;
}

static fcfv_status check_overlap_at(const Mesh *mesh, int cell, fcfv_error *error) {
    const double *x = mesh->cell_centre[cell];
    TreeSearch search = {.tree = &mesh->locator->cells, .box = box_around(x, 0)};
    if (!cell_holds(mesh, cell, x))
        return FCFV_OK;
    for (int other; (other = tree_next(&search)) >= 0;)
        if (mesh->cell_piece[other] != mesh->cell_piece[cell] && cell_holds(mesh, other, x))
            return FAIL(error, FCFV_BAD_INPUT,
                        "two separate parts of the mesh overlap at %s; remove one, or cut it out "
                        "of the other (in Gmsh, BooleanDifference)",
                        mesh_place(mesh, x).text);
    return FCFV_OK;
}

/* Tries cells spread through the mesh, and the first of each piece. */
static fcfv_status check_overlaps(const Mesh *mesh, fcfv_error *error) {
    const int *piece = mesh->cell_piece, stride = 1 + mesh->cells / OVERLAP_SAMPLES;
    for (int c = 0; c < mesh->cells && mesh->pieces > 1; c++)
        if (c % stride == 0 || (piece[c] != piece[c - 1] && piece[c] < OVERLAP_SAMPLES))
            TRY(check_overlap_at(mesh, c, error));
    return FCFV_OK;
}

fcfv_status check_seams(Builder *builder, fcfv_error *error) {
    const Mesh *mesh = builder->mesh;
    Pool *scratch = &builder->draft->pool;
    bool *unnamed = NEW(scratch, bool, mesh->faces);
    const Survey survey = {mesh, unnamed, NEW(scratch, uint8_t, mesh->locator->boundary.items)};
    TRY(pool_check(scratch, error));
    for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++)
        for (int i = 0; group->unnamed && i < group->faces; i++)
            unnamed[group->face[i]] = true;
    TRY(check_overlaps(mesh, error));
    TRY(for_each_item(mesh->locator->boundary.items, survey_face, &survey, error));
    return note_findings(&survey, builder->draft, error);
}
