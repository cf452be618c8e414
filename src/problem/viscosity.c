/* Samples the user's law of viscosity once, into a table. Assembly then runs none of the user's
 * code, and its Jacobian is exact for the table. */
#include "problem/materials.h"

/* The table spans these shear rates, over U / L. */
static const double LEAST_RATE = 1e-8, MOST_RATE = 1e8;
/* A viscosity that strays further than this factor from the one at U / L, as that of an ideal yield
 * stress does, would drown the equations in round-off. The table then starts where the fluid is as
 * good as rigid: at the second factor, whose inverse is about the error that it makes. */
static const double MOST_CONTRAST = 1e6, RIGID_CONTRAST = 1e4;
/* The table is refined until it is this near to the law between its knots. Only a law with a kink
 * or a jump needs the most intervals, which round that off over 0.1 % of the shear rate. */
static const double TABLE_ERROR = 1e-7;
enum { FEWEST_INTERVALS = 1 << 9, MOST_INTERVALS = 1 << 15 };
/* A fluid yields if it has a local power-law index below this. */
static const double YIELDING_INDEX = 0.15;
/* A fall of the stress by this share may be round-off, as in 1 - exp(-x) at small x. */
static const double NOISE = 1e-4;

/* The search for a stress spans these shear rates in any units, and ends within 1 % of one. */
static const double WIDEST_SEARCH = 1e12, SEARCH_RATIO = 1.01;

double viscosity_at_rate(const fcfv_problem *problem, const FlowData *data, double rate) {
    if (!data->materials.function)
        return problem->kinematic_viscosity;
    const double viscosity = call_law(&data->materials, rate);
    return viscosity > 0 && isfinite(viscosity) ? viscosity : 1;
}

double viscosity_at_stress(const fcfv_problem *problem, const FlowData *data, double stress) {
    double low = 1 / WIDEST_SEARCH, high = WIDEST_SEARCH;
    while (data->materials.function && high > SEARCH_RATIO * low) {
        const double rate = sqrt(low * high);
        *(rate * viscosity_at_rate(problem, data, rate) < stress ? &low : &high) = rate;
    }
    return viscosity_at_rate(problem, data, high);
}

typedef struct {
    const Materials *materials;
    const Scales *scales;
    double unit;              /* U / L */
    double *rate, *viscosity; /* the user's, at the knots and half-way between them */
    int count;
} Samples;

/* Where the viscosity leaves its bounds as the shear rate falls, or else the least rate. */
static double first_rate_beyond(const Samples *samples, double highest) {
    double rate = 1, ratio = 1;
    while (rate > LEAST_RATE && ratio < highest && ratio > 1 / MOST_CONTRAST) {
        rate /= 2;
        ratio = call_law(samples->materials, rate * samples->unit) / samples->scales->viscosity;
    }
    return rate;
}

static double least_rate(const Samples *samples) {
    const double rate = first_rate_beyond(samples, MOST_CONTRAST);
    return rate > LEAST_RATE ? first_rate_beyond(samples, RIGID_CONTRAST) : rate;
}

static fcfv_status check_samples(const Samples *samples, fcfv_error *error) {
    const double *rate = samples->rate, *viscosity = samples->viscosity;
    for (int k = 0; k < samples->count; k++)
        if (!(viscosity[k] > 0) || isinf(viscosity[k]))
            return FAIL(error, FCFV_BAD_INPUT,
                        "the viscosity is %s at a shear rate of %.4g; it must be positive and "
                        "finite at all rates from %.2g to %.2g",
                        isnan(viscosity[k]) ? "not a number"
                        : viscosity[k] > 0  ? "infinite"
                        : viscosity[k] == 0 ? "zero"
                                            : "negative",
                        rate[k], rate[0], rate[samples->count - 1]);
    for (int k = 0, peak = 0; k < samples->count; k++) {
        const double ratio = rate[k] / rate[peak] * (viscosity[k] / viscosity[peak]);
        if (ratio < 1 - NOISE)
            return FAIL(error, FCFV_BAD_INPUT,
                        "the stress falls as the shear rate rises past %.4g, so the flow would "
                        "have no unique solution; the viscosity may fall no faster than "
                        "1 / shear_rate",
                        rate[peak]);
        peak = ratio >= 1 ? k : peak;
    }
    return FCFV_OK;
}

static fcfv_status take_samples(const ViscosityLaw *law, Samples *samples, fcfv_error *error) {
    samples->count = 2 * law->intervals + 1;
    for (int k = 0; k < samples->count; k++) {
        samples->rate[k] = samples->unit * exp(law->first + k * law->step / 2);
        samples->viscosity[k] = 0;
    }
    for (int k = 0; k < samples->count; k += FCFV_MOST_POINTS)
        samples->materials->function(samples->materials->context,
                                     MIN(FCFV_MOST_POINTS, samples->count - k), samples->rate + k,
                                     samples->viscosity + k);
    return check_samples(samples, error);
}

/* The slope of log stress at a knot is the harmonic mean of its rises on both sides, with which the
 * spline's stress never falls (Fritsch and Butland, 1984). */
static void fit_spline(const Samples *samples, ViscosityLaw *law) {
    struct Knot *knot = law->knot;
    for (int i = 0; i <= law->intervals; i++)
        knot[i].value = log(samples->viscosity[2 * i] / samples->scales->viscosity);
    law->thinnest = 1;
    for (int i = 0; i <= law->intervals; i++)
        law->thinnest = fmin(law->thinnest, exp(knot[i].value));
    for (int i = 0; i <= law->intervals; i++) {
        const int before = MAX(i - 1, 0), after = MIN(i, law->intervals - 1);
        const double a = law->step + knot[before + 1].value - knot[before].value;
        const double b = law->step + knot[after + 1].value - knot[after].value;
        knot[i].slope = (a > 0 && b > 0 ? 2 * a * b / (a + b) : 0) - law->step;
        law->yields |= knot[i].slope < (YIELDING_INDEX - 1) * law->step;
    }
}

static double table_error(const Samples *samples, const ViscosityLaw *law) {
    double largest = 0;
    for (int k = 1; k < samples->count; k += 2) {
        const double rate = samples->rate[k] / samples->unit;
        const double value = law_at(law, rate * rate - law->least * law->least).value;
        largest =
            fmax(largest, fabs(value * samples->scales->viscosity / samples->viscosity[k] - 1));
    }
    return largest;
}

static fcfv_status refine_table(Samples *samples, Pool *pool, ViscosityLaw *law,
                                fcfv_error *error) {
    law->least = least_rate(samples);
    law->first = log(law->least);
    for (law->intervals = FEWEST_INTERVALS;; law->intervals *= 2) {
        law->step = (log(MOST_RATE) - law->first) / law->intervals;
        pool_release(pool, law->knot);
        law->knot = NEW(pool, struct Knot, law->intervals + 1);
        TRY(pool_check(pool, error));
        TRY(take_samples(law, samples, error));
        fit_spline(samples, law);
        if (law->intervals == MOST_INTERVALS || table_error(samples, law) < TABLE_ERROR)
            return FCFV_OK;
    }
}

fcfv_status tabulate_viscosity(const Scales *scales, FlowData *data, fcfv_error *error) {
    if (!data->materials.function)
        return FCFV_OK;
    ViscosityLaw *law = NEW(&data->pool, ViscosityLaw, 1);
    Samples samples = {&data->materials, scales, scales->velocity / scales->length,
                       NEW(&data->pool, double, 2 * MOST_INTERVALS + 1),
                       .viscosity = NEW(&data->pool, double, 2 * MOST_INTERVALS + 1)};
    TRY(pool_check(&data->pool, error));
    TRY(refine_table(&samples, &data->pool, law, error));
    pool_release(&data->pool, samples.rate);
    pool_release(&data->pool, samples.viscosity);
    data->materials.law = law;
    return FCFV_OK;
}
