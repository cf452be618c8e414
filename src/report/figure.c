#include "report/figure.h"

#include <string.h>

#include "base/format.h"

/* Numbers from 1e-4 to 1e6 have no exponent, as with %g. */
enum { LEAST_PLAIN = -4, MOST_PLAIN = 5 };
/* Keeps a bar such as 0.003, which no double holds exactly, from rounding up to 0.004. */
static const double SLACK = 1e-9;

/* A bar up to this many times the round-off is itself below the digits of the results beside it. */
static const double FAINT = 1e4;

/* Up to three numbers, in steps of 10^place, with a bar of a whole number of steps. */
typedef struct {
    int count, place;
    double value[3], bar;
} Rounded;

static int leading_place(double number) {
    return (int)floor(log10(fabs(number)) + SLACK);
}

double without_noise(const NamedQuantity *quantity, int axis) {
    return fabs(quantity->value[axis]) <= quantity->noise ? 0 : quantity->value[axis];
}

static Rounded round_at(const double *value, int count, double bar, int place) {
    const double step = pow(10, place);
    Rounded rounded = {.count = count, .place = place};
    double lost = 0;
    for (int i = 0; i < count; i++) {
        rounded.value[i] = round(value[i] / step) * step + 0.0; /* -0 + 0 is 0 */
        lost = hypot(lost, rounded.value[i] - value[i]);
    }
    rounded.bar = fmax(ceil((bar + lost) / step - SLACK), 1) * step;
    return rounded;
}

static Rounded round_to_bar(const double *value, int count, double bar) {
    int place = leading_place(bar);
    for (int i = 0; i < count; i++)
        if (value[i] != 0)
            place = MAX(place, leading_place(value[i]) + 1 - FIGURE_DIGITS);
    const Rounded rounded = round_at(value, count, bar, place);
    return leading_place(rounded.bar) > place ? round_at(value, count, bar, place + 1) : rounded;
}

PRINTF_LIKE(2, 3) static void append(Figure *figure, const char *format, ...) {
    const size_t used = strlen(figure->text);
    va_list arguments;
    va_start(arguments, format);
    format_text_list(figure->text + used, sizeof figure->text - used, format, arguments);
    va_end(arguments);
}

/* With every digit down to 10^place. */
static void append_rounded(Figure *figure, double number, int place, bool plain) {
    if (number == 0)
        append(figure, "0");
    else if (plain)
        append(figure, "%.*f", MAX(-place, 0), number);
    else
        append(figure, "%.*e", leading_place(number) - place, number);
}

static Figure write_rounded(const Rounded *rounded) {
    double largest = rounded->bar;
    for (int i = 0; i < rounded->count; i++)
        largest = fmax(largest, fabs(rounded->value[i]));
    const int lead = leading_place(largest);
    const bool plain = lead >= LEAST_PLAIN && lead <= MOST_PLAIN;
    Figure figure = {""};
    for (int i = 0; i < rounded->count; i++) {
        append(&figure, "%s", i > 0 ? ", " : rounded->count > 1 ? "(" : "");
        append_rounded(&figure, rounded->value[i], rounded->place, plain);
    }
    append(&figure, "%s± ", rounded->count > 1 ? ") " : rounded->count ? " " : "");
    append_rounded(&figure, rounded->bar, rounded->place, plain);
    return figure;
}

static bool shows_bar(const NamedQuantity *quantity) {
    const double size = norm(quantity->value);
    return isfinite(size) &&
           quantity->bar > (size <= quantity->noise ? FAINT * quantity->noise : 0);
}

ShownAxes shown_axes(const NamedQuantity *vector, const fcfv_mesh_info *mesh) {
    unsigned shown = vector->shown;
    if (!shown && mesh->dimension == 2)
        shown = vector->kind == QUANTITY_MOMENT ? 1U << mesh->axes[2] : ~(1U << mesh->axes[2]);
    ShownAxes axes = {0};
    for (int a = 0; a < 3; a++)
        if (!shown || shown >> a & 1)
            axes.axis[axes.count++] = a;
    return axes;
}

Figure figure_of(const NamedQuantity *quantity, const fcfv_mesh_info *mesh, int digits) {
    Vector value = {0};
    const ShownAxes shown =
        quantity->kind == QUANTITY_NUMBER ? (ShownAxes){.count = 1} : shown_axes(quantity, mesh);
    const int count = shown.count;
    for (int i = 0; i < count; i++)
        value[i] = without_noise(quantity, shown.axis[i]);

    if (shows_bar(quantity)) {
        const Rounded rounded = round_to_bar(value, count, quantity->bar);
        return write_rounded(&rounded);
    }
    Figure figure = {""};
    for (int i = 0; i < count; i++)
        append(&figure, "%s%.*g", i > 0 ? ", " : count > 1 ? "(" : "", digits, value[i]);
    append(&figure, "%s", count > 1 ? ")" : "");
    return figure;
}

NamedQuantity component_of(const NamedQuantity *vector, int axis) {
    NamedQuantity component = quantity_scalar(vector->name, vector->heading, vector->value[axis]);
    component.noise = vector->noise;
    component.bar = vector->bar;
    return component;
}

Figure figure_of_bar(const NamedQuantity *quantity) {
    if (!shows_bar(quantity))
        return (Figure){""};
    const Rounded rounded = round_to_bar(quantity->value, 0, quantity->bar);
    return write_rounded(&rounded);
}
