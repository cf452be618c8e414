/* What a scheme is given of a scalar c that the flow carries:
 *
 *     dc/dt + div (u c) = div (diffusivity grad c) + source.
 *
 * All is in the user's units and along the mesh's stored axes. Modes are in the bases of
 * mesh/basis.h, with the rules of scheme/given.h at the degree scalar_degree(FlowData.degree). */
#ifndef SCHEME_SCALAR_DATA_H
#define SCHEME_SCALAR_DATA_H

#include "base/numeric.h"

/* The conditions, with n outward and g the face's data. They hold on the true wall. */
typedef enum {
    SCALAR_FLUX,    /* diffusivity dc/dn = g, which is a flux into the domain */
    SCALAR_VALUE,   /* c = g */
    SCALAR_TRANSFER /* diffusivity dc/dn = transfer (g - c) */
} ScalarKind;

typedef struct {
    const char *name;
    double diffusivity; /* positive */
    /* The fluid feels a force of buoyancy (c - reference) for each unit of mass. */
    Vector buoyancy;
    double reference;

    /* Boundary faces are counted by FlowData.slot. The kinds stay, but the rest may change in time.
     * On a curved face the modes are of the data at point_on_wall, for each unit of true area. */
    int face_modes, cell_modes; /* of degree k, and of degree k + 1 */
    uint8_t *kind;              /* [boundary faces]: ScalarKind */
    double *given;              /* [boundary faces][face_modes]: g */
    double *transfer;           /* [boundary faces]: its mean */
    double *source;             /* [cells][cell_modes], or NULL for none */
    double *initial;            /* [cells][cell_modes], or NULL for zero or a steady problem */

    /* The sizes of the data over all time, from which the units follow. They must be known before
     * the scales are found. The range is that of the given, ambient and initial values. */
    double lowest, highest;
    double largest_flux, largest_source;

    /* What the data that have been sampled allow. A source or a flux lifts the bound on its side.
     */
    double floor, ceiling;
} ScalarData;

/* Scalars have polynomials even where the flow has none. */
static inline int scalar_degree(int flow_degree) {
    return MAX(flow_degree, 1);
}

/* It is then solved together with the flow. */
static inline bool is_buoyant(const ScalarData *scalar) {
    return norm(scalar->buoyancy) > 0;
}

#endif
