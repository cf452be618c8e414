/* The discrete equations of one problem, with their present solution. */
#ifndef SYSTEM_SYSTEM_H
#define SYSTEM_SYSTEM_H

#include "linear/linear.h"
#include "nonlinear/operator.h"
#include "system/layout.h"

/* Starts as {0}, and must not be moved once it is set up. */
typedef struct System {
    Discretisation on;
    Pool prepared; /* holds on.prepared */

    /* The rest is set while `linear` is. */
    Layout layout;
    LinearSolver *linear;
    double *x;               /* the dimensionless unknowns */
    double *weight;          /* of each equation in the norm of the residual */
    bool has_guess;          /* x is not at rest */
    int guess_degree;        /* x has no modes beyond those of this degree */
    double solved_viscosity; /* the kinematic viscosity that x is a solution for, or 0 */
    double assemble_seconds;

    /* If the scheme condenses: what the last Jacobian left, as CellEquations describes. */
    int64_t *recovery_start; /* [cells + 1] */
    double *recovery, *reduced;
    int64_t *inverse_start; /* [cells + 1], from place_inverses; else NULL */
    float *inverse;

    double *response;   /* [meters][the matrix's unknowns]: Z of border.h */
    bool has_responses; /* in time: they are those of the Jacobian that is kept */

    const double *error_share; /* [cells]: that of an estimate for x, or NULL */
    Pool kept;
    FaceLoad *loads; /* beside on.data->datum, from system_keep_loads until x changes; else NULL */

    /* A system for each scalar that is not among the unknowns. Their x follow this one's. */
    int passives;
    struct System *passive;
    Padded *carrier; /* the flow as they see it, from system_carry */
} System;

static inline int first_drop(const System *system) {
    return first_condensed(&system->layout, system->on.mesh->cells);
}

static inline int system_size(const System *system) {
    return first_drop(system) + system->layout.meters;
}

/* With those of its passive scalars. */
static inline int whole_size(const System *system) {
    int size = system_size(system);
    for (int k = 0; k < system->passives; k++)
        size += system_size(&system->passive[k]);
    return size;
}

/* system.c */

/* Makes `on` the system's discretisation. If the system is not yet set up it lays the unknowns out
 * and analyses their matrix; otherwise those must still hold. After a failure it is free. */
fcfv_status system_set_up(System *system, const Discretisation *on, const LinearOptions *options,
                          fcfv_error *error);
/* Whether the layout also serves that discretisation, of the same mesh. */
bool system_fits(const System *system, const Discretisation *on);
void system_free(System *system);
/* Of its linear solver, with the counts, times and bytes of its passive scalars' added. */
LinearStatistics system_statistics(const System *system);
/* About what a retired system of the next lower degree holds, which is kept for the error bars. */
double system_lower_bytes(const System *system);
/* Frees what only solving needs. Results can still be read, and the system may then be moved. */
void system_retire(System *system);
/* A view of a retired system with other unknowns. It owns only the loads that it is told to keep.
 */
System system_with(const System *system, double *x);

/* hints.c */

fcfv_status find_hints(const System *system, LinearHints *hints, Pool *pool, fcfv_error *error);

/* gather.c */

void gather_unknowns(const System *system, const double *x, int cell, CellUnknowns *unknowns);

/* These describe the present solution: in the user's units but kinematic, along the stored axes. */
void system_cell_values(const System *system, int cell, CellValues *values);
/* The scheme's polynomials in a cell, at points that are measured from `origin`. */
void system_evaluate(const System *system, int cell, const Vector origin, const RulePoint *point,
                     int points, FlowValues *values);
/* The same for u and p alone, which is far quicker. */
void system_sample(const System *system, int cell, const Vector origin, const RulePoint *point,
                   int points, FlowValues *values);
/* On an interior face, the load of the cell that the normal leaves. */
FaceLoad system_face_load(const System *system, int face);
/* Computes the loads on the boundary once, for all later calls. Whatever changes x must first
 * forget them. */
fcfv_status system_keep_loads(System *system, fcfv_error *error);
void system_forget_loads(System *system);
/* The mean of a field of unknowns, or of the data in their place, on a face or a cell, whichever it
 * is on. A pressure is measured from `level`, without the rounding of a sum with a large level. */
void system_mean(const System *system, Quantity quantity, int item, double level, Vector mean);

/* Any mode of a field on a face or a cell, but the mean pressure. */
void system_mode(const System *system, Quantity quantity, Site site, int item, int mode,
                 double *value);

static inline void system_face_velocity(const System *system, int face, Vector u) {
    system_mean(system, QUANTITY_VELOCITY, face, 0, u);
}

/* What the unknowns of a field are measured from there: zero, but for the pressure. */
double system_level(const System *system, Quantity quantity, int item);

/* assembly.c */

/* The residual at x, unless that is NULL, and if asked the Jacobian, in the layout's matrix. With
 * the Jacobian, the residual is that of the matrix's unknowns after any condensation. */
fcfv_status assemble(System *system, const Model *model, const double *x, double *residual,
                     bool jacobian, fcfv_error *error);

/* condensed.c */

fcfv_status place_recovery(System *system, fcfv_error *error);
/* Has every later Jacobian keep what condense_residual needs. */
fcfv_status place_inverses(System *system, fcfv_error *error);
/* Condenses a residual in place, with the last Jacobian, and readies recover_step for it. */
void condense_residual(System *system, double *residual);
/* Completes a step that holds those of the matrix's unknowns, for the last Jacobian. */
void recover_step(const System *system, double *step);

/* norm.c */

void find_weights(System *system);
/* The root mean square of the jumps in flux, weighted by area, over the first equations. */
double residual_norm(const System *system, const double *residual, int equations);

/* operator.c */

/* The equations as Newton's method sees them. The parameter is the Reynolds number, which changes
 * the viscosity, and in proportion the diffusivities of buoyant scalars. So their Rayleigh number
 * goes as its square. The scales stay those of the real problem. */
Operator system_operator(System *system);

#endif
