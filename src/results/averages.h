/* The wall shear stress tau, averaged over time by the trapezoidal rule. Its oscillatory index is
 * (1 - |mean tau| / mean |tau|) / 2: 0 if it keeps its direction, and 1/2 if it has no mean. */
#ifndef RESULTS_AVERAGES_H
#define RESULTS_AVERAGES_H

#include "formats/vtu/vtu.h"
#include "results/results.h"

typedef struct {
    Vector last, integral;
    double size_integral;
} ShearSums;

typedef struct {
    const System *system;
    double from, duration;
    bool has_last;
    ShearSums *sums; /* beside on.data->datum */
} WallAverages;

/* Takes in the step from `before` to `now`, at which the system is. */
void averages_add(WallAverages *averages, double before, double now);
void averages_clear(WallAverages *averages);

enum { AVERAGED_FIELDS = 3 };
extern const char *const AVERAGED_NAMES[AVERAGED_FIELDS];
/* Gives their number, which is 0 if there are no averages or they have not begun. */
int list_averages(const WallAverages *averages, VtuField *fields);

#endif
