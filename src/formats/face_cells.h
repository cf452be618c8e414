/* Cells for the formats that list only faces. A face is a list of the draft's points: two in 2D,
 * and more in 3D. Faces may turn either way, since writers disagree about that. */
#ifndef FORMATS_FACE_CELLS_H
#define FORMATS_FACE_CELLS_H

#include "mesh/draft.h"
#include "sparse/lists.h"

/* Adds one cell. Each side is f for a face that should turn out of it, and else ~f. */
fcfv_status add_cell_of_sides(Draft *draft, const Lists *faces, const int *side, int count,
                              fcfv_error *error);

/* Face f lies between the cells face_cell[2 f] and face_cell[2 f + 1], where -1 is none. Adds each
 * cell whose `number` is not negative, and sets that to its number in the draft. */
fcfv_status add_cells_of_faces(Pool *pool, Draft *draft, const Lists *faces, const int *face_cell,
                               int cells, int *number, fcfv_error *error);

#endif
