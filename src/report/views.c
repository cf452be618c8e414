/* Chooses the planes and the rectangles that show a flow best. */
#include "report/scene.h"

enum { MOST_HEIGHT = 480, STRETCHED_HEIGHT = 140 };

/* Ratios of width to height: from which a drawing takes a whole row, and from which the true shape
 * is too thin to read. */
static const double WIDE = 3.2, THIN = 16;

typedef struct {
    Vector mean;   /* of the velocity at the points, which crowd where the flow matters */
    Vector energy; /* the mean of its square */
    int main;      /* the axis with the most energy */
} Motion;

static Motion measure_motion(const Scene *scene) {
    const int points = scene->page->mesh.points;
    Motion motion = {0};
    for (int p = 0; p < points; p++)
        for (int a = 0; a < 3; a++) {
            const double u = scene->velocity[p][a] / scene->page->sizes.velocity;
            motion.mean[a] += u / points;
            motion.energy[a] += u * u / points;
        }
    for (int a = 1; a < 3; a++)
        if (motion.energy[a] > motion.energy[motion.main])
            motion.main = a;
    return motion;
}

/* Whether a symmetry boundary lies in that plane. */
static bool is_mirror(const Scene *scene, int axis, double level) {
    const double near = 1e-4 * box_extent(&scene->focus, axis);
    for (const BoundaryFace *f = scene->faces; f < scene->faces + scene->face_count; f++)
        if (f->role == ROLE_SYMMETRY && fabs(f->face.normal[axis]) > 0.999 &&
            fabs(f->face.centre[axis] - level) <= near)
            return true;
    return false;
}

/* 1 or -1, towards the fluid, if a symmetry plane bounds the focus along the axis; else 0. */
static int mirror_side(const Scene *scene, int axis) {
    if (is_mirror(scene, axis, scene->focus.lower[axis]))
        return 1;
    return is_mirror(scene, axis, scene->focus.upper[axis]) ? -1 : 0;
}

/* The plane holds the main flow. Its normal is, in order: the axis with clearly less motion, that
 * of a symmetry plane, or that along which the focus is wider, and so changes more slowly. */
static int choose_normal(const Scene *scene, const Motion *motion) {
    const int a = motion->main == 0 ? 1 : 0, b = motion->main == 2 ? 1 : 2;
    const double *energy = motion->energy, slight = 1e-3 * energy[motion->main] + NOISE;
    if (fmax(energy[a], energy[b]) > 4 * fmin(energy[a], energy[b]) + slight)
        return energy[a] < energy[b] ? a : b;
    if (!mirror_side(scene, a) != !mirror_side(scene, b))
        return mirror_side(scene, a) ? a : b;
    return box_extent(&scene->focus, a) > 1.1 * box_extent(&scene->focus, b) ? a : b;
}

/* The middle of the focus; but if that is a gap between parts, the centre of a cell. */
static double middle_level(const Scene *scene, int axis) {
    const double level = (scene->focus.lower[axis] + scene->focus.upper[axis]) / 2;
    for (const BoundaryFace *f = scene->faces; f < scene->faces + scene->face_count; f++)
        for (int k = 1; k < f->face.corners; k++)
            if ((scene->point[f->face.corner[k]][axis] > level) !=
                (scene->point[f->face.corner[0]][axis] > level))
                return level;
    return fcfv_mesh_cell(scene->mesh, 0).centre[axis];
}

/* The whole domain, with a tall one laid on its side. */
static View view_across(const Scene *scene, int normal, const char *title) {
    const fcfv_mesh_info *mesh = &scene->page->mesh;
    const int a = normal == 0 ? 1 : 0, b = normal == 2 ? 1 : 2;
    const bool tall = mesh->upper[b] - mesh->lower[b] > WIDE * (mesh->upper[a] - mesh->lower[a]);
    View view = {.title = title, .axis = {tall ? b : a, tall ? a : b, normal}, .streamlines = true};
    for (int k = 0; k < 2; k++) {
        const int axis = view.axis[k];
        view.frame.axis[k] = (Axis){mesh->lower[axis], mesh->upper[axis], AXIS_NAMES[axis], REAL};
    }
    view.cut = mesh->lower[normal];
    if (mesh->dimension == 2)
        return view;
    const int side = mirror_side(scene, normal);
    view.level = side > 0   ? scene->focus.lower[normal]
                 : side < 0 ? scene->focus.upper[normal]
                            : middle_level(scene, normal);
    view.cut = view.level + side * 1e-4 * box_extent(&scene->focus, normal);
    return view;
}

static double span_of(const View *view, int k) {
    return view->frame.axis[k].upper - view->frame.axis[k].lower;
}

/* Narrows an axis to `span` about `centre`, or to as much of that as is in the domain. A sliver
 * is not cut off. */
static void narrow(Axis *axis, double centre, double span) {
    if (axis->lower < centre - 0.55 * span)
        axis->lower = centre - span / 2;
    if (axis->upper > centre + 0.55 * span)
        axis->upper = centre + span / 2;
}

/* The body, with room for its wake. */
static View close_up(const Scene *scene, const Motion *motion, View view) {
    const Box *body = &scene->focus;
    const double size = fmax(box_extent(body, view.axis[0]), box_extent(body, view.axis[1]));
    const int along = view.axis[1] == motion->main;
    for (int k = 0; k < 2; k++) {
        const int a = view.axis[k];
        const double drift = motion->mean[a] / (sqrt(motion->energy[motion->main]) + NOISE);
        narrow(&view.frame.axis[k], (body->lower[a] + body->upper[a]) / 2 + 1.2 * size * drift,
               (k == along ? 5.5 : 4) * size);
    }
    view.title = "Close-up";
    return view;
}

/* The upstream end of a thin domain, where the flow develops. */
static View upstream_end(const Motion *motion, View view) {
    Axis *along = &view.frame.axis[0];
    narrow(along, motion->mean[view.axis[0]] < -NOISE ? along->upper : along->lower,
           14 * span_of(&view, 1));
    view.title = "One end";
    return view;
}

static void fit_frame(View *view) {
    const double shape = span_of(view, 0) / span_of(view, 1);
    const double width = shape > WIDE ? FULL_WIDTH : fmin(HALF_WIDTH, MOST_HEIGHT * shape);
    view->frame.width = (int)fmax(round(width), 2);
    view->frame.height = shape > THIN ? STRETCHED_HEIGHT : (int)round(width / shape);
    view->stretch = shape > THIN ? shape * STRETCHED_HEIGHT / width : 1;
}

int choose_views(const Scene *scene, View views[MOST_VIEWS]) {
    const fcfv_mesh_info *mesh = &scene->page->mesh;
    const Motion motion = measure_motion(scene);
    const int normal = mesh->dimension == 2 ? mesh->axes[2] : choose_normal(scene, &motion);
    const View whole = view_across(scene, normal, "Whole domain");
    int count = 0;
    if (scene->has_body)
        views[count++] = close_up(scene, &motion, whole);
    views[count++] = whole;
    if (!scene->has_body && span_of(&whole, 0) > THIN * span_of(&whole, 1))
        views[count++] = upstream_end(&motion, whole);
    const double through = motion.mean[motion.main];
    if (!scene->has_body && mesh->dimension == 3 &&
        through * through > motion.energy[motion.main] / 4 + NOISE) {
        views[count] = view_across(scene, motion.main, "Cross-section");
        views[count++].streamlines = false;
    }
    for (int v = 0; v < count; v++)
        fit_frame(&views[v]);
    return count;
}
