/* Solves -laplace(phi) = 1 by the symmetric interior penalty method. For each polynomial v of a
 * face, with m the normal of an edge in the face, [ ] a jump and { } a mean across the edge:
 *
 *     (grad phi, grad v) - <{dphi/dm}, v> + <[phi], penalty v - {dv/dm}> = (1, v).
 *
 * On a wall [phi] is the value at the true rim, where the face's polynomial is simply evaluated. So
 * a round pipe gets its parabola exactly. On a symmetry plane there is no jump and no slope. */
#include "problem/profile.h"

#include <stdlib.h>

#include "linear/direct.h"
#include "mesh/basis.h"
#include "mesh/rules/gauss.h"

/* Floors the distance from a centroid to an edge, as a share of the mean, for concave faces. */
static const double LEAST_DEPTH = 0.1;
/* Of the angle between a wall's normal and the section. Past 75 degrees the section grazes the
 * wall, and has no clear rim. */
static const double LEAST_CROSSING = 0.26;
/* A polynomial of degree q grows as r^q at r depths from its face. On the way to the rim of a thin
 * face, the degrees that would grow more than this are held at their value on the edge. */
static const double MOST_GROWTH = 1e3;
enum { PARABOLA = 2 };

typedef struct {
    int facet;
    double area;
    Basis basis;
    double *derivative; /* by the basis's own variables */
} Tile;

typedef struct {
    const Shell *shell;
    const FlowData *data;
    const int *patch;
    Pool pool;
    int dimension, modes, lower; /* `lower` counts the modes of a derivative */
    int tiles, *tile_of_facet;
    Tile *tile;
    Matrix matrix;
} Problem;

/* An edge, as one of its faces sees it. */
typedef struct {
    const Tile *tile;
    const double *start;
    Vector chord, outward;
    double length, depth;
} Edge;

/* Each mode at a point, and its slope in some direction. */
typedef struct {
    double value[MOST_MODES], slope[MOST_MODES];
} Trace;

static int tile_across(const Problem *problem, int slot) {
    const int own = problem->shell->facet_of_slot[slot], other = shell_across(problem->shell, slot);
    return other >= 0 && problem->patch[other] == problem->patch[own]
               ? problem->tile_of_facet[other]
               : -1;
}

static fcfv_status make_tile(Problem *problem, Tile *tile, fcfv_error *error) {
    const Mesh *mesh = problem->shell->mesh;
    const int face = problem->shell->face[tile->facet];
    const int points = mesh_face_rule(mesh, face, 2 * PROFILE_DEGREE, NULL);
    const size_t block = basis_coefficients(problem->modes);
    double *room = NEW(&problem->pool, double, block * mesh->dimension);
    RulePoint *point = NEW(&problem->pool, RulePoint, points);
    TRY(pool_check(&problem->pool, error));
    mesh_face_rule(mesh, face, 2 * PROFILE_DEGREE, point);
    tile->area = mesh->face_area[face];
    tile->basis = basis_of_face(mesh, face, PROFILE_DEGREE, point, points, room);
    tile->derivative = room + block;
    const Basis own_variables = {tile->basis.variables, PROFILE_DEGREE, problem->modes,
                                 .axis = {{1, 0, 0}, {0, 1, 0}}, room};
    basis_differentiate(&own_variables, 1, tile->derivative);
    pool_release(&problem->pool, point);
    return FCFV_OK;
}

/* The part of each mode's derivative by a variable that lies along one lower mode. */
static const double *derivative_row(const Problem *problem, const Tile *tile, int variable,
                                    int mode) {
    return tile->derivative +
           (ptrdiff_t)(variable * problem->lower + mode) * padded(problem->modes);
}

static Trace trace_at(const Problem *problem, const Tile *tile, const Vector x,
                      const Vector direction) {
    Trace trace = {0};
    RulePoint point = {0};
    subtract(x, shell_centre(problem->shell, tile->facet), point.x);
    basis_evaluate(&tile->basis, &point, 1, (Vector){0}, trace.value);
    for (int v = 0; v < tile->basis.variables; v++)
        for (int l = 0; l < problem->lower; l++) {
            const double factor = dot(tile->basis.axis[v], direction) * trace.value[l];
            for (int j = 0; j < problem->modes; j++)
                trace.slope[j] += factor * derivative_row(problem, tile, v, l)[j];
        }
    return trace;
}

static Edge edge_of(const Problem *problem, int slot) {
    const Shell *shell = problem->shell;
    const int facet = shell->facet_of_slot[slot];
    Edge edge = {&problem->tile[problem->tile_of_facet[facet]], shell_point(shell, slot),
                 .length = 1};
    Vector reach;
    subtract(edge.start, shell_centre(shell, facet), reach);
    if (problem->dimension == 2) {
        edge.depth = norm(reach);
        set_scaled(edge.outward, 1 / edge.depth, reach);
        return edge;
    }
    double perimeter = 0;
    for (int s = shell->start[facet]; s < shell->start[facet + 1]; s++)
        perimeter += distance(shell_point(shell, s), shell_point(shell, shell_next(shell, s)));
    subtract(shell_point(shell, shell_next(shell, slot)), edge.start, edge.chord);
    cross(edge.chord, shell_normal(shell, facet), edge.outward);
    edge.length = norm(edge.outward);
    if (edge.length > 0)
        set_scaled(edge.outward, 1 / edge.length, edge.outward);
    edge.depth = fmax(dot(reach, edge.outward), LEAST_DEPTH * 2 * edge.tile->area / perimeter);
    return edge;
}

/* Twice the constant of the inverse trace inequality on the triangle from the centroid. */
static double penalty(double depth) {
    return 2 * PROFILE_DEGREE * (PROFILE_DEGREE + 1) / depth;
}

static double *block_of(const Problem *problem, const Tile *row, const Tile *column) {
    return matrix_block(&problem->matrix, (int)(row - problem->tile),
                        (int)(column - problem->tile));
}

static void add_product(int modes, double factor, const double *test, const double *trial,
                        double *block) {
    for (int j = 0; j < modes; j++)
        for (int i = 0; i < modes; i++)
            block[j * modes + i] += factor * test[i] * trial[j];
}

static void add_stiffness(const Problem *problem, const Tile *tile) {
    const Basis *basis = &tile->basis;
    for (int v = 0; v < basis->variables; v++)
        for (int w = 0; w < basis->variables; w++)
            for (int l = 0; l < problem->lower; l++)
                add_product(problem->modes, tile->area * dot(basis->axis[v], basis->axis[w]),
                            derivative_row(problem, tile, v, l),
                            derivative_row(problem, tile, w, l), block_of(problem, tile, tile));
}

/* The terms of one point of an inner edge, in the equations of the first of its faces. */
static void add_seam(const Problem *problem, const Edge edge[2], const Vector x, double weight) {
    const double factor = penalty(fmin(edge[0].depth, edge[1].depth));
    const Trace own = trace_at(problem, edge[0].tile, x, edge[0].outward);
    for (int side = 0; side < 2; side++) {
        const Trace trial = side ? trace_at(problem, edge[1].tile, x, edge[1].outward) : own;
        const double share = side ? -weight : weight;
        double *block = block_of(problem, edge[0].tile, edge[side].tile);
        add_product(problem->modes, -share / 2, own.value, trial.slope, block);
        add_product(problem->modes, -share / 2, own.slope, trial.value, block);
        add_product(problem->modes, share * factor, own.value, trial.value, block);
    }
}

/* The modes at the true rim beyond the point x, with their slopes along the wall's true normal. */
static Trace trace_on_rim(const Problem *problem, const Edge *edge, int wall, const Vector x,
                          const Trace *on_edge) {
    const Mesh *mesh = problem->shell->mesh;
    if (problem->dimension == 2 || !is_curved(problem->data, wall) ||
        dot(mesh->face_normal[wall], edge->outward) < LEAST_CROSSING)
        return *on_edge;
    Vector rim, normal;
    subtract(x, mesh->face_centre[wall], rim);
    const double gap = wall_gap(problem->data->walls, wall, rim, edge->outward, normal);
    set_scaled(rim, 1, x);
    add_scaled(rim, gap, edge->outward);
    Trace trace = trace_at(problem, edge->tile, rim, normal);
    const Trace unmoved = trace_at(problem, edge->tile, x, normal);
    int degree = PROFILE_DEGREE;
    while (degree > PARABOLA && pow(fabs(gap) / edge->depth, degree) > MOST_GROWTH)
        degree--;
    for (int j = count_modes(2, degree); j < problem->modes; j++) {
        trace.value[j] = unmoved.value[j];
        trace.slope[j] = unmoved.slope[j];
    }
    return trace;
}

/* The terms of one point of an edge where the section meets the face `wall`. */
static void add_rim(const Problem *problem, const Edge *edge, int wall, const Vector x,
                    double weight) {
    const Trace own = trace_at(problem, edge->tile, x, edge->outward);
    const Trace rim = trace_on_rim(problem, edge, wall, x, &own);
    double *block = block_of(problem, edge->tile, edge->tile);
    add_product(problem->modes, -weight, own.value, own.slope, block);
    if (problem->data->kind[wall] == FACE_SYMMETRY || problem->data->kind[wall] == FACE_INTERIOR) {
        add_product(problem->modes, weight, own.value, rim.slope, block);
        return;
    }
    add_product(problem->modes, -weight, own.slope, rim.value, block);
    add_product(problem->modes, weight * penalty(edge->depth), own.value, rim.value, block);
}

static void add_edge(const Problem *problem, int slot) {
    const Shell *shell = problem->shell;
    if (shell->twin[slot] < 0)
        return;
    const bool inner = tile_across(problem, slot) >= 0;
    const Edge edge[2] = {edge_of(problem, slot),
                          edge_of(problem, inner ? shell->twin[slot] : slot)};
    const int points = problem->dimension == 2 ? 1 : gauss_points(2 * PROFILE_DEGREE);
    const GaussPoint *rule = gauss_legendre(points);
    for (int q = 0; q < points; q++) {
        Vector x;
        set_scaled(x, 1, edge[0].start);
        add_scaled(x, rule[q].t, edge[0].chord);
        const double weight = rule[q].weight * edge[0].length * mesh_sweep(shell->mesh, x);
        if (inner)
            add_seam(problem, edge, x, weight);
        else
            add_rim(problem, edge, shell->face[shell_across(shell, slot)], x, weight);
    }
}

static int compare_ints(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

/* Lists a tile and its neighbours, ascending and once each. Returns how many they are. */
static int list_neighbours(const Problem *problem, int tile, int *list) {
    const int *start = problem->shell->start + problem->tile[tile].facet;
    int count = 0, kept = 1;
    list[count++] = tile;
    for (int slot = start[0]; slot < start[1]; slot++)
        if (tile_across(problem, slot) >= 0)
            list[count++] = tile_across(problem, slot);
    qsort(list, (size_t)count, sizeof(int), compare_ints);
    for (int i = 1; i < count; i++)
        if (list[i] != list[kept - 1])
            list[kept++] = list[i];
    return kept;
}

static fcfv_status assemble(Problem *problem, fcfv_error *error) {
    const Shell *shell = problem->shell;
    Pool *pool = &problem->pool;
    Matrix *matrix = &problem->matrix;
    *matrix = (Matrix){.nodes = problem->tiles,
                       .first = NEW(pool, int, problem->tiles + 1),
                       .start = NEW(pool, int64_t, problem->tiles + 1),
                       .column = NEW(pool, int, problem->tiles + shell->start[shell->facets])};
    TRY(pool_check(pool, error));
    for (int t = 0; t < problem->tiles; t++) {
        TRY(make_tile(problem, &problem->tile[t], error));
        matrix->first[t + 1] = (t + 1) * problem->modes;
        matrix->start[t + 1] =
            matrix->start[t] + list_neighbours(problem, t, matrix->column + matrix->start[t]);
    }
    TRY(matrix_allocate_values(matrix, pool, error));
    for (const Tile *tile = problem->tile; tile < problem->tile + problem->tiles; tile++) {
        add_stiffness(problem, tile);
        for (int slot = shell->start[tile->facet]; slot < shell->start[tile->facet + 1]; slot++)
            add_edge(problem, slot);
    }
    return FCFV_OK;
}

static fcfv_status solve(Problem *problem, Profile *profile, fcfv_error *error) {
    const Shell *shell = problem->shell;
    problem->tile_of_facet = NEW(&problem->pool, int, shell->facets);
    problem->tile = NEW(&problem->pool, Tile, problem->tiles);
    double *phi = NEW(&problem->pool, double, (size_t)problem->tiles * problem->modes);
    TRY(pool_check(&problem->pool, error));
    for (int facet = 0, t = 0; facet < shell->facets; facet++)
        if (problem->patch[facet] >= 0) {
            phi[(ptrdiff_t)t * problem->modes] = shell->mesh->face_area[shell->face[facet]];
            problem->tile[t].facet = facet;
            problem->tile_of_facet[facet] = t++;
        }
    TRY(assemble(problem, error));
    TRY(direct_solve(&problem->matrix, phi, error));
    for (int t = 0; t < problem->tiles; t++)
        memcpy(profile[problem->tile[t].facet], phi + (ptrdiff_t)t * problem->modes,
               (size_t)problem->modes * sizeof(double));
    return FCFV_OK;
}

fcfv_status find_profiles(const Shell *shell, const FlowData *data, const int *patch,
                          Profile *profile, fcfv_error *error) {
    const int dimension = shell->mesh->dimension;
    Problem problem = {shell,
                       data,
                       patch,
                       .dimension = dimension,
                       .modes = count_modes(dimension - 1, PROFILE_DEGREE),
                       .lower = count_modes(dimension - 1, PROFILE_DEGREE - 1)};
    for (int facet = 0; facet < shell->facets; facet++)
        problem.tiles += patch[facet] >= 0;
    const fcfv_status status = problem.tiles > 0 ? solve(&problem, profile, error) : FCFV_OK;
    pool_free(&problem.pool);
    return status;
}
