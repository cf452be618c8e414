/* The fine level of Schwarz: solves on overlapping sets of nodes, one after another,
 *
 *     z += R^T (R A R^T)^-1 R (r - A z),   with R the restriction to one subdomain.
 *
 * Subdomains of one colour neither share nor join nodes, so they are solved side by side. */
#ifndef LINEAR_SCHWARZ_SUBDOMAINS_H
#define LINEAR_SCHWARZ_SUBDOMAINS_H

#include "linear/direct.h"
#include "linear/linear.h"
#include "linear/schwarz/couplings.h"
#include "linear/schwarz/parts.h"

typedef struct Worker Worker;

typedef struct {
    Pool pool;
    const Matrix *matrix;
    const LinearHints *hints;
    LuPrecision precision;
    Lists nodes;         /* of each subdomain */
    bool *on_rim;        /* beside the items of `nodes` */
    Lists colours;       /* the subdomains of each */
    Couplings couplings; /* for modes in single precision */
    LuAnalysis **analysis;
    LuFactors **factors; /* NULL until first needed, then all in one array */
    int most_unknowns, workers;
    Worker *worker; /* one for each thread */
    Cost cost;
} Subdomains;

/* Makes a subdomain of each part, with `overlap` layers of elements around it. Needs `matrix`,
 * `hints` and `precision`, and the rest zero. Free it even on failure. */
fcfv_status subdomains_analyse(Subdomains *subdomains, const Parts *parts, int overlap,
                               Monitor *monitor, fcfv_error *error);
void subdomains_free(Subdomains *subdomains);

fcfv_status subdomains_factor(Subdomains *subdomains, Monitor *monitor, fcfv_error *error);
/* Improves z ~ A^-1 r by one pass over the subdomains. */
void subdomains_sweep(const Subdomains *subdomains, const double *r, double *z);

#endif
