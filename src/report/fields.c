#include "report/fields.h"

#include <math.h>
#include <string.h>

FlowSizes flow_sizes(const fcfv_problem *problem, const fcfv_summary *model) {
    const double viscous_speed = problem->kinematic_viscosity / model->length;
    return (FlowSizes){model->velocity,
                       problem->density * model->velocity * (model->velocity + viscous_speed)};
}

fcfv_status point_fields_list(Pool *pool, const fcfv_solver *solver, FlowSizes sizes,
                              PointFields *fields, fcfv_error *error) {
    static const char *const columns[] = {"u", "v", "w", "p"};
    (void)solver;
    *fields = (PointFields){NEW(pool, PointField, 2), 2};
    TRY(pool_check(pool, error));
    fields->field[0] = (PointField){"velocity", "Velocity", "Contours", 3, columns, sizes.velocity};
    fields->field[1] =
        (PointField){"pressure", "Pressure", "Isobars", 1, columns + 3, sizes.stress};
    return FCFV_OK;
}

static void pick(const char *name, int count, const fcfv_sample *samples, double outside,
                 double *values) {
    const int components = strcmp(name, "velocity") == 0 ? 3 : 1;
    for (const fcfv_sample *sample = samples; sample < samples + count; sample++)
        for (int c = 0; c < components; c++) {
            const double value = components == 3 ? sample->velocity[c] : sample->pressure;
            *values++ = sample->inside ? value : outside;
        }
}

fcfv_status point_field_sample(const fcfv_solver *solver, const char *name, int count,
                               const double *points, double *values, fcfv_error *error) {
    Pool pool = {0};
    fcfv_sample *samples = NEW(&pool, fcfv_sample, count);
    TRY(pool_check(&pool, error));
    fcfv_sample_points(solver, count, points, samples);
    pick(name, count, samples, NAN, values);
    pool_free(&pool);
    return FCFV_OK;
}

fcfv_status point_field_on_mesh(const fcfv_solver *solver, const char *name, int count,
                                double *values, fcfv_error *error) {
    Pool pool = {0};
    fcfv_sample *samples = NEW(&pool, fcfv_sample, count);
    TRY(pool_check(&pool, error));
    const fcfv_status status = fcfv_point_values(solver, samples, error);
    pick(name, count, samples, 0, values);
    pool_free(&pool);
    return status;
}
