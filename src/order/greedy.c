/* Approximate minimum mean fill (Rothberg and Eisenstat, 1998) on a small graph, whose rows are
 * bit sets, so that an elimination is a few ORs. The columns are the nodes to order and then their
 * halo: neighbours that come later, and that count in the degrees. */
#include <string.h>

#include "base/numeric.h"
#include "order/steps.h"

typedef uint64_t Word;
enum { WORD_BITS = 64 };

typedef struct {
    int count, words;
    Word *rows;   /* each node's neighbours, itself included */
    int *degree;  /* the bits in its row */
    int *members; /* the nodes that it stands for: itself, and twins with the same row */
    int *twin;    /* the next of them, in a ring */
    int *score;   /* the bits of a positive float, which sort alike and vectorise better */
    int *touched; /* the neighbours of the last pivot */
} Greedy;

enum { GONE = INT32_MAX };

/* Numbers nodes as they are first met, in an open hash table. */
typedef struct {
    struct {
        int key, column; /* the node + 1, or 0 */
    } * slot;
    int bits, columns;
} Numbering;

static inline int column_of(Numbering *numbering, int node) {
    uint32_t at = (uint32_t)node * 0x9E3779B1U >> (32 - numbering->bits);
    while (numbering->slot[at].key && numbering->slot[at].key != node + 1)
        at = (at + 1) & ((1U << numbering->bits) - 1);
    if (!numbering->slot[at].key) {
        numbering->slot[at].key = node + 1;
        numbering->slot[at].column = numbering->columns++;
    }
    return numbering->slot[at].column;
}

ALWAYS_INLINE Word *row_of(const Greedy *greedy, int v) {
    return greedy->rows + (size_t)v * (size_t)greedy->words;
}

static fcfv_status read_rows(Greedy *greedy, const Matrix *matrix, const bool *left_out,
                             const int *nodes, Pool *pool, fcfv_error *error) {
    int64_t blocks = 0;
    for (int v = 0; v < greedy->count; v++)
        blocks += matrix->start[nodes[v] + 1] - matrix->start[nodes[v]];
    Numbering numbering = {.bits = 1};
    while ((int64_t)1 << numbering.bits <= MIN(blocks, 2 * (int64_t)matrix->nodes))
        numbering.bits++;
    numbering.slot = pool_allocate(pool, (size_t)1 << numbering.bits, sizeof *numbering.slot);
    int *column = NEW(pool, int, blocks);
    TRY(pool_check(pool, error));
    for (int v = 0; v < greedy->count; v++)
        column_of(&numbering, nodes[v]);
    for (int v = 0, *next = column; v < greedy->count; v++)
        for (int64_t k = matrix->start[nodes[v]]; k < matrix->start[nodes[v] + 1]; k++)
            if (!left_out[matrix->column[k]]) {
                *next++ = column_of(&numbering, matrix->column[k]);
                greedy->degree[v]++;
            }

    greedy->words = (numbering.columns + WORD_BITS - 1) / WORD_BITS;
    greedy->rows = NEW(pool, Word, (size_t)greedy->count * (size_t)greedy->words);
    TRY(pool_check(pool, error));
    for (int v = 0; v < greedy->count; v++)
        for (int k = 0; k < greedy->degree[v]; k++, column++)
            row_of(greedy, v)[*column / WORD_BITS] |= (Word)1 << *column % WORD_BITS;
    return FCFV_OK;
}

/* Eliminating v joins its neighbours in pairs. Those in the last pivot's clique, which has so many
 * nodes with v's members, are joined already, and so are about half the pairs among the rest. */
ALWAYS_INLINE void set_score(Greedy *greedy, int v, int clique) {
    const float joined = (float)(clique - greedy->members[v]);
    const float rest = (float)(greedy->degree[v] - clique);
    const float score = (1 + rest * joined + rest * (rest - 1) / 4) / (float)greedy->members[v];
    memcpy(&greedy->score[v], &score, sizeof score);
}

ALWAYS_INLINE int choose_pivot(const Greedy *greedy) {
    int least = GONE, pivot = 0;
    for (int v = 0; v < greedy->count; v++)
        least = MIN(least, greedy->score[v]);
    while (greedy->score[pivot] != least)
        pivot++;
    return pivot;
}

/* Gives the pivot's row to its neighbours, less what is eliminated. Returns how many. */
ALWAYS_INLINE int eliminate(Greedy *greedy, int pivot, const Word *eliminated) {
    const int words = greedy->words;
    const Word *clique = row_of(greedy, pivot);
    int touched = 0;
    for (int w = 0; w * WORD_BITS < greedy->count; w++)
        for (Word bits = clique[w]; bits; bits &= bits - 1) {
            const int v = w * WORD_BITS + __builtin_ctzll(bits);
            if (v >= greedy->count)
                break;
            greedy->touched[touched] = v;
            touched += greedy->score[v] != GONE;
        }
    for (int t = 0; t < touched; t++) {
        Word *row = row_of(greedy, greedy->touched[t]);
        int degree = 0;
        for (int w = 0; w < words; w++) {
            row[w] = (row[w] | clique[w]) & ~eliminated[w];
            degree += __builtin_popcountll(row[w]);
        }
        greedy->degree[greedy->touched[t]] = degree;
    }
    return touched;
}

ALWAYS_INLINE bool are_twins(const Greedy *greedy, int u, int v) {
    return greedy->degree[u] == greedy->degree[v] &&
           !memcmp(row_of(greedy, u), row_of(greedy, v), (size_t)greedy->words * sizeof(Word));
}

ALWAYS_INLINE void merge_twins_and_score(Greedy *greedy, int touched, int clique) {
    for (int t = 0; t < touched; t++) {
        const int v = greedy->touched[t];
        for (int s = touched - 1; s > t; s--) {
            const int u = greedy->touched[s];
            if (!are_twins(greedy, u, v))
                continue;
            const int after_v = greedy->twin[v];
            greedy->twin[v] = greedy->twin[u];
            greedy->twin[u] = after_v;
            greedy->members[v] += greedy->members[u];
            greedy->score[u] = GONE;
            greedy->touched[s] = greedy->touched[--touched];
        }
        set_score(greedy, v, clique);
    }
}

VECTORISED static void eliminate_all(Greedy *greedy, const int *nodes, Word *eliminated,
                                     int *order) {
    for (int v = 0; v < greedy->count; v++) {
        greedy->members[v] = 1;
        greedy->twin[v] = v;
        set_score(greedy, v, 1);
    }
    for (int done = 0; done < greedy->count;) {
        const int pivot = choose_pivot(greedy), members = greedy->members[pivot];
        greedy->score[pivot] = GONE;
        for (int k = 0, v = pivot; k < members; k++, v = greedy->twin[v]) {
            eliminated[v / WORD_BITS] |= (Word)1 << v % WORD_BITS;
            order[done++] = nodes[v];
        }
        const int touched = eliminate(greedy, pivot, eliminated);
        merge_twins_and_score(greedy, touched, greedy->degree[pivot] - members);
    }
}

static fcfv_status order_in_pool(const Matrix *matrix, const bool *left_out, int *nodes, int count,
                                 Pool *pool, fcfv_error *error) {
    Greedy greedy = {.count = count,
                     .degree = NEW(pool, int, count),
                     .members = NEW(pool, int, count),
                     .twin = NEW(pool, int, count),
                     .score = NEW(pool, int, count),
                     .touched = NEW(pool, int, count + 1)};
    int *order = NEW(pool, int, count);
    TRY(read_rows(&greedy, matrix, left_out, nodes, pool, error));
    Word *eliminated = NEW(pool, Word, greedy.words);
    TRY(pool_check(pool, error));
    eliminate_all(&greedy, nodes, eliminated, order);
    memcpy(nodes, order, (size_t)count * sizeof(int));
    return FCFV_OK;
}

fcfv_status order_greedily(const Matrix *matrix, const bool *left_out, int *nodes, int count,
                           fcfv_error *error) {
    if (count < 2)
        return FCFV_OK;
    Pool pool = {0};
    const fcfv_status status = order_in_pool(matrix, left_out, nodes, count, &pool, error);
    pool_free(&pool);
    return status;
}
