/* A rule for any cell with one point for each polynomial that it integrates. */
#ifndef MESH_RULES_FITTED_H
#define MESH_RULES_FITTED_H

#include "mesh/quadrature.h"

int fitted_points(int dimension, int degree);
void fit_rule(const Mesh *mesh, int cell, int degree, RulePoint *point);

#endif
