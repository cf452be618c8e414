/* The speed and each scalar field on a plane. Each face of a cell gives one side of the cell's
 * polygon: itself in 2D, and its cut with the plane in 3D. */
#include "report/curves.h"
#include "report/scene.h"

enum {
    MOST_STROKES = 12000,
    KNOT_STRIDE = 6, /* pixels between the places where polynomials are evaluated */
    MOST_CHORDS = 12 /* of one face's arc */
};

/* Of an arc, in pixels of the page. */
static const double CHORD = 5;

typedef struct {
    const Scene *scene;
    const View *view;
    Vertex *vertex; /* each point of the mesh, as the view sees it */
    Side *sides;    /* room for one polygon */
    Raster raster;
} Slice;

/* On a wall at rest, streamlines are steered by the drift beside it. With zero there, they would
 * keep their slope across the last cell and run into the wall. */
static Vertex project(const Scene *scene, const View *view, const Layer *layer, int point) {
    const double *x = scene->point[point], *u = scene->velocity[point];
    const WallPoint *wall = &scene->wall[point];
    const double speed = norm(u) / scene->page->sizes.velocity;
    const bool at_rest = speed == 0 && wall->area > 0;
    const double *guide = at_rest ? wall->drift : u,
                 unit = scene->page->sizes.velocity * (at_rest ? wall->area : 1);
    return (Vertex){frame_x(&view->frame, x[view->axis[0]]),
                    frame_y(&view->frame, x[view->axis[1]]),
                    {{[SCALAR] = layer_pixel(layer, layer->value[point]),
                      [SPEED] = (float)speed,
                      [RIGHTWARD] = (float)(guide[view->axis[0]] / unit),
                      [DOWNWARD] = (float)(-view->stretch * guide[view->axis[1]] / unit)}}};
}

/* Returns the number of sides. An edge is cut from its lower point, so all its faces agree. */
static int cut_face(const Slice *slice, const int *corner, int corners, Side *sides) {
    const Vertex *vertex = slice->vertex;
    if (slice->scene->page->mesh.dimension == 2) {
        sides[0] = (Side){{vertex[corner[0]], vertex[corner[1]]}};
        return 1;
    }
    const int normal = slice->view->axis[2];
    int ends = 0;
    for (int k = 0; k < corners; k++) {
        const int p = corner[k], q = corner[k + 1 < corners ? k + 1 : 0];
        const double a = slice->scene->point[MIN(p, q)][normal] - slice->view->cut;
        const double b = slice->scene->point[MAX(p, q)][normal] - slice->view->cut;
        if ((a > 0) == (b > 0))
            continue;
        sides[ends / 2].end[ends % 2] =
            vertex_between(&vertex[MIN(p, q)], &vertex[MAX(p, q)], a / (a - b));
        ends++;
    }
    return ends / 2;
}

static void place_of(const View *view, const Vertex *vertex, Vector x) {
    const Frame *frame = &view->frame;
    const double share[] = {vertex->x / frame->width, 1 - vertex->y / frame->height};
    for (int k = 0; k < 2; k++)
        x[view->axis[k]] =
            frame->axis[k].lower + share[k] * (frame->axis[k].upper - frame->axis[k].lower);
    x[view->axis[2]] = view->cut;
}

typedef struct {
    const Slice *slice;
    const Layer *layer; /* NULL for the share of the error */
    int cell;
} CellPaint;

static void shade_cell(const void *context, Vertex *knot, int count) {
    const CellPaint *paint = context;
    const Scene *scene = paint->slice->scene;
    const View *view = paint->slice->view;
    const double per_unit = 1 / scene->page->sizes.velocity;
    Vector x[MOST_KNOTS], u[MOST_KNOTS];
    double scalar[MOST_KNOTS];
    for (int k = 0; k < count; k++)
        place_of(view, &knot[k], x[k]);
    scene_evaluate(scene, "velocity", paint->cell, count, x, (double *)u);
    if (!paint->layer->is_swirl)
        scene_evaluate(scene, paint->layer->field->name, paint->cell, count, x, scalar);
    for (int k = 0; k < count; k++)
        knot[k].pixel =
            (Pixel){{[SCALAR] = layer_pixel(
                         paint->layer, paint->layer->is_swirl ? u[k][view->axis[2]] : scalar[k]),
                     [SPEED] = (float)(norm(u[k]) * per_unit),
                     [RIGHTWARD] = (float)(u[k][view->axis[0]] * per_unit),
                     [DOWNWARD] = (float)(-view->stretch * u[k][view->axis[1]] * per_unit)}};
}

static void shade_share(const void *context, Vertex *knot, int count) {
    const CellPaint *paint = context;
    for (int k = 0; k < count; k++)
        knot[k].pixel = (Pixel){{[SPEED] = paint->slice->scene->shares.decade[paint->cell]}};
}

/* One side of the outline, and the true wall that it stands for. */
typedef struct {
    int chords;
    Vertex flat[MOST_CHORDS + 1], wall[MOST_CHORDS + 1];
    double gap[MOST_CHORDS + 1]; /* outward */
} Arc;

/* A wall that the plane grazes is left flat, since its cut may lie far from the facet's. */
static void follow_wall(const Slice *slice, const BoundaryFace *face, const Side *side, Arc *arc) {
    const View *view = slice->view;
    const double *n = face->face.normal, in_plane = 1 - n[view->axis[2]] * n[view->axis[2]];
    const double length = hypot(side->end[1].x - side->end[0].x, side->end[1].y - side->end[0].y);
    Vector x, moved, normal;
    set_scaled(x, 1, face->face.centre);
    const fcfv_solver *solver = slice->scene->page->results->solver;
    const bool curved =
        in_plane > 0.5 && fcfv_wall_point(solver, face->boundary, face->number, x, normal);
    arc->chords = curved ? (int)fmin(1 + length / CHORD, MOST_CHORDS) : 1;
    for (int k = 0; k <= arc->chords; k++) {
        arc->flat[k] = arc->wall[k] =
            k < arc->chords ? vertex_between(&side->end[0], &side->end[1], (double)k / arc->chords)
                            : side->end[1];
        arc->gap[k] = 0;
        if (!curved)
            continue;
        place_of(view, &arc->flat[k], x);
        set_scaled(moved, 1, x);
        fcfv_wall_point(solver, face->boundary, face->number, moved, normal);
        subtract(moved, x, moved);
        arc->gap[k] = dot(moved, n);
        add_scaled(x, arc->gap[k] / in_plane, n);
        arc->wall[k].x = frame_x(&view->frame, x[view->axis[0]]);
        arc->wall[k].y = frame_y(&view->frame, x[view->axis[1]]);
    }
}

/* Between a facet and the true wall there is either more of its cell's fluid, or none. */
static void fill_gap(Slice *slice, const Arc *arc, const CellPaint *paint) {
    for (int k = 0; k < arc->chords; k++) {
        const Vertex *flat = &arc->flat[k], *wall = &arc->wall[k];
        const Side sides[] = {
            {{flat[0], flat[1]}}, {{flat[1], wall[1]}}, {{wall[1], wall[0]}}, {{wall[0], flat[0]}}};
        const double gap = arc->gap[k] + arc->gap[k + 1];
        if (gap > 0)
            raster_shade(&slice->raster, sides, COUNT(sides), KNOT_STRIDE,
                         paint->layer ? shade_cell : shade_share, paint);
        else if (gap < 0)
            raster_erase(&slice->raster, sides, COUNT(sides));
    }
}

static void fill_gaps(Slice *slice, const Layer *layer) {
    const Scene *scene = slice->scene;
    for (const BoundaryFace *f = scene->faces; f < scene->faces + scene->face_count; f++) {
        const CellPaint paint = {slice, layer,
                                 fcfv_mesh_face_cell(scene->mesh, f->boundary, f->number)};
        for (int s = cut_face(slice, f->face.corner, f->face.corners, slice->sides); s-- > 0;) {
            Arc arc;
            follow_wall(slice, f, &slice->sides[s], &arc);
            fill_gap(slice, &arc, &paint);
        }
    }
}

static void fill_cells(Slice *slice, const Layer *layer) {
    const Scene *scene = slice->scene;
    for (int p = 0; layer && p < scene->page->mesh.points; p++)
        slice->vertex[p] = project(scene, slice->view, layer, p);
    for (int c = 0; c < scene->page->mesh.cells; c++) {
        const int *corner;
        int count = 0;
        for (int f = 0, corners; (corners = fcfv_mesh_cell_face(scene->mesh, c, f, &corner)); f++)
            count += cut_face(slice, corner, corners, slice->sides + count);
        for (int s = 0; !layer && s < count; s++)
            shade_share(&(CellPaint){slice, NULL, c}, slice->sides[s].end, 2);
        if (layer && has_polynomials(scene))
            raster_shade(&slice->raster, slice->sides, count, KNOT_STRIDE, shade_cell,
                         &(CellPaint){slice, layer, c});
        else
            raster_fill(&slice->raster, slice->sides, count);
    }
    if (has_polynomials(scene))
        fill_gaps(slice, layer);
}

static bool is_in_sight(const Frame *frame, const Side *side) {
    const Vertex *a = &side->end[0], *b = &side->end[1];
    return MAX(a->x, b->x) > -1 && MIN(a->x, b->x) < frame->width + 1 && MAX(a->y, b->y) > -1 &&
           MIN(a->y, b->y) < frame->height + 1;
}

/* One that is too intricate is left unfinished; the edge of the colours still shows it. */
static void draw_outline(const Slice *slice, bool walls) {
    const Scene *scene = slice->scene;
    Pen pen = pen_start(scene->page->file, walls ? "class=\"wall\"" : "class=\"open\"");
    for (int f = 0; f < scene->face_count && pen.strokes < MOST_STROKES; f++) {
        if ((scene->faces[f].role == ROLE_WALL) != walls)
            continue;
        const fcfv_face *face = &scene->faces[f].face;
        const int count = cut_face(slice, face->corner, face->corners, slice->sides);
        for (const Side *side = slice->sides; side < slice->sides + count; side++)
            if (is_in_sight(&slice->view->frame, side)) {
                Arc arc;
                follow_wall(slice, &scene->faces[f], side, &arc);
                for (int k = 0; k <= arc.chords; k++)
                    (k ? pen_draw : pen_move)(&pen, arc.wall[k].x, arc.wall[k].y);
            }
    }
    pen_finish(&pen);
}

/* The inner svg element clips the outline. */
static void finish_drawing(const Slice *slice) {
    FILE *file = slice->scene->page->file;
    const Frame *frame = &slice->view->frame;
    fprintf(file,
            "<svg x=\"-1\" y=\"-1\" width=\"%d\" height=\"%d\"><g transform=\"translate(1 1)\">\n",
            frame->width + 2, frame->height + 2);
    draw_outline(slice, false);
    draw_outline(slice, true);
    fputs("</g></svg>\n", file);
    svg_axis(file, frame, 0, false);
    svg_axis(file, frame, 1, false);
    svg_close(file);
}

static void write_caption(const Page *page, const View *view) {
    FILE *file = page->file;
    fprintf(file, "\n<figcaption><b>%s", view->title);
    if (page->mesh.dimension == 3) {
        const int normal = view->axis[2];
        const double extent = page->mesh.upper[normal] - page->mesh.lower[normal];
        fprintf(file, ", in the plane %s = ", AXIS_NAMES[normal]);
        html_number(file, fabs(view->level) > 1e-9 * extent ? view->level : 0, 6);
    }
    fputs(".</b>", file);
    if (is_revolved(page->results))
        fprintf(file, " The section turns about the %s axis.",
                AXIS_NAMES[page->results->spec->mesh.axis]);
    if (view->stretch != 1)
        fprintf(file, " The %s axis is stretched %.3g times.", AXIS_NAMES[view->axis[1]],
                view->stretch);
    if (view->streamlines && (page->mesh.dimension == 3 || is_revolved(page->results)))
        fputs(" Streamlines follow the part of the velocity that lies in the plane.", file);
}

/* A layer's drawing, for the caption. */
typedef struct {
    Colouring colouring;
    double contour_step; /* 0 if there are none */
} Drawn;

static void explain_layers(const Scene *scene, const Colouring *speed, const Drawn *drawn) {
    FILE *file = scene->page->file;
    for (int l = 0; l < scene->layer_count; l++)
        if (drawn[l].contour_step > 0) {
            fputc(' ', file);
            html_text(file, scene->layers[l].field->contours, NAME_BYTES);
            fprintf(file, " are %g%s apart.", drawn[l].contour_step,
                    scene->layers[l].logarithmic ? " decades" : "");
        }
    colouring_explain(file, speed);
    for (int l = 0; l < scene->layer_count; l++)
        colouring_explain(file, &drawn[l].colouring);
    if (scene->shares.decade)
        fputs(" The brightest cells have the largest shares of the error: refine there.", file);
}

static fcfv_status draw_speed(const Slice *slice, Colouring *speed, Pool *pool, fcfv_error *error) {
    const Page *page = slice->scene->page;
    colouring_fit(speed, &slice->raster);
    TRY(colouring_draw(page->file, speed, &slice->raster, &slice->view->frame, error));
    if (slice->view->streamlines)
        TRY(draw_streamlines(page->file, &slice->raster, pool, error));
    finish_drawing(slice);
    return FCFV_OK;
}

static fcfv_status draw_layer(const Slice *slice, const Layer *layer, Drawn *drawn,
                              fcfv_error *error) {
    FILE *file = slice->scene->page->file;
    drawn->colouring = layer_colouring(layer);
    colouring_fit(&drawn->colouring, &slice->raster);
    TRY(colouring_draw(file, &drawn->colouring, &slice->raster, &slice->view->frame, error));
    drawn->contour_step = draw_isolines(file, &slice->raster, &drawn->colouring);
    finish_drawing(slice);
    return FCFV_OK;
}

static fcfv_status draw_shares(Slice *slice, fcfv_error *error) {
    const Scene *scene = slice->scene;
    fill_cells(slice, NULL);
    TRY(colouring_draw(scene->page->file, &scene->shares.colouring, &slice->raster,
                       &slice->view->frame, error));
    finish_drawing(slice);
    return FCFV_OK;
}

fcfv_status draw_view(const Scene *scene, const View *view, Pool *pool, fcfv_error *error) {
    FILE *file = scene->page->file;
    Slice slice = {scene, view, NEW(pool, Vertex, scene->page->mesh.points),
                   NEW(pool, Side, MOST_SIDES),
                   raster_create(pool, view->frame.width, view->frame.height, scene->fineness)};
    Drawn *drawn = NEW(pool, Drawn, scene->layer_count);
    TRY(pool_check(pool, error));
    Colouring speed = {.name = "Speed", .channel = SPEED, .unit = scene->page->sizes.velocity};
    fputs("<figure>", file);
    for (int l = 0; l < scene->layer_count; l++) {
        fill_cells(&slice, &scene->layers[l]);
        if (l == 0) /* every filling has the velocity too */
            TRY(draw_speed(&slice, &speed, pool, error));
        TRY(draw_layer(&slice, &scene->layers[l], &drawn[l], error));
    }
    if (scene->shares.decade)
        TRY(draw_shares(&slice, error));
    write_caption(scene->page, view);
    explain_layers(scene, &speed, drawn);
    fputs("</figcaption></figure>\n", file);
    return FCFV_OK;
}
