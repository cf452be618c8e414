/* Takes vectors between the fine and the coarse level, and the matrix to the coarse one. */
#ifndef LINEAR_SCHWARZ_TRANSFER_H
#define LINEAR_SCHWARZ_TRANSFER_H

#include "linear/schwarz/coarse_space.h"

/* coarse = P^T fine, and fine = P coarse. */
void transfer_restrict(const CoarseSpace *space, const double *fine, double *coarse);
void transfer_prolong(const CoarseSpace *space, const double *coarse, double *fine);

/* The pattern of the Galerkin product P^T A P, with a node for each part; and its values. A row
 * that comes out empty gets a unit diagonal. */
fcfv_status transfer_pattern(const CoarseSpace *space, Matrix *coarse, Pool *pool,
                             fcfv_error *error);
void transfer_matrix(const CoarseSpace *space, Matrix *coarse);

#endif
