#include "report/fields.h"

#include <ctype.h>
#include <string.h>

#include "base/numeric.h"
#include "case/phrase.h"

/* On a linear scale, a wider ratio would leave most of a picture in one colour. */
static const double WIDEST_RATIO = 30;

bool needs_logarithm(const PointField *field, const double *value, int count) {
    double least = INFINITY, most = 0;
    for (int i = 0; field->spans_decades && i < count; i++) {
        least = fmin(least, value[i]);
        most = fmax(most, value[i]);
    }
    return least > 0 && most > WIDEST_RATIO * least;
}

FlowSizes flow_sizes(const fcfv_problem *problem, const fcfv_summary *model) {
    const double viscous_speed = problem->kinematic_viscosity / model->length;
    return (FlowSizes){model->velocity,
                       problem->density * model->velocity * (model->velocity + viscous_speed)};
}

/* "shear_rate" becomes "Shear rate". NULL without memory. */
static const char *title_of(Pool *pool, const char *name) {
    char *title = pool_string(pool, name, strlen(name));
    for (char *c = title; c && *c; c++)
        *c = (char)(c == title ? toupper((unsigned char)*c) : *c == '_' ? ' ' : *c);
    return title;
}

static PointField describe(Pool *pool, const Case *spec, fcfv_field_info info, double size,
                           FlowSizes sizes) {
    PointField field = {.name = info.name,
                        .title = title_of(pool, info.name),
                        .contours = phrase_of(pool, "Contours of %s", info.name),
                        .components = info.components,
                        .columns = info.columns,
                        .size = size,
                        .spans_decades = strcmp(info.name, "viscosity") == 0};
    if (strcmp(info.name, "pressure") == 0) {
        field.size = sizes.stress;
        field.contours = "Isobars";
    }
    for (int s = 0; s < spec->scalar_count; s++)
        if (strcmp(info.name, spec->scalars[s].section->name) == 0)
            field.title = info.name; /* as the user wrote it */
    return field;
}

fcfv_status point_fields_list(Pool *pool, const Case *spec, const fcfv_solver *solver,
                              FlowSizes sizes, PointFields *fields, fcfv_error *error) {
    const int count = fcfv_field_count(solver);
    *fields = (PointFields){.field = NEW(pool, PointField, count)};
    TRY(pool_check(pool, error));
    for (int f = 0; f < count; f++) {
        const fcfv_field_info info = fcfv_field_describe(solver, f);
        if (info.columns && (info.components == 1 || info.components == 3))
            fields->field[fields->count++] =
                describe(pool, spec, info, fcfv_field_size(solver, f), sizes);
    }
    return pool_check(pool, error);
}
