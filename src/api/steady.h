/* A steady solve at one degree, with the lower degrees that start it and give its error bars. */
#ifndef API_STEADY_H
#define API_STEADY_H

#include "api/solver.h"

/* steady.c: solves the solver's system, and sets its summary and its reason. */
fcfv_status solve_steady(Solver *solver, fcfv_error *error);
/* Measures the roughness and the walls' error of the present flow, into a forgotten estimate. */
fcfv_status estimate_errors(Solver *solver, fcfv_error *error);

/* degrees.c */

/* Solves a system from the guess that it has; `newton` gives the limits and where to report. A
 * rough solution is only a guess for another. */
fcfv_status solve_system(System *system, Newton *newton, bool rough, fcfv_error *error);
/* The Reynolds number that the system's x is a solution for, or 0. */
double reynolds_solved(const System *system);
fcfv_status hand_over(const System *from, System *to, fcfv_error *error);
/* Gives the solver's system a guess from the lower degrees, and keeps the last of those. */
fcfv_status climb_degrees(Solver *solver, fcfv_error *error);
/* Readies the estimate's lower system for error bars, unless it is ready. Before the solver's own
 * system is solved, this is done only if it is sure to be easy. Bars are not worth a failure, so
 * it fails only if it is cancelled. */
fcfv_status solve_lower_degree(Solver *solver, fcfv_error *error);
/* Makes a converged system of the solver's the lower one of `estimate`, and leaves it empty. */
fcfv_status retire_as_lower(Solver *solver, System *system, Estimate *estimate, fcfv_error *error);
void record_run(Solver *solver, const System *system);

/* adapt.c: raises the degree of a solved system until the bars meet the accuracy. */
fcfv_status reach_accuracy(Solver *solver, fcfv_error *error);

#endif
