#include "flow/state.h"

fcfv_status state_allocate(const Mesh *mesh, Pool *pool, FlowState *state, fcfv_error *error) {
    *state = (FlowState){.face_velocity = NEW(pool, Vector, mesh->faces),
                         .face_pressure = NEW(pool, double, mesh->faces),
                         .cell_pressure = NEW(pool, double, mesh->cells)};
    return pool_check(pool, error);
}

void state_export(const Solver *solver, FlowState *state) {
    const Mesh *mesh = solver->mesh;
    for (int f = 0; f < mesh->faces; f++)
        flow_face_velocity(solver, f, state->face_velocity[f]);
    for (int c = 0; c < mesh->cells; c++) {
        CellValues values;
        flow_cell_values(solver, c, &values);
        state->cell_pressure[c] = values.p;
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
            const int f = mesh->cell_face[k];
            state->face_pressure[f] +=
                values.face[k - mesh->cell_start[c]].pf / (mesh_on_boundary(mesh, f) ? 1 : 2);
        }
    }
    state->solved_viscosity = solver->solved_viscosity;
}

static double node_level(const Solver *solver, int node) {
    const int piece = solver->mesh->cell_piece[solver->layout.matrix.element[node][0]];
    return solver->data.piece[piece].pressure;
}

double state_pressure_above(const Solver *solver, int node, double level) {
    return (node_level(solver, node) - level) +
           solver->scales.pressure * solver->x[pressure_unknown(&solver->layout, node)];
}

static void import_pressure(Solver *solver, int node, double level, double pressure) {
    solver->x[pressure_unknown(&solver->layout, node)] =
        (pressure + (level - node_level(solver, node))) / solver->scales.pressure;
}

void state_import(Solver *solver, const FlowState *state) {
    const Mesh *mesh = solver->mesh;
    const Layout *layout = &solver->layout;
    for (int f = 0; f < mesh->faces; f++) {
        const int node = layout->face_node[f];
        for (int a = 0; solver->data.kind[f] != FACE_VELOCITY && a < mesh->dimension; a++)
            solver->x[layout->matrix.first[node] + a] =
                state->face_velocity[f][a] / solver->scales.velocity;
        if (!layout->cell_node)
            import_pressure(solver, node, state->pressure_level, state->face_pressure[f]);
    }
    for (int c = 0; layout->cell_node && c < mesh->cells; c++)
        import_pressure(solver, layout->cell_node[c], state->pressure_level,
                        state->cell_pressure[c]);
    solver->has_guess = true;
    solver->solved_viscosity = state->solved_viscosity;
}
