#include "mesh/walls_dual.h"

#include "mesh/sides.h"

/* Six corners of six digits each, as a share of the largest coordinate. */
static const double SIX_DIGITS = 3e-5;
/* Some corners may have been moved or merged since. Regular hexagons pass the test wherever their
 * corners lie, so nearly all must pass. */
static const double NEARLY_ALL = 0.95;

bool dual_is_whole(const Shell *shell, int facet) {
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++)
        if (!shell_is_inner_triple(shell, slot))
            return false;
    return true;
}

/* The centroids of six triangles around a point cancel when summed with alternating signs, since
 * each corner of a triangle is counted as often with one sign as with the other. */
static bool has_centroids(const Shell *shell, int facet) {
    Vector sum = {0};
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++)
        add_scaled(sum, slot % 2 ? 1 : -1, shell_point(shell, slot));
    for (int i = 0; i < 3; i++)
        if (fabs(sum[i]) >
            SIX_DIGITS * (fabs(shell_centre(shell, facet)[i]) + sqrt(shell_area(shell, facet))))
            return false;
    return true;
}

bool dual_recognise(const Shell *shell, const int *facet, int count) {
    int hexagons = 0, passed = 0;
    for (int i = 0; i < count; i++)
        if (shell_corners(shell, facet[i]) == 6 && dual_is_whole(shell, facet[i])) {
            hexagons++;
            passed += has_centroids(shell, facet[i]);
        }
    return passed > NEARLY_ALL * hexagons;
}

/* A centroid is as far from its triangle's corners as a dual facet's middle is from its own, so
 * they lie equally deep below the surfaces through those corners. */
void dual_lift(const Shell *shell, const Stencil *stencil, Quadric *quadric) {
    double height = 0;
    int whole = 0;
    for (int f = 0; f < stencil->facets; f++)
        if (dual_is_whole(shell, stencil->facet[f])) {
            Vector x;
            subtract(shell_centre(shell, stencil->facet[f]), shell_centre(shell, stencil->facet[0]),
                     x);
            height += quadric_distance(quadric, x);
            whole++;
        }
    if (whole > 0)
        quadric->c += height / whole * norm(quadric->b);
}

/* ---- The primal points ---- */

/* A corner is the mean of the primal points of its three facets: two equations for each point. */
typedef struct {
    int facets, count;
    int (*facet)[3];
} Triangles;

static double sum_of_products(int count, Vector *a, Vector *b) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += dot(a[i], b[i]);
    return sum;
}

/* y = A^T A x, where A sums over each triangle. */
static void multiply(const Triangles *triangles, Vector *x, Vector *y) {
    memset(y, 0, (size_t)triangles->facets * sizeof *y);
    for (int t = 0; t < triangles->count; t++)
        for (int k = 0; k < 9; k++)
            add_scaled(y[triangles->facet[t][k / 3]], 1, x[triangles->facet[t][k % 3]]);
}

/* Conjugate gradients from zero, which leave a point at its centroid where they have a choice. */
static void solve(const Triangles *triangles, Vector *residual, Vector *step, Vector *image,
                  Vector *x) {
    enum { MOST_STEPS = 1000 };
    static const double REDUCTION = 1e-14; /* of the square: as far as six digits go */
    const int n = triangles->facets;
    double square = sum_of_products(n, residual, residual);
    const double enough = REDUCTION * square;
    memcpy(step, residual, (size_t)n * sizeof *step);
    for (int k = 0; k < MOST_STEPS && square > enough; k++) {
        multiply(triangles, step, image);
        const double last = square, length = square / sum_of_products(n, step, image);
        for (int i = 0; i < n; i++) {
            add_scaled(x[i], length, step[i]);
            add_scaled(residual[i], -length, image[i]);
        }
        square = sum_of_products(n, residual, residual);
        for (int i = 0; i < n; i++) {
            set_scaled(step[i], square / last, step[i]);
            add_scaled(step[i], 1, residual[i]);
        }
    }
}

/* Adds the triangle of a corner, if this slot is the first there and its facets are whole. */
static void add_triangle(const Shell *shell, int slot, Triangles *triangles, Vector *right) {
    if (!shell_is_inner_triple(shell, slot) ||
        shell_touching(shell, slot, 0) != shell->facet_of_slot[slot])
        return;
    int *facet = triangles->facet[triangles->count];
    Vector sum = {0};
    for (int i = 0; i < 3; i++) {
        facet[i] = shell_touching(shell, slot, i);
        if (!dual_is_whole(shell, facet[i]))
            return;
        add_scaled(sum, 1, shell_point(shell, slot));
        add_scaled(sum, -1, shell_centre(shell, facet[i]));
    }
    for (int i = 0; i < 3; i++)
        add_scaled(right[facet[i]], 1, sum);
    triangles->count++;
}

fcfv_status dual_recover(const Shell *shell, Pool *pool, Primal *primal, fcfv_error *error) {
    const int n = shell->facets, slots = shell->start[n];
    Triangles triangles = {n, .facet = pool_allocate(pool, (size_t)slots, sizeof *triangles.facet)};
    *primal = (Primal){NEW(pool, bool, n), NEW(pool, Vector, n)};
    Vector *right = NEW(pool, Vector, n), *step = NEW(pool, Vector, n),
           *image = NEW(pool, Vector, n);
    TRY(pool_check(pool, error));
    for (int slot = 0; slot < slots; slot++)
        add_triangle(shell, slot, &triangles, right);
    for (int k = 0; k < 3 * triangles.count; k++)
        primal->known[triangles.facet[k / 3][k % 3]] = true;
    solve(&triangles, right, step, image, primal->offset);
    return FCFV_OK;
}

void dual_sample(const Shell *shell, const Primal *primal, int facet, Samples *samples) {
    enum { TWO_RINGS = 19 };
    int list[TWO_RINGS] = {facet}, count = 1;
    for (int done = 0; done < count; done++) {
        for (int slot = shell->start[list[done]]; slot < shell->start[list[done] + 1]; slot++) {
            const int other = shell_across(shell, slot);
            if (other >= 0 && primal->known[other] && count < TWO_RINGS &&
                position_of(list, count, other) < 0)
                list[count++] = other;
        }
        if (done == 0)
            samples->own = count;
        subtract(shell_centre(shell, list[done]), shell_centre(shell, facet), samples->x[done]);
        add_scaled(samples->x[done], 1, primal->offset[list[done]]);
    }
    samples->dimension = 3;
    samples->count = count;
    set_scaled(samples->normal, 1, shell_normal(shell, facet));
    set_scaled(samples->ruling, 0, samples->normal);
}
