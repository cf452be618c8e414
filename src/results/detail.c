/* The polynomials as a VTU file. Each cell has a lattice of its own, so jumps between cells show.
 */
#include <limits.h>

#include "formats/vtu/vtu.h"
#include "mesh/basis.h"
#include "mesh/lattice.h"
#include "results/fields.h"
#include "results/scalars.h"

/* An edge has as many divisions as the velocity's degree, which determines it. It has up to twice
 * as many while the file has few points, and fewer if the file would be large: a point takes about
 * 130 bytes, which is as much as 16 scalars add. */
enum { FEW_POINTS = 10000, MANY_POINTS = 1000000, SCALARS_OF_A_POINT = 16 };

typedef struct {
    int64_t points, parts, corners;
} Tally;

typedef struct {
    const System *system;
    Patterns patterns;
    Tally *start; /* of each cell, in the order of the mesh's file; and then the whole */
    VtuLattice lattice;
    FlowValues *flow; /* at each point */
    double *scalars;  /* [scalars][points] */
} Detail;

static void count_piece(void *context, const Pattern *pattern, Vector *corner, int corners) {
    Tally *tally = context;
    (void)corner;
    (void)corners;
    tally->points += pattern->points;
    tally->parts += pattern->parts;
    tally->corners += (int64_t)pattern->parts * pattern->part_corners;
}

/* No cell has fewer points than a simplex, which rules most choices out before they are counted. */
static fcfv_status choose_lattice(Detail *detail, Pool *pool, fcfv_error *error) {
    const Mesh *mesh = detail->system->on.mesh;
    const int natural = detail->system->on.degree + 1;
    const int many =
        MANY_POINTS * SCALARS_OF_A_POINT / (SCALARS_OF_A_POINT + detail->system->on.data->scalars);
    detail->start = NEW(pool, Tally, mesh->cells + 1);
    TRY(pool_check(pool, error));
    for (int n = MIN(2 * natural, MOST_DIVISIONS);; n--) {
        const int64_t most = n > natural ? FEW_POINTS : n > 1 ? many : INT64_MAX;
        if ((int64_t)mesh->cells * count_modes(mesh->dimension, n) > most)
            continue;
        TRY(patterns_create(mesh->dimension, n, pool, &detail->patterns, error));
        for (int i = 0; i < mesh->cells; i++) {
            detail->start[i + 1] = detail->start[i];
            visit_pieces(mesh, mesh->cell_of_file[i], &detail->patterns, count_piece,
                         &detail->start[i + 1]);
        }
        if (detail->start[mesh->cells].points <= most)
            return FCFV_OK;
    }
}

typedef struct {
    const Detail *detail;
    Tally next;
} Cursor;

static void place_piece(void *context, const Pattern *pattern, Vector *corner, int corners) {
    Cursor *cursor = context;
    const VtuLattice *lattice = &cursor->detail->lattice;
    Tally *next = &cursor->next;
    for (int k = 0; k < pattern->parts * pattern->part_corners; k++)
        lattice->corner[next->corners + k] = (int)next->points + pattern->corner[k];
    for (int k = 0; k < pattern->parts; k++) {
        lattice->type[next->parts++] = (uint8_t)pattern->part;
        lattice->start[next->parts] = next->corners += pattern->part_corners;
    }
    for (int q = 0; q < pattern->points; q++) {
        Vector x = {0};
        for (int c = 0; c < corners; c++)
            add_scaled(x, pattern->weight[q][c], corner[c]);
        mesh_to_user(cursor->detail->system->on.mesh, x, lattice->position[next->points++]);
    }
}

static void fill_cells(const Detail *detail) {
    const Mesh *mesh = detail->system->on.mesh;
#pragma omp parallel for schedule(dynamic, POINTS_PER_TASK)
    for (int i = 0; i < mesh->cells; i++) {
        const int cell = mesh->cell_of_file[i];
        const int64_t first = detail->start[i].points;
        Cursor cursor = {detail, detail->start[i]};
        visit_pieces(mesh, cell, &detail->patterns, place_piece, &cursor);
        const int count = (int)(cursor.next.points - first);
        const double *points = detail->lattice.position[first];
        flow_in_cell(detail->system, true, cell, count, points, detail->flow + first);
        for (int s = 0; s < detail->system->on.data->scalars; s++)
            scalar_in_cell(detail->system, s, cell, count, points,
                           detail->scalars + (size_t)s * detail->lattice.points + first);
    }
}

typedef struct {
    const Detail *detail;
    NamedField field;
} Column;

static void get_at_point(const void *context, int point, double *values) {
    const Column *column = context;
    const Detail *detail = column->detail;
    if (column->field.get)
        column->field.get(detail->system, &detail->flow[point], values);
    else
        *values = detail->scalars[(size_t)column->field.scalar * detail->lattice.points + point];
}

static fcfv_status write_with(Detail *detail, const char *path, Pool *pool, fcfv_error *error) {
    TRY(choose_lattice(detail, pool, error));
    const Tally all = detail->start[detail->system->on.mesh->cells];
    if (MAX(all.points, all.parts) >= INT_MAX)
        return FAIL(error, FCFV_WRITE_FAILED, "%s: the mesh is too large for this file", path);
    detail->lattice = (VtuLattice){(int)all.points,
                                   (int)all.parts,
                                   NEW(pool, Vector, all.points),
                                   NEW(pool, uint8_t, all.parts),
                                   NEW(pool, int64_t, all.parts + 1),
                                   NEW(pool, int, all.corners)};
    detail->flow = NEW(pool, FlowValues, all.points);
    detail->scalars = NEW(pool, double, all.points * detail->system->on.data->scalars);
    const int count = field_count(detail->system);
    Column *columns = NEW(pool, Column, count);
    VtuField *fields = NEW(pool, VtuField, count);
    TRY(pool_check(pool, error));
    fill_cells(detail);
    for (int i = 0; i < count; i++) {
        const NamedField field = field_number(detail->system, i);
        columns[i] = (Column){detail, field};
        fields[i] = (VtuField){field.info.name, field.info.components, get_at_point, &columns[i]};
    }
    return vtu_write_lattice(path, &detail->lattice, fields, count, error);
}

fcfv_status write_detail(const System *system, const char *path, fcfv_error *error) {
    Pool scratch = {0};
    Detail detail = {.system = system};
    const fcfv_status status = write_with(&detail, path, &scratch, error);
    pool_free(&scratch);
    return status;
}
