/* x = C U^-1 L^-1 P R b. Subtrees are solved side by side, and each panel above them is shared
 * among the threads, by rows going forward and by pivots going back. */
#ifndef LU_KERNELS_SOLVE_H
#define LU_KERNELS_SOLVE_H

#include <omp.h>

#include "lu/kernels/substitute.h"
#include "lu/modes.h"

VECTORISED static void forward_panels(const LuFactors *factors, int begin, int end, Real *x,
                                      Real *y) {
    for (int p = begin; p < end; p++) {
        const Panel *panel = &factors->analysis->panel[p];
        forward_pivots(factors, panel, x, y, panel->height);
        add_below(factors->analysis, panel, x, y);
    }
}

VECTORISED static void backward_panels(const LuFactors *factors, int begin, int end, Real *x,
                                       Real *y) {
    for (int p = end - 1; p >= begin; p--) {
        const Panel *panel = &factors->analysis->panel[p];
        copy_below(factors->analysis, panel, x, y);
        backward_rows(factors, panel, x, y, 0, panel->width);
        backward_pivots(factors, panel, x, y);
    }
}

/* Works in the thread's own vector, since other subtrees add to the same later rows. */
static void forward_subtree(const LuFactors *factors, const Subtree *subtree, Real *x, Real *spill,
                            const Scratch *scratch) {
    const LuAnalysis *analysis = factors->analysis;
    const Front *first = &analysis->front[subtree->first], *last = &analysis->front[subtree->last];
    const size_t bytes = (size_t)(last[1].first - first->first) * sizeof(Real);
    Real *own = scratch->by_place;
    memcpy(own + first->first, x + first->first, bytes);
    for (int r = last->run; r < last[1].run; r++)
        memset(own + analysis->run[r].first, 0, (size_t)analysis->run[r].length * sizeof(Real));
    forward_panels(factors, first->panel, last[1].panel, own, scratch->block);
    memcpy(x + first->first, own + first->first, bytes);
    copy_from_runs(analysis, last, own, scratch->block);
    memcpy(spill + subtree->spill, scratch->block,
           (size_t)(last->rows - last->pivots) * sizeof(Real));
}

/* This thread's part of begin..end, in whole units. */
static Run own_share(int begin, int end, int unit) {
    const int units = (end - begin + unit - 1) / unit, threads = omp_get_num_threads();
    const int first = begin + unit * (int)((int64_t)units * omp_get_thread_num() / threads);
    const int last = begin + unit * (int)((int64_t)units * (omp_get_thread_num() + 1) / threads);
    return (Run){first, MIN(last, end) - first};
}

/* Sharing a panel takes two barriers, each of which may put a thread to sleep. A smaller panel than
 * this is read in less time than those take. */
enum { SHARED_PANEL_ENTRIES = 1 << 17 };

static bool is_shared(const Panel *panel) {
    return (int64_t)panel->height * panel->width >= SHARED_PANEL_ENTRIES;
}

/* This thread's part of the work on a panel; thread 0 has all of a small one. */
static Run share_of(const Panel *panel, int begin, int end, int unit) {
    return is_shared(panel) ? own_share(begin, end, unit) : (Run){begin, end - begin};
}

static void meet_at(const Panel *panel) {
    if (is_shared(panel)) {
#pragma omp barrier
    }
}

/* Thread 0 does the serial parts, and y is its scratch. */
VECTORISED static void forward_top(const LuFactors *factors, Real *x, Real *y) {
    const LuAnalysis *analysis = factors->analysis;
    for (int t = 0; t < analysis->top_panels; t++) {
        const Panel *panel = &analysis->panel[analysis->top_panel[t]];
        if (omp_get_thread_num() > 0 && !is_shared(panel))
            continue;
        const int shared_from = whole_vectors(panel->width);
        if (omp_get_thread_num() == 0)
            forward_pivots(factors, panel, x, y, shared_from);
        meet_at(panel);
        const Run rows = share_of(panel, shared_from, MAX(panel->height, shared_from), 2 * LANES);
        forward_rows(factors, panel, x, y, rows.first, rows.first + rows.length);
        meet_at(panel);
        if (omp_get_thread_num() == 0)
            add_below(analysis, panel, x, y);
    }
}

VECTORISED static void backward_top(const LuFactors *factors, Real *x, Real *y) {
    const LuAnalysis *analysis = factors->analysis;
    for (int t = analysis->top_panels - 1; t >= 0; t--) {
        const Panel *panel = &analysis->panel[analysis->top_panel[t]];
        if (omp_get_thread_num() > 0 && !is_shared(panel))
            continue;
        if (omp_get_thread_num() == 0)
            copy_below(analysis, panel, x, y);
        meet_at(panel);
        const Run pivots = share_of(panel, 0, panel->width, GROUP);
        backward_rows(factors, panel, x, y, pivots.first, pivots.first + pivots.length);
        meet_at(panel);
        if (omp_get_thread_num() == 0)
            backward_pivots(factors, panel, x, y);
    }
}

/* Called by every thread of a team. */
static void substitute_together(const LuFactors *factors, const LuWorkspace *workspace) {
    const LuAnalysis *analysis = factors->analysis;
    const Scratch *scratch = &workspace->scratch[omp_get_thread_num()];
    const Subtree *subtree = analysis->subtree;
    Real *x = workspace->shared, *spill = x + analysis->unknowns;
#pragma omp for schedule(dynamic)
    for (int s = 0; s < analysis->subtrees; s++)
        forward_subtree(factors, &subtree[s], x, spill, scratch);
    for (int s = 0; omp_get_thread_num() == 0 && s < analysis->subtrees; s++)
        add_to_runs(analysis, &analysis->front[subtree[s].last], x, spill + subtree[s].spill);
    forward_top(factors, x, workspace->scratch->block);
    backward_top(factors, x, workspace->scratch->block);
#pragma omp barrier
#pragma omp for schedule(dynamic)
    for (int s = analysis->subtrees - 1; s >= 0; s--)
        backward_panels(factors, analysis->front[subtree[s].first].panel,
                        analysis->front[subtree[s].last + 1].panel, x, scratch->block);
}

/* The exponent of the largest entry of R b. Dividing by it keeps any b within range. */
VECTORISED static int size_of(const LuFactors *factors, const double *b, Run part) {
    int largest = -1022;
    for (int u = part.first; u < part.first + part.length; u++)
        largest = MAX(largest, exponent_of(b[u] * power_of_two(factors->row_power[u])));
    return MIN(largest, 1022);
}

VECTORISED static void scale_in(const LuFactors *factors, const double *b, int size, Real *to,
                                Run part) {
    const int *place = factors->analysis->place;
    for (int u = part.first; u < part.first + part.length; u++)
        to[place[u]] = (Real)(b[u] * power_of_two(factors->row_power[u]) * power_of_two(-size));
}

VECTORISED static void scale_out(const LuFactors *factors, const Real *from, int size, double *x,
                                 Run part) {
    const int *place = factors->analysis->place;
    for (int u = part.first; u < part.first + part.length; u++)
        x[u] = from[place[u]] * power_of_two(size) * power_of_two(factors->column_power[u]);
}

static void solve_alone(const LuFactors *factors, const double *b, double *x,
                        const LuWorkspace *workspace) {
    const Run all = {0, factors->analysis->unknowns};
    const Modes previous = modes_enter();
    const int size = size_of(factors, b, all);
    scale_in(factors, b, size, workspace->shared, all);
    forward_panels(factors, 0, factors->analysis->panels, workspace->shared,
                   workspace->scratch->block);
    backward_panels(factors, 0, factors->analysis->panels, workspace->shared,
                    workspace->scratch->block);
    scale_out(factors, workspace->shared, size, x, all);
    modes_leave(previous);
}

static void solve(const LuFactors *factors, const double *b, double *x,
                  const LuWorkspace *workspace, int threads) {
    if (factors->analysis->subtrees == 0) {
        solve_alone(factors, b, x, workspace);
        return;
    }
    int size = -1022;
#pragma omp parallel num_threads(threads)
    {
        const Modes previous = modes_enter();
        const Run part = own_share(0, factors->analysis->unknowns, LANES);
        const int own_size = size_of(factors, b, part);
#pragma omp critical(lu_solve_size)
        size = MAX(size, own_size);
#pragma omp barrier
        scale_in(factors, b, size, workspace->shared, part);
#pragma omp barrier
        substitute_together(factors, workspace);
        scale_out(factors, workspace->shared, size, x, part);
        modes_leave(previous);
    }
}

#endif
