/* Results as people read them: "5.579 ± 0.001". */
#ifndef REPORT_FIGURE_H
#define REPORT_FIGURE_H

#include "report/record.h"

enum { FIGURE_DIGITS = 6 }; /* the most that are ever shown */

typedef struct {
    char text[128];
} Figure;

typedef struct {
    int count, axis[3];
} ShownAxes;

/* Those that the vector names, or else the mesh's; a moment in 2D has only the plane's normal. */
ShownAxes shown_axes(const NamedQuantity *vector, const fcfv_mesh_info *mesh);

/* A scalar, or a vector's components along those axes. Without a bar it has `digits`
 * significant digits. With one, it ends at the bar's only digit, and the bar is rounded up until
 * it also covers what the value lost. Round-off is 0. A scalar needs no mesh. */
Figure figure_of(const NamedQuantity *quantity, const fcfv_mesh_info *mesh, int digits);
/* One component, or 0 if it is round-off. */
double without_noise(const NamedQuantity *quantity, int axis);
/* One component, as a scalar with the vector's bar. */
NamedQuantity component_of(const NamedQuantity *vector, int axis);
/* The bar alone, rounded up to one digit; empty if there is none. */
Figure figure_of_bar(const NamedQuantity *quantity);

#endif
