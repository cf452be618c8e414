#include "report/shares.h"

/* Cells with under a millionth of the largest share all look alike. */
static const double MOST_DECADES = 6;
/* Roughness is a square, so this is an exact flow but for the solver's tolerance. */
static const double EXACT = 1e-14;

fcfv_status shares_gather(const Results *results, Pool *pool, Shares *shares, fcfv_error *error) {
    const int cells = results->mesh_info.cells;
    double roughness, doubt, least = 1, most = 0;
    *shares = (Shares){0};
    TRY(fcfv_estimate(results->solver, "roughness", &roughness, error));
    TRY(fcfv_estimate(results->solver, "doubt", &doubt, error));
    /* With bars the shares include the scalars, which an exact flow may carry inexactly. */
    const bool with_scalars = results->scalar_count > 0 && fcfv_has_error_bars(results->solver);
    if (!(roughness > EXACT || (with_scalars && doubt * doubt > EXACT)))
        return FCFV_OK;
    double *share = NEW(pool, double, cells);
    shares->decade = NEW(pool, float, cells);
    TRY(pool_check(pool, error));
    TRY(fcfv_field_on_cells(results->solver, "error_share", share, error));
    for (int c = 0; c < cells; c++) {
        least = MIN(least, share[c]);
        most = MAX(most, share[c]);
    }
    const double upper = ceil(log10(most));
    const double lower = fmin(fmax(floor(log10(least)), upper - MOST_DECADES), upper - 1);
    for (int c = 0; c < cells; c++)
        shares->decade[c] = (float)fmax(log10(share[c]), lower);
    shares->colouring = (Colouring){.name = "Error share",
                                    .channel = SPEED,
                                    .unit = 1,
                                    .logarithmic = true,
                                    .least = log10(least),
                                    .most = upper,
                                    .lower = lower,
                                    .upper = upper};
    pool_release(pool, share);
    return FCFV_OK;
}
