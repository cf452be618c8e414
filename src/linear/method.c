#include "linear/method.h"

#include "base/memory.h"
#include "linear/hints.h"
#include "linear/strengths.h"
#include "lu/blas.h"

/* Schwarz has stalled if it promises to take more iterations than this. */
enum { SCHWARZ_PATIENCE = 300 };
/* New factors get so many iterations on top of the price of replacing them, since what follows
 * must iterate too. */
enum { SCHWARZ_GRACE = 50, DIRECT_GRACE = 20 };
/* The iterations that one system takes under a new LU, when that is priced as a fallback. */
enum { FALLBACK_ITERATIONS = 10 };
/* An LU that costs less than two stalls, the one just met and the next, is taken before a wider
 * Schwarz is tried. */
enum { CHEAP_FALLBACK = 2 * SCHWARZ_PATIENCE };
/* The size of the LU may be extrapolated, so it is ruled out only at this many times the room. */
static const double FORECAST_MARGIN = 2;

/* The restart length under an LU. New factors need only a few steps of iterative refinement. Lagged
 * ones get a cycle as long as their allowance, within bounds: a short cycle converges slowly, and
 * each vector of a flexible one takes 12 bytes for an unknown. */
enum { REFINEMENT_RESTART = 5, SHORTEST_LAGGED_RESTART = 8, LONGEST_LAGGED_RESTART = 30 };

/* On average, an iteration reads half of the basis. */
static Cost with_gmres(const Method *method, Cost cost, int restart, bool flexible) {
    const double bytes = gmres_bytes(matrix_unknowns(method->matrix), restart, flexible);
    cost.bytes += bytes + (double)method->pool.bytes;
    cost.apply += matrix_bytes(method->matrix) + bytes / 2;
    return cost;
}

static bool fits(Method *method, double bytes) {
    if (bytes > method->room)
        method->least_bytes = fmin(method->least_bytes, bytes);
    return bytes <= method->room;
}

static LuPrecision first_precision(const Method *method) {
    return method->options.precision == FCFV_MIXED ? LU_SINGLE : LU_DOUBLE;
}

static int direct_restart(const Method *method, Cost lu) {
    if (method->options.precision == FCFV_DOUBLE || method->options.single_system)
        return REFINEMENT_RESTART;
    return (int)fmin(fmax(cost_lag_allowance(lu), SHORTEST_LAGGED_RESTART), LONGEST_LAGGED_RESTART);
}

/* Both of these set *taken to whether the method fits. */
static fcfv_status take_direct(Method *method, LuPrecision precision, bool *taken,
                               fcfv_error *error) {
    if (!method->direct.analysis) {
        monitor_say(method->options.monitor, FCFV_EVENT_WORKING, "ordering");
        TRY(lu_analyse(method->matrix, NULL, &method->direct.analysis, error));
    }
    const Cost lu = direct_cost(&method->direct, precision);
    const int restart = direct_restart(method, lu);
    const Cost cost = with_gmres(method, lu, restart, true);
    *taken = fits(method, cost.bytes);
    if (!*taken)
        return FCFV_OK;
    schwarz_free(&method->schwarz);
    direct_set_precision(&method->direct, precision);
    method->ready = false;
    TRY(gmres_create(&method->gmres, matrix_unknowns(method->matrix), restart, true, error));
    method->ready = true;
    method->kind = FCFV_DIRECT;
    method->cost = cost;
    return FCFV_OK;
}

/* Drops the method in use even if this one does not fit, as there may be no room for both. */
static fcfv_status take_schwarz(Method *method, int strength, bool *taken, fcfv_error *error) {
    const Strength chosen = schwarz_strength(method->matrix, &method->hints, strength);
    SchwarzShape shape = chosen.shape;
    if (first_precision(method) == LU_DOUBLE)
        shape.precision = LU_DOUBLE;
    method->ready = false;
    schwarz_free(&method->schwarz);
    gmres_free(&method->gmres);
    TRY(schwarz_create(&method->schwarz, method->matrix, &method->hints, shape,
                       method->options.monitor, error));
    const Cost cost =
        with_gmres(method, schwarz_cost(&method->schwarz), chosen.restart, chosen.flexible);
    *taken = fits(method, cost.bytes);
    if (!*taken)
        return FCFV_OK;
    TRY(gmres_create(&method->gmres, matrix_unknowns(method->matrix), chosen.restart,
                     chosen.flexible, error));
    method->ready = true;
    method->kind = FCFV_ITERATIVE;
    method->strength = strength;
    method->cost = cost;
    return FCFV_OK;
}

static void announce_choice(const Method *method) {
    Monitor *monitor = method->options.monitor;
    const double ratio = method->forecast.ratio, values = matrix_bytes(method->matrix);
    const bool direct = method->kind == FCFV_DIRECT;
    const char *name = direct ? "direct" : "iterative", *other = direct ? "iterative" : "direct";
    if (direct == (ratio <= 1))
        monitor_say(monitor, FCFV_EVENT_NOTE,
                    "using the %s linear solver: it is predicted to be faster than the %s one",
                    name, other);
    else
        monitor_say(monitor, FCFV_EVENT_NOTE,
                    "using the %s linear solver: the %s one would need about %.3g GB, and %.3g GB "
                    "are available",
                    name, other, (method->least_bytes + values) / 1e9,
                    (method->room + values) / 1e9);
}

static fcfv_status take_faster(Method *method, bool *taken, fcfv_error *error) {
    const LuPrecision precision = method->direct.precision = first_precision(method);
    Forecast *forecast = &method->forecast;
    TRY(forecast_methods(method->matrix, &method->hints, method->options.single_system,
                         method->room, &method->direct, forecast, error));
    if (forecast->ratio <= 1 && fits(method, forecast->direct.bytes))
        TRY(take_direct(method, precision, taken, error));
    if (!*taken)
        TRY(take_schwarz(method, 0, taken, error));
    if (!*taken && fits(method, forecast->direct.bytes))
        TRY(take_direct(method, precision, taken, error));
    if (method->kind == FCFV_ITERATIVE)
        direct_free(&method->direct);
    if (*taken)
        announce_choice(method);
    return FCFV_OK;
}

static fcfv_status refuse(const Method *method, const char *how_near, fcfv_error *error) {
    const double values = matrix_bytes(method->matrix);
    const char *remedy = method->options.method == FCFV_DIRECT      ? "linear = iterative, "
                         : method->options.precision == FCFV_DOUBLE ? "precision = mixed, "
                                                                    : "";
    if (method->options.shortage)
        *method->options.shortage = (Shortage){method->least_bytes + values, method->room + values,
                                               .rough = method->room <= 0};
    return FAIL(error, FCFV_NO_MEMORY,
                "out of memory: the matrix of %d unknowns and its solver need %s %.3g GB, but only "
                "%.3g GB are available; use %sa coarser mesh or a machine with more memory",
                matrix_unknowns(method->matrix), how_near, (method->least_bytes + values) / 1e9,
                fmax(method->room + values, 0) / 1e9, remedy);
}

fcfv_status method_choose(Method *method, const LinearHints *hints, fcfv_error *error) {
    TRY(blas_reserve(1, error)); /* before the room is measured */
    const double values = matrix_bytes(method->matrix), limit = method->options.memory_limit;
    const double vectors =
        (double)method->options.caller_vectors * sizeof(double) * matrix_unknowns(method->matrix);
    const double held = method->options.caller_bytes;
    method->room = (limit > 0 ? limit : memory_available(values + held) - held - vectors) - values;
    method->least_bytes = INFINITY;
    /* The analysis takes less than the values will. With no room for those, it is not safe, and
     * the solver is guessed to be as large again as they are. */
    if (method->room <= 0) {
        method->least_bytes = 2 * values;
        return refuse(method, "roughly", error);
    }
    bool taken = false;
    if (!method->matrix->element || !hints || matrix_unknowns(method->matrix) == 0)
        method->options.method = FCFV_DIRECT;
    if (method->options.method == FCFV_DIRECT) {
        TRY(take_direct(method, first_precision(method), &taken, error));
    } else {
        TRY(hints_copy(method->matrix, hints, &method->hints, &method->pool, error));
        TRY(method->options.method == FCFV_AUTO ? take_faster(method, &taken, error)
                                                : take_schwarz(method, 0, &taken, error));
    }
    return taken ? FCFV_OK : refuse(method, "about", error);
}

/* The work of solving one system directly, in iterations of the method in use. */
static double price_of_direct(const Method *method) {
    const Cost *direct = &method->forecast.direct;
    if (method->options.method != FCFV_AUTO || direct->bytes > FORECAST_MARGIN * method->room)
        return INFINITY;
    return (direct->factor + FALLBACK_ITERATIONS * direct->apply) / method->cost.apply;
}

static fcfv_status strengthen_schwarz(Method *method, bool *taken, fcfv_error *error) {
    const int strength = method->strength;
    const double price = price_of_direct(method);
    if (price < CHEAP_FALLBACK)
        TRY(take_direct(method, first_precision(method), taken, error));
    if (!*taken && strength + 1 < STRENGTHS)
        TRY(take_schwarz(method, strength + 1, taken, error));
    if (!*taken && isfinite(price))
        TRY(take_direct(method, first_precision(method), taken, error));
    return FCFV_OK;
}

fcfv_status method_strengthen(Method *method, fcfv_error *error) {
    const bool was_direct = method->kind == FCFV_DIRECT;
    bool taken = false;
    if (method->strongest)
        return FCFV_NOT_CONVERGED;
    if (!was_direct)
        TRY(strengthen_schwarz(method, &taken, error));
    else if (method->direct.precision == LU_SINGLE)
        TRY(take_direct(method, LU_DOUBLE, &taken, error));
    method->strongest = !taken;
    if (!taken)
        return FCFV_NOT_CONVERGED;
    monitor_say(method->options.monitor, FCFV_EVENT_NOTE, "%s",
                was_direct ? "single precision is not enough for this matrix: factoring in double"
                : method->kind == FCFV_DIRECT
                    ? "the iterative linear solver is too slow here: changing to the direct one"
                    : "the iterative linear solver is too slow here: widening its subdomains");
    return FCFV_OK;
}

fcfv_status method_restore(Method *method, fcfv_error *error) {
    bool taken;
    if (method->ready)
        return FCFV_OK;
    if (method->kind == FCFV_DIRECT)
        return take_direct(method, method->direct.precision, &taken, error);
    return take_schwarz(method, method->strength, &taken, error);
}

void method_free(Method *method) {
    direct_free(&method->direct);
    schwarz_free(&method->schwarz);
    gmres_free(&method->gmres);
    pool_free(&method->pool);
}

fcfv_status method_factor(Method *method, fcfv_error *error) {
    if (method->kind == FCFV_ITERATIVE)
        return schwarz_factor(&method->schwarz, method->options.monitor, error);
    monitor_say(method->options.monitor, FCFV_EVENT_WORKING, "factoring");
    TRY(monitor_check(method->options.monitor, error));
    return direct_factor(&method->direct, method->matrix, method->options.monitor, error);
}

Preconditioner method_preconditioner(Method *method) {
    if (method->kind == FCFV_ITERATIVE)
        return (Preconditioner){schwarz_apply, &method->schwarz};
    return (Preconditioner){direct_apply, &method->direct};
}

double method_patience(const Method *method) {
    if (method->kind == FCFV_ITERATIVE)
        return fmin(SCHWARZ_PATIENCE, SCHWARZ_GRACE + price_of_direct(method));
    return DIRECT_GRACE + method->cost.factor / method->cost.apply;
}
