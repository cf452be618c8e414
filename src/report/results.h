/* Everything that is known at the end of a run. The report, summary.json, the closing table and
 * sweep.csv are all made from it, so they cannot disagree. */
#ifndef REPORT_RESULTS_H
#define REPORT_RESULTS_H

#include "case/case.h"
#include "report/fields.h"
#include "report/record.h"
#include "report/signal.h"

#define SUMMARY_FILE "summary.json"

/* The places in a boundary's record. Walls have a drag if the case has [reference], and in 2D a
 * lift too. A periodic side that is given a flow rate has a pressure drop. */
typedef enum {
    LOAD_AREA,
    LOAD_FLOW_RATE,
    LOAD_MEAN_PRESSURE,
    LOAD_FORCE,
    LOAD_PRESSURE_FORCE,
    LOAD_VISCOUS_FORCE,
    LOAD_MOMENTUM_FORCE,
    LOAD_COEFFICIENT,
    LOAD_MOMENT,
    LOAD_DRAG,
    LOAD_LIFT,
    LOAD_PRESSURE_DROP,
    LOADS
} LoadPlace;

/* The places in a scalar's record on a boundary, and in that of the whole domain. */
enum {
    CARRIED_MEAN,
    CARRIED_BULK,
    CARRIED_DEVIATION,
    CARRIED_FLUX,
    CARRIED_DIFFUSIVE,
    CARRIED_PLACES
};
enum {
    WHOLE_MIN,
    WHOLE_MAX,
    WHOLE_OVERSHOOT,
    WHOLE_OUTFLOW,
    WHOLE_SOURCE,
    WHOLE_GROWTH,
    WHOLE_IMBALANCE,
    WHOLE_PLACES
};

typedef struct {
    const char *name;
    Records boundaries; /* in step with those of the flow */
    Record whole;
} ScalarResults;

/* A probe's record has its position, and then each field. */
enum { PROBE_POSITION, PROBE_FIELDS };

/* The places in the record of errors. Those of the pressure need an exact pressure. One for each
 * scalar follows them. */
enum { L2_VELOCITY, L2_FACE_VELOCITY, L2_PRESSURE, L2_FACE_PRESSURE, L2_STRESS, L2_ERRORS };

/* The places in the overall record, and in that of the estimate. The accuracy is that of `auto`. */
enum { OVERALL_PRESSURE_DROP, OVERALLS };
enum { ESTIMATE_ROUGHNESS, ESTIMATE_DOUBT, ESTIMATE_ACCURACY, ESTIMATES };

/* [reference] with its defaults filled in. */
typedef struct {
    double length, velocity, area, reynolds;
    double force; /* whose coefficient is 1 */
} ReferenceScales;

typedef struct {
    const Line *line;
    double *points;  /* x, y, z of each */
    double **values; /* for each field, its components at each point; NaN outside the fluid */
    int outside;
} LineSamples;

/* Lines of UTF-8. */
typedef struct {
    const char **text;
    size_t count, capacity;
} Messages;

typedef struct {
    double read, analyse, assemble, factor, solve, write, total; /* seconds */
    double peak_mb;
} RunCosts;

typedef struct {
    /* Given by the caller. */
    Case *spec; /* its `text` is the case as it was run */
    const fcfv_mesh *mesh;
    fcfv_solver *solver;
    fcfv_status outcome; /* of the solve */
    const Messages *notes, *warnings;
    double started;
    const Signals *signals; /* NULL for a steady run */
    RunCosts costs;         /* the caller gives `read` */

    /* Filled by results_gather. */
    Pool pool;
    const char *case_path, *reason; /* as UTF-8 */
    double solved_at;
    fcfv_mesh_info mesh_info;
    fcfv_summary solve;
    int degree; /* 0 for a scheme that has none */
    ReferenceScales scales;
    double reynolds_reached; /* in the reference's scales; NaN if the run converged */
    FlowSizes sizes;

    /* Empty unless the outcome is FCFV_OK. */
    PointFields fields;
    Records boundaries, probes, zones;
    int *boundary_numbers; /* the mesh's, of each boundary's record */
    ScalarResults *scalars;
    int scalar_count;
    LineSamples *lines;
    int line_count;
    Record errors; /* also empty without [exact] */
    Record estimate;
    bool met; /* the estimate's accuracy, if it has one */

    /* The boundaries with the most inflow and outflow, and what lies between them. They are NULL,
     * and the record empty, unless fluid passes through the domain. */
    const Record *inlet, *outlet;
    Record overall;
} Results;

/* `failure` is the message of a solve that did not converge. Free them whatever the status. */
fcfv_status results_gather(Results *results, const char *failure, fcfv_error *error);
/* Only the boundaries, the probes and the errors, given the case, the mesh and the solver. */
fcfv_status results_gather_row(Results *results, fcfv_error *error);
/* Brings the times and the peak memory up to now. */
void results_update_costs(Results *results);
void results_free(Results *results);

ReferenceScales reference_scales(const Case *spec, const fcfv_mesh *mesh,
                                 const fcfv_solver *solver);
typedef struct {
    char text[64];
} SchemeTitle;

/* As "hybrid scheme", or "high-order scheme of degree 2". */
SchemeTitle scheme_title(const fcfv_solver *solver);
static inline bool is_revolved(const Results *results) {
    return results->spec->mesh.axis >= 0;
}
/* What a 2D mesh's areas, flow rates and forces are of, as the end of a sentence. */
const char *extent_remark(const Results *results);
/* Against [exact]. */
fcfv_status case_errors(Case *spec, const fcfv_solver *solver, fcfv_errors *errors,
                        fcfv_error *error);

#endif
