/* Boxes with their sides along the axes. */
#ifndef BASE_BOX_H
#define BASE_BOX_H

#include <stdbool.h>

#include "base/numeric.h"

typedef struct {
    Vector lower, upper;
} Box;

ALWAYS_INLINE Box box_empty(void) {
    return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

ALWAYS_INLINE Box box_around(const Vector x, double reach) {
    return (Box){{x[0] - reach, x[1] - reach, x[2] - reach},
                 {x[0] + reach, x[1] + reach, x[2] + reach}};
}

ALWAYS_INLINE void box_enclose(Box *box, const Vector x) {
    for (int i = 0; i < 3; i++) {
        box->lower[i] = MIN(box->lower[i], x[i]);
        box->upper[i] = MAX(box->upper[i], x[i]);
    }
}

ALWAYS_INLINE double box_extent(const Box *box, int axis) {
    return box->upper[axis] - box->lower[axis];
}

ALWAYS_INLINE bool boxes_meet(const Box *a, const Box *b) {
    bool meet = true;
    for (int i = 0; i < 3; i++)
        meet &= (a->lower[i] <= b->upper[i]) & (b->lower[i] <= a->upper[i]);
    return meet;
}

#endif
