/* The walls of a 3D flow in parallel projection. Only faces whose wet side looks at the eye are
 * drawn, which shows a body from outside and opens a duct or a cavity. */
#include "report/png.h"
#include "report/scene.h"

enum { HEIGHT = 340, ARM = 26, KNOT_STRIDE = 10 /* pixels between evaluations of polynomials */ };

/* The most that the picture lets one extent exceed the next. */
static const double SLENDER = 8;
/* No outline hides the steps at the edge of this picture. */
static const double SUPERSAMPLING = 2;

typedef struct {
    Vector right, up, eye; /* unit vectors; the last points at the viewer */
    Vector squeeze;        /* multiplies each coordinate */
    int squeezed;          /* the axis that is shortened, or -1 */
    Box walls, seen;       /* in the mesh's axes, and along right, up and eye */
} Camera;

static bool is_shown(const Scene *scene, const BoundaryFace *wall) {
    const double slack = 1e-6 * distance(scene->focus.lower, scene->focus.upper);
    bool shown = wall->role == ROLE_WALL;
    for (int a = 0; a < 3; a++)
        shown &= wall->face.centre[a] >= scene->focus.lower[a] - slack &&
                 wall->face.centre[a] <= scene->focus.upper[a] + slack;
    return shown;
}

static void look(const Camera *camera, const Vector x, Vector seen) {
    Vector offset;
    for (int a = 0; a < 3; a++)
        offset[a] = camera->squeeze[a] * (x[a] - camera->walls.lower[a]);
    seen[0] = dot(offset, camera->right);
    seen[1] = dot(offset, camera->up);
    seen[2] = dot(offset, camera->eye);
}

/* From the front, the left and above, as in the view; but from the other side along an axis where
 * the walls mostly face that way. `wet` is their mean normal into the fluid. */
static void aim(Camera *camera, const View *view, const Vector wet) {
    Vector right = {0}, up = {0}, front;
    right[view->axis[0]] = up[view->axis[1]] = 1;
    cross(right, up, front);
    set_scaled(camera->eye, 0.76, front);
    add_scaled(camera->eye, -0.5, right);
    add_scaled(camera->eye, 0.42, up);
    for (int a = 0; a < 3; a++)
        if (wet[a] * camera->eye[a] < 0 && fabs(wet[a]) > 0.1)
            camera->eye[a] *= -1;
    set_scaled(camera->eye, 1 / norm(camera->eye), camera->eye);
    cross(up, camera->eye, camera->right);
    set_scaled(camera->right, 1 / norm(camera->right), camera->right);
    cross(camera->eye, camera->right, camera->up);
}

static void shorten(Camera *camera) {
    camera->squeezed = -1;
    for (int a = 0; a < 3; a++) {
        const double most = SLENDER * fmax(box_extent(&camera->walls, (a + 1) % 3),
                                           box_extent(&camera->walls, (a + 2) % 3));
        const double extent = box_extent(&camera->walls, a);
        camera->squeeze[a] = extent > 2 * most ? most / extent : 1;
        if (extent > 2 * most)
            camera->squeezed = a;
    }
}

static Camera place_camera(const Scene *scene, const View *view, const BoundaryFace *walls,
                           int count) {
    Camera camera = {.walls = box_empty(), .seen = box_empty()};
    Vector wet = {0}, seen;
    double area = 0;
    for (const BoundaryFace *wall = walls; wall < walls + count; wall++) {
        area += wall->face.area;
        add_scaled(wet, -wall->face.area, wall->face.normal);
        for (int k = 0; k < wall->face.corners; k++)
            box_enclose(&camera.walls, scene->point[wall->face.corner[k]]);
    }
    set_scaled(wet, 1 / area, wet);
    aim(&camera, view, wet);
    shorten(&camera);
    for (const BoundaryFace *wall = walls; wall < walls + count; wall++)
        for (int k = 0; k < wall->face.corners; k++) {
            look(&camera, scene->point[wall->face.corner[k]], seen);
            box_enclose(&camera.seen, seen);
        }
    return camera;
}

typedef struct {
    const Scene *scene;
    BoundaryFace *walls;
    int count;
    Camera camera;
    Side *sides; /* room for one polygon */
    Raster raster;
} Picture;

static Vertex project(const Picture *picture, const Layer *layer, int point, double shade) {
    const Box *bounds = &picture->camera.seen;
    const double scale =
        0.94 * fmin(HALF_WIDTH / box_extent(bounds, 0), HEIGHT / box_extent(bounds, 1));
    Vector seen;
    look(&picture->camera, picture->scene->point[point], seen);
    for (int a = 0; a < 3; a++)
        seen[a] = scale * (seen[a] - (bounds->lower[a] + bounds->upper[a]) / 2);
    const double shear = picture->scene->wall[point].shear / picture->scene->wall[point].area;
    return (Vertex){HALF_WIDTH / 2.0 + seen[0],
                    HEIGHT / 2.0 - seen[1],
                    {{[SCALAR] = layer_pixel(layer, layer->value[point]),
                      [SHEAR] = (float)(shear / picture->scene->page->sizes.stress),
                      [SHADE] = (float)shade,
                      [DEPTH] = (float)-seen[2]}}};
}

/* The unit normal into the fluid, as the picture shows it. */
static void wet_side(const Camera *camera, const Vector normal, Vector wet) {
    for (int a = 0; a < 3; a++)
        wet[a] = -normal[a] / camera->squeeze[a];
    set_scaled(wet, 1 / norm(wet), wet);
}

/* The light is above the viewer's shoulder. */
static double shade_of(const Camera *camera, const Vector normal) {
    Vector wet;
    wet_side(camera, normal, wet);
    const double light =
        0.9 * dot(wet, camera->eye) + 0.4 * dot(wet, camera->up) + 0.17 * dot(wet, camera->right);
    return 1 - MIN(MAX(light, 0), 1);
}

/* Of a stress in the library's order: xx, yy, zz, xy, yz, xz. */
static double shear_on(const double stress[6], const Vector n) {
    Vector traction;
    for (int a = 0; a < 3; a++)
        traction[a] = stress[a] * n[a] + stress[3 + a] * n[(a + 1) % 3] +
                      stress[3 + (a + 2) % 3] * n[(a + 2) % 3];
    add_scaled(traction, -dot(traction, n), n);
    return norm(traction);
}

typedef struct {
    const Picture *picture;
    const Layer *layer;
    const BoundaryFace *wall;
} FacePaint;

/* Before the depth, the knots hold their place, from the face's centre and over its width. */
static void shade_face(const void *context, Vertex *knot, int count) {
    const FacePaint *paint = context;
    const Scene *scene = paint->picture->scene;
    const BoundaryFace *wall = paint->wall;
    const int cell = fcfv_mesh_face_cell(scene->mesh, wall->boundary, wall->number);
    const double width = sqrt(wall->face.area);
    Vector x[MOST_KNOTS], normal[MOST_KNOTS];
    double scalar[MOST_KNOTS], stress[MOST_KNOTS][6];
    for (int k = 0; k < count; k++) {
        for (int a = 0; a < 3; a++)
            x[k][a] = wall->face.centre[a] + width * knot[k].pixel.value[a];
        set_scaled(normal[k], 1, wall->face.normal);
        fcfv_wall_point(scene->page->results->solver, wall->boundary, wall->number, x[k],
                        normal[k]);
    }
    scene_evaluate(scene, "stress", cell, count, x, (double *)stress);
    scene_evaluate(scene, paint->layer->field->name, cell, count, x, scalar);
    for (int k = 0; k < count; k++) {
        float *value = knot[k].pixel.value;
        value[SCALAR] = layer_pixel(paint->layer, scalar[k]);
        value[SHEAR] = (float)(shear_on(stress[k], normal[k]) / scene->page->sizes.stress);
        value[SHADE] = (float)shade_of(&paint->picture->camera, normal[k]);
    }
}

static void fill_face(Picture *picture, const Layer *layer, const BoundaryFace *wall) {
    const Scene *scene = picture->scene;
    const fcfv_face *face = &wall->face;
    const double shade = shade_of(&picture->camera, face->normal);
    Side *sides = picture->sides;
    for (int k = 0; k < face->corners; k++) {
        Vertex vertex = project(picture, layer, face->corner[k], shade);
        for (int a = 0; a < 3 && has_polynomials(scene); a++)
            vertex.pixel.value[a] =
                (float)((scene->point[face->corner[k]][a] - face->centre[a]) / sqrt(face->area));
        sides[k].end[0] = sides[(k + face->corners - 1) % face->corners].end[1] = vertex;
    }
    if (has_polynomials(scene))
        raster_shade(&picture->raster, sides, face->corners, KNOT_STRIDE, shade_face,
                     &(FacePaint){picture, layer, wall});
    else
        raster_fill(&picture->raster, sides, face->corners);
}

static void fill_walls(Picture *picture, const Layer *layer) {
    raster_clear(&picture->raster);
    for (int f = 0; f < picture->count; f++) {
        Vector wet;
        wet_side(&picture->camera, picture->walls[f].face.normal, wet);
        if (dot(wet, picture->camera.eye) > 0)
            fill_face(picture, layer, &picture->walls[f]);
    }
}

/* Black, more opaque where less light falls. */
static fcfv_status draw_shading(FILE *file, const Raster *raster, const Frame *frame,
                                fcfv_error *error) {
    Palette palette = {0};
    for (int s = 0; s < PALETTE_SIZE; s++)
        palette.opacity[s] = (uint8_t)s;
    for (int i = 0; i < raster->width * raster->height; i++)
        raster->bytes[i] = (uint8_t)(80 * raster->pixels[i].value[SHADE]);
    const Image image = {raster->width, raster->height, raster->bytes, &palette};
    return png_embed(file, &image, frame->width, frame->height, error);
}

static void draw_triad(FILE *file, const Camera *camera, const Frame *frame) {
    const int x = -ARM / 2, y = frame->height - ARM / 2;
    for (int a = 0; a < 3; a++) {
        const double dx = ARM * camera->right[a], dy = -ARM * camera->up[a],
                     beyond = 1 + 9 / hypot(dx, dy);
        fprintf(file,
                "<path class=\"ticks\" d=\"M%d %dl%.1f %.1f\"/><text class=\"axis\" x=\"%.1f\" "
                "y=\"%.1f\" "
                "text-anchor=\"middle\">%s</text>\n",
                x, y, dx, dy, x + beyond * dx, y + beyond * dy + 4, AXIS_NAMES[a]);
    }
}

static fcfv_status draw_colours(const Picture *picture, Colouring *colouring, fcfv_error *error) {
    FILE *file = picture->scene->page->file;
    const Frame frame = {.width = HALF_WIDTH, .height = HEIGHT};
    colouring_fit(colouring, &picture->raster);
    TRY(colouring_draw(file, colouring, &picture->raster, &frame, error));
    TRY(draw_shading(file, &picture->raster, &frame, error));
    draw_triad(file, &picture->camera, &frame);
    svg_close(file);
    return FCFV_OK;
}

/* `colourings` has room for one of each layer. */
static fcfv_status write_figure(Picture *picture, Colouring *colourings, fcfv_error *error) {
    const Scene *scene = picture->scene;
    const Page *page = scene->page;
    const Camera *camera = &picture->camera;
    Colouring shear = {.name = "Wall shear", .channel = SHEAR, .unit = page->sizes.stress};
    fputs("<figure>", page->file);
    for (int l = 0; l < scene->layer_count; l++) {
        fill_walls(picture, &scene->layers[l]);
        if (l == 0) /* every filling has the shear too */
            TRY(draw_colours(picture, &shear, error));
        colourings[l] = layer_colouring(&scene->layers[l]);
        TRY(draw_colours(picture, &colourings[l], error));
    }
    fprintf(page->file, "\n<figcaption>%s",
            scene->has_body
                ? "<b>The body.</b>"
                : "<b>The walls,</b> seen from the fluid: those in front are cut away.");
    if (camera->squeezed >= 0)
        fprintf(page->file, " The %s axis is shortened %.3g times.", AXIS_NAMES[camera->squeezed],
                1 / camera->squeeze[camera->squeezed]);
    colouring_explain(page->file, &shear);
    for (int l = 0; l < scene->layer_count; l++)
        colouring_explain(page->file, &colourings[l]);
    fputs("</figcaption></figure>\n", page->file);
    return FCFV_OK;
}

fcfv_status draw_walls(const Scene *scene, const View *view, Pool *pool, fcfv_error *error) {
    Picture picture = {
        .scene = scene,
        .walls = NEW(pool, BoundaryFace, scene->face_count),
        .sides = NEW(pool, Side, MOST_SIDES),
        .raster = raster_create(pool, HALF_WIDTH, HEIGHT, SUPERSAMPLING * scene->fineness)};
    Colouring *colourings = NEW(pool, Colouring, scene->layer_count);
    TRY(pool_check(pool, error));
    for (int f = 0; f < scene->face_count; f++)
        if (is_shown(scene, &scene->faces[f]))
            picture.walls[picture.count++] = scene->faces[f];
    if (picture.count == 0)
        return FCFV_OK;
    picture.camera = place_camera(scene, view, picture.walls, picture.count);
    picture.raster.has_depth = true;
    return write_figure(&picture, colourings, error);
}
