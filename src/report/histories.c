#include "report/histories.h"

#include <string.h>

#include "base/format.h"
#include "report/chief.h"
#include "report/page.h"
#include "report/scalars.h"

/* A column that varies by under this share of what the others of its kind do shows only the error
 * of the steps, as the cross flow in a straight pipe does. */
static const double SLIGHT = 1e-4;

typedef enum { COEFFICIENT, VELOCITY, PRESSURE, FLOW, FORCE, MOMENT, KINDS } Kind;

/* In the order of the plots. */
typedef enum { SCALARS, DRAGS, PROBES, DRIVES, CHIEF_LOADS, MEANS, OTHER_LOADS, UNPLOTTED } Rank;

typedef struct {
    const char *ending;
    Kind kind;
    Rank rank;
} Column;

static const Column COLUMNS[] = {
    {"cd", COEFFICIENT, DRAGS},          {"cl", COEFFICIENT, DRAGS},
    {"velocity_x", VELOCITY, PROBES},    {"velocity_y", VELOCITY, PROBES},
    {"velocity_z", VELOCITY, PROBES},    {"pressure", PRESSURE, PROBES},
    {"pressure_drop", PRESSURE, DRIVES}, {"flow_rate", FLOW, DRIVES},
    {"mean_pressure", PRESSURE, MEANS},  {"force_x", FORCE, OTHER_LOADS},
    {"force_y", FORCE, OTHER_LOADS},     {"force_z", FORCE, OTHER_LOADS},
    {"moment_x", MOMENT, UNPLOTTED},     {"moment_y", MOMENT, UNPLOTTED},
    {"moment_z", MOMENT, UNPLOTTED}};

static bool ends_with(const Signal *signal, const char *ending) {
    const char *dot = strrchr(signal->name, '.');
    return dot && strcmp(dot + 1, ending) == 0;
}

static const Column *column_of(const Signal *signal) {
    for (const Column *column = COLUMNS; column < COLUMNS + COUNT(COLUMNS); column++)
        if (ends_with(signal, column->ending))
            return column;
    return NULL;
}

/* Of the plotted values; 0 if it is round-off. */
static double range_of(const Signal *signal) {
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < PLOTTED_SAMPLES; i++) {
        least = fmin(least, signal->plotted[i]);
        most = fmax(most, signal->plotted[i]);
    }
    return most - least > NOISE * fabs(most) ? most - least : 0;
}

/* At a probe, or one of its chief results. */
static bool shows_scalar(const Results *results, const Signal *signal) {
    for (int s = 0; s < results->scalar_count; s++) {
        const ScalarResults *scalar = &results->scalars[s];
        ChiefScalar chief[MOST_CHIEF_SCALARS];
        for (int c = chief_scalars(results, scalar, chief); c-- > 0;) {
            char name[MESSAGE_BYTES];
            format_text(name, sizeof name, SCALAR_COLUMN ".%s", chief[c].boundary->name,
                        scalar->name, chief[c].quantity->name);
            if (strcmp(signal->name, name) == 0)
                return true;
        }
        if (ends_with(signal, scalar->name))
            return true;
    }
    return false;
}

static bool is_chief_load(const Results *results, const Signal *signal) {
    ChiefLoad loads[MOST_CHIEF_LOADS];
    for (int l = chief_loads(results, loads); l-- > 0;) {
        char start[MESSAGE_BYTES];
        format_text(start, sizeof start, "%s%s.%s_", loads[l].is_zone ? "zone." : "", loads[l].name,
                    loads[l].quantity->name);
        if (strncmp(signal->name, start, strlen(start)) == 0)
            return true;
    }
    return false;
}

static Rank rank_of(const Results *results, const Signal *signal, const double widest[KINDS]) {
    if (shows_scalar(results, signal))
        return range_of(signal) > 0 ? SCALARS : UNPLOTTED;
    const Column *column = column_of(signal);
    if (!column || !(range_of(signal) > SLIGHT * widest[column->kind]))
        return UNPLOTTED;
    return column->rank >= OTHER_LOADS && is_chief_load(results, signal) ? CHIEF_LOADS
                                                                         : column->rank;
}

int choose_histories(const Results *results, const Signal *chosen[MOST_HISTORIES]) {
    const Signal *first = results->signals->signal, *end = first + results->signals->count;
    double widest[KINDS] = {0};
    for (const Signal *signal = first; signal < end; signal++) {
        const Column *column = column_of(signal);
        if (column)
            widest[column->kind] = fmax(widest[column->kind], range_of(signal));
    }
    int count = 0;
    for (Rank rank = SCALARS; rank < UNPLOTTED; rank++)
        for (const Signal *signal = first; signal < end; signal++)
            if (rank_of(results, signal, widest) == rank && count++ < MOST_HISTORIES)
                chosen[count - 1] = signal;
    return count;
}
