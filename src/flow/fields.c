/* Fields on cells and on the boundary, for the caller's arrays and for VTU files. */
#include "flow/loads.h"
#include "formats/vtu/vtu.h"

static const struct {
    const char *name;
    int components;
} FIELDS[] = {[FCFV_FIELD_VELOCITY] = {"velocity", 3},
              [FCFV_FIELD_PRESSURE] = {"pressure", 1},
              [FCFV_FIELD_VORTICITY] = {"vorticity", 3},
              [FCFV_FIELD_STRESS] = {"stress", 6},
              [FCFV_FIELD_MASS_FLUX] = {"mass_flux", 1}};

typedef struct {
    const Solver *solver;
    fcfv_field field;
} Request;

static void gradient_field(const Solver *solver, fcfv_field field, Tensor stored, double *out) {
    const int *axes = solver->mesh->axes;
    Tensor G, stress;
    for (int a = 0; a < 3; a++)
        mesh_to_user(solver->mesh, stored[a], G[axes[a]]);
    deviatoric_stress(solver->problem.density * solver->problem.kinematic_viscosity, G, stress);
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        if (field == FCFV_FIELD_VORTICITY) {
            out[a] = G[c][b] - G[b][c];
        } else {
            out[a] = stress[a][a];
            out[3 + a] = stress[a][b];
        }
    }
}

static void get_cell(const void *context, int cell, double *out) {
    const Request *request = context;
    const Solver *solver = request->solver;
    CellValues values;
    flow_cell_values(solver, cell, &values);
    if (request->field == FCFV_FIELD_VELOCITY)
        mesh_to_user(solver->mesh, values.u, out);
    else if (request->field == FCFV_FIELD_PRESSURE)
        *out = solver->problem.density * values.p;
    else if (request->field == FCFV_FIELD_MASS_FLUX)
        *out = values.J;
    else
        gradient_field(solver, request->field, values.G, out);
}

void fcfv_cell_field(const fcfv_solver *solver, fcfv_field field, double *values) {
    const Request request = {solver, field};
    if (!solver->linear || (unsigned)field > FCFV_FIELD_MASS_FLUX)
        return;
#pragma omp parallel for schedule(static)
    for (int c = 0; c < solver->mesh->cells; c++)
        get_cell(&request, c,
                 values + (size_t)solver->mesh->file_of_cell[c] * FIELDS[field].components);
}

fcfv_status fcfv_write_solution(const fcfv_solver *solver, const char *path, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    Request requests[COUNT(FIELDS)];
    VtuField fields[COUNT(FIELDS)];
    for (int i = 0; i < COUNT(FIELDS); i++) {
        requests[i] = (Request){solver, (fcfv_field)i};
        fields[i] = (VtuField){FIELDS[i].name, FIELDS[i].components, get_cell, &requests[i]};
    }
    return vtu_write_cells(path, solver->mesh, fields, COUNT(fields), error);
}

static void get_face_pressure(const void *solver, int face, double *out) {
    *out = face_load(solver, face).pressure;
}

static void get_face_shear(const void *solver, int face, double *out) {
    const FaceLoad load = face_load(solver, face);
    mesh_to_user(((const Solver *)solver)->mesh, load.shear, out);
}

static void get_face_velocity(const void *solver, int face, double *out) {
    Vector u;
    flow_face_velocity(solver, face, u);
    mesh_to_user(((const Solver *)solver)->mesh, u, out);
}

fcfv_status fcfv_write_boundary(const fcfv_solver *solver, const char *path, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    const VtuField fields[] = {{"pressure", 1, get_face_pressure, solver},
                               {"wall_shear_stress", 3, get_face_shear, solver},
                               {"velocity", 3, get_face_velocity, solver}};
    return vtu_write_boundary(path, solver->mesh, fields, COUNT(fields), error);
}
