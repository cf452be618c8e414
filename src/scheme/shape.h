/* The lengths that `second-order` takes from a cell's shape. */
#ifndef SCHEME_SHAPE_H
#define SCHEME_SHAPE_H

#include "scheme/scheme.h"

typedef struct {
    double surface;    /* sum A */
    double mean_delta; /* d V / sum A */
    double thinness;   /* 1 / h, with h about the least delta: exactly delta on a square or cube */
    double reach;      /* the length in the Peclet number */
} CellShape;

CellShape measure_shape(const Cell *cell, int dimension);

#endif
