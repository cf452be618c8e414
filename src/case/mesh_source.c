#include "case/mesh_source.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "base/numeric.h"
#include "case/phrase.h"
#include "case/values.h"

enum { CELLS_NOT_GIVEN = -1 };

MeshSource mesh_source_defaults(void) {
    return (MeshSource){.scale = 1,
                        .axis = -1,
                        .cells = CELLS_NOT_GIVEN,
                        .seed = 1,
                        .upper.item = {1, 1, 1},
                        .radii.item = {1, 2}};
}

/* A path from the command line may also start at the current folder, as the shell completes it. */
const char *locate_file(const Ini *ini, const Entry *entry) {
    const char *slash = strrchr(ini->path, '/');
    if (!slash || *entry->value == '/')
        return entry->value;
    const char *beside =
        phrase_of(ini->pool, "%.*s/%s", (int)(slash - ini->path), ini->path, entry->value);
    const bool typed_here =
        entry->overridden && access(beside, F_OK) != 0 && access(entry->value, F_OK) == 0;
    return typed_here ? entry->value : beside;
}

static fcfv_status check_counts(const MeshSource *source, fcfv_error *error) {
    const List *size = &source->size, *layer = &source->first_layer;
    for (int i = 0; i < size->count; i++)
        if (!is_whole(size->item[i], 1, INT_MAX))
            return REFUSE(size->entry, error, "each count must be a whole number from 1 to %d",
                          INT_MAX);
    const int dimension = source->cells <= FCFV_QUAD ? 2 : 3;
    if (size->count != dimension)
        return REFUSE(size->entry, error, "cells = %s needs %d counts", CELL_NAMES[source->cells],
                      dimension);
    if (layer->count > 1 && layer->count != dimension)
        return REFUSE(layer->entry, error, "give one value, or one for each of the %d directions",
                      dimension);
    for (const List *const *corner = (const List *[]){&source->lower, &source->upper, NULL};
         *corner; corner++) {
        if ((*corner)->count && source->generate == FCFV_ANNULUS && dimension == 2)
            return REFUSE((*corner)->entry, error, "it does not apply to a 2D annulus; give radii");
        if ((*corner)->count && (*corner)->count != dimension)
            return REFUSE((*corner)->entry, error, "it needs %d numbers, as size has", dimension);
    }
    return FCFV_OK;
}

static void fill_grid(MeshSource *source) {
    fcfv_grid *grid = &source->grid;
    grid->shape = (fcfv_shape)source->generate;
    grid->cells = (fcfv_cell_type)source->cells;
    grid->seed = (uint64_t)source->seed;
    for (int i = 0; i < source->size.count; i++) {
        /* One first layer is for every direction that has ends. */
        const bool shared =
            source->first_layer.count == 1 && !(grid->shape == FCFV_ANNULUS && i == 1);
        grid->size[i] = (int)round(source->size.item[i]);
        grid->lower[i] = source->scale * source->lower.item[i];
        grid->upper[i] = source->scale * source->upper.item[i];
        grid->first_layer[i] = source->scale * source->first_layer.item[shared ? 0 : i];
    }
    for (int i = 0; i < 2; i++)
        grid->radii[i] = source->scale * source->radii.item[i];
}

fcfv_status mesh_source_complete(MeshSource *source, const Ini *ini, fcfv_error *error) {
    if (source->file_entry) {
        source->file = locate_file(ini, source->file_entry);
        source->origin = source->file_entry->origin;
        return FCFV_OK;
    }
    if (source->cells == CELLS_NOT_GIVEN)
        source->cells = source->size.count == 2 ? FCFV_QUAD : FCFV_HEXAHEDRON;
    TRY(check_counts(source, error));
    fill_grid(source);
    return FCFV_OK;
}

static bool grids_equal(const fcfv_grid *a, const fcfv_grid *b) {
    bool equal = a->shape == b->shape && a->cells == b->cells && a->distort == b->distort &&
                 a->seed == b->seed && a->radii[0] == b->radii[0] && a->radii[1] == b->radii[1];
    for (int i = 0; i < 3; i++)
        equal = equal && a->size[i] == b->size[i] && a->lower[i] == b->lower[i] &&
                a->upper[i] == b->upper[i] && a->first_layer[i] == b->first_layer[i];
    return equal;
}

bool mesh_source_equal(const MeshSource *a, const MeshSource *b) {
    if (a->axis != b->axis)
        return false;
    if (a->file && b->file)
        return strcmp(a->file, b->file) == 0 && a->scale == b->scale;
    return !a->file && !b->file && grids_equal(&a->grid, &b->grid);
}
