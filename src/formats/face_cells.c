#include "formats/face_cells.h"

#include "base/random.h"
#include "mesh/sides.h"

static fcfv_status gather(const Lists *faces, const int *side, int count, Sides *sides,
                          fcfv_error *error) {
    if (count < 3 || count > MAX_CELL_FACES)
        return FAIL(error, FCFV_BAD_INPUT, "has %d faces; cells may have 3 to %d", count,
                    MAX_CELL_FACES);
    sides->count = count;
    sides->start[0] = 0;
    for (int s = 0, used = 0; s < count; s++) {
        const int face = MAX(side[s], ~side[s]), size = list_length(faces, face);
        if (size > MAX_CELL_CORNERS - used)
            return FAIL(error, FCFV_BAD_INPUT,
                        "has faces with more than %d corners in all, which is the limit",
                        MAX_CELL_CORNERS);
        if (size < 2 || (s > 0 && (size == 2) != (side_size(sides, 0) == 2)))
            return FAIL(error, FCFV_BAD_INPUT,
                        "has a face of %d corners; all need 2 in 2D, and 3 or more in 3D", size);
        for (int i = 0; i < size; i++)
            sides->corner[used++] = list_items(faces, face)[side[s] >= 0 ? i : size - 1 - i];
        sides->start[s + 1] = used;
    }
    return FCFV_OK;
}

/* Walks from edge to edge. */
static fcfv_status add_polygon(Draft *draft, const Sides *sides, fcfv_error *error) {
    int ring[MAX_CELL_FACES + 1] = {sides->corner[0], sides->corner[1]}, length = 1;
    bool used[MAX_CELL_FACES] = {true};
    for (int k = 0; k < 2 * sides->count; k++)
        if (!used[k / 2] && sides->corner[k] == ring[length]) {
            used[k / 2] = true;
            ring[++length] = sides->corner[k ^ 1];
            k = 0;
        }
    if (length < sides->count || ring[length] != ring[0])
        return FAIL(error, FCFV_BAD_INPUT, "has faces that do not form one closed loop");
    return draft_add_cell(draft, polygon_type(length), ring, length, error);
}

static uint64_t hash_edge(int from, int to) {
    return random_bits(&(Random){(uint64_t)from << 32 | (uint32_t)to});
}

/* Faces that turn alike run along each edge once in each direction. */
static bool turn_alike(const Sides *sides) {
    uint64_t balance = 0;
    for (int s = 0; s < sides->count; s++) {
        const int *ring = side_corners(sides, s), size = side_size(sides, s);
        for (int i = 0, j = size - 1; i < size; j = i++)
            balance += hash_edge(ring[j], ring[i]) - hash_edge(ring[i], ring[j]);
    }
    return balance == 0;
}

/* -1 if two sides run along a common edge in the same direction, 1 if opposite, 0 with none. */
static int agreement(const Sides *sides, int first, int second) {
    const int *a = side_corners(sides, first), *b = side_corners(sides, second);
    const int a_size = side_size(sides, first), b_size = side_size(sides, second);
    for (int i = 0; i < a_size; i++) {
        const int j = position_of(b, b_size, a[i]), next = a[(i + 1) % a_size];
        if (j >= 0 && b[(j + 1) % b_size] == next)
            return -1;
        if (j >= 0 && b[(j + b_size - 1) % b_size] == next)
            return 1;
    }
    return 0;
}

/* Spreads the sense of the first side across edges; `sense` becomes -1 for those to reverse. */
static void find_senses(const Sides *sides, int *sense) {
    int queue[MAX_CELL_FACES] = {0}, length = 1;
    sense[0] = 1;
    for (int q = 0; q < length; q++)
        for (int s = 0; s < sides->count; s++) {
            if (sense[s] != 0)
                continue;
            sense[s] = sense[queue[q]] * agreement(sides, queue[q], s);
            if (sense[s] != 0)
                queue[length++] = s;
        }
}

static fcfv_status add_polyhedron(Draft *draft, const Sides *sides, fcfv_error *error) {
    int sense[MAX_CELL_FACES] = {0}, list[MAX_CELL_FACES + MAX_CELL_CORNERS], length = 0;
    if (!turn_alike(sides))
        find_senses(sides, sense);
    for (int s = 0; s < sides->count; s++) {
        const int size = list[length++] = side_size(sides, s);
        for (int i = 0; i < size; i++)
            list[length++] = side_corners(sides, s)[sense[s] < 0 ? size - 1 - i : i];
    }
    return draft_add_cell(draft, FCFV_POLYHEDRON, list, length, error);
}

fcfv_status add_cell_of_sides(Draft *draft, const Lists *faces, const int *side, int count,
                              fcfv_error *error) {
    Sides sides;
    TRY(gather(faces, side, count, &sides, error));
    return side_size(&sides, 0) == 2 ? add_polygon(draft, &sides, error)
                                     : add_polyhedron(draft, &sides, error);
}

fcfv_status add_cells_of_faces(Pool *pool, Draft *draft, const Lists *faces, const int *face_cell,
                               int cells, int *number, fcfv_error *error) {
    Lists of_cell;
    TRY(lists_by_key(face_cell, faces->count, 2, cells, &of_cell, pool, error));
    for (int c = 0; c < cells; c++) {
        if (number[c] < 0)
            continue;
        number[c] = draft->cells.count;
        int *side = of_cell.item + of_cell.start[c];
        for (int s = 0; s < list_length(&of_cell, c); s++)
            side[s] = face_cell[2 * (size_t)side[s]] == c ? side[s] : ~side[s];
        const fcfv_status status =
            add_cell_of_sides(draft, faces, side, list_length(&of_cell, c), error);
        if (status == FCFV_BAD_INPUT)
            error_prefix(error, "cell %d, counted from 1", c + 1);
        TRY(status);
    }
    lists_release(&of_cell, pool);
    return FCFV_OK;
}
