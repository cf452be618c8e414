/* With phi the basis of a cell and psi that of a face, the gradient G of degree k is defined by
 *
 *     int G : S = int grad u : S + int_faces (u_f - u).S n = -int u.div S + int_faces u_f.S n
 *
 * for every tensor S of that degree. The bases are orthonormal, so these integrals are its matrix.
 *
 * On a revolved mesh every integral has the weight r, so div S gains S e_r / r. The derivatives
 * about the axis, (w e_r - u_r e_theta) / -r, are simply projected. In tr G the two cancel.
 */
#include "scheme/high_order/space.h"

#include <string.h>

#include "base/memory.h"

/* A polynomial of degree q grows as r^q at r times a cell's depth, and a flat tetrahedron hardly
 * determines its own. Degrees that would grow more than this on the way to the wall are left out of
 * the shift, but never a parabola. */
static const double MOST_GROWTH = 30;
enum { PARABOLA = 2 };
/* The tables of the bases at the points save a third of a residual's work. They are kept if the
 * whole space then takes no more than this share of the memory, which leaves the solver its room.
 */
static const double TABLES_SHARE = 1.0 / 16;

Modes modes_of(const Mesh *mesh, int degree) {
    const int axes = mesh->dimension;
    return (Modes){.d = mesh_components(mesh),
                   .axes = axes,
                   .face = count_modes(axes - 1, degree),
                   .cell = count_modes(axes, degree + 1),
                   .pressure = count_modes(axes, degree),
                   .felt = count_modes(axes, mesh->revolved ? degree + 1 : degree - 1)};
}

/* Hands out parts of one array. Without the array it only counts them. */
typedef struct {
    double *memory;
    size_t used;
    bool tables;
} Arena;

#define TAKE(arena, type, count) ((type *)take(arena, (size_t)(count) * sizeof(type)))

static void *take(Arena *arena, size_t bytes) {
    double *part = arena->memory ? arena->memory + arena->used : NULL;
    arena->used += (size_t)padded((int)(bytes / sizeof(double)));
    return part;
}

static double *take_table(Arena *arena, const Modes *modes, int points) {
    return arena->tables ? TAKE(arena, double, points *padded(modes->cell)) : NULL;
}

static void place_face(const Discretisation *on, int f, Space *space, Arena *arena) {
    const Modes *modes = &space->modes;
    FaceSpace *face = &space->face[f];
    face->point = TAKE(arena, RulePoint, face->points);
    face->basis = TAKE(arena, double, face->points *padded(modes->face));
    face->flux = TAKE(arena, Padded, modes->face);
    face->passing = TAKE(arena, Padded, modes->face);
    if (!is_curved(on->data, f))
        return;
    face->wall = TAKE(arena, RulePoint, face->points);
    face->shift = TAKE(arena, double, modes->face *padded(modes->cell));
}

/* A cell's parts lie together, with those of the faces that it is the first to need. */
static void place_all(const Discretisation *on, Space *space, Arena *arena) {
    const Mesh *mesh = on->mesh;
    const Modes *modes = &space->modes;
    const int rows = modes->d * modes->pressure;
    for (int c = 0; c < mesh->cells; c++) {
        CellSpace *cell = &space->cell[c];
        const int faces = mesh->cell_start[c + 1] - mesh->cell_start[c];
        cell->point = TAKE(arena, RulePoint, cell->points);
        cell->basis.coefficient = TAKE(arena, double, basis_coefficients(modes->cell));
        cell->derivative = TAKE(arena, double, rows *padded(modes->cell));
        cell->gradient = TAKE(arena, double, rows *padded(gradient_columns(modes, faces)));
        cell->table = take_table(arena, modes, cell->points);
        if (on->data->materials.law)
            cell->steering = TAKE(arena, Steering, cell->points);
        if (on->data->materials.law && porous_of(&on->data->materials, c))
            cell->pore_steering = TAKE(arena, Steering, cell->points);
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
            space->side[k].table = take_table(arena, modes, space->face[mesh->cell_face[k]].points);
            space->side[k].trace = TAKE(arena, double, modes->face *padded(modes->cell));
            if (on->data->materials.law)
                space->side[k].jump = TAKE(arena, Padded, modes->face);
            if (mesh->face_cell[mesh->cell_face[k]][0] == c)
                place_face(on, mesh->cell_face[k], space, arena);
        }
    }
}

static double count_bytes(const Discretisation *on, Space *space, bool tables) {
    Arena arena = {.tables = tables};
    place_all(on, space, &arena);
    return (double)arena.used * sizeof(double);
}

static void fill_table(const Basis *basis, const RulePoint *point, int points, double *table) {
    for (int first = 0; table && first < points; first += BASIS_POINTS)
        basis_evaluate(basis, point + first, MIN(BASIS_POINTS, points - first), (Vector){0},
                       table + first * padded(basis->modes));
}

/* Makes the weights dimensionless, and returns their sum. */
static double scale_weights(RulePoint *point, int points, double unit) {
    double sum = 0;
    for (int q = 0; q < points; q++)
        sum += point[q].weight /= unit;
    return sum;
}

/* Fluid slides along a slip wall in the gap too, and crosses the facets on its way in and out. */
static void find_passing(const Discretisation *on, int f, const Basis *basis, FaceSpace *face) {
    const FlowData *data = on->data;
    if (data->kind[f] == FACE_SYMMETRY)
        return;
    memcpy(face->passing, face->flux, (size_t)basis->modes * sizeof(Padded));
    const double unit = on->scales.length * on->scales.length;
    if (data->kind[f] == FACE_VELOCITY) {
        add_scaled(face->passing[0], face_datum(data, f)->margin / unit, on->mesh->face_normal[f]);
        return;
    }
    for (int edge = 0; data->walls && edge < mesh_face_size(on->mesh, f); edge++) {
        MarginPoint point[MARGIN_POINTS];
        const int points = wall_margin(data->walls, FACE_SYMMETRY, f, edge, point);
        for (int q = 0; q < points; q++) {
            double psi[MOST_MODES];
            basis_evaluate(basis, &(RulePoint){0}, 1, point[q].x, psi);
            for (int i = 0; i < basis->modes; i++)
                add_scaled(face->passing[i], psi[i] / unit, point[q].area);
        }
    }
}

static int degree_to_follow(const Discretisation *on, int f) {
    const Mesh *mesh = on->mesh;
    const int c = mesh->face_cell[f][0];
    if (mesh->cell_type[c] != FCFV_TETRAHEDRON)
        return on->degree + 1;
    const double *n = mesh->face_normal[f];
    Vector r, normal;
    subtract(mesh->face_centre[f], mesh->cell_centre[c], r);
    const double depths = fabs(wall_gap(on->data->walls, f, (Vector){0}, n, normal) / dot(r, n));
    int degree = on->degree + 1;
    while (degree > PARABOLA && pow(depths, degree) > MOST_GROWTH)
        degree--;
    return degree;
}

static void fill_face(const Discretisation *on, int f, const Modes *modes, FaceSpace *face) {
    if (mesh_on_axis(on->mesh, f))
        return;
    const int stride = padded(modes->face);
    double coefficient[MOST_FACE_MODES * MOST_FACE_MODES];
    mesh_face_rule(on->mesh, f, face_rule_degree(on->degree), face->point);
    face->area = scale_weights(face->point, face->points, pow(on->scales.length, modes->d - 1));
    const Basis basis =
        basis_of_face(on->mesh, f, on->degree, face->point, face->points, coefficient);
    fill_table(&basis, face->point, face->points, face->basis);
    face->flat = mesh_face_is_flat(on->mesh, f);
    const int varying = face->flat ? 1 : modes->face;
    for (int q = 0; q < face->points; q++) {
        const RulePoint *point = &face->point[q];
        for (int i = 0; i < varying; i++)
            add_scaled(face->flux[i], point->weight * face->basis[q * stride + i], point->n);
        if (face->wall)
            face->wall[q] = point_on_wall(on->data, f, point);
    }
    find_passing(on, f, &basis, face);
    if (face->wall)
        face->followed = degree_to_follow(on, f);
}

/* sum[face mode][cell mode] += factor int psi phi, times n[axis] unless the axis is -1. */
static void integrate_on_face(const Modes *modes, const FaceSpace *face, int first, int count,
                              const double *phi, int axis, double factor, double *sum) {
    const int stride = padded(modes->face);
    double weighted[BASIS_POINTS * MOST_FACE_MODES];
    for (int q = 0; q < count; q++) {
        const RulePoint *point = &face->point[first + q];
        const double weight = point->weight * (axis < 0 ? 1 : point->n[axis]);
        for (int i = 0; i < stride; i++)
            weighted[q * stride + i] = weight * face->basis[(first + q) * stride + i];
    }
    product_add(modes->face, modes->cell, count, factor, transposed(weighted, stride), phi,
                padded(modes->cell), sum, padded(modes->cell));
}

/* The trace, the shift, and the face's columns of G, which start at `gradient`. */
static void fill_side(const Mesh *mesh, const Space *space, int c, int k, double *gradient,
                      int columns) {
    const Modes *modes = &space->modes;
    const int f = mesh->cell_face[k], stride = padded(modes->cell);
    const FaceSpace *face = &space->face[f];
    const bool flat = face->flat;
    double phi[BASIS_POINTS * MOST_MODES], moment[3][MOST_FACE_MODES * MOST_MODES];
    double *trace = space->side[k].trace;
    if (!flat)
        memset(moment, 0, sizeof moment);
    for (int first = 0; first < face->points; first += BASIS_POINTS) {
        const int count = MIN(BASIS_POINTS, face->points - first);
        evaluate_on_face(mesh, space, c, f, face->point + first, count, phi);
        if (space->side[k].table)
            memcpy(space->side[k].table + first * stride, phi,
                   (size_t)(count * stride) * sizeof *phi);
        integrate_on_face(modes, face, first, count, phi, -1, 1 / face->area, trace);
        for (int b = 0; !flat && b < modes->d; b++)
            integrate_on_face(modes, face, first, count, phi, b, 1 / face->area, moment[b]);
        if (!face->wall)
            continue;
        integrate_on_face(modes, face, first, count, phi, -1, -1 / face->area, face->shift);
        evaluate_on_face(mesh, space, c, f, face->wall + first, count, phi);
        integrate_on_face(modes, face, first, count, phi, -1, 1 / face->area, face->shift);
    }
    if (mesh_on_axis(mesh, f)) /* for results: its mean is the value in its middle */
        evaluate_on_face(mesh, space, c, f, &(RulePoint){0}, 1, trace);
    for (int i = 0; face->wall && i < modes->face; i++)
        for (int j = count_modes(modes->axes, face->followed); j < modes->cell; j++)
            face->shift[i * stride + j] = 0;
    const double factor = mesh_face_sign(mesh, f, c) * face->area / space->cell[c].volume;
    for (int b = 0; b < modes->d; b++)
        for (int l = 0; l < modes->pressure; l++)
            for (int i = 0; i < modes->face; i++)
                gradient[(b * modes->pressure + l) * columns + i] =
                    factor * (flat ? mesh->face_normal[f][b] * trace[i * stride + l]
                                   : moment[b][i * stride + l]);
}

/* tau = (k + 1)^2 nu / delta, with delta the distance of the face from the centroid. */
static double find_tau(const Discretisation *on, int c, int f) {
    const Mesh *mesh = on->mesh;
    const double mean = mesh->dimension * mesh->cell_volume[c] / mesh_cell_surface(mesh, c);
    Vector r;
    subtract(mesh->face_centre[f], mesh->cell_centre[c], r);
    const double delta = mesh_face_sign(mesh, f, c) * dot(r, mesh->face_normal[f]);
    return (on->degree + 1) * (on->degree + 1) * on->scales.length / MAX(delta, LEAST_DELTA * mean);
}

/* The cell's columns of G, which start at `gradient`, gain the means of phi_l phi_j / r. */
static void fill_hoop(const Discretisation *on, int c, const Space *space, double *gradient,
                      int columns) {
    const Modes *modes = &space->modes;
    const CellSpace *cell = &space->cell[c];
    const int m = modes->pressure, radial = on->mesh->radial;
    for (const RulePoint *point = cell->point; point < cell->point + cell->points; point++) {
        double phi[MOST_MODES];
        basis_evaluate(&cell->basis, point, 1, (Vector){0}, phi);
        const double share = point->weight / cell->volume * hoop_curvature(on, c, point->x);
        for (int l = 0; l < m; l++) {
            for (int j = 0; j < modes->cell; j++) {
                gradient[(SWIRL * m + l) * columns + j] += share * phi[l] * phi[j];
                gradient[(radial * m + l) * columns + j] -= share * phi[l] * phi[j];
            }
        }
    }
}

/* A term that is no polynomial needs points inside the cell, with positive weights. */
static int cell_rule(const Discretisation *on, int c, RulePoint *point) {
    const Materials *materials = &on->data->materials;
    const Porous *zone = porous_of(materials, c);
    const bool polynomial = !materials->law && !(zone && zone->forchheimer > 0);
    return (polynomial ? mesh_compact_rule : mesh_cell_rule)(on->mesh, c, rule_degree(on->degree),
                                                             point);
}

static void fill_cell(const Discretisation *on, int c, const Space *space) {
    const Mesh *mesh = on->mesh;
    const Modes *modes = &space->modes;
    CellSpace *cell = &space->cell[c];
    const int start = mesh->cell_start[c], faces = mesh->cell_start[c + 1] - start;
    const int columns = padded(gradient_columns(modes, faces)), stride = padded(modes->cell);
    cell_rule(on, c, cell->point);
    cell->volume = scale_weights(cell->point, cell->points, pow(on->scales.length, modes->d));
    cell->basis =
        basis_of_cell(mesh, on->degree + 1, cell->point, cell->points, cell->basis.coefficient);
    fill_table(&cell->basis, cell->point, cell->points, cell->table);
    basis_differentiate(&cell->basis, on->scales.length, cell->derivative);
    for (int i = 0; i < faces; i++) {
        space->side[start + i].tau = find_tau(on, c, mesh->cell_face[start + i]);
        fill_side(mesh, space, c, start + i, cell->gradient + i * modes->face, columns);
    }
    for (int b = 0; b < modes->d; b++)
        for (int l = 0; l < modes->pressure; l++)
            for (int j = 0; j < count_modes(modes->axes, on->degree - 1); j++)
                cell->gradient[(b * modes->pressure + l) * columns + faces * modes->face + j] =
                    -cell->derivative[(b * modes->pressure + j) * stride + l];
    if (mesh->revolved)
        fill_hoop(on, c, space, cell->gradient + faces * modes->face, columns);
}

fcfv_status space_create(Discretisation *on, Pool *pool, fcfv_error *error) {
    const Mesh *mesh = on->mesh;
    Space *space = on->prepared = NEW(pool, Space, 1);
    TRY(pool_check(pool, error));
    *space = (Space){modes_of(mesh, on->degree), NEW(pool, FaceSpace, mesh->faces),
                     NEW(pool, SideSpace, mesh->cell_start[mesh->cells]),
                     NEW(pool, CellSpace, mesh->cells)};
    TRY(pool_check(pool, error));
    space->modes.scalars = on->scalars;
    for (int f = 0; f < mesh->faces; f++)
        space->face[f].points = mesh_face_rule(mesh, f, face_rule_degree(on->degree), NULL);
    for (int c = 0; c < mesh->cells; c++)
        space->cell[c].points = cell_rule(on, c, NULL);

    const double room = memory_available(0);
    const bool tables = count_bytes(on, space, true) < TABLES_SHARE * room;
    const double bytes = count_bytes(on, space, tables);
    if (bytes > room)
        return FAIL(error, FCFV_NO_MEMORY,
                    "out of memory: at degree %d the cells' operators alone need %.3g GB; use a "
                    "lower degree, a coarser mesh or scheme = second-order",
                    on->degree, bytes / 1e9);
    Arena arena = {(double *)NEW(pool, char, bytes + CACHE_LINE), 0, tables};
    TRY(pool_check(pool, error));
    arena.memory = align_to_line(arena.memory);
    place_all(on, space, &arena);
    return FCFV_OK;
}

void space_fill(const Discretisation *on) {
    const Mesh *mesh = on->mesh;
    Space *space = on->prepared;
#pragma omp parallel
    {
#pragma omp for schedule(dynamic, 64)
        for (int f = 0; f < mesh->faces; f++)
            fill_face(on, f, &space->modes, &space->face[f]);
#pragma omp for schedule(dynamic, 16)
        for (int c = 0; c < mesh->cells; c++)
            fill_cell(on, c, space);
    }
}
