/* Turns the draft's marks into groups of faces, and gathers the boundary faces that have none. */
#include <string.h>

#include "base/format.h"
#include "mesh/build.h"

static fcfv_status name_group(Mesh *mesh, Group *group, const char *name, const char *patch_type,
                              fcfv_error *error) {
    group->name = pool_string(&mesh->pool, name, strlen(name));
    group->patch_type = pool_string(&mesh->pool, patch_type, strlen(patch_type));
    group->face = NEW(&mesh->pool, int, group->faces);
    group->faces = 0;
    return pool_check(&mesh->pool, error);
}

/* `seen` holds, for each face, one more than the last group that had it. */
static void drop_repeats(Mesh *mesh, int g, int *seen) {
    Group *group = &mesh->group[g];
    int kept = 0;
    for (int i = 0; i < group->faces; i++) {
        const int face = group->face[i];
        if (seen[face] != g + 1)
            group->face[kept++] = face;
        seen[face] = g + 1;
    }
    group->faces = kept;
}

/* The boundary faces keep their order. */
static void put_outer_faces_first(const Mesh *mesh, Group *group) {
    for (int i = 0; i < group->faces; i++) {
        const int face = group->face[i];
        if (mesh_on_boundary(mesh, face)) {
            group->face[i] = group->face[group->outer_faces];
            group->face[group->outer_faces++] = face;
        }
    }
    group->interior = group->outer_faces < group->faces;
}

static fcfv_status add_unnamed(const Draft *draft, Mesh *mesh, const int *seen, fcfv_error *error) {
    Group group = {.unnamed = true};
    for (int f = 0; f < mesh->faces; f++)
        group.faces += mesh_on_boundary(mesh, f) && !seen[f];
    if (group.faces == 0)
        return FCFV_OK;
    char name[32] = "unnamed";
    for (int number = 2; draft_find_group(draft, name) >= 0; number++)
        format_text(name, sizeof name, "unnamed_%d", number);
    TRY(name_group(mesh, &group, name, draft->unnamed_type ? draft->unnamed_type : "", error));
    for (int f = 0; f < mesh->faces; f++)
        if (mesh_on_boundary(mesh, f) && !seen[f])
            group.face[group.faces++] = f;
    group.outer_faces = group.faces;
    mesh->group[mesh->groups++] = group;
    return FCFV_OK;
}

fcfv_status make_groups(Builder *builder, fcfv_error *error) {
    Draft *draft = builder->draft;
    Mesh *mesh = builder->mesh;
    int *seen = NEW(&draft->pool, int, mesh->faces);
    mesh->group = NEW(&mesh->pool, Group, draft->groups + 1);
    TRY(pool_check(&draft->pool, error));
    TRY(pool_check(&mesh->pool, error));
    mesh->groups = draft->groups;
    for (int m = 0; m < draft->marks.count; m++)
        mesh->group[draft->mark[m].group].faces++;
    for (int g = 0; g < draft->groups; g++)
        TRY(name_group(mesh, &mesh->group[g], draft->group[g].name, draft->group[g].patch_type,
                       error));
    for (int m = 0; m < draft->marks.count; m++) {
        Group *group = &mesh->group[draft->mark[m].group];
        const CellSide at = builder->mark_side[m];
        if (at.cell >= 0)
            group->face[group->faces++] = mesh->cell_face[mesh->cell_start[at.cell] + at.side];
    }
    for (int g = 0; g < draft->groups; g++) {
        drop_repeats(mesh, g, seen);
        put_outer_faces_first(mesh, &mesh->group[g]);
    }
    return add_unnamed(draft, mesh, seen, error);
}
