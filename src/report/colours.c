#include "report/colours.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "report/page.h"
#include "report/png.h"

enum { STOPS = 7, SHADES = 160, SAMPLES = 1000, BAR_WIDTH = 280, BAR_HEIGHT = 10 };

/* Dark to light under white streamlines; and cold to warm. */
static const uint8_t MAGNITUDE_COLOURS[STOPS][3] = {{22, 24, 74},   {35, 66, 138},  {28, 112, 160},
                                                    {28, 152, 148}, {92, 178, 104}, {184, 190, 56},
                                                    {250, 186, 44}};
static const uint8_t SCALAR_COLOURS[STOPS][3] = {{38, 76, 150},   {78, 140, 196},  {164, 204, 226},
                                                 {246, 243, 232}, {248, 192, 134}, {226, 112, 74},
                                                 {164, 30, 44}};

/* The share of the pixels at each end that may lie beyond the colours. */
static const double TAIL = 0.01;

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static void find_extremes(Colouring *colouring, const Raster *raster) {
    float least = INFINITY, most = -INFINITY;
    for (int i = 0; i < raster->width * raster->height; i++) {
        const float value = raster->pixels[i].value[colouring->channel];
        if (raster->covered[i]) {
            least = MIN(least, value);
            most = MAX(most, value);
        }
    }
    colouring->least = least <= most ? least : 0;
    colouring->most = least <= most ? most : 0;
}

/* Steps of the golden ratio spread over the picture without falling in line with its rows. */
static int sample_sorted(const Raster *raster, int channel, float *samples) {
    const uint64_t pixels = (uint64_t)raster->width * raster->height;
    int count = 0;
    for (uint32_t k = 0; k < 50 * SAMPLES && count < SAMPLES; k++) {
        const uint64_t i = (uint32_t)(k * 2654435769U) * pixels >> 32;
        if (raster->covered[i])
            samples[count++] = raster->pixels[i].value[channel];
    }
    qsort(samples, count, sizeof *samples, compare_floats);
    return count;
}

void colouring_fit(Colouring *colouring, const Raster *raster) {
    find_extremes(colouring, raster);
    const double least = colouring->least, most = colouring->most;
    const double noise = NOISE + 1e-6 * fmax(fabs(least), fabs(most));
    colouring->lower = colouring->upper = least;
    if (most - least <= noise)
        return;
    colouring->lower = colouring->channel != SCALAR && least < 0.1 * most ? 0 : least;
    colouring->upper = most;
    float samples[SAMPLES];
    const int count = sample_sorted(raster, colouring->channel, samples),
              tail = (int)(TAIL * count);
    const double low = count ? samples[tail] : 0, high = count ? samples[count - 1 - tail] : 0;
    if (high - low <= noise)
        return;
    if (low - least > high - low && colouring->channel == SCALAR)
        colouring->lower = low;
    if (most - high > high - low)
        colouring->upper = high;
}

static double user_value(const Colouring *colouring, double value) {
    return colouring->base + colouring->unit * value;
}

/* Where on the bar the middle colour lies: for pressures well on both sides of zero, at zero. */
static double middle_of(const Colouring *colouring) {
    const double lower = user_value(colouring, colouring->lower),
                 upper = user_value(colouring, colouring->upper);
    const double zero = lower < upper ? lower / (lower - upper) : 0;
    const bool is_signed = colouring->channel == SCALAR && !colouring->logarithmic;
    return is_signed && zero > 0.2 && zero < 0.8 ? zero : 0.5;
}

/* Place 0 is clear, and the shades follow it. */
static Palette palette_of(const Colouring *colouring) {
    const uint8_t(*stops)[3] = colouring->channel == SCALAR ? SCALAR_COLOURS : MAGNITUDE_COLOURS;
    const double middle = middle_of(colouring);
    Palette palette = {0};
    for (int s = 0; s < SHADES; s++) {
        const double offset = (s + 0.5) / SHADES - middle;
        const double place = (STOPS - 1) / 2.0 * (1 + offset / (offset < 0 ? middle : 1 - middle));
        const int k = (int)place;
        for (int c = 0; c < 3; c++)
            palette.colour[1 + s][c] =
                (uint8_t)(stops[k][c] + (place - k) * (stops[k + 1][c] - stops[k][c]));
        palette.opacity[1 + s] = 255;
    }
    return palette;
}

static void shade_pixels(const Colouring *colouring, const Raster *raster,
                         uint8_t *restrict shades) {
    const bool uniform = colouring->lower == colouring->upper;
    const float lower = (float)colouring->lower;
    const float slope = uniform ? 0 : (float)(SHADES / (colouring->upper - colouring->lower));
    const int first = uniform && colouring->channel == SCALAR ? SHADES / 2 : 1;
    const int count = raster->width * raster->height, channel = colouring->channel;
    for (int i = 0; i < count; i++) {
        const int shade = (int)(slope * (raster->pixels[i].value[channel] - lower));
        shades[i] = (uint8_t)(raster->covered[i] * (first + MIN(MAX(shade, 0), SHADES - 1)));
    }
}

/* A point on the end of the bar shows that values go on beyond it. */
static void write_point(FILE *file, int x, int length, const uint8_t colour[3]) {
    fprintf(file, "<polygon points=\"%d,0 %d,%d %d,%d\" fill=\"#%02x%02x%02x\"/>\n", x, x + length,
            BAR_HEIGHT / 2, x, BAR_HEIGHT, colour[0], colour[1], colour[2]);
}

static fcfv_status write_bar(FILE *file, const Colouring *colouring, const Palette *palette,
                             int right, fcfv_error *error) {
    uint8_t shades[SHADES];
    for (int s = 0; s < SHADES; s++)
        shades[s] = (uint8_t)(1 + s);
    const Frame bar = {BAR_WIDTH,
                       BAR_HEIGHT,
                       {{.lower = user_value(colouring, colouring->lower),
                         .upper = user_value(colouring, colouring->upper),
                         .ticks = colouring->logarithmic ? DECADES : REAL}}};
    fprintf(file, "<g transform=\"translate(%d -36)\">\n", right - BAR_WIDTH - BAR_HEIGHT);
    TRY(png_embed(file, &(Image){SHADES, 1, shades, palette}, bar.width, bar.height, error));
    if (colouring->least < colouring->lower)
        write_point(file, 0, -BAR_HEIGHT, palette->colour[1]);
    if (colouring->most > colouring->upper)
        write_point(file, bar.width, BAR_HEIGHT, palette->colour[SHADES]);
    svg_axis(file, &bar, 0, false);
    fputs("</g>\n", file);
    return FCFV_OK;
}

static void write_uniform(FILE *file, const Colouring *colouring, int right) {
    const double value = user_value(colouring, colouring->lower);
    fprintf(file, "<text x=\"%d\" y=\"-22\" text-anchor=\"end\">uniform: ", right);
    html_number(file, fabs(value) > NOISE * colouring->unit ? value : 0, 6);
    fputs("</text>\n", file);
}

fcfv_status colouring_draw(FILE *file, const Colouring *colouring, const Raster *raster,
                           const Frame *frame, fcfv_error *error) {
    const Palette palette = palette_of(colouring);
    const int right = MAX(frame->width, LEAST_WIDTH);
    svg_open(file, frame, colouring->name);
    if (colouring->lower == colouring->upper)
        write_uniform(file, colouring, right);
    else
        TRY(write_bar(file, colouring, &palette, right, error));
    shade_pixels(colouring, raster, raster->bytes);
    const Image image = {raster->width, raster->height, raster->bytes, &palette};
    return png_embed(file, &image, frame->width, frame->height, error);
}

void colouring_explain(FILE *file, const Colouring *colouring) {
    if (colouring->lower == colouring->upper ||
        (colouring->lower <= colouring->least && colouring->upper == colouring->most))
        return;
    Axis all = {.lower = user_value(colouring, colouring->least),
                .upper = user_value(colouring, colouring->most)};
    if (colouring->logarithmic)
        all = (Axis){.lower = pow(10, all.lower), .upper = pow(10, all.upper)};
    const int digits = axis_digits(&all, (all.upper - all.lower) / 30);
    fputc(' ', file);
    html_text(file, colouring->name, NAME_BYTES);
    fputs(" runs from ", file);
    html_number(file, all.lower, digits);
    fputs(" to ", file);
    html_number(file, all.upper, digits);
    fputs(" in this picture; its colours are clipped where the bar is pointed.", file);
}
