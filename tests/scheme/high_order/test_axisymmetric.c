/* Flows about an axis. Their forces and tractions come from differences of the flow in Cartesian
 * 3D, so they share no formula with the scheme. */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static const double NU = 0.2;

/* Where the unit square is put: its x along the axis, and its y outward from `gap`. */
typedef struct {
    int axis, radial, swirl, side;
    double gap;
    bool polynomial;
} Placement;

static const Placement PLACEMENTS[] = {{0, 1, 2, 1, 0, true},  {0, 1, 2, -1, 0, true},
                                       {1, 0, 2, 1, 0, true},  {1, 0, 2, -1, 0.5, true},
                                       {2, 0, 1, 1, 0, true},  {2, 1, 0, 1, 0.5, true},
                                       {0, 2, 1, -1, 0, true}, {1, 2, 0, 1, 0, true}};
static const fcfv_cell_type SHAPES[] = {FCFV_TRIANGLE, FCFV_QUAD, FCFV_POLYGON};

static Mesh *revolved(Draft *draft, int axis) {
    fcfv_error error;
    Mesh *plane = built_mesh(draft), *mesh;
    ASSERT_OK(fcfv_mesh_revolve(plane, axis, &mesh, &error));
    fcfv_mesh_free(plane);
    return mesh;
}

static Mesh *placed_square(const Placement *place, fcfv_cell_type type, int n) {
    Draft draft = sample_draft(type, n, 0.2);
    Vector matrix[3] = {{0}}, shift = {0};
    matrix[place->axis][0] = matrix[place->swirl][2] = 1;
    matrix[place->radial][1] = place->side;
    shift[place->radial] = place->side * place->gap;
    draft_transform(&draft, (const Vector *)matrix, shift);
    return revolved(&draft, place->axis);
}

/* ---- The flows, about the first axis of Cartesian space: u, v, w and p ---- */

static void flow_at(const Placement *place, const Vector x, double flow[4]) {
    const double s = x[0], q = x[1] * x[1] + x[2] * x[2];
    const double spread = place->polynomial ? -s : -exp(-q) * cos(s);
    const double spin = place->polynomial ? 1 + s : cos(s + q);
    flow[0] = place->polynomial ? 1 + s * s - q : 2 * (1 - q) * exp(-q) * sin(s);
    flow[1] = spread * x[1] - spin * x[2];
    flow[2] = spread * x[2] + spin * x[1];
    flow[3] = place->polynomial ? s * s + s - q : sin(s) * cos(q);
}

typedef struct {
    double value[4], slope[3][4], laplacian[4];
} Local;

/* By differences of fourth order, at the user's point x. */
static Local differentiate(const Placement *place, const double x[3]) {
    static const double H = 0.004, FIRST[] = {1, -8, 0, 8, -1}, SECOND[] = {-1, 16, -30, 16, -1};
    const Vector centre = {x[place->axis], place->side * x[place->radial]};
    Local local = {0};
    flow_at(place, centre, local.value);
    for (int b = 0; b < 3; b++) {
        for (int k = 0; k < 5; k++) {
            Vector moved = {centre[0], centre[1]};
            double flow[4];
            moved[b] += (k - 2) * H;
            flow_at(place, moved, flow);
            for (int a = 0; a < 4; a++) {
                local.slope[b][a] += FIRST[k] * flow[a] / (12 * H);
                local.laplacian[a] += SECOND[k] * flow[a] / (12 * H * H);
            }
        }
    }
    return local;
}

static void give(const Placement *place, const Vector local, double value[3]) {
    value[place->axis] = local[0];
    value[place->radial] = place->side * local[1];
    value[place->swirl] = local[2];
}

static void velocity(void *place, const double x[3], double value[3]) {
    const Local local = differentiate(place, x);
    give(place, local.value, value);
}

static void pressure(void *place, const double x[3], double value[3]) {
    value[0] = differentiate(place, x).value[3];
}

static void force(void *place, const double x[3], double value[3]) {
    const Local local = differentiate(place, x);
    Vector sum;
    for (int a = 0; a < 3; a++) {
        sum[a] = local.slope[a][3] - NU * local.laplacian[a];
        for (int b = 0; b < 3; b++)
            sum[a] += local.value[b] * local.slope[b][a];
    }
    give(place, sum, value);
}

static void stress_on(const Placement *place, const double x[3], int normal, bool whole,
                      double value[3]) {
    const Local local = differentiate(place, x);
    Vector stress;
    for (int a = 0; a < 3; a++)
        stress[a] = NU * (local.slope[normal][a] + (whole ? local.slope[a][normal] : 0));
    stress[normal] -= local.value[3];
    give(place, stress, value);
}

static void traction_on_end(void *place, const double x[3], double value[3]) {
    stress_on(place, x, 0, true, value);
}

static void pseudo_traction_on_rim(void *place, const double x[3], double value[3]) {
    stress_on(place, x, 1, false, value);
}

/* The default boundary takes the axis too, if the square reaches it. */
static Flow swirling_flow(Placement *place) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, NU);
    flow.velocity = (fcfv_data){.function = velocity, .context = place};
    flow.pressure = (fcfv_data){.function = pressure, .context = place};
    flow.problem.body_force = (fcfv_data){.function = force, .context = place};
    flow.problem.tolerance = 1e-12;
    flow_add(&flow, "xmax", FCFV_TRACTION, (fcfv_data){{0}, traction_on_end, place});
    flow_add(&flow, "ymax", FCFV_PSEUDO_TRACTION, (fcfv_data){{0}, pseudo_traction_on_rim, place});
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    return flow;
}

/* ---- Exactness and order ---- */

/* On the end s = 1, u = 2 - r^2, the normal stress is 4 nu - 2 + r^2, and the swirl's is nu r. */
static void check_end_loads(const fcfv_solver *solver, const Mesh *mesh, const Placement *place) {
    const double inner = place->gap, outer = inner + 1;
    const double area = M_PI * (pow(outer, 2) - pow(inner, 2));
    const double polar = M_PI * (pow(outer, 4) - pow(inner, 4)) / 2;
    Vector centre = {0}, drag = {0}, moment;
    centre[place->radial] = 3;
    drag[place->axis] = (2 - 4 * NU) * area - polar;
    cross(drag, centre, moment);
    moment[place->axis] = -NU * polar;
    const fcfv_loads loads =
        fcfv_boundary_loads(solver, fcfv_mesh_find_boundary(mesh, "xmax"), centre);
    ASSERT_RELATIVE(loads.area, area, 1e-12);
    ck_assert_double_eq_tol(loads.flow_rate, 2 * area - polar, 1e-8);
    ck_assert_double_eq_tol(loads.mean_pressure, 2 - polar / area, 1e-8);
    ck_assert_double_lt(distance(loads.force, drag), 1e-8);
    ck_assert_double_lt(distance(loads.moment, moment), 1e-8);
    ck_assert_double_eq_tol(loads_on(solver, mesh, "xmin").mean_pressure, -polar / area, 1e-8);
}

static void check_vorticity(const fcfv_solver *solver, const Mesh *mesh, const Placement *place) {
    const double s = 0.3, r = place->gap + 0.6;
    Vector x, exact, ours;
    fcfv_error error;
    give(place, (Vector){s, r}, x);
    give(place, (Vector){2 * (1 + s), -r, r}, exact);
    const int cell = fcfv_mesh_locate(mesh, x);
    ASSERT_OK(fcfv_field_in_cell(solver, "vorticity", cell, 1, x, ours, &error));
    ck_assert_double_lt(distance(ours, exact), 1e-7);
}

START_TEST(a_polynomial_flow_with_swirl_is_exact_about_any_axis) {
    Placement place = PLACEMENTS[_i];
    Mesh *mesh = placed_square(&place, SHAPES[_i % 3], 3);
    Flow flow = swirling_flow(&place);
    flow.problem.linear = _i % 2 ? FCFV_ITERATIVE : FCFV_DIRECT;
    fcfv_solver *solver = solve_at_degree(mesh, &flow, 2 + _i / 3);
    const fcfv_errors errors = flow_errors(solver, &flow);
    ck_assert_double_lt(errors.velocity + errors.face_velocity + errors.pressure, 1e-8);
    ck_assert_double_lt(errors.stress, 1e-7);
    check_end_loads(solver, mesh, &place);
    check_vorticity(solver, mesh, &place);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

enum { VELOCITY, PRESSURE, ON_AXIS, MEASURES };

static void measure_errors(fcfv_cell_type type, int n, int degree, double error[MEASURES]) {
    Placement place = {0, 1, 2, 1, 0, false};
    Mesh *mesh = placed_square(&place, type, n);
    Flow flow = swirling_flow(&place);
    /* A pseudo-traction is not adjoint consistent, which costs the velocity an order. */
    flow.conditions[1] = (fcfv_condition){.boundary = "ymax", FCFV_VELOCITY, flow.velocity};
    fcfv_solver *solver = solve_at_degree(mesh, &flow, degree);
    error[VELOCITY] = flow_errors(solver, &flow).velocity;
    error[PRESSURE] = flow_errors(solver, &flow).pressure;
    error[ON_AXIS] = 0;
    for (int k = 0; k < 100; k++) {
        const Vector x = {(k + 0.5) / 100};
        const fcfv_sample sample = sample_at(solver, x[0], 0, 0);
        Vector exact;
        velocity(&place, x, exact);
        error[ON_AXIS] += distance(sample.velocity, exact);
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(the_orders_hold_up_to_the_axis) {
    /* The axis has no weight in the norm, and its own values may lose half an order. */
    static const double GAIN[] = {[VELOCITY] = 2, [PRESSURE] = 1, [ON_AXIS] = 1.5};
    const int degree = 1 + _i / 2;
    double coarse[MEASURES], fine[MEASURES];
    measure_errors(SHAPES[_i % 2], 4, degree, coarse);
    measure_errors(SHAPES[_i % 2], 8, degree, fine);
    for (int m = 0; m < MEASURES; m++) {
        const double order = log2(coarse[m] / fine[m]);
        ck_assert_msg(order > degree + GAIN[m] - 0.3, "%d: %g", m, order);
    }
}
END_TEST

/* ---- Curved walls ---- */

/* Between the spheres of radii 1 and 2, which are ymin and ymax. */
static Mesh *spherical_shell(fcfv_cell_type type) {
    Draft draft = sample_draft(type, 10, 0);
    for (int p = 0; p < draft.points; p++) {
        double *x = draft.point[p];
        const double angle = M_PI * x[0], radius = 1 + x[1];
        x[0] = radius * cos(angle);
        x[1] = radius * sin(angle);
    }
    return revolved(&draft, 0);
}

static void rigid_rotation(void *context, const double x[3], double value[3]) {
    (void)context;
    value[2] = x[1];
}

/* Hadamard and Rybczynski's stream past a bubble, on top of a rigid rotation. */
static void stream_past_bubble(void *context, const double x[3], double value[3]) {
    const double r = norm(x);
    set_scaled(value, -x[0] / (2 * r * r * r), x);
    value[0] += 1 - 1 / (2 * r);
    rigid_rotation(context, x, value);
}

START_TEST(a_turning_sphere_has_the_torque_of_stokes_flow) {
    Mesh *mesh = spherical_shell(SHAPES[_i]);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow.problem.equations = FCFV_STOKES;
    flow_add(&flow, "ymin", FCFV_VELOCITY, (fcfv_data){.function = rigid_rotation});
    flow_add(&flow, "ymax", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_AXIS, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const double torque = 8 * M_PI * 8 / 7;
    fcfv_load_bars bars;
    fcfv_error error;
    ASSERT_OK(
        fcfv_boundary_bars(solver, fcfv_mesh_find_boundary(mesh, "ymin"), NULL, &bars, &error));
    ASSERT_RELATIVE(loads_on(solver, mesh, "ymin").area, 4 * M_PI, 1e-5);
    ASSERT_RELATIVE(loads_on(solver, mesh, "ymax").moment[0], torque, 1e-4);
    ck_assert_double_eq_tol(loads_on(solver, mesh, "ymin").moment[0], -torque, bars.moment);
    ck_assert_double_lt(bars.moment, 0.01 * torque);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_bubble_has_two_thirds_of_the_drag_and_no_torque) {
    Mesh *mesh = spherical_shell(SHAPES[_i]);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow.problem.equations = FCFV_STOKES;
    flow.velocity = (fcfv_data){.function = stream_past_bubble};
    flow_add(&flow, "ymin", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_loads loads = loads_on(solver, mesh, "ymin");
    ASSERT_RELATIVE(loads.force[0], 4 * M_PI, 1e-3);
    ck_assert_double_eq_tol(loads.moment[0], 0, 1e-6);
    ck_assert_double_lt(flow_errors(solver, &flow).velocity, 1e-3);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Inlets ---- */

/* A pipe, and an annulus between the radii a and b, whose flow is Lamb's. */
START_TEST(a_developed_inlet_gives_the_drop_of_a_long_duct) {
    const Placement *place = &PLACEMENTS[_i];
    const double a = place->gap, b = a + 1;
    const double conductance =
        M_PI / (8 * NU) *
        (pow(b, 4) - pow(a, 4) - (a > 0 ? pow(b * b - a * a, 2) / log(b / a) : 0));
    Mesh *mesh = placed_square(place, SHAPES[_i % 3], 4);
    Flow flow = flow_start(FCFV_HIGH_ORDER, NU);
    flow_add(&flow, "xmin", FCFV_INLET_FLOW_RATE, constant_data(3, 0, 0));
    flow.conditions[0].developed = true;
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmax").flow_rate, 3, 1e-9);
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmin").mean_pressure, 3 / conductance,
                    a > 0 ? 1e-3 : 1e-8);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_polynomial_flow_with_swirl_is_exact_about_any_axis, 0,
                        COUNT(PLACEMENTS));
    tcase_add_loop_test(tests, the_orders_hold_up_to_the_axis, 0, 6);
    tcase_add_loop_test(tests, a_turning_sphere_has_the_torque_of_stokes_flow, 0, 2);
    tcase_add_loop_test(tests, a_bubble_has_two_thirds_of_the_drag_and_no_torque, 0, 2);
    tcase_add_loop_test(tests, a_developed_inlet_gives_the_drop_of_a_long_duct, 0, 4);
}
