/* The settings of Schwarz, from the cheapest to the strongest. */
#ifndef LINEAR_STRENGTHS_H
#define LINEAR_STRENGTHS_H

#include "linear/schwarz/schwarz.h"

enum { STRENGTHS = 3 };

typedef struct {
    SchwarzShape shape;
    int restart;
    bool flexible;
} Strength;

Strength schwarz_strength(const Matrix *matrix, const LinearHints *hints, int strength);

#endif
