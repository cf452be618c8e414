/* The kernels of transfer.c for a space of `small_blocks`, whose sizes are known when compiling. */
#ifndef LINEAR_SCHWARZ_SMALL_BLOCKS_H
#define LINEAR_SCHWARZ_SMALL_BLOCKS_H

#include "linear/schwarz/coarse_space.h"

void small_blocks_restrict(const CoarseSpace *space, int part, const double *fine, double *coarse);
void small_blocks_prolong(const CoarseSpace *space, int begin, int end, const double *coarse,
                          double *fine);
void small_blocks_project(const CoarseSpace *space, int part, Matrix *coarse);

#endif
