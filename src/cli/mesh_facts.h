/* What `fcfv check` says about a mesh. */
#ifndef CLI_MESH_FACTS_H
#define CLI_MESH_FACTS_H

#include <jansson.h>

#include "base/pool.h"

typedef struct {
    const fcfv_mesh *mesh;
    fcfv_mesh_info info;
    fcfv_mesh_quality quality;
    fcfv_true_wall *walls;   /* of each boundary; NULL if the facets are kept */
    const char *problems[8]; /* what may spoil a solution, though the mesh is accepted */
    int problem_count;
} MeshFacts;

/* `feature_angle` is in degrees, or 0 to look for no true walls. */
fcfv_status mesh_facts_gather(Pool *pool, const fcfv_mesh *mesh, double feature_angle,
                              MeshFacts *facts, fcfv_error *error);
/* NULL without memory. */
json_t *mesh_facts_json(const MeshFacts *facts);
void mesh_facts_print(const MeshFacts *facts);

#endif
