#include "report/raster.h"

#include <string.h>

#include "base/numeric.h"

/* Of a pixel: more than the round-off of a position. */
static const double HAIR = 1e-6;

Raster raster_create(Pool *pool, int width, int height, double fineness) {
    Raster raster = {.width = (int)ceil(fineness * width), .height = (int)ceil(fineness * height)};
    raster.across = (double)raster.width / width;
    raster.down = (double)raster.height / height;
    raster.pixels = NEW(pool, Pixel, raster.width * raster.height);
    raster.covered = NEW(pool, uint8_t, raster.width * raster.height);
    raster.bytes = NEW(pool, uint8_t, raster.width * raster.height);
    return raster;
}

/* The first of `count` pixels whose centre is past the position, or `count`. */
static int pixel_after(double position, int count) {
    return position > 0 ? (int)(MIN(position, count) + 0.5) : 0;
}

/* Where the sides cross the height y, from left to right. */
static int find_crossings(const Side *sides, int count, double y, Vertex *crossings) {
    int found = 0;
    for (int s = 0; s < count; s++) {
        const bool rises = sides[s].end[0].y > sides[s].end[1].y;
        const Vertex *top = &sides[s].end[rises], *bottom = &sides[s].end[!rises];
        if (!(top->y < y && y <= bottom->y))
            continue;
        const Vertex crossing = vertex_between(top, bottom, (y - top->y) / (bottom->y - top->y));
        int place = found++;
        for (; place > 0 && crossings[place - 1].x > crossing.x; place--)
            crossings[place] = crossings[place - 1];
        crossings[place] = crossing;
    }
    return found;
}

static void fill_span(void *context, int row, const Vertex *left, const Vertex *right) {
    Raster *raster = context;
    const double x0 = raster->across * left->x, x1 = raster->across * right->x;
    const int end = pixel_after(x1, raster->width);
    const double start = x0 - 0.5, slope = 1 / (x1 - x0);
    const Pixel from = left->pixel, to = right->pixel;
    Pixel *pixels = raster->pixels + row * raster->width;
    uint8_t *covered = raster->covered + row * raster->width;
    const bool has_depth = raster->has_depth;
    for (int i = pixel_after(x0, raster->width); i < end; i++) {
        const Pixel pixel = pixel_between(&from, &to, (float)((i - start) * slope));
        if (has_depth && covered[i] && pixels[i].value[DEPTH] < pixel.value[DEPTH])
            continue;
        pixels[i] = pixel;
        covered[i] = 1;
    }
}

typedef void (*SpanTaker)(void *context, int row, const Vertex *left, const Vertex *right);

static void scan(const Raster *raster, const Side *sides, int count, SpanTaker take,
                 void *context) {
    double top = INFINITY, bottom = -INFINITY, left = INFINITY, right = -INFINITY;
    for (int s = 0; s < count; s++) {
        top = MIN(top, MIN(sides[s].end[0].y, sides[s].end[1].y));
        bottom = MAX(bottom, MAX(sides[s].end[0].y, sides[s].end[1].y));
        left = MIN(left, MIN(sides[s].end[0].x, sides[s].end[1].x));
        right = MAX(right, MAX(sides[s].end[0].x, sides[s].end[1].x));
    }
    if (pixel_after(raster->across * left, raster->width) >=
        pixel_after(raster->across * right, raster->width))
        return;
    /* A row on the edge between two polygons is offered to both, and the crossings decide. */
    const int end = pixel_after(raster->down * bottom + HAIR, raster->height);
    for (int row = pixel_after(raster->down * top - HAIR, raster->height); row < end; row++) {
        Vertex crossings[MOST_SIDES];
        const int found = find_crossings(sides, count, (row + 0.5) / raster->down, crossings);
        for (int k = 0; k + 1 < found; k += 2)
            take(context, row, &crossings[k], &crossings[k + 1]);
    }
}

void raster_fill(Raster *raster, const Side *sides, int count) {
    scan(raster, sides, count, fill_span, raster);
}

static void erase_span(void *context, int row, const Vertex *left, const Vertex *right) {
    Raster *raster = context;
    const int end = pixel_after(raster->across * right->x, raster->width);
    for (int i = pixel_after(raster->across * left->x, raster->width); i < end; i++)
        raster->covered[row * raster->width + i] = 0;
}

void raster_erase(Raster *raster, const Side *sides, int count) {
    scan(raster, sides, count, erase_span, raster);
}

/* Knots wait here, so that the shader gets many at once. */
typedef struct {
    Raster *raster;
    int stride;
    Shader shader;
    const void *context;
    int count;
    Vertex knot[MOST_KNOTS];
    int pixel[MOST_KNOTS], run[MOST_KNOTS]; /* where each is, and the pixels since the one before */
} Brush;

static void paint_knots(Brush *brush) {
    Raster *raster = brush->raster;
    const bool has_depth = raster->has_depth;
    if (brush->count > 0)
        brush->shader(brush->context, brush->knot, brush->count);
    for (int k = 0; k < brush->count; k++) {
        const int run = brush->run[k];
        const Pixel from = brush->knot[k].pixel, to = brush->knot[run > 1 ? k - 1 : k].pixel;
        const float slope = 1.0F / (float)run;
        Pixel *pixels = raster->pixels + brush->pixel[k];
        uint8_t *covered = raster->covered + brush->pixel[k];
        for (int back = 0; back < run; back++) {
            const Pixel pixel = pixel_between(&from, &to, (float)back * slope);
            if (has_depth && covered[-back] && pixels[-back].value[DEPTH] < pixel.value[DEPTH])
                continue;
            pixels[-back] = pixel;
            covered[-back] = 1;
        }
    }
    brush->count = 0;
}

static void shade_span(void *context, int row, const Vertex *left, const Vertex *right) {
    Brush *brush = context;
    const Raster *raster = brush->raster;
    const double x0 = raster->across * left->x, x1 = raster->across * right->x;
    const int first = pixel_after(x0, raster->width), last = pixel_after(x1, raster->width) - 1;
    const int stride = MAX(brush->stride, (last - first) / (MOST_KNOTS - 2) + 1);
    if (brush->count + (last - first) / stride + 2 > MOST_KNOTS)
        paint_knots(brush);
    for (int i = first, before = first - 1; before < last; before = i, i = MIN(i + stride, last)) {
        brush->knot[brush->count] = vertex_between(left, right, (i + 0.5 - x0) / (x1 - x0));
        brush->pixel[brush->count] = row * raster->width + i;
        brush->run[brush->count++] = i - before;
    }
}

void raster_shade(Raster *raster, const Side *sides, int count, int stride, Shader shader,
                  const void *context) {
    Brush brush; /* large, so not cleared */
    brush.raster = raster;
    brush.stride = stride;
    brush.shader = shader;
    brush.context = context;
    brush.count = 0;
    scan(raster, sides, count, shade_span, &brush);
    paint_knots(&brush);
}

void raster_clear(Raster *raster) {
    memset(raster->covered, 0, (size_t)raster->width * (size_t)raster->height);
}
