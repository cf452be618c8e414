#include "problem/section.h"

#include <stdlib.h>

#include "base/sets.h"
#include "mesh/geometry.h"

/* A triangle of a fan with less than this share of its face's area is left out. */
static const double SLIVER = 1e-10;

/* A set of pairs of numbers: filled, sorted, and then searched. */
typedef struct {
    size_t count;
    uint64_t *key;
} Pairs;

static uint64_t ordered_pair(int a, int b) {
    return (uint64_t)a << 32 | (uint64_t)b;
}

static uint64_t unordered_pair(int a, int b) {
    return ordered_pair(MIN(a, b), MAX(a, b));
}

static int compare_keys(const void *a, const void *b) {
    const uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

static void sort_pairs(Pairs *pairs) {
    qsort(pairs->key, pairs->count, sizeof(uint64_t), compare_keys);
    size_t kept = 0;
    for (size_t i = 0; i < pairs->count; i++)
        if (kept == 0 || pairs->key[i] != pairs->key[kept - 1])
            pairs->key[kept++] = pairs->key[i];
    pairs->count = kept;
}

static int find_pair(const Pairs *pairs, uint64_t key) {
    const uint64_t *found = bsearch(&key, pairs->key, pairs->count, sizeof key, compare_keys);
    return found ? (int)(found - pairs->key) : -1;
}

/* Until the nodes are numbered, `node` holds the corners: points, or after those a face's centroid.
 */
static void cut_face(const Mesh *mesh, int face, Section *section) {
    const int *point = mesh_face_corners(mesh, face), size = mesh_face_size(mesh, face);
    if (mesh->dimension == 2) {
        section->simplex[section->simplices++] =
            (Simplex){face, {mesh->point[point[0]], mesh->point[point[1]]}, {point[0], point[1]}};
        return;
    }
    for (int k = 0; k < size; k++) {
        const int p = point[k], q = point[(k + 1) % size];
        Vector normal;
        triangle_normal(mesh->face_centre[face], mesh->point[p], mesh->point[q], normal);
        if (norm(normal) > SLIVER * mesh->face_area[face])
            section->simplex[section->simplices++] =
                (Simplex){face,
                          {mesh->face_centre[face], mesh->point[p], mesh->point[q]},
                          {mesh->points + face, p, q}};
    }
}

static void list_pairs(const Section *section, const Simplex *simplex, uint64_t *key) {
    for (int i = 0; i < section->corners; i++)
        for (int j = 0; j <= i; j++)
            *key++ = unordered_pair(simplex->node[i], simplex->node[j]);
}

static void number_nodes(Section *section, Pairs *nodes) {
    const int size = simplex_nodes(section);
    for (int s = 0; s < section->simplices; s++, nodes->count += size)
        list_pairs(section, &section->simplex[s], nodes->key + nodes->count);
    sort_pairs(nodes);
    section->nodes = (int)nodes->count;
    for (int s = 0; s < section->simplices; s++) {
        uint64_t key[SIMPLEX_NODES] = {0};
        list_pairs(section, &section->simplex[s], key);
        for (int a = 0; a < size; a++)
            section->simplex[s].node[a] = find_pair(nodes, key[a]);
    }
}

/* A wall holds the section where they share a point in 2D, or an edge in 3D. */
static void hold_along(const Mesh *mesh, int wall, const Pairs *nodes, bool *held) {
    const int *point = mesh_face_corners(mesh, wall), size = mesh_face_size(mesh, wall);
    for (int k = 0; k < size; k++) {
        const int p = point[k], q = mesh->dimension == 2 ? p : point[(k + 1) % size];
        const int shared = find_pair(nodes, unordered_pair(p, q));
        if (shared >= 0)
            held[shared] = held[find_pair(nodes, ordered_pair(p, p))] =
                held[find_pair(nodes, ordered_pair(q, q))] = true;
    }
}

static void find_patches(Section *section) {
    int *parent = section->patch;
    for (int i = 0; i < section->nodes; i++)
        parent[i] = i;
    for (int s = 0; s < section->simplices; s++) {
        const int *node = section->simplex[s].node;
        for (int a = 0; a < simplex_nodes(section); a++)
            if (!section->held[node[a]])
                join_sets(parent, node[a], node[1]);
    }
    for (int i = 0; i < section->nodes; i++)
        parent[i] = find_root(parent, i);
}

fcfv_status section_build(const Mesh *mesh, const uint8_t *role, Pool *pool, Section *section,
                          fcfv_error *error) {
    size_t room = 0;
    for (int f = 0; f < mesh->faces; f++)
        room += role[f] == ROLE_SECTION ? mesh_face_size(mesh, f) : 0;
    *section = (Section){.corners = mesh->dimension, .simplex = NEW(pool, Simplex, room)};
    Pairs nodes = {.key = NEW(pool, uint64_t, room * SIMPLEX_NODES)};
    TRY(pool_check(pool, error));
    for (int f = 0; f < mesh->faces; f++)
        if (role[f] == ROLE_SECTION)
            cut_face(mesh, f, section);
    number_nodes(section, &nodes);

    section->held = NEW(pool, bool, section->nodes);
    section->patch = NEW(pool, int, section->nodes);
    TRY(pool_check(pool, error));
    for (int f = 0; f < mesh->faces; f++)
        if (role[f] == ROLE_WALL)
            hold_along(mesh, f, &nodes, section->held);
    find_patches(section);
    pool_release(pool, nodes.key);
    return FCFV_OK;
}

static void list_entries(const Section *section, Pairs *entries) {
    for (int i = 0; i < section->nodes; i++)
        entries->key[entries->count++] = ordered_pair(i, i);
    for (int s = 0; s < section->simplices; s++) {
        const int *node = section->simplex[s].node;
        for (int a = 0; a < simplex_nodes(section); a++)
            for (int b = 0; b < simplex_nodes(section); b++)
                if (a != b && !section->held[node[a]] && !section->held[node[b]])
                    entries->key[entries->count++] = ordered_pair(node[a], node[b]);
    }
    sort_pairs(entries);
}

fcfv_status section_matrix(const Section *section, Pool *pool, Matrix *matrix, fcfv_error *error) {
    Pairs entries = {
        .key = NEW(pool, uint64_t, (size_t)section->simplices * SIMPLEX_NODES * SIMPLEX_NODES)};
    TRY(pool_check(pool, error));
    list_entries(section, &entries);
    *matrix = (Matrix){.nodes = section->nodes,
                       .first = NEW(pool, int, section->nodes + 1),
                       .start = NEW(pool, int64_t, section->nodes + 1),
                       .column = NEW(pool, int, entries.count)};
    TRY(pool_check(pool, error));
    for (size_t k = 0; k < entries.count; k++) {
        const int row = (int)(entries.key[k] >> 32);
        matrix->column[k] = (int)(uint32_t)entries.key[k];
        matrix->first[row + 1] = row + 1;
        matrix->start[row + 1] = (int64_t)k + 1;
    }
    pool_release(pool, entries.key);
    return matrix_allocate_values(matrix, pool, error);
}
