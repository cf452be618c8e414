/* How wrong a solution may be. docs/accuracy.md gives the formulas. */
#ifndef RESULTS_ESTIMATE_H
#define RESULTS_ESTIMATE_H

#include "results/fields.h"

/* roughness.c */

/* Powers, in the scheme's units. */
typedef struct {
    double numerical; /* in the velocity's jumps and the stabilisation; the exact flow has none */
    double viscous;
} Powers;

typedef struct {
    Powers all, regular; /* over all cells, and over those away from jumps in the data */
    double least;        /* a dissipation that is as good as none, for a flow of this speed */
    double speed;        /* the largest of the cells' means, over U */
    int worst;           /* the regular cell with the most numerical power */
} Roughness;

/* Unless it is NULL, `share` gets each cell's share of the numerical power. */
fcfv_status measure_roughness(const System *system, Roughness *roughness, double *share,
                              fcfv_error *error);

static inline double roughness_of(Powers powers, double least) {
    return powers.numerical > 0 ? powers.numerical / (powers.viscous + least) : 0;
}

/* wall_error.c */

/* The change in the dissipation, in the scheme's units, that the error in the walls' shape may
 * make: that of the true walls if the scheme follows them, and else that of the facets. `offset`,
 * beside the data of the boundary faces, gets how far each may be from the real wall. */
fcfv_status measure_wall_error(const System *system, double *offset, double *change,
                               fcfv_error *error);
/* The share of the inflow that belongs in the slivers at the rims of inlets. */
double misplaced_inflow(const System *system);
/* A face of a curved slip wall that the scheme takes as flat, or -1. */
fcfv_status find_faceted_slip(const System *system, int *face, fcfv_error *error);

/* bars.c and load_bars.c */

/* What a face with a value meets at its corners: another boundary that is not insulated, or
 * another value. */
typedef enum { JOINT_NONE, JOINT_SEAM, JOINT_JUMP } Joint;

typedef struct {
    double ratio;       /* by which a degree multiplies the square of its error */
    double range;       /* of its values */
    int worst;          /* the cell that resolves it least */
    double unresolved;  /* the root mean square of its highest modes */
    uint8_t *joint;     /* [boundary faces] */
    Vector singular_at; /* one jump */
} ScalarEstimate;

/* Starts as {0}. */
typedef struct {
    Pool pool;
    double *share; /* [cells], as from measure_roughness; NULL until the rest is known */
    Roughness roughness;
    double *offset;    /* as from measure_wall_error */
    double wall_error; /* as a share of the dissipation */

    /* For the error bars: the same flow one degree lower. Neither system can be solved again. */
    bool has_bars;
    System lower;
    Roughness lower_roughness;
    bool lower_converged;
    bool warped;      /* some face is */
    double misplaced; /* as from misplaced_inflow */
    /* The answer's own system, with another x and Model.leaky; that x is NULL if no wall can leak.
     */
    System leaky;
    double tolerance;
    ScalarEstimate *scalar;  /* [scalars] */
    double scalar_roughness; /* the sum of theirs */
} Estimate;

/* The three parts of a bar, and the error that is likely, which has less of a margin. */
typedef struct {
    double scheme, walls, singular;
    double likely;
} Bar;

static inline double whole_bar(Bar bar) {
    return bar.scheme + bar.walls + bar.singular;
}

/* How one quantity differs between the solutions. */
typedef struct {
    double change, scatter; /* from the lower degree: of the sum, and the sum of squares of terms */
    double singular;        /* the sum of the sizes of the changes at jumps in the data */
    double leak;            /* with walls that leak */
    double gaps;            /* what the fluid at an uncertain wall may add */
    double size, unit;      /* apart from the level of the pressure; and in the scheme's units */
} Spread;

Bar bar_of(const Estimate *estimate, Spread spread);
/* The same for what has another ratio and roughness than the flow. */
Bar bar_at_ratio(const Estimate *estimate, double ratio, double roughness, Spread spread);
/* What the flow carries converges no faster than that does. */
double carried_ratio(const Estimate *estimate, double own);

typedef struct {
    fcfv_loads loads;
    Bar force, moment, mean_pressure, flow_rate;
    double shear; /* the integral of its size */
    double load;  /* the size of the force, apart from the level of the pressure */
} LoadBars;

LoadBars load_bars(const System *system, const Estimate *estimate, const Group *group,
                   const Vector centre);
/* The likely error of the dissipation in the regular cells, as a share of it. */
double dissipation_error(const Estimate *estimate);
/* Of the length of a vector field, or of a scalar, at one of the user's points; NaN outside. */
double point_bar(const System *system, const Estimate *estimate, const NamedField *field,
                 const Vector point);

void estimate_free(Estimate *estimate);

/* scalar_bars.c */

/* In the order of fcfv_scalar_loads. */
enum { SCALAR_MEAN, SCALAR_BULK, SCALAR_DEVIATION, SCALAR_TOTAL, SCALAR_DIFFUSIVE, SCALAR_LOADS };

typedef struct {
    double value[SCALAR_LOADS];
    Bar bar[SCALAR_LOADS];
    double flow; /* outward; 0 if it is as good as none */
} ScalarBars;

/* Sets estimate->scalar, once the rest is known, if there are bars. It then adds their errors to
 * the cells' shares of the flow's. */
fcfv_status estimate_scalars(const System *system, Estimate *estimate, double *share,
                             fcfv_error *error);
ScalarBars scalar_bars(const System *system, const Estimate *estimate, int scalar,
                       const Group *group);

/* verdict.c */

/* The quantity whose bar is the largest share of it. */
typedef struct {
    double share, wall_share;     /* the whole bar, and its part from the walls */
    bool at_jump, singular;       /* some of the bar, and most of it, is from a jump in the data */
    char what[256];               /* such as "the force on 'wall'" */
    const ScalarEstimate *scalar; /* NULL if it is the flow's */
} Verdict;

typedef enum {
    JUDGE_ALL,
    JUDGE_REGULAR, /* leaves out what a jump in the data makes unbounded */
    JUDGE_LIKELY   /* the same, by the likely errors */
} Judging;

/* Over each wall's force, the pressure drops the flow rates, and the scalars on the boundaries.
 * Needs bars. */
fcfv_status judge_bars(const System *system, const Estimate *estimate, Judging judging,
                       Verdict *verdict, fcfv_error *error);

typedef struct {
    char text[24];
} Percent;

/* A share for a message, such as "3.5 %": percent(share).text. */
Percent percent(double share);

/* guard.c */

/* A bar is at least half of the error, so no answer that is 10 % off passes under this. */
static const double DOUBTFUL = 0.05;

/* Warns if the answer is doubtful, and gives the relative error that it expects. */
fcfv_status guard_solution(const System *system, const Estimate *estimate, Monitor *monitor,
                           double *doubt, fcfv_error *error);
/* Warns of a round wall whose faces turn so sharply that it is taken as a polygon. */
fcfv_status warn_of_polygons(const System *system, Monitor *monitor, fcfv_error *error);
/* Such as "near (1, 2, 0), at 'wall'": for that scalar, or for the flow if it is NULL. */
void describe_worst_place(const System *system, const Estimate *estimate,
                          const ScalarEstimate *scalar, char *text, size_t size);

#endif
