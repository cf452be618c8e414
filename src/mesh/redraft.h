/* From a mesh back to a draft, for those who make a new mesh of it. */
#ifndef MESH_REDRAFT_H
#define MESH_REDRAFT_H

#include "mesh/draft.h"

/* cut.c: the whole mesh, cut open along the named groups. */
fcfv_status redraft(const Mesh *mesh, const char *const *names, int count, Draft *draft,
                    fcfv_error *error);
/* Its zones, for a draft that has the same cells in the file's order. */
fcfv_status redraft_zones(const Mesh *mesh, Draft *draft, fcfv_error *error);

/* wedge.c: the 2D section of a wedge about the draft's axis. */
fcfv_status redraft_wedge(const Mesh *mesh, Draft *draft, fcfv_error *error);

#endif
