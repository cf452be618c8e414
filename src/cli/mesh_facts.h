/* What `fcfv check` says about a mesh. */
#ifndef CLI_MESH_FACTS_H
#define CLI_MESH_FACTS_H

#include <jansson.h>

#include "base/pool.h"

typedef struct {
    const fcfv_mesh *mesh;
    fcfv_mesh_info info;
    fcfv_mesh_quality quality;
    const char *problems[8]; /* what may spoil a solution, though the mesh is accepted */
    int problem_count;
} MeshFacts;

fcfv_status mesh_facts_gather(Pool *pool, const fcfv_mesh *mesh, MeshFacts *facts,
                              fcfv_error *error);
/* NULL without memory. */
json_t *mesh_facts_json(const MeshFacts *facts);
void mesh_facts_print(const MeshFacts *facts);

#endif
