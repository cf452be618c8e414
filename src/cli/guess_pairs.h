/* What `fcfv init` supposes about periodic sides. */
#ifndef CLI_GUESS_PAIRS_H
#define CLI_GUESS_PAIRS_H

#include "fcfv.h"

typedef struct {
    int other;    /* the opposite side; the boundary itself if it needs none named; or -1 */
    bool in_file; /* else the names and the sizes suggest it */
} Opposite;

Opposite guess_opposite(const fcfv_mesh *mesh, int boundary);

#endif
