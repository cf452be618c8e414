#include "linear/direct.h"

Cost direct_cost(const Direct *direct, LuPrecision precision) {
    Cost cost = cost_of_lu(direct->analysis, precision);
    cost.bytes += (double)lu_counts(direct->analysis).workspace_bytes[precision];
    return cost;
}

void direct_set_precision(Direct *direct, LuPrecision precision) {
    lu_factors_free(direct->factors);
    lu_workspace_free(direct->workspace);
    *direct = (Direct){.analysis = direct->analysis, .precision = precision};
}

fcfv_status direct_factor(Direct *direct, const Matrix *matrix, Monitor *monitor,
                          fcfv_error *error) {
    TRY(lu_workspace_fit(&direct->workspace, direct->analysis, direct->precision, error));
    lu_workspace_watch(direct->workspace, monitor);
    if (!direct->factors)
        TRY(lu_factors_create(direct->analysis, direct->precision, &direct->factors, error));
    return lu_factor(direct->factors, matrix, direct->workspace, error);
}

void direct_apply(void *direct, const double *r, double *z) {
    const Direct *self = direct;
    lu_solve(self->factors, r, z, self->workspace);
}

void direct_free(Direct *direct) {
    direct_set_precision(direct, direct->precision);
    lu_analysis_free(direct->analysis);
    direct->analysis = NULL;
}

fcfv_status direct_solve(const Matrix *matrix, double *x, fcfv_error *error) {
    Direct direct = {.precision = LU_DOUBLE};
    fcfv_status status = lu_analyse(matrix, NULL, &direct.analysis, error);
    if (status == FCFV_OK)
        status = direct_factor(&direct, matrix, NULL, error);
    if (status == FCFV_OK)
        direct_apply(&direct, x, x);
    direct_free(&direct);
    return status;
}
