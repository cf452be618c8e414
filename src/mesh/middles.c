/* The nodes of second-order elements, from the draft to the mesh. */
#include "mesh/middles.h"

#include <stdlib.h>

static int compare_ends(const void *a, const void *b) {
    const int *p = ((const Middle *)a)->end, *q = ((const Middle *)b)->end;
    return p[0] != q[0] ? p[0] - q[0] : p[1] - q[1];
}

/* If elements disagree about an edge, the choice between them does not depend on their order. */
static int compare_middles(const void *a, const void *b) {
    const double *x = ((const Middle *)a)->x, *y = ((const Middle *)b)->x;
    int order = compare_ends(a, b);
    for (int i = 0; i < 3 && order == 0; i++)
        order = (x[i] > y[i]) - (x[i] < y[i]);
    return order;
}

static void mark_corners(const Mesh *mesh, int face, bool *marked) {
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++)
        marked[mesh->face_point[k]] = true;
}

/* Every boundary face is in a group. */
static fcfv_status drop_inner_middles(Draft *draft, const Mesh *mesh, const int *rank,
                                      fcfv_error *error) {
    bool *in_group = NEW(&draft->pool, bool, mesh->points);
    TRY(pool_check(&draft->pool, error));
    for (int g = 0; g < mesh->groups; g++)
        for (int i = 0; i < mesh->group[g].faces; i++)
            mark_corners(mesh, mesh->group[g].face[i], in_group);
    int kept = 0;
    for (int m = 0; m < draft->middles; m++) {
        const int *point = draft->middle[m].point;
        bool wanted = point[0] != point[1];
        for (int i = 0; i < 3; i++) {
            if (point[i] < 0 || point[i] >= draft->points)
                return FAIL(error, FCFV_BAD_INPUT,
                            "a second-order element uses point %d, counted from 0, but there are "
                            "only %d",
                            point[i], draft->points);
            wanted &= i == 2 || (rank[point[i]] && in_group[rank[point[i]] - 1]);
        }
        if (wanted)
            draft->middle[kept++] = draft->middle[m];
    }
    draft->middles = kept;
    return FCFV_OK;
}

fcfv_status keep_middles(Draft *draft, const int *rank, Mesh *mesh, fcfv_error *error) {
    if (draft->middles == 0)
        return FCFV_OK;
    TRY(drop_inner_middles(draft, mesh, rank, error));
    Middle *all = NEW(&draft->pool, Middle, draft->middles);
    TRY(pool_check(&draft->pool, error));
    for (int m = 0; m < draft->middles; m++) {
        const int *point = draft->middle[m].point, a = rank[point[0]] - 1, b = rank[point[1]] - 1;
        all[m] = (Middle){.end = {MIN(a, b), MAX(a, b)}};
        set_scaled(all[m].x, 1, draft->point[point[2]]);
    }
    qsort(all, (size_t)draft->middles, sizeof *all, compare_middles);
    for (int m = 0; m < draft->middles; m++)
        if (m == 0 || compare_ends(&all[mesh->middles - 1], &all[m]) != 0)
            all[mesh->middles++] = all[m];
    mesh->middle = NEW(&mesh->pool, Middle, mesh->middles);
    TRY(pool_check(&mesh->pool, error));
    for (int m = 0; m < mesh->middles; m++)
        mesh->middle[m] = all[m];
    return FCFV_OK;
}

const double *mesh_middle(const Mesh *mesh, int a, int b) {
    if (mesh->middles == 0)
        return NULL;
    const Middle key = {.end = {MIN(a, b), MAX(a, b)}};
    const Middle *found =
        bsearch(&key, mesh->middle, (size_t)mesh->middles, sizeof key, compare_ends);
    return found ? found->x : NULL;
}
