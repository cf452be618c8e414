/* Pairs the faces that have periodic conditions. Sides that the problem names go first, then those
 * that the file pairs, and last the opposite sides of the bounding box within one condition. */
#include "problem/periodic.h"

#include "base/format.h"
#include "base/sets.h"
#include "mesh/basis.h"
#include "scheme/scalar_data.h"

/* Far more than rounding gives, even beside the axis. */
static const double SAME_AREA = 0.01;

typedef struct {
    const Mesh *mesh;
    const fcfv_problem *problem;
    const int *condition;
    FlowData *data;
    Pool scratch;
    int *room[3]; /* [boundary faces]: for two sides, and the images of the first */
    int *drives;  /* [conditions]: how many periods each drives */
} Pairing;

static const fcfv_condition *condition_on(const Pairing *pairing, int face) {
    return &pairing->problem->conditions[pairing->condition[face]];
}

static bool is_single(const Pairing *pairing, int face) {
    return mesh_on_boundary(pairing->mesh, face) && pairing->data->kind[face] == FACE_INTERIOR &&
           pairing->data->periods.twin[face] < 0;
}

/* The periodic faces of a group that have no twin yet. */
static FaceSet singles_of(const Pairing *pairing, int group, int *room) {
    const Group *own = &pairing->mesh->group[group];
    int count = 0;
    for (int k = 0; k < own->outer_faces; k++)
        if (is_single(pairing, own->face[k]))
            room[count++] = own->face[k];
    return (FaceSet){count, room};
}

static bool drives(const fcfv_condition *condition) {
    return condition->kind == FCFV_PERIODIC_FLOW_RATE ||
           (condition->kind == FCFV_PERIODIC && condition->data.constant[0] != 0);
}

static bool drives_from(const Pairing *pairing, int group, int face) {
    const fcfv_condition *own = condition_on(pairing, face);
    return drives(own) && group_of_condition(pairing->mesh, own) == group;
}

static fcfv_status refuse(const fcfv_condition *condition, fcfv_error *error, const char *why) {
    error_set(error, "%s", why);
    blame_condition(condition, error);
    return FCFV_BAD_INPUT;
}

static fcfv_status link_faces(Pairing *pairing, int face, int image, Period *period,
                              fcfv_error *error) {
    FlowData *data = pairing->data;
    Periods *periods = &data->periods;
    double *carry = NEW(&data->pool, double, periods->modes * periods->modes);
    TRY(pool_check(&data->pool, error));
    periods->twin[face] = image;
    periods->twin[image] = face;
    periods->link[data->slot[face]] = (Link){.period = period};
    periods->link[data->slot[image]] = (Link){period, true, carry};
    period->area += pairing->mesh->face_area[face];
    join_sets(periods->chief, face_piece(pairing->mesh, face), face_piece(pairing->mesh, image));
    return carry_modes(pairing->mesh, face, image, &period->motion, scalar_degree(data->degree),
                       carry, error);
}

/* Makes a period of the faces that the motion matches, if there are any. */
static fcfv_status match(Pairing *pairing, FaceSet from, FaceSet to, Motion motion, bool driven,
                         fcfv_error *error) {
    Periods *periods = &pairing->data->periods;
    Period *period = &periods->period[periods->count];
    int *image = pairing->room[2];
    if (from.faces == 0 || to.faces == 0)
        return FCFV_OK;
    TRY(find_images(pairing->mesh, from, to, &motion, image, error));
    *period = (Period){motion, .driver = driven ? from.face[0] : -1, .meter = -1};
    for (int k = 0; k < from.faces; k++)
        if (image[k] >= 0 && periods->twin[from.face[k]] < 0 && periods->twin[image[k]] < 0)
            TRY(link_faces(pairing, from.face[k], image[k], period, error));
    if (period->area > 0 && driven)
        pairing->drives[pairing->condition[period->driver]]++;
    periods->count += period->area > 0;
    return FCFV_OK;
}

/* The side that drives the flow becomes the first. Without a motion, the sides' shapes give one. */
static fcfv_status match_groups(Pairing *pairing, const int group[2], const Motion *given,
                                fcfv_error *error) {
    FaceSet side[2];
    bool driven[2];
    for (int s = 0; s < 2; s++) {
        side[s] = singles_of(pairing, group[s], pairing->room[s]);
        if (side[s].faces == 0)
            return FCFV_OK;
        driven[s] = group[0] != group[1] && drives_from(pairing, group[s], side[s].face[0]);
    }
    if (driven[0] && driven[1])
        return refuse(condition_on(pairing, side[1].face[0]), error,
                      "its other side has a pressure drop or a flow rate too; give only one");
    const Motion motion = given ? *given : motion_between(pairing->mesh, side[0], side[1]);
    return driven[1] ? match(pairing, side[1], side[0], motion_reversed(&motion), true, error)
                     : match(pairing, side[0], side[1], motion, driven[0], error);
}

/* By the file's pairs: all, or those of two groups. */
static fcfv_status match_as_file(Pairing *pairing, const int *only, fcfv_error *error) {
    const Mesh *mesh = pairing->mesh;
    for (const fcfv_periodic_pair *pair = mesh->pair; pair < mesh->pair + mesh->pairs; pair++) {
        const int *group = pair->boundary;
        const Motion motion = motion_of_pair(mesh, pair);
        if (only && (MIN(only[0], only[1]) != MIN(group[0], group[1]) ||
                     MAX(only[0], only[1]) != MAX(group[0], group[1])))
            continue;
        if (pair->has_transform)
            TRY(match_groups(pairing, group, &motion, error));
    }
    return FCFV_OK;
}

static void describe_motion(const Mesh *mesh, const Motion *motion, char *text, size_t size) {
    const double trace = motion->rotation[0][0] + motion->rotation[1][1] + motion->rotation[2][2];
    if (trace < 3)
        format_text(text, size, "turned by %.6g degrees",
                    acos(fmax((trace - 1) / 2, -1)) * 180 / M_PI);
    else
        format_text(text, size, "moved by %s", mesh_place(mesh, motion->translation).text);
}

static fcfv_status refuse_mismatch(const Pairing *pairing, const int group[2], int face,
                                   fcfv_error *error) {
    const Mesh *mesh = pairing->mesh;
    const Group *from = &mesh->group[group[0]], *to = &mesh->group[group[1]];
    const Motion motion = motion_between(mesh, (FaceSet){from->outer_faces, from->face},
                                         (FaceSet){to->outer_faces, to->face});
    char how[128];
    Vector x;
    describe_motion(mesh, &motion, how, sizeof how);
    move_point(&motion, mesh->face_centre[face], x);
    error_set(error,
              "the periodic sides '%.100s' and '%.100s', of %d and %d faces, do not match: the "
              "face at %s, %s, has no twin at %s. Mesh both sides alike, as Gmsh's Periodic does",
              from->name, to->name, from->outer_faces, to->outer_faces,
              mesh_place(mesh, mesh->face_centre[face]).text, how, mesh_place(mesh, x).text);
    blame_condition(condition_on(pairing, face), error);
    return FCFV_BAD_INPUT;
}

static fcfv_status check_groups(const Pairing *pairing, const int group[2], fcfv_error *error) {
    for (int s = 0; s < 2 && group[0] != group[1]; s++) {
        const FaceSet left = singles_of(pairing, group[s], pairing->room[0]);
        if (left.faces > 0)
            return refuse_mismatch(pairing, (int[]){group[s], group[!s]}, left.face[0], error);
    }
    return FCFV_OK;
}

static fcfv_status match_named(Pairing *pairing, fcfv_error *error) {
    const fcfv_problem *problem = pairing->problem;
    for (int i = 0; i < problem->condition_count; i++) {
        const fcfv_condition *partner = partner_of(problem, i);
        if (!partner)
            continue;
        const int group[2] = {group_of_condition(pairing->mesh, &problem->conditions[i]),
                              group_of_condition(pairing->mesh, partner)};
        if (group[0] == group[1])
            return refuse(partner, error, "it is paired with itself; name the opposite side");
        for (int s = 0; s < 2; s++)
            if (group_lies_on_axis(pairing->mesh, &pairing->mesh->group[group[s]]))
                return refuse(s ? partner : &problem->conditions[i], error,
                              "it lies on the axis, so it cannot be periodic; give it type = axis");
        TRY(match_as_file(pairing, group, error));
        TRY(match_groups(pairing, group, NULL, error));
        TRY(check_groups(pairing, group, error));
    }
    return FCFV_OK;
}

static fcfv_status match_across_box(Pairing *pairing, int index, fcfv_error *error) {
    const Mesh *mesh = pairing->mesh;
    FaceSet own = {0, pairing->room[0]};
    for (int f = 0; f < mesh->faces; f++)
        if (pairing->condition[f] == index && is_single(pairing, f))
            pairing->room[0][own.faces++] = f;
    for (int a = 0; a < mesh->dimension; a++) {
        Vector step = {0};
        step[a] = mesh->upper[a] - mesh->lower[a];
        TRY(match(pairing, own, own, motion_by(step), false, error));
    }
    return FCFV_OK;
}

static bool is_periodic_group(const Pairing *pairing, int group) {
    const Group *own = &pairing->mesh->group[group];
    return own->outer_faces > 0 && is_periodic(condition_on(pairing, own->face[0]));
}

static fcfv_status match_rest(Pairing *pairing, fcfv_error *error) {
    const Mesh *mesh = pairing->mesh;
    TRY(match_as_file(pairing, NULL, error));
    for (int p = 0; p < mesh->pairs; p++)
        if (mesh->pair[p].boundary[0] != mesh->pair[p].boundary[1])
            TRY(match_groups(pairing, mesh->pair[p].boundary, NULL, error));
    for (int i = 0; i < pairing->problem->condition_count; i++)
        if (is_periodic(&pairing->problem->conditions[i]))
            TRY(match_across_box(pairing, i, error));
    for (const fcfv_periodic_pair *pair = mesh->pair; pair < mesh->pair + mesh->pairs; pair++)
        if (is_periodic_group(pairing, pair->boundary[0]) &&
            is_periodic_group(pairing, pair->boundary[1]))
            TRY(check_groups(pairing, pair->boundary, error));
    return FCFV_OK;
}

/* Twins of a revolved mesh have equal areas only at equal radii. */
static bool keeps_radius(const Mesh *mesh, int face, int twin) {
    return !mesh->revolved ||
           fabs(mesh->face_area[face] - mesh->face_area[twin]) <= SAME_AREA * mesh->face_area[face];
}

static fcfv_status check_faces(const Pairing *pairing, fcfv_error *error) {
    const Mesh *mesh = pairing->mesh;
    for (int c = 0; c < mesh->cells; c++) {
        for (int k = mesh->cell_start[c], images = 0; k < mesh->cell_start[c + 1]; k++) {
            const int f = mesh->cell_face[k];
            images += is_image(pairing->data, f);
            if (is_image(pairing->data, f) && !keeps_radius(mesh, f, face_twin(pairing->data, f)))
                return refuse(condition_on(pairing, f), error,
                              "an axisymmetric flow can be periodic only along its axis");
            if (images > MOST_IMAGES)
                return FAIL(error, FCFV_BAD_INPUT,
                            "the cell at %s has more than %d periodic faces, which is the limit",
                            mesh_place(mesh, mesh->cell_centre[c]).text, MOST_IMAGES);
            if (!is_single(pairing, f))
                continue;
            error_set(error,
                      "the periodic face at %s has no twin; name the opposite side, as in 'with = "
                      "NAME', and give that no other type",
                      mesh_place(mesh, mesh->face_centre[f]).text);
            blame_condition(condition_on(pairing, f), error);
            return FCFV_BAD_INPUT;
        }
    }
    return FCFV_OK;
}

static fcfv_status number_meters(const Pairing *pairing, fcfv_error *error) {
    Periods *periods = &pairing->data->periods;
    for (int i = 0; i < pairing->problem->condition_count; i++)
        if (drives(&pairing->problem->conditions[i]) && pairing->drives[i] != 1)
            return refuse(
                &pairing->problem->conditions[i], error,
                "a pressure drop or a flow rate needs a boundary that is one side of one "
                "periodic pair; give each side its own name, or drive the flow by a force");
    for (Period *period = periods->period; period < periods->period + periods->count; period++) {
        if (period->driver < 0 ||
            condition_on(pairing, period->driver)->kind != FCFV_PERIODIC_FLOW_RATE)
            continue;
        if (periods->meters == MOST_METERS)
            return refuse(condition_on(pairing, period->driver), error,
                          "at most three periodic pairs may have a flow rate");
        period->meter = periods->meters++;
    }
    return FCFV_OK;
}

static fcfv_status pair_faces(Pairing *pairing, fcfv_error *error) {
    const Mesh *mesh = pairing->mesh;
    const int faces = mesh_boundary_faces(mesh), conditions = pairing->problem->condition_count;
    Pool *pool = &pairing->data->pool;
    Periods *periods = &pairing->data->periods;
    /* Each pair of the file and each condition is tried with at most so many motions. */
    *periods =
        (Periods){.period = NEW(pool, Period, 2 * mesh->pairs + 4 * conditions + 1),
                  .twin = NEW(pool, int, mesh->faces),
                  .link = NEW(pool, Link, faces),
                  .modes = count_modes(mesh->dimension - 1, scalar_degree(pairing->data->degree)),
                  .chief = NEW(pool, int, mesh->pieces)};
    for (int r = 0; r < COUNT(pairing->room); r++)
        pairing->room[r] = NEW(&pairing->scratch, int, faces);
    pairing->drives = NEW(&pairing->scratch, int, conditions);
    TRY(pool_check(pool, error));
    TRY(pool_check(&pairing->scratch, error));
    for (int f = 0; f < mesh->faces; f++)
        periods->twin[f] = -1;
    for (int p = 0; p < mesh->pieces; p++)
        periods->chief[p] = p;
    TRY(match_named(pairing, error));
    TRY(match_rest(pairing, error));
    TRY(check_faces(pairing, error));
    for (int p = 0; p < mesh->pieces; p++)
        periods->chief[p] = find_root(periods->chief, p);
    return number_meters(pairing, error);
}

fcfv_status find_periods(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                         FlowData *data, fcfv_error *error) {
    bool any = false;
    for (int i = 0; i < problem->condition_count; i++)
        any |= is_periodic(&problem->conditions[i]);
    if (!any)
        return FCFV_OK;
    Pairing pairing = {mesh, problem, condition, .data = data};
    const fcfv_status status = pair_faces(&pairing, error);
    pool_free(&pairing.scratch);
    return status;
}
