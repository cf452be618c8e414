/* SU2's numbers for its elements. */
#ifndef FORMATS_SU2_TYPES_H
#define FORMATS_SU2_TYPES_H

#include "fcfv.h"

typedef struct {
    int dimension, corners, order;
    fcfv_cell_type cell;
    /* The nodes that are of use, and where each is in the file's list: the corners, and for a line
     * or surface of second order the others, as draft_curve_face takes them. */
    int kept, place[9];
} Su2Type;

/* False if the number is no type. */
bool su2_find_type(int number, Su2Type *type);

#endif
