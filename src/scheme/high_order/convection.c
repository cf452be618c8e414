/* Upwind convection. With m = u_f.n and F = m u_f + max(m, 0) (u - u_f),
 *
 *     - int (u (x) u) : grad v  -  1/2 int (div u) u.v
 *     + int_faces F.(v - v_f)  -  1/2 int_faces (m - u.n) u.v.
 *
 * The terms with 1/2 vanish for the exact flow, and keep convection from making energy. A boundary
 * face also has int m u_f.v_f, so that its equation holds stress alone, and an outlet has
 * -1/2 int min(m, 0) u_f.v_f (Braack and Mucha, 2014). */
#include <stdalign.h>

#include "scheme/high_order/element.h"

/* ---- In the cell ---------------------------------------------------------------------------- */

/* Integrals against the basis of degree k, in which the derivatives of the test functions lie. */
typedef struct {
    Padded flux[3 * MOST_MODES];                /* [b][l][a]: of u_a u_b phi_l */
    double carried[3][MOST_MODES * MOST_MODES]; /* [a][l][j]: of u_a phi_l phi_j */
    double swelling[MOST_MODES * MOST_MODES];   /* [i][j]: of (div u) phi_i phi_j / 2 */
} Moments;

/* About an axis, grad v has the hoop terms and div u has u_r / r. They leave
 *
 *     int (w (u_r e_theta - w e_r) - u_r u / 2).v / r,
 *
 * in which the Coriolis and centrifugal pair does no work. */
static void convect_about_axis(Element *e, Table phi, const RulePoint *point, Padded *u) {
    const Mesh *mesh = e->on->mesh;
    const int radial = mesh->radial;
    Padded term[BASIS_POINTS];
    double slope[3][3][BASIS_POINTS];
    for (int q = 0; q < phi.points; q++) {
        const double weight =
            e->on->model.inertia * point[q].weight * hoop_curvature(e->on, e->cell, point[q].x);
        Padded turned = {u[q][0], u[q][1], u[q][2]};
        turn_about_axis(mesh, 1, turned);
        for (int a = 0; a < VECTOR_LANES; a++)
            term[q][a] = weight * (u[q][SWIRL] * turned[a] - u[q][radial] * u[q][a] / 2);
        for (int b = 0; e->jacobian && b < 3; b++) {
            Vector column = {0};
            column[b] = u[q][SWIRL];
            turn_about_axis(mesh, 1, column);
            column[b] -= u[q][radial] / 2;
            if (!e->on->model.picard && b != 1 - radial)
                add_scaled(column, b == SWIRL ? 1 : -0.5, b == SWIRL ? turned : u[q]);
            for (int a = 0; a < 3; a++)
                slope[a][b][q] = weight * column[a];
        }
    }
    test_with(phi, phi.modes, term, e->momentum + e->own);
    for (int a = 0; e->jacobian && a < 3; a++)
        for (int b = 0; b < 3; b++)
            add_mass_matrix(phi, phi.modes, slope[a][b], phi, slope_at(e, a, e->own, b, e->own),
                            e->stride);
}

VECTORISED static void sum_points(Element *e, int first, int points, Padded *divergence,
                                  Moments *moments) {
    const int d = e->modes.d, n = e->modes.cell, m = e->modes.pressure;
    const RulePoint *point = e->space->point + first;
    double value[BASIS_POINTS * MOST_MODES], weight[4][BASIS_POINTS];
    Padded u[BASIS_POINTS], div[BASIS_POINTS], term[BASIS_POINTS];
    const Table phi = {cell_table(e, first, points, value), points, n, e->own};
    interpolate(phi, n, e->u + e->own, u);
    interpolate(phi, m, divergence, div);
    if (e->on->mesh->revolved)
        convect_about_axis(e, phi, point, u);
    for (int b = 0; b <= d; b++) {
        for (int q = 0; q < points; q++) {
            weight[b][q] =
                e->on->model.inertia * point[q].weight * (b < d ? u[q][b] : div[q][0] / 2);
            for (int a = 0; a < VECTOR_LANES; a++)
                term[q][a] = -weight[b][q] * u[q][a];
        }
        if (b < d)
            test_with(phi, m, term, moments->flux + b * m);
        else
            test_with(phi, n, term, e->momentum + e->own);
        if (e->jacobian)
            add_mass_matrix(phi, b < d ? m : n, weight[b], phi,
                            b < d ? moments->carried[b] : moments->swelling, padded(n));
    }
}

/* With K_ab the integral of u_a (d phi_i / d x_b) phi_j, the block of components a and b is
 * -(K_ab + K_ab^T / 2), and on the diagonal also -(sum of K_cc + swelling). */
VECTORISED static void differentiate_cell(const Element *e, Moments *moments) {
    const int d = e->modes.d, n = e->modes.cell, m = e->modes.pressure, stride = padded(n);
    const double *D = e->space->derivative;
    for (int c = 0; c < d; c++)
        product_add(n, n, m, 1, transposed(D + c * m * stride, stride), moments->carried[c], stride,
                    moments->swelling, stride);
    for (int a = 0; a < d; a++) {
        add_rows(n, n, -1, moments->swelling, stride, slope_at(e, a, e->own, a, e->own), e->stride);
        for (int b = 0; b < d && !e->on->model.picard; b++) {
            double *block = slope_at(e, a, e->own, b, e->own);
            const double *along = D + b * m * stride, *carried = moments->carried[a];
            product_add(n, n, m, -1, transposed(along, stride), carried, stride, block, e->stride);
            product_add(n, n, m, -0.5, transposed(carried, stride), along, stride, block,
                        e->stride);
        }
    }
}

static void convect_in_cell(Element *e) {
    const int d = e->modes.d, n = e->modes.cell, m = e->modes.pressure, stride = padded(n);
    const Left D = as_stored(e->space->derivative, stride);
    Padded gradient[3 * MOST_MODES], divergence[MOST_MODES];
    Moments moments;
    clear_vectors(gradient, d * m);
    clear_vectors(divergence, m);
    clear_vectors(moments.flux, d * m);
    for (int a = 0; e->jacobian && a <= d; a++)
        memset(a < d ? moments.carried[a] : moments.swelling, 0,
               (size_t)((a < d ? m : n) * stride) * sizeof(double));
    product_add_vectors(d * m, n, 1, D, e->u + e->own, gradient);
    for (int b = 0; b < d; b++)
        for (int l = 0; l < m; l++)
            divergence[l][0] += gradient[b * m + l][b];
    for (int first = 0; first < e->space->points; first += BASIS_POINTS)
        sum_points(e, first, MIN(BASIS_POINTS, e->space->points - first), divergence, &moments);
    product_add_vectors(n, d * m, 1, transposed(D.at, stride), moments.flux, e->momentum + e->own);
    if (e->jacobian)
        differentiate_cell(e, &moments);
}

/* ---- On the faces --------------------------------------------------------------------------- */

enum { CELL, FACE };

/* The derivative of a term by a velocity is own I + normal (x) n. */
typedef struct {
    double own;
    Vector normal;
} Slope;

/* What multiplies v and v_f at one point, and the slopes of those by u and u_f. */
typedef struct {
    Padded term[2][BASIS_POINTS];
    Slope slope[2][2][BASIS_POINTS];
    Vector n[BASIS_POINTS];
} Fluxes;

/* `kept` is the share of m u_f that the face's equation takes back where the flow enters. */
ALWAYS_INLINE void find_flux(const Element *e, const Side *side, double kept,
                             const RulePoint *point, const Vector u, const Vector u_f, int q,
                             Fluxes *out) {
    const double w = e->on->model.inertia * point->weight;
    set_scaled(out->n[q], side->sign, point->n);
    const double m = dot(u_f, out->n[q]), slip = (m - dot(u, out->n[q])) / 2;
    const double leaving = MAX(m, 0), entering = m - leaving;
    const double back = side->kind == FACE_INTERIOR ? 0 : m > 0 ? 1 : kept;
    const double *upwind = m > 0 && !e->on->model.frozen ? u : u_f;
    for (int a = 0; a < VECTOR_LANES; a++) {
        const double F = leaving * u[a] + entering * u_f[a];
        out->term[CELL][q][a] = w * (F - slip * u[a]);
        out->term[FACE][q][a] = w * (back * m * u_f[a] - F);
    }
    if (!e->jacobian)
        return;
    out->slope[CELL][CELL][q].own = w * (leaving - slip);
    out->slope[CELL][FACE][q].own = w * entering;
    out->slope[FACE][CELL][q].own = -w * leaving;
    out->slope[FACE][FACE][q].own = w * (back * m - entering);
    for (int a = 0; a < 3; a++) {
        out->slope[CELL][CELL][q].normal[a] = w * u[a] / 2;
        out->slope[CELL][FACE][q].normal[a] = w * (upwind[a] - u[a] / 2);
        out->slope[FACE][FACE][q].normal[a] = w * (back * u_f[a] - upwind[a]);
    }
}

/* Adds one mass matrix to several blocks of components, times the factor of each. */
ALWAYS_INLINE void add_to_blocks(const Element *e, Table test, const double *weight, Table trial,
                                 Tensor factor) {
    const int stride = padded(trial.modes);
    alignas(CACHE_LINE) double mass[MOST_MODES * MOST_MODES];
    bool zero = true;
    for (int q = 0; q < test.points; q++)
        zero &= weight[q] == 0;
    if (zero)
        return;
    memset(mass, 0, (size_t)(test.modes * stride) * sizeof(double));
    add_mass_matrix(test, test.modes, weight, trial, mass, stride);
    for (int a = 0; a < e->modes.d; a++)
        for (int b = 0; b < e->modes.d; b++)
            if (factor[a][b] != 0)
                add_rows(test.modes, trial.modes, factor[a][b], mass, stride,
                         slope_at(e, a, test.first, b, trial.first), e->stride);
}

/* Without `coupled`, the slopes have no part along the normal. On a flat face the normal comes out
 * of the integral, so d + 1 mass matrices serve all the blocks. */
VECTORISED static void add_slopes(const Element *e, bool flat, Table test, Table trial,
                                  const Slope *slope, Vector *n, bool coupled) {
    const int d = e->modes.d;
    double weight[BASIS_POINTS];
    for (int q = 0; q < test.points; q++)
        weight[q] = slope[q].own;
    add_to_blocks(e, test, weight, trial, (Tensor){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    for (int a = 0; coupled && a < d; a++) {
        for (int b = 0; b < (flat ? 1 : d); b++) {
            Tensor factor = {{0}};
            if (flat)
                set_scaled(factor[a], 1, n[0]);
            else
                factor[a][b] = 1;
            for (int q = 0; q < test.points; q++)
                weight[q] = slope[q].normal[a] * (flat ? 1 : n[q][b]);
            add_to_blocks(e, test, weight, trial, factor);
        }
    }
}

VECTORISED static void convect_on_side(Element *e, const Side *side, double kept, int first,
                                       int points) {
    const RulePoint *point = side->space->point + first;
    double value[BASIS_POINTS * MOST_MODES];
    const Table table[2] = {
        {side_table(e, side, first, points, value), points, e->modes.cell, e->own},
        {side->space->basis + first * padded(e->modes.face), points, e->modes.face, side->first}};
    Padded u[2][BASIS_POINTS];
    Fluxes fluxes;
    for (int s = CELL; s <= FACE; s++)
        interpolate(table[s], table[s].modes, e->u + table[s].first, u[s]);
    for (int q = 0; q < points; q++)
        find_flux(e, side, kept, point + q, u[CELL][q], u[FACE][q], q, &fluxes);
    for (int s = CELL; s <= FACE; s++)
        test_with(table[s], table[s].modes, fluxes.term[s], e->momentum + table[s].first);

    /* A given velocity has no equation, and changes only on a curved wall. */
    const bool given = side->kind == FACE_VELOCITY;
    for (int s = CELL; e->jacobian && s <= (given ? CELL : FACE); s++)
        for (int t = CELL; t <= (given && !side->space->shift ? CELL : FACE); t++)
            add_slopes(e, side->space->flat, table[s], table[t], fluxes.slope[s][t], fluxes.n,
                       !e->on->model.picard && !(s == FACE && t == CELL));
}

void add_convection(Element *e, bool restrained) {
    if (e->on->model.inertia == 0)
        return;
    convect_in_cell(e);
    for (const Side *side = e->side; side < e->side + e->sides; side++) {
        const double kept = restrained && side->kind == FACE_OUTLET ? 0.5 : 1;
        for (int first = 0; first < side->space->points; first += BASIS_POINTS)
            convect_on_side(e, side, kept, first, MIN(BASIS_POINTS, side->space->points - first));
    }
}
