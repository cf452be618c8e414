/* Flows with known solutions, and shorthands for solving them. All have L = U = 1. */
#ifndef SUPPORT_FLOWS_H
#define SUPPORT_FLOWS_H

#include "fcfv.h"

enum { SCHEMES = 3 }; /* the finite volume ones, which come first */

typedef struct {
    fcfv_problem problem;
    fcfv_condition conditions[8];
    fcfv_data velocity, pressure; /* the exact solution, where there is one */
} Flow;

/* Navier-Stokes with no conditions yet. */
Flow flow_start(fcfv_scheme scheme, double viscosity);
void flow_add(Flow *flow, const char *boundary, fcfv_condition_kind kind, fcfv_data data);
fcfv_data constant_data(double x, double y, double z);
/* The flow's problem, pointing at its conditions. */
const fcfv_problem *flow_problem(Flow *flow);

/* The paper's Stokes flow on the unit square, with a datum of that kind on ymin. */
Flow synthetic_flow(fcfv_scheme scheme, fcfv_condition_kind bottom);
/* The paper's, between radii 1 and 2. */
Flow couette_flow(fcfv_scheme scheme);
/* At Re 40. */
Flow kovasznay_flow(fcfv_scheme scheme);
/* A box whose ymax moves along x. */
Flow cavity_flow(fcfv_scheme scheme, double reynolds);
/* A smooth Navier-Stokes flow with nu = 1/2 on the unit square or cube, held by a body force, with
 * a datum of that kind on xmax. */
Flow manufactured_flow(fcfv_scheme scheme, int dimension, fcfv_condition_kind xmax);

/* These fail the test if the library does. */
fcfv_solver *set_up_flow(const fcfv_mesh *mesh, Flow *flow);
fcfv_solver *set_up_at_degree(const fcfv_mesh *mesh, Flow *flow, int degree);
fcfv_solver *solve_flow(const fcfv_mesh *mesh, Flow *flow);
fcfv_solver *solve_at_degree(const fcfv_mesh *mesh, Flow *flow, int degree);
fcfv_errors flow_errors(const fcfv_solver *solver, const Flow *flow);
fcfv_loads loads_on(const fcfv_solver *solver, const fcfv_mesh *mesh, const char *boundary);
fcfv_sample sample_at(const fcfv_solver *solver, double x, double y, double z);

#endif
