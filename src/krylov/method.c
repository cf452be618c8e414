#include "krylov/method.h"

#include "base/memory.h"

static int direct_restart(Cost cost) {
    return (int)fmin(fmax(0.5 * cost.factor / cost.apply, 8), 30);
}

static Cost with_gmres(const Method *method, Cost cost, int restart, bool flexible) {
    const double bytes = gmres_bytes(matrix_unknowns(method->matrix), restart, flexible);
    cost.bytes += bytes;
    cost.apply += matrix_bytes(method->matrix) + bytes;
    return cost;
}

static fcfv_status use_direct(Method *method, LuPrecision precision, fcfv_error *error) {
    const Cost lu = direct_cost(&method->direct, precision);
    const Cost cost = with_gmres(method, lu, direct_restart(lu), true);
    if (cost.bytes > method->room)
        return FAIL(error, FCFV_NO_MEMORY, "the direct solver needs %.3g GB", cost.bytes / 1e9);
    method->kind = FCFV_DIRECT;
    method->cost = cost;
    direct_set_precision(&method->direct, precision);
    return gmres_create(&method->gmres, matrix_unknowns(method->matrix), direct_restart(lu), true,
                        error);
}

fcfv_status method_choose(Method *method, const LinearGeometry *geometry, fcfv_error *error) {
    (void)geometry;
    const double values = matrix_bytes(method->matrix), limit = method->options.memory_limit;
    method->room = (limit > 0 ? limit : memory_available(values)) - values;
    TRY(lu_analyse(method->matrix, NULL, &method->direct.analysis, error));
    return use_direct(method, method->options.precision == FCFV_MIXED ? LU_SINGLE : LU_DOUBLE,
                      error);
}

fcfv_status method_strengthen(Method *method, fcfv_error *error) {
    if (method->direct.precision == LU_DOUBLE)
        return FCFV_NOT_CONVERGED;
    return use_direct(method, LU_DOUBLE, error);
}

void method_free(Method *method) {
    direct_free(&method->direct);
    gmres_free(&method->gmres);
}

fcfv_status method_factor(Method *method, fcfv_error *error) {
    return direct_factor(&method->direct, method->matrix, error);
}

Preconditioner method_preconditioner(Method *method) {
    return (Preconditioner){direct_apply, &method->direct};
}

double method_patience(const Method *method) {
    return 20 + method->cost.factor / method->cost.apply;
}
