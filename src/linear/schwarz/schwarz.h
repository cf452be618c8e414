/* Two-level Schwarz: z = P (P^T A P)^-1 P^T r on the coarse space, then a sweep of the subdomains.
 * For modes above degree 1 there may be a third level on top: the two levels then work on the lower
 * modes alone, and are followed by a sweep of all the unknowns. */
#ifndef LINEAR_SCHWARZ_SCHWARZ_H
#define LINEAR_SCHWARZ_SCHWARZ_H

#include "linear/schwarz/coarse_space.h"
#include "linear/schwarz/lower_modes.h"
#include "linear/schwarz/subdomains.h"

typedef struct {
    int part_elements; /* at least */
    int overlap;       /* layers of elements; with none, neighbours share the nodes between them */
    LuPrecision precision;
    int top_elements, top_overlap; /* the same for the third level; 0 elements for none */
} SchwarzShape;

typedef struct {
    Pool pool;
    Parts parts;
    CoarseSpace space;
    Matrix coarse_matrix;
    Direct coarse;
    double *coarse_vector;
    Subdomains subdomains;

    bool has_top;
    LowerModes lower;
    double *lower_r, *lower_z;
    Parts top_parts;
    Subdomains top;
} Schwarz;

/* Reads the pattern alone. The hints must outlive `schwarz`, which starts as {0}; free it even on
 * failure. */
fcfv_status schwarz_create(Schwarz *schwarz, const Matrix *matrix, const LinearHints *hints,
                           SchwarzShape shape, Monitor *monitor, fcfv_error *error);
void schwarz_free(Schwarz *schwarz);

Cost schwarz_cost(const Schwarz *schwarz);
fcfv_status schwarz_factor(Schwarz *schwarz, Monitor *monitor, fcfv_error *error);
/* As a Preconditioner. */
void schwarz_apply(void *schwarz, const double *r, double *z);

#endif
