/* Paths and axes in SVG. Positions are in pixels, to the right and down. */
#ifndef REPORT_SVG_H
#define REPORT_SVG_H

#include <stdbool.h>
#include <stdio.h>

/* The sizes of a drawing that shares its row with another, and of one that has the row alone. */
enum { HALF_WIDTH = 456, FULL_WIDTH = 994 };
/* The room that a title and its key take. */
enum { LEAST_WIDTH = 380 };

/* A path, rounded to quarters of a pixel, which are also the unit of its stroke's width. */
typedef struct {
    FILE *file;
    long x, y;
    bool lifted;
    int strokes; /* so far */
} Pen;

Pen pen_start(FILE *file, const char *attributes);
void pen_move(Pen *pen, double x, double y);
/* A stroke that rounds to nothing is left out. */
void pen_draw(Pen *pen, double x, double y);
void pen_finish(Pen *pen);

extern const char *const AXIS_NAMES[3];

typedef struct {
    double lower, upper;
    const char *name;
    enum { REAL, WHOLE, DECADES /* values are exponents of ten */ } ticks;
} Axis;

/* A rectangle whose top left corner is the origin. Its second axis points up. */
typedef struct {
    int width, height;
    Axis axis[2];
} Frame;

static inline double axis_share(const Axis *axis, double value) {
    return (value - axis->lower) / (axis->upper - axis->lower);
}

static inline double frame_x(const Frame *frame, double value) {
    return frame->width * axis_share(&frame->axis[0], value);
}

static inline double frame_y(const Frame *frame, double value) {
    return frame->height * (1 - axis_share(&frame->axis[1], value));
}

/* Enough to tell apart numbers on the axis that differ by `step`. */
int axis_digits(const Axis *axis, double step);
/* The least of 1, 2 or 5 times a power of ten that is no less than `step`. */
double round_step(double step);

/* Opens a drawing, with margins around the frame for its title, a key and the axes. */
void svg_open(FILE *file, const Frame *frame, const char *title);
void svg_close(FILE *file);
/* Ticks and numbers along the bottom (0) or the left (1). */
void svg_axis(FILE *file, const Frame *frame, int side, bool grid);

#endif
