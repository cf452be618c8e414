/* The public calls for results and files: each checks its arguments, and passes them on. */
#include "api/solver.h"
#include "results/fields.h"
#include "results/scalars.h"

int fcfv_field_count(const fcfv_solver *solver) {
    return is_set_up(solver) ? field_count(&solver->system) : 0;
}

fcfv_field_info fcfv_field_describe(const fcfv_solver *solver, int field) {
    return is_set_up(solver) ? field_number(&solver->system, field).info : (fcfv_field_info){0};
}

double fcfv_field_size(const fcfv_solver *solver, int field) {
    if (field < 0 || field >= fcfv_field_count(solver))
        return 0;
    const NamedField named = field_number(&solver->system, field);
    return field_size(&solver->system, &named);
}

static fcfv_status find_field(const Solver *solver, const char *name, bool at_points,
                              NamedField *field, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    *field = field_named(&solver->system, name);
    if (!field->info.name)
        return FAIL(error, FCFV_BAD_INPUT,
                    "there is no field '%.100s'; fcfv_field_describe lists them", name);
    if (at_points && !field->info.columns)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the field '%s' is known on cells only; use fcfv_field_on_cells", name);
    return FCFV_OK;
}

fcfv_status fcfv_field_on_cells(const fcfv_solver *solver, const char *name, double *values,
                                fcfv_error *error) {
    USE_THREADS(solver->threads);
    NamedField field;
    TRY(find_field(solver, name, false, &field, error));
    field_on_cells(&solver->system, &field, values);
    return FCFV_OK;
}

fcfv_status fcfv_field_at_points(const fcfv_solver *solver, const char *name, int count,
                                 const double *points, double *values, fcfv_error *error) {
    USE_THREADS(solver->threads);
    NamedField field;
    TRY(find_field(solver, name, true, &field, error));
    field_at_points(&solver->system, &field, count, points, values);
    return FCFV_OK;
}

fcfv_status fcfv_field_on_mesh_points(const fcfv_solver *solver, const char *name, double *values,
                                      fcfv_error *error) {
    USE_THREADS(solver->threads);
    NamedField field;
    TRY(find_field(solver, name, true, &field, error));
    return field_on_mesh_points(&solver->system, &field, values, error);
}

static fcfv_status check_polynomials(const Solver *solver, const char *call, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    if (!has_polynomials(&solver->system))
        return FAIL(error, FCFV_BAD_INPUT, "%s needs a scheme that has a degree", call);
    return FCFV_OK;
}

fcfv_status fcfv_field_in_cell(const fcfv_solver *solver, const char *name, int cell, int count,
                               const double *points, double *values, fcfv_error *error) {
    NamedField field;
    TRY(check_polynomials(solver, __func__, error));
    TRY(find_field(solver, name, false, &field, error));
    if (cell < 0 || cell >= solver->mesh->cells)
        return FAIL(error, FCFV_BAD_INPUT, "there is no cell %d; the mesh has %d", cell,
                    solver->mesh->cells);
    field_in_cell(&solver->system, &field, solver->mesh->cell_of_file[cell], count, points, values);
    return FCFV_OK;
}

void fcfv_cell_field(const fcfv_solver *solver, fcfv_field field, double *values) {
    USE_THREADS(solver->threads);
    if (!is_set_up(solver) || (unsigned)field > FCFV_FIELD_MASS_FLUX)
        return;
    const NamedField named = field_number(&solver->system, (int)field);
    field_on_cells(&solver->system, &named, values);
}

static const Group *boundary_of(const Solver *solver, int boundary) {
    const bool known = is_set_up(solver) && boundary >= 0 && boundary < solver->mesh->groups;
    return known ? &solver->mesh->group[boundary] : NULL;
}

fcfv_loads fcfv_boundary_loads(const fcfv_solver *solver, int boundary, const double centre[3]) {
    static const Vector ORIGIN = {0};
    const Group *group = boundary_of(solver, boundary);
    return group ? group_loads(&solver->system, group, centre ? centre : ORIGIN) : (fcfv_loads){0};
}

fcfv_face_values fcfv_boundary_values(const fcfv_solver *solver, int boundary, int face) {
    const Group *group = boundary_of(solver, boundary);
    if (!group || face < 0 || face >= group->faces)
        return (fcfv_face_values){0};
    return face_values(&solver->system, group->face[face]);
}

bool fcfv_wall_point(const fcfv_solver *solver, int boundary, int face, double x[3],
                     double normal[3]) {
    const Group *group = boundary_of(solver, boundary);
    if (!group || face < 0 || face >= group->outer_faces ||
        !is_curved(&solver->data, group->face[face]))
        return false;
    const Mesh *mesh = solver->mesh;
    const int f = group->face[face];
    RulePoint point = {0};
    mesh_from_user(mesh, x, point.x);
    subtract(point.x, mesh->face_centre[f], point.x);
    set_scaled(point.n, 1, mesh->face_normal[f]);
    point = point_on_wall(&solver->data, f, &point);
    add_scaled(point.x, 1, mesh->face_centre[f]);
    mesh_to_user(mesh, point.x, x);
    mesh_to_user(mesh, point.n, normal);
    return true;
}

void fcfv_sample_points(const fcfv_solver *solver, int count, const double *points,
                        fcfv_sample *samples) {
    USE_THREADS(solver->threads);
#pragma omp parallel for schedule(dynamic, POINTS_PER_TASK) if (count > POINTS_PER_TASK)
    for (int i = 0; i < count; i++) {
        FlowValues flow;
        const bool inside =
            is_set_up(solver) && sample_flow(&solver->system, points + 3 * (size_t)i, &flow);
        samples[i] = inside ? sample_of(&solver->system, &flow) : (fcfv_sample){0};
    }
}

typedef struct {
    const System *system;
    fcfv_sample *samples;
} Samples;

static void take_sample(const void *context, int point, const FlowValues *flow) {
    const Samples *all = context;
    all->samples[point] = sample_of(all->system, flow);
}

fcfv_status fcfv_point_values(const fcfv_solver *solver, fcfv_sample *samples, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    return visit_mesh_points(&solver->system, take_sample, &(Samples){&solver->system, samples},
                             error);
}

fcfv_status fcfv_measure_errors(const fcfv_solver *solver, const fcfv_data *velocity,
                                const fcfv_data *pressure, fcfv_errors *errors, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    return measure_exact_errors(&solver->system, velocity, pressure, errors, error);
}

fcfv_status fcfv_write_detail(const fcfv_solver *solver, const char *path, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_polynomials(solver, __func__, error));
    return write_detail(&solver->system, path, error);
}

fcfv_status fcfv_write_solution(const fcfv_solver *solver, const char *path, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    return write_cell_fields(&solver->system, path, error);
}

fcfv_status fcfv_write_boundary(const fcfv_solver *solver, const char *path, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    return write_boundary_fields(
        &solver->system, solver->unsteady ? &solver->unsteady->averages : NULL, path, error);
}

fcfv_status fcfv_write_matrix(fcfv_solver *solver, const char *path, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    return write_jacobian(&solver->system, path, error);
}

fcfv_status fcfv_write_restart(const fcfv_solver *solver, const char *path, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    if (solver->unsteady)
        return save_unsteady(solver->unsteady, path, error);
    return save_restart(&solver->system, NULL, path, error);
}

fcfv_status fcfv_read_restart(fcfv_solver *solver, const char *path, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    if (solver->unsteady) {
        TRY(load_unsteady(solver->unsteady, path, &solver->monitor, error));
        admit_present_values(&solver->system, fcfv_solver_steps(solver) > 0, solver->data.scalar);
        forget_estimate(solver);
        solver->summary.converged = false;
        return FCFV_OK;
    }
    TRY(load_restart(&solver->system, NULL, path, &solver->monitor, error));
    forget_estimate(solver);
    mark_unsolved(solver);
    return FCFV_OK;
}
