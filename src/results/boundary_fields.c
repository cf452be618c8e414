/* The fields of boundary.vtu. */
#include <string.h>

#include "base/format.h"
#include "results/fields.h"
#include "results/scalars.h"

/* It follows a scalar's name, for its outward diffusive flux through each unit of area. */
#define FLUX_ENDING "_diffusive_flux"

static const struct BoundaryField {
    const char *name;
    int components;
    size_t offset; /* in fcfv_face_values */
} BOUNDARY_FIELDS[] = {{"pressure", 1, offsetof(fcfv_face_values, pressure)},
                       {"wall_shear_stress", 3, offsetof(fcfv_face_values, shear)},
                       {"velocity", 3, offsetof(fcfv_face_values, velocity)}};

bool is_boundary_field(const char *name) {
    const size_t length = strlen(name), tail = strlen(FLUX_ENDING);
    bool found = strcasecmp(name, "boundary") == 0 ||
                 (length > tail && strcasecmp(name + length - tail, FLUX_ENDING) == 0);
    for (int i = 0; i < COUNT(BOUNDARY_FIELDS); i++)
        found |= strcasecmp(BOUNDARY_FIELDS[i].name, name) == 0;
    for (int i = 0; i < AVERAGED_FIELDS; i++)
        found |= strcasecmp(AVERAGED_NAMES[i], name) == 0;
    return found;
}

typedef struct {
    const System *system;
    int index; /* in the table, or of the scalar */
    char flux_name[FCFV_MOST_SCALAR_NAME + sizeof FLUX_ENDING];
} Column;

static void get_flow(const void *context, int face, double *values) {
    const Column *column = context;
    const struct BoundaryField *field = &BOUNDARY_FIELDS[column->index];
    const fcfv_face_values all = face_values(column->system, face);
    memcpy(values, (const char *)&all + field->offset, (size_t)field->components * sizeof(double));
}

static void get_scalar(const void *context, int face, double *values) {
    const Column *column = context;
    *values = scalar_loads(column->system, column->index, &(Group){.faces = 1, .face = &face}).mean;
}

static void get_flux(const void *context, int face, double *values) {
    const Column *column = context;
    const ScalarLoad load = system_scalar_load(column->system, column->index, face, 0);
    *values = load.area > 0 ? load.diffusive / load.area : 0;
}

static int list_fields(const System *system, const WallAverages *averages, Column *column,
                       VtuField *fields) {
    int count = 0;
    for (int i = 0; i < COUNT(BOUNDARY_FIELDS); i++, column++) {
        *column = (Column){system, .index = i};
        fields[count++] =
            (VtuField){BOUNDARY_FIELDS[i].name, BOUNDARY_FIELDS[i].components, get_flow, column};
    }
    count += list_averages(averages, fields + count);
    for (int s = 0; s < system->on.data->scalars; s++, column++) {
        const char *name = system->on.data->scalar[s].name;
        *column = (Column){system, .index = s};
        format_text(column->flux_name, sizeof column->flux_name, "%s" FLUX_ENDING, name);
        fields[count++] = (VtuField){name, 1, get_scalar, column};
        fields[count++] = (VtuField){column->flux_name, 1, get_flux, column};
    }
    return count;
}

fcfv_status write_boundary_fields(const System *system, const WallAverages *averages,
                                  const char *path, fcfv_error *error) {
    Column columns[COUNT(BOUNDARY_FIELDS) + FCFV_MOST_SCALARS];
    VtuField fields[COUNT(BOUNDARY_FIELDS) + AVERAGED_FIELDS + 2 * FCFV_MOST_SCALARS];
    const int count = list_fields(system, averages, columns, fields);
    return vtu_write_boundary(path, system->on.mesh, fields, count, error);
}
