/* With v, v_f and q the test functions, and pi the projection on a face:
 *
 *     int G : S = int grad u : S + int_faces (u_f - u).S n     for every tensor S of degree k
 *
 *     viscous      int nu (G + G^T) : G(v) + int_faces tau (pi u - u_f).(pi v - v_f)
 *     pressure     - int p tr G(v) - int q tr G
 *     convection   - int (u u) : grad v + int_faces F.(v - v_f)
 *                  - int (div u) u.v / 2 - int_faces (m - u.n) u.v / 2
 *     source       - int s.v
 *
 * where m = u_f.n and F = m u_f + max(m, 0) (u - u_f). */
#include "support/reference_kernel.h"

#include "scheme/given.h"

#include "support/support.h"

/* A quadrature point. On a face of the true wall, y and N are its place and normal there. */
typedef struct {
    Vector x, n, y, N;
    double weight;
    double phi[MOST_MODES], phi_at_wall[MOST_MODES], psi[MOST_MODES];
} Point;

typedef struct {
    int points;
    Point *point;
    double size, tau;
    const double *normal;
    const fcfv_condition *condition;
    Vector margin[MOST_MODES]; /* int psi n, over the strips between a side and a slip wall */
} Region;

typedef struct {
    const ReferenceProblem *on;
    Pool pool;
    int cell, sides, d;
    int face_modes, cell_modes, low_modes; /* of u_f, of u, and of p and G */
    double nu, inertia;
    Basis basis;
    double coefficient[MOST_MODES * MOST_MODES], derivative[3 * MOST_MODES * MOST_MODES];
    Region inside, side[MAX_CELL_FACES];
    CellModes *x, *r;
    Vector G[MOST_MODES][3], stress[MOST_MODES][3]; /* [mode][a][b] */
} Cell;

#define FOR_POINTS(p, region)                                                                      \
    for (const Point *p = (region)->point; p < (region)->point + (region)->points; p++)

static void datum_at(const fcfv_data *data, const Vector x, Vector value) {
    memset(value, 0, sizeof(Vector));
    data->function(data->context, x, value);
}

static void combine(int modes, const double *basis, Vector *coefficient, Vector value) {
    memset(value, 0, sizeof(Vector));
    for (int j = 0; j < modes; j++)
        add_scaled(value, basis[j], coefficient[j]);
}

/* Adds weight times value times each function of a basis. */
static void test_with(int modes, const double *basis, double weight, const Vector value,
                      Vector *sum) {
    for (int j = 0; j < modes; j++)
        add_scaled(sum[j], weight * basis[j], value);
}

static void tensor_at(const Cell *c, Vector (*modes)[3], const Point *p, Vector value[3]) {
    memset(value, 0, 3 * sizeof(Vector));
    for (int l = 0; l < c->low_modes; l++)
        for (int a = 0; a < 3; a++)
            add_scaled(value[a], p->phi[l], modes[l][a]);
}

static void apply(Vector tensor[3], const Vector v, Vector product) {
    for (int a = 0; a < 3; a++)
        product[a] = dot(tensor[a], v);
}

/* ---- Geometry ---- */

static void cell_basis_at(const Cell *c, const Vector x, double *phi) {
    Vector shift;
    subtract(x, c->on->mesh->cell_centre[c->cell], shift);
    basis_evaluate(&c->basis, &(RulePoint){0}, 1, shift, phi);
}

static void basis_slopes(const Cell *c, const Point *p, Vector *slope) {
    memset(slope, 0, MOST_MODES * sizeof(Vector));
    for (int b = 0; b < c->d; b++)
        for (int l = 0; l < c->low_modes; l++)
            for (int j = 0; j < c->cell_modes; j++)
                slope[j][b] +=
                    p->phi[l] * c->derivative[(b * c->low_modes + l) * padded(c->cell_modes) + j];
}

typedef int (*Rule)(const Mesh *mesh, int item, int degree, RulePoint *point);

static RulePoint *take_rule(Cell *c, Rule rule, int item, const Vector centre, Region *region) {
    const int degree = MIN(3 * c->on->degree + (rule == mesh_face_rule ? 3 : 2), MOST_RULE_DEGREE);
    region->points = rule(c->on->mesh, item, degree, NULL);
    region->point = NEW(&c->pool, Point, region->points);
    RulePoint *point = NEW(&c->pool, RulePoint, region->points);
    rule(c->on->mesh, item, degree, point);
    for (int q = 0; q < region->points; q++) {
        set_scaled(region->point[q].x, 1, centre);
        add_scaled(region->point[q].x, 1, point[q].x);
        region->size += region->point[q].weight = point[q].weight;
    }
    return point;
}

static void sample_inside(Cell *c) {
    const Mesh *mesh = c->on->mesh;
    const RulePoint *rule =
        take_rule(c, mesh_cell_rule, c->cell, mesh->cell_centre[c->cell], &c->inside);
    c->basis = basis_of_cell(mesh, c->on->degree + 1, rule, c->inside.points, c->coefficient);
    basis_differentiate(&c->basis, 1, c->derivative);
    for (int q = 0; q < c->inside.points; q++)
        cell_basis_at(c, c->inside.point[q].x, c->inside.point[q].phi);
}

static void sample_margins(const Cell *c, int face, const Basis *basis, Region *side) {
    const double sign = mesh_face_sign(c->on->mesh, face, c->cell);
    for (int edge = 0; c->on->walls && edge < mesh_face_size(c->on->mesh, face); edge++) {
        MarginPoint point[MARGIN_POINTS];
        for (int q = wall_margin(c->on->walls, FACE_SYMMETRY, face, edge, point); q-- > 0;) {
            double psi[MOST_MODES];
            basis_evaluate(basis, &(RulePoint){0}, 1, point[q].x, psi);
            test_with(c->face_modes, psi, sign, point[q].area, side->margin);
        }
    }
}

/* The cells of the tests are star-shaped, so delta needs no floor. */
static void sample_side(Cell *c, int face, Region *side) {
    const Mesh *mesh = c->on->mesh;
    const int k = c->on->degree;
    const double sign = mesh_face_sign(mesh, face, c->cell);
    const RulePoint *rule = take_rule(c, mesh_face_rule, face, mesh->face_centre[face], side);
    double coefficient[MOST_MODES * MOST_MODES];
    const Basis basis = basis_of_face(mesh, face, k, rule, side->points, coefficient);
    Vector arm;
    subtract(mesh->face_centre[face], mesh->cell_centre[c->cell], arm);
    side->normal = mesh->face_normal[face];
    side->tau = (k + 1) * (k + 1) * c->nu / (sign * dot(arm, side->normal));
    side->condition = c->on->condition[face];
    sample_margins(c, face, &basis, side);
    for (int q = 0; q < side->points; q++) {
        Point *p = &side->point[q];
        set_scaled(p->n, sign, rule[q].n);
        set_scaled(p->N, 1, p->n);
        set_scaled(p->y, 1, p->x);
        if (c->on->walls && wall_is_curved(c->on->walls, face))
            add_scaled(p->y, wall_gap(c->on->walls, face, rule[q].x, p->n, p->N), p->n);
        basis_evaluate(&basis, &rule[q], 1, (Vector){0}, p->psi);
        cell_basis_at(c, p->x, p->phi);
        cell_basis_at(c, p->y, p->phi_at_wall);
    }
}

/* ---- The terms ---- */

static double flow_through(const Cell *c, int s) {
    double flow = 0;
    FOR_POINTS(p, &c->side[s]) {
        Vector u;
        combine(c->face_modes, p->psi, c->x->face[s], u);
        flow += p->weight * dot(u, p->n);
    }
    return flow;
}

/* Adds factor times pi (u(y) - u(x)). */
static void add_wall_difference(const Cell *c, const Region *side, double factor, Vector *sum) {
    FOR_POINTS(p, side) {
        Vector u, beyond;
        combine(c->cell_modes, p->phi, c->x->u, u);
        combine(c->cell_modes, p->phi_at_wall, c->x->u, beyond);
        add_scaled(beyond, -1, u);
        test_with(c->face_modes, p->psi, factor * p->weight / side->size, beyond, sum);
    }
}

/* u_f + pi (u(y) - u(x)) = pi g(y), but the flow is that of g(x). */
static void give_velocity(const Cell *c, int s) {
    const Region *side = &c->side[s];
    Vector *given = memset(c->x->face[s], 0, sizeof c->x->face[s]), g;
    double flow = 0, area = 0;
    FOR_POINTS(p, side) {
        datum_at(&side->condition->data, p->y, g);
        test_with(c->face_modes, p->psi, p->weight / side->size, g, given);
        datum_at(&side->condition->data, p->x, g);
        flow += p->weight * dot(g, p->n);
        area += p->weight * dot(side->normal, p->n);
    }
    add_wall_difference(c, side, -1, given);
    add_scaled(given[0], (flow - flow_through(c, s)) / area, side->normal);
}

static void find_stress(Cell *c) {
    FOR_POINTS(p, &c->inside) {
        Vector slope[MOST_MODES], gradient[3] = {{0}};
        basis_slopes(c, p, slope);
        for (int j = 0; j < c->cell_modes; j++)
            test_with(3, c->x->u[j], 1, slope[j], gradient);
        for (int l = 0; l < c->low_modes; l++)
            for (int a = 0; a < 3; a++)
                add_scaled(c->G[l][a], p->weight * p->phi[l] / c->inside.size, gradient[a]);
    }
    for (int s = 0; s < c->sides; s++) {
        FOR_POINTS(p, &c->side[s]) {
            Vector jump, u;
            combine(c->face_modes, p->psi, c->x->face[s], jump);
            combine(c->cell_modes, p->phi, c->x->u, u);
            add_scaled(jump, -1, u);
            for (int l = 0; l < c->low_modes; l++)
                test_with(3, jump, p->weight * p->phi[l] / c->inside.size, p->n, c->G[l]);
        }
    }
    for (int l = 0; l < c->low_modes; l++)
        for (int a = 0; a < c->d; a++)
            for (int b = 0; b < c->d; b++)
                c->stress[l][a][b] =
                    c->nu * (c->G[l][a][b] + c->G[l][b][a]) - (a == b ? c->x->p[l] : 0);
}

/* The stress is of degree k, so the definition of G(v) turns int stress : G(v) into
 * int stress : grad v + int_faces (v_f - v).stress n. */
static void integrate_inside(Cell *c) {
    FOR_POINTS(p, &c->inside) {
        Vector slope[MOST_MODES], flux[3], G[3], u, source, term;
        double divergence = 0;
        basis_slopes(c, p, slope);
        combine(c->cell_modes, p->phi, c->x->u, u);
        tensor_at(c, c->stress, p, flux);
        test_with(3, u, -c->inertia, u, flux);
        for (int j = 0; j < c->cell_modes; j++) {
            apply(flux, slope[j], term);
            add_scaled(c->r->u[j], p->weight, term);
            divergence += dot(c->x->u[j], slope[j]);
        }
        datum_at(&c->on->problem->body_force, p->x, source);
        add_scaled(source, c->inertia * divergence / 2, u);
        test_with(c->cell_modes, p->phi, -p->weight, source, c->r->u);
        tensor_at(c, c->G, p, G);
        for (int l = 0; l < c->low_modes; l++)
            c->r->p[l] -= p->weight * p->phi[l] * (G[0][0] + G[1][1] + G[2][2]);
    }
}

/* pi u - u_f is a polynomial of the face, so it may be tested with v in place of pi v. */
static void integrate_side(Cell *c, int s) {
    const Region *side = &c->side[s];
    Vector projected[MOST_MODES] = {{0}}, u, uf, pi_u, stress[3], flux;
    FOR_POINTS(p, side) {
        combine(c->cell_modes, p->phi, c->x->u, u);
        test_with(c->face_modes, p->psi, p->weight / side->size, u, projected);
    }
    FOR_POINTS(p, side) {
        combine(c->cell_modes, p->phi, c->x->u, u);
        combine(c->face_modes, p->psi, c->x->face[s], uf);
        combine(c->face_modes, p->psi, projected, pi_u);
        tensor_at(c, c->stress, p, stress);
        const double m = c->inertia * dot(uf, p->n), own = c->inertia * dot(u, p->n);
        for (int a = 0; a < 3; a++)
            flux[a] = -dot(stress[a], p->n) + side->tau * (pi_u[a] - uf[a]) + m * uf[a] +
                      fmax(m, 0) * (u[a] - uf[a]);
        test_with(c->cell_modes, p->phi, p->weight, flux, c->r->u);
        test_with(c->cell_modes, p->phi, -p->weight * (m - own) / 2, u, c->r->u);
        test_with(c->face_modes, p->psi, -p->weight, flux, c->r->face[s]);
        if (side->condition)
            test_with(c->face_modes, p->psi, p->weight * m, uf, c->r->face[s]);
    }
}

static void impose_traction(Cell *c, int s) {
    const fcfv_condition_kind kind = c->side[s].condition->kind;
    FOR_POINTS(p, &c->side[s]) {
        Vector t, G[3], uf;
        datum_at(&c->side[s].condition->data, p->x, t);
        if (kind == FCFV_PRESSURE || kind == FCFV_OUTLET)
            set_scaled(t, -t[0], p->n);
        tensor_at(c, c->G, p, G);
        for (int b = 0; b < 3 && kind != FCFV_TRACTION; b++)
            add_scaled(t, c->nu * p->n[b], G[b]);
        combine(c->face_modes, p->psi, c->x->face[s], uf);
        if (kind == FCFV_OUTLET)
            add_scaled(t, c->inertia * fmin(dot(uf, p->n), 0) / 2, uf);
        test_with(c->face_modes, p->psi, -p->weight, t, c->r->face[s]);
    }
}

/* pi [tau n N.(u_f + pi (u(y) - u(x))) + (I - n n) (I - N N) (s - stress(x) n + stress(y) N)] = 0,
 * where s is the face's equation as a polynomial. Its flow is taken out of the balance of mass. */
static void impose_slip(Cell *c, int s) {
    const Region *side = &c->side[s];
    Vector moved[MOST_MODES], equation[MOST_MODES] = {{0}};
    memcpy(moved, c->x->face[s], sizeof moved);
    add_wall_difference(c, side, 1, moved);
    FOR_POINTS(p, side) {
        Vector u, traction, stress[3], on_face, term;
        combine(c->face_modes, p->psi, moved, u);
        combine(c->face_modes, p->psi, c->r->face[s], traction);
        tensor_at(c, c->stress, p, stress);
        apply(stress, p->n, on_face);
        Point on_wall;
        memcpy(on_wall.phi, p->phi_at_wall, sizeof on_wall.phi);
        tensor_at(c, c->stress, &on_wall, stress);
        apply(stress, p->N, term);
        add_scaled(term, -1, on_face);
        add_scaled(term, 1 / side->size, traction);
        add_scaled(term, -dot(p->N, term), p->N);
        add_scaled(term, side->tau * dot(p->N, u) - dot(side->normal, term), side->normal);
        test_with(c->face_modes, p->psi, p->weight, term, equation);
    }
    memcpy(c->r->face[s], equation, sizeof equation);
    c->r->p[0] += flow_through(c, s);
}

/* A given velocity crosses the strips at its mean. */
static void pass_margins(Cell *c, int s) {
    const fcfv_condition *condition = c->side[s].condition;
    const int modes = condition && condition->kind == FCFV_VELOCITY ? 1 : c->face_modes;
    for (int i = 0; i < modes; i++)
        c->r->p[0] -= dot(c->side[s].margin[i], c->x->face[s][i]);
}

void reference_residual(const ReferenceProblem *problem, int cell, CellModes *x,
                        CellModes *residual) {
    const Mesh *mesh = problem->mesh;
    const int first = mesh->cell_start[cell], d = mesh->dimension;
    Cell c = {.on = problem,
              .cell = cell,
              .sides = mesh->cell_start[cell + 1] - first,
              .d = d,
              .face_modes = count_modes(d - 1, problem->degree),
              .cell_modes = count_modes(d, problem->degree + 1),
              .low_modes = count_modes(d, problem->degree),
              .nu = problem->problem->kinematic_viscosity,
              .inertia = problem->problem->equations == FCFV_NAVIER_STOKES,
              .x = x,
              .r = memset(residual, 0, sizeof *residual)};
    sample_inside(&c);
    for (int s = 0; s < c.sides; s++) {
        sample_side(&c, mesh->cell_face[first + s], &c.side[s]);
        if (c.side[s].condition && c.side[s].condition->kind == FCFV_VELOCITY)
            give_velocity(&c, s);
    }
    find_stress(&c);
    integrate_inside(&c);
    for (int s = 0; s < c.sides; s++) {
        const fcfv_condition *condition = c.side[s].condition;
        integrate_side(&c, s);
        if (condition && condition->kind == FCFV_SYMMETRY) {
            impose_slip(&c, s);
            continue;
        }
        pass_margins(&c, s);
        if (condition && condition->kind != FCFV_VELOCITY)
            impose_traction(&c, s);
    }
    pool_free(&c.pool);
}
