/* Values at any point, by weighted least squares over the cells near it: a quadratic is fitted to
 * the unknowns, in coordinates that make the point's own cell round. The fit is exact for linear
 * fields, on the boundary too. */
#include <string.h>

#include "base/fit.h"
#include "results/results.h"

enum { MOST_CELLS = 48 };

/* The weight of a value falls from this distance on, in cell radii. Velocities are followed
 * closely. Cell pressures on simplices are noisy, so they are smoothed, over more cells. */
static const double VELOCITY_REACH = 0.5, PRESSURE_REACH = 3, NOISY_REACH = 6;
enum { NOISY_CELLS = 25 };
/* Hold the terms that the values leave undetermined at zero, as shares of the total weight. */
static const double LINEAR_RIDGE = 1e-13, QUADRATIC_RIDGE = 1e-3;

typedef struct {
    int count, cell[MOST_CELLS];
    int near; /* the first so many give the values on faces */
    Vector origin;
    Tensor round; /* takes x - origin to the fit's coordinates */
} Stencil;

typedef struct {
    int dimension;
    double reach;
    Fit fit;
} Quadratic;

static int stencil_find(const Stencil *stencil, int cell) {
    for (int i = 0; i < stencil->count; i++)
        if (stencil->cell[i] == cell)
            return i;
    return -1;
}

/* Adds whole rings of neighbours until there are enough cells. */
static void gather_rings(const Mesh *mesh, int enough, Stencil *stencil) {
    for (int next = 0; next < stencil->count && stencil->count < enough;) {
        for (const int ring_end = stencil->count; next < ring_end; next++) {
            const int c = stencil->cell[next];
            for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
                const int other = mesh_neighbour(mesh, mesh->cell_face[k], c);
                if (other >= 0 && stencil->count < MOST_CELLS && stencil_find(stencil, other) < 0)
                    stencil->cell[stencil->count++] = other;
            }
        }
    }
}

/* With C the mean of r (x) r over the cell's faces, the inverse of the Cholesky factor of d C. */
static void find_rounding(const Mesh *mesh, int cell, Tensor round) {
    const int d = mesh->dimension == 2 ? 2 : 3;
    const int faces = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
    Tensor C = {{0}};
    for (int k = 0; k < faces; k++) {
        Vector r;
        subtract(mesh->face_centre[mesh->cell_face[mesh->cell_start[cell] + k]],
                 mesh->cell_centre[cell], r);
        for (int a = 0; a < d; a++)
            add_scaled(C[a], d * r[a] / faces, r);
    }
    memset(round, 0, sizeof(Tensor));
    for (int a = 0; a < d; a++) {
        Vector image;
        round[a][a] = 1;
        for (int b = 0; b < a; b++)
            add_scaled(round[a], -dot(C[a], round[b]), round[b]);
        for (int b = 0; b < 3; b++)
            image[b] = dot(C[b], round[a]);
        set_scaled(round[a], 1 / sqrt(fmax(dot(round[a], image), 1e-14 * C[a][a])), round[a]);
    }
}

static void quadratic_start(Quadratic *quadratic, int dimension, int values, double reach) {
    quadratic->dimension = dimension;
    quadratic->reach = reach;
    fit_start(&quadratic->fit, (dimension + 1) * (dimension + 2) / 2, values);
}

static void quadratic_add(Quadratic *quadratic, const Stencil *stencil, const Vector x,
                          const double *value) {
    Vector offset, y = {0};
    subtract(x, stencil->origin, offset);
    double term[FIT_MOST_TERMS] = {1};
    int count = 1;
    for (int a = 0; a < quadratic->dimension; a++)
        term[count++] = y[a] = dot(stencil->round[a], offset);
    for (int a = 0; a < quadratic->dimension; a++)
        for (int b = 0; b <= a; b++)
            term[count++] = y[a] * y[b];
    const double spread = quadratic->reach * quadratic->reach + dot(y, y);
    fit_add(&quadratic->fit, 1 / (spread * spread), term, value);
}

/* The fitted values at the stencil's origin. */
static void quadratic_finish(Quadratic *quadratic, double *value) {
    Fit *fit = &quadratic->fit;
    for (int r = 1; r < fit->terms; r++)
        fit_add_ridge(fit, r,
                      fit_moment(fit, 0, 0) *
                          (r <= quadratic->dimension ? LINEAR_RIDGE : QUADRATIC_RIDGE));
    const bool solved = fit_solve(fit);
    for (int v = 0; v < fit->values; v++)
        value[v] = solved ? fit_coefficient(fit, 0, v) : 0;
}

static bool has_cell_pressure(const System *system) {
    return system->layout.unknowns.field[QUANTITY_PRESSURE].site == ON_CELLS;
}

static bool has_noisy_pressure(const System *system, int cell) {
    const Mesh *mesh = system->on.mesh;
    return has_cell_pressure(system) &&
           mesh->cell_start[cell + 1] - mesh->cell_start[cell] == mesh->dimension + 1;
}

/* Enough cells to fix a quadratic in their values. */
static void gather_stencil(const System *system, int cell, Stencil *stencil) {
    stencil->count = 1;
    stencil->cell[0] = cell;
    gather_rings(system->on.mesh, system->on.mesh->dimension == 2 ? 9 : 17, stencil);
    stencil->near = stencil->count;
    if (has_noisy_pressure(system, cell))
        gather_rings(system->on.mesh, NOISY_CELLS, stencil);
}

static void interpolate(const System *system, const Stencil *stencil, Vector u, double *p) {
    const Mesh *mesh = system->on.mesh;
    Quadratic velocity, pressure;
    quadratic_start(&velocity, mesh->dimension, 3, VELOCITY_REACH);
    quadratic_start(&pressure, mesh->dimension, 1,
                    has_noisy_pressure(system, stencil->cell[0]) ? NOISY_REACH : PRESSURE_REACH);
    for (int i = 0; i < stencil->count; i++) {
        const int c = stencil->cell[i];
        Vector value;
        for (int k = mesh->cell_start[c]; i < stencil->near && k < mesh->cell_start[c + 1]; k++) {
            const int f = mesh->cell_face[k],
                      other = stencil_find(stencil, mesh_neighbour(mesh, f, c));
            if (other > i && other < stencil->near)
                continue; /* its other cell brings it */
            system_face_velocity(system, f, value);
            quadratic_add(&velocity, stencil, mesh->face_centre[f], value);
            if (has_cell_pressure(system))
                continue;
            system_mean(system, QUANTITY_PRESSURE, f, 0, value);
            quadratic_add(&pressure, stencil, mesh->face_centre[f], value);
        }
        if (has_cell_pressure(system)) {
            system_mean(system, QUANTITY_PRESSURE, c, 0, value);
            quadratic_add(&pressure, stencil, mesh->cell_centre[c], value);
        }
    }
    quadratic_finish(&velocity, u);
    quadratic_finish(&pressure, p);
}

static double face_radius(const Mesh *mesh, int face) {
    double radius = 0;
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++)
        radius = fmax(radius, distance(mesh->point[mesh->face_point[k]], mesh->face_centre[face]));
    return radius;
}

/* The nearest face with a given, uniform velocity that the point lies on or beyond, or -1. */
static int wall_under(const System *system, const Stencil *stencil) {
    const Mesh *mesh = system->on.mesh;
    int nearest = -1;
    double least = INFINITY;
    for (int i = 0; i < stencil->count; i++) {
        for (int k = mesh->cell_start[stencil->cell[i]]; k < mesh->cell_start[stencil->cell[i] + 1];
             k++) {
            const int f = mesh->cell_face[k];
            if (!mesh_on_boundary(mesh, f))
                continue;
            Vector offset;
            subtract(stencil->origin, mesh->face_centre[f], offset);
            const double radius = face_radius(mesh, f), away = norm(offset) / radius;
            if (dot(offset, mesh->face_normal[f]) > -1e-9 * radius && away < MIN(least, 1.001)) {
                least = away;
                nearest = f;
            }
        }
    }
    const bool uniform = nearest >= 0 && system->on.data->kind[nearest] == FACE_VELOCITY &&
                         face_datum(system->on.data, nearest)->uniform;
    return uniform ? nearest : -1;
}

bool sample_flow(const System *system, const Vector point, FlowValues *values) {
    const Mesh *mesh = system->on.mesh;
    Stencil stencil;
    mesh_from_user(mesh, point, stencil.origin);
    const int cell = mesh_locate(mesh, stencil.origin);
    if (cell < 0)
        return false;
    if (mesh->dimension == 2)
        stencil.origin[2] = mesh->cell_centre[cell][2];
    if (has_polynomials(system)) {
        *values = polynomials_at(system, cell, stencil.origin);
        return true;
    }
    gather_stencil(system, cell, &stencil);
    find_rounding(mesh, cell, stencil.round);
    interpolate(system, &stencil, values->u, &values->p);
    const int wall = wall_under(system, &stencil);
    if (wall >= 0)
        set_scaled(values->u, 1, face_datum(system->on.data, wall)->value);
    return true;
}
