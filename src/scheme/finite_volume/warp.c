/* Keeps `second-order` exact for linear fields on cells with warped faces. Two things go wrong
 * there.
 *
 * The sum M of r (x) weight is not the identity, so G is not exact: the weights are multiplied by
 * the inverse of M.
 *
 * And the flow through a face is not A n.u(x_f) but A (n.u(x_f) + c), with c = G : warp. So that
 * mass is still conserved exactly, the unknown stands for u(x_f) + c n, and each cell takes off its
 * own c n before it does anything else. With G0 the gradient of the unknowns as they are,
 *
 *     G + sum (G : warp) n (x) weight = G0,
 *
 * so c = G0 : Z for a tensor Z of each face, which replaces `warp`. Velocity and symmetry faces
 * hold point values, and have c = 0. */
#include "base/dense.h"
#include "scheme/finite_volume/cell.h"

enum { ENTRIES = 9 };

/* A face whose warp is below this share of its size counts as flat. */
static const double FLAT = 1e-11;

/* The mean of n (x) (x - x_f) over the face's fan of triangles, with n as stored. */
static void face_warp(const Mesh *mesh, int face, Tensor warp) {
    const int *corner = mesh->face_point + mesh->face_start[face];
    const int corners = mesh->face_start[face + 1] - mesh->face_start[face];
    memset(warp, 0, sizeof(Tensor));
    if (corners < 4)
        return;
    Vector hub = {0}, a, b, area, centre;
    for (int k = 0; k < corners; k++) {
        subtract(mesh->point[corner[k]], mesh->face_centre[face], a);
        add_scaled(hub, 1.0 / corners, a);
    }
    for (int k = 0; k < corners; k++) {
        subtract(mesh->point[corner[k]], mesh->face_centre[face], a);
        subtract(mesh->point[corner[(k + 1) % corners]], mesh->face_centre[face], b);
        for (int i = 0; i < 3; i++)
            centre[i] = (hub[i] + a[i] + b[i]) / 3;
        subtract(a, hub, a);
        subtract(b, hub, b);
        cross(a, b, area);
        for (int i = 0; i < 3; i++)
            add_scaled(warp[i], area[i] / (2 * mesh->face_area[face]), centre);
    }
}

fcfv_status find_warped_cells(Discretisation *on, Pool *pool, fcfv_error *error) {
    const Mesh *mesh = on->mesh;
    bool *warped = NULL;
    for (int f = 0; f < mesh->faces; f++) {
        Tensor warp;
        face_warp(mesh, f, warp);
        const double size = dot(warp[0], warp[0]) + dot(warp[1], warp[1]) + dot(warp[2], warp[2]);
        if (size <= FLAT * FLAT * mesh->face_area[f])
            continue;
        if (!warped)
            warped = NEW(pool, bool, mesh->cells);
        TRY(pool_check(pool, error));
        for (int side = 0; side < 2 && mesh->face_cell[f][side] >= 0; side++)
            warped[mesh->face_cell[f][side]] = true;
    }
    on->prepared = warped;
    return FCFV_OK;
}

static void gather_warps(const Discretisation *on, const CellUnknowns *x, Cell *cell) {
    for (int i = 0; i < cell->faces; i++) {
        const int f = face_of_side(on, x, i);
        const double factor = mesh_face_sign(on->mesh, f, x->cell) * (1 / on->scales.length);
        face_warp(on->mesh, f, cell->face[i].warp);
        for (int a = 0; a < 3; a++)
            set_scaled(cell->face[i].warp[a], factor, cell->face[i].warp[a]);
    }
}

static void correct_weights(Cell *cell) {
    Tensor M = {{0}};
    for (int j = 0; j < cell->faces; j++)
        for (int a = 0; a < 3; a++)
            add_scaled(M[a], cell->face[j].r[a], cell->face[j].weight);
    Tensor cofactor;
    for (int a = 0; a < 3; a++)
        cross(M[(a + 1) % 3], M[(a + 2) % 3], cofactor[a]);
    const double determinant = dot(M[0], cofactor[0]);
    for (int j = 0; j < cell->faces; j++) {
        Vector weight = {0};
        add_product(weight, 1 / determinant, cofactor, cell->face[j].weight);
        memcpy(cell->face[j].weight, weight, sizeof weight);
    }
}

/* Solves the transposed system, with each face's warp as a right-hand side. */
static void replace_warps(Cell *cell) {
    const int width = ENTRIES + cell->faces;
    double rows[ENTRIES * (ENTRIES + MAX_CELL_FACES)];
    memset(rows, 0, (size_t)(ENTRIES * width) * sizeof(double));
    for (int r = 0; r < ENTRIES; r++) {
        double *row = rows + r * width;
        row[r] = 1;
        for (int j = 0; j < cell->faces; j++) {
            const CellFace *face = &cell->face[j];
            if (face->kind == FACE_VELOCITY || face->kind == FACE_SYMMETRY)
                continue;
            row[ENTRIES + j] = face->warp[r / 3][r % 3];
            for (int a = 0; a < 3; a++)
                add_scaled(row + 3 * a, row[ENTRIES + j] * face->n[a], face->weight);
        }
    }
    const bool solved = dense_solve(ENTRIES, width, rows);
    for (int j = 0; j < cell->faces; j++)
        for (int r = 0; r < ENTRIES; r++)
            cell->face[j].warp[r / 3][r % 3] = solved ? rows[r * width + ENTRIES + j] : 0;
}

void unwarp_cell(const Discretisation *on, const CellUnknowns *x, Cell *cell) {
    const bool *warped = on->prepared;
    cell->warped = warped && warped[x->cell];
    if (!cell->warped)
        return;
    gather_warps(on, x, cell);
    correct_weights(cell);
    replace_warps(cell);
    Tensor G0;
    velocity_gradient(cell, G0);
    for (int i = 0; i < cell->faces; i++) {
        CellFace *face = &cell->face[i];
        for (int a = 0; a < 3; a++)
            add_scaled(face->u, -dot(G0[a], face->warp[a]), face->n);
    }
}

/* One momentum equation's derivative by G0, through every face's c. */
static void slope_by_gradient(const Cell *cell, const Block *row, int equation, Tensor slope) {
    memset(slope, 0, sizeof(Tensor));
    for (int k = 0; k < cell->faces; k++) {
        const CellFace *face = &cell->face[k];
        double by_c = 0;
        for (int b = 0; b < 3; b++)
            by_c -= row[k][b][equation] * face->n[b];
        for (int b = 0; b < 3; b++)
            add_scaled(slope[b], by_c, face->warp[b]);
    }
}

void unwarp_jacobian(const Cell *cell, CellSystem *system) {
    for (int i = 0; i < cell->faces; i++) {
        Block *row = cell_block(system, i, 0);
        for (int a = 0; a < 3; a++) {
            Tensor slope;
            slope_by_gradient(cell, (const Block *)row, a, slope);
            for (int j = 0; j < cell->faces; j++)
                for (int b = 0; b < 3; b++)
                    row[j][b][a] += dot(slope[b], cell->face[j].weight);
        }
    }
}
