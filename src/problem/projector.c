#include "problem/projector.h"

#include "base/grow.h"

typedef int (*Rule)(const Mesh *mesh, int item, int degree, RulePoint *point);

static fcfv_status take_rule(const Mesh *mesh, Rule rule, int item, int degree,
                             Projector *projector, fcfv_error *error) {
    projector->points = rule(mesh, item, degree, NULL);
    GROW(&projector->pool, projector->point, projector->capacity, projector->points);
    TRY(pool_check(&projector->pool, error));
    rule(mesh, item, degree, projector->point);
    return FCFV_OK;
}

fcfv_status take_face(const Mesh *mesh, int face, int degree, Projector *projector,
                      fcfv_error *error) {
    TRY(take_rule(mesh, mesh_face_rule, face, face_rule_degree(degree), projector, error));
    projector->basis = basis_of_face(mesh, face, degree, projector->point, projector->points,
                                     projector->coefficient);
    return FCFV_OK;
}

fcfv_status take_cell(const Mesh *mesh, int cell, int degree, Projector *projector,
                      fcfv_error *error) {
    TRY(take_rule(mesh, mesh_cell_rule, cell, rule_degree(degree), projector, error));
    projector->basis = basis_of_cell(mesh, degree + 1, projector->point, projector->points,
                                     projector->coefficient);
    return FCFV_OK;
}

double total_weight(const Projector *projector) {
    double sum = 0;
    for (int q = 0; q < projector->points; q++)
        sum += projector->point[q].weight;
    return sum;
}
