#include "report/raster.h"

#include <string.h>

#include "base/numeric.h"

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

static void fill_span(Raster *raster, int row, const Vertex *left, const Vertex *right) {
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

void raster_fill(Raster *raster, const Side *sides, int count) {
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
    const int end = pixel_after(raster->down * bottom, raster->height);
    for (int row = pixel_after(raster->down * top, raster->height); row < end; row++) {
        Vertex crossings[MOST_SIDES];
        const int found = find_crossings(sides, count, (row + 0.5) / raster->down, crossings);
        for (int k = 0; k + 1 < found; k += 2)
            fill_span(raster, row, &crossings[k], &crossings[k + 1]);
    }
}

void raster_clear(Raster *raster) {
    memset(raster->covered, 0, (size_t)raster->width * (size_t)raster->height);
}
