/* Gmsh's numbers for its elements, up to order 10. The corners are always the first nodes. */
#include "formats/gmsh/gmsh.h"

enum { ORDERS = 10, POINT_TYPE = 15 };

typedef struct {
    int dimension, corners, edges;
    fcfv_cell_type cell;
    uint8_t complete[ORDERS];    /* the type of order 1, 2, ...; 0 where there is none */
    uint8_t serendipity[ORDERS]; /* the same, with nodes on the edges alone */
} Family;

/* clang-format off */
static const Family families[] = {
    {1, 2,  1, FCFV_POLYGON,     {1,  8,  26,  27,  28,  62,  63,  64,  65, 66}, {0}},
    {2, 3,  3, FCFV_TRIANGLE,    {2,  9,  21,  23,  25,  42,  43,  44,  45, 46},
                                 {0,  0,  20,  22,  24,  52,  53,  54,  55, 56}},
    {2, 4,  4, FCFV_QUAD,        {3, 10,  36,  37,  38,  47,  48,  49,  50, 51},
                                 {0, 16,  39,  40,  41,  57,  58,  59,  60, 61}},
    {3, 4,  6, FCFV_TETRAHEDRON, {4, 11,  29,  30,  31,  71,  72,  73,  74, 75},
                                 {0,  0, 137,  32,  33,  79,  80,  81,  82, 83}},
    {3, 8, 12, FCFV_HEXAHEDRON,  {5, 12,  92,  93,  94,  95,  96,  97,  98},
                                 {0, 17,  99, 100, 101, 102, 103, 104, 105}},
    {3, 6,  9, FCFV_PRISM,       {6, 13,  90,  91, 106, 107, 108, 109, 110},
                                 {0, 18, 111, 112, 113, 114, 115, 116, 117}},
    {3, 5,  8, FCFV_PYRAMID,     {7, 14, 118, 119, 120, 121, 122, 123, 124},
                                 {0, 19, 125, 126, 127, 128, 129, 130, 131}}};

/* For each family, where the further nodes of order 2 lie: on edges, then across quadrangles. */
static const struct {
    int count;
    uint8_t between[18][2];
} middles[] = {
    { 1, {{0, 1}}},
    { 3, {{0, 1}, {1, 2}, {2, 0}}},
    { 5, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}}},
    { 6, {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}}},
    {18, {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6},
          {6, 7}, {0, 2}, {0, 5}, {0, 7}, {1, 6}, {2, 7}, {4, 6}}},
    {12, {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}, {0, 4}, {0, 5},
          {1, 5}}},
    { 9, {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}, {0, 2}}}};
/* clang-format on */

/* The nodes of a complete element that has n along each edge. */
static int complete_nodes(fcfv_cell_type cell, int n) {
    switch (cell) {
    case FCFV_TRIANGLE:
        return n * (n + 1) / 2;
    case FCFV_QUAD:
        return n * n;
    case FCFV_TETRAHEDRON:
        return n * (n + 1) * (n + 2) / 6;
    case FCFV_HEXAHEDRON:
        return n * n * n;
    case FCFV_PRISM:
        return n * n * (n + 1) / 2;
    case FCFV_PYRAMID:
        return n * (n + 1) * (2 * n + 1) / 6;
    default:
        return n;
    }
}

void gmsh_list_types(ElementType type[GMSH_TYPES]) {
    for (const Family *family = families; family < families + COUNT(families); family++) {
        ElementType element = {family->dimension, family->corners, .cell = family->cell};
        element.between = middles[family - families].between;
        for (int i = 0; i < ORDERS; i++) {
            element.middles = i == 1 ? middles[family - families].count : 0;
            element.nodes = complete_nodes(family->cell, i + 2);
            type[family->complete[i]] = element;
            element.middles = i == 1 ? family->edges : 0;
            element.nodes = family->corners + i * family->edges;
            type[family->serendipity[i]] = element;
        }
    }
    type[0] = (ElementType){0};
    type[POINT_TYPE] = (ElementType){.corners = 1, .nodes = 1};
}
