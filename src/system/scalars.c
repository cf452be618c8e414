#include "system/scalars.h"

/* The system that has a scalar among its unknowns. */
typedef struct {
    const System *system;
    int which;
    Discretisation on; /* with the flow's source */
} Holder;

static Holder find_holder(const System *flow, int scalar) {
    const System *system = flow;
    int which = 0;
    while (which < flow->on.scalars && flow->on.scalar[which] != scalar)
        which++;
    if (which == flow->on.scalars) {
        which = 0;
        for (system = flow->passive; system->on.scalar[0] != scalar;)
            system++;
    }
    Holder holder = {system, which, system->on};
    holder.on.source = flow->on.source;
    return holder;
}

/* Returns the face's place among those of the cell that its normal leaves. */
static int gather_beside(const System *system, int face, CellUnknowns *unknowns) {
    const Mesh *mesh = system->on.mesh;
    const int cell = mesh->face_cell[face][0];
    gather_unknowns(system, system->x, cell, unknowns);
    return mesh_side_of(mesh, cell, face);
}

ScalarUnits system_scalar_units(const System *system, int scalar) {
    return scalar_units(&system->on.data->scalar[scalar], &system->on.scales);
}

void system_scalar_evaluate(const System *system, int scalar, int cell, const Vector origin,
                            const RulePoint *point, int points, ScalarValue *values) {
    const Holder holder = find_holder(system, scalar);
    CellUnknowns unknowns;
    Vector shift;
    subtract(origin, system->on.mesh->cell_centre[cell], shift);
    gather_unknowns(holder.system, holder.system->x, cell, &unknowns);
    scalar_evaluate(&holder.on, &unknowns, holder.which, point, points, shift, values);
}

double system_scalar_mean(const System *system, int scalar, int cell) {
    double mode[MOST_MODES] = {0};
    system_scalar_modes(system, scalar, ON_CELLS, cell, mode);
    return mode[0];
}

ScalarLoad system_scalar_load(const System *system, int scalar, int face, double level) {
    const Holder holder = find_holder(system, scalar);
    CellUnknowns unknowns;
    const int side = gather_beside(holder.system, face, &unknowns);
    return scalar_load(&holder.on, &unknowns, holder.which, side, level);
}

ScalarGain system_scalar_gain(const System *system, int scalar, int cell) {
    const Holder holder = find_holder(system, scalar);
    CellUnknowns unknowns;
    gather_unknowns(holder.system, holder.system->x, cell, &unknowns);
    return scalar_gain(&holder.on, &unknowns, holder.which);
}

int system_scalar_mode_count(const System *system, Site site) {
    const Unknown field = scalar_field(system->on.mesh, scalar_degree(system->on.degree), 1);
    return modes_on(&field, site);
}

/* NULL on the axis. A face's may be among the `unknowns`. */
static const double *find_modes(const Holder *holder, Site site, int item, CellUnknowns *unknowns) {
    const System *system = holder->system;
    const Layout *layout = &system->layout;
    const int first = mode_unknown(layout, QUANTITY_SCALAR, site, item, holder->which, 0);
    if (first < 0)
        return NULL;
    if (site == ON_CELLS)
        return system->x + first;
    const int side = gather_beside(system, item, unknowns);
    return unknowns->face[side] + first - layout->matrix.first[layout->node[ON_FACES][item]];
}

void system_scalar_modes(const System *system, int scalar, Site site, int item, double *mode) {
    const Holder holder = find_holder(system, scalar);
    const ScalarUnits units = system_scalar_units(system, scalar);
    CellUnknowns unknowns;
    const double *x = find_modes(&holder, site, item, &unknowns);
    for (int j = 0; j < system_scalar_mode_count(system, site); j++)
        mode[j] = (j == 0 ? units.offset : 0) + (x ? units.scale * x[j] : 0);
}

void system_set_scalar_modes(System *system, int scalar, Site site, int item, const double *mode,
                             int count) {
    if (site == ON_FACES && is_image(system->on.data, item))
        return;
    const Holder holder = find_holder(system, scalar);
    const ScalarUnits units = system_scalar_units(system, scalar);
    const int first =
        mode_unknown(&holder.system->layout, QUANTITY_SCALAR, site, item, holder.which, 0);
    for (int j = 0; first >= 0 && j < system_scalar_mode_count(system, site); j++)
        holder.system->x[first + j] =
            ((j < count ? mode[j] : 0) - (j == 0 ? units.offset : 0)) / units.scale;
}

void system_start_scalar(System *system, int scalar) {
    const Mesh *mesh = system->on.mesh;
    const ScalarData *data = &system->on.data->scalar[scalar];
    const int modes = data->initial ? data->cell_modes : 0;
    for (int c = 0; c < mesh->cells; c++) {
        const double *mode = data->initial ? data->initial + (size_t)c * modes : NULL;
        system_set_scalar_modes(system, scalar, ON_CELLS, c, mode, modes);
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++)
            if (mesh->face_cell[mesh->cell_face[k]][0] == c)
                system_set_scalar_modes(system, scalar, ON_FACES, mesh->cell_face[k], mode,
                                        MIN(modes, 1));
    }
}

void system_convert_scalar(const System *system, int scalar, double factor, double shift,
                           double *x) {
    const Holder holder = find_holder(system, scalar);
    x += holder.system->x - system->x;
    for (int site = 0; site < SITES; site++) {
        for (int i = 0; i < site_count(system->on.mesh, site); i++) {
            const int first =
                mode_unknown(&holder.system->layout, QUANTITY_SCALAR, site, i, holder.which, 0);
            if (first < 0 || (site == ON_FACES && is_image(system->on.data, i)))
                continue;
            for (int j = 0; j < system_scalar_mode_count(system, site); j++)
                x[first + j] = factor * x[first + j] + (j == 0 ? shift : 0);
        }
    }
}

void system_carry(System *system, const double *x) {
    if (system->passives == 0)
        return;
    const Discretisation *on = &system->passive->on;
#pragma omp parallel for schedule(static)
    for (int c = 0; c < on->mesh->cells; c++) {
        CellUnknowns unknowns;
        gather_unknowns(system, x, c, &unknowns);
        find_carrier(&system->on, &unknowns, on, system->carrier + first_carrier(on, c));
    }
}
