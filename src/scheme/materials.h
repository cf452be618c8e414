/* What a scheme is given of the materials: a viscosity that depends on the shear rate, and porous
 * zones. src/problem/materials.h makes them from what the user asked. */
#ifndef SCHEME_MATERIALS_H
#define SCHEME_MATERIALS_H

#include "base/numeric.h"
#include "fcfv.h"

/* The user's law, as a cubic spline of log viscosity in log shear rate. Shear rates are over U / L,
 * and viscosities over the one at that rate. */
typedef struct {
    double least;       /* is added to the shear rate in quadrature, which bounds the viscosity */
    double thinnest;    /* the least viscosity */
    double first, step; /* of the logarithm of the shear rate */
    bool yields;        /* its stress all but levels off, as at a yield stress */
    int intervals;
    struct Knot {
        double value, slope; /* the slope is for each interval */
    } * knot;
} ViscosityLaw;

typedef struct {
    double value;
    double slope; /* by half the square of the shear rate */
} Viscosity;

/* Past its last knot the law goes on as a power law. */
static inline Viscosity law_at(const ViscosityLaw *law, double shear_squared) {
    const double square = shear_squared + law->least * law->least;
    const double place = (log(square) / 2 - law->first) / law->step;
    const int i = place < law->intervals ? (int)place : law->intervals - 1;
    const struct Knot a = law->knot[i], b = law->knot[i + 1];
    const double t = MIN(place - i, 1), rise = b.value - a.value;
    const double c2 = 3 * rise - 2 * a.slope - b.slope, c3 = a.slope + b.slope - 2 * rise;
    const double value =
        exp(a.value + t * (a.slope + t * (c2 + t * c3)) + (place - i - t) * b.slope);
    return (Viscosity){value, value * (a.slope + t * (2 * c2 + 3 * t * c3)) / (law->step * square)};
}

/* In the user's units. */
typedef struct {
    double permeability; /* may be infinite */
    double forchheimer;
    const char *origin; /* for messages */
    double share;       /* of the domain's volume */
} Porous;

typedef struct {
    /* The user's own law, which may be called during the set-up alone; or NULL. */
    fcfv_viscosity_law function;
    void *context;
    const double *amplitude; /* in time: the mean size of what multiplies each condition's data */
    const ViscosityLaw *law; /* NULL for a Newtonian fluid */

    int zones;
    Porous *zone;
    int *zone_of_cell; /* -1 in open fluid; NULL if there are no zones */
    bool blocks;       /* the flow cannot get round them */
} Materials;

/* NULL in open fluid. */
static inline const Porous *porous_of(const Materials *materials, int cell) {
    const int zone = materials->zones > 0 ? materials->zone_of_cell[cell] : -1;
    return zone < 0 ? NULL : &materials->zone[zone];
}

/* Whether any of their terms is no polynomial, and so not linear. */
static inline bool materials_are_nonlinear(const Materials *materials) {
    bool nonlinear = materials->law != NULL;
    for (int z = 0; z < materials->zones; z++)
        nonlinear |= materials->zone[z].forchheimer > 0;
    return nonlinear;
}

/* 2 D : D */
static inline double shear_squared(const Vector G[3]) {
    double sum = 0;
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            sum += (G[a][b] + G[b][a]) * G[a][b];
    return MAX(sum, 0);
}

#endif
