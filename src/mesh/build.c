#include "mesh/build.h"

#include <string.h>

#include "base/threads.h"
#include "mesh/locate.h"

static fcfv_status keep_notes(const Draft *draft, Mesh *mesh, fcfv_error *error) {
    mesh->note = NEW(&mesh->pool, const char *, draft->notes);
    TRY(pool_check(&mesh->pool, error));
    mesh->notes = draft->notes;
    for (int i = 0; i < draft->notes; i++)
        mesh->note[i] = pool_string(&mesh->pool, draft->note[i], strlen(draft->note[i]));
    if (draft->doubt)
        mesh->doubt = pool_string(&mesh->pool, draft->doubt, strlen(draft->doubt));
    return pool_check(&mesh->pool, error);
}

static fcfv_status run_stages(Builder *builder, double scale, fcfv_error *error) {
    TRY(pool_check(&builder->draft->pool, error));
    TRY(place_points(builder, scale, error));
    TRY(place_axis(builder, error));
    TRY(drop_repeated_cells(builder, error));
    TRY(match_sides(builder, error));
    TRY(order_cells(builder, error));
    TRY(move_cells(builder, error));
    TRY(make_faces(builder, error));
    TRY(make_groups(builder, error));
    TRY(make_zones(builder, error));
    TRY(make_pairs(builder, scale, error));
    TRY(keep_points(builder, error));
    TRY(locator_build(builder->mesh, error));
    TRY(check_seams(builder, error));
    TRY(sweep_measures(builder, error));
    return keep_notes(builder->draft, builder->mesh, error);
}

fcfv_status mesh_build(Draft *draft, double scale, Mesh **mesh, fcfv_error *error) {
    USE_THREADS(0);
    *mesh = NULL;
    Pool pool = {0};
    Builder builder = {.draft = draft, .mesh = NEW(&pool, Mesh, 1)};
    TRY(pool_check(&pool, error));
    builder.mesh->pool = pool;
    const fcfv_status status = run_stages(&builder, scale, error);
    if (status == FCFV_OK)
        *mesh = builder.mesh;
    else
        fcfv_mesh_free(builder.mesh);
    return status;
}

void fcfv_mesh_free(fcfv_mesh *mesh) {
    if (mesh)
        pool_free(&mesh->pool);
}
