#include "order/cut.h"
#include "order/network.h"
#include "support/patterns.h"
#include "support/support.h"
#include "support/systems.h"

enum { JUNCTIONS = 9 };

typedef struct {
    int capacity[JUNCTIONS][JUNCTIONS], excess[JUNCTIONS];
} Table;

/* With the junctions in the bits of `set` on the side of the supply. */
static int capacity_of_cut(const Table *table, int set) {
    int capacity = 0;
    for (int i = 0; i < JUNCTIONS; i++) {
        capacity += MAX(0, set >> i & 1 ? -table->excess[i] : table->excess[i]);
        for (int j = 0; j < JUNCTIONS; j++)
            capacity += (set >> i & 1) && !(set >> j & 1) ? table->capacity[i][j] : 0;
    }
    return capacity;
}

static Network random_network(Pool *pool, Random *random, Table *table) {
    Network network;
    ck_assert_int_eq(network_create(&network, JUNCTIONS, JUNCTIONS * JUNCTIONS, pool), FCFV_OK);
    for (int i = 0; i < JUNCTIONS; i++) {
        network_add_junction(&network, JUNCTIONS);
        network.junction[i].excess = table->excess[i] = random_below(random, 21) - 10;
        for (int j = 0; j < i; j++)
            if (random_below(random, 3) == 0) {
                table->capacity[i][j] = random_below(random, 6);
                table->capacity[j][i] = random_below(random, 6);
                network_join(&network, i, j, table->capacity[i][j], table->capacity[j][i]);
            }
    }
    return network;
}

static int found_set(const Network *network) {
    int set = 0;
    for (int i = 0; i < JUNCTIONS; i++)
        set |= network_found(network, i) << i;
    return set;
}

START_TEST(both_cuts_of_a_network_are_the_least_of_all) {
    Random random = {1};
    for (int round = 0; round < 200; round++) {
        Pool pool = {0};
        Table table = {0};
        Network network = random_network(&pool, &random, &table);
        int least = capacity_of_cut(&table, 0);
        for (int set = 1; set < 1 << JUNCTIONS; set++)
            least = MIN(least, capacity_of_cut(&table, set));
        network_saturate(&network);
        ck_assert_int_eq(capacity_of_cut(&table, ~found_set(&network)), least);
        network_search(&network, true);
        ck_assert_int_eq(capacity_of_cut(&table, found_set(&network)), least);
        pool_free(&pool);
    }
}
END_TEST

static Graph graph_of(Pool *pool, const Matrix *matrix) {
    fcfv_error error;
    Graph graph;
    ASSERT_OK(graph_of_nodes(matrix, NEW(pool, bool, matrix->nodes), &graph, pool, &error));
    return graph;
}

/* The size is that of the edge cut; the separator's weight is what the sides leave. */
static Cut measured(const Graph *graph, Side *side) {
    Cut cut = {.side = side};
    for (int v = 0; v < graph->vertices; v++) {
        if (side[v] != SEPARATOR)
            cut.weight[side[v]] += graph->weight[v];
        for (int e = graph->start[v]; e < graph->start[v + 1]; e++)
            cut.size += side[v] == 0 && side[graph->edge[e].to] == 1 ? graph->edge[e].weight : 0;
    }
    return cut;
}

START_TEST(a_cut_of_a_coarse_graph_is_the_same_cut_of_the_fine_one) {
    Pool pool = {0};
    Random random = {(uint64_t)_i};
    const Matrix matrix = system_random(&pool, &random, 500, 4, 1500, 1);
    const Graph graph = graph_of(&pool, &matrix);
    Graph coarse;
    int parent[500];
    Side side[500], coarse_side[500];
    ck_assert_int_eq(coarsen(&graph, &random, &coarse, parent, &pool), FCFV_OK);
    ck_assert_int_lt(coarse.vertices, 300);
    for (int u = 0; u < coarse.vertices; u++)
        coarse_side[u] = (Side)random_below(&random, 2);
    for (int v = 0; v < graph.vertices; v++)
        side[v] = coarse_side[parent[v]];
    const Cut fine_cut = measured(&graph, side), coarse_cut = measured(&coarse, coarse_side);
    ck_assert_int_eq(coarse_cut.size, fine_cut.size);
    ck_assert_mem_eq(coarse_cut.weight, fine_cut.weight, sizeof fine_cut.weight);
    pool_free(&pool);
}
END_TEST

START_TEST(cuts_know_their_size_and_tightening_never_harms) {
    const Balance balance = {.share = 0.5, .stiffness = 1, .tolerance = 0.4};
    Pool pool = {0};
    Random random = {(uint64_t)_i};
    const Matrix matrix = system_grid(&pool, &random, 3 + _i, 17, 11, 1 + _i % 3);
    const Graph graph = graph_of(&pool, &matrix);
    Cut cut = {.side = NEW(&pool, Side, graph.vertices)};
    ck_assert_int_eq(bisect(&graph, &balance, &random, &cut), FCFV_OK);
    for (int depth = 0; depth < 4; depth++) {
        const Cut actual = measured(&graph, cut.side);
        ck_assert_int_eq(cut.size, actual.size);
        ck_assert_mem_eq(cut.weight, actual.weight, sizeof cut.weight);
        ck_assert_int_eq(tighten(&graph, &balance, false, depth, &cut), FCFV_OK);
        ck_assert_double_le(cut_cost(&cut, &balance), cut_cost(&actual, &balance));
    }
    /* No cut of a box is smaller than the one across its longest side. */
    ck_assert_int_eq(cut.size, (3 + _i) * 11);
    pool_free(&pool);
}
END_TEST

/* Two grids of 20 by 20, and between them node 400, which touches three nodes of each. */
static bool in_hourglass(int i, int j) {
    if (i == 400 || j == 400)
        return j - i >= 9 && j - i <= 11;
    if (i < 400 && j > 400)
        return false;
    const int column = (j - (j > 400)) % 20;
    return j - i == 20 || (j - i == 1 && column > 0);
}

START_TEST(the_waist_of_an_hourglass_is_found) {
    Pool pool = {0};
    const Matrix matrix = pattern_by_rule(&pool, 801, in_hourglass);
    const Graph graph = graph_of(&pool, &matrix);
    Side *side;
    ck_assert_int_eq(find_separator(&graph, true, (uint64_t)_i, &side, &pool), FCFV_OK);
    const Cut cut = measured(&graph, side);
    ck_assert_int_eq(side[400], SEPARATOR);
    ck_assert(cut.size == 0 && cut.weight[0] == 400 && cut.weight[1] == 400);
    pool_free(&pool);
}
END_TEST

START_TEST(no_edge_crosses_a_separator) {
    Pool pool = {0};
    Random random = {(uint64_t)_i};
    const Matrix matrix = system_random(&pool, &random, 600, 5, 4000 + 1000 * _i, 1);
    const Graph graph = graph_of(&pool, &matrix);
    Side *side;
    ck_assert_int_eq(find_separator(&graph, true, 0, &side, &pool), FCFV_OK);
    const Cut cut = measured(&graph, side);
    ck_assert_int_eq(cut.size, 0);
    ck_assert_int_lt(MAX(cut.weight[0], cut.weight[1]), 3 * graph.total_weight / 4);
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, both_cuts_of_a_network_are_the_least_of_all);
    tcase_add_loop_test(tests, a_cut_of_a_coarse_graph_is_the_same_cut_of_the_fine_one, 0, 3);
    tcase_add_loop_test(tests, cuts_know_their_size_and_tightening_never_harms, 0, 6);
    tcase_add_loop_test(tests, the_waist_of_an_hourglass_is_found, 0, 3);
    tcase_add_loop_test(tests, no_edge_crosses_a_separator, 0, 4);
}
