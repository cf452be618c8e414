/* Polygons with values at their corners, turned into pixels. */
#ifndef REPORT_RASTER_H
#define REPORT_RASTER_H

#include "base/pool.h"

/* What a pixel holds: of a cut through the fluid, and of a wall. */
enum { SCALAR, SPEED, RIGHTWARD, DOWNWARD, CHANNELS };
enum { SHEAR = SPEED, SHADE, DEPTH };

/* The most sides of a polygon: a face has 256 at most, and a cut through a cell 1024. */
enum { MOST_SIDES = 1024 };

typedef struct {
    float value[CHANNELS];
} Pixel;

typedef struct {
    double x, y; /* in pixels of the page, from the top left corner */
    Pixel pixel;
} Vertex;

typedef struct {
    Vertex end[2];
} Side;

typedef struct {
    int width, height;
    double across, down; /* its pixels in each pixel of the page */
    Pixel *pixels;
    uint8_t *covered;
    uint8_t *bytes; /* room for an image of it */
    bool has_depth; /* a polygon hides only what has a greater DEPTH */
} Raster;

/* For a picture of that size on the page, with about `fineness` pixels across each of the page's.
 * pool_check must follow. */
Raster raster_create(Pool *pool, int width, int height, double fineness);
/* Leaves no pixel covered. */
void raster_clear(Raster *raster);
/* The sides may come in any order, and the polygon need not be convex. Polygons that share a side
 * leave no gap. */
void raster_fill(Raster *raster, const Side *sides, int count);
/* Leaves the polygon's pixels uncovered. */
void raster_erase(Raster *raster, const Side *sides, int count);

enum { MOST_KNOTS = 512 };

/* Replaces the values of up to MOST_KNOTS points of a polygon, which come interpolated from its
 * corners, with those that their pixels should have. */
typedef void (*Shader)(const void *context, Vertex *knot, int count);
/* Like raster_fill, for values that are smooth but not linear. The shader is asked at both ends of
 * each row, and at every `stride` pixels between. */
void raster_shade(Raster *raster, const Side *sides, int count, int stride, Shader shader,
                  const void *context);

static inline Pixel pixel_between(const Pixel *a, const Pixel *b, float share) {
    Pixel pixel;
    for (int c = 0; c < CHANNELS; c++)
        pixel.value[c] = a->value[c] + share * (b->value[c] - a->value[c]);
    return pixel;
}

static inline Vertex vertex_between(const Vertex *a, const Vertex *b, double share) {
    return (Vertex){a->x + share * (b->x - a->x), a->y + share * (b->y - a->y),
                    pixel_between(&a->pixel, &b->pixel, (float)share)};
}

#endif
