#include "report/svg.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "report/page.h"

enum { LEFT = 62, RIGHT = 20, TOP = 46, BOTTOM = 42, MOST_TICKS = 40 };
/* Of the numbers on an axis, in pixels. */
enum { LETTER_WIDTH = 7, LABEL_GAP = 12 };

const char *const AXIS_NAMES[3] = {"x", "y", "z"};

Pen pen_start(FILE *file, const char *attributes) {
    fprintf(file, "<path %s transform=\"scale(.25)\" d=\"", attributes);
    return (Pen){.file = file};
}

static long to_quarters(double pixels) {
    return lrint(4 * fmax(-1e8, fmin(pixels, 1e8)));
}

/* Several times quicker than fprintf, and paths have thousands of numbers. */
static void put_integer(FILE *file, char lead, long number) {
    char digits[24];
    int count = 0;
    for (long rest = labs(number); rest > 0 || count == 0; rest /= 10)
        digits[count++] = (char)('0' + rest % 10);
    putc_unlocked(lead, file);
    if (number < 0)
        putc_unlocked('-', file);
    while (count > 0)
        putc_unlocked(digits[--count], file);
}

void pen_move(Pen *pen, double x, double y) {
    const long i = to_quarters(x), j = to_quarters(y);
    pen->lifted |= i != pen->x || j != pen->y || pen->strokes == 0;
    pen->x = i;
    pen->y = j;
}

void pen_draw(Pen *pen, double x, double y) {
    const long i = to_quarters(x), j = to_quarters(y);
    if (i == pen->x && j == pen->y)
        return;
    if (pen->lifted) {
        put_integer(pen->file, 'M', pen->x);
        put_integer(pen->file, ' ', pen->y);
    }
    put_integer(pen->file, 'l', i - pen->x);
    put_integer(pen->file, ' ', j - pen->y);
    *pen = (Pen){pen->file, i, j, false, pen->strokes + 1};
}

void pen_finish(Pen *pen) {
    fputs("\"/>\n", pen->file);
}

double round_step(double step) {
    const double power = pow(10, floor(log10(step))), lead = step / power;
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

void svg_open(FILE *file, const Frame *frame, const char *title) {
    const int width = LEFT + MAX(frame->width, LEAST_WIDTH) + RIGHT;
    const int height = TOP + frame->height + BOTTOM;
    fputs("<svg role=\"img\" aria-label=\"", file);
    html_attribute(file, title, NAME_BYTES);
    fputs(frame->width > HALF_WIDTH ? "\" class=\"wide" : "", file);
    fprintf(file, "\" width=\"%d\" height=\"%d\" viewBox=\"%d %d %d %d\">\n", width, height, -LEFT,
            -TOP, width, height);
    fputs("<text class=\"title\" y=\"-22\">", file);
    html_text(file, title, NAME_BYTES);
    fputs("</text>\n", file);
}

void svg_close(FILE *file) {
    fputs("</svg>", file); /* a space would push the next drawing off the row */
}

static void write_tick(FILE *file, const Frame *frame, int side, double value, bool grid) {
    const double x = side ? 0 : frame_x(frame, value),
                 y = side ? frame_y(frame, value) : frame->height;
    if (grid)
        fprintf(file, "<path class=\"grid\" d=\"M%.1f %.1f%c%d\"/>", x, y, side ? 'h' : 'v',
                side ? frame->width : -frame->height);
    fprintf(file,
            "<path class=\"ticks\" d=\"M%.1f %.1f%s\"/><text x=\"%.1f\" y=\"%.1f\" "
            "text-anchor=\"%s\">",
            x, y, side ? "h-4" : "v4", side ? x - 7 : x, y + (side ? 4 : 17),
            side ? "end" : "middle");
}

int axis_digits(const Axis *axis, double step) {
    return (int)fmin(ceil(log10(fmax(fabs(axis->lower), fabs(axis->upper)) / step)) + 1, 17);
}

/* The pixels that the numbers of the bottom axis take, with a space between them. */
static double label_width(const Axis *axis, double step) {
    const double ends[] = {ceil(axis->lower / step), ceil(axis->lower / step) + 1,
                           floor(axis->upper / step) - 1, floor(axis->upper / step)};
    int letters = 0;
    for (int e = 0; e < COUNT(ends); e++) {
        const double value = axis->ticks == DECADES ? pow(10, ends[e] * step) : ends[e] * step;
        letters = MAX(letters, snprintf(NULL, 0, "%.*g", MAX(axis_digits(axis, step), 5), value));
    }
    return LETTER_WIDTH * letters + LABEL_GAP;
}

static double tick_step(const Axis *axis, int side, double length) {
    const double span = axis->upper - axis->lower;
    const double room =
        side ? 24 + length / 40 : 22 + length / 30 + 7 * axis_digits(axis, span / 5);
    const double step = fmax(round_step(span * room / length), axis->ticks == REAL ? 0 : 1);
    return side == 0 && step * length < span * label_width(axis, step) ? round_step(1.5 * step)
                                                                       : step;
}

/* Half-way between the two ticks at the middle, so that long numbers leave room for it. */
static double name_height(const Frame *frame, double step) {
    const Axis *axis = &frame->axis[1];
    const double value = (floor((axis->lower + axis->upper) / (2 * step)) + 0.5) * step;
    return value > axis->lower && value < axis->upper ? frame_y(frame, value) : frame->height / 2.0;
}

void svg_axis(FILE *file, const Frame *frame, int side, bool grid) {
    const Axis *axis = &frame->axis[side];
    const double span = axis->upper - axis->lower;
    const double step = tick_step(axis, side, side ? frame->height : frame->width);
    const double first = ceil(axis->lower / step - 1e-6), last = floor(axis->upper / step + 1e-6);
    /* Where there is no room for two round numbers, the ends are marked. */
    const bool crowded = !(last > first && last - first < MOST_TICKS);
    const int ticks = crowded ? 2 : (int)(last - first) + 1;
    const int digits = crowded ? axis_digits(axis, span / 10) : MAX(axis_digits(axis, step), 5);
    for (int t = 0; t < ticks; t++) {
        const double value = crowded ? axis->lower + t * span : (first + t) * step;
        write_tick(file, frame, side, value, grid);
        html_number(file, axis->ticks == DECADES ? pow(10, value) : value, digits);
        fputs("</text>\n", file);
    }
    if (axis->name && side == 0)
        fprintf(file, "<text class=\"axis\" x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>\n",
                frame->width / 2, frame->height + 34, axis->name);
    else if (axis->name)
        fprintf(file, "<text class=\"axis\" x=\"%d\" y=\"%.0f\">%s</text>\n", 4 - LEFT,
                name_height(frame, step) + 3, axis->name);
}
