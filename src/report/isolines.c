/* Marching squares. */
#include "base/numeric.h"
#include "report/curves.h"

enum { SQUARE = 3 /* pixels */, LEVELS = 30, MOST_STROKES = 12000 };

/* No isoline is drawn within this share of a step from the ends of the range. On a plateau at such
 * a level, as beside an inlet, it would trace the noise. */
static const double MARGIN = 0.25;

typedef struct {
    double x[4], y[4], value[4]; /* in turn around it; isolines are at whole values */
} Square;

static void cross_square(Pen *pen, const Square *square, int level) {
    bool drawing = false;
    for (int k = 0; k < 4; k++) {
        const int next = (k + 1) % 4;
        const double a = square->value[k] - level, b = square->value[next] - level;
        if ((a < 0) == (b < 0))
            continue;
        const double share = a / (a - b);
        (drawing ? pen_draw : pen_move)(pen,
                                        square->x[k] + share * (square->x[next] - square->x[k]),
                                        square->y[k] + share * (square->y[next] - square->y[k]));
        drawing = !drawing;
    }
}

/* With its top left corner at the pixel (i, j). False unless all its corners are covered. */
static bool read_square(const Raster *raster, int channel, int i, int j, Square *square) {
    for (int k = 0; k < 4; k++) {
        const int column = k == 1 || k == 2 ? MIN(i + SQUARE, raster->width - 1) : i;
        const int row = k >= 2 ? MIN(j + SQUARE, raster->height - 1) : j;
        if (!raster->covered[row * raster->width + column])
            return false;
        square->x[k] = (column + 0.5) / raster->across;
        square->y[k] = (row + 0.5) / raster->down;
        square->value[k] = raster->pixels[row * raster->width + column].value[channel];
    }
    return true;
}

double draw_isolines(FILE *file, const Raster *raster, const Colouring *colouring) {
    if (colouring->lower == colouring->upper)
        return 0;
    const double step =
        round_step(colouring->unit * (colouring->upper - colouring->lower) / LEVELS);
    const double slope = colouring->unit / step;
    const double offset = fmod(colouring->base / step + slope * colouring->lower, 1) + 1;
    const double top = offset + slope * (colouring->upper - colouring->lower);
    Pen pen = pen_start(file, "class=\"level\"");
    for (int j = 0; j < raster->height - 1 && pen.strokes < MOST_STROKES; j += SQUARE)
        for (int i = 0; i < raster->width - 1; i += SQUARE) {
            Square square;
            if (!read_square(raster, colouring->channel, i, j, &square))
                continue;
            double least = top, most = offset;
            for (int k = 0; k < 4; k++) {
                square.value[k] = offset + slope * (square.value[k] - colouring->lower);
                least = MIN(least, square.value[k]);
                most = MAX(most, square.value[k]);
            }
            for (int level = (int)MAX(least, offset + MARGIN) + 1; level <= MIN(most, top - MARGIN);
                 level++)
                cross_square(&pen, &square, level);
        }
    pen_finish(&pen);
    return step;
}
