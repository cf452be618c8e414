/* With z along the face's normal, and in units of the distance to its farthest corner, z is fitted
 * to all other monomials of degree 2 or less, so as to minimise
 *
 *     sum (w misfit)^2  +  sum (ridge (coefficient - prior))^2,        w = 1 / (1 + |x|^2)^2.
 *
 * That is exact for spheres, cylinders and cones. The ridges are so weak that they decide only what
 * the points leave open: they take the flattest surface whose section is a circle. */
#include "mesh/walls_quadric.h"

/* Mixed terms carry a factor of sqrt 2, so that the ridges do not depend on how x and y are turned
 * about z. A 2D fit has the first five. */
enum { ONE, X, XX, XZ, ZZ, Y, XY, YY, YZ, TERMS, PLANE_TERMS = Y };

/* The surface must pass through the face's own corners. Noisy ones beyond the fourth would decide
 * its curvature alone, so then they weigh like any others. */
static const double OWN_WEIGHT = 1000;
enum { MOST_NOISY_OWN = 4 };
static const double RIDGE = 1e-6, RIDGE_WITH_Z = 1e-4, RULING_WEIGHT = 1e-2;
/* Terms with z are of about this size on a wall that the mesh resolves. With noisy points, their
 * ridge is the noise over that. */
static const double USUAL_COEFFICIENT = 0.1;
/* A face that is longer than this for its width has a shorter unit across it. */
static const double MOST_STRETCH = 3;
/* Shares of the larger curvature. The second is looser because terms with z are of higher order. */
static const double EQUAL_CURVATURE = 0.01, EQUAL_SECTION = 0.03;
/* Each gains a digit or more. */
enum { PRIOR_STEPS = 6, RULING_STEPS = 3 };

typedef struct {
    Vector axis[3];
    double length, unit; /* along the first axis, and along the others */
    Vector ruling;
} Frame;

/* After the terms come two right-hand sides: the heights, and a unit prior for z^2. */
typedef struct {
    int terms, rows;
    double column[TERMS + 2][MOST_SAMPLES + TERMS];
} Rows;

/* The first axis is the one along which the face is longest. */
static Frame make_frame(const Samples *samples) {
    Frame frame = {0};
    Vector across = {0}, u, v;
    const double *normal = samples->normal;
    across[samples->dimension == 2 || fabs(normal[2]) < fabs(normal[0]) ? 2 : 0] = 1;
    cross(across, normal, u);
    set_scaled(u, 1 / norm(u), u);
    cross(normal, u, v);
    double difference = 0, product = 0, width = 0;
    for (int s = 0; s < samples->own; s++) {
        const double x = dot(samples->x[s], u), y = dot(samples->x[s], v);
        difference += x * x - y * y;
        product += 2 * x * y;
        frame.length = fmax(frame.length, norm(samples->x[s]));
    }
    const double angle = samples->dimension == 2 ? 0 : atan2(product, difference) / 2;
    set_scaled(frame.axis[0], cos(angle), u);
    add_scaled(frame.axis[0], sin(angle), v);
    cross(normal, frame.axis[0], frame.axis[1]);
    set_scaled(frame.axis[2], 1, normal);
    for (int s = 0; s < samples->own; s++)
        width = fmax(width, fabs(dot(samples->x[s], frame.axis[1])));
    frame.unit = samples->dimension == 2 ? frame.length : fmin(frame.length, MOST_STRETCH * width);
    set_scaled(frame.ruling, 1, samples->ruling);
    return frame;
}

static double weight_of(const Frame *frame, const Vector x) {
    const double along = dot(x, frame->axis[0]) / frame->length,
                 across = dot(x, frame->axis[1]) / frame->unit,
                 above = dot(x, frame->axis[2]) / frame->unit;
    const double far = 1 + along * along + across * across + above * above;
    return 1 / (far * far);
}

static void add_row(Rows *rows, double weight, const double *term, double height, double prior) {
    for (int t = 0; t < rows->terms; t++)
        rows->column[t][rows->rows] = weight * term[t];
    rows->column[rows->terms][rows->rows] = weight * height;
    rows->column[rows->terms + 1][rows->rows++] = weight * prior;
}

static void fill_rows(const Samples *samples, const Frame *frame, double noise, Rows *rows) {
    rows->terms = samples->dimension == 2 ? PLANE_TERMS : TERMS;
    rows->rows = 0;
    const int pinned = noise > 0 && samples->own > MOST_NOISY_OWN ? 0 : samples->own;
    for (int s = 0; s < samples->count; s++) {
        const double *p = samples->x[s];
        const double x = dot(p, frame->axis[0]) / frame->unit,
                     y = dot(p, frame->axis[1]) / frame->unit,
                     z = dot(p, frame->axis[2]) / frame->unit;
        const double term[TERMS] = {1, x, x * x, x * z, z * z, y, M_SQRT2 * x * y, y * y, y * z};
        add_row(rows, (s < pinned ? OWN_WEIGHT : 1) * weight_of(frame, p), term, z, 0);
    }
    const double x = dot(frame->ruling, frame->axis[0]), y = dot(frame->ruling, frame->axis[1]),
                 z = dot(frame->ruling, frame->axis[2]);
    const double along[TERMS] = {0, 0, x * x, x * z, z * z, 0, M_SQRT2 * x * y, y * y, y * z};
    add_row(rows, RULING_WEIGHT, along, 0, 0);
    const double with_z = fmax(RIDGE_WITH_Z, noise / frame->unit / USUAL_COEFFICIENT *
                                                 weight_of(frame, samples->x[0]) / 4);
    const double ridge[TERMS] = {
        [XX] = RIDGE, [XY] = RIDGE, [YY] = RIDGE, [XZ] = with_z, [YZ] = with_z, [ZZ] = with_z};
    for (int t = 0; t < rows->terms; t++) {
        double term[TERMS] = {0};
        term[t] = 1;
        if (ridge[t] > 0)
            add_row(rows, ridge[t], term, 0, t == ZZ);
    }
}

/* Least squares by Householder reflections. The weights and ridges span nine digits, which the
 * normal equations of base/fit.h would square. */
static void solve_rows(Rows *rows, double solution[2][TERMS]) {
    const int terms = rows->terms, count = rows->rows;
    double diagonal[TERMS] = {0};
    for (int k = 0; k < terms; k++) {
        double *v = rows->column[k], square = 0;
        for (int r = k; r < count; r++)
            square += v[r] * v[r];
        diagonal[k] = -copysign(sqrt(square), v[k]);
        v[k] -= diagonal[k];
        for (int c = k + 1; c < terms + 2; c++) {
            double *column = rows->column[c], along = 0;
            for (int r = k; r < count; r++)
                along += v[r] * column[r];
            along /= diagonal[k] * v[k];
            for (int r = k; r < count; r++)
                column[r] += along * v[r];
        }
    }
    for (int side = 0; side < 2; side++)
        for (int k = terms; k-- > 0;) {
            double rest = rows->column[terms + side][k];
            for (int c = k + 1; c < terms; c++)
                rest -= rows->column[c][k] * solution[side][c];
            solution[side][k] = rest / diagonal[k];
        }
}

/* The coefficient of z^2 that a round surface has with these others. If k is the larger eigenvalue
 * of the terms in x and y, it is k for a sphere or a cylinder, and k (1 - tan^2) for a cone. On a
 * saddle the two eigenvalues compete, so it falls to zero as they become opposite. */
static double round_prior(const double *c) {
    const double mean = (c[XX] + c[YY]) / 2, half = (c[XX] - c[YY]) / 2;
    const double spread = sqrt(half * half + c[XY] * c[XY] / 2);
    const double k = mean + copysign(fmin(spread, fabs(mean)), mean);
    const double slope = (c[XZ] * c[XZ] + c[YZ] * c[YZ]) / 4;
    return k * k > slope ? k - slope / k : 0;
}

static Quadric leave_frame(const double *c, const Frame *frame) {
    const double form[3][3] = {{c[XX], c[XY] / M_SQRT2, c[XZ] / 2},
                               {c[XY] / M_SQRT2, c[YY], c[YZ] / 2},
                               {c[XZ] / 2, c[YZ] / 2, c[ZZ]}};
    const Vector slope = {-c[X], -c[Y], 1};
    Quadric quadric = {.c = -c[ONE] * frame->unit};
    for (int i = 0; i < 3; i++) {
        Vector row = {0};
        for (int j = 0; j < 3; j++)
            add_scaled(row, -form[i][j] / frame->unit, frame->axis[j]);
        for (int r = 0; r < 3; r++)
            add_scaled(quadric.a[r], frame->axis[i][r], row);
        add_scaled(quadric.b, slope[i], frame->axis[i]);
    }
    return quadric;
}

static void times_a(const Quadric *quadric, const Vector x, Vector product) {
    for (int i = 0; i < 3; i++)
        product[i] = dot(quadric->a[i], x);
}

static Misfit measure_misfit(const Samples *samples, const Frame *frame, const Quadric *quadric) {
    Misfit misfit = {0};
    double total = 0;
    for (int s = 0; s < samples->count; s++) {
        const double *x = samples->x[s], off = fabs(quadric_distance(quadric, x));
        const double weight = weight_of(frame, x), z = dot(x, samples->normal);
        misfit.worst = MAX(misfit.worst, off);
        if (s < samples->own) {
            Vector ax;
            times_a(quadric, x, ax);
            misfit.sag = fmax(misfit.sag, fabs(dot(ax, x)));
        }
        if (s >= samples->own || samples->own > MOST_NOISY_OWN) {
            total += weight;
            misfit.noise += weight * off * off;
            misfit.height += weight * z * z;
        }
    }
    misfit.noise = sqrt(misfit.noise / total);
    misfit.height = sqrt(misfit.height / total);
    return misfit;
}

static Quadric fit_in_frame(const Samples *samples, const Frame *frame, double noise) {
    Rows rows;
    double solution[2][TERMS] = {{0}}, coefficient[TERMS] = {0};
    fill_rows(samples, frame, noise, &rows);
    solve_rows(&rows, solution);
    for (int step = 0; step < PRIOR_STEPS; step++) {
        const double prior = round_prior(coefficient);
        for (int t = 0; t < TERMS; t++)
            coefficient[t] = solution[0][t] + prior * solution[1][t];
    }
    return leave_frame(coefficient, frame);
}

/* Turns the ruling into the surface, and there to the principal direction of least curvature. */
static void correct_ruling(const Quadric *quadric, Frame *frame) {
    Vector n, across, along, bent_across, bent_along;
    quadric_gap(quadric, (Vector){0}, frame->axis[2], n);
    cross(n, frame->ruling, across);
    set_scaled(across, 1 / norm(across), across);
    cross(across, n, along);
    times_a(quadric, across, bent_across);
    times_a(quadric, along, bent_along);
    const double difference = dot(bent_across, across) - dot(bent_along, along);
    const double angle = difference == 0 ? 0 : atan(2 * dot(bent_across, along) / difference) / 2;
    set_scaled(frame->ruling, cos(angle), along);
    add_scaled(frame->ruling, -sin(angle), across);
}

Misfit quadric_fit(const Samples *samples, double noise, Quadric *quadric) {
    Frame frame = make_frame(samples);
    *quadric = fit_in_frame(samples, &frame, noise);
    for (int step = 0; step < RULING_STEPS && norm(frame.ruling) > 0; step++) {
        correct_ruling(quadric, &frame);
        *quadric = fit_in_frame(samples, &frame, noise);
    }
    return measure_misfit(samples, &frame, quadric);
}

/* At the point of the surface above the centroid, A splits into a form T along the surface, whose
 * eigenvalues give the curvatures, a part along the normal, and a mixed part. */
bool quadric_is_round(const Quadric *quadric, int dimension) {
    Vector up, n, mixed, turned;
    set_scaled(up, 1 / norm(quadric->b), quadric->b);
    quadric_gap(quadric, (Vector){0}, up, n);
    times_a(quadric, n, mixed);
    const double normal = dot(mixed, n);
    add_scaled(mixed, -normal, n);
    times_a(quadric, mixed, turned);
    add_scaled(turned, -dot(turned, n), n);
    double trace = -normal, square = -normal * normal - 2 * dot(mixed, mixed);
    for (int i = 0; i < 3; i++) {
        trace += quadric->a[i][i];
        square += dot(quadric->a[i], quadric->a[i]);
    }
    const double spread = dimension == 2 ? fabs(trace) : sqrt(fmax(2 * square - trace * trace, 0));
    const double k = (trace + copysign(spread, trace)) / 2, lesser = fabs(trace - k);
    return fmin(lesser, spread) < EQUAL_CURVATURE * fabs(k) &&
           norm(turned) < EQUAL_SECTION * k * k &&
           fabs(normal * k + dot(mixed, mixed) - k * k) < EQUAL_SECTION * k * k;
}

Quadric quadric_moved(const Quadric *quadric, const Vector origin) {
    Quadric moved = *quadric;
    Vector ax;
    times_a(quadric, origin, ax);
    moved.c += dot(ax, origin) + dot(quadric->b, origin);
    add_scaled(moved.b, 2, ax);
    return moved;
}

void quadric_add(Quadric *sum, const Quadric *quadric) {
    const double scale = 1 / norm(quadric->b);
    for (int i = 0; i < 3; i++)
        add_scaled(sum->a[i], scale, quadric->a[i]);
    add_scaled(sum->b, scale, quadric->b);
    sum->c += scale * quadric->c;
}

double quadric_distance(const Quadric *quadric, const Vector x) {
    const Quadric moved = quadric_moved(quadric, x);
    return moved.c / norm(moved.b);
}

double quadric_gap(const Quadric *quadric, const Vector x, const Vector n, Vector normal) {
    const Quadric moved = quadric_moved(quadric, x);
    Vector an;
    times_a(quadric, n, an);
    const double a = dot(an, n), b = dot(moved.b, n), discriminant = b * b - 4 * a * moved.c;
    const double gap = discriminant > 0 ? -2 * moved.c / (b + copysign(sqrt(discriminant), b))
                       : a != 0         ? -b / (2 * a)
                                        : 0;
    set_scaled(normal, 1, moved.b);
    add_scaled(normal, 2 * gap, an);
    set_scaled(normal, 1 / norm(normal), normal);
    return gap;
}
