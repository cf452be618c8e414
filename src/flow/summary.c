/* Sizes, counts and times, gathered from the solver's parts. */
#include <omp.h>
#include <string.h>

#include "flow/solver.h"
#include "sparse/market_write.h"

/* Newton's residual, step and trial. The base of continuation costs nothing unless it is used. */
enum { NEWTON_VECTORS = 3 };

/* The paper counts the entries of `original` without the couplings of different velocity
 * components, which are zero in Stokes flow unless a boundary makes them. */
bool components_are_uncoupled(const Solver *solver) {
    const size_t faces = (size_t)solver->mesh->faces;
    return solver->model.scheme == FCFV_ORIGINAL && solver->model.inertia == 0 &&
           !memchr(solver->data.kind, FACE_SYMMETRY, faces) &&
           !memchr(solver->data.kind, FACE_TRACTION, faces);
}

fcfv_summary fcfv_solver_summary(const fcfv_solver *solver) {
    static const double NO_RESIDUAL = 0;
    fcfv_summary summary = solver->summary;
    summary.reason = solver->reason;
    summary.residuals = solver->residuals ? solver->residuals : &NO_RESIDUAL;
    summary.threads = omp_get_max_threads();
    if (!solver->linear)
        return summary;
    const LinearStatistics now = linear_statistics(solver->linear),
                           *before = &solver->linear_before;
    summary.unknowns = matrix_unknowns(&solver->layout.matrix);
    summary.nonzeros = market_entries(&solver->layout.matrix, components_are_uncoupled(solver));
    summary.memory_needed =
        now.bytes +
        (double)(solver->mesh->pool.bytes + solver->data.pool.bytes + solver->layout.pool.bytes) +
        NEWTON_VECTORS * sizeof(double) * (double)summary.unknowns;
    summary.linear = now.method;
    summary.factorizations = now.factorizations - before->factorizations;
    summary.linear_iterations = now.iterations - before->iterations;
    summary.factor_entries = now.factor_entries;
    summary.factor_flops = now.factor_flops;
    summary.factor_seconds = now.factor_seconds - before->factor_seconds;
    summary.solve_seconds = now.solve_seconds - before->solve_seconds;
    return summary;
}
