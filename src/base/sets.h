/* Disjoint sets, as trees in which a root is its own parent. */
#ifndef BASE_SETS_H
#define BASE_SETS_H

/* Halves the path on its way. */
static inline int find_root(int *parent, int i) {
    while (parent[i] != i) {
        parent[i] = parent[parent[i]];
        i = parent[i];
    }
    return i;
}

static inline void join_sets(int *parent, int a, int b) {
    const int root = find_root(parent, b);
    parent[find_root(parent, a)] = root;
}

#endif
