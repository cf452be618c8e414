/* The profiles along the case's lines, and the history of the residual. */
#include "base/format.h"
#include "base/numeric.h"
#include "report/histories.h"
#include "report/page.h"
#include "report/svg.h"

enum { MOST_LINES = 12, MOST_PROFILES = 10, PLOT_HEIGHT = 220, LETTER_WIDTH = 8, MOST_MARKS = 100 };

/* The least that a plot spans, as a share of its field's size. */
static const double FLAT = 1e-4;

/* The components of all the fields take these in turn. */
static const char *const COLOURS[] = {"#1f6fb5", "#e07b1a", "#2a9461", "#b3323c"};

/* Values at equal steps along the first axis. One that is not finite leaves a gap. */
typedef struct {
    const char *name, *colour;
    const double *values;
    int count, stride;
    bool logarithmic;
} Series;

static double value_of(const Series *series, int i) {
    const double value = series->values[i * series->stride];
    return series->logarithmic ? log10(value) : value;
}

/* Widens the axis to hold the values from `first` up to `end`. */
static void enclose_values(const Series *series, int first, int end, Axis *axis) {
    for (int i = first; i < end; i++) {
        const double value = value_of(series, i);
        if (isfinite(value)) {
            axis->lower = MIN(axis->lower, value);
            axis->upper = MAX(axis->upper, value);
        }
    }
}

/* With a margin, and at least `least` long, so that a constant looks flat. */
static Axis fit_axis(const Series *series, int count, double least) {
    Axis axis = {.lower = INFINITY, .upper = -INFINITY};
    for (int s = 0; s < count; s++)
        enclose_values(&series[s], 0, series[s].count, &axis);
    if (axis.lower > axis.upper)
        axis.lower = axis.upper = 0;
    const double margin = fmax(0.05 * (axis.upper - axis.lower), least + 1e-11 * fabs(axis.upper));
    return (Axis){.lower = axis.lower - margin, .upper = axis.upper + margin};
}

/* Values that share a pixel are drawn as their range, which keeps peaks and bounds the size. */
static void write_curve(FILE *file, const Frame *frame, const Series *series) {
    char attributes[64];
    format_text(attributes, sizeof attributes, "class=\"curve\" stroke=\"%s\"", series->colour);
    Pen pen = pen_start(file, attributes);
    const int stride = 1 + series->count / frame->width;
    bool drawing = false;
    for (int i = 0; i < series->count; i += stride) {
        Axis range = {.lower = INFINITY, .upper = -INFINITY};
        enclose_values(series, i, MIN(i + stride, series->count), &range);
        const double x = frame->width * (double)i / MAX(series->count - 1, 1);
        const bool falls = value_of(series, i) == range.upper, present = range.lower <= range.upper;
        if (present) {
            (drawing ? pen_draw : pen_move)(&pen, x,
                                            frame_y(frame, falls ? range.upper : range.lower));
            pen_draw(&pen, x, frame_y(frame, falls ? range.lower : range.upper));
        }
        drawing = present;
    }
    pen_finish(&pen);
}

static void open_plot(FILE *file, const Frame *frame, const char *title) {
    svg_open(file, frame, title);
    svg_axis(file, frame, 0, true);
    svg_axis(file, frame, 1, true);
    fprintf(file, "<path class=\"ticks\" d=\"M0 0v%dh%d\"/>\n", frame->height, frame->width);
}

static void write_profiles(FILE *file, const Frame *frame, const char *title, const Series *series,
                           int count) {
    open_plot(file, frame, title);
    for (int s = 0; s < count; s++) {
        const int x =
            frame->width - (42 + LETTER_WIDTH * (int)strlen(series[s].name)) * (count - s);
        write_curve(file, frame, &series[s]);
        fprintf(file,
                "<path stroke=\"%s\" stroke-width=\"2\" d=\"M%d -26h20\"/>"
                "<text class=\"axis\" x=\"%d\" y=\"-22\">",
                series[s].colour, x, x + 26);
        html_text(file, series[s].name, NAME_BYTES);
        fputs("</text>\n", file);
    }
    svg_close(file);
}

/* A line that runs forward along an axis is plotted against that coordinate. */
static Axis axis_along(const Line *line) {
    const double *from = line->from.item, *to = line->to.item, length = distance(from, to);
    for (int a = 0; a < 3; a++)
        if (length > 0 && to[a] - from[a] >= (1 - 1e-12) * length)
            return (Axis){from[a], to[a], AXIS_NAMES[a], REAL};
    return (Axis){0, length > 0 ? length : 1, "distance", REAL};
}

/* A vector has a curve for each of the mesh's axes, and one for its swirl. */
static void write_field(const Page *page, const Line *line, const PointField *field,
                        const double *values, int first_colour) {
    const int count =
        field->components == 1 ? 1 : page->mesh.dimension + is_revolved(page->results);
    const bool logarithmic = needs_logarithm(field, values, line->points);
    Series series[3];
    for (int s = 0; s < count; s++) {
        const int component = field->components == 1 ? 0 : page->mesh.axes[s];
        series[s] = (Series){.name = field->columns[component],
                             .colour = COLOURS[(first_colour + component) % COUNT(COLOURS)],
                             .values = values + component,
                             .count = line->points,
                             .stride = field->components,
                             .logarithmic = logarithmic};
    }
    Axis upward = fit_axis(series, count, logarithmic ? 0 : FLAT * field->size);
    upward.ticks = logarithmic ? DECADES : REAL;
    const Frame frame = {HALF_WIDTH, PLOT_HEIGHT, {axis_along(line), upward}};
    write_profiles(page->file, &frame, field->title, series, count);
}

static void write_line(const Page *page, const LineSamples *sampled) {
    FILE *file = page->file;
    const Line *line = sampled->line;
    fputs("<figure><h3>", file);
    html_text(file, line->section->name, NAME_BYTES);
    fputs(" <small>", file);
    for (int a = 0; a < 2 * page->mesh.dimension; a++) {
        const int end = a / page->mesh.dimension, k = a % page->mesh.dimension;
        fputs(k ? ", " : end ? ") to (" : "from (", file);
        html_number(file, (end ? line->to : line->from).item[page->mesh.axes[k]], 6);
    }
    fputs(")</small></h3>\n", file);

    const PointFields *fields = &page->results->fields;
    for (int f = 0, colour = 0; f < MIN(fields->count, MOST_PROFILES); f++) {
        write_field(page, line, &fields->field[f], sampled->values[f], colour);
        colour += fields->field[f].components;
    }
    fputs("</figure>\n", file);
}

void write_line_plots(const Page *page) {
    const int count = page->results->line_count;
    if (count > 0)
        fputs("<h2>Lines</h2>\n", page->file);
    for (int l = 0; l < MIN(count, MOST_LINES); l++)
        write_line(page, &page->results->lines[l]);
    html_rest(page->file, count, MOST_LINES, "lines", "their CSV files");
}

static void write_statistics(FILE *file, const Signals *signals, const Signal *signal) {
    static const char *const NAMES[] = {": mean ", ", least ", ", most ", ", frequency "};
    const double values[] = {signal->mean, signal->min, signal->max, signal->frequency};
    fputs("\n<figcaption>From t = ", file);
    html_number(file, signals->averaged_from, 4);
    for (int v = 0; v < COUNT(values) - (signal->frequency == 0); v++) {
        fputs(NAMES[v], file);
        html_number(file, values[v], 5);
    }
    fputs(".</figcaption>", file);
}

static void write_signal(FILE *file, const Signals *signals, const Signal *signal) {
    const Series series = {
        .colour = COLOURS[0], .values = signal->plotted, .count = PLOTTED_SAMPLES, .stride = 1};
    const Frame frame = {
        FULL_WIDTH,
        PLOT_HEIGHT,
        {{signals->plotted_from, signals->end, "t", REAL}, fit_axis(&series, 1, 0)}};
    fputs("<figure>", file);
    open_plot(file, &frame, signal->name);
    write_curve(file, &frame, &series);
    svg_close(file);
    if (signals->has_statistics)
        write_statistics(file, signals, signal);
    fputs("</figure>\n", file);
}

void write_signals(const Page *page) {
    const Signals *signals = page->results->signals;
    if (!signals || signals->count == 0 || !(signals->end > signals->plotted_from))
        return;
    const Signal *chosen[MOST_HISTORIES];
    const int count = choose_histories(page->results, chosen);
    if (count > 0)
        fputs("<h2>Histories</h2>\n", page->file);
    for (int h = 0; h < MIN(count, MOST_HISTORIES); h++)
        write_signal(page->file, signals, chosen[h]);
    html_rest(page->file, count, MOST_HISTORIES, "histories", HISTORY_FILE);
}

void write_history(const Page *page) {
    FILE *file = page->file;
    const fcfv_summary solve = page->results->solve;
    if (solve.iterations == 0 || !solve.residuals)
        return;
    const Series series = {.colour = COLOURS[0],
                           .values = solve.residuals,
                           .count = solve.iterations + 1,
                           .stride = 1,
                           .logarithmic = true};
    const double tolerance = page->results->spec->problem.tolerance;
    Axis residual = fit_axis(&series, 1, 0);
    residual = (Axis){floor(fmin(residual.lower, log10(tolerance) - 0.5)),
                      ceil(fmax(residual.upper, log10(tolerance) + 0.5)), NULL, DECADES};
    const Frame frame = {
        FULL_WIDTH, PLOT_HEIGHT, {{0, solve.iterations, "Newton step", WHOLE}, residual}};
    fputs("<h2>Convergence</h2>\n<figure>", file);
    open_plot(file, &frame, "Residual");
    const double level = frame_y(&frame, log10(tolerance));
    fprintf(file,
            "<path class=\"ticks\" stroke-dasharray=\"5 5\" d=\"M0 %.1fh%d\"/>"
            "<text x=\"8\" y=\"%.1f\">tolerance</text>\n",
            level, frame.width, level - 5);
    write_curve(file, &frame, &series);
    for (int i = 0; i < series.count && series.count <= MOST_MARKS; i++)
        if (isfinite(value_of(&series, i)))
            fprintf(file, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\"/>\n",
                    frame_x(&frame, i), frame_y(&frame, value_of(&series, i)), series.colour);
    svg_close(file);
    if (page->results->degree > 1)
        fputs("\n<figcaption>The steps at all degrees are shown, so the residual may rise again "
              "where the degree is raised.</figcaption>",
              file);
    fputs("</figure>\n", file);
}
