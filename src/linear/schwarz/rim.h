/* The rim of a subdomain: its nodes that are joined to nodes outside it. */
#ifndef LINEAR_SCHWARZ_RIM_H
#define LINEAR_SCHWARZ_RIM_H

#include "linear/linear.h"

/* The share of a correction that a node on the rim takes, since a neighbour corrects it too. Modes
 * are damped by rim_damp instead. */
static const double RIM_SHARE = 0.8;

/* `sub` is the submatrix of the listed nodes. */
void rim_find(const Matrix *matrix, const int *node, const Matrix *sub, bool *on_rim);

/* Gives the multipliers on the rim a Robin condition, by enlarging their diagonal. */
void rim_stiffen(const Matrix *matrix, const LinearHints *hints, const int *node, Matrix *sub,
                 const bool *on_rim);

/* Enlarges the diagonal blocks on the rim, as far as their rows are unsymmetric. */
void rim_damp(const Matrix *matrix, const int *node, Matrix *sub, const bool *on_rim);

#endif
