/* The flows of flows.h that have an exact solution. */
#include "support/flows.h"
#include "support/support.h"

typedef void (*Function)(void *context, const double x[3], double value[3]);

static fcfv_data function_data(Function function, void *context) {
    return (fcfv_data){.function = function, .context = context};
}

static void synthetic_velocity(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = (1 - cos(2 * M_PI * x[0])) * sin(2 * M_PI * x[1]);
    u[1] = -sin(2 * M_PI * x[0]) * (1 - cos(2 * M_PI * x[1]));
}

static void synthetic_pressure(void *context, const double x[3], double p[3]) {
    (void)context;
    p[0] = cos(M_PI * x[0]) + cos(M_PI * x[1]);
}

static void synthetic_force(void *context, const double x[3], double s[3]) {
    (void)context;
    const double k = 2 * M_PI;
    s[0] = -k * k * sin(k * x[1]) * (2 * cos(k * x[0]) - 1) - M_PI * sin(M_PI * x[0]);
    s[1] = k * k * sin(k * x[0]) * (2 * cos(k * x[1]) - 1) - M_PI * sin(M_PI * x[1]);
}

/* On y = 0 the traction and the pseudo-traction are the same. */
static void synthetic_traction(void *context, const double x[3], double t[3]) {
    (void)context;
    t[0] = -2 * M_PI * (1 - cos(2 * M_PI * x[0]));
    t[1] = cos(M_PI * x[0]) + 1;
}

Flow synthetic_flow(fcfv_scheme scheme, fcfv_condition_kind bottom) {
    Flow flow = flow_start(scheme, 1);
    flow.problem.equations = FCFV_STOKES;
    flow.problem.body_force = function_data(synthetic_force, NULL);
    flow.velocity = function_data(synthetic_velocity, NULL);
    flow.pressure = function_data(synthetic_pressure, NULL);
    flow_add(&flow, "ymin", bottom, function_data(synthetic_traction, NULL));
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    return flow;
}

/* The tangential velocity is (2/3) (r - 1/r). */
static void couette_velocity(void *context, const double x[3], double u[3]) {
    (void)context;
    const double spin = 2.0 / 3 * (1 - 1 / (x[0] * x[0] + x[1] * x[1]));
    u[0] = -spin * x[1];
    u[1] = spin * x[0];
}

static double couette_head(double r) {
    return 4.0 / 9 * (r * r / 2 - 2 * log(r) - 1 / (2 * r * r));
}

static void couette_pressure(void *context, const double x[3], double p[3]) {
    (void)context;
    p[0] = 1 + couette_head(hypot(x[0], x[1])) - couette_head(2);
}

Flow couette_flow(fcfv_scheme scheme) {
    Flow flow = flow_start(scheme, 1);
    flow.velocity = function_data(couette_velocity, NULL);
    flow.pressure = function_data(couette_pressure, NULL);
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    return flow;
}

static double kovasznay_rate(void) {
    return 20 - sqrt(400 + 4 * M_PI * M_PI);
}

static void kovasznay_velocity(void *context, const double x[3], double u[3]) {
    (void)context;
    const double k = kovasznay_rate();
    u[0] = 1 - exp(k * x[0]) * cos(2 * M_PI * x[1]);
    u[1] = k / (2 * M_PI) * exp(k * x[0]) * sin(2 * M_PI * x[1]);
}

static void kovasznay_pressure(void *context, const double x[3], double p[3]) {
    (void)context;
    p[0] = -exp(2 * kovasznay_rate() * x[0]) / 2;
}

Flow kovasznay_flow(fcfv_scheme scheme) {
    Flow flow = flow_start(scheme, 1.0 / 40);
    flow.velocity = function_data(kovasznay_velocity, NULL);
    flow.pressure = function_data(kovasznay_pressure, NULL);
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    return flow;
}

/* The manufactured velocity is a sum of waves a sin(k.x + phase) with a.k = 0, and its pressure is
 * 2 cos(q.x). */
enum { WAVES = 3 };
static const double MANUFACTURED_NU = 0.5;

typedef struct {
    double a[WAVES][3], k[WAVES][3], q[3];
} Waves;

static Waves plane_waves = {
    {{1, -0.5, 0}, {0.4, 0.8, 0}, {0, 0.5, 0}}, {{1, 2, 0}, {2, -1, 0}, {1.5, 0, 0}}, {2, 3, 0}};
static Waves space_waves = {{{1, -0.5, 0}, {0.4, 0.8, 0.4}, {0.5, 0.5, -1}},
                            {{1, 2, 1}, {2, -1.5, 1}, {1, 1, 1}},
                            {2, 3, 1}};

static double along(const double k[3], const double x[3]) {
    return k[0] * x[0] + k[1] * x[1] + k[2] * x[2];
}

typedef struct {
    double u[3], G[3][3], laplacian[3], p, dp[3];
} Point;

static Point evaluate_waves(const Waves *waves, const double x[3]) {
    Point point = {.p = 2 * cos(along(waves->q, x))};
    for (int i = 0; i < 3; i++)
        point.dp[i] = -2 * waves->q[i] * sin(along(waves->q, x));
    for (int w = 0; w < WAVES; w++) {
        const double *a = waves->a[w], *k = waves->k[w];
        const double sine = sin(along(k, x) + w), cosine = cos(along(k, x) + w);
        for (int i = 0; i < 3; i++) {
            point.u[i] += a[i] * sine;
            point.laplacian[i] -= a[i] * along(k, k) * sine;
            for (int j = 0; j < 3; j++)
                point.G[i][j] += a[i] * k[j] * cosine;
        }
    }
    return point;
}

static void waves_velocity(void *waves, const double x[3], double u[3]) {
    const Point point = evaluate_waves(waves, x);
    memcpy(u, point.u, sizeof point.u);
}

static void waves_pressure(void *waves, const double x[3], double p[3]) {
    p[0] = evaluate_waves(waves, x).p;
}

static void waves_force(void *waves, const double x[3], double s[3]) {
    const Point point = evaluate_waves(waves, x);
    for (int i = 0; i < 3; i++)
        s[i] = along(point.G[i], point.u) + point.dp[i] - MANUFACTURED_NU * point.laplacian[i];
}

static void waves_pseudo_traction(void *waves, const double x[3], double t[3]) {
    const Point point = evaluate_waves(waves, x);
    for (int i = 0; i < 3; i++)
        t[i] = MANUFACTURED_NU * point.G[i][0] - (i == 0 ? point.p : 0);
}

static void waves_traction(void *waves, const double x[3], double t[3]) {
    const Point point = evaluate_waves(waves, x);
    waves_pseudo_traction(waves, x, t);
    for (int i = 0; i < 3; i++)
        t[i] += MANUFACTURED_NU * point.G[0][i];
}

Flow manufactured_flow(fcfv_scheme scheme, int dimension, fcfv_condition_kind xmax) {
    Waves *waves = dimension == 2 ? &plane_waves : &space_waves;
    Flow flow = flow_start(scheme, MANUFACTURED_NU);
    flow.problem.body_force = function_data(waves_force, waves);
    flow.velocity = function_data(waves_velocity, waves);
    flow.pressure = function_data(waves_pressure, waves);
    if (xmax != FCFV_VELOCITY)
        flow_add(
            &flow, "xmax", xmax,
            function_data(xmax == FCFV_TRACTION ? waves_traction : waves_pseudo_traction, waves));
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    return flow;
}
