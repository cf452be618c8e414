/* Colours runs of consecutive cells so that no two runs of one colour share a face. Threads can
 * then take the runs of a colour in any order, and add into their faces' rows without locks. */
#ifndef MESH_COLOURING_H
#define MESH_COLOURING_H

#include "mesh/mesh.h"

typedef struct {
    int run_length; /* run r has the cells from r * run_length; the last may be short */
    int colours;
    int *start, *run; /* colour c has the runs run[start[c] .. start[c + 1]) */
} Colouring;

/* Depends on the mesh alone, never on the number of threads. Unless it is NULL, `twin` has for each
 * face another that counts as the same, or -1. */
fcfv_status colour_cells(const Mesh *mesh, const int *twin, Pool *pool, Colouring *colouring,
                         fcfv_error *error);

#endif
