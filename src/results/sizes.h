/* The cell sizes of a better mesh, as a function of place. A size is Gmsh's: about an edge. */
#ifndef RESULTS_SIZES_H
#define RESULTS_SIZES_H

#include "mesh/tree.h"
#include "results/estimate.h"

/* Of a cell, a wall's face, or a corner that juts into the fluid. */
typedef struct {
    Box box;
    Vector centre;
    double size;             /* as it is now */
    double log_error;        /* of its share of the error */
    double rate;             /* the error of one such part goes as this power of its size */
    double finest, coarsest; /* the limits of its new size, over the present one */
} Demand;

/* size_demands.c */

typedef struct {
    int count;
    Demand *demand; /* the cells come first */
} Demands;

fcfv_status list_demands(const System *system, const Estimate *estimate, Pool *pool,
                         Demands *demands, fcfv_error *error);

/* size_field.c */

typedef struct {
    const Mesh *mesh;
    Demands demands;
    Tree tree;
    double *wanted; /* [demands]: the new size */
    double *least;  /* [nodes of the tree]: of those below */
} SizeField;

/* For a mesh with about `growth` times as many cells. */
fcfv_status size_field_create(const Mesh *mesh, Demands demands, double growth, Pool *pool,
                              SizeField *field, fcfv_error *error);
/* Defined everywhere, outside the mesh too. */
double size_at(const SizeField *field, const Vector x);
/* The least size in the box, and a point that has it. */
double find_finest(const SizeField *field, const Box *box, Vector x);

static inline void nearest_in_box(const Box *box, const Vector x, Vector nearest) {
    for (int i = 0; i < 3; i++)
        nearest[i] = MIN(MAX(x[i], box->lower[i]), box->upper[i]);
}

/* size_view.c: lengths are divided by `scale`. */
fcfv_status write_size_view(const SizeField *field, double scale, const char *path,
                            fcfv_error *error);

#endif
