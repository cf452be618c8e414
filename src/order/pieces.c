/* No task waits for its children: a thread that waits could not help with their children. */
#include "order/pieces.h"

#include <omp.h>
#include <stdatomic.h>

/* Smaller pieces are not worth a task. */
enum { TASK_VERTICES = 500 };

static void visit(const Splitter *splitter, Piece piece, atomic_bool *failed);

static fcfv_status split(const Splitter *splitter, Piece *parent, const Side *side,
                         atomic_bool *failed) {
    Components components;
    TRY(graph_components(&parent->graph, side, &components, &parent->pool, NULL));
    for (int c = 0, offset = parent->offset; c < components.count; c++) {
        Piece piece = {.offset = offset};
        if (graph_extract(&parent->graph, &components, c, &piece.graph, &piece.pool, NULL)) {
            pool_free(&piece.pool);
            return FCFV_NO_MEMORY;
        }
        offset += splitter->length(splitter->context, &piece.graph);
#pragma omp task if (piece.graph.vertices >= TASK_VERTICES) firstprivate(piece)
        visit(splitter, piece, failed);
    }
    return FCFV_OK;
}

static void visit(const Splitter *splitter, Piece piece, atomic_bool *failed) {
    Side *side = NULL;
    if (*failed || splitter->visit(splitter->context, &piece, &side) != FCFV_OK ||
        (side && split(splitter, &piece, side, failed) != FCFV_OK))
        *failed = true;
    pool_free(&piece.pool);
}

fcfv_status split_recursively(const Splitter *splitter, Piece whole, const Side *side,
                              fcfv_error *error) {
    atomic_bool failed = false;
#pragma omp parallel if (omp_get_level() == 0 && whole.graph.vertices >= 2 * TASK_VERTICES)
#pragma omp single
    {
        if (split(splitter, &whole, side, &failed) != FCFV_OK)
            failed = true;
        pool_free(&whole.pool);
    }
    if (failed)
        return FAIL(error, FCFV_NO_MEMORY, "out of memory while cutting a graph of %d vertices",
                    whole.graph.vertices);
    return FCFV_OK;
}
