/* The lengths that `second-order` takes from a cell's shape. */
#ifndef SCHEME_FINITE_VOLUME_SHAPE_H
#define SCHEME_FINITE_VOLUME_SHAPE_H

#include "scheme/finite_volume/cell.h"

typedef struct {
    double surface;    /* sum A */
    double mean_delta; /* d V / sum A */
    double thickness;  /* h: about the least delta, and exactly delta on a square or cube */
    double reach;      /* the length in the Peclet number */
    double damping;    /* of the gradient, as a share of the speed, once that number is large */
} CellShape;

CellShape measure_shape(const Cell *cell, int dimension);

#endif
