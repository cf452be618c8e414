/* Writes VTK's XML unstructured grids, with compressed binary arrays. */
#ifndef FORMATS_VTU_VTU_H
#define FORMATS_VTU_VTU_H

#include "mesh/mesh.h"

/* Values are asked for one item at a time, from several threads, so that no field is ever held
 * whole. They are written as given: vectors must already be in the user's axes. */
typedef struct {
    const char *name;
    int components; /* at most 9 */
    void (*get)(const void *context, int item, double *values);
    const void *context;
} VtuField;

/* The cells, in the mesh file's order. Items are the mesh's own cell numbers. */
fcfv_status vtu_write_cells(const char *path, const Mesh *mesh, const VtuField *fields, int count,
                            fcfv_error *error);

/* The boundary faces, with the number of each one's first group as `boundary`, and the groups'
 * names. Items are face numbers. */
fcfv_status vtu_write_boundary(const char *path, const Mesh *mesh, const VtuField *fields,
                               int count, fcfv_error *error);

/* Cells that are no mesh's, of the types that VTK lists by their corners alone. */
typedef struct {
    int points, cells;
    Vector *position; /* in the user's axes */
    uint8_t *type;    /* fcfv_cell_type */
    int64_t *start;   /* [cells + 1] */
    int *corner;
} VtuLattice;

/* Items are points. Fields of several components are rounded to single precision; scalars, which
 * may vary little about a large level, are not. */
fcfv_status vtu_write_lattice(const char *path, const VtuLattice *lattice, const VtuField *fields,
                              int count, fcfv_error *error);

#endif
