/* Gives each facet its surface. A fit across a kink would round it, and on a coarse mesh a kink may
 * be far shallower than the turn from facet to facet. So the parts of a wall are found from the
 * surest to the least sure, and each keeps out of the fits of those that follow:
 *
 *   1. flat walls;
 *   2. round parts, which start where a fit is exact and spread to each facet that lies on it;
 *   3. the same from narrow stencils, for parts that are only a few facets wide;
 *   4. the rest, where a facet beside a kink takes the much better fit of a neighbour.
 *
 * Each pass reads only what earlier passes wrote, so the order of the facets does not matter. */
#include "mesh/walls_patch.h"

#include "mesh/walls_dual.h"

/* Shares of a surface's sag: a point is on it within the first, and clearly off it beyond the
 * second. */
static const double ON_SURFACE = 0.005, OFF_SURFACE = 0.1;
/* A gap below this share of the face's size is round-off. */
static const double NEGLIGIBLE = 1e-10;
/* A fit that leaves more than this share of the points' heights has found noise, not a curve. */
static const double MOST_NOISE = 0.5;
/* On a smooth curve, the true normal at a corner lies between those of the facets there. This much
 * more is allowed for the sake of inflections. */
static const double MOST_LEAN = 1.5;
/* A flat facet between two equal ones is on a circle with them, so a narrow stencil shows a round
 * part only if its areas are alike. */
static const double ALIKE = 2;
static const double MUCH_BETTER = 10;
/* A stencil reaches two or three facets, so a part spreads that far from its last exact fit. */
enum { WAVES = 4, FITTED_WAVES = 2, THREADED_FACETS = 256 };
/* Two more than a quadric has coefficients. */
enum { FEWEST_POINTS = 11 };

/* What a pass decides for a facet. */
typedef struct {
    PatchKind kind;
    Quadric quadric;
    Misfit misfit;
} Guess;

typedef struct {
    const Shell *shell;
    Guess *guess, *next;
    int open, *open_facet; /* those that are neither flat nor round yet */
    Primal primal;         /* of a dual mesh */
} Search;

/* The quadric of `other`, measured from the centroid of `facet`. */
static Quadric quadric_of(const Search *search, int other, int facet) {
    Vector origin;
    subtract(shell_centre(search->shell, facet), shell_centre(search->shell, other), origin);
    return quadric_moved(&search->guess[other].quadric, origin);
}

static double distance_of_corners(const Search *search, int facet, int other) {
    const Shell *shell = search->shell;
    double worst = 0;
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++) {
        Vector x;
        subtract(shell_point(shell, slot), shell_centre(shell, other), x);
        worst = fmax(worst, fabs(quadric_distance(&search->guess[other].quadric, x)));
    }
    return worst;
}

static bool may_share_surface(const void *context, int facet, int other) {
    const Search *search = context;
    const Guess *guess = &search->guess[other];
    if (guess->kind == PATCH_ROUND)
        return distance_of_corners(search, facet, other) < OFF_SURFACE * guess->misfit.sag;
    return guess->kind == PATCH_OPEN || guess->kind == PATCH_FITTED;
}

/* The surface must stay near the facet, and lean from it by less than the feature angle. A fit that
 * is not exact must also lean little more than the facets around it do. */
static bool is_tame(const Shell *shell, int facet, const Guess *guess) {
    const double *normal = shell_normal(shell, facet);
    double size = 0, turn = 0, lean = 0, highest = 0;
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++) {
        Vector x, true_normal;
        subtract(shell_point(shell, slot), shell_centre(shell, facet), x);
        const double gap = quadric_gap(&guess->quadric, x, normal, true_normal);
        if (!(dot(true_normal, normal) > shell->cosine))
            return false;
        size = fmax(size, norm(x));
        highest = fmax(highest, fabs(gap));
        lean = fmax(lean, distance(true_normal, normal));
        turn = fmax(turn, shell_turn_at(shell, slot));
    }
    Vector true_normal;
    highest = fmax(highest, fabs(quadric_gap(&guess->quadric, (Vector){0}, normal, true_normal)));
    return guess->misfit.sag > NEGLIGIBLE * size && dot(true_normal, normal) > shell->cosine &&
           (guess->kind == PATCH_ROUND || (lean <= MOST_LEAN * turn && highest <= size * turn));
}

static Guess fit_exactly(const Search *search, const Stencil *stencil) {
    Guess guess = {.kind = PATCH_OPEN, .misfit.worst = INFINITY};
    if (stencil->directions < DIRECTIONS_OF_CIRCLE)
        return guess;
    guess.misfit = quadric_fit(&stencil->samples, 0, &guess.quadric);
    if (guess.misfit.worst < ON_SURFACE * guess.misfit.sag &&
        quadric_is_round(&guess.quadric, stencil->samples.dimension)) {
        guess.kind = PATCH_ROUND;
        if (!is_tame(search->shell, stencil->facet[0], &guess))
            guess.kind = PATCH_OPEN;
    }
    return guess;
}

static Guess seed_widely(const Search *search, int facet) {
    Stencil stencil;
    stencil_gather(search->shell, facet, STENCIL_WIDE, may_share_surface, search, &stencil);
    return fit_exactly(search, &stencil);
}

static Guess seed_narrowly(const Search *search, int facet) {
    const Shell *shell = search->shell;
    Stencil stencil;
    stencil_gather(shell, facet, STENCIL_NARROW, may_share_surface, search, &stencil);
    bool telling =
        stencil.samples.count >= FEWEST_POINTS || stencil.directions < DIRECTIONS_OF_CONIC;
    for (int f = 1; f < stencil.facets && stencil.directions < DIRECTIONS_OF_CONIC; f++) {
        const double ratio = shell_area(shell, stencil.facet[f]) / shell_area(shell, facet);
        telling &= ratio < ALIKE && ratio > 1 / ALIKE;
    }
    return telling ? fit_exactly(search, &stencil) : search->guess[facet];
}

static Guess judge_fit(const Search *search, int facet, Guess guess) {
    if (guess.misfit.noise < MOST_NOISE * guess.misfit.height &&
        is_tame(search->shell, facet, &guess))
        guess.kind = PATCH_FITTED;
    return guess;
}

static Guess fit_closely(const Search *search, int facet) {
    Stencil stencil;
    stencil_gather(search->shell, facet, STENCIL_WIDE, may_share_surface, search, &stencil);
    Guess guess = fit_exactly(search, &stencil);
    if (guess.kind == PATCH_ROUND || stencil.directions < DIRECTIONS_OF_CONIC)
        return guess;
    if (guess.misfit.worst > ON_SURFACE * guess.misfit.sag)
        guess.misfit = quadric_fit(&stencil.samples, guess.misfit.noise, &guess.quadric);
    return judge_fit(search, facet, guess);
}

/* The recovered points are trusted only where they lie on one quadric. */
static Guess fit_primal(const Search *search, int facet) {
    Guess guess = {.kind = PATCH_OPEN};
    if (!search->primal.known[facet])
        return guess;
    Samples samples;
    dual_sample(search->shell, &search->primal, facet, &samples);
    if (samples.count < FEWEST_POINTS)
        return guess;
    guess.misfit = quadric_fit(&samples, 0, &guess.quadric);
    return guess.misfit.worst < ON_SURFACE * guess.misfit.sag ? judge_fit(search, facet, guess)
                                                              : guess;
}

static Guess fit_dual(const Search *search, int facet) {
    Guess guess = fit_primal(search, facet);
    if (guess.kind != PATCH_OPEN || !dual_is_whole(search->shell, facet))
        return guess;
    Stencil stencil;
    stencil_gather(search->shell, facet, STENCIL_DUAL, may_share_surface, search, &stencil);
    if (stencil.samples.count < FEWEST_POINTS)
        return guess;
    guess.misfit = quadric_fit(&stencil.samples, 0, &guess.quadric);
    guess.misfit = quadric_fit(&stencil.samples, guess.misfit.noise, &guess.quadric);
    dual_lift(search->shell, &stencil, &guess.quadric);
    return judge_fit(search, facet, guess);
}

/* A dual facet without a fit of its own takes the mean of those that touch it. */
static Guess spread_dual(const Search *search, int facet) {
    const Shell *shell = search->shell;
    if (search->guess[facet].kind == PATCH_FITTED)
        return search->guess[facet];
    Guess mean = {.kind = PATCH_FITTED};
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++)
        for (int i = 0; i < shell_valence(shell, slot); i++) {
            const int other = shell_touching(shell, slot, i);
            if (search->guess[other].kind != PATCH_FITTED || !shell_is_smooth(shell, facet, other))
                continue;
            const Quadric quadric = quadric_of(search, other, facet);
            quadric_add(&mean.quadric, &quadric);
            mean.misfit.sag = fmax(mean.misfit.sag, search->guess[other].misfit.sag);
        }
    return mean.misfit.sag > 0 && is_tame(shell, facet, &mean) ? mean : search->guess[facet];
}

/* Takes the surface of a touching facet of that kind, if this one lies on it. */
static Guess take_surface(const Search *search, int facet, PatchKind kind) {
    const Shell *shell = search->shell;
    Guess best = search->guess[facet];
    double least = kind == PATCH_ROUND ? INFINITY : best.misfit.worst / MUCH_BETTER;
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++)
        for (int i = 0; i < shell_valence(shell, slot); i++) {
            const int other = shell_touching(shell, slot, i);
            const Misfit *misfit = &search->guess[other].misfit;
            if (search->guess[other].kind != kind || misfit->worst >= least ||
                !shell_is_smooth(shell, facet, other))
                continue;
            const double off = fmax(misfit->worst, distance_of_corners(search, facet, other));
            Guess taken = {kind, quadric_of(search, other, facet), *misfit};
            taken.misfit.worst = off;
            const double allowed = (kind == PATCH_ROUND ? ON_SURFACE : OFF_SURFACE) * misfit->sag;
            if (off < least && off < allowed && is_tame(shell, facet, &taken)) {
                best = taken;
                least = off;
            }
        }
    return best;
}

static Guess spread_round(const Search *search, int facet) {
    return take_surface(search, facet, PATCH_ROUND);
}

static Guess spread_fitted(const Search *search, int facet) {
    return take_surface(search, facet, PATCH_FITTED);
}

/* Returns whether it found round facets. */
static bool run_pass(Search *search, Guess (*decide)(const Search *, int)) {
    const int open = search->open;
#pragma omp parallel for schedule(dynamic, 64) if (open > THREADED_FACETS)
    for (int i = 0; i < open; i++)
        search->next[i] = decide(search, search->open_facet[i]);
    search->open = 0;
    for (int i = 0; i < open; i++) {
        search->guess[search->open_facet[i]] = search->next[i];
        if (search->next[i].kind != PATCH_ROUND)
            search->open_facet[search->open++] = search->open_facet[i];
    }
    return search->open < open;
}

static void find_round_parts(Search *search, Guess (*seed)(const Search *, int)) {
    bool found = run_pass(search, seed);
    for (int wave = 0; wave < WAVES && found; wave++)
        found = run_pass(search, spread_round);
}

/* A wall that is round all over passes through its corners, whatever its facets look like. */
static bool is_dual(const Search *search) {
    if (!dual_recognise(search->shell, search->open_facet, search->open))
        return false;
    for (int i = 0; i < search->open; i++)
        if (seed_widely(search, search->open_facet[i]).kind != PATCH_ROUND)
            return true;
    return false;
}

static fcfv_status run_dual_passes(Search *search, Pool *scratch, fcfv_error *error) {
    TRY(dual_recover(search->shell, scratch, &search->primal, error));
    run_pass(search, fit_dual);
    for (int wave = 0; wave < WAVES; wave++)
        run_pass(search, spread_dual);
    return FCFV_OK;
}

static void run_passes(Search *search) {
    find_round_parts(search, seed_widely);
    find_round_parts(search, seed_narrowly);
    find_round_parts(search, fit_closely);
    for (int wave = 0; wave < FITTED_WAVES; wave++)
        run_pass(search, spread_fitted);
}

fcfv_status patches_find(const Shell *shell, Patch *patch, Pool *scratch, fcfv_error *error) {
    bool *plane = NEW(scratch, bool, shell->facets);
    Search search = {.shell = shell,
                     .guess = NEW(scratch, Guess, shell->facets),
                     .next = NEW(scratch, Guess, shell->facets),
                     .open_facet = NEW(scratch, int, shell->facets)};
    TRY(pool_check(scratch, error));
    TRY(shell_find_planes(shell, plane, scratch, error));
    for (int f = 0; f < shell->facets; f++) {
        Element element;
        const ElementKind given =
            shell->label[f] ? element_of_face(shell->mesh, shell->face[f], &element) : ELEMENT_FLAT;
        if (given == ELEMENT_CURVED)
            patch[f] = (Patch){.kind = PATCH_FROM_FILE, .element = element};
        if (given == ELEMENT_ABSENT && !plane[f]) {
            search.guess[f].kind = PATCH_OPEN;
            search.open_facet[search.open++] = f;
        }
    }
    if (is_dual(&search))
        TRY(run_dual_passes(&search, scratch, error));
    else
        run_passes(&search);
    for (int f = 0; f < shell->facets; f++)
        if (search.guess[f].kind != PATCH_FLAT)
            patch[f] = (Patch){.kind = search.guess[f].kind, .quadric = search.guess[f].quadric};
    return FCFV_OK;
}
