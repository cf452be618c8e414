#include "mesh/walls_dual.h"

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
