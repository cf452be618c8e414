/* The steps of fcfv_mesh_generate. */
#ifndef MESH_GENERATE_H
#define MESH_GENERATE_H

#include "mesh/draft.h"

/* Fills an empty draft with the grid, undistorted. Its nodes come first, the first direction
 * running fastest, and its cells block by block in the same order. */
fcfv_status draft_grid(const fcfv_grid *grid, Draft *draft, fcfv_error *error);

/* Moves each point that is on no marked face by up to `share` of its shortest edge, and by less
 * where a cell would otherwise come near to collapse. The cells must be right-handed and convex,
 * and in 2D parallel to x and y. */
fcfv_status draft_distort(Draft *draft, double share, uint64_t seed, fcfv_error *error);

#endif
