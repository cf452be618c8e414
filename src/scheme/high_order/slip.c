/* A symmetry plane or a slip wall. With N the normal of the true wall at y, and s the face's own
 * equation as a polynomial, which stands for sigma n,
 *
 *     pi [ tau n N.(u_f + pi (u(y) - u(x)))
 *          + (I - n n) (I - N N) (s - sigma(x) n + sigma(y) N) ] = 0.
 *
 * The two parts lie along the face's normal and across it. Along N they would mix in the
 * projection, and the large tau of a thin cell would act as friction. On a flat face N = n and y =
 * x.
 *
 * That is linear in the face's equations E, in the element's unknowns X and in H, the projection of
 * nu G: it is K E + L X + M H. Rows go through the face's modes of each component in turn. */
#include "scheme/high_order/element.h"

enum { MOST_ROWS = 3 * MOST_FACE_MODES };

typedef struct {
    int rows;
    double K[MOST_ROWS][MOST_ROWS];
    double *L; /* [rows][stride of the element] */
    int stride;
    double *M; /* [rows][a][b][mode] of H_ab; NULL on a flat face */
    int entries;
} Slip;

size_t slip_scratch(const Modes *modes, int faces) {
    return (size_t)(modes->d * modes->face) *
           (element_stride(element_size(modes, faces)) + modes->d * modes->d * modes->pressure);
}

static const double *true_normal(const FaceSpace *face, int q) {
    return face->wall ? face->wall[q].n : face->point[q].n;
}

/* Row a of (I - n n)(I - N N), which keeps the shear on the true wall and lays it in the face. */
static void find_tangent(const Vector n, const Vector N, int a, Vector tangent) {
    set_scaled(tangent, -n[a], n);
    tangent[a] += 1;
    add_scaled(tangent, -dot(tangent, N), N);
}

/* Sets K to the projection of n N, or else of (I - n n)(I - N N). */
static void project_directions(const Element *e, const Side *side, bool normal, Slip *slip) {
    const FaceSpace *face = side->space;
    const double *n = e->on->mesh->face_normal[side->face];
    const int f = e->modes.face;
    memset(slip->K, 0, (size_t)slip->rows * sizeof *slip->K);
    for (int q = 0; q < face->points; q++) {
        const double *N = true_normal(face, q), *psi = face->basis + q * padded(f);
        for (int a = 0; a < e->modes.d; a++) {
            Vector direction;
            if (normal)
                set_scaled(direction, n[a], N);
            else
                find_tangent(n, N, a, direction);
            double along[MOST_ROWS];
            for (int c = 0; c < slip->rows; c++)
                along[c] = face->point[q].weight / face->area * direction[c / f] * psi[c % f];
            for (int i = 0; i < f; i++)
                for (int c = 0; c < slip->rows; c++)
                    slip->K[a * f + i][c] += psi[i] * along[c];
        }
    }
}

/* The term in tau, while K is still that projection. */
static void hold_normal_velocity(const Element *e, const Side *side, double tau, Slip *slip) {
    const Modes *modes = &e->modes;
    for (int b = 0; b < modes->d; b++) {
        const double *K = slip->K[0] + b * modes->face;
        for (int r = 0; r < slip->rows; r++)
            for (int j = 0; j < modes->face; j++)
                slip->L[r * slip->stride + velocity_index(e, b, side->first + j)] +=
                    tau * slip->K[r][b * modes->face + j];
        if (side->space->shift)
            product_add(slip->rows, modes->cell, modes->face, tau, as_stored(K, MOST_ROWS),
                        side->space->shift, padded(modes->cell),
                        slip->L + velocity_index(e, b, e->own), slip->stride);
    }
}

/* The terms in sigma at one point. */
static void turn_stress(const Element *e, const Side *side, int q, Slip *slip) {
    const int d = e->modes.d, m = e->modes.pressure, f = e->modes.face;
    const RulePoint *point = &side->space->point[q];
    const double *N = true_normal(side->space, q), *psi = side->space->basis + q * padded(f);
    const double *n = point->n;
    double phi[MOST_MODES], on_wall[MOST_MODES];
    evaluate_on_side(e, side, point, 1, phi);
    evaluate_on_side(e, side, side->space->wall + q, 1, on_wall);
    for (int l = count_modes(e->modes.axes, side->space->followed - 1); l < m; l++)
        on_wall[l] = phi[l];
    for (int r = 0; r < slip->rows; r++) {
        const double weight = -point->weight * psi[r % f];
        double *row = slip->L + r * slip->stride, *by_H = slip->M + r * slip->entries;
        Vector tangent;
        find_tangent(e->on->mesh->face_normal[side->face], N, r / f, tangent);
        for (int b = 0; b < d; b++)
            for (int c = 0; c < d; c++)
                for (int l = 0; l < m; l++)
                    *by_H++ += weight * ((tangent[b] * n[c] + tangent[c] * n[b]) * phi[l] -
                                         (tangent[b] * N[c] + tangent[c] * N[b]) * on_wall[l]);
        for (int l = 1; l < m; l++)
            row[pressure_index(e, l)] -= weight * dot(tangent, n) * phi[l];
    }
}

static void find_maps(const Element *e, const Side *side, Slip *slip) {
    const FaceSpace *face = side->space;
    const double tau = e->on->model.nu * side->seen->tau;
    memset(slip->L, 0, (size_t)(slip->rows * slip->stride) * sizeof(double));
    if (slip->M)
        memset(slip->M, 0, (size_t)(slip->rows * slip->entries) * sizeof(double));
    project_directions(e, side, true, slip);
    hold_normal_velocity(e, side, tau * face->area, slip);
    project_directions(e, side, false, slip);
    for (int q = 0; slip->M && q < face->points; q++)
        turn_stress(e, side, q, slip);
}

static double equation_of_row(const Element *e, const Side *side, const Slip *slip, int r) {
    const double *L = slip->L + r * slip->stride;
    double sum = 0;
    for (int b = 0; b < e->modes.d; b++) {
        for (int j = 0; j < e->modes.face; j++)
            sum += slip->K[r][b * e->modes.face + j] * e->momentum[side->first + j][b];
        for (int j = 0; j < e->count; j++)
            sum += L[velocity_index(e, b, j)] * e->u[j][b];
    }
    for (int l = 1; l < e->modes.pressure; l++)
        sum += L[pressure_index(e, l)] * e->p[l];
    const int d = e->modes.d, m = e->modes.pressure;
    for (int k = 0; slip->M && k < slip->entries; k++)
        sum += slip->M[r * slip->entries + k] * e->H[k / m % d * m + k % m][k / m / d];
    return sum;
}

void impose_slip(Element *e, const Side *side, double *scratch) {
    const int d = e->modes.d, f = e->modes.face;
    Slip slip;
    slip.rows = e->modes.d * f;
    slip.L = scratch;
    slip.stride = element_stride(element_size(&e->modes, e->sides));
    slip.M = side->space->wall ? scratch + slip.rows * slip.stride : NULL;
    slip.entries = d * d * e->modes.pressure;
    find_maps(e, side, &slip);
    double equation[MOST_ROWS];
    for (int r = 0; r < slip.rows; r++)
        equation[r] = equation_of_row(e, side, &slip, r);
    for (int r = 0; r < slip.rows; r++)
        e->momentum[side->first + r % f][r / f] = equation[r];
    if (!e->jacobian)
        return;
    for (int k = 0; slip.M && k < d * d; k++)
        differentiate_H(e, k / d, k % d, slip.rows, 1,
                        as_stored(slip.M + k * e->modes.pressure, slip.entries), slip.L,
                        slip.stride);
    for (int b = 0; b < e->modes.d; b++)
        product_add(slip.rows, slip.stride, f, 1, as_stored(slip.K[0] + b * f, MOST_ROWS),
                    slope_at(e, b, side->first, 0, 0), e->stride, slip.L, slip.stride);
    for (int r = 0; r < slip.rows; r++)
        memcpy(slope_at(e, r / f, side->first + r % f, 0, 0), slip.L + r * slip.stride,
               (size_t)slip.stride * sizeof(double));
}
