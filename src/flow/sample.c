/* Values at any point, by weighted least squares over the cells near it: a quadratic is fitted to
 * the unknowns, in coordinates that make the point's own cell round. The fit is exact for linear
 * fields, on the boundary too. */
#include <string.h>

#include "base/dense.h"
#include "flow/solver.h"

enum { MOST_CELLS = 48, MOST_TERMS = 10, MOST_VALUES = 3 };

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
    int dimension, terms, values;
    double reach;
    double rows[MOST_TERMS * (MOST_TERMS + MOST_VALUES)]; /* the normal equations */
} Fit;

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

static Fit fit_start(int dimension, int values, double reach) {
    return (Fit){dimension, dimension == 2 ? 6 : MOST_TERMS, values, reach, {0}};
}

static void fit_add(Fit *fit, const Stencil *stencil, const Vector x, const double *value) {
    Vector offset, y = {0};
    subtract(x, stencil->origin, offset);
    double term[MOST_TERMS + MOST_VALUES] = {1};
    int count = 1;
    for (int a = 0; a < fit->dimension; a++)
        term[count++] = y[a] = dot(stencil->round[a], offset);
    for (int a = 0; a < fit->dimension; a++)
        for (int b = 0; b <= a; b++)
            term[count++] = y[a] * y[b];
    for (int v = 0; v < fit->values; v++)
        term[count++] = value[v];
    const double spread = fit->reach * fit->reach + dot(y, y), weight = 1 / (spread * spread);
    for (int r = 0; r < fit->terms; r++)
        for (int c = 0; c < count; c++)
            fit->rows[r * count + c] += weight * term[r] * term[c];
}

/* The fitted values at the stencil's origin. */
static void fit_finish(Fit *fit, double *value) {
    const int width = fit->terms + fit->values;
    for (int r = 1; r < fit->terms; r++)
        fit->rows[r * width + r] +=
            fit->rows[0] * (r <= fit->dimension ? LINEAR_RIDGE : QUADRATIC_RIDGE);
    const bool solved = dense_solve(fit->terms, width, fit->rows);
    for (int v = 0; v < fit->values; v++)
        value[v] = solved ? fit->rows[fit->terms + v] : 0;
}

static bool has_noisy_pressure(const Solver *solver, int cell) {
    const Mesh *mesh = solver->mesh;
    return solver->layout.cell_node &&
           mesh->cell_start[cell + 1] - mesh->cell_start[cell] == mesh->dimension + 1;
}

/* Enough cells to fix a quadratic in their values. */
static void gather_stencil(const Solver *solver, int cell, Stencil *stencil) {
    stencil->count = 1;
    stencil->cell[0] = cell;
    gather_rings(solver->mesh, solver->mesh->dimension == 2 ? 9 : 17, stencil);
    stencil->near = stencil->count;
    if (has_noisy_pressure(solver, cell))
        gather_rings(solver->mesh, NOISY_CELLS, stencil);
}

static void interpolate(const Solver *solver, const Stencil *stencil, Vector u, double *p) {
    const Mesh *mesh = solver->mesh;
    const Layout *layout = &solver->layout;
    Fit velocity = fit_start(mesh->dimension, 3, VELOCITY_REACH);
    Fit pressure =
        fit_start(mesh->dimension, 1,
                  has_noisy_pressure(solver, stencil->cell[0]) ? NOISY_REACH : PRESSURE_REACH);
    for (int i = 0; i < stencil->count; i++) {
        const int c = stencil->cell[i];
        Vector value;
        for (int k = mesh->cell_start[c]; i < stencil->near && k < mesh->cell_start[c + 1]; k++) {
            const int f = mesh->cell_face[k],
                      other = stencil_find(stencil, mesh_neighbour(mesh, f, c));
            if (other > i && other < stencil->near)
                continue; /* its other cell brings it */
            flow_face_velocity(solver, f, value);
            fit_add(&velocity, stencil, mesh->face_centre[f], value);
            if (layout->cell_node)
                continue;
            value[0] = flow_node_pressure(solver, layout->face_node[f]);
            fit_add(&pressure, stencil, mesh->face_centre[f], value);
        }
        if (layout->cell_node) {
            value[0] = flow_node_pressure(solver, layout->cell_node[c]);
            fit_add(&pressure, stencil, mesh->cell_centre[c], value);
        }
    }
    fit_finish(&velocity, u);
    fit_finish(&pressure, p);
}

static double face_radius(const Mesh *mesh, int face) {
    double radius = 0;
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++)
        radius = fmax(radius, distance(mesh->point[mesh->face_point[k]], mesh->face_centre[face]));
    return radius;
}

/* The nearest face with a given, uniform velocity that the point lies on or beyond, or -1. */
static int wall_under(const Solver *solver, const Stencil *stencil) {
    const Mesh *mesh = solver->mesh;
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
    const bool uniform = nearest >= 0 && solver->data.kind[nearest] == FACE_VELOCITY &&
                         face_datum(&solver->data, nearest)->uniform;
    return uniform ? nearest : -1;
}

static fcfv_sample sample_point(const Solver *solver, const double *point) {
    const Mesh *mesh = solver->mesh;
    Stencil stencil;
    mesh_from_user(mesh, point, stencil.origin);
    const int cell = solver->linear ? mesh_locate(mesh, stencil.origin) : -1;
    fcfv_sample sample = {.inside = cell >= 0};
    if (!sample.inside)
        return sample;
    if (mesh->dimension == 2)
        stencil.origin[2] = mesh->cell_centre[cell][2];
    gather_stencil(solver, cell, &stencil);
    find_rounding(mesh, cell, stencil.round);
    Vector u = {0};
    interpolate(solver, &stencil, u, &sample.pressure);
    const int wall = wall_under(solver, &stencil);
    mesh_to_user(mesh, wall < 0 ? u : face_datum(&solver->data, wall)->value, sample.velocity);
    sample.pressure *= solver->problem.density;
    return sample;
}

void fcfv_sample_points(const fcfv_solver *solver, int count, const double *points,
                        fcfv_sample *samples) {
#pragma omp parallel for schedule(dynamic, 64) if (count > 64)
    for (int i = 0; i < count; i++)
        samples[i] = sample_point(solver, points + 3 * (size_t)i);
}
