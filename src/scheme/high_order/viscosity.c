/* A viscosity that depends on the shear rate. The viscous terms become
 *
 *     int nu(s) (G + G^T) : G(v)  +  mean(nu) int_faces t (pi u - u_f).(pi v - v_f),
 *     s^2 = (G + G^T) : G  +  int_faces t |pi u - u_f|^2 / volume,
 *
 * where t is tau over nu. With the jumps counted in s, they are the derivative of one potential,
 * which is convex if the stress rises with the shear rate. So Stokes flow has one solution, and the
 * penalty follows the viscosity of its own cell through any number of decades.
 *
 * The rest of the element sees only mean(nu) and H, the projection of nu G. */
#include <stdalign.h>

#include "scheme/high_order/element.h"

/* G at a point is taken apart into a strain, whose length is s and which ends with the jumps, and a
 * spin, which only a pseudo-traction feels. */
enum { STRETCH = 0, SHEAR = 3, JUMP = 6, SPIN = STEERED_LENGTH };

/* One for each mode of each entry of H, and one for the mean viscosity. */
static int count_slopes(const Modes *modes) {
    return modes->d * modes->d * modes->pressure + 1;
}

/* The rows of the modes of H_ab. That of the mean viscosity follows them all, as if a were d. */
static double *slope_of_H(const Element *e, int a, int b) {
    return e->H_slope + (ptrdiff_t)(a * e->modes.d + b) * e->modes.pressure * e->stride;
}

size_t viscosity_scratch(const Modes *modes, int faces) {
    const size_t slopes = (size_t)count_slopes(modes);
    return (slopes + BASIS_POINTS) * (size_t)element_stride(element_size(modes, faces)) +
           slopes * BASIS_POINTS;
}

/* The jumps' part of s^2, and the derivative of half of it. */
typedef struct {
    double square;
    Padded slope[MOST_ELEMENT_MODES];
} Jumps;

static void measure_jumps(const Element *e, Jumps *jumps) {
    jumps->square = 0;
    clear_vectors(jumps->slope, e->count);
    for (const Side *side = e->side; side < e->side + e->sides; side++) {
        const double factor = side->seen->tau * side->space->area / e->space->volume;
        Padded jump[MOST_FACE_MODES];
        find_jump(e, side, jump);
        for (int i = 0; i < e->modes.face; i++)
            jumps->square += factor * dot(jump[i], jump[i]);
        test_with_jump(e, side, factor, jump, jumps->slope);
    }
}

/* The steering holds only a length for the jumps. Once they have turned, it keeps the part that
 * lies along the new ones. */
static void turn_steering(const Element *e) {
    double product = 0, before = 0, now = 0;
    for (const Side *side = e->side; side < e->side + e->sides; side++) {
        const double weight = side->seen->tau * side->space->area;
        Padded jump[MOST_FACE_MODES], *last = side->seen->jump;
        find_jump(e, side, jump);
        for (int i = 0; i < e->modes.face; i++) {
            product += weight * dot(last[i], jump[i]);
            before += weight * dot(last[i], last[i]);
            now += weight * dot(jump[i], jump[i]);
            set_scaled(last[i], 1, jump[i]);
        }
    }
    const float cosine = before * now > 0 ? (float)(product / sqrt(before * now)) : 0;
    for (int q = 0; q < e->space->points; q++) {
        e->space->steering[q].z[JUMP] *= cosine;
        e->space->steering[q].dual[JUMP] *= cosine;
    }
}

/* Some of the cell's points. */
typedef struct {
    int first, points, stride;
    const double *phi;
    double share[BASIS_POINTS]; /* of the volume */
    Padded G[3][BASIS_POINTS];  /* [b][q][a] is G_ab */
    double parts[BASIS_POINTS][MOST_STEERED];
    Viscosity nu[BASIS_POINTS]; /* over the model's */
} Batch;

static void find_parts(const Element *e, const Jumps *jumps, Batch *batch) {
    const int m = e->modes.pressure;
    for (int b = 0; b < 3; b++) {
        clear_vectors(batch->G[b], batch->points);
        if (b < e->modes.d)
            product_add_vectors(batch->points, m, 1, as_stored(batch->phi, batch->stride),
                                (Padded *)e->G + b * m, batch->G[b]);
    }
    for (int q = 0; q < batch->points; q++) {
        double *z = batch->parts[q], square = jumps->square;
        for (int a = 0; a < 3; a++) {
            const int b = (a + 1) % 3;
            z[STRETCH + a] = M_SQRT2 * batch->G[a][q][a];
            z[SHEAR + a] = batch->G[b][q][a] + batch->G[a][q][b];
            z[SPIN + a] = batch->G[b][q][a] - batch->G[a][q][b];
            square += z[STRETCH + a] * z[STRETCH + a] + z[SHEAR + a] * z[SHEAR + a];
        }
        z[JUMP] = sqrt(jumps->square);
        batch->share[q] = e->space->point[batch->first + q].weight / e->space->volume;
        batch->nu[q] = law_at(e->on->data->materials.law, square);
    }
}

/* G_ab again, from those parts. */
static double entry_of(const double *z, int a, int b) {
    if (a == b)
        return z[STRETCH + a] / M_SQRT2;
    return (b == (a + 1) % 3 ? z[SHEAR + a] + z[SPIN + a] : z[SHEAR + b] - z[SPIN + b]) / 2;
}

static void project_stress(Element *e, const Batch *batch) {
    const int m = e->modes.pressure;
    Padded term[BASIS_POINTS];
    for (int b = 0; b < e->modes.d; b++) {
        for (int q = 0; q < batch->points; q++)
            VECTOR_AT(term[q]) = batch->share[q] * batch->nu[q].value * VECTOR_AT(batch->G[b][q]);
        product_add_vectors(m, batch->points, e->on->model.nu,
                            transposed(batch->phi, batch->stride), term, e->H + b * m);
    }
    for (int q = 0; q < batch->points; q++)
        e->nu += e->on->model.nu * batch->share[q] * batch->nu[q].value;
}

/* A row for each point: the derivative of s^2 / 2 by the element's unknowns. */
VECTORISED static void differentiate_shear(const Element *e, const Jumps *jumps, const Batch *batch,
                                           double *rows) {
    const int d = e->modes.d, m = e->modes.pressure;
    double left[BASIS_POINTS * MOST_MODES];
    memset(rows, 0, (size_t)e->stride * sizeof(double));
    for (int a = 0; a < d; a++)
        for (int i = 0; i < e->count; i++)
            rows[velocity_index(e, a, i)] = jumps->slope[i][a];
    for (int q = 1; q < batch->points; q++)
        memcpy(rows + (ptrdiff_t)q * e->stride, rows, (size_t)e->stride * sizeof(double));
    for (int k = 0; k < d * d; k++) {
        const int a = k / d, b = k % d;
        for (int q = 0; q < batch->points; q++) {
            const double strain = batch->G[b][q][a] + batch->G[a][q][b];
            for (int l = 0; l < m; l++)
                left[q * m + l] = strain * batch->phi[q * batch->stride + l];
        }
        differentiate_G(e, a, b, batch->points, 1, as_stored(left, m), rows, e->stride);
    }
}

/* What a rise of s^2 / 2 at one point adds to each mode of H, and to the mean viscosity. */
static void find_response(const Element *e, const Batch *batch, int q, double *response) {
    const int d = e->modes.d, m = e->modes.pressure;
    const double *z = batch->parts[q];
    const double factor = e->on->model.nu * batch->share[q] * batch->nu[q].slope;
    double dual[MOST_STEERED];
    steer(e->on->model.steered ? e->space->steering + batch->first + q : NULL, batch->nu[q],
          MOST_STEERED, z, dual);
    for (int k = 0; k < d * d; k++) {
        const double G = entry_of(dual, k / d, k % d);
        for (int l = 0; l < m; l++)
            *response++ = factor * G * batch->phi[q * batch->stride + l];
    }
    *response = z[JUMP] > 0 ? factor * dual[JUMP] / z[JUMP] : 0;
}

/* The part of the slopes in which the viscosity changes; `mass` gathers the means of nu phi phi. */
VECTORISED static void differentiate_batch(const Element *e, const Jumps *jumps, const Batch *batch,
                                           double *mass) {
    const int m = e->modes.pressure, slopes = count_slopes(&e->modes);
    double *shear = e->H_slope + (ptrdiff_t)slopes * e->stride;
    double *left = shear + (ptrdiff_t)BASIS_POINTS * e->stride;
    differentiate_shear(e, jumps, batch, shear);
    for (int q = 0; q < batch->points; q++)
        find_response(e, batch, q, left + q * slopes);
    product_add(slopes, e->modes.d * e->count, batch->points, 1, transposed(left, slopes), shear,
                e->stride, e->H_slope, e->stride);
    for (int q = 0; q < batch->points; q++)
        for (int l = 0; l < m; l++)
            left[q * m + l] =
                batch->share[q] * batch->nu[q].value * batch->phi[q * batch->stride + l];
    product_add(m, m, batch->points, e->on->model.nu, transposed(left, m), batch->phi,
                batch->stride, mass, padded(m));
}

static void apply_law(Element *e) {
    const int d = e->modes.d, m = e->modes.pressure;
    alignas(CACHE_LINE) double spare[BASIS_POINTS * MOST_MODES], mass[MOST_MODES * MOST_MODES];
    Jumps jumps;
    Batch batch;
    measure_jumps(e, &jumps);
    memset(mass, 0, (size_t)(m * padded(m)) * sizeof(double));
    clear_vectors(e->H, e->modes.d * m);
    e->nu = 0;
    batch.stride = padded(e->modes.cell);
    for (batch.first = 0; batch.first < e->space->points; batch.first += BASIS_POINTS) {
        batch.points = MIN(BASIS_POINTS, e->space->points - batch.first);
        batch.phi = cell_table(e, batch.first, batch.points, spare);
        find_parts(e, &jumps, &batch);
        project_stress(e, &batch);
        if (e->H_slope)
            differentiate_batch(e, &jumps, &batch, mass);
    }
    for (int k = 0; e->H_slope && k < d * d; k++) /* the part in which G changes */
        differentiate_G(e, k / d, k % d, m, 1, as_stored(mass, padded(m)),
                        slope_of_H(e, k / d, k % d), e->stride);
}

void find_viscosity(Element *e, double *scratch) {
    const Model *model = &e->on->model;
    e->H_slope = NULL;
    if (!e->on->data->materials.law || model->linear_materials) {
        e->nu = model->nu;
        for (int i = 0; i < e->modes.d * e->modes.pressure; i++)
            VECTOR_AT(e->H[i]) = model->nu * VECTOR_AT(e->G[i]);
        return;
    }
    if (e->jacobian)
        e->H_slope =
            memset(scratch, 0, (size_t)count_slopes(&e->modes) * e->stride * sizeof(double));
    if (e->jacobian && model->steered)
        turn_steering(e);
    apply_law(e);
}

void differentiate_law(const Element *e) {
    const int d = e->modes.d, m = e->modes.pressure, width = d * e->count;
    const double V = e->space->volume, *nu_slope = slope_of_H(e, d, 0);
    double *stress = slope_of_H(e, d, 0) + e->stride;
    for (int k = 0; k < d * d; k++) {
        const GradientTerm test = gradient_term(e, k / d, k % d);
        memcpy(stress, slope_of_H(e, k / d, k % d), (size_t)m * e->stride * sizeof(double));
        add_rows(m, width, 1, slope_of_H(e, k % d, k / d), e->stride, stress, e->stride);
        product_add(gradient_columns(&e->modes, e->sides), width, m, test.sign * V,
                    transposed(test.matrix, gradient_stride(e)), stress, e->stride,
                    slope_at(e, test.component, 0, 0, 0), e->stride);
    }
    Jumps jumps;
    measure_jumps(e, &jumps);
    for (int a = 0; a < d; a++)
        product_add(e->count, width, 1, V, as_stored(jumps.slope[0] + a, VECTOR_LANES), nu_slope,
                    e->stride, slope_at(e, a, 0, 0, 0), e->stride);
}

void differentiate_G(const Element *e, int a, int b, int rows, double factor, Left weights,
                     double *to, int stride) {
    const GradientTerm term = gradient_term(e, a, b);
    product_add(rows, gradient_columns(&e->modes, e->sides), e->modes.pressure, term.sign * factor,
                weights, term.matrix, gradient_stride(e), to + velocity_index(e, term.component, 0),
                stride);
}

void differentiate_H(const Element *e, int a, int b, int rows, double factor, Left weights,
                     double *to, int stride) {
    if (e->H_slope)
        product_add(rows, e->modes.d * e->count, e->modes.pressure, factor, weights,
                    slope_of_H(e, a, b), e->stride, to, stride);
    else
        differentiate_G(e, a, b, rows, factor * e->nu, weights, to, stride);
}
