#include "flow/inlet.h"

static void spread_flow_rate(const Mesh *mesh, const int *condition, int inlet, FlowData *data) {
    double area = 0;
    for (int f = 0; f < mesh->faces; f++)
        if (condition[f] == inlet)
            area += mesh->face_area[f];
    for (int f = 0; f < mesh->faces; f++)
        if (condition[f] == inlet)
            set_scaled(face_datum(data, f)->value, 1 / area, face_datum(data, f)->value);
}

fcfv_status shape_inlets(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                         FlowData *data, fcfv_error *error) {
    for (int i = 0; i < problem->condition_count; i++) {
        if (problem->conditions[i].developed)
            return FAIL(error, FCFV_BAD_INPUT, "developed profiles are not supported");
        if (problem->conditions[i].kind == FCFV_INLET_FLOW_RATE)
            spread_flow_rate(mesh, condition, i, data);
    }
    return FCFV_OK;
}
