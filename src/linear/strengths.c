/* Each stall moves Schwarz one row down: more overlap, and a longer cycle of GMRES. */
#include "linear/strengths.h"

static const Strength FOR_VALUES[STRENGTHS] = {
    {{.part_elements = 120, .overlap = 0, .precision = LU_SINGLE}, .restart = 30},
    {{.part_elements = 120, .overlap = 1, .precision = LU_SINGLE}, .restart = 60},
    {{.part_elements = 1000, .overlap = 2, .precision = LU_DOUBLE}, .restart = 100},
};

/* An element has from 7 to hundreds of modes, so parts are sized by their unknowns. The lower modes
 * always overlap: the coarse vectors jump between parts, which only a layer of elements can mend.
 */
static const struct {
    int unknowns, overlap, top_unknowns, top_overlap, restart;
    LuPrecision precision;
} FOR_MODES[STRENGTHS] = {
    {2000, 1, 800, 0, 30, LU_SINGLE},
    {4000, 2, 2000, 1, 60, LU_SINGLE},
    {16000, 3, 8000, 2, 100, LU_DOUBLE},
};

/* In 2D a layer adds little to a part, and it takes two to get past a pair of flat triangles. */
enum { EXTRA_LAYERS_2D = 1 };

static int elements_holding(const Matrix *matrix, int unknowns, int all_unknowns) {
    return (int)ceil((double)matrix->elements * unknowns / all_unknowns);
}

Strength schwarz_strength(const Matrix *matrix, const LinearHints *hints, int strength) {
    if (!hints->degree_of)
        return FOR_VALUES[strength];
    const int all = matrix_unknowns(matrix), lower = count_lower_modes(matrix, hints);
    const int extra = hints->dimension == 2 ? EXTRA_LAYERS_2D : 0;
    SchwarzShape shape = {.part_elements =
                              elements_holding(matrix, FOR_MODES[strength].unknowns, lower),
                          .overlap = FOR_MODES[strength].overlap + extra,
                          .precision = FOR_MODES[strength].precision};
    if (lower < all) {
        shape.top_elements = elements_holding(matrix, FOR_MODES[strength].top_unknowns, all);
        shape.top_overlap = FOR_MODES[strength].top_overlap + 2 * extra;
    }
    /* Subdomains that are solved for their unknowns leave more round-off than corrections do. */
    return (Strength){shape, FOR_MODES[strength].restart, .flexible = true};
}
