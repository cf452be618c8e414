/* Two-level Schwarz: z = P (P^T A P)^-1 P^T r on the coarse space, then a sweep of the subdomains.
 */
#ifndef LINEAR_SCHWARZ_SCHWARZ_H
#define LINEAR_SCHWARZ_SCHWARZ_H

#include "linear/schwarz/coarse_space.h"
#include "linear/schwarz/subdomains.h"

typedef struct {
    int part_elements; /* at least */
    int overlap;       /* layers of elements; with none, neighbours share the nodes between them */
    LuPrecision precision;
} SchwarzShape;

typedef struct {
    Pool pool;
    Parts parts;
    CoarseSpace space;
    Matrix coarse_matrix;
    Direct coarse;
    double *coarse_vector;
    Subdomains subdomains;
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
