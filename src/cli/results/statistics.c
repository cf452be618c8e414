/* A column is taken as linear between its rows. */
#include "cli/results/statistics.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"

enum { FEWEST_SAMPLES = 64, MOST_SAMPLES = 16384 };
/* A column that varies by less than this share of its size is constant but for the iteration. */
static const double CONSTANT = 1e-7;

/* Samples at equal steps, of every column. */
typedef struct {
    double from;
    int count, filled;
    double *sample; /* [columns][count] */
} Grid;

typedef struct {
    Signals *signals;
    double *last, *row; /* the time, and then the columns */
    double duration;
    Grid plotted, averaged;
} Reading;

static double between(const Reading *reading, int column, double time) {
    const double *a = reading->last, *b = reading->row;
    return time >= b[0] || b[0] == a[0]
               ? b[column + 1]
               : a[column + 1] + (b[column + 1] - a[column + 1]) * (time - a[0]) / (b[0] - a[0]);
}

static void fill_grid(const Reading *reading, bool is_last, Grid *grid) {
    const double step = (reading->signals->end - grid->from) / (grid->count - 1);
    for (; grid->filled < grid->count; grid->filled++) {
        const double time = grid->from + grid->filled * step;
        if (time > reading->row[0] && !is_last)
            return;
        for (int c = 0; c < reading->signals->count; c++)
            grid->sample[(size_t)c * grid->count + grid->filled] = between(reading, c, time);
    }
}

/* West's update, by the trapezoidal rule. Until the end, `rms` is the integral of the square. */
static void take_moments(Reading *reading) {
    const double from = fmax(reading->last[0], reading->signals->averaged_from);
    const double length = reading->row[0] - from;
    if (length < 0)
        return;
    reading->duration += length;
    for (int c = 0; c < reading->signals->count; c++) {
        Signal *signal = &reading->signals->signal[c];
        const double a = between(reading, c, from), b = reading->row[c + 1];
        signal->min = fmin(signal->min, b);
        signal->max = fmax(signal->max, b);
        const double gap = (a + b) / 2 - signal->mean;
        signal->mean += length > 0 ? gap * length / reading->duration : gap;
        signal->rms += length * (gap * ((a + b) / 2 - signal->mean) + (b - a) * (b - a) / 4);
    }
}

static void read_rows(FILE *file, int64_t rows, Reading *reading) {
    const size_t width = (size_t)reading->signals->count + 1;
    char *line = NULL;
    size_t capacity = 0;
    for (int64_t r = -1; r < rows && getline(&line, &capacity, file) > 0; r++) {
        if (r < 0)
            continue;
        char *rest = line;
        for (size_t c = 0; c < width; c++) {
            const char *field = strsep(&rest, ",\n");
            reading->row[c] = field && *field ? strtod(field, NULL) : NAN;
        }
        if (r == 0)
            memcpy(reading->last, reading->row, width * sizeof(double));
        fill_grid(reading, r == rows - 1, &reading->plotted);
        fill_grid(reading, r == rows - 1, &reading->averaged);
        take_moments(reading);
        memcpy(reading->last, reading->row, width * sizeof(double));
    }
    free(line);
}

static fcfv_status finish(const Reading *reading, Signal *signal, const double *sample,
                          fcfv_error *error) {
    signal->rms = reading->duration > 0 ? sqrt(signal->rms / reading->duration) : 0;
    if (!(signal->rms > CONSTANT * fabs(signal->mean)))
        return FCFV_OK;
    TRY(dominant_cycles(sample, reading->averaged.count, &signal->frequency, error));
    signal->frequency /= reading->duration;
    return FCFV_OK;
}

fcfv_status measure_history(const char *path, int64_t rows, Pool *pool, Signals *signals,
                            fcfv_error *error) {
    const size_t columns = (size_t)signals->count;
    int samples = FEWEST_SAMPLES;
    while (samples < 2 * rows && samples < MOST_SAMPLES)
        samples *= 2;
    Reading reading = {signals, NEW(pool, double, columns + 1), NEW(pool, double, columns + 1),
                       .plotted = {signals->plotted_from, PLOTTED_SAMPLES,
                                   .sample = NEW(pool, double, columns *PLOTTED_SAMPLES)},
                       .averaged = {signals->averaged_from, samples,
                                    .sample = NEW(pool, double, columns *samples)}};
    TRY(pool_check(pool, error));
    for (size_t c = 0; c < columns; c++)
        signals->signal[c] = (Signal){signals->signal[c].name, .min = INFINITY, .max = -INFINITY,
                                      .plotted = reading.plotted.sample + c * PLOTTED_SAMPLES};
    FILE *file = fopen(path, "r");
    if (!file)
        return FAIL(error, FCFV_WRITE_FAILED, "%s: cannot read it back: %s", path, strerror(errno));
    read_rows(file, rows, &reading);
    fclose(file);
    signals->has_statistics = signals->averaged_from <= signals->end;
    for (size_t c = 0; c < columns && signals->has_statistics; c++)
        TRY(finish(&reading, &signals->signal[c], reading.averaged.sample + c * samples, error));
    return FCFV_OK;
}
