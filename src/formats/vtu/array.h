/* One binary array of a VTK XML file. */
#ifndef FORMATS_VTU_ARRAY_H
#define FORMATS_VTU_ARRAY_H

#include <stdio.h>

#include "mesh/mesh.h"

/* The most values that one item may have: a polyhedron's list of faces. */
enum { VTU_ITEM_VALUES = 1 + MAX_CELL_FACES + MAX_CELL_CORNERS };

typedef enum { VTU_UINT8, VTU_INT32, VTU_INT64, VTU_FLOAT32, VTU_FLOAT64 } VtuType;

typedef struct {
    const char *name;
    VtuType type;
    int items, components;
    const int64_t *start; /* optional: item i has the values start[i] .. start[i + 1] */
    const int *item;      /* optional: the number by which `get` knows each item */
    void (*get)(const void *context, int item, double *values);
    const void *context;
    bool uncompressed; /* zlib only frames it, which is several times quicker */
} VtuArray;

/* The file must be seekable. */
fcfv_status vtu_write_array(FILE *file, const VtuArray *array, fcfv_error *error);

/* The inside of a quoted attribute. What XML cannot hold becomes the replacement character. */
void vtu_write_text(FILE *file, const char *text);

#endif
