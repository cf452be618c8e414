#include "mesh/twins.h"

#include "mesh/basis.h"
#include "mesh/draft.h"
#include "mesh/tree.h"

/* Twins may be apart by the rounding of coordinates and of a transform to six digits, and by what a
 * mesher leaves, as shares of the largest coordinate and of the face's size. But a face is never
 * taken for one that is a tenth of its width away. */
static const double ROUNDING = 2e-5, MESHER_NOISE = 1e-4, MOST_OF_WIDTH = 0.1;
/* Sides whose mean normals are opposite to within this many radians are parallel. */
static const double PARALLEL = 1e-4;

Motion motion_reversed(const Motion *motion) {
    Motion back;
    for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++)
            back.rotation[a][b] = motion->rotation[b][a];
        back.translation[a] = -dot(back.rotation[a], motion->translation);
    }
    return back;
}

Motion motion_of_pair(const Mesh *mesh, const fcfv_periodic_pair *pair) {
    Motion motion;
    for (int a = 0; a < 3; a++)
        mesh_from_user(mesh, pair->rotation[mesh->axes[a]], motion.rotation[a]);
    mesh_from_user(mesh, pair->translation, motion.translation);
    return motion;
}

/* The means of x and of n over a side, which do not depend on how it is cut into faces. */
static void measure_side(const Mesh *mesh, FaceSet side, Vector centre, Vector normal) {
    double area = 0;
    for (int k = 0; k < side.faces; k++)
        area += mesh->face_area[side.face[k]];
    for (int k = 0; k < side.faces; k++) {
        const int f = side.face[k];
        add_scaled(centre, mesh->face_area[f] / area, mesh->face_centre[f]);
        add_scaled(normal, mesh->face_area[f] / area, mesh->face_normal[f]);
    }
}

/* A rotation changes neither a point's place along its axis nor a vector's part along it. So the
 * axis is normal to the changes of both means. */
Motion motion_between(const Mesh *mesh, FaceSet from, FaceSet to) {
    Vector centre[2] = {{0}}, normal[2] = {{0}}, step, turn, axis, across;
    measure_side(mesh, from, centre[0], normal[0]);
    measure_side(mesh, to, centre[1], normal[1]);
    set_scaled(normal[1], -1, normal[1]);
    subtract(centre[1], centre[0], step);
    subtract(normal[1], normal[0], turn);
    cross(step, turn, axis);
    if (!(norm(axis) > PARALLEL * norm(step)))
        return motion_by(step);
    set_scaled(axis, 1 / norm(axis), axis);
    for (int side = 0; side < 2; side++)
        add_scaled(normal[side], -dot(axis, normal[side]), axis);
    cross(normal[0], normal[1], across);
    fcfv_periodic_pair pair = pair_of(0, 0);
    pair_rotate(&pair, axis, atan2(dot(axis, across), dot(normal[0], normal[1])), (Vector){0});
    Motion motion;
    memcpy(motion.rotation, pair.rotation, sizeof motion.rotation);
    turn_vector(&motion, centre[0], step);
    subtract(centre[1], step, motion.translation);
    return motion;
}

/* The narrowest width of a convex face is about the least distance of an edge from its centroid. */
static double tolerance_of(const Mesh *mesh, int face) {
    const int *corner = mesh_face_corners(mesh, face), corners = mesh_face_size(mesh, face);
    double size = 0, width = INFINITY, extent = 0;
    for (int k = 0; k < corners; k++) {
        Vector r, edge, area;
        subtract(mesh->point[corner[k]], mesh->face_centre[face], r);
        subtract(mesh->point[corner[(k + 1) % corners]], mesh->point[corner[k]], edge);
        cross(r, edge, area);
        size = fmax(size, 2 * norm(r));
        width = fmin(width, 2 * (corners == 2 ? norm(r) : norm(area) / norm(edge)));
    }
    for (int a = 0; a < mesh->dimension; a++)
        extent = fmax(extent, fmax(mesh->upper[a], -mesh->lower[a]));
    return fmin(ROUNDING * extent + MESHER_NOISE * size, MOST_OF_WIDTH * width);
}

static bool has_corner_at(const Mesh *mesh, int face, const Vector x, double tolerance) {
    for (int k = 0; k < mesh_face_size(mesh, face); k++)
        if (distance(mesh->point[mesh_face_corners(mesh, face)[k]], x) <= tolerance)
            return true;
    return false;
}

static bool lands_on(const Mesh *mesh, int face, int other, const Motion *motion,
                     double tolerance) {
    Vector moved;
    turn_vector(motion, mesh->face_normal[face], moved);
    bool same = other != face && mesh_face_size(mesh, other) == mesh_face_size(mesh, face) &&
                dot(moved, mesh->face_normal[other]) < 0;
    for (int k = 0; same && k < mesh_face_size(mesh, face); k++) {
        move_point(motion, mesh->point[mesh_face_corners(mesh, face)[k]], moved);
        same = has_corner_at(mesh, other, moved, tolerance);
    }
    return same;
}

typedef struct {
    const Mesh *mesh;
    FaceSet side;
} Targets;

static const double *centre_of_target(const void *context, int item) {
    const Targets *targets = context;
    return targets->mesh->face_centre[targets->side.face[item]];
}

static void enclose_target(const void *context, int item, Box *box) {
    box_enclose(box, centre_of_target(context, item));
}

static int image_of(const Targets *targets, const Tree *tree, int face, const Motion *motion) {
    const double tolerance = tolerance_of(targets->mesh, face);
    Vector centre;
    move_point(motion, targets->mesh->face_centre[face], centre);
    TreeSearch search = {.tree = tree, .box = box_around(centre, tolerance)};
    for (int k; (k = tree_next(&search)) >= 0;)
        if (lands_on(targets->mesh, face, targets->side.face[k], motion, tolerance))
            return targets->side.face[k];
    return -1;
}

fcfv_status find_images(const Mesh *mesh, FaceSet from, FaceSet to, const Motion *motion,
                        int *image, fcfv_error *error) {
    const Targets targets = {mesh, to};
    TreeItems items = {to.faces, box_empty(), centre_of_target, enclose_target, &targets};
    for (int k = 0; k < to.faces; k++)
        enclose_target(&targets, k, &items.bounds);
    Pool scratch = {0};
    Tree tree;
    const fcfv_status status = tree_grow(&items, &scratch, &tree, error);
    for (int k = 0; status == FCFV_OK && k < from.faces; k++)
        image[k] = image_of(&targets, &tree, from.face[k], motion);
    pool_free(&scratch);
    return status;
}

/* Both bases are made on the face's own rule, moved or not, so the matrix is orthogonal even if the
 * twins differ by rounding. */
static void project_modes(const Mesh *mesh, const int face[2], int degree, RulePoint *point[2],
                          int points, double *carry) {
    double coefficient[2][MOST_MODES * MOST_MODES], area = 0;
    Basis basis[2];
    for (int side = 0; side < 2; side++)
        basis[side] =
            basis_of_face(mesh, face[side], degree, point[side], points, coefficient[side]);
    const int modes = basis[0].modes;
    for (int q = 0; q < points; q++)
        area += point[0][q].weight;
    memset(carry, 0, (size_t)(modes * modes) * sizeof(double));
    for (int q = 0; q < points; q++) {
        double psi[2][MOST_MODES];
        for (int side = 0; side < 2; side++)
            basis_evaluate(&basis[side], point[side] + q, 1, (Vector){0}, psi[side]);
        for (int k = 0; k < modes * modes; k++)
            carry[k] += point[0][q].weight / area * psi[1][k / modes] * psi[0][k % modes];
    }
}

fcfv_status carry_modes(const Mesh *mesh, int face, int image, const Motion *motion, int degree,
                        double *carry, fcfv_error *error) {
    /* The extra degrees are for the area of a warped face, which is no polynomial. */
    const int exactness = MIN(3 * degree + 3, MOST_RULE_DEGREE);
    const int points = mesh_face_rule(mesh, face, exactness, NULL);
    Pool scratch = {0};
    RulePoint *point = NEW(&scratch, RulePoint, 2 * points), *moved = point + points;
    TRY(pool_check(&scratch, error));
    mesh_face_rule(mesh, face, exactness, point);
    for (int q = 0; q < points; q++) {
        moved[q].weight = point[q].weight;
        turn_vector(motion, point[q].x, moved[q].x);
    }
    project_modes(mesh, (int[]){face, image}, degree, (RulePoint *[]){point, moved}, points, carry);
    pool_free(&scratch);
    return FCFV_OK;
}
