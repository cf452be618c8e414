/* The linear terms. With v, v_f and q the test functions, and pi the projection on a face,
 *
 *     int (nu (G + G^T) - p I) : G(v)  -  int q tr G
 *     + int_faces tau (pi u - u_f).(pi v - v_f)  -  int s.v.
 *
 * They take nu G from H, so that they also serve a viscosity that depends on the flow. */
#include "scheme/high_order/element.h"

void test_with_gradient(Element *e, Padded *S) {
    const int m = e->modes.pressure;
    for (int l = 0; e->on->mesh->revolved && l < m; l++)
        turn_about_axis(e->on->mesh, -1, S[SWIRL * m + l]);
    product_add_vectors(gradient_columns(&e->modes, e->sides), e->modes.d * m, e->space->volume,
                        transposed(e->space->gradient, gradient_stride(e)), S, e->momentum);
}

VECTORISED static void add_stress(Element *e) {
    const int d = e->modes.d, m = e->modes.pressure;
    const double V = e->space->volume;
    Padded stress[3 * MOST_MODES];
    clear_vectors(stress, d * m);
    for (int l = 0; l < m; l++) {
        e->mass[l] = 0;
        for (int b = 0; b < d; b++) {
            for (int a = 0; a < d; a++)
                stress[b * m + l][a] = e->H[b * m + l][a] + e->H[a * m + l][b];
            stress[b * m + l][b] -= l > 0 ? e->p[l] : 0;
            e->mass[l] -= V * e->G[b * m + l][b];
        }
    }
    test_with_gradient(e, stress);
}

static double penalty(const Element *e, const Side *side) {
    return e->nu * side->seen->tau * side->space->area;
}

static void add_penalty(Element *e, const Side *side) {
    Padded jump[MOST_FACE_MODES];
    find_jump(e, side, jump);
    test_with_jump(e, side, penalty(e, side), jump, e->momentum);
}

static void add_source(Element *e) {
    const Discretisation *on = e->on;
    const double V = e->space->volume, unit = on->scales.length / on->scales.pressure;
    for (int j = 0; j < e->modes.cell; j++)
        add_scaled(e->momentum[e->own + j], -V * unit, force_mode(on->data, e->cell, j));
}

void differentiate_jump(const Element *e, const Side *side, int a, int b, double factor) {
    const Modes *modes = &e->modes;
    const int stride = padded(modes->cell);
    const double *trace = side->seen->trace;
    product_add(modes->cell, modes->cell, modes->face, factor, transposed(trace, stride), trace,
                stride, slope_at(e, a, e->own, b, e->own), e->stride);
    for (int i = 0; i < modes->face; i++) {
        *slope_at(e, a, side->first + i, b, side->first + i) += factor;
        for (int j = 0; j < modes->cell; j++) {
            *slope_at(e, a, side->first + i, b, e->own + j) -= factor * trace[i * stride + j];
            *slope_at(e, a, e->own + j, b, side->first + i) -= factor * trace[i * stride + j];
        }
    }
}

/* The part that each component has to itself is made for the first, and copied to the others. */
VECTORISED static void differentiate_components(const Element *e) {
    const Modes *modes = &e->modes;
    const int columns = gradient_columns(modes, e->sides);
    const double V = e->space->volume, *G = e->space->gradient;
    if (!e->H_slope)
        product_add(columns, columns, modes->axes * modes->pressure, e->nu * V,
                    transposed(G, gradient_stride(e)), G, gradient_stride(e), e->jacobian,
                    e->stride);
    for (const Side *side = e->side; side < e->side + e->sides; side++)
        differentiate_jump(e, side, 0, 0, penalty(e, side));
    for (int a = 1; a < modes->d; a++)
        for (int i = 0; i < e->count; i++)
            memcpy(slope_at(e, a, i, a, 0), slope_at(e, 0, i, 0, 0),
                   (size_t)e->count * sizeof(double));
}

/* Adds the derivative of int nu trial(u) test(v). */
static void multiply_terms(const Element *e, GradientTerm test, GradientTerm trial) {
    const int columns = gradient_columns(&e->modes, e->sides), stride = gradient_stride(e);
    const double factor = test.sign * trial.sign * e->nu * e->space->volume;
    if (factor != 0)
        product_add(columns, columns, e->modes.pressure, factor, transposed(test.matrix, stride),
                    trial.matrix, stride, slope_at(e, test.component, 0, trial.component, 0),
                    e->stride);
}

/* G^T and the derivatives about an axis join the components. */
static void differentiate_couplings(const Element *e) {
    for (int a = 0; a < e->modes.d; a++) {
        for (int b = 0; b < e->modes.d; b++)
            multiply_terms(e, gradient_term(e, a, b), gradient_term(e, b, a));
        if (e->on->mesh->revolved)
            multiply_terms(e, gradient_term(e, a, SWIRL), gradient_term(e, a, SWIRL));
    }
}

static void differentiate_pressure(const Element *e) {
    const int columns = gradient_columns(&e->modes, e->sides), stride = gradient_stride(e);
    for (int a = 0; a < e->modes.d; a++) {
        const GradientTerm stretch = gradient_term(e, a, a);
        for (int l = 1; l < e->modes.pressure; l++) {
            const ptrdiff_t p = pressure_index(e, l), u = velocity_index(e, stretch.component, 0);
            for (int j = 0; j < columns; j++) {
                e->jacobian[p * e->stride + u + j] -=
                    e->space->volume * stretch.matrix[l * stride + j];
                e->jacobian[(u + j) * e->stride + p] = e->jacobian[p * e->stride + u + j];
            }
        }
    }
}

void add_stokes(Element *e) {
    add_stress(e);
    for (int i = 0; i < e->sides; i++)
        add_penalty(e, &e->side[i]);
    add_source(e);
    if (!e->jacobian)
        return;
    differentiate_components(e);
    if (e->H_slope)
        differentiate_law(e);
    else
        differentiate_couplings(e);
    differentiate_pressure(e);
}
