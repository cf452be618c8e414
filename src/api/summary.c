/* Sizes, counts and times, gathered from the solver's parts. */
#include "api/solver.h"
#include "results/results.h"

fcfv_summary fcfv_solver_summary(const fcfv_solver *solver) {
    static const double NO_RESIDUAL = 0;
    const System *system = &solver->system;
    fcfv_summary summary = solver->summary;
    summary.reason = solver->reason;
    summary.iterations = solver->history.steps;
    summary.residuals = solver->history.norm ? solver->history.norm : &NO_RESIDUAL;
    summary.threads = threads_allowed(solver->threads);
    if (!is_set_up(solver))
        return summary;
    const LinearStatistics now = system_statistics(system), *before = &solver->linear_before;
    const size_t held = solver->mesh->pool.bytes + solver->data.pool.bytes +
                        system->prepared.bytes + system->layout.pool.bytes;
    summary.unknowns = matrix_unknowns(&system->layout.matrix);
    summary.nonzeros = count_entries(system);
    summary.memory_needed = now.bytes + (double)held + system_lower_bytes(system) +
                            NEWTON_VECTORS * sizeof(double) * (double)system_size(system);
    summary.linear = now.method;
    summary.factorizations += now.factorizations - before->factorizations;
    summary.linear_iterations += now.iterations - before->iterations;
    summary.factor_entries = now.factor_entries;
    summary.factor_flops = now.factor_flops;
    summary.assemble_seconds += system->assemble_seconds;
    summary.factor_seconds += now.factor_seconds - before->factor_seconds;
    summary.solve_seconds += now.solve_seconds - before->solve_seconds;
    return summary;
}
